//! faer's supernodal `LDLᵀ`, for systems whose factor has large dense parts.

use std::sync::Arc;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt::factor::LdltRegularization;
use faer::perm::PermRef;
use faer::sparse::linalg::cholesky::{self, LdltRef, SymbolicCholesky, SymmetricOrdering};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use faer::{Conj, MatMut, Par, Side};

use super::graph::Graph;
use crate::tolerance::{LEAST_PIVOT, SAFE_PIVOT};

/// Stands in for an infinite diagonal.
const HUGE: f64 = 1e40;

pub(super) struct Supernodal {
    /// The upper triangle. Each column ends with its diagonal.
    pattern: Arc<SymbolicSparseColMat<usize>>,
    values: Vec<f64>,
    signs: Vec<i8>,
    symbolic: Arc<SymbolicCholesky<usize>>,
    factor: Vec<f64>,
    memory: MemBuffer,
}

impl Clone for Supernodal {
    fn clone(&self) -> Self {
        Self {
            pattern: self.pattern.clone(),
            values: self.values.clone(),
            signs: self.signs.clone(),
            symbolic: self.symbolic.clone(),
            factor: self.factor.clone(),
            memory: scratch(&self.symbolic),
        }
    }
}

fn scratch(symbolic: &SymbolicCholesky<usize>) -> MemBuffer {
    let factoring = symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
    MemBuffer::new(factoring.or(symbolic.solve_in_place_scratch::<f64>(1, Par::Seq)))
}

impl Supernodal {
    pub(super) fn new(graph: &Graph, order: &[u32]) -> Self {
        let n = graph.len();
        let (mut starts, mut rows, mut values) = (vec![0], Vec::new(), Vec::new());
        for node in 0..n as u32 {
            let above = graph.edges(node).iter().copied().filter(|edge| edge.0 < node);
            for (row, value) in above.chain([(node, 0.0)]) {
                rows.push(row as usize);
                values.push(value);
            }
            starts.push(rows.len());
        }
        let pattern = SymbolicSparseColMat::new_checked(n, n, starts, None, rows);
        let order = sprs::PermOwned::new(order.iter().map(|&node| node as usize).collect());
        let (forward, inverse) = (order.vec(), order.inv_vec());
        let order = SymmetricOrdering::Custom(PermRef::new_checked(&forward, &inverse, n));
        let symbolic = cholesky::factorize_symbolic_cholesky(
            pattern.as_ref(),
            Side::Upper,
            order,
            Default::default(),
        )
        .expect("the symbolic factor fits in memory");
        Self {
            pattern: Arc::new(pattern),
            values,
            signs: (0..n).map(|node| if node < graph.positive { 1 } else { -1 }).collect(),
            factor: vec![0.0; symbolic.len_val()],
            memory: scratch(&symbolic),
            symbolic: Arc::new(symbolic),
        }
    }

    pub(super) fn factor(&mut self, diagonal: &[f64]) -> usize {
        for (end, value) in self.pattern.col_ptr()[1..].iter().zip(diagonal) {
            self.values[end - 1] = value.clamp(-HUGE, HUGE);
        }
        let matrix = SparseColMatRef::new((*self.pattern).as_ref(), &self.values);
        let regularization = LdltRegularization {
            dynamic_regularization_signs: Some(&self.signs),
            dynamic_regularization_delta: SAFE_PIVOT,
            dynamic_regularization_epsilon: LEAST_PIVOT,
        };
        let stack = MemStack::new(&mut self.memory);
        let outcome = self.symbolic.factorize_numeric_ldlt(
            &mut self.factor,
            matrix,
            Side::Upper,
            regularization,
            Par::Seq,
            stack,
            Default::default(),
        );
        if outcome.is_err() {
            return diagonal.len();
        }
        // faer does not say how many pivots it replaced, but they are there to be counted.
        self.factor.iter().filter(|value| value.abs() == SAFE_PIVOT).count()
    }

    pub(super) fn solve(&mut self, rhs: &mut [f64]) {
        let n = rhs.len();
        let rhs = MatMut::from_column_major_slice_mut(rhs, n, 1);
        let stack = MemStack::new(&mut self.memory);
        LdltRef::new(&self.symbolic, &self.factor).solve_in_place_with_conj(
            Conj::No,
            rhs,
            Par::Seq,
            stack,
        );
    }
}
