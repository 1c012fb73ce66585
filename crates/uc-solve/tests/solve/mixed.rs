//! Small random systems that mix all the features, against the dispatch of every commitment.

use uc_model::form::Formulation;

use crate::enumeration::{confirm, confirm_dispatch};
use crate::reference::mixed::features::{FEATURES, shrinking, without};
use crate::reference::mixed::{is_chosen, mixed_case, mixed_twins_case};
use crate::reference::{agree, for_seeds, oracle};
use crate::support::solve;

const SEEDS: u64 = 150;

#[test]
fn the_solver_and_the_whole_form_find_the_optimum() {
    for_seeds(SEEDS, |seed| {
        let case = if seed % 8 == 7 { mixed_twins_case(seed) } else { mixed_case(seed) };
        shrinking(case, |case| {
            confirm(seed, case, oracle::optimum(case), Formulation::Tight);
        });
    });
}

#[test]
fn a_given_commitment_is_dispatched_at_its_least_cost() {
    for_seeds(SEEDS, |seed| shrinking(mixed_case(seed), |case| confirm_dispatch(seed, case)));
}

/// A feature binds if the optimum changes without it.
#[test]
fn most_cases_have_a_schedule_and_every_feature_binds() {
    let (mut cases, mut feasible, mut counts) = (0, 0, vec![0; FEATURES.len()]);
    for_seeds(SEEDS, |seed| {
        let case = mixed_case(seed);
        cases += 1;
        let Some(cost) = solve(&case).cost else { return };
        feasible += 1;
        for (feature, count) in FEATURES.iter().zip(&mut counts) {
            // Counting stops at one in fifty, which saves most of the solves.
            if let Some(plainer) = without(&case, feature).filter(|_| 50 * *count < cases) {
                *count += usize::from(solve(&plainer).cost.is_none_or(|it| !agree(it, cost)));
            }
        }
    });
    let counts: Vec<_> = FEATURES.iter().zip(counts).map(|(it, n)| (it.0, it.1, n)).collect();
    println!("{feasible} of {cases} cases have a schedule. Features bind in at least {counts:?}");
    assert!(4 * feasible > 3 * cases && feasible < cases, "{feasible} of {cases} have a schedule");
    let idle: Vec<_> = counts.iter().filter(|it| is_chosen(it.0) && it.2 == 0).collect();
    assert!(idle.is_empty(), "these never bind: {idle:?}");
}
