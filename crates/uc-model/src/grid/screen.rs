//! Finds the limits that some flows break, in the intact grid and after each outage.
//!
//! The outage factors are worked out anew for a batch of outages, one in each vector lane, and are
//! never stored. A line's periods are looked at only if the peaks of the two flows could break it:
//!
//! ```text
//! peak(l) + |outage factor(l, k)|·peak(k) > the lowest emergency limit of l
//! ```

use std::collections::BTreeMap;

use multiversion::multiversion;
use rayon::prelude::*;

use super::factor::{LANES, Lanes};
use super::limits::FlowLimit;
use super::{Angles, Grid};

/// The outages of one task. The tasks' findings are joined in order, whatever the threads.
pub(super) const OUTAGES_IN_A_TASK: usize = 16 * LANES;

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

/// A line with an emergency limit.
struct Watched {
    line: usize,
    /// The places of its ends among the angles.
    from: usize,
    to: usize,
    susceptance: f64,
    /// What its peak flow leaves of its lowest emergency limit.
    room_mw: f64,
}

struct Screen<'a> {
    grid: &'a Grid,
    flows: &'a [Vec<f64>],
    tolerance_mw: f64,
    peaks: Vec<f64>,
    watched: Vec<Watched>,
}

/// The largest excess of each line and period that has one.
#[derive(Default)]
struct Worst(BTreeMap<usize, Vec<Option<Excess>>>);

impl Worst {
    fn keep(&mut self, periods: usize, excesses: impl IntoIterator<Item = Excess>) {
        let mut excesses = excesses.into_iter().peekable();
        let Some(first) = excesses.peek() else { return };
        let known = self.0.entry(first.limit.line).or_insert_with(|| vec![None; periods]);
        for excess in excesses {
            if known[excess.period].is_none_or(|it| excess.mw > it.mw) {
                known[excess.period] = Some(excess);
            }
        }
    }
}

impl Grid {
    /// For each line and period whose flow breaks a limit by more than `tolerance_mw`, the limit
    /// that it breaks most. With a tolerance below 0, a limit that is that near counts too.
    pub(crate) fn excesses(&self, flows: &[Vec<f64>], tolerance_mw: f64) -> Vec<Excess> {
        let peak = |series: &Vec<f64>| series.iter().fold(0.0_f64, |peak, mw| peak.max(mw.abs()));
        let peaks: Vec<f64> = flows.iter().map(peak).collect();
        let watch = |line: usize| {
            let branch = &self.branches[line];
            let lowest = branch.emergency_limits.iter().copied().fold(f64::INFINITY, f64::min);
            let [from, to] = [branch.from, branch.to].map(|bus| self.factor.column_of[bus]);
            let (susceptance, room_mw) =
                (branch.susceptance, lowest - peaks[line] + tolerance_mw.min(0.0));
            lowest.is_finite().then_some(Watched { line, from, to, susceptance, room_mw })
        };
        let lines = 0..if self.outages.is_empty() { 0 } else { flows.len() };
        let watched = lines.filter_map(watch).collect();
        let screen = Screen { grid: self, flows, tolerance_mw, peaks, watched };

        let mut worst = Worst::default();
        for line in 0..flows.len() {
            screen.study(FlowLimit { line, outage: None }, 0.0, &mut worst);
        }
        let outages = if screen.watched.is_empty() { &[] } else { &self.outages[..] };
        let tasks = outages.par_chunks(OUTAGES_IN_A_TASK).map(|some| after_outages(&screen, some));
        for series in tasks.collect::<Vec<_>>().into_iter().flat_map(|found| found.0.into_values())
        {
            worst.keep(series.len(), series.into_iter().flatten());
        }
        worst.0.into_values().flatten().flatten().collect()
    }
}

impl Screen<'_> {
    /// Looks at every period of a limit, under which the line takes this share of the outage's flow.
    #[inline(always)]
    fn study(&self, limit: FlowLimit, diverted: f64, worst: &mut Worst) {
        let (own, lost) =
            (&self.flows[limit.line], &self.flows[limit.outage.unwrap_or(limit.line)]);
        let flows = own.iter().zip(lost).map(|(own, lost)| own + diverted * lost);
        let states = flows.zip(self.grid.limit_mw(limit));
        let is_broken = |(flow, most): (f64, &f64)| flow.abs() - most > self.tolerance_mw;
        if states.clone().fold(false, |any, it| any | is_broken(it)) {
            let excess = |(period, (flow, most)): (usize, (f64, &f64))| Excess {
                limit,
                period,
                mw: flow.abs() - most,
                is_reverse: flow < 0.0,
            };
            worst.keep(own.len(), states.enumerate().filter(|it| is_broken(it.1)).map(excess));
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn after_outages(screen: &Screen, outages: &[usize]) -> Worst {
    let (grid, mut worst, mut angles) = (screen.grid, Worst::default(), Angles::default());
    for batch in outages.chunks(LANES) {
        grid.transfers(batch, &mut angles);
        let (mut magnified, mut peaks): (Lanes, Lanes) = Default::default();
        for (k, &out) in batch.iter().enumerate() {
            magnified[k] = 1.0 / (1.0 - grid.flow(out, &angles)[k]);
            peaks[k] = screen.peaks[out];
        }
        for &Watched { line, from, to, susceptance, room_mw } in &screen.watched {
            let (from, to) = (&angles.0[from], &angles.0[to]);
            let (mut diverted, mut any) = (Lanes::default(), false);
            for k in 0..LANES {
                diverted[k] = susceptance * (from[k] - to[k]) * magnified[k];
                any |= diverted[k].abs() * peaks[k] > room_mw;
            }
            if any {
                for (k, &out) in batch.iter().enumerate() {
                    if out != line && diverted[k].abs() * peaks[k] > room_mw {
                        screen.study(
                            FlowLimit { line, outage: Some(out) },
                            diverted[k],
                            &mut worst,
                        );
                    }
                }
            }
        }
    }
    worst
}
