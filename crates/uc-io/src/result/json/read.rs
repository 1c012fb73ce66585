//! From a JSON result to a solution.

use uc_model::{
    Case, Explanation, Finding, Horizon, PenaltyReport, Prices, Pricing, Schedule, Settlement,
    Solution, Status,
};

use super::document::{Document, HorizonEntry, PenaltyEntry};
use super::parse::{parse, word};
use super::part::Part;
use super::{blocks, other_lines, reserves};
use crate::case::{Diagnostic, ReadError};
use crate::result::roster::Rosters;
use crate::result::words::{PRICE_KINDS, STATUSES, recognise, stop_reason};
use crate::result::{Loaded, implied};

/// Unknown keys beyond this many are not worth a warning each.
const MAX_UNUSED_KEYS: usize = 10;

pub(in crate::result) fn read_commitment(
    file: &str,
    text: &str,
    case: &Case,
) -> Result<Vec<Vec<bool>>, ReadError> {
    let (mut document, _) = parse::<Document>(file, text)?;
    // The case's periods are picked out of a result that includes them all.
    let start = document.first_period.and_then(|first| case.first_period.checked_sub(first));
    for (_, entry) in document.generators.iter_mut().flat_map(|named| &mut named.0) {
        let on = entry.on.as_ref().filter(|on| Some(on.len()) == document.periods);
        if let Some(part) = on.and_then(|on| on.get(start?..)?.get(..case.periods())) {
            entry.on = Some(part.to_vec());
        }
    }
    Part { file, case, rosters: &Rosters::new(case), prefix: String::new() }.commitment(&document)
}

/// The solution as the file states it: its cost is still the file's claim.
pub(in crate::result) fn read(file: &str, text: &str, case: &Case) -> Result<Loaded, ReadError> {
    let (mut document, unused) = parse::<Document>(file, text)?;
    let rosters = Rosters::new(case);
    let other_lines = other_lines::remove(file, &mut document, &rosters.lines);
    let top = Part { file, case, rosters: &rosters, prefix: String::new() };
    let status = document.status.as_deref().and_then(|text| recognise(&STATUSES, text));
    let mut solution = Solution::new(status.unwrap_or(Status::Feasible));
    (solution.cost, solution.bound) = (document.cost.flatten(), document.bound.flatten());
    solution.stop_reason = document.stop_reason.as_deref().and_then(stop_reason);
    let (mut prices, mut warnings) = (Vec::new(), warnings(&top, &document, &unused));
    warnings.extend(other_lines);
    let lists_units =
        |named: &super::values::Named<_>| !named.0.is_empty() || case.generators.is_empty();
    if document.generators.as_ref().is_some_and(lists_units)
        || !matches!(status, Some(Status::Infeasible | Status::Unknown))
    {
        solution.schedule = Some(schedule(&top, &document, &mut prices, &mut warnings)?);
    }
    solution.pricing = pricing(&top, &document, prices)?;
    let first_period = document.first_period.unwrap_or(case.first_period);
    solution.explanation = explanation(&document, first_period);
    for entry in document.horizons.iter().flatten() {
        solution.horizons.push(horizon(&top, entry, first_period)?);
    }
    for name in document.skipped_outages.iter().flatten() {
        let unknown = || rosters.lines.unknown(file, name).in_column("skipped_outages");
        solution.skipped_outages.push(rosters.lines.find(name).ok_or_else(unknown)?);
    }
    solution.penalty_report = document.penalty_report.as_ref().map(penalty_report);
    Ok(Loaded::new(case, solution, warnings))
}

fn schedule(
    top: &Part<'_>,
    document: &Document,
    prices: &mut Vec<Prices>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Schedule, ReadError> {
    if document.generators.is_none() {
        let remedy =
            "A result lists each unit under \"generators\", with its \"on\" and \"power_mw\".";
        return Err(top.fault("generators", "is missing", remedy));
    }
    let mut schedule = Schedule::idle(top.case);
    schedule.on = top.commitment(document)?;
    let listed = document.scenarios.as_ref().is_some_and(|named| !named.0.is_empty());
    let parts = if listed || top.case.scenarios.len() > 1 {
        let parts = top.all("scenarios", &top.rosters.scenarios, &document.scenarios)?;
        parts.into_iter().map(|(path, part)| (path + ".", part)).collect()
    } else {
        vec![(String::new(), document)]
    };
    for ((prefix, part), dispatch) in parts.into_iter().zip(&mut schedule.dispatch) {
        let reader = Part { prefix, ..*top };
        reader.dispatch(part, &schedule.on, dispatch)?;
        let mut found = Prices::default();
        found.products = reserves::read(&reader, part, dispatch)?;
        blocks::read_prices(&reader, part, &mut found, warnings);
        if let Some(entry) = part.prices.as_ref().filter(|entry| entry.energy.is_some()) {
            reader.prices(entry, &mut found)?;
            prices.push(found);
        }
    }
    if !prices.is_empty() && prices.len() != schedule.dispatch.len() {
        return Err(top.fault("scenarios", "only some have prices", "Give them for all or none."));
    }
    implied::fill_in(top.file, top.case, &mut schedule)?;
    Ok(schedule)
}

fn pricing(
    top: &Part<'_>,
    document: &Document,
    prices: Vec<Prices>,
) -> Result<Option<Pricing>, ReadError> {
    if prices.is_empty() && document.pricing.is_none() {
        return Ok(None);
    }
    let mut pricing = Pricing::default();
    pricing.scenarios = prices;
    if let Some(entry) = &document.pricing {
        pricing.kind = word(top.file, "pricing.kind", &PRICE_KINDS, &entry.kind)?;
        pricing.accuracy = entry.accuracy;
    }
    for (_, entry) in
        top.all_or_none("settlements", &top.rosters.generators, &document.settlements)?
    {
        let mut account = Settlement::default();
        (account.revenue, account.cost) = (entry.revenue, entry.cost);
        account.lost_opportunity = entry.lost_opportunity;
        pricing.settlements.push(account);
    }
    Ok(Some(pricing))
}

fn explanation(document: &Document, first_period: usize) -> Option<Explanation> {
    let mut explanation = Explanation::default();
    let Some(entries) = &document.findings else {
        explanation.findings.push(Finding::new(document.explanation.as_ref()?));
        return Some(explanation);
    };
    for entry in entries {
        let mut finding = Finding::new(&entry.message);
        finding.period = entry.period.and_then(|period| period.checked_sub(first_period));
        (finding.short_mw, finding.names) = (entry.short_mw, entry.names.clone());
        explanation.findings.push(finding);
    }
    explanation.remedies = document.remedies.clone().unwrap_or_default();
    Some(explanation)
}

fn horizon(
    top: &Part<'_>,
    entry: &HorizonEntry,
    first_period: usize,
) -> Result<Horizon, ReadError> {
    let start = entry.first_period.checked_sub(first_period);
    let kept = start.and_then(|start| Some(start..start.checked_add(entry.periods)?));
    let outside = || top.fault("horizons", "a window is outside the run", "Correct its periods.");
    let status = word(top.file, "horizons", &STATUSES, &entry.status)?;
    let mut window = Horizon::new(kept.ok_or_else(outside)?, entry.lookahead_periods, status);
    (window.kept_cost, window.cost, window.bound) = (entry.kept_cost, entry.cost, entry.bound);
    window.stop_reason = entry.stop_reason.as_deref().and_then(stop_reason);
    window.seconds = entry.seconds;
    Ok(window)
}

fn penalty_report(entry: &PenaltyEntry) -> PenaltyReport {
    let mut report = PenaltyReport::default();
    report.i_res = entry.i_res.unwrap_or(f64::INFINITY);
    report.qp1_res = entry.qp1_res.unwrap_or(f64::INFINITY);
    (report.qp2_res, report.it1, report.it2) = (entry.qp2_res, entry.it1, entry.it2);
    report.seconds = entry.time;
    report
}

fn warnings(top: &Part<'_>, document: &Document, unused: &[String]) -> Vec<Diagnostic> {
    let (case, mut warnings) = (top.case, Vec::new());
    let mut warn = |path: &str, problem: String, remedy: &str| {
        warnings.push(Diagnostic::new(top.file, problem, remedy).in_column(path));
    };
    if let Some(text) = document.status.as_ref().filter(|text| recognise(&STATUSES, text).is_none())
    {
        let remedy = "The statuses are optimal, feasible, infeasible and unknown.";
        warn("status", format!("\"{text:.40}\" is read as feasible"), remedy);
    }
    if let Some(text) = document.stop_reason.as_ref().filter(|text| stop_reason(text).is_none()) {
        let remedy = "It changes nothing in the check.";
        warn(
            "stop_reason",
            format!("\"{text:.40}\" is not a reason that uc gives, so it is not read"),
            remedy,
        );
    }
    if let Some(step) = document.step_minutes.filter(|&step| step != case.step_minutes) {
        let problem = format!("is {step}, but the case's step is {}", case.step_minutes);
        warn("step_minutes", problem, "Give --step-minutes as when solving.");
    }
    if let Some(first) = document.first_period.filter(|&first| first != case.first_period) {
        let problem = format!("is {first}, but the case begins at period {}", case.first_period);
        warn("first_period", problem, "Give --from and --to as when solving.");
    }
    for path in unused.iter().take(MAX_UNUSED_KEYS) {
        warn(path, "is not a key of a result, so it is not read".to_owned(), "Check its spelling.");
    }
    warnings
}
