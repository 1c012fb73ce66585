//! Lays an initial-state file over a case.

use std::path::Path;
use std::rc::Rc;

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
    for row in 0..sheet.table.rows() {
        let [hours, mw, reserve] = UNIT_FIELDS.map(|field| sheet.number(row, field, log));
        let (name, rows) = (sheet.column("name")?.index, Rc::from([row]));
        let (subject, slot, fields) = match sheet.number(row, "initial_mwh", log) {
            Some(_) if hours.or(mw).or(reserve).is_some() => {
                let remedy =
                    "Give a store only initial_mwh, and a generator only the other columns.";
                log.fault(sheet.table.at(
                    row,
                    name,
                    "has the state of both a store and a generator",
                    remedy,
                ));
                continue;
            }
            Some(energy) => {
                let Some(index) = stores.of_row(&sheet, row, log) else { continue };
                let store = &mut case.storage[index];
                // The default target is the initial energy, and must not move with it.
                if energy != store.initial_mwh {
                    store.final_mwh.get_or_insert(store.initial_mwh);
                }
                store.initial_mwh = energy;
                (Subject::Storage(index), case.generators.len() + index, &["initial_mwh"][..])
            }
            None => {
                let Some(index) = units.of_row(&sheet, row, log) else { continue };
                let unit = &mut case.generators[index];
                (unit.initial_h, unit.initial_mw) = (hours, mw);
                unit.initial_reserve_mw = reserve.unwrap_or(0.0);
                (Subject::Generator(index), index, &UNIT_FIELDS[..])
            }
        };
        if std::mem::replace(&mut listed[slot], true) {
            log.fault(sheet.table.at(row, name, "is listed twice", "Remove one row."));
        }
        for (field, column) in fields.iter().filter_map(|&f| Some((f, sheet.column(f)?))) {
            reader.origins.cells((subject, field, None), &sheet, column.index, &rows);
        }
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
