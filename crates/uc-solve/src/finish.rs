//! Makes a solution of a dispatched schedule: tidy numbers, checked, costed and priced.

use uc_model::check::check;
use uc_model::form::internal::{Link, Model};
use uc_model::{Dispatch, Explanation, Finding, Schedule, Solution, Status, StopReason};

use crate::dispatch::Dispatched;
use crate::prices;

/// The remedy for numerical trouble.
pub(crate) const RESCALE: &str =
    "Look for values in the case that are far larger or smaller than the rest.";

/// A feasible solution, priced by its own dispatch. If the checker rejects the schedule, which only
/// numerical trouble can cause, the solution is unknown and says why.
///
/// `is_proven` says whether a cost is within the gap. Tidying never loses that proof.
pub(crate) fn solution(
    model: &Model,
    links: &[Link],
    best: Dispatched,
    is_proven: impl Fn(f64) -> bool,
) -> Solution {
    let case = model.case;
    let mut complaint = String::new();
    // An interior point leaves 49.99999998 where 50 is meant. Rounding errors add up over a large
    // fleet, so each way of rounding has to pass the checker.
    for digits in [Some(6), Some(9), None] {
        let schedule = digits
            .map_or_else(|| best.schedule.clone(), |digits| rounded(model, &best.schedule, digits));
        let cost = schedule.costs(case).total();
        let loses_proof = is_proven(best.cost) && !is_proven(cost);
        if loses_proof || (cost - best.cost).abs() > (1e-8 * cost.abs()).max(1e-6) {
            continue;
        }
        match check(case, &schedule).map(|violations| violations.first().map(ToString::to_string)) {
            Ok(None) => {
                let mut solution = Solution::new(Status::Feasible);
                solution.cost = Some(cost);
                solution.timelines = schedule.timelines(case);
                solution.pricing = Some(prices::at_duals(
                    model,
                    links,
                    &best.duals,
                    &schedule,
                    &solution.timelines,
                ));
                solution.schedule = Some(schedule);
                return solution;
            }
            Ok(Some(violation)) => complaint = violation,
            Err(error) => complaint = error.to_string(),
        }
    }
    unknown(
        StopReason::Stalled,
        format!("The best schedule found is too inexact to pass the checker ({complaint})."),
        RESCALE,
    )
}

/// A solution with no schedule and no proof.
pub(crate) fn unknown(reason: StopReason, finding: impl Into<String>, remedy: &str) -> Solution {
    let mut explanation = Explanation::default();
    explanation.findings.push(Finding::new(finding));
    explanation.remedies.push(remedy.to_owned());
    let mut solution = Solution::new(Status::Unknown);
    (solution.stop_reason, solution.explanation) = (Some(reason), Some(explanation));
    solution
}

pub(crate) fn round_to(value: f64, digits: i32) -> f64 {
    let scale = 10.0_f64.powi(digits);
    (value * scale).round() / scale + 0.0
}

fn rounded(model: &Model, schedule: &Schedule, digits: i32) -> Schedule {
    let round =
        |series: &mut Vec<f64>| series.iter_mut().for_each(|mw| *mw = round_to(*mw, digits));
    let mut schedule = schedule.clone();
    for (s, dispatch) in schedule.dispatch.iter_mut().enumerate() {
        every_series(dispatch).for_each(round);
        model.complete(&schedule.on, dispatch, s);
        every_series(dispatch).for_each(round);
    }
    schedule
}

fn every_series(dispatch: &mut Dispatch) -> impl Iterator<Item = &mut Vec<f64>> {
    let Dispatch { power_mw, reserve_mw, renewable_mw, shed_mw, flow_mw, storage, .. } = dispatch;
    let stores = storage
        .iter_mut()
        .flat_map(|plan| [&mut plan.charge_mw, &mut plan.discharge_mw, &mut plan.energy_mwh]);
    [power_mw, reserve_mw, renewable_mw, shed_mw, flow_mw].into_iter().flatten().chain(stores)
}
