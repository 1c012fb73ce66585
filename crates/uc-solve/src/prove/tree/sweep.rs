//! Improves a long schedule by dives in one window of time after the other.
//!
//! A pivot reaches as far as the open states do, so a dive over a week costs many times more than one in
//! each of its days. Two windows, half the horizon apart, are searched side by side.

use std::ops::Range;

use fastrand::Rng;
use rayon::prelude::*;

use super::compact::window;
use super::master::Point;
use super::setting::Setting;
use super::{DISPATCH_WORK, LEAST_DIVE_WORK, dive_goal};
use crate::dispatch::Commitment;
use crate::engine::Work;
use crate::search::{Relaxation, Search};

/// The windows of a first sweep are long enough to undo a run of a large unit, and its time off.
const FIRST_HOURS: f64 = 60.0;
/// The least and most length of those of a later one.
const LATER_HOURS: (f64, f64) = (30.0, 48.0);
/// Each window has at least this share of its periods in common with the next.
const OVERLAP: f64 = 0.35;

/// Goes over the horizon once, from a rounded commitment that need not be the best so far.
pub(crate) fn first_sweep(search: &mut Search, relaxation: &Relaxation, on: Commitment) {
    if let Ok(cost) = search.try_commitment(&on, None) {
        Sweep { search, relaxation, on, cost, work: 0.0 }.run(FIRST_HOURS);
    }
}

/// Goes over the horizon once, from the incumbent. Returns the work.
pub(crate) fn sweep(search: &mut Search, relaxation: &Relaxation) -> Work {
    let Some(incumbent) = &search.incumbent else { return LEAST_DIVE_WORK };
    let (on, cost, (least, most)) = (incumbent.schedule.on.clone(), incumbent.cost, LATER_HOURS);
    let hours = least + (most - least) * search.random.f64();
    Sweep { search, relaxation, on, cost, work: LEAST_DIVE_WORK }.run(hours)
}

struct Sweep<'s, 'a> {
    search: &'s mut Search<'a>,
    relaxation: &'s Relaxation,
    /// The commitment so far, and its cost.
    on: Commitment,
    cost: f64,
    work: Work,
}

impl Sweep<'_, '_> {
    fn run(mut self, hours: f64) -> Work {
        let case = self.search.system.case();
        let windows = windows(case.periods(), (hours / case.step_h()).ceil() as usize);
        let half = windows.len().div_ceil(2);
        for k in 0..half {
            let pair = [k, (k + half).min(windows.len() - 1)].map(|k| &windows[k]);
            for (point, window) in self.dive(pair).into_iter().zip(pair) {
                // The other window's change, or a line limit that the dive did not know, may rule it out.
                if point.is_some_and(|point| !self.take(&point, window)) {
                    let again = self.dive([window; 2]).into_iter().flatten();
                    let best = again.min_by(|a, b| a.value.total_cmp(&b.value));
                    best.inspect(|point| _ = self.take(point, window));
                }
            }
        }
        self.work
    }

    /// What a dive in each window finds, if that seems cheaper than the commitment so far.
    fn dive(&mut self, windows: [&Range<usize>; 2]) -> Vec<Option<Point>> {
        if self.search.is_done() {
            return Vec::new();
        }
        let tasks = windows.map(|window| (window.clone(), self.search.random.fork()));
        let (search, relaxation) = (&*self.search, self.relaxation);
        let (setting, goal) = (Setting::new(search), dive_goal(search, relaxation, self.cost));
        let dive = |(window, random): (Range<usize>, Rng)| {
            window::dive(&setting, (search, relaxation), &self.on, window, goal, random)
        };
        let dives: Vec<_> = tasks.into_par_iter().map(dive).collect();
        self.work += dives.iter().map(|dive| dive.1).sum::<Work>();
        dives.into_iter().map(|dive| dive.0).collect()
    }

    /// Takes the point's states in the window, if they cost less. Returns `false` if they have no dispatch.
    fn take(&mut self, point: &Point, window: &Range<usize>) -> bool {
        let mut next = self.on.clone();
        for (next, found) in next.iter_mut().zip(point.rounded()) {
            next[window.clone()].copy_from_slice(&found[window.clone()]);
        }
        self.work += DISPATCH_WORK * self.search.size();
        let Ok(cost) = self.search.try_commitment(&next, None) else { return false };
        if cost < self.cost {
            (self.on, self.cost) = (next, cost);
        }
        true
    }
}

/// Windows of this length that cover the horizon.
fn windows(periods: usize, length: usize) -> Vec<Range<usize>> {
    let length = length.min(periods);
    let rest = periods - length;
    let steps = (rest as f64 / ((1.0 - OVERLAP) * length as f64)).ceil().max(1.0) as usize;
    (0..=steps).map(|k| rest * k / steps).map(|first| first..first + length).collect()
}
