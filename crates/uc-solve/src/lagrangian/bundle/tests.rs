//! A bundle whose plans are cut into stretches, against the relaxation of the whole form.

use std::time::Duration;

use fastrand::Rng;
use uc_model::decomposition::{Restriction, Shedding, System};
use uc_model::{Case, Generator};

use super::{Bundle, stretches};
use crate::engine::Task;
use crate::lagrangian::Lagrangian;
use crate::progress::Channel;

/// Minimum times that reach far across a seam, and no ramps, so that the form is the convex hull.
fn long_case(random: &mut Rng) -> Case {
    let mut unit = |k: usize| {
        let mut unit = Generator::new(format!("G{k}"), 30.0 + 20.0 * random.f64(), 100.0);
        (unit.linear_cost, unit.no_load_cost) = (10.0 + 20.0 * random.f64(), 300.0 * random.f64());
        unit.startup_cost = 2000.0 * random.f64();
        (unit.min_up_h, unit.min_down_h) =
            (f64::from(random.u8(1..40)), f64::from(random.u8(1..20)));
        unit
    };
    let mut units: Vec<Generator> = (0..8).map(&mut unit).collect();
    let mut peaker = Generator::new("peaker", 0.0, 700.0);
    peaker.linear_cost = 60.0;
    units.push(peaker);
    let demand = |t: u8| 420.0 + 200.0 * (f64::from(t) / 3.8).sin() + 60.0 * random.f64();
    Case::new(units, (0..150).map(demand).collect())
}

#[test]
fn stretches_reach_the_convex_hull_bound_with_a_mix_that_keeps_the_minimum_times() {
    let channel = Channel::default();
    let control = channel.control(Duration::MAX);
    for seed in 0..4 {
        let case = long_case(&mut Rng::with_seed(seed));
        let system = System::new(&case, Default::default()).unwrap();
        let (lagrangian, rows, forced) = (Lagrangian::new(&system), system.rows(), system.forced());
        let whole = Task::new(&system, Restriction::new(&forced, rows));
        let hull = whole.relax(1e-9, None, control).unwrap().cost;

        let first =
            lagrangian.evaluate(rows, rows.iter().map(|it| system.merit_dual(it)).collect());
        assert!(first.bound < 0.995 * hull, "seed {seed}");
        let cut = stretches(case.periods());
        assert_eq!(cut.len(), 4);
        let mut bundle = Bundle::new(&lagrangian, rows, Shedding::default(), &cut, first);
        bundle.raise(1e-5, 300, control);
        let share = bundle.centre.bound / hull;
        assert!((0.999..1.0 + 1e-8).contains(&share), "seed {seed}: {share}");

        for (unit, on) in system.units().zip(bundle.mix().commitment) {
            for t in 1..on.len() {
                let mut kept = on[t..].iter().take(unit.min_periods(true));
                assert!(kept.all(|later| *later >= on[t] - on[t - 1] - 1e-2), "seed {seed}");
            }
        }
    }
}
