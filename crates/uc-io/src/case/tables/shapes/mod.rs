//! Opens a table of series, and lays it out with a row for each period and a column for each name.
//!
//! A table that already reads as that is left as it is.

mod days;
mod long;

use std::rc::Rc;

use super::names::Names;
use super::{Reader, zones};
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Plan, Sheet, fields, is_unit, split_bracket};
use crate::case::text::{quote, quote_all, squash};

/// Headings of a column that says whose value is in each row.
const NAMES: &str = "name unit unitname unitid generator generatorname generatorid gen genid \
                     genuid plant site source resource id fuel line link store storage bid product \
                     variable series";

/// What a table of series is to hold.
#[derive(Clone, Copy)]
pub(super) struct Expected<'a> {
    /// The buses or units that may head its columns.
    pub(super) names: Option<&'a Names>,
    /// How many periods the case has. `None` for the demand, which sets that.
    pub(super) periods: Option<usize>,
}

pub(super) fn open(
    reader: &mut Reader,
    folder: &Folder,
    table: &str,
    expected: Expected,
) -> Option<Rc<Sheet>> {
    let schema = if expected.periods.is_some() { fields::SERIES } else { fields::DEMAND };
    let (options, text) = (reader.options, folder.text(table, reader.options, &mut reader.log)?);
    let mut sheet = reader.load(text, schema, expected.names)?;
    let stated = folder.stated_unit(table).unwrap_or_default();
    let is_by_day = squash(stated) == "byday";
    // Without the names of buses, numbers can only head hours.
    let expected = Expected { names: expected.names.filter(|_| !is_by_day), ..expected };
    for plan in [days::plan, long::plan] {
        if let Some(plan) = reader.log.keep(plan(&sheet, expected, options))? {
            warn_of_reading(&sheet, &plan, &mut reader.log);
            sheet = Sheet::of(sheet.table.reshape(plan), schema, options, &mut reader.log);
        }
    }
    if expected.periods.is_none() && days::has_hours(&sheet) && !sheet.has("demand_mw") {
        let problem = "has a heading for each hour of a day, but these are read as buses";
        let remedy = "If each row is a day, give --table \"demand (by day)=FILE\". If not, head them as bus:1.";
        reader.log.warn(sheet.about(problem, remedy));
    }
    if !stated.is_empty() && !is_by_day {
        let own = ["demand_mw", "reserve_mw"].into_iter().filter_map(|name| sheet.column(name));
        let own = own.chain(sheet.parts("demand_mw")).map(|column| column.index);
        let columns: Vec<usize> = sheet.spare().chain(own).collect();
        reader.log.keep(sheet.table.state_unit(&columns, stated))?;
        sheet = Sheet::of(sheet.table, schema, options, &mut reader.log);
    }
    Some(reader.keep(sheet))
}

/// Says what was made of the table's shape, and of the columns that have no part in it.
fn warn_of_reading(sheet: &Sheet, plan: &Plan, log: &mut Log) {
    let (problem, remedy) = match plan.names {
        Some(at) => (
            format!(
                "is read in long form, with a series for each name under {}",
                quote(&sheet.table.label(at))
            ),
            "To choose other columns, give --map name=THEIRS or --map value=THEIRS.",
        ),
        None => (
            format!("has {}, so each row is read as {} periods", plan.form, plan.labels.len()),
            "If that is not meant, give each period its own row.",
        ),
    };
    log.warn(sheet.about(&problem, remedy));
    let filled = plan.unused.iter().filter(|&&at| sheet.table.filled(at).next().is_some());
    let headings: Vec<String> = filled.map(|&at| sheet.table.label(at)).collect();
    if !headings.is_empty() {
        let problem = format!("has columns that are not used: {}", quote_all(headings.iter()));
        log.warn(sheet.about(&problem, "Check that they hold no part of the series."));
    }
}

/// Whether a heading says that its cells are names.
fn heads_names(heading: &str) -> bool {
    NAMES.split(' ').any(|it| it == squash(heading)) || zones::names_places(heading)
}

/// Whether a column has cells, and each is a unit such as kW.
fn holds_units(sheet: &Sheet, at: usize) -> bool {
    sheet.table.filled(at).next().is_some() && sheet.table.filled(at).all(is_unit)
}

/// The unit that a heading states, as a row of units would give it.
fn unit_in(heading: &str) -> Option<String> {
    let (stem, bracket) = split_bracket(heading);
    let last = stem.rsplit([' ', '_', '-']).next().unwrap_or_default();
    match last {
        _ if !bracket.is_empty() => Some(bracket),
        _ if is_unit(last) || last == "pct" => Some(last.to_owned()),
        _ => ["cf", "capacityfactor"].contains(&squash(&stem).as_str()).then(|| "pu".to_owned()),
    }
}
