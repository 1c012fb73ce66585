//! The answer to a case: a schedule with its cost, bound and prices, or the reason there is none.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::{Schedule, Status, StopReason, Timeline};

/// The result of solving a case.
///
/// Its `horizons` and `penalty_report` hold timings, which differ between otherwise equal runs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// How the solve ended.
    pub status: Status,
    /// Why it ended. Every solve gives one; a result read from a file may not.
    pub stop_reason: Option<StopReason>,
    /// The best schedule found. It has passed the checker.
    pub schedule: Option<Schedule>,
    /// The expected cost, recomputed from the schedule.
    pub cost: Option<f64>,
    /// A proven lower bound on the cost of any schedule.
    pub bound: Option<f64>,
    /// Each generator's spells and costs. Empty without a schedule.
    pub timelines: Vec<Timeline>,
    /// Prices, and what each generator earns at them.
    pub pricing: Option<Pricing>,
    /// Why there is no schedule.
    pub explanation: Option<Explanation>,
    /// The windows of a rolling run. Empty otherwise.
    pub horizons: Vec<Horizon>,
    /// The lines whose outage was not studied because it would split the grid, by position.
    pub skipped_outages: Vec<usize>,
    /// The figures of a run of one of the thesis's schemes.
    pub penalty_report: Option<PenaltyReport>,
}

impl Solution {
    /// A solution with this status and nothing else.
    pub fn new(status: Status) -> Self {
        Self {
            status,
            stop_reason: None,
            schedule: None,
            cost: None,
            bound: None,
            timelines: Vec::new(),
            pricing: None,
            explanation: None,
            horizons: Vec::new(),
            skipped_outages: Vec::new(),
            penalty_report: None,
        }
    }

    /// The proven relative gap, `(cost − bound) / |cost|`, where that is defined.
    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.cost?, self.bound?)
    }
}

fn relative_gap(cost: f64, bound: f64) -> Option<f64> {
    let gap = if bound >= cost { 0.0 } else { (cost - bound) / cost.abs() };
    gap.is_finite().then_some(gap)
}

/// One window of a rolling run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Horizon {
    /// The periods that were kept, by position in the case.
    pub kept: Range<usize>,
    /// The periods solved beyond those.
    pub lookahead_periods: usize,
    /// How the window's solve ended.
    pub status: Status,
    /// Why it ended.
    pub stop_reason: Option<StopReason>,
    /// The cost of the kept periods. These sum to the cost of the run.
    pub kept_cost: Option<f64>,
    /// The cost of the whole window, look-ahead included.
    pub cost: Option<f64>,
    /// A proven lower bound on `cost`, given the state that the window began in.
    pub bound: Option<f64>,
    /// The time taken.
    pub seconds: f64,
}

impl Horizon {
    /// A window with no figures yet.
    pub fn new(kept: Range<usize>, lookahead_periods: usize, status: Status) -> Self {
        let (stop_reason, kept_cost, cost, bound) = (None, None, None, None);
        Self { kept, lookahead_periods, status, stop_reason, kept_cost, cost, bound, seconds: 0.0 }
    }

    /// The window's proven relative gap.
    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.cost?, self.bound?)
    }
}

/// Where prices come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub enum PriceKind {
    /// The duals of the dispatch with the commitment fixed.
    #[default]
    Dispatch,
    /// The prices that maximise the Lagrangian bound.
    ConvexHull,
}

/// Prices, and each generator's account at those prices.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Pricing {
    /// Where the prices come from.
    pub kind: PriceKind,
    /// The prices in each scenario, given that it happens.
    pub scenarios: Vec<Prices>,
    /// One account for each generator, in expectation over the scenarios.
    pub settlements: Vec<Settlement>,
    /// For convex-hull prices: the most by which their Lagrangian bound can fall short of the
    /// highest one, relative to it.
    pub accuracy: Option<f64>,
}

/// Prices per MWh in each period of one scenario.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Prices {
    /// The price of energy. On a network, the mean of the bus prices weighted by demand.
    pub energy: Vec<f64>,
    /// The price of holding a MW of reserve for an hour.
    pub reserve: Vec<f64>,
    /// The price of energy as `[bus][period]`. Empty without a network.
    pub buses: Vec<Vec<f64>>,
    /// The price of holding a MW of each reserve product for an hour, as `[product][period]`. It
    /// includes the prices of those that the product counts towards.
    pub products: Vec<Vec<f64>>,
    /// As `[budget][block]`, and read as those of constraints are.
    pub budgets: Vec<Vec<f64>>,
    /// As `[constraint][block]`: what it would cost to tighten the limit that binds by one of the
    /// constraint's own units. Where its two limits are equal, what it would cost to raise both.
    pub constraints: Vec<Vec<f64>>,
}

/// What one generator earns and spends.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settlement {
    /// Payments for energy and reserve.
    pub revenue: f64,
    /// The cost of following the schedule.
    pub cost: f64,
    /// How much more profit the unit could make at these prices on a schedule of its own.
    pub lost_opportunity: f64,
}

impl Settlement {
    /// Revenue less cost.
    pub fn profit(&self) -> f64 {
        self.revenue - self.cost
    }

    /// The make-whole payment: what it takes to bring a loss back to zero.
    pub fn uplift(&self) -> f64 {
        (self.cost - self.revenue).max(0.0)
    }
}

/// Why a case has no schedule, in the user's terms. It prints as one line for each part.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// What goes wrong, earliest first.
    pub findings: Vec<Finding>,
    /// What would help.
    pub remedies: Vec<String>,
}

/// One reason why there is no schedule.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The whole reason, in sentences.
    pub message: String,
    /// The period concerned, by position in the case.
    pub period: Option<usize>,
    /// The power that is missing (positive) or in excess (negative).
    pub short_mw: Option<f64>,
    /// The names of what is responsible: generators, sources, stores, buses, lines, links, reserve
    /// products, budgets and constraints.
    pub names: Vec<String>,
}

impl Finding {
    /// A finding that is only a message.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), period: None, short_mw: None, names: Vec::new() }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let findings = self.findings.iter().map(|finding| finding.message.as_str());
        let lines: Vec<&str> = findings.chain(self.remedies.iter().map(String::as_str)).collect();
        f.write_str(&lines.join("\n"))
    }
}

/// The columns of the thesis's tables, for one run of its scheme.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PenaltyReport {
    /// The largest distance of a binary from 0 or 1, before rounding.
    pub i_res: f64,
    /// The KKT residual of the smoothed problem.
    pub qp1_res: f64,
    /// The KKT residual of the QP left after rounding, if that was feasible.
    pub qp2_res: Option<f64>,
    /// Iterations on the smoothed problem.
    pub it1: usize,
    /// Iterations on the QP left after rounding.
    pub it2: usize,
    /// The time taken.
    pub seconds: f64,
}
