//! DC power flow by shift factors and outage factors, from one sparse factorisation.
//!
//! The angles solve `B·θ = injections`, and a line carries `susceptance·(θ_from − θ_to)`. When line
//! `k` is out, line `l` carries `flow(l) + flow(k)·T(l, k) / (1 − T(k, k))`, where `T(l, k)` is the
//! flow on `l` when a MW is sent from one end of `k` to the other.

use std::collections::HashMap;

use faer::Mat;
use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::Lu;
use faer::sparse::{SparseColMat, Triplet};

use crate::form::FormError;
use crate::tolerance::{RELATIVE_ROUNDING, SINGULAR};
use crate::{Network, Security};

/// Outages are studied this many at a time, which bounds the memory that their factors take.
const OUTAGE_BATCH: usize = 64;

/// The limit on one line's flow, in the intact grid or after one outage.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct FlowLimit {
    /// The line that is limited.
    pub(crate) line: usize,
    /// The line that is out.
    pub(crate) outage: Option<usize>,
    /// The limit.
    pub(crate) mw: f64,
}

/// A limit that a flow breaks in one period.
#[derive(Clone, Copy)]
pub(crate) struct Overload {
    pub(crate) limit: FlowLimit,
    pub(crate) period: usize,
    /// The excess.
    pub(crate) mw: f64,
}

struct Branch {
    from: usize,
    to: usize,
    susceptance: f64,
    limit: Option<f64>,
    emergency: Option<f64>,
}

/// A factored network. Bus 0 is the reference.
pub(crate) struct Grid {
    branches: Vec<Branch>,
    buses: usize,
    factor: Lu<usize, f64>,
    outages: Vec<usize>,
    /// The outages that are not studied because they would split the grid.
    pub(crate) skipped_outages: Vec<usize>,
}

impl Grid {
    pub(crate) fn new(network: &Network, security: Security) -> Result<Self, FormError> {
        let names = network.buses.iter().map(|bus| bus.name.as_str());
        let position: HashMap<&str, usize> = names.zip(0..).collect();
        let branch = |line: &crate::Line| Branch {
            from: position[line.from_bus.as_str()],
            to: position[line.to_bus.as_str()],
            susceptance: 1.0 / line.reactance_pu,
            limit: line.limit_mw,
            emergency: line.emergency_limit_mw.or(line.limit_mw),
        };
        let branches: Vec<Branch> = network.lines.iter().map(branch).collect();
        let buses = network.buses.len();
        let mut entries = vec![Triplet::new(0, 0, 1.0)];
        for &Branch { from, to, susceptance: b, .. } in &branches {
            let stamps = [(from, from, b), (to, to, b), (from, to, -b), (to, from, -b)];
            let kept = stamps.into_iter().filter(|&(i, j, _)| i != 0 && j != 0);
            entries.extend(kept.map(|(i, j, value)| Triplet::new(i, j, value)));
        }
        let singular = || FormError::SingularNetwork(String::new());
        let matrix = SparseColMat::try_new_from_triplets(buses, buses, &entries);
        let factor = matrix.map_err(|_| singular())?.sp_lu().map_err(|_| singular())?;
        let (skipped_outages, outages) = match security {
            Security::Intact => Default::default(),
            Security::NMinus1 => {
                let bridge = bridges(buses, &branches);
                (0..branches.len()).partition(|&line| bridge[line])
            }
        };
        let grid = Self { branches, buses, factor, outages, skipped_outages };
        let probe = grid.flows(&vec![vec![1.0]; buses]);
        if !probe.iter().all(|flow| flow[0].abs() < 1e9 * buses as f64) {
            return Err(singular());
        }
        for batch in grid.outages.chunks(OUTAGE_BATCH) {
            let angles = grid.transfers(batch);
            let stuck =
                |&(k, &out): &(usize, &usize)| (1.0 - grid.flow(out, &angles, k)).abs() < SINGULAR;
            if let Some((_, &out)) = batch.iter().enumerate().find(stuck) {
                let name = &network.lines[out].name;
                return Err(FormError::SingularNetwork(format!(" when line {name:?} is out")));
            }
        }
        Ok(grid)
    }

    fn angles(&self, mut injections: Mat<f64>) -> Mat<f64> {
        injections.row_mut(0).fill(0.0);
        self.factor.solve_in_place(injections.as_mut());
        injections
    }

    fn flow(&self, line: usize, angles: &Mat<f64>, column: usize) -> f64 {
        let branch = &self.branches[line];
        branch.susceptance * (angles[(branch.from, column)] - angles[(branch.to, column)])
    }

    /// The angles when a MW goes in at one end of each line and out at the other.
    fn transfers(&self, lines: &[usize]) -> Mat<f64> {
        let mut injections = Mat::zeros(self.buses, lines.len());
        for (k, &line) in lines.iter().enumerate() {
            injections[(self.branches[line].from, k)] = 1.0;
            injections[(self.branches[line].to, k)] = -1.0;
        }
        self.angles(injections)
    }

    /// The flows, as `[line][period]`, for injections given as `[bus][period]`.
    pub(crate) fn flows(&self, injections: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let periods = injections[0].len();
        let angles = self.angles(Mat::from_fn(self.buses, periods, |bus, t| injections[bus][t]));
        let series = |line: usize| (0..periods).map(|t| self.flow(line, &angles, t)).collect();
        (0..self.branches.len()).map(series).collect()
    }

    /// Every limit that the rules ask for.
    pub(crate) fn limits(&self) -> impl Iterator<Item = FlowLimit> {
        let states = [None].into_iter().chain(self.outages.iter().copied().map(Some));
        states.flat_map(move |outage| {
            self.branches.iter().enumerate().filter_map(move |(line, branch)| {
                let mw = if outage.is_some() { branch.emergency } else { branch.limit }?;
                (outage != Some(line)).then_some(FlowLimit { line, outage, mw })
            })
        })
    }

    /// How much of a MW sent from each bus to the reference takes the line, with or without
    /// another that is out.
    pub(crate) fn shift_factors(&self, line: usize, outage: Option<usize>) -> Vec<f64> {
        let out = outage.unwrap_or(line);
        let angles = self.transfers(&[line, out]);
        let diverted = match outage {
            Some(_) => self.flow(line, &angles, 1) / (1.0 - self.flow(out, &angles, 1)),
            None => 0.0,
        };
        let factor = |bus: usize| {
            let factor = self.branches[line].susceptance * angles[(bus, 0)]
                + diverted * self.branches[out].susceptance * angles[(bus, 1)];
            if factor.abs() < RELATIVE_ROUNDING { 0.0 } else { factor }
        };
        (0..self.buses).map(factor).collect()
    }

    /// For each line and period whose flow breaks a limit by more than `tolerance_mw`, the limit
    /// that it breaks most.
    pub(crate) fn overloads(&self, flows: &[Vec<f64>], tolerance_mw: f64) -> Vec<Overload> {
        let periods = flows.first().map_or(0, Vec::len);
        let mut worst: Vec<Option<Overload>> = vec![None; flows.len() * periods];
        let mut study = |limit: FlowLimit, out: usize, diverted: f64| {
            for (t, (own, lost)) in flows[limit.line].iter().zip(&flows[out]).enumerate() {
                let excess = (own + diverted * lost).abs() - limit.mw;
                let entry = &mut worst[limit.line * periods + t];
                if excess > tolerance_mw && entry.is_none_or(|known| excess > known.mw) {
                    *entry = Some(Overload { limit, period: t, mw: excess });
                }
            }
        };
        for limit in self.limits().take_while(|limit| limit.outage.is_none()) {
            study(limit, limit.line, 0.0);
        }
        let peak = |series: &Vec<f64>| series.iter().fold(0.0_f64, |peak, mw| peak.max(mw.abs()));
        let peaks: Vec<f64> = flows.iter().map(peak).collect();
        for batch in self.outages.chunks(OUTAGE_BATCH) {
            let angles = self.transfers(batch);
            for (k, &out) in batch.iter().enumerate() {
                let around = 1.0 - self.flow(out, &angles, k);
                for (line, branch) in self.branches.iter().enumerate().filter(|b| b.0 != out) {
                    let diverted = self.flow(line, &angles, k) / around;
                    let reach = peaks[line] + diverted.abs() * peaks[out];
                    if let Some(mw) = branch.emergency.filter(|&mw| reach > mw) {
                        study(FlowLimit { line, outage: Some(out), mw }, out, diverted);
                    }
                }
            }
        }
        worst.into_iter().flatten().collect()
    }
}

/// Marks the lines that lie on no loop: in a spanning tree, those that no other line bypasses.
fn bridges(buses: usize, branches: &[Branch]) -> Vec<bool> {
    let mut neighbours = vec![Vec::new(); buses];
    for (line, branch) in branches.iter().enumerate() {
        neighbours[branch.from].push((branch.to, line));
        neighbours[branch.to].push((branch.from, line));
    }
    // For each bus: its depth, its parent, and the line to that parent.
    let mut tree = vec![None; buses];
    tree[0] = Some((0, 0, usize::MAX));
    let mut in_tree = vec![false; branches.len()];
    let mut queue = std::collections::VecDeque::from([(0, 0)]);
    while let Some((bus, depth)) = queue.pop_front() {
        for &(next, line) in &neighbours[bus] {
            if tree[next].is_none() {
                tree[next] = Some((depth + 1, bus, line));
                in_tree[line] = true;
                queue.push_back((next, depth + 1));
            }
        }
    }
    let tree: Vec<(usize, usize, usize)> = tree.into_iter().flatten().collect();
    let mut bridge = in_tree.clone();
    for (branch, _) in branches.iter().zip(in_tree).filter(|(_, in_tree)| !in_tree) {
        let (mut deeper, mut other) = (branch.from, branch.to);
        while deeper != other {
            if tree[deeper].0 < tree[other].0 {
                std::mem::swap(&mut deeper, &mut other);
            }
            bridge[tree[deeper].2] = false;
            deeper = tree[deeper].1;
        }
    }
    bridge
}
