//! Simulated annealing, which finds the far-reaching swaps that a small tree search misses.

mod chain;
mod landscape;
mod pattern;
mod stack;

use rayon::prelude::*;
use uc_model::Schedule;
use uc_model::form::internal::{LinkKind, Model};

use super::Search;
use super::core::Guide;
use super::neighbourhood::changes;
use super::rota::Work;
use chain::Chain;
use landscape::Landscape;
use pattern::MOST_PERIODS;

/// The moves for each open state on the first turn. Later turns take more.
const SWEEPS: usize = 100;
const MOVE_WORK: Work = 1000.0;
/// A long case is annealed in stretches of this many periods, each seeing half as many beyond.
const STRETCH: usize = 48;

/// On/off values, as `[unit][period]`.
pub(super) type Commitment = Vec<Vec<bool>>;

impl Search<'_> {
    /// Whether the quick model fits. It knows no line limits, and a stretch needs one past.
    pub(super) fn can_anneal(&self) -> bool {
        let congested = self.links.iter().any(|link| matches!(link.kind, LinkKind::Flow(..)));
        !congested
            && (self.model.case.periods() <= MOST_PERIODS || self.model.case.scenarios.len() == 1)
    }

    /// Anneals from the best schedule. Of that and the best commitment found, the worse becomes
    /// the rival. The work is infinite if the quick model is too far off to help.
    pub(super) fn anneal(
        &mut self,
        guide: &Guide,
        turn: usize,
        rival: &mut Option<Commitment>,
    ) -> Work {
        let Some(best) = self.best.as_ref().map(|best| best.schedule.clone()) else { return 0.0 };
        let sweeps = SWEEPS * turn.min(8);
        let (found, moves) = match self.model.case.periods() <= MOST_PERIODS {
            true => self.anneal_whole(guide, &best, sweeps),
            false => self.anneal_stretches(guide, &best, sweeps),
        };
        let mut least = f64::INFINITY;
        for on in found.into_iter().filter(|on| *on != best.on) {
            let cost = self.offer(&on, None).unwrap_or(f64::MAX);
            if cost < least {
                (least, *rival) =
                    (cost, Some(if cost > self.cost() { on } else { best.on.clone() }));
            }
        }
        if moves == 0 {
            f64::INFINITY
        } else {
            (moves * self.model.case.scenarios.len()) as f64 * MOVE_WORK
        }
    }

    /// Makes two runs side by side. Returns what they end with, and the moves made.
    fn anneal_whole(
        &mut self,
        guide: &Guide,
        best: &Schedule,
        sweeps: usize,
    ) -> (Vec<Commitment>, usize) {
        let gap = self.cost() - guide.bound;
        let land = Landscape::new(self.model, guide, best, (0, self.model.case.periods()), gap);
        if (land.estimate() - self.cost()).abs() >= 2.0 * gap {
            return (Vec::new(), 0);
        }
        let (cooling, seeds) =
            (land.cooling(sweeps, gap), [self.random.u64(..), self.random.u64(..)]);
        let run = |&seed: &u64| {
            Some(land.commitment(&Chain::new(&land, seed).run(cooling, self.control)?))
        };
        let mut found: Vec<Commitment> = seeds.par_iter().filter_map(run).collect();
        found.dedup();
        (found, seeds.len() * cooling.moves)
    }

    /// Anneals stretches with some periods between them, so that what they find fits together.
    fn anneal_stretches(
        &mut self,
        guide: &Guide,
        best: &Schedule,
        sweeps: usize,
    ) -> (Vec<Commitment>, usize) {
        let (case, pitch) = (self.model.case, STRETCH + STRETCH / 4);
        let gap = (self.cost() - guide.bound) * STRETCH as f64 / case.periods() as f64;
        let ends = (1 + self.random.usize(..pitch)..case.periods() + STRETCH).step_by(pitch);
        let tasks: Vec<(usize, u64)> = ends.map(|end| (end, self.random.u64(..))).collect();
        let run = |&(end, seed): &(usize, u64)| {
            let (first, seen) =
                (end.saturating_sub(STRETCH), (end + STRETCH / 2).min(case.periods()));
            let mut stretch = case.window(first..seen).ok().filter(|_| !self.control.is_over())?;
            stretch.advance(best, first).ok()?;
            let model = Model::new(&stretch, Default::default()).ok()?;
            let land = Landscape::new(&model, guide, best, (first, end.min(seen) - first), gap);
            let cooling = land.cooling(sweeps, gap);
            let patterns = Chain::new(&land, seed).run(cooling, self.control);
            Some((patterns.map(|patterns| land.commitment(&patterns)), cooling.moves))
        };
        let runs: Vec<(Option<Commitment>, usize)> =
            tasks.par_iter().with_max_len(1).filter_map(run).collect();
        let mut together = best.on.clone();
        runs.iter()
            .flat_map(|run| &run.0)
            .for_each(|on| self.merge(guide, &mut together, &best.on, &changes(&best.on, on)));
        (vec![together], runs.iter().map(|run| run.1).sum())
    }
}
