//! A file of series. It has a row for each period and a column for each object; or, for one object,
//! a row for each day and a column for each period.

use std::collections::HashMap;
use std::rc::Rc;

use chrono::{Datelike, NaiveDate};
use uc_model::{Date, Timestamp};

use super::file::File;
use crate::case::log::{Log, Reach};
use crate::case::text::quote;

pub(super) const DAY_SECONDS: u32 = 86_400;

/// The start of a period: its day, and the seconds since midnight.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Start(NaiveDate, u32);

impl Start {
    pub(super) fn timestamp(self) -> Timestamp {
        let Self(day, second_of_day) = self;
        let date = Date { year: day.year(), month: day.month() as u8, day: day.day() as u8 };
        Timestamp { date: Some(date), second_of_day, utc_offset_minutes: None }
    }

    fn seconds(self) -> i64 {
        i64::from(self.0.num_days_from_ce()) * i64::from(DAY_SECONDS) + i64::from(self.1)
    }
}

/// Where a period's values are.
#[derive(Clone, Copy)]
struct Slot {
    start: Start,
    row: usize,
    /// Its own column, in a file with a row for each day.
    column: Option<usize>,
}

pub(super) struct SeriesFile {
    file: Rc<File>,
    slots: Vec<Slot>,
    step_seconds: u32,
}

impl SeriesFile {
    pub(super) fn read(file: Rc<File>, step_seconds: u32, log: &mut Log) -> Option<Self> {
        let (before, per_day) = (log.fault_count(), DAY_SECONDS / step_seconds);
        let is_by_day = file.column("Period").is_none() && file.column("24").is_some();
        let mut columns = Vec::new();
        if is_by_day {
            for period in 1..=per_day {
                columns.push(file.needed(&period.to_string(), log)?);
            }
            if let Some(extra) = file.column(&(per_day + 1).to_string()) {
                log.fault(file.table.at_header(extra, &no_period(per_day), RESOLUTION));
            }
        }
        let mut slots = Vec::new();
        for row in 0..file.rows() {
            let Some(day) = date(&file, row, log) else { continue };
            let slot =
                |index: u32, column| Slot { start: Start(day, index * step_seconds), row, column };
            if is_by_day {
                slots.extend((0..).zip(&columns).map(|(index, &at)| slot(index, Some(at))));
                continue;
            }
            let period = file.number(row, "Period", log);
            if period.fract() == 0.0 && (1.0..=f64::from(per_day)).contains(&period) {
                slots.push(slot(period as u32 - 1, None));
            } else if !period.is_nan() {
                log.fault(file.at(row, "Period", &no_period(per_day), RESOLUTION));
            }
        }
        if file.rows() == 0 {
            log.fault(file.about("has no rows of data", "Add a row for each period."));
        }
        (log.fault_count() == before).then_some(Self { file, slots, step_seconds })
    }

    /// Its periods, as those of the case. A gap spoils only a stretch that spans it.
    pub(super) fn axis(&self, log: &mut Log) -> Vec<Start> {
        for (t, pair) in (1..).zip(self.slots.windows(2)) {
            let (last, next) = (pair[0].start, pair[1].start);
            if next.seconds() - last.seconds() != i64::from(self.step_seconds) {
                let problem =
                    format!("{} is not the period after {}", next.timestamp(), last.timestamp());
                let remedy = "Give each period in order, or keep to one side with --from or --to.";
                let fault = self.file.at(pair[1].row, "Period", &problem, remedy);
                log.fault_within(Reach::across(t), fault);
            }
        }
        self.slots.iter().map(|slot| slot.start).collect()
    }

    /// Matches its rows to the periods of the case, by their times.
    pub(super) fn align(self, axis: &[Start], log: &mut Log) -> Aligned {
        let Self { file, slots, .. } = self;
        let mut by_start: HashMap<Start, (Slot, Option<Slot>)> = HashMap::new();
        for slot in slots {
            by_start.entry(slot.start).and_modify(|it| it.1 = Some(slot)).or_insert((slot, None));
        }
        for (t, start) in axis.iter().enumerate() {
            if let Some((first, Some(second))) = by_start.get(start) {
                let problem = format!("has the time of line {}", file.table.line(first.row));
                let fault = file.at(second.row, "Day", &problem, "Correct or remove one of them.");
                log.fault_within(Reach::period(t), fault);
            }
        }
        let slots: Vec<_> = axis.iter().map(|start| Some(by_start.get(start)?.0)).collect();
        let mut end = 0;
        for run in slots.chunk_by(|a, b| a.is_some() == b.is_some()) {
            let periods = end..end + run.len();
            end = periods.end;
            if run[0].is_none() {
                let [first, last] = [periods.start, end - 1].map(|t| axis[t].timestamp());
                let problem =
                    format!("lacks the periods from {first} to {last}, which the load has");
                let fault =
                    file.about(&problem, "Add them, or leave them out with --from or --to.");
                log.fault_within(Reach::any_of(periods), fault);
            }
        }
        Aligned { file, slots }
    }
}

/// A file of series, with the place of each period of the case that it has.
pub(super) struct Aligned {
    file: Rc<File>,
    slots: Vec<Option<Slot>>,
}

impl Aligned {
    /// The MW in the column with one of these names. A bad cell spoils only its own period.
    pub(super) fn values(&self, names: &[&str], log: &mut Log) -> Vec<f64> {
        let File { table, decimal, .. } = &*self.file;
        let named = names.iter().find_map(|name| self.file.column(name));
        if named.is_none() && self.slots.iter().flatten().any(|slot| slot.column.is_none()) {
            self.file.needed(names[0], log);
        }
        let read = |(t, slot): (usize, &Option<Slot>)| {
            let (row, at) = slot.and_then(|slot| Some((slot.row, slot.column.or(named)?)))?;
            let fault = match table.plain_number((row, at), *decimal, &["MW"]) {
                Ok(mw) if mw >= 0.0 => return Some(mw),
                Ok(_) => table.at(row, at, "is negative", "Give MW, from 0 up."),
                Err(_) if table.cell(row, at).is_empty() => {
                    table.at(row, at, "is empty", "Give a number.")
                }
                Err(fault) => fault,
            };
            log.fault_within(Reach::period(t), fault);
            None
        };
        self.slots.iter().enumerate().map(read).map(|mw| mw.unwrap_or(f64::NAN)).collect()
    }
}

const RESOLUTION: &str = "Correct it, or Period_Resolution in simulation_objects.csv.";

fn no_period(per_day: u32) -> String {
    format!("is not one of a day's periods, which count from 1 to {per_day}")
}

fn date(file: &File, row: usize, log: &mut Log) -> Option<NaiveDate> {
    let parts = ["Year", "Month", "Day"].map(|heading| file.number(row, heading, log));
    let ([year, month, day], fits) =
        (parts, |it: &f64| it.fract() == 0.0 && *it < 1e4 && *it > 0.0);
    let date = NaiveDate::from_ymd_opt(year as i32, month as u32, day as u32);
    let date = date.filter(|_| parts.iter().all(fits));
    if date.is_none() && !parts.iter().any(|part| part.is_nan()) {
        let problem = format!("{} is not a date", quote(&format!("{year}-{month}-{day}")));
        log.fault(file.at(row, "Day", &problem, "Correct the year, month or day."));
    }
    date
}
