//! The reserve products: what each needs, who holds it, what it lacks, and its price.

use uc_model::{Direction, Member, Reserve};

use crate::calendar::duration;
use crate::miss::Miss;
use crate::number::{amount, mean, money, span};
use crate::sheets::{Sheet, keep, or_dash};
use crate::view::{View, total};

/// One product. Every series is an expectation over the scenarios.
pub(crate) struct Product<'a> {
    pub reserve: &'a Reserve,
    pub amount_mw: Vec<f64>,
    /// Each provider, and what it holds.
    pub holdings: Vec<(Member, Vec<f64>)>,
    /// The sum of those.
    pub held_mw: Vec<f64>,
    /// That, and the holdings of the products that count towards it.
    pub counted_mw: Vec<f64>,
    pub shortfall_mw: Vec<f64>,
    pub price: Option<Vec<f64>>,
    miss: Option<Miss>,
}

pub(crate) fn products<'a>(view: &View<'a>) -> Vec<Product<'a>> {
    let (case, schedule) = (view.case, view.schedule);
    let scenarios = 0..case.scenarios.len();
    let counted: Vec<_> = scenarios.clone().map(|s| schedule.counted_mw(case, s)).collect();
    let lacking: Vec<_> = scenarios.map(|s| schedule.shortfall_mw(case, s)).collect();
    let product = |(i, reserve): (usize, &'a Reserve)| {
        let held = |at: usize| view.expected(schedule.dispatch.iter().map(|it| &it.held_mw[i][at]));
        let providers = reserve.providers(case).into_iter().enumerate();
        let holdings: Vec<_> = providers.map(|(at, it)| (it.member, held(at))).collect();
        let shortfalls: Vec<&Vec<f64>> = lacking.iter().map(|table| &table[i]).collect();
        Product {
            reserve,
            amount_mw: (0..case.periods()).map(|t| reserve.amount_in(t)).collect(),
            held_mw: total(case.periods(), holdings.iter().map(|it| &it.1)),
            holdings,
            counted_mw: view.expected(counted.iter().map(|table| &table[i])),
            shortfall_mw: view.expected(&shortfalls),
            price: view.price(|prices| prices.products.get(i)),
            miss: Miss::of_power(view, &reserve.name, &shortfalls),
        }
    };
    case.reserves.iter().enumerate().map(product).collect()
}

impl Product<'_> {
    pub(crate) fn direction(&self) -> &'static str {
        if self.reserve.direction == Direction::Up { "up" } else { "down" }
    }
}

/// The products that are short in some scenario.
pub(crate) fn misses(view: &View) -> Vec<Miss> {
    products(view).into_iter().filter_map(|product| product.miss).collect()
}

/// The `most` products that matter most, and a sentence if any are left out.
pub(crate) fn foremost<'a>(view: &View<'a>, most: usize) -> (Vec<Product<'a>>, Option<String>) {
    let all = products(view);
    let mut shown: Vec<usize> = (0..all.len()).collect();
    let weight = |i: usize| {
        let product = &all[i];
        let price = product.price.as_deref().map_or(0.0, mean);
        if product.miss.is_some() { f64::INFINITY } else { price }
    };
    let abridged = keep(&mut shown, most, "products: those that are short, or dearest", weight);
    let kept = all.into_iter().enumerate().filter(|it| shown.contains(&it.0));
    (kept.map(|it| it.1).collect(), abridged)
}

pub(crate) fn sheet(view: &View, most: usize, with_prices: bool) -> Option<Sheet> {
    let (products, (shown, abridged)) = (products(view), foremost(view, most));
    let with_nesting = products.iter().any(|it| it.reserve.counts_towards.is_some());
    let with_misses = products.iter().any(|it| it.miss.is_some());
    let with_prices = with_prices && products.iter().any(|it| it.price.is_some());
    let row = |it: Product| {
        let response = it.reserve.response_min.map(|minutes| format!(" in {}", duration(minutes)));
        let mut row = vec![it.reserve.name.clone()];
        row.push(it.direction().to_owned() + &response.unwrap_or_default());
        row.extend(with_nesting.then(|| or_dash(it.reserve.counts_towards.clone())));
        row.extend([or_dash(span(&it.amount_mw, amount)), amount(mean(&it.held_mw))]);
        row.extend(with_misses.then(|| amount(it.miss.as_ref().map_or(0.0, |it| it.amount))));
        row.extend(with_prices.then(|| or_dash(it.price.as_ref().and_then(|it| span(it, money)))));
        row
    };
    let mut header = vec!["Product", "Direction"];
    header.extend(with_nesting.then_some("Towards"));
    header.extend(["Amount MW", "Mean held"]);
    header.extend(with_misses.then_some("Short MWh"));
    header.extend(with_prices.then_some("Price"));
    let rows: Vec<_> = shown.into_iter().map(row).collect();
    (!rows.is_empty()).then_some(Sheet { title: "Reserve products", header, rows, abridged })
}
