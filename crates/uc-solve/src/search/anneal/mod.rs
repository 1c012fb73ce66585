//! Simulated annealing, which finds the far-reaching swaps that a small tree search misses.

mod chain;
mod pattern;
mod stack;

use rayon::prelude::*;
use uc_model::Schedule;
use uc_model::form::internal::{LinkKind, Model};

use super::Search;
use super::core::Guide;
use super::rota::Work;
use crate::Stage;
use crate::lagrange::price_level;
use chain::{Chain, Cooling};
use pattern::{MOST_PERIODS, Pattern, Rules, is_on, pattern};
use stack::MeritOrder;

/// The runs made side by side.
const CHAINS: usize = 2;
const MOVE_WORK: Work = 1000.0;
/// The most states that are open to change.
const MOST_OPEN: usize = 1500;

/// What all runs share.
struct Landscape<'a> {
    model: &'a Model<'a>,
    like: Option<&'a Schedule>,
    order: MeritOrder,
    rules: Vec<Rules<'a>>,
    /// The open states that moves start from. Those nearer the margin come more than once.
    cells: Vec<(usize, usize)>,
    /// For each period, the units of those states.
    rivals: Vec<Vec<usize>>,
}

impl Search<'_> {
    /// Whether the quick model fits: it knows no line limits.
    pub(super) fn can_anneal(&self) -> bool {
        let congested = self.links.iter().any(|link| matches!(link.kind, LinkKind::Flow(..)));
        self.options.uses(Stage::Annealing) && self.model.case.periods() <= MOST_PERIODS && !congested
    }

    /// Anneals from the best schedule, for longer on each turn. Its best commitment that is not
    /// an improvement becomes the rival.
    pub(super) fn anneal(&mut self, guide: &Guide, turn: u32, rival: &mut Option<Vec<Vec<bool>>>) -> Work {
        let sweeps = mbqp::tune("SW", 100.0) as usize * turn.min(8) as usize;
        let Some((found, moves)) = self.run_chains(guide, sweeps) else { return f64::INFINITY };
        let (before, mut least) = (self.best.as_ref().map(|best| best.schedule.on.clone()), f64::INFINITY);
        for on in found {
            let cost = self.offer(&on, None).unwrap_or(f64::MAX);
            self.log(|| format!("  true {cost:.0}"));
            if cost < least {
                (least, *rival) = (cost, if cost > self.cost() { Some(on) } else { before.clone() });
            }
        }
        (CHAINS * moves * self.model.case.scenarios.len()) as f64 * MOVE_WORK
    }

    /// Returns the commitments that the runs end with, the most promising first, and the moves of
    /// each run. Returns `None` if the quick model is too far off to help.
    fn run_chains(&mut self, guide: &Guide, sweeps: usize) -> Option<(Vec<Vec<Vec<bool>>>, usize)> {
        let seeds: Vec<u64> = (0..CHAINS).map(|_| self.random.u64(..)).collect();
        let best = self.best.as_ref()?;
        let (model, periods) = (self.model, self.model.case.periods());
        let gap = best.cost - guide.bound;
        let regret = gap.min(guide.regret_for(mbqp::tune("MO", MOST_OPEN as f64) as usize));
        let level = price_level(model);
        let mut land = Landscape {
            model,
            like: Some(&best.schedule),
            order: MeritOrder::new(model, level),
            rules: Vec::new(),
            cells: Vec::new(),
            rivals: vec![Vec::new(); periods],
        };
        let mut count = 0;
        for (item, (unit, on)) in model.units.iter().zip(&best.schedule.on).enumerate() {
            let against = |t: usize| guide.regrets[item][t][usize::from(!on[t])];
            land.rules.push(Rules::new(unit, pattern((0..periods).map(|t| against(t) <= regret))));
            for t in (0..periods).filter(|&t| against(t) <= regret) {
                let repeats = [1.0, 0.3, 0.1, 0.03].iter().filter(|&&share| against(t) <= share * regret).count();
                land.cells.extend(std::iter::repeat_n((item, t), repeats));
                land.rivals[t].extend(std::iter::repeat_n(item, repeats));
                count += 1;
            }
        }
        let start: Vec<Pattern> = best.schedule.on.iter().map(|on| pattern(on.iter().copied())).collect();
        let error = (Chain::new(&land, &start, 0).cost() - best.cost).abs();
        if land.cells.is_empty() || error >= 2.0 * gap {
            return None;
        }
        let cooling = Cooling {
            moves: sweeps * count,
            hot: mbqp::tune("HOT", 0.1) * gap,
            cold: mbqp::tune("COLD", 0.003) * gap,
            penalty: (mbqp::tune("PEN0", 3.0) * level, mbqp::tune("PEN1", 60.0) * level),
        };
        let run = |&seed: &u64| Chain::new(&land, &start, seed).run(cooling, self.control);
        let mut found: Vec<(f64, Vec<Pattern>)> = seeds.par_iter().filter_map(run).collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found.dedup_by(|a, b| a.1 == b.1);
        found.retain(|found| found.1 != start);
        self.log(|| format!("anneal open {count} est {:?}", found.iter().map(|f| f.0.round()).collect::<Vec<_>>()));
        let states = |&bits: &Pattern| (0..periods).map(|t| is_on(bits, t)).collect();
        let commitments = found.iter().map(|found| found.1.iter().map(states).collect());
        Some((commitments.collect(), cooling.moves))
    }
}
