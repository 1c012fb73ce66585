//! The lower or the upper bounds of all elements, and the vector kernels on them.
//!
//! An absent bound has `t = 1` and `z = 0` and never moves, so no kernel needs a branch. Sums run
//! in a fixed number of lanes, which gives the same result with any vector instructions.

use multiversion::multiversion;

const LANES: usize = 8;

#[derive(Clone)]
pub(super) struct Side {
    /// 1 for lower bounds and −1 for upper: `t = sign·(v − bound)` once feasible.
    pub(super) sign: f64,
    /// 1 where there is a bound, and 0 elsewhere.
    pub(super) present: Vec<f64>,
    pub(super) bound: Vec<f64>,
    pub(super) t: Vec<f64>,
    pub(super) z: Vec<f64>,
    /// `sign·(v − bound) − t`.
    pub(super) residual: Vec<f64>,
    /// `1/t`, or 0 where there is no bound.
    inverse: Vec<f64>,
    /// What `t·z` should change by.
    change: Vec<f64>,
    earlier_change: Vec<f64>,
    pub(super) dt: Vec<f64>,
    pub(super) dz: Vec<f64>,
}

/// Folds `term(k)` over `0..n`, in lanes.
#[inline(always)]
pub(super) fn fold(n: usize, term: impl Fn(usize) -> f64, join: impl Fn(f64, f64) -> f64) -> f64 {
    let mut lanes = [0.0; LANES];
    for block in 0..n / LANES {
        for (lane, value) in lanes.iter_mut().enumerate() {
            *value = join(*value, term(block * LANES + lane));
        }
    }
    (n - n % LANES..n).map(term).chain(lanes).fold(0.0, join)
}

#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

impl Side {
    pub(super) fn new(sign: f64, len: usize) -> Self {
        let [present, bound, t, z, residual, inverse, change, earlier_change, dt, dz] =
            [(); 10].map(|()| vec![0.0; len]);
        Self { sign, present, bound, t, z, residual, inverse, change, earlier_change, dt, dz }
    }

    /// Takes these bounds, except where they are infinite or equal to the opposite ones.
    pub(super) fn load(&mut self, own: &[f64], opposite: &[f64]) {
        for (k, (&bound, &opposite)) in own.iter().zip(opposite).enumerate() {
            let present = bound.is_finite() && bound != opposite;
            (self.present[k], self.bound[k]) = if present { (1.0, bound) } else { (0.0, 0.0) };
        }
    }

    pub(super) fn count(&self) -> f64 {
        self.present.iter().sum()
    }

    /// Sets each pair from its element's position and its distance to the bound.
    pub(super) fn place(&mut self, v: &[f64], pair: impl Fn(usize, f64) -> (f64, f64)) {
        for (k, v) in v.iter().enumerate() {
            let present = self.present[k] > 0.0;
            let distance = self.sign * (v - self.bound[k]);
            (self.t[k], self.z[k]) = if present { pair(k, distance) } else { (1.0, 0.0) };
        }
    }

    /// Updates the residuals, and returns the sum of `t·z`.
    pub(super) fn measure(&mut self, v: &[f64]) -> f64 {
        measure(self, v)
    }

    /// Adds `z/t` to the diagonal.
    pub(super) fn add_barrier_hessian(&self, diagonal: &mut [f64]) {
        add_barrier_hessian(self, diagonal);
    }

    /// Aims every `t·z` at `target`, allowing for this share of the last direction's second-order
    /// term.
    pub(super) fn aim(&mut self, target: f64, second_order: f64) {
        aim(self, target, second_order);
    }

    /// Also aims the products that these steps would leave far from `target` back towards it.
    pub(super) fn recentre(&mut self, target: f64, primal: f64, dual: f64) {
        self.undo_recentre();
        recentre(self, target, primal, dual);
    }

    pub(super) fn undo_recentre(&mut self) {
        std::mem::swap(&mut self.change, &mut self.earlier_change);
    }

    /// Adds the pull on `v` that the aim results in.
    pub(super) fn pull(&self, pull: &mut [f64]) {
        add_pull(self, pull);
    }

    /// Completes the direction from `dv`, and returns the inverses of the longest primal and dual
    /// steps.
    pub(super) fn follow(&mut self, dv: &[f64]) -> (f64, f64) {
        follow(self, dv)
    }

    /// The sum of `t·z` after these steps.
    pub(super) fn products_after(&self, primal: f64, dual: f64) -> f64 {
        products_after(self, primal, dual)
    }

    pub(super) fn step(&mut self, primal: f64, dual: f64) {
        step(self, primal, dual);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn measure(side: &mut Side, v: &[f64]) -> f64 {
    let n = v.len();
    let (present, bound, t, z) = (&side.present[..n], &side.bound[..n], &side.t[..n], &side.z[..n]);
    let (residual, inverse) = (&mut side.residual[..n], &mut side.inverse[..n]);
    for k in 0..n {
        residual[k] = present[k] * (side.sign * (v[k] - bound[k]) - t[k]);
        inverse[k] = present[k] / t[k];
    }
    fold(n, |k| t[k] * z[k], |a, b| a + b)
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn add_barrier_hessian(side: &Side, diagonal: &mut [f64]) {
    for ((diagonal, z), inverse) in diagonal.iter_mut().zip(&side.z).zip(&side.inverse) {
        *diagonal += z * inverse;
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn aim(side: &mut Side, target: f64, second_order: f64) {
    let n = side.t.len();
    let (t, z, dt, dz) = (&side.t[..n], &side.z[..n], &side.dt[..n], &side.dz[..n]);
    for (k, change) in side.change[..n].iter_mut().enumerate() {
        let curve = if second_order == 0.0 { 0.0 } else { second_order * dt[k] * dz[k] };
        *change = target - t[k] * z[k] - curve;
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn recentre(side: &mut Side, target: f64, primal: f64, dual: f64) {
    let n = side.t.len();
    let (t, z, dt, dz) = (&side.t[..n], &side.z[..n], &side.dt[..n], &side.dz[..n]);
    let (earlier, low, high) = (&side.earlier_change[..n], 0.1 * target, 10.0 * target);
    for (k, change) in side.change[..n].iter_mut().enumerate() {
        let product = (t[k] + primal * dt[k]) * (z[k] + dual * dz[k]);
        let wanted = if product > high { high } else { larger(product, low) };
        *change = earlier[k] + larger(wanted - product, -high);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn add_pull(side: &Side, pull: &mut [f64]) {
    let n = pull.len();
    let (z, residual, inverse, change) =
        (&side.z[..n], &side.residual[..n], &side.inverse[..n], &side.change[..n]);
    for k in 0..n {
        pull[k] += side.sign * (change[k] - z[k] * residual[k]) * inverse[k];
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn follow(side: &mut Side, dv: &[f64]) -> (f64, f64) {
    let n = dv.len();
    let (present, z, change) = (&side.present[..n], &side.z[..n], &side.change[..n]);
    let (residual, inverse) = (&side.residual[..n], &side.inverse[..n]);
    let (dt, dz) = (&mut side.dt[..n], &mut side.dz[..n]);
    for k in 0..n {
        dt[k] = present[k] * side.sign * dv[k] + residual[k];
        dz[k] = (change[k] - z[k] * dt[k]) * inverse[k];
    }
    let primal = fold(n, |k| -dt[k] * inverse[k], larger);
    (primal, fold(n, |k| -dz[k] / (z[k] + 1e-300), larger))
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn products_after(side: &Side, primal: f64, dual: f64) -> f64 {
    let n = side.t.len();
    let (t, z, dt, dz) = (&side.t[..n], &side.z[..n], &side.dt[..n], &side.dz[..n]);
    fold(n, |k| (t[k] + primal * dt[k]) * (z[k] + dual * dz[k]), |a, b| a + b)
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn step(side: &mut Side, primal: f64, dual: f64) {
    side.t.iter_mut().zip(&side.dt).for_each(|(t, dt)| *t += primal * dt);
    side.z.iter_mut().zip(&side.dz).for_each(|(z, dz)| *z += dual * dz);
}
