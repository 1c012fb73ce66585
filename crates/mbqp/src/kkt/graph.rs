//! The off-diagonal part of the Newton system, and fill-reducing orders of its nodes.

use crate::qp::Matrix;

/// Marks a node that is not among those being ordered.
pub(super) const ABSENT: u32 = u32::MAX;

pub(super) struct Graph {
    /// The number of nodes whose pivot is positive. They come first.
    pub(super) positive: usize,
    starts: Vec<usize>,
    edges: Vec<(u32, f64)>,
}

/// An elimination order, with estimates of what its factor takes.
pub(super) struct Order {
    pub(super) nodes: Vec<u32>,
    pub(super) entries: f64,
    pub(super) multiplications: f64,
}

impl Graph {
    pub(super) fn new(q: &Matrix, a: &Matrix, a_transposed: &Matrix) -> Self {
        let positive = a.cols();
        let mut starts = vec![0];
        let mut edges = Vec::with_capacity(q.nnz() + 2 * a.nnz());
        for j in 0..positive {
            edges.extend(q.row(j).filter(|e| e.0 != j).map(|(k, value)| (k as u32, value)));
            edges.extend(a_transposed.row(j).map(|(i, value)| ((positive + i) as u32, value)));
            starts.push(edges.len());
        }
        for i in 0..a.rows() {
            edges.extend(a.row(i).map(|(j, value)| (j as u32, value)));
            starts.push(edges.len());
        }
        Self { positive, starts, edges }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn edges(&self, node: u32) -> &[(u32, f64)] {
        &self.edges[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// Scratch for the place of each node in a list, with every node absent.
    pub(super) fn places(&self) -> Vec<u32> {
        vec![ABSENT; self.len()]
    }

    /// The connected pieces that remain without the given nodes.
    pub(super) fn components(&self, without: &[u32]) -> Vec<Vec<u32>> {
        let mut seen = vec![false; self.len()];
        without.iter().for_each(|&node| seen[node as usize] = true);
        let mut components = Vec::new();
        for first in 0..self.len() {
            if std::mem::replace(&mut seen[first], true) {
                continue;
            }
            let mut nodes = vec![first as u32];
            let mut next = 0;
            while let Some(&node) = nodes.get(next) {
                let fresh = |&node: &u32| !std::mem::replace(&mut seen[node as usize], true);
                nodes.extend(self.edges(node).iter().map(|edge| edge.0).filter(fresh));
                next += 1;
            }
            nodes.sort_unstable();
            components.push(nodes);
        }
        components
    }

    /// Orders these nodes, given in rising order, by approximate minimum degree.
    pub(super) fn order(&self, nodes: &[u32], places: &mut [u32]) -> Order {
        let n = nodes.len();
        if n <= 2 {
            return Order { nodes: nodes.to_vec(), entries: 1.0, multiplications: 1.0 };
        }
        nodes.iter().zip(0..).for_each(|(&node, place)| places[node as usize] = place);
        let (mut starts, mut rows) = (vec![0_u32], Vec::new());
        for (&node, place) in nodes.iter().zip(0..) {
            let neighbours = self.edges(node).iter().map(|edge| places[edge.0 as usize]);
            rows.extend(neighbours.filter(|&other| other < place).chain([place]));
            starts.push(rows.len() as u32);
        }
        nodes.iter().for_each(|&node| places[node as usize] = ABSENT);
        // Not faer's version, which can index by uninitialised memory and panic.
        match amd::order(n as u32, &starts, &rows, &amd::Control::default()) {
            Ok((order, _, count)) => Order {
                nodes: order.iter().map(|&place| nodes[place as usize]).collect(),
                entries: count.n_div as f64,
                multiplications: count.n_mult_subs_ldl as f64,
            },
            // Any order is correct, if slower.
            Err(_) => Order { nodes: nodes.to_vec(), entries: 1.0, multiplications: 1.0 },
        }
    }
}
