//! The DC power flow: solves `B θ = p` for the bus angles, with the first bus as the reference.

use std::collections::HashMap;

use faer::Mat;
use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::{Lu, SymbolicLu};
use faer::sparse::{SparseColMat, Triplet};

use super::CheckError;
use crate::Network;
use crate::tolerance::FLOW_RESIDUAL;

/// A network with its names resolved and the pattern of `B` analysed.
pub(super) struct Grid<'a> {
    buses: HashMap<&'a str, usize>,
    branches: Vec<Branch>,
    size: usize,
    /// For LU, since a negative reactance makes `B` indefinite.
    analysis: SymbolicLu<usize>,
}

struct Branch {
    from: usize,
    to: usize,
    susceptance: f64,
}

impl<'a> Grid<'a> {
    pub(super) fn new(network: &'a Network) -> Result<Self, CheckError> {
        let names = network.buses.iter().map(|bus| bus.name.as_str());
        let buses: HashMap<&str, usize> = names.zip(0..).collect();
        let mut branches = Vec::new();
        for line in &network.lines {
            let from = find(&buses, &line.name, Some(&line.from_bus))?;
            let to = find(&buses, &line.name, Some(&line.to_bus))?;
            branches.push(Branch { from, to, susceptance: 1.0 / line.reactance_pu });
        }
        let size = network.buses.len();
        let analysis =
            matrix(size, &branches, None).and_then(|b| SymbolicLu::try_new(b.symbolic()).ok());
        let analysis = analysis.ok_or_else(|| CheckError::Grid("out of memory".to_owned()))?;
        Ok(Self { buses, branches, size, analysis })
    }

    /// The position of the bus that `owner` is at.
    pub(super) fn bus(&self, owner: &str, bus: Option<&str>) -> Result<usize, CheckError> {
        find(&self.buses, owner, bus)
    }

    /// Whether some bus has no path to the others once this line is out.
    pub(super) fn splits(&self, outage: usize) -> bool {
        fn root(parent: &mut [usize], mut bus: usize) -> usize {
            while parent[bus] != bus {
                parent[bus] = parent[parent[bus]];
                bus = parent[bus];
            }
            bus
        }
        let mut parent: Vec<usize> = (0..self.size).collect();
        for (_, branch) in self.branches.iter().enumerate().filter(|(line, _)| *line != outage) {
            let (a, b) = (root(&mut parent, branch.from), root(&mut parent, branch.to));
            parent[a] = b;
        }
        let Branch { from, to, .. } = self.branches[outage];
        root(&mut parent, from) != root(&mut parent, to)
    }

    /// The flow on each line (rows) for each column of injections, whose first row must be 0.
    /// `None` if no angles carry those injections.
    pub(super) fn flows(&self, injections: &Mat<f64>, outage: Option<usize>) -> Option<Mat<f64>> {
        let b = matrix(self.size, &self.branches, outage)?;
        let factor = Lu::try_new_with_symbolic(self.analysis.clone(), b.as_ref()).ok()?;
        let angles = factor.solve(injections);
        let mut flows = Mat::zeros(self.branches.len(), injections.ncols());
        for column in 0..injections.ncols() {
            let (angles, flows) = (angles.col_as_slice(column), flows.col_as_slice_mut(column));
            let mut left = injections.col_as_slice(column).to_vec();
            let scale = left.iter().fold(1.0_f64, |most, mw| most.max(mw.abs()));
            for (line, branch) in self.branches.iter().enumerate() {
                if Some(line) != outage {
                    flows[line] = branch.susceptance * (angles[branch.from] - angles[branch.to]);
                    left[branch.from] -= flows[line];
                    left[branch.to] += flows[line];
                }
            }
            if !left.iter().skip(1).all(|mw| mw.abs() <= FLOW_RESIDUAL * scale) {
                return None;
            }
        }
        Some(flows)
    }
}

fn find(buses: &HashMap<&str, usize>, owner: &str, bus: Option<&str>) -> Result<usize, CheckError> {
    let found = bus.and_then(|name| buses.get(name).copied());
    found.ok_or_else(|| CheckError::Grid(format!("{owner} is not at a bus of the network")))
}

/// `B`, with the reference bus's row and column replaced by those of the identity. A line that
/// is out leaves explicit zeros, so that the pattern never changes.
fn matrix(
    size: usize,
    branches: &[Branch],
    outage: Option<usize>,
) -> Option<SparseColMat<usize, f64>> {
    let mut entries = vec![Triplet::new(0, 0, 1.0)];
    for (line, &Branch { from, to, susceptance }) in branches.iter().enumerate() {
        let b = if Some(line) == outage { 0.0 } else { susceptance };
        for (row, column, value) in [(from, from, b), (to, to, b), (from, to, -b), (to, from, -b)] {
            if row != 0 && column != 0 {
                entries.push(Triplet::new(row, column, value));
            }
        }
    }
    SparseColMat::try_new_from_triplets(size, size, &entries).ok()
}
