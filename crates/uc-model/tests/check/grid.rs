use uc_model::check::{Rule, check, flows, overloads};
use uc_model::{Bus, Case, Generator, Line, Network, Schedule, Security};

use crate::expect;

/// A triangle a-b-c with a spur to d. 90 MW goes from b to d.
fn triangle(edit: impl FnOnce(&mut Vec<Line>)) -> (Case, Schedule) {
    let mut unit = Generator::new("A", 0.0, 100.0);
    unit.bus = Some("b".into());
    let mut case = Case::new(vec![unit], vec![90.0]);
    let buses =
        [("a", 0.0), ("b", 0.0), ("c", 0.0), ("d", 2.0)].map(|(name, share)| Bus::new(name, share));
    let line = |name: &str| Line::new(name, &name[..1], &name[1..], 0.1);
    let mut lines = ["ab", "bc", "ac", "cd"].map(line).to_vec();
    edit(&mut lines);
    case.network = Some(Network::new(buses.to_vec(), lines));
    let mut schedule = Schedule::idle(&case);
    (schedule.on[0][0], schedule.dispatch[0].power_mw[0][0]) = (true, 90.0);
    (case, schedule)
}

fn rounded_flows((case, schedule): (Case, Schedule)) -> Vec<f64> {
    flows(&case, &schedule).unwrap()[0].iter().map(|mw| (mw[0] * 1e6).round() / 1e6).collect()
}

#[test]
fn flows_split_by_reactance_of_either_sign() {
    assert_eq!(rounded_flows(triangle(|_| ())), [-30.0, 60.0, 30.0, 90.0]);
    assert_eq!(
        rounded_flows(triangle(|lines| lines[2].reactance_pu = -0.05)),
        [-60.0, 30.0, 60.0, 90.0]
    );
}

#[test]
fn reactances_that_cancel_are_an_error() {
    let (case, schedule) = triangle(|lines| lines[2].reactance_pu = -0.2);
    assert!(check(&case, &schedule).is_err());
}

#[test]
fn limits_hold_in_both_directions() {
    let (case, schedule) =
        triangle(|lines| (lines[0].limit_mw, lines[1].limit_mw) = (Some(25.0), Some(58.0)));
    expect(&case, &schedule, &[(Rule::LineLimit, 0, 5.0), (Rule::LineLimit, 0, 2.0)]);
}

#[test]
fn given_flows_must_be_the_real_ones() {
    let (case, mut schedule) = triangle(|_| ());
    schedule.dispatch[0].flow_mw = [30.0, 60.0, 30.0, 90.0].map(|mw| vec![mw]).to_vec();
    expect(&case, &schedule, &[(Rule::FlowMismatch, 0, 60.0)]);
}

#[test]
fn shed_demand_relieves_the_line_to_its_bus() {
    let (mut case, mut schedule) = triangle(|lines| lines[3].limit_mw = Some(70.0));
    case.rules.shed_cost = Some(1000.0);
    (schedule.dispatch[0].power_mw[0][0], schedule.dispatch[0].shed_mw[3][0]) = (70.0, 20.0);
    expect(&case, &schedule, &[]);
}

#[test]
fn outages_meet_emergency_limits_and_the_spur_is_skipped() {
    let (mut case, schedule) = triangle(|lines| {
        (lines[0].limit_mw, lines[0].emergency_limit_mw) = (Some(40.0), Some(80.0));
        (lines[2].limit_mw, lines[3].limit_mw) = (Some(85.0), Some(90.0));
    });
    expect(&case, &schedule, &[]);
    case.rules.security = Security::NMinus1;
    expect(&case, &schedule, &[(Rule::EmergencyLimit, 0, 10.0), (Rule::EmergencyLimit, 0, 5.0)]);
    assert_eq!(check(&case, &schedule).unwrap()[0].outage.as_deref(), Some("bc"));
}

#[test]
fn a_parallel_line_takes_over_from_its_twin() {
    let (mut case, schedule) = triangle(|lines| {
        lines[3].limit_mw = Some(50.0);
        lines.push(Line::new("twin", "d", "c", 0.1));
    });
    case.rules.security = Security::NMinus1;
    expect(&case, &schedule, &[(Rule::EmergencyLimit, 0, 40.0)]);
}

/// A shift on `ab` that drives 30 MW around the loop, from b to a.
fn shifted(lines: &mut [Line]) {
    lines[0].phase_shift_deg = 0.09_f64.to_degrees();
}

#[test]
fn a_phase_shift_drives_a_loop_flow_that_an_outage_ends() {
    assert_eq!(rounded_flows(triangle(|lines| shifted(lines))), [-60.0, 30.0, 60.0, 90.0]);
    let (mut case, schedule) = triangle(|lines| {
        shifted(lines);
        (lines[0].emergency_limit_mw, lines[1].emergency_limit_mw) = (Some(88.0), Some(89.0));
    });
    case.rules.security = Security::NMinus1;
    expect(&case, &schedule, &[(Rule::EmergencyLimit, 0, 2.0), (Rule::EmergencyLimit, 0, 1.0)]);
}

#[test]
fn a_limit_for_one_period_also_holds_after_an_outage() {
    let (mut case, schedule) = triangle(|lines| lines[1].limit_by_period = vec![Some(55.0)]);
    case.rules.security = Security::NMinus1;
    expect(&case, &schedule, &[(Rule::LineLimit, 0, 5.0), (Rule::EmergencyLimit, 0, 35.0)]);
}

#[test]
fn only_listed_outages_are_studied() {
    let (mut case, schedule) = triangle(|lines| lines[1].limit_mw = Some(70.0));
    case.rules.security = Security::NMinus1;
    for (listed, expected) in
        [("bc", &[][..]), ("cd", &[]), ("ac", &[(Rule::EmergencyLimit, 0, 20.0)])]
    {
        case.network.as_mut().unwrap().contingencies = Some(vec![listed.to_owned()]);
        expect(&case, &schedule, expected);
    }
}

#[test]
fn one_overload_covers_the_intact_grid_and_every_outage() {
    let (mut case, mut schedule) =
        triangle(|lines| (lines[1].limit_mw, lines[1].overload_cost) = (Some(50.0), Some(9.0)));
    let least = |case: &Case, schedule: &Schedule| -> Vec<f64> {
        overloads(case, schedule).unwrap()[0].iter().map(|mw| (mw[0] * 1e6).round() / 1e6).collect()
    };
    assert_eq!(least(&case, &schedule), [0.0, 10.0, 0.0, 0.0]);
    schedule.dispatch[0].overload_mw[1][0] = 10.0;
    expect(&case, &schedule, &[]);
    case.rules.security = Security::NMinus1;
    expect(&case, &schedule, &[(Rule::EmergencyLimit, 0, 30.0)]);
    assert_eq!(least(&case, &schedule), [0.0, 40.0, 0.0, 0.0]);
    schedule.dispatch[0].overload_mw.clear();
    expect(&case, &schedule, &[(Rule::LineLimit, 0, 10.0), (Rule::EmergencyLimit, 0, 40.0)]);
}

#[test]
fn an_overload_needs_a_cost() {
    let (case, mut schedule) = triangle(|lines| lines[1].limit_mw = Some(50.0));
    assert!(overloads(&case, &schedule).unwrap()[0].is_empty());
    schedule.dispatch[0].overload_mw = [-1.0, 10.0, 0.0, 0.0].map(|mw| vec![mw]).to_vec();
    let expected =
        [(Rule::Overload, 0, 1.0), (Rule::Overload, 0, 10.0), (Rule::LineLimit, 0, 10.0)];
    expect(&case, &schedule, &expected);
}
