//! Cuts from single rows: mixed-integer rounding, and lifted covers.

mod cover;
mod rounding;

use std::collections::BTreeMap;

use crate::qp::{Qp, Row};
use crate::tolerance::{CUT_COEFFICIENT, CUT_SAFETY};

/// The least distance by which a cut must miss the point.
const LEAST_DEPTH: f64 = 2e-3;

/// `x ≤ constant + Σ terms` or `x ≥ …`, where the terms are binaries.
#[derive(Clone)]
struct Bound {
    /// 1 for an upper bound, −1 for a lower.
    side: f64,
    constant: f64,
    terms: Vec<(usize, f64)>,
}

impl Bound {
    /// How far `x[j]` is from this bound.
    fn slack(&self, j: usize, x: &[f64]) -> f64 {
        self.side * (self.constant + self.terms.iter().map(|&(k, a)| a * x[k]).sum::<f64>() - x[j])
    }
}

/// `Σ weight·binary − rest ≤ capacity`, where `rest ≥ 0` is continuous.
struct Knapsack {
    /// Each binary's weight and its value at the point.
    items: Vec<(f64, f64)>,
    capacity: f64,
    /// The value of the continuous part at the point, and the sum of its squared coefficients.
    rest: (f64, f64),
}

/// `Σ weight·binary − rest_weight·rest ≤ limit`, on a knapsack's items.
struct Cut {
    weights: Vec<f64>,
    rest_weight: f64,
    limit: f64,
}

impl Cut {
    fn depth(&self, knapsack: &Knapsack) -> f64 {
        let items = self.weights.iter().zip(&knapsack.items);
        let (value, squares) =
            items.fold((0.0, 1e-12), |(v, s), (w, item)| (v + w * item.1, s + w * w));
        let squares = squares + self.rest_weight.powi(2) * knapsack.rest.1;
        (value - self.rest_weight * knapsack.rest.0 - self.limit) / squares.sqrt()
    }
}

pub(super) struct Separator {
    /// The bounds of each continuous variable, those that depend on binaries first.
    bounds: Vec<Vec<Bound>>,
}

impl Separator {
    pub(super) fn new(qp: &Qp) -> Self {
        let mut bounds = vec![Vec::new(); qp.n()];
        for (i, side, limit) in sides(qp).filter(|&(i, ..)| qp.a.row(i).len() <= 12) {
            let mut continuous = qp.a.row(i).filter(|entry| !qp.binary[entry.0]);
            if let (Some((j, a)), None) = (continuous.next(), continuous.next()) {
                let terms =
                    qp.a.row(i).filter(|entry| entry.0 != j).map(|(k, b)| (k, -b / a)).collect();
                bounds[j].push(Bound {
                    side: side * a.signum(),
                    constant: side * limit / a,
                    terms,
                });
            }
        }
        for j in (0..qp.n()).filter(|&j| !qp.binary[j]) {
            for (side, constant) in [(-1.0, qp.lower[j]), (1.0, qp.upper[j])] {
                bounds[j].extend(constant.is_finite().then_some(Bound {
                    side,
                    constant,
                    terms: Vec::new(),
                }));
            }
        }
        Self { bounds }
    }

    /// The deepest cuts that the rows give at `x`.
    pub(super) fn separate(&self, qp: &Qp, x: &[f64]) -> Vec<Row> {
        let promising = |&(i, side, limit): &(usize, f64, f64)| {
            qp.a.row(i).len() > 2 && side * qp.a.row_dot(i, x) > limit - 0.5
        };
        let has_links = qp.linking.contains(&true);
        let mut cuts: Vec<(f64, Row)> = sides(qp)
            .filter(promising)
            .filter(|&(i, ..)| qp.linking[i] || !has_links)
            .flat_map(|(i, side, limit)| self.cut_row(qp, x, i, side, limit))
            .collect();
        cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut chosen: Vec<Row> = Vec::new();
        for (_, cut) in cuts {
            if chosen.len() < 100 && chosen.iter().all(|other| cosine(other, &cut) < 0.95) {
                chosen.push(cut);
            }
        }
        chosen
    }

    /// Replaces each continuous variable by its nearest bound, and cuts the knapsack that results.
    fn cut_row(&self, qp: &Qp, x: &[f64], i: usize, side: f64, limit: f64) -> Vec<(f64, Row)> {
        let (mut weights, mut capacity, mut rest) = (BTreeMap::new(), limit, Vec::new());
        for (j, a) in qp.a.row(i).map(|(j, a)| (j, side * a)) {
            if qp.binary[j] {
                *weights.entry(j).or_insert(0.0) += a;
                continue;
            }
            // Between equally near bounds, take one whose slack can be dropped.
            let rank = |bound: &Bound| {
                bound.slack(j, x).max(1e-4) + if bound.side * a > 0.0 { 1e-4 } else { 0.0 }
            };
            let Some(bound) = self.bounds[j].iter().min_by(|p, q| rank(p).total_cmp(&rank(q)))
            else {
                return Vec::new();
            };
            capacity -= a * bound.constant;
            bound.terms.iter().for_each(|&(k, b)| *weights.entry(k).or_insert(0.0) += a * b);
            if bound.side * a > 0.0 {
                rest.push((j, a, bound));
            }
        }
        let add = |(value, squares): (f64, f64), &(j, a, bound): &(usize, f64, &Bound)| {
            (value + a.abs() * bound.slack(j, x).max(0.0), squares + a * a)
        };
        let knapsack = Knapsack {
            items: weights.iter().map(|(&j, &weight)| (weight, x[j])).collect(),
            capacity: capacity + CUT_SAFETY * capacity.abs().max(1.0),
            rest: rest.iter().fold((0.0, 0.0), add),
        };
        let covers = rest.is_empty().then(|| cover::lifted(&knapsack)).flatten();
        let expand = |cut: Cut| {
            let mut terms: BTreeMap<usize, f64> =
                weights.keys().copied().zip(cut.weights).collect();
            let mut limit = cut.limit;
            for &(j, a, bound) in &rest {
                let factor = cut.rest_weight * a;
                terms.insert(j, factor);
                limit += factor * bound.constant;
                bound.terms.iter().for_each(|&(k, b)| *terms.entry(k).or_insert(0.0) -= factor * b);
            }
            tidy(qp, x, terms, limit, qp.linking[i])
        };
        rounding::best(&knapsack).into_iter().chain(covers).filter_map(expand).collect()
    }
}

/// Every finite side of every row, as `side · row ≤ limit`.
fn sides(qp: &Qp) -> impl Iterator<Item = (usize, f64, f64)> {
    let both = |i: usize| [(i, 1.0, qp.upper[qp.n() + i]), (i, -1.0, -qp.lower[qp.n() + i])];
    (0..qp.m()).flat_map(both).filter(|side| side.2.is_finite())
}

/// Scales a cut to unit size and relaxes its tiny terms away. Returns it with its depth, if deep.
fn tidy(
    qp: &Qp,
    x: &[f64],
    terms: BTreeMap<usize, f64>,
    limit: f64,
    linking: bool,
) -> Option<(f64, Row)> {
    let largest = terms.values().fold(1e-9_f64, |largest, a| largest.max(a.abs()));
    let mut row = Row { terms: Vec::new(), limit: limit / largest, linking };
    for (j, a) in terms.into_iter().filter(|term| term.1 != 0.0).map(|(j, a)| (j, a / largest)) {
        let least = (a * qp.lower[j]).min(a * qp.upper[j]);
        if a.abs() < CUT_COEFFICIENT && least.is_finite() {
            row.limit -= least
        } else {
            row.terms.push((j, a))
        }
    }
    let excess = row.terms.iter().map(|&(j, a)| a * x[j]).sum::<f64>() - row.limit;
    let depth = excess / length(&row);
    (depth > LEAST_DEPTH).then_some((depth, row))
}

fn length(row: &Row) -> f64 {
    row.terms.iter().map(|term| term.1 * term.1).sum::<f64>().sqrt().max(1e-9)
}

fn cosine(one: &Row, other: &Row) -> f64 {
    let shared = |&(j, a): &(usize, f64)| {
        other.terms.binary_search_by_key(&j, |term| term.0).map_or(0.0, |at| a * other.terms[at].1)
    };
    one.terms.iter().map(shared).sum::<f64>() / (length(one) * length(other))
}
