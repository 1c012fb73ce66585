//! Convex-hull prices: the duals that maximise the Lagrangian bound.

use uc_model::decomposition::{Row, Shedding, System};
use uc_model::tolerance::TOLERANCE_MW;
use uc_model::{PriceKind, Pricing, Schedule, Timeline};

use super::at_duals;
use crate::lagrangian::{Bundle, Lagrangian};
use crate::progress::Control;

/// The prices are refined until their bound is within this share of the highest.
const ACCURACY: f64 = 1e-7;
const MOST_STEPS: usize = 400;

/// The prices, found from these duals of these rows, and their bound.
pub(crate) fn convex_hull(
    system: &System,
    (rows, duals): (Vec<Row>, Vec<f64>),
    schedule: &Schedule,
    timelines: &[Timeline],
    control: Control,
) -> (Pricing, f64) {
    let lagrangian = Lagrangian::new(system);
    let priced = rows.into_iter().zip(duals.into_iter().chain(std::iter::repeat(0.0)));
    let (mut rows, mut duals): (Vec<Row>, Vec<f64>) =
        priced.filter(|it| !it.0.is_implied()).unzip();
    let whole = 0..system.case().periods();
    loop {
        duals.resize(rows.len(), 0.0);
        let mut bundle = Bundle::new(
            &lagrangian,
            &rows,
            Shedding::default(),
            std::slice::from_ref(&whole),
            lagrangian.evaluate(&rows, duals),
        );
        bundle.raise(ACCURACY, MOST_STEPS, control);
        bundle.include(schedule);
        let (highest, injections) = (bundle.upper_bound(control), bundle.injections());
        let bound = bundle.centre.bound;
        duals = bundle.centre.duals;
        // The mix bounds the highest Lagrangian only if it keeps the rows that are left out too.
        let has_new_rows = system.add_broken_rows(&mut rows, &injections, TOLERANCE_MW);
        if has_new_rows && !control.is_over() {
            continue;
        }
        let cost = schedule.costs(system.case()).total();
        let highest = highest.filter(|_| !has_new_rows).map_or(cost, |highest| highest.min(cost));
        let mut pricing = at_duals(system, &rows, &duals, schedule, timelines);
        pricing.kind = PriceKind::ConvexHull;
        pricing.accuracy = Some((highest - bound).max(0.0) / highest.abs().max(1e-9));
        return (pricing, bound);
    }
}
