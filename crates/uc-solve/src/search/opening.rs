//! The decided states that a core should open, at the prices that its solution gives.

use rayon::prelude::*;
use uc_model::decomposition::{Plan, System};

/// Each unit's states in a core, by period. One that is `None` is open.
pub(crate) type States = Vec<Vec<Option<bool>>>;

/// A unit and a period.
pub(crate) type Cell = (usize, usize);

/// About `count` states that some unit would rather not have, with the periods beside them. The
/// units that lose most by their states come first.
///
/// `best` gives a unit's best plan: with some states decided, or with those of its node alone.
pub(crate) fn states_to_open(
    system: &System,
    states: &States,
    count: usize,
    best: impl Fn(usize, Option<&[Option<bool>]>) -> Plan + Sync,
) -> Vec<Cell> {
    if count == 0 {
        return Vec::new();
    }
    let of_unit = |(item, states): (usize, &Vec<Option<bool>>)| {
        let (free, forced) = (best(item, None), system.unit(item).forced());
        let differs = |t: usize| free.on.get(t).is_some_and(|on| states[t] == Some(!on));
        let is_wanted = |&t: &usize| {
            states[t].is_some() && forced[t].is_none() && (t.saturating_sub(1)..=t + 1).any(differs)
        };
        let cells: Vec<Cell> = (0..states.len()).filter(is_wanted).map(|t| (item, t)).collect();
        let loss = if cells.is_empty() { 0.0 } else { best(item, Some(states)).net - free.net };
        (loss, cells)
    };
    let mut losses: Vec<_> = states.par_iter().enumerate().map(of_unit).collect();
    losses.retain(|(loss, _)| *loss > 0.0);
    losses.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut opened = Vec::new();
    for (_, cells) in losses {
        if opened.len() < count {
            opened.extend(cells);
        }
    }
    opened
}
