//! Carries a basis from one form to the next, by what each row and column stands for.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};
use uc_model::form::{Index, Label, RowKind};

use crate::lp::{Lp, Status};

/// The status of each column and row, by the [`key`] of its label.
#[derive(Clone, Default)]
pub(crate) struct Basis {
    columns: FxHashMap<u64, Status>,
    /// With the dual.
    rows: FxHashMap<u64, (Status, f64)>,
}

/// Two labels that share a key only make a start a little worse.
pub(crate) fn key<Kind: Hash>(label: &Label<Kind>) -> u64 {
    FxBuildHasher.hash_one(label)
}

impl Basis {
    /// Rows beyond those of the index are left out.
    pub(crate) fn of(lp: &Lp, index: &Index) -> Self {
        let statuses = |first: usize| (first..).map(|j| lp.status(j));
        Self {
            columns: index.columns.iter().map(key).zip(statuses(0)).collect(),
            rows: index
                .rows
                .iter()
                .map(key)
                .zip(statuses(index.columns.len()).zip(lp.duals()))
                .collect(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// 0 for a row that it does not know.
    pub(crate) fn dual(&self, label: &Label<RowKind>) -> f64 {
        self.rows.get(&key(label)).map_or(0.0, |it| it.1)
    }

    /// Takes in that of a part of the form, or of another.
    pub(crate) fn extend(&mut self, other: Self) {
        self.columns.extend(other.columns);
        self.rows.extend(other.rows);
    }

    /// About how many bytes it holds.
    pub(crate) fn bytes(&self) -> usize {
        self.columns.capacity() * size_of::<(u64, Status)>()
            + self.rows.capacity() * size_of::<(u64, (Status, f64))>()
    }

    /// Makes this the start of another form's solve. `further` is for the rows beyond the index.
    ///
    /// A resource's new rows have no duals yet, so its new columns seem to earn far more than they can.
    /// The solve settles those first, since prices that answered to them would have a long way back.
    pub(crate) fn start(&self, lp: &mut Lp, index: &Index, further: &[(Status, f64)]) {
        const SLACK: Status = Status::Basic(1.0);
        let mut is_new = Vec::with_capacity(lp.variable_count());
        let mut statuses = Vec::with_capacity(lp.variable_count());
        for label in &index.columns {
            let known = self.columns.get(&key(label));
            is_new.push(known.is_none());
            statuses.push(*known.unwrap_or(&Status::AtLower));
        }
        let mut duals = Vec::with_capacity(index.rows.len() + further.len());
        for label in &index.rows {
            let known = self.rows.get(&key(label));
            is_new.push(known.is_none() && !label.kind.is_linking());
            let (status, dual) = *known.unwrap_or(&(SLACK, 0.0));
            statuses.push(status);
            duals.push(dual);
        }
        statuses.extend(further.iter().map(|it| it.0));
        duals.extend(further.iter().map(|it| it.1));
        statuses.resize(lp.variable_count(), SLACK);
        duals.resize(lp.variable_count() - lp.column_count(), 0.0);
        lp.start_from(&statuses, &duals);
        if !self.is_empty() && is_new.contains(&true) {
            lp.begin_with(is_new);
        }
    }
}
