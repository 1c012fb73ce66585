//! A unit's holdings of reserve products in one period and scenario.
//!
//! With `h` a holding while on, `o` one while off, and each `·z` a [`Ceiling`]:
//!
//! ```text
//! holding_limit:  h                                   ≤ most·z
//! response:       Σ h with a response within m hours  ≤ ramp·m·z
//! offline:        o ≤ offline_mw·(1 − z),  and  Σ o   ≤ availability·(1 − z)
//! ```

use super::ceiling::{Ceiling, just};
use super::commitment::Commitment;
use crate::Direction;
use crate::form::builder::{Builder, Sum, Var};
use crate::form::{Label, RowKind};
use crate::resource::holding::Holding;
use crate::resource::{Entry, Holdings, Scope};

/// The sums of a running unit's holdings that its other rows draw on. `None` if it has no such holding.
#[derive(Default)]
pub(super) struct Held {
    /// Upward, with no response time, and with one.
    pub(super) by_ramp: Option<Sum>,
    pub(super) timed: Option<Sum>,
    pub(super) down: Option<Sum>,
}

/// One unit in one scenario and period.
#[derive(Clone, Copy)]
pub(super) struct Holder<'a> {
    pub(super) c: &'a Commitment<'a>,
    pub(super) holdings: &'a Holdings,
    pub(super) s: usize,
    pub(super) t: usize,
}

impl Holder<'_> {
    pub(super) fn add(self, b: &mut Builder, scope: &Scope, entry: &mut Entry) -> Held {
        let (Self { c, holdings, s, t }, mut held) = (self, Held::default());
        let (is_off, pinned) = (c.on[t].is(0.0), scope.pinned_in(t));
        let mut running = Vec::new();
        for (k, holding) in
            holdings.terms.iter().enumerate().filter(|_| !is_off || pinned.is_some())
        {
            let mw = match pinned {
                Some(schedule) => Var::known(holdings.series(schedule, k, s)[t]),
                None => self.column(b, k),
            };
            holdings.enter(b, entry, k, (s, t), c.unit.probabilities[s], mw);
            let sum = match holding.direction {
                _ if is_off => continue,
                Direction::Down => &mut held.down,
                Direction::Up if holding.needs_ramp() => &mut held.by_ramp,
                Direction::Up => &mut held.timed,
            };
            sum.get_or_insert_default().add(1.0, mw);
            running.push((holding, mw));
        }
        if pinned.is_none() {
            self.add_responses(b, &running);
            self.add_offline(b, entry);
        }
        held
    }

    fn row(self, kind: RowKind) -> Label<RowKind> {
        Label::new(kind, self.c.item, self.t).under(self.s)
    }

    /// Limits `what` to `most` while the unit is on, and to what a start or a stop leaves of that.
    fn limit(self, b: &mut Builder, what: &Sum, most: f64, kind: RowKind, product: usize) {
        let (c, mut ceiling) = (self.c, Ceiling::default());
        ceiling.set(c, self.t, most, just(c.unit.start_top), just(c.unit.stop_room));
        ceiling.impose(b, c, what, self.row(kind).part(product));
    }

    fn column(self, b: &mut Builder, k: usize) -> Var {
        let (unit, holding) = (self.c.unit, self.holdings.terms[k]);
        let most = holding.most_mw.min(unit.deliverable(holding.direction, holding.response_h));
        let top = unit.top(self.t);
        let mw = b.continuous(self.holdings.label(k, self.s, self.t, false), 0.0, most.min(top));
        if most < top && most > 0.0 {
            self.limit(
                b,
                Sum::default().add(1.0, mw),
                most,
                RowKind::HoldingLimit,
                holding.product,
            );
        }
        mw
    }

    fn add_responses(self, b: &mut Builder, running: &[(&Holding, Var)]) {
        for (k, (own, _)) in running.iter().enumerate() {
            let is_within = |(other, _): &&(&Holding, Var)| {
                other.direction == own.direction
                    && other.response_h.is_some()
                    && other.response_h <= own.response_h
            };
            let most = self.c.unit.deliverable(own.direction, own.response_h);
            let is_repeat =
                running[..k].iter().filter(is_within).any(|it| it.0.response_h == own.response_h);
            if most < self.c.unit.top(self.t)
                && !is_repeat
                && running.iter().filter(is_within).count() > 1
            {
                let mut sum = Sum::default();
                for (_, mw) in running.iter().filter(is_within) {
                    sum.add(1.0, *mw);
                }
                self.limit(b, &sum, most, RowKind::Response, own.product);
            }
        }
    }

    fn add_offline(self, b: &mut Builder, entry: &mut Entry) {
        let Self { c, holdings, s, t } = self;
        let (off, room) = (c.on[t].complement(), c.unit.offline_room(t));
        let (mut sum, mut total) = (Sum::default(), 0.0);
        for (k, holding) in holdings.terms.iter().enumerate().filter(|_| !off.is(0.0)) {
            let most = holding.offline_up().min(room);
            if most > 0.0 {
                let mw = b.continuous(holdings.label(k, s, t, true), 0.0, most);
                holdings.enter(b, entry, k, (s, t), c.unit.probabilities[s], mw);
                b.row.add(1.0, mw).add(-most, off);
                b.at_most(self.row(RowKind::Offline).part(holding.product), 0.0);
                sum.add(1.0, mw);
                total += most;
            }
        }
        if total > room {
            b.row.add_sum(1.0, &sum).add(-room, off);
            b.at_most(self.row(RowKind::Offline), 0.0);
        }
    }
}
