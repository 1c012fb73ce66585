//! What every unit does in every period.

use serde::{Deserialize, Serialize};

use crate::Case;

/// One commitment, and a dispatch under it for each scenario.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Schedule {
    /// Which generators are on, as `[generator][period]`.
    pub on: Vec<Vec<bool>>,
    /// One dispatch for each of the case's scenarios.
    pub dispatch: Vec<Dispatch>,
}

/// The power of every source in one scenario.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dispatch {
    /// Output, as `[generator][period]`; exactly 0 when off.
    pub power_mw: Vec<Vec<f64>>,
    /// Spinning reserve, as `[generator][period]`.
    pub reserve_mw: Vec<Vec<f64>>,
    /// Power taken, as `[renewable][period]`.
    pub renewable_mw: Vec<Vec<f64>>,
    /// What each store does.
    pub storage: Vec<StorageDispatch>,
    /// Unserved demand, as `[bus][period]`. Without a network there is one row.
    pub shed_mw: Vec<Vec<f64>>,
    /// Flow in the intact grid, as `[line][period]`. Empty without a network, and in a schedule
    /// from elsewhere that gives none.
    pub flow_mw: Vec<Vec<f64>>,
    /// What is paid for above each line's limits, as `[line][period]`. Empty unless some line has
    /// an overload cost.
    pub overload_mw: Vec<Vec<f64>>,
    /// What each link sends, as `[link][period]`: positive from its `from_bus`, and negative from
    /// its `to_bus`.
    pub link_mw: Vec<Vec<f64>>,
    /// The demand that is served, as `[bid][period]`.
    pub bid_mw: Vec<Vec<f64>>,
    /// What is held of each reserve product, as `[product][provider][period]`, in the order of
    /// [`Reserve::providers`](crate::Reserve::providers).
    pub held_mw: Vec<Vec<Vec<f64>>>,
}

/// What one store does in each period.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StorageDispatch {
    /// Power taken from the grid.
    pub charge_mw: Vec<f64>,
    /// Power given to the grid.
    pub discharge_mw: Vec<f64>,
    /// Energy held at the end of the period.
    pub energy_mwh: Vec<f64>,
}

impl Schedule {
    /// A schedule of the case's shape with every unit off, every figure 0 and no flows.
    pub fn idle(case: &Case) -> Self {
        let series = vec![0.0; case.periods()];
        let table = |rows: usize| vec![series.clone(); rows];
        let store = StorageDispatch {
            charge_mw: series.clone(),
            discharge_mw: series.clone(),
            energy_mwh: series.clone(),
        };
        let has_soft_limits = case.lines().iter().any(|line| line.overload_cost.is_some());
        let dispatch = Dispatch {
            power_mw: table(case.generators.len()),
            reserve_mw: table(case.generators.len()),
            renewable_mw: table(case.renewables.len()),
            storage: vec![store; case.storage.len()],
            shed_mw: table(case.bus_count()),
            flow_mw: Vec::new(),
            overload_mw: table(if has_soft_limits { case.lines().len() } else { 0 }),
            link_mw: table(case.links().len()),
            bid_mw: table(case.bids.len()),
            held_mw: case.reserves.iter().map(|it| table(it.providers(case).len())).collect(),
        };
        Self {
            on: vec![vec![false; case.periods()]; case.generators.len()],
            dispatch: vec![dispatch; case.scenarios.len()],
        }
    }
}
