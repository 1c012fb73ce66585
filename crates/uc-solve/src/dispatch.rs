//! The least-cost dispatch of a given commitment, with rows added as they are broken.

use mbqp::{Problem, Settings, Status};
use uc_model::Schedule;
use uc_model::decomposition::{Leeway, Restriction, Row, Shedding, System};
use uc_model::tolerance::ACCURACY_MW;

use crate::accuracy::{self, SAME_COST, ZERO_MW};
use crate::basis::Basis;
use crate::convex::Point;
use crate::engine::Task;
use crate::progress::Control;

/// The gap and the node limit of the search for the binaries that a commitment leaves open.
const CHOICE_SEARCH: (f64, usize) = (1e-7, 500);
/// While commitments are still searched, a dispatch may be this share of the gap asked for from the
/// best, and its nodes times its matrix entries are at most that many.
const IN_SEARCH: (f64, usize) = (0.1, 500_000);

/// Up to this many columns, the engine has the last word on whether there is a dispatch. On a large grid
/// that would take it far longer than the simplex method.
const SMALL_FORM: usize = 5000;

/// On/off values, as `[unit][period]`.
pub(crate) type Commitment = Vec<Vec<bool>>;

/// A schedule with the best dispatch found for its commitment.
#[derive(Clone)]
pub(crate) struct Dispatched {
    pub(crate) schedule: Schedule,
    pub(crate) cost: f64,
    /// The duals of the coupling rows that there were.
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

/// How to settle the binaries that a commitment leaves open, such as a store's direction or the
/// stretch of a cost curve that is not convex.
#[derive(Clone, Copy)]
pub(crate) struct Choices<'a> {
    /// A schedule whose choices are taken as they are.
    like: Option<&'a Schedule>,
    gap: f64,
    most_entries: usize,
    /// A dispatch that cannot cost less than this is not worth a search.
    cutoff: f64,
}

impl<'a> Choices<'a> {
    /// The best choices, or those of `like`.
    pub(crate) fn best(like: Option<&'a Schedule>) -> Self {
        Self { like, gap: CHOICE_SEARCH.0, most_entries: usize::MAX, cutoff: f64::INFINITY }
    }

    /// Choices that will do for a search to this gap, whose best schedule has this cost.
    pub(crate) fn in_search(like: Option<&'a Schedule>, gap: f64, cutoff: f64) -> Self {
        let gap = (IN_SEARCH.0 * gap).max(CHOICE_SEARCH.0);
        Self { like, gap, most_entries: IN_SEARCH.1, cutoff }
    }
}

/// What one dispatch hands on to the next.
pub(crate) struct Known<'a> {
    pub(crate) rows: &'a mut Vec<Row>,
    pub(crate) shedding: &'a mut Shedding,
    /// If the simplex method is to be used.
    pub(crate) basis: Option<&'a mut Basis>,
}

pub(crate) fn decided(on: &[Vec<bool>]) -> Vec<Vec<Option<bool>>> {
    on.iter().map(|series| series.iter().copied().map(Some).collect()).collect()
}

/// Dispatches the commitment. Rows use their slack only if there is no exact dispatch.
pub(crate) fn dispatch(
    system: &System,
    Known { rows, shedding, mut basis }: Known,
    on: &[Vec<bool>],
    choices: Choices,
    control: Control,
) -> Result<Dispatched, Failure> {
    let (states, mut leeway, mut may_shed_all) = (decided(on), Leeway::None, shedding.is_all());
    loop {
        let restriction =
            Restriction::new(&states, rows).with_leeway(leeway).with_injections(basis.is_none());
        let own = if may_shed_all { Shedding::ALL } else { &*shedding };
        let mut task = Task::new(system, restriction.with_shedding(own));
        let mut point =
            match solve_with_choices(system, &mut task, choices, basis.as_deref_mut(), control) {
                Ok(point) => point,
                Err(failure) if leeway == Leeway::Slack => return Err(failure),
                Err(_) if control.is_over() => return Err(Failure::Unknown),
                Err(_) if !may_shed_all => {
                    drop(task);
                    let known = Known { rows, shedding, basis: basis.as_deref_mut() };
                    may_shed_all = !shed_where_short(system, known, &states, control);
                    continue;
                }
                Err(_) => {
                    leeway = Leeway::Slack;
                    basis = basis.filter(|_| task.problem.linear.len() > SMALL_FORM);
                    continue;
                }
            };
        let mut slack_cost = 0.0;
        if leeway == Leeway::Slack {
            // The price of the slack is no price of energy.
            slack_cost = free_the_slack(&mut task, &point.x);
            point.duals = solve(system, &task, basis.as_deref_mut(), control)
                .map_or(point.duals, |again| again.duals);
        }
        let (duals, injections) =
            (task.decoder.duals(&point.duals), task.decoder.injections(&point.x));
        let mut schedule = task.decoder.outputs(&point.x);
        let lacks_shedding = !shedding.is_all()
            && system.add_shedding(shedding, &system.price_table(rows, &duals))
            && !may_shed_all;
        if !system.add_broken_rows(rows, &injections, ACCURACY_MW) && !lacks_shedding {
            system.complete(&mut schedule);
            let cost = schedule.costs(system.case()).total();
            return Ok(Dispatched { cost, schedule, duals, slack_cost });
        }
    }
}

/// Adds the shed demand that the prices call for while rows may be broken. Returns whether there is any.
fn shed_where_short(
    system: &System,
    known: Known,
    states: &[Vec<Option<bool>>],
    control: Control,
) -> bool {
    let restriction = Restriction::new(states, known.rows).with_leeway(Leeway::Priced);
    let restriction =
        restriction.with_shedding(known.shedding).with_injections(known.basis.is_none());
    let task = Task::new(system, restriction);
    let Ok(point) = solve(system, &task, known.basis, control) else { return false };
    let prices = system.price_table(known.rows, &task.decoder.duals(&point.duals));
    drop(task);
    system.add_shedding(known.shedding, &prices)
}

/// Lets each row be missed, for free, by a little more than at `x`. Returns what that cost there.
fn free_the_slack(task: &mut Task, x: &[f64]) -> f64 {
    let mut cost = 0.0;
    for j in task.decoder.leeway_columns() {
        cost += std::mem::take(&mut task.problem.linear[j]) * x[j];
        task.problem.upper[j] = x[j] + ACCURACY_MW;
    }
    cost
}

fn failure(status: Status) -> Failure {
    if status == Status::Infeasible { Failure::Infeasible } else { Failure::Unknown }
}

fn solve(
    system: &System,
    task: &Task,
    basis: Option<&mut Basis>,
    control: Control,
) -> Result<Point, Failure> {
    task.relax(accuracy::of_dispatch(system), basis, control).map_err(failure)
}

/// Solves the relaxation, and fixes the binaries only if it cannot simply be rounded. Their nearest
/// values are tried before a search.
fn solve_with_choices(
    system: &System,
    task: &mut Task,
    choices: Choices,
    mut basis: Option<&mut Basis>,
    control: Control,
) -> Result<Point, Failure> {
    let relaxed = solve(system, task, basis.as_deref_mut(), control)?;
    if can_be_rounded(&task.problem, &relaxed.x) {
        return Ok(relaxed);
    }
    let open = (task.problem.lower.clone(), task.problem.upper.clone());
    let mut solve_fixed = |task: &mut Task, values: &[(usize, bool)]| {
        values.iter().for_each(|&(column, value)| task.fix(column, value.into()));
        solve(system, task, basis.as_deref_mut(), control)
    };
    let nearest = match choices.like {
        Some(like) => task.decoder.choices_in(like),
        None => task.decoder.choices_in(&task.decoder.schedule(&relaxed.x)),
    };
    let mut exact = solve_fixed(task, &nearest);
    let cost = exact.as_ref().map_or(f64::INFINITY, |point| point.cost);
    let will_do = cost.is_finite()
        && (cost - relaxed.cost <= choices.gap * cost.abs() || relaxed.cost >= choices.cutoff);
    if choices.like.is_none() && !will_do {
        let nearest_bounds = (task.problem.lower.clone(), task.problem.upper.clone());
        (task.problem.lower, task.problem.upper) = open;
        let mut settings = Settings::default();
        let nodes = if cost.min(choices.cutoff).is_finite() {
            choices.most_entries / task.problem.rows.nnz().max(1)
        } else {
            usize::MAX
        };
        (settings.gap, settings.node_limit) = (choices.gap, Some(nodes.min(CHOICE_SEARCH.1)));
        let solution = task.solve(&settings, control);
        match solution.x.filter(|_| solution.objective.is_some_and(|found| found < cost)) {
            Some(x) => {
                let binaries = (0..x.len()).filter(|&j| task.problem.binary[j]);
                let found: Vec<(usize, bool)> = binaries.map(|j| (j, x[j] > 0.5)).collect();
                exact = solve_fixed(task, &found);
            }
            None if cost.is_finite() => (task.problem.lower, task.problem.upper) = nearest_bounds,
            None => return Err(failure(solution.status)),
        }
    }
    let exact = exact?;
    // A choice that costs nothing should not distort the prices.
    let is_free = exact.cost <= relaxed.cost + SAME_COST.of(exact.cost);
    Ok(if is_free { Point { duals: relaxed.duals, ..exact } } else { exact })
}

/// Whether each binary has no cost, and can move to 0 or to 1 without breaking a row.
pub(crate) fn can_be_rounded(problem: &Problem, x: &[f64]) -> bool {
    let mut allowed: Vec<[bool; 2]> = problem.linear.iter().map(|&cost| [cost == 0.0; 2]).collect();
    for (i, row) in problem.rows.outer_iterator().enumerate() {
        for (j, entry) in row.iter().filter(|entry| problem.binary[entry.0]) {
            let others: f64 = row.iter().filter(|it| it.0 != j).map(|(k, a)| a * x[k]).sum();
            let range = problem.row_lower[i] - ZERO_MW..=problem.row_upper[i] + ZERO_MW;
            allowed[j][0] &= range.contains(&others);
            allowed[j][1] &= range.contains(&(others + entry));
        }
    }
    allowed.iter().zip(&problem.binary).all(|(&[zero, one], &binary)| !binary || zero || one)
}
