//! The block-arrow factorisation: independent blocks in parallel, then one dense Schur complement.
//!
//! The split into blocks depends on the problem alone, and their parts are added in a fixed order,
//! so the result is the same on any number of threads.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt;
use faer::{Mat, MatMut, Par};
use rayon::prelude::*;

use super::block::{Block, LANES};
use super::graph::Graph;
use super::{LEAST_PIVOT, SAFE_PIVOT, SUPERNODAL_DENSITY};

/// Fewer nodes than this are not worth a task of their own.
const BLOCK_NODES: usize = 2500;
const MOST_BLOCKS: usize = 32;
/// The most numbers that all blocks' parts of the Schur complement may take.
const SCHUR_BUDGET: usize = 4_000_000;

pub(super) struct Arrow {
    blocks: Vec<Block>,
    links: Vec<u32>,
    /// Minus the Schur complement, and then its factor.
    schur: Mat<f64>,
    left_out: Vec<bool>,
    signs: Vec<i8>,
    border: Vec<f64>,
    memory: MemBuffer,
}

impl Clone for Arrow {
    fn clone(&self) -> Self {
        Self::from_blocks(self.blocks.clone(), &self.links)
    }
}

impl Arrow {
    pub(super) fn new(graph: &Graph, links: &[u32]) -> Self {
        let mut link_of = graph.places();
        links.iter().zip(0..).for_each(|(&node, link)| link_of[node as usize] = link);
        let affordable = (SCHUR_BUDGET / links.len().pow(2)).clamp(2, MOST_BLOCKS);
        let count = (graph.len() / BLOCK_NODES).clamp(1, affordable);
        // An even number of blocks keeps two threads equally busy.
        let share = graph.len().div_ceil(if count > 1 { count & !1 } else { 1 });
        let (mut groups, mut placed) = (Vec::<Vec<Vec<u32>>>::new(), 0);
        for piece in graph.components(links) {
            if placed >= groups.len() * share {
                groups.push(Vec::new());
            }
            placed += piece.len();
            groups.last_mut().into_iter().for_each(|group| group.push(piece.clone()));
        }
        let block = |pieces: &Vec<Vec<u32>>| {
            let mut places = graph.places();
            let order = |piece: &Vec<u32>| graph.order(piece, &mut places).nodes;
            Block::new(graph, &pieces.iter().map(order).collect::<Vec<_>>(), &link_of, links.len())
        };
        Self::from_blocks(groups.par_iter().map(block).collect(), links)
    }

    /// A plain sparse factorisation in this order.
    pub(super) fn unbordered(graph: &Graph, order: Vec<u32>) -> Self {
        Self::from_blocks(vec![Block::new(graph, &[order], &graph.places(), 0)], &[])
    }

    fn from_blocks(blocks: Vec<Block>, links: &[u32]) -> Self {
        let k = links.len();
        let need = ldlt::factor::cholesky_in_place_scratch::<f64>(k, Par::Seq, Default::default());
        Self {
            blocks,
            links: links.to_vec(),
            schur: Mat::zeros(k, k),
            left_out: vec![false; k],
            signs: vec![1; k],
            border: vec![0.0; k],
            memory: MemBuffer::new(need),
        }
    }

    /// Whether the blocks fill in so much that dense kernels would factor them sooner.
    pub(super) fn is_dense(&self) -> bool {
        let sizes = self.blocks.iter().map(Block::size);
        sizes.map(|(entries, work)| work - SUPERNODAL_DENSITY * entries).sum::<f64>() > 0.0
    }

    /// The time of an iteration, in sparse multiplications.
    pub(super) fn work(&self) -> f64 {
        let k = self.links.len() as f64;
        self.blocks.iter().map(Block::work).sum::<f64>() + k.powi(3) / 100.0 + 2.0 * k * k
    }

    fn each_block(blocks: &mut [Block], task: impl Fn(&mut Block) + Send + Sync) {
        match blocks {
            [only] => task(only),
            many => many.par_iter_mut().for_each(task),
        }
    }

    pub(super) fn factor(&mut self, diagonal: &[f64]) -> usize {
        Self::each_block(&mut self.blocks, |block| block.factor(diagonal));
        let replaced = self.blocks.iter().map(|block| block.replaced).sum();
        let k = self.links.len();
        if k == 0 {
            return replaced;
        }
        if let [total, others @ ..] = &mut self.blocks[..] {
            for block in others {
                total.schur.iter_mut().zip(&block.schur).for_each(|(a, b)| a.subtract(-1.0, b));
            }
        }
        for (out, &node) in self.left_out.iter_mut().zip(&self.links) {
            *out = diagonal[node as usize].is_infinite();
        }
        for j in 0..k {
            let column = &mut self.schur.col_as_slice_mut(j)[j..];
            column.fill(0.0);
            if self.left_out[j] {
                column[0] = 1.0;
                continue;
            }
            for total in self.blocks.iter().take(1) {
                let parts = total.schur[j / LANES * k + j..].iter().zip(&self.left_out[j..]);
                for (entry, (part, &out)) in column.iter_mut().zip(parts) {
                    *entry = if out { 0.0 } else { -part.0[j % LANES] };
                }
            }
            // Rounding in a sum of large terms must not make the complement indefinite.
            column[0] = column[0] * (1.0 + 1e-14) - diagonal[self.links[j] as usize];
        }
        let regularization = ldlt::factor::LdltRegularization {
            dynamic_regularization_signs: Some(&self.signs),
            dynamic_regularization_delta: SAFE_PIVOT,
            dynamic_regularization_epsilon: LEAST_PIVOT,
        };
        let (matrix, stack) = (self.schur.as_mut(), MemStack::new(&mut self.memory));
        let outcome = ldlt::factor::cholesky_in_place(
            matrix,
            regularization,
            Par::Seq,
            stack,
            Default::default(),
        );
        replaced + outcome.map_or(k, |info| info.dynamic_regularization_count)
    }

    pub(super) fn solve(&mut self, rhs: &mut [f64]) {
        let k = self.links.len();
        if k > 0 {
            Self::each_block(&mut self.blocks, |block| block.reduce(rhs));
            for (link, value) in self.border.iter_mut().enumerate() {
                let seen: f64 = self.blocks.iter().map(|block| block.border_rhs[link]).sum();
                let own = rhs[self.links[link] as usize];
                *value = if self.left_out[link] { 0.0 } else { seen - own };
            }
            let border = MatMut::from_column_major_slice_mut(&mut self.border, k, 1);
            let (factor, stack) = (self.schur.as_ref(), MemStack::new(&mut self.memory));
            ldlt::solve::solve_in_place(factor, factor.diagonal(), border, Par::Seq, stack);
        }
        Self::each_block(&mut self.blocks, |block| block.finish(rhs, &self.border));
        self.blocks.iter().for_each(|block| block.scatter(rhs));
        self.links.iter().zip(&self.border).for_each(|(&node, &value)| rhs[node as usize] = value);
    }
}
