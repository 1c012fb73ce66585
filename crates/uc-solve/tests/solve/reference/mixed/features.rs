//! Each feature of a mixed case, and how to take it out: to see that it binds, and to shrink a case
//! that fails.

use std::mem::take;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use uc_model::{
    Budget, Case, Commodity, Direction, Generator, Line, Link, Reserve, ReserveOffer, Security,
    Storage,
};

/// A feature's family, its name, and what takes it out of a case.
pub(crate) type Feature = (&'static str, &'static str, fn(&mut Case));

#[rustfmt::skip]
pub(crate) const FEATURES: &[Feature] = &[
    ("terms", "constraints", |case| case.constraints.clear()),
    ("terms", "types in terms", |case| drop_terms(case, |name| name.starts_with(char::is_lowercase) && name != "loop")),
    ("terms", "links in terms", |case| drop_terms(case, |name| name.starts_with('K'))),
    ("budgets", "energy budgets", |case| drop_budgets(case, |it| it.of == Commodity::Energy)),
    ("budgets", "fuel budgets", |case| drop_budgets(case, |it| it.of == Commodity::Fuel)),
    ("budgets", "CO₂ budgets", |case| drop_budgets(case, |it| it.of == Commodity::Co2)),
    ("budgets", "least budgets", |case| drop_budgets(case, |it| it.max.is_none())),
    ("budgets", "budgets in blocks", |case| drop_budgets(case, |it| it.every_h.is_some())),
    ("budgets", "overruns", |case| case.budgets.iter_mut().for_each(|it| it.overrun_cost = None)),
    ("products", "upward products", |case| case.reserves.retain(|it| it.direction != Direction::Up)),
    ("products", "downward products", |case| case.reserves.retain(|it| it.direction == Direction::Up)),
    ("products", "nesting", |case| products(case, |it| it.counts_towards = None)),
    ("products", "response times", |case| products(case, |it| it.response_min = it.response_min.and(Some(1e4)))),
    ("products", "shortfalls", |case| products(case, |it| it.shortfall_cost = None)),
    ("products", "amounts in time", |case| products(case, |it| it.amount_by_period.clear())),
    ("products", "offers' costs", |case| offers(case, |it| it.cost = 0.0)),
    ("products", "offers' limits", |case| offers(case, |it| it.max_mw = None)),
    ("products", "offline reserve", |case| offers(case, |it| it.offline_mw = 0.0)),
    ("products", "reserve from stores", |case| bar_offers(case, &["S0", "S1", "battery"])),
    ("products", "reserve from sources", |case| bar_offers(case, &["R0", "R1", "W", "wind"])),
    ("grid", "link losses", |case| links(case, |it| it.efficiency = 1.0)),
    ("grid", "link costs", |case| links(case, |it| it.cost = 0.0)),
    ("grid", "link costs in time", |case| links(case, |it| it.cost_by_period.clear())),
    ("grid", "reverse limits", |case| links(case, |it| it.reverse_mw = None)),
    ("grid", "link limits in time", |case| links(case, |it| it.max_by_period.clear())),
    ("grid", "line limits in time", |case| lines(case, |it| it.limit_by_period.clear())),
    ("grid", "overloads", |case| lines(case, |it| it.overload_cost = None)),
    ("grid", "phase shifts", |case| lines(case, |it| it.phase_shift_deg = 0.0)),
    ("grid", "lists of outages", |case| case.network.iter_mut().for_each(|it| it.contingencies = None)),
    ("grid", "outages", |case| case.rules.security = Security::Intact),
    ("bids", "bids", |case| case.bids.clear()),
    ("bids", "bids in time", |case| case.bids.iter_mut().for_each(|it| (it.max_by_period, it.value_by_period) = (vec![], vec![]))),
    ("stores", "least levels", |case| stores(case, |it| it.min_mwh = 0.0)),
    ("stores", "inflow", |case| stores(case, |it| (it.inflow_mw, it.inflow_by_period) = (0.0, vec![]))),
    ("stores", "standing losses", |case| stores(case, |it| it.loss_per_h = 0.0)),
    ("stores", "stores' costs", |case| stores(case, |it| (it.charge_cost, it.discharge_cost) = (0.0, 0.0))),
    ("stores", "stores in time", |case| stores(case, |it| it.by_period = Default::default())),
    ("stores", "cyclic stores", |case| stores(case, |it| it.cyclic = false)),
    ("stores", "both ways at once", |case| stores(case, |it| it.simultaneous = false)),
    ("series", "linear costs in time", |case| units(case, |it| it.by_period.linear_cost.clear())),
    ("series", "no-load costs in time", |case| units(case, |it| it.by_period.no_load_cost.clear())),
    ("series", "start costs in time", |case| units(case, |it| it.by_period.startup_cost.clear())),
    ("series", "fixed states", |case| units(case, |it| it.by_period.on.clear())),
    ("series", "raised minimums", |case| units(case, |it| it.by_period.p_min_mw.clear())),
    ("fuels", "carbon price", |case| case.rules.carbon_price = 0.0),
    ("fuels", "fuel prices in time", |case| case.fuels.iter_mut().for_each(|it| it.price_by_period.clear())),
    ("fuels", "fuel curves", |case| units(case, |it| if !take(&mut it.fuel.curve).is_empty() { it.fuel.heat_rate = 2.0 })),
    ("fuels", "no-load fuel", |case| units(case, |it| it.fuel.no_load = 0.0)),
    ("fuels", "start fuel", |case| units(case, |it| it.fuel.startup = 0.0)),
    ("fuels", "fuel within the cost", |case| units(case, |it| it.fuel.is_in_linear_cost = false)),
    ("curves", "non-convex curves", |case| units(case, take_hull)),
    ("flags", "no ramps in starts", |case| units(case, |it| it.ramp_on_start_stop = true)),
    ("flags", "cannot start", |case| units(case, |it| it.can_start = true)),
    ("flags", "cannot stop", |case| units(case, |it| it.can_stop = true)),
    ("flags", "profiles", |case| units(case, |it| if !it.committable { it.availability_mw = None })),
];

/// The case without the feature, if it has it and is valid without it.
pub(crate) fn without(case: &Case, feature: &Feature) -> Option<Case> {
    let mut plainer = case.clone();
    feature.2(&mut plainer);
    (plainer != *case && plainer.validate().is_ok()).then_some(plainer)
}

/// Runs the test. If it fails and `UC_SHRINK` is set, prints a plainer case that still fails.
pub(crate) fn shrinking(mut case: Case, test: impl Fn(&Case)) {
    let run = |case: &Case| catch_unwind(AssertUnwindSafe(|| test(case)));
    let Err(failure) = run(&case) else { return };
    if std::env::var_os("UC_SHRINK").is_some() {
        let mut needed = Vec::new();
        for feature in FEATURES {
            match without(&case, feature) {
                Some(plainer) if run(&plainer).is_err() => case = plainer,
                Some(_) => needed.push(feature.1),
                None => {}
            }
        }
        println!("The failure needs {needed:?}: {case:?}");
    }
    resume_unwind(failure);
}

fn units(case: &mut Case, edit: fn(&mut Generator)) {
    case.generators.iter_mut().for_each(edit);
}

fn stores(case: &mut Case, edit: fn(&mut Storage)) {
    case.storage.iter_mut().for_each(edit);
}

fn products(case: &mut Case, edit: fn(&mut Reserve)) {
    case.reserves.iter_mut().for_each(edit);
}

fn offers(case: &mut Case, edit: impl Fn(&mut ReserveOffer)) {
    case.reserves.iter_mut().flat_map(|product| &mut product.offers).for_each(edit);
}

fn lines(case: &mut Case, edit: fn(&mut Line)) {
    case.network.iter_mut().flat_map(|network| &mut network.lines).for_each(edit);
}

fn links(case: &mut Case, edit: fn(&mut Link)) {
    case.network.iter_mut().flat_map(|network| &mut network.links).for_each(edit);
}

fn bar_offers(case: &mut Case, names: &[&str]) {
    offers(case, |it| {
        it.max_mw = if names.contains(&&it.name[..]) { Some(0.0) } else { it.max_mw }
    });
}

fn drop_budgets(case: &mut Case, goes: fn(&Budget) -> bool) {
    case.budgets.retain(|budget| !goes(budget));
}

fn drop_terms(case: &mut Case, goes: fn(&str) -> bool) {
    case.constraints.iter_mut().for_each(|it| it.terms.retain(|term| !goes(&term.name)));
    case.constraints.retain(|it| !it.terms.is_empty());
}

/// Replaces the cost curve by its convex hull.
fn take_hull(unit: &mut Generator) {
    let curve = &mut unit.cost_curve;
    while let Some(left) = curve.windows(3).position(|it| {
        let slope =
            |k: usize| (it[k + 1].cost_per_h - it[k].cost_per_h) / (it[k + 1].mw - it[k].mw);
        slope(0) > slope(1)
    }) {
        curve.remove(left + 1);
    }
}
