//! Shed demand as an offer of up to a bus's demand, at the shed cost.

use std::sync::Arc;

use super::{Part, Supply, Table};
use crate::coupling::Site;
use crate::form::ColumnKind;
use crate::resource::{Holdings, Interval};

impl Supply {
    /// One offer for each bus with some demand, which is given as `[scenario][bus][period]`. The
    /// cost is for a MW in one period.
    pub(crate) fn shed(
        demand: &[Vec<Vec<f64>>],
        cost: f64,
        probabilities: &Arc<[f64]>,
    ) -> Vec<Self> {
        let supply = |bus: usize| {
            let series = |by_bus: &Vec<Vec<f64>>| {
                by_bus[bus].iter().map(|mw| Interval::new(0.0, mw.max(0.0))).collect()
            };
            let range: Vec<Vec<Interval>> = demand.iter().map(series).collect();
            range.iter().flatten().any(|range| range.most > 0.0).then(|| Self {
                site: Site::at(bus, None),
                table: Table::Shed,
                column: (ColumnKind::Shed, bus),
                parts: vec![Part { item: bus, range: range.clone() }],
                range,
                costs: vec![cost; demand[0][bus].len()],
                holdings: Holdings::default(),
                probabilities: probabilities.clone(),
            })
        };
        (0..demand[0].len()).filter_map(supply).collect()
    }
}
