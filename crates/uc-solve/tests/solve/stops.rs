//! Why a solve ends.

use std::ops::ControlFlow;
use std::time::Duration;

use uc_model::StopReason;
use uc_solve::{Method, Options};

use crate::support::{exact, pair, solve_with};

fn reason(demand: f64, edit: impl FnOnce(&mut Options)) -> Option<StopReason> {
    let mut options = exact();
    edit(&mut options);
    solve_with(&pair(&[50.0, demand], |_| ()), &options).stop_reason
}

#[test]
fn each_ending_has_its_reason() {
    assert_eq!(reason(20.0, |_| ()), Some(StopReason::GapReached));
    assert_eq!(reason(400.0, |_| ()), Some(StopReason::Proven));
    assert_eq!(reason(20.0, |it| it.time_limit = Duration::ZERO), Some(StopReason::TimeLimit));
    let scheme = |options: &mut Options| options.method = Method::IncreasingPenalty(1.0);
    assert_eq!(reason(20.0, scheme), Some(StopReason::MethodEnded));

    let case = pair(&[50.0], |_| ());
    let stopped = uc_solve::solve_with(&case, &exact(), |_| ControlFlow::Break(())).unwrap();
    assert_eq!(stopped.stop_reason, Some(StopReason::Interrupted));
    let given = uc_solve::dispatch(&case, &[vec![true], vec![true]], &exact()).unwrap();
    assert_eq!(given.stop_reason, Some(StopReason::MethodEnded));
}
