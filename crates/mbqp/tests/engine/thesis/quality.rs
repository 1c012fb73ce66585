//! How near the optimum the schemes end, on commitment problems at the thesis's scale.
//!
//! The problems are like the first set of the `thesis_tables` example, with units of their own.

use std::ops::Range;

use fastrand::Rng;
use mbqp::{Problem, Status};

use super::SCHEMES;
use crate::{INF, assert_sound, set_quadratic, settings, solve_by};

const SEEDS: Range<u64> = 0..40;
const UNITS: usize = 2;
const SCENARIOS: usize = 4;
/// The size of an entry of `Q`'s factor, times the capacity, that gives objectives of millions.
const FACTOR_SIZE: f64 = 2600.0;
/// The thesis prints a difference below this, in percent, as 0.00%.
const SAME_PERCENT: f64 = 0.005;

/// What a scheme must reach over [`SEEDS`].
struct Quality {
    feasible: usize,
    optimal: usize,
    mean_percent: f64,
}

/// For each of [`SCHEMES`]. A few runs may go the other way, as rounding differs between machines.
const REQUIRED: [Quality; 3] = [
    Quality { feasible: 39, optimal: 37, mean_percent: 0.005 },
    Quality { feasible: 36, optimal: 35, mean_percent: 0.005 },
    // This scheme seldom reaches the optimum, so only its distance is held.
    Quality { feasible: 39, optimal: 0, mean_percent: 0.04 },
];

fn uniform(random: &mut Rng, range: Range<f64>) -> f64 {
    range.start + (range.end - range.start) * random.f64()
}

/// Rows (1.2), (1.4) and (1.5) over 2 or 4 periods, with a large random `Q` on the outputs.
fn commitment(seed: u64) -> Problem {
    let random = &mut Rng::with_seed(seed);
    let periods = if seed.is_multiple_of(2) { 2 } else { 4 };
    // The start-ups come first, then the states, then each scenario's outputs.
    let at = |block: usize, unit: usize, t: usize| (block * UNITS + unit) * periods + t;
    let outputs = at(2, 0, 0)..at(2 + SCENARIOS, 0, 0);
    let mut problem = Problem::new(vec![0.0; outputs.end]);
    problem.binary[..outputs.start].fill(true);
    let mut capacity_mw = 0.0;
    for unit in 0..UNITS {
        let (p_max_mw, price) = (uniform(random, 20.0..400.0), uniform(random, 7.0..38.0));
        capacity_mw += p_max_mw;
        for t in 0..periods {
            let (start, on) = (at(0, unit, t), at(1, unit, t));
            (problem.linear[start], problem.linear[on]) = (p_max_mw, p_max_mw);
            let mut rise = vec![(on, 1.0), (start, -1.0)];
            rise.extend((t > 0).then(|| (on - 1, -1.0)));
            problem.add_row(-INF, &rise, 0.0).unwrap();
            for output in (0..SCENARIOS).map(|scenario| at(2 + scenario, unit, t)) {
                problem.linear[output] = price / SCENARIOS as f64;
                problem.add_row(0.0, &[(output, 1.0), (on, -0.25 * p_max_mw)], INF).unwrap();
                problem.add_row(-INF, &[(output, 1.0), (on, -p_max_mw)], 0.0).unwrap();
            }
        }
    }
    for t in 0..periods {
        for scenario in 0..SCENARIOS {
            let supply: Vec<_> = (0..UNITS).map(|unit| (at(2 + scenario, unit, t), 1.0)).collect();
            problem.add_row(capacity_mw * uniform(random, 0.55..0.85), &supply, INF).unwrap();
        }
    }
    let size = FACTOR_SIZE / capacity_mw / (outputs.len() as f64).sqrt();
    set_quadratic(&mut problem, &squares(random, outputs, size));
    problem
}

/// One triangle of a sum of as many dense squares as there are variables.
fn squares(random: &mut Rng, variables: Range<usize>, size: f64) -> Vec<(usize, usize, f64)> {
    let mut entries = Vec::new();
    for _ in variables.clone() {
        let terms: Vec<_> = variables.clone().map(|j| (j, uniform(random, -size..size))).collect();
        for (k, &(i, a)) in terms.iter().enumerate() {
            entries.extend(terms[k..].iter().map(|&(j, b)| (i, j, a * b)));
        }
    }
    entries
}

#[test]
fn the_schemes_end_near_the_optimum_at_the_scale_of_the_thesis() {
    let mut percents = SCHEMES.map(|_| Vec::new());
    for seed in SEEDS {
        let problem = commitment(seed);
        let proven = mbqp::solve(&problem, &settings(|s| s.gap = 1e-8)).unwrap();
        assert_eq!(proven.status, Status::Optimal, "seed {seed}");
        let optimum = proven.objective.unwrap();
        for (method, percents) in SCHEMES.into_iter().zip(&mut percents) {
            let solution = solve_by(&problem, method);
            assert_sound(&problem, &solution, Some(optimum), seed);
            percents.extend(solution.objective.map(|value| 100.0 * (value / optimum - 1.0)));
        }
    }
    for ((method, required), percents) in SCHEMES.into_iter().zip(REQUIRED).zip(percents) {
        let feasible = percents.len();
        let optimal = percents.iter().filter(|&&percent| percent < SAME_PERCENT).count();
        let mean = percents.iter().sum::<f64>() / feasible as f64;
        assert!(
            feasible >= required.feasible
                && optimal >= required.optimal
                && mean <= required.mean_percent,
            "{method:?}: {feasible} feasible, {optimal} optimal, {mean}% above on average"
        );
    }
}
