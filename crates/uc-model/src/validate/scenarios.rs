//! The rules for demand, reserve, renewable power and their probabilities.

use super::report::{Place, Report};
use super::{MAX_POWER_MW, Subject};
use crate::tolerance::{PROBABILITY, ROUNDING, SLACK_MW};
use crate::{Case, Scenario};

pub(super) fn check(case: &Case, report: &mut Report) {
    if case.periods() == 0 {
        let at = Place::new(Subject::Case, "demand_mw");
        report.add(at, "has no periods", "Give the demand of at least one.");
    }
    if case.has_scenarios() {
        report.names(Subject::Scenario, case.scenarios.iter().map(|scenario| &scenario.name));
    }
    check_probabilities(case, report);
    for (index, scenario) in case.scenarios.iter().enumerate() {
        let at = |field| Place::new(Subject::Scenario(index), field);
        let has_demand = report.series(at("demand_mw"), &scenario.demand_mw, 0.0);
        report.series(at("reserve_mw"), &scenario.reserve_mw, 0.0);
        let sources = &scenario.renewable_mw;
        if report.length(at("renewable_mw"), sources.len(), case.renewables.len(), "renewable") {
            for (source, available) in sources.iter().enumerate() {
                let place = Place::new(Subject::Renewable(source), "renewable_mw").scenario(index);
                report.series(place, available, 0.0);
            }
        }
        check_bus_demand(case, index, scenario, has_demand, report);
    }
}

fn check_probabilities(case: &Case, report: &mut Report) {
    let at = |index| Place::new(Subject::Scenario(index), "probability");
    let mut sound = !case.scenarios.is_empty();
    for (index, scenario) in case.scenarios.iter().enumerate() {
        if !(scenario.probability > 0.0 && scenario.probability <= 1.0) {
            let remedy = "Give a fraction, and leave out a scenario that cannot happen.";
            report.value(at(index), scenario.probability, "is not above 0 and at most 1", remedy);
            sound = false;
        }
    }
    let rounding = (PROBABILITY.0 * case.scenarios.len() as f64).min(PROBABILITY.1) + ROUNDING;
    let sum: f64 = case.scenarios.iter().map(|scenario| scenario.probability).sum();
    if sound && (sum - 1.0).abs() > rounding {
        let problem = format!("the probabilities sum to {}", (sum * 1e6).round() / 1e6);
        report.add(at(0), problem, "Make them sum to 1, with at least three decimals each.");
    }
}

fn check_bus_demand(
    case: &Case,
    index: usize,
    scenario: &Scenario,
    has_demand: bool,
    report: &mut Report,
) {
    let Some(by_bus) = &scenario.bus_demand_mw else { return };
    let at = |field| Place::new(Subject::Scenario(index), field);
    if case.network.is_none() {
        let remedy = "Add the network, or leave the demand by bus out.";
        return report.add(at("bus_demand_mw"), "is given, but there is no network", remedy);
    }
    if !report.length(at("bus_demand_mw"), by_bus.len(), case.bus_count(), "bus") {
        return;
    }
    let mut sound = has_demand;
    for (bus, series) in by_bus.iter().enumerate() {
        let place = Place::new(Subject::Bus(bus), "bus_demand_mw").scenario(index);
        sound &= report.series(place, series, -MAX_POWER_MW);
    }
    if !sound {
        return;
    }
    let mut sums = vec![0.0; case.periods()];
    for series in by_bus {
        sums.iter_mut().zip(series).for_each(|(sum, mw)| *sum += mw);
    }
    for (period, (sum, &total)) in sums.iter().zip(&scenario.demand_mw).enumerate() {
        if (sum - total).abs() > SLACK_MW {
            let problem = format!("the buses' demands sum to {} MW", (sum * 1e6).round() / 1e6);
            let remedy = "Make the total agree, or in a file leave its column out.";
            report.value(at("demand_mw").entry(period), total, problem, remedy);
        }
    }
}
