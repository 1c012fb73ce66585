//! Gives each unit its fuel, and decides whether that is paid for on top of its linear cost.

use uc_model::{Case, FuelUse, Generator};

use super::Reader;
use super::fuel_columns::FuelColumns;
use super::fuel_units::Measure;
use super::names::Names;
use crate::case::log::Log;
use crate::case::table::Sheet;
use crate::case::text::{quote_all, squash};

/// What a row gives beside its `linear_cost`.
struct Given {
    row: usize,
    fuel: FuelUse,
    om_cost: Option<f64>,
    has_linear_cost: bool,
    fuel_in_cost: Option<bool>,
    /// Whether it has a price, or a fault already says why not.
    is_priced: bool,
}

/// The units must have their curves. Returns those whose fuel has no price, and which have no
/// other cost in the table.
pub(super) fn apply(
    reader: &mut Reader,
    sheet: &Sheet,
    columns: &FuelColumns,
    fuels: Option<&Names>,
    case: &mut Case,
) -> Vec<usize> {
    let mut unpriced = Vec::new();
    let is_unread = reader.could_not_read("fuels");
    let mut doubts = Doubts::default();
    let mut last: Option<Given> = None;
    for (index, (unit, &row)) in case.generators.iter_mut().zip(&reader.copies.rows).enumerate() {
        let log = &mut reader.log;
        let given = last.take().filter(|it| it.row == row);
        let mut given =
            given.unwrap_or_else(|| read(sheet, row, columns, fuels, unit.p_max_mw, log));
        given.is_priced |= is_unread;
        settle(unit, &given, columns.is_linear_partial);
        if doubts.note(unit, &given, columns.is_linear_partial && columns.gives_costs(sheet)) {
            unpriced.push(index);
        }
        if let Some(label) = sheet.text(row, "fuel").filter(|_| fuels.is_none() && !is_unread) {
            unit.kind = unit.kind.take().or_else(|| (!sheet.has("type")).then(|| label.clone()));
            reader.fuel_labels.entry(label).or_default().push(index);
        }
        last = Some(given);
    }
    doubts.warn(sheet, &mut reader.log);
    if let Some(column) = sheet.column("fuel").filter(|_| !reader.fuel_labels.is_empty()) {
        let role = if sheet.has("type") { "a label" } else { "a label, which serves as the type" };
        let problem = format!("is only {role}: with no fuels.csv, it gives no price and no CO₂");
        let remedy = "To give those, add fuels.csv with the columns name, price and co2_t.";
        reader.log.warn(sheet.table.at_header(column.index, &problem, remedy));
    } else if !case.fuels.is_empty() && !sheet.has("fuel") {
        let problem = "has no column fuel, so no unit burns those of fuels.csv";
        reader.log.warn(sheet.about(problem, "Add it, or name it with --map fuel=THEIRS."));
    }
    unpriced
}

fn read(
    sheet: &Sheet,
    row: usize,
    columns: &FuelColumns,
    fuels: Option<&Names>,
    capacity: f64,
    log: &mut Log,
) -> Given {
    let mut fuel = FuelUse::default();
    let fuels = fuels.filter(|_| sheet.text(row, "fuel").is_some());
    let is_burnt =
        |names: &&Names| !is_no_fuel(names, &sheet.text(row, "fuel").unwrap_or_default());
    fuel.name = fuels
        .filter(is_burnt)
        .and_then(|it| Some(it.name(it.of_cell(sheet, row, "fuel", log)?).to_owned()));
    fuel.heat_rate = columns.rate(sheet, row, log).unwrap_or(0.0);
    let mut value = |measure: Option<Measure>| {
        let size = if measure?.stated.is_per_mw { capacity } else { 1.0 };
        Some(measure?.value(sheet, row, log)? * size)
    };
    fuel.price = value(columns.price);
    fuel.no_load = value(columns.no_load).unwrap_or(0.0);
    fuel.startup = value(columns.startup).unwrap_or(0.0);
    Given {
        row,
        om_cost: value(columns.om_cost),
        has_linear_cost: sheet.text(row, "linear_cost").is_some(),
        fuel_in_cost: sheet.flag(row, "fuel_in_cost", log),
        is_priced: fuel.price.is_some() || fuels.is_some(),
        fuel,
    }
}

/// Whether a cell says that there is no fuel to pay for, and is not the name of one.
pub(super) fn is_no_fuel(fuels: &Names, cell: &str) -> bool {
    ["none", "nofuel", "na", ""].contains(&squash(cell).as_str()) && fuels.find(cell).is_none()
}

/// Whether it burns fuel for its output.
pub(in crate::case) fn burns(unit: &Generator) -> bool {
    unit.fuel.heat_rate != 0.0 || !unit.fuel.curve.is_empty()
}

/// The linear cost of a unit that is given no other cost per MWh than a heat rate and its own price.
pub(in crate::case) fn plain_fuel_cost(unit: &Generator) -> Option<f64> {
    let is_plain =
        unit.fuel.heat_rate != 0.0 && unit.fuel.curve.is_empty() && unit.cost_curve.is_empty();
    unit.fuel.price.filter(|_| is_plain).map(|price| unit.fuel.heat_rate * price)
}

fn settle(unit: &mut Generator, given: &Given, is_linear_partial: bool) {
    let curve = std::mem::take(&mut unit.fuel.curve);
    unit.fuel = given.fuel.clone();
    unit.fuel.curve = curve;
    let mut is_whole = given.has_linear_cost && !(is_linear_partial && given.is_priced);
    if !given.has_linear_cost {
        let is_plain = given.om_cost.is_none() && given.fuel_in_cost != Some(false);
        let plain = plain_fuel_cost(unit).filter(|_| is_plain);
        (unit.linear_cost, is_whole) = (plain.or(given.om_cost).unwrap_or(0.0), plain.is_some());
    }
    let is_included = burns(unit) && (is_whole || !unit.cost_curve.is_empty());
    unit.fuel.is_in_linear_cost = given.fuel_in_cost.unwrap_or(is_included);
}

/// The rows, and the names of their units, whose costs may not be what was meant.
#[derive(Default)]
struct Doubts {
    om_not_added: Vec<(usize, String)>,
    free_fuel: Vec<(usize, String)>,
    no_heat_rate: Vec<(usize, String)>,
}

impl Doubts {
    /// Returns whether the unit has fuel to pay for, with no price and no other cost.
    fn note(&mut self, unit: &Generator, given: &Given, is_linear_om: bool) -> bool {
        let entry = || (given.row, unit.name.clone());
        let has_cost = given.has_linear_cost || !unit.cost_curve.is_empty();
        let has_extra_fuel = unit.fuel.no_load != 0.0 || unit.fuel.startup != 0.0;
        if given.has_linear_cost && given.om_cost.is_some_and(|cost| cost != 0.0) {
            self.om_not_added.push(entry());
        }
        let is_whole = !unit.cost_curve.is_empty() || (given.has_linear_cost && !is_linear_om);
        if !given.is_priced && has_cost && (has_extra_fuel || (burns(unit) && !is_whole)) {
            self.free_fuel.push(entry());
        }
        let has_price = unit.fuel.name.is_some() || unit.fuel.price.is_some_and(|it| it != 0.0);
        if has_price && !burns(unit) && !is_whole && (has_cost || given.om_cost.is_some()) {
            self.no_heat_rate.push(entry());
        }
        (burns(unit) || has_extra_fuel) && !given.is_priced && !has_cost
    }

    fn warn(self, sheet: &Sheet, log: &mut Log) {
        let has_no_rate = |it: &(usize, String)| sheet.text(it.0, "heat_rate").is_none();
        let no_heat_rate = self.no_heat_rate.into_iter().filter(has_no_rate).collect();
        for (units, column, problem, remedy) in [
            (
                self.om_not_added,
                "om_cost",
                "is not added, because a linear_cost is the whole cost per MWh, for",
                "Give only one of the two.",
            ),
            (
                self.free_fuel,
                "fuel_price",
                "is empty, so nothing is paid for the fuel of",
                "Give a fuel or a fuel_price, even if it is 0.",
            ),
            (
                no_heat_rate,
                "heat_rate",
                "is empty, so no fuel is burnt or paid for by",
                "Give a heat rate, even if it is 0.",
            ),
        ] {
            if let Some(&(row, _)) = units.first() {
                let problem = format!("{problem} {}", quote_all(units.iter().map(|it| &it.1)));
                log.warn(sheet.at(row, column, &problem, remedy));
            }
        }
    }
}
