//! Sources that need no commitment: renewables and storage.

use serde::{Deserialize, Serialize};

use super::by_period::{ByPeriod, given};

/// A source whose power is free.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Renewable {
    /// Unique among the renewables.
    pub name: String,
    /// The name of its bus. Used only with a network.
    pub bus: Option<String>,
    /// Its type, such as `wind`.
    pub kind: Option<String>,
    /// The power that must be taken in each period, or all that a scenario has if that is less.
    /// `None`: all of it may be curtailed.
    pub must_take_mw: Option<Vec<f64>>,
}

impl Renewable {
    /// A source that may be curtailed to zero.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), bus: None, kind: None, must_take_mw: None }
    }
}

/// A store of energy: a battery, pumped storage, or a reservoir.
///
/// Over a period of `h` hours, the energy `e` becomes `e·(1 − loss_per_h)^h`, plus
/// `h·(charge·charge_efficiency − discharge/discharge_efficiency + inflow − spill)`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Storage {
    /// Unique among the stores.
    pub name: String,
    /// The name of its bus. Used only with a network.
    pub bus: Option<String>,
    /// Its type, such as `hydro`.
    pub kind: Option<String>,
    /// The most energy it holds.
    pub energy_mwh: f64,
    /// The least energy it holds at the end of any period.
    pub min_mwh: f64,
    /// The most power it takes from the grid.
    pub charge_mw: f64,
    /// The most power it gives to the grid.
    pub discharge_mw: f64,
    /// The share of the energy taken that is stored: above 0, and at most 1.
    pub charge_efficiency: f64,
    /// The share of the energy drawn that reaches the grid: above 0, and at most 1.
    pub discharge_efficiency: f64,
    /// The energy held before the first period.
    pub initial_mwh: f64,
    /// The least energy held after the last period. `None` means `initial_mwh`, or for a cyclic
    /// store `min_mwh`.
    pub final_mwh: Option<f64>,
    /// The most energy held after the last period, or `None` for `energy_mwh`. Not for a cyclic store.
    pub final_max_mwh: Option<f64>,
    /// The energy that flows in by itself in an hour. Any part of it may be spilled.
    pub inflow_mw: f64,
    /// Replaces `inflow_mw` in some periods.
    pub inflow_by_period: ByPeriod,
    /// The share of the energy held before a period that is lost in an hour: from 0, and below 1.
    pub loss_per_h: f64,
    /// The cost per MWh taken from the grid.
    pub charge_cost: f64,
    /// The cost per MWh given to the grid.
    pub discharge_cost: f64,
    /// Whether it starts with whatever it ends with, in each scenario, and not with `initial_mwh`.
    pub cyclic: bool,
    /// Whether it may charge and discharge in the same period.
    pub simultaneous: bool,
    /// Its other columns that vary in time.
    pub by_period: StorageSeries,
    /// Whether its final energies stand for a cycle, as they do in a rolling run.
    pub(crate) closes_cycle: bool,
}

/// What replaces a store's columns in some periods. None of the three sizes may pass the store's own.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StorageSeries {
    /// The most energy at the end of the period.
    pub energy_mwh: ByPeriod,
    /// The least energy at the end of the period.
    pub min_mwh: ByPeriod,
    /// The most power from the grid.
    pub charge_mw: ByPeriod,
    /// The most power to the grid.
    pub discharge_mw: ByPeriod,
    /// The cost per MWh taken from the grid.
    pub charge_cost: ByPeriod,
    /// The cost per MWh given to the grid.
    pub discharge_cost: ByPeriod,
    /// The hours `h` for which the period changes its energy, in place of the case's step.
    pub hours: ByPeriod,
}

/// A store's figures in one period. Each is as in [`StorageSeries`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct StoragePeriod {
    pub energy_mwh: f64,
    pub min_mwh: f64,
    pub charge_mw: f64,
    pub discharge_mw: f64,
    pub charge_cost: f64,
    pub discharge_cost: f64,
    pub hours: f64,
}

impl StorageSeries {
    /// Each of them.
    pub(crate) fn all_mut(&mut self) -> [&mut ByPeriod; 7] {
        let Self {
            energy_mwh,
            min_mwh,
            charge_mw,
            discharge_mw,
            charge_cost,
            discharge_cost,
            hours,
        } = self;
        [energy_mwh, min_mwh, charge_mw, discharge_mw, charge_cost, discharge_cost, hours]
    }
}

impl Storage {
    /// An empty store without losses.
    pub fn new(
        name: impl Into<String>,
        energy_mwh: f64,
        charge_mw: f64,
        discharge_mw: f64,
    ) -> Self {
        Self {
            name: name.into(),
            bus: None,
            kind: None,
            energy_mwh,
            min_mwh: 0.0,
            charge_mw,
            discharge_mw,
            charge_efficiency: 1.0,
            discharge_efficiency: 1.0,
            initial_mwh: 0.0,
            final_mwh: None,
            final_max_mwh: None,
            inflow_mw: 0.0,
            inflow_by_period: Vec::new(),
            loss_per_h: 0.0,
            charge_cost: 0.0,
            discharge_cost: 0.0,
            cyclic: false,
            simultaneous: false,
            by_period: StorageSeries::default(),
            closes_cycle: false,
        }
    }

    /// Replaces its initial energy. The final one, which may follow from that, stays where it was.
    pub(crate) fn begin_with(&mut self, mwh: f64) {
        if !self.cyclic {
            self.final_mwh.get_or_insert(self.initial_mwh);
        }
        self.initial_mwh = mwh;
    }

    /// Its inflow in period `t`.
    pub fn inflow_in(&self, t: usize) -> f64 {
        given(&self.inflow_by_period, t).unwrap_or(self.inflow_mw)
    }

    /// Its other figures in period `t`, in a case whose step is `step_h`.
    pub fn in_period(&self, t: usize, step_h: f64) -> StoragePeriod {
        let (series, at) = (&self.by_period, |series, usual| given(series, t).unwrap_or(usual));
        StoragePeriod {
            energy_mwh: at(&series.energy_mwh, self.energy_mwh),
            min_mwh: at(&series.min_mwh, self.min_mwh),
            charge_mw: at(&series.charge_mw, self.charge_mw),
            discharge_mw: at(&series.discharge_mw, self.discharge_mw),
            charge_cost: at(&series.charge_cost, self.charge_cost),
            discharge_cost: at(&series.discharge_cost, self.discharge_cost),
            hours: at(&series.hours, step_h),
        }
    }
}
