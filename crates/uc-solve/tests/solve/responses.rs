//! The answers of one unit, one store and one source to random prices, against brute force.

use uc_model::check::{Rule, check};
use uc_model::decomposition::{Diagnosis, Plan, System};
use uc_model::form::Formulation;
use uc_model::{Case, Direction, Generator, Prices, Renewable, Reserve, ReserveOffer};

use crate::reference::mixed::features::shrinking;
use crate::reference::mixed::{label, some_families};
use crate::reference::qp::Qp;
use crate::reference::random::Dice;
use crate::reference::rules::Actor;
use crate::reference::{agree, for_seeds, rules};

/// How far the oracle may stray from a plan's output.
const NEAR_MW: f64 = 1e-5;

/// Prices per MWh for each scenario.
fn random_prices(dice: &mut Dice, case: &Case) -> Vec<Prices> {
    let scarce = dice.pick(&[0.0, 0.5, 1.0]);
    let mut prices = vec![Prices::default(); case.scenarios.len()];
    for prices in &mut prices {
        for _ in 0..case.periods() {
            prices.energy.push(dice.round(-50.0, 110.0));
            prices.reserve.push(if dice.chance(scarce) { dice.round(0.0, 40.0) } else { 0.0 });
        }
        for _ in &case.reserves {
            let price = |_| dice.maybe(0.7, 0.0, 60.0).unwrap_or(0.0);
            prices.products.push((0..case.periods()).map(price).collect());
        }
    }
    prices
}

/// The least expected cost less revenue of what `add` adds in each scenario: with any output, or with
/// that of a plan.
fn least_net<'a>(
    case: &Case,
    prices: &[Prices],
    plan: Option<&Plan>,
    add: impl Fn(&mut Qp, usize) -> Actor<'a>,
) -> f64 {
    let net = |(s, prices): (usize, &Prices)| {
        let mut qp = Qp::default();
        for (t, doing) in add(&mut qp, s).periods.iter().enumerate() {
            qp.pay(&doing.output, -prices.energy[t] * case.step_h());
            qp.pay(&doing.reserve, -prices.reserve[t] * case.step_h());
            for (held, prices) in doing.held.iter().zip(&prices.products) {
                qp.pay(held, -prices[t] * case.step_h());
            }
            if let Some(mw) = plan.map(|plan| plan.power_mw[s * case.periods() + t]) {
                qp.within(&doing.output, mw - NEAR_MW, mw + NEAR_MW);
            }
        }
        case.scenarios[s].probability * qp.least()
    };
    prices.iter().enumerate().map(net).sum()
}

/// Adds types, and some of these families.
fn mix(dice: &mut Dice, case: &mut Case, names: &[&str]) {
    label(dice, case);
    some_families(dice, |name| names.contains(&name)).iter().for_each(|family| family(dice, case));
}

/// Whether the unit may answer with less than its true net cost: with a curve that is not convex, or
/// with a limited offer of reserve that needs its ramp.
fn is_relaxed(case: &Case, unit: &Generator) -> bool {
    let bends = |points: Vec<(f64, f64)>| {
        let slopes: Vec<f64> =
            points.windows(2).map(|it| (it[1].1 - it[0].1) / (it[1].0 - it[0].0)).collect();
        !slopes.is_sorted()
    };
    let needs_ramp = |it: &&Reserve| it.direction == Direction::Up && it.response_min.is_none();
    let is_own = |it: &&ReserveOffer| it.name == unit.name || Some(&it.name) == unit.kind.as_ref();
    let mut offers =
        case.reserves.iter().filter(needs_ramp).flat_map(|it| &it.offers).filter(is_own);
    bends(unit.cost_curve.iter().map(|it| (it.mw, it.cost_per_h)).collect())
        || bends(unit.fuel.curve.iter().map(|it| (it.mw, it.fuel_per_h)).collect())
        || (unit.ramp_up_mw_per_h.is_some() && offers.any(|offer| offer.max_mw.is_some()))
}

/// Confirms that the plan keeps the unit's rules, and costs what it says.
fn confirm_plan(seed: u64, case: &Case, plan: &Plan) {
    let mut schedule = uc_model::Schedule::idle(case);
    schedule.on[0].clone_from(&plan.on);
    let series = plan.power_mw.chunks(case.periods()).zip(plan.reserve_mw.chunks(case.periods()));
    for (dispatch, (power, reserve)) in schedule.dispatch.iter_mut().zip(series) {
        (dispatch.power_mw[0], dispatch.reserve_mw[0]) = (power.to_vec(), reserve.to_vec());
    }
    let mut broken = check(case, &schedule).unwrap();
    let is_other =
        |rule: &Rule| matches!(rule, Rule::Shortfall | Rule::Surplus | Rule::RenewableMin);
    broken.retain(|violation| !is_other(&violation.rule));
    assert_eq!(broken, [], "seed {seed}");
    let cost = schedule.costs(case).total();
    assert!(agree(cost, plan.cost), "seed {seed}: the plan costs {cost}, not {}", plan.cost);
}

/// Confirms the first unit's best plan and its regrets, with some of its states decided.
fn confirm_unit(seed: u64, case: &Case) {
    let (mut dice, unit, periods) = (Dice::new(!seed), &case.generators[0], case.periods());
    let (system, prices) =
        (System::new(case, Formulation::Tight).unwrap(), random_prices(&mut dice, case));
    let table = system.settlement_table(&prices);
    let can_run = |on: &[bool]| {
        least_net(case, &prices, None, |qp, _| rules::add_unit(qp, case, unit, on)).is_finite()
    };
    // Rules that conflict are found before any unit is asked.
    if !rules::patterns(case, unit).iter().any(|pattern| can_run(&pattern.0)) {
        let is_known = Diagnosis::new(&system, None).has_findings();
        return assert!(is_known || system.respond(&table, 0).net.is_infinite(), "seed {seed}");
    }
    // Long cases have many states decided, which keeps the patterns few and the runs long.
    let share = if periods > 8 { 0.5 } else { dice.pick(&[0.0, 0.25]) };
    let wanted: Vec<_> =
        (0..periods).map(|_| dice.chance(share).then(|| dice.chance(0.8))).collect();
    let forced = system.unit(0).forced();
    let fixed: Vec<_> = forced.iter().zip(&wanted).map(|(own, wanted)| own.or(*wanted)).collect();
    let extra = if dice.chance(0.3) { dice.series(periods, -200.0, 200.0) } else { Vec::new() };
    let net_of = |on: &[bool], plan: Option<&Plan>| {
        let added: f64 = extra.iter().zip(on).filter(|pair| *pair.1).map(|pair| pair.0).sum();
        let running = least_net(case, &prices, plan, |qp, _| rules::add_unit(qp, case, unit, on));
        rules::commitment_cost(case, unit, on).unwrap() + added + running
    };

    let mut least = vec![[f64::INFINITY; 2]; periods];
    for (on, _) in rules::patterns(case, unit) {
        if (0..periods).all(|t| forced[t].is_some() || wanted[t].is_none_or(|state| state == on[t]))
        {
            let net = net_of(&on, None);
            for (pair, &on) in least.iter_mut().zip(&on) {
                pair[usize::from(on)] = pair[usize::from(on)].min(net);
            }
        }
    }
    let (optimum, is_relaxed) = (least[0][0].min(least[0][1]), is_relaxed(case, unit));
    let is_right = |found: f64, least: f64| agree(found, least) || (is_relaxed && found < least);
    let subproblem = system.subproblem(&table, 0).with_states(&fixed).with_cost_of_being_on(&extra);
    let plan = subproblem.best();
    assert!(is_right(plan.net, optimum), "seed {seed}: {}, not {optimum}", plan.net);
    if optimum.is_infinite() {
        return;
    }
    for (regret, least) in subproblem.regrets().iter().flatten().zip(least.iter().flatten()) {
        assert!(
            is_right(plan.net + regret, *least),
            "seed {seed}: regret {regret}, not {}",
            least - optimum
        );
    }
    let own = net_of(&plan.on, Some(&plan));
    assert!(own.is_finite() && is_right(plan.net, own), "seed {seed}: its output gives {own}");
    if extra.is_empty() && case.reserves.is_empty() && !is_relaxed {
        confirm_plan(seed, case, &plan);
    }
}

#[test]
fn a_unit_answers_with_its_best_schedule_and_true_regrets() {
    for_seeds(200, |seed| {
        let mut dice = Dice::new(seed);
        let periods = dice.pick(&[1, 3, 6, 8, 12]);
        let mut case = dice.fleet(1, periods, false);
        case.generators.truncate(1);
        confirm_unit(seed, &case);
    });
}

#[test]
fn a_unit_with_fuel_series_and_products_answers_with_no_more_than_its_best() {
    let (mut cases, mut relaxed) = (0, 0);
    for_seeds(400, |seed| {
        let mut dice = Dice::new(seed);
        let periods = dice.pick(&[1, 2, 3, 4, 5]);
        let mut case = dice.fleet(1, periods, false);
        case.generators.truncate(1);
        mix(&mut dice, &mut case, &["flags"]);
        // A unit that is not committable comes last.
        dice.0.shuffle(&mut case.generators);
        case.generators.truncate(1);
        let curves = if dice.chance(0.3) { "curves" } else { "" };
        mix(&mut dice, &mut case, &[curves, "fuels", "series", "products"]);
        (cases, relaxed) =
            (cases + 1, relaxed + usize::from(is_relaxed(&case, &case.generators[0])));
        shrinking(case, |case| confirm_unit(seed, case));
    });
    assert!(2 * relaxed < cases, "{relaxed} of {cases} answers need not be exact");
}

/// Confirms the answer of the case's last resource, which `add` states afresh.
fn confirm_last<'a>(seed: u64, case: &Case, add: impl Fn(&mut Qp, usize) -> Actor<'a>) {
    let (system, prices) = (
        System::new(case, Formulation::Tight).unwrap(),
        random_prices(&mut Dice::new(!seed), case),
    );
    let plan = system.respond(&system.settlement_table(&prices), system.resource_count() - 1);
    let optimum = least_net(case, &prices, None, &add);
    assert!(agree(plan.net, optimum), "seed {seed}: {}, not {optimum}", plan.net);
    if optimum.is_finite() {
        let own = least_net(case, &prices, Some(&plan), &add);
        assert!(agree(own, optimum), "seed {seed}: its output gives {own}, not {optimum}");
    }
}

#[test]
fn a_store_answers_with_the_best_of_its_convex_hull() {
    for_seeds(400, |seed| {
        let mut dice = Dice::new(seed);
        let periods = dice.pick(&[1, 3, 8, 20]);
        let mut case = dice.fleet(1, periods, true);
        case.storage.push(dice.store(0));
        if seed % 3 > 0 {
            mix(&mut dice, &mut case, &["stores", "products"]);
        }
        shrinking(case, |case| {
            let store = &case.storage[0];
            confirm_last(seed, case, |qp, _| {
                let actor = rules::add_store(qp, case, store);
                // It may share a period between its two directions.
                let pairs = std::mem::take(&mut qp.exclusive);
                for (t, [charge, discharge]) in pairs.into_iter().enumerate() {
                    let most = store.in_period(t, case.step_h());
                    let shares = [(charge, most.discharge_mw), (discharge, most.charge_mw)];
                    qp.at_most(&shares, most.charge_mw * most.discharge_mw);
                }
                actor
            });
        });
    });
}

#[test]
fn a_source_answers_with_its_best_output_and_reserve() {
    for_seeds(100, |seed| {
        let mut dice = Dice::new(seed);
        let (mut case, mut source) = (dice.fleet(1, 3, true), Renewable::new("R0"));
        source.must_take_mw = dice.chance(0.5).then(|| dice.series(3, 0.0, 20.0));
        case.add_renewable(source, dice.series(3, 0.0, 50.0));
        mix(&mut dice, &mut case, &["products"]);
        let available = &case.scenarios[0].renewable_mw[0];
        confirm_last(seed, &case, |qp, _| {
            rules::add_source(qp, &case, &case.renewables[0], available)
        });
    });
}
