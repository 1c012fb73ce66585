//! From a solution to its JSON.

use std::io::{self, Write};

use serde::Serialize;
use uc_model::{Case, Horizon, Prices, Schedule, Solution, Timeline};

use super::document::*;
use super::layout::Layout;
use super::values::{Flag, Named, derived, named};
use super::{blocks, grid, reserves, totals};
use crate::result::words::{BALANCES, PRICE_KINDS, SECURITIES, spell};
use crate::result::{FORMAT_VERSION, figures};

/// Writes the JSON result. [`ResultFile`](crate::result::ResultFile) reads it back exactly.
///
/// A schedule that does not have the case's shape is an [`io::ErrorKind::InvalidInput`] error.
pub fn write_json(out: &mut dyn Write, case: &Case, solution: &Solution) -> io::Result<()> {
    figures::confirm_shape(case, solution)?;
    let mut document = summary(case, solution);
    if let Some(schedule) = &solution.schedule {
        add_schedule(&mut document, case, solution, schedule);
    }
    let mut out = io::BufWriter::new(out);
    document.serialize(&mut serde_json::Serializer::with_formatter(&mut out, Layout::default()))?;
    writeln!(out)?;
    out.flush()
}

fn summary(case: &Case, solution: &Solution) -> Document {
    let explanation = solution.explanation.as_ref();
    let finding = |finding: &uc_model::Finding| FindingEntry {
        message: finding.message.clone(),
        period: finding.period.map(|t| case.first_period + t),
        short_mw: finding.short_mw,
        names: finding.names.clone(),
    };
    let lines = case.lines();
    let skipped = solution.skipped_outages.iter().filter_map(|&l| Some(lines.get(l)?.name.clone()));
    Document {
        format_version: derived(FORMAT_VERSION),
        status: Some(solution.status.to_string()),
        stop_reason: solution.stop_reason.map(|reason| reason.to_string()),
        cost: Some(solution.cost),
        bound: Some(solution.bound),
        gap: Some(solution.gap()),
        explanation: explanation.map(ToString::to_string),
        findings: explanation.map(|why| why.findings.iter().map(finding).collect()),
        remedies: explanation.map(|why| why.remedies.clone()),
        rules: Some(RulesEntry {
            balance: Some(spell(&BALANCES, case.rules.balance)),
            shed_cost: case.rules.shed_cost,
            security: Some(spell(&SECURITIES, case.rules.security)),
            carbon_price: Some(case.rules.carbon_price).filter(|&price| price != 0.0),
        }),
        step_minutes: Some(case.step_minutes),
        first_period: Some(case.first_period),
        periods: Some(case.periods()),
        times: case.times.as_ref().map(|times| times.iter().map(ToString::to_string).collect()),
        pricing: solution.pricing.as_ref().map(|pricing| PricingEntry {
            kind: spell(&PRICE_KINDS, pricing.kind),
            accuracy: pricing.accuracy,
        }),
        settlements: settlements(case, solution),
        horizons: list(solution.horizons.iter().map(|window| horizon(case, window))),
        skipped_outages: list(skipped),
        penalty_report: solution.penalty_report.map(|report| PenaltyEntry {
            i_res: Some(report.i_res),
            qp1_res: Some(report.qp1_res),
            qp2_res: report.qp2_res,
            it1: report.it1,
            it2: report.it2,
            objective: solution.cost,
            time: report.seconds,
        }),
        ..Document::default()
    }
}

fn add_schedule(document: &mut Document, case: &Case, solution: &Solution, schedule: &Schedule) {
    totals::add(document, case, schedule, None);
    let fill = |part: &mut Document, s: usize| {
        let found = figures::prices(solution, s);
        add_dispatch(part, case, schedule, s);
        part.reserves = reserves::entries(case, schedule, s, found);
        part.budgets = blocks::budgets(case, schedule, s, found);
        part.constraints = blocks::constraints(case, schedule, s, found);
        part.prices = found.map(|found| prices(case, found));
    };
    if case.has_scenarios() {
        let parts = case.scenarios.iter().enumerate().map(|(s, scenario)| {
            let mut part =
                Document { probability: Some(scenario.probability), ..Document::default() };
            totals::add(&mut part, case, schedule, Some(s));
            fill(&mut part, s);
            (&scenario.name, part)
        });
        document.scenarios = Some(parts.collect());
        document.generators = Some(commitment(case, &schedule.on));
    } else {
        fill(document, 0);
    }
    let entries = document.generators.iter_mut().flat_map(|named| &mut named.0);
    let (units, kinds) = (case.generators.iter(), totals::unit_kinds(case));
    for (((_, entry), unit), timeline) in entries.zip(units).zip(schedule.timelines(case)) {
        add_spells(entry, case, &timeline);
        entry.costs = derived(totals::costs(&kinds, &timeline.costs));
        if figures::burns_fuel(unit) {
            (entry.fuel, entry.co2_t) = (derived(timeline.fuel), derived(timeline.co2_t));
        }
    }
}

fn commitment(case: &Case, on: &[Vec<bool>]) -> Named<GeneratorEntry> {
    let entry = |on: &Vec<bool>| GeneratorEntry {
        on: Some(on.iter().copied().map(Flag).collect()),
        ..GeneratorEntry::default()
    };
    case.generators.iter().map(|unit| &unit.name).zip(on.iter().map(entry)).collect()
}

fn add_spells(entry: &mut GeneratorEntry, case: &Case, timeline: &Timeline) {
    let spells = timeline.spells.iter().map(|spell| SpellEntry {
        on: Flag(spell.on),
        first_period: case.first_period + spell.periods.start,
        periods: spell.periods.len(),
    });
    entry.starts = derived(timeline.starts.iter().map(|t| case.first_period + t).collect());
    entry.spells = derived(spells.collect());
}

fn add_dispatch(part: &mut Document, case: &Case, schedule: &Schedule, s: usize) {
    let (dispatch, mut generators) = (&schedule.dispatch[s], commitment(case, &schedule.on));
    for (unit, (_, entry)) in generators.0.iter_mut().enumerate() {
        entry.power_mw = Some(dispatch.power_mw[unit].clone());
        entry.reserve_mw = Some(dispatch.reserve_mw[unit].clone());
    }
    part.generators = Some(generators);
    let taken = dispatch.renewable_mw.iter().map(|mw| PowerEntry { power_mw: mw.clone() });
    part.renewables = Some(case.renewables.iter().map(|source| &source.name).zip(taken).collect());
    let stores = case.storage.iter().zip(&dispatch.storage).zip(schedule.spill_mw(case, s));
    let plans = stores.map(|((store, plan), spill_mw)| StorageEntry {
        charge_mw: plan.charge_mw.clone(),
        discharge_mw: plan.discharge_mw.clone(),
        energy_mwh: Some(plan.energy_mwh.clone()),
        spill_mw: derived(spill_mw).filter(|_| figures::has_inflow(store)),
    });
    part.storage = named(case.storage.iter().map(|store| &store.name).zip(plans));
    part.shed_mw =
        Some((0..case.periods()).map(|t| figures::total(&dispatch.shed_mw, t)).collect());
    let shed = figures::buses(case).iter().zip(&dispatch.shed_mw);
    let shed = shed.filter(|(_, mw)| figures::is_used(mw));
    part.buses = named(shed.map(|(bus, mw)| (&bus.name, BusEntry { shed_mw: mw.clone() })));
    let served = dispatch.bid_mw.iter().map(|mw| PowerEntry { power_mw: mw.clone() });
    part.bids = named(case.bids.iter().map(|bid| &bid.name).zip(served));
    grid::add(part, case, dispatch);
}

fn prices(case: &Case, prices: &Prices) -> PricesEntry {
    let buses = figures::buses(case).iter().map(|bus| &bus.name);
    PricesEntry {
        energy: Some(prices.energy.clone()),
        reserve: Some(prices.reserve.clone()),
        buses: named(buses.zip(prices.buses.iter().cloned())),
    }
}

fn settlements(case: &Case, solution: &Solution) -> Option<Named<SettlementEntry>> {
    let accounts = solution.pricing.as_ref()?.settlements.iter().map(|account| SettlementEntry {
        revenue: account.revenue,
        cost: account.cost,
        profit: Some(account.profit()),
        uplift: Some(account.uplift()),
        lost_opportunity: account.lost_opportunity,
    });
    named(case.generators.iter().map(|unit| &unit.name).zip(accounts))
}

fn horizon(case: &Case, window: &Horizon) -> HorizonEntry {
    HorizonEntry {
        first_period: case.first_period + window.kept.start,
        periods: window.kept.len(),
        lookahead_periods: window.lookahead_periods,
        status: window.status.to_string(),
        stop_reason: window.stop_reason.map(|reason| reason.to_string()),
        kept_cost: window.kept_cost,
        cost: window.cost,
        bound: window.bound,
        gap: window.gap(),
        seconds: window.seconds,
    }
}

/// A key with nothing under it is left out.
fn list<T>(items: impl Iterator<Item = T>) -> Option<Vec<T>> {
    Some(items.collect::<Vec<T>>()).filter(|items| !items.is_empty())
}
