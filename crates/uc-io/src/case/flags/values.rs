//! What each flag of a flags file sets, and when the caller's own options win.

use std::path::{Path, PathBuf};

use uc_model::{Balance, Rules, Security};

use super::syntax::line;
use crate::case::text::squash;
use crate::case::{ColumnMap, ParseOptionError, ReadOptions, RowMatch, TableFile};

/// The flags that a file may hold. None of them writes anything.
pub(super) const FLAGS: [&str; 17] = [
    "table",
    "generators",
    "demand",
    "fuels",
    "map",
    "keep-rows",
    "drop-rows",
    "network",
    "initial-state",
    "step-minutes",
    "decimal",
    "date-order",
    "encoding",
    "balance",
    "shed-cost",
    "carbon-price",
    "security",
];

/// Adds one of [`FLAGS`] to `options`, and returns whether it holds: it gives way to the same in
/// `given`. Paths start from `folder`, or beside it if it is a workbook. The error is the remedy.
pub(super) fn set(
    (flag, value): (&str, &str),
    folder: &Path,
    given: &ReadOptions,
    options: &mut ReadOptions,
) -> Result<bool, String> {
    /// Sets an option unless the caller has.
    fn fill<T>(is_given: bool, option: &mut T, value: T) -> bool {
        if !is_given {
            *option = value;
        }
        !is_given
    }
    let expected = |error: ParseOptionError| format!("Give {}.", error.expected);
    let (rules, stated) = (&mut options.rules, &mut options.stated_rules);
    let (own, default) = (given.rules, Rules::default());
    Ok(match flag {
        "map" => {
            let map: ColumnMap = value.parse().map_err(expected)?;
            let holds = !given.maps.iter().any(|other| other.replaces(&map));
            options.maps.extend(holds.then_some(map));
            holds
        }
        "keep-rows" | "drop-rows" => {
            let rows: RowMatch = value.parse().map_err(expected)?;
            let mut others = given.keep_rows.iter().chain(&given.drop_rows);
            let holds = !others.any(|other| squash(&other.theirs) == squash(&rows.theirs));
            let list =
                if flag == "keep-rows" { &mut options.keep_rows } else { &mut options.drop_rows };
            list.extend(holds.then_some(rows));
            holds
        }
        "table" | "generators" | "demand" | "fuels" => {
            let mut table = match flag {
                "table" => value.parse().map_err(expected)?,
                _ => TableFile::new(flag, value),
            };
            let holds = !given.tables.iter().any(|it| squash(&it.table) == squash(&table.table));
            if holds {
                let may_be_sheet = folder.is_file() && table.path.is_relative();
                table.path = match file(folder, &table.path.to_string_lossy()) {
                    Err(_) if may_be_sheet => folder.join(&table.path),
                    found => found?,
                };
                options.tables.push(table);
            }
            holds
        }
        "network" if given.network.is_some() => false,
        "network" => fill(false, &mut options.network, Some(file(folder, value)?)),
        "initial-state" if given.initial_state.is_some() => false,
        "initial-state" => fill(false, &mut options.initial_state, Some(file(folder, value)?)),
        "step-minutes" => {
            fill(given.step_minutes.is_some(), &mut options.step_minutes, Some(number(value)?))
        }
        "decimal" => {
            let mark = value.parse().map_err(expected)?;
            fill(given.decimal.is_some(), &mut options.decimal, Some(mark))
        }
        "date-order" => {
            let order = value.parse().map_err(expected)?;
            fill(given.date_order.is_some(), &mut options.date_order, Some(order))
        }
        "encoding" => fill(given.encoding.is_some(), &mut options.encoding, Some(value.to_owned())),
        "balance" => {
            let balance = match value {
                "exact" => Balance::Exact,
                "at-least" => Balance::AtLeast,
                _ => return Err("Give exact or at-least.".to_owned()),
            };
            stated.balance = true;
            let is_given = given.stated_rules.balance || own.balance != default.balance;
            fill(is_given, &mut rules.balance, balance)
        }
        "security" => {
            let security = match value {
                "intact" | "none" => Security::Intact,
                "n-1" | "N-1" => Security::NMinus1,
                _ => return Err("Give intact or n-1.".to_owned()),
            };
            stated.security = true;
            let is_given = given.stated_rules.security || own.security != default.security;
            fill(is_given, &mut rules.security, security)
        }
        "shed-cost" => {
            let cost = (value != "none").then(|| number(value)).transpose()?;
            stated.shed_cost = true;
            let is_given = given.stated_rules.shed_cost || own.shed_cost != default.shed_cost;
            fill(is_given, &mut rules.shed_cost, cost)
        }
        _ => {
            stated.carbon_price = true;
            let is_given =
                given.stated_rules.carbon_price || own.carbon_price != default.carbon_price;
            fill(is_given, &mut rules.carbon_price, number(value)?)
        }
    })
}

fn number(text: &str) -> Result<f64, String> {
    let value = text.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
    value.ok_or_else(|| "Give a plain number that is not negative, such as 2.5.".to_owned())
}

/// The file may have come from another system, and must not name a pipe or a device.
fn file(folder: &Path, name: &str) -> Result<PathBuf, String> {
    let folder = folder.parent().filter(|_| folder.is_file()).unwrap_or(folder);
    let spellings = [folder.join(name), folder.join(name.replace('\\', "/"))];
    let found = spellings.into_iter().find(|path| path.is_file());
    found.ok_or_else(|| "Name a file that exists, by its path from the folder of this one.".into())
}

/// The flags that give these rules, one a line. There are none for the defaults.
pub(in crate::case) fn of_rules(rules: &Rules) -> Vec<String> {
    let lines = [
        (rules.balance == Balance::AtLeast).then(|| line("balance", "at-least")),
        rules.shed_cost.map(|cost| line("shed-cost", &cost.to_string())),
        (rules.carbon_price != 0.0).then(|| line("carbon-price", &rules.carbon_price.to_string())),
        (rules.security == Security::NMinus1).then(|| line("security", "n-1")),
    ];
    lines.into_iter().flatten().collect()
}
