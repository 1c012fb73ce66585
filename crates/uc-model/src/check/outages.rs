//! The flows after each outage.
//!
//! A line that is out acts like one that stays in, with a transfer `m` between its ends that it
//! carries in full. With `T` the flows of a transfer of 1 MW, and `k` that line:
//!
//! ```text
//! m = flow(k) + m·T(k),    so every other line carries  flow(l) + m·T(l)
//! ```
//!
//! Where `T(k)` is so near 1 that `m` would be inexact, the grid is factored anew without the line.

use std::collections::BTreeMap;

use faer::Mat;
use rayon::prelude::*;

use super::angles::Grid;
use crate::Case;

/// So many outages are solved for at once.
const BATCH: usize = 32;
/// The least share of a transfer that must go round the line.
const LEAST_DETOUR: f64 = 1e-5;

/// By column and line, the heaviest flow that is above the emergency limit, and the line then out.
pub(super) type Heaviest = BTreeMap<(usize, usize), (f64, usize)>;

/// A line with an emergency limit, and its flows in the intact grid.
struct Limited {
    line: usize,
    /// By column.
    limits: Vec<f64>,
    flows: Vec<f64>,
    /// The least that any column's flow is below its limit.
    margin: f64,
}

impl Limited {
    fn new(case: &Case, line: usize, intact: &Mat<f64>) -> Option<Self> {
        let limit = |column: usize| case.lines()[line].emergency_limit_in(column % case.periods());
        let limits: Vec<f64> =
            (0..intact.ncols()).map(|it| limit(it).unwrap_or(f64::INFINITY)).collect();
        let flows: Vec<f64> = intact.row(line).iter().copied().collect();
        let margins = limits.iter().zip(&flows).map(|(limit, mw)| limit - mw.abs());
        let margin = margins.fold(f64::INFINITY, f64::min);
        margin.is_finite().then_some(Self { line, limits, flows, margin })
    }
}

/// For each limited line, its heaviest flows by column. Empty while none is above the limit.
struct Found<'a> {
    limited: &'a [Limited],
    heaviest: Vec<Vec<(f64, usize)>>,
}

impl Found<'_> {
    fn note(&mut self, k: usize, outage: usize, flows: impl Iterator<Item = f64>) {
        let Limited { line, limits, .. } = &self.limited[k];
        for (column, (mw, &limit)) in flows.map(f64::abs).zip(limits).enumerate() {
            if mw > limit && *line != outage {
                self.heaviest[k].resize(limits.len(), (0.0, 0));
                if mw > self.heaviest[k][column].0 {
                    self.heaviest[k][column] = (mw, outage);
                }
            }
        }
    }

    fn entries(self) -> Vec<((usize, usize), (f64, usize))> {
        let of_line = |(limited, own): (&Limited, Vec<(f64, usize)>)| {
            let line = limited.line;
            own.into_iter()
                .enumerate()
                .filter(|it| it.1.0 > 0.0)
                .map(move |it| ((it.0, line), it.1))
        };
        self.limited.iter().zip(self.heaviest).flat_map(of_line).collect()
    }
}

pub(super) fn heaviest(
    case: &Case,
    grid: &Grid,
    (injections, intact): (&Mat<f64>, &Mat<f64>),
    outages: &[usize],
) -> Heaviest {
    let limited: Vec<Limited> =
        (0..case.lines().len()).filter_map(|line| Limited::new(case, line, intact)).collect();
    let of_batch = |batch: &[usize]| {
        let mut found = Found { limited: &limited, heaviest: vec![Vec::new(); limited.len()] };
        let transfers = grid.transfers(batch);
        for (j, &outage) in batch.iter().enumerate() {
            let shares = transfers.as_ref().map(|it| it.col_as_slice(j));
            let Some(shares) = shares.filter(|it| (1.0 - it[outage]).abs() >= LEAST_DETOUR) else {
                // Where the remaining reactances cancel, the flows grow without bound.
                let flows = grid.flows(injections, Some(outage));
                for (k, own) in limited.iter().enumerate() {
                    let flow =
                        |column| flows.as_ref().map_or(f64::INFINITY, |it| it[(own.line, column)]);
                    found.note(k, outage, (0..own.flows.len()).map(flow));
                }
                continue;
            };
            let sent: Vec<f64> =
                intact.row(outage).iter().map(|mw| mw / (1.0 - shares[outage])).collect();
            let most_sent = sent.iter().fold(0.0_f64, |most, mw| most.max(mw.abs()));
            for (k, own) in limited.iter().enumerate() {
                let share = shares[own.line];
                if share.abs() * most_sent > own.margin {
                    found.note(
                        k,
                        outage,
                        own.flows.iter().zip(&sent).map(|(mw, sent)| mw + share * sent),
                    );
                }
            }
        }
        found.entries()
    };
    let outages = if limited.is_empty() { &[] } else { outages };
    let mut heaviest = Heaviest::new();
    for (place, own) in outages.par_chunks(BATCH).flat_map_iter(of_batch).collect::<Vec<_>>() {
        let known = heaviest.entry(place).or_insert(own);
        *known = if own.0 > known.0 { own } else { *known };
    }
    heaviest
}
