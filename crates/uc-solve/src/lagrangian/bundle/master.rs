//! The bundle's master problem, from the primal side: the cheapest mix of the known columns.
//!
//! ```text
//! minimise    Σ cost·share + Σ offers' costs + Σ penalties + Σ_r (centre_r·z_r + step·(scale_r·z_r)²/2)
//! subject to  lower_r ≤ Σ activity_r·share + offers + z_r ≤ upper_r    for each row r
//!             the shares of each class sum to 1 in each stretch, and agree at the seams
//! ```
//!
//! Its duals are the next `λ`. A column enters as its difference from its class's main column, so a
//! class that has settled adds nothing, and the others add sparse columns.

use mbqp::Problem;
use sprs::CsMat;

use super::stretch::Figure;
use super::{Bundle, Group};
use crate::engine;
use crate::progress::Control;

/// A column is dropped after this many masters have given it less than this share.
const MOST_IDLE: usize = 3;
const IDLE_SHARE: f64 = 1e-3;
/// The mismatch `z` of a row is at most this many times the peak demand in each of its periods.
const MOST_MISMATCH: f64 = 10.0;

pub(super) struct Master {
    pub(super) duals: Vec<f64>,
    /// What the columns so far predict for the bound at those duals.
    pub(super) value: f64,
    /// By how much the mix misses the rows.
    pub(super) mismatch_mw: f64,
}

/// The variables of a problem, one after the other.
#[derive(Default)]
struct Variables {
    costs: Vec<f64>,
    ranges: Vec<(f64, f64)>,
    ends: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
}

impl Variables {
    fn push(
        &mut self,
        cost: f64,
        range: (f64, f64),
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        self.costs.push(cost);
        self.ranges.push(range);
        for (row, value) in entries.into_iter().filter(|entry| entry.1.abs() > 1e-9) {
            self.rows.push(row);
            self.values.push(value);
        }
        self.ends.push(self.rows.len());
    }
}

impl Bundle<'_> {
    /// With an infinite step, every row must be met.
    pub(super) fn solve_master(
        &mut self,
        step: f64,
        tolerance: f64,
        control: Control,
    ) -> Option<Master> {
        let problem = self.master(step);
        let solution = engine::run(&problem, &engine::relaxation(tolerance), control, |_| ());
        let (x, duals, objective) = (solution.x?, solution.duals?, solution.objective?);
        let mut values = x[self.rows.len()..].iter().copied();
        for Group { columns, .. } in self.groups.iter_mut().flatten() {
            columns[1..]
                .iter_mut()
                .zip(&mut values)
                .for_each(|(column, share)| column.share = share);
            columns[0].share = (1.0 - columns[1..].iter().map(|it| it.share).sum::<f64>()).max(0.0);
            columns.sort_by(|a, b| b.share.total_cmp(&a.share));
            for column in columns.iter_mut() {
                column.idle = if column.share > IDLE_SHARE { 0 } else { column.idle + 1 };
            }
            let noise = (10.0 * tolerance.sqrt()).min(IDLE_SHARE);
            columns.retain(|column| column.idle <= MOST_IDLE || column.share > noise);
        }
        let system = self.lagrangian.system;
        let (scenarios, periods) = (system.case().scenarios.len(), system.case().periods());
        for ((resource, s, t), mw) in system.offers_under(self.rows, &self.shedding).zip(values) {
            let plan = self.taken.entry(resource).or_default();
            plan.power_mw.resize(scenarios * periods, 0.0);
            plan.power_mw[s * periods + t] = mw;
        }
        let mismatches = || self.rows.iter().zip(&x).map(|(row, z)| row.scale() * z.abs());
        let squares: f64 = mismatches().map(|mw| mw * mw).sum();
        Some(Master {
            duals: self.rows.iter().zip(duals).map(|(row, dual)| row.admissible(dual)).collect(),
            value: objective + if step.is_finite() { 0.5 * step * squares } else { 0.0 },
            mismatch_mw: mismatches().sum(),
        })
    }

    /// The variables are the mismatches, the shares, the offers and the amounts that pay a penalty.
    fn master(&self, step: f64) -> Problem {
        let (mut variables, k) = (Variables::default(), self.rows.len());
        for (r, (row, &dual)) in self.rows.iter().zip(&self.centre.duals).enumerate() {
            let most_mw = if step.is_finite() { MOST_MISMATCH * self.peak_mw } else { 0.0 };
            let most = most_mw * row.periods().len() as f64 / row.scale();
            variables.push(dual, (-most, most), [(r, 1.0)]);
        }
        let mut bounds: Vec<(f64, f64)> = self.rows.iter().map(|row| row.bounds()).collect();
        let constant = self.add_shares(&mut variables, &mut bounds);
        for offer in self.lagrangian.offer_columns(self.rows, &self.shedding) {
            variables.push(offer.cost, offer.range, offer.entries);
        }
        for (r, row) in self.rows.iter().enumerate() {
            if let Some(cost) = row.penalty() {
                let [under, over] = self.lagrangian.system.largest_misses(row);
                variables.push(cost, (0.0, under), [(r, 1.0)]);
                variables.push(cost, (0.0, over), [(r, -1.0)]);
            }
        }

        let n = variables.costs.len();
        let mut problem = Problem::new(variables.costs);
        let starts = [0].into_iter().chain(variables.ends).collect();
        problem.rows = CsMat::new_csc((bounds.len(), n), starts, variables.rows, variables.values);
        if step.is_finite() {
            let diagonal = self.rows.iter().map(|row| step * row.scale().powi(2)).collect();
            problem.quadratic =
                CsMat::new((n, n), (0..=n).map(|j| j.min(k)).collect(), (0..k).collect(), diagonal);
        }
        (problem.lower, problem.upper) = variables.ranges.into_iter().unzip();
        (problem.row_lower, problem.row_upper) = bounds.into_iter().unzip();
        (problem.constant, problem.linking_rows) = (constant, (0..k).collect());
        problem
    }

    /// Moves the main columns to the bounds, adds the others, and returns the main columns' cost.
    fn add_shares(&self, variables: &mut Variables, bounds: &mut Vec<(f64, f64)>) -> f64 {
        let mut constant = 0.0;
        for (class, groups) in self.lagrangian.classes.iter().zip(&self.groups) {
            let (size, mut seams_before) = (class.len() as f64, Vec::new());
            for (k, Group { stretch, columns }) in groups.iter().enumerate() {
                let (main, others) = (&columns[0], &columns[1..]);
                let positions = &self.stretches[*stretch].positions;
                constant += size * main.plan.cost;
                for (&r, activity) in positions.iter().zip(&main.activities) {
                    bounds[r] = (bounds[r].0 - size * activity, bounds[r].1 - size * activity);
                }
                let mut add_row = |own: (f64, f64)| {
                    bounds.push(own);
                    bounds.len() - 1
                };
                // A single other column needs no row to keep its share at most 1.
                let convexity =
                    (others.len() > 1).then(|| (add_row((f64::NEG_INFINITY, 1.0)), 1.0));
                let mut seams = Vec::new();
                if let Some(Group { columns: next, .. }) = groups.get(k + 1) {
                    for figure in Figure::at_seam(columns, next) {
                        let bound = figure.of(&next[0].before) - figure.of(&main.after);
                        seams.push((add_row((bound, bound)), figure));
                    }
                }
                for column in others {
                    let activities = column.activities.iter().zip(&main.activities);
                    let changes = activities.map(|(own, main)| size * (own - main));
                    let before = seams_before.iter().map(|&(row, it): &(usize, Figure)| {
                        (row, it.of(&main.before) - it.of(&column.before))
                    });
                    let after = seams
                        .iter()
                        .map(|&(row, it)| (row, it.of(&column.after) - it.of(&main.after)));
                    let local = before.chain(convexity).chain(after);
                    let cost = size * (column.plan.cost - main.plan.cost);
                    variables.push(
                        cost,
                        (0.0, 1.0),
                        positions.iter().copied().zip(changes).chain(local),
                    );
                }
                seams_before = seams;
            }
        }
        constant
    }
}
