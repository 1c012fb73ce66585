//! The tables of fuels, reserve products, budgets and bids.

use std::rc::Rc;

use uc_model::{Bid, Budget, Case, Fuel, Reserve, ReserveOffer};

use super::Columns;
use crate::case::tables::budgets::COMMODITIES;
use crate::case::tables::reserves::DIRECTIONS;
use crate::case::text::join_list;

pub(super) fn tables(case: &Case) -> Vec<(&'static str, Columns<'_>)> {
    let mut tables = vec![
        ("fuels", fuels(&case.fuels)),
        ("reserves", products(&case.reserves)),
        ("reserve_offers", offers(&case.reserves)),
        ("budgets", budgets(case)),
        ("bids", bids(&case.bids)),
    ];
    tables.retain(|(_, table)| !table.is_empty());
    tables
}

fn fuels(fuels: &[Fuel]) -> Columns<'_> {
    let mut table = Columns::new(fuels.len());
    table.text("name", |i| &fuels[i].name);
    table.numbers("price", |i| Some(fuels[i].price));
    table.numbers("co2_t", |i| Some(fuels[i].co2_t));
    table
}

fn products(products: &[Reserve]) -> Columns<'_> {
    let mut table = Columns::new(products.len());
    table.text("name", |i| &products[i].name);
    table.numbers("amount_mw", |i| Some(products[i].amount_mw));
    table.raw("direction", |i| DIRECTIONS.word(products[i].direction));
    table.optional("response_min", |i| products[i].response_min);
    table.optional("shortfall_cost", |i| products[i].shortfall_cost);
    table.labels("counts_towards", |i| &products[i].counts_towards);
    table
}

fn offers(products: &[Reserve]) -> Columns<'_> {
    let rows = products.iter().flat_map(|it| it.offers.iter().map(move |offer| (&it.name, offer)));
    let rows: Rc<[(&String, &ReserveOffer)]> = rows.collect();
    let mut table = Columns::new(rows.len());
    let [products, names, limits, costs, offline] = [(); 5].map(|()| rows.clone());
    table.text("reserve", move |i| products[i].0);
    table.text("name", move |i| &names[i].1.name);
    table.optional("max_mw", move |i| limits[i].1.max_mw);
    table.unless_zero("cost", move |i| costs[i].1.cost);
    table.unless_zero("offline_mw", move |i| offline[i].1.offline_mw);
    table
}

/// The `every_h`, `min` and `max` that give a budget's blocks. A file's blocks count from period 1,
/// which those of a budget for the whole of a longer case need not.
fn limits(budget: &Budget, case: &Case) -> [Option<f64>; 3] {
    let mut plain = Budget::new("", budget.of);
    (plain.every_h, plain.min, plain.max) = (budget.every_h, budget.min, budget.max);
    match &budget.blocks(case)[..] {
        [only] if plain.blocks(case) != std::slice::from_ref(only) => {
            [None, budget.min.and(Some(only.min)), budget.max.and(Some(only.max))]
        }
        _ => [budget.every_h, budget.min, budget.max],
    }
}

fn budgets(case: &Case) -> Columns<'_> {
    let budgets = &case.budgets;
    let mut table = Columns::new(budgets.len());
    table.text("name", |i| &budgets[i].name);
    table.raw("of", |i| COMMODITIES.word(budgets[i].of));
    table.raw("members", |i| join_list(&budgets[i].members));
    for (at, heading) in ["every_h", "min", "max"].into_iter().enumerate() {
        table.numbers(heading, move |i| limits(&budgets[i], case)[at]);
    }
    table.optional("overrun_cost", |i| budgets[i].overrun_cost);
    table
}

fn bids(bids: &[Bid]) -> Columns<'_> {
    let mut table = Columns::new(bids.len());
    table.text("name", |i| &bids[i].name);
    table.labels("bus", |i| &bids[i].bus);
    table.numbers("max_mw", |i| Some(bids[i].max_mw));
    table.numbers("value", |i| Some(bids[i].value));
    table
}
