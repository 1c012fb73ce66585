//! One run of simulated annealing on the merit-order model.

use super::merit_order::{Part, Period};
use super::moves::{Change, MOST_CHANGES, propose};
use super::pattern::{Pattern, interval, is_on, periods_of};
use super::space::{Cell, Space};
use crate::accuracy::{FINE, ZERO_MW};
use crate::dispatch::Commitment;
use crate::progress::Control;

/// A figure that moves geometrically over a run.
#[derive(Clone, Copy)]
struct Course {
    first: f64,
    last: f64,
}

/// The temperature, as a share of the gap.
const TEMPERATURE: Course = Course { first: 0.1, last: 0.003 };
/// The price of a MW of breach, as a multiple of the usual price.
const PENALTY: Course = Course { first: 3.0, last: 60.0 };
const STAGES: usize = 50;
/// A start that is already good is left in these first stages, and only what follows is kept.
const WARM_UP_STAGES: usize = STAGES / 4;

impl Course {
    fn at(self, stage: usize) -> f64 {
        self.first * (self.last / self.first).powf(stage as f64 / (STAGES - 1) as f64)
    }
}

/// What the model makes of a commitment, or of a change to it.
#[derive(Clone, Copy, Default)]
struct Score {
    cost: f64,
    breach_mw: f64,
}

pub(super) struct Chain<'a> {
    space: &'a Space<'a>,
    patterns: Vec<Pattern>,
    /// Each unit's cost apart from its output above the minimum.
    fixed_costs: Vec<f64>,
    /// By unit, then period.
    parts: Vec<Part>,
    /// By period, then scenario.
    periods: Vec<Period>,
    /// By period, then scenario, then place in the merit order.
    widths: Vec<f64>,
    score: Score,
    /// What the move in hand has replaced.
    old_parts: Vec<(Cell, Part)>,
    old_periods: Vec<Period>,
    random: fastrand::Rng,
}

impl<'a> Chain<'a> {
    pub(super) fn new(space: &'a Space, seed: u64) -> Self {
        let (start, periods) = (&space.start, space.system.case().periods());
        let fixed_costs = space.rules.iter().zip(start).map(|(rules, &bits)| rules.cost(bits));
        let mut this = Self {
            space,
            patterns: vec![0; start.len()],
            fixed_costs: fixed_costs.map(|cost| cost.unwrap_or(0.0)).collect(),
            parts: vec![Part::default(); start.len() * periods],
            periods: space.order.empty_periods.clone(),
            widths: space.order.empty_widths.clone(),
            score: Score::default(),
            old_parts: Vec::new(),
            old_periods: Vec::new(),
            random: fastrand::Rng::with_seed(seed),
        };
        let all: Vec<Change> =
            start.iter().zip(0..).map(|(&bits, item)| Change { item, bits }).collect();
        this.score = this.apply(&all, interval(0..periods));
        this.score.cost += this.fixed_costs.iter().sum::<f64>();
        this.patterns.clone_from(start);
        this
    }

    /// The estimated cost of the current commitment.
    pub(super) fn cost(&self) -> f64 {
        self.score.cost
    }

    /// Returns the best commitment that the model can serve.
    pub(super) fn run(mut self, sweeps: usize, control: Control) -> Option<Commitment> {
        let (space, mut changes) = (self.space, Vec::new());
        let (mut least, mut best) = (f64::INFINITY, Vec::new());
        for stage in (0..STAGES).take_while(|_| !control.is_over()) {
            let temperature = TEMPERATURE.at(stage) * space.gap;
            let penalty = PENALTY.at(stage) * space.system.price_level();
            for _ in 0..space.moves(sweeps) / STAGES {
                propose(space, &self.patterns, &mut self.random, &mut changes);
                let allowed = -temperature * (1.0 - self.random.f64()).ln();
                if self.attempt(&changes, allowed, penalty)
                    && stage >= WARM_UP_STAGES
                    && self.score.breach_mw < 10.0 * ZERO_MW
                    && self.score.cost + FINE * self.score.cost.abs() < least
                {
                    least = self.score.cost;
                    best.clone_from(&self.patterns);
                }
            }
        }
        least.is_finite().then(|| space.commitment(&best))
    }

    /// Makes the changes if they are legal and raise the penalised cost by at most `allowed`.
    fn attempt(&mut self, changes: &[Change], allowed: f64, penalty: f64) -> bool {
        let (mut fixed_costs, mut rise, mut touched) = ([0.0; MOST_CHANGES], 0.0, 0);
        for (&Change { item, bits }, cost) in changes.iter().zip(&mut fixed_costs) {
            let rules = &self.space.rules[item];
            let is_open = (bits ^ self.patterns[item]) & !rules.open == 0;
            let Some(own) = is_open.then(|| rules.cost(bits)).flatten() else { return false };
            *cost = own;
            rise += own - self.fixed_costs[item];
            touched |= rules.affected(self.patterns[item], bits);
        }
        // A period's cost depends on the one before it too.
        touched = (touched | touched << 1) & interval(0..self.space.partners.len());
        let change = self.apply(changes, touched);
        if rise + change.cost + penalty * change.breach_mw > allowed {
            self.undo(touched);
            return false;
        }
        for (&Change { item, bits }, cost) in changes.iter().zip(fixed_costs) {
            (self.patterns[item], self.fixed_costs[item]) = (bits, cost);
        }
        self.score.cost += rise + change.cost;
        self.score.breach_mw += change.breach_mw;
        true
    }

    /// Updates the touched periods, and returns the change in their score.
    fn apply(&mut self, changes: &[Change], touched: Pattern) -> Score {
        let (space, scenarios) = (self.space, &self.space.system.case().scenarios);
        let (count, places) = (scenarios.len(), space.order.places());
        self.old_parts.clear();
        self.old_periods.clear();
        for t in periods_of(touched) {
            self.old_periods.extend_from_slice(&self.periods[t * count..][..count]);
        }
        for &Change { item, bits } in changes {
            let rules = &space.rules[item];
            for t in periods_of(rules.affected(self.patterns[item], bits)) {
                let part = match is_on(bits, t) {
                    true => Part::new(rules.unit.p_min(), rules.limits(bits, t)),
                    false => Part::default(),
                };
                let old = self.replace(Cell { item, t }, part);
                self.old_parts.extend((old != part).then_some((Cell { item, t }, old)));
            }
        }
        let mut change = Score::default();
        for t in periods_of(touched) {
            for (at, scenario) in (t * count..).zip(scenarios) {
                let (earlier, [period, ..]) = self.periods.split_at_mut(at) else { continue };
                let old = Score { cost: period.cost, breach_mw: period.breach_mw };
                let before = at.checked_sub(count).map(|before| &earlier[before]);
                space.order.settle(period, &self.widths[at * places..][..places], before);
                change.cost += scenario.probability * (period.cost - old.cost);
                change.breach_mw += (period.breach_mw - old.breach_mw) / (count as f64).sqrt();
            }
        }
        change
    }

    fn replace(&mut self, Cell { item, t }: Cell, part: Part) -> Part {
        let (order, count) = (&self.space.order, self.space.system.case().scenarios.len());
        let old = std::mem::replace(&mut self.parts[item * self.space.partners.len() + t], part);
        if old != part {
            for at in t * count..(t + 1) * count {
                let widths = &mut self.widths[at * order.places()..];
                order.replace(&mut self.periods[at], widths, item, old, part);
            }
        }
        old
    }

    fn undo(&mut self, touched: Pattern) {
        while let Some((cell, part)) = self.old_parts.pop() {
            self.replace(cell, part);
        }
        let count = self.space.system.case().scenarios.len();
        for (t, old) in periods_of(touched).zip(self.old_periods.chunks(count)) {
            self.periods[t * count..][..count].copy_from_slice(old);
        }
    }
}
