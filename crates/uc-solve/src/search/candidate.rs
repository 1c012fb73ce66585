//! Judges a commitment by a quick dispatch, before the full one is spent on it.

use uc_model::Schedule;
use uc_model::form::internal::{Restriction, SLACK_MW};

use super::Search;
use super::core::Guide;
use super::followers::free_output_around;
use crate::dispatch::{self, Dispatched, decided};
use crate::engine::{self, Task};
use crate::lagrange::breach_price;

/// A schedule within the links known so far. Its dispatch may be partly pinned, and so not the best.
pub(super) struct Candidate {
    pub(super) schedule: Schedule,
    pub(super) cost: f64,
    /// The duals of the links in that dispatch, if they are known.
    pub(super) duals: Option<Vec<f64>>,
    /// Whether nothing was pinned or broken, so that this dispatch is the best.
    pub(super) is_exact: bool,
}

impl Search<'_> {
    /// The commitment's dispatch if links may be broken at a price, and the links that are.
    pub(super) fn dispatch_with_breaches(
        &self,
        guide: &Guide,
        on: &[Vec<bool>],
    ) -> Option<(Candidate, Vec<(usize, f64)>)> {
        let states = decided(on);
        let free = free_output_around(guide, self.model, &states);
        let (pinned, breach_price) = (guide.pin(&free), Some(breach_price(self.model)));
        let restriction = Restriction {
            breach_price,
            pinned: pinned.as_ref(),
            ..Restriction::new(&states, &self.links)
        };
        let task = Task::restricted(self.model, &restriction);
        let solution = task.solve(
            &engine::relaxation(if pinned.is_some() {
                1e-8
            } else {
                dispatch::tolerance(self.model)
            }),
            self.control,
        );
        let (x, cost) = (solution.x?, solution.objective?);
        let duals = solution.duals.map(|duals| task.link_duals(&duals, &self.links));
        let schedule = self.model.decode(&restriction, &task.index, &x);
        let is_exact = pinned.is_none()
            && solution.status == mbqp::Status::Optimal
            && task.breaches(&x, 1e-8).is_empty();
        Some((Candidate { schedule, cost, duals, is_exact }, task.breaches(&x, SLACK_MW)))
    }

    /// Dispatches the candidate, and returns whether it has a dispatch. If time runs out first,
    /// its own dispatch is better than no schedule.
    pub(super) fn offer_candidate(&mut self, candidate: Candidate) -> bool {
        let Candidate { schedule, duals, is_exact, .. } = candidate;
        // Only a full dispatch looks at every line, and keeps stores to one direction.
        let duals =
            duals.filter(|_| self.model.grid.is_none() && self.model.case.storage.is_empty());
        let is_exact = is_exact && duals.is_some();
        let dispatched = is_exact || self.offer(&schedule.on, None).is_ok();
        if let Some(duals) =
            duals.filter(|_| is_exact || (self.best.is_none() && self.control.is_over()))
        {
            self.keep(Dispatched {
                cost: schedule.costs(self.model.case).total(),
                schedule,
                duals,
                slack_cost: 0.0,
            });
        }
        dispatched
    }
}
