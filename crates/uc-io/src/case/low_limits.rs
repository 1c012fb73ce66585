//! What other tools mean by a start-up or shut-down limit below a unit's minimum.

use uc_model::Generator;
use uc_model::check::TOLERANCE_MW;

use super::Diagnostic;
use super::log::Log;
use super::text::quote_all;

/// A start-up limit below the minimum means that a unit cannot start, and a shut-down limit that it
/// cannot stop. The keys are the file's names for those two limits and for the minimum.
pub(super) fn apply(
    units: &mut [Generator],
    [startup, shutdown, minimum]: [&str; 3],
    file: &str,
    log: &mut Log,
) {
    let (mut never_start, mut never_stop) = (Vec::new(), Vec::new());
    for unit in units {
        let is_low = |limit: &mut f64| *limit >= 0.0 && *limit + TOLERANCE_MW < unit.p_min_mw;
        unit.can_start = unit.startup_limit_mw.take_if(is_low).is_none();
        unit.can_stop = unit.shutdown_limit_mw.take_if(is_low).is_none();
        never_start.extend((!unit.can_start).then_some(&unit.name));
        never_stop.extend((!unit.can_stop).then_some(&unit.name));
    }
    let parts = [(startup, "start", never_start), (shutdown, "stop", never_stop)];
    let describe = |(key, verb, names): (&str, &str, Vec<&String>)| {
        let all = quote_all(names.iter());
        (!names.is_empty()).then(|| {
            format!("{key} is below the minimum output of {all}, which therefore cannot {verb}")
        })
    };
    let problems: Vec<String> = parts.into_iter().filter_map(describe).collect();
    if !problems.is_empty() {
        let remedy = format!("If that is not meant, raise the limit to {minimum}.");
        log.warn(Diagnostic::new(file, problems.join("; "), remedy));
    }
}
