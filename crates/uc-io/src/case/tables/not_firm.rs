//! Warns of rows of another tool's fleet that are stores or depend on the weather, and that would
//! give their full power in every period for next to nothing.

use std::collections::BTreeSet;

use uc_model::{Case, Generator};

use super::row_name;
use crate::case::log::Log;
use crate::case::table::{Sheet, plain_value};
use crate::case::text::{join_list, quote_all};

const WORDS: [&str; 9] =
    ["wind", "solar", "photovolt", "hydro", "runofriver", "batter", "storage", "pumped", "tidal"];
const SHORT_WORDS: [&str; 5] = ["pv", "rtpv", "csp", "ror", "bess"];
/// Headings of columns that mark such rows with a number above 0.
const MARKS: [&str; 3] = ["stor", "storage", "vre"];
/// A cost per MWh above this is a thermal plant's, whatever its name.
const CHEAP: f64 = 10.0;

fn names_one(text: &str) -> bool {
    let text = text.to_lowercase().replace("hydrogen", "");
    let mut words = text.split(|c: char| !c.is_alphabetic());
    let letters: String = words.clone().collect();
    WORDS.iter().any(|it| letters.contains(it)) || words.any(|it| SHORT_WORDS.contains(&it))
}

fn is_cheap_and_firm(unit: &Generator, case: &Case) -> bool {
    let named = || case.fuels.iter().find(|it| Some(&it.name) == unit.fuel.name.as_ref());
    let price = unit.fuel.price.or_else(|| Some(named()?.price)).unwrap_or(0.0);
    unit.availability_mw.is_none()
        && unit.cost_curve.is_empty()
        && unit.fuel.curve.is_empty()
        && unit.linear_cost + unit.fuel.heat_rate * price <= CHEAP
}

/// `rows` has each unit's row.
pub(super) fn check(sheet: &Sheet, rows: &[usize], case: &Case, log: &mut Log) {
    // Whoever writes our own headings knows what a row of this table is.
    if sheet.column("p_max_mw").is_some_and(|it| sheet.table.headers[it.index] == "p_max_mw") {
        return;
    }
    let table = &sheet.table;
    let mut labels =
        Vec::from_iter(["type", "fuel"].into_iter().filter_map(|it| Some(sheet.column(it)?.index)));
    labels.extend(sheet.alternatives("name"));
    labels.extend(sheet.column("name").map(|column| column.index));
    let is_mark = |&at: &usize| MARKS.contains(&sheet.heading_key(at).as_str());
    let marks: Vec<usize> = sheet.spare().filter(is_mark).collect();
    let is_suspect = |&(unit, &row): &(&Generator, &usize)| {
        let is_marked = |&at: &usize| plain_value(table.cell(row, at)).is_some_and(|it| it > 0.0);
        (labels.iter().any(|&at| names_one(table.cell(row, at))) || marks.iter().any(is_marked))
            && is_cheap_and_firm(unit, case)
    };
    let found: BTreeSet<usize> =
        case.generators.iter().zip(rows).filter(is_suspect).map(|it| *it.1).collect();
    let Some(&first) = found.first() else { return };
    // The first column whose words pick out these rows and no other that has units.
    let picking = labels.iter().find_map(|&at| {
        let words: BTreeSet<&str> = found.iter().map(|&row| table.cell(row, at)).collect();
        let is_fair = |row: &usize| found.contains(row) || !words.contains(table.cell(*row, at));
        (!words.contains("") && rows.iter().all(is_fair)).then_some((at, words))
    });
    let names = match &picking {
        Some((_, words)) => quote_all(words.iter()),
        None => quote_all(found.iter().map(|&row| row_name(sheet, row))),
    };
    let problem = format!(
        "{names} may be stores or depend on the weather, but with no profile they can give their \
         full capacity in every period, at little or no cost"
    );
    let remedy = "Give their profiles in availability.csv and stores in storage.csv, or leave the \
                  rows out with --drop-rows THEIRS=VALUE.";
    log.warn(sheet.about(&problem, remedy).on_line(table.line(first)));
    // A budget may well be what limits them.
    if let Some((at, words)) = picking.filter(|_| case.budgets.is_empty()) {
        let words = join_list(&Vec::from_iter(words.into_iter().map(str::to_owned)));
        let reason = "These rows have no profile or store to limit them, and would be firm power";
        log.hint("drop-rows", format!("{}={words}", table.label(at)), reason.to_owned());
    }
}
