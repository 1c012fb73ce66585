//! The usual size of prices, from a merit order by average cost at full output.
//!
//! These figures size steps and penalties. A bound holds whatever they are.

use super::System;
use super::envelope::Need;
use super::resources::Resources;
use crate::Case;
use crate::coupling::{Row, Total};
use crate::form::RowKind;
use crate::grid::Islands;
use crate::resource::offer::Table;
use crate::resource::{Offer, Resource};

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

/// Some units, the cheapest first.
struct Order(Vec<Step>);

impl Order {
    fn new(resources: &Resources, has_bus: impl Fn(usize) -> bool) -> Self {
        let mut steps = Vec::new();
        for thermal in resources.thermal.iter().filter(|thermal| has_bus(thermal.bus)) {
            let (unit, mw) = (&thermal.unit, thermal.rating().most);
            steps.extend(
                (mw > 0.0)
                    .then(|| Step { price: unit.running_cost(unit.span()) / mw, reach_mw: mw }),
            );
        }
        steps.sort_by(|a, b| a.price.total_cmp(&b.price));
        (1..steps.len()).for_each(|k| steps[k].reach_mw += steps[k - 1].reach_mw);
        Self(steps)
    }

    fn capacity_mw(&self) -> f64 {
        self.0.last().map_or(0.0, |step| step.reach_mw)
    }

    /// The price at which the units cover this much, and the bids that are worth that price.
    fn price(&self, mut mw: f64, offers: &Offers) -> f64 {
        let of_units = |mw: f64| {
            let marginal = self.0.get(self.0.partition_point(|step| step.reach_mw < mw));
            marginal.or(self.0.last()).filter(|_| mw > 0.0).map_or(0.0, |step| step.price)
        };
        let mut price = of_units(mw);
        for bid in &offers.bids {
            mw -= bid.least_mw;
            let asked = if mw > self.capacity_mw() { f64::INFINITY } else { of_units(mw) };
            price = price.max(asked.min(bid.cost));
        }
        price.min(offers.cap)
    }
}

/// Prices for a MW in one period.
pub(super) struct PriceLevels {
    order: Order,
    /// The order of each island, if there are several.
    islands: Vec<Order>,
    usual: f64,
    breach: f64,
}

impl PriceLevels {
    pub(super) fn new(
        case: &Case,
        resources: &Resources,
        islands: Option<&Islands>,
        rows: &[Row],
        needs: &[Vec<Need>],
    ) -> Self {
        let (mut fixed_costs, mut dearest) = (0.0, 0.0_f64);
        for unit in resources.thermal.iter().map(|thermal| &thermal.unit) {
            fixed_costs += unit.cold_start(0).abs() + unit.running_cost(0.0).abs();
            dearest = dearest.max(unit.pieces(1).last().map_or(0.0, |piece| piece.slope));
        }
        let offers = |t| resources.transfers.iter().filter_map(move |it| it.offer(0, t));
        let of_links = (0..case.periods()).flat_map(offers);
        let of_grid =
            of_links.map(|it| it.cost).chain(resources.overloads.iter().map(|it| it.cost));
        // A breach must not be a cheap way round a penalty.
        let per_mw =
            |row: &Row| Some(row.penalty? / row.scale / case.scenarios[row.scenario].probability);
        dearest = of_grid.chain(rows.iter().filter_map(per_mw)).fold(dearest, f64::max);

        let (order, mut total) = (Order::new(resources, |_| true), 0.0);
        for (s, (scenario, needs)) in case.scenarios.iter().zip(needs).enumerate() {
            for (t, need) in needs.iter().enumerate() {
                let offers = Offers::new(resources, (s, t), |_| true);
                let price =
                    order.price(need.least_mw + need.reserve_mw + need.products_mw, &offers);
                total += scenario.probability * price.abs();
                dearest = dearest.max(offers.dearest);
            }
        }
        let least = FIXED_COST_SHARE * fixed_costs / order.capacity_mw().max(1.0);
        let usual = (total / case.periods() as f64).max(least);
        let usual = if usual > 0.0 { usual } else { 1.0 };
        let breach = (BREACH_FACTORS.0 * usual).max(BREACH_FACTORS.1 * dearest);
        let orders = |islands: &Islands| {
            let order = |island: usize| Order::new(resources, |bus| islands.of_bus[bus] == island);
            (0..islands.references.len()).map(order).collect()
        };
        let islands = islands.filter(|it| it.references.len() > 1).map_or(Vec::new(), orders);
        Self { order, islands, usual, breach }
    }
}

/// The offers at some buses in one period, in sum.
struct Offers {
    free_mw: f64,
    /// The least that an offer of supply with a cost asks, and the most that any offer does.
    cap: f64,
    dearest: f64,
    /// The most valuable first.
    bids: Vec<Offer>,
}

impl Offers {
    fn new(resources: &Resources, (s, t): (usize, usize), has_bus: impl Fn(usize) -> bool) -> Self {
        let mut sum = Self { free_mw: 0.0, cap: f64::INFINITY, dearest: 0.0, bids: Vec::new() };
        for supply in resources.supplies.iter().filter(|supply| has_bus(supply.site.bus)) {
            let offer = supply.power_offer(s, t);
            sum.dearest = sum.dearest.max(offer.cost.abs());
            match supply.table {
                Table::Bid => sum.bids.extend((offer.least_mw < 0.0).then_some(offer)),
                _ if offer.cost > 0.0 => sum.cap = sum.cap.min(offer.cost),
                _ => sum.free_mw += offer.most_mw,
            }
        }
        sum.bids.sort_by(|a, b| b.cost.total_cmp(&a.cost));
        sum
    }
}

impl System<'_> {
    /// The usual price of a MW for one period, over all scenarios. It is never 0.
    pub fn price_level(&self) -> f64 {
        self.levels.usual
    }

    /// The highest demand, with every bid served. It is at least 0.
    pub fn peak_mw(&self) -> f64 {
        let bids = |t: usize| self.case.bids.iter().map(|bid| bid.max_in(t)).sum::<f64>();
        let demand = self.case.scenarios.iter().flat_map(|it| it.demand_mw.iter().enumerate());
        demand.map(|(t, mw)| mw + bids(t)).fold(0.0, f64::max)
    }

    /// The expected cost of missing a row that must hold, by one of its units. It is meant to be
    /// more than any way to avoid that.
    pub fn breach_price(&self, row: &Row) -> f64 {
        self.levels.breach * row.scale * self.case.scenarios[row.scenario].probability
    }

    /// A first guess at a row's dual: the merit order's price for a balance, and else 0.
    pub fn merit_dual(&self, row: &Row) -> f64 {
        if row.label.kind != RowKind::Balance {
            return 0.0;
        }
        let (s, t) = (row.scenario, row.periods.start);
        let (need, offers) = (self.needs[s][t], Offers::new(&self.resources, (s, t), |_| true));
        let mw = need.least_mw + need.reserve_mw - offers.free_mw;
        let mut price = self.levels.order.price(mw, &offers);
        if row.total() != Some(Total::Power) {
            price = self.island_price(row, price);
        }
        row.admissible(price * self.case.scenarios[s].probability)
    }

    /// The nearest to the whole system's price that an island's links can bring its own.
    fn island_price(&self, balance: &Row, common: f64) -> f64 {
        let (s, t) = (balance.scenario, balance.periods.start);
        let offers = Offers::new(&self.resources, (s, t), |bus| balance.terms.at_bus(bus) != 0.0);
        let (mut imports, mut exports) = (0.0, 0.0);
        for transfer in &self.resources.transfers {
            let most_mw = transfer.offer(s, t).map_or(0.0, |offer| offer.most_mw);
            let mw = balance.terms.of(transfer.site()).power * most_mw;
            (imports, exports) = (imports + mw.max(0.0), exports - mw.min(0.0));
        }
        let order = &self.levels.islands[balance.label.item as usize];
        let own_mw = balance.lower - offers.free_mw;
        // An island that cannot fill its links takes the price of what lies beyond them.
        let is_spare = own_mw + exports <= order.capacity_mw();
        let highest = if is_spare { order.price(own_mw + exports, &offers) } else { offers.cap };
        common.min(highest).max(order.price(own_mw - imports, &offers))
    }
}
