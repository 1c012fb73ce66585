//! The bundle's master problem: the cheapest mix of the known plans.

use mbqp::Problem;
use sprs::CsMat;

use super::Bundle;
use crate::engine;
use crate::lagrange::admissible;
use crate::progress::Control;

/// A plan is dropped after this many masters have had no use for it.
const MOST_IDLE: usize = 3;

impl Bundle<'_> {
    pub(super) fn solve_master(
        &mut self,
        stride: f64,
        tolerance: f64,
        control: Control,
    ) -> Option<Master> {
        let problem = self.master(stride);
        let solution = engine::run(&problem, &engine::relaxation(tolerance), control, |_| ());
        let (x, duals, objective) = (solution.x?, solution.duals?, solution.objective?);
        let (slacks, mut shares) = (&x[..self.links.len()], x[self.links.len()..].iter());
        for columns in &mut self.columns {
            columns
                .iter_mut()
                .skip(1)
                .zip(&mut shares)
                .for_each(|(column, &share)| column.share = share);
            columns[0].share =
                (1.0 - columns[1..].iter().map(|column| column.share).sum::<f64>()).max(0.0);
            columns.sort_by(|a, b| b.share.total_cmp(&a.share));
            columns.iter_mut().for_each(|column| {
                column.idle = if column.share > 1e-3 { 0 } else { column.idle + 1 }
            });
            columns.retain(|column| {
                column.idle <= MOST_IDLE || column.share > 10.0 * tolerance.sqrt().min(1e-4)
            });
        }
        self.taken = shares.copied().collect();
        let squares: f64 = slacks.iter().map(|slack| slack * slack).sum();
        Some(Master {
            duals: self
                .links
                .iter()
                .zip(duals)
                .map(|(link, dual)| admissible(link, dual))
                .collect(),
            value: objective + if stride.is_finite() { 0.5 * stride * squares } else { 0.0 },
            mismatch: slacks.iter().map(|slack| slack.abs()).sum(),
        })
    }

    /// The variables are each link's slack, the shares of the plans, and the offers. A slack costs
    /// the centre's dual plus a square, which is the proximal term seen from the primal side.
    fn master(&self, stride: f64) -> Problem {
        let (lagrangian, k) = (self.lagrangian, self.links.len());
        let mut master = Columns::default();
        let (mut lower, mut upper): (Vec<f64>, Vec<f64>) =
            self.links.iter().map(|l| (l.lower, l.upper)).unzip();
        let reach = if stride.is_finite() { 10.0 * self.demand } else { 0.0 };
        for (link, &dual) in self.centre.duals.iter().enumerate() {
            master.push(dual, (-reach, reach), [(link, 1.0)]);
        }
        let mut constant = 0.0;
        for (class, columns) in lagrangian.classes.iter().zip(&self.columns) {
            let (main, size) = (&columns[0], class.size());
            constant += size * main.plan.cost;
            for (link, load) in main.loads.iter().enumerate() {
                (lower[link], upper[link]) = (lower[link] - size * load, upper[link] - size * load);
            }
            let mix = (columns.len() > 2).then_some((lower.len(), 1.0));
            for column in &columns[1..] {
                let changes =
                    column.loads.iter().zip(&main.loads).map(|(own, main)| size * (own - main));
                let entries = changes.enumerate().filter(|change| change.1.abs() > 1e-9);
                master.push(
                    size * (column.plan.cost - main.plan.cost),
                    (0.0, 1.0),
                    entries.chain(mix),
                );
            }
            lower.extend(mix.map(|_| f64::NEG_INFINITY));
            upper.extend(mix.map(|_| 1.0));
        }
        let periods = lagrangian.model.case.periods();
        let mut links_at = vec![Vec::new(); periods * lagrangian.model.case.scenarios.len()];
        self.links
            .iter()
            .enumerate()
            .for_each(|(row, l)| links_at[l.scenario * periods + l.period].push((row, l)));
        for offer in &lagrangian.offers {
            let links = links_at[offer.scenario * periods + offer.period].iter();
            master.push(
                offer.cost,
                offer.range,
                links.map(|(row, link)| (*row, link.power_factor(offer.bus))),
            );
        }

        let n = master.costs.len();
        let mut problem = Problem::new(master.costs);
        let starts = [0].into_iter().chain(master.ends).collect();
        problem.rows = CsMat::new_csc((lower.len(), n), starts, master.rows, master.values);
        if stride.is_finite() {
            problem.quadratic = CsMat::new(
                (n, n),
                (0..=n).map(|j| j.min(k)).collect(),
                (0..k).collect(),
                vec![stride; k],
            );
        }
        (problem.lower, problem.upper) = master.ranges.into_iter().unzip();
        (problem.row_lower, problem.row_upper) = (lower, upper);
        (problem.constant, problem.linking_rows) = (constant, (0..k).collect());
        problem
    }
}

pub(super) struct Master {
    pub(super) duals: Vec<f64>,
    /// What the plans so far predict for the bound at those duals.
    pub(super) value: f64,
    /// The MW by which the mix misses the links.
    pub(super) mismatch: f64,
}

#[derive(Default)]
struct Columns {
    costs: Vec<f64>,
    ranges: Vec<(f64, f64)>,
    ends: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
}

impl Columns {
    fn push(
        &mut self,
        cost: f64,
        range: (f64, f64),
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        self.costs.push(cost);
        self.ranges.push(range);
        for (row, value) in entries {
            self.rows.push(row);
            self.values.push(value);
        }
        self.ends.push(self.rows.len());
    }
}
