//! The part of a Schur complement that dense products give.
//!
//! A grid's flow rows are many and long, but all those of a period hold the same few variables of each
//! piece: its *ports*. Such neighbouring links make a dense *panel* `A`. With `G` the inverse of the
//! pieces at their ports, two panels add
//!
//! ```text
//! S[p, q] = A_p · G[ports of p, ports of q] · A_qᵀ
//! ```
//!
//! and `G` has only one entry there for each piece, so this is one product of dense matrices.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, Par};
use rayon::prelude::*;

use super::block::{Block, Port};
use super::graph::{ABSENT, Graph};
use super::lanes::LANES;
use super::schur::Layout;

/// Panels pay from this many links, and from this many in the mean panel.
const WORTHWHILE: (usize, usize) = (64, 3);
/// The most entries of `G`: 800 MB.
const MOST_INVERSE: usize = 100_000_000;
/// A link with fewer entries than this may join a panel with which it shares none.
const SHORT: usize = 32;
/// The pieces of one product. Their columns stay in the cache.
const PIECES_AT_ONCE: usize = 256;

#[derive(Clone)]
struct Panel {
    links: Range<usize>,
    /// At most one of each piece, in order of block and piece.
    ports: Vec<Port>,
    /// A column for each port.
    entries: Mat<f64>,
}

#[derive(Clone, Default)]
pub(super) struct Panels(Vec<Panel>);

/// The links of each panel. They are the last ones, and begin with a batch.
pub(super) fn find(
    graph: &Graph,
    links: &[u32],
    pieces: &[Vec<u32>],
    layout: &Layout,
) -> Vec<Range<usize>> {
    let mut piece_of = graph.places();
    for (piece, number) in pieces.iter().zip(0..) {
        piece.iter().for_each(|&node| piece_of[node as usize] = number);
    }
    let mut last_link = vec![ABSENT; pieces.len()];
    let meets_a_piece_twice = |&link: &u32| {
        let mut pieces = graph.edges(link).iter().map(|edge| piece_of[edge.0 as usize] as usize);
        pieces.any(|piece| std::mem::replace(&mut last_link[piece], link) == link)
    };
    let first = links.iter().rposition(meets_a_piece_twice).map_or(0, |link| link + 1);
    let (mut panels, mut panel_of) = (Vec::<Range<usize>>::new(), graph.places());
    let (mut last_panel, mut ports) = (vec![ABSENT; pieces.len()], vec![0_usize; pieces.len()]);
    for (link, &own) in links.iter().enumerate().skip(first.next_multiple_of(LANES)) {
        let nodes = || graph.edges(own).iter().map(|edge| edge.0 as usize);
        let shared = nodes().filter(|&node| panel_of[node] == panels.len() as u32).count();
        let is_second_port = |node: usize| {
            panel_of[node] != panels.len() as u32
                && last_panel[piece_of[node] as usize] == panels.len() as u32
        };
        let fits = (shared > 0 || nodes().len() < SHORT)
            && !nodes().any(is_second_port)
            && !layout.begins_a_part(link);
        match panels.last_mut() {
            Some(panel) if fits => panel.end += 1,
            _ => panels.push(link..link + 1),
        }
        for node in nodes() {
            ports[piece_of[node] as usize] += usize::from(panel_of[node] == ABSENT);
            panel_of[node] = panels.len() as u32;
            last_panel[piece_of[node] as usize] = panels.len() as u32;
        }
    }
    let count: usize = panels.iter().map(Range::len).sum();
    let fits = ports.iter().map(|count| count * count).sum::<usize>() <= MOST_INVERSE;
    if fits && count >= WORTHWHILE.0.max(WORTHWHILE.1 * panels.len()) { panels } else { Vec::new() }
}

impl Panels {
    /// `ports` has an entry for every node.
    pub(super) fn new(
        graph: &Graph,
        links: &[u32],
        panels: &[Range<usize>],
        ports: &[Port],
    ) -> Self {
        let mut column_of = graph.places();
        let panel = |own: &Range<usize>| {
            let edges = |link: usize| graph.edges(links[link]).iter();
            let is_new = |&node: &usize| std::mem::replace(&mut column_of[node], 0) == ABSENT;
            let nodes = own.clone().flat_map(edges).map(|edge| edge.0 as usize);
            let mut nodes: Vec<usize> = nodes.filter(is_new).collect();
            nodes.sort_unstable_by_key(|&node| (ports[node].block, ports[node].row));
            nodes.iter().zip(0..).for_each(|(&node, column)| column_of[node] = column);
            let mut entries = Mat::zeros(own.len(), nodes.len());
            for (row, link) in own.clone().enumerate() {
                for &(node, value) in edges(link) {
                    entries[(row, column_of[node as usize] as usize)] = value;
                }
            }
            nodes.iter().for_each(|&node| column_of[node] = ABSENT);
            Panel {
                links: own.clone(),
                ports: nodes.iter().map(|&it| ports[it]).collect(),
                entries,
            }
        };
        Self(panels.iter().map(panel).collect())
    }

    /// The time of the products, in sparse multiplications.
    pub(super) fn work(&self) -> f64 {
        let links: usize = self.0.iter().map(|panel| panel.links.len()).sum();
        let entries = self.0.iter().map(|panel| panel.links.len() * panel.ports.len());
        links as f64 * entries.sum::<usize>() as f64 / 50.0
    }

    /// Adds to the lower triangle of the complement of these links.
    pub(super) fn add_to(&self, mut matrix: MatMut<f64>, links: &Range<usize>, blocks: &[Block]) {
        let first = self.0.partition_point(|panel| panel.links.start < links.start);
        let panels = &self.0[first..self.0.partition_point(|panel| panel.links.start < links.end)];
        let Some(panel) = panels.first() else { return };
        matrix = matrix.split_at_col_mut(panel.links.start - links.start).1;
        let mut strips = Vec::new();
        for panel in panels {
            let strip;
            (strip, matrix) = matrix.split_at_col_mut(panel.links.len());
            strips.push(strip);
        }
        strips.into_par_iter().enumerate().with_max_len(1).for_each(|(k, mut strip)| {
            for other in &panels[k..] {
                let rows = other.links.start - links.start;
                let target = strip.as_mut().subrows_mut(rows, other.links.len());
                add_product(target, other, &panels[k], blocks);
            }
        });
    }
}

fn add_product(mut target: MatMut<f64>, left: &Panel, right: &Panel, blocks: &[Block]) {
    let piece = |port: &Port| (port.block, port.piece);
    let (mut pairs, mut first) = (Vec::new(), 0);
    for (i, own) in left.ports.iter().enumerate() {
        first += right.ports[first..].iter().take_while(|it| piece(it) < piece(own)).count();
        if let Some(other) = right.ports.get(first).filter(|it| piece(it) == piece(own)) {
            pairs.push((
                i,
                first,
                blocks[own.block as usize].inverse[(own.row + other.position) as usize],
            ));
        }
    }
    let width = pairs.len().min(PIECES_AT_ONCE);
    let [mut a, mut b] = [left, right].map(|panel| Mat::<f64>::zeros(panel.links.len(), width));
    for some in pairs.chunks(PIECES_AT_ONCE) {
        for (k, &(i, j, inverse)) in some.iter().enumerate() {
            let scaled = a.col_as_slice_mut(k).iter_mut().zip(left.entries.col_as_slice(i));
            scaled.for_each(|(scaled, entry)| *scaled = inverse * entry);
            b.col_as_slice_mut(k).copy_from_slice(right.entries.col_as_slice(j));
        }
        let (a, b) = (a.subcols(0, some.len()), b.subcols(0, some.len()));
        matmul(target.as_mut(), Accum::Add, a, b.transpose(), 1.0, Par::Seq);
    }
}
