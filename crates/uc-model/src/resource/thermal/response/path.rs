//! A unit's best commitment, as a shortest path over its runs and its times off.
//!
//! Each period has four nodes: the unit has just stopped, is off and cold, starts, or is in a long
//! run. An arc is a spell that keeps the minimum times, at the cost of that run or of the start
//! that ends it. Arcs are listed in order of their first node, so one pass finds all distances:
//!
//! ```text
//! D(v) = min over arcs (u, v) of D(u) + cost(u, v)
//! ```
//!
//! A pass backwards gives the distance `R(v)` to the end. The best path with a given state in
//! period `t` then costs the least `D(u) + cost(u, v) + R(v)` of the arcs that have that state.

use super::runs::Runs;
use crate::resource::thermal::Unit;

const STOPPED: usize = 0;
const COLD: usize = 1;
const STARTS: usize = 2;
/// In a long run, through the end of the period.
const RUNNING: usize = 3;

fn node(period: usize, kind: usize) -> usize {
    4 * period + kind
}

#[derive(Clone, Copy)]
struct Arc {
    from: usize,
    to: usize,
    cost: f64,
}

impl Arc {
    fn periods(self) -> std::ops::Range<usize> {
        (self.from + 1) / 4..(self.to + 1) / 4
    }

    fn is_on(self) -> bool {
        self.from % 4 >= STARTS
    }
}

#[derive(Default)]
pub(super) struct Paths {
    arcs: Vec<Arc>,
    /// The distance to each node, and the arc that arrives there.
    reached: Vec<(f64, usize)>,
    remaining: Vec<f64>,
    /// For each period, the first one from there in which the unit is surely off, and surely on.
    pub(super) until: [Vec<usize>; 2],
    /// The sum of the extra costs of being on before each period.
    extra: Vec<f64>,
    /// The extra cost of a start in each period.
    extra_start: Vec<f64>,
}

impl Paths {
    pub(super) fn set_states(&mut self, fixed: &[Option<bool>]) {
        for (until, state) in self.until.iter_mut().zip([false, true]) {
            until.resize(fixed.len(), 0);
            let mut next = fixed.len();
            for t in (0..fixed.len()).rev() {
                next = if fixed[t] == Some(state) { t } else { next };
                until[t] = next;
            }
        }
    }

    /// Finds the least net cost, which is infinite if the decided states allow no schedule.
    /// `extra` gives the further cost of being on, and of a start, in each period.
    pub(super) fn solve(
        &mut self,
        unit: &Unit,
        runs: &Runs,
        fixed: &[Option<bool>],
        extra: impl Fn(usize) -> (f64, f64),
    ) -> f64 {
        let periods = fixed.len();
        self.extra.clear();
        self.extra.push(0.0);
        self.extra_start.clear();
        for t in 0..periods {
            let (on, start) = extra(t);
            self.extra.push(self.extra[t] + on);
            self.extra_start.push(start);
        }
        self.arcs.clear();
        self.reached.clear();
        self.reached.resize(node(periods, STARTS), (f64::INFINITY, usize::MAX));
        self.reached[node(0, if unit.was_on { STARTS } else { STOPPED })].0 = 0.0;
        if unit.was_on {
            self.reached[node(0, STOPPED)].0 = unit.stop_cost;
        }
        for t in 0..periods {
            self.leave_off(unit, t);
            self.leave_on(unit, runs, fixed, t);
        }
        self.add(node(periods, STOPPED), node(periods, COLD), 0.0);
        self.reached[node(periods, COLD)].0
    }

    fn add(&mut self, from: usize, to: usize, cost: f64) {
        let mut arc = Arc { from, to, cost };
        if arc.is_on() {
            arc.cost += self.extra[arc.periods().end] - self.extra[arc.periods().start];
        }
        let distance = self.reached[from].0 + arc.cost;
        if distance < f64::INFINITY {
            if distance < self.reached[to].0 {
                self.reached[to] = (distance, self.arcs.len());
            }
            self.arcs.push(arc);
        }
    }

    fn leave_off(&mut self, unit: &Unit, t: usize) {
        let (periods, latest) = (self.until[1].len(), self.until[1][t]);
        if self.reached[node(t, STOPPED)].0.is_finite() {
            // What the initial state still owes is among the decided states.
            let (costs, down) = if t == 0 && !unit.was_on {
                (&unit.first_start, 0)
            } else {
                (&unit.restart, unit.down)
            };
            let cooling = costs.cold().after.clamp(down, periods + down);
            let cold = (t + cooling).min(periods);
            for start in t + down..cold.min(latest + 1) {
                let cost =
                    unit.start_shifts.cost(costs.after(start - t), start) + self.extra_start[start];
                self.add(node(t, STOPPED), node(start, STARTS), cost);
            }
            if cold <= latest {
                self.add(node(t, STOPPED), node(cold, COLD), 0.0);
            }
        }
        self.add(node(t, COLD), node(t, STARTS), unit.cold_start(t) + self.extra_start[t]);
        if t < latest {
            self.add(node(t, COLD), node(t + 1, COLD), 0.0);
        }
    }

    fn leave_on(&mut self, unit: &Unit, runs: &Runs, fixed: &[Option<bool>], t: usize) {
        let end = self.until[0][t];
        if t == end {
            return;
        }
        let stop = |this: &mut Self, from: usize, at: usize, cost: f64| match fixed.get(at) {
            Some(Some(true)) => {}
            Some(_) => this.add(from, node(at, STOPPED), cost + unit.stop_cost),
            None => this.add(from, node(at, STOPPED), cost),
        };
        let (from, own) = (node(t, STARTS), &runs.from_start[t]);
        if self.reached[from].0.is_finite() {
            let earliest = t + if t == 0 && unit.was_on { 1 } else { unit.up };
            let long = (t + own.short.len()).max(earliest - 1);
            // An outage, or the end of the case, may cut a run short.
            let cut_short = (end < earliest && !unit.stop_binds(end)).then_some(end);
            for at in (earliest..=long.min(end)).chain(cut_short) {
                let cost = own.short.get(at - 1 - t).copied();
                stop(self, from, at, cost.unwrap_or(own.head + runs.tail(at - 1)));
            }
            if long < end {
                self.add(from, node(long, RUNNING), own.head);
            }
        }
        stop(self, node(t, RUNNING), t + 1, runs.tail(t));
        if t + 1 < end {
            self.add(node(t, RUNNING), node(t + 1, RUNNING), 0.0);
        }
    }

    /// The states along the best path.
    pub(super) fn states(&self) -> Vec<bool> {
        let mut on = vec![false; self.until[0].len()];
        let mut at = self.reached.len() - 1;
        while let Some(arc) = self.arcs.get(self.reached[at].1) {
            on[arc.periods()].fill(arc.is_on());
            at = arc.from;
        }
        on
    }

    /// For each period, the least net cost with the unit off then, and with it on.
    pub(super) fn alternatives(&mut self) -> Vec<[f64; 2]> {
        let mut least = vec![[f64::INFINITY; 2]; self.until[0].len()];
        self.remaining.clear();
        self.remaining.resize(self.reached.len() - 1, f64::INFINITY);
        self.remaining.push(0.0);
        for arc in self.arcs.iter().rev() {
            let onward = arc.cost + self.remaining[arc.to];
            self.remaining[arc.from] = self.remaining[arc.from].min(onward);
            let total = self.reached[arc.from].0 + onward;
            for pair in &mut least[arc.periods()] {
                pair[usize::from(arc.is_on())] = pair[usize::from(arc.is_on())].min(total);
            }
        }
        least
    }
}
