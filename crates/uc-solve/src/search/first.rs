//! The first schedules: one by rounding and repair, and one by the penalty continuation.

use mbqp::Settings;
use rayon::prelude::*;
use uc_model::form::internal::{LinkKind, Pinned, Restriction};

use super::Search;
use super::core::Guide;
use crate::dispatch::decided;
use crate::engine::{self, Task};
use crate::lagrange::{PriceTable, Subproblem};
use crate::progress::Phase;

const REPAIR_ROUNDS: usize = 25;

impl Search<'_> {
    pub(super) fn find_first(&mut self, guide: &Guide, mix: Option<&uc_model::Schedule>) {
        self.control.enter(Phase::Smooth);
        let states =
            guide.core_with_relaxation(mbqp::tune("CORE", 2.0) as usize * guide.fractional() + 100);
        let periods = 0..self.model.case.periods();
        let mut states = states;
        let free = mix.map(|mix| {
            for (state, on) in states.iter_mut().flatten().zip(mix.on.iter().flatten()) {
                state.take_if(|decided| decided != on);
            }
            super::followers::free_output(self.model, &guide.evaluation.prices, mix, &states, periods.clone())
        });
        let pinned = mix.zip(free.as_deref()).map(|(schedule, free)| Pinned { schedule, periods, free });
        let restriction = Restriction { pinned: pinned.as_ref(), ..self.restriction(guide, &states) };
        let task = Task::restricted(self.model, &restriction);
        let mut settings = Settings::default();
        (settings.gap, settings.node_limit, settings.tolerance) =
            (0.5 * self.options.gap, Some(0), 1e-7);
        let solution = engine::run(&task.problem, &settings, self.control, |e| if mbqp::tune("V",0.0)>2.0 { match e { mbqp::Event::Iteration(i) => eprintln!("mu {:.1e} p {:.1e} d {:.1e} step {:.3} rho {:.2}",i.mu,i.primal_residual,i.dual_residual,i.step,i.rho), mbqp::Event::Point{objective,..} => eprintln!("POINT {objective}"), _ => {} } });
        self.log(|| {
            format!(
                "core frac {} free {} cols {} it {} obj {:?} bound {:?}",
                guide.fractional(),
                states.iter().flatten().filter(|s| s.is_none()).count(),
                task.problem.linear.len(),
                solution.iterations,
                solution.objective,
                solution.bound
            )
        });
        if let Some(x) = solution.x {
            let schedule = self.model.decode(&restriction, &task.index, &x);
            let _ = self.offer(&schedule.on, Some(&schedule));
        }
        if self.best.is_none() {
            self.control.enter(Phase::Repair);
            self.repair(guide, &guide.commitment);
        }
        self.log(|| "first".into());
    }

    /// Projects each unit onto its nearest legal schedule, and then commits or decommits units
    /// until the dispatch breaks no link.
    pub(super) fn repair(&mut self, guide: &Guide, wanted: &[Vec<f64>]) {
        let (model, prices) = (self.model, &guide.evaluation.prices);
        let project = |(item, wanted): (usize, &Vec<f64>)| {
            // Leaning towards on leaves the dispatch room to follow the load.
            let pull = 1e3 * self.stake(item);
            let extra: Vec<f64> = wanted.iter().map(|value| pull * (0.3 - value)).collect();
            Subproblem { extra: &extra, ..Subproblem::new(model, prices, item) }.best().on
        };
        let mut on: Vec<Vec<bool>> = wanted.par_iter().enumerate().map(project).collect();
        // What a repair has decided stays decided, so that repairs cannot undo each other.
        let mut kept = model.forced();
        for _ in 0..REPAIR_ROUNDS {
            if self.offer(&on, None).is_ok() || self.is_done() {
                return;
            }
            let states = decided(&on);
            let restriction = Restriction {
                breach_price: Some(self.breach_price()),
                ..Restriction::new(&states, &self.links)
            };
            let task = Task::restricted(model, &restriction);
            let solution = task.solve(&engine::relaxation(1e-8), self.control);
            let (Some(x), Some(duals)) = (solution.x, solution.duals) else { return };
            let scarcity =
                PriceTable::new(model, &self.links, &task.link_duals(&duals, &self.links));
            let mut breaches = task.breaches(&x);
            self.log(|| {
                format!(
                    "repair {} breaches {:.1} MW",
                    breaches.len(),
                    breaches.iter().map(|b| b.1.abs()).sum::<f64>()
                )
            });
            breaches.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
            let (before, mut changed) = (on.clone(), false);
            for (link, mw) in breaches {
                changed |= self.relieve(guide, &scarcity, (link, mw), &before, &mut on, &mut kept);
            }
            if !changed {
                return;
            }
        }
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
        scarcity: &PriceTable,
        (link, mw): (usize, f64),
        before: &[Vec<bool>],
        on: &mut [Vec<bool>],
        kept: &mut [Vec<Option<bool>>],
    ) -> bool {
        let (model, link) = (self.model, &self.links[link]);
        let (s, t) = (link.scenario, link.period);
        // How many MW of the breach a unit takes away by being on, and not off.
        let relief = |item: usize| {
            let unit = &model.units[item];
            let flexible = unit.p_min + unit.room[t].min(unit.start_room.max(0.3 * unit.room[t]));
            let factor = match link.kind {
                LinkKind::Reserve => 1.0,
                _ => -mw.signum() * link.power_factor(unit.bus),
            };
            let wanted = scarcity.energy(unit.bus, s)[t] > 0.0 || scarcity.reserve(s)[t] > 0.0;
            if factor < 0.0 {
                factor * unit.p_min
            } else if wanted {
                factor * flexible
            } else {
                0.0
            }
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
            // Stay as near the unit's current schedule as its rules allow.
            let pull = |&now: &bool| {
                10.0 * self.stake(item)
                    * if now == was {
                        0.0
                    } else if now {
                        -1.0
                    } else {
                        1.0
                    }
            };
            let hold = |&now: &bool| pull(&now) + if now && was { -self.stake(item) } else { 0.0 };
            let extra: Vec<f64> = on[item].iter().map(hold).collect();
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
