//! Forms in parts, and pooled ones, against the whole.

use std::time::Duration;

use uc_model::decomposition::{Leeway, Restriction, System};
use uc_model::{Case, Generator};

use super::Stretches;
use super::parts::by_scenario;
use crate::basis::Basis;
use crate::dispatch::decided;
use crate::engine::Task;
use crate::lagrangian::Lagrangian;
use crate::pool::Clusters;
use crate::progress::Channel;
use crate::reference::for_seeds;
use crate::reference::random::{Dice, uncertain_case};

#[test]
fn scenarios_fall_apart_only_once_the_commitment_is_decided() {
    let [mut coal, mut gas] = ["coal", "gas"].map(|name| Generator::new(name, 10.0, 100.0));
    (coal.linear_cost, gas.linear_cost) = (10.0, 40.0);
    let mut case = Case::new(vec![coal, gas], vec![60.0, 70.0]);
    (case.scenarios[0].name, case.scenarios[0].probability) = ("low".into(), 0.5);
    case.scenarios.push(case.scenarios[0].clone());
    (case.scenarios[1].name, case.scenarios[1].demand_mw) = ("high".into(), vec![150.0, 120.0]);
    let system = System::new(&case, Default::default()).unwrap();
    let (open, on) = (system.forced(), decided(&[vec![true; 2], vec![true; 2]]));
    let [open, on] =
        [&open, &on].map(|states| Task::new(&system, Restriction::new(states, system.rows())));
    let parts = |task: &Task| by_scenario(&task.problem, &task.index).map(|it| it.len());
    assert_eq!([parts(&open), parts(&on)], [None, Some(2)]);

    let channel = Channel::default();
    for mut basis in [None, Some(Basis::default())] {
        let point = on.relax(1e-9, basis.as_mut(), channel.control(Duration::MAX)).unwrap();
        assert!((point.cost - (1900.0 + 4800.0) / 2.0).abs() < 1e-4, "{}", point.cost);
        let prices = system.market_prices(system.rows(), &on.decoder.duals(&point.duals));
        assert_eq!([0, 1].map(|s| prices[s].energy[1].round()), [10.0, 40.0]);
    }
}

fn at_most(a: f64, b: f64) -> bool {
    a <= b + 1e-5 * (1.0 + b.abs())
}

#[test]
fn pooling_relaxes_a_form_less_as_clusters_are_split_and_its_duals_prove_its_value() {
    let (channel, mut weaker) = (Channel::default(), 0);
    let control = channel.control(Duration::MAX);
    for_seeds(40, |seed| {
        let case = uncertain_case(seed);
        let system = System::new(&case, Default::default()).unwrap();
        let (forced, lagrangian) = (system.forced(), Lagrangian::new(&system));
        let value = |clusters: &Clusters| {
            let restriction = Restriction::new(&forced, system.rows()).with_leeway(Leeway::Priced);
            let task = Task::new(&system, restriction).pooled(clusters);
            let point = task.relax(1e-9, Some(&mut Basis::default()), control).ok()?;
            let bound = lagrangian.evaluate(system.rows(), task.decoder.duals(&point.duals)).bound;
            assert!(at_most(point.cost, bound), "seed {seed}: {bound} for {}", point.cost);
            Some(point.cost)
        };
        let (Some(whole), mut clusters) = (value(&Clusters::default()), Clusters::new(&case))
        else {
            return;
        };
        let mut last = value(&clusters).unwrap();
        weaker += usize::from(!at_most(whole, last));
        for scenario in 0..case.scenarios.len() {
            clusters.isolate(scenario, 0..case.periods());
            let next = value(&clusters).unwrap();
            assert!(
                at_most(last, next) && at_most(next, whole),
                "seed {seed}: {last}, {next}, {whole}"
            );
            last = next;
        }
        assert!(clusters.is_exact());
    });
    assert!(weaker >= 5, "pooling lost something in only {weaker} cases");
}

#[test]
fn passes_over_stretches_rise_towards_the_whole_and_leave_a_basis_for_it() {
    let (channel, mut risen) = (Channel::default(), 0);
    let control = channel.control(Duration::MAX);
    for_seeds(30, |seed| {
        let mut case = Dice::new(seed).fleet(4, 18, false);
        case.generators.iter_mut().for_each(|unit| unit.quadratic_cost = 0.0);
        let system = System::new(&case, Default::default()).unwrap();
        let forced = system.forced();
        let restriction = Restriction::new(&forced, system.rows()).with_leeway(Leeway::Priced);
        let task = Task::new(&system, restriction);
        let Ok(whole) = task.relax(1e-9, None, control) else { return };
        let (mut stretches, mut basis) = (Stretches::of(6), Basis::default());
        let values = [(); 4].map(|()| stretches.pass(&task, &mut basis, control).unwrap().cost);
        assert!(values.is_sorted_by(|&a, &b| at_most(a, b)), "seed {seed}: {values:?}");
        assert!(at_most(values[3], whole.cost), "seed {seed}: {values:?} for {}", whole.cost);
        risen += usize::from(!at_most(values[3], values[0]));
        let warm = task.relax(1e-9, Some(&mut basis), control).unwrap().cost;
        assert!(at_most(warm, whole.cost) && at_most(whole.cost, warm), "seed {seed}");
    });
    assert!(risen >= 10, "the value rose in only {risen} cases");
}
