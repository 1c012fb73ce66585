//! A day with types, fuels, reserve products, budgets, a reservoir, a link, a bid and a soft line.

use uc_model::*;

use crate::cases::{self, unit};
use crate::merit::solve;

/// `suffix` follows every name, and every type.
pub(crate) fn market(suffix: &str) -> (Case, Solution) {
    let name = |name: &str| format!("{name}{suffix}");
    let mut case = fleet(&name);
    let mut solution = solve(&case);
    let (schedule, pricing) =
        (solution.schedule.as_mut().unwrap(), solution.pricing.as_mut().unwrap());
    add_wind_and_water(&mut case, schedule, &name);
    pricing.settlements.push(Settlement::default());
    let (dispatch, prices) = (&mut schedule.dispatch[0], &mut pricing.scenarios[0]);
    add_grid(&mut case, dispatch, prices, &name);
    add_limits(&mut case, dispatch, prices, &name);
    (solution.cost, solution.bound) = (Some(schedule.costs(&case).total()), None);
    (case, solution)
}

fn hourly(value: impl Fn(usize) -> f64) -> Vec<f64> {
    (0..24).map(value).collect()
}

fn fleet(name: &dyn Fn(&str) -> String) -> Case {
    let units = [
        ("GT1", Some("OCGT"), 100.0, 80.0, 10.0),
        ("CC1", Some("Gas CC"), 400.0, 45.0, 7.0),
        ("Coal1", Some("coal"), 350.0, 30.0, 9.0),
        ("N1", Some("Nuclear"), 900.0, 8.0, 0.0),
        ("CC2", Some("Gas CC"), 400.0, 47.0, 7.0),
        ("Coal2", Some("coal"), 350.0, 31.0, 9.0),
        ("Mill", Some("engine"), 120.0, 40.0, 0.0),
        ("Spare", None, 80.0, 46.0, 0.0),
    ];
    let mut case = cases::dated(cases::fleet(24));
    case.generators.clear();
    case.scenarios[0].reserve_mw = vec![100.0; 24];
    for (own, kind, mw, cost, heat_rate) in units {
        let mut unit = unit(&name(own), mw / 4.0, mw, cost);
        (unit.kind, unit.initial_h) = (kind.map(name), (cost < 35.0).then_some(9.0));
        unit.fuel.name = Some(if own.starts_with("Coal") { "coal" } else { "gas" }.to_owned());
        (unit.fuel.heat_rate, unit.fuel.is_in_linear_cost) = (heat_rate, true);
        case.generators.push(unit);
    }
    case.fuels = vec![Fuel::new("coal", 2.0), Fuel::new("gas", 5.0)];
    (case.fuels[0].co2_t, case.fuels[1].co2_t, case.rules.carbon_price) = (0.1, 0.05, 10.0);
    let sun = hourly(|t| (600.0 - 17.0 * (t as f64 - 12.0).powi(2)).max(0.0));
    case.add_renewable(Renewable::new(name("solar")), sun);
    case.storage.push(Storage::new(name("B1"), 400.0, 100.0, 100.0));
    case.storage[0].kind = Some(name("battery"));
    case
}

/// These serve further demand, so the rest of the schedule stands.
fn add_wind_and_water(case: &mut Case, schedule: &mut Schedule, name: &dyn Fn(&str) -> String) {
    let (mut wind, blowing) =
        (Generator::new(name("W1"), 0.0, 500.0), hourly(|t| 400.0 - 10.0 * t as f64));
    (wind.kind, wind.committable) = (Some(name("wind")), false);
    wind.availability_mw = Some(blowing.iter().map(|mw| mw + 5.0).collect());
    let mut dam = Storage::new(name("Dam"), 900.0, 0.0, 200.0);
    (dam.kind, dam.initial_mwh, dam.inflow_mw) = (Some(name("hydro")), 900.0, 150.0);
    let dispatch = &mut schedule.dispatch[0];
    let mut plan = dispatch.storage[0].clone();
    (plan.charge_mw, plan.energy_mwh) = (vec![0.0; 24], vec![900.0; 24]);
    plan.discharge_mw = hourly(|t| if t < 6 { 100.0 } else { 150.0 });
    for (t, mw) in case.scenarios[0].demand_mw.iter_mut().enumerate() {
        *mw += blowing[t] + plan.discharge_mw[t];
    }
    case.generators.push(wind);
    case.storage.push(dam);
    dispatch.storage.push(plan);
    dispatch.power_mw.push(blowing);
    dispatch.reserve_mw.push(vec![0.0; 24]);
    schedule.on.push(vec![true; 24]);
}

fn add_grid(
    case: &mut Case,
    dispatch: &mut Dispatch,
    prices: &mut Prices,
    name: &dyn Fn(&str) -> String,
) {
    let [north, south, isle] = ["north", "south", "isle"].map(name);
    let mut tie = Line::new(name("tie"), &north, &south, 0.1);
    (tie.limit_mw, tie.overload_cost) = (Some(500.0), Some(200.0));
    tie.limit_by_period = (0..24).map(|t| (t >= 16).then_some(450.0)).collect();
    dispatch.flow_mw = vec![hourly(|t| if t == 18 { 480.0 } else { (30.0 * t as f64).min(450.0) })];
    dispatch.overload_mw = vec![hourly(|t| if t == 18 { 30.0 } else { 0.0 })];
    let (mut cable, mut smelter) =
        (Link::new(name("cable"), &south, &isle, 200.0), Bid::new(name("smelter"), 120.0, 46.0));
    (cable.efficiency, cable.cost, smelter.bus) = (0.95, 1.0, Some(isle.clone()));
    dispatch.link_mw = vec![hourly(|t| if t < 8 { 200.0 } else { 220.0 - 15.0 * t as f64 })];
    dispatch.bid_mw = vec![hourly(|t| if t < 6 { 120.0 } else { 0.0 })];
    for (t, mw) in case.scenarios[0].demand_mw.iter_mut().enumerate() {
        *mw -= dispatch.bid_mw[0][t] + 0.05 * dispatch.link_mw[0][t].abs();
    }
    let buses = [north, south, isle].map(|bus| Bus::new(bus, 1.0)).to_vec();
    case.network.insert(Network::new(buses, vec![tie])).links.push(cable);
    case.bids.push(smelter);
    prices.buses = [-2.0, 0.0, 3.0].map(|shift| hourly(|t| prices.energy[t] + shift)).to_vec();
}

fn add_limits(
    case: &mut Case,
    dispatch: &mut Dispatch,
    prices: &mut Prices,
    name: &dyn Fn(&str) -> String,
) {
    let mut products =
        [("spin", 100.0), ("reg", 30.0), ("down", 50.0)].map(|it| Reserve::new(name(it.0), it.1));
    let offers = [&["Coal2", "Dam"][..], &["Dam"], &["Coal1"]];
    for (product, offers) in products.iter_mut().zip(offers) {
        product.offers = offers.iter().map(|it| ReserveOffer::new(name(it))).collect();
    }
    (products[0].shortfall_cost, products[0].response_min) = (Some(300.0), Some(10.0));
    (products[1].counts_towards, products[1].offers[0].cost) = (Some(name("spin")), 4.0);
    products[2].direction = Direction::Down;
    case.reserves = products.to_vec();
    let is_short = |t: usize| (19..21).contains(&t);
    let spin = vec![hourly(|t| if is_short(t) { 10.0 } else { 50.0 }), vec![20.0; 24]];
    dispatch.held_mw = vec![spin, vec![vec![30.0; 24]], vec![vec![50.0; 24]]];
    let price = |own: f64| hourly(|t| own + if is_short(t) { 300.0 } else { 6.0 });
    prices.products = vec![price(0.0), price(4.0), vec![1.5; 24]];

    let (mut cap, mut water) =
        (Budget::new(name("cap"), Commodity::Co2), Budget::new(name("water"), Commodity::Energy));
    (cap.max, cap.overrun_cost) = (Some(15_000.0), Some(25.0));
    (water.members, water.max, water.every_h) = (vec![name("hydro")], Some(1800.0), Some(12.0));
    (case.budgets, prices.budgets) = (vec![cap, water], vec![vec![25.0], vec![0.0, 12.5]]);
    let mut crew =
        Constraint::new(name("crew"), vec![Term::new(name("Gas CC"), Quantity::On, 1.0)]);
    crew.max = Some(2.0);
    (case.constraints, prices.constraints) = (vec![crew], vec![vec![0.0; 24]]);
}
