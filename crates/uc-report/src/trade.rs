//! What links send, and which bids are served.

use uc_model::{Bid, Link};

use crate::number::{amount, money, percent, share, span};
use crate::sheets::{Sheet, keep, or_dash};
use crate::view::{TOLERANCE_MW, View, at_limit, total};

/// The expectation of something that follows from a link's flow, in each period.
fn of_flow(view: &View, link: usize, figure: impl Fn(f64) -> f64) -> Vec<f64> {
    let series = |mw: &[f64]| mw.iter().map(|mw| figure(*mw)).collect::<Vec<_>>();
    view.expected(view.schedule.dispatch.iter().map(|dispatch| series(&dispatch.link_mw[link])))
}

pub(crate) fn flow_mw(view: &View, link: usize) -> Vec<f64> {
    of_flow(view, link, |mw| mw)
}

fn loss_mw(view: &View, link: usize) -> Vec<f64> {
    of_flow(view, link, |mw| mw.abs() * (1.0 - view.case.links()[link].efficiency))
}

/// What all links lose in each period.
pub(crate) fn losses_mw(view: &View) -> Vec<f64> {
    total(view.case.periods(), (0..view.case.links().len()).map(|link| loss_mw(view, link)))
}

/// The positions of the `most` links that send most, and a sentence if any are left out.
pub(crate) fn busiest(view: &View, most: usize) -> (Vec<usize>, Option<String>) {
    let mut shown: Vec<usize> = (0..view.case.links().len()).collect();
    let sent = |link: usize| view.energy(&of_flow(view, link, f64::abs));
    let abridged = keep(&mut shown, most, "links: those that send most", sent);
    (shown, abridged)
}

/// The price of energy at a bus, or in a case without a network that of the system.
fn price_at(view: &View, bus: Option<&String>) -> Option<Vec<f64>> {
    let Some(network) = &view.case.network else { return view.price(|it| Some(&it.energy)) };
    let bus = network.buses.iter().position(|it| Some(&it.name) == bus)?;
    view.price(|prices| prices.buses.get(bus))
}

pub(crate) fn links(view: &View, most: usize, with_prices: bool) -> Option<Sheet> {
    let (links, (shown, abridged)) = (view.case.links(), busiest(view, most));
    let gap = |link: &Link| {
        let (from, to) =
            (price_at(view, Some(&link.from_bus))?, price_at(view, Some(&link.to_bus))?);
        span(&to.iter().zip(from).map(|(to, from)| to - from).collect::<Vec<_>>(), money)
    };
    let with_prices = with_prices && shown.iter().any(|&i| gap(&links[i]).is_some());
    let with_losses = links.iter().any(|link| link.efficiency < 1.0);
    let row = |i: usize| {
        let link = &links[i];
        let is_full = |&t: &usize| {
            let mut flows = view.schedule.dispatch.iter().map(|it| it.link_mw[i][t]);
            flows.any(|mw| {
                let limit = if mw < 0.0 { link.reverse_in(t) } else { link.max_in(t) };
                mw.abs() > TOLERANCE_MW && at_limit(mw.abs(), limit)
            })
        };
        let sent = |sign: f64| view.energy(&of_flow(view, i, |mw| (sign * mw).max(0.0)));
        let mut row = [&link.name, &link.from_bus, &link.to_bus].map(String::clone).to_vec();
        row.extend([sent(1.0), sent(-1.0)].map(amount));
        row.extend(with_losses.then(|| amount(view.energy(&loss_mw(view, i)))));
        let periods_full = (0..view.case.periods()).filter(is_full).count();
        row.push(amount(periods_full as f64 * view.case.step_h()));
        row.extend(with_prices.then(|| or_dash(gap(link))));
        row
    };
    let mut header = vec!["Link", "From", "To", "Sent MWh", "Back MWh"];
    header.extend(with_losses.then_some("Lost MWh"));
    header.push("Hours full");
    header.extend(with_prices.then_some("Price gap"));
    let rows: Vec<_> = shown.into_iter().map(row).collect();
    (!rows.is_empty()).then_some(Sheet { title: "Links", header, rows, abridged })
}

/// The most energy that a bid would take.
pub(crate) fn wanted_mwh(view: &View, bid: &Bid) -> f64 {
    (0..view.case.periods()).map(|t| bid.max_in(t)).sum::<f64>() * view.case.step_h()
}

pub(crate) fn bids(view: &View, most: usize, with_prices: bool) -> Option<Sheet> {
    let (case, bids) = (view.case, &view.case.bids);
    let mut shown: Vec<usize> = (0..bids.len()).collect();
    let abridged = keep(&mut shown, most, "bids: the largest", |i| wanted_mwh(view, &bids[i]));
    let price = |bid: &Bid| span(&price_at(view, bid.bus.as_ref())?, money);
    let with_prices = with_prices && shown.iter().any(|&i| price(&bids[i]).is_some());
    let row = |i: usize| {
        let (bid, served) = (&bids[i], view.energy(&view.served[i]));
        let (most_mw, values): (Vec<f64>, Vec<f64>) =
            (0..case.periods()).map(|t| (bid.max_in(t), bid.value_in(t))).unzip();
        let mut row = vec![bid.name.clone()];
        row.extend(case.network.as_ref().map(|_| or_dash(bid.bus.clone())));
        row.extend([span(&most_mw, amount), span(&values, money)].map(or_dash));
        row.extend([amount(served), percent(share(served, wanted_mwh(view, bid)))]);
        row.extend(with_prices.then(|| or_dash(price(bid))));
        row
    };
    let mut header = vec!["Bid"];
    header.extend(case.network.as_ref().map(|_| "Bus"));
    header.extend(["Max MW", "Value", "MWh", "Served"]);
    header.extend(with_prices.then_some("Price"));
    let rows: Vec<_> = shown.into_iter().map(row).collect();
    (!rows.is_empty()).then_some(Sheet { title: "Bids", header, rows, abridged })
}
