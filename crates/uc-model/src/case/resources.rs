//! Sources that need no commitment: renewables and storage.

/// A source whose power is free.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Renewable {
    /// Unique among the renewables.
    pub name: String,
    /// The name of its bus. Used only with a network.
    pub bus: Option<String>,
    /// The power that must be taken in each period, or all that a scenario has if that is less.
    /// `None`: all of it may be curtailed.
    pub must_take_mw: Option<Vec<f64>>,
}

impl Renewable {
    /// A source that may be curtailed to zero.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), bus: None, must_take_mw: None }
    }
}

/// A store of energy. It never charges and discharges in the same period, and holds no reserve.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Storage {
    /// Unique among the stores.
    pub name: String,
    /// The name of its bus. Used only with a network.
    pub bus: Option<String>,
    /// The most energy it holds.
    pub energy_mwh: f64,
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
    /// The least energy held after the last period. `None` means `initial_mwh`.
    pub final_mwh: Option<f64>,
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
            energy_mwh,
            charge_mw,
            discharge_mw,
            charge_efficiency: 1.0,
            discharge_efficiency: 1.0,
            initial_mwh: 0.0,
            final_mwh: None,
        }
    }
}
