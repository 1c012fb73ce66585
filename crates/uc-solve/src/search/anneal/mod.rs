//! Simulated annealing, which finds the far-reaching swaps that a small tree search misses.

mod chain;
mod pattern;
mod stack;

use rayon::prelude::*;
use uc_model::Schedule;
use uc_model::form::internal::{LinkKind, Model};

use super::Search;
use super::core::Guide;
use crate::Stage;
use crate::lagrange::price_level;
use chain::{Chain, Cooling};
use pattern::{MOST_PERIODS, Pattern, Rules, is_on, pattern};
use stack::MeritOrder;

/// The runs made side by side.
const CHAINS: usize = 2;
/// The most states that are open to change.
const MOST_OPEN: usize = 2500;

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

    /// Anneals from the best schedule with this many moves for each open state, and returns the
    /// commitments that the runs end with, the most promising first.
    pub(super) fn anneal(&mut self, guide: &Guide, sweeps: usize) -> Vec<Vec<Vec<bool>>> {
        let seeds: Vec<u64> = (0..CHAINS).map(|_| self.random.u64(..)).collect();
        let Some(best) = &self.best else { return Vec::new() };
        let (model, periods) = (self.model, self.model.case.periods());
        let gap = best.cost - guide.bound;
        let regret = gap.min(guide.regret_for(MOST_OPEN));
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
        if land.cells.is_empty() || gap <= 0.0 {
            return Vec::new();
        }
        let start: Vec<Pattern> = best.schedule.on.iter().map(|on| pattern(on.iter().copied())).collect();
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
        found.into_iter().map(|found| found.1.iter().map(states).collect()).collect()
    }
}
