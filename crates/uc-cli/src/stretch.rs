//! Turns `--from` and `--to` into periods.

use std::ops::Range;

use anyhow::{Result, bail, ensure};
use uc_io::result::Recorded;
use uc_model::{Case, Timestamp};
use uc_report::sanitize;

/// The positions of the periods meant. An end that no flag gives is the result's, or the case's.
pub(crate) fn select(
    case: &Case,
    from: Option<&str>,
    to: Option<&str>,
    recorded: &Recorded,
) -> Result<Range<usize>> {
    let first = recorded.first_period.unwrap_or(case.first_period);
    let saved_start = first.saturating_sub(case.first_period);
    let saved_end = recorded.periods.map_or(case.periods(), |n| saved_start.saturating_add(n));
    let start = from.map_or(Ok(saved_start), |text| find(case, "--from", text).map(|t| t.start))?;
    let end = to.map_or(Ok(saved_end), |text| find(case, "--to", text).map(|t| t.end))?;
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
fn find(case: &Case, flag: &str, text: &str) -> Result<Range<usize>> {
    let (given, extent) = (format!("{flag} {}", sanitize(text)), extent(case));
    if let Ok(number) = text.trim().parse::<i128>() {
        let position = usize::try_from(number.saturating_sub(case.first_period as i128)).ok();
        let Some(t) = position.filter(|&t| t < case.periods()) else {
            bail!("{given} is not a period: {extent}");
        };
        return Ok(t..t + 1);
    }
    let Some(times) = &case.times else {
        bail!("{given} is not a period number, and the case has no times: {extent}");
    };
    let wanted = text.trim().to_uppercase().replace('T', " ").replace('Z', "+00:00");
    let matching = |test: &dyn Fn(&Timestamp) -> bool| -> Vec<usize> {
        (0..times.len()).filter(|&t| test(&times[t])).collect()
    };
    let day = matching(&|time| time.date.is_some_and(|date| date.to_string() == wanted));
    if let (Some(&first), Some(&last)) = (day.first(), day.last()) {
        return Ok(first..last + 1);
    }
    match matching(&|time| spellings(time).contains(&wanted))[..] {
        [t] => Ok(t..t + 1),
        [] => bail!("{given} is not when a period begins: {extent}. Write times in that form"),
        [one, other, ..] => bail!(
            "{given} could be {} or {}; give the period's number",
            case.describe_period(one),
            case.describe_period(other)
        ),
    }
}

/// The time with and without its date, its seconds and its offset.
fn spellings(time: &Timestamp) -> Vec<String> {
    let local = Timestamp { utc_offset_minutes: None, ..*time }.to_string();
    let offset = time.to_string().split_off(local.len());
    let clock = Timestamp { date: None, utc_offset_minutes: None, ..*time }.to_string();
    let seconds = if time.second_of_day.is_multiple_of(60) { ":00" } else { "" };
    let endings = ["", seconds, &offset, &format!("{seconds}{offset}")].map(str::to_owned);
    [local, clock]
        .iter()
        .flat_map(|start| endings.iter().map(move |end| format!("{start}{end}")))
        .collect()
}
