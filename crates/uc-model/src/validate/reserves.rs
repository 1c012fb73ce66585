//! The rules for reserve products and their offers.

use std::collections::{HashMap, HashSet};

use super::report::{Place, Report, quote};
use super::{MAX_HOURS, Subject};
use crate::case::Members;
use crate::{Case, Direction, Member, Reserve, ReserveOffer};

pub(super) fn check(case: &Case, members: &Members, report: &mut Report) {
    report.names(Subject::Reserve, case.reserves.iter().map(|product| &product.name));
    for (index, product) in case.reserves.iter().enumerate() {
        let subject = Subject::Reserve(index);
        let at = |field| Place::new(subject, field);
        report.power(at("amount_mw"), product.amount_mw);
        report.by_period(at("amount_by_period"), &product.amount_by_period, Report::power);
        report.penalty(at("shortfall_cost"), product.shortfall_cost);
        if let Some(minutes) = product.response_min {
            if minutes <= 0.0 {
                let remedy = "Give the minutes to deliver it, or leave it out.";
                report.value(at("response_min"), minutes, "is not above 0", remedy);
            } else {
                report.between(at("response_min"), minutes, 0.0, MAX_HOURS);
            }
        }
        check_providers(case, product, members, subject, report);
        check_offers(case, product, members, subject, report);
    }
    let parents = check_parents(case, report);
    check_circles(case, &parents, report);
}

/// Each offer names something, and no name could mean two providers.
fn check_providers(
    case: &Case,
    product: &Reserve,
    members: &Members,
    subject: Subject,
    report: &mut Report,
) {
    let (mut offered, mut providers) = (HashSet::new(), HashMap::new());
    for (index, ReserveOffer { name, .. }) in product.offers.iter().enumerate() {
        let at = Place::new(subject, "offers.name").entry(index);
        let mut called = members.called(name, Member::gives_power).peekable();
        let shares_name = |&it: &Member| *providers.entry(it.name(case)).or_insert(it) != it;
        if called.peek().is_none() {
            let problem =
                format!("the case has no generator, renewable, store or type {}", quote(name));
            report.add(at, problem, "Correct the name, or remove the offer.");
        } else if !offered.insert(name) {
            let problem = format!("{} already has an offer for this product", quote(name));
            report.add(at, problem, "Keep one of the two.");
        } else if let Some(twin) = called.find(shares_name) {
            let problem = format!("more than one provider is named {}", quote(twin.name(case)));
            report.add(at, problem, "Give each its own name.");
        }
    }
}

fn check_offers(
    case: &Case,
    product: &Reserve,
    members: &Members,
    subject: Subject,
    report: &mut Report,
) {
    let is_never_off = |member: &Member| match *member {
        Member::Generator(unit) => !case.generators[unit].committable,
        _ => member.gives_power(),
    };
    for (index, offer) in product.offers.iter().enumerate() {
        let ReserveOffer { ref name, max_mw, cost, offline_mw } = *offer;
        let at = |field| Place::new(subject, field).entry(index);
        if let Some(mw) = max_mw {
            report.power(at("offers.max_mw"), mw);
        }
        report.charge(at("offers.cost"), cost);
        let place = at("offers.offline_mw");
        if !report.power(place, offline_mw) || offline_mw == 0.0 {
            continue;
        }
        if product.direction == Direction::Down {
            let problem = "a unit that is off cannot hold a downward product";
            report.value(place, offline_mw, problem, "Leave it out.");
        } else if members.named(name).iter().any(is_never_off) {
            let problem =
                format!("only a committable unit is ever off, and {} is none", quote(name));
            report.value(place, offline_mw, problem, "Leave it out; max_mw limits what it holds.");
        }
    }
}

/// Returns the product that each one counts towards.
fn check_parents(case: &Case, report: &mut Report) -> Vec<Option<usize>> {
    let names = case.reserves.iter().map(|product| &product.name);
    let position: HashMap<&String, usize> = names.enumerate().rev().map(|(i, n)| (n, i)).collect();
    let parent_of = |(index, product): (usize, &Reserve)| {
        let at = Place::new(Subject::Reserve(index), "counts_towards");
        let name = product.counts_towards.as_ref()?;
        let Some(&parent) = position.get(name) else {
            let problem = format!("the case has no reserve product {}", quote(name));
            report.add(at, problem, "Correct the name, or leave it out.");
            return None;
        };
        if case.reserves[parent].direction != product.direction {
            let problem = format!("{} is a product of the other direction", quote(name));
            report.add(at, problem, "Name one of the same direction, or leave it out.");
        }
        Some(parent)
    };
    case.reserves.iter().enumerate().map(parent_of).collect()
}

/// Follows each chain until it meets a product already seen. If the same walk saw that product, the
/// chain is a circle, which is reported once.
fn check_circles(case: &Case, parents: &[Option<usize>], report: &mut Report) {
    const MAX_NAMED: usize = 8;
    let mut seen_from = vec![None; parents.len()];
    for start in 0..parents.len() {
        let mut next = Some(start);
        while let Some(product) = next.filter(|&product| seen_from[product].is_none()) {
            (seen_from[product], next) = (Some(start), parents[product]);
        }
        let Some(first) = next.filter(|&product| seen_from[product] == Some(start)) else {
            continue;
        };
        let name = |product: usize| quote(&case.reserves[product].name);
        let circle = std::iter::successors(Some(first), |&it| parents[it].filter(|&p| p != first));
        let mut names: Vec<String> = circle.take(MAX_NAMED + 1).map(name).collect();
        if let Some(rest) = names.get_mut(MAX_NAMED) {
            *rest = "...".to_owned();
        }
        let problem = format!(
            "counts towards itself, in a circle: {} -> {}",
            names.join(" -> "),
            name(first)
        );
        let at = Place::new(Subject::Reserve(first), "counts_towards");
        report.add(at, problem, "Leave it out for the widest of these products.");
    }
}
