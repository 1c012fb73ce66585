//! A thermal unit: off, or on between its minimum and maximum.
//!
//! | File | Answers |
//! |---|---|
//! | `unit.rs` | Its data in periods |
//! | `forced.rs` | The states that it has no choice about |
//! | `cost.rs`, `running.rs`, `curve.rs` | What it costs to run |
//! | `starts.rs`, `tiers.rs` | Its minimum times, and what it costs to start and stop |
//! | `limits.rs` | How ramps, starts and stops limit its output |
//! | `reserve.rs` | How its reserve products share its room |
//! | `rows/` | Its rows in a matrix form |
//! | `response/` | Its best response to prices |
//! | `range.rs` | Its range in each period |

mod cost;
mod curve;
mod forced;
mod limits;
pub(crate) mod range;
mod reserve;
mod response;
mod rows;
mod running;
mod starts;
mod tiers;
mod unit;

pub use curve::Segment;
pub use limits::Limits;
pub use response::Subproblem;
pub(crate) use rows::thesis::obstacle as thesis_obstacle;
pub use unit::Unit;

use super::{
    Columns, Entry, Holdings, Interval, OwnPrices, PeriodRange, Plan, Ranges, Resource, Scope,
};
use crate::Schedule;
use crate::case::Member;
use crate::coupling::Site;
use crate::form::builder::Builder;
use crate::form::{ColumnKind, Label};

/// A unit in its place in the case.
pub(crate) struct Thermal {
    pub(crate) item: usize,
    pub(crate) bus: usize,
    pub(crate) unit: Unit,
    pub(crate) holdings: Holdings,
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

    fn most_held(&self, products: &[usize], range: &PeriodRange) -> f64 {
        let running =
            (range.state != Some(false)).then(|| self.unit.most_held(products, range.product_room));
        let off = (range.state != Some(true))
            .then(|| self.unit.most_held_offline(products, range.offline_room));
        running.unwrap_or(0.0).max(off.unwrap_or(0.0))
    }

    fn rating(&self) -> Interval {
        Interval::new(0.0, self.unit.p_min + self.unit.span())
    }

    fn most_cost(&self) -> f64 {
        let (unit, weight) = (&self.unit, self.unit.probabilities.iter().sum::<f64>());
        unit.most_cost()
            + weight * unit.room.len() as f64 * self.holdings.most_cost(self.rating().most)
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
        if !self.holdings.is_empty() {
            self.holdings.decode(|t| scope.pinned_in(t).is_none(), columns, schedule);
        }
    }

    fn complete(&self, schedule: &mut Schedule) {
        for s in 0..schedule.dispatch.len() {
            let (on, power_mw) =
                (&schedule.on[self.item], &schedule.dispatch[s].power_mw[self.item]);
            let reserve = |t: usize| {
                self.unit
                    .plain_reserve(on, power_mw, t, |k| self.holdings.series(schedule, k, s)[t])
            };
            schedule.dispatch[s].reserve_mw[self.item] = (0..on.len()).map(reserve).collect();
        }
    }

    fn plan_in(&self, schedule: &Schedule) -> Plan {
        let (item, dispatch) = (self.item, schedule.dispatch.iter());
        let on = schedule.on[item].clone();
        let power_mw: Vec<f64> =
            dispatch.clone().flat_map(|it| &it.power_mw[item]).copied().collect();
        let reserve_mw = dispatch.flat_map(|it| &it.reserve_mw[item]).copied().collect();
        let cost = self.unit.plan_cost(&on, &power_mw);
        let (starts, fuel_per_h) = (self.unit.starts(&on), self.unit.fuel_per_h(&on, &power_mw));
        let held_mw = Vec::new();
        let mut plan =
            Plan { on, starts, power_mw, reserve_mw, held_mw, fuel_per_h, cost, net: cost };
        self.holdings.add_to_plan(schedule, &self.unit.probabilities, &mut plan);
        plan
    }

    fn choice_in(&self, column: Label<ColumnKind>, schedule: &Schedule) -> Option<bool> {
        let (k, t) =
            (column.part.filter(|_| column.kind == ColumnKind::Beyond)?, column.period as usize);
        let before = &self.unit.cost.curve(t).segments[..k as usize];
        let corner = self.unit.p_min + before.iter().map(|segment| segment.width).sum::<f64>();
        Some(schedule.dispatch[column.scenario? as usize].power_mw[self.item][t] > corner)
    }
}
