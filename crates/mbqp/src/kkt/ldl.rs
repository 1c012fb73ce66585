//! Sparse `LDLᵀ` for very sparse factors, with everything symbolic worked out beforehand.
//!
//! faer's simplicial code finds each row's pattern again in every factorisation, and cannot leave
//! nodes out. Both matter when thousands of small systems share one pattern.

use std::ops::{Add, Div, Mul, MulAssign, Range, SubAssign};

use super::graph::{ABSENT, Graph};
use crate::tolerance::{LEAST_PIVOT, SAFE_PIVOT};

/// The numbers that a factor is computed in.
pub(super) trait Real:
    Copy
    + From<f64>
    + Add<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + SubAssign
    + MulAssign
{
    /// Pivots smaller than this are replaced.
    const LEAST_PIVOT: f64;

    fn rounded(self) -> f64;
}

impl Real for f64 {
    const LEAST_PIVOT: f64 = LEAST_PIVOT;

    fn rounded(self) -> f64 {
        self
    }
}

/// An entry of `L` below the diagonal.
#[derive(Clone, Copy)]
pub(super) struct Entry<T = f64> {
    pub(super) row: u32,
    column: u32,
    pub(super) value: T,
}

#[derive(Clone)]
pub(super) struct Ldl<T = f64> {
    /// The nodes, in the order of elimination.
    pub(super) nodes: Vec<u32>,
    /// `L` by columns, each with rising rows.
    pub(super) entries: Vec<Entry<T>>,
    pub(super) inverse_pivots: Vec<T>,
    starts: Vec<u32>,
    /// The matrix's own value at each entry.
    original: Vec<f64>,
    /// The positions in `entries` of each row.
    row_starts: Vec<u32>,
    by_row: Vec<u32>,
    pivots: Vec<T>,
    positive: usize,
    work: Vec<T>,
}

impl<T: Real> Ldl<T> {
    /// Analyses the part of the graph on these nodes, in this order.
    pub(super) fn new(graph: &Graph, nodes: Vec<u32>, places: &mut [u32]) -> Self {
        let (n, zero) = (nodes.len(), T::from(0.0));
        nodes.iter().zip(0..).for_each(|(&node, place)| places[node as usize] = place);
        // Row i of L is the union of the paths up the elimination tree from row i of the matrix.
        let (mut parent, mut visited) = (vec![ABSENT; n], vec![ABSENT; n]);
        let (mut row_starts, mut by_row) = (vec![0_u32], Vec::new());
        let mut starts = vec![0_u32; n + 1];
        for (&node, i) in nodes.iter().zip(0_u32..) {
            for edge in graph.edges(node) {
                let mut k = places[edge.0 as usize];
                while k < i && visited[k as usize] != i {
                    visited[k as usize] = i;
                    by_row.push(k);
                    starts[k as usize + 1] += 1;
                    parent[k as usize] = parent[k as usize].min(i);
                    k = parent[k as usize];
                }
            }
            row_starts.push(by_row.len() as u32);
        }
        (0..n).for_each(|k| starts[k + 1] += starts[k]);
        let mut next = starts.clone();
        let mut entries = vec![Entry { row: 0, column: 0, value: zero }; by_row.len()];
        let mut original = vec![0.0; by_row.len()];
        for (&node, i) in nodes.iter().zip(0_u32..) {
            for slot in &mut by_row[span(&row_starts, i as usize)] {
                let column = std::mem::replace(slot, next[*slot as usize]);
                entries[*slot as usize] = Entry { row: i, column, value: zero };
                next[column as usize] += 1;
            }
            for &(other, value) in graph.edges(node).iter().filter(|e| places[e.0 as usize] < i) {
                original[next[places[other as usize] as usize] as usize - 1] = value;
            }
        }
        nodes.iter().for_each(|&node| places[node as usize] = ABSENT);
        let zeros = vec![zero; n];
        Self {
            nodes,
            entries,
            inverse_pivots: zeros.clone(),
            starts,
            original,
            row_starts,
            by_row,
            pivots: zeros.clone(),
            positive: graph.positive,
            work: zeros,
        }
    }

    pub(super) fn column(&self, j: usize) -> &[Entry<T>] {
        &self.entries[span(&self.starts, j)]
    }

    /// The multiplications in one factorisation.
    pub(super) fn multiplications(&self) -> f64 {
        (0..self.nodes.len()).map(|j| (self.column(j).len() as f64).powi(2) / 2.0).sum()
    }

    /// Factors column by column, and returns the number of pivots replaced.
    pub(super) fn factor(&mut self, diagonal: &[T]) -> usize {
        let (mut replaced, zero) = (0, T::from(0.0));
        let work = &mut self.work[..];
        for (j, &node) in self.nodes.iter().enumerate() {
            let own = span(&self.starts, j);
            let (done, rest) = self.entries.split_at_mut(own.start);
            let column = &mut rest[..own.len()];
            let mut pivot = diagonal[node as usize];
            if pivot.rounded().is_infinite() {
                column.iter_mut().for_each(|entry| entry.value = zero);
                (self.pivots[j], self.inverse_pivots[j]) = (zero, zero);
                continue;
            }
            for &at in &self.by_row[span(&self.row_starts, j)] {
                let Entry { column: k, value, .. } = done[at as usize];
                let factor = value * self.pivots[k as usize];
                if factor.rounded() != 0.0 {
                    pivot -= factor * value;
                    for entry in &done[at as usize + 1..self.starts[k as usize + 1] as usize] {
                        work[entry.row as usize] -= factor * entry.value;
                    }
                }
            }
            let sign = if (node as usize) < self.positive { 1.0 } else { -1.0 };
            let size = pivot.rounded() * sign;
            if size.is_nan() || size < T::LEAST_PIVOT {
                pivot = T::from(sign * size.abs().max(SAFE_PIVOT));
                replaced += 1;
            }
            let inverse = T::from(1.0) / pivot;
            (self.pivots[j], self.inverse_pivots[j]) = (pivot, inverse);
            for (entry, original) in column.iter_mut().zip(&self.original[own]) {
                let update = std::mem::replace(&mut work[entry.row as usize], zero);
                entry.value = (T::from(*original) + update) * inverse;
            }
        }
        replaced
    }

    /// Solves in place, in the order of elimination.
    ///
    /// The columns are so short that one flat pass beats a loop for each.
    pub(super) fn solve(&self, x: &mut [T]) {
        for entry in &self.entries {
            x[entry.row as usize] -= entry.value * x[entry.column as usize];
        }
        x.iter_mut().zip(&self.inverse_pivots).for_each(|(x, inverse)| *x *= *inverse);
        for entry in self.entries.iter().rev() {
            x[entry.column as usize] -= entry.value * x[entry.row as usize];
        }
    }
}

fn span(starts: &[u32], at: usize) -> Range<usize> {
    starts[at] as usize..starts[at + 1] as usize
}
