//! Prices per MWh, and what each unit earns at them.

use rayon::prelude::*;
use uc_model::form::internal::{Link, Model};
use uc_model::{PriceKind, Prices, Pricing, Schedule, Settlement, Timeline};

use crate::dispatch::watch_lines;
use crate::finish::round_to;
use crate::lagrange::{Bundle, Lagrangian, PriceTable, Subproblem};
use crate::progress::Control;

/// Convex-hull prices are refined until their bound is within this share of the highest.
const HULL_ACCURACY: f64 = 1e-7;
const HULL_STEPS: usize = 400;

/// The prices that these duals of the links stand for.
pub(crate) fn at_duals(
    model: &Model,
    links: &[Link],
    duals: &[f64],
    schedule: &Schedule,
    timelines: &[Timeline],
) -> Pricing {
    let table = PriceTable::new(model, links, duals);
    let mut pricing = Pricing::default();
    pricing.scenarios = (0..model.demand.len()).map(|s| per_mwh(model, &table, s)).collect();
    pricing.settlements = settle(model, &table, schedule, timelines);
    pricing
}

/// Each unit's account at these prices per MWh, which are given for each scenario.
pub(crate) fn settle_at(
    model: &Model,
    prices: &[Prices],
    schedule: &Schedule,
    timelines: &[Timeline],
) -> Vec<Settlement> {
    settle(model, &PriceTable::from_prices(model, prices), schedule, timelines)
}

fn settle(
    model: &Model,
    table: &PriceTable,
    schedule: &Schedule,
    timelines: &[Timeline],
) -> Vec<Settlement> {
    let settle = |(item, timeline): (usize, &Timeline)| {
        let worth = |prices: &[f64], mw: &[f64]| {
            prices.iter().zip(mw).map(|(price, mw)| price * mw).sum::<f64>()
        };
        let mut account = Settlement::default();
        account.cost = timeline.costs.total();
        for (s, dispatch) in schedule.dispatch.iter().enumerate() {
            account.revenue +=
                worth(table.energy(model.units[item].bus, s), &dispatch.power_mw[item]);
            account.revenue += worth(table.reserve(s), &dispatch.reserve_mw[item]);
        }
        let best_profit = -Subproblem::new(model, table, item).best().net;
        account.lost_opportunity = round_to((best_profit - account.profit()).max(0.0), 4);
        account.revenue = round_to(account.revenue, 4);
        account
    };
    timelines.par_iter().enumerate().map(settle).collect()
}

fn per_mwh(model: &Model, table: &PriceTable, s: usize) -> Prices {
    let (case, demand) = (model.case, &model.demand[s]);
    let weight = case.scenarios[s].probability * case.step_h();
    let convert = |series: &[f64]| {
        series.iter().map(|price| round_to(price / weight, 6)).collect::<Vec<f64>>()
    };
    let mean = |t: usize| {
        let total: f64 = demand.iter().map(|mw| mw[t].abs()).sum();
        let share =
            |mw: f64| if total > 0.0 { mw.abs() / total } else { 1.0 / demand.len() as f64 };
        demand.iter().enumerate().map(|(bus, mw)| share(mw[t]) * table.energy(bus, s)[t]).sum()
    };
    let mut prices = Prices::default();
    prices.energy = convert(&(0..case.periods()).map(mean).collect::<Vec<f64>>());
    prices.reserve = convert(table.reserve(s));
    if case.network.is_some() {
        prices.buses = (0..case.bus_count()).map(|bus| convert(table.energy(bus, s))).collect();
    }
    prices
}

/// The prices that maximise the Lagrangian bound, found from these duals, and that bound.
pub(crate) fn convex_hull(
    model: &Model,
    (mut links, mut duals): (Vec<Link>, Vec<f64>),
    schedule: &Schedule,
    timelines: &[Timeline],
    control: Control,
) -> (Pricing, f64) {
    let lagrangian = Lagrangian::new(model);
    loop {
        duals.resize(links.len(), 0.0);
        let mut bundle = Bundle::new(&lagrangian, &links, lagrangian.evaluate(&links, duals));
        bundle.raise(HULL_ACCURACY, HULL_STEPS, control);
        bundle.include(schedule);
        let (highest, injections) = (bundle.upper_bound(control), bundle.injections());
        let bound = bundle.centre.bound;
        duals = bundle.centre.duals;
        // The mix bounds the highest Lagrangian only if it keeps the limits that are not priced too.
        let flows = model.grid.iter().flat_map(|grid| injections.iter().map(|net| grid.flows(net)));
        let overloaded = watch_lines(model, &mut links, flows, 1e-4);
        if overloaded && !control.is_over() {
            continue;
        }
        let cost = schedule.costs(model.case).total();
        let highest = highest.filter(|_| !overloaded).map_or(cost, |highest| highest.min(cost));
        let mut pricing = at_duals(model, &links, &duals, schedule, timelines);
        pricing.kind = PriceKind::ConvexHull;
        pricing.accuracy = Some((highest - bound).max(0.0) / highest.abs().max(1e-9));
        return (pricing, bound);
    }
}
