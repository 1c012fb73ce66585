//! The tight relaxation of the states near the margin.
//!
//! Its duals give new regrets, and these open more states, until the Lagrangian bound confirms the
//! relaxation's value. Rows that it breaks, and shed demand that its prices call for, are added on the
//! way. A linear form starts each round from the last one's basis.

use uc_model::decomposition::{Leeway, Restriction};

use crate::accuracy;
use crate::engine::Task;
use crate::progress::Phase;
use crate::search::{Relaxation, Search, states_to_open};

/// The core begins with one in this many states open, and no fewer than that many.
const FIRST_CORE: (usize, usize) = (10, 1000);
const MOST_ROUNDS: usize = 60;
/// A row that is left out is added once the relaxation breaks it by this much.
const BROKEN_MW: f64 = 0.1;

pub(crate) fn relax_core(search: &mut Search, relaxation: &mut Relaxation) {
    search.control.enter(Phase::Relax);
    let (system, lagrangian) = (search.system, search.lagrangian);
    let accuracy = accuracy::of_relaxation(search.options.gap);
    let count = (system.units().len() * system.case().periods() / FIRST_CORE.0).max(FIRST_CORE.1);
    let mut states = relaxation.core_with_fractions(count);
    // With the incumbent inside it, the core needs no breach, whose price would be wild.
    search.admit_incumbent(&mut states);
    let (mut best, mut last) = (relaxation.evaluation.clone(), None);
    for _ in 0..MOST_ROUNDS {
        let rows = search.rows.clone();
        let shedding = search.shedding.clone();
        let restriction = Restriction::new(&states, &rows).with_leeway(Leeway::Priced);
        let restriction =
            restriction.with_shedding(&shedding).with_pivots(relaxation.pivots.as_deref());
        let task = Task::new(system, restriction);
        let basis = search.is_compact.then_some(&mut search.basis);
        let Ok(point) = task.relax(0.3 * accuracy, basis, search.control) else { break };
        let evaluation = lagrangian.evaluate(&rows, task.decoder.duals(&point.duals));
        let injections = task.decoder.injections(&point.x);
        let has_grown = system.add_broken_rows(&mut search.rows, &injections, BROKEN_MW);
        system.add_outlet_rows(&mut search.rows, rows.len());
        search.raise_bound(evaluation.bound);
        let is_confirmed = point.cost - evaluation.bound <= 3.0 * accuracy * point.cost.abs();
        let best_plan = |item: usize, states: Option<&[Option<bool>]>| {
            let unit = system.subproblem(&evaluation.prices, item);
            states.map_or(unit, |states| unit.with_states(states)).best()
        };
        let opened =
            states_to_open(system, &states, if is_confirmed { 0 } else { count / 2 }, best_plan);
        // Prices that are high for want of units call for no shedding yet.
        let is_wild = evaluation.bound < best.bound && !opened.is_empty();
        let has_grown =
            has_grown | (!is_wild && system.add_shedding(&mut search.shedding, &evaluation.prices));
        let is_last = search.is_done() || (!has_grown && opened.is_empty());
        last = Some((task.decoder.commitment(&point.x), task.decoder.outputs(&point.x)));
        if evaluation.bound > best.bound || is_confirmed {
            best = evaluation;
        }
        if is_last {
            break;
        }
        opened.into_iter().for_each(|(item, t)| states[item][t] = None);
    }
    if let Some((commitment, mut mix)) = last {
        system.complete(&mut mix);
        *relaxation = Relaxation::new(lagrangian, best, commitment, Some(mix));
    }
    relaxation.states = states;
}
