//! Demand that comes in several columns, which may be zones to add up or alternatives to choose from.

use crate::case::calendar;
use crate::case::log::Log;
use crate::case::table::{Column, Sheet, plain_value};
use crate::case::text::{is_total, quote, quote_all, squash};

const DEMAND_WORDS: [&str; 2] = ["load", "demand"];
const ZONE_WORDS: [&str; 3] = ["zone", "area", "region"];
const COMPASS: [&str; 7] = ["north", "south", "east", "west", "central", "centre", "center"];
/// Words that mark a column as another series, or another version of the same one.
const OTHER_WORDS: &str = "forecast actual high low base min max peak net gross price cost temp \
                           wind solar reserve scenario";

fn numeric(sheet: &Sheet) -> impl Iterator<Item = usize> {
    sheet.spare().filter(|&at| sheet.table.filled(at).any(|cell| plain_value(cell).is_some()))
}

/// Whether a heading names a zone, as `load2`, `Zone B`, `Load_MW_z1` and `North` do.
fn names_zone(heading: &str) -> bool {
    let heading = squash(heading);
    let rest = DEMAND_WORDS.iter().fold(heading.clone(), |rest, word| rest.replacen(word, "", 1));
    let is_label = |text: &str, letters: usize| {
        let is_number = text.len() <= 2 && text.parse::<u8>().is_ok();
        is_number || text.chars().count() == letters
    };
    let rest = rest.strip_prefix("mw").unwrap_or(&rest);
    let place =
        ZONE_WORDS.iter().chain(&COMPASS).fold(rest.to_owned(), |it, word| it.replace(word, ""));
    if place.is_empty() && COMPASS.iter().any(|word| rest.contains(word)) {
        return true;
    }
    match ZONE_WORDS.iter().chain(&["z"]).find_map(|word| rest.strip_prefix(word)) {
        Some(label) => is_label(label, 1),
        None => rest != heading && !rest.is_empty() && is_label(rest, 0),
    }
}

/// The columns to add up in a table with no `demand_mw`: all its numbers, if each is a zone, or
/// else the one that is the sum of the others.
pub(super) fn columns(sheet: &Sheet, log: &mut Log) -> Vec<Column> {
    let name = |at: usize| {
        let [_, name] = sheet.series_names(at);
        name
    };
    let zones: Vec<usize> = numeric(sheet).collect();
    // In long form, the heading above the names says what they are.
    let label = sheet.table.names_heading().map(squash).unwrap_or_default();
    let are_places = names_places(&label) && likely_total(sheet, &zones).is_none();
    let is_zone = |&at: &usize| {
        let name = name(at).to_lowercase();
        are_places || names_zone(name.strip_suffix("mw").unwrap_or(&name))
    };
    if zones.len() < 2 - usize::from(are_places) || !zones.iter().all(is_zone) {
        return Vec::from_iter(proven_total(sheet, &zones, log));
    }
    let problem = format!("has no total, so the demand is the sum of {}", headings(sheet, &zones));
    let remedy = "If they are alternatives and not zones, choose one with --map demand_mw=THEIRS.";
    log.warn(sheet.about(&problem, remedy));
    zones.into_iter().map(|at| sheet.series(at, &name(at), "demand in zone", log)).collect()
}

/// Reads as the demand the column that is the sum of the others, unless that may be chance: the
/// rows are few, or zones are fixed shares of one profile and one of them has half.
fn proven_total(sheet: &Sheet, columns: &[usize], log: &mut Log) -> Option<Column> {
    let at = sum_of_others(sheet, columns)?;
    let part = columns.iter().copied().find(|&other| other != at)?;
    let value = |row, at| plain_value(sheet.table.cell(row, at)).unwrap_or(0.0);
    let share = |row| value(row, part) / value(row, at);
    let varies = (0..sheet.table.rows()).any(|row| (share(row) - share(0)).abs() > 0.01);
    if sheet.table.rows() < 4 || !varies || columns.iter().any(|&at| is_other(sheet, at)) {
        return None;
    }
    let problem = "is the sum of the other columns, and is read as the whole demand";
    log.warn(sheet.table.at_header(at, problem, "Confirm that with --map demand_mw=THEIRS."));
    sheet.mark_explained(columns);
    Some(sheet.series(at, &sheet.series_names(at)[1], "whole demand,", log))
}

/// Whether a heading is that of a column of zones or buses.
pub(super) fn names_places(heading: &str) -> bool {
    ZONE_WORDS.iter().chain(&["bus", "node"]).any(|word| squash(heading).contains(word))
        && !["time", "business"].iter().any(|word| squash(heading).contains(word))
}

fn is_other(sheet: &Sheet, at: usize) -> bool {
    let heading = sheet.table.headers[at].to_lowercase();
    heading
        .split(|c: char| !c.is_alphabetic())
        .any(|it| OTHER_WORDS.split(' ').any(|word| word == it))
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
    columns.iter().copied().find(is_headed).or_else(|| sum_of_others(sheet, columns))
}

fn sum_of_others(sheet: &Sheet, columns: &[usize]) -> Option<usize> {
    let value = |row, at| plain_value(sheet.table.cell(row, at)).unwrap_or(0.0);
    let sum = |row| columns.iter().map(|&at| value(row, at)).sum();
    let sums: Vec<f64> = (0..sheet.table.rows()).map(sum).collect();
    let is_sum = |&at: &usize| {
        let is_half = |(row, all): (usize, &f64)| (all - 2.0 * value(row, at)).abs() <= 1e-3 * all;
        columns.len() > 2 && sums.iter().enumerate().all(is_half)
    };
    columns.iter().copied().find(is_sum)
}

/// Refuses a table with several columns that could hold the demand. It favours only a total.
pub(super) fn refuse_several(sheet: &Sheet, has_network: bool, log: &mut Log) -> bool {
    let columns: Vec<usize> = numeric(sheet).collect();
    let is_part =
        |&at: &usize| !is_other(sheet, at) && sheet.table.filled(at).count() == sheet.table.rows();
    let mut parts = Vec::from_iter(columns.iter().copied().filter(is_part));
    let says_demand =
        |&at: &usize| DEMAND_WORDS.iter().any(|it| sheet.heading_key(at).contains(it));
    if parts.iter().any(says_demand) {
        parts.retain(says_demand);
    }
    let are_days =
        parts.len() > 1 && parts.iter().all(|&at| calendar::is_time(&sheet.table.headers[at]));
    match (likely_total(sheet, &columns), &parts[..]) {
        (Some(at), _) | (None, &[at]) => {
            sheet.hint_map("demand_mw", at, "looks like the whole demand", log)
        }
        (None, []) => {}
        (None, _) if are_days => {}
        (None, _) => {
            let sum = Vec::from_iter(parts.iter().map(|&at| sheet.table.label(at))).join("+");
            let reason = "If these are zones, their sum is the demand. If not, keep only one";
            log.hint("map", format!("demand_mw={sum}"), reason.to_owned());
        }
    }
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
        None if are_days => {
            "If each is a day, put them in one column, or give each day a row. To read \
             only one, name it with --map demand_mw=THEIRS."
                .to_owned()
        }
        None => {
            "If they are zones, add them up with --map demand_mw=A+B, leaving out any total. Only \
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
    let is_sum = !sheet.parts("demand_mw").is_empty();
    if is_sum
        || heading == "demand_mw"
        || ["total", "system"].iter().any(|it| squash(heading).contains(it))
    {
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
    let remedy = "If these are zones, add them all up with --map demand_mw=A+B, leaving out any \
                  total. If not, head the whole demand demand_mw.";
    log.warn(sheet.about(&problem, remedy));
}
