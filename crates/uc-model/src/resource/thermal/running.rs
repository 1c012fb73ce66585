//! A unit's running cost and its fuel curve, prepared for each period.

use super::curve::{Curve, corners};
use crate::case::Member;
use crate::{Case, Commodity};

/// A unit's running cost in every period.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct RunningCost {
    /// The lower convex envelope of its mean cost. No-load is paid once whatever the probabilities
    /// sum to, so its part of each base is divided by that sum.
    pub(super) usual: Curve,
    /// The cost itself, in each period or once for all. Empty if it is the usual one.
    pub(super) exact: Vec<Curve>,
    /// The coefficient of the squared output. If not 0, there is one segment.
    pub(super) quadratic: f64,
    /// The fuel per hour on its fuel curve, if a budget counts that. It has the cost's segments.
    pub(super) fuel: Option<Curve>,
    /// Whether some such budget has a minimum, and a maximum.
    fuel_limits: [bool; 2],
}

impl RunningCost {
    /// The cost of the generator at this position, between two outputs.
    pub(super) fn new(case: &Case, item: usize, (low, high): (f64, f64), probability: f64) -> Self {
        let (generator, step) = (&case.generators[item], case.step_h());
        let (running, corners) = (case.running(generator), corners(generator, low, high));
        let carbon = case.rules.carbon_price * running.co2_t();
        let in_period = |t: usize| {
            let no_load = running.no_load_cost(t) + carbon * generator.fuel.no_load;
            let output =
                |mw| running.production_cost(t, mw) + carbon * generator.fuel.for_output(mw);
            let mut curve = Curve::through(&corners, |mw| output(mw) * step);
            curve.base += no_load * step / probability;
            if let [whole] = &mut curve.segments[..]
                && generator.cost_curve.is_empty()
                && generator.fuel.curve.is_empty()
            {
                let (linear, fuel_price) = running.output_prices(t);
                let fuel = (fuel_price + carbon) * generator.fuel.heat_rate;
                whole.slope = (linear + fuel + 2.0 * generator.quadratic_cost * low) * step;
            }
            curve
        };
        let mut exact: Vec<Curve> =
            (0..if running.varies() { case.periods() } else { 1 }).map(in_period).collect();
        exact.truncate(if exact.iter().all(|curve| *curve == exact[0]) { 1 } else { exact.len() });

        let budgets = case.budgets.iter().filter(|budget| {
            !generator.fuel.curve.is_empty()
                && budget.of != Commodity::Energy
                && budget.counts(case, Member::Generator(item))
        });
        let fuel_limits = budgets.fold([false; 2], |[min, max], budget| {
            [min || budget.min.is_some(), max || budget.max.is_some()]
        });
        let fuel = (fuel_limits != [false; 2])
            .then(|| Curve::through(&corners, |mw| generator.fuel.on_curve(mw)));
        let usual = mean(&exact).envelope();
        if exact.len() == 1 && exact[0].is_convex() && fuel.is_none() {
            exact.clear();
        }
        Self { usual, exact, quadratic: generator.quadratic_cost * step, fuel, fuel_limits }
    }

    /// Whether the usual cost is the cost in every period.
    #[inline]
    pub(super) fn is_usual(&self) -> bool {
        self.exact.is_empty()
    }

    pub(super) fn curve(&self, t: usize) -> &Curve {
        self.exact.get(t).or(self.exact.first()).unwrap_or(&self.usual)
    }

    /// Whether it could pay to use segment `k` in period `t` before the one below it is full: to save
    /// cost, or for the sake of a fuel budget.
    pub(super) fn needs_order(&self, t: usize, k: usize) -> bool {
        let [has_min, has_max] = self.fuel_limits;
        let for_fuel = |fuel: &Curve| {
            (has_min && fuel.bends_down(k, -1.0)) || (has_max && fuel.bends_down(k, 1.0))
        };
        k > 0 && (self.curve(t).bends_down(k, 1.0) || self.fuel.as_ref().is_some_and(for_fuel))
    }

    pub(super) fn at(&self, curve: &Curve, above: f64) -> f64 {
        curve.at(above) + self.quadratic * above * above
    }
}

fn mean(curves: &[Curve]) -> Curve {
    let (mut mean, count) = (curves[0].clone(), curves.len() as f64);
    mean.base = curves.iter().map(|curve| curve.base).sum::<f64>() / count;
    for (k, segment) in mean.segments.iter_mut().enumerate() {
        segment.slope = curves.iter().map(|curve| curve.segments[k].slope).sum::<f64>() / count;
    }
    mean
}
