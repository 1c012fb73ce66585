//! Builds a case from its tables.

mod bids;
pub(super) mod budgets;
mod by_period;
mod capacity;
mod constraint_units;
mod constraints;
mod copies;
mod costs;
mod demand;
mod doubts;
mod effects;
mod equations;
mod flag_checks;
pub(super) mod fuel_columns;
mod fuel_units;
pub(super) mod fuel_use;
mod fuels;
mod generators;
mod ids;
mod lines;
mod links;
pub(super) mod lost_costs;
mod members;
mod misreadings;
pub(super) mod names;
mod network;
mod not_firm;
pub(super) mod reserves;
mod series;
mod shapes;
mod sources;
pub(super) mod state;
mod storage;
pub(super) mod terms;
mod unread_files;
mod words;
mod zones;

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use uc_model::{Case, Network};

use self::copies::Copies;
use self::members::Members;
use self::names::{Group, Names};
use super::folder::{Folder, INITIAL_STATE};
use super::log::Log;
use super::origins::Origins;
use super::table::fields::Schema;
use super::table::{Content, Sheet};
use super::{Diagnostic, FileReading, ReadOptions, limits, time, varying};

/// A row's name, or else its number.
fn row_name(sheet: &Sheet, row: usize) -> String {
    sheet.text(row, "name").unwrap_or_else(|| (row + 1).to_string())
}

/// The state of one reading.
pub(super) struct Reader<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) log: Log,
    pub(super) origins: Origins,
    /// Fields whose faults would only follow from a table that could not be read.
    pub(super) unread: Vec<&'static str>,
    unread_tables: Vec<String>,
    /// The periods asked for, once they are known to have a step of their own.
    pub(super) stretch: Option<Range<usize>>,
    /// The names of the lines that are out of service, and so not in the case.
    pub(super) lines_left_out: Vec<String>,
    /// The load at each bus that a MATPOWER file adds to the demand of every period.
    pub(super) constant_mw: Vec<f64>,
    /// Whether the step comes from a column whose heading is none of ours.
    is_step_inferred: bool,
    /// What the rows of `generators.csv` stand for.
    copies: Copies,
    /// The unit of fuel, such as `mmbtu`, if a heading has stated it.
    fuel_unit: &'static str,
    /// The units that have each word of a column `fuel` that only labels them.
    fuel_labels: BTreeMap<String, Vec<usize>>,
    /// The columns of other names, such as IDs, that `buses.csv` gives its buses.
    bus_aliases: Vec<Vec<String>>,
    sheets: Vec<Rc<Sheet>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        let (log, origins, unread, copies, fuel_labels, bus_aliases, sheets) = Default::default();
        let (stretch, lines_left_out, is_step_inferred) = (None, Vec::new(), false);
        Self {
            options,
            log,
            origins,
            unread,
            unread_tables: Vec::new(),
            stretch,
            lines_left_out,
            constant_mw: Vec::new(),
            is_step_inferred,
            copies,
            fuel_unit: "",
            fuel_labels,
            bus_aliases,
            sheets,
        }
    }

    fn unit_names(&self, case: &Case) -> Names {
        self.copies.names(&case.generators)
    }

    /// The names of the lines. One that is out of service stands for none.
    fn line_names(&self, case: &Case) -> Names {
        let kept = Names::new("line", case.lines().iter().map(|line| &line.name));
        let left_out = self.lines_left_out.iter().filter(|name| kept.exactly(name).is_none());
        let left_out: Vec<Group> = left_out.map(|name| (name.clone(), 0..0)).collect();
        Names::with_groups("line", case.lines().iter().map(|line| &line.name), &left_out)
    }

    fn open(&mut self, folder: &Folder, table: &str, schema: Schema) -> Option<Rc<Sheet>> {
        let text = folder.text(table, self.options, &mut self.log)?;
        self.load(text, schema, None).map(|sheet| self.keep(sheet))
    }

    /// A table whose columns can still be bound. It must then go to [`Reader::keep`].
    fn load(&mut self, text: Content, schema: Schema, names: Option<&Names>) -> Option<Sheet> {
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

    /// Loads a list under a name that other tools use too. It is left unread, with a warning, if it
    /// lacks a required column, and neither a heading nor a file that goes with it is ours.
    fn load_if_ours(
        &mut self,
        folder: &Folder,
        (table, schema): (&str, Schema),
        required: &[&str],
        prepare: impl Fn(&mut Sheet, &ReadOptions),
    ) -> Option<Sheet> {
        let mut trial = Reader::new(self.options);
        let file = folder.file(table)?;
        let mut sheet = trial.load_list(folder, table, schema);
        if let Some(sheet) = &mut sheet {
            prepare(sheet, self.options);
        }
        let has_series = varying::files().any(|it| it.starts_with(table) && folder.has(it));
        let is_pair =
            table.starts_with("reserve") && folder.has("reserves") && folder.has("reserve_offers");
        let is_ours = match &sheet {
            Some(sheet) => sheet.looks_like_ours(required),
            // It may be one of ours with a quote left open, or in another encoding.
            None => trial
                .log
                .first_fault()
                .is_some_and(|it| !["is empty", "has no header"].contains(&&*it.problem)),
        };
        if !(is_ours || has_series || is_pair || folder.stated_unit(table).is_some()) {
            let problem = "is not read, because it lacks the columns of our table of this name";
            let remedy =
                format!("If it is part of the case, give it the columns {}.", required.join(", "));
            self.log.warn(Diagnostic::new(&file, problem, remedy));
            return None;
        }
        self.log.append(trial.log);
        if sheet.as_ref().is_some_and(|sheet| sheet.require(required, &mut self.log)) {
            return sheet;
        }
        self.unread_tables.push(table.to_owned());
        None
    }

    /// Whether a table has faults that kept it from being read, so that names cannot be matched to it.
    fn could_not_read(&self, table: &str) -> bool {
        self.unread_tables.iter().any(|unread| unread == table)
    }

    /// Remembers a table, to report on it at the end.
    fn keep(&mut self, sheet: Sheet) -> Rc<Sheet> {
        let sheet = Rc::new(sheet);
        self.sheets.push(sheet.clone());
        sheet
    }

    /// Refuses to go on if `more` series would make the case too large.
    fn check_size(&mut self, case: &Case, more: usize, file: &str) -> Option<()> {
        let items = limits::items_of(case);
        self.log.keep(limits::check_size(file, items + more, case.periods(), case.scenarios.len()))
    }

    /// Reads every table, as far as faults allow. `network` replaces the folder's own.
    pub(super) fn read_folder(&mut self, folder: &Folder, network: Option<Network>) -> Case {
        let mut case = Case::new(Vec::new(), Vec::new());
        unread_files::suggest(self, folder);
        let links = links::read(self, folder, network.as_ref().map_or(0, |it| it.links.len()));
        case.network = match &self.options.network {
            Some(_) if folder.has("lines") => {
                let problem = "buses.csv and lines.csv are not read, because --network is given";
                self.log.warn(Diagnostic::new(&folder.name, problem, "Leave it out to use them."));
                network
            }
            Some(_) => network,
            None => network::read(self, folder, links.as_deref()),
        };
        if let Some(network) = &mut case.network {
            network.links.extend(links.into_iter().flatten());
        }
        // The buses come first, to show which column places the units, but are listed after them.
        let grid_sheets = self.sheets.len();
        let fuels = fuels::read(self, folder, &mut case);
        let costing = generators::read(self, folder, fuels.as_ref(), &mut case);
        if costing.is_none() {
            self.unread.push("generators");
        }
        storage::read(self, folder, &mut case);
        self.sheets.rotate_left(grid_sheets);
        if case.network.is_none()
            && (folder.has("lines")
                || self.could_not_read("links")
                || self.options.network.is_some())
        {
            self.unread.push("security");
        }
        let sources = sources::Capacities::peek(self, folder);
        let axis = demand::read(self, folder, &sources, &mut case);
        match &axis {
            Some(axis) => series::read(self, folder, axis, &sources, &mut case),
            None => self.unread.extend(["demand_mw", "load_share", "every_h"]),
        }
        bids::read(self, folder, &mut case);
        network::match_buses(&mut case, &self.bus_aliases);
        lines::read_contingencies(self, folder, &mut case);
        // These come last, since they name what the other tables define.
        if ["reserves", "reserve_offers", "budgets", "constraints", "constraint_terms"]
            .iter()
            .any(|it| folder.has(it))
        {
            let members = Members::new(self, &case);
            reserves::read(self, folder, &members, &mut case);
            budgets::read(self, folder, &members, &mut case);
            constraints::read(self, folder, &members, &mut case);
        }
        if let Some(axis) = &axis {
            by_period::read(self, folder, axis, &mut case);
        }
        if let Some(text) = folder.text(INITIAL_STATE, self.options, &mut self.log) {
            state::overlay_text(self, text, &mut case);
        }
        if let Some(costing) = costing {
            not_firm::check(&costing.sheet, &self.copies.rows, &case, &mut self.log);
            costing.check(&case.generators, &self.copies.rows, &mut self.log);
        }
        if self.log.fault_count() == 0 {
            network::warn_of_parts(&case, &folder.name, &mut self.log);
            doubts::check_types(&case, &folder.name, &mut self.log);
        }
        case
    }

    /// Reads the demand alone, for a case whose other parts come from elsewhere.
    pub(super) fn read_demand(&mut self, folder: &Folder, case: &mut Case) -> Option<()> {
        demand::read(self, folder, &sources::Capacities::default(), case).map(drop)
    }

    pub(super) fn warn_of_parts(&mut self, case: &Case, file: &str) {
        network::warn_of_parts(case, file, &mut self.log);
    }

    /// Reports what no table used, and says how each was read.
    pub(super) fn finish_sheets(&mut self, case: &Case) -> Vec<FileReading> {
        flag_checks::check(&self.sheets, self.options, &mut self.log);
        let finish = |sheet: &Rc<Sheet>| {
            doubts::check(sheet, case, &mut self.log);
            sheet.finish(case.step_minutes, self.is_step_inferred, &mut self.log)
        };
        self.sheets.iter().map(finish).collect()
    }
}
