//! Turns `--from` and `--to` into periods.

use std::ops::Range;

use anyhow::{Result, bail, ensure};
use uc_io::case::{DateOrder, periods_at};
use uc_io::result::Recorded;
use uc_model::Case;
use uc_report::sanitize;

use crate::args::CaseArgs;

/// The positions of the periods meant. An end that no flag gives is the result's, or the case's.
pub(crate) fn select(case: &Case, args: &CaseArgs, recorded: &Recorded) -> Result<Range<usize>> {
    let (from, to, order) = (args.from.as_deref(), args.to.as_deref(), args.date_order);
    let first = recorded.first_period.unwrap_or(case.first_period);
    let saved_start = first.saturating_sub(case.first_period);
    let saved_end = recorded.periods.map_or(case.periods(), |n| saved_start.saturating_add(n));
    let start =
        from.map_or(Ok(saved_start), |text| find(case, "--from", text, order).map(|t| t.start))?;
    let end = to.map_or(Ok(saved_end), |text| find(case, "--to", text, order).map(|t| t.end))?;
    ensure!(
        start < case.periods() && (1..=case.periods()).contains(&end),
        "the result is for {} periods from period {first}, but {}; is it this case's result?",
        saved_end.saturating_sub(saved_start),
        extent(case)
    );
    ensure!(
        start < end,
        "--from is {}, which is after --to, {}",
        case.describe_period(start),
        case.describe_period(end - 1)
    );
    Ok(start..end)
}

/// `period 1 to period 24`, with their times if there are any.
pub(crate) fn describe(case: &Case) -> String {
    match case.periods() {
        0 | 1 => case.describe_period(0),
        n => format!("{} to {}", case.describe_period(0), case.describe_period(n - 1)),
    }
}

fn extent(case: &Case) -> String {
    format!("the case has {}", describe(case))
}

/// The one period that a number or a time names, or all those of a date.
fn find(case: &Case, flag: &str, text: &str, order: Option<DateOrder>) -> Result<Range<usize>> {
    let (given, extent) = (format!("{flag} {}", sanitize(text)), extent(case));
    let timed = periods_at(case, text, order);
    if let Ok(number) = text.trim().parse::<i128>() {
        let position = usize::try_from(number.saturating_sub(case.first_period as i128)).ok();
        if let Some(t) = position.filter(|&t| t < case.periods()) {
            return Ok(t..t + 1);
        }
        // A number past the last period may still be a date, such as 20260302.
        ensure!(!timed.is_empty(), "{given} is not a period: {extent}");
    }
    ensure!(
        case.times.is_some(),
        "{given} is not a period number, and the case has no times: {extent}"
    );
    match &timed[..] {
        [only] => Ok(only.clone()),
        [] => bail!("{given} is not when a period begins: {extent}. Write times in that form"),
        [one, other, ..] => bail!(
            "{given} could be {} or {}; give the period's number",
            case.describe_period(one.start),
            case.describe_period(other.start)
        ),
    }
}
