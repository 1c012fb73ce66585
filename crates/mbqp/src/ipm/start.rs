//! Starting points: from nothing, or near an earlier solution.

use super::Ipm;

/// A solution, kept to start a similar problem from.
#[derive(Debug, Clone)]
pub(crate) struct WarmStart {
    pub(crate) x: Vec<f64>,
    pub(crate) y: Vec<f64>,
}

impl Ipm<'_> {
    pub(crate) fn warm_start(&self) -> WarmStart {
        WarmStart { x: self.x().to_vec(), y: self.y.clone() }
    }

    /// Moves every pair of the earlier solution just far enough inside that `t·z ≥ mu`.
    pub(super) fn start_near(&mut self, point: &WarmStart, mu: f64) {
        let n = self.qp.n();
        for (j, x) in point.x.iter().enumerate() {
            self.v[j] = x.clamp(self.lower[j], self.upper[j]);
        }
        self.y.fill(0.0);
        self.y.iter_mut().zip(&point.y).for_each(|(own, y)| *own = *y);
        self.measure();
        let (root, reduced, y) = (mu.sqrt(), &self.reduced, &self.y);
        for side in &mut self.sides {
            let sign = side.sign;
            side.place(&self.v, |k, t| {
                let z = sign * if k < n { reduced[k] } else { y[k - n] };
                match (t, z) {
                    _ if t.max(z) < root => (root, root),
                    _ if t > z => (t, z.max(mu / t)),
                    _ => (t.max(mu / z), z),
                }
            });
        }
        self.match_row_duals();
    }

    pub(super) fn start_cold(&mut self, careful: bool) {
        let n = self.qp.n();
        for j in 0..n {
            let (low, high) = (self.lower[j], self.upper[j]);
            let inset = (0.5 * (high - low)).min(1.0);
            self.v[j] = 0.0_f64.max(low + inset).min(high - inset);
        }
        self.y.fill(0.0);
        self.measure();
        let boxed = (0..n).all(|j| (self.upper[j] - self.lower[j]).is_finite());
        if boxed && !careful {
            self.start_in_box()
        } else {
            self.start_by_least_squares()
        }
        self.match_row_duals();
    }

    /// With every variable bounded, the multipliers alone can make the point dual feasible.
    fn start_in_box(&mut self) {
        let (n, reduced) = (self.qp.n(), &self.reduced);
        for side in &mut self.sides {
            let sign = side.sign;
            side.place(&self.v, |k, t| {
                let t = if k < n { t } else { t.abs().max(1.0) };
                (t, 1.0 / t.max(0.5) + if k < n { (sign * reduced[k]).max(0.0) } else { 0.0 })
            });
        }
    }

    /// Mehrotra's start: a full Newton step from unit pairs, shifted back inside.
    fn start_by_least_squares(&mut self) {
        // A bound that is far away gets a small multiplier, so that it does not draw the point to it.
        for side in &mut self.sides {
            side.place(&self.v, |_, t| (t.max(1.0), 1.0 / t.max(1.0)));
        }
        self.match_row_duals();
        self.measure();
        self.factor();
        self.direction(0.0, 0.0, false);
        self.advance(1.0, 1.0);
        let pairs = || {
            let all = self.sides.iter().flat_map(|s| s.t.iter().zip(&s.z).zip(&s.present));
            all.filter(|pair| *pair.1 > 0.0).map(|((&t, &z), _)| (t, z))
        };
        let (t_shift, z_shift) =
            pairs().fold((0.0_f64, 0.0_f64), |(a, b), (t, z)| (a.max(-1.5 * t), b.max(-1.5 * z)));
        let (t_shift, z_shift) = (t_shift.max(1.0), z_shift.max(1.0));
        for side in &mut self.sides {
            for k in (0..side.t.len()).filter(|&k| side.present[k] > 0.0) {
                side.t[k] += t_shift;
                side.z[k] = (side.z[k] + z_shift) * (1e3 * t_shift / side.t[k]).min(1.0);
            }
        }
    }

    fn match_row_duals(&mut self) {
        let [below, above] = &self.sides;
        for (y, k) in self.y.iter_mut().zip(self.qp.n()..) {
            if self.lower[k] != self.upper[k] {
                *y = below.z[k] - above.z[k];
            }
        }
    }
}
