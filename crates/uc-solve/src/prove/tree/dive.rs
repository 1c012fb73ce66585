//! Rounds a mix unit by unit, from the largest to the smallest.
//!
//! After each decision the master is solved again, so that the smaller units make up for it. In a
//! large fleet, what is left at the end is a fraction of the smallest.

use std::ops::Range;

use super::master::{Goal, Master, Open, Point, ROUNDS};
use super::row::Column;
use super::setting::{Setting, size_mw};
use crate::engine::Work;

/// Each size is multiplied by a random factor up to `exp` of this, so that dives differ.
const NOISE: f64 = 0.3;
/// The rounds of column generation that judge a decision, and those that follow it.
const DECISION_ROUNDS: (usize, usize) = (4, 30);
/// The rounds of cuts at the start. There is one after each decision.
const FIRST_CUT_ROUNDS: usize = 3;
/// States are decided by their regrets after every so many decisions.
const REGRETS_EVERY: usize = 8;
/// A plan with a smaller share does not count as part of the mix.
const LEAST_SHARE: f64 = 1e-6;

/// Returns no point if the bound reaches the target first. Once the budget is spent, the smaller units
/// are left as they are, for repair to round. Every class must be a single unit.
pub(super) fn dive(
    setting: &Setting,
    mut from: Open,
    goal: Goal,
    budget: Work,
    mut random: fastrand::Rng,
) -> (Option<Point>, Work) {
    let rank = |class| (size_mw(setting.unit(class)) * (NOISE * random.f64()).exp(), class);
    let mut order: Vec<(f64, usize)> = (0..setting.unit_classes).map(rank).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));

    let (mut work, mut decisions) = (from.node.decide_states(setting, goal.target).1, 0);
    from.drop_ruled_out();
    let mut master = Master::new(setting, from);
    master.raise(goal, ROUNDS);
    master.cut(goal, FIRST_CUT_ROUNDS);
    for (_, class) in order {
        while let Some((periods, share)) = undecided_stretch(&master, class) {
            work += master.take_work();
            if goal.ends(master.node.bound) {
                return (None, work);
            } else if work > budget {
                return (Some(master.point()), work);
            }
            let mut attempt = |on: bool| {
                let mut child = master.fork();
                child.decide(class, periods.clone().map(|t| (t, on)));
                let value = child.raise(goal, DECISION_ROUNDS.0);
                work += child.take_work();
                (value + child.shortfall_cost(), child)
            };
            let mut best = attempt(share > 0.5);
            if best.0 > master.value() + 2.0 * goal.least_rise {
                let other = attempt(share <= 0.5);
                best = if other.0 < best.0 { other } else { best };
            }
            master = best.1;
            master.raise(goal, DECISION_ROUNDS.1);
            master.cut(goal, 1);
            if decisions % REGRETS_EVERY == 0 {
                work += master.node.decide_states(setting, goal.target).1;
                master.tidy();
                master.raise(goal, 0);
            }
            decisions += 1;
        }
        if master.node.states[class].contains(&None) {
            let on = plans(&master, class).next().map(|plan| plan.0.on.clone());
            master.decide(class, on.into_iter().flatten().enumerate());
        }
    }
    master.raise(goal, DECISION_ROUNDS.1);
    (Some(master.point()), work + master.work())
}

fn plans<'a>(master: &'a Master, class: usize) -> impl Iterator<Item = (&'a Column, f64)> {
    master.shares().filter(move |(column, share)| column.class == class && *share > LEAST_SHARE)
}

/// The open period in which a unit's plans disagree most, widened for as long as none of them
/// switches, with the share that is on.
fn undecided_stretch(master: &Master, class: usize) -> Option<(Range<usize>, f64)> {
    let (plans, states): (Vec<_>, _) = (plans(master, class).collect(), &master.node.states[class]);
    let share = |t: usize| plans.iter().filter(|it| it.0.on[t]).map(|it| it.1).sum::<f64>();
    let disagree = |&t: &usize| plans.iter().any(|plan| plan.0.on[t] != plans[0].0.on[t]);
    let open = (0..states.len()).filter(|&t| states[t].is_none()).filter(disagree);
    let middle = open.min_by(|&a, &b| (share(a) - 0.5).abs().total_cmp(&(share(b) - 0.5).abs()))?;
    let ends = |&t: &usize| {
        states[t].is_some() || plans.iter().any(|plan| plan.0.on[t] != plan.0.on[middle])
    };
    let first = (0..middle).rfind(ends).map_or(0, |t| t + 1);
    Some((first..(middle..states.len()).find(ends).unwrap_or(states.len()), share(middle)))
}
