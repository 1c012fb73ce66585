//! A case: the fleet, the demand on it, and the rules to schedule it under.

mod bid;
mod block;
mod budget;
mod by_period;
mod constraint;
mod fuel;
mod generator;
mod member;
mod network;
mod reserve;
mod resources;
mod running;
mod time;

use serde::{Deserialize, Serialize};

pub use bid::Bid;
pub use block::Block;
pub(crate) use block::{Carry, Past, Unfinished};
pub use budget::{Budget, Commodity};
pub use by_period::ByPeriod;
pub(crate) use by_period::given;
pub use constraint::{Constraint, Quantity, Term};
pub use fuel::{Fuel, FuelPoint, FuelUse};
pub use generator::{CostPoint, Generator, GeneratorSeries, StartupTier};
pub use member::Member;
pub(crate) use member::Members;
pub use network::{Bus, Line, Link, Network};
pub use reserve::{Direction, Provider, Reserve, ReserveOffer};
pub use resources::{Renewable, Storage, StoragePeriod, StorageSeries};
pub(crate) use running::Running;
pub use time::{Date, Timestamp};

/// Everything that defines a unit-commitment problem.
///
/// Times are in hours and rates are per hour, whatever the step. The fields are open, so call
/// [`Case::validate`] after changing them; solving, checking and formulating do so themselves.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Case {
    /// The thermal units, and whatever else gives power at a cost.
    pub generators: Vec<Generator>,
    /// The fuels that they name.
    pub fuels: Vec<Fuel>,
    /// Free sources. What each has available is in [`Scenario::renewable_mw`].
    pub renewables: Vec<Renewable>,
    /// Batteries, pumped storage and reservoirs.
    pub storage: Vec<Storage>,
    /// The grid, or `None` for a single bus.
    pub network: Option<Network>,
    /// Demand that is served only if it pays.
    pub bids: Vec<Bid>,
    /// The reserve products, beside each scenario's own [`Scenario::reserve_mw`].
    pub reserves: Vec<Reserve>,
    /// The budgets of energy, fuel and CO₂.
    pub budgets: Vec<Budget>,
    /// The user's own constraints.
    pub constraints: Vec<Constraint>,
    /// The futures that one commitment must serve. A plain case has one, with an empty name.
    pub scenarios: Vec<Scenario>,
    /// The length of a period.
    pub step_minutes: f64,
    /// When each period begins, if known.
    pub times: Option<Vec<Timestamp>>,
    /// The number that users see for the first period: 1, unless this is part of a longer case.
    pub first_period: usize,
    /// How demand must be met.
    pub rules: Rules,
}

impl Case {
    /// An hourly case on one bus, with no reserve.
    pub fn new(generators: Vec<Generator>, demand_mw: Vec<f64>) -> Self {
        Self {
            generators,
            fuels: Vec::new(),
            renewables: Vec::new(),
            storage: Vec::new(),
            network: None,
            bids: Vec::new(),
            reserves: Vec::new(),
            budgets: Vec::new(),
            constraints: Vec::new(),
            scenarios: vec![Scenario::new("", 1.0, demand_mw)],
            step_minutes: 60.0,
            times: None,
            first_period: 1,
            rules: Rules::default(),
        }
    }

    /// Adds a renewable source that has the same power available in every scenario.
    pub fn add_renewable(&mut self, source: Renewable, available_mw: Vec<f64>) {
        self.renewables.push(source);
        for scenario in &mut self.scenarios {
            scenario.renewable_mw.push(available_mw.clone());
        }
    }

    /// The number of periods.
    pub fn periods(&self) -> usize {
        self.scenarios.first().map_or(0, |scenario| scenario.demand_mw.len())
    }

    /// The length of a period in hours.
    pub fn step_h(&self) -> f64 {
        self.step_minutes / 60.0
    }

    /// Whether the case has named scenarios, and not one certain demand.
    pub fn has_scenarios(&self) -> bool {
        self.scenarios.len() > 1 || self.scenarios.iter().any(|s| !s.name.is_empty())
    }

    /// The number of buses: 1 without a network.
    pub fn bus_count(&self) -> usize {
        self.network.as_ref().map_or(1, |network| network.buses.len())
    }

    /// The lines: none without a network.
    pub fn lines(&self) -> &[Line] {
        self.network.as_ref().map_or(&[], |network| &network.lines)
    }

    /// The links: none without a network.
    pub fn links(&self) -> &[Link] {
        self.network.as_ref().map_or(&[], |network| &network.links)
    }

    /// A scenario's demand at each bus, as `[bus][period]`. Without a network there is one row.
    pub fn demand_by_bus(&self, scenario: &Scenario) -> Vec<Vec<f64>> {
        match (&self.network, &scenario.bus_demand_mw) {
            (None, _) => vec![scenario.demand_mw.clone()],
            (Some(_), Some(given)) => given.clone(),
            (Some(network), None) => {
                let total: f64 = network.buses.iter().map(|bus| bus.load_share).sum();
                let part = |bus: &Bus| {
                    scenario.demand_mw.iter().map(|mw| mw * bus.load_share / total).collect()
                };
                network.buses.iter().map(part).collect()
            }
        }
    }

    /// The period at `index` as a message names it: `period 3`, or `period 3 (2026-03-02 02:00)`.
    pub fn describe_period(&self, index: usize) -> String {
        let number = self.first_period + index;
        match self.times.as_ref().and_then(|times| times.get(index)) {
            Some(time) => format!("period {number} ({time})"),
            None => format!("period {number}"),
        }
    }
}

/// One possible future: demand, reserve and renewable power in every period.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scenario {
    /// Unique in the case; empty for the only scenario of a plain case.
    pub name: String,
    /// Its weight in the expected cost, used as given. The weights sum to 1 up to rounding.
    pub probability: f64,
    /// Total demand in each period.
    pub demand_mw: Vec<f64>,
    /// Spinning reserve to be held in each period by committable units that are on.
    pub reserve_mw: Vec<f64>,
    /// Available power, as `[renewable][period]`.
    pub renewable_mw: Vec<Vec<f64>>,
    /// Demand as `[bus][period]`, summing to `demand_mw`. `None` splits it by load share.
    pub bus_demand_mw: Option<Vec<Vec<f64>>>,
}

impl Scenario {
    /// A scenario with no reserve and no renewables.
    pub fn new(name: impl Into<String>, probability: f64, demand_mw: Vec<f64>) -> Self {
        Self {
            name: name.into(),
            probability,
            reserve_mw: vec![0.0; demand_mw.len()],
            demand_mw,
            renewable_mw: Vec::new(),
            bus_demand_mw: None,
        }
    }
}

/// The choices that change which schedules are allowed, and that are not data.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rules {
    /// Whether supply may exceed demand.
    pub balance: Balance,
    /// The cost per MWh of unserved demand, or `None` if all demand must be served.
    pub shed_cost: Option<f64>,
    /// Which line outages the flows must survive.
    pub security: Security,
    /// The cost of each tonne of CO₂.
    pub carbon_price: f64,
}

/// How supply relates to demand in each period.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Balance {
    /// Supply equals demand.
    #[default]
    Exact,
    /// Supply may exceed demand. Not allowed on a network, where the surplus needs a place to go.
    AtLeast,
}

/// Which states of the grid must keep their line limits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Security {
    /// The intact grid.
    #[default]
    Intact,
    /// Also the grid without any one line, at emergency limits. An outage that would split an
    /// island is skipped.
    NMinus1,
}
