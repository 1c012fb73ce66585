//! A small separable QP, solved by Clarabel, with branching on variables that exclude each other.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

/// A weighted sum of variables.
pub(crate) type Terms = Vec<(usize, f64)>;

/// Stands for the number 1 in a sum.
pub(crate) const ONE: usize = usize::MAX;

pub(crate) fn times(factor: f64, terms: &[(usize, f64)]) -> Terms {
    terms.iter().map(|&(x, a)| (x, factor * a)).collect()
}

#[derive(Clone, Default)]
pub(crate) struct Qp {
    pub(crate) linear: Vec<f64>,
    pub(crate) squares: Vec<f64>,
    constant: f64,
    equations: Vec<(Terms, f64)>,
    limits: Vec<(Terms, f64)>,
    /// At most one of each pair may be above zero.
    pub(crate) exclusive: Vec<[usize; 2]>,
    /// Whether a row without variables is broken.
    is_contradictory: bool,
}

/// The variables of a row, and its side less its constants.
fn separate(terms: &[(usize, f64)], side: f64) -> (Terms, f64) {
    let (known, unknown): (Terms, Terms) =
        terms.iter().filter(|term| term.1 != 0.0).partition(|term| term.0 == ONE);
    (unknown, side - known.iter().map(|term| term.1).sum::<f64>())
}

impl Qp {
    pub(crate) fn free(&mut self, cost: f64) -> usize {
        self.linear.push(cost);
        self.squares.push(0.0);
        self.linear.len() - 1
    }

    pub(crate) fn between(&mut self, least: f64, most: f64, cost: f64) -> usize {
        let x = self.free(cost);
        self.within(&[(x, 1.0)], least, most);
        x
    }

    /// Adds `price` times the sum to the cost.
    pub(crate) fn pay(&mut self, terms: &[(usize, f64)], price: f64) {
        for &(x, a) in terms {
            *if x == ONE { &mut self.constant } else { &mut self.linear[x] } += price * a;
        }
    }

    pub(crate) fn equal(&mut self, terms: &[(usize, f64)], value: f64) {
        match separate(terms, value) {
            (terms, value) if terms.is_empty() => self.is_contradictory |= value.abs() > 1e-9,
            row => self.equations.push(row),
        }
    }

    pub(crate) fn at_most(&mut self, terms: &[(usize, f64)], most: f64) {
        match separate(terms, most) {
            (terms, most) if terms.is_empty() => self.is_contradictory |= most < -1e-9,
            row if most.is_finite() => self.limits.push(row),
            _ => {}
        }
    }

    pub(crate) fn at_least(&mut self, terms: &[(usize, f64)], least: f64) {
        self.at_most(&times(-1.0, terms), -least);
    }

    pub(crate) fn within(&mut self, terms: &[(usize, f64)], least: f64, most: f64) {
        if least == most {
            self.equal(terms, most);
        } else {
            self.at_least(terms, least);
            self.at_most(terms, most);
        }
    }

    /// The least cost, which is infinite if there is no point.
    pub(crate) fn least(&self) -> f64 {
        self.least_below(f64::INFINITY)
    }

    /// The least cost, or `best` if that is less.
    pub(crate) fn least_below(&self, best: f64) -> f64 {
        let (cost, x) = self.solve();
        if cost >= best - 1e-5 {
            return best;
        }
        let overlap = |pair: &&[usize; 2]| x[pair[0]].min(x[pair[1]]);
        let worst = self.exclusive.iter().max_by(|a, b| overlap(a).total_cmp(&overlap(b)));
        let Some(pair) = worst.filter(|pair| overlap(pair) > 1e-6) else { return cost };
        let order = if x[pair[0]] < x[pair[1]] { *pair } else { [pair[1], pair[0]] };
        order.into_iter().fold(best, |best, idle| {
            let mut branch = self.clone();
            branch.equal(&[(idle, 1.0)], 0.0);
            if cost >= best - 1e-5 { best } else { branch.least_below(best) }
        })
    }

    /// The least cost and its point, if the pairs need not exclude each other.
    pub(crate) fn solve(&self) -> (f64, Vec<f64>) {
        if self.is_contradictory || self.linear.is_empty() {
            return (if self.is_contradictory { f64::INFINITY } else { self.constant }, Vec::new());
        }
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
                SolverStatus::Solved => {
                    return (self.constant + solver.solution.obj_val, solver.solution.x);
                }
                SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible => {
                    return (f64::INFINITY, Vec::new());
                }
                _ => {}
            }
        }
        panic!("the reference solver did not converge");
    }
}
