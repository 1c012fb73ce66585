//! Reads an axis from the columns with our headings, and from others if that gives a better one.

use super::Axis;
use super::columns::{self, AxisColumns, Holds};
use crate::case::ReadOptions;
use crate::case::log::Log;
use crate::case::table::Sheet;

/// An axis, the columns that it was read from, and what was found on the way.
struct Attempt {
    columns: AxisColumns,
    axis: Axis,
    log: Log,
}

struct Chooser<'a> {
    sheet: &'a Sheet,
    rows: &'a [usize],
    options: &'a ReadOptions,
}

impl Axis {
    /// The axis of these rows, of which there is at least one.
    pub(in crate::case) fn read(
        sheet: &Sheet,
        rows: &[usize],
        options: &ReadOptions,
        log: &mut Log,
    ) -> Self {
        let chooser = Chooser { sheet, rows, options };
        let mut best = chooser.attempt(AxisColumns::named(sheet));
        // Both the time of day and the date may be under other headings.
        let mut candidates = columns::candidates(sheet, rows);
        while let Some(at) = chooser.improve(&mut best, &candidates, log) {
            candidates.retain(|&(other, _)| other != at);
        }
        if let Some(at) = best.axis.ends {
            sheet.note_use(at, "time, as the end of each period");
        }
        log.append(best.log);
        best.axis
    }
}

impl Attempt {
    /// Whether one more column of this kind could add to it, or mend it.
    fn has_use_for(&self, holds: Holds) -> bool {
        let first = self.axis.times.as_ref().map(|times| times[0]);
        let lacks_dates = first.map_or(self.columns.hour.is_some(), |time| time.date.is_none());
        let is_faulty = self.log.all_faults() > 0;
        match holds {
            // Beside a sound axis, numbers are a series, whatever their heading.
            Holds::Numbers => is_faulty || self.columns.is_empty(),
            Holds::Times => is_faulty || first.is_none(),
            Holds::Dates => is_faulty || first.is_none() || lacks_dates,
            Holds::OneDate => lacks_dates,
        }
    }
}

impl Chooser<'_> {
    fn attempt(&self, columns: AxisColumns) -> Attempt {
        let mut log = Log::default();
        let axis = Axis::from_columns(self.sheet, self.rows, columns, self.options, &mut log);
        Attempt { columns, axis, log }
    }

    /// Adds the candidate that leaves fewest faults, if that is none or fewer than before, and
    /// returns its position.
    fn improve(
        &self,
        best: &mut Attempt,
        candidates: &[(usize, Holds)],
        log: &mut Log,
    ) -> Option<usize> {
        let Self { sheet, rows, .. } = *self;
        let useful = candidates.iter().filter(|&&(_, holds)| best.has_use_for(holds));
        let ways = useful.flat_map(|&(at, holds)| {
            best.columns.with(sheet, at, holds).into_iter().map(move |columns| (at, columns))
        });
        let (at, mut other) = ways
            .map(|(at, columns)| (at, self.attempt(columns)))
            .min_by_key(|(_, it)| (it.log.fault_count(), it.log.all_faults()))?;
        if other.log.all_faults() < best.log.all_faults().max(1) {
            if !columns::names_time(&sheet.table.headers[at]) {
                let problem = "holds times, and is read as when each period begins";
                let remedy = "Head it time to confirm that, or else remove it.";
                log.warn(sheet.table.at_header(at, problem, remedy));
            }
            let is_timed = other.axis.times.is_some() || other.axis.step_minutes.is_some();
            sheet.note_use(at, if is_timed { "time" } else { "period" });
            other.axis.is_inferred = true;
            *best = other;
            return Some(at);
        }
        let fault = other.log.first_fault().filter(|_| best.log.all_faults() == 0)?;
        // A few gaps leave no doubt about the step.
        let is_nearly_even =
            other.log.fault_count() == 0 && 4 * other.log.all_faults() <= rows.len();
        if is_nearly_even && best.axis.step_minutes.is_none() {
            (best.axis.step_minutes, best.axis.is_inferred) = (other.axis.step_minutes, true);
        }
        let problem = format!(
            "holds times that cannot be read (line {}: {}), so the rows are taken in order, {} \
             minutes apart unless a step is given",
            fault.line.unwrap_or_default(),
            fault.problem,
            best.axis.step_minutes.unwrap_or(60.0)
        );
        let heading = if best.columns.time.is_none() { "time" } else { "date" };
        let remedy = format!("Head it {heading} to see what it needs, or give --step-minutes.");
        sheet.warn_unread(&[at], &problem, &remedy, log);
        None
    }
}
