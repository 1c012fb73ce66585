//! A generator's cost and fuel as straight segments above its minimum.

use crate::Generator;
use crate::tolerance::{CONVEXITY, ROUNDING};

/// A stretch of output above the minimum, and its cost.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Its length in MW.
    pub width: f64,
    /// The cost of a MW for one period.
    pub slope: f64,
}

/// A piecewise-linear function of the output above the minimum.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Curve {
    /// Its value at the minimum.
    pub(super) base: f64,
    pub(super) segments: Vec<Segment>,
}

/// The outputs from `low` to `high` at which the generator's cost or fuel may bend, with both ends.
pub(super) fn corners(generator: &Generator, low: f64, high: f64) -> Vec<f64> {
    let of_cost = generator.cost_curve.iter().map(|point| point.mw);
    let points = of_cost.chain(generator.fuel.curve.iter().map(|point| point.mw));
    let mut corners: Vec<f64> =
        points.filter(|&mw| mw > low + ROUNDING && mw < high - ROUNDING).collect();
    corners.push(low);
    corners.extend((high > low).then_some(high));
    corners.sort_by(f64::total_cmp);
    corners.dedup_by(|later, earlier| *later < high && *later - *earlier <= ROUNDING);
    corners
}

impl Curve {
    /// The curve that has these values at these corners.
    pub(super) fn through(corners: &[f64], value: impl Fn(f64) -> f64) -> Self {
        let segment = |pair: &[f64]| Segment {
            width: pair[1] - pair[0],
            slope: (value(pair[1]) - value(pair[0])) / (pair[1] - pair[0]),
        };
        Self { base: value(corners[0]), segments: corners.windows(2).map(segment).collect() }
    }

    pub(super) fn at(&self, above: f64) -> f64 {
        self.base + rise(&self.segments, above)
    }

    /// Its value at each corner.
    pub(super) fn values(&self) -> impl Iterator<Item = f64> {
        let mut value = self.base;
        let ends = self.segments.iter().map(move |segment| {
            value += segment.slope * segment.width;
            value
        });
        [self.base].into_iter().chain(ends)
    }

    /// Whether the slope falls (`sign` 1) or rises (−1) into segment `k`, by more than rounding.
    pub(super) fn bends_down(&self, k: usize, sign: f64) -> bool {
        let (left, right) = (self.segments[k - 1], self.segments[k]);
        let above_chord = sign * (left.slope - right.slope) * left.width * right.width
            / (left.width + right.width);
        above_chord > 0.0
            && above_chord > CONVEXITY * self.values().fold(0.0_f64, |most, it| most.max(it.abs()))
    }

    pub(super) fn is_convex(&self) -> bool {
        !(1..self.segments.len()).any(|k| self.bends_down(k, 1.0))
    }

    /// Its lower convex envelope, which is never above it.
    pub(super) fn envelope(&self) -> Self {
        let mut segments = Vec::new();
        self.segments.iter().for_each(|&segment| push_convex(&mut segments, segment));
        Self { base: self.base, segments }
    }
}

/// The change along the first `mw` of these segments.
#[inline]
pub(super) fn rise(segments: &[Segment], mut mw: f64) -> f64 {
    let mut sum = 0.0;
    for segment in segments {
        sum += segment.slope * mw.min(segment.width);
        mw = (mw - segment.width).max(0.0);
    }
    sum
}

/// Adds a segment to a convex function, and pools it with those before it until the slopes rise.
pub(super) fn push_convex(segments: &mut Vec<Segment>, mut next: Segment) {
    while let Some(last) = segments.pop_if(|last| last.slope >= next.slope) {
        let width = last.width + next.width;
        next =
            Segment { width, slope: last.slope + (next.slope - last.slope) * next.width / width };
    }
    segments.push(next);
}
