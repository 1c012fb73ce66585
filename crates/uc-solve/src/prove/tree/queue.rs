//! The nodes that wait, in order of their bounds.

use std::collections::VecDeque;

use super::master::Open;

/// A batch is a quarter of the nodes, and at most this many.
const LARGEST_BATCH: usize = 8;
/// While the nodes hold more bytes than this, those nearest to closing go first.
const MOST_BYTES: usize = 80_000_000;

#[derive(Default)]
pub(super) struct Queue {
    /// From the lowest bound to the highest, each with its size in bytes.
    nodes: VecDeque<(Open, usize)>,
    bytes: usize,
}

impl Queue {
    pub(super) fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The nodes, from the lowest bound.
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = &Open> {
        self.nodes.iter().map(|node| &node.0)
    }

    /// The lowest bound.
    pub(super) fn bound(&self) -> f64 {
        self.iter().next().map_or(f64::INFINITY, |open| open.node.bound)
    }

    fn below(&self, bound: f64) -> usize {
        self.nodes.partition_point(|(open, _)| open.node.bound < bound)
    }

    pub(super) fn push(&mut self, open: Open) {
        let bytes = open.bytes();
        self.bytes += bytes;
        self.nodes.insert(self.below(open.node.bound), (open, bytes));
    }

    pub(super) fn append(&mut self, other: &mut Self) {
        other.take(0..other.nodes.len()).into_iter().for_each(|open| self.push(open));
    }

    fn take(&mut self, places: std::ops::Range<usize>) -> Vec<Open> {
        let nodes = self.nodes.drain(places).inspect(|node| self.bytes -= node.1);
        nodes.map(|node| node.0).collect()
    }

    /// Drops the nodes whose bounds reach the target, and returns the lowest of those bounds.
    pub(super) fn prune(&mut self, target: f64) -> f64 {
        let pruned = self.take(self.below(target)..self.nodes.len());
        pruned.first().map_or(f64::INFINITY, |open| open.node.bound)
    }

    /// The nodes to expand next.
    pub(super) fn take_batch(&mut self) -> Vec<Open> {
        let all = self.nodes.len();
        let count = (all / 4).clamp(1, LARGEST_BATCH).min(all);
        self.take(if self.bytes > MOST_BYTES { all - count..all } else { 0..count })
    }
}
