//! One run of simulated annealing on the quick model.

use super::landscape::Landscape;
use super::pattern::{Pattern, Rules, interval, is_on, periods_of};
use super::stack::{Part, Period};
use crate::progress::Control;

const STAGES: usize = 50;

/// How a run cools.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    pub(super) moves: usize,
    /// The temperature, at first and at last.
    pub(super) temperature: (f64, f64),
    /// The price of a MW of breach, at first and at last.
    pub(super) penalty: (f64, f64),
}

pub(super) struct Chain<'a> {
    land: &'a Landscape<'a>,
    bits: Vec<Pattern>,
    /// Each unit's cost apart from its output.
    fixed_costs: Vec<f64>,
    /// By unit, then period.
    parts: Vec<Part>,
    /// By period, then scenario.
    periods: Vec<Period>,
    /// By period, then scenario, then place in the merit order.
    widths: Vec<f64>,
    /// The estimated cost, and the expected breach.
    total: (f64, f64),
    /// What the move in hand has changed.
    old_parts: Vec<(usize, usize, Part)>,
    old_periods: Vec<Period>,
    random: fastrand::Rng,
}

impl<'a> Chain<'a> {
    pub(super) fn new(land: &'a Landscape, seed: u64) -> Self {
        let start = &land.start;
        let (case, places) = (land.model.case, land.order.places());
        let scenarios = case.scenarios.len();
        let mut widths = vec![0.0; case.periods() * scenarios * places];
        let empty = |(at, widths): (usize, &mut [f64])| {
            land.order.empty(
                land.model,
                (land.best, land.first),
                (at % scenarios, at / scenarios),
                widths,
            )
        };
        let mut this = Self {
            land,
            bits: vec![0; start.len()],
            fixed_costs: land
                .rules
                .iter()
                .zip(start)
                .map(|(rules, &bits)| rules.cost(bits).unwrap_or(0.0))
                .collect(),
            parts: vec![Part::default(); start.len() * case.periods()],
            periods: widths.chunks_mut(places).enumerate().map(empty).collect(),
            widths,
            total: (0.0, 0.0),
            old_parts: Vec::new(),
            old_periods: Vec::new(),
            random: fastrand::Rng::with_seed(seed),
        };
        let changes: Vec<(usize, Pattern)> = start.iter().copied().enumerate().collect();
        let (cost, breach) = this.apply(&changes, interval(0, case.periods()));
        this.total = (cost + this.fixed_costs.iter().sum::<f64>(), breach);
        this.bits = start.to_vec();
        this
    }

    /// The estimated cost of the current commitment.
    pub(super) fn cost(&self) -> f64 {
        self.total.0
    }

    /// Returns the best commitment that the quick model can serve.
    pub(super) fn run(mut self, cooling: Cooling, control: Control) -> Option<Vec<Pattern>> {
        let mut best: Option<(f64, Vec<Pattern>)> = None;
        let mut changes = Vec::new();
        for stage in (0..STAGES).take_while(|_| !control.is_over()) {
            let between = |(first, last): (f64, f64)| {
                first * (last / first).powf(stage as f64 / (STAGES - 1) as f64)
            };
            let (temperature, penalty) = (between(cooling.temperature), between(cooling.penalty));
            for _ in 0..cooling.moves / STAGES {
                self.propose(&mut changes);
                let allowed = -temperature * (1.0 - self.random.f64()).ln();
                // A start that is already good is left early on, and only what follows is kept.
                if self.attempt(&changes, allowed, penalty)
                    && stage >= STAGES / 4
                    && self.total.1 < 1e-6
                    && best.as_ref().is_none_or(|best| self.total.0 < best.0 - 1e-9 * best.0.abs())
                {
                    let best = best.get_or_insert_default();
                    best.0 = self.total.0;
                    best.1.clone_from(&self.bits);
                }
            }
        }
        best.map(|best| best.1)
    }

    /// Changes one unit near a random open state, and often lets others make up for it.
    fn propose(&mut self, changes: &mut Vec<(usize, Pattern)>) {
        let (land, random) = (self.land, &mut self.random);
        let (item, t) = land.cells[random.usize(..land.cells.len())];
        let (rules, old) = (&land.rules[item], self.bits[item]);
        let (on, (first, end)) = (!is_on(old, t), rules.spell(old, t));
        let mut short = || 1 + (random.u32(..).trailing_zeros() as usize).min(end - first - 1);
        let (one, other) = (short(), short());
        let periods = match random.u8(..8) {
            0 | 1 => (first, end),
            2 | 3 => (first, first + one),
            4 | 5 => (end - one, end),
            6 => {
                if t - first < end - t {
                    (first, t + 1)
                } else {
                    (t, end)
                }
            }
            _ => (t, (t + other).min(end)),
        };
        let mut new = rules.set(old, periods, on, random.bool());
        if random.u8(..8) == 0 && first > 0 && end < rules.periods {
            // Slide the spell by a period, which its minimum time may not allow in two moves.
            let (gained, lost) = if random.bool() { (first - 1, end - 1) } else { (end, first) };
            new = old ^ (1 << gained) ^ (1 << lost);
        }
        changes.clear();
        changes.push((item, new));
        let changed = old ^ new;
        let span =
            (changed.trailing_zeros() as usize, (Pattern::BITS - changed.leading_zeros()) as usize);
        for partner in 0..[0, 0, 1, 1, 1, 1, 2, 2][random.usize(..8)] {
            let t = random.usize(span.0..span.1);
            let wanted =
                if partner > 0 && random.u8(..3) == 0 { is_on(new, t) } else { !is_on(new, t) };
            let rivals = &land.rivals[t];
            let able = |&other: &usize| {
                is_on(self.bits[other], t) != wanted && changes.iter().all(|c| c.0 != other)
            };
            let Some(other) = (0..6).filter_map(|_| random.choice(rivals).copied()).find(able)
            else {
                return;
            };
            let (rules, theirs) = (&land.rules[other], self.bits[other]);
            let bits = match random.u8(..6) {
                0 => rules.set(theirs, rules.spell(theirs, t), wanted, false),
                1 => rules.set(theirs, (t, t + 1), wanted, random.bool()),
                2 if partner == 0 => {
                    // Trade places, from here on or up to here or altogether.
                    let traded = [interval(t, rules.periods), interval(0, t + 1), !0]
                        [random.usize(..3)]
                        & (old ^ theirs);
                    changes[0].1 = old ^ traded;
                    changes.push((other, theirs ^ traded));
                    return;
                }
                _ => rules.set(theirs, span, wanted, random.bool()),
            };
            changes.push((other, bits));
        }
    }

    /// Makes the changes if they are legal and raise the penalised cost by at most `allowed`.
    fn attempt(&mut self, changes: &[(usize, Pattern)], allowed: f64, penalty: f64) -> bool {
        let (mut costs, mut rise, mut touched) = ([0.0; 3], 0.0, 0);
        for (&(item, bits), cost) in changes.iter().zip(&mut costs) {
            let rules = &self.land.rules[item];
            let legal = (bits ^ self.bits[item]) & !rules.open == 0;
            let Some(own) = legal.then(|| rules.cost(bits)).flatten() else { return false };
            *cost = own;
            rise += own - self.fixed_costs[item];
            touched |= affected(rules, self.bits[item], bits);
        }
        touched = (touched | touched << 1) & interval(0, self.land.model.case.periods());
        let (cost, breach) = self.apply(changes, touched);
        if rise + cost + penalty * breach > allowed {
            self.undo(touched);
            return false;
        }
        for (&(item, bits), cost) in changes.iter().zip(costs) {
            (self.bits[item], self.fixed_costs[item]) = (bits, cost);
        }
        self.total = (self.total.0 + rise + cost, self.total.1 + breach);
        true
    }

    /// Updates the touched periods, and returns the change in their cost and breach.
    fn apply(&mut self, changes: &[(usize, Pattern)], touched: Pattern) -> (f64, f64) {
        let (land, scenarios) = (self.land, &self.land.model.case.scenarios);
        let (count, places) = (scenarios.len(), land.order.places());
        self.old_parts.clear();
        self.old_periods.clear();
        for t in periods_of(touched) {
            self.old_periods.extend_from_slice(&self.periods[t * count..][..count]);
        }
        for &(item, bits) in changes {
            let rules = &land.rules[item];
            for t in periods_of(affected(rules, self.bits[item], bits)) {
                let mut part = Part::default();
                if is_on(bits, t) {
                    let (output, room) = rules.limits(bits, t);
                    part = Part {
                        minimum: rules.unit.p_min,
                        output,
                        room,
                        rise: room.min(rules.unit.ramp_up),
                    };
                }
                let old = self.replace(item, t, part);
                self.old_parts.extend((old != part).then_some((item, t, old)));
            }
        }
        let mut change = (0.0, 0.0);
        for t in periods_of(touched) {
            for (at, scenario) in (t * count..).zip(scenarios) {
                let (earlier, [period, ..]) = self.periods.split_at_mut(at) else { continue };
                let old = (period.cost, period.breach);
                let before = at.checked_sub(count).map(|before| &earlier[before]);
                land.order.settle(period, &self.widths[at * places..][..places], before);
                change.0 += scenario.probability * (period.cost - old.0);
                change.1 += (period.breach - old.1) / (count as f64).sqrt();
            }
        }
        change
    }

    fn replace(&mut self, item: usize, t: usize, part: Part) -> Part {
        let (case, order) = (self.land.model.case, &self.land.order);
        let old =
            std::mem::replace(&mut self.parts[item * self.land.rules[item].periods + t], part);
        if old != part {
            for at in t * case.scenarios.len()..(t + 1) * case.scenarios.len() {
                order.replace(
                    &mut self.periods[at],
                    &mut self.widths[at * order.places()..],
                    item,
                    old,
                    part,
                );
            }
        }
        old
    }

    fn undo(&mut self, touched: Pattern) {
        while let Some((item, t, part)) = self.old_parts.pop() {
            self.replace(item, t, part);
        }
        let count = self.land.model.case.scenarios.len();
        for (t, old) in periods_of(touched).zip(self.old_periods.chunks(count)) {
            self.periods[t * count..][..count].copy_from_slice(old);
        }
    }
}

/// The periods in which a unit's part may differ between two patterns.
fn affected(rules: &Rules, old: Pattern, new: Pattern) -> Pattern {
    (0..rules.reach).fold(old ^ new, |near, _| near | near << 1 | near >> 1) & (old | new)
}
