//! Reads an axis from the columns with our headings, and from others if that gives a better one.

use std::ops::Range;

use super::Axis;
use super::columns::{self, AxisColumns, Holds};
use crate::case::ReadOptions;
use crate::case::log::Log;
use crate::case::table::Sheet;
use crate::case::text::quote;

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
    stretch: Option<&'a Range<usize>>,
}

impl Axis {
    /// The axis of these rows, of which there is at least one. The step is that of `stretch`, if
    /// that has its own.
    pub(in crate::case) fn read(
        sheet: &Sheet,
        rows: &[usize],
        options: &ReadOptions,
        stretch: Option<&Range<usize>>,
        log: &mut Log,
    ) -> Self {
        let chooser = Chooser { sheet, rows, options, stretch };
        let mut best = chooser.attempt(AxisColumns::named(sheet));
        // Both the time of day and the date may be under other headings.
        let mut candidates = columns::candidates(sheet, rows);
        let mut guessed = Vec::new();
        while let Some(found) = chooser.improve(&mut best, &candidates, log) {
            candidates.retain(|&other| other != found);
            guessed.push(found);
        }
        for found in guessed {
            chooser.warn_of_guess(&best, found, log);
        }
        if let Some(at) = best.axis.ends {
            sheet.note_use(at, "time, as the end of each period");
        }
        log.append(best.log);
        best.axis
    }
}

impl Attempt {
    /// The heading of ours to give one more column of times.
    fn free_heading(&self) -> &'static str {
        if self.columns.time.is_none() { "time" } else { "date" }
    }

    /// Whether one more column of this kind could add to it, or mend it.
    fn has_use_for(&self, holds: Holds, heading: &str) -> bool {
        let first = self.axis.times.as_ref().map(|times| times[0]);
        let lacks_dates = first.map_or(self.columns.hour.is_some(), |time| time.date.is_none());
        let is_faulty = self.log.all_faults() > 0;
        match holds {
            // Beside a sound axis, numbers are a series, whatever their heading.
            Holds::Numbers => is_faulty || self.columns.is_empty(),
            Holds::Times => is_faulty || first.is_none(),
            Holds::Dates => is_faulty || first.is_none() || lacks_dates,
            // One date is as often a remark, so it sets no length of a period unless it says so.
            Holds::OneDate => {
                lacks_dates
                    || (first.is_none()
                        && self.columns.period.is_some()
                        && columns::names_delivery_day(heading))
            }
        }
    }
}

impl Chooser<'_> {
    fn attempt(&self, columns: AxisColumns) -> Attempt {
        let mut log = Log::default();
        let axis = Axis::from_columns(
            self.sheet,
            self.rows,
            columns,
            self.options,
            self.stretch,
            &mut log,
        );
        Attempt { columns, axis, log }
    }

    fn step_of(&self, attempt: &Attempt) -> f64 {
        self.options.step_minutes.or(attempt.axis.step_minutes).unwrap_or(60.0)
    }

    /// Gives the step that was taken with the help of a column under another heading than ours.
    fn warn_of_guess(&self, best: &Attempt, (at, holds): (usize, Holds), log: &mut Log) {
        let step = self.step_of(best);
        let remedy = match holds {
            // Plain numbering leaves the step as it is without the column.
            Holds::Numbers if step == self.options.step_minutes.unwrap_or(60.0) => return,
            Holds::Numbers => "If they are not, give --step-minutes.".to_owned(),
            _ => {
                let heading = if best.columns.date == Some(at) { "date" } else { "time" };
                let end = if best.axis.ends == Some(at) { " (end)" } else { "" };
                format!("Head it {heading}{end} to confirm that, or else remove it.")
            }
        };
        let problem = format!(
            "holds times, and is read as when the periods are: {step} minutes apart unless a step \
             is given"
        );
        log.warn(self.sheet.table.at_header(at, &problem, &remedy));
    }

    /// The column that already numbers or times the rows, if `other` would give them another step
    /// by adding a column that `holds` this.
    fn overridden(&self, best: &Attempt, other: &Attempt, holds: Holds) -> Option<usize> {
        let AxisColumns { period, hour, time, date, .. } = best.columns;
        let step = other.axis.step_minutes?;
        let agrees = [self.step_of(best), best.axis.step_minutes.unwrap_or(60.0)].contains(&step);
        // Dates beside numbered periods only show how many of those make a day.
        let divides_days = holds != Holds::Times && hour.is_none() && step < 1440.0;
        if agrees || divides_days || holds == Holds::Numbers {
            return None;
        }
        if best.log.all_faults() == 0 {
            return hour.or(period).or(time).or(date);
        }
        // Hours with a gap are still hours. Only repeated ones leave the step open.
        let cell = |row, at| self.sheet.table.cell(row, at);
        hour.filter(|&at| self.rows.windows(2).all(|pair| cell(pair[0], at) != cell(pair[1], at)))
    }

    /// Adds the candidate that leaves fewest faults, if that is none or fewer than before, and
    /// returns it.
    fn improve(
        &self,
        best: &mut Attempt,
        candidates: &[(usize, Holds)],
        log: &mut Log,
    ) -> Option<(usize, Holds)> {
        let Self { sheet, rows, .. } = *self;
        let headers = &sheet.table.headers;
        let useful =
            candidates.iter().filter(|&&(at, holds)| best.has_use_for(holds, &headers[at]));
        let ways = useful.flat_map(|&(at, holds)| {
            best.columns.with(sheet, at, holds).into_iter().map(move |columns| (at, holds, columns))
        });
        let (at, holds, mut other) = ways
            .map(|(at, holds, columns)| (at, holds, self.attempt(columns)))
            .min_by_key(|(_, holds, it)| {
                let overrides = self.overridden(best, it, *holds).is_some();
                (overrides, it.log.fault_count(), it.log.all_faults())
            })?;
        if let Some(own) = self.overridden(best, &other, holds) {
            let problem = format!(
                "holds times but is not read, so the rows follow {}, {} minutes apart unless a \
                 step is given",
                quote(&sheet.table.label(own)),
                self.step_of(best)
            );
            let heading = best.free_heading();
            let remedy = format!(
                "If it says when each period begins, head it {heading}, or give --step-minutes."
            );
            sheet.warn_unread(&[at], &problem, &remedy, log);
            return None;
        }
        if other.log.all_faults() < best.log.all_faults().max(1) {
            let is_timed = other.axis.times.is_some() || other.axis.step_minutes.is_some();
            sheet.note_use(at, if is_timed { "time" } else { "period" });
            other.axis.is_inferred = true;
            *best = other;
            return Some((at, holds));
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
        let heading = best.free_heading();
        let remedy = format!("Head it {heading} to see what it needs, or give --step-minutes.");
        sheet.warn_unread(&[at], &problem, &remedy, log);
        None
    }
}
