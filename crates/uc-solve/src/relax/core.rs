//! The tight relaxation of the states near the margin, solved by the engine.
//!
//! Its duals give new regrets, and these open more states, until the Lagrangian bound confirms the
//! relaxation's value. Rows that it breaks are added on the way.

use uc_model::decomposition::{Leeway, Restriction};

use crate::accuracy;
use crate::engine::{self, Task};
use crate::progress::Phase;
use crate::search::{Relaxation, Search};

/// The core begins with one in this many states open, and no fewer than that many.
const FIRST_CORE: (usize, usize) = (10, 1000);
const MOST_ROUNDS: usize = 30;
/// A row that is left out is added once the relaxation breaks it by this much.
const BROKEN_MW: f64 = 0.1;

pub(crate) fn relax_core(search: &mut Search, relaxation: &mut Relaxation) {
    search.control.enter(Phase::Relax);
    let (system, lagrangian) = (search.system, search.lagrangian);
    let accuracy = accuracy::of_relaxation(search.options.gap);
    let count = (system.units().len() * system.case().periods() / FIRST_CORE.0).max(FIRST_CORE.1);
    let mut states = relaxation.core_with_fractions(count);
    // With the incumbent inside it, the core needs no breach, whose price would be wild.
    let incumbent = search.incumbent.iter().flat_map(|it| &it.schedule.on).flatten();
    for (state, on) in states.iter_mut().flatten().zip(incumbent) {
        state.take_if(|decided| decided != on);
    }
    let mut best = relaxation.evaluation.clone();
    for _ in 0..MOST_ROUNDS {
        let restriction = Restriction::new(&states, &search.rows).with_leeway(Leeway::Priced);
        let task = Task::new(system, restriction.with_pivots(relaxation.pivots.as_deref()));
        let solution = task.solve(&engine::relaxation(0.3 * accuracy), search.control);
        let (Some(x), Some(duals), Some(value)) = (solution.x, solution.duals, solution.objective)
        else {
            break;
        };
        let (commitment, mix) = (task.decoder.commitment(&x), task.decoder.schedule(&x));
        let evaluation = lagrangian.evaluate(&search.rows, task.decoder.duals(&duals));
        let injections = task.decoder.injections(&x);
        let has_new_rows = system.add_broken_rows(&mut search.rows, &injections, BROKEN_MW);
        search.raise_bound(evaluation.bound);
        if evaluation.bound > best.bound {
            best = evaluation.clone();
        }
        let is_confirmed = value - evaluation.bound <= 3.0 * accuracy * value.abs();
        *relaxation = Relaxation::new(lagrangian, evaluation, commitment, Some(mix));
        let (wanted, mut has_opened) = (relaxation.core_with_fractions(count / 2), false);
        for (state, wanted) in states.iter_mut().flatten().zip(wanted.iter().flatten()) {
            has_opened |= state.take_if(|on| *wanted != Some(*on)).is_some();
        }
        if search.is_done() || (!has_new_rows && (is_confirmed || !has_opened)) {
            break;
        }
    }
    if best.bound > relaxation.bound {
        let (commitment, mix) = (std::mem::take(&mut relaxation.commitment), relaxation.mix.take());
        *relaxation = Relaxation::new(lagrangian, best, commitment, mix);
    }
}
