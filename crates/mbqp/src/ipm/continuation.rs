//! The penalty continuation: from a centred point of the relaxation to a nearly binary one.
//!
//! Each binary `y` gets the concave penalty `ρ·y(1 − y)` beside its barrier. The Newton system
//! uses the penalty's tangent, which keeps it quasi-definite, while the line search judges the step
//! by the true merit function. Each `ρ` is scaled to its variable's cost, and grows on its own.

use super::{Ipm, Outcome};
use crate::line_search::wolfe_step;
use crate::watch::Watch;

const MOST_STEPS: usize = 30;
/// A binary this close to 0 or 1 is decided, and its penalty stops growing.
const DECIDED: f64 = 0.05;
/// The first penalty, as a share of the variable's cost.
const FIRST_PENALTY: f64 = 0.01;
/// After a step at least this long, penalties double and the barrier shrinks. After a shorter one,
/// the point needs time to catch up.
const LONG_STEP: f64 = 0.3;
/// The share of the way to the boundary that a step may go. More makes the next step collapse.
const TO_BOUNDARY: f64 = 0.9;

impl Ipm<'_> {
    /// Continues from the current point, which should be feasible and well centred.
    pub(crate) fn smooth(&mut self, random: &mut fastrand::Rng, watch: &Watch) -> Outcome {
        let qp = self.qp;
        let open: Vec<usize> = qp.binaries().filter(|&j| self.lower[j] < self.upper[j]).collect();
        let usual = open.iter().map(|&j| qp.cost_scale(j)).sum::<f64>() / open.len() as f64;
        let least = if usual > 0.0 { 0.01 * usual } else { 1.0 };
        let mut rho = vec![0.0; qp.n()];
        // Interchangeable variables sit on a saddle. A slight tilt of each penalty tips them off it.
        let mut peak = vec![0.5; qp.n()];
        for &j in &open {
            rho[j] = FIRST_PENALTY * qp.cost_scale(j).max(least) * (0.75 + 0.5 * random.f64());
            peak[j] = 0.45 + 0.1 * random.f64();
        }
        let (mut step, mut target) = (1.0, self.now.mu);
        for _ in 0..MOST_STEPS {
            let (mut undecided, mut largest) = (0, 0.0_f64);
            for &j in &open {
                if self.v[j].min(1.0 - self.v[j]) > DECIDED {
                    undecided += 1;
                    rho[j] *= if step >= LONG_STEP { 2.0 } else { 1.2 };
                }
                largest = largest.max(rho[j]);
                self.c[j] = qp.c[j] + 2.0 * rho[j] * (peak[j] - self.v[j]);
            }
            if undecided == 0 || largest > 1e6 * usual.max(1.0) {
                break;
            } else if watch.is_over() {
                return Outcome::Interrupted;
            }
            self.measure();
            target *= if step >= LONG_STEP { 0.75 } else { 1.0 };
            self.factor();
            let steps = self.direction(target, 0.0, false);
            let (primal, dual) = self.correct_centrality(target, steps, false);
            step = self.merit_step(target, &rho, (TO_BOUNDARY * primal).min(1.0));
            self.advance(step, (TO_BOUNDARY * dual).min(1.0));
            self.iterations += 1;
            watch.iteration(&self.now, largest, step);
        }
        self.c.copy_from_slice(&qp.c);
        self.measure();
        Outcome::Solved
    }

    /// The step that the line search takes on the augmented Lagrangian.
    fn merit_step(&self, mu: f64, rho: &[f64], longest: f64) -> f64 {
        let (qp, n) = (self.qp, self.qp.n());
        let dx = &self.newton.dv[..n];
        // All but the barrier is a quadratic in the step, since residuals shrink by `1 − step`.
        let mut slope: f64 = (0..n).map(|j| dx[j] * (self.c[j] + self.qx[j])).sum();
        let mut bend: f64 =
            (0..n).map(|j| dx[j] * (qp.q.row_dot(j, dx) - 2.0 * rho[j] * dx[j])).sum();
        let (mut squares, mut barrier_slope) = (0.0, 0.0);
        for side in &self.sides {
            for k in 0..side.t.len() {
                slope += side.z[k] * side.residual[k];
                squares += side.residual[k] * side.residual[k];
                barrier_slope -= mu * side.dt[k] / side.t[k];
            }
        }
        for k in (n..self.v.len()).filter(|&k| self.lower[k] == self.upper[k]) {
            let residual = self.v[k] - self.lower[k];
            slope += self.y[k - n] * residual;
            squares += residual * residual;
        }
        // The residuals get just the weight that makes the direction descend.
        let weighted = if squares > 0.0 { (2.0 * (slope + barrier_slope)).max(0.0) } else { 0.0 };
        slope -= weighted;
        bend += weighted;
        wolfe_step(longest, |step| {
            let (mut value, mut rate) = (step * (slope + 0.5 * step * bend), slope + step * bend);
            for side in self.sides.iter().filter(|_| step > 0.0) {
                // One logarithm serves a whole run of slacks.
                for (t, dt) in side.t.chunks(16).zip(side.dt.chunks(16)) {
                    let mut product = 1.0;
                    for (t, dt) in t.iter().zip(dt) {
                        let inverse = 1.0 / (t + step * dt);
                        product *= t * inverse;
                        rate -= mu * dt * inverse;
                    }
                    value += mu * product.ln();
                }
            }
            (value, if step > 0.0 { rate } else { rate + barrier_slope })
        })
    }
}
