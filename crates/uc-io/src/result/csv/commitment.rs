//! On/off tables: tidy, with a column for each unit, or with a row for each unit.

use std::collections::{HashMap, HashSet};

use uc_model::{Case, Generator};

use super::headings::{NAME, PERIOD};
use super::periods::{Periods, number};
use super::table::{Row, Table};
use super::tidy::{Keys, Kind};
use crate::case::table::Content;
use crate::case::{Diagnostic, ReadError, ReadOptions};
use crate::result::roster::{Roster, Rosters};

/// Each unit's state in each period, as far as the table gives it.
type States = Vec<Vec<Option<bool>>>;

pub(in crate::result) fn read_commitment(
    content: &Content,
    options: &ReadOptions,
    case: &Case,
) -> Result<Vec<Vec<bool>>, ReadError> {
    let rosters = Rosters::new(case);
    let units = &rosters.generators;
    let table = Table::parse(content, options, units)?;
    let mut states = vec![vec![None; case.periods()]; units.names.len()];
    if let Some(keys) = Keys::find(&table, case) {
        read_tidy(&table, case, &keys, &rosters, &mut states)?;
    } else if has_a_row_per_unit(&table, units)? {
        read_unit_rows(&table, case, units, &mut states)?;
    } else {
        read_unit_columns(&table, case, units, &mut states)?;
    }
    let complete = |(states, unit): (Vec<Option<bool>>, &Generator)| {
        let missing = |t: usize| {
            let (name, period) = (&unit.name, case.describe_period(t));
            let problem = format!("does not say whether {name} is on in {period}");
            Diagnostic::new(content.file(), problem, "Give 1 or 0 for every generator and period.")
                .into()
        };
        let default = (!unit.committable).then_some(true);
        let states = states.iter().map(|state| state.or(default));
        states.enumerate().map(|(t, state)| state.ok_or_else(|| missing(t))).collect()
    };
    states.into_iter().zip(&case.generators).map(complete).collect()
}

/// Scenarios are not matched with the case's, so that a plan can be tried against other ones.
fn read_tidy(
    table: &Table,
    case: &Case,
    keys: &Keys<'_>,
    rosters: &Rosters<'_>,
    states: &mut States,
) -> Result<(), ReadError> {
    let mut seen = HashSet::new();
    let mut labels: Vec<&str> =
        table.rows().map(|row| row.text(keys.period)).filter(|label| seen.insert(*label)).collect();
    labels.sort_by_key(|label| number(label));
    let found = periods(table, case, &labels)?;
    let period_of: HashMap<&str, usize> =
        labels.into_iter().zip(found).filter_map(|(label, t)| Some((label, t?))).collect();
    for row in table.rows() {
        if let Some(&t) = period_of.get(row.text(keys.period))
            && keys.kind(row, rosters)? == Kind::Generator
        {
            let unit = table.member(row, keys.name, &rosters.generators)?;
            set(table, row, keys.on, &case.generators[unit], &mut states[unit][t])?;
        }
    }
    Ok(())
}

fn has_a_row_per_unit(table: &Table, units: &Roster<'_>) -> Result<bool, ReadError> {
    let is_unit = |row: Row<'_>, column: usize| units.find(&row.name(column)).is_some();
    let columns: Vec<usize> = table.filled_columns().collect();
    let Some((&first, others)) = columns.split_first() else { return Ok(false) };
    if is_unit(table.header(), first)
        || table.column(&PERIOD).is_some_and(|at| !is_unit(table.header(), at))
    {
        return Ok(false);
    }
    if table.column(&NAME).is_some_and(|at| !is_unit(table.header(), at)) {
        return Ok(true);
    }
    // Units that are named by numbers look like periods, so the table's shape must tell.
    let across = others.iter().filter(|&&at| is_unit(table.header(), at)).count();
    let down = table.rows().filter(|row| is_unit(*row, first)).count();
    let misfit = |found: usize, all: usize| (units.names.len().saturating_sub(found), all - found);
    let (across, down) = (misfit(across, others.len()), misfit(down, table.rows().len()));
    if across == down {
        let problem = "does not show whether the units are its rows or its columns";
        let remedy = "Head the first column `period` or `name`, and use the case's unit names.";
        return Err(table.fault(table.header(), first, problem, remedy));
    }
    Ok(down < across)
}

fn read_unit_rows(
    table: &Table,
    case: &Case,
    units: &Roster<'_>,
    states: &mut States,
) -> Result<(), ReadError> {
    let name = table.column(&NAME).or_else(|| table.filled_columns().next()).unwrap_or(0);
    let columns: Vec<usize> =
        (name + 1..table.width()).filter(|&at| !table.header().text(at).is_empty()).collect();
    let labels: Vec<&str> = columns.iter().map(|&at| table.header().text(at)).collect();
    let periods = periods(table, case, &labels)?;
    for row in table.rows() {
        let unit = table.member(row, name, units)?;
        for (&column, t) in columns.iter().zip(&periods) {
            t.map_or(Ok(()), |t| {
                set(table, row, column, &case.generators[unit], &mut states[unit][t])
            })?;
        }
    }
    Ok(())
}

fn read_unit_columns(
    table: &Table,
    case: &Case,
    units: &Roster<'_>,
    states: &mut States,
) -> Result<(), ReadError> {
    let header = table.header();
    let not_unit = |at: &usize| units.find(&header.name(*at)).is_none();
    let mut keys: Vec<usize> =
        PERIOD.iter().filter_map(|name| table.column(&[name])).filter(not_unit).collect();
    keys.extend(table.filled_columns().filter(|&at| header.text(at).is_empty()));
    let label = |row| keys.first().map_or("", |&at| Row::text(row, at));
    let periods = periods(table, case, &table.rows().map(label).collect::<Vec<_>>())?;
    // Skipping a column cannot hide a unit, since one that has no column is a fault.
    let is_remark =
        |at: &usize| not_unit(at) && table.rows().any(|row| table.flag(row, *at).is_err());
    for column in table.filled_columns().filter(|at| !keys.contains(at) && !is_remark(at)) {
        let unit = table.member(header, column, units)?;
        for (row, t) in table.rows().zip(&periods) {
            t.map_or(Ok(()), |t| {
                set(table, row, column, &case.generators[unit], &mut states[unit][t])
            })?;
        }
    }
    Ok(())
}

/// The period of each label. Labels that name all of the case's periods are followed, and any
/// others dropped. Otherwise the table is a plan for another day, and is taken in order.
fn periods(table: &Table, case: &Case, labels: &[&str]) -> Result<Vec<Option<usize>>, ReadError> {
    let known = Periods::new(case, labels.iter().copied());
    let named: Vec<Option<usize>> = labels.iter().map(|label| known.find(label)).collect();
    if named.iter().flatten().count() >= case.periods() {
        return Ok(named);
    }
    let in_order = labels.windows(2).all(|pair| match (number(pair[0]), number(pair[1])) {
        (Some(first), Some(second)) => second.checked_sub(first) == Some(1),
        _ => true,
    });
    let problem = match labels.len() {
        count if count != case.periods() => {
            format!("has {count} periods, which do not cover the case's {}", case.periods())
        }
        _ if !in_order => "its periods are not numbered consecutively".to_owned(),
        count => return Ok((0..count).map(Some).collect()),
    };
    Err(Diagnostic::new(table.file(), problem, known.remedy()).into())
}

fn set(
    table: &Table,
    row: Row<'_>,
    column: usize,
    unit: &Generator,
    state: &mut Option<bool>,
) -> Result<(), ReadError> {
    let on = table.state(row, column, unit)?;
    if state.replace(on) == Some(!on) {
        let problem = "contradicts another cell for the same unit and period";
        return Err(table.fault(row, column, problem, "Keep one of them."));
    }
    Ok(())
}
