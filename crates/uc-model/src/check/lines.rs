//! The rules of the grid: line limits, intact and after each outage.
//!
//! Matrices here have one column for each period of each scenario, scenario by scenario.

use std::collections::HashSet;

use faer::Mat;

use super::angles::Grid;
use super::outages::{self, Heaviest};
use super::{CheckError, Log, Rule, TOLERANCE_MW};
use crate::{Case, Schedule, Security};

/// A figure for each line, as `[scenario][line][period]`.
type Tables = Vec<Vec<Vec<f64>>>;

/// A schedule's injections, and the flows that they cause in the intact grid.
struct Study<'a> {
    grid: Grid<'a>,
    injections: Mat<f64>,
    intact: Mat<f64>,
}

pub(super) fn check(case: &Case, schedule: &Schedule, log: &mut Log<'_>) -> Result<(), CheckError> {
    if case.lines().is_empty() {
        return Ok(());
    }
    let (study, periods) = (Study::new(case, schedule)?, case.periods());
    let given = |s: usize, l: usize, t: usize| {
        schedule.dispatch[s].overload_mw.get(l).map_or(0.0, |series| series[t])
    };
    let with_overload = |limit: Option<f64>, s: usize, l: usize, t: usize| {
        let is_soft = case.lines()[l].overload_cost.is_some();
        limit.unwrap_or(f64::INFINITY) + if is_soft { given(s, l, t).max(0.0) } else { 0.0 }
    };
    for (s, dispatch) in schedule.dispatch.iter().enumerate() {
        for (l, line) in case.lines().iter().enumerate() {
            let most_overload = line.overload_cost.map_or(0.0, |_| f64::INFINITY);
            for t in 0..periods {
                let flow = study.intact[(l, s * periods + t)];
                let mut here = log.at(Some(&line.name), Some(s), t);
                here.within(Rule::Overload, given(s, l, t), 0.0, most_overload);
                here.at_most(Rule::LineLimit, flow.abs(), with_overload(line.limit_in(t), s, l, t));
                if let Some(given) = dispatch.flow_mw.get(l) {
                    here.within(Rule::FlowMismatch, given[t], flow, flow);
                }
            }
        }
    }
    for ((column, l), (mw, outage)) in study.after_outages(case) {
        let (line, s, t) = (&case.lines()[l], column / periods, column % periods);
        let limit = with_overload(line.emergency_limit_in(t), s, l, t);
        if mw > limit + TOLERANCE_MW {
            let mut here = log.at(Some(&line.name), Some(s), t);
            let violation = here.broken(Rule::EmergencyLimit, mw, limit);
            violation.outage = Some(case.lines()[outage].name.clone());
        }
    }
    Ok(())
}

pub(super) fn intact_flows(case: &Case, schedule: &Schedule) -> Result<Tables, CheckError> {
    if case.lines().is_empty() {
        return Ok(vec![Vec::new(); case.scenarios.len()]);
    }
    let study = Study::new(case, schedule)?;
    Ok(tables(case, |l, column| study.intact[(l, column)]))
}

pub(super) fn least_overloads(case: &Case, schedule: &Schedule) -> Result<Tables, CheckError> {
    if case.lines().iter().all(|line| line.overload_cost.is_none()) {
        return Ok(vec![Vec::new(); case.scenarios.len()]);
    }
    let study = Study::new(case, schedule)?;
    let heaviest = study.after_outages(case);
    Ok(tables(case, |l, column| {
        let (line, t) = (&case.lines()[l], column % case.periods());
        let excess = |mw: f64, limit: Option<f64>| limit.map_or(0.0, |limit| mw - limit);
        let after = heaviest.get(&(column, l)).map_or(0.0, |it| it.0);
        let most = excess(study.intact[(l, column)].abs(), line.limit_in(t))
            .max(excess(after, line.emergency_limit_in(t)));
        if line.overload_cost.is_some() && most > TOLERANCE_MW { most } else { 0.0 }
    }))
}

/// Lays out a figure that is known by line and column.
fn tables(case: &Case, figure: impl Fn(usize, usize) -> f64) -> Tables {
    let periods = case.periods();
    let series = |s: usize, l: usize| (0..periods).map(|t| figure(l, s * periods + t)).collect();
    let table = |s: usize| (0..case.lines().len()).map(|l| series(s, l)).collect();
    (0..case.scenarios.len()).map(table).collect()
}

impl<'a> Study<'a> {
    fn new(case: &'a Case, schedule: &Schedule) -> Result<Self, CheckError> {
        let grid = Grid::new(case)?;
        let injections = injections(case, schedule, &grid);
        let cause = "reactances cancel each other, or a figure is out of range";
        let intact = grid.flows(&injections, None).ok_or_else(|| CheckError::Grid(cause.into()))?;
        Ok(Self { grid, injections, intact })
    }

    /// The heaviest flow after any outage, by column and line, where that is above the limit.
    fn after_outages(&self, case: &Case) -> Heaviest {
        let lines = case.lines();
        if case.rules.security != Security::NMinus1 {
            return Heaviest::new();
        }
        let listed = case.network.as_ref().and_then(|network| network.contingencies.as_ref());
        let listed: Option<HashSet<&String>> = listed.map(|names| names.iter().collect());
        let is_studied = |&line: &usize| {
            listed.as_ref().is_none_or(|names| names.contains(&lines[line].name))
                && !self.grid.buses.splits(line)
        };
        let outages: Vec<usize> = (0..lines.len()).filter(is_studied).collect();
        outages::heaviest(case, &self.grid, (&self.injections, &self.intact), &outages)
    }
}

/// The power that enters the lines at each bus. The rows of the references stay 0.
fn injections(case: &Case, schedule: &Schedule, Grid { buses, .. }: &Grid<'_>) -> Mat<f64> {
    let mut net = Mat::zeros(case.bus_count(), case.scenarios.len() * case.periods());
    for (s, (scenario, dispatch)) in case.scenarios.iter().zip(&schedule.dispatch).enumerate() {
        let mut add = |bus: usize, sign: f64, series: &[f64]| {
            for (t, mw) in series.iter().enumerate().filter(|_| !buses.is_reference(bus)) {
                net[(bus, s * case.periods() + t)] += sign * mw;
            }
        };
        let (supply, demand) = (buses.supply(case, dispatch), case.demand_by_bus(scenario));
        for bus in 0..buses.count() {
            add(bus, 1.0, &supply[bus]);
            add(bus, -1.0, &demand[bus]);
        }
        for (bid, served) in case.bids.iter().zip(&dispatch.bid_mw) {
            add(buses.position(bid.bus.as_deref()), -1.0, served);
        }
    }
    net
}
