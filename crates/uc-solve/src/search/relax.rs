//! Prices, a bound, and fractional on/off values to start from.

use uc_model::form::internal::Restriction;

use super::core::{Guide, fractions};
use super::{MOST_BUNDLE_LINKS, Search};
use crate::Stage;
use crate::dispatch::watch_lines;
use crate::engine::{self, Task};
use crate::lagrange::{Ascent, Bundle, ascend, breach_price};
use crate::progress::Phase;

/// The rough steps before a bundle takes over.
const FIRST_STEPS: usize = 16;
/// Without a bundle: the rough steps, and those of a second try if the bound is still climbing.
const ONLY_STEPS: (usize, usize) = (36, 140);
const BUNDLE_STEPS: usize = 150;

impl Search<'_> {
    /// The relative accuracy that the relaxation needs.
    fn accuracy(&self) -> f64 {
        (0.03 * self.options.gap).clamp(1e-5, 2e-4)
    }

    /// Returns `None` if the first prices already end the search.
    pub(super) fn relax(&mut self) -> Option<Guide> {
        self.control.enter(Phase::Relax);
        let bundled = self.links.len() <= MOST_BUNDLE_LINKS && self.options.uses(Stage::Bundle);
        let climb = |steps: usize| ascend(self.lagrangian, &self.links, steps, self.control);
        let mut ascent = climb(if bundled { FIRST_STEPS } else { ONLY_STEPS.0 });
        if !bundled && ascent.late_gain > 0.3 * self.options.gap * ascent.best.bound.abs() {
            let longer = climb(ONLY_STEPS.1);
            ascent = if longer.best.bound > ascent.best.bound { longer } else { ascent };
        }
        let Ascent { best: evaluation, commitment, .. } = ascent;
        self.raise_bound(evaluation.bound);
        if self.is_done() {
            return None;
        }
        let mut guide = if bundled {
            let mut bundle = Bundle::new(self.lagrangian, &self.links, evaluation);
            bundle.raise(self.accuracy(), BUNDLE_STEPS, self.control);
            let (commitment, mix) = bundle.commitment();
            let guide = Guide::new(self.lagrangian, bundle.centre, commitment, Some(mix));
            self.raise_bound(guide.bound);
            guide
        } else {
            let guide = Guide::new(self.lagrangian, evaluation, commitment, None);
            if self.model.grid.is_none() {
                self.control.enter(Phase::Repair);
                self.repair_and_offer(&guide, &guide.commitment);
            }
            guide
        };
        // Line limits come to light only in the tight relaxation.
        if !self.is_done() && (self.model.grid.is_some() || (!bundled && self.best.is_none())) {
            self.relax_core(&mut guide);
        }
        Some(guide)
    }

    /// Solves the tight relaxation of the states near the margin. Its duals give new prices, and
    /// these open more states, until the Lagrangian bound confirms the relaxation's value.
    pub(super) fn relax_core(&mut self, guide: &mut Guide) {
        self.control.enter(Phase::Relax);
        let (model, cells) = (self.model, self.model.units.len() * self.model.case.periods());
        let count = (cells / 10).max(1000);
        let mut states = guide.core_with_relaxation(count);
        // With the best schedule inside it, the core needs no breach, whose price would be wild.
        for (state, on) in states
            .iter_mut()
            .flatten()
            .zip(self.best.iter().flat_map(|best| &best.schedule.on).flatten())
        {
            state.take_if(|decided| decided != on);
        }
        let mut best = guide.evaluation.clone();
        for _ in 0..30 {
            let breach_price = Some(breach_price(model));
            let restriction = Restriction {
                breach_price,
                capacity_rows: false,
                ..self.restriction(guide, &states)
            };
            let task = Task::restricted(model, &restriction);
            let solution = task.solve(&engine::relaxation(0.3 * self.accuracy()), self.control);
            let (Some(x), Some(duals), Some(value)) =
                (solution.x, solution.duals, solution.objective)
            else {
                break;
            };
            let commitment = fractions(&states, &task.index, &x);
            let evaluation =
                self.lagrangian.evaluate(&self.links, task.link_duals(&duals, &self.links));
            let injections = model.grid.iter().flat_map(|grid| {
                let net = model.relaxed_injections(&restriction, &task.index, &x);
                net.into_iter().map(|net| grid.flows(&net))
            });
            let mix = model.decode(&restriction, &task.index, &x);
            let flows: Vec<_> = injections.collect();
            let overloaded = watch_lines(model, &mut self.links, flows.into_iter(), 0.1);
            self.raise_bound(evaluation.bound);
            if evaluation.bound > best.bound {
                best = evaluation.clone();
            }
            let confirmed = value - evaluation.bound <= 3.0 * self.accuracy() * value.abs();
            *guide = Guide::new(self.lagrangian, evaluation, commitment, Some(mix));
            let (wanted, mut opened) = (guide.core_with_relaxation(count / 2), false);
            for (state, wanted) in states.iter_mut().flatten().zip(wanted.iter().flatten()) {
                opened |= state.take_if(|on| *wanted != Some(*on)).is_some();
            }
            if self.is_done() || (!overloaded && (confirmed || !opened)) {
                break;
            }
        }
        if best.bound > guide.bound {
            *guide = Guide::new(
                self.lagrangian,
                best,
                std::mem::take(&mut guide.commitment),
                guide.mix.take(),
            );
        }
    }
}
