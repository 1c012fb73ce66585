//! Carries a basis from one form to the next, by what each row and column stands for.

use rustc_hash::FxHashMap;
use uc_model::form::{ColumnKind, Index, Label, RowKind};

use crate::lp::{Lp, Status};

/// The columns that are not at their lower bounds, and the rows that are not slack.
#[derive(Clone, Default)]
pub(crate) struct Basis {
    columns: FxHashMap<Label<ColumnKind>, Status>,
    rows: FxHashMap<Label<RowKind>, Status>,
}

impl Basis {
    /// Rows beyond those of the index are left out.
    pub(crate) fn of(lp: &Lp, index: &Index) -> Self {
        let statuses = |first: usize| (first..).map(|j| lp.status(j));
        let columns = index.columns.iter().copied().zip(statuses(0));
        let rows = index.rows.iter().copied().zip(statuses(index.columns.len()));
        Self {
            columns: columns.filter(|it| it.1 != Status::AtLower).collect(),
            rows: rows.filter(|it| !matches!(it.1, Status::Basic(_))).collect(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Takes in that of a form with other rows and columns.
    pub(crate) fn extend(&mut self, other: Self) {
        self.columns.extend(other.columns);
        self.rows.extend(other.rows);
    }

    /// About how many bytes it holds.
    pub(crate) fn bytes(&self) -> usize {
        (self.columns.capacity() + self.rows.capacity()) * size_of::<(Label<RowKind>, Status)>()
    }

    /// Makes this the start of another form's solve. `further` is for the rows beyond the index.
    pub(crate) fn start(&self, lp: &mut Lp, index: &Index, further: &[Status]) {
        let columns =
            index.columns.iter().map(|it| *self.columns.get(it).unwrap_or(&Status::AtLower));
        let rows = index.rows.iter().map(|it| *self.rows.get(it).unwrap_or(&Status::Basic(1.0)));
        lp.start_from(
            columns
                .chain(rows)
                .chain(further.iter().copied())
                .chain(std::iter::repeat(Status::Basic(1.0))),
        );
    }
}
