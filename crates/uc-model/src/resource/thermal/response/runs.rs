//! The least net cost of every run of a unit, from any start to any stop (Frangioni and Gentile).
//!
//! The run from `h` to `k` costs `C(h, k) = min over p of F_h(k, p)`, where `F_h` follows the
//! recurrence of [`convex`](super::convex) from a start in `h`. A run soon forgets how it began:
//! `F_h` becomes the function of a unit that was always on, plus a constant. From then on
//!
//! ```text
//! C(h, k) = head(h) + tail(k)
//! ```
//!
//! so the work grows with the number of periods, and not with its square.

use std::ops::Range;

use super::convex::Convex;
use super::view::View;
use crate::resource::thermal::Unit;

/// The costs of the runs that begin in one period.
#[derive(Debug, Clone, Default)]
pub(super) struct RunsFrom {
    /// The cost of each of the shortest runs, by length from 1.
    pub(super) short: Vec<f64>,
    /// With a tail, the cost of any longer run.
    pub(super) head: f64,
}

#[derive(Default)]
pub(super) struct Runs {
    pub(super) from_start: Vec<RunsFrom>,
    /// By the last period of a run.
    tails: Vec<f64>,
    /// For one scenario: the function of a unit that was always on, and its tails.
    reference: Vec<Convex>,
    own_tails: Vec<f64>,
    now: Convex,
    next: Convex,
    last: Convex,
    costs: Vec<f64>,
}

/// Whether a run may begin where this longest one does, going by the decided states around it.
fn may_start(unit: &Unit, fixed: &[Option<bool>], run: Range<usize>) -> bool {
    !run.is_empty()
        && (run.start == 0 || fixed[run.start - 1] != Some(true))
        && unit.allows(true, run)
}

impl Runs {
    /// Works out every run that the decided states allow. `until[t]` is the first period from `t`
    /// in which the unit is surely off.
    pub(super) fn price<'a>(
        &mut self,
        views: impl Iterator<Item = View<'a>>,
        fixed: &[Option<bool>],
        until: &[usize],
    ) {
        let periods = fixed.len();
        self.from_start.resize_with(periods, RunsFrom::default);
        for runs in &mut self.from_start {
            runs.head = 0.0;
            runs.short.clear();
        }
        self.reference.resize_with(periods, Convex::default);
        self.tails.clear();
        self.tails.resize(periods, 0.0);
        self.own_tails.resize(periods, 0.0);
        for view in views {
            let may_start = |&t: &usize| may_start(view.unit, fixed, t..until[t]);
            if !view.unit.has_ramps() {
                self.price_without_ramps(view, until, may_start);
                continue;
            }
            self.follow_reference(view, until);
            for first in (0..periods).filter(may_start) {
                let head = self.follow_run(view, first..until[first]);
                self.add(first, head);
            }
            self.tails.iter_mut().zip(&self.own_tails).for_each(|(sum, own)| *sum += own);
        }
    }

    /// With its head, the cost of a run that is not among the short ones.
    pub(super) fn tail(&self, last: usize) -> f64 {
        self.tails[last]
    }

    /// Adds one scenario's `costs` and head to the runs from `first`. The earlier scenarios' tails are summed.
    fn add(&mut self, first: usize, head: f64) {
        let runs = &mut self.from_start[first];
        for length in runs.short.len()..self.costs.len() {
            runs.short.push(runs.head + self.tails[first + length]);
        }
        for (length, sum) in runs.short.iter_mut().enumerate() {
            *sum +=
                self.costs.get(length).copied().unwrap_or(head + self.own_tails[first + length]);
        }
        runs.head += head;
    }

    fn price_without_ramps(
        &mut self,
        view: View,
        until: &[usize],
        may_start: impl Fn(&usize) -> bool,
    ) {
        let mut so_far = 0.0;
        for t in (0..until.len()).filter(|&t| t < until[t]) {
            let (room, middle) = (view.unit.room[t], view.market(t, false, false).alone().1);
            let cost = |first: bool, last: bool| match view.unit.room_at(t, first, last) < room {
                true => view.market(t, first, last).alone().1,
                false => middle,
            };
            self.tails[t] += so_far + cost(false, true);
            so_far += middle;
            if may_start(&t) {
                let runs = &mut self.from_start[t];
                runs.short.resize(1, 0.0);
                runs.short[0] += cost(true, true);
                runs.head += cost(true, false) - so_far;
            }
        }
    }

    fn follow_reference(&mut self, view: View, until: &[usize]) {
        for t in 0..until.len() {
            let (earlier, [now, ..]) = self.reference.split_at_mut(t) else { return };
            self.own_tails[t] = 0.0;
            if t == until[t] {
                continue;
            }
            match earlier.last().filter(|_| until[t - 1] > t) {
                Some(before) => {
                    view.advance(now, Some(before), t, false);
                    self.own_tails[t] = view.finish(now, Some(before), t, &mut self.last);
                }
                None => now.set_first(&view.market(t, false, false)),
            }
        }
    }

    /// Fills `costs` until the run's function joins the reference, and returns the head.
    fn follow_run(&mut self, view: View, periods: Range<usize>) -> f64 {
        self.costs.clear();
        for t in periods.clone() {
            let before = (t > periods.start).then_some(&self.now);
            view.advance(&mut self.next, before, t, false);
            let may_stop = view.unit.allows(true, periods.start..t + 1);
            let cost = may_stop.then(|| view.finish(&self.next, before, t, &mut self.last));
            self.costs.push(cost.unwrap_or(f64::INFINITY));
            std::mem::swap(&mut self.now, &mut self.next);
            if self.now.is_parallel_to(&self.reference[t]) {
                return self.now.value - self.reference[t].value;
            }
        }
        f64::INFINITY
    }

    /// Writes the best output of each period of this run, in MW.
    pub(super) fn dispatch(&mut self, view: View, run: Range<usize>, power_mw: &mut [f64]) {
        let (unit, end) = (view.unit, run.end - 1);
        if !view.unit.has_ramps() {
            for t in run.clone() {
                power_mw[t] = unit.p_min + view.market(t, t == run.start, t == end).alone().0;
            }
            return;
        }
        self.costs.clear();
        for t in run.clone() {
            let best_before =
                view.advance(&mut self.next, (t > run.start).then_some(&self.now), t, t == end);
            self.costs.push(best_before);
            self.now.copy_from(&self.next);
        }
        let mut output = self.now.minimum(view.most_at_end(end)).0;
        for (t, best_before) in run.zip(&self.costs).rev() {
            power_mw[t] = unit.p_min + output;
            output = best_before.max(output - unit.ramp_up).min(output + unit.ramp_down);
        }
    }
}
