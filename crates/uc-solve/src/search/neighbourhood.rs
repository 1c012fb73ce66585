//! Improves the best schedule by re-solving a time window for the units nearest the margin.

use std::ops::Range;

use mbqp::Settings;
use rayon::prelude::*;
use uc_model::Schedule;
use uc_model::form::internal::{Pinned, Restriction};

use super::Search;
use super::core::Guide;
use super::followers::free_output;
use crate::dispatch::decided;
use crate::engine::Task;

/// The neighbourhoods that are searched side by side.
const BATCH: usize = 4;
const NODES: usize = 60;
/// The dispatch is free for this many periods on each side of a window.
const MARGIN: usize = 2;

pub(super) struct Plan {
    /// How many states a neighbourhood leaves open.
    size: f64,
    /// The work spent since the last improvement, in iterations times columns.
    pub(super) idle_work: f64,
}

impl Plan {
    pub(super) fn new(_: &Guide) -> Self {
        Self { size: mbqp::tune("NSIZE", 100.0), idle_work: 0.0 }
    }
}

struct Neighbourhood {
    states: Vec<Vec<Option<bool>>>,
    periods: Range<usize>,
    free: Vec<Vec<bool>>,
    seed: u64,
}

struct Outcome {
    better: Option<(f64, Schedule)>,
    finished: bool,
    work: f64,
}

impl Search<'_> {
    pub(super) fn improve(&mut self, guide: &Guide, plan: &mut Plan) {
        let Some(best) = self.best.clone() else { return };
        let batch: Vec<Neighbourhood> =
            (0..BATCH).map(|_| self.choose(guide, &best.schedule, plan.size as usize)).collect();
        let outcomes: Vec<Outcome> =
            batch.par_iter().map(|part| self.explore(guide, &best.schedule, part)).collect();
        self.log(|| {
            format!(
                "lns size {:.0} {:?}",
                plan.size,
                outcomes
                    .iter()
                    .zip(&batch)
                    .map(|(o, b)| format!(
                        "{:?} {} {:.0}M {:.0}",
                        b.periods,
                        o.finished,
                        o.work / 1e6,
                        o.better.as_ref().map_or(0.0, |b| best.cost - b.0)
                    ))
                    .collect::<Vec<_>>()
            )
        });
        for outcome in &outcomes {
            plan.size =
                (plan.size * if outcome.finished { 1.06 } else { 0.92 }).clamp(30.0, 3000.0);
            plan.idle_work += outcome.work;
        }
        let mut better: Vec<(f64, Schedule)> =
            outcomes.into_iter().filter_map(|outcome| outcome.better).collect();
        better.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (rank, (_, schedule)) in better.iter().enumerate() {
            let Some(now) = self.best.as_ref().filter(|_| !self.is_done()) else { break };
            if let Some(on) = combine(&best.schedule.on, &now.schedule.on, &schedule.on) {
                let _ = self.offer(&on, (rank == 0).then_some(schedule));
            }
        }
        if self.cost() < best.cost - 0.01 * (best.cost - self.bound) {
            plan.idle_work *= 0.5;
        }
    }

    fn choose(&mut self, guide: &Guide, best: &Schedule, size: usize) -> Neighbourhood {
        let (periods, units) = (self.model.case.periods(), &self.model.units);
        let hours = [8.0, 12.0, 16.0, 24.0, 48.0][self.random.usize(..5)];
        let length = ((hours / self.model.case.step_h()) as usize).clamp(4, 96).min(periods);
        let first = self
            .random
            .usize(..periods + length / 2)
            .saturating_sub(3 * length / 4)
            .min(periods - length);
        // A change whose regret is above the whole gap cannot pay. The rest are ranked with noise.
        let gap = self.cost() - guide.bound;
        let mut cells = Vec::new();
        for item in 0..units.len() {
            let (factor, offset) =
                ((3.0 * self.random.f64()).exp(), 0.02 * gap * self.random.f64().powi(2));
            for t in first..first + length {
                let regret = guide.regrets[item][t][usize::from(!best.on[item][t])];
                cells.extend((regret < gap).then_some((factor * regret + offset, item, t)));
            }
        }
        cells.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut states = decided(&best.on);
        cells.iter().take(size).for_each(|&(_, item, t)| states[item][t] = None);
        let periods = first.saturating_sub(MARGIN)..(first + length + MARGIN).min(periods);
        let free = free_output(self.model, &guide.evaluation.prices, best, &states, periods.clone());
        Neighbourhood { states, periods, free, seed: self.random.u64(..) }
    }

    fn explore(&self, guide: &Guide, best: &Schedule, part: &Neighbourhood) -> Outcome {
        let pinned = Pinned { schedule: best, periods: part.periods.clone(), free: &part.free };
        let restriction =
            Restriction { pinned: Some(&pinned), ..self.restriction(guide, &part.states) };
        let task = Task::restricted(self.model, &restriction);
        let nodes = mbqp::tune("NNODES", NODES as f64) as usize;
        let mut settings = Settings::default();
        let worthwhile = (0.01 * (self.cost() - self.bound)).max(1e-8 * self.cost().abs());
        (settings.gap, settings.absolute_gap, settings.tolerance) = (0.0, worthwhile, 1e-8);
        (settings.cutoff, settings.node_limit, settings.seed) =
            (Some(self.cost() - 0.01 * worthwhile), Some(nodes), part.seed);
        let solution = task.solve(&settings, self.control);
        let decode = |x: Vec<f64>| self.model.decode(&restriction, &task.index, &x);
        Outcome {
            finished: solution.nodes < nodes,
            work: ((solution.iterations + 10) * (task.problem.linear.len() + 100)) as f64,
            better: solution.objective.zip(solution.x.map(decode)),
        }
    }
}

/// Makes in `now` the changes that lead from `base` to `other`, unless both changed the same unit.
fn combine(base: &[Vec<bool>], now: &[Vec<bool>], other: &[Vec<bool>]) -> Option<Vec<Vec<bool>>> {
    let unit = |((base, now), other): ((&Vec<bool>, &Vec<bool>), &Vec<bool>)| {
        if other == base || other == now {
            Some(now.clone())
        } else {
            (now == base).then(|| other.clone())
        }
    };
    base.iter().zip(now).zip(other).map(unit).collect()
}
