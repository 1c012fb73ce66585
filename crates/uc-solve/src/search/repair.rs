//! Turns fractional on/off values into a schedule.

use rayon::prelude::*;
use uc_model::form::internal::{Link, LinkKind, SLACK_MW};

use super::Search;
use super::candidate::Candidate;
use super::core::Guide;
use crate::lagrange::Subproblem;

const REPAIR_ROUNDS: usize = 25;
/// Leaning towards on leaves the dispatch room to follow the load.
const ROUND_UP_FROM: f64 = 0.3;

impl Search<'_> {
    /// Repairs until the result also keeps the line limits that its dispatch brings to light.
    pub(super) fn repair_and_offer(&mut self, guide: &Guide, wanted: &[Vec<f64>]) {
        while let Some(candidate) = self.repair(guide, wanted) {
            let known = self.links.len();
            if self.offer_candidate(candidate) || self.links.len() == known {
                return;
            }
        }
    }

    /// Projects each unit onto its nearest legal schedule, and then commits or decommits units
    /// until the dispatch breaks no link.
    pub(super) fn repair(&self, guide: &Guide, wanted: &[Vec<f64>]) -> Option<Candidate> {
        let (model, prices) = (self.model, &guide.evaluation.prices);
        let project = |(item, wanted): (usize, &Vec<f64>)| {
            let pull = 1e3 * self.stake(item);
            let extra: Vec<f64> =
                wanted.iter().map(|value| pull * (ROUND_UP_FROM - value)).collect();
            Subproblem { extra: &extra, ..Subproblem::new(model, prices, item) }.best().on
        };
        let mut on: Vec<Vec<bool>> = wanted.par_iter().enumerate().map(project).collect();
        // What a repair has decided stays decided, so that repairs cannot undo each other.
        let mut kept = model.forced();
        for _ in 0..REPAIR_ROUNDS {
            let mut breaches = self.lacking_capacity(&on);
            if breaches.is_empty() {
                let candidate;
                (candidate, breaches) = self.dispatch_with_breaches(guide, &on)?;
                if breaches.is_empty() {
                    return Some(candidate);
                }
            }
            breaches.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
            let (before, mut changed) = (on.clone(), false);
            for (link, mw) in breaches {
                changed |= self.relieve(guide, (link, mw), &before, &mut on, &mut kept);
            }
            if !changed {
                break;
            }
        }
        None
    }

    /// The balance links whose demand and reserve exceed what the units that are on can reach, with
    /// the MW lacking. This catches most breaches without a solve.
    fn lacking_capacity(&self, on: &[Vec<bool>]) -> Vec<(usize, f64)> {
        let (model, case) = (self.model, self.model.case);
        if case.rules.shed_cost.is_some() {
            return Vec::new();
        }
        let mut reach =
            vec![case.storage.iter().map(|store| store.discharge_mw).sum::<f64>(); case.periods()];
        for (unit, on) in model.units.iter().zip(on) {
            let mut most = vec![0.0; on.len()];
            for t in (0..on.len()).filter(|&t| on[t]) {
                most[t] = unit.headroom(on, &most, t);
                reach[t] += most[t];
            }
        }
        let lacking = |(position, link): (usize, &Link)| {
            let (s, t) = (link.scenario, link.period);
            let free: f64 = model.pools.iter().map(|pool| pool.range[s][t].1).sum();
            let mw =
                case.scenarios[s].demand_mw[t] + case.scenarios[s].reserve_mw[t] - free - reach[t];
            (matches!(link.kind, LinkKind::Balance) && mw > 2.0 * SLACK_MW)
                .then_some((position, mw))
        };
        self.links.iter().enumerate().filter_map(lacking).collect()
    }

    /// More than a unit can gain or lose by a change in one period.
    fn stake(&self, item: usize) -> f64 {
        let unit = &self.model.units[item];
        unit.running_cost(unit.span()).abs() + unit.base_cost.abs() + unit.cold().1.abs() + 1.0
    }

    /// Switches the units that relieve a breach at the least regret for each MW. `before` is the
    /// commitment that had the breach.
    fn relieve(
        &self,
        guide: &Guide,
        (link, mw): (usize, f64),
        before: &[Vec<bool>],
        on: &mut [Vec<bool>],
        kept: &mut [Vec<Option<bool>>],
    ) -> bool {
        let (model, link) = (self.model, &self.links[link]);
        let t = link.period;
        // How many MW of the breach a unit takes away by being on, and not off.
        let relief = |item: usize| {
            let unit = &model.units[item];
            let flexible = unit.p_min + unit.room[t].min(unit.start_room.max(0.3 * unit.room[t]));
            let factor = match link.kind {
                LinkKind::Reserve => 1.0,
                _ => -mw.signum() * link.power_factor(unit.bus),
            };
            factor * if factor < 0.0 { unit.p_min } else { flexible }
        };
        let gain = |item: usize, from: bool| if from { -relief(item) } else { relief(item) };
        let switched = (0..on.len()).filter(|&item| on[item][t] != before[item][t]);
        let mut left = mw.abs() - switched.map(|item| gain(item, before[item][t])).sum::<f64>();
        let mut changed = false;
        while left > 0.0 {
            let price = |item: usize| {
                let regret = guide.regrets[item][t][usize::from(!on[item][t])];
                (regret + 0.01 * self.stake(item)) / gain(item, on[item][t]).min(2.0 * left)
            };
            let able = |&item: &usize| kept[item][t].is_none() && gain(item, on[item][t]) > 1e-6;
            let Some(item) =
                (0..on.len()).filter(able).min_by(|&a, &b| price(a).total_cmp(&price(b)))
            else {
                break;
            };
            let was = on[item][t];
            kept[item][t] = Some(!was);
            // Stay as near the unit's current schedule as its rules allow: the periods in the state
            // that it changes to are held firmly, and a run that is cut keeps what it can.
            let hold = |&now: &bool| match (now, was) {
                (true, false) => -10.0,
                (false, true) => 10.0,
                (true, true) => -1.0,
                (false, false) => 0.0,
            };
            let extra: Vec<f64> = on[item].iter().map(|now| self.stake(item) * hold(now)).collect();
            let unit = Subproblem::new(model, &guide.evaluation.prices, item);
            let plan = Subproblem { fixed: &kept[item], extra: &extra, ..unit }.best();
            if plan.net.is_finite() {
                (left, on[item], changed) = (left - gain(item, was), plan.on, true);
            } else {
                kept[item][t] = Some(was);
            }
        }
        changed
    }
}
