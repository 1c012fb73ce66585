//! Reads `storage.csv`.

use uc_model::validate::Subject;
use uc_model::{Case, Storage};

use super::{Reader, effects, ids, misreadings, network, row_name};
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Sheet, fields};

pub(super) fn read(reader: &mut Reader, folder: &Folder, case: &mut Case) {
    let Some(mut sheet) = reader.load_list(folder, "storage", fields::STORAGE) else { return };
    ids::settle_names(&mut sheet, reader.options, &mut reader.log);
    network::choose_bus_column(&mut sheet, case);
    let sheet = reader.keep(sheet);
    // A reservoir need not be able to pump.
    let has_inflow = sheet.has("inflow_mw") || folder.has("storage-inflow_mw");
    let log = &mut reader.log;
    let sizes = ["energy_mwh", "charge_mw", "discharge_mw"];
    sheet.require(
        &Vec::from_iter(sizes.into_iter().filter(|&it| it != "charge_mw" || !has_inflow)),
        log,
    );
    misreadings::check_efficiency(&sheet, log);
    effects::report(&sheet, effects::STORAGE, log);
    for row in 0..sheet.table.rows() {
        case.storage.push(store(&sheet, row, has_inflow, log));
        reader.origins.row(Subject::Storage(row), &sheet, row);
    }
}

fn store(sheet: &Sheet, row: usize, has_inflow: bool, log: &mut Log) -> Storage {
    let name = row_name(sheet, row);
    let [energy, discharge] = ["energy_mwh", "discharge_mw"].map(|it| sheet.required(row, it, log));
    let charge = match has_inflow {
        true => sheet.number(row, "charge_mw", log).unwrap_or(0.0),
        false => sheet.required(row, "charge_mw", log),
    };
    let mut store = Storage::new(name, energy, charge, discharge);
    (store.bus, store.kind) = (sheet.text(row, "bus"), sheet.text(row, "type"));
    for (column, value) in [
        ("charge_efficiency", &mut store.charge_efficiency),
        ("discharge_efficiency", &mut store.discharge_efficiency),
        ("min_mwh", &mut store.min_mwh),
        ("initial_mwh", &mut store.initial_mwh),
        ("inflow_mw", &mut store.inflow_mw),
        ("loss_per_h", &mut store.loss_per_h),
        ("charge_cost", &mut store.charge_cost),
        ("discharge_cost", &mut store.discharge_cost),
    ] {
        *value = sheet.sized(row, column, energy, log).unwrap_or(*value);
    }
    store.final_mwh = sheet.sized(row, "final_mwh", energy, log);
    store.final_max_mwh = sheet.sized(row, "final_max_mwh", energy, log);
    store.cyclic = sheet.flag(row, "cyclic", log).unwrap_or(false);
    store.simultaneous = sheet.flag(row, "simultaneous", log).unwrap_or(false);
    if store.cyclic && store.initial_mwh > 0.0 {
        let problem = "is not used, because a cyclic store starts with whatever it ends with";
        log.warn(sheet.at(row, "initial_mwh", problem, "Leave it empty, or set cyclic to no."));
    }
    store
}
