//! The dispatch by type, for programs that draw their own charts.

use uc_model::{Case, Solution};

use crate::type_totals;
use crate::view::View;

/// One type's band in a chart of the dispatch. With scenarios, its figures are expected values.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// The type, or what stands for those that have none.
    pub label: String,
    /// Its colour in the report, as `0xRRGGBB`.
    pub colour: u32,
    /// What it gives to the grid in each period.
    pub output_mw: Vec<f64>,
    /// What its stores take from the grid.
    pub charge_mw: Vec<f64>,
}

/// The report's bands, from the bottom up. There are none without types, or without a schedule.
pub fn stack(case: &Case, solution: &Solution) -> Vec<Band> {
    let Some(view) = View::new(case, solution).0 else { return Vec::new() };
    let band = |total: type_totals::Total| Band {
        label: total.group.label.clone(),
        colour: total.group.colour,
        output_mw: total.output_mw,
        charge_mw: total.charge_mw,
    };
    type_totals::totals(&view).into_iter().map(band).collect()
}
