//! Begins a solve from the basis and the duals of another form.
//!
//! That basis seldom fits. Were the holes filled with the rows' own variables, those rows would lose their
//! duals, and with them all others that they are tied to. So a row that had a dual `y` gets an *anchor*
//! instead: a unit column that is fixed at 0, at the cost `y`. The new basis then has the old duals, and the
//! method drives the anchors out like any other variables that are outside their bounds.

use super::{Basic, Lp, NONE, Status};

/// A column leaves the old basis if its scaled reduced cost is further from 0, as when its cost has changed.
const STILL_BASIC: f64 = 1e-4;

impl Lp {
    /// Takes a status for each variable, and a dual for each row. They need not make a basis.
    pub(crate) fn start_from(&mut self, statuses: &[Status], duals: &[f64]) {
        let (n, matrix) = (self.column_count(), &self.matrix);
        let scaled = |(dual, scale): (&f64, &f64)| -dual * scale / matrix.cost_scale;
        self.anchors = duals.iter().zip(&matrix.scales[n..]).map(scaled).collect();
        self.basics.clear();
        for (j, (variable, &status)) in self.variables.iter_mut().zip(statuses).enumerate() {
            variable.value =
                if status == Status::AtUpper { variable.upper } else { variable.lower };
            let Status::Basic(weight) = status else { continue };
            let terms = matrix.columns.at(j).iter().map(|it| it.1 * self.anchors[it.0 as usize]);
            if (variable.cost - terms.sum::<f64>()).abs() <= STILL_BASIC {
                self.basics.push(Basic::new(j as u32, weight, (0.0, 0.0)));
            }
        }
        self.refresh();
    }

    /// Makes the next solve bring these variables within their bounds before it looks at the others.
    pub(crate) fn begin_with(&mut self, urgent: Vec<bool>) {
        self.urgent = urgent;
        (0..self.basics.len()).for_each(|i| self.rank(i));
    }

    /// What fills a row of the basis that has no column.
    pub(super) fn filling_of(&self, row: usize) -> u32 {
        let has_anchor = self.anchors.get(row).is_some_and(|&cost| cost != 0.0);
        if has_anchor { NONE } else { (self.column_count() + row) as u32 }
    }

    /// An anchor that is not basic never enters.
    pub(super) fn drop_anchor(&mut self, row: usize) {
        if let Some(cost) = self.anchors.get_mut(row) {
            *cost = 0.0;
        }
    }

    /// The cost of a row's basic variable.
    pub(super) fn basic_cost(&self, row: usize) -> f64 {
        match self.basics[row].variable {
            NONE => self.anchors[row],
            j => self.variables[j as usize].cost,
        }
    }
}
