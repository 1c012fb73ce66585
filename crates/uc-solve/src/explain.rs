//! Finds the schedule that comes nearest to being feasible, for an explanation to draw on.

use mbqp::{Settings, Status};
use uc_model::decomposition::{Breach, Diagnosis, Leeway, Restriction, Row, System};
use uc_model::tolerance::ACCURACY_MW;
use uc_model::{Explanation, Schedule};

use crate::accuracy::{FINE, ROUGH};
use crate::engine::{self, Task};
use crate::progress::Control;

/// With more columns than this, whole units are tried only if the relaxation shows nothing.
const MOST_COLUMNS: usize = 1_500;
/// Each search may take this many nodes times columns, and this many nodes.
const SEARCH_WORK: (usize, usize) = (200_000, 2000);
/// The relative and the absolute gap of that search.
const SEARCH_GAP: (f64, f64) = (1e-4, 1e-6);
/// How often the rows that a schedule breaks are added.
const MOST_ROUNDS: usize = 20;

/// Explains a case, or a commitment, that is proven to have no schedule.
pub(crate) fn explain(system: &System, mut diagnosis: Diagnosis, control: Control) -> Explanation {
    if !diagnosis.has_findings() {
        let (states, rows) = (diagnosis.states(), system.rows().to_vec());
        let nearest = Elastic { system, states, rows, columns: 0, control }.nearest();
        if let Some(Nearest { schedule, breaches, is_proven }) = nearest {
            diagnosis.add_nearest(schedule, breaches, is_proven);
        }
    }
    diagnosis.finish(control.is_over())
}

struct Nearest {
    schedule: Schedule,
    breaches: Vec<Breach>,
    /// Whether its units are whole, and no other schedule comes nearer.
    is_proven: bool,
}

/// The case with its coupling rows allowed to break.
struct Elastic<'a> {
    system: &'a System<'a>,
    states: &'a [Vec<Option<bool>>],
    rows: Vec<Row>,
    columns: usize,
    control: Control<'a>,
}

impl Elastic<'_> {
    /// `None` if time runs out before any breach is located.
    fn nearest(mut self) -> Option<Nearest> {
        let relaxed = self.settle(false);
        if relaxed.as_ref().is_some_and(|found| found.is_proven || self.columns > MOST_COLUMNS) {
            return relaxed;
        }
        self.settle(true).or(relaxed)
    }

    /// Solves, and adds the rows that this breaks, until there are no more.
    fn settle(&mut self, whole: bool) -> Option<Nearest> {
        let mut found = None;
        for _ in (0..MOST_ROUNDS).take_while(|_| !self.control.is_over()) {
            let restriction = Restriction::new(self.states, &self.rows);
            let mut task = Task::new(self.system, restriction.with_leeway(Leeway::LeastBreach));
            self.columns = task.problem.linear.len();
            let Some((x, is_proven)) = self.solve(&mut task, whole) else { break };
            let (schedule, injections) = (task.decoder.schedule(&x), task.decoder.injections(&x));
            let breaches = task.decoder.breaches(&x, ACCURACY_MW);
            let more = self.system.add_broken_rows(&mut self.rows, &injections, ACCURACY_MW);
            if !breaches.is_empty() {
                found = Some(Nearest { schedule, breaches, is_proven: is_proven && !more });
            }
            if !more {
                break;
            }
        }
        found
    }

    /// A point, and whether it is proven best among those with whole units.
    fn solve(&self, task: &mut Task, whole: bool) -> Option<(Vec<f64>, bool)> {
        let mut proven = !task.problem.binary.contains(&true);
        if whole && !proven {
            let mut settings = Settings::default();
            (settings.gap, settings.absolute_gap) = SEARCH_GAP;
            settings.node_limit = Some((SEARCH_WORK.0 / self.columns.max(1)).min(SEARCH_WORK.1));
            let solution = task.solve(&settings, self.control);
            let x = solution.x?;
            if self.control.is_over() {
                return Some((x, false));
            }
            proven = solution.status == Status::Optimal;
            for (j, value) in x.iter().enumerate() {
                if task.problem.binary[j] {
                    task.fix(j, value.round());
                }
            }
        }
        let mut settings = engine::relaxation(FINE);
        settings.absolute_gap = ROUGH;
        let solution = task.solve(&settings, self.control);
        // An interrupted solve has breaches everywhere, which would name the wrong periods.
        solution
            .x
            .filter(|_| solution.status == Status::Optimal || !self.control.is_over())
            .map(|x| (x, proven))
    }
}
