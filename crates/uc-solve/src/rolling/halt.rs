//! Says why a run ended before the case did.

use uc_model::{Case, Explanation, Finding, Horizon, Status};

/// Puts the explanation of window `number`, which has no schedule, in terms of the whole case.
pub(super) fn failed(
    case: &Case,
    number: usize,
    window: &Horizon,
    own: Option<Explanation>,
) -> Explanation {
    let start = window.kept.start;
    let stretch = stretch(case, start, window.kept.end + window.lookahead_periods);
    let inherited = window.status == Status::Infeasible && start > 0;
    let verdict = match window.status {
        _ if inherited => "has no schedule from the state that the windows before it left",
        Status::Infeasible => "has no schedule, so the whole case has none",
        _ => "ended without a schedule",
    };
    let mut explanation = own.unwrap_or_default();
    for finding in &mut explanation.findings {
        finding.period = finding.period.map(|period| period + start);
    }
    explanation.findings.insert(0, Finding::new(format!("Window {number}, {stretch}, {verdict}.")));
    if inherited && !lacks_capacity(case, window) {
        let remedy = "A longer --lookahead may help: the earlier windows chose that state without \
                      seeing all of this one.";
        explanation.remedies.insert(0, remedy.to_owned());
    }
    explanation
}

/// The explanation of a run that its caller ended, with `done` periods finished.
pub(super) fn stopped(case: &Case, done: usize) -> Explanation {
    let rest = stretch(case, done, case.periods());
    let mut explanation = Explanation::default();
    explanation
        .findings
        .push(Finding::new(format!("The run was stopped before it solved {rest}.")));
    explanation.remedies.push("A run with --out continues if it is given --resume.".to_owned());
    explanation
}

fn stretch(case: &Case, start: usize, end: usize) -> String {
    match end - start {
        1 => case.describe_period(start),
        _ => format!("{} to {}", case.describe_period(start), case.describe_period(end - 1)),
    }
}

/// Whether some period of the window asks for more than all sources together have, so that no
/// earlier decision could have helped.
fn lacks_capacity(case: &Case, window: &Horizon) -> bool {
    let stores: f64 = case.storage.iter().map(|store| store.discharge_mw).sum();
    let is_short = |t: usize| {
        let most = |unit: &uc_model::Generator| {
            unit.availability_mw.as_ref().map_or(unit.p_max_mw, |mw| mw[t].min(unit.p_max_mw))
        };
        let thermal: f64 = case.generators.iter().map(most).sum();
        case.scenarios.iter().any(|scenario| {
            let free = stores + scenario.renewable_mw.iter().map(|mw| mw[t]).sum::<f64>();
            let served = if case.rules.shed_cost.is_some() { 0.0 } else { scenario.demand_mw[t] };
            (served - free).max(0.0) + scenario.reserve_mw[t] > thermal + 1e-3
        })
    };
    (window.kept.start..window.kept.end + window.lookahead_periods).any(is_short)
}
