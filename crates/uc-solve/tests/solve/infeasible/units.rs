//! The rules of units that keep them from meeting demand.

use uc_model::{Generator, Scenario};

use super::{alone, assert_finds};
use crate::support::{pair, running};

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
fn fixed_states() {
    let off = pair(&[50.0, 250.0], |a| a.by_period.on = vec![None, Some(false)]);
    assert_finds(&off, (1, Some(50.0)), &["A"], &["A is fixed off.", "generators-on.csv"]);
    let on = pair(&[10.0], |a| a.by_period.on = vec![Some(true)]);
    assert_finds(&on, (0, Some(-20.0)), &["A"], &["A is fixed on and cannot go below 30 MW."]);
    let soon =
        pair(&[250.0, 50.0], |a| (a.by_period.on, a.min_up_h) = (vec![None, Some(false)], 2.0));
    assert_finds(&soon, (0, Some(50.0)), &["A"], &["A stays off, as it is fixed off in period 2"]);
}

#[test]
fn units_that_cannot_start_or_stop() {
    let cold = pair(&[250.0], |a| (a.can_start, a.initial_h) = (false, Some(-2.0)));
    assert_finds(&cold, (0, Some(50.0)), &["A"], &["A is off, and cannot start.", "start-up or"]);
    let hot = pair(&[10.0], |a| (a.can_stop, a.initial_h) = (false, Some(2.0)));
    assert_finds(&hot, (0, Some(-20.0)), &["A"], &["A cannot stop and cannot go below 30 MW."]);
    let started = pair(&[290.0, 10.0], |a| a.can_stop = false);
    assert_finds(&started, (1, Some(-20.0)), &["A"], &["A cannot stop once it runs"]);
    let stopped = pair(&[0.0, 210.0], |a| (a.can_start, a.initial_h) = (false, Some(2.0)));
    assert_finds(&stopped, (1, Some(10.0)), &["A"], &["A has stopped, and cannot start."]);
}

#[test]
fn raised_minimums() {
    let high = pair(&[50.0], |a| (a.must_run, a.by_period.p_min_mw) = (true, vec![Some(80.0)]));
    let words = ["cannot go below 80 MW (its minimum in this period)", "generators-p_min_mw.csv"];
    assert_finds(&high, (0, Some(-30.0)), &["A"], &words);
    let derated = pair(&[210.0], |a| {
        (a.availability_mw, a.by_period.p_min_mw) = (Some(vec![50.0]), vec![Some(80.0)]);
    });
    assert_finds(&derated, (0, Some(10.0)), &["A"], &["A cannot reach its minimum of 80 MW"]);
}

#[test]
fn units_that_are_not_committable() {
    let wind = |a: &mut Generator| (a.committable, a.availability_mw) = (false, Some(vec![20.0]));
    assert_finds(&pair(&[230.0], wind), (0, Some(10.0)), &["A"], &["A has only 20 MW available."]);
    let words = ["A is always on and cannot go below 20 MW.", "make it committable"];
    assert_finds(&pair(&[5.0], wind), (0, Some(-15.0)), &["A"], &words);
    let mut case = alone(&[20.0], wind);
    case.scenarios[0].reserve_mw[0] = 5.0;
    assert_finds(&case, (0, Some(5.0)), &[], &["Reserve is 5 MW, and no unit is committable."]);
}

#[test]
fn a_start_that_no_ramp_limits() {
    let case = alone(&[80.0], |a| {
        (a.ramp_up_mw_per_h, a.startup_limit_mw, a.ramp_on_start_stop) =
            (Some(10.0), Some(70.0), false);
    });
    let words = ["only 70 MW after a start in period 1 (start-up limit 70 MW)"];
    assert_finds(&case, (0, Some(10.0)), &["A"], &words);
}
