//! The rules for the user's own constraints.

use super::report::{Place, Report, quote};
use super::{Subject, sums};
use crate::case::Members;
use crate::{Case, Constraint, Quantity};

/// Past this size, the checker's tolerance is lost in the rounding of a constraint's sum.
const MAX_COEFFICIENT: f64 = 1e6;

pub(super) fn check(case: &Case, members: &Members, report: &mut Report) {
    report.names(Subject::Constraint, case.constraints.iter().map(|constraint| &constraint.name));
    for (index, constraint) in case.constraints.iter().enumerate() {
        let subject = Subject::Constraint(index);
        sums::check_limits((constraint.min, constraint.max), subject, report);
        report.penalty(Place::new(subject, "violation_cost"), constraint.violation_cost);
        let remedy = "Give one, or leave it out for each period.";
        sums::check_blocks(case, constraint.every_h, subject, remedy, report);
        check_terms(constraint, members, subject, report);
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
            Quantity::Flow => (quote(&term.name), "line or link"),
        };
        let (named, of_type) = (members.named(&term.name), members.of_type(&term.name));
        if named.iter().filter(|&&member| term.of.is_of(member)).count() > 1 {
            let problem = format!("more than one {owners} is named {name}");
            report.add(at("terms.name"), problem, "Give each its own name.");
        } else if named.is_empty() && of_type.is_empty() {
            let or_type = if term.of == Quantity::Flow { "" } else { ", and no such type" };
            let problem = format!("the case has no {owners} {name}{or_type}");
            report.add(at("terms.name"), problem, "Correct the name, or remove the term.");
        } else if term.members(members).next().is_none() {
            report.add(
                at("terms.of"),
                format!("only a {owners} has this, and {name} is none"),
                "A generator has output, on and start; a renewable or store output; a line or link flow.",
            );
        }
    }
}
