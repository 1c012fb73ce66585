use uc_model::check::{Rule, check};
use uc_model::{Case, Generator, Schedule};

use crate::expect;

/// A 10 to 100 MW unit that alone meets demand, and is on wherever its output is not 0.
pub(crate) fn alone(mw: &[f64], edit: impl FnOnce(&mut Generator)) -> (Case, Schedule) {
    let mut unit = Generator::new("A", 10.0, 100.0);
    edit(&mut unit);
    let case = Case::new(vec![unit], mw.to_vec());
    let mut schedule = Schedule::idle(&case);
    schedule.on[0] = mw.iter().map(|&mw| mw != 0.0).collect();
    schedule.dispatch[0].power_mw[0] = mw.to_vec();
    (case, schedule)
}

#[track_caller]
fn trips(mw: &[f64], edit: impl FnOnce(&mut Generator), expected: &[(Rule, usize, f64)]) {
    let (case, schedule) = alone(mw, edit);
    expect(&case, &schedule, expected);
}

#[test]
fn output_stays_in_range_up_to_the_tolerance() {
    trips(&[9.99991, 100.00009], |_| (), &[]);
    trips(&[7.0, 100.0002], |_| (), &[(Rule::MinOutput, 0, 3.0), (Rule::MaxOutput, 1, 0.0002)]);
}

#[test]
fn reserve_needs_room_on_a_running_unit() {
    let (case, mut schedule) = alone(&[90.0, 0.0, 50.0], |_| ());
    schedule.dispatch[0].reserve_mw[0] = vec![15.0, 4.0, -1.0];
    let expected = [
        (Rule::MaxOutput, 0, 5.0),
        (Rule::OutputWhileOff, 1, 4.0),
        (Rule::NegativeReserve, 2, 1.0),
        (Rule::Reserve, 2, 1.0),
    ];
    expect(&case, &schedule, &expected);
}

#[test]
fn ramps_apply_above_the_minimum_and_count_reserve() {
    let slow =
        |g: &mut Generator| (g.ramp_up_mw_per_h, g.ramp_down_mw_per_h) = (Some(20.0), Some(8.0));
    trips(&[30.0, 22.0, 18.0, 0.0], slow, &[]);
    trips(
        &[31.0, 20.0, 0.0],
        slow,
        &[(Rule::RampUp, 0, 1.0), (Rule::RampDown, 1, 3.0), (Rule::RampDown, 2, 2.0)],
    );
    let (mut case, mut schedule) = alone(&[14.0], slow);
    case.step_minutes = 15.0;
    schedule.dispatch[0].reserve_mw[0][0] = 3.0;
    expect(&case, &schedule, &[(Rule::RampUp, 0, 2.0)]);
}

#[test]
fn starts_and_stops_have_their_own_limits() {
    let edit =
        |g: &mut Generator| (g.startup_limit_mw, g.shutdown_limit_mw) = (Some(30.0), Some(20.0));
    trips(
        &[35.0, 90.0, 27.0, 0.0],
        edit,
        &[(Rule::StartupLimit, 0, 5.0), (Rule::ShutdownLimit, 3, 7.0)],
    );
}

#[test]
fn the_past_binds_only_when_its_output_is_known() {
    let from = |initial_mw| {
        move |g: &mut Generator| {
            (g.initial_h, g.initial_mw) = (Some(5.0), initial_mw);
            g.initial_reserve_mw = if initial_mw.is_some() { 6.0 } else { 0.0 };
            (g.ramp_up_mw_per_h, g.ramp_down_mw_per_h) = (Some(5.0), Some(5.0));
            g.shutdown_limit_mw = Some(20.0);
        }
    };
    trips(&[90.0], from(None), &[]);
    trips(&[0.0], from(None), &[]);
    trips(&[90.0], from(Some(15.0)), &[(Rule::RampUp, 0, 70.0)]);
    trips(&[0.0], from(Some(15.0)), &[(Rule::ShutdownLimit, 0, 1.0)]);
}

#[test]
fn minimum_times_and_time_served_count_in_hours() {
    trips(&[50.0, 50.0, 0.0], |g| g.min_up_h = 2.2, &[(Rule::MinUp, 2, 0.2)]);
    trips(&[0.0, 50.0], |g| g.min_up_h = 9.0, &[]);
    trips(&[50.0, 0.0, 50.0], |g| g.min_down_h = 3.0, &[(Rule::MinDown, 2, 2.0)]);
    trips(&[50.0], |g| (g.min_down_h, g.initial_h) = (3.0, Some(-2.9)), &[(Rule::MinDown, 0, 0.1)]);
    trips(&[0.0], |g| g.initial_h = Some(0.5), &[]);
    trips(&[0.0], |g| (g.min_up_h, g.initial_h) = (1.2, Some(1.4)), &[]);
    let (mut case, schedule) = alone(&[vec![50.0; 83], vec![0.0]].concat(), |g| g.min_up_h = 8.3);
    case.step_minutes = 6.0;
    expect(&case, &schedule, &[]);
}

#[test]
fn very_long_times_do_not_overflow() {
    trips(&[50.0], |g| g.min_down_h = 1e9, &[]);
    trips(&[0.0], |g| (g.min_up_h, g.initial_h) = (1e9, Some(1e9 - 2.0)), &[(Rule::MinUp, 0, 2.0)]);
}

#[test]
fn an_outage_frees_the_stop_but_not_the_restart() {
    let edit = |g: &mut Generator| {
        g.availability_mw = Some(vec![100.0, 5.0, 100.0, 60.0]);
        (g.min_up_h, g.min_down_h) = (4.0, 2.0);
        (g.ramp_down_mw_per_h, g.shutdown_limit_mw) = (Some(1.0), Some(10.0));
    };
    trips(&[90.0, 0.0, 0.0, 60.0], edit, &[]);
    trips(&[90.0, 0.0, 50.0, 65.0], edit, &[(Rule::MinDown, 2, 1.0), (Rule::Derating, 3, 5.0)]);
    trips(&[10.0; 4], edit, &[(Rule::Outage, 1, 1.0)]);
}

#[test]
fn must_run_is_excused_only_around_an_outage() {
    trips(&[50.0, 0.0], |g| g.must_run = true, &[(Rule::MustRun, 1, 1.0)]);
    let edit = |g: &mut Generator| {
        (g.must_run, g.min_down_h) = (true, 2.0);
        g.availability_mw = Some(vec![100.0, 0.0, 100.0, 100.0]);
    };
    trips(&[50.0, 0.0, 0.0, 50.0], edit, &[]);
    trips(&[50.0, 0.0, 0.0, 0.0], edit, &[(Rule::MustRun, 3, 1.0)]);
}

#[test]
fn a_violation_reads_as_a_sentence() {
    let (mut case, schedule) = alone(&[50.0, 7.5], |_| ());
    case.first_period = 25;
    assert_eq!(
        check(&case, &schedule).unwrap()[0].to_string(),
        "A, period 26: output is 7.5 MW, 2.5 MW below the minimum output of 10 MW"
    );
}

#[test]
fn a_unit_that_is_not_committable_follows_its_profile() {
    let wind = |g: &mut Generator| {
        (g.committable, g.availability_mw) = (false, Some(vec![4.0, 4.0, 60.0]));
        (g.min_down_h, g.initial_h, g.startup_limit_mw) = (5.0, Some(-1.0), Some(1.0));
    };
    trips(&[4.0, 4.0, 60.0], wind, &[]);
    let expected = [(Rule::MinOutput, 0, 1.0), (Rule::Derating, 1, 2.0), (Rule::MinOutput, 2, 3.0)];
    trips(&[3.0, 6.0, 7.0], wind, &expected);
    trips(&[0.0], |g| (g.committable, g.p_min_mw) = (false, 0.0), &[(Rule::AlwaysOn, 0, 1.0)]);
    let (case, mut schedule) = alone(&[50.0], |g| g.committable = false);
    schedule.dispatch[0].reserve_mw[0][0] = 2.0;
    expect(&case, &schedule, &[(Rule::ReserveNotOffered, 0, 2.0)]);
}

#[test]
fn a_unit_that_is_not_committable_ramps_its_whole_output() {
    let from = |initial_mw| {
        move |g: &mut Generator| {
            (g.committable, g.availability_mw) = (false, Some(vec![100.0, 2.0]));
            (g.ramp_up_mw_per_h, g.ramp_down_mw_per_h) = (Some(20.0), Some(20.0));
            g.initial_mw = initial_mw;
        }
    };
    trips(&[90.0, 2.0], from(None), &[(Rule::RampDown, 1, 68.0)]);
    trips(&[22.0, 2.0], from(Some(1.0)), &[(Rule::RampUp, 0, 1.0)]);
}

#[test]
fn fixed_states_hold_beside_the_other_rules() {
    let fixed = |g: &mut Generator| g.by_period.on = vec![Some(true), None, Some(false)];
    trips(&[50.0, 50.0, 0.0], fixed, &[]);
    trips(&[0.0, 0.0, 50.0], fixed, &[(Rule::FixedState, 0, 1.0), (Rule::FixedState, 2, 1.0)]);
    let slow = |g: &mut Generator| {
        fixed(g);
        g.min_up_h = 3.0;
    };
    trips(&[50.0, 50.0, 0.0], slow, &[(Rule::MinUp, 2, 1.0)]);
}

#[test]
fn a_raised_minimum_binds_only_while_on_and_moves_no_ramp() {
    let raised = |g: &mut Generator| {
        g.by_period.p_min_mw = vec![Some(40.0), Some(40.0), Some(5.0)];
        g.ramp_up_mw_per_h = Some(25.0);
    };
    trips(&[35.0, 0.0, 8.0], raised, &[(Rule::MinOutput, 0, 5.0), (Rule::MinOutput, 2, 2.0)]);
    trips(&[40.0, 40.0, 10.0], raised, &[(Rule::RampUp, 0, 5.0)]);
}

#[test]
fn ramps_can_leave_starts_and_stops_to_their_limits() {
    let edit = |g: &mut Generator| {
        (g.ramp_up_mw_per_h, g.ramp_down_mw_per_h) = (Some(5.0), Some(5.0));
        (g.ramp_on_start_stop, g.shutdown_limit_mw) = (false, Some(80.0));
    };
    trips(&[75.0, 80.0, 0.0], edit, &[]);
    trips(&[75.0, 83.0, 0.0], edit, &[(Rule::RampUp, 1, 3.0), (Rule::ShutdownLimit, 2, 3.0)]);
}

#[test]
fn some_units_cannot_start_or_stop() {
    trips(&[0.0, 50.0], |g| g.can_start = false, &[(Rule::CannotStart, 1, 1.0)]);
    trips(&[50.0, 0.0], |g| g.can_stop = false, &[(Rule::CannotStop, 1, 1.0)]);
    let tripped = |g: &mut Generator| {
        (g.can_start, g.can_stop, g.must_run, g.initial_h) = (false, false, true, Some(1.0));
        g.availability_mw = Some(vec![100.0, 0.0, 100.0]);
    };
    trips(&[50.0, 0.0, 0.0], tripped, &[]);
}
