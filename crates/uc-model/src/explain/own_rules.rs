//! Units and stores that cannot keep their own rules, whatever the demand.

use super::blame::Blame;
use super::fleet::Fleet;
use super::report::{MOST_FINDINGS, Remedy, Report};
use super::words::{count, figure, mw};
use crate::check::{Rule, check};
use crate::resource::thermal::range::Cause;
use crate::tolerance::ACCURACY_MW;
use crate::{Finding, Schedule};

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
pub(super) fn of_case(fleet: &Fleet, report: &mut Report) {
    let (case, mut findings) = (fleet.system.case, Vec::new());
    let mut add = |t: usize, name: &str, text: String| {
        findings.push(finding(format!("{}: {name} {text}.", case.describe_period(t)), t, name));
    };
    for (item, (unit, generator)) in fleet.system.units().zip(&case.generators).enumerate() {
        let (blame, reach) = (|t: usize| Blame::new(fleet, None, 0, t), &fleet.reach[item]);
        if let Some(t) = unit.conflict {
            add(t, &generator.name, format!("must run, but {}", blame(t).kept_off(item).text));
            report.advise(Remedy::InitialState);
            report.advise(Remedy::MustRun);
        }
        let mut stuck =
            (0..reach.len()).filter(|&t| reach[t].least > reach[t].output.mw + ACCURACY_MW);
        // Ramps carry a derating to the periods around it, but the fault lies in its own.
        let derated = stuck.clone().find(|&t| reach[t].output.cause == Cause::Derating(t));
        if let Some(t) = derated.or_else(|| stuck.next_back()) {
            let (floor, ceiling) = (blame(t).floor(item), blame(t).capped(item, reach[t].output));
            add(t, &generator.name, format!("{floor}, but {}", ceiling.text));
            report.advise(Remedy::InitialState);
            if matches!(reach[t].output.cause, Cause::Derating(_)) {
                report.advise(Remedy::Availability);
            }
        }
    }
    for (store, given) in fleet.system.resources.stores.iter().zip(&case.storage) {
        let most = store.fullest(case.periods());
        if store.final_mwh > most {
            let [target, most, initial] = [store.final_mwh, most, store.initial_mwh].map(figure);
            let rate = mw(store.charge_mw);
            let text = format!(
                "must end with {target} MWh, but charging at {rate} throughout takes it only from \
                 {initial} to {most} MWh"
            );
            add(case.periods() - 1, &given.name, text);
            report.advise(Remedy::FinalEnergy);
        }
    }
    add_earliest(findings, report);
}

/// Reports the rules that a commitment breaks by its states alone.
pub(super) fn of_commitment(fleet: &Fleet, on: &[Vec<bool>], report: &mut Report) {
    let (case, mut findings) = (fleet.system.case, Vec::new());
    let mut schedule = Schedule::idle(case);
    schedule.on = on.to_vec();
    for broken in check(case, &schedule).unwrap_or_default() {
        let of_states =
            matches!(broken.rule, Rule::MustRun | Rule::Outage | Rule::MinUp | Rule::MinDown);
        let name = broken.name.as_deref().unwrap_or_default();
        // A stop in the first period depends on no output but the initial one.
        let stops_at_once = matches!(broken.rule, Rule::ShutdownLimit | Rule::RampDown)
            && broken.period == 0
            && broken.scenario.as_ref().is_none_or(|name| *name == case.scenarios[0].name)
            && case.generators.iter().zip(on).any(|(unit, on)| !on[0] && unit.name == name);
        if of_states || stops_at_once {
            findings.push(finding(format!("{broken}."), broken.period, name));
        }
    }
    add_earliest(findings, report);
}
