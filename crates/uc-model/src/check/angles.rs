//! The DC power flow. A line carries `b·(θ_from − θ_to) + shift`, so the angles solve `B θ = p`
//! once each shift is taken from `p` at its line's first bus and added at its second. Each island's
//! first bus is its reference.

use faer::Mat;
use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::{Lu, SymbolicLu};
use faer::sparse::{SparseColMat, Triplet};

use super::CheckError;
use super::buses::Buses;
use crate::tolerance::FLOW_RESIDUAL;
use crate::{Case, Line};

/// A network with its names resolved and the pattern of `B` analysed.
pub(super) struct Grid<'a> {
    pub(super) buses: Buses<'a>,
    branches: Vec<Branch>,
    /// For LU, since a negative reactance makes `B` indefinite.
    analysis: SymbolicLu<usize>,
    /// The factors of the intact grid, unless it has none.
    intact: Option<Lu<usize, f64>>,
}

struct Branch {
    from: usize,
    to: usize,
    susceptance: f64,
    shift_mw: f64,
}

impl<'a> Grid<'a> {
    pub(super) fn new(case: &'a Case) -> Result<Self, CheckError> {
        let buses = Buses::new(case);
        let branch = |(line, &(from, to)): (&Line, _)| Branch {
            from,
            to,
            susceptance: 1.0 / line.reactance_pu,
            shift_mw: line.shift_mw(),
        };
        let branches: Vec<Branch> = case.lines().iter().zip(buses.ends()).map(branch).collect();
        let analysis =
            matrix(&buses, &branches, None).and_then(|b| SymbolicLu::try_new(b.symbolic()).ok());
        let analysis = analysis.ok_or_else(|| CheckError::Grid("out of memory".to_owned()))?;
        let mut grid = Self { buses, branches, analysis, intact: None };
        grid.intact = grid.factor(None);
        Ok(grid)
    }

    fn factor(&self, outage: Option<usize>) -> Option<Lu<usize, f64>> {
        let b = matrix(&self.buses, &self.branches, outage)?;
        Lu::try_new_with_symbolic(self.analysis.clone(), b.as_ref()).ok()
    }

    /// The flows, without those of phase shifts, when a MW goes from one end of each of these lines
    /// to the other.
    pub(super) fn transfers(&self, lines: &[usize]) -> Option<Mat<f64>> {
        let mut injections = Mat::zeros(self.buses.count(), lines.len());
        for (column, &line) in lines.iter().enumerate() {
            let Branch { from, to, .. } = self.branches[line];
            for (bus, mw) in [(from, 1.0), (to, -1.0)] {
                injections[(bus, column)] = if self.buses.is_reference(bus) { 0.0 } else { mw };
            }
        }
        self.carry(self.intact.as_ref()?, &injections, None, false)
    }

    /// The flow on each line (rows) for each column of injections, which must be 0 at the
    /// references. `None` if no angles carry those injections.
    pub(super) fn flows(&self, injections: &Mat<f64>, outage: Option<usize>) -> Option<Mat<f64>> {
        match outage {
            None => self.carry(self.intact.as_ref()?, injections, None, true),
            Some(_) => self.carry(&self.factor(outage)?, injections, outage, true),
        }
    }

    fn carry(
        &self,
        factor: &Lu<usize, f64>,
        injections: &Mat<f64>,
        outage: Option<usize>,
        with_shifts: bool,
    ) -> Option<Mat<f64>> {
        let shift = |branch: &Branch| if with_shifts { branch.shift_mw } else { 0.0 };
        let in_service = || self.branches.iter().enumerate().filter(|it| Some(it.0) != outage);
        let mut angles = injections.clone();
        for (_, branch) in in_service().filter(|(_, branch)| shift(branch) != 0.0) {
            for (bus, mw) in [(branch.from, -branch.shift_mw), (branch.to, branch.shift_mw)] {
                if !self.buses.is_reference(bus) {
                    angles.row_mut(bus).iter_mut().for_each(|sum| *sum += mw);
                }
            }
        }
        factor.solve_in_place(angles.as_mut());
        let mut flows = Mat::zeros(self.branches.len(), injections.ncols());
        let least_scale = self.branches.iter().fold(1.0_f64, |most, it| most.max(shift(it).abs()));
        for column in 0..injections.ncols() {
            let (angles, flows) = (angles.col_as_slice(column), flows.col_as_slice_mut(column));
            let mut left = injections.col_as_slice(column).to_vec();
            let scale = left.iter().fold(least_scale, |most, mw| most.max(mw.abs()));
            for (line, branch @ &Branch { from, to, susceptance, .. }) in in_service() {
                flows[line] = susceptance * (angles[from] - angles[to]) + shift(branch);
                left[from] -= flows[line];
                left[to] += flows[line];
            }
            self.buses.references().iter().for_each(|&bus| left[bus] = 0.0);
            if !left.iter().all(|mw| mw.abs() <= FLOW_RESIDUAL * scale) {
                return None;
            }
        }
        Some(flows)
    }
}

/// `B`, with each reference's row and column replaced by those of the identity. A line that is out
/// leaves explicit zeros, so that the pattern never changes.
fn matrix(
    buses: &Buses<'_>,
    branches: &[Branch],
    outage: Option<usize>,
) -> Option<SparseColMat<usize, f64>> {
    let mut entries: Vec<_> =
        buses.references().iter().map(|&bus| Triplet::new(bus, bus, 1.0)).collect();
    for (line, &Branch { from, to, susceptance, .. }) in branches.iter().enumerate() {
        let b = if Some(line) == outage { 0.0 } else { susceptance };
        for (row, column, value) in [(from, from, b), (to, to, b), (from, to, -b), (to, from, -b)] {
            if !buses.is_reference(row) && !buses.is_reference(column) {
                entries.push(Triplet::new(row, column, value));
            }
        }
    }
    SparseColMat::try_new_from_triplets(buses.count(), buses.count(), &entries).ok()
}
