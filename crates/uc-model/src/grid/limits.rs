//! The limits on flows, and how large a flow can be.

use super::factor::Lanes;
use super::{Angles, Grid};

/// The limit on one line's flow, in the intact grid or after one outage.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct FlowLimit {
    /// The line that is limited.
    pub(crate) line: usize,
    /// The line that is out.
    pub(crate) outage: Option<usize>,
}

impl Grid {
    /// A limit in each period. It is infinite where there is none.
    pub(crate) fn limit_mw(&self, FlowLimit { line, outage }: FlowLimit) -> &[f64] {
        let branch = &self.branches[line];
        if outage.is_some() { &branch.emergency_limits } else { &branch.limits }
    }

    /// Every limit that the rules ask for in some period.
    pub(crate) fn limits(&self) -> impl Iterator<Item = FlowLimit> {
        let states = [None].into_iter().chain(self.outages.iter().copied().map(Some));
        states.flat_map(|outage| self.limits_in(outage))
    }

    fn limits_in(&self, outage: Option<usize>) -> impl Iterator<Item = FlowLimit> {
        let lines = (0..self.branches.len()).filter(move |&line| outage != Some(line));
        let limits = lines.map(move |line| FlowLimit { line, outage });
        limits.filter(|&limit| self.limit_mw(limit).iter().any(|mw| mw.is_finite()))
    }

    /// The largest share of a line's flow that another takes when it is out.
    fn most_diverted(&self) -> f64 {
        let of_batch = |batch: &[usize], angles: &Angles| {
            let mut most = Lanes::default();
            for line in 0..self.branches.len() {
                let flows = self.flow(line, angles);
                most = std::array::from_fn(|k| most[k].max(flows[k].abs()));
            }
            let share =
                |(k, &out): (usize, &usize)| most[k] / (1.0 - self.flow(out, angles)[k]).abs();
            batch.iter().enumerate().map(share).fold(0.0, f64::max)
        };
        self.for_outages(of_batch).into_iter().fold(0.0, f64::max)
    }

    /// At least as much as any line carries, in any state that is studied, while the buses that
    /// export send at most this much in all.
    ///
    /// With positive reactances, power flows from high angles to low, so no line carries more than
    /// is sent. A phase shift sends its MW too, and adds them to its own line. What a line of
    /// negative reactance carries counts as sent over the other lines.
    pub(crate) fn most_flow(&self, sent_mw: f64) -> f64 {
        let shifts: f64 = self.branches.iter().map(|branch| branch.shift_mw.abs()).sum();
        let most_share = |line: usize| {
            let factors = self.shift_factors(line, None).by_bus.into_iter();
            2.0 * factors.fold(0.0_f64, |most, factor| most.max(factor.abs()))
        };
        let negative = (0..self.branches.len()).filter(|&it| self.branches[it].susceptance < 0.0);
        let shares: Vec<f64> = negative.map(most_share).collect();
        let most_diverted = if shares.is_empty() { 0.0 } else { self.most_diverted() };
        (1.0 + shares.iter().sum::<f64>()) * (1.0 + most_diverted) * (sent_mw + 2.0 * shifts)
    }
}
