//! The default method: relax, smooth, repair, improve and prove.
//!
//! Every choice depends on work done and never on the clock, and parallel tasks are merged in a
//! fixed order. So the result is the same on any number of threads, unless time runs out.

mod anneal;
#[cfg(test)]
mod bounds_tests;
mod candidate;
mod core;
mod followers;
mod neighbourhood;
mod proof;
mod relax;
mod repair;
mod rota;
mod smooth;

use std::time::{Duration, Instant};

use uc_model::Schedule;
use uc_model::form::internal::{Link, Model, Restriction};

use crate::Options;
use crate::bound::{is_within, reported_bound};
use crate::dispatch::{Dispatched, Failure, dispatch};
use crate::lagrange::Lagrangian;
use crate::progress::Control;
use core::Guide;

/// With more links than this, a bundle needs too many plans, and the core is slow to solve whole.
const MOST_BUNDLE_LINKS: usize = 200;

/// What a search ends with.
pub(crate) struct Found {
    pub(crate) best: Option<Dispatched>,
    /// As it was proven, and never cut to the cost. Infinite if there is no schedule.
    pub(crate) bound: f64,
    /// Whether the time ran out, or too little was left for another step.
    pub(crate) out_of_time: bool,
    pub(crate) links: Vec<Link>,
    /// The duals of the best Lagrangian bound.
    pub(crate) duals: Vec<f64>,
}

struct Search<'a> {
    model: &'a Model<'a>,
    lagrangian: &'a Lagrangian<'a>,
    options: &'a Options,
    control: Control<'a>,
    links: Vec<Link>,
    best: Option<Dispatched>,
    bound: f64,
    random: fastrand::Rng,
    /// How long the last dispatch took.
    dispatch_time: Duration,
}

pub(crate) fn run(model: &Model, options: &Options, control: Control) -> Found {
    let lagrangian = Lagrangian::new(model);
    let mut search = Search::new(&lagrangian, options, control);
    let mut duals = Vec::new();
    if model.units.iter().any(|unit| unit.conflict.is_some()) {
        search.raise_bound(f64::INFINITY);
    } else if let Some(mut guide) = search.relax() {
        // Rough prices have already led to a schedule. Exact ones have a mix to smooth.
        if !search.is_done()
            && (guide.mix.is_some()
                || search.best.is_none()
                || search.links.len() <= MOST_BUNDLE_LINKS)
        {
            search.smooth(&guide);
        }
        search.take_turns(&mut guide);
        duals = guide.evaluation.duals;
    }
    let out_of_time = search.before_dispatch().is_over();
    Found { best: search.best, bound: search.bound, out_of_time, links: search.links, duals }
}

impl<'a> Search<'a> {
    fn new(lagrangian: &'a Lagrangian, options: &'a Options, control: Control<'a>) -> Self {
        Self {
            model: lagrangian.model,
            lagrangian,
            options,
            control,
            links: lagrangian.model.demand_links(),
            best: None,
            bound: f64::NEG_INFINITY,
            random: fastrand::Rng::with_seed(1),
            dispatch_time: Duration::ZERO,
        }
    }

    fn cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.cost)
    }

    /// Whether this gap is proven, or that there is no schedule.
    fn is_proven(&self, gap: f64) -> bool {
        self.bound == f64::INFINITY
            || (self.best.is_some() && is_within(gap, self.cost(), self.bound))
    }

    fn is_done(&self) -> bool {
        self.is_proven(self.options.gap) || self.control.is_over()
    }

    /// Keeps the bound as it is, even above the cost, so that a fault in it shows.
    fn raise_bound(&mut self, bound: f64) {
        let bound =
            if self.lagrangian.rules_out(bound, &self.links) { f64::INFINITY } else { bound };
        self.bound = self.bound.max(bound);
        self.show_progress();
    }

    fn show_progress(&self) {
        let best = self.best.as_ref();
        self.control.update(|progress| {
            progress.cost = best.map(|best| best.cost);
            progress.bound = match best {
                Some(best) => reported_bound(self.bound, best.cost, best.slack_cost),
                None => Some(self.bound),
            }
            .filter(|bound| bound.is_finite());
        });
    }

    /// A control that keeps the time that it takes to dispatch what is found.
    fn before_dispatch(&self) -> Control<'a> {
        self.control.within(self.control.left().saturating_sub(self.dispatch_time * 2))
    }

    /// Dispatches the commitment, and keeps it if it is the best yet. Returns its cost.
    fn offer(&mut self, on: &[Vec<bool>], like: Option<&Schedule>) -> Result<f64, Failure> {
        if self.control.is_over() {
            return Err(Failure::Unknown);
        }
        let began = Instant::now();
        let dispatched = dispatch(self.model, &mut self.links, on, like, self.control)?;
        self.dispatch_time = began.elapsed();
        let cost = dispatched.cost;
        self.keep(dispatched);
        Ok(cost)
    }

    /// Keeps the schedule if it is the best yet.
    fn keep(&mut self, dispatched: Dispatched) {
        if dispatched.cost < self.cost() {
            self.best = Some(dispatched);
            self.show_progress();
        }
    }

    /// A form with these states decided, as strong as the guide can make it.
    fn restriction<'b>(&'b self, guide: &'b Guide, on: &'b [Vec<Option<bool>>]) -> Restriction<'b> {
        Restriction {
            pivots: guide.pivots.as_deref(),
            capacity_rows: true,
            ..Restriction::new(on, &self.links)
        }
    }
}
