//! The rules for renewables, storage and bids.

use super::Subject;
use super::report::{Place, Report};
use crate::tolerance::TOLERANCE_MW;
use crate::{Bid, Case, Storage, StorageSeries};

const MAX_ENERGY_MWH: f64 = 1e9;
/// The hours for which one period may change a store's energy.
const PERIOD_HOURS: std::ops::RangeInclusive<f64> = 1e-4..=1e5;

pub(super) fn check(case: &Case, report: &mut Report) {
    report.names(Subject::Renewable, case.renewables.iter().map(|source| &source.name));
    for (index, source) in case.renewables.iter().enumerate() {
        if let Some(least) = &source.must_take_mw {
            report.series(Place::new(Subject::Renewable(index), "must_take_mw"), least, 0.0);
        }
    }
    report.names(Subject::Storage, case.storage.iter().map(|store| &store.name));
    for (index, store) in case.storage.iter().enumerate() {
        check_store(store, Subject::Storage(index), report);
        check_series(store, Subject::Storage(index), case.step_h(), report);
    }
    report.names(Subject::Bid, case.bids.iter().map(|bid| &bid.name));
    for (index, bid) in case.bids.iter().enumerate() {
        check_bid(bid, Subject::Bid(index), report);
    }
}

fn check_store(store: &Storage, subject: Subject, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    report.power(at("charge_mw"), store.charge_mw);
    report.power(at("discharge_mw"), store.discharge_mw);
    report.efficiency(at("charge_efficiency"), store.charge_efficiency);
    report.efficiency(at("discharge_efficiency"), store.discharge_efficiency);
    report.charge(at("charge_cost"), store.charge_cost);
    report.charge(at("discharge_cost"), store.discharge_cost);
    report.power(at("inflow_mw"), store.inflow_mw);
    report.by_period(at("inflow_by_period"), &store.inflow_by_period, Report::power);
    if !(0.0..1.0).contains(&store.loss_per_h) {
        let remedy = "Give a fraction, such as 0.01 for 1% an hour.";
        report.value(at("loss_per_h"), store.loss_per_h, "is not at least 0 and below 1", remedy);
    }
    let sized = report.between(at("energy_mwh"), store.energy_mwh, 0.0, MAX_ENERGY_MWH);
    for (field, energy) in [
        ("min_mwh", Some(store.min_mwh)),
        ("initial_mwh", Some(store.initial_mwh)),
        ("final_mwh", store.final_mwh),
        ("final_max_mwh", store.final_max_mwh),
    ] {
        if let Some(energy) = energy
            && report.between(at(field), energy, f64::MIN, f64::MAX)
            && sized
            && !(-TOLERANCE_MW..=store.energy_mwh + TOLERANCE_MW).contains(&energy)
        {
            let problem = format!("is outside the store's range of 0 to {} MWh", store.energy_mwh);
            report.value(at(field), energy, problem, "Give an energy that it can hold.");
        }
    }
    let least = store.final_mwh.unwrap_or(store.initial_mwh).max(store.min_mwh);
    match store.final_max_mwh {
        Some(most) if store.cyclic => {
            let remedy = "Leave it out, or set cyclic to no.";
            report.value(at("final_max_mwh"), most, "cannot be used for a cyclic store", remedy);
        }
        Some(most) if most + TOLERANCE_MW < least => {
            let problem = format!("is below the {least} MWh that the store must end with");
            report.value(at("final_max_mwh"), most, problem, "Raise it, or lower final_mwh.");
        }
        _ => {}
    }
}

fn check_series(store: &Storage, subject: Subject, step_h: f64, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    let StorageSeries {
        energy_mwh,
        min_mwh,
        charge_mw,
        discharge_mw,
        charge_cost,
        discharge_cost,
        hours,
    } = &store.by_period;
    let mut is_sound = true;
    for (field, series, size) in [
        ("by_period.energy_mwh", energy_mwh, store.energy_mwh),
        ("by_period.min_mwh", min_mwh, store.energy_mwh),
        ("by_period.charge_mw", charge_mw, store.charge_mw),
        ("by_period.discharge_mw", discharge_mw, store.discharge_mw),
    ] {
        is_sound &= report.by_period(at(field), series, |report, place, value| {
            let is_number = report.between(place, value, 0.0, MAX_ENERGY_MWH);
            if is_number && value > size {
                let problem = format!("is above the store's size of {size}");
                report.value(
                    place,
                    value,
                    problem,
                    "Give the greatest size in the table of stores.",
                );
                return false;
            }
            is_number
        });
    }
    for t in (0..energy_mwh.len()).filter(|&t| is_sound && energy_mwh[t].is_some()) {
        let now = store.in_period(t, step_h);
        if now.energy_mwh < now.min_mwh {
            let problem = format!("is below the store's minimum of {} MWh", now.min_mwh);
            let place = at("by_period.energy_mwh").entry(t);
            report.value(place, now.energy_mwh, problem, "Raise it, or lower min_mwh.");
        }
    }
    report.by_period(at("by_period.charge_cost"), charge_cost, Report::charge);
    report.by_period(at("by_period.discharge_cost"), discharge_cost, Report::charge);
    report.by_period(at("by_period.hours"), hours, |report, place, hours| {
        report.between(place, hours, *PERIOD_HOURS.start(), *PERIOD_HOURS.end())
    });
}

fn check_bid(bid: &Bid, subject: Subject, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    let Bid { name: _, bus: _, max_mw, max_by_period, value, value_by_period } = bid;
    report.power(at("max_mw"), *max_mw);
    report.by_period(at("max_by_period"), max_by_period, Report::power);
    report.cost(at("value"), *value);
    report.by_period(at("value_by_period"), value_by_period, Report::cost);
}
