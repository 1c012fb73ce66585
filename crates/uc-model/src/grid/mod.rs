//! DC power flow by shift factors and outage factors, from one sparse factorisation.
//!
//! The angles solve `B·θ = injections`, and a line carries `susceptance·(θ_from − θ_to) + shift`. A
//! phase shift acts on the angles as `shift` MW taken at one end and given at the other.
//!
//! When line `k` is out, line `l` carries `flow(l) + flow(k)·T(l, k) / (1 − T(k, k))`, where `T(l, k)`
//! is the flow on `l` when a MW is sent from one end of `k` to the other. With the shifts counted in
//! both flows, that also holds when `k` is a phase shifter.

mod factor;
mod limits;
mod screen;
mod topology;

use std::collections::{HashMap, HashSet};

use faer::sparse::Triplet;
use rayon::prelude::*;

use crate::form::FormError;
use crate::tolerance::{RELATIVE_ROUNDING, SINGULAR};
use crate::{Line, Network, Security};
use factor::{Factor, LANES, Lanes};
pub(crate) use limits::FlowLimit;
use screen::OUTAGES_IN_A_TASK;
use topology::Forest;
pub(crate) use topology::Islands;

/// Bus angles in several states of the grid, in the order of the factor's columns.
#[derive(Default)]
struct Angles(Vec<Lanes>);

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
    factor: Factor,
    /// Each line's flow when no bus injects anything.
    loop_flows: Vec<f64>,
    pub(crate) outages: Vec<usize>,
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

    /// One result for each batch of the outages, from the angles of their transfers.
    fn for_outages<T: Send>(&self, work: impl Fn(&[usize], &Angles) -> T + Sync) -> Vec<T> {
        let task = |some: &[usize]| {
            let mut angles = Angles::default();
            let of_batch = |batch: &[usize]| {
                self.transfers(batch, &mut angles);
                work(batch, &angles)
            };
            some.chunks(LANES).map(of_batch).collect::<Vec<T>>()
        };
        self.outages.par_chunks(OUTAGES_IN_A_TASK).flat_map_iter(task).collect()
    }

    fn first_singular_outage(&self) -> Option<usize> {
        let stuck = self.for_outages(|batch, angles| {
            let is_stuck = |&k: &usize| (1.0 - self.flow(batch[k], angles)[k]).abs() < SINGULAR;
            (0..batch.len()).find(is_stuck).map(|k| batch[k])
        });
        stuck.into_iter().flatten().next()
    }

    fn flows_of_shifts(&self) -> Vec<f64> {
        let ends = |it: &Branch| [(it.from, 0, -it.shift_mw), (it.to, 0, it.shift_mw)];
        let mut angles = Angles::default();
        self.solve(self.branches.iter().flat_map(ends), &mut angles);
        let branches = self.branches.iter().enumerate();
        branches.map(|(line, branch)| self.flow(line, &angles)[0] + branch.shift_mw).collect()
    }

    /// Sets the angles for some injections, each with its bus and its lane.
    fn solve(&self, injections: impl Iterator<Item = (usize, usize, f64)>, angles: &mut Angles) {
        let (rows, x) = (&self.factor.row_of, &mut angles.0);
        x.clear();
        x.resize(self.buses, Lanes::default());
        injections.for_each(|(bus, lane, mw)| x[rows[bus]][lane] += mw);
        self.islands.references.iter().for_each(|&bus| x[rows[bus]] = Lanes::default());
        self.factor.solve(x);
    }

    #[inline(always)]
    fn angle<'a>(&self, bus: usize, angles: &'a Angles) -> &'a Lanes {
        &angles.0[self.factor.column_of[bus]]
    }

    /// What the angles in each lane send over a line.
    #[inline(always)]
    fn flow(&self, line: usize, angles: &Angles) -> Lanes {
        let branch = &self.branches[line];
        let (from, to) = (self.angle(branch.from, angles), self.angle(branch.to, angles));
        std::array::from_fn(|k| branch.susceptance * (from[k] - to[k]))
    }

    /// Sets the angles when a MW goes in at one end of each line and out at the other.
    fn transfers(&self, lines: &[usize], angles: &mut Angles) {
        let ends = |(k, &line): (usize, &usize)| {
            [(self.branches[line].from, k, 1.0), (self.branches[line].to, k, -1.0)]
        };
        self.solve(lines.iter().enumerate().flat_map(ends), angles);
    }

    /// The flows, as `[line][period]`, for injections given as `[bus][period]`.
    pub(crate) fn flows(&self, injections: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let (periods, mut angles) = (injections[0].len(), Angles::default());
        let mut flows: Vec<Vec<f64>> =
            self.branches.iter().map(|_| Vec::with_capacity(periods)).collect();
        for first in (0..periods).step_by(LANES) {
            let lanes = LANES.min(periods - first);
            let at_bus = |bus: usize| (0..lanes).map(move |k| (bus, k, injections[bus][first + k]));
            self.solve((0..self.buses).flat_map(at_bus), &mut angles);
            for (line, (series, loop_flow)) in flows.iter_mut().zip(&self.loop_flows).enumerate() {
                series.extend(self.flow(line, &angles)[..lanes].iter().map(|mw| mw + loop_flow));
            }
        }
        flows
    }

    /// The flow on a line, with or without another that is out.
    pub(crate) fn shift_factors(&self, line: usize, outage: Option<usize>) -> ShiftFactors {
        let out = outage.unwrap_or(line);
        let mut angles = Angles::default();
        self.transfers(&[line, out], &mut angles);
        let diverted = match outage {
            Some(_) => self.flow(line, &angles)[1] / (1.0 - self.flow(out, &angles)[1]),
            None => 0.0,
        };
        let factor = |bus: usize| {
            let factor = self.branches[line].susceptance * self.angle(bus, &angles)[0]
                + diverted * self.branches[out].susceptance * self.angle(bus, &angles)[1];
            if factor.abs() < RELATIVE_ROUNDING { 0.0 } else { factor }
        };
        ShiftFactors {
            by_bus: (0..self.buses).map(factor).collect(),
            offset_mw: self.loop_flows[line] + diverted * self.loop_flows[out],
        }
    }
}

/// The factors of `B`, with the angle of each reference held at 0.
fn factorise(branches: &[Branch], islands: &Islands) -> Option<Factor> {
    let mut entries: Vec<_> =
        islands.references.iter().map(|&bus| Triplet::new(bus, bus, 1.0)).collect();
    let is_free = |bus: usize| islands.references[islands.of_bus[bus]] != bus;
    for &Branch { from, to, susceptance: b, .. } in branches {
        let stamps = [(from, from, b), (to, to, b), (from, to, -b), (to, from, -b)];
        let kept = stamps.into_iter().filter(|&(i, j, _)| is_free(i) && is_free(j));
        entries.extend(kept.map(|(i, j, value)| Triplet::new(i, j, value)));
    }
    Factor::new(islands.of_bus.len(), &entries)
}
