//! Remembers where each value came from, so that a fault in the case points into its file.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use uc_model::Case;
use uc_model::validate::{Fault, Subject};

use super::Diagnostic;
use super::log::Log;
use super::table::{Column, Sheet, Table};
use super::text::{nearest, quote};

/// The cells of one field: a row for each period, point or tier, or just one.
struct Cells {
    sheet: Rc<dyn AsRef<Table>>,
    column: usize,
    rows: Rc<[usize]>,
}

impl AsRef<Table> for Sheet {
    fn as_ref(&self) -> &Table {
        &self.table
    }
}

/// Where a unit, store, bus or line is defined.
enum Record {
    Row(Rc<Sheet>, usize),
    Line(Rc<str>, usize),
}

/// Names the place in another tool's file, such as the path to a JSON value, that a fault is at.
type Namer = Box<dyn Fn(&Case, &Fault) -> String>;

#[derive(Default)]
pub(super) struct Origins {
    /// The file or folder of the case, for faults that have no better place.
    pub(super) case_file: String,
    /// For faults whose subject has no row or line.
    pub(super) namer: Option<Namer>,
    records: HashMap<Subject, Record>,
    fields: HashMap<(Subject, &'static str, Option<usize>), Cells>,
}

impl Origins {
    pub(super) fn row(&mut self, subject: Subject, sheet: &Rc<Sheet>, row: usize) {
        self.records.insert(subject, Record::Row(sheet.clone(), row));
    }

    pub(super) fn line(&mut self, subject: Subject, file: &Rc<str>, line: usize) {
        self.records.insert(subject, Record::Line(file.clone(), line));
    }

    /// The key is a fault's subject, field and scenario.
    pub(super) fn cells(
        &mut self,
        key: (Subject, &'static str, Option<usize>),
        sheet: &Rc<impl AsRef<Table> + 'static>,
        column: usize,
        rows: &Rc<[usize]>,
    ) {
        self.fields.insert(key, Cells { sheet: sheet.clone(), column, rows: rows.clone() });
    }

    /// The cells of one row, for the fields whose columns the table has.
    pub(super) fn row_cells(
        &mut self,
        subject: Subject,
        fields: &[&'static str],
        sheet: &Rc<Sheet>,
        row: usize,
    ) {
        self.entries(subject, fields, sheet, &Rc::from([row]));
    }

    /// The rows of a list's entries. A field such as `terms.name` is in the column `name`.
    pub(super) fn entries(
        &mut self,
        subject: Subject,
        fields: &[&'static str],
        sheet: &Rc<Sheet>,
        rows: &Rc<[usize]>,
    ) {
        for &field in fields {
            if let Some(column) = field.rsplit('.').next().and_then(|name| sheet.column(name)) {
                self.cells((subject, field, None), sheet, column.index, rows);
            }
        }
    }

    /// Validates the case, and logs each fault that reading has not already reported.
    /// `is_sound` picks the faults that do not just follow from a table that could not be read.
    pub(super) fn validate(&self, case: &Case, is_sound: impl Fn(&Fault) -> bool, log: &mut Log) {
        let Err(invalid) = case.validate() else { return };
        let is_clean = log.fault_count() == 0;
        // NaN stands for a cell that could not be read.
        let is_new = |fault: &&Fault| !fault.value.is_some_and(f64::is_nan) && is_sound(fault);
        // The copies that one row stands for all have its faults.
        let mut seen = HashSet::new();
        for fault in invalid.faults.iter().filter(|fault| is_clean || is_new(fault)) {
            let mut found = self.locate(case, fault);
            if fault.problem.starts_with("the network has no bus") && !log.is_crowded() {
                let buses = case.network.iter().flat_map(|network| &network.buses);
                let given = found.value.as_deref().unwrap_or_default();
                if let Some(meant) = nearest(given, buses.map(|bus| bus.name.as_str())) {
                    found.remedy = format!("Did you mean {}? {}", quote(meant), found.remedy);
                }
            }
            let cell = (found.file.clone(), found.line, found.column.clone(), &fault.problem);
            if found.line.is_none() || seen.insert(cell) {
                log.fault(found);
            }
        }
        if invalid.faults.iter().all(|fault| is_new(&fault)) {
            log.omitted += invalid.omitted;
        }
    }

    fn locate(&self, case: &Case, fault: &Fault) -> Diagnostic {
        let problem = match fault.subject {
            Subject::Case | Subject::Rules | Subject::Scenario(_) => fault.problem.clone(),
            _ => format!("{}: {}", fault.place, fault.problem),
        };
        let in_file = |file: &str| {
            let value = fault.value.map(|value| format!("{value:?}").trim_end_matches(".0").into());
            Diagnostic { value, ..Diagnostic::new(file, &problem, fault.remedy) }
        };
        let scenario = fault.scenario;
        let cells = (self.fields.get(&(fault.subject, fault.field, scenario)))
            .or_else(|| self.fields.get(&(fault.subject, fault.field, None)));
        if let Some(Cells { sheet, column, rows }) = cells {
            let table: &Table = (**sheet).as_ref();
            return match rows
                .get(fault.entry.unwrap_or(0))
                .filter(|_| fault.value.is_some() || fault.field != "name")
            {
                Some(&row) => table.at(row, *column, &problem, fault.remedy),
                None => table.at_header(*column, &problem, fault.remedy),
            };
        }
        let column = match (fault.subject, fault.field) {
            (Subject::Bus(_), "name") => "bus",
            (Subject::Scenario(_), "name") => "scenario",
            (_, "startup_tiers.after_h") => "cold_after_h",
            (_, "startup_tiers.cost") => "cold_startup_cost",
            (_, "kind") => "type",
            (_, "fuel.name") => "fuel",
            (_, "fuel.price") => "fuel_price",
            (_, "fuel.heat_rate") => "heat_rate",
            (_, "fuel.no_load") => "no_load_fuel",
            (_, "fuel.startup") => "startup_fuel",
            (_, field) => field,
        };
        match (self.records.get(&fault.subject), fault.subject) {
            (Some(Record::Row(sheet, row)), _) => match source_of(sheet, *row, column) {
                Some(column) => sheet.table.at(*row, column.index, &problem, fault.remedy),
                None => {
                    in_file(&sheet.table.file).on_line(sheet.table.line(*row)).in_column(column)
                }
            },
            (Some(Record::Line(file, line)), _) => in_file(file).on_line(*line).in_column(column),
            (None, Subject::Rules) => in_file(&format!("--{}", fault.field.replace('_', "-"))),
            (None, Subject::Renewable(_)) if fault.field == "bus" && self.namer.is_none() => {
                Diagnostic {
                    remedy: "List it in renewable_buses.csv, with the columns name and bus.".into(),
                    ..in_file(&self.case_file)
                }
            }
            _ => match &self.namer {
                Some(name) => in_file(&self.case_file).in_column(&name(case, fault)),
                None => in_file(&self.case_file).in_column(column),
            },
        }
    }
}

/// The column of a row that a value came from: its own, or else one that stands in for it.
fn source_of(sheet: &Sheet, row: usize, name: &str) -> Option<Column> {
    let others: &[&str] = match name {
        "linear_cost" => &["om_cost", "fuel_price"],
        "heat_rate" => &["efficiency"],
        "p_max_mw" => &["total_mw"],
        "ramp_up_mw_per_h" | "ramp_down_mw_per_h" => &["ramp_mw_per_h"],
        _ => &[],
    };
    let columns = [name].into_iter().chain(others.iter().copied());
    let mut columns = columns.filter_map(|name| sheet.column_in(row, name));
    columns.find(|it| !sheet.table.cell(row, it.index).is_empty()).or(sheet.column(name))
}
