//! The cost per MWh of units that give a heat rate and a fuel price.

use crate::case::ReadOptions;
use crate::case::log::Log;
use crate::case::table::{Column, Sheet, plain_value};
use crate::case::text::quote;

/// Headings that may mean the whole cost per MWh, or only the part of it that is not fuel.
const VARIABLE_COSTS: [&str; 4] = ["variablecost", "varcost", "cvar", "costvar"];
const HEAT_RATES: &str = "heatrate averageheatrate avgheatrate incrementalheatrate";
const OM_COSTS: &str =
    "omcost vom vomcost varom varomcost variableom variableomcost om variableoandm";

/// The units of a heat rate, each with its unit of fuel and the divisor that gives that per MWh.
const RATE_UNITS: [(&str, &str, f64); 6] = [
    ("mmbtupermwh", "mmbtu", 1.0),
    ("btuperkwh", "mmbtu", 1e3),
    ("gjpermwh", "gj", 1.0),
    ("mjperkwh", "gj", 1.0),
    ("kjperkwh", "gj", 1e3),
    ("mwhpermwh", "mwh", 1.0),
];
/// No plant burns this many MMBtu, GJ or MWh for a MWh. A higher rate is per kWh.
const MAX_BARE_RATE: f64 = 50.0;

/// The columns that price a unit's fuel.
pub(super) struct Fuel {
    heat_rate: Column,
    price: Column,
    om_cost: Option<Column>,
    rate: Rate,
}

/// How the figure in the heat-rate column gives fuel per MWh.
#[derive(Clone, Copy)]
enum Rate {
    DividedBy(f64),
    /// It is an efficiency, out of this much: 1, or 100 for a percentage.
    Efficiency(f64),
}

/// The only spare column whose heading is one of `stems` and a unit that `parse` knows.
fn only<T>(sheet: &Sheet, stems: &str, parse: impl Fn(&str) -> Option<T>) -> Option<(usize, T)> {
    let mut found = sheet.spare().filter_map(|at| {
        let heading = sheet.heading_key(at);
        let mut units = stems.split(' ').filter_map(|stem| heading.strip_prefix(stem));
        Some((at, units.find_map(&parse)?))
    });
    found.next().filter(|_| found.next().is_none())
}

/// What a price is per, given its unit such as `$permmbtu`. Empty if it does not say.
fn priced_per(unit: &str) -> Option<&'static str> {
    let money = ["$", "usd", "eur", "gbp"].iter().find_map(|word| unit.strip_prefix(word));
    let unit = money.unwrap_or(unit);
    let unit = unit.strip_prefix("per").unwrap_or(unit);
    ["", "mmbtu", "gj", "mwh"].into_iter().find(|known| *known == unit)
}

/// The column of heat rates or efficiencies, its unit of fuel if it states one, and its scale.
fn find_rate(sheet: &Sheet) -> Option<(usize, (&'static str, Rate))> {
    let heat_rate = |unit: &str| {
        let is_it = |name: &str| name == unit || name.replace("per", "") == unit;
        let known = RATE_UNITS.iter().find(|(name, ..)| is_it(name));
        let known = known.map(|&(_, fuel, divisor)| (fuel, Rate::DividedBy(divisor)));
        known.or(unit.is_empty().then_some(("", Rate::DividedBy(1.0))))
    };
    let efficiency = |unit: &str| match unit {
        "" | "pu" => Some(("mwh", Rate::Efficiency(1.0))),
        "percent" | "pct" => Some(("mwh", Rate::Efficiency(100.0))),
        _ => None,
    };
    let (at, (fuel, rate)) =
        only(sheet, HEAT_RATES, heat_rate).or_else(|| only(sheet, "efficiency", efficiency))?;
    let is_plausible = |value: f64| match rate {
        Rate::DividedBy(_) => !fuel.is_empty() || value <= MAX_BARE_RATE,
        Rate::Efficiency(whole) => value > 0.01 * whole && value <= whole,
    };
    let mut cells = sheet.table.filled(at);
    cells.all(|cell| plain_value(cell).is_some_and(is_plausible)).then_some((at, (fuel, rate)))
}

impl Fuel {
    /// Binds the fuel columns, unless another gives the whole cost or their units do not agree.
    pub(super) fn bind(sheet: &mut Sheet, options: &ReadOptions, log: &mut Log) -> Option<Self> {
        let linear = sheet.column("linear_cost");
        let is_partial = |column: Column| {
            let heading = sheet.heading_key(column.index);
            !column.is_mapped && VARIABLE_COSTS.iter().any(|stem| heading.starts_with(stem))
        };
        linear.is_none_or(is_partial).then_some(())?;
        let (rate, (burnt, scale)) = find_rate(sheet)?;
        // With no unit, a fuel cost is as often per MWh generated.
        let per_fuel = |unit: &str| priced_per(unit).filter(|per| !["", "mwh"].contains(per));
        let (price, bought) =
            only(sheet, "fuelprice", priced_per).or_else(|| only(sheet, "fuelcost", per_fuel))?;
        let agree = match (burnt, bought) {
            ("", _) => bought != "mwh",
            _ => bought.is_empty() || bought == burnt,
        };
        agree.then_some(())?;
        let per_mwh = |unit: &str| priced_per(unit).filter(|per| ["", "mwh"].contains(per));
        let om_cost = only(sheet, OM_COSTS, per_mwh).filter(|_| linear.is_none());
        let mut wanted = vec![(rate, "heat rate"), (price, "fuel price")];
        wanted.extend(om_cost.map(|(at, _)| (at, "O&M cost per MWh")));
        let columns = sheet.claim_numbers(&wanted, options)?;

        let [rate_name, price_name] = [rate, price].map(|at| quote(&sheet.table.headers[at]));
        if let Some(column) = linear {
            let problem = format!(
                "is read as the O&M cost per MWh, and the fuel cost from {rate_name} and {price_name} \
                 is added to it"
            );
            let remedy = "If it includes the fuel already, head it linear_cost.";
            log.warn(sheet.table.at_header(column.index, &problem, remedy));
        } else if burnt.is_empty() || bought.is_empty() {
            let problem = format!(
                "gives the fuel cost with {price_name}, taken to be in the same unit of fuel"
            );
            let remedy = match scale {
                Rate::DividedBy(_) => "State both units, such as (MMBtu/MWh) and ($/MMBtu).",
                Rate::Efficiency(_) => {
                    "Give the price per MWh of fuel, with ($/MWh) in its heading."
                }
            };
            log.warn(sheet.table.at_header(rate, &problem, remedy));
        }
        let is_empty = |&(row, at): &(usize, usize)| sheet.table.cell(row, at).is_empty();
        let gap = |row| [(row, rate), (row, price)].into_iter().find(is_empty);
        let gaps: Vec<(usize, usize)> = (0..sheet.table.rows()).filter_map(gap).collect();
        if let Some(&(row, at)) = gaps.first() {
            let problem = format!("is empty, and fuel is free for {} of the units", gaps.len());
            let remedy = "Give every unit a heat rate and a fuel price, even if they are 0.";
            log.warn(sheet.table.at(row, at, &problem, remedy));
        }
        let om_cost = columns.get(2).copied();
        Some(Self { heat_rate: columns[0], price: columns[1], om_cost, rate: scale })
    }

    /// What a unit's row adds to its `linear_cost`.
    pub(super) fn cost_per_mwh(&self, sheet: &Sheet, row: usize, log: &mut Log) -> f64 {
        let [rate, price] = [self.heat_rate, self.price].map(|it| sheet.value(row, it, log));
        let om_cost = self.om_cost.and_then(|column| sheet.value(row, column, log));
        let fuel_cost = rate.zip(price).map(|(rate, price)| match self.rate {
            Rate::DividedBy(divisor) => rate * price / divisor,
            Rate::Efficiency(whole) => price * whole / rate,
        });
        fuel_cost.unwrap_or(0.0) + om_cost.unwrap_or(0.0)
    }
}
