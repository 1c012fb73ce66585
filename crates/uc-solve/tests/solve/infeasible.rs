//! What is said of a case, or a commitment, that has no schedule.

use std::time::Duration;

use uc_model::{
    Balance, Case, Explanation, Generator, Renewable, Scenario, Security, Solution, Status, Storage,
};

use crate::reference::random::{medium_case, small_case};
use crate::reference::{constraints, for_seeds};
use crate::support::{exact, pair, running, solve, solve_with, triangle, unit};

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
fn an_initial_state_that_is_still_owed() {
    let on = pair(&[50.0, 10.0, 50.0], |a| (a.min_up_h, a.initial_h) = (4.0, Some(1.0)));
    let sentence = "period 2: 20 MW too much. A must stay on until period 3 (minimum up time 4 h, \
                    on for 1 h) and cannot go below 30 MW.";
    assert_finds(&on, (1, Some(-20.0)), &["A"], &[sentence, "--balance at-least", "initial_h"]);
    let off = pair(&[50.0, 220.0, 50.0], |a| (a.min_down_h, a.initial_h) = (3.0, Some(-1.0)));
    assert_finds(
        &off,
        (1, Some(20.0)),
        &["A"],
        &["A must stay off through period 2 (minimum down time 3 h"],
    );
}

#[test]
fn minimum_times_between_periods() {
    let up = alone(&[100.0, 10.0], |a| a.min_up_h = 2.0);
    assert_finds(&up, (1, Some(10.0)), &["A"], &["No set of whole units"]);
    let up = pair(&[290.0, 10.0], |a| a.min_up_h = 2.0);
    assert_finds(
        &up,
        (1, Some(-20.0)),
        &["A"],
        &["A starts in period 1, must stay on through period 2"],
    );
    let down = pair(&[290.0, 0.0, 210.0], |a| a.min_down_h = 2.0);
    assert_finds(
        &down,
        (2, Some(10.0)),
        &["A"],
        &["A stops in period 2 and must stay off through period 3"],
    );
}

#[test]
fn ramps_from_the_past_and_between_periods() {
    let slow =
        |a: &mut Generator| (a.ramp_up_mw_per_h, a.ramp_down_mw_per_h) = (Some(10.0), Some(10.0));
    assert_finds(
        &alone(&[60.0], slow),
        (0, Some(20.0)),
        &["A"],
        &["only 40 MW after a start", "initial_h"],
    );
    let mut case = alone(&[60.0], slow);
    running(&mut case.generators[0], 9.0, 100.0);
    assert_finds(&case, (0, Some(-30.0)), &["A"], &["below 90 MW (ramp down 10 MW/h from 100 MW)"]);
    case.generators[0].initial_mw = None;
    case.scenarios[0] = Scenario::new("", 1.0, vec![50.0, 50.0, 90.0]);
    assert_finds(
        &case,
        (2, Some(30.0)),
        &["A"],
        &["only 60 MW after 50 MW in period 2 (ramp up 10 MW/h)"],
    );
}

#[test]
fn a_unit_whose_own_rules_conflict() {
    let owing =
        pair(&[50.0], |a| (a.must_run, a.min_down_h, a.initial_h) = (true, 3.0, Some(-1.0)));
    assert_finds(
        &owing,
        (0, None),
        &["A"],
        &["A must run, but must stay off to the end", "must_run"],
    );
    let derated = pair(&[90.0], |a| {
        running(a, 5.0, 100.0);
        (a.ramp_down_mw_per_h, a.availability_mw) = (Some(10.0), Some(vec![50.0]));
    });
    assert_finds(
        &derated,
        (0, None),
        &["A"],
        &["cannot go below 90 MW", "but is derated to 50 MW"],
    );
    let later = pair(&[120.0; 3], |a| {
        (a.must_run, a.initial_h, a.initial_mw) = (true, Some(1.0), Some(100.0));
        (a.ramp_up_mw_per_h, a.ramp_down_mw_per_h) = (Some(10.0), Some(10.0));
        a.availability_mw = Some(vec![100.0, 50.0, 100.0]);
    });
    let words = "below 80 MW (ramp down 10 MW/h from 100 MW), but is derated to 50 MW";
    assert_finds(&later, (1, None), &["A"], &[words]);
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
fn a_store_that_cannot_be_filled() {
    let mut case = pair(&[290.0, 300.0], |_| ());
    case.storage.push(Storage::new("S", 100.0, 20.0, 20.0));
    case.storage[0].final_mwh = Some(50.0);
    assert_finds(
        &case,
        (1, None),
        &["S"],
        &["S must end with 50 MWh", "from 0 to 40 MWh", "final_mwh"],
    );
    case.storage[0].final_mwh = Some(25.0);
    assert_finds(
        &case,
        (1, Some(15.0)),
        &["A", "B", "S"],
        &["S takes 15 MW so as to end with 25 MWh"],
    );
}

#[test]
fn a_line_limit_intact_and_after_an_outage() {
    let mut case = triangle(300.0, 100.0);
    let words = ["line ac is 33.333 MW over its limit of 100 MW", "B would relieve it"];
    assert_finds(&case, (0, Some(-33.333)), &["ac", "B"], &words);
    case = triangle(120.0, 100.0);
    case.rules.security = Security::NMinus1;
    let words = ["with line bc out, line ac is 20 MW over its emergency limit", "--security"];
    assert_finds(&case, (0, Some(-20.0)), &["ac", "bc"], &words);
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

#[test]
fn a_commitment_is_blamed_for_its_own_faults() {
    let refuse = |case: &Case, a: [bool; 3], b: [bool; 3]| {
        explanation(uc_solve::dispatch(case, &[a.to_vec(), b.to_vec()], &exact()).unwrap())
            .to_string()
    };
    let (case, all) = (pair(&[50.0, 150.0, 50.0], |a| a.min_up_h = 2.0), [true; 3]);
    let text = refuse(&case, [true, false, false], all);
    assert!(
        text.starts_with("A, period 2: stops after 1 h on; its minimum up time is 2 h.\nChange"),
        "{text}"
    );
    let text = refuse(&case, all, [false; 3]);
    assert!(
        text.starts_with("period 2: 50 MW short.") && text.contains("B is off in the commitment"),
        "{text}"
    );
    let hot = pair(&[100.0; 3], |a| {
        running(a, 5.0, 100.0);
        a.ramp_down_mw_per_h = Some(10.0);
    });
    assert!(refuse(&hot, [false; 3], all).starts_with("A, period 1: the fall in output is 70 MW"));
    let text = refuse(&hot, [true, true, false], all);
    assert!(text.contains("but can give only 40 MW before its stop in period 3"), "{text}");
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

#[test]
fn the_remedies_work() {
    let mut case = pair(&[10.0, 350.0], |a| a.must_run = true);
    assert_eq!(explanation(solve(&case)).findings.len(), 2);
    (case.rules.balance, case.rules.shed_cost) = (Balance::AtLeast, Some(1000.0));
    assert_eq!(solve(&case).cost, Some(300.0 + 21_000.0 + 50_000.0));
}
