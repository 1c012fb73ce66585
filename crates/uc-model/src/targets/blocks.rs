//! The targets of a block that goes on after the window.

use super::{Limits, Target};
use crate::case::{Member, Members};
use crate::coupling::{Coefficients, budget_terms};
use crate::resource::Interval;
use crate::tolerance::ROUNDING;
use crate::{Block, Case, Constraint, Link, Quantity, Term};

/// A window, which ends after `end` periods of the whole case.
#[derive(Clone, Copy)]
pub(super) struct Cut<'a> {
    pub(super) whole: &'a Case,
    pub(super) window: &'a Case,
    pub(super) end: usize,
}

impl Cut<'_> {
    pub(super) fn of_constraint(self, item: usize, members: &Members) -> Option<Limits> {
        let (whole, constraint) = (self.whole, &self.whole.constraints[item]);
        let block = self.unfinished(constraint.blocks(whole))?;
        let part = self.window.constraints[item].blocks(self.window).pop()?;
        let range = |term: &Term| {
            let range: Interval = term.members(members).map(|it| rating(whole, it, term.of)).sum();
            range.times(constraint.weight(term, whole))
        };
        let each = constraint.terms.iter().filter(|it| it.coefficient != 0.0).map(range).sum();
        Some(self.limits(&block, widened(constraint, whole, &part), each))
    }

    pub(super) fn of_budget(self, item: usize) -> Option<Limits> {
        let (whole, budget) = (self.whole, &self.whole.budgets[item]);
        let block = self.unfinished(budget.blocks(whole))?;
        let part = self.window.budgets[item].blocks(self.window).pop()?;
        let (own, later) = (part.periods.len() as f64, (block.periods.end - self.end) as f64);
        let share = |limit: f64| part.carried + (limit - part.carried) * own / (own + later);
        let range = |&(member, own): &(Member, Coefficients)| {
            let Coefficients { power, on, start, fuel, reserve: _ } = own;
            let flag = Interval::new(0.0, 1.0);
            rating(whole, member, Quantity::Output).times(power)
                + flag.times(on)
                + flag.times(start)
                + fuel_curve_range(whole, member).times(fuel)
        };
        let each = budget_terms(whole, budget).named.iter().map(range).sum();
        Some(self.limits(&block, (share(block.min), share(block.max)), each))
    }

    /// Of the whole case's blocks, the one that the window ends within.
    fn unfinished(self, blocks: Vec<Block>) -> Option<Block> {
        blocks.into_iter().find(|it| it.periods.start < self.end && self.end < it.periods.end)
    }

    /// The targets, given the sums that are wanted, and what each later period can add.
    fn limits(self, block: &Block, (least, most): (f64, f64), each: Interval) -> Limits {
        let rest = each.times((block.periods.end - self.end) as f64);
        let (min, max) = (block.min - rest.most, block.max - rest.least);
        [
            Target { wanted: least.max(min).min(max), needed: min },
            Target { wanted: most.min(max).max(min), needed: max },
        ]
    }
}

fn fuel_curve_range(case: &Case, member: Member) -> Interval {
    let Member::Generator(unit) = member else { return Interval::default() };
    let points = || case.generators[unit].fuel.curve.iter().map(|point| point.fuel_per_h);
    Interval::new(points().fold(0.0, f64::min), points().fold(0.0, f64::max))
}

/// A block's limits, widened to whole steps if its terms move only in steps. A quarter of a start
/// would forbid every start.
fn widened(constraint: &Constraint, case: &Case, block: &Block) -> (f64, f64) {
    let is_stepwise =
        constraint.terms.iter().all(|it| matches!(it.of, Quantity::On | Quantity::Start));
    let step =
        constraint.terms.iter().map(|it| constraint.weight(it, case).abs()).fold(0.0, f64::max);
    if !is_stepwise || step == 0.0 {
        return (block.min, block.max);
    }
    ((block.min / step + ROUNDING).floor() * step, (block.max / step - ROUNDING).ceil() * step)
}

/// Limits that a figure keeps in every period, whatever the state.
fn rating(case: &Case, member: Member, of: Quantity) -> Interval {
    match (member, of) {
        (Member::Generator(_), Quantity::On | Quantity::Start) => Interval::new(0.0, 1.0),
        (Member::Generator(unit), _) => Interval::new(0.0, case.generators[unit].p_max_mw),
        (Member::Renewable(source), _) => {
            let available = case.scenarios.iter().flat_map(|it| &it.renewable_mw[source]);
            Interval::new(0.0, available.copied().fold(0.0, f64::max))
        }
        (Member::Store(store), _) => {
            Interval::new(-case.storage[store].charge_mw, case.storage[store].discharge_mw)
        }
        (Member::Link(link), _) => {
            let (link, periods) = (&case.links()[link], 0..case.periods());
            let most = |limit: fn(&Link, usize) -> f64| {
                periods.clone().map(|t| limit(link, t)).fold(0.0, f64::max)
            };
            Interval::new(-most(Link::reverse_in), most(Link::max_in))
        }
        (Member::Line(line), _) => {
            let line = &case.lines()[line];
            let limit = |t: usize| line.limit_in(t).filter(|_| line.overload_cost.is_none());
            let limits = (0..case.periods()).map(|t| limit(t).unwrap_or(f64::INFINITY));
            Interval::new(-1.0, 1.0).times(limits.fold(0.0, f64::max))
        }
    }
}
