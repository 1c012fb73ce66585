//! The block-arrow factorisation: independent blocks in parallel, then their Schur complement.
//!
//! The split into blocks depends on the problem alone, and their parts are added in a fixed order,
//! so the result is the same on any number of threads.

use std::ops::Range;

use faer::MatMut;
use rayon::prelude::*;

use super::SUPERNODAL_DENSITY;
use super::block::{Block, Port};
use super::graph::{ABSENT, Graph};
use super::panels::{self, Panels};
use super::schur::{Layout, Schur};

/// Fewer nodes than this are not worth a task of their own.
const BLOCK_NODES: usize = 2500;
const MOST_BLOCKS: usize = 32;
/// The most batches of numbers that all blocks' parts of the Schur complement may take.
const SCHUR_BUDGET: usize = 60_000;

pub(super) struct Arrow {
    blocks: Vec<Block>,
    links: Vec<u32>,
    panels: Panels,
    schur: Schur,
    border: Vec<f64>,
}

impl Clone for Arrow {
    fn clone(&self) -> Self {
        let (blocks, layout) = (self.blocks.clone(), self.schur.layout.clone());
        Self { panels: self.panels.clone(), ..Self::from_blocks(blocks, &self.links, layout) }
    }
}

impl Arrow {
    pub(super) fn new(graph: &Graph, links: &[u32]) -> Self {
        let mut link_of = graph.places();
        links.iter().zip(0..).for_each(|(&node, link)| link_of[node as usize] = link);
        let pieces = graph.components(links);
        let mut tied = vec![0; links.len()];
        for piece in &pieces {
            let border = piece
                .iter()
                .flat_map(|&node| graph.edges(node))
                .map(|edge| link_of[edge.0 as usize]);
            let ends = |(first, last): (u32, u32), link: u32| (first.min(link), last.max(link));
            let (first, last) = border.filter(|&link| link != ABSENT).fold((ABSENT, 0), ends);
            if let Some(furthest) = tied.get_mut(first as usize) {
                *furthest = (last as usize).max(*furthest);
            }
        }
        let mut layout = Layout::new(&tied);
        let panels = panels::find(graph, links, &pieces, &layout);
        panels.first().inspect(|panel| layout.end_at(panel.start));
        let affordable = (SCHUR_BUDGET / layout.len.max(1)).clamp(2, MOST_BLOCKS);
        let count = (graph.len() / BLOCK_NODES).clamp(1, affordable);
        // An even number of blocks keeps two threads equally busy.
        let share = graph.len().div_ceil(if count > 1 { count & !1 } else { 1 });
        let (mut groups, mut placed) = (vec![Vec::new()], 0);
        for piece in pieces {
            if placed >= groups.len() * share {
                groups.push(Vec::new());
            }
            placed += piece.len();
            let last = groups.len() - 1;
            groups[last].push(piece);
        }
        let block = |pieces: &Vec<Vec<u32>>| {
            let mut places = graph.places();
            let order = |piece: &Vec<u32>| graph.order(piece, &mut places).nodes;
            Block::new(graph, &pieces.iter().map(order).collect::<Vec<_>>(), &link_of, &layout)
        };
        let blocks: Vec<Block> = groups.par_iter().map(block).collect();
        let mut ports = vec![Port::default(); if panels.is_empty() { 0 } else { graph.len() }];
        for (block, number) in blocks.iter().zip(0..) {
            block.ports(number).for_each(|(node, port)| ports[node as usize] = port);
        }
        let panels = Panels::new(graph, links, &panels, &ports);
        Self { panels, ..Self::from_blocks(blocks, links, layout) }
    }

    /// A plain sparse factorisation in this order.
    pub(super) fn unbordered(graph: &Graph, order: Vec<u32>) -> Self {
        let block = Block::new(graph, &[order], &graph.places(), &Layout::default());
        Self::from_blocks(vec![block], &[], Layout::default())
    }

    fn from_blocks(blocks: Vec<Block>, links: &[u32], layout: Layout) -> Self {
        Self {
            blocks,
            links: links.to_vec(),
            panels: Panels::default(),
            schur: Schur::new(layout),
            border: vec![0.0; links.len()],
        }
    }

    /// The entries of the blocks' factors.
    pub(super) fn entries(&self) -> f64 {
        self.blocks.iter().map(|block| block.size().0).sum()
    }

    /// Whether the blocks fill in so much that dense kernels would factor them sooner.
    pub(super) fn is_dense(&self) -> bool {
        self.blocks.iter().map(|block| block.size().1).sum::<f64>()
            > SUPERNODAL_DENSITY * self.entries()
    }

    /// The time of an iteration, in sparse multiplications. Several blocks count on two threads.
    pub(super) fn work(&self) -> f64 {
        let threads = self.blocks.len().min(2) as f64;
        (self.blocks.iter().map(Block::work).sum::<f64>() + self.panels.work()) / threads
            + self.schur.layout.work()
    }

    fn each_block(blocks: &mut [Block], task: impl Fn(&mut Block) + Send + Sync) {
        match blocks {
            [only] => task(only),
            many => many.par_iter_mut().for_each(task),
        }
    }

    pub(super) fn factor(&mut self, diagonal: &[f64]) -> usize {
        Self::each_block(&mut self.blocks, |block| block.factor(diagonal));
        let mut replaced = self.blocks.iter().map(|block| block.replaced).sum();
        if let [total, others @ ..] = &mut self.blocks[..] {
            for block in others {
                total.schur.iter_mut().zip(&block.schur).for_each(|(a, b)| a.subtract(-1.0, b));
            }
            let (blocks, panels) = (&self.blocks, &self.panels);
            let complete =
                |matrix: MatMut<f64>, links: &Range<usize>| panels.add_to(matrix, links, blocks);
            let own = |link: usize| diagonal[self.links[link] as usize];
            replaced += self.schur.factor(&blocks[0].schur, complete, own);
        }
        replaced
    }

    pub(super) fn solve(&mut self, rhs: &mut [f64]) {
        if !self.links.is_empty() {
            Self::each_block(&mut self.blocks, |block| block.reduce(rhs));
            for (link, value) in self.border.iter_mut().enumerate() {
                let seen: f64 = self.blocks.iter().map(|block| block.border_rhs[link]).sum();
                *value = seen - rhs[self.links[link] as usize];
            }
            self.schur.solve(&mut self.border);
        }
        Self::each_block(&mut self.blocks, |block| block.finish(rhs, &self.border));
        self.blocks.iter().for_each(|block| block.scatter(rhs));
        self.links.iter().zip(&self.border).for_each(|(&node, &value)| rhs[node as usize] = value);
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::{Arrow, Graph};
    use crate::qp::Matrix;

    /// Chains of variables in time, and for each period a row on two of each chain and some on one.
    fn grid(random: &mut Rng) -> (Matrix, usize) {
        let (chains, periods) = (random.usize(5..300), random.usize(14..22));
        let at = |chain: usize, t: usize| chain * periods + t;
        let mut rows: Vec<Vec<(usize, f64)>> = Vec::new();
        for (chain, t) in (0..chains).flat_map(|chain| (1..periods).map(move |t| (chain, t))) {
            let is_tied = t == 1 || random.u8(..5) > 0;
            rows.extend(is_tied.then(|| vec![(at(chain, t - 1), 1.0), (at(chain, t), -1.0)]));
        }
        let local = rows.len();
        for t in 1..periods {
            let both = |chain: usize| [(at(chain, t - 1), 0.5), (at(chain, t), 1.0)];
            rows.push((0..chains).flat_map(both).collect());
        }
        for t in (0..periods).flat_map(|t| [t; 8]) {
            let entry = |chain| (random.u8(..9) > 0).then(|| (at(chain, t), random.f64() - 0.5));
            rows.push((0..chains).filter_map(entry).collect());
        }
        (Matrix::from_rows(chains * periods, rows), local)
    }

    #[test]
    fn a_system_with_panels_is_solved_exactly() {
        for seed in 0..12 {
            let mut random = Rng::with_seed(seed);
            let (a, local) = grid(&mut random);
            let (n, size) = (a.cols(), a.cols() + a.rows());
            let graph = Graph::new(&Matrix::empty(n, n), &a, &a.transposed());
            let links: Vec<u32> = ((n + local) as u32..size as u32).collect();
            let mut arrow = Arrow::new(&graph, &links).clone();
            assert!(arrow.panels.work() > 0.0, "seed {seed}");

            let sign = |node: usize| if node < n { 1.0 } else { -1.0 };
            let own = |node| {
                if random.u8(..40) == 0 { f64::INFINITY } else { sign(node) * (0.1 + random.f64()) }
            };
            let diagonal: Vec<f64> = (0..size).map(own).collect();
            let rhs: Vec<f64> = (0..size).map(|_| random.f64()).collect();
            let mut x = rhs.clone();
            assert_eq!(arrow.factor(&diagonal), 0);
            arrow.solve(&mut x);
            for node in 0..size {
                let others = graph.edges(node as u32).iter().map(|it| it.1 * x[it.0 as usize]);
                let error = match diagonal[node].is_finite() {
                    true => diagonal[node] * x[node] + others.sum::<f64>() - rhs[node],
                    false => x[node],
                };
                assert!(error.abs() < 1e-8, "seed {seed}: {error} at {node}");
            }
        }
    }
}
