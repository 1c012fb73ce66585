//! The tables that have a row for each period.

use uc_model::{ByPeriod, Case};

use super::Columns;
use crate::case::table::series_header;
use crate::case::text::escape_cell;
use crate::case::time::spacing;
use crate::case::varying;
use crate::case::workbook::write::Field;

pub(super) fn tables(case: &Case) -> Vec<(&'static str, Columns<'_>)> {
    let mut tables =
        vec![(if case.has_scenarios() { "scenarios" } else { "demand" }, demand(case))];
    let sources = || case.renewables.iter();
    let available =
        sources().zip(&case.scenarios[0].renewable_mw).filter(|_| !case.has_scenarios());
    let must_take = sources().filter_map(|r| Some((&r.name, r.must_take_mw.as_ref()?)));
    let derated =
        case.generators.iter().filter_map(|g| Some((&g.name, g.availability_mw.as_ref()?)));
    let groups: [(_, Vec<_>); 3] = [
        ("renewables", available.map(|(source, mw)| (&source.name, mw)).collect()),
        ("must_take", must_take.collect()),
        ("availability", derated.collect()),
    ];
    for (name, series) in groups.into_iter().filter(|(_, series)| !series.is_empty()) {
        let mut table = Columns::new(case.periods());
        add_axis(&mut table, case);
        for (name, mw) in series {
            table.numbers(&series_header(name, false), |period| Some(mw[period]));
        }
        tables.push((name, table));
    }
    for column in &varying::NUMBERS {
        tables.extend(replacements(case, (column.series)(case)).map(|table| (column.file, table)));
    }
    let states = case.generators.iter().map(|unit| (&unit.name, &unit.by_period.on)).collect();
    tables.extend(replacements(case, states).map(|table| (varying::STATES, table)));
    tables
}

/// The table of the series that replace a column, unless there are none.
fn replacements<'a, T: Copy + Into<f64>>(
    case: &'a Case,
    mut series: Vec<(&String, &'a ByPeriod<T>)>,
) -> Option<Columns<'a>> {
    series.retain(|(_, values)| !values.is_empty());
    let mut table = Columns::new(case.periods());
    add_axis(&mut table, case);
    for &(name, values) in &series {
        table.numbers(&series_header(name, false), |period| values[period].map(Into::into));
    }
    (!series.is_empty()).then_some(table)
}

fn add_axis<'a>(table: &mut Columns<'a>, case: &'a Case) {
    if case.times.is_none() || case.first_period != 1 {
        table.numbers("period", |row| Some((case.first_period + row % case.periods()) as f64));
    }
    if let Some(times) = &case.times {
        table.fields("time", |row| Field::Time(times[row % times.len()]));
    }
}

fn demand(case: &Case) -> Columns<'_> {
    let periods = case.periods();
    let scenario = move |row: usize| &case.scenarios[row / periods];
    let mut table = Columns::new(periods * case.scenarios.len());
    if case.has_scenarios() {
        table.text("scenario", move |row| &scenario(row).name);
        table.numbers("probability", move |row| Some(scenario(row).probability));
    }
    add_axis(&mut table, case);
    table.numbers("demand_mw", move |row| Some(scenario(row).demand_mw[row % periods]));
    table.unless_zero("reserve_mw", move |row| scenario(row).reserve_mw[row % periods]);
    let shown = case.times.as_ref().and_then(|times| spacing(times).step);
    if shown.map_or(60.0, |seconds| seconds as f64 / 60.0) != case.step_minutes {
        table.numbers("step_minutes", |_| Some(case.step_minutes));
    }
    for (index, bus) in case.network.iter().flat_map(|network| &network.buses).enumerate() {
        table.optional(&format!("bus:{}", escape_cell(&bus.name)), move |row| {
            Some(scenario(row).bus_demand_mw.as_ref()?[index][row % periods])
        });
    }
    for (index, source) in case.renewables.iter().enumerate().filter(|_| case.has_scenarios()) {
        table.numbers(&series_header(&source.name, case.network.is_some()), move |row| {
            Some(scenario(row).renewable_mw[index][row % periods])
        });
    }
    table
}
