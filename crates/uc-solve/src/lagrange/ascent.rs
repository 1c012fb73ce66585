//! First prices: from the merit order, then by steps along each row's averaged mismatch.
//!
//! This is rough, but its time is linear in units, periods and scenarios.

use uc_model::form::internal::{Link, LinkKind, Model};

use super::{Evaluation, Lagrangian, Plan, admissible};
use crate::progress::Control;

/// The first steps, as a share of the usual price, and the share of that to which they fall.
const FIRST_STRIDE: f64 = 0.2;
const STRIDE_FALL: f64 = 0.025;
/// A breach of a link costs this many times the usual price.
const BREACH_FACTOR: f64 = 200.0;

/// The price at which the merit order, by average cost at full output, meets each balance link.
fn merit_prices(model: &Model, links: &[Link], renewables: bool) -> Vec<f64> {
    let block = |unit: &uc_model::form::internal::Unit| {
        let most = unit.p_min + unit.span();
        (unit.running_cost(unit.span()) / most.max(1e-9), most)
    };
    let mut order: Vec<(f64, f64)> =
        model.units.iter().map(block).filter(|block| block.1 > 0.0).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    (1..order.len()).for_each(|k| order[k].1 += order[k - 1].1);
    let price = |link: &Link| {
        let (scenario, t) = (&model.case.scenarios[link.scenario], link.period);
        let free: f64 = model
            .pools
            .iter()
            .filter(|_| renewables)
            .map(|pool| pool.range[link.scenario][t].1)
            .sum();
        let need = scenario.demand_mw[t] + scenario.reserve_mw[t] - free;
        let marginal = order.get(order.partition_point(|block| block.1 < need)).or(order.last());
        let price =
            marginal.filter(|_| need > 0.0).map_or(0.0, |block| block.0 * scenario.probability);
        price.min(model.shed_cost(link.scenario).unwrap_or(price))
    };
    links
        .iter()
        .map(|link| if matches!(link.kind, LinkKind::Balance) { price(link) } else { 0.0 })
        .collect()
}

/// The usual price of a MW for one period, over all scenarios. It is never 0.
pub(crate) fn price_level(model: &Model) -> f64 {
    let total: f64 =
        merit_prices(model, &model.demand_links(), false).iter().map(|price| price.abs()).sum();
    let events =
        model.units.iter().map(|unit| unit.cold().1.abs() + unit.base_cost.abs()).sum::<f64>();
    let capacity = model.units.iter().map(|unit| unit.p_min + unit.span()).sum::<f64>();
    let level = (total / model.case.periods() as f64).max(1e-3 * events / capacity.max(1.0));
    if level > 0.0 { level } else { 1.0 }
}

/// The usual price, or the dearest unit's marginal cost if that is more.
fn dearest_price(model: &Model) -> f64 {
    let slopes =
        model.units.iter().filter_map(|unit| unit.segments.last()).map(|segment| segment.slope);
    slopes.fold(price_level(model), f64::max)
}

/// What it costs to break a link by a MW for one period: more than any way to avoid that.
pub(crate) fn breach_price(model: &Model) -> f64 {
    let shed = model.case.rules.shed_cost.map_or(0.0, |cost| cost * model.case.step_h());
    (BREACH_FACTOR * price_level(model)).max(3.0 * dearest_price(model).max(shed))
}

/// One link's steps. They follow its recent mismatch, relative to that mismatch's usual size.
#[derive(Clone, Copy)]
struct Walker {
    mean: f64,
    square: f64,
    /// Grows while the mismatch keeps its sign, so that a price can run up to scarcity.
    gain: f64,
}

impl Walker {
    fn step(&mut self, mismatch: f64) -> f64 {
        let persists = mismatch * self.mean > 0.0;
        self.gain = (self.gain * if persists { 1.3 } else { 0.5 }).clamp(1.0, 300.0);
        self.mean += 0.4 * (mismatch - self.mean);
        self.square = if self.square == 0.0 {
            mismatch * mismatch
        } else {
            self.square + 0.2 * (mismatch * mismatch - self.square)
        };
        self.gain * self.mean / (self.square.sqrt() + 1e-9)
    }
}

/// What some steps lead to.
pub(crate) struct Ascent {
    pub(crate) best: Evaluation,
    /// How often each unit was on in each period, in the later steps.
    pub(crate) commitment: Vec<Vec<f64>>,
    /// How much the bound rose in the second half of the steps.
    pub(crate) late_gain: f64,
}

/// Takes some steps from the merit order.
pub(crate) fn ascend(
    lagrangian: &Lagrangian,
    links: &[Link],
    steps: usize,
    control: Control,
) -> Ascent {
    let (model, level) = (lagrangian.model, price_level(lagrangian.model));
    let start = merit_prices(model, links, true).iter().map(|price| -price).collect();
    let mut walkers = vec![Walker { mean: 0.0, square: 0.0, gain: 1.0 }; links.len()];
    let mut now = lagrangian.evaluate(links, start);
    let mut best = now.clone();
    let states = |plan: &Plan| plan.on.iter().map(|&on| f64::from(u8::from(on))).collect();
    let mut shares: Vec<Vec<f64>> = now.plans.iter().map(states).collect();
    let mut halfway = best.bound;
    for step in 0..steps {
        if 2 * step <= steps {
            halfway = best.bound;
        }
        if control.is_over() || lagrangian.rules_out(best.bound, links) {
            break;
        }
        let stride = level * FIRST_STRIDE * STRIDE_FALL.powf(step as f64 / steps as f64);
        let loads = loads(lagrangian, links, &now);
        let mut duals = now.duals;
        for (((dual, walker), link), load) in
            duals.iter_mut().zip(&mut walkers).zip(links).zip(loads)
        {
            // At a price of 0, renewables give whatever is wanted, within their range.
            let curtailable = model.pools.iter().map(|pool| pool.range[link.scenario][link.period]);
            let spare =
                -link.power_factor(0) * curtailable.map(|(least, most)| most - least).sum::<f64>();
            let mismatch = match *dual {
                0.0 => (link.lower - load).max(0.0) + (link.upper - (load - spare)).min(0.0),
                dual if dual > 0.0 => link.lower - load,
                _ => link.upper - load,
            };
            let weight = model.case.scenarios[link.scenario].probability;
            let next = admissible(link, *dual + weight * stride * walker.step(mismatch));
            *dual = if spare > 0.0 && next * *dual < 0.0 { 0.0 } else { next };
        }
        now = lagrangian.evaluate(links, duals);
        for (share, &on) in
            shares.iter_mut().flatten().zip(now.plans.iter().flat_map(|plan| &plan.on))
        {
            *share += (f64::from(u8::from(on)) - *share) / (1.0 + 0.15 * steps as f64);
        }
        if now.bound > best.bound {
            best = now.clone();
        }
    }
    Ascent {
        late_gain: best.bound - halfway,
        commitment: lagrangian.spread(shares.into_iter()),
        best,
    }
}

/// The value of each link when every source follows its answer.
fn loads(lagrangian: &Lagrangian, links: &[Link], at: &Evaluation) -> Vec<f64> {
    let (case, periods) = (lagrangian.model.case, lagrangian.model.case.periods());
    let mut offered = vec![Vec::new(); periods * case.scenarios.len()];
    for offer in &lagrangian.offers {
        let pays = at.prices.energy(offer.bus, offer.scenario)[offer.period] > offer.cost;
        offered[offer.scenario * periods + offer.period]
            .push((offer.bus, if pays { offer.range.1 } else { offer.range.0 }));
    }
    let load = |link: &Link| {
        let plans = lagrangian.classes.iter().zip(&at.plans);
        let offers = offered[link.scenario * periods + link.period].iter();
        plans
            .map(|(class, plan)| class.size() * lagrangian.load(link, class.bus, plan))
            .sum::<f64>()
            + offers.map(|&(bus, mw)| link.power_factor(bus) * mw).sum::<f64>()
    };
    links.iter().map(load).collect()
}
