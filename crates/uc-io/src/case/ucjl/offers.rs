//! Power in a range at a price: profiled units, price-sensitive loads and virtual transactions.

use uc_model::{Bid, Case, Generator, Renewable};

use super::entry::{Entry, Keys, Series};
use super::grid::Buses;
use crate::case::log::Log;

pub(super) const INVESTMENT: &str = "Investment cost ($)";
pub(super) const LEAST: &str = "Minimum power (MW)";
pub(super) const MOST: &str = "Maximum power (MW)";

const PROFILED: Keys = Keys {
    read: &["Bus", "Type", "Cost ($/MW)", LEAST, MOST, INVESTMENT],
    without_effect: &["Minimum reactive power (MVAr)", "Maximum reactive power (MVAr)"],
};
const LOAD: Keys = Keys { read: &["Bus", "Revenue ($/MW)", "Demand (MW)"], without_effect: &[] };
const QUANTITY: &str = "Maximum quantity (MW)";
const VIRTUAL: Keys = Keys {
    read: &["Type", "Bus", "Offer price ($/MW)", "Bid price ($/MW)", QUANTITY],
    without_effect: &["Source bus", "Sink bus"],
};

/// A unit whose limits are these, in each period.
pub(super) fn unit_between(entry: &Entry, least: &Series, most: &Series) -> Generator {
    let mut unit = Generator::new(entry.name, least.least(), most.most());
    unit.by_period.p_min_mw = least.split().1;
    unit.availability_mw = most.varies().then(|| most.values(entry.clock));
    unit
}

pub(super) fn add_source(
    entry: &Entry,
    bus: Option<String>,
    least: &Series,
    most: &Series,
    case: &mut Case,
) {
    let mut source = Renewable::new(entry.name);
    source.bus = bus;
    source.must_take_mw = (!least.is_zero()).then(|| least.values(entry.clock));
    case.add_renewable(source, most.values(entry.clock));
}

/// Adds power that needs no commitment: a source if it is free, and a generator otherwise.
fn add_supply(
    entry: &Entry,
    bus: Option<String>,
    [least, most, cost]: [Series; 3],
    case: &mut Case,
) {
    if cost.is_zero() {
        return add_source(entry, bus, &least, &most, case);
    }
    let mut unit = unit_between(entry, &least, &most);
    (unit.bus, unit.committable) = (bus, false);
    (unit.linear_cost, unit.by_period.linear_cost) =
        cost.map(|it| entry.clock.per_hour(it)).split();
    case.generators.push(unit);
}

pub(super) fn add_profiled(entry: &Entry, bus: Option<String>, case: &mut Case, log: &mut Log) {
    entry.expect_only(&PROFILED, log);
    entry.refuse_unless_zero(INVESTMENT, "investment", log);
    let least = entry.series(LEAST, log).unwrap_or(Series::Constant(0.0));
    let [most, cost] = [MOST, "Cost ($/MW)"].map(|key| entry.required_series(key, log));
    if let Some(t) = (0..entry.clock.periods).find(|&t| least.at(t) > most.at(t)) {
        let problem = format!("is above the maximum of {} MW in period {}", most.at(t), t + 1);
        log.fault(
            entry.object.at(LEAST, &problem, "Lower it.").with_value(&least.at(t).to_string()),
        );
        return;
    }
    add_supply(entry, bus, [least, most, cost], case);
}

fn bid(entry: &Entry, bus: Option<String>, keys: [&str; 2], log: &mut Log) -> Bid {
    let [most, value] = keys.map(|key| entry.required_series(key, log));
    let mut bid = Bid::new(entry.name, 0.0, 0.0);
    bid.bus = bus;
    (bid.max_mw, bid.max_by_period) = most.split();
    (bid.value, bid.value_by_period) = value.map(|it| entry.clock.per_hour(it)).split();
    bid
}

/// Adds the price-sensitive loads and the virtual transactions.
pub(super) fn add_demand_side(root: &Entry, buses: &Buses, case: &mut Case, log: &mut Log) {
    for load in root.section("Price-sensitive loads", log) {
        load.expect_only(&LOAD, log);
        case.bids.push(bid(&load, buses.of(&load, log), ["Demand (MW)", "Revenue ($/MW)"], log));
    }
    for trade in root.section("Virtual transactions", log) {
        trade.expect_only(&VIRTUAL, log);
        trade.object.require("Type", log);
        match trade.choice("Type", &["INC", "DEC", "UTC"], log) {
            Some("INC") => {
                let [most, cost] =
                    [QUANTITY, "Offer price ($/MW)"].map(|key| trade.required_series(key, log));
                let offer = [Series::Constant(0.0), most, cost];
                add_supply(&trade, buses.of(&trade, log), offer, case);
            }
            Some("DEC") => {
                let keys = [QUANTITY, "Bid price ($/MW)"];
                case.bids.push(bid(&trade, buses.of(&trade, log), keys, log));
            }
            Some("UTC") => {
                trade.refuse("Type", "an up-to-congestion transaction", "Remove it.", log);
            }
            _ => {}
        }
    }
}
