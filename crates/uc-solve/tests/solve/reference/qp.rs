//! A small separable QP, solved by Clarabel.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

pub(crate) type Terms = Vec<(usize, f64)>;

#[derive(Clone, Default)]
pub(crate) struct Qp {
    pub(crate) linear: Vec<f64>,
    pub(crate) squares: Vec<f64>,
    equations: Vec<(Terms, f64)>,
    limits: Vec<(Terms, f64)>,
}

impl Qp {
    pub(crate) fn free(&mut self, cost: f64) -> usize {
        self.linear.push(cost);
        self.squares.push(0.0);
        self.linear.len() - 1
    }

    pub(crate) fn between(&mut self, least: f64, most: f64, cost: f64) -> usize {
        let x = self.free(cost);
        if least == most {
            self.equal(&[(x, 1.0)], most);
        } else {
            self.at_least(&[(x, 1.0)], least);
            self.at_most(&[(x, 1.0)], most);
        }
        x
    }

    pub(crate) fn equal(&mut self, terms: &[(usize, f64)], value: f64) {
        self.equations.push((terms.to_vec(), value));
    }

    pub(crate) fn at_most(&mut self, terms: &[(usize, f64)], most: f64) {
        if most.is_finite() && (most < 0.0 || terms.iter().any(|term| term.1 != 0.0)) {
            self.limits.push((terms.to_vec(), most));
        }
    }

    pub(crate) fn at_least(&mut self, terms: &[(usize, f64)], least: f64) {
        self.at_most(&terms.iter().map(|&(x, a)| (x, -a)).collect::<Terms>(), -least);
    }

    /// The least cost and its point. The cost is infinite if there is no point.
    pub(crate) fn solve(&self) -> (f64, Vec<f64>) {
        let n = self.linear.len();
        let (mut rows, mut columns, mut values, mut sides) = (vec![], vec![], vec![], vec![]);
        for (terms, side) in self.equations.iter().chain(&self.limits) {
            rows.extend(terms.iter().map(|_| sides.len()));
            columns.extend(terms.iter().map(|term| term.0));
            values.extend(terms.iter().map(|term| term.1));
            sides.push(*side);
        }
        let a = CscMatrix::new_from_triplets(sides.len(), n, rows, columns, values);
        let doubled = self.squares.iter().map(|square| 2.0 * square).collect();
        let p = CscMatrix::new(n, n, (0..=n).collect(), (0..n).collect(), doubled);
        let cones = [
            SupportedConeT::ZeroConeT(self.equations.len()),
            SupportedConeT::NonnegativeConeT(self.limits.len()),
        ];
        // Clarabel now and then stalls on a degenerate QP, and then gentler settings get it through.
        for (max_step_fraction, tolerance) in [(0.99, 1e-9), (0.8, 1e-9), (0.5, 1e-9), (0.9, 1e-7)]
        {
            let settings = DefaultSettings {
                verbose: false,
                tol_gap_rel: tolerance,
                tol_feas: tolerance,
                equilibrate_enable: tolerance < 1e-8,
                max_step_fraction,
                ..DefaultSettings::default()
            };
            let mut solver =
                DefaultSolver::new(&p, &self.linear, &a, &sides, &cones, settings).unwrap();
            solver.solve();
            match solver.solution.status {
                SolverStatus::Solved => return (solver.solution.obj_val, solver.solution.x),
                SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible => {
                    return (f64::INFINITY, Vec::new());
                }
                _ => {}
            }
        }
        panic!("the reference solver did not converge");
    }
}
