//! The answers of one unit and of one store to random prices, against brute force.

use uc_model::check::{Rule, check};
use uc_model::decomposition::{Diagnosis, Plan, System};
use uc_model::form::Formulation;
use uc_model::{Case, Prices};

use crate::reference::qp::Qp;
use crate::reference::random::Dice;
use crate::reference::{agree, for_seeds, rules};

/// Prices per MWh for each scenario.
fn random_prices(dice: &mut Dice, case: &Case) -> Vec<Prices> {
    let scarce = dice.pick(&[0.0, 0.5, 1.0]);
    let mut prices = vec![Prices::default(); case.scenarios.len()];
    for prices in &mut prices {
        for _ in 0..case.periods() {
            prices.energy.push(dice.round(-50.0, 110.0));
            prices.reserve.push(if dice.chance(scarce) { dice.round(0.0, 40.0) } else { 0.0 });
        }
    }
    prices
}

/// The least expected production cost less revenue of the first unit, in these states.
fn least_net(case: &Case, prices: &[Prices], on: &[bool]) -> f64 {
    let net = |s: usize| {
        let (mut qp, weight) = (Qp::default(), case.scenarios[s].probability);
        let series = rules::add_unit(&mut qp, case, &case.generators[0], on);
        for (t, doing) in series.periods.iter().enumerate() {
            qp.pay(&doing.output, -prices[s].energy[t] * case.step_h());
            qp.pay(&doing.reserve, -prices[s].reserve[t] * case.step_h());
        }
        weight * qp.least()
    };
    (0..case.scenarios.len()).map(net).sum()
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
    broken.retain(|violation| !matches!(violation.rule, Rule::Shortfall | Rule::Surplus));
    assert_eq!(broken, [], "seed {seed}");
    let cost = schedule.costs(case).total();
    assert!(agree(cost, plan.cost), "seed {seed}: the plan costs {cost}, not {}", plan.cost);
}

#[test]
fn a_unit_answers_with_its_best_schedule_and_true_regrets() {
    for_seeds(250, |seed| {
        let mut dice = Dice::new(seed);
        let periods = dice.pick(&[1, 3, 6, 8, 12]);
        let mut case = dice.fleet(1, periods, false);
        case.generators.truncate(1);
        let (system, prices) =
            (System::new(&case, Formulation::Tight).unwrap(), random_prices(&mut dice, &case));
        if rules::patterns(&case, &case.generators[0]).is_empty() {
            return assert!(Diagnosis::new(&system, None).has_findings(), "seed {seed}");
        }
        // Long cases have many states decided, which keeps the patterns few and the runs long.
        let share = if periods > 8 { 0.5 } else { dice.pick(&[0.0, 0.25]) };
        let wanted: Vec<_> =
            (0..periods).map(|_| dice.chance(share).then(|| dice.chance(0.8))).collect();
        let forced = system.unit(0).forced();
        let fixed: Vec<_> =
            forced.iter().zip(&wanted).map(|(own, wanted)| own.or(*wanted)).collect();
        let extra = if dice.chance(0.3) { dice.series(periods, -200.0, 200.0) } else { Vec::new() };

        let mut least = vec![[f64::INFINITY; 2]; periods];
        for (on, cost) in rules::patterns(&case, &case.generators[0]) {
            if (0..periods)
                .all(|t| forced[t].is_some() || wanted[t].is_none_or(|state| state == on[t]))
            {
                let added: f64 =
                    extra.iter().zip(&on).filter(|pair| *pair.1).map(|pair| pair.0).sum();
                let net = cost + added + least_net(&case, &prices, &on);
                for (pair, &on) in least.iter_mut().zip(&on) {
                    pair[usize::from(on)] = pair[usize::from(on)].min(net);
                }
            }
        }
        let optimum = least[0][0].min(least[0][1]);
        let table = system.settlement_table(&prices);
        let subproblem =
            system.subproblem(&table, 0).with_states(&fixed).with_cost_of_being_on(&extra);
        let plan = subproblem.best();
        assert!(agree(plan.net, optimum), "seed {seed}: {}, not {optimum}", plan.net);
        if optimum.is_finite() {
            for (regret, least) in subproblem.regrets().iter().flatten().zip(least.iter().flatten())
            {
                assert!(
                    agree(optimum + regret, *least),
                    "seed {seed}: regret {regret}, not {}",
                    least - optimum
                );
            }
            if extra.is_empty() {
                confirm_plan(seed, &case, &plan);
            }
        }
    });
}

#[test]
fn a_store_answers_with_the_best_of_its_convex_hull() {
    for_seeds(400, |seed| {
        let mut dice = Dice::new(seed);
        let periods = dice.pick(&[1, 3, 8, 20]);
        let mut case = dice.fleet(1, periods, true);
        case.storage.push(dice.store(0));
        let (system, prices) =
            (System::new(&case, Formulation::Tight).unwrap(), random_prices(&mut dice, &case));
        let (table, battery) = (system.settlement_table(&prices), &case.storage[0]);
        let plan = system.respond(&table, system.resource_count() - 1);
        let mut optimum = 0.0;
        for (s, scenario) in case.scenarios.iter().enumerate() {
            let mut qp = Qp::default();
            let series = rules::add_store(&mut qp, &case, battery).periods;
            qp.exclusive.clear();
            for (doing, price) in series.iter().zip(&prices[s].energy) {
                qp.pay(&doing.output, -price * scenario.probability * case.step_h());
                let (charge, discharge) = (doing.output[0].0, doing.output[1].0);
                let shares = [(charge, battery.discharge_mw), (discharge, battery.charge_mw)];
                qp.at_most(&shares, battery.charge_mw * battery.discharge_mw);
            }
            optimum += qp.least();
            for (doing, mw) in series.iter().zip(&plan.power_mw[s * periods..]) {
                qp.within(&doing.output, mw - 1e-2, mw + 1e-2);
            }
            assert_eq!(
                qp.least().is_finite(),
                optimum.is_finite(),
                "seed {seed}: the plan is impossible"
            );
        }
        assert!(agree(plan.net, optimum), "seed {seed}: {}, not {optimum}", plan.net);
    });
}
