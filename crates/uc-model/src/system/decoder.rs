//! Turns the solutions of a form back into schedules, duals and breaches.

use std::ops::Range;

use super::System;
use super::injections::Injections;
use crate::Schedule;
use crate::coupling::Row;
use crate::form::builder::Var;
use crate::form::{ColumnKind, Label};
use crate::resource::{Columns, Ledger, Scope};

/// Where a coupling row is in a form.
pub(super) struct Placed {
    pub(super) row: usize,
    /// −1 if it is written negated.
    pub(super) sign: f64,
    /// The columns by which it may fall below its lower bound, and pass its upper, if it must hold.
    pub(super) breaches: [Option<usize>; 2],
}

/// A coupling row that must hold, and does not.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Breach {
    /// The row.
    pub row: Row,
    /// What its activity lacks: positive below the lower bound, and negative above the upper.
    pub shortfall: f64,
}

/// A unit's being on, or starting, in one period of a form.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct StateValue {
    /// What it is while the column is 0.
    pub constant: f64,
    /// The column that it depends on, if any, and its weight.
    pub term: Option<(usize, f64)>,
}

/// The way back from one form.
pub struct Decoder<'a> {
    pub(super) system: &'a System<'a>,
    pub(super) scope: Scope<'a>,
    pub(super) rows: &'a [Row],
    pub(super) labels: Vec<Label<ColumnKind>>,
    /// The columns of each resource.
    pub(super) columns: Vec<Range<usize>>,
    /// For each coupling row, its place if it was written.
    pub(super) placed: Vec<Option<Placed>>,
    /// Each unit's on and start variables.
    pub(super) commitments: Vec<[Vec<Var>; 2]>,
    /// Kept only if rows may be added for what a solution injects.
    pub(super) ledger: Option<Ledger>,
}

impl<'a> Decoder<'a> {
    /// The schedule at `x`. Binaries are rounded.
    pub fn schedule(&self, x: &[f64]) -> Schedule {
        let mut schedule = self.outputs(x);
        self.system.complete(&mut schedule);
        schedule
    }

    /// The same, before [`System::complete`] has added what follows from it.
    pub fn outputs(&self, x: &[f64]) -> Schedule {
        let pinned = self.scope.pinned.map(|pinned| pinned.schedule.clone());
        let mut schedule = pinned.unwrap_or_else(|| Schedule::idle(self.system.case));
        for (resource, own) in self.system.resources.iter().zip(&self.columns) {
            let columns = Columns { labels: &self.labels[own.clone()], values: &x[own.clone()] };
            resource.decode(&self.scope, columns, &mut schedule);
        }
        schedule
    }

    /// The on/off values at `x`, as `[unit][period]`. They may be fractions, and a stand-in
    /// counts as that share of the other state.
    pub fn commitment(&self, x: &[f64]) -> Vec<Vec<f64>> {
        let series = |states: &Vec<Option<bool>>| {
            states.iter().map(|&state| f64::from(state == Some(true))).collect()
        };
        let mut values: Vec<Vec<f64>> = self.scope.states.iter().map(series).collect();
        for (label, &value) in self.labels.iter().zip(x) {
            let (item, t) = (label.item as usize, label.period as usize);
            match label.kind {
                ColumnKind::On => values[item][t] = value,
                ColumnKind::StandIn if value > 0.0 => {
                    values[item][t] =
                        (f64::from(self.scope.states[item][t] == Some(true)) - value).abs();
                }
                _ => {}
            }
        }
        values
    }

    /// Being on, and starting, in terms of the columns, as `[unit][period]`.
    pub fn state_values(&self) -> Vec<Vec<[StateValue; 2]>> {
        let value = |var: &Var| StateValue { constant: var.constant(), term: var.term() };
        let series = |[on, start]: &[Vec<Var>; 2]| {
            on.iter().zip(start).map(|(on, start)| [value(on), value(start)]).collect()
        };
        self.commitments.iter().map(series).collect()
    }

    /// The dual of each coupling row, from those of all rows of the form.
    pub fn duals(&self, duals: &[f64]) -> Vec<f64> {
        let dual = |(row, placed): (&Row, &Option<Placed>)| {
            placed.as_ref().map_or(0.0, |placed| row.admissible(placed.sign * duals[placed.row]))
        };
        self.rows.iter().zip(&self.placed).map(dual).collect()
    }

    /// The rows that `x` uses its leeway for, by more than `least`.
    pub fn breaches(&self, x: &[f64], least: f64) -> Vec<Breach> {
        let breach = |(row, placed): (&Row, &Option<Placed>)| {
            let [under, over] =
                placed.as_ref()?.breaches.map(|column| column.map_or(0.0, |j| x[j]));
            ((under - over).abs() > least)
                .then(|| Breach { row: row.clone(), shortfall: under - over })
        };
        self.rows.iter().zip(&self.placed).filter_map(breach).collect()
    }

    /// The columns of the leeway.
    pub fn leeway_columns(&self) -> impl Iterator<Item = usize> {
        self.placed.iter().flatten().flat_map(|placed| placed.breaches).flatten()
    }

    /// The binary columns other than the units' states, each with its value in a schedule.
    pub fn choices_in(&self, schedule: &Schedule) -> Vec<(usize, bool)> {
        let of_resources = self.system.resources.iter().zip(&self.columns);
        let choices = of_resources.flat_map(|(resource, own)| {
            own.clone().filter_map(|j| Some((j, resource.choice_in(self.labels[j], schedule)?)))
        });
        choices.collect()
    }

    /// What the resources inject at `x`, with any fractions left as they are.
    pub fn injections(&self, x: &[f64]) -> Injections {
        let mut injections = Injections::new(self.system);
        for (site, power) in self.ledger.iter().flat_map(Ledger::power) {
            injections.add(site, power.iter().map(|sum| sum.at(x)));
        }
        injections
    }
}
