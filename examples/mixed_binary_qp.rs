//! Uses the engine alone: the portfolio of least variance that holds at most two of four assets.
//!
//! `cargo run --example mixed_binary_qp`

use std::error::Error;

use mbqp::{Method, Problem, Settings};
use sprs::TriMat;

const ASSETS: usize = 4;
const RETURNS: [f64; ASSETS] = [0.04, 0.07, 0.09, 0.12];
const COVARIANCE: [[f64; ASSETS]; ASSETS] = [
    [0.010, 0.002, 0.001, 0.000],
    [0.002, 0.030, 0.012, -0.004],
    [0.001, 0.012, 0.050, 0.020],
    [0.000, -0.004, 0.020, 0.090],
];

fn main() -> Result<(), Box<dyn Error>> {
    // Variable i is the share of asset i, and variable ASSETS + i says whether it is held.
    let mut problem = Problem::new(vec![0.0; 2 * ASSETS]);
    problem.binary[ASSETS..].fill(true);

    // The objective is ½xᵀQx, with both triangles of Q stored.
    let mut quadratic = TriMat::new((2 * ASSETS, 2 * ASSETS));
    for (i, row) in COVARIANCE.iter().enumerate() {
        row.iter().enumerate().for_each(|(j, value)| quadratic.add_triplet(i, j, 2.0 * value));
    }
    problem.quadratic = quadratic.to_csr();

    let shares: Vec<_> = (0..ASSETS).map(|i| (i, 1.0)).collect();
    let returns: Vec<_> = RETURNS.into_iter().enumerate().collect();
    let held: Vec<_> = (0..ASSETS).map(|i| (ASSETS + i, 1.0)).collect();
    problem.add_row(1.0, &shares, 1.0)?;
    problem.add_row(0.08, &returns, f64::INFINITY)?;
    problem.add_row(f64::NEG_INFINITY, &held, 2.0)?;
    for i in 0..ASSETS {
        problem.add_row(f64::NEG_INFINITY, &[(i, 1.0), (ASSETS + i, -1.0)], 0.0)?;
    }

    for method in [Method::Relaxation, Method::Auto, Method::IncreasingPenalty(1e-3)] {
        let mut settings = Settings::default();
        settings.method = method;
        let solution = mbqp::solve(&problem, &settings)?;
        println!("{method:?}: {}", solution.status);
        if let (Some(x), Some(variance)) = (&solution.x, solution.objective) {
            println!("  variance {variance:.5}, shares {:.3?}", &x[..ASSETS]);
        }
    }
    Ok(())
}
