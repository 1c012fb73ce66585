//! A thermal unit's production cost curve, whose end points are its limits.
//!
//! Each point may be a series. With `c(t, p)` the cost of an hour at `p` in period `t`, and `c(p)`
//! that of the period with the widest range, a case can hold a curve that is shifted or scaled:
//!
//! ```text
//! c(t, p) = c(p) + no_load(t) + linear(t)·p      as costs that vary in time
//! c(t, p) = price(t)·c(p)                        as a fuel curve, and a fuel of the unit's own
//! ```

use uc_model::{CostPoint, Fuel, FuelPoint, Generator};

use super::entry::{Entry, Series};
use crate::case::log::Log;

pub(super) const OUTPUTS: &str = "Production cost curve (MW)";
pub(super) const COSTS: &str = "Production cost curve ($)";

/// The most points of a curve that varies in time, since each is worked on in every period.
const MAX_VARYING_POINTS: usize = 50;
/// Two costs are the same if they differ by no more than this share of their size.
const COST_ROUNDING: f64 = 1e-9;

/// Each point's output, and the cost of an hour at it. Never empty.
pub(super) struct Curve(Vec<(Series, Series)>);

impl Curve {
    pub(super) fn read(entry: &Entry, log: &mut Log) -> Option<Self> {
        let [outputs, costs] = [OUTPUTS, COSTS].map(|key| entry.object.list(key, log));
        let (outputs, costs) = (outputs?, costs?);
        entry.object.has_length(COSTS, costs, outputs.len(), log).then_some(())?;
        let point = |k: usize| {
            let mw = entry.as_series(&format!("{OUTPUTS}[{k}]"), &outputs[k], log);
            let cost = entry.as_series(&format!("{COSTS}[{k}]"), &costs[k], log);
            (mw, cost.map(|per_step| entry.clock.per_hour(per_step)))
        };
        Some(Self((0..outputs.len()).map(point).collect()))
    }

    pub(super) fn least_mw(&self) -> &Series {
        &self.0[0].0
    }

    pub(super) fn most_mw(&self) -> &Series {
        &self.0[self.0.len() - 1].0
    }

    pub(super) fn is_free(&self) -> bool {
        self.0.iter().all(|(_, cost)| cost.is_zero())
    }

    /// A unit with the curve of one period, and no other cost.
    fn unit_in(&self, t: usize) -> Generator {
        let mut unit = Generator::new("", self.least_mw().at(t), self.most_mw().at(t));
        let point =
            |(mw, cost): &(Series, Series)| CostPoint { mw: mw.at(t), cost_per_h: cost.at(t) };
        unit.cost_curve = self.0.iter().map(point).collect();
        unit
    }

    /// Gives a unit these costs. Returns the fuel that they need, if any.
    pub(super) fn set_costs(
        &self,
        entry: &Entry,
        unit: &mut Generator,
        log: &mut Log,
    ) -> Option<Fuel> {
        if !self.0.iter().any(|(mw, cost)| mw.varies() || cost.varies()) {
            unit.cost_curve = self.unit_in(0).cost_curve;
            return None;
        }
        if self.0.len() > MAX_VARYING_POINTS {
            let feature =
                format!("a curve of over {MAX_VARYING_POINTS} points that varies in time");
            entry.refuse(COSTS, &feature, "Give it fewer points.", log);
            return None;
        }
        let periods: Vec<Generator> = (0..entry.clock.periods).map(|t| self.unit_in(t)).collect();
        if let Some(t) = periods.iter().position(|it| !is_ordered(&it.cost_curve)) {
            let problem =
                format!("in period {}, the outputs do not rise from point to point", t + 1);
            log.fault(entry.object.at(OUTPUTS, &problem, "List the points in order of output."));
            return None;
        }
        let width = |unit: &&Generator| unit.p_max_mw - unit.p_min_mw;
        let widest = periods.iter().max_by(|a, b| width(a).total_cmp(&width(b)))?;
        let mut base = Generator::new("", unit.p_min_mw, unit.p_max_mw);
        if self.0.len() > 2 {
            base.cost_curve = extended(widest, unit);
        }
        if let Some(shifts) = periods.iter().map(|it| shift(it, &base)).collect::<Option<Vec<_>>>()
        {
            let (no_load, linear) = shifts.into_iter().unzip();
            (unit.no_load_cost, unit.by_period.no_load_cost) = Series::of(no_load).split();
            (unit.linear_cost, unit.by_period.linear_cost) = Series::of(linear).split();
            unit.cost_curve = base.cost_curve;
            return None;
        }
        let Some(prices) = periods.iter().map(|it| scale(it, &base)).collect() else {
            let remedy = "Keep its shape: from period to period, only add a straight line to it, or \
                          multiply it by a number.";
            entry.refuse(COSTS, "a cost curve whose shape varies in time", remedy, log);
            return None;
        };
        let point = |point: &CostPoint| FuelPoint { mw: point.mw, fuel_per_h: point.cost_per_h };
        unit.fuel.curve = base.cost_curve.iter().map(point).collect();
        unit.fuel.name = Some(unit.name.clone());
        let mut fuel = Fuel::new(&unit.name, 0.0);
        (fuel.price, fuel.price_by_period) = Series::of(prices).split();
        Some(fuel)
    }
}

/// Whether the outputs rise, or repeat at the same cost. A value that could not be read passes.
fn is_ordered(points: &[CostPoint]) -> bool {
    let is_wrong = |a: &CostPoint, b: &CostPoint| {
        a.mw > b.mw || (a.mw == b.mw && (a.cost_per_h - b.cost_per_h).abs() > 0.0)
    };
    !points.windows(2).any(|pair| is_wrong(&pair[0], &pair[1]))
}

/// A period's curve, with its end pieces drawn out over the unit's whole range.
fn extended(period: &Generator, unit: &Generator) -> Vec<CostPoint> {
    let mut points = period.cost_curve.clone();
    let last = points.len() - 1;
    for (k, mw) in [(0, unit.p_min_mw), (last, unit.p_max_mw)] {
        points[k] = CostPoint { mw, cost_per_h: period.hourly_cost(mw) };
    }
    points
}

/// Whether a period's cost is `cost` at every corner of its own curve and of the base.
fn agrees(period: &Generator, base: &Generator, cost: impl Fn(f64) -> f64) -> bool {
    let corners = period.cost_curve.iter().chain(&base.cost_curve).map(|point| point.mw);
    let size = period.cost_curve.iter().fold(1.0_f64, |most, it| most.max(it.cost_per_h.abs()));
    let is_off = |mw: f64| (period.hourly_cost(mw) - cost(mw)).abs() > COST_ROUNDING * size;
    !corners.filter(|mw| (period.p_min_mw..=period.p_max_mw).contains(mw)).any(is_off)
}

/// The no-load and linear costs that turn the base into a period's curve.
fn shift(period: &Generator, base: &Generator) -> Option<(f64, f64)> {
    let (low, high) = (period.p_min_mw, period.p_max_mw);
    let above = |mw: f64| period.hourly_cost(mw) - base.hourly_cost(mw);
    let linear = if high > low { (above(high) - above(low)) / (high - low) } else { 0.0 };
    let no_load = above(low) - linear * low;
    agrees(period, base, |mw| base.hourly_cost(mw) + no_load + linear * mw)
        .then_some((no_load, linear))
}

/// The price that turns the base, as a fuel curve, into a period's curve.
fn scale(period: &Generator, base: &Generator) -> Option<f64> {
    let price = period.hourly_cost(period.p_max_mw) / base.hourly_cost(period.p_max_mw);
    let is_fuel = base.cost_curve.iter().all(|point| point.cost_per_h >= 0.0);
    (is_fuel && price.is_finite() && agrees(period, base, |mw| price * base.hourly_cost(mw)))
        .then_some(price)
}
