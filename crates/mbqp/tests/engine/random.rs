//! Seeded problems. Their data are small integers, so ties and degenerate vertices are common.

use fastrand::Rng;
use mbqp::Problem;
use sprs::TriMat;

const INF: f64 = f64::INFINITY;

/// Where `Q` may curve down.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Curvature {
    Convex,
    IndefiniteInBinaries,
    Indefinite,
}

/// Sets `Q` from the entries of one triangle. Repeated entries add up.
pub(crate) fn set_quadratic(problem: &mut Problem, entries: &[(usize, usize, f64)]) {
    let n = problem.linear.len();
    let mut quadratic = TriMat::new((n, n));
    for &(i, j, value) in entries {
        quadratic.add_triplet(i, j, value);
        if i != j {
            quadratic.add_triplet(j, i, value);
        }
    }
    problem.quadratic = quadratic.to_csr();
}

fn whole(random: &mut Rng, low: i32, high: i32) -> f64 {
    f64::from(random.i32(low..=high))
}

/// About `count` different variables, with coefficients that are not 0.
fn terms(random: &mut Rng, n: usize, count: usize) -> Vec<(usize, f64)> {
    let chosen = random.choose_multiple(0..n, count);
    let mut coefficient = || whole(random, 1, 5) * if random.bool() { 1.0 } else { -1.0 };
    chosen.into_iter().map(|j| (j, coefficient())).collect()
}

/// One triangle of a sum of squares.
fn squares(random: &mut Rng, n: usize, count: usize) -> Vec<(usize, usize, f64)> {
    let mut entries = Vec::new();
    for _ in 0..count {
        let length = random.usize(1..=4);
        let terms = terms(random, n, length);
        for (at, &(i, a)) in terms.iter().enumerate() {
            entries.extend(terms[at..].iter().map(|&(j, b)| (i, j, 0.25 * a * b)));
        }
    }
    entries
}

/// Bounds of any kind around `value`, and a multiplier that is optimal with them.
fn bounds_around(random: &mut Rng, value: f64) -> (f64, f64, f64) {
    let side = |random: &mut Rng| [0.0, whole(random, 1, 9), INF, INF][random.usize(..4)];
    let (below, above) = (side(random), side(random));
    let multiplier = whole(random, if above == 0.0 { -4 } else { 0 }, 4 * i32::from(below == 0.0));
    (value - below, value + above, multiplier)
}

/// A convex QP built around a KKT point, and its optimum.
///
/// It has equations, ranges, free and fixed variables, and empty, singleton, forcing and repeated
/// rows. One in three is an LP.
pub(crate) fn convex(seed: u64) -> (Problem, f64) {
    let random = &mut Rng::with_seed(seed);
    let n = random.usize(1..=25);
    let x: Vec<f64> = (0..n).map(|_| whole(random, -6, 6)).collect();
    let mut problem = Problem::new(vec![0.0; n]);
    problem.constant = whole(random, -50, 50);
    for (j, &value) in x.iter().enumerate() {
        (problem.lower[j], problem.upper[j], problem.linear[j]) = bounds_around(random, value);
    }
    let mut row = Vec::new();
    for _ in 0..random.usize(..=n + 3) {
        let (kind, length) = (random.u8(..10), random.usize(..=5));
        if kind > 0 {
            row = terms(random, n, length);
        }
        if kind == 1 {
            // At x this row is at its least, so that an upper bound there forces every variable.
            row.retain(|&(j, _)| x[j] == problem.lower[j] || x[j] == problem.upper[j]);
            let inward = |j: usize| if x[j] == problem.lower[j] { 1.0 } else { -1.0 };
            row.iter_mut().for_each(|(j, a)| *a = a.abs() * inward(*j));
        }
        let value: f64 = row.iter().map(|&(j, a)| a * x[j]).sum();
        let (lower, upper, dual) =
            if kind == 1 { (-INF, value, -2.0) } else { bounds_around(random, value) };
        problem.add_row(lower, &row, upper).unwrap();
        row.iter().for_each(|&(j, a)| problem.linear[j] += dual * a);
    }
    let count = if seed.is_multiple_of(3) { 0 } else { random.usize(1..=n + 2) };
    set_quadratic(&mut problem, &squares(random, n, count));
    problem.quadratic.iter().for_each(|(q, (i, j))| problem.linear[i] -= q * x[j]);
    let optimum = problem.objective(&x);
    (problem, optimum)
}

/// Up to 7 binaries and 3 bounded continuous variables. Some of these problems have no point.
pub(crate) fn mixed(seed: u64, curvature: Curvature) -> Problem {
    let random = &mut Rng::with_seed(seed);
    let binaries = random.usize(1..=7);
    let n = binaries + random.usize(usize::from(curvature == Curvature::Indefinite)..=3);
    let mut problem = Problem::new((0..n).map(|_| whole(random, -12, 12)).collect());
    problem.binary[..binaries].fill(true);
    for j in 0..n {
        let lower = if j < binaries { 0.0 } else { whole(random, -4, 1) };
        let width = if j < binaries { 1.0 } else { whole(random, 1, 8) };
        (problem.lower[j], problem.upper[j]) = (lower, lower + width);
    }
    let x: Vec<f64> =
        (0..n).map(|j| if random.bool() { problem.lower[j] } else { problem.upper[j] }).collect();
    for _ in 0..random.usize(..=5) {
        let length = random.usize(1..=5);
        let row = terms(random, n, length);
        let miss = if random.u8(..5) == 0 { 0.5 * whole(random, -6, 6) } else { 0.0 };
        let value = row.iter().map(|&(j, a)| a * x[j]).sum::<f64>() + miss;
        let (lower, upper, _) = bounds_around(random, value);
        problem.add_row(lower, &row, upper).unwrap();
    }
    let count = random.usize(..=n);
    let mut entries = squares(random, n, count);
    if curvature != Curvature::Convex {
        let among = if curvature == Curvature::Indefinite { n } else { binaries };
        for _ in 0..2 * among {
            entries.push((random.usize(..among), random.usize(..among), whole(random, -6, 6)));
        }
    }
    if curvature == Curvature::Indefinite {
        entries.retain(|entry| (entry.0, entry.1) != (n - 1, n - 1));
        entries.push((n - 1, n - 1, -2.0));
    }
    set_quadratic(&mut problem, &entries);
    problem
}

/// Items whose values are close to their weights, and the optimum by dynamic programming.
pub(crate) fn knapsack(seed: u64) -> (Problem, f64) {
    let random = &mut Rng::with_seed(seed);
    let weights: Vec<usize> = (0..random.usize(30..=60)).map(|_| random.usize(20..100)).collect();
    let capacity = weights.iter().sum::<usize>() / 2;
    let cost = |&weight: &usize| -(weight as f64) - whole(random, -15, 15);
    let mut problem = Problem::new(weights.iter().map(cost).collect());
    problem.binary.fill(true);
    let row: Vec<_> = weights.iter().map(|&weight| weight as f64).enumerate().collect();
    problem.add_row(-INF, &row, capacity as f64).unwrap();
    let mut best = vec![0.0_f64; capacity + 1];
    for (&weight, cost) in weights.iter().zip(&problem.linear) {
        for room in (weight..=capacity).rev() {
            best[room] = best[room].min(best[room - weight] + cost);
        }
    }
    (problem, best[capacity])
}

/// Plants with a fixed charge and an output range that share one demand, which is the last row.
///
/// All data are whole, so some optimum has whole outputs, and dynamic programming finds it.
pub(crate) fn fixed_charge(seed: u64) -> (Problem, f64) {
    let random = &mut Rng::with_seed(seed);
    let plants = random.usize(30..=50);
    let demand = random.usize(4 * plants..12 * plants);
    let mut problem = Problem::new(vec![0.0; 2 * plants]);
    problem.binary[..plants].fill(true);
    let mut best = vec![INF; demand + 1];
    best[0] = 0.0;
    for (on, output) in (0..plants).zip(plants..) {
        let most = random.usize(12..=40);
        let least = random.usize(..=most);
        let (charge, price) = (3.0 * most as f64 + whole(random, 0, 30), whole(random, 2, 4));
        (problem.linear[on], problem.linear[output]) = (charge, price);
        problem.add_row(-INF, &[(output, 1.0), (on, -(most as f64))], 0.0).unwrap();
        problem.add_row(0.0, &[(output, 1.0), (on, -(least as f64))], INF).unwrap();
        for total in (1..=demand).rev() {
            for made in least.max(1)..=most.min(total) {
                best[total] = best[total].min(best[total - made] + charge + price * made as f64);
            }
        }
    }
    let outputs: Vec<_> = (plants..2 * plants).map(|j| (j, 1.0)).collect();
    problem.add_row(demand as f64, &outputs, demand as f64).unwrap();
    (problem, best[demand])
}

/// Stock kept at each of many sites over a horizon. The last `periods` rows tie the sites together.
pub(crate) fn blocks(seed: u64, sites: usize, periods: usize) -> Problem {
    let random = &mut Rng::with_seed(seed);
    let n = sites * periods;
    let mut problem = Problem::new((0..n).map(|_| whole(random, 1, 30)).collect());
    problem.upper.fill(10.0);
    let curvature: Vec<_> = (0..n).map(|j| (j, j, whole(random, 0, 2))).collect();
    set_quadratic(&mut problem, &curvature);
    for j in (0..n).filter(|j| j % periods > 0) {
        problem.add_row(-3.0, &[(j, 1.0), (j - 1, -1.0)], 2.0).unwrap();
    }
    for t in 0..periods {
        let row: Vec<_> = (0..sites).map(|site| (site * periods + t, 1.0)).collect();
        let total = sites as f64 * (4.0 + random.f64());
        problem.add_row(total, &row, if random.bool() { total } else { INF }).unwrap();
    }
    problem
}
