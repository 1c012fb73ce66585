//! Finds the columns of `generators.csv` that say what a unit burns, and what that costs.
//!
//! A table whose costs are whole without them opens even if they cannot be read.

use super::fuel_units::{self, Measure, Parse, common};
use super::{Reader, misreadings};
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Sheet, plain_value};
use crate::case::text::quote;

/// Headings that may mean the whole cost per MWh, or only the part of it that is not fuel.
const VARIABLE_COSTS: [&str; 4] = ["variablecost", "varcost", "cvar", "costvar"];
const HEAT_RATES: (&str, Parse) =
    ("heatrate averageheatrate avgheatrate incrementalheatrate", fuel_units::heat_rate);
const OM_COSTS: &str =
    "omcost vom vomcost varom varomcost variableom variableomcost om variableoandm";
/// No plant burns this many MMBtu, GJ or MWh for a MWh. A higher rate with no unit is per kWh.
pub(in crate::case) const MAX_BARE_RATE: f64 = 50.0;
/// An efficiency is above this, and at most 1.
const MIN_EFFICIENCY: f64 = 0.01;

/// The columns that are read.
#[derive(Default)]
pub(super) struct FuelColumns {
    heat_rate: Option<Measure>,
    efficiency: Option<Measure>,
    pub(super) price: Option<Measure>,
    pub(super) no_load: Option<Measure>,
    pub(super) startup: Option<Measure>,
    pub(super) om_cost: Option<Measure>,
    /// Whether the heading of the linear cost may mean the O&M cost alone.
    pub(super) is_linear_partial: bool,
    /// Whether the units name fuels that have prices.
    has_named_prices: bool,
    /// Whether a cost, or the fuel that is counted, would be wrong without the heat rates.
    is_needed: bool,
}

impl FuelColumns {
    /// `has_fuels` says whether there is a `fuels.csv`.
    pub(super) fn bind(
        reader: &mut Reader,
        sheet: &mut Sheet,
        folder: &Folder,
        has_fuels: bool,
    ) -> Self {
        let options = reader.options;
        let linear = sheet.column("linear_cost");
        let heading = linear.map(|column| sheet.heading_key(column.index)).unwrap_or_default();
        let is_linear_partial = linear.is_some_and(|column| !column.is_mapped)
            && VARIABLE_COSTS.iter().any(|stem| heading.starts_with(stem));
        let has_named_prices = (has_fuels || reader.could_not_read("fuels")) && sheet.has("fuel");
        let is_counted = folder.has("budgets") || options.rules.carbon_price != 0.0;
        let is_needed = (linear.is_none() && !folder.has("cost_curves"))
            || (has_named_prices && (is_linear_partial || is_counted));
        let mut found = Self { is_linear_partial, has_named_prices, is_needed, ..Self::default() };
        // An O&M cost that was mapped to the whole cost would hide the fuel.
        if ["varom", "variableom", "vom"].iter().any(|word| heading.contains(word)) {
            return found;
        }
        let mut bind = |name, forms| Measure::bind(sheet, name, forms, is_needed, options);
        found.heat_rate = bind("heat_rate", HEAT_RATES);
        found.efficiency = bind("efficiency", ("efficiency", fuel_units::efficiency));
        found.price = bind("fuel_price", ("fuelprice", fuel_units::price))
            .or_else(|| bind("fuel_price", ("fuelcost", fuel_units::fuel_cost)));
        found.no_load = bind("no_load_fuel", ("noloadfuel", fuel_units::per_hour));
        let starts =
            if has_named_prices { "startupfuel startfuel startheat" } else { "startupfuel" };
        found.startup = bind("startup_fuel", (starts, fuel_units::per_start));
        found.drop_unsound(reader, sheet, folder.has("cost_curves"));
        // Beside a whole cost, or with no fuel to go with it, only our own heading is an O&M cost.
        let has_gaps =
            linear.is_none_or(|it| sheet.table.filled(it.index).count() < sheet.table.rows());
        let stems = if has_gaps && found.gives_costs(sheet) { OM_COSTS } else { "omcost" };
        found.om_cost =
            Measure::bind(sheet, "om_cost", (stems, fuel_units::cost_per_mwh), has_gaps, options);
        found.warn_of_assumptions(sheet, reader.fuel_unit, &mut reader.log);
        let measures =
            [found.heat_rate, found.efficiency, found.price, found.no_load, found.startup];
        for measure in measures.into_iter().flatten() {
            measure.agree(&mut reader.fuel_unit, sheet, &mut reader.log);
        }
        found
    }

    /// Leaves unread the rates that cannot be per MWh, or whose unit of fuel is not the price's.
    fn drop_unsound(&mut self, reader: &Reader, sheet: &mut Sheet, has_curves: bool) {
        let (options, bought) = (reader.options, self.bought(reader.fuel_unit));
        let keep_if = |sheet: &mut Sheet,
                       name,
                       measure: &mut Option<Measure>,
                       is_sound: &dyn Fn(&Sheet, Measure) -> bool| {
            if measure.is_some_and(|it| !is_sound(sheet, it) && !it.column.is_mapped) {
                sheet.unbind(name, options);
                *measure = None;
            }
        };
        let is_needed = self.is_needed;
        keep_if(sheet, "heat_rate", &mut self.heat_rate, &|sheet, rate| match rate.stated.fuel {
            "" => {
                let mut values = sheet.table.filled(rate.column.index).filter_map(plain_value);
                let is_ours = sheet.table.headers[rate.column.index] == "heat_rate";
                (bought != "MWh" || is_ours) && values.all(|value| value <= MAX_BARE_RATE)
            }
            burnt => common(burnt, bought).is_some(),
        });
        let heat_rate = self.heat_rate;
        keep_if(sheet, "efficiency", &mut self.efficiency, &|sheet, share| {
            let is_filled = |row, it: Measure| !sheet.table.cell(row, it.column.index).is_empty();
            let counts =
                |row| is_filled(row, share) && !heat_rate.is_some_and(|it| is_filled(row, it));
            let is_plausible = |row| {
                efficiency(sheet, row, share, &mut Log::default()).is_none_or(|it| !it.is_nan())
            };
            (0..sheet.table.rows()).any(counts)
                && common("MWh", bought)
                    .and(common("MWh", heat_rate.map_or("", |it| it.stated.fuel)))
                    .is_some()
                && (is_needed || (0..sheet.table.rows()).all(is_plausible))
        });
        let burns = [self.heat_rate, self.efficiency, self.no_load, self.startup]
            .iter()
            .any(Option::is_some);
        keep_if(sheet, "fuel_price", &mut self.price, &|_, _| burns || has_curves);
    }

    /// The unit of fuel that prices are per, given that of `fuels.csv`.
    fn bought(&self, of_table: &'static str) -> &'static str {
        self.price.map(|it| it.stated.fuel).filter(|it| !it.is_empty()).unwrap_or(of_table)
    }

    /// Whether the table has heat rates, and prices to go with them.
    pub(super) fn gives_costs(&self, sheet: &Sheet) -> bool {
        // Without a price column, our own heading has each unit that lacks a price named.
        self.heat_rate.or(self.efficiency).is_some()
            && (self.price.is_some()
                || self.has_named_prices
                || (!sheet.has("linear_cost") && self.heat_rate.is_some()))
    }

    fn warn_of_assumptions(&self, sheet: &Sheet, of_table: &'static str, log: &mut Log) {
        let Some(rate) = self.heat_rate.or(self.efficiency) else { return };
        let heading = |it: Measure| sheet.table.headers[it.column.index].as_str();
        let has_prices = self.price.is_some() || self.has_named_prices;
        let price = self.price.map_or("fuels.csv".to_owned(), |it| quote(heading(it)));
        let linear = sheet.column("linear_cost").filter(|_| !sheet.has_own_heading("linear_cost"));
        if let Some(column) = linear.filter(|it| !it.is_mapped) {
            let rate = quote(heading(rate));
            let (problem, remedy) = if self.is_linear_partial && has_prices {
                (
                    format!(
                        "is read as the O&M cost per MWh, and the fuel cost from {rate} and {price} is added to it"
                    ),
                    "If it includes the fuel already, head it linear_cost.",
                )
            } else {
                (
                    format!(
                        "is read as the whole cost per MWh, so no fuel cost is added, and {rate} only counts fuel"
                    ),
                    "If it leaves the fuel out, head it om_cost and give fuel prices. If not, head it linear_cost.",
                )
            };
            log.warn(sheet.table.at_header(column.index, &problem, remedy));
        } else if has_prices && !sheet.has("linear_cost") {
            let is_ours = ["heat_rate", "efficiency"].contains(&heading(rate))
                && self.price.is_none_or(|it| heading(it) == "fuel_price");
            let is_stated = rate.stated.fuel == fuel_units::ANY
                || ![rate.stated.fuel, self.bought(of_table)].contains(&"");
            if !is_ours && !is_stated {
                let problem = format!(
                    "gives the fuel cost with {price}, taken to be in the same unit of fuel"
                );
                let remedy = match self.heat_rate {
                    Some(_) => "State both units, such as (MMBtu/MWh) and ($/MMBtu).",
                    None => "Give the price per MWh of fuel, with ($/MWh) in its heading.",
                };
                log.warn(sheet.table.at_header(rate.column.index, &problem, remedy));
            }
        }
    }

    /// Refuses heat rates that go unread though units have no other cost, or their fuel is counted.
    pub(super) fn check_unread(&self, sheet: &Sheet, has_curves: bool, log: &mut Log) {
        let lacks_cost = |row| !has_curves && sheet.text(row, "linear_cost").is_none();
        let is_lost = |&at: &usize| {
            let is_number = |row| plain_value(sheet.table.cell(row, at)).is_some_and(|it| it > 0.0);
            let heading = sheet.heading_key(at);
            (heading.contains("heatrate")
                || (heading.starts_with("efficiency") && self.has_named_prices))
                && !sheet.is_explained(at)
                && (0..sheet.table.rows())
                    .any(|row| is_number(row) && (self.is_needed || lacks_cost(row)))
        };
        if let Some(at) =
            sheet.spare().find(is_lost).filter(|_| self.heat_rate.or(self.efficiency).is_none())
        {
            misreadings::refuse_heat_rate(sheet, at, log);
        }
    }

    /// A row's fuel per MWh, if it has a heat rate or an efficiency.
    pub(super) fn rate(&self, sheet: &Sheet, row: usize, log: &mut Log) -> Option<f64> {
        let from_efficiency =
            |log: &mut Log| Some(1.0 / efficiency(sheet, row, self.efficiency?, log)?);
        self.heat_rate.and_then(|it| it.value(sheet, row, log)).or_else(|| from_efficiency(log))
    }
}

fn efficiency(sheet: &Sheet, row: usize, column: Measure, log: &mut Log) -> Option<f64> {
    let share = match sheet.table.cell(row, column.column.index).ends_with('%') {
        true => sheet.value(row, column.column, log)? / 100.0,
        false => column.value(sheet, row, log)?,
    };
    if share <= MIN_EFFICIENCY || share > 1.0 {
        let problem = format!("is not above {MIN_EFFICIENCY} and at most 1");
        log.fault(sheet.at(row, "efficiency", &problem, "Give a fraction, such as 0.4 for 40%."));
        return Some(f64::NAN);
    }
    Some(share)
}
