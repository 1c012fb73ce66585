//! DC power flow by shift factors and outage factors, from one sparse factorisation.
//!
//! The angles solve `B·θ = injections`, and a line carries `susceptance·(θ_from − θ_to) + shift`. A
//! phase shift acts on the angles as `shift` MW taken at one end and given at the other.
//!
//! When line `k` is out, line `l` carries `flow(l) + flow(k)·T(l, k) / (1 − T(k, k))`, where `T(l, k)`
//! is the flow on `l` when a MW is sent from one end of `k` to the other. With the shifts counted in
//! both flows, that also holds when `k` is a phase shifter.

mod limits;
mod topology;

use std::collections::{HashMap, HashSet};

use faer::Mat;
use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::Lu;
use faer::sparse::{SparseColMat, Triplet};

use crate::form::FormError;
use crate::tolerance::{RELATIVE_ROUNDING, SINGULAR};
use crate::{Line, Network, Security};
pub(crate) use limits::FlowLimit;
use topology::Forest;
pub(crate) use topology::Islands;

/// Outages are studied this many at a time, which bounds the memory that their factors take.
const OUTAGE_BATCH: usize = 64;

struct Branch {
    from: usize,
    to: usize,
    susceptance: f64,
    shift_mw: f64,
    /// By period, and infinite where there is none.
    limits: Vec<f64>,
    emergency_limits: Vec<f64>,
}

impl Branch {
    fn new(line: &Line, position: &HashMap<&str, usize>, periods: usize) -> Self {
        // A soft limit is the matter of its rows, and the other fields are read by their methods.
        let Line {
            from_bus,
            to_bus,
            reactance_pu,
            name: _,
            limit_mw: _,
            limit_by_period: _,
            emergency_limit_mw: _,
            emergency_by_period: _,
            overload_cost: _,
            phase_shift_deg: _,
        } = line;
        let series = |limit_in: fn(&Line, usize) -> Option<f64>| {
            (0..periods).map(|t| limit_in(line, t).unwrap_or(f64::INFINITY)).collect()
        };
        Self {
            from: position[from_bus.as_str()],
            to: position[to_bus.as_str()],
            susceptance: 1.0 / reactance_pu,
            shift_mw: line.shift_mw(),
            limits: series(Line::limit_in),
            emergency_limits: series(Line::emergency_limit_in),
        }
    }
}

/// A line's flow in one state of the grid: `Σ_bus by_bus·injection + offset_mw`.
pub(crate) struct ShiftFactors {
    /// How much of a MW sent from each bus to its island's reference takes the line.
    pub(crate) by_bus: Vec<f64>,
    /// What the phase shifts alone send over it.
    pub(crate) offset_mw: f64,
}

/// A factored network.
pub(crate) struct Grid {
    branches: Vec<Branch>,
    buses: usize,
    pub(crate) islands: Islands,
    factor: Lu<usize, f64>,
    /// Each line's flow when no bus injects anything.
    loop_flows: Vec<f64>,
    outages: Vec<usize>,
    /// The outages that are not studied because they would split an island.
    pub(crate) skipped_outages: Vec<usize>,
}

impl Grid {
    pub(crate) fn new(
        network: &Network,
        security: Security,
        periods: usize,
    ) -> Result<Self, FormError> {
        // Links are resources, and no part of the flows.
        let Network { buses, lines, contingencies, links: _ } = network;
        let position: HashMap<&str, usize> =
            buses.iter().map(|bus| bus.name.as_str()).zip(0..).collect();
        let branches: Vec<Branch> =
            lines.iter().map(|line| Branch::new(line, &position, periods)).collect();
        let (buses, forest) = (buses.len(), Forest::new(buses.len(), &branches));
        let (skipped_outages, outages) = match security {
            Security::Intact => Default::default(),
            Security::NMinus1 => {
                let bridge = forest.bridges(&branches);
                let listed: Option<HashSet<&String>> =
                    contingencies.as_ref().map(|names| names.iter().collect());
                let is_listed =
                    |&line: &usize| listed.as_ref().is_none_or(|it| it.contains(&lines[line].name));
                (0..lines.len()).filter(is_listed).partition(|&line| bridge[line])
            }
        };
        let islands = forest.islands;
        let singular = || FormError::SingularNetwork(String::new());
        let factor = factorise(&branches, &islands).ok_or_else(singular)?;
        let loop_flows = vec![0.0; lines.len()];
        let mut grid =
            Self { branches, buses, islands, factor, loop_flows, outages, skipped_outages };
        let probe = grid.flows(&vec![vec![1.0]; buses]);
        if !probe.iter().all(|flow| flow[0].abs() < 1e9 * buses as f64) {
            return Err(singular());
        }
        if let Some(out) = grid.first_singular_outage() {
            let name = &lines[out].name;
            return Err(FormError::SingularNetwork(format!(" when line {name:?} is out")));
        }
        grid.loop_flows = grid.flows_of_shifts();
        Ok(grid)
    }

    fn first_singular_outage(&self) -> Option<usize> {
        self.outages.chunks(OUTAGE_BATCH).find_map(|batch| {
            let angles = self.transfers(batch);
            let is_stuck = |&k: &usize| (1.0 - self.flow(batch[k], &angles, k)).abs() < SINGULAR;
            (0..batch.len()).find(is_stuck).map(|k| batch[k])
        })
    }

    fn flows_of_shifts(&self) -> Vec<f64> {
        let mut injections = Mat::zeros(self.buses, 1);
        for branch in &self.branches {
            injections[(branch.from, 0)] -= branch.shift_mw;
            injections[(branch.to, 0)] += branch.shift_mw;
        }
        let (angles, branches) = (self.angles(injections), self.branches.iter().enumerate());
        branches.map(|(line, branch)| self.flow(line, &angles, 0) + branch.shift_mw).collect()
    }

    fn angles(&self, mut injections: Mat<f64>) -> Mat<f64> {
        self.islands.references.iter().for_each(|&bus| injections.row_mut(bus).fill(0.0));
        self.factor.solve_in_place(injections.as_mut());
        injections
    }

    /// What the angles in one column send over a line.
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
        let series = |(line, loop_flow): (usize, &f64)| {
            (0..periods).map(|t| self.flow(line, &angles, t) + loop_flow).collect()
        };
        self.loop_flows.iter().enumerate().map(series).collect()
    }

    /// The flow on a line, with or without another that is out.
    pub(crate) fn shift_factors(&self, line: usize, outage: Option<usize>) -> ShiftFactors {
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
        ShiftFactors {
            by_bus: (0..self.buses).map(factor).collect(),
            offset_mw: self.loop_flows[line] + diverted * self.loop_flows[out],
        }
    }
}

/// The factors of `B`, with the angle of each reference held at 0.
fn factorise(branches: &[Branch], islands: &Islands) -> Option<Lu<usize, f64>> {
    let mut entries: Vec<_> =
        islands.references.iter().map(|&bus| Triplet::new(bus, bus, 1.0)).collect();
    let is_free = |bus: usize| islands.references[islands.of_bus[bus]] != bus;
    for &Branch { from, to, susceptance: b, .. } in branches {
        let stamps = [(from, from, b), (to, to, b), (from, to, -b), (to, from, -b)];
        let kept = stamps.into_iter().filter(|&(i, j, _)| is_free(i) && is_free(j));
        entries.extend(kept.map(|(i, j, value)| Triplet::new(i, j, value)));
    }
    let buses = islands.of_bus.len();
    SparseColMat::try_new_from_triplets(buses, buses, &entries).ok()?.sp_lu().ok()
}
