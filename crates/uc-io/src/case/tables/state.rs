//! Lays an initial-state file over a case.

use std::collections::HashSet;
use std::path::Path;

use uc_model::Case;
use uc_model::validate::Subject;

use super::names::Names;
use super::{Reader, effects};
use crate::case::folder::INITIAL_STATE;
use crate::case::log::Log;
use crate::case::table::{Content, Sheet, fields};
use crate::case::text::quote;
use crate::case::workbook;

const UNIT_FIELDS: [&str; 3] = ["initial_h", "initial_mw", "initial_reserve_mw"];
/// Stands for the time that a unit has been on, if only its state is given.
const LONG_H: f64 = 1e6;

pub(in crate::case) fn overlay(reader: &mut Reader, path: &Path, case: &mut Case) -> Option<()> {
    let text = reader.log.keep(workbook::read_table(path, INITIAL_STATE, reader.options))?;
    overlay_text(reader, text, case)
}

/// The unread columns that say whether a unit is on, and for how long it has been as it is.
fn status_columns(sheet: &Sheet) -> Option<(usize, usize)> {
    let find = |words: &str| {
        sheet.spare().find(|&at| words.split(' ').any(|word| word == sheet.heading_key(at)))
    };
    let hours = find("hoursinstatus hoursinstate timeinstatus timeinstate hours duration");
    find("status state on online").zip(hours).filter(|_| !sheet.has("initial_h"))
}

/// Suggests such columns in `generators.csv`, where a status may also mean in service.
pub(super) fn hint_columns(sheet: &Sheet, log: &mut Log) {
    if let Some((on, hours)) = status_columns(sheet) {
        sheet.hint_map("initial_on", on, "looks like the state before period 1", log);
        sheet.hint_map("initial_h", hours, "looks like the time in that state", log);
    }
}

/// The hours on, or minus the hours off. Beside `initial_on`, the hours need no sign.
pub(super) fn initial_hours(sheet: &Sheet, row: usize, log: &mut Log) -> Option<f64> {
    let hours = sheet.number(row, "initial_h", log);
    let is_on = sheet.text(row, "initial_on").and_then(|cell| effects::state(&cell));
    match is_on.or_else(|| sheet.flag(row, "initial_on", log)) {
        Some(true) => Some(hours.map_or(LONG_H, f64::abs)),
        Some(false) => hours.map(|hours| -hours.abs()),
        None => hours,
    }
}

pub(super) fn overlay_text(reader: &mut Reader, text: Content, case: &mut Case) -> Option<()> {
    let mut sheet = reader.load(text, fields::INITIAL_STATE, None)?;
    if let Some((on, hours)) = status_columns(&sheet) {
        sheet.adopt(on, "initial_on", &mut reader.log);
        sheet.claim_as(hours, "initial_h", true, reader.options);
        sheet.infer("initial_mw", "power output p mw", reader.options, &mut reader.log);
    }
    let (sheet, units) = (reader.keep(sheet), reader.unit_names(case));
    let log = &mut reader.log;
    let state = ["initial_mwh", "initial_on"].into_iter().find(|name| sheet.has(name));
    let state = state.unwrap_or("initial_h");
    (sheet.require(&["name", state], log) && !case.generators.is_empty()).then_some(())?;
    let stores = Names::new("store", case.storage.iter().map(|store| &store.name));
    let mut listed = vec![false; case.generators.len() + case.storage.len()];
    let (mut states, mut seen) = (Vec::new(), HashSet::new());
    for row in 0..sheet.table.rows() {
        let hours = initial_hours(&sheet, row, log);
        let [mw, reserve] =
            ["initial_mw", "initial_reserve_mw"].map(|it| sheet.number(row, it, log));
        let key = match sheet.number(row, "initial_mwh", log) {
            Some(_) if hours.or(mw).or(reserve).is_some() => {
                let problem = "has the state of both a store and a generator";
                let remedy =
                    "Give a store only initial_mwh, and a generator only the other columns.";
                log.fault(sheet.at(row, "name", problem, remedy));
                continue;
            }
            Some(energy) => {
                let Some(index) = stores.of_row(&sheet, row, log) else { continue };
                let store = &mut case.storage[index];
                if std::mem::take(&mut store.cyclic) {
                    let problem = "fixes the start of a cyclic store, which now ends with at least its final_mwh, or else with this";
                    log.warn(sheet.at(
                        row,
                        "initial_mwh",
                        problem,
                        "Remove the row to keep it cyclic.",
                    ));
                } else if energy != store.initial_mwh {
                    // The default target is the initial energy, and must not move with it.
                    store.final_mwh.get_or_insert(store.initial_mwh);
                }
                store.initial_mwh = energy;
                listed[case.generators.len() + index] = true;
                reader.origins.row_cells(Subject::Storage(index), &["initial_mwh"], &sheet, row);
                Subject::Storage(index)
            }
            None => {
                let Some(index) = units.of_row(&sheet, row, log) else { continue };
                states.push((index, (row, hours, mw, reserve)));
                Subject::Generator(index)
            }
        };
        if !seen.insert(key) {
            log.fault(sheet.at(row, "name", "is listed twice", "Remove one row."));
            states.pop();
        }
    }
    for (index, &(row, hours, mw, reserve)) in units.by_item(&states) {
        let unit = &mut case.generators[index];
        (unit.initial_h, unit.initial_mw) = (hours, mw);
        unit.initial_reserve_mw = reserve.unwrap_or(0.0);
        listed[index] = true;
        reader.origins.row_cells(Subject::Generator(index), &UNIT_FIELDS, &sheet, row);
    }
    let names = case.generators.iter().map(|u| &u.name).chain(case.storage.iter().map(|s| &s.name));
    let mut absent = names.zip(listed).filter(|(_, listed)| !listed);
    if let Some((first, _)) = absent.next() {
        let problem = match absent.count() {
            0 => format!("has no row for {}, which keeps the state in the case", quote(first)),
            more => format!(
                "has no row for {} and {more} more, which keep the state in the case",
                quote(first)
            ),
        };
        log.warn(sheet.about(&problem, "Add rows to replace that too."));
    }
    Some(())
}
