//! The rule of each budget that has no overrun cost.

use super::{Log, Rule, TOLERANCE_MW};
use crate::{Budget, Case, Commodity, Member, Schedule};

pub(super) fn check(case: &Case, schedule: &Schedule, s: usize, log: &mut Log<'_>) {
    let values = case.budgets.iter().zip(schedule.budget_values(case, s));
    for (budget, blocks) in values.filter(|(budget, _)| budget.overrun_cost.is_none()) {
        let tolerance = tolerance(case, budget);
        for (block, used) in blocks {
            if block.violation(used) > tolerance || used.is_nan() {
                let limit = if used < block.min { block.min } else { block.max };
                let mut here = log.at(Some(&budget.name), Some(s), block.periods.start);
                here.broken(Rule::Budget, used, limit);
            }
        }
    }
}

/// The unit of fuel is the user's choice. So a budget may be missed by what its thirstiest member,
/// at full output, uses for [`TOLERANCE_MW`] over a period, and by no less than that figure itself.
fn tolerance(case: &Case, budget: &Budget) -> f64 {
    let per_mwh = |member: Member| match member {
        Member::Generator(unit) if budget.of != Commodity::Energy => {
            let (running, mw) =
                (case.running(&case.generators[unit]), case.generators[unit].p_max_mw);
            let counted = if budget.of == Commodity::Co2 { running.co2_t().abs() } else { 1.0 };
            counted * running.fuel_per_h(mw) / mw.max(1.0)
        }
        _ => 1.0,
    };
    let most = budget.counted(case).into_iter().map(per_mwh).fold(0.0, f64::max);
    TOLERANCE_MW * (most * case.step_h()).max(1.0)
}
