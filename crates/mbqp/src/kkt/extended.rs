//! The same system, factored in double-double arithmetic.

use qd::Quad;

use super::graph::Graph;
use super::ldl::{Ldl, Real};
use crate::qp::Matrix;
use crate::tolerance::LEAST_PIVOT;

impl Real for Quad {
    const LEAST_PIVOT: f64 = LEAST_PIVOT * LEAST_PIVOT;

    fn rounded(self) -> f64 {
        self.0
    }
}

pub(crate) struct ExtendedKkt(Ldl<Quad>);

impl ExtendedKkt {
    /// The multiplications that an iteration's solves and checks take for each entry of the factor.
    pub(crate) const WORK_PER_ENTRY: f64 = 30.0;

    /// Analyses the system, unless a factorisation and its solves would take more than
    /// `most_work` multiplications. `Q`'s diagonal is ignored.
    pub(crate) fn new(
        q: &Matrix,
        a: &Matrix,
        a_transposed: &Matrix,
        most_work: f64,
    ) -> Option<Self> {
        let graph = Graph::new(q, a, a_transposed);
        let mut places = graph.places();
        let order = graph.order(&(0..graph.len() as u32).collect::<Vec<_>>(), &mut places);
        let work =
            order.multiplications + Self::WORK_PER_ENTRY * (order.entries + graph.len() as f64);
        (work <= most_work).then(|| Self(Ldl::new(&graph, order.nodes, &mut places)))
    }

    /// Factors the system with this diagonal, and returns how many pivots had to be replaced.
    pub(crate) fn factor(&mut self, diagonal: &[Quad]) -> usize {
        self.0.factor(diagonal)
    }

    pub(crate) fn solve(&self, rhs: &[Quad]) -> Vec<Quad> {
        let nodes = &self.0.nodes;
        let mut ordered: Vec<Quad> = nodes.iter().map(|&node| rhs[node as usize]).collect();
        self.0.solve(&mut ordered);
        let mut solution = vec![Quad::ZERO; rhs.len()];
        nodes.iter().zip(ordered).for_each(|(&node, value)| solution[node as usize] = value);
        solution
    }
}
