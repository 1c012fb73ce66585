//! Every commitment of a small case, to hold raw bounds to.

use uc_model::Case;

use super::{agree, constraints, noise, oracle};

pub(crate) struct Truth {
    /// Every commitment that has a dispatch, with its cost.
    pub(crate) schedules: Vec<(Vec<Vec<bool>>, f64)>,
    /// By how much the noise in the case may raise those costs.
    pub(crate) allowance: f64,
}

impl Truth {
    pub(crate) fn of(case: &Case) -> Self {
        Self { schedules: oracle::schedules(case), allowance: 0.0 }
    }

    /// A third of the cases stay as they are, a third get noise, and a third get constraints.
    pub(crate) fn vary(mut clean: Case, seed: u64) -> (Case, Self) {
        if seed % 3 == 2 {
            constraints::add(&mut clean, seed);
        }
        let schedules = oracle::schedules(&clean);
        let (case, allowance) = if seed % 3 != 1 { (clean, 0.0) } else { noise::add(&clean, seed) };
        (case, Self { schedules, allowance })
    }

    /// Confirms a bound on the schedules that `covers` picks.
    pub(crate) fn confirm(&self, name: &str, bound: f64, covers: impl Fn(&[Vec<bool>]) -> bool) {
        let covered = self.schedules.iter().filter(|schedule| covers(&schedule.0));
        let least = covered.map(|schedule| schedule.1).fold(f64::INFINITY, f64::min);
        let holds = bound <= least + self.allowance || agree(bound, least);
        assert!(holds, "the {name} bound is {bound}, above {least}");
    }
}
