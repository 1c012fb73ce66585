//! Makes a solution of a dispatched schedule: tidy numbers, checked, costed and priced.

use uc_model::check::check;
use uc_model::decomposition::{Row, System};
use uc_model::{Dispatch, Explanation, Finding, Schedule, Solution, Status, StopReason};

use crate::accuracy::{SAME_COST, round_to};
use crate::dispatch::Dispatched;
use crate::price;

/// The remedy for numerical trouble.
pub(crate) const RESCALE: &str =
    "Look for values in the case that are far larger or smaller than the rest.";

/// A rule that is missed by more than this was not in the form, and the remedy for that.
const BEYOND_ROUNDING: f64 = 0.1;
const REPORT: &str = "That is a fault in uc; please report it, with the case.";

/// A feasible solution, priced by its own dispatch. If the checker rejects the schedule, the
/// solution is unknown and says why.
///
/// `is_proven` says whether a cost is within the gap. Tidying never loses that proof.
pub(crate) fn solution(
    system: &System,
    rows: &[Row],
    best: Dispatched,
    is_proven: impl Fn(f64) -> bool,
) -> Solution {
    let case = system.case();
    let (mut complaint, mut remedy) = (String::new(), RESCALE);
    // An interior point leaves 49.99999998 where 50 is meant. Rounding errors add up over a large
    // fleet, so each way of rounding has to pass the checker.
    for digits in [Some(6), Some(9), None] {
        let schedule = digits.map_or_else(
            || best.schedule.clone(),
            |digits| rounded(system, &best.schedule, digits),
        );
        let cost = schedule.costs(case).total();
        let loses_proof = is_proven(best.cost) && !is_proven(cost);
        if loses_proof || (cost - best.cost).abs() > SAME_COST.of(cost) {
            continue;
        }
        match check(case, &schedule).map(|violations| violations.into_iter().next()) {
            Ok(None) => {
                let mut solution = Solution::new(Status::Feasible);
                solution.cost = Some(cost);
                solution.timelines = schedule.timelines(case);
                solution.pricing = Some(price::at_duals(
                    system,
                    rows,
                    &best.duals,
                    &schedule,
                    &solution.timelines,
                ));
                solution.schedule = Some(schedule);
                return solution;
            }
            Ok(Some(violation)) => {
                complaint = violation.to_string();
                remedy = if violation.amount > BEYOND_ROUNDING { REPORT } else { RESCALE };
            }
            Err(error) => complaint = error.to_string(),
        }
    }
    unknown(
        StopReason::Stalled,
        format!("The best schedule found does not pass the checker ({complaint})."),
        remedy,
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

fn rounded(system: &System, schedule: &Schedule, digits: i32) -> Schedule {
    let round = |schedule: &mut Schedule| {
        schedule
            .dispatch
            .iter_mut()
            .flat_map(|it| &mut it.held_mw)
            .for_each(|held| round_keeping_totals(held, digits));
        let figures = schedule.dispatch.iter_mut().flat_map(Dispatch::series_mut).flatten();
        figures.for_each(|mw| *mw = round_to(*mw, digits));
    };
    let mut schedule = schedule.clone();
    round(&mut schedule);
    system.complete(&mut schedule);
    round(&mut schedule);
    schedule
}

/// Rounds a product's holdings, as `[provider][period]`. The largest of each period takes up what that
/// does to their sum, which would otherwise be paid for as a shortfall.
fn round_keeping_totals(held_mw: &mut [Vec<f64>], digits: i32) {
    for t in 0..held_mw.first().map_or(0, Vec::len) {
        let mut lost = 0.0;
        for series in held_mw.iter_mut() {
            let exact = series[t];
            series[t] = round_to(exact, digits);
            lost += exact - series[t];
        }
        if let Some(largest) = held_mw.iter_mut().max_by(|a, b| a[t].total_cmp(&b[t])) {
            largest[t] += lost;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn rounded_holdings_keep_their_sum() {
        let mut held = [vec![10.0 / 3.0], vec![10.0 / 3.0], vec![10.0 / 3.0]];
        super::round_keeping_totals(&mut held, 2);
        assert_eq!(held.map(|mw| super::round_to(mw[0], 2)), [3.33, 3.33, 3.34]);
    }
}
