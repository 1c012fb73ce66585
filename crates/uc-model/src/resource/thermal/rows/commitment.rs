//! A unit's on and start variables, its minimum times and its start-up costs.
//!
//! With `z` on, `y` a start, `w(t) = z(t−1) − z(t) + y(t)` a stop, and `x(s, t)` for "the start in
//! `t` follows the stop in `s`":
//!
//! ```text
//! start_logic:   w(t) ≥ 0
//! min_up:        Σ y(k) over the last `up` periods   ≤ z(t)
//! min_down:      Σ y(k) over the last `down` periods ≤ 1 − z(t − down)
//! restart_once:  Σ_s x(s, t) ≤ y(t)
//! stop_once:     Σ_t x(s, t) ≤ w(s)
//! ```

use crate::form::builder::{Builder, Sum, Var};
use crate::form::{ColumnKind, Label, RowKind};
use crate::resource::thermal::Unit;
use crate::resource::thermal::tiers::Tier;

/// One unit's commitment variables.
pub(super) struct Commitment<'a> {
    pub(super) unit: &'a Unit,
    pub(super) item: usize,
    pub(super) on: Vec<Var>,
    pub(super) start: Vec<Var>,
}

impl<'a> Commitment<'a> {
    /// Adds the variables, the costs of a cold start and a stop, and the row that ties a start to a run.
    pub(super) fn new(
        b: &mut Builder,
        unit: &'a Unit,
        item: usize,
        fixed: &[Option<bool>],
    ) -> Self {
        let mut this = Self { unit, item, on: Vec::new(), start: Vec::new() };
        for (t, &state) in fixed.iter().enumerate() {
            let before = this.before(t);
            let on = b.binary(Label::new(ColumnKind::On, item, t), state);
            let start = match (before.value(), on.value()) {
                (Some(0.0), _) if b.compact => on,
                (Some(_), _) | (_, Some(0.0)) if b.compact => Var::known(0.0),
                (_, Some(_)) => before.complement(),
                _ => b.binary(Label::new(ColumnKind::Start, item, t), None),
            };
            this.on.push(on);
            this.start.push(start);
            this.add_stop(&mut b.row, -1.0, t);
            b.at_most(Label::new(RowKind::StartLogic, item, t), 0.0);
            b.cost(unit.cold_start(t) + unit.stop_cost, start);
            b.cost(unit.stop_cost, before);
            b.cost(-unit.stop_cost, on);
        }
        if let Some(t) = unit.conflict {
            b.row.add(-1.0, this.on[t]);
            b.at_most(Label::new(RowKind::MustRun, item, t), -1.0);
        }
        this
    }

    /// Whether the unit is on in the period before `t`.
    pub(super) fn before(&self, t: usize) -> Var {
        if t == 0 { Var::state(self.unit.was_on) } else { self.on[t - 1] }
    }

    /// Adds `factor` times the stop in period `t`.
    pub(super) fn add_stop(&self, sum: &mut Sum, factor: f64, t: usize) {
        sum.add(factor, self.before(t)).add(-factor, self.on[t]).add(factor, self.start[t]);
    }

    pub(super) fn may_stop(&self, t: usize) -> bool {
        !self.before(t).is(0.0) && !self.on[t].is(1.0)
    }

    /// The periods, latest first, in which a start keeps the unit on through `t`.
    pub(super) fn binding_starts(&self, t: usize) -> impl Iterator<Item = usize> {
        let unbroken = move |&k: &usize| k == t || !self.unit.outage[k + 1];
        (0..=t).rev().take(self.unit.up).take_while(unbroken)
    }

    /// Rajan and Takriti's turn-on and turn-off rows.
    pub(super) fn add_minimum_times(&self, b: &mut Builder) {
        // Starts that are known to be 0 add nothing, and most are.
        let possible: Vec<usize> = (0..self.on.len()).filter(|&t| !self.start[t].is(0.0)).collect();
        let add_starts = |b: &mut Builder, first: usize, last: usize| {
            let from = possible.partition_point(|&k| k < first);
            for &k in possible[from..].iter().take_while(|&&k| k <= last) {
                b.row.add(1.0, self.start[k]);
            }
        };
        let mut unbroken_from = 0;
        for t in 0..self.on.len() {
            if self.unit.outage[t] {
                unbroken_from = t;
            }
            add_starts(b, (t + 1).saturating_sub(self.unit.up).max(unbroken_from), t);
            b.row.add(-1.0, self.on[t]);
            b.at_most(Label::new(RowKind::MinUp, self.item, t), 0.0);

            // Until a whole down time has passed, each row is implied by the next.
            if t + 1 >= self.unit.down || t + 1 == self.on.len() {
                let first = (t + 1).saturating_sub(self.unit.down);
                add_starts(b, first, t);
                b.row.add(1.0, self.before(first));
                b.at_most(Label::new(RowKind::MinDown, self.item, t), 1.0);
            }
        }
    }

    /// Every start pays the coldest cost, and earns the difference back by being matched with a
    /// recent stop (Knueven, Ostrowski and Watson).
    ///
    /// If a colder start is ever cheaper, a start would avoid its match. Then every start must be
    /// matched, which leaves only the true pairs.
    pub(super) fn add_restarts(&self, b: &mut Builder) {
        let (unit, periods) = (self.unit, self.on.len());
        let rising = unit.start_costs_rise;
        if unit.tiers().all(|tier| tier.costs_as(unit.restart.cold())) {
            return;
        }
        let [memory, first_memory] = [&unit.restart, &unit.first_start]
            .map(|it| if rising { it.cold().after } else { usize::MAX });
        // One sum for each stop; the last is for the stop before the first period.
        let mut by_stop = vec![Sum::default(); periods + 1];
        let mut used = vec![false; periods + 1];
        for t in (0..periods).filter(|&t| !self.start[t].is(0.0)) {
            // A start cannot follow a stop from before a period in which the unit is surely on.
            let stretch = (0..t).rev().take_while(|&s| !self.on[s].is(1.0));
            let from_the_past = !unit.was_on && t < first_memory && stretch.clone().count() == t;
            let mut stops: Vec<(usize, Tier)> = stretch
                .take_while(|&s| t - s < memory)
                .filter(|&s| t - s >= unit.down && self.may_stop(s))
                .map(|s| (s, unit.restart.after(t - s)))
                .collect();
            stops.extend(from_the_past.then(|| (periods, unit.first_start.after(t))));
            for &(stop, tier) in &stops {
                let label = Label::new(ColumnKind::Restart, self.item, t);
                let label = if stop < periods { label.part(t - stop) } else { label };
                let pair = b.continuous(label, 0.0, 1.0);
                b.cost(unit.start_shifts.cost(tier, t) - unit.cold_start(t), pair);
                b.row.add(1.0, pair);
                by_stop[stop].add(1.0, pair);
                used[stop] = true;
            }
            if !rising || !stops.is_empty() {
                b.row.add(-1.0, self.start[t]);
                let least = if rising { f64::NEG_INFINITY } else { 0.0 };
                b.finish_row(Label::new(RowKind::RestartOnce, self.item, t), least, 0.0);
            }
        }
        for stop in (0..=periods).filter(|&stop| used[stop]) {
            b.row.add_sum(1.0, &by_stop[stop]);
            if stop < periods {
                self.add_stop(&mut b.row, -1.0, stop);
                b.at_most(Label::new(RowKind::StopOnce, self.item, stop), 0.0);
            } else {
                b.at_most(Label::new(RowKind::StopOnce, self.item, 0).part(0), 1.0);
            }
        }
    }
}
