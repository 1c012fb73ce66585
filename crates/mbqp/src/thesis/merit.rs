//! The augmented Lagrangian `M` along a Newton direction, for Algorithm 3.

use super::iterate::Iterate;
use super::newton::Newton;
use crate::line_search::wolfe_step;

/// The step in `(0, longest]` that Algorithm 3 takes.
pub(super) fn step(point: &Iterate, newton: &Newton, longest: f64) -> f64 {
    let (qp, n, dv) = (&point.form.qp, point.form.qp.n(), &newton.dv);
    // Apart from the barriers, `M` changes by `slope·step + ½·bend·step²`.
    let mut slope: f64 = point.gradient.iter().zip(dv).map(|(gradient, dv)| gradient * dv).sum();
    let concavity = |j: usize| if qp.binary[j] { 2.0 * point.weights.rho } else { 0.0 };
    let mut bend: f64 = (0..n).map(|j| dv[j] * (qp.q.row_dot(j, dv) - concavity(j) * dv[j])).sum();
    let (mut coupling, mut square_slope, mut square_bend) = (0.0, 0.0, 0.0);
    for (i, (breach, dlambda)) in point.breach.iter().zip(&newton.dlambda).enumerate() {
        let change = qp.a.row_dot(i, dv) - dv[n + i];
        coupling -= dlambda * breach;
        bend -= 2.0 * dlambda * change;
        square_slope += breach * change;
        square_bend += change * change;
    }
    slope += coupling;
    // `ρ_m` is just large enough for the direction to descend with a margin.
    let needed = (2.0 * (slope + barriers(point, dv, 0.0).1)).max(4.0 * coupling);
    if needed > 0.0 && square_slope < 0.0 {
        slope -= needed;
        bend -= needed * square_bend / square_slope;
    }
    wolfe_step(longest, |step| {
        let (value, rate) = barriers(point, dv, step);
        (value + step * (slope + 0.5 * step * bend), rate + slope + step * bend)
    })
}

/// The change in the barriers after this step, and their slope there.
fn barriers(point: &Iterate, dv: &[f64], step: f64) -> (f64, f64) {
    point.bounds.iter().fold((0.0, 0.0), |(value, slope), bound| {
        let weight = point.weights.barrier(bound.binary);
        let rate = bound.sign * dv[bound.element] / bound.t;
        (value - weight * (step * rate).ln_1p(), slope - weight * rate / (1.0 + step * rate))
    })
}
