//! Builds a case from its tables.

mod constraint_units;
mod constraints;
mod costs;
mod demand;
mod doubts;
mod effects;
mod fuel;
mod generators;
mod lines;
mod lost_costs;
mod misreadings;
pub(super) mod names;
mod network;
mod series;
pub(super) mod state;
mod storage;
pub(super) mod terms;
mod zones;

use std::ops::Range;
use std::rc::Rc;

use uc_model::{Case, Network};

use self::names::Names;
use super::decode::Text;
use super::folder::Folder;
use super::log::Log;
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
    /// The periods asked for, once they are known to have a step of their own.
    pub(super) stretch: Option<Range<usize>>,
    /// The names of the lines that are out of service, and so not in the case.
    pub(super) lines_left_out: Vec<String>,
    /// Whether the step comes from a column whose heading is none of ours.
    is_step_inferred: bool,
    /// The columns of other names, such as IDs, that `generators.csv` gives its units.
    unit_aliases: Vec<Vec<String>>,
    /// The same for `buses.csv`.
    bus_aliases: Vec<Vec<String>>,
    sheets: Vec<Rc<Sheet>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        let (log, origins, unread, unit_aliases, bus_aliases, sheets) = Default::default();
        let (stretch, lines_left_out, is_step_inferred) = (None, Vec::new(), false);
        Self {
            options,
            log,
            origins,
            unread,
            stretch,
            lines_left_out,
            is_step_inferred,
            unit_aliases,
            bus_aliases,
            sheets,
        }
    }

    fn unit_names(&self, case: &Case) -> Names {
        Names::new("generator", case.generators.iter().map(|unit| &unit.name))
            .with_aliases(&self.unit_aliases)
    }

    /// Opens a table. Its columns may be headed by `names`.
    fn open(
        &mut self,
        folder: &Folder,
        table: &str,
        schema: Schema,
        names: Option<&Names>,
    ) -> Option<Rc<Sheet>> {
        let text = folder.text(table, self.options, &mut self.log)?;
        self.load(text, schema, names).map(|sheet| self.keep(sheet))
    }

    /// A table whose columns can still be bound. It must then go to [`Reader::keep`].
    fn load(&mut self, text: Text, schema: Schema, names: Option<&Names>) -> Option<Sheet> {
        let is_name = |cell: &str| names.is_some_and(|names| names.exactly(cell).is_some());
        let mut sheet = Sheet::new(text, schema, &is_name, self.options, &mut self.log)?;
        time::adopt_index(&mut sheet, &mut self.log);
        Some(sheet)
    }

    /// Loads a table with a row for each unit, store, bus, line, constraint or term.
    fn load_list(&mut self, folder: &Folder, table: &str, schema: Schema) -> Option<Sheet> {
        let text = folder.text(table, self.options, &mut self.log)?;
        let sheet = self.load(text, schema, None)?;
        self.log.keep(limits::check_size(&sheet.table.file, sheet.table.rows(), 1, 1))?;
        Some(sheet)
    }

    /// Remembers a table, to report on it at the end.
    fn keep(&mut self, sheet: Sheet) -> Rc<Sheet> {
        let sheet = Rc::new(sheet);
        self.sheets.push(sheet.clone());
        sheet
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
        case.network = match &self.options.network {
            Some(_) if folder.has("lines") => {
                let problem = "buses.csv and lines.csv are not read, because --network is given";
                self.log.warn(Diagnostic::new(&folder.name, problem, "Leave it out to use them."));
                network
            }
            Some(_) => network,
            None => network::read(self, folder),
        };
        // The buses come first, to show which column places the units, but are listed after them.
        let grid_sheets = self.sheets.len();
        if generators::read(self, folder, &mut case).is_none() {
            self.unread.push("generators");
        }
        storage::read(self, folder, &mut case);
        self.sheets.rotate_left(grid_sheets);
        if case.network.is_none() && (folder.has("lines") || self.options.network.is_some()) {
            self.unread.push("security");
        }
        match demand::read(self, folder, &mut case) {
            Some(axis) => series::read(self, folder, &axis, &mut case),
            None => self.unread.extend(["demand_mw", "load_share", "every_h"]),
        }
        network::match_buses(&mut case, &self.bus_aliases);
        constraints::read(self, folder, &mut case);
        case
    }

    /// Reports what no table used, and says how each was read.
    pub(super) fn finish_sheets(&mut self, case: &Case) -> Vec<FileReading> {
        for map in &self.options.maps {
            if !self.sheets.iter().any(|sheet| sheet.has_mapped(&map.theirs)) {
                let headers = self.sheets.iter().flat_map(|sheet| &sheet.table.headers);
                let otherwise = "Give the heading as the file spells it.";
                let remedy = suggest(&map.theirs, headers.map(String::as_str), otherwise);
                let fault = Diagnostic::new("--map", "no table has this column", remedy);
                self.log.fault(fault.with_value(&map.theirs));
            }
        }
        let finish = |sheet: &Rc<Sheet>| {
            doubts::check(sheet, case, &mut self.log);
            sheet.finish(case.step_minutes, self.is_step_inferred, &mut self.log)
        };
        self.sheets.iter().map(finish).collect()
    }
}
