//! The JSON result, key by key. Writing and reading share these types.
//!
//! Nearly everything is optional, because a result from another solver gives little.

use serde::{Deserialize, Serialize};
use serde_with::skip_serializing_none;

use super::values::{Derived, Flag, Named};

/// The whole file, and also each entry of its `scenarios`.
#[skip_serializing_none]
#[derive(Default, Serialize, Deserialize)]
#[serde(default, expecting = "a result object")]
pub(super) struct Document {
    pub(super) format_version: Option<Derived<u64>>,
    pub(super) status: Option<String>,
    pub(super) stop_reason: Option<String>,
    pub(super) probability: Option<f64>,
    /// `Some(None)` is written as `null`.
    pub(super) cost: Option<Option<f64>>,
    pub(super) bound: Option<Option<f64>>,
    pub(super) gap: Option<Option<f64>>,
    pub(super) explanation: Option<String>,
    pub(super) findings: Option<Vec<FindingEntry>>,
    pub(super) remedies: Option<Vec<String>>,
    pub(super) costs: Option<Derived<Named<f64>>>,
    pub(super) shed_mwh: Option<f64>,
    pub(super) co2_t: Option<Derived<f64>>,
    pub(super) types: Option<Derived<Named<TypeEntry>>>,
    pub(super) rules: Option<RulesEntry>,
    pub(super) step_minutes: Option<f64>,
    pub(super) first_period: Option<usize>,
    pub(super) periods: Option<usize>,
    pub(super) times: Option<Vec<String>>,
    pub(super) generators: Option<Named<GeneratorEntry>>,
    pub(super) renewables: Option<Named<PowerEntry>>,
    pub(super) storage: Option<Named<StorageEntry>>,
    pub(super) shed_mw: Option<Vec<f64>>,
    pub(super) buses: Option<Named<BusEntry>>,
    pub(super) lines: Option<Named<LineEntry>>,
    pub(super) links: Option<Named<LinkEntry>>,
    pub(super) bids: Option<Named<PowerEntry>>,
    pub(super) reserves: Option<Named<ReserveEntry>>,
    pub(super) budgets: Option<Named<BudgetEntry>>,
    pub(super) constraints: Option<Named<ConstraintEntry>>,
    pub(super) prices: Option<PricesEntry>,
    pub(super) scenarios: Option<Named<Document>>,
    pub(super) pricing: Option<PricingEntry>,
    pub(super) settlements: Option<Named<SettlementEntry>>,
    pub(super) horizons: Option<Vec<HorizonEntry>>,
    pub(super) skipped_outages: Option<Vec<String>>,
    pub(super) penalty_report: Option<PenaltyEntry>,
}

/// The keys that are needed before the case is read.
#[derive(Deserialize)]
#[serde(expecting = "a result object")]
pub(super) struct Header {
    pub(super) rules: Option<RulesEntry>,
    pub(super) step_minutes: Option<f64>,
    pub(super) first_period: Option<usize>,
    pub(super) periods: Option<usize>,
}

/// The one key whose meaning no later format may change.
#[derive(Deserialize)]
#[serde(expecting = "a result object")]
pub(super) struct Version {
    pub(super) format_version: Option<f64>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RulesEntry {
    pub(super) balance: Option<String>,
    pub(super) shed_cost: Option<f64>,
    pub(super) security: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) carbon_price: Option<f64>,
}

#[skip_serializing_none]
#[derive(Serialize)]
pub(super) struct TypeEntry {
    pub(super) energy_mwh: f64,
    pub(super) charge_mwh: Option<f64>,
    pub(super) cost: f64,
    pub(super) co2_t: f64,
}

#[skip_serializing_none]
#[derive(Default, Serialize, Deserialize)]
#[serde(expecting = "an object with `on` and `power_mw`")]
pub(super) struct GeneratorEntry {
    pub(super) on: Option<Vec<Flag>>,
    pub(super) power_mw: Option<Vec<f64>>,
    pub(super) reserve_mw: Option<Vec<f64>>,
    pub(super) starts: Option<Derived<Vec<usize>>>,
    pub(super) spells: Option<Derived<Vec<SpellEntry>>>,
    pub(super) costs: Option<Derived<Named<f64>>>,
    pub(super) fuel: Option<Derived<f64>>,
    pub(super) co2_t: Option<Derived<f64>>,
}

#[derive(Serialize)]
pub(super) struct SpellEntry {
    pub(super) on: Flag,
    pub(super) first_period: usize,
    pub(super) periods: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `power_mw`")]
pub(super) struct PowerEntry {
    pub(super) power_mw: Vec<f64>,
}

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `charge_mw` and `discharge_mw`")]
pub(super) struct StorageEntry {
    pub(super) charge_mw: Vec<f64>,
    pub(super) discharge_mw: Vec<f64>,
    pub(super) energy_mwh: Option<Vec<f64>>,
    pub(super) spill_mw: Option<Derived<Vec<f64>>>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `shed_mw`")]
pub(super) struct BusEntry {
    pub(super) shed_mw: Vec<f64>,
}

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `flow_mw`")]
pub(super) struct LineEntry {
    pub(super) flow_mw: Option<Vec<f64>>,
    pub(super) overload_mw: Option<Vec<f64>>,
    pub(super) congested: Option<Derived<Vec<usize>>>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `flow_mw`")]
pub(super) struct LinkEntry {
    pub(super) flow_mw: Vec<f64>,
}

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `held_mw`")]
pub(super) struct ReserveEntry {
    pub(super) held_mw: Option<Named<Vec<f64>>>,
    pub(super) shortfall_mw: Option<Derived<Vec<f64>>>,
    pub(super) price: Option<Vec<f64>>,
}

/// Each list has a value for each block.
#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `used` and `price`")]
pub(super) struct BudgetEntry {
    pub(super) first_period: Option<Derived<Vec<usize>>>,
    pub(super) used: Option<Derived<Vec<f64>>>,
    pub(super) overrun: Option<Derived<Vec<f64>>>,
    pub(super) price: Option<Vec<f64>>,
}

/// Each list has a value for each block.
#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `value` and `price`")]
pub(super) struct ConstraintEntry {
    pub(super) first_period: Option<Derived<Vec<usize>>>,
    pub(super) value: Option<Derived<Vec<f64>>>,
    pub(super) violation: Option<Derived<Vec<f64>>>,
    pub(super) price: Option<Vec<f64>>,
}

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub(super) struct PricesEntry {
    pub(super) energy: Option<Vec<f64>>,
    pub(super) reserve: Option<Vec<f64>>,
    pub(super) buses: Option<Named<Vec<f64>>>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct PricingEntry {
    pub(super) kind: String,
    pub(super) accuracy: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SettlementEntry {
    pub(super) revenue: f64,
    pub(super) cost: f64,
    pub(super) profit: Option<f64>,
    pub(super) uplift: Option<f64>,
    pub(super) lost_opportunity: f64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct HorizonEntry {
    pub(super) first_period: usize,
    pub(super) periods: usize,
    pub(super) lookahead_periods: usize,
    pub(super) status: String,
    pub(super) stop_reason: Option<String>,
    pub(super) kept_cost: Option<f64>,
    pub(super) cost: Option<f64>,
    pub(super) bound: Option<f64>,
    pub(super) gap: Option<f64>,
    pub(super) seconds: f64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct FindingEntry {
    pub(super) message: String,
    pub(super) period: Option<usize>,
    pub(super) short_mw: Option<f64>,
    pub(super) names: Vec<String>,
}

/// A residual that overflowed is `null`.
#[derive(Serialize, Deserialize)]
pub(super) struct PenaltyEntry {
    pub(super) i_res: Option<f64>,
    pub(super) qp1_res: Option<f64>,
    pub(super) qp2_res: Option<f64>,
    pub(super) it1: usize,
    pub(super) it2: usize,
    pub(super) objective: Option<f64>,
    pub(super) time: f64,
}
