//! Small random systems that mix all the features, against the dispatch of every commitment.

use std::cell::{OnceCell, RefCell};

use uc_model::form::Formulation;

use crate::enumeration::{confirm, confirm_dispatch};
use crate::reference::mixed::features::{FEATURES, Feature, shrinking, without};
use crate::reference::mixed::{is_chosen, mixed_case, mixed_twins_case, scarce_reserve_case};
use crate::reference::{agree, for_seeds, oracle};
use crate::support::solve;

#[test]
fn the_solver_and_the_whole_form_find_the_optimum() {
    let counts = RefCell::new([0; 2]);
    for_seeds(60, |seed| {
        let case = if seed % 8 == 7 { mixed_twins_case(seed) } else { mixed_case(seed) };
        shrinking(case, |case| {
            let optimum = oracle::optimum(case);
            counts.borrow_mut()[usize::from(optimum.is_finite())] += 1;
            confirm(seed, case, optimum, Formulation::Tight);
        });
    });
    let [infeasible, feasible] = counts.into_inner();
    println!("{feasible} cases have a schedule, and {infeasible} have none");
    assert!(feasible >= 3 * infeasible, "{infeasible} cases have no schedule");
}

#[test]
fn scarce_reserve_is_held_at_the_least_cost() {
    for_seeds(10, |seed| {
        shrinking(scarce_reserve_case(seed), |case| {
            confirm(seed, case, oracle::optimum(case), Formulation::Tight);
        });
    });
}

#[test]
fn a_given_commitment_is_dispatched_at_its_least_cost() {
    for_seeds(60, |seed| shrinking(mixed_case(seed), |case| confirm_dispatch(seed, case)));
}

/// A feature binds if the optimum changes without it. It is not tried again while it has done so once
/// in every 200 cases, which saves most of the solves.
#[test]
fn every_feature_binds() {
    const ONE_IN: usize = 200;
    let (mut cases, mut counts) = (0, vec![0; FEATURES.len()]);
    for_seeds(ONE_IN as u64, |seed| {
        let (case, optimum) = (mixed_case(seed), OnceCell::new());
        cases += 1;
        for (feature, count) in FEATURES.iter().zip(&mut counts) {
            let Some(plainer) = without(&case, feature).filter(|_| ONE_IN * *count < cases) else {
                continue;
            };
            if let Some(cost) = *optimum.get_or_init(|| solve(&case).cost) {
                *count += usize::from(solve(&plainer).cost.is_none_or(|it| !agree(it, cost)));
            }
        }
    });
    // A long run asks for half of that, since the counting lags.
    let is_rare = |it: &(&Feature, usize)| is_chosen(it.0.0) && it.1 < cases.div_ceil(2 * ONE_IN);
    let rare = FEATURES.iter().zip(counts).filter(is_rare);
    let rare: Vec<_> = rare.map(|(feature, count)| (feature.1, count)).collect();
    assert!(rare.is_empty(), "these bind too seldom in {cases} cases: {rare:?}");
}
