//! Lays an initial-state file over a case.

use std::collections::HashSet;
use std::path::Path;

use uc_model::Case;
use uc_model::validate::Subject;

use super::Reader;
use super::names::Names;
use crate::case::decode::Text;
use crate::case::table::fields;
use crate::case::text::quote;

const UNIT_FIELDS: [&str; 3] = ["initial_h", "initial_mw", "initial_reserve_mw"];

pub(in crate::case) fn overlay(reader: &mut Reader, path: &Path, case: &mut Case) -> Option<()> {
    let text = reader.log.keep(Text::read(path, reader.options))?;
    let sheet = reader.load(text, fields::INITIAL_STATE, None)?;
    let (sheet, units) = (reader.keep(sheet), reader.unit_names(case));
    let log = &mut reader.log;
    let state = if sheet.has("initial_mwh") { "initial_mwh" } else { "initial_h" };
    (sheet.require(&["name", state], log) && !case.generators.is_empty()).then_some(())?;
    let stores = Names::new("store", case.storage.iter().map(|store| &store.name));
    let mut listed = vec![false; case.generators.len() + case.storage.len()];
    let (mut states, mut seen) = (Vec::new(), HashSet::new());
    for row in 0..sheet.table.rows() {
        let [hours, mw, reserve] = UNIT_FIELDS.map(|field| sheet.number(row, field, log));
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
