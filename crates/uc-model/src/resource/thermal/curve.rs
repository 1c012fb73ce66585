//! A generator's cost curve as convex segments above its minimum.

use crate::tolerance::ROUNDING;
use crate::{CostPoint, Generator};

/// A stretch of output above the minimum, and its cost.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Its length in MW.
    pub width: f64,
    /// The cost of a MW for one period.
    pub slope: f64,
}

/// The cost of a period at the minimum, and the segments above it.
///
/// A curve may be non-convex by rounding. Its envelope is never above it, so bounds stay valid,
/// and a schedule's cost is always recomputed from the curve itself.
pub(super) fn envelope(generator: &Generator, step: f64) -> (f64, Vec<Segment>) {
    let (low, high) = (generator.p_min_mw, generator.p_max_mw);
    let point = |mw: f64| CostPoint { mw, cost_per_h: generator.hourly_cost(mw) };
    let slope = |a: CostPoint, b: CostPoint| (b.cost_per_h - a.cost_per_h) / (b.mw - a.mw);
    let base_cost = generator.hourly_cost(low) * step;
    if high <= low {
        return (base_cost, Vec::new());
    }
    if generator.cost_curve.is_empty() {
        let slope = (generator.linear_cost + 2.0 * generator.quadratic_cost * low) * step;
        return (base_cost, vec![Segment { width: high - low, slope }]);
    }
    let corners = generator.cost_curve.iter().map(|corner| corner.mw);
    let inside = corners.filter(|&mw| mw > low + ROUNDING && mw < high - ROUNDING);
    let mut hull = vec![point(low)];
    for next in inside.chain([high]).map(point) {
        while matches!(hull[..], [.., a, b] if next.mw <= b.mw || slope(a, b) >= slope(b, next)) {
            hull.pop();
        }
        hull.push(next);
    }
    let segment = |pair: &[CostPoint]| Segment {
        width: pair[1].mw - pair[0].mw,
        slope: slope(pair[0], pair[1]) * step,
    };
    (base_cost, hull.windows(2).map(segment).collect())
}
