//! The Schur complement of the linking rows: dense, or several dense parts where no block ties
//! one stretch of those rows to the next, as with the scenarios of a dispatch.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt;
use faer::{Mat, MatMut, Par};

use super::lanes::{LANES, Lanes};
use crate::tolerance::{LEAST_PIVOT, SAFE_PIVOT};

/// Parts smaller than this are joined, since each costs a call.
const LEAST_PART: usize = 24;

/// Where the entries of the lower triangle are kept while blocks add to them.
#[derive(Clone, Default)]
pub(super) struct Layout {
    parts: Vec<Range<usize>>,
    /// For each batch of columns, where its rows begin; the first is that of its first column.
    pub(super) starts: Vec<usize>,
    pub(super) links: usize,
    /// The links before the first panel. Only their columns are kept.
    pub(super) leading: usize,
    pub(super) len: usize,
}

impl Layout {
    /// `tied[link]` is the last link that some block has beside this one, as its first.
    pub(super) fn new(tied: &[usize]) -> Self {
        let mut this = Self { links: tied.len(), leading: tied.len(), ..Self::default() };
        let (mut first, mut last) = (0, 0);
        for (link, &other) in tied.iter().enumerate() {
            last = last.max(other).max(link);
            if link + 1 == tied.len() || (last == link && link + 1 - first >= LEAST_PART) {
                this.parts.push(first..link + 1);
                first = link + 1;
            }
        }
        for column in (0..tied.len()).step_by(LANES) {
            let part =
                this.parts.partition_point(|part| part.end < (column + LANES).min(tied.len()));
            this.starts.push(this.len);
            this.len += this.parts[part].end - column;
        }
        this
    }

    pub(super) fn begins_a_part(&self, link: usize) -> bool {
        self.parts.binary_search_by_key(&link, |part| part.start).is_ok()
    }

    /// Keeps no columns from this link on, with which a batch begins.
    pub(super) fn end_at(&mut self, link: usize) {
        (self.leading, self.len) = (link, self.starts[link / LANES]);
    }

    /// The time that the dense work of an iteration takes, in sparse multiplications.
    pub(super) fn work(&self) -> f64 {
        self.parts.iter().map(|part| part.len() as f64).map(|k| k * k * (k / 100.0 + 2.0)).sum()
    }
}

pub(super) struct Schur {
    pub(super) layout: Layout,
    /// Minus each part, and then its factor.
    factors: Vec<Mat<f64>>,
    left_out: Vec<bool>,
    signs: Vec<i8>,
    memory: MemBuffer,
}

impl Schur {
    pub(super) fn new(layout: Layout) -> Self {
        let widest = layout.parts.iter().map(Range::len).max().unwrap_or(0);
        let need =
            ldlt::factor::cholesky_in_place_scratch::<f64>(widest, Par::Seq, Default::default());
        Self {
            factors: layout.parts.iter().map(|part| Mat::zeros(part.len(), part.len())).collect(),
            left_out: vec![false; layout.links],
            signs: vec![1; widest],
            memory: MemBuffer::new(need),
            layout,
        }
    }

    /// Factors the blocks' sum plus the links' own diagonal, and what `complete` adds to each part.
    /// Returns the number of pivots replaced.
    pub(super) fn factor(
        &mut self,
        sum: &[Lanes],
        complete: impl Fn(MatMut<f64>, &Range<usize>),
        diagonal: impl Fn(usize) -> f64,
    ) -> usize {
        self.left_out
            .iter_mut()
            .enumerate()
            .for_each(|(link, out)| *out = diagonal(link).is_infinite());
        let mut replaced = 0;
        for (part, matrix) in self.layout.parts.iter().zip(&mut self.factors) {
            for (j, link) in part.clone().enumerate() {
                let column = &mut matrix.col_as_slice_mut(j)[j..];
                if link < self.layout.leading {
                    let rows = &sum[self.layout.starts[link / LANES] + link % LANES..];
                    column.iter_mut().zip(rows).for_each(|(it, row)| *it = -row.0[link % LANES]);
                } else {
                    column.fill(0.0);
                }
            }
            complete(matrix.as_mut(), part);
            for (j, link) in part.clone().enumerate() {
                let column = &mut matrix.col_as_slice_mut(j)[j..];
                if self.left_out[link] {
                    column.fill(0.0);
                    column[0] = 1.0;
                    continue;
                }
                let entries = column.iter_mut().zip(&self.left_out[link..]);
                entries.for_each(|(entry, &out)| *entry = if out { 0.0 } else { *entry });
                // Rounding in a sum of large terms must not make the complement indefinite.
                column[0] = column[0] * (1.0 + 1e-14) - diagonal(link);
            }
            let regularization = ldlt::factor::LdltRegularization {
                dynamic_regularization_signs: Some(&self.signs[..part.len()]),
                dynamic_regularization_delta: SAFE_PIVOT,
                dynamic_regularization_epsilon: LEAST_PIVOT,
            };
            let stack = MemStack::new(&mut self.memory);
            let outcome = ldlt::factor::cholesky_in_place(
                matrix.as_mut(),
                regularization,
                Par::Seq,
                stack,
                Default::default(),
            );
            replaced += outcome.map_or(part.len(), |info| info.dynamic_regularization_count);
        }
        replaced
    }

    /// Solves with minus the complement, in place.
    pub(super) fn solve(&mut self, rhs: &mut [f64]) {
        rhs.iter_mut().zip(&self.left_out).filter(|pair| *pair.1).for_each(|pair| *pair.0 = 0.0);
        for (part, factor) in self.layout.parts.iter().zip(&self.factors) {
            let rhs = MatMut::from_column_major_slice_mut(&mut rhs[part.clone()], part.len(), 1);
            let (factor, stack) = (factor.as_ref(), MemStack::new(&mut self.memory));
            ldlt::solve::solve_in_place(factor, factor.diagonal(), rhs, Par::Seq, stack);
        }
    }
}
