//! The usual size of prices, from a merit order by average cost at full output.
//!
//! These figures size steps and penalties. A bound holds whatever they are.

use super::System;
use super::envelope::Need;
use super::resources::Resources;
use crate::Case;
use crate::coupling::{Row, Total};
use crate::resource::Resource;

/// A breach costs this many times the usual price, and at least that many times the dearest MW.
const BREACH_FACTORS: (f64, f64) = (200.0, 3.0);

/// The usual price is at least this share of the fleet's fixed costs for each MW.
const FIXED_COST_SHARE: f64 = 1e-3;

/// One unit in the merit order.
struct Step {
    price: f64,
    /// Its capacity, and that of all cheaper units.
    reach_mw: f64,
}

/// Prices for a MW in one period.
pub(super) struct PriceLevels {
    order: Vec<Step>,
    usual: f64,
    breach: f64,
}

impl PriceLevels {
    pub(super) fn new(case: &Case, resources: &Resources, needs: &[Vec<Need>]) -> Self {
        let mut order = Vec::new();
        let (mut fixed_costs, mut dearest) = (0.0, 0.0_f64);
        for thermal in &resources.thermal {
            let (unit, mw) = (&thermal.unit, thermal.rating().most);
            order.extend(
                (mw > 0.0)
                    .then(|| Step { price: unit.running_cost(unit.span()) / mw, reach_mw: mw }),
            );
            fixed_costs += unit.cold_start().abs() + unit.running_cost(0.0).abs();
            dearest = dearest.max(unit.pieces(1).last().map_or(0.0, |piece| piece.slope));
        }
        order.sort_by(|a, b| a.price.total_cmp(&b.price));
        (1..order.len()).for_each(|k| order[k].reach_mw += order[k - 1].reach_mw);
        let capacity = order.last().map_or(0.0, |step| step.reach_mw).max(1.0);

        let mut levels = Self { order, usual: 1.0, breach: 0.0 };
        let mut total = 0.0;
        for (s, (scenario, needs)) in case.scenarios.iter().zip(needs).enumerate() {
            for (t, need) in needs.iter().enumerate() {
                let offers = Offers::new(resources, s, t);
                total += scenario.probability * levels.price(*need, 0.0).min(offers.cap).abs();
                dearest = dearest.max(offers.dearest);
            }
        }
        let usual = (total / case.periods() as f64).max(FIXED_COST_SHARE * fixed_costs / capacity);
        levels.usual = if usual > 0.0 { usual } else { 1.0 };
        levels.breach = (BREACH_FACTORS.0 * levels.usual).max(BREACH_FACTORS.1 * dearest);
        levels
    }

    /// The price at which the units cover the need, less what comes free.
    fn price(&self, need: Need, free_mw: f64) -> f64 {
        let mw = need.least_mw + need.reserve_mw - free_mw;
        let marginal = self.order.get(self.order.partition_point(|step| step.reach_mw < mw));
        marginal.or(self.order.last()).filter(|_| mw > 0.0).map_or(0.0, |step| step.price)
    }
}

/// The offers of one period, in sum.
struct Offers {
    free_mw: f64,
    /// The least and the most that an offer with a cost asks.
    cap: f64,
    dearest: f64,
}

impl Offers {
    fn new(resources: &Resources, s: usize, t: usize) -> Self {
        let mut sum = Self { free_mw: 0.0, cap: f64::INFINITY, dearest: 0.0 };
        for offer in resources.supplies.iter().filter_map(|supply| supply.offer(s, t)) {
            if offer.cost > 0.0 {
                (sum.cap, sum.dearest) = (sum.cap.min(offer.cost), sum.dearest.max(offer.cost));
            } else {
                sum.free_mw += offer.most_mw;
            }
        }
        sum
    }
}

impl System<'_> {
    /// The usual price of a MW for one period, over all scenarios. It is never 0.
    pub fn price_level(&self) -> f64 {
        self.levels.usual
    }

    /// The expected cost of missing a row that must hold, by one of its units. It is meant to be
    /// more than any way to avoid that.
    pub fn breach_price(&self, row: &Row) -> f64 {
        self.levels.breach * row.scale * self.case.scenarios[row.scenario].probability
    }

    /// A first guess at a row's dual: the merit order's price for a total of power, and else 0.
    pub fn merit_dual(&self, row: &Row) -> f64 {
        if row.total() != Some(Total::Power) {
            return 0.0;
        }
        let (s, t) = (row.scenario, row.periods.start);
        let offers = Offers::new(&self.resources, s, t);
        let price = self.levels.price(self.needs[s][t], offers.free_mw).min(offers.cap);
        row.admissible(price * self.case.scenarios[s].probability)
    }
}
