//! A row of `gencost` or `dclinecost`: the cost of an hour, as a function of real power.

use uc_model::CostPoint;

use super::columns::{COST, MODEL, NCOST};
use super::syntax::Row;
use crate::case::Diagnostic;

pub(super) enum Cost {
    Polynomial {
        constant: f64,
        linear: f64,
        quadratic: f64,
    },
    /// At least two points, in order of output. The end pieces go on past the end points.
    Piecewise(Vec<CostPoint>),
}

impl Cost {
    pub(super) fn read(file: &str, row: &Row) -> Result<Self, Diagnostic> {
        let fault = |column, problem: &str, remedy| Err(row.at(file, column, problem, remedy));
        let (model, count) = (row.get(MODEL), row.get(NCOST));
        if model != 1.0 && model != 2.0 {
            let remedy = "Give 1 for a piecewise-linear cost, or 2 for a polynomial.";
            return fault(MODEL, "is no model of cost", remedy);
        }
        let (wanted, given) =
            (count * if model == 1.0 { 2.0 } else { 1.0 }, row.values.get(COST.1..));
        let is_count = count >= 0.0 && count.fract() == 0.0;
        let Some(numbers) = given.and_then(|it| it.get(..wanted as usize)).filter(|_| is_count)
        else {
            let remedy = "Give the number of coefficients, or of points, that follow.";
            return fault(NCOST, "does not fit the numbers in its row", remedy);
        };
        if numbers.iter().any(|number| !number.is_finite()) {
            return fault(NCOST, "is followed by an infinite number", "Give finite ones.");
        }
        let at = |offset: usize| (COST.0, COST.1 + offset);
        if model == 1.0 {
            let point = |pair: &[f64]| CostPoint { mw: pair[0], cost_per_h: pair[1] };
            let points: Vec<CostPoint> = numbers.chunks(2).map(point).collect();
            return match points.windows(2).position(|pair| pair[1].mw <= pair[0].mw) {
                _ if points.len() < 2 => fault(NCOST, "is too few points", "Give at least two."),
                Some(piece) => fault(
                    at(2 * piece + 2),
                    "is not above the output of the point before it",
                    "List the points in order of output.",
                ),
                None => Ok(Self::Piecewise(points)),
            };
        }
        let remedy = "Give it as a piecewise-linear cost (MODEL 1), which need not be convex.";
        let (higher, rest) = numbers.split_at(numbers.len().saturating_sub(3));
        if let Some(first) = higher.iter().position(|&coefficient| coefficient != 0.0) {
            return fault(at(first), "a cubic or higher cost cannot be modelled", remedy);
        }
        let term = |degree| rest.iter().rev().nth(degree).copied().unwrap_or(0.0);
        if term(2) < 0.0 {
            return fault(at(higher.len()), "a concave quadratic cost cannot be modelled", remedy);
        }
        Ok(Self::Polynomial { constant: term(0), linear: term(1), quadratic: term(2) })
    }

    pub(super) fn at(&self, mw: f64) -> f64 {
        match self {
            Self::Polynomial { constant, linear, quadratic } => {
                constant + (linear + quadratic * mw) * mw
            }
            Self::Piecewise(points) => {
                let next = points.partition_point(|it| it.mw < mw).clamp(1, points.len() - 1);
                let (left, right) = (points[next - 1], points[next]);
                let share = (mw - left.mw) / (right.mw - left.mw);
                (1.0 - share) * left.cost_per_h + share * right.cost_per_h
            }
        }
    }

    /// The cost at `low`, at `high`, and at each corner between them.
    pub(super) fn corners(&self, low: f64, high: f64) -> Vec<CostPoint> {
        let mut outputs = vec![low];
        if let Self::Piecewise(points) = self {
            outputs.extend(points.iter().map(|it| it.mw).filter(|&mw| low < mw && mw < high));
        }
        outputs.extend((low < high).then_some(high));
        outputs.into_iter().map(|mw| CostPoint { mw, cost_per_h: self.at(mw) }).collect()
    }

    /// The length and the slope of each piece from `low` up to `high`, unless the cost is curved.
    pub(super) fn pieces(&self, low: f64, high: f64) -> Option<Vec<(f64, f64)>> {
        let piece = |pair: &[CostPoint]| {
            let mw = pair[1].mw - pair[0].mw;
            (mw, (pair[1].cost_per_h - pair[0].cost_per_h) / mw)
        };
        match *self {
            _ if low >= high => Some(Vec::new()),
            Self::Polynomial { linear, quadratic, .. } => {
                (quadratic == 0.0).then(|| vec![(high - low, linear)])
            }
            Self::Piecewise(_) => Some(self.corners(low, high).windows(2).map(piece).collect()),
        }
    }
}
