//! The tight relaxation of the states near the margin.
//!
//! Its duals give new regrets, and these open more states, until the Lagrangian bound confirms the
//! relaxation's value. Rows that it breaks, and shed demand that its prices call for, are added on the
//! way, and limits that stay slack are dropped.
//!
//! The simplex method begins each round from the last one's basis. But each pivot works on all that
//! the binding lines tie together, so on a large congested grid the engine is quicker, though it begins
//! afresh. The tree then gets a core of little more than the fractional states.

use super::dormant::Dormant;
use super::round::{Round, Solver};
use crate::accuracy;
use crate::convex::Stretches;
use crate::repair::{round_and_try, try_rounded};
use crate::search::{Relaxation, Search, States, states_to_open};

/// The core begins with one in this many states open.
const FIRST_CORE: usize = 10;
/// And with no fewer than this many, or that many beside those that the last window suggests.
const LEAST_CORE: (usize, usize) = (1000, 600);
/// On a congested grid, the tree's core has this many states open beside the fractional ones.
const SPARE_STATES: usize = 300;
/// And its rounds end once no more than one in this many rows is broken.
const FEW_BROKEN: usize = 20;
/// On a grid with so many standing rows, as on a congested one, a schedule does not wait for the tree.
const MANY_ROWS: usize = 800;
/// Over several days, the first rounds solve stretches apart: of so many hours, in so many rounds.
const APART: (f64, usize) = (60.0, 5);
const MOST_ROUNDS: usize = 60;
/// Among plans of equal cost, this share of a unit's costs for each period decides for being on.
const TIE: f64 = 1e-9;

pub(crate) fn relax_core(search: &mut Search, relaxation: &mut Relaxation) {
    let (system, lagrangian) = (search.system, search.lagrangian);
    let accuracy = accuracy::of_relaxation(search.options.gap);
    let is_congested = search.is_congested();
    let is_slow = is_congested || (system.has_lazy_rows() && system.rows().len() >= MANY_ROWS);
    let least = if search.precedent.is_some() { LEAST_CORE.1 } else { LEAST_CORE.0 };
    // An open state has its rows in every scenario, or cluster of them.
    let least = least / search.clusters.at_first(system.case());
    let count = (system.units().len() * system.case().periods() / FIRST_CORE).max(least);
    let mut states = core(search, relaxation, count);
    // With the incumbent inside it, the core needs no breach, whose price would be wild.
    if !search.shape.is_large_grid {
        search.admit_incumbent(&mut states);
    }
    search.admit_precedent(&mut states);
    let (mut best, mut last, mut dormant) =
        (relaxation.evaluation.clone(), None, Dormant::default());
    let mut stretches = Stretches::of((APART.0 / system.case().step_h()).ceil() as usize);
    let passes = if search.shape.spans_days && !is_congested { APART.1 } else { 0 };
    for done in 0..MOST_ROUNDS {
        let is_whole = done >= passes;
        let solver = match is_whole {
            true => Solver::simplex_if(search.shape.is_compact && !is_congested),
            false => Solver::Apart(&mut stretches),
        };
        let round = Round { states: &states, stand_ins: &[], solver };
        let Some(solved) = round.solve(search, relaxation, &mut dormant) else { break };
        let (evaluation, margin) = (solved.evaluation, 3.0 * accuracy * solved.cost.abs());
        let is_confirmed = solved.cost - evaluation.bound <= margin;
        let best_plan = |item: usize, states: Option<&[Option<bool>]>| {
            let unit = system.subproblem(&evaluation.prices, item);
            states.map_or(unit, |states| unit.with_states(states)).best()
        };
        let opened =
            states_to_open(system, &states, if is_confirmed { 0 } else { count / 2 }, best_plan);
        // Prices that are high for want of units call for no shedding yet.
        let is_wild = evaluation.bound < best.bound && !opened.is_empty();
        let lacks_shedding =
            !is_wild && system.add_shedding(&mut search.shedding, &evaluation.prices);
        // A round afresh is not worth the last few limits, which a dispatch finds too.
        let has_settled = is_congested && FEW_BROKEN * solved.broken <= search.rows.len();
        let has_grown = lacks_shedding || !opened.is_empty() || (solved.broken > 0 && !has_settled);
        // A first pass has no prices at its seams, and is not worth rounding.
        if is_slow && (done == passes.min(1) || (is_confirmed && is_whole)) {
            // A repair takes many dispatches, which on a congested grid only a first schedule is worth.
            match is_congested && search.incumbent.is_some() {
                true => _ = try_rounded(search, relaxation, &solved.commitment),
                false => round_and_try(search, relaxation, &solved.commitment),
            }
        }
        last = Some((solved.commitment, solved.outputs));
        if evaluation.bound > best.bound || (is_confirmed && is_whole) {
            best = evaluation;
        }
        if search.is_done() || (!has_grown && is_whole) {
            break;
        }
        opened.into_iter().for_each(|(item, t)| states[item][t] = None);
    }
    if let Some((commitment, mut mix)) = last {
        system.complete(&mut mix);
        *relaxation = Relaxation::new(lagrangian, best, commitment, Some(mix));
    }
    search.drop_rows(&dormant.is_out, relaxation);
    relaxation.states = if is_congested { core(search, relaxation, SPARE_STATES) } else { states };
}

/// Opens the fractional states, and this many of least regret.
///
/// A unit that idles for free has no regret in most periods, and would fill the core to no purpose. It
/// is on as long as that costs nothing.
fn core(search: &Search, relaxation: &Relaxation, count: usize) -> States {
    let (system, periods) = (search.system, search.system.case().periods());
    let idles = |&item: &usize| {
        let unit = system.unit(item);
        unit.p_min() == 0.0 && (0..periods).all(|t| unit.running_cost_in(t, 0.0) == 0.0)
    };
    let idlers: Vec<usize> = (0..system.units().len()).filter(idles).collect();
    let others =
        relaxation.regrets.iter().enumerate().filter(|it| !idles(&it.0)).flat_map(|it| it.1);
    let mut regrets: Vec<f64> = others.map(|[off, on]| off.max(*on)).collect();
    regrets.sort_unstable_by(f64::total_cmp);
    let regret = regrets.get(count).copied().unwrap_or(f64::INFINITY);
    let mut states = relaxation.core_with_fractions(relaxation.count(regret).saturating_sub(1));
    for item in idlers {
        let extra = vec![-TIE * system.unit(item).cost_scale(); periods];
        let unit = system.subproblem(&relaxation.evaluation.prices, item);
        states[item] = unit.with_cost_of_being_on(&extra).best().on.into_iter().map(Some).collect();
    }
    states
}
