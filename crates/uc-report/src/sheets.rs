//! Small tables of a result, as text that either renderer lays out.

use uc_model::{Case, Settlement, Solution};

use crate::calendar::{moment, time};
use crate::number::{amount, money, percent, plain, whole};
use crate::view::{View, total};

/// The first column names the row, and the others are figures.
pub(crate) struct Sheet {
    pub title: &'static str,
    pub header: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
    /// Which rows are shown, if not all are.
    pub abridged: Option<String>,
}

/// Keeps the `most` items of greatest weight, in their order, and says so if any are dropped.
pub(crate) fn keep(
    items: &mut Vec<usize>,
    most: usize,
    which: &str,
    weight: impl Fn(usize) -> f64,
) -> Option<String> {
    let all = items.len();
    if all <= most {
        return None;
    }
    let mut weighed: Vec<_> = items.iter().map(|item| (weight(*item), *item)).collect();
    weighed.sort_by(|a, b| b.0.total_cmp(&a.0));
    *items = weighed.into_iter().take(most).map(|(_, item)| item).collect();
    items.sort_unstable();
    Some(format!("Showing {} of {} {which}.", whole(most), whole(all)))
}

pub(crate) fn or_dash(text: Option<String>) -> String {
    text.unwrap_or_else(|| "-".to_owned())
}

/// The thesis's columns.
pub(crate) fn penalty(solution: &Solution) -> Option<Sheet> {
    let report = solution.penalty_report?;
    let residual = |value: f64| format!("{value:.2e}");
    let row = vec![
        residual(report.i_res),
        residual(report.qp1_res),
        or_dash(report.qp2_res.map(residual)),
        whole(report.it1),
        whole(report.it2),
        plain(report.seconds, 3),
    ];
    let header = vec!["i_res", "qp1_res", "qp2_res", "it1", "it2", "seconds"];
    Some(Sheet { title: "Penalty scheme", header, rows: vec![row], abridged: None })
}

/// The windows of a rolling run. One that failed may lie past the end of the case.
pub(crate) fn windows(case: &Case, solution: &Solution, most: usize) -> Option<Sheet> {
    let windows = &solution.horizons;
    let mut shown: Vec<usize> = (0..windows.len()).collect();
    let worry = |i: usize| windows[i].gap().unwrap_or(f64::INFINITY);
    let abridged = keep(&mut shown, most, "windows: those with the largest gap", worry);
    let dated = time(case, 0).is_some();
    let row = |i: usize| {
        let (window, first) = (&windows[i], case.first_period);
        let kept = &window.kept;
        let mut row = vec![whole(i + 1)];
        row.extend(
            dated.then(|| or_dash(time(case, kept.start).map(|_| moment(case, kept.start)))),
        );
        row.extend([
            format!("{}-{}", first + kept.start, (first + kept.end).saturating_sub(1)),
            window.status.to_string(),
            or_dash(window.kept_cost.map(money)),
            or_dash(window.gap().map(percent)),
            plain(window.seconds, 2),
        ]);
        row
    };
    let mut rows: Vec<_> = shown.into_iter().map(row).collect();
    let mut header = vec!["Window"];
    header.extend(dated.then_some("From"));
    header.extend(["Periods", "Status", "Cost", "Gap", "Seconds"]);
    if windows.len() > 1 {
        let mut sum = vec![String::new(); header.len() - 3];
        sum[0] = "Total".to_owned();
        sum.push(money(windows.iter().filter_map(|window| window.kept_cost).sum()));
        sum.extend([String::new(), plain(windows.iter().map(|window| window.seconds).sum(), 2)]);
        rows.push(sum);
    }
    (!rows.is_empty()).then_some(Sheet { title: "Rolling windows", header, rows, abridged })
}

pub(crate) fn scenarios(view: &View, most: usize) -> Option<Sheet> {
    let case = view.case;
    if !case.has_scenarios() {
        return None;
    }
    let cost = |s: usize| view.schedule.scenario_costs(case, s).total();
    let mut shown: Vec<usize> = (0..case.scenarios.len()).collect();
    let abridged = keep(&mut shown, most, "scenarios: the costliest", cost);
    let row = |s: usize| {
        let scenario = &case.scenarios[s];
        vec![
            scenario.name.clone(),
            percent(scenario.probability),
            amount(view.energy(&scenario.demand_mw)),
            money(cost(s)),
            amount(view.energy(&total(case.periods(), &view.schedule.dispatch[s].shed_mw))),
        ]
    };
    let header = vec!["Scenario", "Probability", "Demand MWh", "Cost", "Shed MWh"];
    Some(Sheet { title: "Scenarios", header, rows: shown.into_iter().map(row).collect(), abridged })
}

/// The accounts of those of `units` that run or would like to, and their total.
pub(crate) fn settlement(view: &View, units: &[usize], most: usize) -> Option<Sheet> {
    let accounts = &view.pricing?.settlements;
    let matters = |&unit: &usize| {
        accounts.get(unit).is_some_and(|account| {
            view.runs(unit) || account.cost != 0.0 || account.lost_opportunity >= 0.005
        })
    };
    let mut shown: Vec<usize> = units.iter().copied().filter(matters).collect();
    if shown.is_empty() {
        return None;
    }
    let figures = |a: &Settlement| [a.revenue, a.cost, a.profit(), a.uplift(), a.lost_opportunity];
    let sum = total(5, shown.iter().map(|unit| figures(&accounts[*unit])));
    let grievance = |unit: usize| accounts[unit].uplift().max(accounts[unit].lost_opportunity);
    let which = "units: those with most uplift or lost opportunity (the total covers all)";
    let abridged = keep(&mut shown, most, which, grievance);
    let row = |name: &str, figures: &[f64]| {
        [name.to_owned()].into_iter().chain(figures.iter().copied().map(money)).collect()
    };
    let rows = shown.iter().map(|&i| row(&view.case.generators[i].name, &figures(&accounts[i])));
    let rows = rows.chain([row("Total", &sum)]).collect();
    let header = vec!["Unit", "Revenue", "Cost", "Profit", "Uplift", "Lost opp."];
    Some(Sheet { title: "Settlement", header, rows, abridged })
}
