//! Line limits.
//!
//! `flow`: −limit ≤ Σ_bus factor(bus)·(power − demand)(bus) ≤ limit, with the line's shift factors
//! in the intact grid or after one outage.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::Context;
use super::row::Row;
use super::terms::Terms;
use crate::form::{Label, RowKind};
use crate::grid::{FlowLimit, Grid};

/// A line gives way long before demand does, so that an explanation names the line at fault.
const PRIORITY: f64 = 0.02;

/// Relieving one line often relieves its neighbours, so only the worst few of a period are added.
const MOST_IN_A_PERIOD: usize = 15;

fn terms(grid: &Grid, limit: FlowLimit) -> Arc<Terms> {
    Arc::new(Terms { by_bus: grid.shift_factors(limit.line, limit.outage), ..Terms::default() })
}

fn label(limit: FlowLimit, t: usize) -> Label<RowKind> {
    let label = Label::new(RowKind::Flow, limit.line, t);
    limit.outage.map_or(label, |outage| label.part(outage))
}

fn row(context: Context, limit: FlowLimit, terms: &Arc<Terms>, s: usize, t: usize) -> Row {
    let centre = terms.of_demand(&context.demand[s], t);
    let row = Row::new(label(limit, t), s, terms, (centre - limit.mw, centre + limit.mw));
    Row { priority: PRIORITY, ..row }
}

/// The rows of every limit, in every period and scenario.
pub(crate) fn every_limit(context: Context) -> Vec<Row> {
    let (Some(grid), mut rows) = (context.grid, Vec::new()) else { return Vec::new() };
    for limit in grid.limits() {
        let terms = terms(grid, limit);
        for s in 0..context.demand.len() {
            rows.extend((0..context.case.periods()).map(|t| row(context, limit, &terms, s, t)));
        }
    }
    rows
}

/// Adds rows for the limits that supply less demand, as `[scenario][bus][period]`, breaks by more
/// than the tolerance.
pub(crate) fn add_broken_limits(
    context: Context,
    rows: &mut Vec<Row>,
    injections: &[Vec<Vec<f64>>],
    tolerance_mw: f64,
) {
    let Some(grid) = context.grid else { return };
    let (mut shared, mut known) = (HashMap::new(), HashSet::new());
    for row in rows.iter().filter(|row| row.label.kind == RowKind::Flow) {
        shared.insert((row.label.item, row.label.part), row.terms.clone());
        known.insert(row.label);
    }
    for (s, injections) in injections.iter().enumerate() {
        let mut overloads = grid.overloads(&grid.flows(injections), tolerance_mw);
        overloads.retain(|it| !known.contains(&label(it.limit, it.period).under(s)));
        overloads.sort_by(|a, b| a.period.cmp(&b.period).then(b.mw.total_cmp(&a.mw)));
        for period in overloads.chunk_by(|a, b| a.period == b.period) {
            for overload in period.iter().take(MOST_IN_A_PERIOD) {
                let (limit, t) = (overload.limit, overload.period);
                let Label { item, part, .. } = label(limit, t);
                let terms = shared.entry((item, part)).or_insert_with(|| terms(grid, limit));
                rows.push(row(context, limit, terms, s, t));
            }
        }
    }
}
