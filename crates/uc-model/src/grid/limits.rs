//! The limits on flows, which of them some flows break, and how large a flow can be.

use super::{Grid, OUTAGE_BATCH};

/// The limit on one line's flow, in the intact grid or after one outage.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct FlowLimit {
    /// The line that is limited.
    pub(crate) line: usize,
    /// The line that is out.
    pub(crate) outage: Option<usize>,
}

/// A limit that a flow breaks in one period.
#[derive(Clone, Copy)]
pub(crate) struct Excess {
    pub(crate) limit: FlowLimit,
    pub(crate) period: usize,
    /// By how much.
    pub(crate) mw: f64,
    /// Whether the flow is towards the line's `from_bus`.
    pub(crate) is_reverse: bool,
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

    /// Gives `visit` each line, each other line whose outage is studied, and the share of that one's
    /// flow that then goes to the first.
    #[inline]
    fn visit_outages(&self, mut visit: impl FnMut(usize, usize, f64)) {
        for batch in self.outages.chunks(OUTAGE_BATCH) {
            let angles = self.transfers(batch);
            for (k, &out) in batch.iter().enumerate() {
                let around = 1.0 - self.flow(out, &angles, k);
                for line in (0..self.branches.len()).filter(|&line| line != out) {
                    visit(line, out, self.flow(line, &angles, k) / around);
                }
            }
        }
    }

    /// For each line and period whose flow breaks a limit by more than `tolerance_mw`, the limit
    /// that it breaks most.
    pub(crate) fn excesses(&self, flows: &[Vec<f64>], tolerance_mw: f64) -> Vec<Excess> {
        let periods = flows.first().map_or(0, Vec::len);
        let mut worst: Vec<Option<Excess>> = vec![None; flows.len() * periods];
        let mut study = |limit: FlowLimit, out: usize, diverted: f64| {
            let pairs = flows[limit.line].iter().zip(&flows[out]);
            for (period, ((own, lost), most)) in pairs.zip(self.limit_mw(limit)).enumerate() {
                let flow = own + diverted * lost;
                let (mw, entry) = (flow.abs() - most, &mut worst[limit.line * periods + period]);
                if mw > tolerance_mw && entry.is_none_or(|known| mw > known.mw) {
                    *entry = Some(Excess { limit, period, mw, is_reverse: flow < 0.0 });
                }
            }
        };
        self.limits_in(None).for_each(|limit| study(limit, limit.line, 0.0));
        let peak = |series: &Vec<f64>| series.iter().fold(0.0_f64, |peak, mw| peak.max(mw.abs()));
        let peaks: Vec<f64> = flows.iter().map(peak).collect();
        let lowest = |series: &[f64]| series.iter().copied().fold(f64::INFINITY, f64::min);
        let lowest: Vec<f64> =
            self.branches.iter().map(|it| lowest(&it.emergency_limits)).collect();
        self.visit_outages(|line, out, diverted| {
            if peaks[line] + diverted.abs() * peaks[out] > lowest[line] {
                study(FlowLimit { line, outage: Some(out) }, out, diverted);
            }
        });
        worst.into_iter().flatten().collect()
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
        let mut most_diverted = 0.0_f64;
        if !shares.is_empty() {
            self.visit_outages(|_, _, diverted| most_diverted = most_diverted.max(diverted.abs()));
        }
        (1.0 + shares.iter().sum::<f64>()) * (1.0 + most_diverted) * (sent_mw + 2.0 * shifts)
    }
}
