//! Makes stores of the battery and the solar plant, with their volumes from `storage.csv`.

use std::collections::HashMap;

use uc_model::validate::Subject;
use uc_model::{Generator, Storage};

use super::{Fleet, IDENTITY, Kind};
use crate::case::log::Log;
use crate::case::rts_gmlc::file::File;
use crate::case::rts_gmlc::pointers::Parameter;
use crate::case::text::squash;

const EFFICIENCY: &str = "Storage Roundtrip Efficiency";

/// A tail store only takes what the head store lets go, so it is no limit of its own.
pub(super) fn heads<'a>(file: &'a File, log: &mut Log) -> HashMap<&'a str, usize> {
    let mut heads = HashMap::new();
    for row in 0..file.rows() {
        let is_tail =
            file.column("position").is_some_and(|at| squash(file.table.cell(row, at)) == "tail");
        let unit = file.text(row, "GEN UID", log);
        if !is_tail && heads.insert(unit, row).is_some() && !unit.is_empty() {
            let remedy = "Remove one, or give it the position tail.";
            log.fault(file.at(row, "GEN UID", "has a second head store", remedy));
        }
    }
    heads
}

impl Fleet<'_> {
    pub(super) fn add_store(
        &mut self,
        row: usize,
        unit: Generator,
        kind: Kind,
        log: &mut Log,
    ) -> Option<()> {
        let Some((file, head)) = self.head(&unit.name) else {
            let remedy = "Add a row there, with its Max Volume GWh.";
            log.fault(self.units.at(row, "GEN UID", "has no head store in storage.csv", remedy));
            return None;
        };
        let energy_mwh = 1000.0 * file.number(head, "Max Volume GWh", log);
        let mut store = Storage::new(&unit.name, energy_mwh, 0.0, unit.p_max_mw);
        store.initial_mwh = 1000.0 * file.or_zero(head, "Initial Volume GWh", log);
        (store.bus, store.kind, store.discharge_cost) = (unit.bus, unit.kind, unit.linear_cost);
        let names = [&unit.name, file.text(head, "Storage", log)];
        let inflow = self.pointers.take(Parameter::Inflow, &names, log);
        if kind == Kind::Battery {
            store.charge_mw = self.units.number(row, "Pump Load MW", log);
            let percent = self.units.number(row, EFFICIENCY, log);
            if percent <= 1.0 || percent > 100.0 {
                let problem = "is not above 1 and at most 100";
                log.fault(self.units.at(
                    row,
                    EFFICIENCY,
                    problem,
                    "Give a percentage, such as 85.",
                ));
            } else {
                store.charge_efficiency = percent / 100.0;
            }
        } else if inflow.is_none() {
            let problem = "has no series of Natural_Inflow, so nothing fills its store";
            let remedy = "Give its store a row in timeseries_pointers.csv.";
            log.warn(self.units.at(row, "GEN UID", problem, remedy));
        }
        store.inflow_by_period = inflow.into_iter().flatten().map(Some).collect();
        let subject = Subject::Storage(self.case.storage.len());
        let volumes = [("energy_mwh", "Max Volume GWh"), ("initial_mwh", "Initial Volume GWh")];
        file.place((subject, head), &volumes, self.origins);
        let fields =
            [("discharge_mw", "PMax MW"), ("charge_mw", "Pump Load MW"), ("discharge_cost", "VOM")];
        self.units.place((subject, row), &[IDENTITY, fields].concat(), self.origins);
        self.case.storage.push(store);
        Some(())
    }
}
