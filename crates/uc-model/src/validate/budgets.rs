//! The rules for budgets.

use std::collections::HashSet;

use super::report::{Place, Report, quote};
use super::{Subject, sums};
use crate::case::Members;
use crate::{Budget, Case, Commodity, Member};

pub(super) fn check(case: &Case, members: &Members, report: &mut Report) {
    report.names(Subject::Budget, case.budgets.iter().map(|budget| &budget.name));
    let fuels: HashSet<&String> = case.fuels.iter().map(|fuel| &fuel.name).collect();
    for (index, budget) in case.budgets.iter().enumerate() {
        let Budget { name: _, of, members: words, every_h, min, max, overrun_cost, carry: _ } =
            budget;
        let subject = Subject::Budget(index);
        sums::check_limits((*min, *max), subject, report);
        report.penalty(Place::new(subject, "overrun_cost"), *overrun_cost);
        let remedy = "Give one, or leave it out for the whole case.";
        sums::check_blocks(case, *every_h, subject, remedy, report);
        for (entry, word) in words.iter().enumerate().filter(|(_, word)| !fuels.contains(word)) {
            check_member(word, *of, members, Place::new(subject, "members").entry(entry), report);
        }
    }
}

fn check_member(word: &str, of: Commodity, members: &Members, at: Place, report: &mut Report) {
    let matching = || members.named(word).iter().chain(members.of_type(word));
    if !matching().any(|member| member.gives_power()) {
        let problem =
            format!("the case has no generator, renewable, store, type or fuel {}", quote(word));
        report.add(at, problem, "Correct the name, or remove the member.");
    } else if of != Commodity::Energy && !matching().any(|it| matches!(it, Member::Generator(_))) {
        let problem = format!("only a generator burns fuel, and {} is none", quote(word));
        report.add(at, problem, "Remove the member, or make this a budget of energy.");
    }
}
