//! Rounds the relaxation of a congested grid in stages, each solved afresh by the engine.
//!
//! A stage decides all states of the units whose fractions weigh most, so that the others can make up for
//! that. A unit's weight is its scale of costs times its largest distance from a whole value.

use super::dormant::Dormant;
use super::round::{Round, Solver};
use crate::accuracy::WHOLE;
use crate::repair::{nearest_commitment, round_and_try};
use crate::search::{Relaxation, Search};

/// From this [congestion](Search::congestion), the simplex method is too slow for the tree's own dives.
const BEYOND_SIMPLEX: usize = 1_200_000;
const MOST_STAGES: usize = 12;
/// A stage decides this share of the weight that is left.
const SHARE: f64 = 0.4;
/// A unit that is on too much costs little, beside an overloaded line. So values go up from here.
const ROUND_UP_FROM: f64 = 0.2;

pub(crate) fn needs_dive(search: &Search) -> bool {
    search.congestion() >= BEYOND_SIMPLEX
}

pub(crate) fn dive(search: &mut Search, relaxation: &Relaxation) {
    let (system, mut dormant) = (search.system, Dormant::default());
    let (mut states, mut values) = (relaxation.states.clone(), relaxation.commitment.clone());
    for _ in 0..MOST_STAGES {
        let weigh = |item: usize| {
            let open = states[item].iter().zip(&values[item]).filter(|it| it.0.is_none());
            let doubt = open.map(|(_, value)| value.min(1.0 - value)).fold(0.0, f64::max);
            (doubt > WHOLE).then(|| (doubt * system.unit(item).cost_scale(), item))
        };
        let mut order: Vec<(f64, usize)> = (0..states.len()).filter_map(weigh).collect();
        if order.is_empty() || search.is_done() {
            return;
        }
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        let on = nearest_commitment(search, relaxation, &values, ROUND_UP_FROM);
        let mut left = SHARE * order.iter().map(|it| it.0).sum::<f64>();
        for (weight, item) in order {
            if left > 0.0 {
                states[item] = on[item].iter().copied().map(Some).collect();
            }
            left -= weight;
        }
        let round = Round { states: &states, stand_ins: &[], solver: Solver::Engine };
        let solved = round.solve(search, relaxation, &mut dormant);
        let Some(solved) = solved.filter(|it| it.cost < search.cost()) else { return };
        values = solved.commitment;
        round_and_try(search, relaxation, &values);
    }
}
