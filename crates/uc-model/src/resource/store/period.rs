//! A store's figures in one period.

use crate::{Storage, StoragePeriod};

/// One period of a store, in the terms of its energy balance.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Period {
    /// The limits on the energy at its end.
    pub(crate) energy_mwh: f64,
    pub(crate) min_mwh: f64,
    pub(crate) charge_mw: f64,
    pub(crate) discharge_mw: f64,
    /// The share of the energy that lasts through it.
    pub(super) keep: f64,
    /// The MWh stored by charging at a MW.
    pub(super) gain: f64,
    /// The MWh drawn by discharging at a MW.
    pub(super) loss: f64,
    /// The MWh that flow in by themselves.
    pub(super) inflow: f64,
    /// The cost of a MW, if its scenario happens.
    pub(super) charge_cost: f64,
    pub(super) discharge_cost: f64,
}

impl Period {
    pub(super) fn new(given: &Storage, t: usize, step_h: f64) -> Self {
        let StoragePeriod {
            energy_mwh,
            min_mwh,
            charge_mw,
            discharge_mw,
            charge_cost,
            discharge_cost,
            hours,
        } = given.in_period(t, step_h);
        Self {
            energy_mwh,
            min_mwh: min_mwh.clamp(0.0, energy_mwh),
            charge_mw,
            discharge_mw,
            keep: (1.0 - given.loss_per_h).powf(hours).max(f64::MIN_POSITIVE),
            gain: hours * given.charge_efficiency,
            loss: hours / given.discharge_efficiency,
            inflow: hours * given.inflow_in(t).max(0.0),
            charge_cost: step_h * charge_cost,
            discharge_cost: step_h * discharge_cost,
        }
    }

    /// What these powers add to the energy.
    pub(super) fn energy_change(&self, charge_mw: f64, discharge_mw: f64) -> f64 {
        self.gain * charge_mw - self.loss * discharge_mw
    }

    /// What these powers cost.
    pub(super) fn cost(&self, charge_mw: f64, discharge_mw: f64) -> f64 {
        self.charge_cost * charge_mw + self.discharge_cost * discharge_mw
    }

    /// The most that charging adds.
    pub(super) fn rise(&self) -> f64 {
        self.energy_change(self.charge_mw, 0.0)
    }

    /// The most that discharging draws.
    pub(super) fn fall(&self) -> f64 {
        -self.energy_change(0.0, self.discharge_mw)
    }

    /// The MW that this much stored energy gives the grid.
    pub(crate) fn power_from(&self, mwh: f64) -> f64 {
        mwh / self.loss
    }

    /// Whether charging and discharging at once wastes energy. If not, their difference does the same
    /// for no more cost.
    pub(super) fn can_waste(&self) -> bool {
        self.gain < self.loss && self.charge_mw > 0.0 && self.discharge_mw > 0.0
    }
}
