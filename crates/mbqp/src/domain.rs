//! Bounds on the variables, tightened by what the rows imply, with a trail to undo changes.

use crate::qp::Qp;
use crate::tolerance::{PRESOLVE_RELATIVE, PROPAGATION, REDUNDANT_ROW};

/// The proof that a problem has no solution.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Infeasible;

#[derive(Clone)]
pub(crate) struct Domain<'a> {
    qp: &'a Qp,
    /// The bounds of the variables, then of the rows.
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
    trail: Vec<(usize, f64, f64)>,
    queue: std::collections::VecDeque<usize>,
    queued: Vec<bool>,
}

impl<'a> Domain<'a> {
    pub(crate) fn new(qp: &'a Qp, lower: &[f64], upper: &[f64]) -> Self {
        let (lower, upper, queued) = (lower.to_vec(), upper.to_vec(), vec![false; qp.m()]);
        Self { qp, lower, upper, trail: Vec::new(), queue: Default::default(), queued }
    }

    /// Takes over another domain's bounds, as a state that cannot be undone.
    pub(crate) fn copy_bounds(&mut self, other: &Domain) {
        self.undo(self.mark());
        self.trail.clear();
        self.lower.copy_from_slice(&other.lower);
        self.upper.copy_from_slice(&other.upper);
    }

    pub(crate) fn is_fixed(&self, j: usize) -> bool {
        self.lower[j] >= self.upper[j]
    }

    /// A state that [`Domain::undo`] can return to.
    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(crate) fn undo(&mut self, mark: usize) {
        for (j, lower, upper) in self.trail.drain(mark..).rev() {
            (self.lower[j], self.upper[j]) = (lower, upper);
        }
        self.queue.drain(..).for_each(|i| self.queued[i] = false);
    }

    /// Fixes a binary, without drawing the consequences yet.
    pub(crate) fn assign(&mut self, j: usize, one: bool) -> Result<(), Infeasible> {
        let value = f64::from(u8::from(one));
        if value < self.lower[j] || value > self.upper[j] {
            return Err(Infeasible);
        }
        if !self.is_fixed(j) {
            self.set(j, value, value);
        }
        Ok(())
    }

    /// Fixes a binary and draws the consequences. If they are contradictory, nothing changes.
    pub(crate) fn try_fix(&mut self, j: usize, one: bool) -> Result<(), Infeasible> {
        let mark = self.mark();
        self.assign(j, one).and_then(|()| self.propagate()).inspect_err(|_| self.undo(mark))
    }

    fn set(&mut self, j: usize, lower: f64, upper: f64) {
        let (raised, n) = (lower > self.lower[j], self.qp.n());
        self.trail.push((j, self.lower[j], self.upper[j]));
        (self.lower[j], self.upper[j]) = (lower, upper);
        for (i, a) in self.qp.at.row(j) {
            let pressed = if (a > 0.0) == raised { self.upper[n + i] } else { self.lower[n + i] };
            if pressed.is_finite() && !std::mem::replace(&mut self.queued[i], true) {
                self.queue.push_back(i);
            }
        }
    }

    pub(crate) fn propagate_all(&mut self) -> Result<(), Infeasible> {
        self.queue = (0..self.qp.m()).collect();
        self.queued.fill(true);
        self.propagate()
    }

    /// Tightens bounds until no row implies more that is worth having.
    pub(crate) fn propagate(&mut self) -> Result<(), Infeasible> {
        // Bounds on continuous variables can creep for ever, so the effort is limited.
        let mut effort = 20 * self.qp.m() + 100;
        while let Some(i) = self.queue.pop_front() {
            self.queued[i] = false;
            if effort > 0 {
                effort -= 1;
                self.tighten(i, 1.0, self.upper[self.qp.n() + i])?;
                self.tighten(i, -1.0, -self.lower[self.qp.n() + i])?;
            }
        }
        Ok(())
    }

    /// Draws the consequences of `side · row ≤ limit`.
    fn tighten(&mut self, i: usize, side: f64, limit: f64) -> Result<(), Infeasible> {
        if limit.is_infinite() {
            return Ok(());
        }
        let entries = self.qp.a.row(i).map(|(j, a)| (j, side * a));
        let (mut least, mut open, mut widest, mut size) = (0.0, 0, 0.0_f64, limit.abs().max(1.0));
        for (j, a) in entries.clone() {
            let term = a * if a > 0.0 { self.lower[j] } else { self.upper[j] };
            widest = widest.max(a.abs() * (self.upper[j] - self.lower[j]));
            if term.is_finite() {
                least += term;
                size = size.max(term.abs());
            } else {
                open += 1;
            }
        }
        let (slack, tolerance) = (limit - least, PROPAGATION * size);
        if open == 0 && slack < -tolerance {
            return Err(Infeasible);
        }
        if open > 1 || (open == 0 && widest <= slack) {
            return Ok(());
        }
        for (j, a) in entries {
            // In terms of x·sign(a), which the row limits from above.
            let (low, high) = (self.lower[j], self.upper[j]);
            let (low, high) = if a > 0.0 { (low, high) } else { (-high, -low) };
            let bound = match open {
                _ if low >= high => continue,
                0 if self.qp.binary[j] && a.abs() > slack + tolerance => low,
                0 if self.qp.binary[j] => continue,
                // Only an exactly tight row fixes a continuous variable; other bounds keep a margin.
                0 if slack <= (1e-6 * tolerance).min(PRESOLVE_RELATIVE * a.abs()) => low,
                0 => low + (slack + 1e-2 * tolerance) / a.abs(),
                _ if low.is_infinite() => (slack + tolerance) / a.abs(),
                _ => continue,
            };
            let gain =
                if low.is_finite() { 0.05 * (high - low) } else { 0.05 * high.abs().max(1.0) };
            if bound <= low || (high.is_infinite() && bound < 1e9) || bound < high - gain.max(1e-4)
            {
                if a > 0.0 { self.set(j, low, bound) } else { self.set(j, 0.0 - bound, 0.0 - low) }
            }
        }
        Ok(())
    }

    /// The bounds to give the interior-point method: the problem's own, except where a variable is
    /// fixed, with the rows that can no longer bind opened up.
    ///
    /// Implied bounds are left out, since they would only make the relaxation degenerate.
    pub(crate) fn relaxation_bounds(&self, lower: &mut [f64], upper: &mut [f64]) {
        let (qp, n) = (self.qp, self.qp.n());
        for j in 0..n {
            let fixed = self.is_fixed(j);
            let (low, high) = (self.lower[j], self.lower[j]);
            (lower[j], upper[j]) = if fixed { (low, high) } else { (qp.lower[j], qp.upper[j]) };
        }
        for i in 0..qp.m() {
            let (least, most) = qp.activity(i, lower, upper);
            let (low, high) = (qp.lower[n + i], qp.upper[n + i]);
            let margin =
                if least == most { PROPAGATION * least.abs().max(1.0) } else { REDUNDANT_ROW };
            let idle = least >= low - margin && most <= high + margin;
            (lower[n + i], upper[n + i]) =
                if idle { (f64::NEG_INFINITY, f64::INFINITY) } else { (low, high) };
        }
    }
}
