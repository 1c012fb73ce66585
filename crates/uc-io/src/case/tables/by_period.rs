//! Reads the files `TABLE-COLUMN.csv`, which replace a column in the periods that they give.

use uc_model::validate::Subject;
use uc_model::{ByPeriod, Case};

use super::names::Names;
use super::{Reader, fuel_units, series};
use crate::case::folder::Folder;
use crate::case::log::{Log, Reach};
use crate::case::table::{Quantity, Sheet};
use crate::case::text::quote;
use crate::case::time::Axis;
use crate::case::varying::{self, Varying};
use crate::case::{Diagnostic, limits};

pub(super) fn read(reader: &mut Reader, folder: &Folder, axis: &Axis, case: &mut Case) {
    // The series that have been read.
    let mut count = 0;
    for column in varying::NUMBERS.iter().filter(|column| folder.has(column.file)) {
        read_numbers(reader, folder, axis, column, &mut count, case);
    }
    if folder.has(varying::STATES) && !case.generators.is_empty() {
        read_states(reader, folder, axis, case);
    }
}

/// The names that may head a file's columns, unless their table is missing or could not be read.
fn names_for(reader: &mut Reader, folder: &Folder, column: &Varying, case: &Case) -> Option<Names> {
    let (table, _) = column.file.split_once('-')?;
    let rows = (column.series)(case);
    let own = |kind| Names::new(kind, rows.iter().map(|row| row.0));
    let names = match table {
        "generators" => reader.unit_names(case),
        "lines" => reader.line_names(case),
        "fuels" => own("fuel"),
        "reserves" => own("reserve product"),
        "storage" => own("store"),
        "links" => own("link"),
        _ => own("bid"),
    };
    if rows.is_empty() && reader.log.fault_count() > 0 {
        return None;
    }
    if rows.is_empty() && !folder.has(table) {
        let problem = format!("replaces a column of {table}.csv, which the case lacks");
        let remedy = format!("Add {table}.csv with a row for each name, or move this file away.");
        reader.log.fault(Diagnostic::new(&folder.file(column.file)?, problem, remedy));
        return None;
    }
    Some(names)
}

fn read_numbers(
    reader: &mut Reader,
    folder: &Folder,
    axis: &Axis,
    varying: &Varying,
    count: &mut usize,
    case: &mut Case,
) -> Option<()> {
    let names = names_for(reader, folder, varying, case)?;
    let (sheet, rows) = series::open(reader, folder, varying.file, Some(&names), axis, case)?;
    let (table, heading) = varying.file.split_once('-')?;
    let mut given = Vec::new();
    for (index, at) in series::named_columns(reader, &sheet, &names) {
        let unit = names.items(index).next().filter(|_| table == "generators");
        let (unit, log) = (unit.map(|unit| &case.generators[unit]), &mut reader.log);
        let capacity = (table == "generators").then(|| unit.map_or(0.0, |unit| unit.p_max_mw));
        let (role, reading) = (format!("{heading} of"), (varying.quantity, capacity));
        let column = sheet.series_of(at, names.name(index), &role, reading, log);
        let values = sheet.where_given(&rows, column, log);
        if let Some(unit) = unit.filter(|_| heading == "p_min_mw") {
            check_minimums(&sheet, at, &values, unit.p_min_mw, log);
        } else if varying.quantity == Quantity::FuelPrice {
            fuel_units::check_series(&sheet, at, reader.fuel_unit, log);
        }
        given.push((index, (at, values)));
    }
    let by_item = names.by_item(&given);
    *count += by_item.len();
    reader.log.keep(limits::check_series(&sheet.table.file, *count, case.periods()))?;
    let mut series = (varying.series_mut)(case);
    for (item, (at, values)) in by_item {
        series[item].clone_from(values);
        reader.origins.cells(((varying.subject)(item), varying.field, None), &sheet, *at, &rows);
    }
    Some(())
}

/// A series can only raise a minimum. A 0 is a plain way to say that it does not.
fn check_minimums(sheet: &Sheet, at: usize, values: &ByPeriod, least: f64, log: &mut Log) {
    let is_idle = |value: &Option<f64>| value.is_some_and(|mw| mw > 0.0 && mw < least);
    if let Some(row) = values.iter().position(is_idle) {
        let problem = format!("is below the unit's p_min_mw of {least}, which still holds");
        log.warn(sheet.table.at(row, at, &problem, "Give the lowest minimum in generators.csv."));
    }
}

fn read_states(reader: &mut Reader, folder: &Folder, axis: &Axis, case: &mut Case) -> Option<()> {
    let names = reader.unit_names(case);
    let (sheet, rows) = series::open(reader, folder, varying::STATES, Some(&names), axis, case)?;
    let mut given = Vec::new();
    for (index, at) in series::named_columns(reader, &sheet, &names) {
        sheet.note_use(at, &format!("fixed state of {}", quote(names.name(index))));
        let state = |(t, &row): (usize, &usize)| {
            sheet.answer(row, at).unwrap_or_else(|fault| {
                let remedy = "Write 1 for on and 0 for off, or leave the cell empty.".to_owned();
                reader.log.fault_within(Reach::period(t), Diagnostic { remedy, ..fault });
                None
            })
        };
        given.push((index, (at, rows.iter().enumerate().map(state).collect::<ByPeriod<bool>>())));
    }
    for (unit, (at, states)) in names.by_item(&given) {
        case.generators[unit].by_period.on.clone_from(states);
        reader.origins.cells((Subject::Generator(unit), "by_period.on", None), &sheet, *at, &rows);
    }
    Some(())
}
