//! Price-sensitive demand as an offer of negative power, whose cost is the bid's value.

use std::sync::Arc;

use super::{Part, Supply, Table};
use crate::coupling::Site;
use crate::form::ColumnKind;
use crate::resource::{Holdings, Interval};
use crate::{Bid, Case};

impl Supply {
    /// One offer for each of the case's bids.
    pub(crate) fn bids(
        case: &Case,
        bus: impl Fn(&Option<String>) -> usize,
        probabilities: &Arc<[f64]>,
    ) -> Vec<Self> {
        let supply = |(item, bid): (usize, &Bid)| {
            let Bid { bus: at, name: _, max_mw: _, max_by_period: _, value: _, value_by_period: _ } =
                bid;
            let series = (0..case.periods()).map(|t| Interval::new(-bid.max_in(t).max(0.0), 0.0));
            let range = vec![series.collect(); case.scenarios.len()];
            Self {
                site: Site::at(bus(at), None),
                table: Table::Bid,
                column: (ColumnKind::Bid, item),
                parts: vec![Part { item, range: range.clone() }],
                range,
                costs: (0..case.periods()).map(|t| bid.value_in(t) * case.step_h()).collect(),
                holdings: Holdings::default(),
                probabilities: probabilities.clone(),
            }
        };
        case.bids.iter().enumerate().map(supply).collect()
    }
}
