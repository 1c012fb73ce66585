//! The summary of a result, as labelled phrases.

use uc_model::{Case, PriceKind, Security, Solution, Status, StopReason};

use crate::calendar::{duration, moment, stretch, stretches};
use crate::constraints;
use crate::number::{amount, count, extent, money, percent, share, whole};
use crate::text::list;
use crate::view::{TOLERANCE_MW, View};

/// One line of the summary.
pub(crate) struct Fact {
    pub label: &'static str,
    pub value: String,
    /// What follows the value; may be empty.
    pub detail: String,
    /// Whether the reader must not miss it.
    pub alarming: bool,
}

fn fact(label: &'static str, value: impl Into<String>, detail: impl Into<String>) -> Fact {
    Fact { label, value: value.into(), detail: detail.into(), alarming: false }
}

/// `26 units, 1 store, 24 periods of 1 h`, and the dates if there are any.
pub(crate) fn describe_case(case: &Case) -> String {
    let lines = case.network.as_ref().map_or(0, |network| network.lines.len());
    let scenarios = if case.has_scenarios() { case.scenarios.len() } else { 0 };
    let sizes = [
        (case.generators.len(), "unit"),
        (case.renewables.len(), "renewable"),
        (case.storage.len(), "store"),
        (lines, "line"),
        (case.constraints.len(), "constraint"),
        (scenarios, "scenario"),
    ];
    let mut parts: Vec<_> = sizes.iter().filter(|x| x.0 > 0).map(|x| count(x.0, x.1)).collect();
    parts.push(format!("{} of {}", count(case.periods(), "period"), duration(case.step_minutes)));
    if case.times.is_some() || case.first_period != 1 {
        parts.push(stretch(case, &(0..case.periods())));
    }
    parts.join(", ")
}

/// The status, any violated constraints, and the cost, bound and gap.
pub(crate) fn outcome(case: &Case, solution: &Solution, view: Option<&View>) -> Vec<Fact> {
    let rolling = !solution.horizons.is_empty();
    let found = matches!(solution.status, Status::Optimal | Status::Feasible);
    let partial = view.is_some() && solution.horizons.iter().any(|w| w.kept.end > case.periods());
    let meaning = match solution.status {
        _ if partial => "the run stopped early; the finished windows are shown",
        Status::Optimal if rolling => "each window is within the gap asked for",
        Status::Optimal => "within the gap asked for",
        Status::Feasible => "not proven optimal",
        Status::Infeasible => "no schedule exists",
        _ => "no schedule was found, and none is ruled out",
    };
    let status = fact("Status", solution.status.to_string(), meaning);
    let mut facts = vec![Fact { alarming: partial || !found, ..status }];
    facts.extend(solution.stop_reason.filter(|_| !partial).and_then(stopped));
    if let Some((number, which)) = view.and_then(|view| constraints::violations(view, 3)) {
        facts.push(Fact { alarming: true, ..fact("Violated", number, which) });
    }
    let cost = solution.cost.or(view.map(|view| view.costs.total()));
    if let Some(cost) = cost {
        let label = if case.has_scenarios() { "Expected cost" } else { "Cost" };
        facts.push(fact(label, money(cost), if partial { "finished windows only" } else { "" }));
    }
    facts.extend(solution.bound.map(|bound| fact("Lower bound", money(bound), "")));
    let worst = solution.horizons.iter().filter_map(|window| window.gap()).reduce(f64::max);
    match (solution.gap(), worst) {
        (Some(gap), _) => facts.push(fact("Proven gap", percent(gap), "")),
        (None, Some(gap)) => {
            let detail = "the largest proven; windows do not bound the whole run";
            facts.push(fact("Window gap", percent(gap), detail));
        }
        _ if cost.is_some() && solution.bound.is_none() => {
            facts.push(fact("Proven gap", "none", "the result has no lower bound"));
        }
        _ => {}
    }
    facts
}

/// Why the solve ended, unless its status says so already.
fn stopped(reason: StopReason) -> Option<Fact> {
    let (value, detail) = match reason {
        StopReason::TimeLimit => ("at the time limit", ""),
        StopReason::Interrupted => ("by an interrupt", ""),
        StopReason::Stalled => ("with time left", "the search could get no further"),
        StopReason::BoundDropped => (
            "with its bound dropped",
            "it was above the checked cost, which is a fault in uc; please report it",
        ),
        _ => return None,
    };
    Some(Fact { alarming: reason == StopReason::BoundDropped, ..fact("Stopped", value, detail) })
}

/// The kinds of cost that are not zero.
pub(crate) fn cost_by_kind(view: &View) -> Vec<(&'static str, f64)> {
    let costs = view.costs;
    let kinds = [
        ("production", costs.production),
        ("no-load", costs.no_load),
        ("start-up", costs.startup),
        ("shut-down", costs.shutdown),
        ("shed demand", costs.shed),
        ("violations", costs.violation),
    ];
    kinds.into_iter().filter(|(_, cost)| cost.abs() >= 0.005).collect()
}

/// What the system does. Lists are cut after `most` items.
pub(crate) fn operation(view: &View, most: usize) -> Vec<Fact> {
    let case = view.case;
    let peak = extent(&view.demand).1;
    let peak_at = moment(case, view.demand.iter().position(|mw| *mw == peak).unwrap_or(0));
    let starts = view.timelines.iter().map(|unit| unit.starts.len()).sum();
    let running = (0..case.generators.len()).filter(|unit| view.runs(*unit)).count();
    let fleet = count(case.generators.len(), "unit");
    let mut facts = vec![
        fact("Demand", mwh(view, &view.demand), format!("peak {} MW, {peak_at}", amount(peak))),
        fact("Starts", whole(starts), format!("{} of {fleet} used", whole(running))),
    ];
    if !case.renewables.is_empty() {
        let (curtailed, available) = (view.curtailed(), view.total(&view.available));
        let part = percent(share(view.energy(&curtailed), view.energy(&available)));
        let detail = format!("{part} of the renewable energy available");
        facts.push(fact("Curtailed", mwh(view, &curtailed), detail));
    }
    let shed = view.shed_periods();
    if !shed.is_empty() || case.rules.shed_cost.is_some() {
        let shed_fact = fact("Shed energy", mwh(view, &view.shed), stretches(case, &shed, most));
        facts.push(Fact { alarming: !shed.is_empty(), ..shed_fact });
    }
    facts.extend(surplus(view));
    facts.extend(grid(view, most));
    facts
}

fn mwh(view: &View, mw: &[f64]) -> String {
    format!("{} MWh", amount(view.energy(mw)))
}

/// Supply beyond demand, which only the at-least balance allows.
fn surplus(view: &View) -> Option<Fact> {
    let energy = |rows: &[Vec<f64>]| view.energy(&view.total(rows));
    let supply = view.energy(&view.thermal) + energy(&view.renewable) + energy(&view.discharge);
    let surplus =
        supply + view.energy(&view.shed) - energy(&view.charge) - view.energy(&view.demand);
    let allowed = view.case.rules.balance == uc_model::Balance::AtLeast;
    (allowed && surplus > TOLERANCE_MW)
        .then(|| fact("Surplus", format!("{} MWh", amount(surplus)), "supplied beyond demand"))
}

fn grid(view: &View, most: usize) -> Vec<Fact> {
    let Some(network) = &view.case.network else { return Vec::new() };
    let mut facts = Vec::new();
    if view.peak_flow(0).is_some() {
        let full = view.line_loads().iter().filter(|load| load.periods_at_limit > 0).count();
        facts.push(fact("Congested", count(full, "line"), "at the limit in the intact grid"));
    }
    let skipped = view.solution.skipped_outages.iter().filter_map(|line| network.lines.get(*line));
    let skipped: Vec<&str> = skipped.map(|line| line.name.as_str()).collect();
    if !skipped.is_empty() {
        let detail = format!("would split the grid: {}", list(&skipped, most));
        facts.push(fact("N-1 skipped", count(skipped.len(), "outage"), detail));
    } else if view.case.rules.security == Security::NMinus1 {
        facts.push(fact("N-1 skipped", "none", ""));
    }
    facts
}

/// The range of the energy price, and where it comes from.
pub(crate) fn prices(view: &View) -> Option<Fact> {
    let pricing = view.pricing?;
    let (low, high) = extent(&view.price(|prices| Some(&prices.energy))?);
    let (low, high) = (money(low), money(high));
    let range = if low == high { low } else { format!("{low} to {high}") };
    let source = match (pricing.kind, pricing.accuracy) {
        (PriceKind::ConvexHull, Some(accuracy)) => {
            format!("convex hull, accuracy {}", percent(accuracy))
        }
        (PriceKind::ConvexHull, None) => "convex hull".to_owned(),
        _ => "commitment fixed".to_owned(),
    };
    Some(fact("Energy price", range, format!("per MWh, {source}")))
}
