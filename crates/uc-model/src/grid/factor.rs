//! The LU factors of `B`, and solves with them for several right-hand sides in vector lanes.
//!
//! The buses are in minimum-degree order. Rows are pivoted, since a negative reactance makes `B`
//! indefinite.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::amd;
use faer::sparse::linalg::lu::simplicial;
use faer::sparse::{SparseColMat, SparseColMatRef, Triplet};
use multiversion::multiversion;

/// So many right-hand sides are solved at once.
pub(super) const LANES: usize = 16;

/// One bus's figure in each right-hand side.
pub(super) type Lanes = [f64; LANES];

/// An entry off the diagonal.
struct Entry {
    row: u32,
    column: u32,
    value: f64,
}

pub(super) struct Factor {
    /// Where each bus is in a right-hand side, and in a solution.
    pub(super) row_of: Vec<usize>,
    pub(super) column_of: Vec<usize>,
    /// The entries of `L` by rising column, and of `U` by falling column, each over that column's
    /// pivot.
    eliminations: Vec<Entry>,
    inverse_pivots: Vec<f64>,
}

impl Factor {
    /// `None` if the matrix is singular by its pattern. Otherwise that shows in the solutions.
    pub(super) fn new(size: usize, entries: &[Triplet<usize, usize, f64>]) -> Option<Self> {
        let matrix = SparseColMat::try_new_from_triplets(size, size, entries).ok()?;
        let [mut order, mut column_of, mut rows, mut row_of] = [(); 4].map(|()| vec![0; size]);
        let need = amd::order_scratch::<usize>(size, matrix.compute_nnz())
            .or(simplicial::factorize_simplicial_numeric_lu_scratch::<usize, f64>(size, size));
        let mut memory = MemBuffer::try_new(need).ok()?;
        let stack = MemStack::new(&mut memory);
        amd::order(&mut order, &mut column_of, matrix.symbolic(), Default::default(), stack)
            .ok()?;
        let (mut lu, order) =
            (simplicial::SimplicialLu::new(), PermRef::new_checked(&order, &column_of, size));
        let (rows, matrix) = (&mut rows, matrix.as_ref());
        simplicial::factorize_simplicial_numeric_lu(
            rows,
            &mut row_of,
            &mut lu,
            matrix,
            order,
            stack,
        )
        .ok()?;

        let (lower, upper) = (lu.l_factor_unsorted(), lu.u_factor_unsorted());
        let pivot = |j: usize| column(upper, j).find(|it| it.0 == j).map_or(0.0, |it| it.1);
        let inverse_pivots: Vec<f64> = (0..size).map(|j| 1.0 / pivot(j)).collect();
        let of_column = |factor, j: usize, scale: f64| {
            let entry = move |(i, value): (usize, f64)| Entry {
                row: i as u32,
                column: j as u32,
                value: scale * value,
            };
            column(factor, j).filter(move |it| it.0 != j).map(entry)
        };
        let forward = (0..size).flat_map(|j| of_column(lower, j, 1.0));
        let backward = (0..size).rev().flat_map(|j| of_column(upper, j, inverse_pivots[j]));
        let eliminations = forward.chain(backward).collect();
        Some(Self { row_of, column_of, eliminations, inverse_pivots })
    }

    /// Turns right-hand sides into solutions.
    pub(super) fn solve(&self, x: &mut [Lanes]) {
        substitute(self, x);
    }
}

fn column(matrix: SparseColMatRef<'_, usize, f64>, j: usize) -> impl Iterator<Item = (usize, f64)> {
    matrix.row_idx_of_col(j).zip(matrix.val_of_col(j).iter().copied())
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn substitute(factor: &Factor, x: &mut [Lanes]) {
    for &Entry { row, column, value } in &factor.eliminations {
        let known = x[column as usize];
        x[row as usize].iter_mut().zip(known).for_each(|(own, known)| *own -= value * known);
    }
    for (lanes, inverse) in x.iter_mut().zip(&factor.inverse_pivots) {
        lanes.iter_mut().for_each(|own| *own *= inverse);
    }
}
