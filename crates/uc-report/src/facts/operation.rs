//! What the system does: its demand, starts, emissions, waste and congestion.

use uc_model::Security;

use super::{Fact, fact};
use crate::calendar::{moment, stretches};
use crate::number::{amount, count, extent, percent, share, whole};
use crate::rows::Kind;
use crate::text::list;
use crate::view::{TOLERANCE_MW, View, matters};
use crate::{lines, trade};

/// Lists are cut after `most` items.
pub(crate) fn operation(view: &View, most: usize) -> Vec<Fact> {
    let case = view.case;
    let peak = extent(&view.demand).1;
    let peak_at = moment(case, view.demand.iter().position(|mw| *mw == peak).unwrap_or(0));
    let starts = view.timelines.iter().map(|unit| unit.starts.len()).sum();
    let units = view.all(Kind::Unit);
    let running = whole(units.iter().filter(|unit| view.runs(**unit)).count());
    let mut facts = vec![fact(
        "Demand",
        mwh(view, &view.demand),
        format!("peak {} MW, {peak_at}", amount(peak)),
    )];
    facts.extend(bids(view));
    let detail = match units.len() {
        all if all == case.generators.len() => format!("{running} of {} used", count(all, "unit")),
        0 => "no unit has an on/off choice".to_owned(),
        some => format!("{running} of {} used", count(some, "committable unit")),
    };
    facts.push(fact("Starts", whole(starts), detail));
    facts.extend(emissions(view));
    if !case.renewables.is_empty() {
        let (curtailed, available) = (view.curtailed(), view.total(&view.available));
        let part = percent(share(view.energy(&curtailed), view.energy(&available)));
        let detail = format!("{part} of the renewable energy available");
        facts.push(fact("Curtailed", mwh(view, &curtailed), detail));
    }
    let spill = view.total(&view.spill());
    if matters(&spill) {
        facts.push(fact("Spilled", mwh(view, &spill), "inflow that stores do not keep"));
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

fn bids(view: &View) -> Option<Fact> {
    let wanted =
        view.case.bids.iter().map(|bid| trade::wanted_mwh(view, bid)).reduce(|a, b| a + b)?;
    let served = view.total(&view.served);
    let detail = format!("{} of the energy bid for", percent(share(view.energy(&served), wanted)));
    Some(fact("Bids served", mwh(view, &served), detail))
}

fn emissions(view: &View) -> Option<Fact> {
    let tonnes: f64 = view.timelines.iter().map(|unit| unit.co2_t).sum();
    let served = view.energy(&view.demand) + view.energy(&view.total(&view.served))
        - view.energy(&view.shed);
    let mut detail = format!("{} kg per MWh served", amount(1000.0 * share(tonnes, served)));
    if view.case.rules.carbon_price != 0.0 {
        detail += &format!(", at {} per tonne", amount(view.case.rules.carbon_price));
    }
    view.counts_co2().then(|| fact("CO2", format!("{} t", amount(tonnes)), detail))
}

/// Supply beyond demand, which only the at-least balance allows.
fn surplus(view: &View) -> Option<Fact> {
    let energy = |rows: &[Vec<f64>]| view.energy(&view.total(rows));
    let output = view.energy(&view.thermal) + view.energy(&view.non_committable);
    let supply = output + energy(&view.renewable) + energy(&view.discharge);
    let taken = energy(&view.charge) + energy(&view.served);
    let surplus = supply + view.energy(&view.shed) - taken - view.energy(&view.demand);
    let allowed = view.case.rules.balance == uc_model::Balance::AtLeast;
    (allowed && surplus > TOLERANCE_MW)
        .then(|| fact("Surplus", format!("{} MWh", amount(surplus)), "supplied beyond demand"))
}

fn grid(view: &View, most: usize) -> Vec<Fact> {
    let Some(network) = &view.case.network else { return Vec::new() };
    let mut facts = Vec::new();
    if lines::has_flows(view) {
        let full = lines::loads(view).iter().filter(|load| load.periods_at_limit > 0).count();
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
