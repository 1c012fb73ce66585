//! `uc check`.

use anyhow::Result;
use uc_io::result::Loaded;
use uc_model::check::{TOLERANCE_MW, check};
use uc_model::{Balance, Case, Rules, Security};

use super::Verdict;
use crate::args::CheckArgs;
use crate::input::{self, Input};
use crate::stretch;
use crate::terminal::{self, count, money};

pub(crate) fn run(args: &CheckArgs) -> Result<Verdict> {
    let (case_args, result) = input::split(&args.case);
    let Some(result) = result else {
        describe(&Input::read(&case_args, &args.rules)?)?;
        return Ok(Verdict::Yes);
    };
    let (input, loaded) = Input::with_result(&case_args, &args.rules, &result)?;
    let (case, solution) = (&input.case, &loaded.solution);
    let Some(schedule) = &solution.schedule else {
        let status = solution.status;
        terminal::print_lines([format!("The result has no schedule to check; it is {status}.")])?;
        return Ok(Verdict::No);
    };
    let faults = faults(case, &loaded)?;
    let mut lines = vec![format!("Checked {}, with {}.", stretch::describe(case), rules(case))];
    if input::ends_before(case, &loaded) {
        lines.push("These are the finished windows of a run that stopped early.".to_owned());
    }
    lines.extend(faults.iter().map(|fault| format!("  {fault}")));
    let mut shed = schedule.dispatch.iter().flat_map(|it| it.shed_mw.iter().flatten());
    if case.rules.shed_cost.is_none() && shed.any(|&mw| mw > TOLERANCE_MW) {
        lines.push("If it was solved with --shed-cost, give that here too.".to_owned());
    }
    lines.push(format!("Recomputed cost: {:.2}", schedule.costs(case).total()));
    lines.push(match faults.len() {
        0 => "OK: the schedule keeps every rule.".to_owned(),
        number => format!("FAILED: {}.", count(number, "fault")),
    });
    terminal::print_lines(lines)?;
    Ok(faults.is_empty().into())
}

/// Each rule that the schedule breaks, and each claim that it contradicts.
pub(super) fn faults(case: &Case, result: &Loaded) -> Result<Vec<String>> {
    let Some(schedule) = &result.solution.schedule else { return Ok(Vec::new()) };
    let mut faults: Vec<String> = check(case, schedule)?.iter().map(ToString::to_string).collect();
    let cost = schedule.costs(case).total();
    // Another solver may round its figures to cents, or sum them within its own tolerance.
    let slack = (1e-6 * cost.abs()).max(0.005 + 1e-9);
    let is_off = |excess: f64| excess > slack || excess.is_nan();
    if let Some(claim) = result.claimed_cost.filter(|claim| is_off((claim - cost).abs())) {
        let (claim, cost) = (money(claim), money(cost));
        faults.push(format!("the result claims a cost of {claim}, but its schedule costs {cost}"));
    }
    if let Some(bound) = result.solution.bound.filter(|bound| is_off(bound - cost)) {
        let (bound, cost) = (money(bound), money(cost));
        faults
            .push(format!("the result claims a lower bound of {bound}, above its cost of {cost}"));
    }
    Ok(faults)
}

fn rules(case: &Case) -> String {
    let Rules { balance, shed_cost, security, carbon_price, .. } = case.rules;
    let parts = [
        Some(format!("a step of {} minutes", case.step_minutes)),
        Some(format!("{} balance", if balance == Balance::Exact { "exact" } else { "at-least" })),
        shed_cost.map(|cost| format!("shedding at {cost} per MWh")),
        (security == Security::NMinus1).then(|| "N-1 security".to_owned()),
        (carbon_price != 0.0).then(|| format!("carbon at {carbon_price} per tonne")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// Prints how each file was read, and what came of it.
fn describe(input: &Input) -> Result<()> {
    let mut text: String = input.files.iter().map(|file| format!("{file}\n\n")).collect();
    text += &format!("The case is valid: {}", summary(&input.case));
    terminal::print_lines(text.lines().chain(input.advice().lines()))
}

/// What the case has, and its demand and capacity.
pub(crate) fn summary(case: &Case) -> String {
    let sizes = [
        (case.generators.len(), "unit"),
        (case.renewables.len(), "renewable"),
        (case.storage.len(), "store"),
        (case.lines().len(), "line"),
        (case.links().len(), "link"),
        (case.bids.len(), "bid"),
        (case.fuels.len(), "fuel"),
        (case.reserves.len(), "reserve product"),
        (case.budgets.len(), "budget"),
        (case.constraints.len(), "constraint"),
        (if case.has_scenarios() { case.scenarios.len() } else { 0 }, "scenario"),
        (case.periods(), "period"),
    ];
    let sizes: Vec<String> =
        sizes.iter().filter(|size| size.0 > 0).map(|size| count(size.0, size.1)).collect();
    let capacity = |committable: bool| {
        let units = case.generators.iter().filter(|unit| unit.committable == committable);
        money(units.fold(0.0, |sum, unit| sum + unit.p_max_mw))
    };
    let demand = case.scenarios.iter().flat_map(|scenario| &scenario.demand_mw).copied();
    let (least, most) = (demand.clone().fold(f64::MAX, f64::min), demand.fold(f64::MIN, f64::max));

    let mut text = format!("{} of {} minutes.\n", sizes.join(", "), case.step_minutes);
    if case.times.is_some() || case.first_period != 1 {
        text += &format!("It covers {}.\n", stretch::describe(case));
    }
    let (least, most, thermal) = (money(least), money(most), capacity(true));
    text += &format!("Demand is {least} to {most} MW, and thermal capacity is {thermal} MW.");
    if case.generators.iter().any(|unit| !unit.committable) {
        text += &format!(" Another {} MW have no on/off choice.", capacity(false));
    }
    text
}
