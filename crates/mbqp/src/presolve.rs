//! Removes the variables and rows that need no solving, and restores them afterwards.

use crate::domain::{Domain, Infeasible};
use crate::qp::{Matrix, Qp};
use crate::tolerance::{EQUAL_BOUNDS, PRESOLVE_ABSOLUTE, PRESOLVE_RELATIVE};

/// A row that was turned into bounds on these variables.
#[derive(Debug, Clone)]
struct Absorbed {
    row: usize,
    /// 1 for the row's upper bound, −1 for its lower.
    side: f64,
    variables: Vec<usize>,
}

/// How a presolved problem relates to its original.
#[derive(Debug, Clone)]
pub(crate) struct Reduction {
    /// The original position of each variable kept.
    pub(crate) variables: Vec<usize>,
    rows: Vec<usize>,
    /// The value of each variable removed, and 0 for the others.
    values: Vec<f64>,
    absorbed: Vec<Absorbed>,
}

struct Presolver<'a> {
    qp: &'a Qp,
    lower: Vec<f64>,
    upper: Vec<f64>,
    live: Vec<bool>,
    /// The rows that may have something new to say.
    stale: Vec<bool>,
    absorbed: Vec<Absorbed>,
    changes: usize,
}

/// Presolves within these bounds. If `integral`, it also reasons from the binaries being 0 or 1,
/// and duals can no longer be restored.
pub(crate) fn presolve(
    qp: &Qp,
    lower: &[f64],
    upper: &[f64],
    integral: bool,
) -> Result<(Qp, Reduction), Infeasible> {
    reduce(qp, (lower, upper), integral, integral)
}

/// Removes what leaves a barrier no interior, but draws no chain of consequences for the binaries.
pub(crate) fn simplify(qp: &Qp, bounds: (&[f64], &[f64])) -> Result<(Qp, Reduction), Infeasible> {
    reduce(qp, bounds, true, false)
}

fn reduce(
    qp: &Qp,
    (lower, upper): (&[f64], &[f64]),
    integral: bool,
    propagate: bool,
) -> Result<(Qp, Reduction), Infeasible> {
    if lower
        .iter()
        .zip(upper)
        .any(|(low, high)| low - high > PRESOLVE_RELATIVE * low.abs().max(1.0))
    {
        return Err(Infeasible);
    }
    let all = vec![true; qp.m()];
    let mut this = Presolver {
        qp,
        lower: lower.to_vec(),
        upper: upper.iter().zip(lower).map(|(high, low)| high.max(*low)).collect(),
        live: all.clone(),
        stale: all,
        absorbed: Vec::new(),
        changes: 0,
    };
    if propagate {
        let mut domain = Domain::new(qp, &this.lower, &this.upper);
        domain.propagate_all()?;
        for j in qp.binaries().filter(|&j| domain.is_fixed(j)) {
            (this.lower[j], this.upper[j]) = (domain.lower[j], domain.lower[j]);
        }
    }
    for _ in 0..20 {
        let before = this.changes;
        for i in 0..qp.m() {
            if this.live[i] && std::mem::take(&mut this.stale[i]) {
                this.study_row(i, integral)?;
            }
        }
        (0..qp.n()).for_each(|j| this.study_variable(j));
        if this.changes == before {
            break;
        }
    }
    Ok(this.finish())
}

impl Presolver<'_> {
    fn is_free(&self, j: usize) -> bool {
        self.lower[j] < self.upper[j]
    }

    fn restrict(&mut self, j: usize, lower: f64, upper: f64) {
        let narrow = upper - lower <= EQUAL_BOUNDS * lower.abs().clamp(1.0, 1e9);
        (self.lower[j], self.upper[j]) = (lower, if narrow { lower } else { upper });
        self.qp.at.row(j).for_each(|(i, _)| self.stale[i] = true);
        self.changes += 1;
    }

    fn study_row(&mut self, i: usize, integral: bool) -> Result<(), Infeasible> {
        let (qp, at) = (self.qp, self.qp.n() + i);
        let (least, most) = qp.activity(i, &self.lower, &self.upper);
        let entries = qp.a.row(i).filter(|entry| self.is_free(entry.0));
        let (free, finest) = entries
            .fold((0, f64::INFINITY), |(count, finest), (_, a)| (count + 1, finest.min(a.abs())));
        // As `side · row ≤ limit`, with the least and the greatest value of the left side.
        let sides = [(1.0, self.upper[at], least, most), (-1.0, -self.lower[at], -most, -least)];
        let mut needed = false;
        for (side, limit, least, most) in sides.into_iter().filter(|side| side.1.is_finite()) {
            let size = limit.abs().max(1.0);
            if least
                > limit + PRESOLVE_RELATIVE * size.max(self.largest_term(i)) + PRESOLVE_ABSOLUTE
            {
                return Err(Infeasible);
            }
            let close = (EQUAL_BOUNDS * size).min(PRESOLVE_RELATIVE * finest);
            if most <= limit + close {
                continue;
            }
            if free > 1 && least < limit - close {
                needed = true;
                continue;
            }
            let mut variables = Vec::new();
            let known = |&(j, _): &(usize, f64)| !self.is_free(j);
            let rest: f64 = qp.a.row(i).filter(known).map(|(j, a)| side * a * self.lower[j]).sum();
            for (j, a) in qp.a.row(i).map(|(j, a)| (j, side * a)) {
                let (low, high) = (self.lower[j], self.upper[j]);
                if low >= high {
                    continue;
                }
                // With several variables the row is forcing: each takes its most helpful bound.
                let bound = if free == 1 { (limit - rest) / a } else { -a * f64::INFINITY };
                let bound = match (integral && qp.binary[j], a > 0.0) {
                    (false, _) => bound,
                    (true, true) => (bound + PRESOLVE_ABSOLUTE).floor(),
                    (true, false) => (bound - PRESOLVE_ABSOLUTE).ceil(),
                };
                let bound = bound.clamp(low, high);
                let (low, high) = if a > 0.0 { (low, bound) } else { (bound, high) };
                self.restrict(j, low, high);
                variables.push(j);
            }
            // The other side is judged afresh, on the new bounds.
            self.absorbed.push(Absorbed { row: i, side, variables });
            if side > 0.0 {
                self.upper[at] = f64::INFINITY;
            } else {
                self.lower[at] = f64::NEG_INFINITY;
            }
            return self.study_row(i, integral);
        }
        self.live[i] = needed;
        self.changes += usize::from(!needed);
        Ok(())
    }

    fn largest_term(&self, i: usize) -> f64 {
        let known = self.qp.a.row(i).filter(|entry| !self.is_free(entry.0));
        known.fold(0.0, |largest, (j, a)| largest.max((a * self.lower[j]).abs()))
    }

    /// Fixes a variable that neither the objective nor any row holds back in some direction.
    fn study_variable(&mut self, j: usize) {
        let qp = self.qp;
        if !self.is_free(j) || qp.q.row(j).any(|entry| self.is_free(entry.0)) {
            return;
        }
        let slope = qp.c[j] + qp.q.row_dot(j, &self.lower);
        let held = |direction: f64| {
            qp.at.row(j).filter(|entry| self.live[entry.0]).any(|(i, a)| {
                let bounds = if a * direction > 0.0 { &self.upper } else { &self.lower };
                bounds[qp.n() + i].is_finite()
            })
        };
        let value = match (self.lower[j], self.upper[j]) {
            (low, _) if slope >= 0.0 && low.is_finite() && !held(-1.0) => low,
            (_, high) if slope <= 0.0 && high.is_finite() && !held(1.0) => high,
            _ => return,
        };
        self.restrict(j, value, value);
    }

    fn finish(self) -> (Qp, Reduction) {
        let (qp, n) = (self.qp, self.qp.n());
        let variables: Vec<usize> = (0..n).filter(|&j| self.is_free(j)).collect();
        let rows: Vec<usize> = (0..qp.m()).filter(|&i| self.live[i]).collect();
        let values: Vec<f64> =
            (0..n).map(|j| if self.is_free(j) { 0.0 } else { self.lower[j] }).collect();
        let mut place = vec![None; n];
        variables.iter().enumerate().for_each(|(new, &old)| place[old] = Some(new));
        let keep = |matrix: &Matrix, rows: &[usize]| {
            let row = |&i: &usize| matrix.row(i).filter_map(|(j, value)| Some((place[j]?, value)));
            Matrix::from_rows(variables.len(), rows.iter().map(row))
        };
        let known: Vec<f64> = rows.iter().map(|&i| qp.a.row_dot(i, &values)).collect();
        let bounds = |all: &[f64]| {
            let of_rows = rows.iter().zip(&known).map(|(&i, known)| all[n + i] - known);
            variables.iter().map(|&j| all[j]).chain(of_rows).collect()
        };
        let a = keep(&qp.a, &rows);
        let reduced = Qp {
            q: keep(&qp.q, &variables),
            c: variables.iter().map(|&j| qp.c[j] + qp.q.row_dot(j, &values)).collect(),
            constant: qp.objective(&values),
            at: a.transposed(),
            a,
            lower: bounds(&self.lower),
            upper: bounds(&self.upper),
            binary: variables.iter().map(|&j| qp.binary[j]).collect(),
            linking: rows.iter().map(|&i| qp.linking[i]).collect(),
        };
        (reduced, Reduction { variables, rows, values, absorbed: self.absorbed })
    }
}

impl Reduction {
    /// The original's variables at a point of the presolved problem.
    pub(crate) fn restore(&self, x: &[f64]) -> Vec<f64> {
        let mut whole = self.values.clone();
        self.variables.iter().zip(x).for_each(|(&j, &value)| whole[j] = value);
        whole
    }

    /// The original's row duals, given its restored variables.
    ///
    /// A row that became a bound takes over the reduced cost that presses on that bound.
    pub(crate) fn restore_duals(&self, original: &Qp, x: &[f64], y: &[f64]) -> Vec<f64> {
        let mut whole = vec![0.0; original.m()];
        self.rows.iter().zip(y).for_each(|(&i, &value)| whole[i] = value);
        let gradient = |j: usize| original.c[j] + original.q.row_dot(j, x);
        let mut reduced: Vec<f64> =
            (0..original.n()).map(|j| gradient(j) - original.at.row_dot(j, &whole)).collect();
        for Absorbed { row, side, variables } in self.absorbed.iter().rev() {
            let entries = original.a.row(*row).filter(|e| variables.binary_search(&e.0).is_ok());
            let dual = side * entries.fold(0.0_f64, |dual, (j, a)| dual.min(side * reduced[j] / a));
            whole[*row] += dual;
            original.a.row(*row).for_each(|(j, a)| reduced[j] -= dual * a);
        }
        whole
    }
}
