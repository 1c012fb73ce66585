//! The rules of the grid: line limits, intact and after each outage.
//!
//! Matrices here have one column for each period of each scenario, scenario by scenario.

use faer::Mat;

use super::angles::Grid;
use super::{CheckError, Log, Rule, TOLERANCE_MW};
use crate::{Case, Line, Network, Schedule, Security};

pub(super) fn check(case: &Case, schedule: &Schedule, log: &mut Log<'_>) -> Result<(), CheckError> {
    let Some(network) = &case.network else { return Ok(()) };
    let grid = Grid::new(network)?;
    let injections = injections(case, schedule, &grid)?;
    let flows = solve_intact(&grid, &injections)?;
    for (s, dispatch) in schedule.dispatch.iter().enumerate() {
        for (l, line) in network.lines.iter().enumerate() {
            for t in 0..case.periods() {
                let flow = flows[(l, s * case.periods() + t)];
                let mut here = log.at(Some(&line.name), Some(s), t);
                here.at_most(Rule::LineLimit, flow.abs(), line.limit_mw.unwrap_or(f64::INFINITY));
                if let Some(given) = dispatch.flow_mw.get(l) {
                    here.within(Rule::FlowMismatch, given[t], flow, flow);
                }
            }
        }
    }
    if case.rules.security == Security::NMinus1 {
        check_outages(network, &grid, &injections, case.periods(), log);
    }
    Ok(())
}

pub(super) fn intact_flows(
    case: &Case,
    schedule: &Schedule,
) -> Result<Vec<Vec<Vec<f64>>>, CheckError> {
    let Some(network) = &case.network else { return Ok(vec![Vec::new(); case.scenarios.len()]) };
    let grid = Grid::new(network)?;
    let flows = solve_intact(&grid, &injections(case, schedule, &grid)?)?;
    let periods = case.periods();
    let series = |s: usize, l: usize| (0..periods).map(|t| flows[(l, s * periods + t)]).collect();
    let table = |s: usize| (0..network.lines.len()).map(|l| series(s, l)).collect();
    Ok((0..case.scenarios.len()).map(table).collect())
}

fn solve_intact(grid: &Grid<'_>, injections: &Mat<f64>) -> Result<Mat<f64>, CheckError> {
    let cause = "reactances cancel each other, or a figure is out of range";
    grid.flows(injections, None).ok_or_else(|| CheckError::Grid(cause.to_owned()))
}

fn check_outages(
    network: &Network,
    grid: &Grid<'_>,
    injections: &Mat<f64>,
    periods: usize,
    log: &mut Log<'_>,
) {
    let limit = |line: &Line| line.emergency_limit_mw.or(line.limit_mw).unwrap_or(f64::INFINITY);
    let limits: Vec<f64> = network.lines.iter().map(limit).collect();
    if limits.iter().all(|limit| limit.is_infinite()) {
        return;
    }
    // The heaviest flow on each line in each column, and the outage that causes it.
    let mut worst = vec![vec![(0.0, 0); limits.len()]; injections.ncols()];
    for outage in (0..limits.len()).filter(|&line| !grid.splits(line)) {
        // Where the remaining reactances cancel, the flows grow without bound.
        let unbounded = |line, _| if line == outage { 0.0 } else { f64::INFINITY };
        let flows = grid
            .flows(injections, Some(outage))
            .unwrap_or_else(|| Mat::from_fn(limits.len(), injections.ncols(), unbounded));
        for (column, worst) in worst.iter_mut().enumerate() {
            for (worst, flow) in worst.iter_mut().zip(flows.col_as_slice(column)) {
                if flow.abs() > worst.0 {
                    *worst = (flow.abs(), outage);
                }
            }
        }
    }
    for (column, worst) in worst.iter().enumerate() {
        for ((line, &limit), &(flow, outage)) in network.lines.iter().zip(&limits).zip(worst) {
            if flow > limit + TOLERANCE_MW {
                let mut here = log.at(Some(&line.name), Some(column / periods), column % periods);
                let violation = here.broken(Rule::EmergencyLimit, flow, limit);
                violation.outage = Some(network.lines[outage].name.clone());
            }
        }
    }
}

/// The power that enters the grid at each bus. The reference bus's row stays 0.
fn injections(case: &Case, schedule: &Schedule, grid: &Grid<'_>) -> Result<Mat<f64>, CheckError> {
    let mut net = Mat::zeros(case.bus_count(), case.scenarios.len() * case.periods());
    for (s, (scenario, dispatch)) in case.scenarios.iter().zip(&schedule.dispatch).enumerate() {
        let mut add = |bus: usize, sign: f64, series: &[f64]| {
            for (t, mw) in series.iter().enumerate().filter(|_| bus != 0) {
                net[(bus, s * case.periods() + t)] += sign * mw;
            }
        };
        for (generator, mw) in case.generators.iter().zip(&dispatch.power_mw) {
            add(grid.bus(&generator.name, generator.bus.as_deref())?, 1.0, mw);
        }
        for (source, mw) in case.renewables.iter().zip(&dispatch.renewable_mw) {
            add(grid.bus(&source.name, source.bus.as_deref())?, 1.0, mw);
        }
        for (store, plan) in case.storage.iter().zip(&dispatch.storage) {
            let bus = grid.bus(&store.name, store.bus.as_deref())?;
            add(bus, 1.0, &plan.discharge_mw);
            add(bus, -1.0, &plan.charge_mw);
        }
        for (bus, demand) in case.demand_by_bus(scenario).iter().enumerate() {
            add(bus, -1.0, demand);
            add(bus, 1.0, &dispatch.shed_mw[bus]);
        }
    }
    Ok(net)
}
