//! One scenario's view of a unit: its markets, and how they move the cost of a run on.

use super::convex::Convex;
use super::market::Market;
use super::table::Table;
use crate::resource::thermal::Unit;

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) unit: &'a Unit,
    /// The scenario's probability.
    pub(super) weight: f64,
    pub(super) energy: &'a [f64],
    pub(super) reserve: &'a [f64],
    /// The markets that are not plain, and the place of the scenario's first period among them.
    pub(super) table: &'a Table,
    pub(super) first: usize,
}

impl<'a> View<'a> {
    /// The market of period `t`, if it is the first of a run, or the last.
    #[inline(always)]
    pub(super) fn market(&self, t: usize, is_first: bool, is_last: bool) -> Market<'a> {
        let Self { unit, weight, .. } = *self;
        self.table.market(self.first + t, is_first, is_last).unwrap_or_else(|| {
            let reserve = if unit.is_committable { self.reserve[t] } else { 0.0 };
            Market {
                floor: 0.0,
                room: unit.room_at(t, is_first, is_last),
                base: weight * unit.cost.usual.base - self.energy[t] * unit.p_min,
                segments: &unit.cost.usual.segments,
                weight,
                shift: reserve - self.energy[t],
                curvature: 2.0 * weight * unit.cost.quadratic,
                reserve,
                taper: &[],
            }
        })
    }

    /// The most output in the last period `t` of a run.
    pub(super) fn most_at_end(&self, t: usize) -> f64 {
        if self.unit.stop_binds(t + 1) { self.unit.before_stop(0) } else { f64::INFINITY }
    }

    /// Sets `out` to the function of period `t`, after `before` or as the first of a run.
    pub(super) fn advance(
        &self,
        out: &mut Convex,
        before: Option<&Convex>,
        t: usize,
        last: bool,
    ) -> f64 {
        let market = self.market(t, before.is_none(), last);
        match (before, self.unit.initial) {
            (Some(before), _) => return out.set_next(before, self.unit, &market),
            (None, Some(output)) if t == 0 => {
                let mut initial = Convex::default();
                initial.set_point(output);
                out.set_next(&initial, self.unit, &market);
            }
            (None, _) => out.set_first(&market),
        }
        0.0
    }

    /// The cost of a run that ends in period `t`, given its function if it went on.
    pub(super) fn finish(
        &self,
        going_on: &Convex,
        before: Option<&Convex>,
        t: usize,
        scratch: &mut Convex,
    ) -> f64 {
        let (unit, first) = (self.unit, before.is_none());
        // In a plain market, a last period's lower room matters beyond its output only through reserve.
        let differs = self.table.ends_differently(self.first + t, first).unwrap_or_else(|| {
            self.reserve[t] != 0.0 && unit.room_at(t, first, true) != unit.room_at(t, first, false)
        });
        if !differs {
            return going_on.minimum(self.most_at_end(t)).1;
        }
        self.advance(scratch, before, t, true);
        scratch.minimum(self.most_at_end(t)).1
    }
}
