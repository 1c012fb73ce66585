//! The rules for the user's own constraints.

use super::report::{Place, Report, quote};
use super::{MAX_HOURS, MAX_PENALTY, Subject};
use crate::case::Members;
use crate::tolerance::BLOCK_PERIODS;
use crate::{Case, Constraint, Quantity};

/// Past these sizes, the checker's tolerance is lost in the rounding of a constraint's sum.
const MAX_LIMIT: f64 = 1e11;
const MAX_COEFFICIENT: f64 = 1e6;

pub(super) fn check(case: &Case, report: &mut Report) {
    report.names(Subject::Constraint, case.constraints.iter().map(|constraint| &constraint.name));
    let members = Members::new(case);
    for (index, constraint) in case.constraints.iter().enumerate() {
        let subject = Subject::Constraint(index);
        check_limits(constraint, subject, report);
        check_blocks(case, constraint, subject, report);
        check_terms(constraint, &members, subject, report);
    }
}

fn check_limits(constraint: &Constraint, subject: Subject, report: &mut Report) {
    let at = |field| Place::new(subject, field);
    let [min, max] = [("min", constraint.min), ("max", constraint.max)].map(|(field, limit)| {
        limit.filter(|&limit| report.between(at(field), limit, -MAX_LIMIT, MAX_LIMIT))
    });
    if constraint.min.is_none() && constraint.max.is_none() {
        report.add(at("max"), "has no limit", "Give min, max or both.");
    } else if let Some((min, max)) = min.zip(max).filter(|(min, max)| min > max) {
        report.value(at("min"), min, format!("is above the max of {max}"), "Correct one of them.");
    }
    if let Some(cost) = constraint.violation_cost {
        report.between(at("violation_cost"), cost, 0.0, MAX_PENALTY);
    }
}

fn check_blocks(case: &Case, constraint: &Constraint, subject: Subject, report: &mut Report) {
    let at = Place::new(subject, "every_h");
    let Some(hours) = constraint.every_h.filter(|&h| report.between(at, h, 0.0, MAX_HOURS)) else {
        return;
    };
    let periods = hours / case.step_h();
    if periods < 0.5 || (periods - periods.round()).abs() > BLOCK_PERIODS {
        let problem = format!("is not a whole number of periods of {} minutes", case.step_minutes);
        report.value(at, hours, problem, "Give one, or leave it out for each period.");
    }
}

fn check_terms(constraint: &Constraint, members: &Members, subject: Subject, report: &mut Report) {
    if constraint.terms.is_empty() {
        let remedy = "List them in constraint_terms.csv, or remove the constraint.";
        report.add(Place::new(subject, "name"), "has no terms", remedy);
    }
    for (index, term) in constraint.terms.iter().enumerate() {
        let at = |field| Place::new(subject, field).entry(index);
        report.between(
            at("terms.coefficient"),
            term.coefficient,
            -MAX_COEFFICIENT,
            MAX_COEFFICIENT,
        );
        let (name, owners) = match term.of {
            Quantity::Output => (quote(&term.name), "generator, renewable or store"),
            Quantity::On | Quantity::Start => (quote(&term.name), "generator"),
            Quantity::Flow => (quote(&term.name), "line"),
        };
        match term.members(members).count() {
            1 => {}
            0 if !members.named(&term.name).is_empty() => report.add(
                at("terms.of"),
                format!("only a {owners} has this, and {name} is none"),
                "A generator has output, on and start; a renewable or store output; a line flow.",
            ),
            0 => {
                let problem = format!("the case has no {owners} {name}");
                report.add(at("terms.name"), problem, "Correct the name, or remove the term.");
            }
            _ => {
                let problem = format!("more than one {owners} is named {name}");
                report.add(at("terms.name"), problem, "Give each its own name.");
            }
        }
    }
}
