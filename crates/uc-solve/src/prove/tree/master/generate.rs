//! Raises a node's bound, by column generation in a box (Marsten, Hogan and Blankenship) and by cuts.
//!
//! The *centre* `λ̂` is the best duals so far. A round solves the master with `|λ − λ̂| ≤ width`, for
//! its value `v` and duals `λ`. The best responses to `λ` give `L(λ)`, and new columns. With
//!
//! ```text
//! ratio = (L(λ) − L(λ̂)) / (v − L(λ̂))
//! ```
//!
//! the centre moves if the ratio is positive. The box widens if it is good, and narrows if negative.

use std::sync::Arc;

use super::{FIRST_WIDTH, Master};
use crate::lp::Limits;
use crate::progress::Control;
use crate::prove::tree::cuts::separate;
use crate::prove::tree::node::Responses;

/// The rounds in which a node is solved, unless there is a reason for more or fewer.
pub(in crate::prove::tree) const ROUNDS: usize = 60;
const GOOD_RATIO: f64 = 0.3;
const BAD_RATIO: f64 = -3.0;
/// A round adds at most this many cuts, or one for every third period.
const MOST_CUTS: usize = 16;
/// The work of looking for cuts, for each class and period.
const SEPARATION_WORK: f64 = 100.0;

/// What a node's bound is raised for.
#[derive(Clone, Copy)]
pub(in crate::prove::tree) struct Goal<'a> {
    /// A node whose bound reaches this is closed.
    pub(in crate::prove::tree) target: f64,
    /// A smaller rise of the bound is not worth a round.
    pub(in crate::prove::tree) least_rise: f64,
    pub(in crate::prove::tree) control: Control<'a>,
}

impl<'a> Goal<'a> {
    /// The simplex method's value is a little off its duals' bound, so it goes a little past the target.
    pub(in crate::prove::tree) fn limits(self) -> Limits<'a> {
        Limits { cutoff: self.target + self.least_rise, ..Limits::new(self.control) }
    }

    pub(in crate::prove::tree) fn finer(self, factor: f64) -> Self {
        Self { least_rise: factor * self.least_rise, ..self }
    }

    /// Whether there is no call to raise this bound further.
    pub(in crate::prove::tree) fn ends(self, bound: f64) -> bool {
        bound >= self.target || self.control.is_over()
    }

    /// How near to a master's value its bound must come. Far from the target, less near will do.
    fn accuracy(self, value: f64) -> f64 {
        (0.1 * (self.target - value)).max(self.least_rise).min(10.0 * self.least_rise)
    }
}

impl Master<'_> {
    /// Adds cuts and raises the bound, while that pays and for at most so many rounds.
    pub(in crate::prove::tree) fn cut(&mut self, goal: Goal, rounds: usize) {
        let setting = self.setting;
        for round in 0..rounds {
            if !setting.uses_cuts || goal.ends(self.node.bound) {
                return;
            }
            let (before, cuts) = (self.value(), separate(setting, &self.node, &self.mix()));
            self.other_work += SEPARATION_WORK * (setting.unit_classes * setting.periods()) as f64;
            if cuts.is_empty() {
                return;
            }
            if round % 3 == 2 {
                self.tidy();
            }
            for cut in cuts.into_iter().take(MOST_CUTS.max(setting.periods() / 3)) {
                self.add_row(cut, FIRST_WIDTH * setting.price());
            }
            if self.raise(goal, ROUNDS) - before < 2.0 * goal.least_rise {
                return;
            }
        }
    }

    /// Takes at most so many rounds. Returns an estimate of the bound that more rounds would reach.
    pub(in crate::prove::tree) fn raise(&mut self, goal: Goal, mut rounds: usize) -> f64 {
        let mut value = self.solve(goal);
        // A step that only widens the box is cheap, and does not count as a round.
        for _ in 0..4 * rounds {
            if rounds == 0 || goal.ends(self.node.bound) {
                break;
            }
            let (boxed, accuracy) = (self.boxed_in().collect::<Vec<_>>(), goal.accuracy(value));
            if value - self.at_centre > accuracy {
                rounds -= 1;
                let has_new_columns = self.take_round(value, accuracy, &boxed);
                if self.node.bound >= goal.target || (!has_new_columns && boxed.is_empty()) {
                    break;
                }
                if self.is_crowded() {
                    self.tidy();
                }
            } else if boxed.is_empty() {
                break;
            } else {
                boxed.iter().for_each(|&r| self.widths[r] *= 3.0);
            }
            value = self.solve(goal);
        }
        value.max(self.node.bound)
    }

    /// Evaluates the Lagrangian at the master's duals. Returns whether that gave a new column.
    fn take_round(&mut self, value: f64, accuracy: f64, boxed: &[usize]) -> bool {
        let (duals, known) = (self.duals(), self.columns.len());
        let Responses { bound, plans, work } = self.node.respond(self.setting, &duals);
        self.other_work += work;
        for (class, plan) in plans.into_iter().enumerate() {
            if plan.net < self.lp.set_dual(class) - self.tolerance() {
                self.add_column(Arc::new(self.setting.column(class, plan)));
            }
        }
        let ratio = (bound - self.at_centre) / (value - self.at_centre);
        if ratio > GOOD_RATIO || value - bound <= accuracy {
            boxed.iter().for_each(|&r| self.widths[r] *= 2.0);
        } else if ratio < 0.0 {
            let factor = if ratio < BAD_RATIO { 0.5 } else { 0.8 };
            self.widths.iter_mut().for_each(|width| *width *= factor);
        }
        if bound > self.at_centre {
            (self.at_centre, self.node.duals) = (bound, duals);
            self.node.bound = self.node.bound.max(bound);
        }
        self.columns.len() > known
    }
}
