//! Plausible solutions without a solver.

use uc_model::{Case, Horizon, Prices, Pricing, Schedule, Settlement, Solution, Status};

/// Commits and loads the cheapest units first. Minimum times and ramps are ignored.
pub(crate) fn solve(case: &Case) -> Solution {
    let units = &case.generators;
    let mut order: Vec<usize> = (0..units.len()).collect();
    order.sort_by(|a, b| units[*a].linear_cost.total_cmp(&units[*b].linear_cost));
    let mut schedule = Schedule::idle(case);
    for t in 0..case.periods() {
        let needs = case.scenarios.iter().map(|s| {
            s.demand_mw[t] + s.reserve_mw[t] - s.renewable_mw.iter().map(|mw| mw[t]).sum::<f64>()
        });
        let mut missing = needs.fold(0.0, f64::max);
        for &i in &order {
            let out = units[i].availability_mw.as_ref().is_some_and(|mw| mw[t] == 0.0);
            if missing > 0.0 && !out {
                schedule.on[i][t] = true;
                missing -= units[i].p_max_mw;
            }
        }
    }
    let mut pricing = Pricing::default();
    pricing.scenarios =
        (0..case.scenarios.len()).map(|s| dispatch(case, &order, &mut schedule, s)).collect();
    let timelines = schedule.timelines(case);
    for unit in &timelines {
        let mut account = Settlement::default();
        let sales = unit.power_mw.iter().zip(&pricing.scenarios[0].energy);
        account.revenue = sales.map(|(mw, price)| mw * price * case.step_h()).sum();
        account.cost = unit.costs.total();
        account.lost_opportunity = account.uplift();
        pricing.settlements.push(account);
    }
    let cost = schedule.costs(case).total();
    let mut solution = Solution::new(Status::Optimal);
    (solution.cost, solution.bound) = (Some(cost), Some(cost - 0.0005 * cost.abs()));
    (solution.schedule, solution.pricing) = (Some(schedule), Some(pricing));
    solution.timelines = timelines;
    solution
}

fn dispatch(case: &Case, order: &[usize], schedule: &mut Schedule, s: usize) -> Prices {
    let (scenario, dispatch) = (&case.scenarios[s], &mut schedule.dispatch[s]);
    let mean = scenario.demand_mw.iter().sum::<f64>() / case.periods() as f64;
    let mut stored = vec![0.0; case.storage.len()];
    let mut prices = Prices::default();
    for t in 0..case.periods() {
        let running =
            || order.iter().filter(|i| schedule.on[**i][t]).map(|i| (*i, &case.generators[*i]));
        let mut left = scenario.demand_mw[t] - running().map(|(_, g)| g.p_min_mw).sum::<f64>();
        for (i, store) in case.storage.iter().enumerate() {
            let mw = if scenario.demand_mw[t] < mean {
                -store.charge_mw.min((store.energy_mwh - stored[i]) / case.step_h())
            } else {
                store.discharge_mw.min(stored[i] / case.step_h())
            };
            stored[i] -= mw * case.step_h();
            left -= mw;
            let store = &mut dispatch.storage[i];
            (store.charge_mw[t], store.discharge_mw[t]) = ((-mw).max(0.0), mw.max(0.0));
            store.energy_mwh[t] = stored[i];
        }
        for (taken, available) in dispatch.renewable_mw.iter_mut().zip(&scenario.renewable_mw) {
            taken[t] = left.clamp(0.0, available[t]);
            left -= taken[t];
        }
        let (mut price, mut reserve) = (0.0, scenario.reserve_mw[t]);
        for (i, unit) in running() {
            let extra = left.clamp(0.0, unit.p_max_mw - unit.p_min_mw);
            dispatch.power_mw[i][t] = unit.p_min_mw + extra;
            dispatch.reserve_mw[i][t] = reserve.min(unit.p_max_mw - unit.p_min_mw - extra);
            reserve -= dispatch.reserve_mw[i][t];
            left -= extra;
            price = if extra > 0.0 { unit.linear_cost } else { price };
        }
        dispatch.shed_mw[0][t] = left.max(0.0);
        prices.energy.push(price);
        prices.reserve.push(0.0);
    }
    prices
}

/// Presents the solution as a rolling run with windows of `length` periods.
pub(crate) fn roll(case: &Case, solution: &mut Solution, length: usize) {
    let windows = case.periods().div_ceil(length);
    let cost = solution.cost.unwrap() / windows as f64;
    solution.bound = None;
    for index in 0..windows {
        let kept = index * length..case.periods().min((index + 1) * length);
        let mut window = Horizon::new(kept, 0, Status::Optimal);
        (window.kept_cost, window.cost, window.seconds) = (Some(cost), Some(cost), 0.25);
        window.bound = Some(cost * (1.0 - 1e-4 * (index % 9) as f64));
        solution.horizons.push(window);
    }
}
