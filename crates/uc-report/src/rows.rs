//! The rows of a Gantt chart, and what each does over a stretch of periods.

use std::ops::Range;

use uc_model::Member;

use crate::number::{count, mean, share};
use crate::view::{View, matters};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A committable generator.
    Unit,
    NonCommittable,
    Renewable,
    Store,
}

impl Kind {
    pub(crate) fn member(self, position: usize) -> Member {
        match self {
            Self::Unit | Self::NonCommittable => Member::Generator(position),
            Self::Renewable => Member::Renewable(position),
            Self::Store => Member::Store(position),
        }
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Unit => "unit",
            Self::NonCommittable => "source",
            Self::Renewable => "renewable",
            Self::Store => "store",
        }
    }
}

/// One source, or several of a kind shown as one.
pub(crate) struct Row {
    pub label: String,
    pub kind: Kind,
    /// Positions in the case's list of this kind.
    pub members: Vec<usize>,
    /// What counts as full output. For a renewable, the most that it ever has available.
    pub capacity_mw: f64,
    /// The position of its type, if the rows are in order of type.
    pub group: Option<usize>,
}

/// A row over a stretch of periods.
#[derive(Default)]
pub(crate) struct Cell {
    /// Mean output; negative for a store that charges.
    pub mw: f64,
    /// Output as a share of the row's capacity; negative for a store that charges.
    pub loading: f64,
    /// The share of the members' periods spent on. Units only, like the next two.
    pub on: f64,
    pub starts: usize,
    /// Whether every member is unavailable throughout.
    pub outage: bool,
}

impl View<'_> {
    /// The names in the case's list of this kind.
    pub(crate) fn names(&self, kind: Kind) -> Vec<&str> {
        match kind {
            Kind::Unit | Kind::NonCommittable => {
                self.case.generators.iter().map(|x| x.name.as_str()).collect()
            }
            Kind::Renewable => self.case.renewables.iter().map(|x| x.name.as_str()).collect(),
            Kind::Store => self.case.storage.iter().map(|x| x.name.as_str()).collect(),
        }
    }

    /// The positions of all sources of a kind.
    pub(crate) fn all(&self, kind: Kind) -> Vec<usize> {
        let is_of_kind = |&i: &usize| match kind {
            Kind::Unit => self.case.generators[i].committable,
            Kind::NonCommittable => !self.case.generators[i].committable,
            Kind::Renewable | Kind::Store => true,
        };
        (0..self.names(kind).len()).filter(is_of_kind).collect()
    }

    /// Whether the case has generators, and none of them has an on/off choice.
    pub(crate) fn has_no_commitment(&self) -> bool {
        !self.case.generators.is_empty() && self.all(Kind::Unit).is_empty()
    }

    /// Those of these sources that belong to the type at this position.
    pub(crate) fn of_group(&self, group: usize, kind: Kind, sources: &[usize]) -> Vec<usize> {
        let belongs =
            |&i: &usize| self.groups[group].members.binary_search(&kind.member(i)).is_ok();
        sources.iter().copied().filter(belongs).collect()
    }

    /// Whether a generator is ever on; or, if it has no such choice, ever gives power.
    pub(crate) fn runs(&self, unit: usize) -> bool {
        if self.case.generators[unit].committable {
            self.schedule.on[unit].contains(&true)
        } else {
            matters(&self.timelines[unit].power_mw)
        }
    }

    pub(crate) fn unit_energy(&self, unit: usize) -> f64 {
        self.energy(&self.timelines[unit].power_mw)
    }

    pub(crate) fn row(&self, kind: Kind, label: impl Into<String>, members: Vec<usize>) -> Row {
        let capacity_mw = members.iter().map(|&i| self.capacity(kind.member(i))).sum();
        Row { label: label.into(), kind, capacity_mw, members, group: None }
    }

    /// A row for each member, or one row for all of them if they are more than `most`.
    pub(crate) fn rows(&self, kind: Kind, members: Vec<usize>, most: usize) -> Vec<Row> {
        if members.len() > most {
            return vec![self.row(kind, count(members.len(), kind.noun()), members)];
        }
        let names = self.names(kind);
        members.into_iter().map(|i| self.row(kind, names[i], vec![i])).collect()
    }

    pub(crate) fn cell(&self, row: &Row, periods: &Range<usize>) -> Cell {
        let over = |series: &[f64]| mean(&series[periods.clone()]);
        let mut cell = Cell { outage: row.kind == Kind::Unit, ..Cell::default() };
        for &i in &row.members {
            match row.kind {
                Kind::NonCommittable | Kind::Renewable => {
                    cell.mw += over(self.output(row.kind.member(i)))
                }
                Kind::Store => cell.mw += over(&self.discharge[i]) - over(&self.charge[i]),
                Kind::Unit => {
                    let timeline = &self.timelines[i];
                    let starts_before = |t: usize| timeline.starts.partition_point(|s| *s < t);
                    let on = self.schedule.on[i][periods.clone()].iter().filter(|on| **on);
                    cell.mw += over(&timeline.power_mw);
                    cell.on += on.count() as f64;
                    cell.starts += starts_before(periods.end) - starts_before(periods.start);
                    cell.outage &= periods.clone().all(|t| self.is_out(i, t));
                }
            }
        }
        cell.on = share(cell.on, (periods.len() * row.members.len()) as f64);
        cell.loading = if row.kind == Kind::Store && cell.mw < 0.0 {
            share(cell.mw, row.members.iter().map(|i| self.case.storage[*i].charge_mw).sum())
        } else {
            share(cell.mw, row.capacity_mw)
        };
        cell
    }

    fn is_out(&self, unit: usize, period: usize) -> bool {
        let generator = &self.case.generators[unit];
        let available = generator.availability_mw.as_ref().and_then(|mw| mw.get(period));
        available.is_some_and(|mw| *mw <= 0.0 || *mw < generator.p_min_mw)
    }
}

/// Which of `levels` equal steps a share falls in, from 0. Each step includes its upper end.
pub(crate) fn level(share: f64, levels: usize) -> usize {
    ((share * levels as f64 - 1e-6).floor().max(0.0) as usize).min(levels - 1)
}
