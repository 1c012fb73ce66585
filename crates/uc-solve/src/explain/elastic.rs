//! The schedule that keeps every unit's rules, and breaks balance, reserve and line limits least.

use mbqp::{Settings, Status};
use sprs::CsMat;
use uc_model::Schedule;
use uc_model::form::ColumnKind;
use uc_model::form::internal::{ACCURACY_MW, Link, LinkKind, Restriction};

use super::breach::{Breach, Kind};
use super::reach::Fleet;
use crate::dispatch::{OVERLOAD_MW, watch_lines};
use crate::engine::{self, Task};
use crate::progress::Control;

/// With more columns than this, whole units are tried only if the relaxation shows nothing.
const MOST_COLUMNS: usize = 1_500;
/// Each search may take this many nodes times columns.
const SEARCH_WORK: usize = 200_000;
const MOST_LINE_ROUNDS: usize = 20;

/// The schedule that comes nearest to being feasible.
pub(super) struct Nearest {
    pub(super) schedule: Schedule,
    /// Whether its units are whole, and no other schedule comes nearer.
    pub(super) proven: bool,
}

/// The nearest schedule and what it breaks, unless time runs out before any breach is located.
pub(super) fn nearest(fleet: &Fleet, control: Control) -> Option<(Nearest, Vec<Breach>)> {
    let mut elastic = Elastic { fleet, links: fleet.model.demand_links(), columns: 0, control };
    let relaxed = elastic.settle(false);
    if relaxed.as_ref().is_some_and(|found| found.0.proven || elastic.columns > MOST_COLUMNS) {
        return relaxed;
    }
    elastic.settle(true).or(relaxed)
}

struct Elastic<'a> {
    fleet: &'a Fleet<'a>,
    links: Vec<Link>,
    columns: usize,
    control: Control<'a>,
}

impl Elastic<'_> {
    /// Solves, and adds the line limits that this breaks, until there are no more.
    fn settle(&mut self, whole: bool) -> Option<(Nearest, Vec<Breach>)> {
        let (model, mut found) = (self.fleet.model, None);
        for _ in (0..MOST_LINE_ROUNDS).take_while(|_| !self.control.is_over()) {
            let restriction = Restriction {
                breach_price: Some(1.0),
                ..Restriction::new(&self.fleet.states, &self.links)
            };
            let mut task = Task::restricted(model, &restriction);
            self.columns = task.index.columns.len();
            self.count_only_breaches(&mut task);
            let Some((x, proven)) = self.solve(&mut task, whole) else { break };
            let schedule = model.decode(&restriction, &task.index, &x);
            let breaches: Vec<_> =
                task.breaches(&x, ACCURACY_MW).into_iter().map(|at| self.breach(at)).collect();
            let net = model.relaxed_injections(&restriction, &task.index, &x);
            let flows = model.grid.iter().flat_map(|grid| net.iter().map(|net| grid.flows(net)));
            let more = watch_lines(model, &mut self.links, flows, OVERLOAD_MW);
            if !breaches.is_empty() {
                found = Some((Nearest { schedule, proven: proven && !more }, breaches));
            }
            if !more {
                break;
            }
        }
        found
    }

    fn count_only_breaches(&self, task: &mut Task) {
        let periods = self.fleet.model.case.periods() as f64;
        // A line gives way first and demand last, so that the limit at fault is the one named.
        // Later periods give way before earlier ones, which keeps a shortfall from being smeared.
        let weight = |link: &Link| {
            let kind = match link.kind {
                LinkKind::Balance => 1.0,
                LinkKind::Reserve => 0.5,
                LinkKind::Flow(..) => 0.02,
            };
            kind * (1.0 - 0.1 * link.period as f64 / periods)
        };
        for (cost, label) in task.problem.linear.iter_mut().zip(&task.index.columns) {
            let is_breach = label.kind == ColumnKind::Breach;
            *cost = if is_breach { weight(&self.links[label.item as usize]) } else { 0.0 };
        }
        task.problem.quadratic = CsMat::zero((self.columns, self.columns));
        task.problem.constant = 0.0;
    }

    /// A point, and whether it is proven best among those with whole units.
    fn solve(&self, task: &mut Task, whole: bool) -> Option<(Vec<f64>, bool)> {
        let mut proven = !task.problem.binary.contains(&true);
        if whole && !proven {
            let mut settings = Settings::default();
            (settings.gap, settings.absolute_gap) = (1e-4, 1e-6);
            settings.node_limit = Some((SEARCH_WORK / self.columns.max(1)).min(2000));
            let solution = task.solve(&settings, self.control);
            let (x, problem) = (solution.x?, &mut task.problem);
            if self.control.is_over() {
                return Some((x, false));
            }
            proven = solution.status == Status::Optimal;
            for j in (0..x.len()).filter(|&j| problem.binary[j]) {
                (problem.lower[j], problem.upper[j]) = (x[j].round(), x[j].round());
            }
        }
        let mut settings = engine::relaxation(1e-9);
        settings.absolute_gap = 1e-8;
        let solution = task.solve(&settings, self.control);
        // An interrupted solve has breaches everywhere, which would name the wrong periods.
        solution
            .x
            .filter(|_| solution.status == Status::Optimal || !self.control.is_over())
            .map(|x| (x, proven))
    }

    fn breach(&self, (position, mw): (usize, f64)) -> Breach {
        let link = &self.links[position];
        let kind = match &link.kind {
            LinkKind::Balance if mw > 0.0 => Kind::Short,
            LinkKind::Balance => Kind::Excess,
            LinkKind::Reserve => Kind::Reserve,
            LinkKind::Flow(limit, factors) => {
                Kind::Line(*limit, factors.iter().map(|factor| factor * mw.signum()).collect())
            }
        };
        Breach { kind, scenario: link.scenario, period: link.period, mw: mw.abs() }
    }
}
