//! Columns of `generators.csv` that give an hour's cost or fuel as an equation in the output.

use uc_model::{Case, Generator};

use crate::case::ReadOptions;
use crate::case::log::Log;
use crate::case::table::Sheet;

/// Our columns for the constant, for p and for p².
const COSTS: [&str; 3] = ["no_load_cost", "linear_cost", "quadratic_cost"];
const FUEL: [&str; 3] = ["no_load_fuel", "heat_rate", "quadratic_fuel"];

/// Reads such a column in a table that has no other running cost.
pub(super) fn bind(sheet: &mut Sheet, options: &ReadOptions, log: &mut Log) {
    let names = |at: usize| {
        let heading = sheet.heading_key(at);
        let is_fuel = ["heat", "fuel"].iter().any(|it| heading.contains(it));
        match heading.contains("cost") {
            true if !heading.contains("start") => Some((at, COSTS, "cost")),
            _ => (is_fuel && !heading.contains("start")).then_some((at, FUEL, "fuel")),
        }
    };
    let found: Vec<_> =
        sheet.spare().filter(|&at| sheet.has_equations(at)).filter_map(names).collect();
    let is_rate =
        |at| ["heatrate", "efficiency"].iter().any(|it| sheet.heading_key(at).starts_with(it));
    let has_other = COSTS.iter().chain(&FUEL).any(|name| sheet.has(name))
        || sheet.spare().any(|at| is_rate(at) && !sheet.is_text(at) && !sheet.has_equations(at));
    let (false, &[(at, names, what)]) = (has_other, &found[..]) else { return };
    sheet.adopt_terms(at, names, &format!("{what} per hour, as an equation in the output"));
    let problem = format!("is read as the {what} for an hour at an output of P MW");
    let remedy = format!("If it is not, give {} and {} in its place.", names[0], names[1]);
    log.warn(sheet.table.at_header(at, &problem, &remedy));
    // Beside an equation for the fuel, a fuel cost can only be its price.
    let is_price = |&at: &usize| sheet.heading_key(at).trim_end_matches('$') == "fuelcost";
    if let Some(at) =
        sheet.spare().find(is_price).filter(|_| names == FUEL && !sheet.has("fuel_price"))
    {
        sheet.claim_as(at, "fuel_price", true, options);
    }
}

/// Pays for the fuel of each equation's p² as a quadratic cost, since a unit's fuel is linear.
pub(super) fn price_squares(sheet: &Sheet, rows: &[usize], case: &mut Case, log: &mut Log) {
    let (fuels, mut first) = (&case.fuels, None);
    let price = |unit: &Generator| {
        let named = || fuels.iter().find(|it| Some(&it.name) == unit.fuel.name.as_ref());
        unit.fuel.price.or_else(|| Some(named()?.price)).unwrap_or(0.0)
    };
    for (unit, &row) in case.generators.iter_mut().zip(rows) {
        if let Some(square) = sheet.number(row, FUEL[2], log).filter(|it| it.abs() > 0.0) {
            unit.quadratic_cost += square * price(unit);
            first.get_or_insert(row);
        }
    }
    if let Some(row) = first {
        let problem = "has a term in P², whose fuel is paid for at the table's price but is not \
                       counted as fuel or CO₂";
        log.warn(sheet.at(
            row,
            FUEL[2],
            problem,
            "To count it, give fuel_per_h in cost_curves.csv.",
        ));
    }
}
