//! Runs that are refused, or end before the case does.

use std::ops::ControlFlow;

use uc_solve::model::{Case, Scenario, Status};
use uc_solve::rolling::{Run, Windows};

use crate::{options, roll, states, unit};

/// Starting the cheap unit in period 2 leaves too much power in period 3.
fn trap() -> Case {
    let mut cheap = unit("cheap", 50.0, 100.0, 1.0);
    cheap.min_up_h = 3.0;
    Case::new(vec![cheap, unit("dear", 0.0, 100.0, 50.0)], vec![10.0, 80.0, 10.0, 10.0])
}

#[test]
fn a_window_trapped_by_an_earlier_one_proves_nothing() {
    let outcome = roll(&trap(), 2, 0);
    let solution = &outcome.solution;
    assert_eq!((solution.status, solution.cost), (Status::Unknown, None));
    assert_eq!(states(&outcome, 0), "01");
    let last = &solution.horizons[1];
    assert_eq!((last.kept.clone(), last.status), (2..4, Status::Infeasible));
    let why = solution.explanation.as_ref().unwrap();
    assert!(why.findings[0].message.starts_with("Window 2, period 3 to period 4,"), "{why}");
    assert!(why.findings.iter().all(|finding| finding.period.is_none_or(|t| t >= 2)));
    assert!(why.remedies[0].contains("--lookahead"));
    assert_eq!(states(&roll(&trap(), 2, 1), 0), "0000");
}

#[test]
fn only_the_first_window_proves_the_case_infeasible() {
    for (period, status) in [(1, Status::Infeasible), (3, Status::Unknown)] {
        let mut case = Case::new(vec![unit("A", 0.0, 100.0, 1.0)], vec![50.0; 4]);
        case.scenarios[0].demand_mw[period] = 101.0;
        let solution = roll(&case, 2, 0).solution;
        assert_eq!(solution.status, status);
        assert!(!solution.explanation.unwrap().to_string().contains("--lookahead"));
    }
}

#[test]
fn an_observer_that_breaks_ends_the_run() {
    let case = trap();
    let mut run = Run::new(&case, Windows::new(1, 2), &options()).unwrap();
    run.solve_next(|_| ControlFlow::Continue(())).unwrap();
    run.solve_next(|_| ControlFlow::Break(())).unwrap();
    assert_eq!(run.next_case(), None);
    let solution = run.finish().unwrap().solution;
    assert_eq!(solution.status, Status::Unknown);
    assert_eq!(solution.horizons[0].kept_cost, Some(500.0));
    assert!(solution.explanation.unwrap().to_string().contains("was stopped"));
}

#[test]
fn what_cannot_be_rolled_is_refused() {
    let mut case = trap();
    let refusal = |case: &Case, horizon| {
        Run::new(case, Windows::new(horizon, 0), &options()).err().unwrap().to_string()
    };
    assert!(refusal(&case, 0).contains("horizon is 0"));
    case.scenarios = ["low", "high"].map(|name| Scenario::new(name, 0.5, vec![9.0; 4])).into();
    assert!(refusal(&case, 2).contains("scenarios cannot be rolled"));

    case.step_minutes = 6.0;
    assert_eq!(Windows::from_hours(&case, 8.3, 0.7), Ok(Windows::new(83, 7)));
    assert!(Windows::from_hours(&case, 0.25, 0.0).unwrap_err().to_string().contains("0.3 h"));
}
