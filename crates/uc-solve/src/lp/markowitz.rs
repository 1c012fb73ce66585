//! Gaussian elimination of a basis, with Markowitz's choice of pivots.
//!
//! Among a few of the shortest columns and rows, the pivot is the entry with the least
//! `(entries in its row − 1)·(entries in its column − 1)` that is not small for its column.

use super::sparse::{Entry, Lists};

/// A pivot is at least this share of its column's largest entry, and at least that large.
const THRESHOLD: (f64, f64) = (0.1, 1e-9);
/// The search ends after so many columns and rows that have a pivot.
const SEARCHED: usize = 3;
/// Longer columns and rows are all ranked alike.
const LONGEST: usize = 200;
const NONE: u32 = u32::MAX;

/// Columns, or rows, grouped by their number of entries.
struct Buckets {
    first: Vec<u32>,
    /// For each, the one before it and the one after it in its bucket.
    links: Vec<[u32; 2]>,
    /// The bucket of each, or `NONE`.
    bucket: Vec<u32>,
}

impl Buckets {
    fn new(len: usize) -> Self {
        Self {
            first: vec![NONE; LONGEST + 1],
            links: vec![[NONE; 2]; len],
            bucket: vec![NONE; len],
        }
    }

    fn remove(&mut self, k: usize) {
        let (bucket, [before, after]) =
            (std::mem::replace(&mut self.bucket[k], NONE), self.links[k]);
        match (bucket, before) {
            (NONE, _) => return,
            (_, NONE) => self.first[bucket as usize] = after,
            _ => self.links[before as usize][1] = after,
        }
        if after != NONE {
            self.links[after as usize][0] = before;
        }
    }

    fn place(&mut self, k: usize, count: usize) {
        let bucket = count.min(LONGEST);
        if self.bucket[k] != bucket as u32 {
            self.remove(k);
            let after = std::mem::replace(&mut self.first[bucket], k as u32);
            (self.links[k], self.bucket[k]) = ([NONE, after], bucket as u32);
            if after != NONE {
                self.links[after as usize][0] = k as u32;
            }
        }
    }

    fn members(&self, bucket: usize) -> impl Iterator<Item = usize> {
        let some = |k: u32| (k != NONE).then_some(k as usize);
        std::iter::successors(some(self.first[bucket]), move |&k| some(self.links[k][1]))
    }
}

/// The part of a basis that has no pivots yet.
pub(super) struct Active {
    columns: Lists<Entry>,
    /// The columns of each row. Those that are eliminated stay listed.
    rows: Lists<u32>,
    row_counts: Vec<u32>,
    by_column: Buckets,
    by_row: Buckets,
    /// Each column's entries in the rows that have a pivot.
    pub(super) upper: Lists<Entry>,
    /// The last pivot's column, over that pivot.
    pub(super) multipliers: Vec<Entry>,
    /// By row: its place in the column that is being changed, counted from 1.
    places: Vec<u32>,
    pub(super) work: usize,
}

impl Active {
    /// `is_done` marks the rows that have a pivot already.
    pub(super) fn new<'a>(columns: impl Iterator<Item = &'a [Entry]>, is_done: &[bool]) -> Self {
        let (mut own, mut upper): (Lists<Entry>, Lists<Entry>) = Default::default();
        let mut row_counts = vec![0; is_done.len()];
        for column in columns {
            let part = |done: bool| {
                column.iter().copied().filter(move |it| is_done[it.0 as usize] == done)
            };
            own.add_list(part(false).inspect(|entry| row_counts[entry.0 as usize] += 1));
            upper.add_list(part(true));
        }
        let (mut rows, mut by_column, mut by_row) =
            (Lists::default(), Buckets::new(own.count()), Buckets::new(is_done.len()));
        rows.reset(row_counts.iter().copied());
        for j in 0..own.count() {
            own.at(j).iter().for_each(|entry| rows.push(entry.0 as usize, j as u32));
            by_column.place(j, own.at(j).len());
        }
        for (i, &count) in row_counts.iter().enumerate().filter(|it| *it.1 > 0) {
            by_row.place(i, count as usize);
        }
        let (places, work) = (vec![0; is_done.len()], own.size() + upper.size());
        let multipliers = Vec::new();
        Self { columns: own, rows, row_counts, by_column, by_row, upper, multipliers, places, work }
    }

    /// The row and the column of the next pivot. `None` if what is left is 0.
    pub(super) fn choose(&self) -> Option<(usize, usize)> {
        let (mut best, mut least, mut searched) = (None, usize::MAX, 0);
        for count in 1..=LONGEST {
            let columns = self.by_column.members(count).map(|j| (None, j));
            let rows = self.by_row.members(count).map(|i| (Some(i), 0));
            for (row, j) in columns.chain(rows) {
                let mut weigh = |j: usize| {
                    let column = self.columns.at(j);
                    let largest = column.iter().fold(0.0_f64, |most, it| most.max(it.1.abs()));
                    // Eliminating a row of one entry changes no other column, so nothing can grow.
                    let share = if row.is_some() && count == 1 { 1e-3 } else { THRESHOLD.0 };
                    let smallest = (share * largest).max(THRESHOLD.1);
                    for &(i, value) in column {
                        let fill = (self.row_counts[i as usize] as usize - 1) * (column.len() - 1);
                        if row.is_none_or(|row| row == i as usize)
                            && value.abs() >= smallest
                            && fill < least
                        {
                            (best, least) = (Some((i as usize, j)), fill);
                        }
                    }
                };
                match row {
                    Some(i) => self.rows.at(i).iter().for_each(|&j| weigh(j as usize)),
                    None => weigh(j),
                }
                searched += usize::from(best.is_some());
                if searched >= SEARCHED || least <= (count - 1) * (count - 1) {
                    return best;
                }
            }
        }
        best
    }

    /// Eliminates with this pivot, and returns its value.
    pub(super) fn eliminate(&mut self, i: usize, j: usize) -> f64 {
        let pivot = self.columns.take(j, i as u32).unwrap_or(1.0);
        self.multipliers.clear();
        self.multipliers
            .extend(self.columns.at(j).iter().map(|&(row, value)| (row, value / pivot)));
        self.columns.clear(j);
        self.by_column.remove(j);
        self.by_row.remove(i);
        for at in 0..self.rows.at(i).len() {
            let other = self.rows.at(i)[at] as usize;
            if let Some(value) = self.columns.take(other, i as u32) {
                self.upper.push(other, (i as u32, value));
                self.subtract(other, value);
                self.by_column.place(other, self.columns.at(other).len());
            }
        }
        for &(row, _) in &self.multipliers {
            self.row_counts[row as usize] -= 1;
            self.by_row.place(row as usize, self.row_counts[row as usize] as usize);
        }
        pivot
    }

    /// Takes a multiple of the multipliers from a column.
    fn subtract(&mut self, j: usize, factor: f64) {
        if self.multipliers.is_empty() {
            return;
        }
        self.columns
            .at(j)
            .iter()
            .zip(1..)
            .for_each(|(it, place)| self.places[it.0 as usize] = place);
        for &(row, multiplier) in &self.multipliers {
            match self.places[row as usize] {
                0 => {
                    self.columns.push(j, (row, -factor * multiplier));
                    self.rows.push(row as usize, j as u32);
                    self.row_counts[row as usize] += 1;
                }
                place => self.columns.at_mut(j)[place as usize - 1].1 -= factor * multiplier,
            }
        }
        self.columns.at(j).iter().for_each(|entry| self.places[entry.0 as usize] = 0);
        self.work += self.columns.at(j).len();
    }
}
