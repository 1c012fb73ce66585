//! What annealing may change in a stretch of the case.

use std::ops::Range;

use uc_model::Schedule;
use uc_model::decomposition::System;

use super::merit_order::MeritOrder;
use super::pattern::{Pattern, Rules, is_on, pattern};
use crate::dispatch::Commitment;
use crate::search::Relaxation;

/// The most states that are open to change.
const MOST_OPEN: usize = 1500;
/// A state is drawn once more for each of these shares of the largest regret that it is within.
const NEARNESS: [f64; 4] = [1.0, 0.3, 0.1, 0.03];

/// The schedule of the whole case that annealing starts from.
pub(super) struct Incumbent<'a> {
    pub(super) relaxation: &'a Relaxation,
    pub(super) schedule: &'a Schedule,
    /// The power of what is neither a unit nor an offer, as `[scenario][period]`. It stays as it is.
    held_mw: Vec<Vec<f64>>,
}

impl<'a> Incumbent<'a> {
    pub(super) fn new(system: &System, relaxation: &'a Relaxation, schedule: &'a Schedule) -> Self {
        let mut held_mw = vec![vec![0.0; system.case().periods()]; schedule.dispatch.len()];
        let others = system.units().len()..system.resource_count();
        for resource in others.filter(|&resource| system.offer(resource, 0, 0).is_none()) {
            let power_mw = system.plan_in(resource, schedule).power_mw;
            held_mw.iter_mut().flatten().zip(power_mw).for_each(|(sum, mw)| *sum += mw);
        }
        Self { relaxation, schedule, held_mw }
    }
}

/// One unit in one period.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) item: usize,
    pub(super) t: usize,
}

pub(super) struct Space<'a> {
    /// The stretch, as a case of its own.
    pub(super) system: &'a System<'a>,
    incumbent: &'a Commitment,
    /// The period of the whole case in which the stretch begins.
    first: usize,
    /// The stretch's share of the gap, which sets the temperature.
    pub(super) gap: f64,
    pub(super) order: MeritOrder,
    pub(super) rules: Vec<Rules<'a>>,
    /// The open states that moves start from. Those nearer the margin come more than once.
    pub(super) cells: Vec<Cell>,
    /// For each period, the units of those states.
    pub(super) partners: Vec<Vec<usize>>,
    pub(super) start: Vec<Pattern>,
    open_states: usize,
}

impl<'a> Space<'a> {
    /// Opens the states of least regret, within `gap`, in these periods of the whole case. They are
    /// the first periods of `system`.
    pub(super) fn new(
        system: &'a System,
        incumbent: &Incumbent<'a>,
        open: Range<usize>,
        gap: f64,
    ) -> Self {
        let (periods, first, on) = (system.case().periods(), open.start, &incumbent.schedule.on);
        let regret = |item: usize, t: usize| {
            incumbent.relaxation.regrets[item][first + t][usize::from(!on[item][first + t])]
        };
        let mut regrets: Vec<f64> =
            (0..on.len()).flat_map(|item| (0..open.len()).map(move |t| regret(item, t))).collect();
        regrets.sort_unstable_by(f64::total_cmp);
        let most = regrets.get(MOST_OPEN).map_or(gap, |regret| regret.min(gap));
        let mut this = Self {
            system,
            incumbent: on,
            first,
            gap,
            order: MeritOrder::new(system, |s, t| incumbent.held_mw[s][first + t]),
            rules: Vec::new(),
            cells: Vec::new(),
            partners: vec![Vec::new(); periods],
            start: on
                .iter()
                .map(|on| pattern(on[first..first + periods].iter().copied()))
                .collect(),
            open_states: 0,
        };
        for (item, unit) in system.units().enumerate() {
            let is_open = |t: usize| unit.forced()[t].is_none() && regret(item, t) <= most;
            this.rules.push(Rules::new(unit, pattern((0..open.len()).map(is_open))));
            for t in (0..open.len()).filter(|&t| is_open(t)) {
                let repeats =
                    NEARNESS.iter().filter(|&&share| regret(item, t) <= share * most).count();
                this.cells.extend(std::iter::repeat_n(Cell { item, t }, repeats));
                this.partners[t].extend(std::iter::repeat_n(item, repeats));
                this.open_states += 1;
            }
        }
        this
    }

    /// The moves of a run that makes this many for each open state.
    pub(super) fn moves(&self, sweeps: usize) -> usize {
        sweeps * self.open_states
    }

    /// The incumbent's commitment, with these patterns in the stretch.
    pub(super) fn commitment(&self, patterns: &[Pattern]) -> Commitment {
        let mut on = self.incumbent.clone();
        for (on, &bits) in on.iter_mut().zip(patterns) {
            (0..self.partners.len()).for_each(|t| on[self.first + t] = is_on(bits, t));
        }
        on
    }
}
