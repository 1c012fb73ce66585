//! A thermal unit: off, or on between its minimum and maximum.
//!
//! | File | Answers |
//! |---|---|
//! | `unit.rs` | Its data in periods, and the states that it has no choice about |
//! | `cost.rs`, `curve.rs` | What it costs to run |
//! | `starts.rs`, `tiers.rs` | Its minimum times, and what it costs to start and stop |
//! | `limits.rs` | How ramps, starts and stops limit its output |
//! | `rows/` | Its rows in a matrix form |
//! | `response/` | Its best response to prices |
//! | `range.rs` | Its range in each period |

mod cost;
mod curve;
mod limits;
pub(crate) mod range;
mod response;
mod rows;
mod starts;
mod tiers;
mod unit;

pub use curve::Segment;
pub use limits::Limits;
pub use response::Subproblem;
pub(crate) use rows::thesis::obstacle as thesis_obstacle;
pub use unit::Unit;

use super::{Columns, Entry, Interval, OwnPrices, Plan, Ranges, Resource, Scope};
use crate::Schedule;
use crate::case::Member;
use crate::coupling::Site;
use crate::form::ColumnKind;
use crate::form::builder::Builder;

/// A unit in its place in the case.
pub(crate) struct Thermal {
    pub(crate) item: usize,
    pub(crate) bus: usize,
    pub(crate) unit: Unit,
}

impl Resource for Thermal {
    fn site(&self) -> Site {
        Site::at(self.bus, Some(Member::Generator(self.item)))
    }

    fn formulate(&self, b: &mut Builder, scope: &Scope, entry: &mut Entry) {
        rows::add(self, b, scope, entry);
    }

    fn respond(&self, prices: OwnPrices) -> Plan {
        Subproblem::new(&self.unit, prices).best()
    }

    fn ranges(&self, states: &[Vec<Option<bool>>]) -> Ranges {
        Ranges::Shared(self.unit.period_ranges(&states[self.item]))
    }

    fn most_held(&self, _: &[usize], _: &super::PeriodRange) -> f64 {
        0.0
    }

    fn rating(&self) -> Interval {
        Interval::new(0.0, self.unit.p_min + self.unit.span())
    }

    fn most_cost(&self) -> f64 {
        self.unit.most_cost()
    }

    fn decode(&self, scope: &Scope, columns: Columns, schedule: &mut Schedule) {
        let (item, on) = (self.item, &mut schedule.on[self.item]);
        on.iter_mut().zip(&scope.states[item]).for_each(|(on, state)| *on = *state == Some(true));
        for column in columns.iter().filter(|column| column.kind == ColumnKind::On) {
            on[column.t] = column.value > 0.5;
        }
        for dispatch in &mut schedule.dispatch {
            for t in (0..on.len()).filter(|&t| rows::is_free(scope, item, t)) {
                dispatch.power_mw[item][t] = if on[t] { self.unit.p_min } else { 0.0 };
            }
        }
        for column in columns.iter().filter(|column| on[column.t]) {
            let power = &mut schedule.dispatch[column.s].power_mw[item][column.t];
            match column.kind {
                ColumnKind::Segment => *power += column.value,
                ColumnKind::Output => *power = column.value,
                _ => {}
            }
        }
    }

    fn complete(&self, schedule: &mut Schedule) {
        let on = &schedule.on[self.item];
        for dispatch in &mut schedule.dispatch {
            for (t, reserve) in dispatch.reserve_mw[self.item].iter_mut().enumerate() {
                *reserve = self.unit.headroom(on, &dispatch.power_mw[self.item], t);
            }
        }
    }

    fn plan_in(&self, schedule: &Schedule) -> Plan {
        let (item, dispatch) = (self.item, schedule.dispatch.iter());
        let on = schedule.on[item].clone();
        let power_mw: Vec<f64> =
            dispatch.clone().flat_map(|it| &it.power_mw[item]).copied().collect();
        let reserve_mw = dispatch.flat_map(|it| &it.reserve_mw[item]).copied().collect();
        let cost = self.unit.plan_cost(&on, &power_mw);
        Plan {
            starts: self.unit.starts(&on),
            on,
            power_mw,
            reserve_mw,
            cost,
            net: cost,
            ..Plan::default()
        }
    }
}
