//! Reads `gen.csv` and `storage.csv`. A row's `Unit Type` says what it becomes.

mod stores;

use std::collections::HashMap;
use std::rc::Rc;

use uc_model::validate::Subject;
use uc_model::{Case, Generator, Renewable};

use super::file::File;
use super::pointers::{Parameter, Pointers};
use super::thermal;
use crate::case::log::Log;
use crate::case::origins::Origins;
use crate::case::text::{squash, suggest};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Thermal,
    Source,
    /// A store that only its inflow fills.
    SolarStore,
    Battery,
    /// A machine that gives no real power.
    Condenser,
}

const UNIT_TYPES: [(&str, Kind); 12] = [
    ("CT", Kind::Thermal),
    ("CC", Kind::Thermal),
    ("STEAM", Kind::Thermal),
    ("NUCLEAR", Kind::Thermal),
    ("WIND", Kind::Source),
    ("PV", Kind::Source),
    ("RTPV", Kind::Source),
    ("HYDRO", Kind::Source),
    ("ROR", Kind::Source),
    ("CSP", Kind::SolarStore),
    ("STORAGE", Kind::Battery),
    ("SYNC_COND", Kind::Condenser),
];

const IDENTITY: [(&str, &str); 3] = [("name", "GEN UID"), ("bus", "Bus ID"), ("kind", "Category")];

/// What the reserve products need to know of a unit, source or store.
pub(super) struct Member {
    pub(super) name: String,
    pub(super) bus: String,
    pub(super) category: String,
    /// Whether it has any choice of output.
    pub(super) is_flexible: bool,
    /// The ramp per minute and the capacity of one that has no ramp in the case.
    pub(super) ramp: Option<(f64, f64)>,
}

struct Fleet<'a> {
    units: &'a Rc<File>,
    /// `storage.csv`, and the row of each unit's head store.
    heads: Option<(&'a Rc<File>, HashMap<&'a str, usize>)>,
    pointers: &'a mut Pointers,
    case: &'a mut Case,
    origins: &'a mut Origins,
}

pub(super) fn read(
    units: &Rc<File>,
    stores: Option<&Rc<File>>,
    pointers: &mut Pointers,
    case: &mut Case,
    origins: &mut Origins,
    log: &mut Log,
) -> Vec<Member> {
    let heads = stores.map(|file| (file, stores::heads(file, log)));
    let mut fleet = Fleet { units, heads, pointers, case, origins };
    let (mut members, mut thermal_rows, mut lines) = (Vec::new(), HashMap::new(), HashMap::new());
    for row in 0..units.rows() {
        let [name, bus, category] = IDENTITY.map(|(_, heading)| units.id(row, heading, log));
        if let Some(line) =
            lines.insert(name.clone(), units.table.line(row)).filter(|_| !name.is_empty())
        {
            let problem = format!("is also the name on line {line}");
            log.fault(units.at(row, "GEN UID", &problem, "Give each unit its own name."));
            continue;
        }
        let Some(kind) = kind(units, row, log) else { continue };
        let most = units.number(row, "PMax MW", log);
        if kind == Kind::Condenser || most == 0.0 {
            fleet.leave_out(&name, log);
            continue;
        }
        let mut unit = Generator::new(&name, units.number(row, "PMin MW", log), most);
        (unit.bus, unit.kind) =
            (Some(bus.clone()), Some(category.clone()).filter(|it| !it.is_empty()));
        unit.linear_cost = units.or_zero(row, "VOM", log);
        let is_flexible = match kind {
            Kind::Thermal => {
                thermal_rows.insert(fleet.case.generators.len(), row);
                fleet.add_thermal(row, unit, log)
            }
            Kind::Source => fleet.add_source(row, unit, log),
            _ => fleet.add_store(row, unit, kind, log).is_some(),
        };
        let ramp = units.given(row, "Ramp Rate MW/Min", log).filter(|_| kind != Kind::Thermal);
        members.push(Member { name, bus, category, is_flexible, ramp: ramp.map(|it| (it, most)) });
    }
    let all = case.generators.iter_mut().enumerate();
    let burning = all.filter_map(|(index, unit)| Some((*thermal_rows.get(&index)?, unit)));
    case.fuels = thermal::share_fuels(units, burning, log);
    members
}

fn kind(units: &File, row: usize, log: &mut Log) -> Option<Kind> {
    let given = units.table.cell(row, units.needed("Unit Type", log)?);
    let found = UNIT_TYPES.iter().find(|it| squash(it.0) == squash(given));
    if found.is_none() {
        let names = UNIT_TYPES.map(|it| it.0);
        let remedy = suggest(given, names, &format!("Give the nearest of {}.", names.join(", ")));
        log.fault(units.at(row, "Unit Type", "is no known type of unit", &remedy));
    }
    found.map(|it| it.1)
}

/// Each `add_` takes what every row has as a generator, and says whether its output can vary.
impl Fleet<'_> {
    fn leave_out(&mut self, name: &str, log: &mut Log) {
        self.pointers.forget(name);
        if let Some((file, row)) = self.head(name) {
            self.pointers.forget(file.text(row, "Storage", log));
        }
    }

    fn head(&self, name: &str) -> Option<(Rc<File>, usize)> {
        let (file, rows) = self.heads.as_ref()?;
        Some((Rc::clone(file), *rows.get(name)?))
    }

    fn add_generator(&mut self, row: usize, unit: Generator) {
        let subject = Subject::Generator(self.case.generators.len());
        self.units.place((subject, row), &[&IDENTITY[..], &thermal::FIELDS].concat(), self.origins);
        self.case.generators.push(unit);
    }

    fn add_thermal(&mut self, row: usize, unit: Generator, log: &mut Log) -> bool {
        let mut unit = thermal::read(self.units, row, unit, log);
        unit.availability_mw = self.pointers.take(Parameter::Most, &[&unit.name], log);
        let least = self.pointers.take(Parameter::Least, &[&unit.name], log);
        unit.by_period.p_min_mw = least.into_iter().flatten().map(Some).collect();
        let is_flexible = unit.p_min_mw < unit.p_max_mw;
        self.add_generator(row, unit);
        is_flexible
    }

    fn add_source(&mut self, row: usize, mut unit: Generator, log: &mut Log) -> bool {
        let periods = self.pointers.periods();
        let most = self.pointers.take(Parameter::Most, &[&unit.name], log).unwrap_or_else(|| {
            let problem = "has no series of PMax MW, so all of it is available in every period";
            let remedy = "If it is not, give it a row in timeseries_pointers.csv.";
            log.warn(self.units.at(row, "GEN UID", problem, remedy));
            vec![unit.p_max_mw; periods]
        });
        let peak = most.iter().copied().fold(0.0, f64::max);
        if peak > unit.p_max_mw {
            let problem = format!("is replaced by a series that reaches {peak} MW");
            log.warn(self.units.at(row, "PMax MW", &problem, "To resize it, scale the series."));
        }
        let least = self.pointers.take(Parameter::Least, &[&unit.name], log);
        let least = least.or((unit.p_min_mw != 0.0).then(|| vec![unit.p_min_mw; periods]));
        let is_flexible = least.as_ref().is_none_or(|it| it.iter().zip(&most).any(|(a, b)| a < b));
        if unit.linear_cost == 0.0 {
            let subject = Subject::Renewable(self.case.renewables.len());
            self.units.place((subject, row), &IDENTITY, self.origins);
            let mut source = Renewable::new(unit.name);
            (source.bus, source.kind, source.must_take_mw) = (unit.bus, unit.kind, least);
            self.case.add_renewable(source, most);
        } else {
            // Only a generator has a cost.
            (unit.committable, unit.p_min_mw, unit.p_max_mw) = (false, 0.0, peak);
            unit.by_period.p_min_mw =
                least.into_iter().flatten().map(|it| Some(it.min(peak))).collect();
            unit.availability_mw = Some(most);
            self.add_generator(row, unit);
        }
        is_flexible
    }
}
