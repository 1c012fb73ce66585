//! Reads an axis from the columns with our headings, and one more if that gives a better one.

use super::Axis;
use super::columns::{self, AxisColumns};
use crate::case::ReadOptions;
use crate::case::log::Log;
use crate::case::table::Sheet;

impl Axis {
    /// The axis of these rows, of which there is at least one.
    pub(in crate::case) fn read(
        sheet: &Sheet,
        rows: &[usize],
        options: &ReadOptions,
        log: &mut Log,
    ) -> Self {
        let named = AxisColumns::named(sheet);
        let attempt = |columns: AxisColumns| {
            let mut log = Log::default();
            (Self::from_columns(sheet, rows, columns, options, &mut log), log)
        };
        let (mut axis, mut found) = attempt(named);
        let is_sound = found.all_faults() == 0;
        // Numbers beside a sound axis are a series, whatever their heading.
        let may_help = |&(_, holds_times): &(usize, bool)| {
            !is_sound || named.is_empty() || (holds_times && axis.times.is_none())
        };
        let others: Vec<_> =
            columns::candidates(sheet, rows).into_iter().filter(may_help).collect();
        let ways = others.iter().flat_map(|&(at, holds_times)| {
            named.with(sheet, at, holds_times).into_iter().map(move |columns| (at, columns))
        });
        let attempts = ways.map(|(at, columns)| (at, attempt(columns)));
        let best = attempts.min_by_key(|(_, (_, log))| (log.fault_count(), log.all_faults()));
        match best {
            Some((at, (other, mut its_log)))
                if its_log.all_faults() < found.all_faults().max(1) =>
            {
                if !columns::names_time(&sheet.table.headers[at]) {
                    let problem = "holds times, and is read as when each period begins";
                    let remedy = "Head it time to confirm that, or else remove it.";
                    its_log.warn(sheet.table.at_header(at, problem, remedy));
                }
                sheet.note_use(
                    at,
                    if other.times.is_some() || other.step_minutes.is_some() {
                        "time"
                    } else {
                        "period"
                    },
                );
                (axis, found) = (Self { is_inferred: true, ..other }, its_log);
            }
            Some((at, (other, why))) if is_sound => {
                // A few gaps leave no doubt about the step.
                if why.fault_count() == 0 && 4 * why.all_faults() <= rows.len() {
                    (axis.step_minutes, axis.is_inferred) = (other.step_minutes, true);
                }
                warn_of_times(sheet, at, axis.step_minutes, &why, log);
            }
            _ => {}
        }
        if let Some(at) = axis.ends {
            sheet.note_use(at, "time, as the end of each period");
        }
        log.append(found);
        axis
    }
}

/// Says what follows from a column of times that cannot be read, for the faults in `why`.
fn warn_of_times(sheet: &Sheet, at: usize, step_minutes: Option<f64>, why: &Log, log: &mut Log) {
    let Some(fault) = why.first_fault() else { return };
    let problem = format!(
        "holds times that cannot be read (line {}: {}), so the rows are taken in order, {} minutes \
         apart unless a step is given",
        fault.line.unwrap_or_default(),
        fault.problem,
        step_minutes.unwrap_or(60.0)
    );
    let remedy = "Head it time to see what it needs, or give --step-minutes.";
    sheet.warn_unread(&[at], &problem, remedy, log);
}
