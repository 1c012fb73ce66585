//! A store's best response, its ranges and its decoding, each against its own rows.

use uc_model::check::check;
use uc_model::decomposition::{Pinned, Restriction, System};
use uc_model::form::{ColumnKind, Formulation, MatrixForm};
use uc_model::{Case, Direction, Generator, Prices, Reserve, ReserveOffer, Schedule, Storage};

use crate::reference::qp::{Qp, Terms};
use crate::reference::random::Dice;
use crate::reference::{agree, for_seeds};

/// One store with any of its features, beside a unit that can always balance it.
fn case(dice: &mut Dice) -> Case {
    let periods = dice.pick(&[1, 2, 3, 8, 20]);
    let mut case = dice.fleet(1, periods, true);
    let mut unit = Generator::new("A", 0.0, 300.0);
    (unit.linear_cost, unit.must_run, unit.initial_h) = (20.0, true, Some(1.0));
    unit.quadratic_cost = 0.1;
    case.generators = vec![unit];
    for scenario in &mut case.scenarios {
        scenario.demand_mw = dice.series(periods, 40.0, 200.0);
        scenario.reserve_mw.fill(0.0);
    }
    let powers = [dice.round(0.0, 30.0), dice.round(0.0, 30.0)];
    let mut store = Storage::new("S", dice.round(0.0, 100.0), powers[0], powers[1]);
    store.charge_efficiency = dice.pick(&[1.0, 0.8]);
    store.discharge_efficiency = dice.pick(&[1.0, 0.9, 0.5]);
    store.initial_mwh = dice.round(0.0, store.energy_mwh);
    store.final_mwh = dice.chance(0.5).then(|| dice.round(0.0, store.energy_mwh));
    store.min_mwh = dice.pick(&[0.0, 0.0, 0.2, 0.5]) * store.energy_mwh;
    store.inflow_mw = dice.pick(&[0.0, 0.0, 3.0, 25.0]);
    if dice.chance(0.3) {
        store.inflow_by_period = dice.series(periods, 0.0, 20.0).into_iter().map(Some).collect();
    }
    store.loss_per_h = dice.pick(&[0.0, 0.0, 0.001, 0.05, 0.6]);
    (store.charge_cost, store.discharge_cost) = dice.pick(&[(0.0, 0.0), (2.0, 0.0), (1.0, 7.0)]);
    (store.cyclic, store.simultaneous) = (dice.chance(0.3), dice.chance(0.3));
    case.storage.push(store);
    for name in 0..dice.pick(&[0, 1, 2, 4]) {
        let mut product = Reserve::new(format!("R{name}"), dice.round(5.0, 30.0));
        product.direction = dice.pick(&[Direction::Up, Direction::Down]);
        product.shortfall_cost = Some(dice.round(5.0, 50.0));
        let mut offer = ReserveOffer::new("S");
        offer.max_mw = dice.chance(0.6).then(|| dice.round(0.0, 25.0));
        offer.cost = dice.pick(&[0.0, 0.0, 5.0]);
        product.offers.push(offer);
        case.reserves.push(product);
    }
    case
}

fn prices(dice: &mut Dice, case: &Case) -> Vec<Prices> {
    let (periods, mut all) = (case.periods(), vec![Prices::default(); case.scenarios.len()]);
    let (least, most_held) = (dice.pick(&[-100.0, -20.0, 10.0]), dice.pick(&[0.0, 10.0, 80.0]));
    for prices in &mut all {
        (prices.energy, prices.reserve) = (dice.series(periods, least, 60.0), vec![0.0; periods]);
        prices.products =
            case.reserves.iter().map(|_| dice.series(periods, 0.0, most_held)).collect();
    }
    all
}

/// The relaxation of a form, with or without its coupling rows.
fn relaxation(form: &MatrixForm, is_coupled: bool) -> Qp {
    let mut qp = Qp::default();
    for j in 0..form.c.len() {
        qp.between(form.lower[j], form.upper[j], form.c[j]);
    }
    form.quadratic.triplet_iter().for_each(|(j, _, entry)| qp.squares[j] = entry / 2.0);
    for (i, row) in form.m.row_iter().enumerate() {
        let terms: Terms =
            row.col_indices().iter().copied().zip(row.values().iter().copied()).collect();
        match form.slack_max[i] {
            _ if form.index.rows[i].kind.is_linking() && !is_coupled => {}
            0.0 => qp.equal(&terms, form.q[i]),
            slack => {
                qp.at_most(&terms, form.q[i]);
                qp.at_least(&terms, form.q[i] - slack);
            }
        }
    }
    qp
}

#[test]
fn the_response_is_the_best_point_of_the_relaxed_rows() {
    for_seeds(300, |seed| {
        let mut dice = Dice::new(seed);
        let case = case(&mut dice);
        let (prices, system) =
            (prices(&mut dice, &case), System::new(&case, Formulation::Tight).unwrap());
        let (table, store) = (system.settlement_table(&prices), system.resource_count() - 1);
        let plan = system.respond(&table, store);

        // The store's columns, at their cost less revenue, and what each adds to each coupling row.
        let form = MatrixForm::new(&case, Formulation::Tight).unwrap();
        let (mut qp, mut power) =
            (relaxation(&form, false), vec![Terms::new(); plan.power_mw.len()]);
        qp.squares.fill(0.0);
        for (j, label) in form.index.columns.iter().enumerate() {
            let (s, t) = (label.scenario.unwrap_or(0) as usize, label.period as usize);
            let (sign, price) = match label.kind {
                ColumnKind::Charge => (-1.0, -prices[s].energy[t]),
                ColumnKind::Discharge => (1.0, prices[s].energy[t]),
                ColumnKind::Held => (0.0, prices[s].products[label.item as usize][t]),
                _ => {
                    qp.linear[j] = 0.0;
                    continue;
                }
            };
            qp.linear[j] -= price * case.scenarios[s].probability * case.step_h();
            power[s * case.periods() + t].push((j, sign));
        }
        let optimum = qp.solve().0;
        assert!(agree(plan.net, optimum), "seed {seed}: {}, not {optimum}", plan.net);
        if optimum.is_finite() {
            assert!(
                agree(plan.net, plan.cost - system.revenue(&table, store, &plan)),
                "seed {seed}"
            );
            for (terms, mw) in power.iter().zip(&plan.power_mw) {
                qp.at_most(terms, mw + 1e-5);
                qp.at_least(terms, mw - 1e-5);
            }
            let own = qp.solve().0;
            assert!(
                agree(own, optimum),
                "seed {seed}: the plan's powers give {own}, not {optimum}"
            );
        }
    });
}

/// A price for holding that is next to nothing takes the other recurrence to the same answer.
#[test]
fn both_recurrences_agree_at_every_scale() {
    for_seeds(200, |seed| {
        let mut dice = Dice::new(seed);
        let mut case = case(&mut dice);
        let (store, scale) = (&mut case.storage[0], dice.pick(&[1e-3, 1.0, 1e4]));
        let depth = scale * dice.pick(&[1e-3, 1.0, 1e3]);
        (store.charge_mw, store.discharge_mw) =
            (scale * store.charge_mw, scale * store.discharge_mw);
        (store.energy_mwh, store.initial_mwh) =
            (depth * store.energy_mwh, depth * store.initial_mwh);
        (store.min_mwh, store.final_mwh) = (depth * store.min_mwh, Some(0.0));
        store.loss_per_h = dice.pick(&[0.0, 1e-12, 1e-4, 0.9, 1.0 - 1e-12]);
        let (system, mut prices) =
            (System::new(&case, Formulation::Tight).unwrap(), prices(&mut dice, &case));
        let [merged, by_corners] = [0.0, 1e-12].map(|price| {
            prices.iter_mut().flat_map(|it| &mut it.products).for_each(|series| series.fill(price));
            system.respond(&system.settlement_table(&prices), 1).net
        });
        let is_near = merged == by_corners || (merged - by_corners).abs() <= 1e-4 * scale;
        assert!(is_near, "seed {seed}: {merged} and {by_corners} for {:?}", case.storage[0]);
    });
}

#[test]
fn holdings_that_earn_nothing_fill_the_room_that_is_left() {
    let mut case = Case::new(vec![Generator::new("A", 0.0, 100.0)], vec![50.0]);
    case.storage.push(Storage::new("S", 40.0, 10.0, 30.0));
    case.storage[0].initial_mwh = 25.0;
    for (name, direction) in [("up", Direction::Up), ("down", Direction::Down)] {
        let mut product = Reserve::new(name, 5.0);
        (product.direction, product.offers) = (direction, vec![ReserveOffer::new("S")]);
        case.reserves.push(product);
    }
    let system = System::new(&case, Formulation::Tight).unwrap();
    let plan = system.respond(&system.price_table(system.rows(), &[10.0]), 1);
    assert_eq!(system.activities(system.rows(), 1, &plan), [0.0, 25.0, 10.0]);
}

/// Any part of a best schedule is the best between its pinned ends, so a form of that part must give
/// the same cost, and a schedule that keeps every rule.
#[test]
fn a_form_with_pinned_periods_keeps_the_cost_and_the_rules() {
    for_seeds(100, |seed| {
        let mut dice = Dice::new(seed);
        let case = case(&mut dice);
        let system = System::new(&case, Formulation::Tight).unwrap();
        let (states, free) = (system.forced(), [vec![true; case.periods()]]);
        let solve = |pinned: Option<&Pinned>, like: Option<&Schedule>| {
            let restriction = Restriction::new(&states, system.rows()).with_pinned(pinned);
            let (mut form, decoder) = system.restrict(restriction);
            for (j, charging) in like.iter().flat_map(|like| decoder.choices_in(like)) {
                (form.lower[j], form.upper[j]) = (charging.into(), charging.into());
            }
            let (cost, x) = relaxation(&form, true).solve();
            cost.is_finite().then(|| (cost + form.constant, decoder.schedule(&x)))
        };
        let Some((cost, whole)) = solve(None, None) else { return };
        // Netting what the relaxation does both ways at once may leave no room for the reserve.
        if !check(&case, &whole).unwrap().is_empty() {
            let store = &case.storage[0];
            let has_losses = store.charge_efficiency * store.discharge_efficiency < 1.0;
            return assert!(has_losses && !store.simultaneous, "seed {seed}");
        }
        assert!(system.plain_breaches(&states).is_empty(), "seed {seed}");
        assert!(cost <= system.ceiling(system.rows()), "seed {seed}");
        let first = dice.0.usize(..case.periods());
        let periods = first..dice.0.usize(first..case.periods()) + 1;
        let (again, part) =
            solve(Some(&Pinned::new(&whole, periods, &free)), Some(&whole)).unwrap();
        assert_eq!(check(&case, &part).unwrap(), [], "seed {seed}");
        for found in [again, whole.costs(&case).total(), part.costs(&case).total()] {
            assert!(agree(found, cost), "seed {seed}: {found}, not {cost}");
        }
    });
}

/// Hard products that ask for just what a schedule holds must never be proven out of reach.
#[test]
fn the_ranges_allow_every_response() {
    for_seeds(300, |seed| {
        let mut dice = Dice::new(seed);
        let mut case = case(&mut dice);
        case.scenarios.truncate(1);
        case.scenarios[0].probability = 1.0;
        let (prices, system) =
            (prices(&mut dice, &case), System::new(&case, Formulation::Tight).unwrap());
        let plan = system.respond(&system.settlement_table(&prices), 1);
        let held = system.activities(system.rows(), 1, &plan);
        let mut asking = case.clone();
        for (product, held) in asking.reserves.iter_mut().zip(held.chunks(case.periods()).skip(1)) {
            (product.shortfall_cost, product.amount_by_period) =
                (None, held.iter().copied().map(Some).collect());
        }
        (asking.generators[0].p_min_mw, asking.generators[0].p_max_mw) = (50.0, 50.0);
        asking.scenarios[0].demand_mw = plan.power_mw.iter().map(|mw| 50.0 + mw).collect();
        let system = System::new(&asking, Formulation::Tight).unwrap();
        // A period that is shared between both directions wastes energy, which no schedule can.
        let is_exact = case.storage[0].simultaneous
            || prices[0].energy.iter().all(|&it| it > 0.0)
                && case.reserves.iter().all(|it| it.direction == Direction::Up);
        if plan.net.is_finite() && is_exact {
            let breaches = system.plain_breaches(&system.forced());
            assert!(breaches.is_empty(), "seed {seed}: {breaches:?}");
        }
    });
}

#[test]
fn a_reservoir_spills_only_when_it_is_full() {
    let mut unit = Generator::new("A", 0.0, 100.0);
    unit.linear_cost = 10.0;
    let mut case = Case::new(vec![unit], vec![50.0; 4]);
    case.storage.push(Storage::new("lake", 50.0, 0.0, 10.0));
    case.storage[0].inflow_mw = 30.0;
    let schedule = uc_solve::solve(&case, &Default::default()).unwrap().schedule.unwrap();
    assert_eq!(schedule.dispatch[0].storage[0].energy_mwh, [20.0, 40.0, 50.0, 50.0]);
    assert_eq!(schedule.spill_mw(&case, 0), [[0.0, 0.0, 10.0, 20.0]]);
}
