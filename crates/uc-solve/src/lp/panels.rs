//! Long rows that share their columns, as the line limits of one period do, stored densely.
//!
//! A row of the tableau is a sum of many of them. Within a *panel* that takes vector instructions,
//! and each of its columns is then written once.

use multiversion::multiversion;

use super::NONE;
use super::sparse::{Entry, Lists, Vector};

/// A shorter row stays sparse, and so does one that fills less than this share of its panel.
const LEAST_ENTRIES: usize = 100;
const LEAST_FILL: f64 = 0.3;

#[derive(Default)]
pub(super) struct Panels {
    /// The columns of each panel.
    columns: Vec<Vec<u32>>,
    /// Each row's panel, and its entries in the columns that this had by then.
    rows: Vec<Option<(usize, Box<[f64]>)>>,
}

/// What the rows of each panel have summed to so far. It is empty between two sums.
#[derive(Clone, Default)]
pub(super) struct Sums(Vec<Vec<f64>>);

impl Panels {
    /// A long row joins the one panel that has any of its columns, or else begins a new one.
    pub(super) fn new(rows: &Lists<Entry>, column_count: usize) -> Self {
        let mut panels = Self::default();
        // Each column's panel, and its position there.
        let mut places = vec![(NONE, 0); column_count];
        for entries in (0..rows.count()).map(|i| rows.at(i)) {
            let row = panels.panel_for(entries, &places).map(|panel| {
                panels.columns.resize(panels.columns.len().max(panel + 1), Vec::new());
                let columns = &mut panels.columns[panel];
                for &(j, _) in entries {
                    if places[j as usize].0 == NONE {
                        places[j as usize] = (panel as u32, columns.len());
                        columns.push(j);
                    }
                }
                let mut values = vec![0.0; columns.len()];
                entries.iter().for_each(|&(j, value)| values[places[j as usize].1] = value);
                (panel, values.into())
            });
            panels.rows.push(row);
        }
        panels
    }

    fn panel_for(&self, entries: &[Entry], places: &[(u32, usize)]) -> Option<usize> {
        if entries.len() < LEAST_ENTRIES {
            return None;
        }
        let mut taken = entries.iter().map(|it| places[it.0 as usize].0).filter(|&it| it != NONE);
        let Some(panel) = taken.next() else { return Some(self.columns.len()) };
        let fills = entries.len() as f64 >= LEAST_FILL * self.columns[panel as usize].len() as f64;
        (fills && taken.all(|other| other == panel)).then_some(panel as usize)
    }

    /// Adds a multiple of row `i` to its panel's sum. Returns whether it has a panel.
    #[inline]
    pub(super) fn add(&self, i: usize, factor: f64, Sums(sums): &mut Sums) -> bool {
        let Some(Some((panel, values))) = self.rows.get(i) else { return false };
        sums.resize(self.columns.len(), Vec::new());
        sums[*panel].resize(self.columns[*panel].len(), 0.0);
        add_multiple(&mut sums[*panel], factor, values);
        true
    }

    /// Moves the sums into a vector of all columns.
    pub(super) fn finish(&self, Sums(sums): &mut Sums, vector: &mut Vector) {
        for (sum, columns) in sums.iter_mut().zip(&self.columns) {
            let entries = columns.iter().zip(sum.drain(..)).filter(|it| it.1 != 0.0);
            entries.for_each(|(&j, value)| vector.add(j, value));
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_multiple(sum: &mut [f64], factor: f64, values: &[f64]) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_of_rows_is_the_same_with_panels() {
        let (mut random, mut rows) = (fastrand::Rng::with_seed(1), Lists::default());
        // Two periods, whose panels grow. Then a row of both, a short one, and one that fills too little.
        let spans = [0..400, 500..650, 100..450, 520..700, 300..600, 0..20, 0..110];
        for span in spans.clone() {
            rows.add_list(span.map(|j| (j, f64::from(random.i8(..)))));
        }
        let (panels, mut sums) = (Panels::new(&rows, 700), Sums::default());
        for _ in 0..2 {
            let empty = Vector { values: vec![0.0; 700], support: Vec::new() };
            let (mut plain, mut dense) = (empty.clone(), empty);
            for i in 0..spans.len() {
                let factor = f64::from(random.i8(1..));
                plain.add_multiple(factor, rows.at(i));
                let has_panel = panels.add(i, factor, &mut sums);
                assert_eq!(has_panel, i < 4);
                dense.add_multiple(if has_panel { 0.0 } else { factor }, rows.at(i));
            }
            panels.finish(&mut sums, &mut dense);
            assert!(plain.values.iter().zip(&dense.values).all(|(a, b)| (a - b).abs() < 1e-20));
        }
    }
}
