//! Columns that cost 1e6 to 1e9 times the rest, as shedding load may.

use fastrand::Rng;
use mbqp::Problem;

use crate::{INF, assert_proves, random, seeds, settings, solve};

const PRICES: [f64; 3] = [2e7, 1e9, 2e10];

/// Units meet a demand in each of 12 periods, and `sheds` columns at `price` make up the rest.
/// With `is_short`, the first period needs them. The optimum comes from the merit order.
fn dispatch(seed: u64, price: f64, sheds: usize, is_short: bool) -> (Problem, f64) {
    let (mut random, units, periods) = (Rng::with_seed(seed), 8, 12);
    let width = units + sheds;
    let mut problem = Problem::new(vec![price; periods * width]);
    let mut optimum = 0.0;
    for t in 0..periods {
        let demand = if is_short && t == 0 { 800.25 } else { 100.0 + 600.0 * random.f64() };
        let mut left = demand;
        for j in 0..width {
            let (cost, most) =
                if j < units { (15.0 + j as f64 + random.f64(), 100.0) } else { (price, demand) };
            (problem.linear[t * width + j], problem.upper[t * width + j]) = (cost, most);
            optimum += cost * left.min(most);
            left -= left.min(most);
        }
        let row: Vec<_> = (t * width..(t + 1) * width).map(|j| (j, 1.0)).collect();
        problem.add_row(demand, &row, demand).unwrap();
    }
    (problem, optimum)
}

#[test]
fn a_dispatch_is_accurate_whether_or_not_it_sheds() {
    for (seed, price) in seeds(4).flat_map(|seed| PRICES.map(|price| (seed, price))) {
        for (sheds, is_short) in [(1, false), (1, true), (20, false), (20, true)] {
            let (problem, optimum) = dispatch(seed, price, sheds, is_short);
            let solution = mbqp::solve(&problem, &settings(|s| s.tolerance = 1e-11)).unwrap();
            assert_proves(&problem, &solution, Some(optimum), seed);
            assert!((solution.objective.unwrap() / optimum - 1.0).abs() < 1e-9, "seed {seed}");
            // The last period's price is that of a unit, however large the first's is.
            let last = *solution.duals.unwrap().last().unwrap();
            assert!(is_short || (15.0..23.0).contains(&last), "seed {seed}: {last}");
        }
    }
}

/// Adds columns at `price` that can meet the demand in the last row.
fn with_shedding(problem: &Problem, price: f64, sheds: usize) -> Problem {
    let (n, m) = (problem.linear.len(), problem.row_lower.len());
    let mut wider = Problem::new([problem.linear.clone(), vec![price; sheds]].concat());
    wider.binary[..n].copy_from_slice(&problem.binary);
    wider.upper = [problem.upper.clone(), vec![INF; sheds]].concat();
    for (i, row) in problem.rows.outer_iterator().enumerate() {
        let shed = (n..n + sheds).filter(|_| i + 1 == m).map(|j| (j, 1.0));
        let terms: Vec<_> = row.iter().map(|(j, &a)| (j, a)).chain(shed).collect();
        wider.add_row(problem.row_lower[i], &terms, problem.row_upper[i]).unwrap();
    }
    wider
}

#[test]
fn unused_penalties_change_no_commitment_and_add_little_work() {
    let (mut plain_work, mut work) = (0, 0);
    for (seed, price) in seeds(6).zip(PRICES.into_iter().cycle()) {
        let (plain, optimum) = random::fixed_charge(seed);
        for sheds in [1, 60] {
            let problem = with_shedding(&plain, price, sheds);
            let solution = solve(&problem);
            assert_proves(&problem, &solution, Some(optimum), seed);
            (plain_work, work) =
                (plain_work + solve(&plain).iterations, work + solution.iterations);
        }
    }
    assert!(work <= 3 * plain_work, "{work} iterations against {plain_work}");
}
