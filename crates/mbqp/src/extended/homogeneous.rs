//! Mehrotra's predictor-corrector on the homogeneous self-dual embedding.
//!
//! With `s∘z` and `τκ` falling to 0 together, it drives these residuals to 0:
//!
//! ```text
//! dual    Qx + cτ − Gᵀz
//! primal  Gx − s − bτ
//! gap     κ + cᵀx − bᵀz + xᵀQx/τ
//! ```
//!
//! The embedding has a solution whether or not the problem has an interior, or any point. If `τ`
//! stays positive, `x/τ` and `z/τ` are optimal. If `κ` does, `z` is a Farkas certificate or `x` a ray.
//!
//! A Newton direction `(dx, −dz)` is `u + dτ·v`, with `K = [Q Gᵀ; G −s/z]` and
//!
//! ```text
//! K u = (−η·dual, −η·primal + p/z)      K v = (−c, b)
//! ```
//!
//! where `η` is the share of the residuals to remove and `p` the change wanted in `s∘z`. The
//! linearised gap equation then gives `dτ`.

use qd::Quad;

use super::form::Form;
use super::sum::{dot, largest, row_dot, widened};
use crate::kkt::ExtendedKkt;
use crate::tolerance::{CANCELLATION, EXTENDED_REGULARIZATION, REGULARIZATION};

/// The share of the way to the boundary that a step goes.
const TO_BOUNDARY: f64 = 0.99;
const REFINEMENTS: usize = 3;

/// An iterate, or a direction.
pub(super) struct Point {
    pub(super) x: Vec<Quad>,
    pub(super) z: Vec<Quad>,
    s: Vec<Quad>,
    pub(super) tau: Quad,
    kappa: Quad,
}

/// What the two directions of one iteration share.
struct Linearisation {
    /// The dual residual, then the primal.
    residual: Vec<Quad>,
    gap: Quad,
    /// The gap's gradient in `(x, −z)`.
    gap_gradient: Vec<Quad>,
    v: Vec<Quad>,
    /// How fast the gap falls with `dτ`.
    gap_rate: Quad,
}

pub(super) struct Homogeneous<'a> {
    form: &'a Form,
    kkt: ExtendedKkt,
    /// Added to the diagonal of `Q`, which rounding may have left just indefinite. It is too small
    /// for a certificate to notice.
    shift: Vec<Quad>,
    /// What `K` has on its diagonal besides that of `Q`.
    added: Vec<Quad>,
    regularization: f64,
    /// The constraints that are not equations.
    inequalities: Vec<usize>,
    pub(super) point: Point,
}

impl<'a> Homogeneous<'a> {
    /// Starts at `x = 0` with every product 1, unless an iteration would take more than `most_work`.
    pub(super) fn new(form: &'a Form, most_work: f64) -> Option<Self> {
        let kkt = ExtendedKkt::new(&form.qp.q, &form.g, &form.gt, most_work)?;
        let (n, m) = (form.qp.n(), form.b.len());
        let inequalities: Vec<usize> =
            (0..m).filter(|&i| !form.constraints[i].is_equation).collect();
        let (mut s, mut z) = (vec![Quad::ZERO; m], vec![Quad::ZERO; m]);
        for &i in &inequalities {
            s[i] = form.b[i].0.abs().max(1.0).into();
            z[i] = s[i].recip();
        }
        let point = Point { x: vec![Quad::ZERO; n], z, s, tau: Quad::ONE, kappa: Quad::ONE };
        let added = vec![Quad::ZERO; n + m];
        let q = &form.qp.q;
        let shift =
            |j: usize| if q.row(j).len() > 1 { 0.3 * CANCELLATION * q.diagonal(j) } else { 0.0 };
        let shift = (0..n).map(|j| shift(j).into()).collect();
        Some(Self {
            form,
            kkt,
            shift,
            added,
            regularization: EXTENDED_REGULARIZATION,
            inequalities,
            point,
        })
    }

    /// The mean of the complementary products.
    pub(super) fn mu(&self) -> f64 {
        let Point { s, z, tau, kappa, .. } = &self.point;
        (dot(s, z) + *tau * *kappa).0 / (self.inequalities.len() + 1) as f64
    }

    /// Takes one step. Returns its length, and the largest primal and dual residuals before it.
    pub(super) fn step(&mut self) -> (f64, f64, f64) {
        self.factor();
        let linear = self.linearise();
        let predictor = self.direction(&linear, 0.0, None);
        let reach = self.longest_step(&predictor).min(1.0);
        let centring = (1.0 - reach).powi(3).max(1e-4);
        // After a short prediction the second-order term says little about the step that follows.
        let direction = self.direction(&linear, centring, (reach > 0.1).then_some(&predictor));
        let length = (TO_BOUNDARY * self.longest_step(&direction)).min(1.0);
        let (dual, primal) = linear.residual.split_at(self.point.x.len());
        let (point, step) = (&mut self.point, Quad::from(length));
        let residuals = [primal, dual].map(|residual| largest(residual) / point.tau.0);
        for (values, changes) in
            [(&mut point.x, direction.x), (&mut point.z, direction.z), (&mut point.s, direction.s)]
        {
            values.iter_mut().zip(changes).for_each(|(value, change)| *value += step * change);
        }
        point.tau += step * direction.tau;
        point.kappa += step * direction.kappa;
        (length, residuals[0], residuals[1])
    }

    fn factor(&mut self) {
        let (q, n) = (&self.form.qp.q, self.point.x.len());
        loop {
            (0..n).for_each(|j| self.added[j] = Quad::from(self.regularization) + self.shift[j]);
            self.added[n..].fill((-self.regularization).into());
            for &i in &self.inequalities {
                self.added[n + i] -= self.point.s[i] / self.point.z[i];
            }
            let mut diagonal = self.added.clone();
            (0..n).for_each(|j| diagonal[j] += Quad::from(q.diagonal(j)));
            if self.kkt.factor(&diagonal) == 0 || self.regularization >= REGULARIZATION {
                return;
            }
            self.regularization *= 10.0;
        }
    }

    /// Solves with `K`, and refines the solution while that helps.
    fn solve(&self, rhs: &[Quad]) -> Vec<Quad> {
        let (Form { qp, g, gt, .. }, n) = (self.form, self.point.x.len());
        let error_of = |u: &[Quad]| -> Vec<Quad> {
            let product = |k: usize| match k.checked_sub(n) {
                Some(i) => row_dot(g, i, u),
                None => row_dot(&qp.q, k, u) + row_dot(gt, k, &u[n..]),
            };
            (0..rhs.len()).map(|k| rhs[k] - product(k) - self.added[k] * u[k]).collect()
        };
        let mut solution = self.kkt.solve(rhs);
        let mut error = error_of(&solution);
        for _ in 0..REFINEMENTS {
            if largest(&error) <= EXTENDED_REGULARIZATION * largest(rhs) {
                break;
            }
            let mut refined = self.kkt.solve(&error);
            refined.iter_mut().zip(&solution).for_each(|(change, &value)| *change += value);
            let remaining = error_of(&refined);
            if largest(&remaining) >= largest(&error) {
                break;
            }
            (solution, error) = (refined, remaining);
        }
        solution
    }

    fn linearise(&self) -> Linearisation {
        let (Form { qp, g, gt, b, .. }, Point { x, z, s, tau, kappa }) = (self.form, &self.point);
        let (n, c, tau) = (x.len(), widened(&qp.c), *tau);
        let qx: Vec<Quad> = (0..n).map(|j| row_dot(&qp.q, j, x) + self.shift[j] * x[j]).collect();
        let dual = (0..n).map(|j| qx[j] + c[j] * tau - row_dot(gt, j, z));
        let primal = (0..b.len()).map(|i| row_dot(g, i, x) - s[i] - b[i] * tau);
        let curve = dot(x, &qx) / tau;
        let slope = (0..n).map(|j| c[j] + (qx[j] + qx[j]) / tau);
        let gap_gradient: Vec<Quad> = slope.chain(b.iter().copied()).collect();
        let v = self.solve(&c.iter().map(|&c| -c).chain(b.iter().copied()).collect::<Vec<_>>());
        Linearisation {
            residual: dual.chain(primal).collect(),
            gap: *kappa + dot(&c, x) - dot(b, z) + curve,
            gap_rate: (*kappa + curve) / tau - dot(&gap_gradient, &v),
            gap_gradient,
            v,
        }
    }

    /// The direction that shrinks the products and the residuals to the share `centring`, allowing
    /// for the second-order term of `predictor`.
    fn direction(&self, linear: &Linearisation, centring: f64, predictor: Option<&Point>) -> Point {
        let (Point { z, s, tau, kappa, .. }, n) = (&self.point, self.point.x.len());
        let (target, eta) = (Quad::from(centring * self.mu()), Quad::from(1.0 - centring));
        let change =
            |i: usize| target - s[i] * z[i] - predictor.map_or(Quad::ZERO, |d| d.s[i] * d.z[i]);
        let last_change =
            target - *tau * *kappa - predictor.map_or(Quad::ZERO, |d| d.tau * d.kappa);
        let mut rhs: Vec<Quad> = linear.residual.iter().map(|&residual| -eta * residual).collect();
        self.inequalities.iter().for_each(|&i| rhs[n + i] += change(i) / z[i]);
        let mut dx = self.solve(&rhs);
        let dtau = (eta * linear.gap + last_change / *tau + dot(&linear.gap_gradient, &dx))
            / linear.gap_rate;
        dx.iter_mut().zip(&linear.v).for_each(|(u, &v)| *u += dtau * v);
        let dz: Vec<Quad> = dx.drain(n..).map(|value| -value).collect();
        let mut ds = vec![Quad::ZERO; s.len()];
        self.inequalities.iter().for_each(|&i| ds[i] = (change(i) - s[i] * dz[i]) / z[i]);
        Point { x: dx, z: dz, s: ds, tau: dtau, kappa: (last_change - *kappa * dtau) / *tau }
    }

    /// The step at which the first of `s`, `z`, `τ` and `κ` reaches 0.
    fn longest_step(&self, direction: &Point) -> f64 {
        let (at, d) = (&self.point, direction);
        let pairs = self.inequalities.iter().flat_map(|&i| [(at.s[i], d.s[i]), (at.z[i], d.z[i])]);
        let all = pairs.chain([(at.tau, d.tau), (at.kappa, d.kappa)]);
        1.0 / all.fold(f64::MIN_POSITIVE, |rate, (value, change)| rate.max(-change.0 / value.0))
    }
}
