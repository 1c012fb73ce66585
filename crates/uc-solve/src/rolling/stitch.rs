//! Cuts a window's solution to the periods that are kept, and joins such pieces.

use uc_model::{Dispatch, Horizon, PenaltyReport, Prices, Pricing, Schedule, Solution, StopReason};

fn dispatch_series(dispatch: &mut Dispatch) -> impl Iterator<Item = &mut Vec<f64>> {
    let Dispatch { power_mw, reserve_mw, renewable_mw, shed_mw, flow_mw, storage, .. } = dispatch;
    let stores = storage
        .iter_mut()
        .flat_map(|plan| [&mut plan.charge_mw, &mut plan.discharge_mw, &mut plan.energy_mwh]);
    stores.chain([power_mw, reserve_mw, renewable_mw, shed_mw, flow_mw].into_iter().flatten())
}

fn price_series(prices: &mut Prices) -> impl Iterator<Item = &mut Vec<f64>> {
    [&mut prices.energy, &mut prices.reserve].into_iter().chain(&mut prices.buses)
}

/// Every series of numbers in the schedule and the prices.
pub(super) fn series(solution: &mut Solution) -> impl Iterator<Item = &mut Vec<f64>> {
    let dispatch = solution.schedule.iter_mut().flat_map(|schedule| &mut schedule.dispatch);
    let prices = solution.pricing.iter_mut().flat_map(|pricing| &mut pricing.scenarios);
    dispatch.flat_map(dispatch_series).chain(prices.flat_map(price_series))
}

fn states(schedule: &mut Option<Schedule>) -> impl Iterator<Item = &mut Vec<bool>> {
    schedule.iter_mut().flat_map(|schedule| &mut schedule.on)
}

/// Drops the schedule and the prices after the first `periods`.
pub(super) fn truncate(solution: &mut Solution, periods: usize) {
    states(&mut solution.schedule).for_each(|on| on.truncate(periods));
    series(solution).for_each(|values| values.truncate(periods));
}

/// Adds the next window's periods, accounts and figures to those so far.
pub(super) fn append(joined: &mut Solution, mut next: Solution) {
    states(&mut joined.schedule).zip(states(&mut next.schedule)).for_each(|(a, b)| a.append(b));
    series(joined).zip(series(&mut next)).for_each(|(a, b)| a.append(b));
    joined.horizons.append(&mut next.horizons);
    if let (Some(sum), Some(part)) = (&mut joined.pricing, &next.pricing) {
        add_accounts(sum, part);
    }
    if let (Some(sum), Some(part)) = (&mut joined.penalty_report, &next.penalty_report) {
        add_report(sum, part);
    }
}

/// Why a whole run ended: as its first window did that fell short of the gap, or dropped its bound.
pub(super) fn stop_reason(windows: &[Horizon]) -> Option<StopReason> {
    let reasons = || windows.iter().filter_map(|window| window.stop_reason);
    reasons()
        .find(|&reason| reason == StopReason::BoundDropped)
        .or_else(|| reasons().find(|&reason| reason != StopReason::GapReached))
        .or_else(|| reasons().next())
}

fn worst(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    Some(a?.max(b?))
}

fn add_accounts(sum: &mut Pricing, part: &Pricing) {
    sum.accuracy = worst(sum.accuracy, part.accuracy);
    for (sum, part) in sum.settlements.iter_mut().zip(&part.settlements) {
        sum.revenue += part.revenue;
        sum.cost += part.cost;
        sum.lost_opportunity += part.lost_opportunity;
    }
}

fn add_report(sum: &mut PenaltyReport, part: &PenaltyReport) {
    (sum.i_res, sum.qp1_res) = (sum.i_res.max(part.i_res), sum.qp1_res.max(part.qp1_res));
    sum.qp2_res = worst(sum.qp2_res, part.qp2_res);
    (sum.it1, sum.it2) = (sum.it1 + part.it1, sum.it2 + part.it2);
    sum.seconds += part.seconds;
}
