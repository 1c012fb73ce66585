//! Three readings of the thesis's costs, each at the scale of its objectives.
//!
//! The thesis takes its linear costs from the IEEE 24-bus units, and says of `Q` only that it is
//! random and positive semidefinite. Those linear costs come to about 1e4 at its sizes, and its
//! objectives are from 7e5 to 1e7. The text does not say which term makes up the difference.
//!
//! In each reading, `Q` has one block over the binaries and one over the outputs, as in (MQP). A
//! block of order `k` is `D·G·Gᵀ·D / k`, where `G` is `k × k` and uniform on (−1, 1), and `D` is
//! diagonal. The constants below put the median optimum within a factor of 2 of the thesis's, 3.9e6.

use fastrand::Rng;
use mbqp::Problem;
use sprs::TriMat;

use crate::instance::uniform;

/// For [`Costs::Outputs`], an entry of `D` times the units' mean capacity.
const OUTPUT_SIZE: f64 = 1300.0;
/// For [`Costs::Binaries`], an entry of `D`.
const BINARY_SIZE: f64 = 1900.0;
/// For [`Costs::Linear`], the mean linear cost of an output at its greatest value.
const FULL_OUTPUT_COST: f64 = 150_000.0;

/// The term that brings the objective to the thesis's scale.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Costs {
    /// A large `Q` over the outputs, and one with entries of the same size over the binaries.
    Outputs,
    /// A large `Q` over the binaries, and none over the outputs, as (1.6) has it.
    Binaries,
    /// The linear costs, in a smaller currency, with a `Q` that adds about a sixth to each.
    Linear,
}

impl Costs {
    pub(crate) const ALL: [Self; 3] = [Self::Outputs, Self::Binaries, Self::Linear];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Outputs => "Q on outputs",
            Self::Binaries => "Q on binaries",
            Self::Linear => "Linear costs",
        }
    }

    /// Completes the objective of a problem that has its units' linear costs. Its last variables
    /// are the outputs, whose greatest values are given.
    pub(crate) fn apply(self, problem: &mut Problem, outputs_mw: &[f64], random: &mut Rng) {
        let (n, outputs) = (problem.linear.len(), outputs_mw.len());
        let binaries = n - outputs;
        let mean = |sum: f64| sum / outputs as f64;
        let (over_binaries, over_outputs): (Vec<f64>, Vec<f64>) = match self {
            Self::Outputs => {
                let size = OUTPUT_SIZE / mean(outputs_mw.iter().sum());
                (vec![size; binaries], vec![size; outputs])
            }
            Self::Binaries => (vec![BINARY_SIZE; binaries], Vec::new()),
            Self::Linear => {
                let full = problem.linear[binaries..].iter().zip(outputs_mw).map(|(c, mw)| c * mw);
                let factor = FULL_OUTPUT_COST / mean(full.sum());
                problem.linear.iter_mut().for_each(|cost| *cost *= factor);
                let (fixed, per_mw) = problem.linear.split_at(binaries);
                (
                    fixed.iter().map(|cost| cost.sqrt()).collect(),
                    per_mw.iter().zip(outputs_mw).map(|(cost, mw)| (cost / mw).sqrt()).collect(),
                )
            }
        };
        let mut quadratic = TriMat::new((n, n));
        add_block(&mut quadratic, 0, &over_binaries, random);
        add_block(&mut quadratic, binaries, &over_outputs, random);
        problem.quadratic = quadratic.to_csr();
    }
}

/// Adds the block that begins at the variable `first` and has `sizes` on the diagonal of `D`.
fn add_block(quadratic: &mut TriMat<f64>, first: usize, sizes: &[f64], random: &mut Rng) {
    let order = sizes.len();
    let row = |size: &f64| (0..order).map(|_| size * uniform(random, -1.0..1.0)).collect();
    let rows: Vec<Vec<f64>> = sizes.iter().map(row).collect();
    for (i, left) in rows.iter().enumerate() {
        for (j, right) in rows.iter().enumerate() {
            let product: f64 = left.iter().zip(right).map(|(a, b)| a * b).sum();
            quadratic.add_triplet(first + i, first + j, product / order as f64);
        }
    }
}
