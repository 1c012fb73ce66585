//! Solves a long linear form in stretches of time, side by side.
//!
//! A pivot of the whole reaches every period that a fractional run or a store ties to its own. In a
//! stretch it is many times cheaper. The rows `S` that span a seam are priced at their last duals `y`:
//!
//! ```text
//! minimise  cᵀx − Σ_(i in S) y_i·(a_iᵀx − b_i)   subject to the other rows
//! ```
//!
//! The seams move from pass to pass, so that each row gets its dual from inside some stretch. That is
//! ascent by blocks, which stalls short of the optimum. But it finds most of the lines that bind and of
//! the states near the margin, and a basis from which the whole takes fewer pivots.

use mbqp::Status;

use super::{Point, parts, solve_apart};
use crate::basis::Basis;
use crate::engine::Task;
use crate::lp::PERTURBATION;
use crate::progress::Control;

/// The periods of a stretch that is solved for a first basis.
const FIRST_PERIODS: usize = 24;
/// The seams are back in their places after so many passes.
const SHIFTS: usize = 3;

pub(crate) struct Stretches {
    periods: usize,
    passes: usize,
}

impl Stretches {
    pub(crate) fn of(periods: usize) -> Self {
        Self { periods, passes: 0 }
    }

    /// Leaves the basis empty if the form is short, or if a stretch has no solution.
    pub(super) fn find_first_basis(task: &Task, basis: &mut Basis, control: Control) {
        if task.index.columns.iter().any(|it| it.period as usize >= FIRST_PERIODS) {
            _ = Self::of(FIRST_PERIODS).pass(task, basis, control);
        }
    }

    /// The point may break the rows at the seams.
    pub(crate) fn pass(
        &mut self,
        task: &Task,
        basis: &mut Basis,
        control: Control,
    ) -> Result<Point, Status> {
        let (problem, index) = (&task.problem, &task.index);
        let shift = self.passes % SHIFTS * self.periods / SHIFTS;
        self.passes += 1;
        let of_column: Vec<usize> =
            index.columns.iter().map(|it| (it.period as usize + shift) / self.periods).collect();
        let mut parts = parts::split(problem, index, &of_column);
        let mut at_seams: Vec<f64> = index.rows.iter().map(|label| basis.dual(label)).collect();
        parts.iter().flat_map(|it| &it.rows).for_each(|&i| at_seams[i] = 0.0);
        let (mut costs, mut constant) = (problem.linear.clone(), 0.0);
        for (i, (row, dual)) in problem.rows.outer_iterator().zip(&mut at_seams).enumerate() {
            let bound = if *dual > 0.0 { problem.row_lower[i] } else { problem.row_upper[i] };
            if *dual != 0.0 && bound.is_finite() {
                constant += *dual * bound;
                row.iter().for_each(|(j, value)| costs[j] -= *dual * value);
            } else {
                *dual = 0.0;
            }
        }
        parts.iter_mut().for_each(|it| it.problem.linear = parts::pick(&costs, &it.columns));
        let (mut point, end) = solve_apart(problem, &parts, PERTURBATION, Some(basis), control)?;
        point.cost += constant;
        point.duals.iter_mut().zip(at_seams).for_each(|(dual, at_seam)| *dual += at_seam);
        basis.extend(end.unwrap_or_default());
        Ok(task.unpooled(point))
    }
}
