//! One thread's share of a block-arrow system: some independent pieces, and their border.

use std::ops::Range;

use multiversion::multiversion;

use super::graph::{ABSENT, Graph};
use super::lanes::{LANES, Lanes};
use super::ldl::Ldl;
use super::schur::Layout;

/// An entry of the border `B`.
#[derive(Clone, Copy)]
struct Coupling {
    link: u32,
    /// The place of the node in the block's order.
    place: u32,
    value: f64,
}

/// A connected piece that has a border.
#[derive(Clone)]
struct Piece {
    first: usize,
    /// Its couplings, sorted by link.
    couplings: Range<usize>,
    /// The places in the piece that the border reaches through the elimination tree. Each has a
    /// bit for every batch of links that reaches it; the last bit stands for all further batches.
    reach: Vec<(u32, u64)>,
    /// How many batches share a bit.
    batches_per_bit: usize,
}

#[derive(Clone)]
pub(super) struct Block {
    ldl: Ldl,
    couplings: Vec<Coupling>,
    pieces: Vec<Piece>,
    /// This block's `−BᵀK⁻¹B`, as the layout has it.
    pub(super) schur: Vec<Lanes>,
    schur_starts: Vec<usize>,
    /// This block's `BᵀK⁻¹r`.
    pub(super) border_rhs: Vec<f64>,
    pub(super) replaced: usize,
    solution: Vec<f64>,
    lanes: Vec<Lanes>,
}

impl Block {
    /// `pieces` are in the order of elimination; `link_of` gives a border node's position.
    pub(super) fn new(
        graph: &Graph,
        pieces: &[Vec<u32>],
        link_of: &[u32],
        layout: &Layout,
    ) -> Self {
        let ldl = Ldl::new(graph, pieces.concat(), &mut graph.places());
        let (mut couplings, mut bordered, mut first, mut widest) = (Vec::new(), Vec::new(), 0, 0);
        for nodes in pieces {
            let from = couplings.len();
            for (&node, place) in nodes.iter().zip(first as u32..) {
                for &(other, value) in graph.edges(node) {
                    let link = link_of[other as usize];
                    couplings.extend((link != ABSENT).then_some(Coupling { link, place, value }));
                }
            }
            couplings[from..].sort_by_key(|coupling| coupling.link);
            if couplings.len() > from {
                bordered.push(Piece::new(&ldl, first..first + nodes.len(), &couplings, from));
                widest = widest.max(nodes.len());
            }
            first += nodes.len();
        }
        Self {
            ldl,
            couplings,
            pieces: bordered,
            schur: vec![Lanes::default(); layout.len],
            schur_starts: layout.starts.clone(),
            border_rhs: vec![0.0; layout.links],
            replaced: 0,
            solution: vec![0.0; first],
            lanes: vec![Lanes::default(); widest],
        }
    }

    /// The entries of the factor, and the multiplications that it takes.
    pub(super) fn size(&self) -> (f64, f64) {
        (self.ldl.entries.len() as f64, self.ldl.multiplications())
    }

    /// The time of an iteration, in sparse multiplications.
    pub(super) fn work(&self) -> f64 {
        let piece_work = |piece: &Piece| {
            let entries =
                |&(place, _): &(u32, u64)| self.ldl.column(piece.first + place as usize).len();
            let pass = piece.reach.iter().map(entries).sum::<usize>() + piece.reach.len();
            batches(&self.couplings[piece.couplings.clone()]).count()
                * (pass + piece.couplings.len())
        };
        let (entries, multiplications) = self.size();
        multiplications + 12.0 * entries + self.pieces.iter().map(piece_work).sum::<usize>() as f64
    }

    pub(super) fn factor(&mut self, diagonal: &[f64]) {
        self.replaced = self.ldl.factor(diagonal);
        self.schur.fill(Lanes::default());
        complement(self);
    }

    /// Solves with the border's unknowns at 0, and keeps what the border sees of the result.
    pub(super) fn reduce(&mut self, rhs: &[f64]) {
        self.gather(rhs);
        self.ldl.solve(&mut self.solution);
        self.border_rhs.fill(0.0);
        for coupling in &self.couplings {
            self.border_rhs[coupling.link as usize] +=
                coupling.value * self.solution[coupling.place as usize];
        }
    }

    /// Solves with the border's unknowns at their values.
    pub(super) fn finish(&mut self, rhs: &[f64], border: &[f64]) {
        self.gather(rhs);
        for coupling in &self.couplings {
            self.solution[coupling.place as usize] -=
                coupling.value * border[coupling.link as usize];
        }
        self.ldl.solve(&mut self.solution);
    }

    fn gather(&mut self, rhs: &[f64]) {
        self.solution
            .iter_mut()
            .zip(&self.ldl.nodes)
            .for_each(|(x, &node)| *x = rhs[node as usize]);
    }

    pub(super) fn scatter(&self, out: &mut [f64]) {
        self.solution.iter().zip(&self.ldl.nodes).for_each(|(&x, &node)| out[node as usize] = x);
    }
}

fn batches(couplings: &[Coupling]) -> impl Iterator<Item = &[Coupling]> {
    couplings.chunk_by(|a, b| a.link as usize / LANES == b.link as usize / LANES)
}

impl Piece {
    fn new(ldl: &Ldl, places: Range<usize>, couplings: &[Coupling], from: usize) -> Self {
        let first = places.start;
        let batches_per_bit = batches(&couplings[from..]).count().div_ceil(64);
        let mut bits = vec![0_u64; places.len()];
        for (number, batch) in batches(&couplings[from..]).enumerate() {
            for coupling in batch {
                bits[coupling.place as usize - first] |= 1 << (number / batches_per_bit);
            }
        }
        for place in places {
            if let Some(parent) = ldl.column(place).first() {
                bits[parent.row as usize - first] |= bits[place - first];
            }
        }
        let reach = (0..).zip(bits).filter(|reached| reached.1 != 0).collect();
        Self { first, couplings: from..couplings.len(), reach, batches_per_bit }
    }
}

/// Adds each piece's part of the Schur complement, by solving for a batch of border columns at
/// once. The forward pass visits only what that batch reaches, and the backward pass only what the
/// lower triangle needs.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn complement(block: &mut Block) {
    let ldl = &block.ldl;
    let x = &mut block.lanes[..];
    for piece in &block.pieces {
        let first = piece.first;
        let mut later = &block.couplings[piece.couplings.clone()];
        for (number, batch) in batches(later).enumerate() {
            let bit = 1_u64 << (number / piece.batches_per_bit);
            for &(place, _) in &piece.reach {
                x[place as usize] = Lanes::default();
            }
            for coupling in batch {
                x[coupling.place as usize - first].0[coupling.link as usize % LANES] =
                    coupling.value;
            }
            for &(place, _) in piece.reach.iter().filter(|reached| reached.1 & bit != 0) {
                let known = x[place as usize];
                for entry in ldl.column(first + place as usize) {
                    x[entry.row as usize - first].subtract(entry.value, &known);
                }
            }
            for &(place, _) in piece.reach.iter().rev().filter(|reached| reached.1 >= bit) {
                let inverse = ldl.inverse_pivots[first + place as usize];
                let mut sum = Lanes(x[place as usize].0.map(|value| value * inverse));
                for entry in ldl.column(first + place as usize) {
                    sum.subtract(entry.value, &x[entry.row as usize - first]);
                }
                x[place as usize] = sum;
            }
            let columns = batch[0].link as usize / LANES;
            let schur = &mut block.schur[block.schur_starts[columns]..];
            for coupling in later {
                schur[coupling.link as usize - columns * LANES]
                    .subtract(coupling.value, &x[coupling.place as usize - first]);
            }
            later = &later[batch.len()..];
        }
    }
}
