//! Shrinks a linear form of many scenarios to one of a few [clusters](Clusters) of them.
//!
//! A cluster has one column for the mean of its scenarios' columns, and one row for the mean of their rows:
//!
//! ```text
//! Σ_s w_s·a_sᵀx_s ≤ Σ_s w_s·b_s,   w_s = probability_s / the cluster's probability
//! ```
//!
//! A row over several periods, such as a ramp, is pooled over the least clusters that are whole in each of
//! them. The result is a relaxation, and its dual `y` gives each scenario's row the dual `w_s·y`. Those go
//! into the Lagrangian of the whole case, so no bound rests on the pooling.

mod clusters;

use std::hash::Hash;
use std::ops::Range;

use mbqp::Problem;
use rustc_hash::FxHashMap;
use sprs::TriMat;
use uc_model::form::{Index, Label};

pub(crate) use clusters::Clusters;

/// The way back from a pooled form to the whole. By default, nothing is pooled.
#[derive(Default)]
pub(crate) struct Pooling(Option<(Pools, Pools)>);

/// For each column or row of the whole: its pool, and its share of that.
struct Pools {
    places: Vec<usize>,
    shares: Vec<f64>,
    count: usize,
}

impl Pools {
    /// Also returns the pools' labels, which are those of their leaders.
    fn new<Kind: Copy + Eq + Hash>(
        labels: &[Label<Kind>],
        weights: &[f64],
        mut leader: impl FnMut(usize, usize) -> usize,
    ) -> (Self, Vec<Label<Kind>>) {
        let (mut known, mut pooled, mut totals) = (FxHashMap::default(), Vec::new(), Vec::new());
        let (mut places, mut shares) = (Vec::new(), Vec::new());
        for (k, mut label) in labels.iter().copied().enumerate() {
            let weight = label.scenario.map_or(1.0, |s| weights[s as usize]);
            label.scenario = label.scenario.map(|s| leader(k, s as usize) as u32);
            let place = *known.entry(label).or_insert(pooled.len());
            if place == pooled.len() {
                pooled.push(label);
                totals.push(0.0);
            }
            totals[place] += weight;
            places.push(place);
            shares.push(weight);
        }
        shares.iter_mut().zip(&places).for_each(|(share, &place)| *share /= totals[place]);
        (Self { places, shares, count: pooled.len() }, pooled)
    }

    fn sums(&self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.count];
        self.places.iter().zip(values).for_each(|(&place, value)| sums[place] += value);
        sums
    }

    fn means(&self, values: &[f64]) -> Vec<f64> {
        self.sums(values.iter().zip(&self.shares).map(|(value, share)| value * share))
    }
}

impl Pooling {
    /// Also returns the pooled problem, and its index. The whole must be linear.
    pub(crate) fn new(
        whole: &Problem,
        labels: &Index,
        clusters: &Clusters,
    ) -> (Self, Problem, Index) {
        let mut index = Index::default();
        let of_column = |j: usize, s: usize| clusters.leaders[labels.columns[j].period as usize][s];
        let (columns, rows);
        (columns, index.columns) = Pools::new(&labels.columns, &clusters.weights, of_column);
        let mut leaders = FxHashMap::default();
        let of_row = |i: usize, s: usize| {
            let periods = periods_of(whole, labels, i);
            leaders.entry(periods.clone()).or_insert_with(|| clusters.leaders_over(periods))[s]
        };
        (rows, index.rows) = Pools::new(&labels.rows, &clusters.weights, of_row);

        let mut problem = Problem::new(columns.sums(whole.linear.iter().copied()));
        let mut entries = TriMat::with_capacity((rows.count, columns.count), whole.rows.nnz());
        for (value, (i, j)) in whole.rows.iter() {
            entries.add_triplet(rows.places[i], columns.places[j], rows.shares[i] * value);
        }
        (problem.rows, problem.constant) = (entries.to_csr(), whole.constant);
        (problem.lower, problem.upper) = (columns.means(&whole.lower), columns.means(&whole.upper));
        (problem.row_lower, problem.row_upper) =
            (rows.means(&whole.row_lower), rows.means(&whole.row_upper));
        (Self(Some((columns, rows))), problem, index)
    }

    /// The place of one of the whole form's columns.
    pub(crate) fn column(&self, j: usize) -> usize {
        self.0.as_ref().map_or(j, |(columns, _)| columns.places[j])
    }

    /// The duals of the whole form's rows.
    pub(crate) fn duals(&self, duals: Vec<f64>) -> Vec<f64> {
        let Some((_, rows)) = &self.0 else { return duals };
        rows.places.iter().zip(&rows.shares).map(|(&place, share)| share * duals[place]).collect()
    }

    /// The values of the whole form's columns. Each scenario gets those of its cluster.
    pub(crate) fn values(&self, x: Vec<f64>) -> Vec<f64> {
        let Some((columns, _)) = &self.0 else { return x };
        columns.places.iter().map(|&place| x[place]).collect()
    }
}

/// The periods of a row's columns, leaving aside those that all scenarios share.
fn periods_of(problem: &Problem, index: &Index, row: usize) -> Range<usize> {
    let columns = &problem.rows.indices()[problem.rows.indptr().outer_inds_sz(row)];
    let labels = columns.iter().map(|&j| index.columns[j]).filter(|it| it.scenario.is_some());
    let periods = labels.map(|it| it.period as usize..it.period as usize + 1);
    periods.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
}
