//! One round of a relaxation: solves a form, and adds the line limits that its solution breaks.

use uc_model::Schedule;
use uc_model::decomposition::{Leeway, Restriction, StandIn};

use super::dormant::Dormant;
use crate::accuracy;
use crate::convex::Stretches;
use crate::engine::Task;
use crate::lagrangian::Evaluation;
use crate::progress::Phase;
use crate::search::{Relaxation, Search, States};

/// A row that is left out is added once the relaxation breaks it by this much.
const BROKEN_MW: f64 = 0.1;

/// What a round leaves open, and how it is solved.
pub(super) struct Round<'a> {
    pub(super) states: &'a States,
    pub(super) stand_ins: &'a [Vec<StandIn>],
    pub(super) solver: Solver<'a>,
}

pub(super) enum Solver<'a> {
    Engine,
    Simplex,
    /// The simplex method, on stretches of time apart.
    Apart(&'a mut Stretches),
}

impl Solver<'_> {
    pub(super) fn simplex_if(is_wanted: bool) -> Self {
        if is_wanted { Self::Simplex } else { Self::Engine }
    }
}

pub(super) struct Solved {
    pub(super) cost: f64,
    /// The Lagrangian at its duals.
    pub(super) evaluation: Evaluation,
    pub(super) commitment: Vec<Vec<f64>>,
    /// Not yet [complete](uc_model::decomposition::System::complete).
    pub(super) outputs: Schedule,
    /// The limits that it breaks, and that the next round will have.
    pub(super) broken: usize,
}

impl Round<'_> {
    pub(super) fn solve(
        self,
        search: &mut Search,
        relaxation: &Relaxation,
        dormant: &mut Dormant,
    ) -> Option<Solved> {
        search.control.enter(Phase::Relax);
        let (system, rows) = (search.system, &search.rows);
        let restriction = Restriction::new(self.states, rows)
            .without_rows(&dormant.is_out)
            .with_leeway(Leeway::Priced)
            .with_shedding(&search.shedding)
            .with_stand_ins(self.stand_ins)
            .with_pivots(relaxation.pivots.as_deref())
            .with_injections(matches!(self.solver, Solver::Engine));
        let task = Task::new(system, restriction).pooled(&search.clusters);
        let tolerance = 0.3 * accuracy::of_relaxation(search.options.gap);
        let (basis, control) = (&mut search.basis, search.control);
        let solved = match self.solver {
            Solver::Engine => task.relax(tolerance, None, control),
            Solver::Simplex => task.relax(tolerance, Some(basis), control),
            Solver::Apart(stretches) => stretches.pass(&task, basis, control),
        };
        let point = solved.ok()?;
        let evaluation = search.lagrangian.evaluate(rows, task.decoder.duals(&point.duals));
        let (commitment, outputs) =
            (task.decoder.commitment(&point.x), task.decoder.outputs(&point.x));
        let (injections, known) = (task.decoder.injections(&point.x), rows.len());
        drop(task);
        let woken = dormant.update(system, rows, &injections, BROKEN_MW);
        system.add_broken_rows(&mut search.rows, &injections, BROKEN_MW);
        let broken = woken + search.rows.len() - known;
        system.add_outlet_rows(&mut search.rows, known);
        search.raise_bound(evaluation.bound);
        Some(Solved { cost: point.cost, evaluation, commitment, outputs, broken })
    }
}
