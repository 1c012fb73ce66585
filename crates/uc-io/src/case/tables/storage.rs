//! Reads `storage.csv`.

use uc_model::validate::Subject;
use uc_model::{Case, Storage};

use super::{Reader, effects, misreadings, names, network};
use crate::case::folder::Folder;
use crate::case::table::fields;

pub(super) fn read(reader: &mut Reader, folder: &Folder, case: &mut Case) {
    let Some(mut sheet) = reader.load_list(folder, "storage", fields::STORAGE) else { return };
    sheet.prefer("name", names::are_distinct);
    network::choose_bus_column(&mut sheet, case);
    let sheet = reader.keep(sheet);
    let (sizes, log) = (["energy_mwh", "charge_mw", "discharge_mw"], &mut reader.log);
    sheet.require(&sizes, log);
    misreadings::check_efficiency(&sheet, log);
    effects::report(&sheet, effects::STORAGE, log);
    for row in 0..sheet.table.rows() {
        let name = sheet.text(row, "name").unwrap_or_else(|| (row + 1).to_string());
        let [energy, charge, discharge] = sizes.map(|column| sheet.required(row, column, log));
        let mut store = Storage::new(name, energy, charge, discharge);
        store.bus = sheet.text(row, "bus");
        store.charge_efficiency = sheet.number(row, "charge_efficiency", log).unwrap_or(1.0);
        store.discharge_efficiency = sheet.number(row, "discharge_efficiency", log).unwrap_or(1.0);
        store.initial_mwh = sheet.number(row, "initial_mwh", log).unwrap_or(0.0);
        store.final_mwh = sheet.number(row, "final_mwh", log);
        case.storage.push(store);
        reader.origins.row(Subject::Storage(row), &sheet, row);
    }
}
