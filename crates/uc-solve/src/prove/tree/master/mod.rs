//! A node's master problem: the cheapest mix of the known plans that keeps its rows.
//!
//! ```text
//! minimise    Σ_p cost_p·w_p + the offers' cost
//! subject to  the case's rows and the node's own, on Σ_p w_p·(plan p) and the offers
//!             Σ w_p over a class's plans = its members,   w ≥ 0
//! ```
//!
//! Its value is no bound, since plans are missing. Its duals are where the Lagrangian is tried next.

mod generate;
mod mix;
mod rows;
mod store;

use std::sync::Arc;

use super::node::{Duals, Node};
use super::row::{Column, CommitmentRow};
use super::setting::Setting;
use crate::engine::Work;
use crate::lagrangian::OfferColumn;
use crate::prove::simplex::Simplex;
pub(super) use generate::{Goal, ROUNDS};
pub(super) use mix::Point;
use rows::Place;
pub(super) use store::Open;

/// How far a dual may at first be from the node's best, as a share of the usual price.
const FIRST_WIDTH: f64 = 0.03;
/// A reduced cost counts as 0 within this share of the usual price.
const TOLERANCE: f64 = 1e-5;
/// A row that is missed by less than this, in usual units, is kept.
const KEPT: f64 = 1e-6;
/// A plan that goes against a decision costs this many times its unit's dearest run more.
const PROHIBITIVE: f64 = 100.0;

#[derive(Clone)]
pub(super) struct Master<'a> {
    pub(super) setting: &'a Setting<'a>,
    pub(super) node: Node,
    lp: Simplex,
    /// Each with its variable.
    columns: Vec<(usize, Arc<Column>)>,
    offers: Vec<usize>,
    /// What each row of `lp` is, and the case's rows that it lacks.
    places: Vec<Place>,
    dormant: Vec<usize>,
    /// How far each row's dual may be from the node's best, in the units of `lp`.
    widths: Vec<f64>,
    /// The Lagrangian at the node's best duals.
    at_centre: f64,
    /// The work beside that of `lp`.
    other_work: Work,
}

impl<'a> Master<'a> {
    pub(super) fn new(setting: &'a Setting<'a>, open: Open) -> Self {
        let open = open.with_rows_of(setting);
        let (node, basis) = (open.node, open.basis);
        let sizes = (0..setting.classes.len()).map(|class| setting.members(class));
        let lp = Simplex::new(sizes, basis.case_rows.len() + node.rows.len() + 1);
        let place_of = |r: usize| basis.case_rows.binary_search(&r).ok();
        let dormant = (0..setting.rows.len()).filter(|&r| place_of(r).is_none()).collect();
        let (at_centre, (columns, offers, places, widths)) = (node.bound, Default::default());
        let mut this = Self {
            setting,
            node,
            lp,
            columns,
            offers,
            places,
            dormant,
            widths,
            at_centre,
            other_work: 0.0,
        };
        basis.case_rows.iter().for_each(|&r| this.add_case_row(r));
        for (k, row) in this.node.rows.iter().enumerate() {
            this.lp.add_row((row.lower, row.upper), []);
            this.widths.push(FIRST_WIDTH * setting.price());
            this.places.push(Place::Node(k));
        }
        for OfferColumn { cost, range, entries } in &setting.offers {
            let entries = entries.iter().filter_map(|&(r, value)| Some((place_of(r)?, value)));
            this.offers.push(this.lp.add_bounded(*cost, *range, entries));
        }
        this.offers
            .iter()
            .zip(&basis.offers)
            .for_each(|(&j, &status)| this.lp.set_status(j, status));
        for (r, statuses) in basis.rows.iter().enumerate() {
            for (j, &status) in this.lp.row(r).all().into_iter().zip(statuses) {
                this.lp.set_status(j, status);
            }
        }
        for (column, status) in basis.columns {
            let j = this.add_column(column);
            this.lp.set_status(j, status);
        }
        this.lp.start();
        this
    }

    pub(super) fn value(&self) -> f64 {
        self.lp.objective()
    }

    pub(super) fn work(&self) -> Work {
        self.lp.work + self.other_work
    }

    /// Returns the work so far, and counts from 0 again.
    pub(super) fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.lp.work) + std::mem::take(&mut self.other_work)
    }

    /// A copy whose only work is that of copying.
    pub(super) fn fork(&self) -> Self {
        let mut copy = self.clone();
        (copy.lp.work, copy.other_work) = (0.0, (self.columns.len() * self.widths.len()) as f64);
        copy
    }

    fn add_column(&mut self, column: Arc<Column>) -> usize {
        let entry = |place: &Place| match *place {
            Place::Case(r) => column.activities[r] * self.setting.factors[r],
            Place::Node(k) => self.node.rows[k].activity(&column),
        };
        let j = self.lp.add_column(column.class, column.cost, self.places.iter().map(entry));
        self.columns.push((j, column));
        j
    }

    /// Adds a row, whose dual may at first be up to `width` from 0.
    pub(super) fn add_row(&mut self, row: CommitmentRow, width: f64) {
        let entries = self.columns.iter().map(|(j, column)| (*j, row.activity(column)));
        self.lp.add_row((row.lower, row.upper), entries);
        self.places.push(Place::Node(self.node.rows.len()));
        self.node.rows.push(Arc::new(row));
        self.node.duals.of_node.push(0.0);
        self.widths.push(width);
    }

    /// Decides some states of a class. The plans that go against them become too dear to use.
    pub(super) fn decide(&mut self, class: usize, decisions: impl Iterator<Item = (usize, bool)>) {
        let mut states = self.node.states[class].to_vec();
        decisions.for_each(|(t, on)| states[t] = Some(on));
        let penalty = PROHIBITIVE * states.len() as f64 * self.setting.unit(class).cost_scale();
        for (j, column) in &self.columns {
            if column.class == class && !column.follows(&states) {
                self.lp.set_cost(*j, column.cost + penalty);
            }
        }
        self.node.states[class] = states.into();
    }

    /// A guess at how much more the value will be once no box holds a dual back: that each such
    /// dual moves three widths further.
    pub(super) fn shortfall_cost(&self) -> f64 {
        let least = 2.0 * FIRST_WIDTH * self.setting.price();
        self.boxed_in().map(|r| 3.0 * self.widths[r].max(least) * self.lp.miss(r)).sum()
    }

    /// The largest size that a row's dual can have, in the units of `lp`.
    fn most_dual(&self, row: usize) -> f64 {
        let Place::Case(r) = self.places[row] else { return f64::INFINITY };
        self.setting.rows[r]
            .penalty()
            .map_or(f64::INFINITY, |penalty| penalty / self.setting.factors[r])
    }

    /// Solves with each dual in a box around the node's best, and returns the value.
    fn solve(&mut self, Goal { least_rise, control, .. }: Goal) -> f64 {
        loop {
            for (row, place) in self.places.iter().enumerate() {
                let centre = match *place {
                    Place::Case(r) => self.node.duals.of_case[r] / self.setting.factors[r],
                    Place::Node(k) => self.node.duals.of_node[k],
                };
                let (width, most) = (self.widths[row], self.most_dual(row));
                self.lp.set_box(row, (centre - width).max(-most), (centre + width).min(most));
            }
            self.lp.optimise(self.tolerance(), &|| control.is_over());
            if !self.wake_broken_rows(least_rise) {
                return self.value();
            }
        }
    }

    fn tolerance(&self) -> f64 {
        TOLERANCE * self.setting.price()
    }

    /// The rows whose duals are held back by their boxes.
    fn boxed_in(&self) -> impl Iterator<Item = usize> {
        let is_at_most = |r: usize| self.lp.duals()[r].abs() >= self.most_dual(r) * (1.0 - 1e-9);
        (0..self.widths.len()).filter(move |&r| self.lp.miss(r) > KEPT && !is_at_most(r))
    }

    fn duals(&self) -> Duals {
        let (Setting { rows, factors, .. }, own) = (self.setting, &self.node.rows);
        let mut duals = Duals { of_case: vec![0.0; rows.len()], of_node: vec![0.0; own.len()] };
        for (place, &dual) in self.places.iter().zip(self.lp.duals()) {
            match *place {
                Place::Case(r) => duals.of_case[r] = rows[r].admissible(dual * factors[r]),
                Place::Node(k) => duals.of_node[k] = own[k].admissible(dual),
            }
        }
        duals
    }
}
