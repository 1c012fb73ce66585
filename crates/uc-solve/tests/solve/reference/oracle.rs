//! The optimum of a case, by dispatching every commitment.

use uc_model::{Balance, Case, Scenario};

use super::qp::Qp;
use super::rules;

/// The least expected cost, which is infinite if there is no schedule.
pub(crate) fn optimum(case: &Case) -> f64 {
    commitments(case).iter().fold(f64::INFINITY, |best, on| cost_below(case, on, best))
}

/// Every commitment that has a dispatch, with its least expected cost.
pub(crate) fn schedules(case: &Case) -> Vec<(Vec<Vec<bool>>, f64)> {
    let costed = |on: Vec<Vec<bool>>| {
        let cost = cost(case, &on);
        cost.is_finite().then_some((on, cost))
    };
    commitments(case).into_iter().filter_map(costed).collect()
}

/// Every commitment that may have a dispatch.
pub(crate) fn commitments(case: &Case) -> Vec<Vec<Vec<bool>>> {
    let mut commitments = vec![Vec::new()];
    for unit in &case.generators {
        let own = rules::patterns(case, unit);
        let extend = |others: &Vec<Vec<bool>>| {
            own.iter()
                .map(|(on, _)| [&others[..], std::slice::from_ref(on)].concat())
                .collect::<Vec<_>>()
        };
        commitments = commitments.iter().flat_map(extend).collect();
    }
    commitments.retain(|on| is_plausible(case, on));
    commitments
}

/// Rules out commitments whose capacity or minimum output is plainly wrong, to save time.
fn is_plausible(case: &Case, on: &[Vec<bool>]) -> bool {
    let charge: f64 = case.storage.iter().map(|store| store.charge_mw).sum();
    let discharge: f64 = case.storage.iter().map(|store| store.discharge_mw).sum();
    let takes_surplus =
        case.rules.balance != Balance::Exact || !case.bids.is_empty() || !case.links().is_empty();
    let fits = |scenario: &Scenario, t: usize| {
        let running = || case.generators.iter().zip(on).filter(|unit| unit.1[t]).map(|it| it.0);
        let least: f64 = running().filter(|unit| unit.committable).map(|unit| unit.p_min_mw).sum();
        let most: f64 = running().map(|unit| unit.p_max_mw).sum();
        let free: f64 = scenario.renewable_mw.iter().map(|series| series[t]).sum();
        let demand = scenario.demand_mw[t];
        (case.rules.shed_cost.is_some() || most + free + discharge >= demand)
            && (takes_surplus || least - charge <= demand)
    };
    case.scenarios.iter().all(|scenario| (0..case.periods()).all(|t| fits(scenario, t)))
}

/// The expected cost of one commitment, which is infinite if it has no dispatch.
pub(crate) fn cost(case: &Case, on: &[Vec<bool>]) -> f64 {
    cost_below(case, on, f64::INFINITY)
}

/// The expected cost of one commitment, or `best` if that is less.
fn cost_below(case: &Case, on: &[Vec<bool>], best: f64) -> f64 {
    let units = case.generators.iter().zip(on);
    let own = units.map(|(unit, on)| rules::commitment_cost(case, unit, on));
    let mut total = own.sum::<Option<f64>>().unwrap_or(f64::INFINITY);
    for (s, scenario) in case.scenarios.iter().enumerate() {
        if total.is_finite() {
            // Only the last scenario knows what it may cost.
            let is_last = s + 1 == case.scenarios.len();
            let room = if is_last { (best - total) / scenario.probability } else { f64::INFINITY };
            total += scenario.probability * dispatch(case, scenario, on).least_below(room);
        }
    }
    total.min(best)
}

fn dispatch(case: &Case, scenario: &Scenario, on: &[Vec<bool>]) -> Qp {
    let (mut qp, mut actors) = (Qp::default(), Vec::new());
    for (unit, on) in case.generators.iter().zip(on) {
        actors.push(rules::add_unit(&mut qp, case, unit, on));
    }
    for (source, available) in case.renewables.iter().zip(&scenario.renewable_mw) {
        actors.push(rules::add_source(&mut qp, case, source, available));
    }
    actors.extend(case.storage.iter().map(|store| rules::add_store(&mut qp, case, store)));
    let balance = |t| rules::add_balance(&mut qp, case, scenario, &actors, t);
    let flows: Vec<_> = (0..case.periods()).map(balance).collect();
    rules::require_reserves(&mut qp, case, scenario, &actors);
    rules::impose_budgets(&mut qp, case, &actors);
    rules::impose_constraints(&mut qp, case, &actors, &flows);
    qp
}
