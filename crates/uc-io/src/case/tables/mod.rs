//! Builds a case from its tables.

mod costs;
mod demand;
mod generators;
mod misreadings;
pub(super) mod names;
mod network;
mod series;
pub(super) mod state;
mod storage;

use std::rc::Rc;

use uc_model::{Case, Network};

use super::decode::Text;
use super::error::Log;
use super::folder::Folder;
use super::origins::Origins;
use super::table::Sheet;
use super::table::fields::Schema;
use super::text::suggest;
use super::{Diagnostic, FileReading, ReadOptions, limits, time};

/// The state of one reading.
pub(super) struct Reader<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) log: Log,
    pub(super) origins: Origins,
    /// Fields whose faults would only follow from a table that could not be read.
    pub(super) unread: Vec<&'static str>,
    sheets: Vec<Rc<Sheet>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        let (log, origins) = Default::default();
        Self { options, log, origins, unread: Vec::new(), sheets: Vec::new() }
    }

    fn open(&mut self, folder: &Folder, table: &str, schema: Schema) -> Option<Rc<Sheet>> {
        let text = folder.text(table, self.options, &mut self.log)?;
        self.sheet(text, schema)
    }

    fn sheet(&mut self, text: Text, schema: Schema) -> Option<Rc<Sheet>> {
        let mut sheet = Sheet::new(text, schema, self.options, &mut self.log)?;
        time::adopt_index(&mut sheet, &mut self.log);
        if sheet.table.headers.iter().all(String::is_empty) {
            sheet.adopt(0, "demand_mw", &mut self.log);
        }
        let sheet = Rc::new(sheet);
        self.sheets.push(sheet.clone());
        Some(sheet)
    }

    /// Opens a table with a row for each unit, store, bus or line.
    fn open_list(&mut self, folder: &Folder, table: &str, schema: Schema) -> Option<Rc<Sheet>> {
        let sheet = self.open(folder, table, schema)?;
        self.log.keep(limits::check_size(&sheet.table.file, sheet.table.rows(), 1, 1))?;
        Some(sheet)
    }

    /// Refuses to go on if `more` series would make the case too large.
    fn check_size(&mut self, case: &Case, more: usize, file: &str) -> Option<()> {
        let buses = case.network.as_ref().map_or(0, |network| network.buses.len());
        let items = case.generators.len() + case.renewables.len() + case.storage.len() + buses;
        self.log.keep(limits::check_size(file, items + more, case.periods(), case.scenarios.len()))
    }

    /// Reads every table, as far as faults allow. `network` replaces the folder's own.
    pub(super) fn read_folder(&mut self, folder: &Folder, network: Option<Network>) -> Case {
        let mut case = Case::new(Vec::new(), Vec::new());
        if generators::read(self, folder, &mut case).is_none() {
            self.unread.push("generators");
        }
        storage::read(self, folder, &mut case);
        case.network = match &self.options.network {
            Some(_) if folder.has("lines") => {
                let problem = "buses.csv and lines.csv are not read, because --network is given";
                self.log.warn(Diagnostic::new(&folder.name, problem, "Leave it out to use them."));
                network
            }
            Some(_) => network,
            None => network::read(self, folder),
        };
        if case.network.is_none() && (folder.has("lines") || self.options.network.is_some()) {
            self.unread.push("security");
        }
        match demand::read(self, folder, &mut case) {
            Some(axis) => series::read(self, folder, &axis, &mut case),
            None => self.unread.extend(["demand_mw", "load_share"]),
        }
        network::match_buses(&mut case);
        case
    }

    /// Reports what no table used, and says how each was read.
    pub(super) fn finish_sheets(&mut self, step_minutes: f64) -> Vec<FileReading> {
        for map in &self.options.maps {
            if !self.sheets.iter().any(|sheet| sheet.has_mapped(&map.theirs)) {
                let headers = self.sheets.iter().flat_map(|sheet| &sheet.table.headers);
                let otherwise = "Give the heading as the file spells it.";
                let remedy = suggest(&map.theirs, headers.map(String::as_str), otherwise);
                let fault = Diagnostic::new("--map", "no table has this column", remedy);
                self.log.fault(fault.with_value(&map.theirs));
            }
        }
        self.sheets.iter().map(|sheet| sheet.finish(step_minutes, &mut self.log)).collect()
    }
}
