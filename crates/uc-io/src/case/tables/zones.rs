//! Demand that comes in several columns, which may be zones to add up or alternatives to choose from.

use crate::case::log::Log;
use crate::case::table::{Column, Sheet, plain_value};
use crate::case::text::{is_total, quote, quote_all, squash};

const DEMAND_WORDS: [&str; 2] = ["load", "demand"];
const ZONE_WORDS: [&str; 3] = ["zone", "area", "region"];

fn numeric(sheet: &Sheet) -> impl Iterator<Item = usize> {
    sheet.spare().filter(|&at| sheet.table.filled(at).any(|cell| plain_value(cell).is_some()))
}

/// Whether a heading names a zone, as `load2`, `Zone B` and `area_1_load` do.
fn names_zone(heading: &str) -> bool {
    let heading = squash(heading);
    let rest = DEMAND_WORDS.iter().fold(heading.clone(), |rest, word| rest.replacen(word, "", 1));
    let is_label = |text: &str, letters: usize| {
        let is_number = text.len() <= 2 && text.parse::<u8>().is_ok();
        is_number || text.chars().count() == letters
    };
    match ZONE_WORDS.iter().find_map(|word| rest.strip_prefix(word)) {
        Some(label) => is_label(label, 1),
        None => rest != heading && !rest.is_empty() && is_label(&rest, 0),
    }
}

/// The columns to add up in a table with no total: all its numbers, if each is headed as a zone.
pub(super) fn columns(sheet: &Sheet, log: &mut Log) -> Vec<Column> {
    let name = |at: usize| {
        let [_, name] = sheet.series_names(at);
        name
    };
    let zones: Vec<usize> = numeric(sheet).collect();
    let is_zone = |&at: &usize| {
        let name = name(at).to_lowercase();
        names_zone(name.strip_suffix("mw").unwrap_or(&name))
    };
    if zones.len() < 2 || !zones.iter().all(is_zone) {
        return Vec::new();
    }
    let problem = format!("has no total, so the demand is the sum of {}", headings(sheet, &zones));
    let remedy = "If they are alternatives and not zones, keep only one, and head it demand_mw.";
    log.warn(sheet.about(&problem, remedy));
    zones.into_iter().map(|at| sheet.series(at, &name(at), "demand in zone", log)).collect()
}

fn headings(sheet: &Sheet, columns: &[usize]) -> String {
    quote_all(columns.iter().map(|&at| sheet.table.label(at)))
}

/// The column that is headed as a total, or else that is the sum of the others in every row.
fn likely_total(sheet: &Sheet, columns: &[usize]) -> Option<usize> {
    let is_headed = |&at: &usize| {
        let name = squash(&sheet.series_names(at)[1]);
        is_total(name.strip_suffix("mw").unwrap_or(&name))
    };
    let value = |row, at| plain_value(sheet.table.cell(row, at)).unwrap_or(0.0);
    let sum = |row| columns.iter().map(|&at| value(row, at)).sum();
    let sums: Vec<f64> = (0..sheet.table.rows()).map(sum).collect();
    let is_sum = |&at: &usize| {
        let is_half = |(row, all): (usize, &f64)| (all - 2.0 * value(row, at)).abs() <= 1e-3 * all;
        columns.len() > 2 && sums.iter().enumerate().all(is_half)
    };
    columns.iter().copied().find(is_headed).or_else(|| columns.iter().copied().find(is_sum))
}

/// Refuses a table with several columns that could hold the demand. It favours only a total.
pub(super) fn refuse_several(sheet: &Sheet, has_network: bool, log: &mut Log) -> bool {
    let columns: Vec<usize> = numeric(sheet).collect();
    if columns.len() < 2 {
        return false;
    }
    let problem =
        format!("has no column demand_mw (not recognised: {})", headings(sheet, &columns));
    let mut remedy = match likely_total(sheet, &columns) {
        Some(at) => format!(
            "{0} looks like a total, which is not to be added to its parts. If it is the whole \
             demand, give --map demand_mw={0}.",
            quote(&sheet.table.label(at))
        ),
        None => {
            "If they are zones, add them up in a column demand_mw, leaving out any total. Only \
                 if one is the whole demand, name it with --map demand_mw=THEIRS."
                .to_owned()
        }
    };
    if has_network {
        remedy += " Head the demand at a bus bus:NAME.";
    }
    sheet.mark_explained(&columns);
    log.fault(sheet.about(&problem, &remedy));
    true
}

/// Warns of other columns that look like demand, beside one whose heading does not claim it all.
pub(super) fn check_total(sheet: &Sheet, are_sources: bool, log: &mut Log) {
    let Some(total) = sheet.column("demand_mw") else { return };
    let heading = &sheet.table.headers[total.index];
    if heading == "demand_mw" || ["total", "system"].iter().any(|it| squash(heading).contains(it)) {
        return;
    }
    let is_demand = |&at: &usize| {
        let other = squash(&sheet.table.headers[at]);
        let has = |word: &&str| other.contains(word);
        DEMAND_WORDS.iter().chain(&ZONE_WORDS).any(has) && !["mvar", "reactive"].iter().any(has)
    };
    // A mapped heading says nothing of what its neighbours are called.
    let is_peer = |at: &usize| is_demand(at) || (total.is_mapped && !are_sources);
    let others: Vec<usize> = numeric(sheet).filter(is_peer).collect();
    let first = |at: usize| plain_value(sheet.table.cell(0, at)).unwrap_or(0.0);
    let sum: f64 = others.iter().map(|&at| first(at)).sum();
    let is_their_sum = others.len() > 1 && (sum - first(total.index)).abs() <= 1e-3 * sum;
    if others.is_empty() || (is_their_sum && !are_sources) {
        return;
    }
    let fate = if are_sources { "renewable power is taken from" } else { "it leaves out" };
    let problem =
        format!("the demand is {} alone, and {fate} {}", quote(heading), headings(sheet, &others));
    let remedy = "If these are zones, add them all up in one column, leaving out any total. \
                  Either way, head the whole demand demand_mw.";
    log.warn(sheet.about(&problem, remedy));
}
