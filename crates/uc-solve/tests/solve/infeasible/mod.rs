//! What is said of a case, or a commitment, that has no schedule.

mod grid;
mod own_rules;
mod rows;
mod stores;
mod units;

use std::time::Duration;

use uc_model::{Balance, Case, Explanation, Generator, Renewable, Scenario, Solution, Status};

use crate::reference::mixed::mixed_case;
use crate::reference::random::{medium_case, small_case};
use crate::reference::{constraints, for_seeds, oracle};
use crate::support::{exact, pair, solve, solve_with, unit};

#[track_caller]
fn explanation(solution: Solution) -> Explanation {
    assert_eq!(solution.status, Status::Infeasible);
    solution.explanation.unwrap()
}

/// Confirms the only finding, by period from 0 and amount, and words of the whole explanation.
#[track_caller]
fn assert_finds(case: &Case, (period, mw): (usize, Option<f64>), units: &[&str], words: &[&str]) {
    let explanation = explanation(solve(case));
    let [finding] = &explanation.findings[..] else { panic!("{explanation}") };
    assert_eq!((finding.period, finding.short_mw), (Some(period), mw), "{explanation}");
    assert_eq!(finding.names, units, "{explanation}");
    let text = explanation.to_string();
    words.iter().for_each(|words| assert!(text.contains(words), "{words:?} is not in: {text}"));
}

fn alone(demand: &[f64], edit: impl FnOnce(&mut Generator)) -> Case {
    Case::new(vec![unit("A", (30.0, 100.0), 10.0, edit)], demand.to_vec())
}

#[test]
fn too_little_capacity() {
    let words =
        ["period 2: 50 MW short. Demand is 350 MW; A and B can give 300 MW.", "--shed-cost"];
    assert_finds(&pair(&[50.0, 350.0, 50.0], |_| ()), (1, Some(50.0)), &["A", "B"], &words);
    let out = pair(&[50.0, 250.0], |a| a.availability_mw = Some(vec![100.0, 0.0]));
    assert_finds(&out, (1, Some(50.0)), &["A"], &["A is on outage.", "availability.csv"]);
    let derated = pair(&[50.0, 250.0], |a| a.availability_mw = Some(vec![100.0, 40.0]));
    assert_finds(&derated, (1, Some(10.0)), &["A"], &["A is derated to 40 MW."]);
}

#[test]
fn too_little_reserve() {
    let mut case = pair(&[50.0, 280.0], |_| ());
    case.scenarios[0].reserve_mw[1] = 35.0;
    assert_finds(&case, (1, Some(15.0)), &["A", "B"], &["15 MW short of reserve", "reserve_mw"]);
}

#[test]
fn demand_between_whole_units() {
    let case = Case::new(
        vec![Generator::new("A", 60.0, 100.0), Generator::new("B", 0.0, 20.0)],
        vec![40.0],
    );
    let words = [
        "gives 40 MW: the nearest totals are 20 MW and 60 MW",
        "--shed-cost",
        "--balance at-least",
    ];
    assert_finds(&case, (0, Some(20.0)), &["A"], &words);
    let blocks = (0..500).map(|k| Generator::new(format!("G{k}"), 10.0, 10.0));
    let words = ["2500 MW and 2510 MW", "497 more units"];
    assert_finds(
        &Case::new(blocks.collect(), vec![2504.0]),
        (0, Some(4.0)),
        &["G0", "G1", "G2"],
        &words,
    );
}

#[test]
fn renewables_that_must_be_taken() {
    let (mut case, mut hydro) = (pair(&[50.0], |a| a.must_run = true), Renewable::new("hydro"));
    hydro.must_take_mw = Some(vec![45.0]);
    case.add_renewable(hydro, vec![60.0]);
    assert_finds(
        &case,
        (0, Some(-25.0)),
        &["A", "hydro"],
        &["A must run", "45 MW must be taken from hydro"],
    );
}

#[test]
fn scenarios_alone_and_against_each_other() {
    let mut case = pair(&[], |_| ());
    case.scenarios =
        vec![Scenario::new("low", 0.5, vec![20.0]), Scenario::new("high", 0.5, vec![320.0])];
    assert_finds(&case, (0, Some(20.0)), &["A", "B"], &["period 1, scenario high: 20 MW short"]);
    case.scenarios[1].demand_mw[0] = 290.0;
    assert_finds(
        &case,
        (0, Some(-10.0)),
        &["A"],
        &["scenario low: 10 MW too much", "in some scenario"],
    );
}

#[test]
fn many_periods_are_counted_and_need_no_time() {
    let mut options = exact();
    options.time_limit = Duration::ZERO;
    let demand: Vec<f64> = (1..=100).map(|t| f64::from(300 + t)).collect();
    let findings = explanation(solve_with(&pair(&demand, |_| ()), &options)).findings;
    let rest = "Not listed: 92 more such findings, up to period 100. The largest is period 100: 100 MW short.";
    assert_eq!((findings.len(), findings[8].message.as_str()), (9, rest));
}

fn assert_located(seed: u64, case: &Case, solution: Solution) {
    let Some(explanation) = solution.explanation else { return };
    let first =
        explanation.findings.first().filter(|finding| finding.period < Some(case.periods()));
    assert!(first.is_some_and(|finding| finding.period.is_some()), "seed {seed}: {explanation}");
    assert!(!explanation.remedies.is_empty(), "seed {seed}: {explanation}");
}

#[test]
fn every_random_failure_is_located() {
    for_seeds(200, |seed| {
        let mut case = if seed % 10 == 0 { medium_case(seed) } else { small_case(seed, false) };
        if seed % 3 == 1 {
            constraints::add(&mut case, seed);
        }
        let mut options = exact();
        options.gap = 1.0;
        assert_located(seed, &case, solve_with(&case, &options));
        let all_on = vec![vec![true; case.periods()]; case.generators.len()];
        assert_located(seed, &case, uc_solve::dispatch(&case, &all_on, &options).unwrap());
    });
}

/// A case that mixes the features, with no way to miss a rule, and one thing made harder.
fn strained(seed: u64) -> Case {
    let (mut case, mut dice) = (mixed_case(seed), fastrand::Rng::with_seed(seed));
    case.rules.shed_cost = None;
    case.reserves.iter_mut().for_each(|product| product.shortfall_cost = None);
    case.budgets.iter_mut().for_each(|budget| budget.overrun_cost = None);
    if seed.is_multiple_of(2) {
        let periods = case.periods();
        for unit in case.generators.iter_mut().filter(|unit| unit.committable).take(1) {
            unit.by_period.on = (0..periods).map(|_| dice.bool().then(|| dice.bool())).collect();
        }
    } else {
        let factor = if dice.bool() { 1.5 } else { 0.5 };
        for scenario in &mut case.scenarios {
            let by_bus = scenario.bus_demand_mw.iter_mut().flatten().flatten();
            by_bus.chain(&mut scenario.demand_mw).for_each(|mw| *mw *= factor);
        }
    }
    case
}

#[test]
fn every_failure_of_a_mixed_case_is_real_and_located() {
    for_seeds(20, |seed| {
        let (case, mut options) = (strained(seed), exact());
        options.gap = 1.0;
        let solution = solve_with(&case, &options);
        if let Some(explanation) = &solution.explanation {
            assert_eq!(oracle::optimum(&case), f64::INFINITY, "seed {seed}: {explanation}");
        }
        assert_located(seed, &case, solution);
        let all_on = vec![vec![true; case.periods()]; case.generators.len()];
        let solution = uc_solve::dispatch(&case, &all_on, &options).unwrap();
        assert_located(seed, &case, solution);
    });
}

#[test]
fn the_remedies_work() {
    let mut case = pair(&[10.0, 350.0], |a| a.must_run = true);
    assert_eq!(explanation(solve(&case)).findings.len(), 2);
    (case.rules.balance, case.rules.shed_cost) = (Balance::AtLeast, Some(1000.0));
    assert_eq!(solve(&case).cost, Some(300.0 + 21_000.0 + 50_000.0));
}
