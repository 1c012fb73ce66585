//! Judges a commitment by a quick dispatch, before the full one is spent on it.

use uc_model::Schedule;
use uc_model::decomposition::{Breach, Leeway, Restriction};
use uc_model::tolerance::SLACK_MW;

use super::{Relaxation, Search, free_output_around};
use crate::accuracy::{self, ROUGH, ZERO_MW};
use crate::basis::Basis;
use crate::convex::Point;
use crate::dispatch::{Dispatched, can_be_rounded, decided};
use crate::engine::Task;

/// A schedule within the rows known so far. Its dispatch may be partly pinned, and so not the best.
pub(crate) struct Candidate {
    pub(crate) schedule: Schedule,
    pub(crate) cost: f64,
    /// The duals of its dispatch, if that keeps every rule of the case as it stands.
    duals: Option<Vec<f64>>,
    /// Whether nothing was pinned or broken, so that this dispatch is the best.
    is_exact: bool,
}

impl Candidate {
    /// A candidate that needs a dispatch of its own.
    pub(crate) fn new(schedule: Schedule, cost: f64) -> Self {
        Self { schedule, cost, duals: None, is_exact: false }
    }
}

impl Search<'_> {
    /// The commitment's dispatch if rows may be broken at a price, and the rows that are. The simplex
    /// method, if it is used, goes on from this basis.
    pub(crate) fn dispatch_with_breaches(
        &self,
        relaxation: &Relaxation,
        on: &[Vec<bool>],
        basis: &mut Basis,
    ) -> Option<(Candidate, Vec<Breach>)> {
        let states = decided(on);
        let by_simplex = self.shape.dispatches_by_simplex
            && (self.shape.has_many_rows || relaxation.mix.is_none());
        let free = (!by_simplex).then(|| free_output_around(relaxation, self.system, &states));
        let pinned = free.as_ref().and_then(|free| relaxation.pin(free));
        let restriction = Restriction::new(&states, &self.rows)
            .with_pinned(pinned.as_ref())
            .with_shedding(&self.shedding)
            .with_injections(!by_simplex);
        let task = Task::new(self.system, restriction.with_leeway(Leeway::Priced));
        let tolerance = if pinned.is_some() { ROUGH } else { accuracy::of_dispatch(self.system) };
        let point = task.relax(tolerance, by_simplex.then_some(basis), self.control).ok()?;
        let Point { x, duals, cost, is_optimal } = point;
        // Only a full dispatch looks at the rows that are left out, and settles other binaries.
        let is_whole = !self.system.has_lazy_rows() && can_be_rounded(&task.problem, &x);
        let duals = is_whole.then(|| task.decoder.duals(&duals));
        let is_exact = pinned.is_none()
            && is_whole
            && is_optimal
            && task.decoder.breaches(&x, ZERO_MW).is_empty();
        let candidate = Candidate { schedule: task.decoder.schedule(&x), cost, duals, is_exact };
        Some((candidate, task.decoder.breaches(&x, SLACK_MW)))
    }

    /// Dispatches the candidate, and returns whether it has a dispatch. If time runs out first,
    /// its own dispatch is better than no schedule.
    pub(crate) fn try_candidate(&mut self, candidate: Candidate) -> bool {
        let Candidate { schedule, duals, is_exact, cost: _ } = candidate;
        let is_dispatched = is_exact || self.try_commitment(&schedule.on, None).is_ok();
        let is_last_resort = self.incumbent.is_none() && self.control.is_over();
        if let Some(duals) = duals.filter(|_| is_exact || is_last_resort) {
            let cost = schedule.costs(self.system.case()).total();
            self.keep(Dispatched { cost, schedule, duals, slack_cost: 0.0 });
        }
        is_dispatched
    }
}
