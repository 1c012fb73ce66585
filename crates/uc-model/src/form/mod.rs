//! A case as a mixed-binary QP: minimise `½xᵀQx + cᵀx` subject to `Mx + s = q`.

pub(crate) mod builder;
mod index;
mod names;

use nalgebra_sparse::CsrMatrix;

use crate::validate::InvalidCase;
pub use index::{ColumnKind, Index, Label, RowKind};

/// Which rows describe a unit. Both have the same optimum.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Formulation {
    /// Rows whose relaxation is close to each unit's convex hull.
    #[default]
    Tight,
    /// Rows (1.2) to (1.5) of the thesis, and the initial state.
    Thesis,
}

/// Minimise `½xᵀQx + cᵀx + constant` subject to `Mx + s = q`, `0 ≤ s ≤ slack_max` and
/// `lower ≤ x ≤ upper`, with some of `x` binary.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MatrixForm {
    /// `M`.
    pub m: CsrMatrix<f64>,
    /// `q`.
    pub q: Vec<f64>,
    /// The most slack in each row: 0 in an equation, infinite in an inequality, and the distance
    /// between the limits in a row that has two.
    pub slack_max: Vec<f64>,
    /// `Q`: symmetric and positive semidefinite, with both triangles stored.
    pub quadratic: CsrMatrix<f64>,
    /// `c`.
    pub c: Vec<f64>,
    /// The part of the cost that no variable changes.
    pub constant: f64,
    /// The least value of each variable.
    pub lower: Vec<f64>,
    /// The greatest value of each variable. All bounds are finite.
    pub upper: Vec<f64>,
    /// Which variables must be 0 or 1.
    pub binary: Vec<bool>,
    /// What each row and column stands for.
    pub index: Index,
}

/// Why a case has no matrix form.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FormError {
    /// The case's data is faulty.
    #[error(transparent)]
    Invalid(#[from] InvalidCase),
    /// The thesis's rows cannot express this part of the case.
    #[error("the thesis formulation cannot express {0}; use the tight formulation")]
    BeyondThesis(String),
    /// The lines' reactances do not determine the flows.
    #[error(
        "the reactances cancel each other{0}, so the flows are undefined; correct the negative ones"
    )]
    SingularNetwork(String),
    /// The case has this many generators times periods times scenarios, which is too many at once.
    #[error(
        "generators × periods × scenarios is {0}, and one horizon holds at most 5,000,000 \
         to solve and 1,500,000 to export; roll through the case with --horizon 24 --lookahead 24, \
         or take part of it with --from and --to"
    )]
    TooLong(usize),
    /// Writing out every line limit would take this many matrix entries.
    #[error(
        "writing out every line limit takes about {0} matrix entries, which is too many; \
         take fewer periods, or leave out N-1 security"
    )]
    TooLarge(usize),
}
