//! What annealing may change in a stretch of the case, and what it costs.

use uc_model::Schedule;
use uc_model::form::internal::Model;

use super::chain::{Chain, Cooling};
use super::pattern::{Pattern, Rules, is_on, pattern};
use super::stack::MeritOrder;
use crate::lagrange::price_level;
use crate::search::core::Guide;

/// The most states that are open to change.
const MOST_OPEN: usize = 1500;
/// The first and the last temperature, as shares of the gap.
const TEMPERATURES: (f64, f64) = (0.1, 0.003);
/// The first and the last price of a breach, as multiples of the usual price.
const PENALTIES: (f64, f64) = (3.0, 60.0);

pub(super) struct Landscape<'a> {
    /// The stretch, as a case of its own.
    pub(super) model: &'a Model<'a>,
    /// The best schedule of the whole case, and the period of it in which the stretch begins.
    pub(super) best: &'a Schedule,
    pub(super) first: usize,
    pub(super) order: MeritOrder,
    pub(super) rules: Vec<Rules<'a>>,
    /// The open states that moves start from. Those nearer the margin come more than once.
    pub(super) cells: Vec<(usize, usize)>,
    /// For each period, the units of those states.
    pub(super) rivals: Vec<Vec<usize>>,
    pub(super) start: Vec<Pattern>,
    open: usize,
}

impl<'a> Landscape<'a> {
    /// Opens the states of the first `open_periods` whose change has the least regret, within `gap`.
    pub(super) fn new(
        model: &'a Model,
        guide: &Guide,
        best: &'a Schedule,
        (first, open_periods): (usize, usize),
        gap: f64,
    ) -> Self {
        let periods = model.case.periods();
        let against = |item: usize, t: usize| {
            guide.regrets[item][first + t][usize::from(!best.on[item][first + t])]
        };
        let mut regrets: Vec<f64> = (0..best.on.len())
            .flat_map(|item| (0..open_periods).map(move |t| against(item, t)))
            .collect();
        regrets.sort_unstable_by(f64::total_cmp);
        let most = regrets.get(MOST_OPEN).map_or(gap, |regret| regret.min(gap));
        let mut this = Self {
            model,
            best,
            first,
            order: MeritOrder::new(model, price_level(model)),
            rules: Vec::new(),
            cells: Vec::new(),
            rivals: vec![Vec::new(); periods],
            start: best
                .on
                .iter()
                .map(|on| pattern(on[first..first + periods].iter().copied()))
                .collect(),
            open: 0,
        };
        for (item, unit) in model.units.iter().enumerate() {
            let is_open = |t: usize| unit.forced[t].is_none() && against(item, t) <= most;
            this.rules.push(Rules::new(unit, pattern((0..open_periods).map(is_open))));
            for t in (0..open_periods).filter(|&t| is_open(t)) {
                let repeats = [1.0, 0.3, 0.1, 0.03]
                    .iter()
                    .filter(|&&share| against(item, t) <= share * most)
                    .count();
                this.cells.extend(std::iter::repeat_n((item, t), repeats));
                this.rivals[t].extend(std::iter::repeat_n(item, repeats));
                this.open += 1;
            }
        }
        this
    }

    /// The quick model's cost of the best schedule.
    pub(super) fn estimate(&self) -> f64 {
        Chain::new(self, 0).cost()
    }

    /// How to cool with this many moves for each open state.
    pub(super) fn cooling(&self, sweeps: usize, gap: f64) -> Cooling {
        let level = price_level(self.model);
        Cooling {
            moves: sweeps * self.open,
            temperature: (TEMPERATURES.0 * gap, TEMPERATURES.1 * gap),
            penalty: (PENALTIES.0 * level, PENALTIES.1 * level),
        }
    }

    /// The best schedule's commitment, with these patterns in the stretch.
    pub(super) fn commitment(&self, patterns: &[Pattern]) -> Vec<Vec<bool>> {
        let mut on = self.best.on.clone();
        for (on, &bits) in on.iter_mut().zip(patterns) {
            (0..self.model.case.periods()).for_each(|t| on[self.first + t] = is_on(bits, t));
        }
        on
    }
}
