//! The rules for piecewise-linear curves of cost and of fuel. Neither needs to be convex.

use super::Subject;
use super::report::{Place, Report};
use crate::Generator;
use crate::tolerance::TOLERANCE_MW;

/// A curve may fall short of the unit's range by this share of its maximum, as rounded data does.
const RANGE_ROUNDING: f64 = 1e-6;

/// One of a unit's curves.
struct Curve {
    /// What it gives: `cost` or `fuel`.
    of: &'static str,
    /// Where its outputs are.
    at: Place,
    /// Each point's output and value.
    points: Vec<(f64, f64)>,
}

pub(super) fn check(unit: &Generator, subject: Subject, has_range: bool, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    for (index, point) in unit.cost_curve.iter().enumerate() {
        report.cost(at("cost_curve.cost_per_h").entry(index), point.cost_per_h);
    }
    let costs = unit.cost_curve.iter().map(|point| (point.mw, point.cost_per_h)).collect();
    let fuels = unit.fuel.curve.iter().map(|point| (point.mw, point.fuel_per_h)).collect();
    for curve in [
        Curve { of: "cost", at: at("cost_curve.mw"), points: costs },
        Curve { of: "fuel", at: at("fuel.curve.mw"), points: fuels },
    ] {
        if check_order(&curve, report) && has_range {
            check_cover(&curve, unit, report);
        }
    }
}

/// Returns whether the outputs are sound and in order.
fn check_order(Curve { of, at, points }: &Curve, report: &mut Report) -> bool {
    let mut sound = true;
    for (index, &(mw, value)) in points.iter().enumerate() {
        sound &= report.power(at.entry(index), mw) && value.is_finite();
    }
    if !sound {
        return false;
    }
    for (index, pair) in (1..).zip(points.windows(2)) {
        let ((last_mw, last_value), (mw, value)) = (pair[0], pair[1]);
        if mw < last_mw {
            let problem = format!("is below the {last_mw} MW of the point before it");
            report.value(at.entry(index), mw, problem, "List the points in order of output.");
            sound = false;
        } else if mw == last_mw && value != last_value {
            let (what, remedy) = match *of {
                "cost" => ("cost", "Give each output one cost."),
                _ => ("rate of fuel", "Give each output one rate."),
            };
            let problem = format!("repeats the output of the point before it, at another {what}");
            report.value(at.entry(index), mw, problem, remedy);
            sound = false;
        }
    }
    sound
}

fn check_cover(Curve { of, at, points }: &Curve, unit: &Generator, report: &mut Report) {
    let (Some(&(first, _)), Some(&(last, _))) = (points.first(), points.last()) else { return };
    let rounding = TOLERANCE_MW + RANGE_ROUNDING * unit.p_max_mw;
    if first > unit.p_min_mw + rounding {
        let problem = format!("the {of} curve starts above the minimum of {} MW", unit.p_min_mw);
        report.value(at.entry(0), first, problem, "Add a point at the minimum.");
    }
    if last < unit.p_max_mw - rounding {
        let problem = format!("the {of} curve ends below the maximum of {} MW", unit.p_max_mw);
        report.value(at.entry(points.len() - 1), last, problem, "Add a point at the maximum.");
    }
}
