//! The rules for generators.

use super::report::{Place, Report};
use super::{MAX_HOURS, MAX_POWER_MW, Subject, curve};
use crate::tolerance::TOLERANCE_MW;
use crate::{Case, Generator, GeneratorSeries};

pub(super) fn check(case: &Case, report: &mut Report) {
    if case.generators.is_empty() {
        let at = Place::new(Subject::Case, "generators");
        report.add(at, "has no generators", "Add at least one.");
    }
    report.names(Subject::Generator, case.generators.iter().map(|unit| &unit.name));
    for (index, unit) in case.generators.iter().enumerate() {
        let subject = Subject::Generator(index);
        let has_range = check_output(unit, subject, report);
        check_costs(unit, subject, report);
        curve::check(unit, subject, has_range, report);
        check_series(unit, subject, has_range, report);
        check_times(unit, subject, report);
        check_initial_state(unit, subject, has_range, report);
    }
}

/// Returns whether the range of output is sound.
fn check_output(unit: &Generator, subject: Subject, report: &mut Report) -> bool {
    let at = |field| Place::new(subject, field);
    let (min, max) = (unit.p_min_mw, unit.p_max_mw);
    let mut has_range = report.power(at("p_min_mw"), min) & report.power(at("p_max_mw"), max);
    if has_range && min > max + TOLERANCE_MW {
        let problem = format!("the minimum is above the maximum of {max} MW");
        report.value(at("p_min_mw"), min, problem, "Lower it, or raise p_max_mw.");
        has_range = false;
    }
    for (field, ramp) in [
        ("ramp_up_mw_per_h", unit.ramp_up_mw_per_h),
        ("ramp_down_mw_per_h", unit.ramp_down_mw_per_h),
    ] {
        if let Some(ramp) = ramp {
            report.power(at(field), ramp);
        }
    }
    for (field, limit, verb, may) in [
        ("startup_limit_mw", unit.startup_limit_mw, "start", unit.can_start),
        ("shutdown_limit_mw", unit.shutdown_limit_mw, "stop", unit.can_stop),
    ] {
        if let Some(limit) = limit
            && report.power(at(field), limit)
            && has_range
            && unit.committable
            && may
            && limit + TOLERANCE_MW < min
        {
            let problem = format!("is below the minimum of {min} MW, so the unit can never {verb}");
            report.value(at(field), limit, problem, "Raise it to p_min_mw or more.");
        }
    }
    if let Some(available) = &unit.availability_mw {
        report.series(at("availability_mw"), available, 0.0);
    }
    has_range
}

fn check_costs(unit: &Generator, subject: Subject, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    report.cost(at("no_load_cost"), unit.no_load_cost);
    report.cost(at("linear_cost"), unit.linear_cost);
    report.cost(at("startup_cost"), unit.startup_cost);
    report.cost(at("shutdown_cost"), unit.shutdown_cost);
    let (place, quadratic) = (at("quadratic_cost"), unit.quadratic_cost);
    if report.charge(place, quadratic) && quadratic > 0.0 {
        let remedy = "Keep the curve or the quadratic term.";
        if !unit.cost_curve.is_empty() {
            report.value(place, quadratic, "cannot be used beside a cost curve", remedy);
        } else if !unit.fuel.curve.is_empty() {
            report.value(place, quadratic, "cannot be used beside a fuel curve", remedy);
        }
    }
}

fn check_series(unit: &Generator, subject: Subject, has_range: bool, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    let GeneratorSeries { linear_cost, no_load_cost, startup_cost, on, p_min_mw } = &unit.by_period;
    report.by_period(at("by_period.linear_cost"), linear_cost, Report::cost);
    report.by_period(at("by_period.no_load_cost"), no_load_cost, Report::cost);
    report.by_period(at("by_period.startup_cost"), startup_cost, Report::cost);
    report.by_period(at("by_period.on"), on, |_, _, _| true);
    if let Some(period) = on.iter().position(Option::is_some).filter(|_| !unit.committable) {
        let problem = "fixes the state of a unit that is not committable, and so is always on";
        let remedy = "Make it committable, or give it an availability of 0 where it is to be idle.";
        report.add(at("by_period.on").entry(period), problem, remedy);
    }
    report.by_period(at("by_period.p_min_mw"), p_min_mw, |report, place, mw| {
        let fits = !has_range || mw <= unit.p_max_mw + TOLERANCE_MW;
        if report.power(place, mw) && !fits {
            let problem = format!("the minimum is above the maximum of {} MW", unit.p_max_mw);
            report.value(place, mw, problem, "Lower it, or raise p_max_mw.");
        }
        fits
    });
}

fn check_times(unit: &Generator, subject: Subject, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    report.between(at("min_up_h"), unit.min_up_h, 0.0, MAX_HOURS);
    report.between(at("min_down_h"), unit.min_down_h, 0.0, MAX_HOURS);
    let mut before = f64::NEG_INFINITY;
    for (index, tier) in unit.startup_tiers.iter().enumerate() {
        report.cost(at("startup_tiers.cost").entry(index), tier.cost);
        let place = at("startup_tiers.after_h").entry(index);
        if report.between(place, tier.after_h, 0.0, MAX_HOURS) {
            if tier.after_h <= before {
                let problem = format!("is not longer than the {before} h of the tier before it");
                report.value(place, tier.after_h, problem, "List tiers from hottest to coldest.");
            }
            before = tier.after_h;
        }
    }
}

fn check_initial_state(unit: &Generator, subject: Subject, has_range: bool, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    let known = match unit.initial_h {
        Some(0.0) if unit.committable => {
            let remedy = "Give the hours on as a positive number, or the hours off as a negative.";
            report.value(at("initial_h"), 0.0, "says neither on nor off", remedy);
            false
        }
        Some(hours) => report.between(at("initial_h"), hours, f64::MIN, f64::MAX),
        None => true,
    };
    // The minimum of a unit that is not committable may have given way to its profile.
    let gives_way = !unit.committable && unit.availability_mw.is_some();
    let (min, max) = (if gives_way { 0.0 } else { unit.p_min_mw }, unit.p_max_mw);
    let mut check = |field, value: f64, low: f64, high: f64| {
        if !report.between(at(field), value, -MAX_POWER_MW, MAX_POWER_MW + 1.0) || !known {
            return false;
        }
        let (problem, remedy) = if !unit.initially_on() && value.abs() > TOLERANCE_MW {
            let problem = "is not 0, but the unit is off before the first period".to_owned();
            (problem, "Set it to 0, or give a positive initial_h.")
        } else if unit.initially_on()
            && has_range
            && !(low - TOLERANCE_MW..=high + TOLERANCE_MW).contains(&value)
        {
            let problem = format!("is outside the range of {low} to {high} MW that the unit has");
            (problem, "Give a value in that range, or leave it out.")
        } else {
            return true;
        };
        report.value(at(field), value, problem, remedy);
        false
    };
    let output = unit.initial_mw.filter(|&mw| check("initial_mw", mw, min, max));
    let headroom = (max - output.unwrap_or(min)).max(0.0);
    check("initial_reserve_mw", unit.initial_reserve_mw, 0.0, headroom);
}
