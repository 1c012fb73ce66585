//! Series in long form: a row for each time and name, with one value.

use std::collections::{HashMap, HashSet};

use super::{Expected, heads_names, holds_units, unit_in};
use crate::case::limits::{MAX_CELLS, MAX_ITEMS};
use crate::case::log::Log;
use crate::case::table::{Place, Plan, Sheet, is_unit, plain_value, series_header, split_bracket};
use crate::case::tables::names::Names;
use crate::case::tables::zones;
use crate::case::text::{quote, squash, unescape_cell};
use crate::case::time::Axis;
use crate::case::{Diagnostic, ReadOptions, calendar};

const WHEN: [&str; 7] = ["period", "hour", "time", "date", "year", "month", "day"];
/// Our columns that are the same for every name in a period.
const SHARED: [&str; 4] = ["scenario", "probability", "reserve_mw", "step_minutes"];
const UNITS: [&str; 5] = ["unit", "units", "uom", "unitofmeasure", "unitname"];
const VALUES: [&str; 8] = ["value", "values", "val", "mw", "valuemw", "power", "powermw", "on"];

/// What the columns of a table in long form are.
struct Roles {
    /// The columns that stay as they are.
    keys: Vec<usize>,
    /// For each row, the number of its time and scenario among the different ones.
    times: Vec<usize>,
    name: usize,
    value: usize,
}

/// Numbers the different items in the order that they first come, and counts them.
fn numbered<T: Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> (Vec<usize>, usize) {
    let mut seen = HashMap::new();
    let number = |item| {
        let next = seen.len();
        *seen.entry(item).or_insert(next)
    };
    (items.map(number).collect(), seen.len())
}

fn roles(sheet: &Sheet, expected: Expected, options: &ReadOptions) -> Option<Roles> {
    let table = &sheet.table;
    let (rows, index) = (0..table.rows(), |name: &&str| Some(sheet.column(name)?.index));
    let is_time = |at: &usize| table.rows() > 0 && calendar::is_time(table.cell(0, *at));
    let (timed, spare): (Vec<usize>, Vec<usize>) = sheet.spare().partition(is_time);
    let mapped = |ours| sheet.mapped_to(ours, options).map(|it| it.0);
    let is_named = |at: usize| Some(at) == mapped("name") || heads_names(&table.headers[at]);
    let is_value =
        |at: &usize| VALUES.contains(&squash(&split_bracket(&table.headers[*at]).0).as_str());
    let is_label = |&at: &usize| !is_value(&at) && (is_named(at) || sheet.is_text(at));
    let (mut labels, figures): (Vec<usize>, Vec<usize>) = spare.into_iter().partition(is_label);
    labels.retain(|&at| mapped("name").is_none_or(|it| it == at) && !table.filled(at).all(is_unit));
    let lone = figures.first().copied().filter(|_| figures.len() == 1);
    let value =
        mapped("value").or(index(&"demand_mw")).or(figures.into_iter().find(is_value)).or(lone)?;
    let mut keys = Vec::from_iter(WHEN.iter().filter_map(index).chain(timed.into_iter().take(4)));
    if labels.is_empty() || keys.is_empty() || !sheet.parts("demand_mw").is_empty() {
        return None;
    }
    let when = Vec::from_iter(keys.iter().copied().chain(index(&"scenario")));
    let (times, count) = numbered(
        rows.clone().map(|row| Vec::from_iter(when.iter().map(|&at| table.cell(row, at)))),
    );
    keys.extend(SHARED.iter().filter_map(index));

    // The names are in the column that best tells the rows of one time apart.
    let pairs = |at| {
        HashSet::<_>::from_iter(rows.clone().map(|row| (times[row], table.cell(row, at)))).len()
    };
    let scores = labels.into_iter().take(8).rev().map(|at| (pairs(at), is_named(at), at));
    let (pairs, is_named, name) = scores.max_by_key(|it| (it.0, it.1))?;
    let names = HashSet::<_>::from_iter(table.filled(name)).len();
    // Hours that start again each day repeat too, and may stand beside a weekday or a row's ID.
    let reads_as_it_is = || match expected.periods {
        Some(periods) => periods == table.rows(),
        None => {
            let mut trial = Log::default();
            Axis::read(sheet, &Vec::from_iter(rows.clone()), options, None, &mut trial);
            trial.all_faults() == 0
        }
    };
    let is_generic = is_value(&value) || mapped("value").is_some() || table.is_reshaped();
    let is_long = match (pairs > count, is_named) {
        (true, true) => {
            let is_told =
                is_generic || mapped("name").is_some() || zones::names_places(&table.headers[name]);
            (is_told && names < table.rows()) || !reads_as_it_is()
        }
        (true, false) => 3 * count <= 2 * table.rows() && !reads_as_it_is(),
        (false, _) => {
            let is_unknown =
                || expected.names.is_some_and(|it| it.of_column(sheet, value).is_none());
            is_named && expected.periods.is_some() && ((names == 1 && is_generic) || is_unknown())
        }
    };
    is_long.then_some(Roles { keys, times, name, value })
}

pub(super) fn plan(
    sheet: &Sheet,
    expected: Expected,
    options: &ReadOptions,
) -> Result<Option<Plan>, Diagnostic> {
    let Some(Roles { keys, times, name, value }) = roles(sheet, expected, options) else {
        return Ok(None);
    };
    let (table, rows) = (&sheet.table, 0..sheet.table.rows());
    if let Some(row) = rows.clone().find(|&row| table.cell(row, name).is_empty()) {
        return Err(table.at(row, name, "is empty", "Say in every row whose value it holds."));
    }
    let exact = numbered(rows.clone().map(|row| table.cell(row, name)));
    let loose = numbered(rows.clone().map(|row| Names::key(table.cell(row, name))));
    // Two spellings are of one name, unless they have values for the same time.
    let pairs = |names: &[usize]| {
        HashSet::<_>::from_iter(times.iter().copied().zip(names.iter().copied())).len()
    };
    let (names, count) = if pairs(&loose.0) == pairs(&exact.0) { loose } else { exact };
    // A name's second value for a time goes in a row of its own, as after a clock change.
    let (mut seen, mut sizes) = (HashMap::new(), vec![0; count]);
    let slot = |row: usize| {
        sizes[names[row]] += 1;
        let turn = seen.entry((times[row], names[row])).or_insert(0);
        *turn += 1;
        (times[row], *turn)
    };
    let slots: Vec<(usize, usize)> = rows.clone().map(slot).collect();
    // Where rows go name by name, the longest series has the periods in their order.
    let mut order = Vec::from_iter(rows);
    if names.is_sorted() {
        order.sort_by_key(|&row| std::cmp::Reverse(sizes[names[row]]));
    }
    let (positions, periods) = numbered(order.iter().map(|&row| slots[row]));
    let width = keys.len() + count;
    if count > MAX_ITEMS || width.saturating_mul(periods) > MAX_CELLS {
        let problem = format!("has {count} names and {periods} times, past the limit of a table");
        return Err(sheet.about(&problem, "Give every name the same times, or split the case."));
    }

    let heads_units = |at: usize| UNITS.contains(&squash(&table.headers[at]).as_str());
    let units = sheet.spare().find(|&at| at != name && heads_units(at) && holds_units(sheet, at));
    let mapped = ["value", "demand"].into_iter().find_map(|ours| sheet.mapped_to(ours, options));
    let stated = (mapped.and_then(|it| unit_in(it.1)))
        .or_else(|| Some(table.unit_below(value).to_owned()).filter(|it| !it.is_empty()))
        .or_else(|| unit_in(&table.headers[value]).filter(|_| !table.is_reshaped()));
    let kept = |&at: &usize| (table.headers[at].clone(), table.unit_below(at).to_owned());
    let mut plan = Plan { names: Some(name), form: "long form", ..Plan::default() };
    plan.columns = keys.iter().map(kept).collect();
    // A pandas index of times has no heading.
    plan.columns.iter_mut().filter(|it| it.0.is_empty()).for_each(|it| it.0 = "time".to_owned());
    plan.unused = sheet
        .spare()
        .filter(|&at| !keys.contains(&at) && ![Some(name), Some(value), units].contains(&Some(at)))
        .collect();
    for (row, &number) in names.iter().enumerate() {
        if keys.len() + number == plan.columns.len() {
            let (cell, own) =
                (table.cell(row, name), units.map(|at| table.cell(row, at).to_owned()));
            let heading = match expected.periods {
                Some(_) => series_header(&unescape_cell(cell), false),
                None => cell.to_owned(),
            };
            plan.columns.push((heading, own.or(stated.clone()).unwrap_or_default()));
        }
        let (_, unit) = &plan.columns[keys.len() + number];
        if let Some(at) = units.filter(|&at| table.cell(row, at) != unit) {
            return Err(table.at(
                row,
                at,
                "is not the unit of this name's first row",
                "Give each name one unit.",
            ));
        }
    }
    let shared = Vec::from_iter(SHARED.iter().filter_map(|it| Some(sheet.column(it)?.index)));
    plan.places = vec![Place::Missing; width * periods];
    for (&row, &position) in order.iter().zip(&positions) {
        let cells = &mut plan.places[position * width..][..width];
        if position == plan.rows.len() {
            plan.rows.push(row);
            cells.iter_mut().zip(&keys).for_each(|(cell, &at)| *cell = Place::cell(row, at));
        }
        for (cell, &at) in cells.iter_mut().zip(&keys).filter(|it| shared.contains(it.1)) {
            *cell = shared_cell(sheet, *cell, row, at)?;
        }
        cells[keys.len() + names[row]] = Place::cell(row, value);
    }
    Ok(Some(plan))
}

/// The cell that gives a period's one value in a column: the one so far, or else that of this row.
fn shared_cell(sheet: &Sheet, so_far: Place, row: usize, at: usize) -> Result<Place, Diagnostic> {
    let Place::Cell(first, _) = so_far else { return Ok(so_far) };
    let [kept, own] = [first as usize, row].map(|row| sheet.table.cell(row, at));
    let is_same = kept == own || plain_value(kept).is_some_and(|it| Some(it) == plain_value(own));
    if kept.is_empty() {
        return Ok(Place::cell(row, at));
    } else if is_same || own.is_empty() {
        return Ok(so_far);
    }
    let line = sheet.table.line(first as usize);
    let problem = format!("differs from the {} on line {line}, for the same time", quote(kept));
    Err(sheet.table.at(row, at, &problem, "Give the whole system's value, the same for each name."))
}
