//! The columns that vary in time, each of which has a file `TABLE-COLUMN.csv`.

use uc_model::validate::Subject;
use uc_model::{ByPeriod, Case, Line, Link};

use super::Diagnostic;
use super::log::Log;
use super::table::Quantity;
use super::table::fields::{self, Schema};
use super::text::{misspelt, squash};

/// A column of numbers that a series can replace.
pub(super) struct Varying {
    /// The stem of its file's name.
    pub(super) file: &'static str,
    pub(super) quantity: Quantity,
    /// The subject and the field of its faults.
    pub(super) subject: fn(usize) -> Subject,
    pub(super) field: &'static str,
    /// Each row's name and series.
    pub(super) series: fn(&Case) -> Vec<(&String, &ByPeriod)>,
    pub(super) series_mut: fn(&mut Case) -> Vec<&mut ByPeriod>,
}

fn lines_mut(case: &mut Case) -> &mut [Line] {
    case.network.as_mut().map_or(&mut [], |network| &mut network.lines)
}

fn links_mut(case: &mut Case) -> &mut [Link] {
    case.network.as_mut().map_or(&mut [], |network| &mut network.links)
}

macro_rules! varying {
    ($file:literal, $quantity:ident, $subject:ident, $list:ident . $($field:ident).+) => {
        varying!($file, $quantity, $subject, |case| case.$list, case.$list, $($field).+)
    };
    ($file:literal, $quantity:ident, $subject:ident, |$case:ident| $list:expr, $list_mut:expr, $first:ident $(. $rest:ident)*) => {
        Varying {
            file: $file,
            quantity: Quantity::$quantity,
            subject: Subject::$subject,
            field: concat!(stringify!($first) $(, ".", stringify!($rest))*),
            series: |$case| $list.iter().map(|it| (&it.name, &it.$first$(.$rest)*)).collect(),
            series_mut: |$case| $list_mut.iter_mut().map(|it| &mut it.$first$(.$rest)*).collect(),
        }
    };
}

#[rustfmt::skip]
pub(super) const NUMBERS: [Varying; 20] = [
    varying!("generators-linear_cost", EnergyCost, Generator, generators.by_period.linear_cost),
    varying!("generators-no_load_cost", HourlyCost, Generator, generators.by_period.no_load_cost),
    varying!("generators-startup_cost", EventCost, Generator, generators.by_period.startup_cost),
    varying!("generators-p_min_mw", PowerSeries, Generator, generators.by_period.p_min_mw),
    varying!("fuels-price", FuelPrice, Fuel, fuels.price_by_period),
    varying!("reserves-amount_mw", Power, Reserve, reserves.amount_by_period),
    varying!("storage-inflow_mw", PowerSeries, Storage, storage.inflow_by_period),
    varying!("storage-energy_mwh", Energy, Storage, storage.by_period.energy_mwh),
    varying!("storage-min_mwh", Energy, Storage, storage.by_period.min_mwh),
    varying!("storage-charge_mw", Power, Storage, storage.by_period.charge_mw),
    varying!("storage-discharge_mw", Power, Storage, storage.by_period.discharge_mw),
    varying!("storage-charge_cost", EnergyCost, Storage, storage.by_period.charge_cost),
    varying!("storage-discharge_cost", EnergyCost, Storage, storage.by_period.discharge_cost),
    varying!("storage-hours", Hours, Storage, storage.by_period.hours),
    varying!("lines-limit_mw", Power, Line, |case| case.lines(), lines_mut(case), limit_by_period),
    varying!("lines-emergency_limit_mw", Power, Line, |case| case.lines(), lines_mut(case), emergency_by_period),
    varying!("links-max_mw", Power, Link, |case| case.links(), links_mut(case), max_by_period),
    varying!("links-cost", EnergyCost, Link, |case| case.links(), links_mut(case), cost_by_period),
    varying!("bids-max_mw", PowerSeries, Bid, bids.max_by_period),
    varying!("bids-value", EnergyCost, Bid, bids.value_by_period),
];

/// The file of fixed states, which is no column of numbers.
pub(super) const STATES: &str = "generators-on";

/// The tables whose names may begin such a file's.
const TABLES: [(&str, Schema); 10] = [
    ("generators", fields::GENERATORS),
    ("fuels", fields::FUELS),
    ("reserves", fields::RESERVES),
    ("reserve_offers", fields::RESERVE_OFFERS),
    ("budgets", fields::BUDGETS),
    ("constraints", fields::CONSTRAINTS),
    ("storage", fields::STORAGE),
    ("lines", fields::LINES),
    ("links", fields::LINKS),
    ("bids", fields::BIDS),
];

pub(super) fn files() -> impl Iterator<Item = &'static str> {
    NUMBERS.iter().map(|column| column.file).chain([STATES])
}

/// Reports a file that is named like one of these and is none, and returns whether it is such.
/// It is a fault if it can only have been meant for us, and may otherwise be another tool's.
pub(super) fn report_stray(path: &str, stem: &str, log: &mut Log) -> bool {
    let Some((theirs, column)) = stem.split_once('-') else { return false };
    let table = misspelt(theirs, TABLES.map(|it| it.0));
    let Some((table, schema)) = TABLES.into_iter().find(|it| Some(it.0) == table) else {
        return false;
    };
    let varying = || files().filter_map(|file| file.strip_prefix(table)?.strip_prefix('-'));
    let own = fields::fields(schema).find(|field| squash(field.name) == squash(column));
    let is_stem =
        |ours: &&str| ours.strip_suffix("_mw").is_some_and(|it| squash(it) == squash(column));
    let meant = match own {
        Some(field) => varying().find(|&ours| ours == field.name),
        None => varying().find(is_stem).or_else(|| misspelt(column, varying())),
    };
    // A share is a letter or two from MW, and PyPSA has such files.
    let meant = meant.filter(|_| !column.ends_with("pu"));
    let mut remedy = match (meant, varying().collect::<Vec<_>>().join(", ")) {
        (Some(meant), _) => format!("Did you mean {table}-{meant}.csv?"),
        (None, all) if all.is_empty() => format!("No column of {table}.csv can."),
        (None, all) => format!("Those of {table}.csv that can are {all}."),
    };
    if table == "generators" && squash(column).starts_with("pmax") {
        remedy += " A unit's capacity in each period goes in availability.csv.";
    }
    let problem = "is not read, because it is named after no column that can vary in time";
    let message = Diagnostic::new(path, problem, remedy);
    if meant.is_some() || own.is_some() {
        log.fault(message)
    } else {
        log.warn(message)
    }
    true
}
