//! The method against the engine, on seeded linear programs with many ties.

use std::time::Duration;

use fastrand::Rng;
use mbqp::{Problem, Status as Ending};
use sprs::TriMat;

use super::{Limits, Lp, Outcome, Status};
use crate::engine;
use crate::progress::{Channel, Control};

/// Small whole numbers, so that ties are common. Some have no feasible point.
fn problem(random: &mut Rng) -> Problem {
    let (n, m) = (random.usize(1..60), random.usize(1..40));
    let mut rows = TriMat::new((m, n));
    let mut problem = Problem::new((0..n).map(|_| f64::from(random.i32(-3..6))).collect());
    problem.lower = (0..n).map(|_| f64::from(random.i32(-2..1))).collect();
    problem.upper =
        problem.lower.iter().map(|it| it + [0.0, 1.0, 3.0, 90.0][random.usize(..4)]).collect();
    let inside: Vec<f64> = (0..n).map(|j| problem.upper[j].min(problem.lower[j] + 1.0)).collect();
    let shift = if random.u8(..3) == 0 { 9.0 } else { 0.0 };
    for i in 0..m {
        let mut activity = shift * f64::from(random.i32(-1..2));
        for j in random.choose_multiple(0..n, 4) {
            let value = [-2.0, -1.0, 1.0, 1.0, 5.0][random.usize(..5)];
            rows.add_triplet(i, j, value);
            activity += value * inside[j];
        }
        let mut room = || [0.0, 2.0, f64::INFINITY][random.usize(..3)];
        problem.row_lower.push(activity - room());
        problem.row_upper.push(activity + room());
    }
    problem.rows = rows.to_csr();
    problem
}

/// Returns whether there is a point.
fn agrees_with_the_engine(lp: &mut Lp, problem: &Problem, control: Control, seed: u64) -> bool {
    let expected = engine::run(problem, &engine::relaxation(1e-9), control, |_| ());
    let outcome = lp.solve(Limits::new(control));
    if expected.status == Ending::Infeasible {
        assert_eq!(outcome, Outcome::Infeasible, "seed {seed}");
        return false;
    }
    assert_eq!(outcome, Outcome::Optimal, "seed {seed}");
    let mut exact = lp.clone();
    exact.drop_perturbation();
    assert_eq!(exact.solve(Limits::new(control)), Outcome::Optimal, "seed {seed}");
    let (x, mut reduced, mut bound) = (exact.point(), problem.linear.clone(), 0.0);
    for (i, (row, dual)) in problem.rows.outer_iterator().zip(exact.duals()).enumerate() {
        let activity: f64 = row.iter().map(|(j, value)| value * x[j]).sum();
        let (lower, upper) = (problem.row_lower[i], problem.row_upper[i]);
        assert!(lower - 1e-6 <= activity && activity <= upper + 1e-6, "seed {seed}");
        row.iter().for_each(|(j, value)| reduced[j] -= dual * value);
        bound +=
            if dual.abs() < 1e-7 { 0.0 } else { dual * if dual > 0.0 { lower } else { upper } };
    }
    let least = |(j, cost): (usize, &f64)| (cost * problem.lower[j]).min(cost * problem.upper[j]);
    bound += reduced.iter().enumerate().map(least).sum::<f64>();
    let cost: f64 = x.iter().zip(&problem.linear).map(|(x, cost)| x * cost).sum();
    let best = expected.objective.unwrap();
    for value in [cost, bound, exact.objective()] {
        assert!(
            (value - best).abs() <= 1e-5 * (1.0 + best.abs()),
            "seed {seed}: {value} for {best}"
        );
    }
    true
}

#[test]
fn cold_warm_and_wild_starts_reach_the_optimum_with_duals_that_prove_it() {
    let (channel, mut feasible) = (Channel::default(), 0);
    let control = channel.control(Duration::MAX);
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let mut problem = problem(&mut random);
        let mut lp = Lp::new(&problem, 0..);
        if !agrees_with_the_engine(&mut lp, &problem, control, seed) {
            continue;
        }
        feasible += 1;
        let mut wild = lp.clone();
        let statuses = [Status::AtLower, Status::AtUpper, Status::Basic(1.0)];
        let guess: Vec<Status> =
            (0..lp.variable_count()).map(|_| statuses[random.usize(..3)]).collect();
        let duals: Vec<f64> =
            problem.row_lower.iter().map(|_| f64::from(random.i32(-1..2))).collect();
        wild.start_from(&guess, &duals);
        wild.begin_with(guess.iter().map(|_| random.bool()).collect());
        agrees_with_the_engine(&mut wild, &problem, control, seed);

        // The duals are kept though every column has left the basis.
        let (mut holed, duals) = (lp.clone(), lp.duals());
        let status = |j: usize| if j < lp.column_count() { Status::AtLower } else { lp.status(j) };
        holed.start_from(&(0..lp.variable_count()).map(status).collect::<Vec<_>>(), &duals);
        assert!(holed.duals().iter().zip(duals).all(|(a, b)| (a - b).abs() < 1e-3), "seed {seed}");
        agrees_with_the_engine(&mut holed, &problem, control, seed);

        for j in random.choose_multiple(0..problem.linear.len(), 3) {
            problem.upper[j] = problem.lower[j];
            lp.set_bounds(j, (problem.lower[j], problem.upper[j]));
        }
        agrees_with_the_engine(&mut lp, &problem, control, seed);
    }
    assert!((150..290).contains(&feasible), "{feasible}");
}
