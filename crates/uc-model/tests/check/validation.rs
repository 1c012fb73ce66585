use uc_model::validate::Subject::{self, Generator as Unit};
use uc_model::{
    Bid, Budget, Bus, Case, Commodity, Constraint, CostPoint, Direction, Fuel, FuelPoint,
    Generator, Line, Link, Network, Quantity, Reserve, ReserveOffer, Storage, Term,
};

/// A valid case of two periods with one of everything. Bus `c` is an island.
fn whole() -> Case {
    let (mut coal, mut wind) = (Generator::new("A", 10.0, 100.0), Generator::new("W", 5.0, 50.0));
    let mut store = Storage::new("S", 100.0, 10.0, 10.0);
    let mut bid = Bid::new("pump", 5.0, -20.0);
    for bus in [&mut coal.bus, &mut wind.bus, &mut store.bus, &mut bid.bus] {
        *bus = Some("a".into());
    }
    (coal.kind, wind.kind, store.kind) =
        (Some("firm".into()), Some("green".into()), Some("hydro".into()));
    (coal.fuel.name, wind.committable) = (Some("coal".into()), false);
    let mut case = Case::new(vec![coal, wind], vec![50.0; 2]);
    let buses = ["a", "b", "c"].map(|name| Bus::new(name, 1.0)).to_vec();
    let mut network = Network::new(buses, vec![Line::new("ab", "a", "b", 0.1)]);
    network.links.push(Link::new("dc", "b", "c", 30.0));
    case.reserves = ["spin", "reg", "fast"].map(|name| Reserve::new(name, 5.0)).to_vec();
    case.reserves[0].offers = ["A", "firm", "S"].map(ReserveOffer::new).to_vec();
    case.reserves[1].counts_towards = Some("spin".into());
    let mut budget = Budget::new("cap", Commodity::Co2);
    (budget.max, budget.members) = (Some(9.0), ["A", "firm", "coal"].map(String::from).to_vec());
    let terms = vec![Term::new("firm", Quantity::On, 1.0), Term::new("dc", Quantity::Flow, 1.0)];
    let mut constraint = Constraint::new("own", terms);
    constraint.max = Some(9.0);
    (case.fuels, case.storage, case.bids) = (vec![Fuel::new("coal", 2.0)], vec![store], vec![bid]);
    (case.network, case.budgets, case.constraints) =
        (Some(network), vec![budget], vec![constraint]);
    case
}

fn grid(case: &mut Case) -> &mut Network {
    case.network.as_mut().unwrap()
}

fn fuel_curve(points: &[(f64, f64)]) -> Vec<FuelPoint> {
    points.iter().map(|&(mw, fuel_per_h)| FuelPoint { mw, fuel_per_h }).collect()
}

/// A field, its entry, words of the message, and the change that makes it the only fault.
type Mistake = (&'static str, Option<usize>, &'static str, fn(&mut Case));

#[track_caller]
fn refuses(subject: Subject, mistakes: &[Mistake]) {
    for &(field, entry, words, edit) in mistakes {
        let mut case = whole();
        edit(&mut case);
        let Err(invalid) = case.validate() else { panic!("{field}: {words} is accepted") };
        let [fault] = &invalid.faults[..] else { panic!("{invalid}") };
        assert_eq!((fault.subject, fault.field, fault.entry), (subject, field, entry), "{fault}");
        assert!(fault.to_string().contains(words), "{words:?} is not in: {fault}");
    }
}

#[test]
fn what_is_unusual_but_has_a_meaning_is_valid() {
    let mut case = whole();
    let points = [(10.0, 100.0), (50.0, 900.0), (100.0, 1000.0)];
    case.generators[0].cost_curve =
        points.map(|(mw, cost_per_h)| CostPoint { mw, cost_per_h }).to_vec();
    case.generators[0].fuel.curve = fuel_curve(&points);
    let wind = &mut case.generators[1];
    (wind.availability_mw, wind.initial_mw) = (Some(vec![0.0; 2]), Some(1.0));
    (wind.startup_limit_mw, wind.initial_h) = (Some(0.0), Some(-3.0));
    case.storage[0].min_mwh = 20.0;
    case.reserves[2].offers.push(ReserveOffer::new("green"));
    case.reserves[2].offers[0].offline_mw = 5.0;
    grid(&mut case).lines.clear();
    assert_eq!(case.validate(), Ok(()));
}

#[test]
fn fuels_and_generators() {
    refuses(Subject::Rules, &[("carbon_price", None, "negative", |c| c.rules.carbon_price = -1.0)]);
    refuses(Subject::Fuel(1), &[("name", None, "same name", |c| c.fuels.push(c.fuels[0].clone()))]);
    refuses(
        Subject::Fuel(0),
        &[
            ("price", None, "fuel \"coal\"", |c| c.fuels[0].price = f64::NAN),
            ("price_by_period", None, "1 entries, not 2", |c| {
                c.fuels[0].price_by_period = vec![None]
            }),
            ("co2_t", None, "finite", |c| c.fuels[0].co2_t = f64::INFINITY),
        ],
    );
    refuses(
        Unit(0),
        &[
            ("fuel.name", None, "no fuel \"Coal\"", |c| {
                c.generators[0].fuel.name = Some("Coal".into())
            }),
            ("fuel.price", None, "finite", |c| c.generators[0].fuel.price = Some(f64::NAN)),
            ("fuel.heat_rate", None, "negative", |c| c.generators[0].fuel.heat_rate = -1.0),
            ("fuel.no_load", None, "would cost", |c| c.generators[0].fuel.no_load = 1e12),
            ("fuel.startup", None, "finite", |c| c.generators[0].fuel.startup = f64::NAN),
            ("fuel.curve.mw", Some(0), "fuel curve ends below", |c| {
                c.generators[0].fuel.curve = fuel_curve(&[(10.0, 1.0)])
            }),
            ("fuel.curve.mw", Some(1), "point 2", |c| {
                c.generators[0].fuel.curve = fuel_curve(&[(100.0, 1.0), (10.0, 1.0)])
            }),
            ("fuel.curve.fuel_per_h", Some(0), "negative", |c| {
                c.generators[0].fuel.curve = fuel_curve(&[(0.0, -1.0), (100.0, 1.0)])
            }),
            ("quadratic_cost", None, "beside a fuel curve", |c| {
                c.generators[0].fuel.curve = fuel_curve(&[(0.0, 1.0), (100.0, 1.0)]);
                c.generators[0].quadratic_cost = 1.0;
            }),
            ("by_period.p_min_mw", Some(1), "above the maximum", |c| {
                c.generators[0].by_period.p_min_mw = vec![None, Some(101.0)]
            }),
            ("by_period.on", None, "entries", |c| c.generators[0].by_period.on = vec![None]),
            ("by_period.linear_cost", Some(1), "period 2", |c| {
                c.generators[0].by_period.linear_cost = vec![None, Some(f64::NAN)]
            }),
        ],
    );
    refuses(
        Unit(1),
        &[
            ("by_period.on", Some(0), "not committable", |c| {
                c.generators[1].by_period.on = vec![Some(false); 2]
            }),
            ("initial_mw", None, "outside the range", |c| c.generators[1].initial_mw = Some(60.0)),
        ],
    );
}

#[test]
fn products_and_offers() {
    refuses(
        Subject::Reserve(0),
        &[
            ("amount_mw", None, "reserve \"spin\"", |c| c.reserves[0].amount_mw = -1.0),
            ("amount_by_period", None, "entries", |c| {
                c.reserves[0].amount_by_period = vec![None; 3]
            }),
            ("response_min", None, "not above 0", |c| c.reserves[0].response_min = Some(0.0)),
            ("response_min", None, "finite", |c| c.reserves[0].response_min = Some(f64::NAN)),
            ("shortfall_cost", None, "negative", |c| c.reserves[0].shortfall_cost = Some(-1.0)),
            ("counts_towards", None, "no reserve product", |c| {
                c.reserves[0].counts_towards = Some("x".into())
            }),
            ("counts_towards", None, "\"spin\" -> \"reg\" -> \"spin\"", |c| {
                c.reserves[0].counts_towards = Some("reg".into())
            }),
            ("counts_towards", None, "circle", |c| {
                c.reserves[0].counts_towards = Some("spin".into())
            }),
            ("offers.name", Some(1), "offer 2", |c| c.reserves[0].offers[1].name = "ab".into()),
            ("offers.name", Some(2), "already has", |c| c.reserves[0].offers[2].name = "A".into()),
            ("offers.name", Some(0), "more than one", |c| {
                c.storage[0].name = "A".into();
                c.reserves[0].offers.pop();
            }),
            ("offers.name", Some(1), "is named \"A\"", |c| {
                c.storage[0].name = "A".into();
                c.reserves[0].offers = ["firm", "hydro"].map(ReserveOffer::new).to_vec();
            }),
            ("offers.cost", Some(0), "negative", |c| c.reserves[0].offers[0].cost = -1.0),
            ("offers.max_mw", Some(0), "negative", |c| c.reserves[0].offers[0].max_mw = Some(-1.0)),
            ("offers.offline_mw", Some(2), "committable", |c| {
                c.reserves[0].offers[2].offline_mw = 1.0
            }),
            ("offers.offline_mw", Some(0), "downward", |c| {
                c.reserves.truncate(1);
                (c.reserves[0].direction, c.reserves[0].offers[0].offline_mw) =
                    (Direction::Down, 1.0);
            }),
        ],
    );
    refuses(
        Subject::Reserve(1),
        &[("counts_towards", None, "other direction", |c| {
            c.reserves[1].direction = Direction::Down
        })],
    );
}

#[test]
fn budgets_and_terms() {
    refuses(
        Subject::Budget(0),
        &[
            ("max", None, "no limit", |c| c.budgets[0].max = None),
            ("min", None, "above the max", |c| c.budgets[0].min = Some(10.0)),
            ("every_h", None, "whole number", |c| c.budgets[0].every_h = Some(1.5)),
            ("overrun_cost", None, "negative", |c| c.budgets[0].overrun_cost = Some(-1.0)),
            ("members", Some(2), "or fuel \"col\"", |c| c.budgets[0].members[2] = "col".into()),
            ("members", Some(0), "only a generator", |c| c.budgets[0].members[0] = "hydro".into()),
        ],
    );
    refuses(
        Subject::Constraint(0),
        &[
            ("terms.name", Some(0), "no such type", |c| {
                c.constraints[0].terms[0].name = "frim".into()
            }),
            ("terms.of", Some(0), "only a generator", |c| {
                c.constraints[0].terms[0].name = "hydro".into()
            }),
            ("terms.name", Some(1), "more than one line or link", |c| {
                grid(c).lines[0].name = "dc".into()
            }),
        ],
    );
}

#[test]
fn stores_bids_and_the_grid() {
    refuses(
        Subject::Storage(0),
        &[
            ("min_mwh", None, "outside", |c| c.storage[0].min_mwh = 101.0),
            ("loss_per_h", None, "below 1", |c| c.storage[0].loss_per_h = 1.0),
            ("inflow_mw", None, "negative", |c| c.storage[0].inflow_mw = -1.0),
            ("inflow_by_period", Some(0), "negative", |c| {
                c.storage[0].inflow_by_period = vec![Some(-1.0), None]
            }),
            ("by_period.energy_mwh", Some(1), "above the store's size", |c| {
                c.storage[0].by_period.energy_mwh = vec![None, Some(101.0)]
            }),
            ("by_period.energy_mwh", Some(0), "below the store's minimum", |c| {
                c.storage[0].by_period.energy_mwh = vec![Some(5.0), None];
                c.storage[0].by_period.min_mwh = vec![Some(6.0), None]
            }),
            ("by_period.charge_cost", Some(0), "negative", |c| {
                c.storage[0].by_period.charge_cost = vec![Some(-1.0), None]
            }),
            ("charge_cost", None, "negative", |c| c.storage[0].charge_cost = -1.0),
            ("discharge_cost", None, "negative", |c| c.storage[0].discharge_cost = -1.0),
        ],
    );
    refuses(
        Subject::Bid(0),
        &[
            ("bus", None, "bid \"pump\"", |c| c.bids[0].bus = None),
            ("max_mw", None, "negative", |c| c.bids[0].max_mw = -1.0),
            ("value_by_period", None, "entries", |c| c.bids[0].value_by_period = vec![None]),
        ],
    );
    refuses(
        Subject::Link(0),
        &[
            ("from_bus", None, "no bus \"x\"", |c| grid(c).links[0].from_bus = "x".into()),
            ("to_bus", None, "to itself", |c| grid(c).links[0].to_bus = "b".into()),
            ("efficiency", None, "link \"dc\"", |c| grid(c).links[0].efficiency = 0.0),
            ("reverse_mw", None, "negative", |c| grid(c).links[0].reverse_mw = Some(-1.0)),
            ("cost", None, "negative", |c| grid(c).links[0].cost = -1.0),
        ],
    );
    refuses(
        Subject::Line(0),
        &[
            ("overload_cost", None, "negative", |c| grid(c).lines[0].overload_cost = Some(-1.0)),
            ("phase_shift_deg", None, "finite", |c| grid(c).lines[0].phase_shift_deg = f64::NAN),
            ("limit_by_period", None, "entries", |c| grid(c).lines[0].limit_by_period = vec![None]),
        ],
    );
    refuses(
        Subject::Network,
        &[
            ("contingencies", Some(0), "no line \"dc\"", |c| {
                grid(c).contingencies = Some(vec!["dc".into()])
            }),
            ("contingencies", Some(1), "twice", |c| {
                grid(c).contingencies = Some(vec!["ab".into(); 2])
            }),
        ],
    );
}
