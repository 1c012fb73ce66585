//! Factors and solves the quasi-definite Newton system.
//!
//! ```text
//! [ Q + D₁   Aᵀ ]
//! [ A       −D₂ ]
//! ```
//!
//! Only the diagonal changes between iterations, so the ordering and the symbolic analysis are
//! done once. A *node* is a row and column of this matrix: first the variables, then the rows of
//! `A`. A node with an infinite diagonal is left out, and its part of the solution is 0.

mod arrow;
mod block;
mod extended;
mod graph;
mod lanes;
mod ldl;
mod panels;
mod schur;
mod supernodal;

use crate::qp::Matrix;
use arrow::Arrow;
pub(crate) use extended::ExtendedKkt;
use graph::Graph;
use supernodal::Supernodal;

/// With this many multiplications for each entry of the factor, dense kernels pay.
const SUPERNODAL_DENSITY: f64 = 40.0;
/// A border is cheap if an iteration takes at most this much work for each entry.
const CHEAP_BORDER: f64 = 30.0;
/// A Schur complement of more rows than this is never formed.
const MOST_LINKS: usize = 4000;

#[derive(Clone)]
pub(crate) struct Kkt(Backend);

#[derive(Clone)]
enum Backend {
    Arrow(Box<Arrow>),
    Supernodal(Box<Supernodal>),
}

impl Kkt {
    /// Analyses the system, and picks the cheapest way to factor it. `Q`'s diagonal is ignored.
    pub(crate) fn new(q: &Matrix, a: &Matrix, a_transposed: &Matrix, linking: &[bool]) -> Self {
        let graph = Graph::new(q, a, a_transposed);
        // Without a hint, the rows that are far longer than the rest are the likely links.
        let (hinted, long) = (linking.contains(&true), 30 + 5 * a.nnz() / a.rows().max(1));
        let is_link = |&i: &usize| if hinted { linking[i] } else { a.row(i).len() > long };
        let links: Vec<u32> =
            (0..a.rows()).filter(is_link).map(|i| (graph.positive + i) as u32).collect();
        let bordered = (1..=MOST_LINKS).contains(&links.len()).then(|| Arrow::new(&graph, &links));
        let bordered = match bordered {
            // Ordering the whole of a large matrix is slow, and seldom beats a border that is cheap.
            Some(arrow)
                if graph.len() > 1500
                    && arrow.work() < CHEAP_BORDER * (arrow.entries() + a.nnz() as f64)
                    && !arrow.is_dense() =>
            {
                return Self(Backend::Arrow(Box::new(arrow)));
            }
            other => other,
        };
        let whole = graph.order(&(0..graph.len() as u32).collect::<Vec<_>>(), &mut graph.places());
        let dense = whole.multiplications > SUPERNODAL_DENSITY * whole.entries;
        // Dense kernels do about eight multiplications in the time of a sparse one.
        let work = whole.multiplications / if dense { 8.0 } else { 1.0 } + 9.0 * whole.entries;
        Self(match bordered {
            Some(arrow) if arrow.work() < work => Backend::Arrow(Box::new(arrow)),
            _ if dense => Backend::Supernodal(Box::new(Supernodal::new(&graph, &whole.nodes))),
            _ => Backend::Arrow(Box::new(Arrow::unbordered(&graph, whole.nodes))),
        })
    }

    /// Factors the system with this diagonal, negative for the rows of `A`.
    ///
    /// Returns how many pivots had to be replaced; with none, the inertia is right.
    pub(crate) fn factor(&mut self, diagonal: &[f64]) -> usize {
        match &mut self.0 {
            Backend::Arrow(arrow) => arrow.factor(diagonal),
            Backend::Supernodal(supernodal) => supernodal.factor(diagonal),
        }
    }

    /// Overwrites the right-hand side with the solution.
    pub(crate) fn solve(&mut self, rhs: &mut [f64]) {
        match &mut self.0 {
            Backend::Arrow(arrow) => arrow.solve(rhs),
            Backend::Supernodal(supernodal) => supernodal.solve(rhs),
        }
    }
}
