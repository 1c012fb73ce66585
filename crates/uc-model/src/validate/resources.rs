//! The rules for renewables and storage.

use super::Subject;
use super::report::{Place, Report};
use crate::tolerance::TOLERANCE_MW;
use crate::{Case, Storage};

const MAX_ENERGY_MWH: f64 = 1e9;
const MIN_EFFICIENCY: f64 = 1e-6;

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
    }
}

fn check_store(store: &Storage, subject: Subject, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    report.power(at("charge_mw"), store.charge_mw);
    report.power(at("discharge_mw"), store.discharge_mw);
    for (field, share) in [
        ("charge_efficiency", store.charge_efficiency),
        ("discharge_efficiency", store.discharge_efficiency),
    ] {
        if !(MIN_EFFICIENCY..=1.0).contains(&share) {
            let remedy = "Give a fraction, such as 0.9 for 90%.";
            report.value(at(field), share, "is not above 0 and at most 1", remedy);
        }
    }
    let sized = report.between(at("energy_mwh"), store.energy_mwh, 0.0, MAX_ENERGY_MWH);
    for (field, energy) in
        [("initial_mwh", Some(store.initial_mwh)), ("final_mwh", store.final_mwh)]
    {
        if let Some(energy) = energy
            && report.between(at(field), energy, f64::MIN, f64::MAX)
            && sized
            && !(-TOLERANCE_MW..=store.energy_mwh + TOLERANCE_MW).contains(&energy)
        {
            let problem = format!("is outside the store's range of 0 to {} MWh", store.energy_mwh);
            report.value(at(field), energy, problem, "Give an energy that it can hold.");
        }
    }
}
