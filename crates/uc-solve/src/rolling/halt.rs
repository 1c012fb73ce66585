//! Says why a run ended before the case did.

use uc_model::decomposition::System;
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
        Status::Infeasible if speaks_for_case(case, window) => {
            "has no schedule, so the whole case has none"
        }
        Status::Infeasible => "has no schedule from the energy that the cyclic stores begin with",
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
    if window.status == Status::Infeasible && has_cycle(case) && !lacks_capacity(case, window) {
        let remedy = "A rolling run begins and ends a cyclic store at its initial_mwh. Another \
                      value may help, or a solve without --horizon, which chooses the level.";
        explanation.remedies.push(remedy.to_owned());
    }
    explanation
}

/// Whether what is proven of this window is proven of the case: the run has chosen nothing for it.
pub(super) fn speaks_for_case(case: &Case, window: &Horizon) -> bool {
    window.kept.start == 0 && !has_cycle(case)
}

fn has_cycle(case: &Case) -> bool {
    case.storage.iter().any(|store| store.cyclic)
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

/// Whether the window fails even from the most helpful state, so that no earlier decision could have
/// helped: every unit running for long, and every store full.
fn lacks_capacity(case: &Case, window: &Horizon) -> bool {
    let periods = window.kept.start..window.kept.end + window.lookahead_periods;
    let Ok(mut helped) = case.window(periods) else { return false };
    helped.leave_open();
    for unit in &mut helped.generators {
        (unit.initial_h, unit.initial_mw, unit.initial_reserve_mw) = (Some(f64::MAX), None, 0.0);
    }
    helped.storage.iter_mut().for_each(|store| store.initial_mwh = store.energy_mwh);
    let is_short = |system: System| {
        system.plain_breaches(&system.forced()).iter().any(|it| it.shortfall > 0.0)
    };
    System::new(&helped, Default::default()).is_ok_and(is_short)
}
