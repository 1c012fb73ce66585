//! Joins changes that were found apart from each other.

use crate::dispatch::Commitment;
use crate::search::{Relaxation, Search};

/// The units whose states differ from some commitment, with their other states.
pub(super) struct Changes(Vec<(usize, Vec<bool>)>);

impl Changes {
    pub(super) fn new(base: &Commitment, other: &Commitment) -> Self {
        let changed = (0..base.len()).filter(|&item| other[item] != base[item]);
        Self(changed.map(|item| (item, other[item].clone())).collect())
    }

    /// Makes these changes to `base` in `together` too, if every unit's rules allow that.
    pub(super) fn merge(
        &self,
        search: &Search,
        relaxation: &Relaxation,
        base: &Commitment,
        together: &mut Commitment,
    ) {
        let mut merged = Vec::new();
        for &(item, ref other) in &self.0 {
            let state =
                |t: usize| if other[t] == base[item][t] { together[item][t] } else { other[t] };
            let on: Vec<bool> = (0..other.len()).map(state).collect();
            let fixed: Vec<Option<bool>> = on.iter().copied().map(Some).collect();
            let unit = search.system.subproblem(&relaxation.evaluation.prices, item);
            if unit.with_states(&fixed).best().net.is_infinite() {
                return;
            }
            merged.push((item, on));
        }
        merged.into_iter().for_each(|(item, on)| together[item] = on);
    }
}
