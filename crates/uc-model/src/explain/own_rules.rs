//! Units and stores that cannot keep their own rules, whatever the demand.

use super::blame::Blame;
use super::conflict::{self, Contradiction};
use super::fleet::Fleet;
use super::remedy::Remedy;
use super::report::{MOST_FINDINGS, Report};
use super::words::{count, figure, mw};
use crate::check::{Rule, check};
use crate::resource::store::Store;
use crate::resource::thermal::range::Cause;
use crate::tolerance::ACCURACY_MW;
use crate::{Case, Finding, Schedule, Storage};

fn finding(message: String, period: usize, name: &str) -> Finding {
    let mut finding = Finding::new(message);
    (finding.period, finding.names) = (Some(period), vec![name.to_owned()]);
    finding
}

fn add_earliest(mut findings: Vec<Finding>, report: &mut Report) {
    findings.sort_by_key(|finding| finding.period);
    let rest = findings.len().saturating_sub(MOST_FINDINGS);
    findings.into_iter().take(MOST_FINDINGS).for_each(|finding| report.add(finding));
    if rest > 0 {
        report.add(Finding::new(format!(
            "Not listed: {} of a unit's own rules.",
            count(rest, "more break")
        )));
    }
}

/// Reports the rules of a unit or store that contradict each other, or its decided states.
pub(super) fn of_case(fleet: &Fleet, commitment: Option<&[Vec<bool>]>, report: &mut Report) {
    let (case, mut findings) = (fleet.system.case, Vec::new());
    let mut add = |name: &str, Contradiction { period: t, text, remedies }: Contradiction| {
        findings.push(finding(format!("{}: {name} {text}.", case.describe_period(t)), t, name));
        remedies.into_iter().for_each(|remedy| report.advise(remedy));
    };
    for (item, generator) in case.generators.iter().enumerate() {
        let found = match conflict::needs_search(generator) {
            true => conflict::find(case, generator, commitment.map(|on| &on[item][..]))
                .into_iter()
                .collect(),
            false => of_plain_unit(fleet, item),
        };
        found.into_iter().for_each(|it| add(&generator.name, it));
    }
    for (store, given) in fleet.system.resources.stores.iter().zip(&case.storage) {
        of_store(case, store, given).into_iter().for_each(|it| add(&given.name, it));
    }
    add_earliest(findings, report);
}

/// What a unit's forced states and its reach show.
fn of_plain_unit(fleet: &Fleet, item: usize) -> Vec<Contradiction> {
    let (blame, reach) = (|t: usize| Blame::new(fleet, None, 0, t), &fleet.reach[item]);
    let mut found = Vec::new();
    if let Some(period) = fleet.system.unit(item).conflict {
        let text = format!("must run, but {}", blame(period).kept_off(item).text);
        let remedies = vec![Remedy::InitialState, Remedy::MustRun];
        found.push(Contradiction { period, text, remedies });
    }
    let mut stuck = (0..reach.len()).filter(|&t| reach[t].least > reach[t].output.mw + ACCURACY_MW);
    // Ramps carry a derating to the periods around it, but the fault lies in its own.
    let derated = stuck.clone().find(|&t| reach[t].output.cause == Cause::Derating(t));
    if let Some(t) = derated.or_else(|| stuck.next_back()) {
        let (floor, ceiling) = (blame(t).floor(item), blame(t).capped(item, reach[t].output));
        let mut remedies = vec![Remedy::InitialState];
        if matches!(reach[t].output.cause, Cause::Derating(_)) {
            remedies.push(Remedy::Availability);
        }
        let text = format!("{}, but {}", floor.text, ceiling.text);
        found.push(Contradiction { period: t, text, remedies });
    }
    found
}

/// The first level that a store cannot reach, whatever the grid gives or takes.
fn of_store(case: &Case, store: &Store, given: &Storage) -> Option<Contradiction> {
    let (last, target) = (case.periods() - 1, figure(store.final_mwh));
    let (period, must, remedy) = if let Some(t) = store.first_below_minimum() {
        (t, format!("must keep {} MWh", figure(store[t].min_mwh)), Remedy::LeastEnergy)
    } else if let Some(period) = store.first_above_maximum() {
        let [least, most] = [store.emptiest(period + 1), store[period].energy_mwh].map(figure);
        let text = format!(
            "may hold only {most} MWh, but discharging throughout still leaves {least} MWh"
        );
        return Some(Contradiction { period, text, remedies: vec![Remedy::MostEnergy] });
    } else if store.final_mwh > store.fullest(last + 1) {
        let remedy = if given.closes_cycle { Remedy::Cycle } else { Remedy::FinalEnergy };
        (last, format!("must end with {target} MWh"), remedy)
    } else {
        let [least, most] = [store.overfull_end()?, given.final_max_mwh?].map(figure);
        let (why, remedy) = match given.closes_cycle {
            true => (" to close its cycle", Remedy::Cycle),
            false => ("", Remedy::MostFinalEnergy),
        };
        let text = format!(
            "must end with at most {most} MWh{why}, but discharging throughout still leaves \
             {least} MWh"
        );
        return Some(Contradiction { period: last, text, remedies: vec![remedy] });
    };
    let charging = match given.by_period.charge_mw.is_empty() {
        true => format!("charging at {}", mw(given.charge_mw)),
        false => "charging in full".to_owned(),
    };
    let filling = match (0..=period).any(|t| given.inflow_in(t) > 0.0) {
        false => format!("{charging} throughout"),
        true if given.charge_mw > 0.0 => format!("all of its inflow, and {charging} throughout,"),
        true => "all of its inflow".to_owned(),
    };
    let (most, losses) = (
        figure(store.fullest(period + 1)),
        if given.loss_per_h > 0.0 { " after its losses" } else { "" },
    );
    let text = match store.cyclic {
        true => format!("{must}, but in a cycle {filling} leaves it at most {most} MWh{losses}"),
        false => {
            let initial = figure(store.initial_mwh);
            format!("{must}, but {filling} takes it only from {initial} to {most} MWh{losses}")
        }
    };
    Some(Contradiction { period, text, remedies: vec![remedy] })
}

/// Reports the rules that a commitment breaks by its states alone.
pub(super) fn of_commitment(fleet: &Fleet, on: &[Vec<bool>], report: &mut Report) {
    let (case, mut findings) = (fleet.system.case, Vec::new());
    let mut schedule = Schedule::idle(case);
    schedule.on = on.to_vec();
    for broken in check(case, &schedule).unwrap_or_default() {
        let of_states = matches!(
            broken.rule,
            Rule::MustRun
                | Rule::Outage
                | Rule::MinUp
                | Rule::MinDown
                | Rule::AlwaysOn
                | Rule::FixedState
                | Rule::CannotStart
                | Rule::CannotStop
        );
        let name = broken.name.as_deref().unwrap_or_default();
        // A stop in the first period depends on no output but the initial one.
        let stops_at_once = matches!(broken.rule, Rule::ShutdownLimit | Rule::RampDown)
            && broken.period == 0
            && broken.scenario.as_ref().is_none_or(|name| *name == case.scenarios[0].name)
            && case
                .generators
                .iter()
                .zip(on)
                .any(|(unit, on)| unit.committable && !on[0] && unit.name == name);
        if of_states || stops_at_once {
            findings.push(finding(format!("{broken}."), broken.period, name));
        }
    }
    add_earliest(findings, report);
}
