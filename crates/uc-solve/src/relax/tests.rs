//! The steps for large grids, on grids that are small enough to solve in other ways.

use std::time::Duration;

use fastrand::Rng;
use uc_model::check::check;
use uc_model::decomposition::{Restriction, System};
use uc_model::{Bus, Case, Generator, Line, Network, Security};

use super::{dive, relax, relax_core, survey};
use crate::basis::Basis;
use crate::engine::Task;
use crate::lagrangian::Lagrangian;
use crate::progress::Channel;
use crate::prove::{first_sweep, sweep};
use crate::reference::for_seeds;
use crate::reference::mixed::mixed_case;
use crate::reference::truth::Truth;
use crate::search::{Precedent, Search};
use crate::{Options, solve};

/// A ring with chords, whose units grow dearer from one end to the other.
fn congested(seed: u64, periods: u8) -> Case {
    let (mut random, buses) = (Rng::with_seed(seed), 24);
    let name = |bus: usize| format!("B{}", bus % buses);
    let unit = |bus: usize| {
        let mut unit = Generator::new(format!("G{bus}"), 10.0 + 20.0 * random.f64(), 100.0);
        (unit.linear_cost, unit.no_load_cost) = (10.0 + 2.0 * bus as f64, 200.0 * random.f64());
        (unit.startup_cost, unit.min_up_h, unit.bus) = (300.0, 2.0, Some(name(bus)));
        unit
    };
    let units = (0..buses).map(unit).collect();
    let mut case =
        Case::new(units, (0..periods).map(|t| 1000.0 + 40.0 * f64::from(t % 4)).collect());
    let line = |(from, step): (usize, usize)| {
        let mut line = Line::new(
            format!("L{from}-{step}"),
            name(from),
            name(from + step),
            0.1 + 0.1 * random.f64(),
        );
        (line.limit_mw, line.overload_cost) = (Some(25.0), Some(500.0));
        line
    };
    let lines = (0..buses).flat_map(|bus| [(bus, 1), (bus, 5)]).map(line).collect();
    case.network =
        Some(Network::new((0..buses).map(|bus| Bus::new(name(bus), 1.0 / 24.0)).collect(), lines));
    case.rules.security = Security::NMinus1;
    case
}

#[test]
fn a_survey_and_a_dive_give_a_true_bound_and_a_schedule_that_is_no_better_than_the_best() {
    let (options, channel, mut dived) =
        (Options { gap: 1e-7, ..Options::default() }, Channel::default(), 0);
    for_seeds(40, |seed| {
        let case = mixed_case(seed);
        if case.network.is_none() {
            return;
        }
        let (truth, system) = (Truth::of(&case), System::new(&case, Default::default()).unwrap());
        let lagrangian = Lagrangian::new(&system);
        let mut search = Search::new(&lagrangian, &options, channel.control(Duration::MAX));
        let Some(mut relaxation) = relax(&mut search) else { return };
        survey(&mut search, &mut relaxation);
        relax_core(&mut search, &mut relaxation);
        dive(&mut search, &relaxation);
        truth.confirm("survey's", search.bound(), |_| true);
        if let Some(found) = &search.incumbent {
            assert_eq!(check(&case, &found.schedule).unwrap(), []);
            dived += 1;
        }
    });
    assert!(dived >= 3, "only {dived} dives found a schedule");
}

#[test]
fn injections_and_stretches_of_time_leave_the_relaxation_as_it_is() {
    let (options, channel) = (Options::default(), Channel::default());
    let control = channel.control(Duration::MAX);
    for (seed, periods) in [(0, 6), (1, 30)] {
        let case = congested(seed, periods);
        let system = System::new(&case, Default::default()).unwrap();
        let lagrangian = Lagrangian::new(&system);
        let mut search = Search::new(&lagrangian, &options, control);
        let mut relaxation = relax(&mut search).unwrap();
        let one_bus = relaxation.bound;
        survey(&mut search, &mut relaxation);
        assert!(relaxation.bound > 1.05 * one_bus, "seed {seed}");

        let forced = system.forced();
        let task = |gathers| {
            Task::new(&system, Restriction::new(&forced, &search.rows).with_injections(gathers))
        };
        let (plain, gathered) = (task(false), task(true));
        assert!(gathered.problem.rows.nnz() < plain.problem.rows.nnz(), "seed {seed}");
        let by_engine = gathered.relax(1e-9, None, control).unwrap();
        let by_simplex = plain.relax(1e-9, Some(&mut Basis::default()), control).unwrap();
        assert!((by_engine.cost / by_simplex.cost - 1.0).abs() < 1e-7, "seed {seed}");
        let bound =
            lagrangian.evaluate(&search.rows, gathered.decoder.duals(&by_engine.duals)).bound;
        assert!((bound / by_engine.cost - 1.0).abs() < 1e-5, "seed {seed}");
    }
}

#[test]
fn a_window_begins_with_the_lines_that_bound_in_the_last_and_a_higher_bound() {
    let (case, options) = (congested(2, 4), Options { gap: 0.05, ..Options::default() });
    let precedent = Precedent::of(&solve(&case, &options).unwrap()).unwrap();
    let (system, channel) = (System::new(&case, Default::default()).unwrap(), Channel::default());
    let lagrangian = Lagrangian::new(&system);
    let [cold, warm] = [None, Some(&precedent)].map(|precedent| {
        let mut search = Search::new(&lagrangian, &options, channel.control(Duration::MAX));
        precedent.inspect(|it| search.follow(it));
        (relax(&mut search).unwrap().bound, search.congestion())
    });
    assert_eq!(cold.1, 0);
    assert!(warm.1 > 0 && warm.0 > 1.05 * cold.0, "{warm:?} after {cold:?}");
}

#[test]
fn sweeps_bring_a_long_schedule_with_every_unit_on_near_to_the_bound() {
    let mut case = congested(3, 20);
    (case.step_minutes, case.rules.security) = (360.0, Security::default());
    let (system, options) = (System::new(&case, Default::default()).unwrap(), Options::default());
    let (lagrangian, channel) = (Lagrangian::new(&system), Channel::default());
    let mut search = Search::new(&lagrangian, &options, channel.control(Duration::MAX));
    assert!(search.shape.spans_days);
    let mut relaxation = relax(&mut search).unwrap();
    relax_core(&mut search, &mut relaxation);
    let all_on = vec![vec![true; 20]; case.generators.len()];
    assert!(search.try_commitment(&all_on, None).unwrap() > 1.05 * search.bound());
    first_sweep(&mut search, &relaxation, all_on);
    sweep(&mut search, &relaxation);
    let (bound, cost) = (search.bound(), search.cost());
    assert!(bound <= cost && cost < 1.02 * bound, "{cost} above {bound}");
    assert_eq!(check(&case, &search.incumbent.unwrap().schedule).unwrap(), []);
}
