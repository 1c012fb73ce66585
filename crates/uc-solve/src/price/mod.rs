//! Prices per MWh, and what each unit earns at them.

mod hull;

use rayon::prelude::*;
use uc_model::decomposition::{Row, System};
use uc_model::{Prices, Pricing, Schedule, Settlement, Timeline};

pub(crate) use hull::convex_hull;

use crate::accuracy::{MONEY_DIGITS, PRICE_DIGITS, round_to};

/// The prices that these duals of the rows stand for.
pub(crate) fn at_duals(
    system: &System,
    rows: &[Row],
    duals: &[f64],
    schedule: &Schedule,
    timelines: &[Timeline],
) -> Pricing {
    let mut pricing = Pricing::default();
    pricing.scenarios = system.market_prices(rows, duals);
    pricing.settlements = settle(system, &pricing.scenarios, schedule, timelines);
    let prices = pricing.scenarios.iter_mut().flat_map(Prices::series_mut).flatten();
    prices.for_each(|price| *price = round_to(*price, PRICE_DIGITS));
    pricing
}

/// Each unit's account at these prices, which are given for each scenario.
pub(crate) fn settle(
    system: &System,
    prices: &[Prices],
    schedule: &Schedule,
    timelines: &[Timeline],
) -> Vec<Settlement> {
    let table = system.settlement_table(prices);
    let settle = |(item, timeline): (usize, &Timeline)| {
        let mut account = Settlement::default();
        account.cost = timeline.costs.total();
        account.revenue = system.revenue(&table, item, &system.plan_in(item, schedule));
        let best_profit = -system.respond(&table, item).net;
        account.lost_opportunity =
            round_to((best_profit - account.profit()).max(0.0), MONEY_DIGITS);
        account.revenue = round_to(account.revenue, MONEY_DIGITS);
        account
    };
    timelines.par_iter().enumerate().map(settle).collect()
}
