//! The default method: relax, smooth, repair, improve and prove.
//!
//! Every choice depends on work done and never on the clock, and parallel tasks are merged in a
//! fixed order. So the result is the same on any number of threads, unless time runs out.

mod anneal;
mod core;
mod first;
mod followers;
mod neighbourhood;
mod proof;
mod relax;

use uc_model::Schedule;
use uc_model::form::internal::{Link, Model, Restriction};

use crate::dispatch::{Dispatched, Failure, dispatch};
use crate::lagrange::{Evaluation, Lagrangian};
use crate::progress::{Control, Phase};
use crate::{Options, Stage};
use core::Guide;

/// What a search ends with.
pub(crate) struct Found {
    pub(crate) best: Option<Dispatched>,
    /// Infinite if it is proven that there is no schedule.
    pub(crate) bound: f64,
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
    dispatch_time: std::time::Duration,
    t0: std::time::Instant,
}

pub(crate) fn run(model: &Model, options: &Options, control: Control) -> Found {
    let lagrangian = Lagrangian::new(model);
    let mut search = Search {
        model,
        lagrangian: &lagrangian,
        options,
        control,
        links: model.demand_links(),
        best: None,
        bound: f64::NEG_INFINITY,
        random: fastrand::Rng::with_seed(mbqp::tune("SEED", 1.0) as u64),
        dispatch_time: Default::default(),
        t0: std::time::Instant::now(),
    };
    let mut duals = Vec::new();
    if model.units.iter().any(|unit| unit.conflict.is_some()) {
        search.raise_bound(f64::INFINITY);
    } else {
        let (evaluation, commitment, mix) = search.relax();
        duals.clone_from(&evaluation.duals);
        search.work_from(evaluation, commitment, mix);
    }
    Found { best: search.best, bound: search.bound, links: search.links, duals }
}

/// Whether the gap between a cost and a bound counts as closed.
///
/// No solve is exact, so a gap of 0 is read as the accuracy of the engine.
pub(crate) fn is_within(gap: f64, cost: f64, bound: f64) -> bool {
    cost - bound <= (gap.max(2e-8) * cost.abs()).max(1e-6)
}

impl Search<'_> {
    fn log(&self, what: impl FnOnce() -> String) {
        if mbqp::tune("V", 0.0) > 0.0 {
            let c = self.cost();
            eprintln!(
                "{:7.3} cost {:.2} bound {:.2} gap {:.4}% {}",
                self.t0.elapsed().as_secs_f64(),
                c,
                self.bound,
                100.0 * (c - self.bound) / c,
                what()
            );
        }
    }

    fn work_from(&mut self, evaluation: Evaluation, commitment: Vec<Vec<f64>>, mix: Option<Schedule>) {
        if self.is_done() {
            return;
        }
        let guide = Guide::new(self.lagrangian, evaluation, commitment);
        self.find_first(&guide, mix.as_ref());
        for _ in 0..mbqp::tune("AR", 1.0) as usize { if self.can_anneal() && !self.is_done() {
            for on in self.anneal(&guide, mbqp::tune("SW", 300.0) as usize) {
                let r = self.offer(&on, None);
                self.log(|| format!("  true {r:?}"));
            }
        } }
        if mbqp::tune("STOP", 0.0) > 0.0 { return; }
        let mut neighbourhoods = neighbourhood::Plan::new(&guide);
        let mut proof = proof::Plan::default();
        while !self.is_done() {
            let improving = self.best.is_some() && self.options.uses(Stage::Neighbourhoods);
            let proving = self.best.is_none() || self.options.uses(Stage::Branching);
            if proving && (!improving || proof.is_due(self, &guide, neighbourhoods.idle_work)) {
                self.control.enter(Phase::Prove);
                if self.prove(&guide, &mut proof).is_break() {
                    return;
                }
            } else if improving {
                self.control.enter(Phase::Improve);
                self.improve(&guide, &mut neighbourhoods);
            } else {
                return;
            }
        }
    }

    fn cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.cost)
    }

    fn is_done(&self) -> bool {
        let proven = self.best.is_some() && is_within(self.options.gap, self.cost(), self.bound);
        proven || self.bound == f64::INFINITY || self.control.is_over()
    }

    fn raise_bound(&mut self, bound: f64) {
        let bound = if bound > self.lagrangian.ceiling { f64::INFINITY } else { bound };
        self.bound = self.bound.max(bound).min(self.cost());
        self.control
            .update(|progress| progress.bound = Some(self.bound).filter(|bound| bound.is_finite()));
    }

    /// Dispatches the commitment, and keeps it if it is the best yet. Returns its cost.
    fn offer(&mut self, on: &[Vec<bool>], like: Option<&Schedule>) -> Result<f64, Failure> {
        let began = std::time::Instant::now();
        let dispatched = dispatch(self.model, &mut self.links, on, like, self.control)?;
        self.dispatch_time = began.elapsed();
        let cost = dispatched.cost;
        if cost < self.cost() {
            self.best = Some(dispatched);
            self.control.update(|progress| progress.cost = Some(cost));
        }
        Ok(cost)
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
