//! The rules of one scenario as a whole: renewables, shedding, bids, links, balance and reserve.

use super::buses::Buses;
use super::{Holdings, Log, Rule};
use crate::{Balance, Case, Direction, Dispatch, Member};

pub(super) fn check(
    case: &Case,
    s: usize,
    dispatch: &Dispatch,
    holdings: &Holdings,
    log: &mut Log<'_>,
) {
    check_renewables(case, s, dispatch, holdings, log);
    check_shed(case, s, dispatch, log);
    check_bids_and_links(case, s, dispatch, log);
    check_balances(case, s, dispatch, log);
    for (t, &needed) in case.scenarios[s].reserve_mw.iter().enumerate() {
        let held = dispatch.reserve_mw.iter().map(|series| series[t]).sum();
        log.at(None, Some(s), t).at_least(Rule::Reserve, held, needed);
    }
}

fn check_balances(case: &Case, s: usize, dispatch: &Dispatch, log: &mut Log<'_>) {
    let buses = Buses::new(case);
    let supply = buses.by_island(&buses.supply(case, dispatch));
    let mut demand = buses.by_island(&case.demand_by_bus(&case.scenarios[s]));
    if let [whole] = &mut demand[..] {
        // The total is what must be met. The buses' demands may miss it by their rounding.
        whole.clone_from(&case.scenarios[s].demand_mw);
    }
    for (bid, served) in case.bids.iter().zip(&dispatch.bid_mw) {
        let island = buses.island(buses.position(bid.bus.as_deref()));
        demand[island].iter_mut().zip(served).for_each(|(sum, mw)| *sum += mw);
    }
    let network = case.network.as_ref().filter(|_| demand.len() > 1);
    for (island, &first) in buses.references().iter().enumerate() {
        let name = network.map(|network| network.buses[first].name.as_str());
        for (t, (&supply, &demand)) in supply[island].iter().zip(&demand[island]).enumerate() {
            let mut here = log.at(name, Some(s), t);
            here.at_least(Rule::Shortfall, supply, demand);
            if case.rules.balance == Balance::Exact {
                here.at_most(Rule::Surplus, supply, demand);
            }
        }
    }
}

fn check_renewables(
    case: &Case,
    s: usize,
    dispatch: &Dispatch,
    holdings: &Holdings,
    log: &mut Log<'_>,
) {
    for (r, source) in case.renewables.iter().enumerate() {
        let held = holdings.of(Member::Renewable(r), dispatch);
        for (t, &mw) in dispatch.renewable_mw[r].iter().enumerate() {
            let available = case.scenarios[s].renewable_mw[r][t].max(0.0);
            let must_take = source.must_take_mw.as_ref().map_or(0.0, |series| series[t]);
            let least = must_take.min(available);
            let mut here = log.at(Some(&source.name), Some(s), t);
            here.at_least(Rule::RenewableMin, mw, least);
            here.at_most(Rule::RenewableMax, mw, available);
            here.fits(Rule::UpwardReserve, held.total(Direction::Up, t), available - mw);
            here.fits(Rule::DownwardReserve, held.total(Direction::Down, t), mw - least);
        }
    }
}

fn check_bids_and_links(case: &Case, s: usize, dispatch: &Dispatch, log: &mut Log<'_>) {
    for (bid, served) in case.bids.iter().zip(&dispatch.bid_mw) {
        for (t, &mw) in served.iter().enumerate() {
            log.at(Some(&bid.name), Some(s), t).within(Rule::BidRange, mw, 0.0, bid.max_in(t));
        }
    }
    for (link, sent) in case.links().iter().zip(&dispatch.link_mw) {
        for (t, &mw) in sent.iter().enumerate() {
            let mut here = log.at(Some(&link.name), Some(s), t);
            here.within(Rule::LinkLimit, mw, -link.reverse_in(t), link.max_in(t));
        }
    }
}

fn check_shed(case: &Case, s: usize, dispatch: &Dispatch, log: &mut Log<'_>) {
    for (bus, demand) in case.demand_by_bus(&case.scenarios[s]).iter().enumerate() {
        let name = case.network.as_ref().map(|network| network.buses[bus].name.as_str());
        for (t, &mw) in dispatch.shed_mw[bus].iter().enumerate() {
            let mut here = log.at(name, Some(s), t);
            if case.rules.shed_cost.is_none() && mw > 0.0 {
                here.at_most(Rule::ShedNotAllowed, mw, 0.0);
            } else {
                here.within(Rule::ShedRange, mw, 0.0, demand[t].max(0.0));
            }
        }
    }
}
