//! The rules for piecewise-linear cost curves.

use super::Subject;
use super::report::{Place, Report};
use crate::tolerance::{CONVEXITY, TOLERANCE_MW};
use crate::{CostPoint, Generator};

pub(super) fn check(unit: &Generator, subject: Subject, has_range: bool, report: &mut Report) {
    let curve = &unit.cost_curve;
    let (Some(first), Some(last)) = (curve.first(), curve.last()) else { return };
    let mw_at = |index| Place::new(subject, "cost_curve.mw").entry(index);
    let cost_at = |index| Place::new(subject, "cost_curve.cost_per_h").entry(index);
    let mut sound = true;
    for (index, point) in curve.iter().enumerate() {
        sound &=
            report.power(mw_at(index), point.mw) & report.cost(cost_at(index), point.cost_per_h);
    }
    if !sound {
        return;
    }
    for (index, pair) in (1..).zip(curve.windows(2)) {
        let (before, point) = (pair[0], pair[1]);
        if point.mw < before.mw {
            let problem = format!("is below the {} MW of the point before it", before.mw);
            report.value(mw_at(index), point.mw, problem, "List the points in order of output.");
            sound = false;
        } else if point.mw == before.mw && point.cost_per_h != before.cost_per_h {
            let problem = "repeats the output of the point before it, at another cost";
            report.value(mw_at(index), point.mw, problem, "Give each output one cost.");
            sound = false;
        }
    }
    if !sound {
        return;
    }
    let rounding = TOLERANCE_MW + 1e-6 * unit.p_max_mw;
    if has_range && first.mw > unit.p_min_mw + rounding {
        let problem = format!("the cost curve starts above the minimum of {} MW", unit.p_min_mw);
        report.value(mw_at(0), first.mw, problem, "Add a point at the minimum.");
    }
    if has_range && last.mw < unit.p_max_mw - rounding {
        let problem = format!("the cost curve ends below the maximum of {} MW", unit.p_max_mw);
        report.value(mw_at(curve.len() - 1), last.mw, problem, "Add a point at the maximum.");
    }
    let largest = curve.iter().map(|point| point.cost_per_h.abs()).fold(0.0, f64::max);
    let (index, excess) = worst_excess(curve);
    if excess > CONVEXITY * largest {
        let CostPoint { mw, cost_per_h } = curve[index];
        let problem = format!(
            "the cost curve is not convex: at {mw} MW it is {excess:.4} above its convex envelope"
        );
        let remedy = "Make the cost per extra MW never fall as output rises.";
        report.value(cost_at(index), cost_per_h, problem, remedy);
    }
}

/// The point furthest above the curve's lower convex envelope, and its height above it.
fn worst_excess(curve: &[CostPoint]) -> (usize, f64) {
    let above_chord = |left: usize, middle: usize, right: usize| {
        let (a, b, c) = (curve[left], curve[middle], curve[right]);
        let share = if c.mw > a.mw { (b.mw - a.mw) / (c.mw - a.mw) } else { 0.0 };
        b.cost_per_h - (a.cost_per_h + share * (c.cost_per_h - a.cost_per_h))
    };
    let mut corners: Vec<usize> = Vec::with_capacity(curve.len());
    for next in 0..curve.len() {
        while let [.., left, middle] = corners[..]
            && above_chord(left, middle, next) >= 0.0
        {
            corners.pop();
        }
        corners.push(next);
    }
    let mut worst = (0, 0.0);
    for side in corners.windows(2) {
        for middle in side[0] + 1..side[1] {
            let excess = above_chord(side[0], middle, side[1]);
            if excess > worst.1 {
                worst = (middle, excess);
            }
        }
    }
    worst
}
