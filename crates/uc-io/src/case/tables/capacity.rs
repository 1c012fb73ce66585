//! A unit's capacity, which a row that stands for several may give for each or for them all.

use super::row_name;
use crate::case::log::Log;
use crate::case::table::{Sheet, plain_value};
use crate::case::text::{quote, quote_all};
use crate::case::{ReadOptions, flags};

/// Headings that mean a capacity, in a table with no better one.
const OF_EACH: &str = "capsize unitsize unitcapacity capacityperunit";
const OF_ALL: &str = "total totalcap totalcapacity";

/// Finds the capacity of a table that has no `p_max_mw`, or else refuses it.
pub(super) fn bind(sheet: &mut Sheet, options: &ReadOptions, log: &mut Log) {
    if sheet.has("total_mw") {
        return sheet.unbind("p_max_mw", options);
    }
    sheet.infer("p_max_mw", OF_EACH, options, log);
    if sheet.has("p_max_mw") || sheet.infer("total_mw", OF_ALL, options, log).is_some() {
        return;
    }
    if let Some(at) = candidates(sheet).next() {
        let ours =
            if sheet.has("count") && names_total(sheet, at) { "total_mw" } else { "p_max_mw" };
        sheet.hint_map(ours, at, "looks like the capacity", log);
    }
    sheet.require(&["p_max_mw"], log);
}

/// The capacity of each of a row's units.
pub(super) fn of_row(sheet: &Sheet, row: usize, log: &mut Log) -> f64 {
    match sheet.has("total_mw") {
        true => sheet.required(row, "total_mw", log) / count(sheet, row).max(1.0),
        false => sheet.required(row, "p_max_mw", log),
    }
}

/// A faulty count is reported where the units are made.
pub(super) fn count(sheet: &Sheet, row: usize) -> f64 {
    sheet.number(row, "count", &mut Log::default()).unwrap_or(1.0)
}

/// The unread columns that may hold a capacity.
fn candidates(sheet: &Sheet) -> impl Iterator<Item = usize> {
    sheet.spare().filter(|&at| {
        let heading = sheet.heading_key(at);
        let has = |words: &str| words.split(' ').any(|word| heading.contains(word));
        has("cap mw size nameplate rated rating max")
            && !has("min cost price $ capex capital ramp start mwh per factor time")
            && sheet.table.filled(at).filter_map(plain_value).any(|mw| mw > 0.0)
    })
}

fn names_total(sheet: &Sheet, at: usize) -> bool {
    ["total", "existing", "installed"].iter().any(|word| sheet.heading_key(at).contains(word))
}

/// Warns where the table itself suggests that the fleet is larger or smaller than it is read as.
pub(super) fn check(sheet: &Sheet, log: &mut Log) {
    let Some(own) = sheet.column("p_max_mw").map(|column| column.index) else { return };
    let rows = || 0..sheet.table.rows();
    let several: Vec<usize> = rows().filter(|&row| count(sheet, row) > 1.0).collect();
    if several.is_empty() {
        return;
    }
    let mw = |row, at| plain_value(sheet.table.cell(row, at)).unwrap_or(0.0);
    let adds_up = |row, each, all| {
        (count(sheet, row) * mw(row, each) - mw(row, all)).abs() <= 0.01 * mw(row, all)
    };
    let mostly = |each, all| {
        2 * several.iter().filter(|&&row| adds_up(row, each, all)).count() > several.len()
    };
    let total = candidates(sheet).take(20).find(|&at| mostly(own, at));
    let is_total = candidates(sheet).take(20).any(|at| mostly(at, own));
    let remedy = |at: usize| {
        let flag = flags::line("map", &format!("total_mw={}", sheet.table.label(at)));
        format!("If that is the capacity of all a row's units together, give {flag}.")
    };
    if let Some(at) = total {
        let odd: Vec<usize> = rows().filter(|&row| !adds_up(row, own, at)).collect();
        let Some(&first) = odd.first() else { return };
        let names = quote_all(odd.iter().map(|&row| row_name(sheet, row)));
        let each = quote(&sheet.table.label(own));
        let problem = format!("is not read, and differs from the count times {each} for {names}");
        sheet.mark_explained(&[at]);
        log.warn(sheet.table.at(first, at, &problem, &remedy(at)));
    } else if is_total || names_total(sheet, own) {
        let problem = "is read as the capacity of each unit, so a row has its count times as much";
        log.warn(sheet.table.at_header(own, problem, &remedy(own)));
        if is_total {
            sheet.hint_map("total_mw", own, "is the count times the size of a unit", log);
        }
    }
}
