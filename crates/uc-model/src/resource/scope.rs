//! The part of a case that one form leaves open, as a resource sees it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::Schedule;
use crate::form::{ColumnKind, Formulation, Label};

/// A schedule that holds outside some periods and units. Its states there must be decided too.
#[derive(Debug, Clone)]
pub struct Pinned<'a> {
    pub(crate) schedule: &'a Schedule,
    pub(crate) periods: Range<usize>,
    pub(crate) free: &'a [Vec<bool>],
}

impl<'a> Pinned<'a> {
    /// Pins the schedule outside `periods`. Within them it pins the output of the thermal units,
    /// except where `free`, as `[unit][period]`, says otherwise.
    pub fn new(schedule: &'a Schedule, periods: Range<usize>, free: &'a [Vec<bool>]) -> Self {
        Self { schedule, periods, free }
    }
}

/// The shed demand that has a column. The default is all of it.
#[derive(Debug, Clone, Default)]
pub struct Shedding(
    /// By bus, and then by scenario and period.
    pub(crate) Option<BTreeMap<usize, Vec<bool>>>,
);

impl Shedding {
    /// Every bus, in every period.
    pub const ALL: &'static Self = &Self(None);

    /// Whether none is left out.
    pub fn is_all(&self) -> bool {
        self.0.is_none()
    }

    /// The number of columns, if some are left out.
    pub fn count(&self) -> usize {
        self.0.iter().flat_map(BTreeMap::values).flatten().filter(|&&has| has).count()
    }

    /// Whether a bus has a column in this cell, or else in any.
    pub(crate) fn has(&self, bus: usize, cell: Option<usize>) -> bool {
        let has = |own: &Vec<bool>| cell.is_none_or(|cell| own[cell]);
        self.0.as_ref().is_none_or(|cells| cells.get(&bus).is_some_and(has))
    }
}

pub(crate) struct Scope<'a> {
    pub(crate) formulation: Formulation,
    /// The states that are decided, as `[unit][period]`.
    pub(crate) states: &'a [Vec<Option<bool>>],
    pub(crate) pinned: Option<&'a Pinned<'a>>,
    pub(crate) shedding: &'a Shedding,
    /// Each unit's likely output above its minimum when on, by scenario and then period.
    pub(crate) pivots: Option<&'a [Vec<f64>]>,
    /// Whether any row counts reserve, as `[scenario][period]`.
    pub(crate) counts_reserve: Vec<Vec<bool>>,
    /// By line, the scenarios and periods in which some row names its overload.
    pub(crate) overloads: BTreeMap<usize, BTreeSet<(usize, usize)>>,
}

impl Scope<'_> {
    /// The schedule that holds in period `t`, if that period is not free.
    pub(crate) fn pinned_in(&self, t: usize) -> Option<&Schedule> {
        self.pinned.filter(|pinned| !pinned.periods.contains(&t)).map(|pinned| pinned.schedule)
    }
}

/// One resource's columns in a form, with their values.
#[derive(Clone, Copy)]
pub(crate) struct Columns<'a> {
    pub(crate) labels: &'a [Label<ColumnKind>],
    pub(crate) values: &'a [f64],
}

/// A column's kind, scenario, period and value.
pub(crate) struct Column {
    pub(crate) kind: ColumnKind,
    pub(crate) s: usize,
    pub(crate) t: usize,
    pub(crate) value: f64,
}

impl Columns<'_> {
    pub(crate) fn iter(self) -> impl Iterator<Item = Column> {
        self.labels.iter().zip(self.values).map(|(label, &value)| Column {
            kind: label.kind,
            s: label.scenario.unwrap_or(0) as usize,
            t: label.period as usize,
            value,
        })
    }
}
