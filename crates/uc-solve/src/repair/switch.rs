//! Switches units on or off to relieve broken rows.
//!
//! The next switch is that with the least `regret / relief`, where the relief is how far it can move
//! the row's activity towards its bound, going by the row's coefficients.

use uc_model::decomposition::{Breach, Coefficients, System};

use crate::dispatch::Commitment;
use crate::search::Relaxation;

/// A unit that starts is counted on for at least this share of its range, since it can start sooner.
const SURE_SHARE: f64 = 0.3;
/// Every switch counts this share of the unit's costs as regret, so that larger reliefs win ties.
const LEAST_REGRET: f64 = 0.01;
/// A relief counts up to this many times what is lacking.
const MOST_USEFUL: f64 = 2.0;
const LEAST_RELIEF: f64 = 1e-6;
/// After a switch, a unit keeps its periods in the new state this many times as firmly as a run
/// that is cut keeps the rest of its own.
const FIRMNESS: f64 = 10.0;

pub(super) struct Switches<'a> {
    system: &'a System<'a>,
    relaxation: &'a Relaxation,
    pub(super) on: Commitment,
    /// What a switch has decided stays decided, so that switches cannot undo each other.
    kept: Vec<Vec<Option<bool>>>,
}

impl<'a> Switches<'a> {
    pub(super) fn new(system: &'a System, relaxation: &'a Relaxation, on: Commitment) -> Self {
        Self { system, relaxation, on, kept: system.forced() }
    }

    /// Works on the largest breach first. Returns whether any unit was switched.
    pub(super) fn relieve_all(&mut self, mut breaches: Vec<Breach>) -> bool {
        let size = |breach: &Breach| breach.shortfall.abs() * breach.row.scale();
        breaches.sort_by(|a, b| size(b).total_cmp(&size(a)));
        let before = self.on.clone();
        breaches.iter().for_each(|breach| self.relieve(breach, &before));
        self.on != before
    }

    /// `before` is the commitment that had the breach.
    fn relieve(&mut self, breach: &Breach, before: &Commitment) {
        let gained = |this: &Self, item: usize| -> f64 {
            let switched = breach.row.periods().filter(|&t| this.on[item][t] != before[item][t]);
            switched.map(|t| this.relief(breach, item, &before[item], t)).sum()
        };
        let units = 0..self.on.len();
        let mut left = breach.shortfall.abs() - units.map(|item| gained(self, item)).sum::<f64>();
        while left > 0.0
            && let Some((item, t)) = self.cheapest(breach, left)
        {
            left += gained(self, item);
            self.switch(item, t);
            left -= gained(self, item);
        }
    }

    /// How much of the breach a unit with these states takes away by changing that of period `t`.
    fn relief(&self, breach: &Breach, item: usize, on: &[bool], t: usize) -> f64 {
        let (unit, row, sign) = (self.system.unit(item), &breach.row, breach.shortfall.signum());
        let Coefficients { power, reserve, on: per_period, start, .. } =
            self.system.coefficients(row, item);
        let per_mw =
            if sign * reserve > 0.0 { (sign * power).max(sign * reserve) } else { sign * power };
        let flexible = unit.limits(t..on.len(), t).room.max(SURE_SHARE * unit.room(t));
        let mw = unit.p_min() + if per_mw > 0.0 { flexible } else { 0.0 };
        // Being on makes a start here unless it was on, and spares one in the next period.
        let was_on =
            if t == 0 { self.system.case().generators[item].initially_on() } else { on[t - 1] };
        let starts = f64::from(!was_on) - f64::from(row.periods().contains(&(t + 1)) && on[t + 1]);
        // To hold a product it may have to start sooner, so the limits of a start do not count.
        let held = unit.most_held_for(row, Some(unit.limits(0..on.len(), t)))
            - unit.most_held_for(row, None);
        let by_being_on = per_mw * mw + sign * (per_period + start * starts + held);
        if on[t] { -by_being_on } else { by_being_on }
    }

    fn cheapest(&self, breach: &Breach, left: f64) -> Option<(usize, usize)> {
        let cells =
            (0..self.on.len()).flat_map(|item| breach.row.periods().map(move |t| (item, t)));
        let priced =
            cells.filter(|&(item, t)| self.kept[item][t].is_none()).filter_map(|(item, t)| {
                let relief = self.relief(breach, item, &self.on[item], t);
                let regret = self.relaxation.regrets[item][t][usize::from(!self.on[item][t])];
                let regret = regret + LEAST_REGRET * self.system.unit(item).cost_scale();
                (relief > LEAST_RELIEF)
                    .then(|| (regret / relief.min(MOST_USEFUL * left), (item, t)))
            });
        priced.min_by(|a, b| a.0.total_cmp(&b.0)).map(|cheapest| cheapest.1)
    }

    /// Changes one state, and stays as near the unit's commitment as its rules allow. If they allow
    /// no such change, the state is kept as it is.
    fn switch(&mut self, item: usize, t: usize) {
        let was_on = self.on[item][t];
        self.kept[item][t] = Some(!was_on);
        let weight = |&is_on: &bool| match (is_on, was_on) {
            (true, false) => -FIRMNESS,
            (false, true) => FIRMNESS,
            (true, true) => -1.0,
            (false, false) => 0.0,
        };
        let scale = self.system.unit(item).cost_scale();
        let extra: Vec<f64> = self.on[item].iter().map(|is_on| scale * weight(is_on)).collect();
        let unit = self.system.subproblem(&self.relaxation.evaluation.prices, item);
        let plan = unit.with_states(&self.kept[item]).with_cost_of_being_on(&extra).best();
        if plan.net.is_finite() {
            self.on[item] = plan.on;
        } else {
            self.kept[item][t] = Some(was_on);
        }
    }
}
