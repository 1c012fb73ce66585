//! A generator: a thermal unit, or anything else that gives power at a cost.

use serde::{Deserialize, Serialize};

use super::by_period::{ByPeriod, given};
use super::fuel::{FuelUse, interpolate};

/// A unit that is either off, or on between its minimum and maximum output.
///
/// A minimum time or a start-up tier is reached once that many hours have passed, `initial_h`
/// included. So the periods still owed at the start are ceil((minimum − served) / step).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Generator {
    /// Unique in the case.
    pub name: String,
    /// The name of its bus. Used only with a network.
    pub bus: Option<String>,
    /// Its type, such as `coal`. Totals and charts group by it, and other tables can name it.
    pub kind: Option<String>,
    /// Whether it has an on/off choice. If not, it is on before the case and in every period, and
    /// never starts or stops. Its availability is then its profile, below which its minimum gives
    /// way, and its ramps act on its whole output. It holds reserve only by an offer.
    pub committable: bool,
    /// The least output while on.
    pub p_min_mw: f64,
    /// The most output plus reserve.
    pub p_max_mw: f64,
    /// The cost of an hour on, whatever the output.
    pub no_load_cost: f64,
    /// The cost per MWh.
    pub linear_cost: f64,
    /// An hour at `p` MW adds `quadratic_cost · p²`. Not negative, and 0 beside a cost curve.
    pub quadratic_cost: f64,
    /// A piecewise-linear hourly cost, added to the terms above. Empty for none; otherwise in order
    /// of output, and covering the range from `p_min_mw` to `p_max_mw`. It need not be convex.
    pub cost_curve: Vec<CostPoint>,
    /// What it burns.
    pub fuel: FuelUse,
    /// The cost of a start, unless a tier applies.
    pub startup_cost: f64,
    /// Costs that replace `startup_cost` after longer times off, in order of that time.
    pub startup_tiers: Vec<StartupTier>,
    /// The cost of a stop.
    pub shutdown_cost: f64,
    /// The shortest run. The end of the case may cut a run short.
    pub min_up_h: f64,
    /// The shortest time off.
    pub min_down_h: f64,
    /// The most that output above the minimum (0 when off), plus reserve, may rise in an hour.
    pub ramp_up_mw_per_h: Option<f64>,
    /// The most that output above the minimum (0 when off) may fall in an hour.
    pub ramp_down_mw_per_h: Option<f64>,
    /// The most output plus reserve in the first period of a run.
    pub startup_limit_mw: Option<f64>,
    /// The most output plus reserve in the last period before a stop.
    pub shutdown_limit_mw: Option<f64>,
    /// Whether the ramps also hold on the way up from 0 in a start, and down to 0 in a stop.
    pub ramp_on_start_stop: bool,
    /// Whether it may start. If not, it stays off once it is off.
    pub can_start: bool,
    /// Whether it may stop. If not, only an outage ends a run.
    pub can_stop: bool,
    /// Positive: on for this long before the first period. Negative: off. `None`: off for longer
    /// than any rule remembers.
    pub initial_h: Option<f64>,
    /// The output before the first period. If it is `None` for a unit that is on, no ramp or
    /// shut-down limit links the first period to the past.
    pub initial_mw: Option<f64>,
    /// The reserve held before the first period, which counts against the shut-down limit.
    pub initial_reserve_mw: f64,
    /// Whether the unit must be on in every period. A unit with an availability series is excused
    /// during an outage, and while it still owes minimum down time.
    pub must_run: bool,
    /// The most output plus reserve in each period.
    ///
    /// A value of 0, or below `p_min_mw` by more than the checker's tolerance, is an outage: the
    /// unit is off, and its stop is exempt from the ramp down, the shut-down limit and the minimum
    /// up time.
    pub availability_mw: Option<Vec<f64>>,
    /// Its columns that vary in time.
    pub by_period: GeneratorSeries,
}

/// What replaces a generator's columns in some periods.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GeneratorSeries {
    /// The whole cost per MWh: in such a period, the fuel for its output is not paid for on top.
    pub linear_cost: ByPeriod,
    /// The cost of an hour on.
    pub no_load_cost: ByPeriod,
    /// The cost of a start in that period, unless a tier applies.
    pub startup_cost: ByPeriod,
    /// The state that it must have, beside all of its other rules.
    pub on: ByPeriod<bool>,
    /// The least output while on, where that is above `p_min_mw`. Ramps still act on the output
    /// above `p_min_mw`.
    pub p_min_mw: ByPeriod,
}

impl Generator {
    /// A unit with no cost and no other limit, which has been off for a long time.
    pub fn new(name: impl Into<String>, p_min_mw: f64, p_max_mw: f64) -> Self {
        Self {
            name: name.into(),
            bus: None,
            kind: None,
            committable: true,
            p_min_mw,
            p_max_mw,
            no_load_cost: 0.0,
            linear_cost: 0.0,
            quadratic_cost: 0.0,
            cost_curve: Vec::new(),
            fuel: FuelUse::default(),
            startup_cost: 0.0,
            startup_tiers: Vec::new(),
            shutdown_cost: 0.0,
            min_up_h: 0.0,
            min_down_h: 0.0,
            ramp_up_mw_per_h: None,
            ramp_down_mw_per_h: None,
            startup_limit_mw: None,
            shutdown_limit_mw: None,
            ramp_on_start_stop: true,
            can_start: true,
            can_stop: true,
            initial_h: None,
            initial_mw: None,
            initial_reserve_mw: 0.0,
            must_run: false,
            availability_mw: None,
            by_period: GeneratorSeries::default(),
        }
    }

    /// Whether the unit is on before the first period.
    pub fn initially_on(&self) -> bool {
        !self.committable || self.initial_h.is_some_and(|hours| hours > 0.0)
    }

    /// The cost of an hour on at `mw`, by its cost columns and its curve alone: without fuel that
    /// is paid for on top, and without series. The curve's end pieces extend past its end points.
    pub fn hourly_cost(&self, mw: f64) -> f64 {
        self.no_load_cost
            + (self.linear_cost + self.quadratic_cost * mw) * mw
            + self.cost_on_curve(mw)
    }

    pub(super) fn cost_on_curve(&self, mw: f64) -> f64 {
        interpolate(self.cost_curve.iter().map(|point| (point.mw, point.cost_per_h)), mw)
    }

    /// The least output while on in period `t`.
    pub(crate) fn least_mw(&self, t: usize) -> f64 {
        let least =
            given(&self.by_period.p_min_mw, t).map_or(self.p_min_mw, |mw| mw.max(self.p_min_mw));
        match &self.availability_mw {
            Some(profile) if !self.committable => least.min(profile[t].max(0.0)),
            _ => least,
        }
    }
}

/// A corner of a piecewise-linear cost curve.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct CostPoint {
    /// The output.
    pub mw: f64,
    /// The cost of an hour at that output.
    pub cost_per_h: f64,
}

/// The cost of a start after at least some time off.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct StartupTier {
    /// The time off from which this tier applies.
    pub after_h: f64,
    /// The whole cost of such a start.
    pub cost: f64,
}
