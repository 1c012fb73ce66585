//! What the steps of the method share: the rows so far, the incumbent and the bound.

mod candidate;
mod marginal;
mod opening;
mod pooled;
mod precedent;
mod relaxation;
mod shape;

use std::time::{Duration, Instant};

use uc_model::Schedule;
use uc_model::decomposition::{Restriction, Row, Shedding, System};

pub(crate) use candidate::Candidate;
pub(crate) use marginal::{free_output, free_output_around};
pub(crate) use opening::{Cell, States, states_to_open};
pub(crate) use precedent::Precedent;
pub(crate) use relaxation::Relaxation;
pub(crate) use shape::MOST_MASTER_ROWS;
use shape::Shape;

use crate::Options;
use crate::accuracy::LEAST_GAP;
use crate::basis::Basis;
use crate::bound::{is_within, reported_bound};
use crate::dispatch::{Choices, Dispatched, Failure, Known, dispatch};
use crate::lagrangian::Lagrangian;
use crate::pool::Clusters;
use crate::progress::Control;

/// The [congestion](Search::congestion) from which a large grid counts as congested.
const CONGESTED: usize = 60_000;
/// While that is cheap, a search goes on as far as this share of the gap asked for.
pub(crate) const POLISHED: f64 = 0.1;

/// What a search ends with.
pub(crate) struct Found {
    pub(crate) incumbent: Option<Dispatched>,
    /// As it was proven, and never cut to the cost. Infinite if there is no schedule.
    pub(crate) bound: f64,
    /// Whether the time ran out, or too little was left for another step.
    pub(crate) out_of_time: bool,
    pub(crate) rows: Vec<Row>,
    /// The duals of the best Lagrangian bound.
    pub(crate) duals: Vec<f64>,
}

pub(crate) struct Search<'a> {
    pub(crate) system: &'a System<'a>,
    pub(crate) lagrangian: &'a Lagrangian<'a>,
    pub(crate) options: &'a Options,
    pub(crate) control: Control<'a>,
    /// In a rolling run, what the last window kept.
    pub(crate) precedent: Option<&'a Precedent>,
    /// The standing rows, and those that some solution has broken.
    pub(crate) rows: Vec<Row>,
    /// The shed demand that some prices have called for.
    pub(crate) shedding: Shedding,
    pub(crate) shape: Shape,
    /// The scenarios that a core's form pools.
    pub(crate) clusters: Clusters,
    /// That of the last relaxation.
    pub(crate) basis: Basis,
    dispatch_basis: Option<Basis>,
    /// The best schedule so far.
    pub(crate) incumbent: Option<Dispatched>,
    pub(crate) random: fastrand::Rng,
    bound: f64,
    /// How long the last dispatch took.
    dispatch_time: Duration,
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        lagrangian: &'a Lagrangian,
        options: &'a Options,
        control: Control<'a>,
    ) -> Self {
        let shape = Shape::of(lagrangian.system);
        Self {
            system: lagrangian.system,
            lagrangian,
            options,
            control,
            precedent: None,
            rows: lagrangian.system.rows().to_vec(),
            shedding: lagrangian.system.first_shedding(),
            shape,
            clusters: if shape.pools_scenarios {
                Clusters::new(lagrangian.system.case())
            } else {
                Clusters::default()
            },
            basis: Basis::default(),
            dispatch_basis: None,
            incumbent: None,
            random: fastrand::Rng::with_seed(1),
            bound: f64::NEG_INFINITY,
            dispatch_time: Duration::ZERO,
        }
    }

    /// Begins from what the last window kept, and with the line limits that bound there.
    pub(crate) fn follow(&mut self, precedent: &'a Precedent) {
        let known = self.rows.len();
        self.rows.extend(self.system.limits_binding_under(&precedent.flow_mw));
        self.system.add_outlet_rows(&mut self.rows, known);
        self.precedent = Some(precedent);
    }

    pub(crate) fn finish(self, duals: Vec<f64>) -> Found {
        let out_of_time = self.before_dispatch().is_over();
        Found { incumbent: self.incumbent, bound: self.bound, out_of_time, rows: self.rows, duals }
    }

    pub(crate) fn cost(&self) -> f64 {
        self.incumbent.as_ref().map_or(f64::INFINITY, |incumbent| incumbent.cost)
    }

    pub(crate) fn bound(&self) -> f64 {
        self.bound
    }

    /// The units times periods times scenarios.
    pub(crate) fn size(&self) -> f64 {
        let case = self.system.case();
        (case.generators.len() * case.periods() * case.scenarios.len()) as f64
    }

    /// The line limits that have been added, times the units.
    pub(crate) fn congestion(&self) -> usize {
        (self.rows.len() - self.system.rows().len()) * self.system.units().len()
    }

    /// Whether the grid is large, and so many of its lines bind that a pivot is dear.
    pub(crate) fn is_congested(&self) -> bool {
        self.shape.is_large_grid && self.congestion() >= CONGESTED
    }

    /// About how many rows a master of the tree has.
    pub(crate) fn master_rows(&self) -> usize {
        shape::master_rows(&self.rows)
    }

    /// Whether this gap is proven, or that there is no schedule.
    pub(crate) fn is_proven(&self, gap: f64) -> bool {
        self.bound == f64::INFINITY
            || (self.incumbent.is_some() && is_within(gap, self.cost(), self.bound))
    }

    /// How far below this cost a bound may be. It is a little less than the gap asked for, so that
    /// rounding cannot spoil the proof.
    pub(crate) fn allowed_gap(&self, cost: f64) -> f64 {
        (0.999 * self.options.gap * cost.abs()).max(0.5 * LEAST_GAP.of(cost))
    }

    /// The bound to try for: that which proves the gap, after that the polished gap, and without a
    /// schedule that there is none.
    pub(crate) fn target(&self) -> f64 {
        let share = if self.is_proven(self.options.gap) { POLISHED } else { 1.0 };
        match &self.incumbent {
            Some(incumbent) => incumbent.cost - share * self.allowed_gap(incumbent.cost),
            None => self.lagrangian.beyond_any_cost(&self.rows),
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.is_proven(self.options.gap) || self.control.is_over()
    }

    /// Keeps the bound as it is, even above the cost, so that a fault in it shows.
    pub(crate) fn raise_bound(&mut self, bound: f64) {
        let is_empty = self.lagrangian.rules_out(bound, &self.rows);
        self.bound = self.bound.max(if is_empty { f64::INFINITY } else { bound });
        self.show_progress(self.bound);
    }

    /// Tells the caller of the incumbent's cost and this bound.
    pub(crate) fn show_progress(&self, bound: f64) {
        let incumbent = self.incumbent.as_ref();
        let bound =
            incumbent.map_or(Some(bound), |it| reported_bound(bound, it.cost, it.slack_cost));
        self.control.update(|progress| {
            progress.cost = incumbent.map(|incumbent| incumbent.cost);
            progress.bound = bound.filter(|bound| bound.is_finite());
        });
    }

    /// A control that keeps the time that it takes to dispatch what is found.
    pub(crate) fn before_dispatch(&self) -> Control<'a> {
        self.control.within(self.control.left().saturating_sub(self.dispatch_time * 2))
    }

    /// Dispatches the commitment, and keeps it if it is the best yet. Returns its cost.
    pub(crate) fn try_commitment(
        &mut self,
        on: &[Vec<bool>],
        like: Option<&Schedule>,
    ) -> Result<f64, Failure> {
        if self.control.is_over() {
            return Err(Failure::Unknown);
        }
        let began = Instant::now();
        let choices = Choices::in_search(like, self.options.gap, self.cost());
        let basis = (self.shape.dispatches_by_simplex)
            .then(|| self.dispatch_basis.get_or_insert_with(|| self.basis.clone()));
        let known = Known { rows: &mut self.rows, shedding: &mut self.shedding, basis };
        let dispatched = dispatch(self.system, known, on, choices, self.control)?;
        self.dispatch_time = began.elapsed();
        let cost = dispatched.cost;
        self.keep(dispatched);
        Ok(cost)
    }

    /// Drops the rows that are marked, unless the incumbent's dispatch has a price on them.
    pub(crate) fn drop_rows(&mut self, marks: &[bool], relaxation: &mut Relaxation) {
        fn retain<T>(items: &mut Vec<T>, dropped: &[bool]) {
            let mut dropped = dropped.iter();
            items.retain(|_| dropped.next() != Some(&true));
        }
        let mut dropped = marks.to_vec();
        if let Some(incumbent) = &mut self.incumbent {
            dropped.iter_mut().zip(&incumbent.duals).for_each(|(it, &dual)| *it &= dual == 0.0);
            retain(&mut incumbent.duals, &dropped);
        }
        retain(&mut relaxation.evaluation.duals, &dropped);
        retain(&mut self.rows, &dropped);
    }

    /// Opens the states of a core that the incumbent goes against.
    pub(crate) fn admit_incumbent(&self, states: &mut States) {
        let incumbent = self.incumbent.iter().flat_map(|it| &it.schedule.on).flatten();
        for (state, on) in states.iter_mut().flatten().zip(incumbent) {
            state.take_if(|decided| decided != on);
        }
    }

    /// Opens the states that a core has off, and that were on in the last window.
    pub(crate) fn admit_precedent(&self, states: &mut States) {
        let Some(precedent) = self.precedent else { return };
        for (item, (states, unit)) in states.iter_mut().zip(self.system.units()).enumerate() {
            for (t, state) in states.iter_mut().enumerate() {
                state.take_if(|on| !*on && precedent.is_on(item, t) && unit.forced()[t].is_none());
            }
        }
    }

    /// The basis of the last dispatch, or else that of the relaxation.
    pub(crate) fn dispatch_basis(&self) -> &Basis {
        self.dispatch_basis.as_ref().unwrap_or(&self.basis)
    }

    /// Keeps the schedule if it is the best yet.
    fn keep(&mut self, dispatched: Dispatched) {
        if dispatched.cost < self.cost() {
            self.incumbent = Some(dispatched);
            self.show_progress(self.bound);
        }
    }

    /// A form with these states decided, as strong as the relaxation can make it.
    pub(crate) fn restriction<'b>(
        &'b self,
        relaxation: &'b Relaxation,
        states: &'b [Vec<Option<bool>>],
    ) -> Restriction<'b> {
        let restriction = Restriction::new(states, &self.rows).with_shedding(&self.shedding);
        restriction.with_pivots(relaxation.pivots.as_deref()).with_capacity_rows()
    }
}
