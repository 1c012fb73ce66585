//! The least-cost dispatch of a given commitment, with line limits added as they are broken.

use std::collections::{HashMap, HashSet};

use mbqp::{Settings, Status};
use uc_model::Schedule;
use uc_model::form::ColumnKind;
use uc_model::form::internal::{ACCURACY_MW, Link, LinkKind, Model, Restriction};

use crate::engine::{self, Task};
use crate::lagrange::breach_price;
use crate::progress::Control;

/// A line may be over its limit by this much, which is well inside the checker's tolerance.
pub(crate) const OVERLOAD_MW: f64 = ACCURACY_MW;

/// The relative accuracy that keeps the balance well inside the checker's tolerance.
pub(crate) fn tolerance(model: &Model) -> f64 {
    let demand = model.case.scenarios.iter().flat_map(|scenario| &scenario.demand_mw);
    (1e-5 / demand.fold(1.0_f64, |peak, mw| peak.max(*mw))).clamp(1e-12, 1e-10)
}

/// A schedule with the best dispatch found for its commitment.
#[derive(Clone)]
pub(crate) struct Dispatched {
    pub(crate) schedule: Schedule,
    pub(crate) cost: f64,
    /// The duals of the links that there were.
    pub(crate) duals: Vec<f64>,
    /// What the slack that it uses would cost at the price of a breach. Bounds count that too.
    pub(crate) slack_cost: f64,
}

/// Why a commitment has no dispatch.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Failure {
    Infeasible,
    Unknown,
}

pub(crate) fn decided(on: &[Vec<bool>]) -> Vec<Vec<Option<bool>>> {
    on.iter().map(|series| series.iter().copied().map(Some).collect()).collect()
}

/// Dispatches the commitment. If stores must choose between charging and discharging, they follow
/// `like` where that is given.
///
/// Links use their slack only if there is no exact dispatch.
pub(crate) fn dispatch(
    model: &Model,
    links: &mut Vec<Link>,
    on: &[Vec<bool>],
    like: Option<&Schedule>,
    control: Control,
) -> Result<Dispatched, Failure> {
    let on = decided(on);
    match attempt(model, links, &on, like, None, control) {
        Err(_) if control.is_over() => Err(Failure::Unknown),
        Err(_) => attempt(model, links, &on, like, Some(breach_price(model)), control),
        exact => exact,
    }
}

fn attempt(
    model: &Model,
    links: &mut Vec<Link>,
    on: &[Vec<Option<bool>>],
    like: Option<&Schedule>,
    breach_price: Option<f64>,
    control: Control,
) -> Result<Dispatched, Failure> {
    loop {
        let restriction =
            Restriction { breach_price, only_slack: true, ..Restriction::new(on, links) };
        let mut task = Task::restricted(model, &restriction);
        let (mut x, mut duals, relaxed_cost) = solve(model, &task, control)?;
        if burns_energy(&task, &x) {
            choose_directions(&mut task, like, control)?;
            let (exact_x, exact_duals, cost) = solve(model, &task, control)?;
            x = exact_x;
            // A choice that costs nothing should not distort the prices.
            if cost > relaxed_cost + 1e-8 * cost.abs().max(1.0) {
                duals = exact_duals;
            }
        }
        let mut slack_cost = 0.0;
        if breach_price.is_some() {
            // The price of the slack is no price of energy.
            slack_cost = fix_slack(&mut task, &x);
            duals = solve(model, &task, control).map_or(duals, |solved| solved.1);
        }
        let schedule = model.decode(&restriction, &task.index, &x);
        let duals = task.link_duals(&duals, links);
        if !watch_schedule(model, links, &schedule) {
            let cost = schedule.costs(model.case).total();
            return Ok(Dispatched { cost, schedule, duals, slack_cost });
        }
    }
}

/// Lets each link be broken, for free, by a little more than at `x`. Returns what that cost there.
fn fix_slack(task: &mut Task, x: &[f64]) -> f64 {
    let (problem, mut cost) = (&mut task.problem, 0.0);
    for j in (0..x.len()).filter(|&j| task.index.columns[j].kind == ColumnKind::Breach) {
        cost += std::mem::take(&mut problem.linear[j]) * x[j];
        problem.upper[j] = x[j] + ACCURACY_MW;
    }
    cost
}

fn failure(status: Status) -> Failure {
    if status == Status::Infeasible { Failure::Infeasible } else { Failure::Unknown }
}

fn solve(
    model: &Model,
    task: &Task,
    control: Control,
) -> Result<(Vec<f64>, Vec<f64>, f64), Failure> {
    let solution = task.solve(&engine::relaxation(tolerance(model)), control);
    match (solution.x, solution.duals, solution.objective) {
        (Some(x), Some(duals), Some(cost))
            if solution.status == Status::Optimal || !control.is_over() =>
        {
            Ok((x, duals, cost))
        }
        _ => Err(failure(solution.status)),
    }
}

/// Whether a store with losses charges and discharges at once.
fn burns_energy(task: &Task, x: &[f64]) -> bool {
    let kinds = task.index.columns.iter().zip(x).filter(|column| *column.1 > 1e-7);
    let mut seen: HashMap<_, u8> = HashMap::new();
    for (label, _) in
        kinds.filter(|column| matches!(column.0.kind, ColumnKind::Charge | ColumnKind::Discharge))
    {
        *seen.entry((label.item, label.period, label.scenario)).or_default() += 1;
    }
    let mut choices = task.index.columns.iter().filter(|label| label.kind == ColumnKind::Charging);
    choices.any(|label| seen.get(&(label.item, label.period, label.scenario)) == Some(&2))
}

/// Fixes the binary of each store and period.
fn choose_directions(
    task: &mut Task,
    like: Option<&Schedule>,
    control: Control,
) -> Result<(), Failure> {
    let mut settings = Settings::default();
    (settings.gap, settings.node_limit) = (1e-7, Some(500));
    let chosen = match like {
        Some(_) => Vec::new(),
        None => {
            let solution = task.solve(&settings, control);
            solution.x.ok_or(failure(solution.status))?
        }
    };
    for (j, label) in
        task.index.columns.iter().enumerate().filter(|c| c.1.kind == ColumnKind::Charging)
    {
        let charging = like.map_or_else(
            || chosen[j] > 0.5,
            |like| {
                let plan = &like.dispatch[label.scenario.unwrap_or(0) as usize].storage
                    [label.item as usize];
                plan.charge_mw[label.period as usize] >= plan.discharge_mw[label.period as usize]
            },
        );
        let value = f64::from(u8::from(charging));
        (task.problem.lower[j], task.problem.upper[j]) = (value, value);
    }
    Ok(())
}

/// Adds links for the limits that the schedule breaks, and returns whether there were any.
pub(crate) fn watch_schedule(model: &Model, links: &mut Vec<Link>, schedule: &Schedule) -> bool {
    let flows = schedule.dispatch.iter().map(|dispatch| dispatch.flow_mw.clone());
    watch_lines(model, links, flows, OVERLOAD_MW)
}

/// Adds links for the limits that each scenario's flows break, and returns whether there were any.
///
/// Relieving one line often relieves its neighbours, so only the worst few of a period are added.
pub(crate) fn watch_lines(
    model: &Model,
    links: &mut Vec<Link>,
    flows: impl Iterator<Item = Vec<Vec<f64>>>,
    tolerance_mw: f64,
) -> bool {
    const MOST_IN_A_PERIOD: usize = 15;
    let Some(grid) = &model.grid else { return false };
    let (mut factors, mut known, before) = (HashMap::new(), HashSet::new(), links.len());
    for link in links.iter() {
        if let LinkKind::Flow(limit, row) = &link.kind {
            factors.insert((limit.line, limit.outage), row.clone());
            known.insert((limit.line, limit.outage, link.scenario, link.period));
        }
    }
    for (s, flows) in flows.enumerate() {
        let mut overloads = grid.overloads(&flows, tolerance_mw);
        overloads.retain(|(limit, t, _)| !known.contains(&(limit.line, limit.outage, s, *t)));
        overloads.sort_by(|a, b| a.1.cmp(&b.1).then(b.2.total_cmp(&a.2)));
        for &(limit, t, _) in overloads
            .chunk_by(|a, b| a.1 == b.1)
            .flat_map(|period| period.iter().take(MOST_IN_A_PERIOD))
        {
            let row = factors
                .entry((limit.line, limit.outage))
                .or_insert_with(|| grid.shift_factors(limit));
            links.push(model.flow_link(limit, row.clone(), s, t));
        }
    }
    links.len() > before
}
