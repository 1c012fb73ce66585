//! The first schedule: the penalty continuation on the states that the relaxation leaves open.

use std::sync::OnceLock;

use mbqp::{Event, Settings};
use uc_model::form::internal::Restriction;

use super::Search;
use super::candidate::Candidate;
use super::core::{Guide, fractions};
use super::followers::free_output_around;
use crate::Stage;
use crate::engine::{self, Task};
use crate::progress::Phase;

impl Search<'_> {
    pub(super) fn smooth(&mut self, guide: &Guide) {
        // Rounding the relaxation itself is sometimes luckier, and a second thread has time for it.
        let wanted = self.options.uses(Stage::Continuation);
        let smooth = || if wanted { self.continuation(guide) } else { (None, None) };
        let ((rounded, smoothed), plain) =
            rayon::join(smooth, || self.repair(guide, &guide.commitment));
        self.control.enter(Phase::Repair);
        let rounded = rounded.or_else(|| self.repair(guide, smoothed.as_ref()?));
        let mut candidates: Vec<Candidate> = rounded.into_iter().chain(plain).collect();
        candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        for candidate in candidates {
            if candidate.cost < self.cost() && self.offer_candidate(candidate) {
                break;
            }
        }
        if self.best.is_none() && !self.is_done() {
            self.repair_and_offer(guide, smoothed.as_ref().unwrap_or(&guide.commitment));
        }
    }

    /// Returns what the engine's own rounding gives, and the smoothed on/off values.
    fn continuation(&self, guide: &Guide) -> (Option<Candidate>, Option<Vec<Vec<f64>>>) {
        self.control.enter(Phase::Smooth);
        let states = guide.core_with_relaxation(guide.fractional() + 50);
        let free = free_output_around(guide, self.model, &states);
        let pinned = guide.pin(&free);
        let restriction =
            Restriction { pinned: pinned.as_ref(), ..self.restriction(guide, &states) };
        let task = Task::restricted(self.model, &restriction);
        let mut settings = Settings::default();
        (settings.node_limit, settings.tolerance) = (Some(0), 1e-8);
        let smoothed = OnceLock::new();
        let solution = engine::run(&task.problem, &settings, self.control, |event| {
            if let Event::Smoothed(x) = event {
                smoothed.get_or_init(|| fractions(&states, &task.index, x));
            }
        });
        let rounded = solution.x.map(|x| self.model.decode(&restriction, &task.index, &x));
        (
            rounded.zip(solution.objective).map(|(schedule, cost)| Candidate {
                schedule,
                cost,
                duals: None,
                is_exact: false,
            }),
            smoothed.into_inner(),
        )
    }
}
