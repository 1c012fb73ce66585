//! The default method: relax, smooth, repair, improve and prove.
//!
//! Every choice depends on work done and never on the clock, and parallel tasks are merged in a
//! fixed order. So the result is the same on any number of threads, unless time runs out.

mod polish;
mod start;
mod step;
#[cfg(test)]
mod tests;
mod turns;

use uc_model::decomposition::System;

use crate::Options;
use crate::lagrangian::Lagrangian;
use crate::progress::Control;
use crate::relax::relax;
use crate::search::{Found, Precedent, Search};

/// Solves a case in which the quick looks of a diagnosis have found nothing.
pub(crate) fn run(
    system: &System,
    options: &Options,
    precedent: Option<&Precedent>,
    control: Control,
) -> Found {
    let lagrangian = Lagrangian::new(system);
    let mut search = Search::new(&lagrangian, options, control);
    precedent.inspect(|precedent| search.follow(precedent));
    let Some(mut relaxation) = relax(&mut search) else { return search.finish(Vec::new()) };
    match system.has_lazy_rows() {
        true => start::on_a_grid(&mut search, &mut relaxation),
        false => start::on_one_bus(&mut search, &mut relaxation),
    }
    turns::take_turns(&mut search, &mut relaxation);
    search.finish(relaxation.evaluation.duals)
}
