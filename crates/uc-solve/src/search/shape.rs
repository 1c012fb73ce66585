//! What the shape of a case says about which methods suit it.

use uc_model::decomposition::{Row, System};

use crate::lagrangian::MOST_BUNDLE_ROWS;

/// A master's inverse is dense. With more coupling rows than this, it is too slow and too large.
pub(crate) const MOST_MASTER_ROWS: usize = 600;
/// About one in this many rows of reserve products is not dormant.
const PRODUCT_ROWS_FOR_ONE: usize = 4;
/// With fewer lines times units, the tight relaxation finds the lines sooner than a survey does.
const LARGE_GRID: usize = 100_000;
/// From so many hours, the simplex method does better in parts.
const DAYS_H: f64 = 96.0;

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// The periods, scenarios and products make more standing rows than one bundle takes.
    pub(crate) has_many_rows: bool,
    pub(crate) is_large_grid: bool,
    /// A pivot of a dispatch reaches few periods, so the simplex method's time is about linear in them.
    pub(crate) dispatches_by_simplex: bool,
    /// Relaxations and nodes are solved by the simplex method too, on a core's form. That suits a grid,
    /// whose form is solved again and again with a few more rows, and whatever is too large for a master.
    pub(crate) is_compact: bool,
    /// That form pools the scenarios. Each has its own line limits, so a grid's cannot be pooled.
    pub(crate) pools_scenarios: bool,
    /// That form is also solved, and searched, in stretches of time.
    pub(crate) spans_days: bool,
}

impl Shape {
    pub(super) fn of(system: &System) -> Self {
        let (case, rows, is_grid) = (system.case(), system.rows(), system.has_lazy_rows());
        let is_linear = !system.units().any(|unit| unit.is_quadratic());
        let has_many_rows = rows.len() > MOST_BUNDLE_ROWS;
        let pools_scenarios = is_linear && case.scenarios.len() > 1 && has_many_rows && !is_grid;
        let suits_simplex = is_grid || master_rows(rows) > MOST_MASTER_ROWS;
        let is_compact =
            pools_scenarios || (is_linear && case.scenarios.len() == 1 && suits_simplex);
        Self {
            has_many_rows,
            is_large_grid: case.lines().len() * system.units().len() >= LARGE_GRID,
            dispatches_by_simplex: is_linear && (has_many_rows || is_grid),
            is_compact,
            pools_scenarios,
            spans_days: is_compact && case.periods() as f64 * case.step_h() >= DAYS_H,
        }
    }
}

/// About how many of these rows a master of the tree has. Those of reserve products are mostly dormant.
pub(crate) fn master_rows(rows: &[Row]) -> usize {
    let products = rows.iter().filter(|row| row.counts_products()).count();
    rows.len() - products + products / PRODUCT_ROWS_FOR_ONE
}
