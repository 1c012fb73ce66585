//! The sparse LU factors of a basis, with Forrest and Tomlin's update.
//!
//! ```text
//! R_k ⋯ R_1 · L⁻¹ · B = U
//! ```
//!
//! Each update replaces a column of `U`, moves its pivot to the end of the order, and clears the rest
//! of that pivot's row by a row operation `R`. A basic variable is known by the row of its pivot. A
//! solve visits only the pivots that it reaches, so its time does not grow with the whole problem.

use super::markowitz::Active;
use super::sparse::{Agenda, Entry, Lists, TINY, Vector};

/// A triangular matrix with its rows and columns in the order of their pivots.
#[derive(Clone, Default)]
struct Triangle {
    /// Off the diagonal.
    columns: Lists<Entry>,
    rows: Lists<Entry>,
    /// The place of each row's pivot, and the row at each place.
    place_of: Vec<u32>,
    row_at: Vec<u32>,
}

#[derive(Clone, Default)]
pub(super) struct Factor {
    lower: Triangle,
    upper: Triangle,
    pivots: Vec<f64>,
    /// The row that each `R` changes, and the multiples of other rows that it takes from it.
    changed: Vec<u32>,
    operations: Lists<Entry>,
    /// For the next update: the entering column before `U⁻¹`, and the leaving row of `U⁻¹`.
    spike: Vec<Entry>,
    inverse_row: Vec<Entry>,
    agenda: Agenda,
    /// The entries that have been worked on.
    pub(super) work: usize,
    /// What of that is due to the updates, and what fresh factors would take.
    update_work: usize,
    fresh_work: usize,
}

/// Fresh factors, and the values that follow from them, take this much work for each entry and row.
const FRESH_WORK: usize = 8;
const MOST_UPDATES: usize = 2000;

impl Factor {
    /// Factors the unit columns of the rows in `has_unit`, and as many of `columns` as are
    /// independent. Returns which of those each row has; the other rows have their unit columns.
    pub(super) fn refresh<'a>(
        &mut self,
        has_unit: &[bool],
        columns: impl Iterator<Item = &'a [Entry]>,
    ) -> Vec<Option<usize>> {
        let (m, mut active) = (has_unit.len(), Active::new(columns, has_unit));
        let mut order: Vec<u32> = (0..m as u32).filter(|&i| has_unit[i as usize]).collect();
        let mut column_of = vec![None; m];
        self.pivots = vec![1.0; m];
        self.lower.columns.reset((0..m).map(|_| 0));
        self.upper.columns.reset((0..m).map(|_| 0));
        while let Some((i, j)) = active.choose() {
            (self.pivots[i], column_of[i]) = (active.eliminate(i, j), Some(j));
            let is_kept = |entry: &Entry| entry.1.abs() > TINY;
            self.lower.columns.set(i, active.multipliers.iter().copied().filter(is_kept));
            self.upper.columns.set(i, active.upper.at(j).iter().copied().filter(is_kept));
            order.push(i as u32);
        }
        order.extend((0..m).filter(|&i| !has_unit[i] && column_of[i].is_none()).map(|i| i as u32));
        let mut place_of = vec![0; m];
        order.iter().zip(0..).for_each(|(&i, place)| place_of[i as usize] = place);
        for triangle in [&mut self.lower, &mut self.upper] {
            triangle.rows.transpose(&triangle.columns, m);
            triangle.place_of.clone_from(&place_of);
            triangle.row_at.clone_from(&order);
        }
        self.changed.clear();
        self.operations.reset(std::iter::empty());
        self.agenda.make_room(m + MOST_UPDATES);
        (self.update_work, self.fresh_work) = (0, FRESH_WORK * (active.work + m));
        self.work += self.fresh_work;
        column_of
    }

    pub(super) fn updates(&self) -> usize {
        self.changed.len()
    }

    /// Whether the updates have cost as much as fresh factors would.
    pub(super) fn is_stale(&self) -> bool {
        self.update_work > self.fresh_work || self.updates() >= MOST_UPDATES
    }

    /// `x ← B⁻¹x`. If `enters`, the next update puts this column into the basis.
    pub(super) fn solve(&mut self, x: &mut Vector, enters: bool) {
        let lower = &self.lower;
        self.work += substitute::<true>(lower, &lower.columns, None, &mut self.agenda, x);
        for (k, &row) in self.changed.iter().enumerate() {
            let terms = self.operations.at(k).iter().map(|&(i, it)| it * x.values[i as usize]);
            let sum: f64 = terms.sum();
            if sum != 0.0 {
                x.add(row, -sum);
            }
        }
        self.update_work += self.operations.size() + 2 * self.changed.len();
        self.work += self.operations.size() / 2;
        if enters {
            self.spike.clear();
            self.spike.extend(x.entries().filter(|it| it.1.abs() > TINY));
        }
        let (upper, pivots) = (&self.upper, Some(&self.pivots[..]));
        self.work += substitute::<false>(upper, &upper.columns, pivots, &mut self.agenda, x);
    }

    /// `x ← B⁻ᵀx`. If `leaves`, it is the unit vector of the row that the next update changes.
    pub(super) fn solve_transposed(&mut self, x: &mut Vector, leaves: bool) {
        let (upper, pivots) = (&self.upper, Some(&self.pivots[..]));
        self.work += substitute::<true>(upper, &upper.rows, pivots, &mut self.agenda, x);
        if leaves {
            self.inverse_row.clear();
            self.inverse_row.extend(x.entries());
        }
        for (k, &row) in self.changed.iter().enumerate().rev() {
            let value = x.values[row as usize];
            if value.abs() > TINY {
                x.add_multiple(-value, self.operations.at(k));
            }
        }
        let lower = &self.lower;
        self.work += substitute::<false>(lower, &lower.rows, None, &mut self.agenda, x);
    }

    /// Replaces the column of a row by the entering one, of whose solve `rate` is the entry there.
    pub(super) fn update(&mut self, row: usize, rate: f64) {
        let (Triangle { columns, rows, place_of, row_at }, p) = (&mut self.upper, row as u32);
        columns.at(row).iter().for_each(|entry| _ = rows.take(entry.0 as usize, p));
        rows.at(row).iter().for_each(|entry| _ = columns.take(entry.0 as usize, p));
        rows.clear(row);
        columns.set(row, self.spike.iter().copied().filter(|entry| entry.0 != p));
        columns.at(row).iter().for_each(|&(i, value)| rows.push(i as usize, (p, value)));
        place_of[row] = row_at.len() as u32;
        row_at.push(p);
        let (pivot, others) = (self.pivots[row], self.inverse_row.iter().filter(|it| it.0 != p));
        self.operations.add_list(others.map(|&(i, value)| (i, -pivot * value)));
        self.changed.push(p);
        self.pivots[row] *= rate;
    }
}

/// Solves with a triangle, or its transpose, whose columns are `lists`. Returns the work.
#[inline(always)]
fn substitute<const RISING: bool>(
    Triangle { place_of, row_at, .. }: &Triangle,
    lists: &Lists<Entry>,
    pivots: Option<&[f64]>,
    agenda: &mut Agenda,
    x: &mut Vector,
) -> usize {
    x.support.drain(..).for_each(|i| agenda.insert(place_of[i as usize]));
    let (mut passed, mut work) = (0, 0);
    while let Some(place) = agenda.pop::<RISING>(&mut passed) {
        let row = row_at[place] as usize;
        let value = pivots.map_or(x.values[row], |pivots| x.values[row] / pivots[row]);
        if value.abs() <= TINY {
            x.values[row] = 0.0;
            continue;
        }
        x.values[row] = value;
        x.support.push(row as u32);
        for &(i, entry) in lists.at(row) {
            x.values[i as usize] -= value * entry;
            agenda.insert(place_of[i as usize]);
        }
        work += 3 + lists.at(row).len();
    }
    work
}
