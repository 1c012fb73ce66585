//! Seeded cases that mix fuels, series, products, budgets, reservoirs, links and bids.

use fastrand::Rng;
use uc_solve::model::{
    Bid, Budget, Case, Commodity, Direction, Fuel, Link, Reserve, ReserveOffer, Status, Storage,
};

use crate::fleets::{self, between, sometimes};
use crate::{assert_near, options, roll, unit};

fn series(rng: &mut Rng, periods: usize, low: u32, high: u32) -> Vec<Option<f64>> {
    (0..periods).map(|_| sometimes(rng, low, high)).collect()
}

pub(crate) fn case(rng: &mut Rng) -> Case {
    let mut case = fleets::case(rng);
    let (periods, bus) = (case.periods(), case.network.as_ref().map(|_| "far".to_owned()));
    let mut gas = Fuel::new("gas", 2.0);
    (gas.co2_t, gas.price_by_period) = (0.2, series(rng, periods, 0, 6));
    case.fuels.push(gas);
    case.rules.carbon_price = sometimes(rng, 1, 20).unwrap_or(0.0);
    for unit in &mut case.generators[..2] {
        unit.fuel.name = Some("gas".to_owned());
        (unit.fuel.heat_rate, unit.fuel.startup) = (between(rng, 1, 3), between(rng, 0, 9));
        unit.ramp_on_start_stop = rng.bool();
        unit.by_period.no_load_cost = series(rng, periods, 0, 200);
    }
    if rng.bool() {
        let mut import = unit("import", 5.0, 30.0, between(rng, 5, 50));
        (import.committable, import.bus) = (false, bus.clone());
        import.availability_mw = Some((0..periods).map(|_| between(rng, 0, 30)).collect());
        import.ramp_up_mw_per_h = Some(8.0 / case.step_h());
        case.generators.push(import);
    }
    if rng.bool() {
        let mut bid = Bid::new("smelter", 15.0, 30.0);
        (bid.bus, bid.value_by_period) = (bus.clone(), series(rng, periods, 0, 99));
        case.bids.push(bid);
    }
    if let Some(network) = &mut case.network {
        let mut link = Link::new("cable", "far", "city", 20.0);
        (link.efficiency, link.max_by_period) = (0.95, series(rng, periods, 0, 30));
        network.links.push(link);
    }
    let lake = reservoir(rng, &case);
    case.storage.push(lake);
    case.storage.iter_mut().for_each(|store| store.bus.clone_from(&bus));
    case.reserves = (0..rng.usize(..3)).map(|name| product(rng, name, periods)).collect();
    case.budgets = (0..rng.usize(..3)).map(|name| budget(rng, name, &case)).collect();
    case
}

fn reservoir(rng: &mut Rng, case: &Case) -> Storage {
    let step_h = case.step_h();
    let mut lake = Storage::new("lake", 80.0 * step_h, sometimes(rng, 5, 15).unwrap_or(0.0), 25.0);
    (lake.min_mwh, lake.initial_mwh) =
        (between(rng, 0, 20) * step_h, between(rng, 20, 70) * step_h);
    (lake.inflow_mw, lake.inflow_by_period) =
        (between(rng, 3, 9), series(rng, case.periods(), 0, 40));
    (lake.charge_efficiency, lake.discharge_cost) = (0.8, between(rng, 0, 3));
    lake.loss_per_h = sometimes(rng, 1, 3).unwrap_or(0.0) / 100.0;
    (lake.cyclic, lake.simultaneous) = (rng.u8(..3) == 0, rng.bool());
    lake
}

fn product(rng: &mut Rng, name: usize, periods: usize) -> Reserve {
    let mut product = Reserve::new(format!("R{name}"), between(rng, 0, 12));
    product.amount_by_period = series(rng, periods, 0, 20);
    product.direction = if rng.u8(..3) == 0 { Direction::Down } else { Direction::Up };
    (product.response_min, product.shortfall_cost) =
        (sometimes(rng, 10, 30), sometimes(rng, 5, 60));
    for provider in ["A", "B", "peaker", "lake"] {
        let mut offer = ReserveOffer::new(provider);
        offer.cost = between(rng, 0, 4);
        product.offers.push(offer);
    }
    product
}

fn budget(rng: &mut Rng, name: usize, case: &Case) -> Budget {
    let kinds = [(Commodity::Energy, 1.0), (Commodity::Fuel, 2.0), (Commodity::Co2, 0.4)];
    let (of, per_mwh) = kinds[rng.usize(..3)];
    let mut budget = Budget::new(format!("budget{name}"), of);
    budget.members.push("gas".to_owned());
    budget.every_h = sometimes(rng, 2, 4).map(|periods| periods * case.step_h());
    let hours = budget.every_h.unwrap_or(case.periods() as f64 * case.step_h());
    budget.max = Some(between(rng, 30, 70) * per_mwh * hours);
    budget.min = sometimes(rng, 5, 20).map(|mw| mw * per_mwh * hours);
    budget.overrun_cost = sometimes(rng, 2, 40);
    budget
}

/// `roll` holds the joined schedule to the checker, and so to the hard budgets and the cycles.
#[test]
fn the_stitched_schedule_is_one_of_the_whole_system() {
    let mut complete = 0;
    for seed in 4000..4060 {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let mut case = case(&mut rng);
        if rng.u8(..4) == 0 {
            case = case.window(1..case.periods()).unwrap();
        }
        let outcome = roll(&case, rng.usize(1..case.periods()), rng.usize(0..=3));
        let (rolled, plain) = (&outcome.solution, uc_solve::solve(&case, &options()).unwrap());
        let Some(cost) = rolled.cost else {
            assert!(rolled.status == Status::Unknown || plain.status == Status::Infeasible);
            continue;
        };
        complete += 1;
        assert_eq!(outcome.case, case);
        assert!(rolled.is_priced_for(&case));
        assert_near(rolled.horizons.iter().map(|window| window.kept_cost.unwrap()).sum(), cost);
        assert!(cost >= plain.bound.unwrap() - 1e-3);
    }
    assert!(complete >= 35, "only {complete} runs reached the end");
}

/// Each window can keep to the plan of the one before it, unless the state handed on is too strict.
#[test]
fn looking_ahead_to_the_end_loses_nothing_but_the_level_of_a_cycle() {
    for seed in 5000..5025 {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let case = case(&mut rng);
        let rolled = roll(&case, 2, case.periods()).solution.cost;
        let plain = uc_solve::solve(&case.for_rolling().unwrap(), &options()).unwrap().cost;
        assert_eq!(rolled.is_some(), plain.is_some());
        if let Some((rolled, plain)) = rolled.zip(plain) {
            assert!((rolled - plain).abs() <= 1e-2 + 1e-5 * plain.abs(), "{rolled}, not {plain}");
        }
    }
}
