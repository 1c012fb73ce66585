//! Line limits.
//!
//! With `f = Σ_bus factor(bus)·(power − demand)(bus) + offset`, from the line's shift factors in the
//! intact grid or after one outage:
//!
//! ```text
//! flow:          −limit ≤ f ≤ limit
//! flow_forward:  f − overload ≤ limit
//! flow_reverse:  f + overload ≥ −limit
//! ```
//!
//! The last two are for a line with an overload cost. All of its rows in a period name the same
//! overload, which is a resource.

use std::cmp::Reverse;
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

/// A limit binds if a flow is this near it in so many periods.
const BINDS: (f64, usize) = (0.01, 2);

/// The rows of one limit, or of one side of a soft limit, over all periods and scenarios.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Family {
    kind: RowKind,
    limit: FlowLimit,
}

impl Family {
    /// The family that limits a flow in this direction.
    fn new(context: Context, limit: FlowLimit, is_reverse: bool) -> Self {
        let kind = match context.case.lines()[limit.line].overload_cost {
            None => RowKind::Flow,
            Some(_) if is_reverse => RowKind::FlowReverse,
            Some(_) => RowKind::FlowForward,
        };
        Self { kind, limit }
    }

    fn of_label(Label { kind, item, part, .. }: Label<RowKind>) -> Option<Self> {
        let limit = FlowLimit { line: item as usize, outage: part.map(|line| line as usize) };
        kind.is_flow().then_some(Self { kind, limit })
    }

    fn terms(self, grid: &Grid) -> Arc<Terms> {
        let (FlowLimit { line, outage }, mut terms) = (self.limit, Terms::default());
        terms.add_flow(1.0, grid.shift_factors(line, outage));
        terms.overload = match self.kind {
            RowKind::FlowForward => Some((line, -1.0)),
            RowKind::FlowReverse => Some((line, 1.0)),
            _ => None,
        };
        Arc::new(terms)
    }

    fn row(self, context: Context, terms: &Arc<Terms>, (s, t): (usize, usize), mw: f64) -> Row {
        let centre = terms.of_demand(&context.demand[s], t);
        let bounds = match self.kind {
            RowKind::FlowForward => (f64::NEG_INFINITY, centre + mw),
            RowKind::FlowReverse => (centre - mw, f64::INFINITY),
            _ => (centre - mw, centre + mw),
        };
        let label = Label::new(self.kind, self.limit.line, t);
        let label = self.limit.outage.map_or(label, |outage| label.part(outage));
        Row { priority: PRIORITY, ..Row::new(label, s, terms, bounds) }
    }
}

fn families(context: Context<'_>, grid: &Grid) -> impl Iterator<Item = Family> {
    grid.limits().flat_map(move |limit| {
        let [forward, reverse] = [false, true].map(|side| Family::new(context, limit, side));
        [forward].into_iter().chain((reverse != forward).then_some(reverse))
    })
}

/// At least the number of rows that [`every_limit`] has for each period and scenario.
pub(crate) fn limit_count(context: Context) -> usize {
    context.grid.map_or(0, |grid| families(context, grid).count())
}

/// The rows of every limit, in every period and scenario.
pub(crate) fn every_limit(context: Context) -> Vec<Row> {
    context
        .grid
        .map_or_else(Vec::new, |grid| whole_families(context, grid, families(context, grid)))
}

/// The rows, in every period and scenario, of the few limits that bind most often under these flows.
/// Their periods need not be the case's, and are taken as its first.
pub(crate) fn binding_limits(context: Context, flow_mw: &[Vec<f64>]) -> Vec<Row> {
    let Some(grid) = context.grid else { return Vec::new() };
    let within = |series: &Vec<f64>| series.iter().copied().take(context.case.periods()).collect();
    let binding = grid.excesses(&flow_mw.iter().map(within).collect::<Vec<_>>(), -BINDS.0);
    let mut counts: Vec<(Family, usize)> = Vec::new();
    for family in binding.iter().map(|it| Family::new(context, it.limit, it.is_reverse)) {
        match counts.iter_mut().find(|it| it.0 == family) {
            Some(known) => known.1 += 1,
            None => counts.push((family, 1)),
        }
    }
    counts.sort_by_key(|it| Reverse(it.1));
    let often = counts.into_iter().filter(|it| it.1 >= BINDS.1).take(MOST_IN_A_PERIOD);
    whole_families(context, grid, often.map(|it| it.0))
}

fn whole_families(
    context: Context,
    grid: &Grid,
    families: impl Iterator<Item = Family>,
) -> Vec<Row> {
    let mut rows = Vec::new();
    for family in families {
        let terms = family.terms(grid);
        for s in 0..context.demand.len() {
            let limits = grid.limit_mw(family.limit).iter().enumerate();
            let limits = limits.filter(|(_, mw)| mw.is_finite());
            rows.extend(limits.map(|(t, &mw)| family.row(context, &terms, (s, t), mw)));
        }
    }
    rows
}

/// By line and period, the overload that these rows ask for in scenario `s`.
fn covered_by(
    context: Context,
    rows: &[Row],
    s: usize,
    injections: &[Vec<f64>],
) -> HashMap<(usize, usize), f64> {
    let mut covered = HashMap::new();
    for row in rows.iter().filter(|row| row.scenario == s) {
        let (Some(family), Some((line, side))) = (Family::of_label(row.label), row.terms.overload)
        else {
            continue;
        };
        let t = row.periods.start;
        let limit = context.grid.map_or(0.0, |grid| grid.limit_mw(family.limit)[t]);
        let most = covered.entry((line, t)).or_insert(0.0);
        *most = (-side * row.terms.flow(injections, t) - limit).max(*most);
    }
    covered
}

/// Adds rows for the limits that supply less demand, as `[scenario][bus][period]`, breaks by more
/// than the tolerance.
///
/// A soft limit counts as broken whatever is paid for it. Once the row of a line's largest excess is
/// known, its overload covers all the others.
pub(crate) fn add_broken_limits(
    context: Context,
    rows: &mut Vec<Row>,
    injections: &[Vec<Vec<f64>>],
    tolerance_mw: f64,
) {
    let Some(grid) = context.grid else { return };
    let (mut shared, mut known) = (HashMap::new(), HashSet::new());
    for (family, row) in rows.iter().filter_map(|row| Some((Family::of_label(row.label)?, row))) {
        shared.insert(family, row.terms.clone());
        known.insert((family, row.scenario, row.periods.start));
    }
    for (s, injections) in injections.iter().enumerate() {
        let covered = covered_by(context, rows, s, injections);
        let excesses = grid.excesses(&grid.flows(injections), tolerance_mw).into_iter();
        let excesses = excesses.filter(|it| {
            covered.get(&(it.limit.line, it.period)).is_none_or(|mw| it.mw > mw + tolerance_mw)
        });
        let mut broken: Vec<(Family, usize, f64)> = excesses
            .map(|it| (Family::new(context, it.limit, it.is_reverse), it.period, it.mw))
            .filter(|&(family, t, _)| !known.contains(&(family, s, t)))
            .collect();
        broken.sort_by(|a, b| a.1.cmp(&b.1).then(b.2.total_cmp(&a.2)));
        for period in broken.chunk_by(|a, b| a.1 == b.1) {
            for &(family, t, _) in period.iter().take(MOST_IN_A_PERIOD) {
                let terms = shared.entry(family).or_insert_with(|| family.terms(grid));
                rows.push(family.row(context, terms, (s, t), grid.limit_mw(family.limit)[t]));
            }
        }
    }
}
