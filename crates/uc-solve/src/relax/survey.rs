//! Finds the lines that bind, and rough prices at the buses, by dispatches alone.
//!
//! Each round decides every state as the prices have it. In place of the other state, a unit gets a
//! *stand-in*: an offer of its capacity if it is off, and a bid for its minimum if it is on, at
//!
//! ```text
//! price ± regret/(SPREAD·capacity)
//! ```
//!
//! No stand-in ties one period to another, so a round takes few and cheap pivots. And since every unit
//! is at hand, no price runs wild for want of one.

use rayon::prelude::*;
use uc_model::decomposition::{StandIn, System};

use super::dormant::Dormant;
use super::round::{Round, Solver};
use crate::dispatch::decided;
use crate::search::{Relaxation, Search};

/// Prices move in about so many periods together, which share a state's regret.
const SPREAD: f64 = 4.0;
/// A stand-in is at least this share of the usual price away from the price.
const LEAST_MARGIN: f64 = 1e-3;
/// The survey ends with a round that breaks fewer limits than this share of the rows.
const FEW_BROKEN: f64 = 0.1;
const MOST_ROUNDS: usize = 12;

pub(crate) fn survey(search: &mut Search, relaxation: &mut Relaxation) {
    let (system, lagrangian, mut dormant) = (search.system, search.lagrangian, Dormant::default());
    for _ in 0..MOST_ROUNDS {
        let on = lagrangian.for_each_unit(&relaxation.evaluation.prices, |unit| unit.best().on);
        let of_unit = |item: usize| stand_ins(system, relaxation, item, &on[item]);
        let stand_ins: Vec<_> = (0..on.len()).into_par_iter().map(of_unit).collect();
        let round = Round {
            states: &decided(&on),
            stand_ins: &stand_ins,
            solver: Solver::simplex_if(search.shape.is_compact),
        };
        let Some(solved) = round.solve(search, relaxation, &mut dormant) else { break };
        let lacks_shedding = system.add_shedding(&mut search.shedding, &solved.evaluation.prices);
        if solved.evaluation.bound > relaxation.bound {
            *relaxation = Relaxation::new(lagrangian, solved.evaluation, solved.commitment, None);
        } else {
            relaxation.commitment = solved.commitment;
        }
        let has_few = (solved.broken as f64) < FEW_BROKEN * search.rows.len() as f64;
        if search.is_done() || (has_few && !lacks_shedding) {
            break;
        }
    }
    search.drop_rows(&dormant.is_out, relaxation);
}

fn stand_ins(system: &System, relaxation: &Relaxation, item: usize, on: &[bool]) -> Vec<StandIn> {
    let (unit, prices) =
        (system.unit(item), system.power_prices(&relaxation.evaluation.prices, item));
    let of_cell = |(cell, price): (usize, &f64)| {
        let (scenario, period) = (cell / on.len(), cell % on.len());
        let regret = relaxation.regrets[item][period][usize::from(!on[period])];
        let capacity = unit.p_min() + unit.room(period);
        let power_mw = if on[period] { -unit.p_min() } else { capacity };
        let margin = regret / (SPREAD * capacity) + LEAST_MARGIN * system.price_level();
        let margin = margin * system.case().scenarios[scenario].probability;
        let cost = price * power_mw + margin * power_mw.abs();
        (cost.is_finite() && power_mw != 0.0).then_some(StandIn {
            scenario,
            period,
            power_mw,
            cost,
        })
    };
    prices.iter().enumerate().filter_map(of_cell).collect()
}
