//! Reads `renewable_buses.csv`: the bus, type and capacity of each renewable source.

use std::collections::{HashMap, HashSet};

use uc_model::Case;
use uc_model::validate::Subject;

use super::names::Names;
use super::{Reader, network};
use crate::case::folder::Folder;
use crate::case::table::fields;

const TABLE: &str = "renewable_buses";

/// The capacities that a source's series may be shares of.
#[derive(Default)]
pub(super) struct Capacities(HashMap<String, f64>);

impl Capacities {
    /// Looks ahead, since the table itself is read once the sources are known, with any faults.
    pub(super) fn peek(reader: &Reader, folder: &Folder) -> Self {
        let mut trial = Reader::new(reader.options);
        let Some(sheet) = trial.load_list(folder, TABLE, fields::RENEWABLE_BUSES) else {
            return Self::default();
        };
        let entry = |row| {
            let capacity = sheet.number(row, "p_max_mw", &mut trial.log)?;
            Some((Names::key(&sheet.text(row, "name")?), capacity))
        };
        Self((0..sheet.table.rows()).filter_map(entry).collect())
    }

    pub(super) fn of(&self, source: &str) -> Option<f64> {
        self.0.get(&Names::key(source)).copied()
    }
}

pub(super) fn read(
    reader: &mut Reader,
    folder: &Folder,
    names: &Names,
    case: &mut Case,
) -> Option<()> {
    let mut sheet = reader.load_list(folder, TABLE, fields::RENEWABLE_BUSES)?;
    sheet.prefer("name", |column| column.iter().all(|name| names.find(name).is_some()));
    network::choose_bus_column(&mut sheet, case);
    let (sheet, log) = (reader.keep(sheet), &mut reader.log);
    let needs_bus = case.network.is_some() || !(sheet.has("type") || sheet.has("p_max_mw"));
    sheet.require(if needs_bus { &["name", "bus"] } else { &["name"] }, log).then_some(())?;
    let mut listed = HashSet::new();
    for row in 0..sheet.table.rows() {
        if sheet.number(row, "p_max_mw", log).is_some_and(|capacity| capacity < 0.0) {
            log.fault(sheet.at(row, "p_max_mw", "is negative", "Give 0 or more."));
        }
        let Some(index) = names.of_row(&sheet, row, log) else { continue };
        if !listed.insert(index) {
            log.fault(sheet.at(row, "name", "is listed twice", "Remove one row."));
        }
        let source = &mut case.renewables[index];
        (source.bus, source.kind) = (sheet.text(row, "bus"), sheet.text(row, "type"));
        reader.origins.row(Subject::Renewable(index), &sheet, row);
    }
    Some(())
}
