//! Prices, a bound, and fractional on/off values to start from.

use uc_model::form::ColumnKind;
use uc_model::form::internal::Restriction;

use super::Search;
use super::core::Guide;
use crate::Stage;
use crate::dispatch::watch_lines;
use crate::engine::{self, Task};
use crate::lagrange::{Bundle, Evaluation, ascend, price_level};
use crate::progress::Phase;

/// With more links than this, a bundle needs too many plans.
const MOST_BUNDLE_LINKS: usize = 200;
/// A breach of a link costs this many times the usual price.
const BREACH_FACTOR: f64 = 200.0;

impl Search<'_> {
    pub(super) fn breach_price(&self) -> f64 {
        let model = self.model;
        let dearest =
            model.units.iter().filter_map(|unit| unit.segments.last()).map(|segment| segment.slope);
        let shed = model.case.rules.shed_cost.map_or(0.0, |cost| cost * model.case.step_h());
        (BREACH_FACTOR * price_level(model)).max(3.0 * dearest.fold(shed, f64::max))
    }

    /// The relative accuracy that the relaxation needs.
    fn accuracy(&self) -> f64 {
        (mbqp::tune("ACC", 0.03) * self.options.gap).clamp(1e-5, 2e-4)
    }

    pub(super) fn relax(&mut self) -> (Evaluation, Vec<Vec<f64>>, Option<uc_model::Schedule>) {
        self.control.enter(Phase::Relax);
        let bundled = self.links.len() <= MOST_BUNDLE_LINKS && self.options.uses(Stage::Bundle);
        let steps = if bundled { mbqp::tune("ASC", 15.0) as usize } else { 60 };
        let mut evaluation = ascend(self.lagrangian, &self.links, None, steps, self.control);
        self.raise_bound(evaluation.bound);
        self.log(|| "ascent".into());
        let states = |plan: &crate::lagrange::Plan| {
            plan.on.iter().map(|&on| f64::from(u8::from(on))).collect()
        };
        let mut commitment = self.lagrangian.spread(evaluation.plans.iter().map(states));
        if self.is_done() {
            return (evaluation, commitment, None);
        }
        if bundled {
            let mut bundle = Bundle::new(self.lagrangian, &self.links, evaluation);
            bundle.raise(self.accuracy(), 150, f64::INFINITY, self.control);
            let mix = bundle.schedule();
            (commitment, evaluation) = (bundle.commitment(), bundle.centre);
            self.raise_bound(evaluation.bound);
            self.log(|| "bundle".into());
            if self.model.grid.is_none() {
                return (evaluation, commitment, Some(mix));
            }
        }
        let (evaluation, commitment) = self.relax_core(Guide::new(self.lagrangian, evaluation, commitment));
        (evaluation, commitment, None)
    }

    /// Solves the tight relaxation of the states near the margin. Its duals give new prices, and
    /// these open more states, until the Lagrangian bound confirms the relaxation's value.
    fn relax_core(&mut self, mut guide: Guide) -> (Evaluation, Vec<Vec<f64>>) {
        let (model, cells) = (self.model, self.model.units.len() * self.model.case.periods());
        let count = (cells / 8).max(1000);
        let mut states = guide.core_with_relaxation(count);
        let mut best = guide.evaluation.clone();
        for _ in 0..30 {
            let breach_price = Some(self.breach_price());
            let restriction = Restriction {
                breach_price,
                capacity_rows: false,
                ..self.restriction(&guide, &states)
            };
            let task = Task::restricted(model, &restriction);
            let solution = task.solve(&engine::relaxation(0.3 * self.accuracy()), self.control);
            let (Some(x), Some(duals), Some(value)) =
                (solution.x, solution.duals, solution.objective)
            else {
                break;
            };
            let mut commitment: Vec<Vec<f64>> = states
                .iter()
                .map(|unit| {
                    unit.iter().map(|&state| f64::from(u8::from(state == Some(true)))).collect()
                })
                .collect();
            for (label, &value) in
                task.index.columns.iter().zip(&x).filter(|c| c.0.kind == ColumnKind::On)
            {
                commitment[label.item as usize][label.period as usize] = value;
            }
            let evaluation =
                self.lagrangian.evaluate(&self.links, task.link_duals(&duals, &self.links));
            let injections = model.grid.iter().flat_map(|grid| {
                let net = model.relaxed_injections(&restriction, &task.index, &x);
                net.into_iter().map(|net| grid.flows(&net))
            });
            let flows: Vec<_> = injections.collect();
            let overloaded = watch_lines(model, &mut self.links, flows.into_iter(), 0.1);
            self.raise_bound(evaluation.bound);
            self.log(|| {
                format!(
                    "core lp {value:.2} L {:.2} cols {} it {} links {} free {}",
                    evaluation.bound,
                    x.len(),
                    solution.iterations,
                    self.links.len(),
                    states.iter().flatten().filter(|s| s.is_none()).count()
                )
            });
            if evaluation.bound > best.bound {
                best = evaluation.clone();
            }
            let confirmed = value - evaluation.bound <= 3.0 * self.accuracy() * value.abs();
            guide = Guide::new(self.lagrangian, evaluation, commitment);
            let (wanted, mut opened) = (guide.core_with_relaxation(count / 2), false);
            for (state, wanted) in states.iter_mut().flatten().zip(wanted.iter().flatten()) {
                opened |= state.take_if(|on| *wanted != Some(*on)).is_some();
            }
            if self.is_done() || (!overloaded && (confirmed || !opened)) {
                break;
            }
        }
        (best, guide.commitment)
    }
}
