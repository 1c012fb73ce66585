//! Cases that are built in code read back as they were written.

use fastrand::Rng;
use uc_io::case;
use uc_model::{
    Bid, Budget, Bus, Case, Commodity, CostPoint, Fuel, FuelPoint, Generator, Line, Link, Network,
    Renewable, Reserve, ReserveOffer, Storage,
};

use crate::writing::round_trip;

/// A unit with any mix of the things that decide how its cost is written.
fn unit(name: String, random: &mut Rng) -> Generator {
    let mut unit = Generator::new(name, 0.0, 100.0);
    let mut pick = |values: &[f64]| values[random.usize(..values.len())];
    unit.linear_cost = pick(&[0.0, 2.0, 24.0]);
    unit.fuel.heat_rate = pick(&[0.0, 0.0, 8.0, 8.0, 350.0]);
    (unit.fuel.no_load, unit.fuel.startup) = (pick(&[0.0, 0.0, 5.0]), pick(&[0.0, 0.0, 70.0]));
    unit.fuel.price = random.bool().then_some(3.0);
    unit.fuel.name = random.bool().then(|| "gas".to_owned());
    unit.fuel.is_in_linear_cost = random.bool();
    (unit.committable, unit.ramp_on_start_stop) = (random.bool(), random.bool());
    if random.u8(..4) == 0 {
        unit.cost_curve = [0.0, 100.0].map(|mw| CostPoint { mw, cost_per_h: mw }).into();
    }
    if random.u8(..3) == 0 {
        let outputs = [0.0, 100.0, 120.0].into_iter().take(random.usize(2..4));
        unit.fuel.curve = outputs.map(|mw| FuelPoint { mw, fuel_per_h: 9.0 * mw }).collect();
    }
    unit
}

#[test]
fn any_mix_of_costs_and_fuels_survives() {
    let mut random = Rng::with_seed(14);
    for _ in 0..100 {
        let units = (0..random.usize(1..4)).map(|i| unit(format!("G{i}"), &mut random)).collect();
        let mut case = Case::new(units, vec![50.0]);
        case.fuels.push(Fuel::new("gas", 4.0));
        round_trip(&case);
    }
}

#[test]
fn awkward_names_survive_in_every_table() {
    for name in [
        "=1+1", "a|b", "a\\|b\\", " x ", "#c", "Total", "name", "reserve", "line", "time", "MW",
        "7", "w (pu)",
    ] {
        let (own, both) = (Some(name.to_owned()), vec![Some(1.0), None]);
        let mut unit = Generator::new(name, 0.0, 100.0);
        (unit.bus, unit.fuel.name, unit.fuel.heat_rate) = (own.clone(), own.clone(), 8.0);
        unit.by_period.on = vec![None, Some(true)];
        let mut case = Case::new(vec![unit], vec![5.0, 6.0]);
        let mut source = Renewable::new("source");
        (source.bus, source.kind) = (own.clone(), own.clone());
        case.add_renewable(source, vec![2.0, 3.0]);
        let mut store = Storage::new("store", 9.0, 1.0, 1.0);
        (store.bus, store.charge_cost, store.simultaneous) = (own.clone(), 1.0, true);
        case.storage.push(store);
        case.fuels.push(Fuel::new(name, 4.0));
        case.fuels[0].price_by_period.clone_from(&both);
        case.reserves.push(Reserve::new(name, 5.0));
        case.reserves[0].offers.push(ReserveOffer::new(name));
        let mut budget = Budget::new(name, Commodity::Energy);
        (budget.members, budget.min) = (vec![name.to_owned(), "store".to_owned()], Some(-3.0));
        case.budgets.push(budget);
        let mut bid = Bid::new(name, 5.0, 40.0);
        (bid.bus, bid.value_by_period) = (own, both);
        case.bids.push(bid);
        let buses = vec![Bus::new(name, 1.0), Bus::new("far", 0.0)];
        let mut network = Network::new(buses, vec![Line::new(name, name, "far", 0.1)]);
        network.links.push(Link::new(name, name, "far", 9.0));
        network.contingencies = Some(vec![name.to_owned()]);
        case.network = Some(network);
        round_trip(&case);
    }
}

#[test]
fn a_network_may_have_no_lines_and_no_outages() {
    let mut case = Case::new(vec![Generator::new("A", 0.0, 9.0)], vec![5.0]);
    case.generators[0].bus = Some("a".to_owned());
    let mut network = Network::new(vec![Bus::new("a", 1.0), Bus::new("b", 0.0)], Vec::new());
    network.contingencies = Some(Vec::new());
    case.network = Some(network);
    round_trip(&case);
}

#[test]
fn part_of_a_case_keeps_its_share_of_a_budget() {
    for first_period in [1, 4] {
        let mut whole = Case::new(vec![Generator::new("A", 0.0, 9.0)], vec![5.0; 4]);
        whole.first_period = first_period;
        whole.budgets.push(Budget::new("cap", Commodity::Energy));
        whole.budgets[0].max = Some(16.0);
        let (part, dir) = (whole.window(1..4).unwrap(), tempfile::tempdir().unwrap());
        case::write(&part, dir.path()).unwrap();
        let copy = case::open(dir.path()).unwrap();
        let blocks = copy.budgets[0].blocks(&copy);
        assert_eq!(
            Vec::from_iter(blocks.iter().map(|it| (it.periods.clone(), it.max))),
            [(0..3, 12.0)]
        );
    }
}
