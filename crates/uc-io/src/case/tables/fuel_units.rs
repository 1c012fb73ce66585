//! The units in the headings of fuel columns, which must all agree on the unit of fuel.

use crate::case::ReadOptions;
use crate::case::log::Log;
use crate::case::table::{Column, Sheet};

/// Words for an amount of fuel, each with the unit that it is read in and how many make one of that.
const AMOUNTS: [(&str, &str, f64); 18] = [
    ("mmbtu", "MMBtu", 1.0),
    ("btu", "MMBtu", 1e6),
    ("gj", "GJ", 1.0),
    ("mj", "GJ", 1e3),
    ("kj", "GJ", 1e6),
    ("mwhth", "MWh", 1.0),
    ("mwh", "MWh", 1.0),
    ("gcal", "Gcal", 1.0),
    ("kcal", "Gcal", 1e6),
    ("tonnes", "t", 1.0),
    ("tonne", "t", 1.0),
    ("t", "t", 1.0),
    ("kg", "kg", 1.0),
    ("m3", "m³", 1.0),
    ("mcf", "Mcf", 1.0),
    ("therm", "therm", 1.0),
    ("bbl", "bbl", 1.0),
    ("fuel", ANY, 1.0),
];
/// The unit of a heading that says that it is whichever the other columns have.
pub(super) const ANY: &str = "fuel";
const MASSES: [(&str, f64); 7] = [
    ("tonnes", 1.0),
    ("tonne", 1.0),
    ("tons", 1.0),
    ("t", 1.0),
    ("kg", 1e3),
    ("lbs", POUNDS_PER_TONNE),
    ("lb", POUNDS_PER_TONNE),
];
const POUNDS_PER_TONNE: f64 = 1e3 / 0.453_592_37;

/// What a heading says of its values.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stated {
    /// The unit of fuel, which is empty if it does not say.
    pub(super) fuel: &'static str,
    /// The values are multiplied by the first and divided by the second.
    scale: (f64, f64),
    /// Whether they are for each MW of capacity.
    pub(super) is_per_mw: bool,
}

pub(super) const BARE: Stated = Stated { fuel: "", scale: (1.0, 1.0), is_per_mw: false };

impl Stated {
    pub(super) fn convert(self, value: f64) -> f64 {
        if self.scale.0 == self.scale.1 { value } else { value * self.scale.0 / self.scale.1 }
    }
}

/// Reads the unit at the end of a heading, in lower case and with `per` for `/`.
pub(super) type Parse = fn(&str) -> Option<Stated>;

/// An amount of fuel and then, with or without `per`, one of these endings with its factor.
fn amount(unit: &str, endings: &[(&str, f64)]) -> Option<Stated> {
    let ending = |rest: &str| {
        let rest = rest.strip_prefix("per").unwrap_or(rest);
        endings.iter().find(|it| it.0 == rest).map(|it| it.1)
    };
    let stated = AMOUNTS.iter().find_map(|&(word, fuel, divisor)| {
        let factor = ending(unit.strip_prefix(word)?)?;
        let scale =
            if divisor >= factor { (1.0, divisor / factor) } else { (factor / divisor, 1.0) };
        Some(Stated { fuel, scale, is_per_mw: false })
    });
    stated.or_else(|| (unit.is_empty() || ending(unit) == Some(1.0)).then_some(BARE))
}

pub(super) fn heat_rate(unit: &str) -> Option<Stated> {
    amount(unit, &[("mwh", 1.0), ("kwh", 1e3)])
}

pub(super) fn per_hour(unit: &str) -> Option<Stated> {
    amount(unit, &[("", 1.0), ("h", 1.0), ("hr", 1.0), ("hour", 1.0)])
}

pub(super) fn per_start(unit: &str) -> Option<Stated> {
    let per_mw = || amount(unit, &[("mw", 1.0)]).map(|it| Stated { is_per_mw: true, ..it });
    amount(unit, &[("", 1.0), ("start", 1.0)]).or_else(per_mw)
}

pub(super) fn efficiency(unit: &str) -> Option<Stated> {
    let whole = [("", 1.0), ("pu", 1.0), ("percent", 100.0), ("pct", 100.0)];
    let (_, whole) = whole.into_iter().find(|it| it.0 == unit)?;
    Some(Stated { fuel: "MWh", scale: (1.0, whole), is_per_mw: false })
}

/// Something for each unit of fuel, given as `permmbtu`, `mmbtu` or nothing.
fn per_amount(unit: &str, divisor: f64) -> Option<Stated> {
    let unit = unit.strip_prefix("per").unwrap_or(unit);
    // A price is never rescaled, since columns with no unit count fuel as it does.
    let mut units = AMOUNTS.into_iter().chain([("", "", 1.0)]);
    let (_, fuel, _) = units.find(|&(word, _, divisor)| word == unit && divisor == 1.0)?;
    Some(Stated { fuel, scale: (1.0, divisor), is_per_mw: false })
}

pub(super) fn price(unit: &str) -> Option<Stated> {
    let money = ["$", "usd", "eur", "gbp"].iter().find_map(|word| unit.strip_prefix(word));
    per_amount(money.unwrap_or(unit), 1.0)
}

/// A cost that can only be per unit of fuel. With no unit, it is as often per MWh generated.
pub(super) fn fuel_cost(unit: &str) -> Option<Stated> {
    price(unit).filter(|it| !["", "MWh"].contains(&it.fuel))
}

pub(super) fn cost_per_mwh(unit: &str) -> Option<Stated> {
    price(unit).filter(|it| ["", "MWh"].contains(&it.fuel)).map(|_| BARE)
}

pub(super) fn emission(unit: &str) -> Option<Stated> {
    let with_mass = |&(word, divisor): &(&str, f64)| {
        let rest = unit.strip_prefix(word)?;
        per_amount(rest.strip_prefix("co2").unwrap_or(rest), divisor)
    };
    MASSES.iter().find_map(with_mass).or_else(|| per_amount(unit, 1.0))
}

/// The unit of fuel that two columns have, unless they state different ones.
pub(super) fn common(one: &'static str, other: &'static str) -> Option<&'static str> {
    match (one, other) {
        ("" | ANY, stated) | (stated, "" | ANY) => Some(stated),
        _ => (one == other).then_some(one),
    }
}

/// A column of fuel figures.
#[derive(Clone, Copy)]
pub(super) struct Measure {
    pub(super) column: Column,
    pub(super) stated: Stated,
}

impl Measure {
    /// Binds our column `name`: the one that `--map` chose, or else the one with that very heading,
    /// or else the only spare one whose heading is one of `stems` and a unit. Unless the table
    /// `needs` it, a column with a cell that is no number is left unread.
    pub(super) fn bind(
        sheet: &mut Sheet,
        name: &str,
        (stems, parse): (&str, Parse),
        needs: bool,
        options: &ReadOptions,
    ) -> Option<Self> {
        if let Some(column) = sheet.column(name) {
            let heading = sheet.heading_key(column.index);
            let mut endings = heading.char_indices().filter(|(at, _)| heading.len() - at > 2);
            let stated = endings.find_map(|(at, _)| parse(&heading[at..])).or_else(|| parse(""))?;
            return Some(Self { column, stated });
        }
        let stated = |at: usize| {
            let heading = sheet.heading_key(at);
            Some((at, stems.split(' ').find_map(|stem| parse(heading.strip_prefix(stem)?))?))
        };
        let found: Vec<_> = sheet.spare().filter_map(stated).collect();
        let only = found.first().filter(|_| found.len() == 1);
        let &(at, stated) = found.iter().find(|it| sheet.table.headers[it.0] == name).or(only)?;
        Some(Self { column: sheet.claim_as(at, name, needs, options)?, stated })
    }

    /// The figure in a row, unless its cell is empty.
    pub(super) fn value(self, sheet: &Sheet, row: usize, log: &mut Log) -> Option<f64> {
        sheet.value(row, self.column, log).map(|value| self.stated.convert(value))
    }

    /// Makes `unit` the one that this column states, which is a fault if it was another.
    pub(super) fn agree(self, unit: &mut &'static str, sheet: &Sheet, log: &mut Log) {
        match common(unit, self.stated.fuel) {
            Some(both) => *unit = both,
            None => refuse(sheet, self.column.index, self.stated.fuel, unit, log),
        }
    }
}

fn refuse(sheet: &Sheet, at: usize, own: &str, unit: &str, log: &mut Log) {
    let problem = format!("counts fuel in {own}, but another column counts it in {unit}");
    log.fault(sheet.table.at_header(at, &problem, "Convert them to one unit of fuel."));
}

/// Refuses a series of prices whose heading states another unit of fuel.
pub(super) fn check_series(sheet: &Sheet, at: usize, unit: &'static str, log: &mut Log) {
    let [whole, stem] = sheet.series_names(at);
    let heading = sheet.heading_key(at);
    let stated =
        heading.rfind("per").filter(|_| whole != stem).and_then(|per| price(&heading[per..]));
    if let Some(stated) = stated.filter(|it| common(unit, it.fuel).is_none()) {
        refuse(sheet, at, stated.fuel, unit, log);
    }
}
