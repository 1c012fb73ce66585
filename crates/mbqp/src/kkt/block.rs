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

/// A variable that [panels](super::panels) hold.
#[derive(Clone, Copy, Default)]
pub(super) struct Port {
    pub(super) block: u32,
    pub(super) piece: u32,
    /// Where its row of `G` begins in the block's list.
    pub(super) row: u32,
    /// Its position among the piece's ports.
    pub(super) position: u32,
}

/// A connected piece that has a border.
#[derive(Clone)]
struct Piece {
    first: usize,
    /// Its couplings, sorted by link.
    couplings: Range<usize>,
    /// How many of those are with links before the first panel.
    leading: usize,
    /// The places in the piece that panels hold, and where their inverse begins in the block's.
    ports: Vec<u32>,
    inverse: usize,
    /// The places in the piece that the border reaches through the elimination tree. Each has a
    /// bit for every batch of leading links, and then of ports, that reaches it.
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
    /// Each piece's `K⁻¹` at its ports, row by row.
    pub(super) inverse: Vec<f64>,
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
        let mut inverse = 0;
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
                let places = first..first + nodes.len();
                let piece = Piece::new(&ldl, places, (&couplings, from), layout.leading, inverse);
                inverse += piece.ports.len().pow(2);
                bordered.push(piece);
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
            inverse: vec![0.0; inverse],
            border_rhs: vec![0.0; layout.links],
            replaced: 0,
            solution: vec![0.0; first],
            lanes: vec![Lanes::default(); widest],
        }
    }

    /// Each port, with its node, if this is the block of that number.
    pub(super) fn ports(&self, block: u32) -> impl Iterator<Item = (u32, Port)> {
        self.pieces.iter().zip(0..).flat_map(move |(own, piece)| {
            own.ports.iter().zip(0..).map(move |(&place, position)| {
                let row = own.inverse as u32 + position * own.ports.len() as u32;
                (self.ldl.nodes[own.first + place as usize], Port { block, piece, row, position })
            })
        })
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
            let leading = &self.couplings[piece.couplings.start..][..piece.leading];
            batches(leading).count() * (pass + piece.couplings.len())
                + piece.ports.len().div_ceil(LANES) * pass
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
    /// Its couplings are the last of the list, `from` there on. Panels begin with the link `leading`.
    fn new(
        ldl: &Ldl,
        places: Range<usize>,
        (couplings, from): (&[Coupling], usize),
        leading: usize,
        inverse: usize,
    ) -> Self {
        let (first, own) = (places.start, &couplings[from..]);
        let (leading, rest) = own.split_at(own.partition_point(|it| (it.link as usize) < leading));
        let mut ports: Vec<u32> = rest.iter().map(|it| it.place - first as u32).collect();
        ports.dedup();
        ports.sort_unstable();
        ports.dedup();
        let count = batches(leading).count();
        let batches_per_bit = (count + ports.len().div_ceil(LANES)).div_ceil(64);
        let mut bits = vec![0_u64; places.len()];
        for (number, batch) in batches(leading).enumerate() {
            for coupling in batch {
                bits[coupling.place as usize - first] |= 1 << (number / batches_per_bit);
            }
        }
        for (k, &place) in ports.iter().enumerate() {
            bits[place as usize] |= 1 << ((count + k / LANES) / batches_per_bit);
        }
        for place in places {
            if let Some(parent) = ldl.column(place).first() {
                bits[parent.row as usize - first] |= bits[place - first];
            }
        }
        let reach = (0..).zip(bits).filter(|reached| reached.1 != 0).collect();
        let (couplings, leading) = (from..couplings.len(), leading.len());
        Self { first, couplings, leading, ports, inverse, reach, batches_per_bit }
    }

    /// Solves for the batch with this number, whose right-hand sides are given as place, lane and value.
    /// The forward pass visits only what it reaches, and the backward pass only what it and the later
    /// batches do.
    #[inline(always)]
    fn solve(
        &self,
        ldl: &Ldl,
        number: usize,
        entries: impl Iterator<Item = (usize, usize, f64)>,
        x: &mut [Lanes],
    ) {
        let (first, bit) = (self.first, 1_u64 << (number / self.batches_per_bit));
        for &(place, _) in &self.reach {
            x[place as usize] = Lanes::default();
        }
        for (place, lane, value) in entries {
            x[place].0[lane] = value;
        }
        for &(place, _) in self.reach.iter().filter(|reached| reached.1 & bit != 0) {
            let known = x[place as usize];
            for entry in ldl.column(first + place as usize) {
                x[entry.row as usize - first].subtract(entry.value, &known);
            }
        }
        for &(place, _) in self.reach.iter().rev().filter(|reached| reached.1 >= bit) {
            let inverse = ldl.inverse_pivots[first + place as usize];
            let mut sum = Lanes(x[place as usize].0.map(|value| value * inverse));
            for entry in ldl.column(first + place as usize) {
                sum.subtract(entry.value, &x[entry.row as usize - first]);
            }
            x[place as usize] = sum;
        }
    }
}

/// Adds each piece's part of the Schur complement, by solving for a batch of border columns at once,
/// and works out its inverse at its ports.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn complement(block: &mut Block) {
    let (ldl, x) = (&block.ldl, &mut block.lanes[..]);
    for piece in &block.pieces {
        let (first, mut number) = (piece.first, 0);
        let mut later = &block.couplings[piece.couplings.clone()];
        for batch in batches(&later[..piece.leading]) {
            let entry =
                |it: &Coupling| (it.place as usize - first, it.link as usize % LANES, it.value);
            piece.solve(ldl, number, batch.iter().map(entry), x);
            let columns = batch[0].link as usize / LANES;
            let schur = &mut block.schur[block.schur_starts[columns]..];
            for coupling in later {
                schur[coupling.link as usize - columns * LANES]
                    .subtract(coupling.value, &x[coupling.place as usize - first]);
            }
            (later, number) = (&later[batch.len()..], number + 1);
        }
        let (count, inverse) = (piece.ports.len(), &mut block.inverse[piece.inverse..]);
        for (k, batch) in piece.ports.chunks(LANES).enumerate() {
            let entries =
                batch.iter().enumerate().map(|(lane, &place)| (place as usize, lane, 1.0));
            piece.solve(ldl, number + k, entries, x);
            for (i, &place) in piece.ports.iter().enumerate().skip(k * LANES) {
                for (j, &value) in (k * LANES..=i).zip(&x[place as usize].0) {
                    (inverse[i * count + j], inverse[j * count + i]) = (value, value);
                }
            }
        }
    }
}
