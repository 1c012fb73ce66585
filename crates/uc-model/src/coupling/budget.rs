//! Budgets.
//!
//! `budget`: min ≤ Σ_t Σ_members use(t) ≤ max, for each block of periods `t`. In a period of `h` hours,
//!
//! ```text
//! energy = h·power
//! fuel   = h·(no_load·on + heat_rate·power + curve(power)) + startup·start
//! CO₂    = co2_t·fuel
//! ```

use super::Context;
use super::blocks::Limits;
use super::row::Row;
use super::terms::{Coefficients, Terms};
use crate::case::Member;
use crate::form::RowKind;
use crate::{Budget, Case, Commodity, FuelUse};

pub(super) fn rows(context: Context) -> Vec<Row> {
    let (case, mut rows) = (context.case, Vec::new());
    for (item, budget) in case.budgets.iter().enumerate() {
        let (blocks, penalty) = (budget.blocks(case), budget.overrun_cost);
        let limits = Limits { kind: RowKind::Budget, item, blocks, penalty };
        rows.extend(limits.rows(context, terms(case, budget)));
    }
    rows
}

pub(crate) fn terms(case: &Case, budget: &Budget) -> Terms {
    let (mut terms, hours, zero) = (Terms::default(), case.step_h(), Coefficients::default());
    for member in budget.counted(case) {
        let own = match (budget.of, member) {
            (Commodity::Fuel | Commodity::Co2, Member::Generator(item)) => {
                let generator = &case.generators[item];
                let FuelUse {
                    heat_rate,
                    no_load,
                    startup,
                    curve,
                    name: _,
                    price: _,
                    is_in_linear_cost: _,
                } = &generator.fuel;
                let factor =
                    if budget.of == Commodity::Co2 { case.running(generator).co2_t() } else { 1.0 };
                Coefficients {
                    power: factor * hours * heat_rate,
                    on: factor * hours * no_load,
                    start: factor * startup,
                    fuel: if curve.is_empty() { 0.0 } else { factor * hours },
                    reserve: 0.0,
                }
            }
            _ => Coefficients { power: hours, ..zero },
        };
        if own != zero {
            terms.add(member, own);
        }
    }
    terms
}
