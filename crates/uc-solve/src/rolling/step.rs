//! Windows that are solved apart from their run, on any machine.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};
use uc_model::decomposition::State;
use uc_model::{Case, Solution};

use super::steer::Goal;
use super::{Run, Windows};
use crate::{Options, Progress, SolveError};

/// One window of a run, with the state that it leaves.
///
/// A *stretch* is a chain of steps that begins from a guess. When an earlier chain arrives at it,
/// that goes on over its windows until one step [has met](Step::has_met) the stretch's own. The
/// later steps of the stretch, with their bounds, then hold for the earlier chain.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Step {
    kept: Solution,
    /// `None` if the window has no schedule.
    after: Option<State>,
    has_met: bool,
}

impl Step {
    /// Solves the window at this position, counted from 0.
    ///
    /// It begins where `before` ended. Without that, it begins from a guess, or the first window
    /// from the case's own state. It ends in the state of `other`, which is the same window in
    /// another chain, if that is within the gap. The observer is as in [`Run::solve_next`].
    pub fn solve(
        (case, windows, options): (&Case, Windows, &Options),
        position: usize,
        [before, other]: [Option<&Self>; 2],
        observer: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Self, SolveError> {
        let mut run = Run::new(case, windows, options)?;
        let is_dead_end = before.is_some_and(|it| !it.has_schedule());
        if position >= run.windows() || is_dead_end {
            return Err(SolveError::Request("the run ends before this window".into()));
        }
        if position > 0 {
            run.skip_to(position, before.and_then(|it| Some((it.after.as_ref()?, &it.kept))));
        }
        let goal = other.and_then(|it| Some(Goal { state: it.after.as_ref()?, kept: &it.kept }));
        let Some(outcome) = run.solve_towards(goal, observer)? else {
            let kept = run.failed.expect("a window that is not solved has failed");
            return Ok(Self { kept, after: None, has_met: false });
        };
        if let Some(schedule) =
            outcome.solution.schedule.as_ref().filter(|_| position > 0 && before.is_none())
        {
            // The guess had every unit on. One that is of no use in this window was more likely off.
            let idle = run
                .ahead
                .generators
                .iter_mut()
                .zip(&schedule.on)
                .filter(|it| !it.1.contains(&true));
            idle.for_each(|(unit, _)| unit.initial_h = None);
        }
        let after = State::of(&run.ahead);
        let meets = |(goal, next): (Goal, Case)| after.meets(goal.state, &next);
        let has_met = goal.zip(run.next_case()).is_some_and(meets);
        Ok(Self { kept: outcome.solution, after: Some(after), has_met })
    }

    /// Whether a chain can go on from it.
    pub fn has_schedule(&self) -> bool {
        self.after.is_some()
    }

    /// Whether it ends in a state that meets that of the `other` step.
    pub fn has_met(&self) -> bool {
        self.has_met
    }

    /// Makes it the next window of a run, which checks it as in [`Run::accept`]. One with no schedule
    /// ends the run.
    pub fn join(self, run: &mut Run) -> Result<(), SolveError> {
        if self.has_schedule() {
            return run.accept(self.kept);
        }
        run.failed = Some(self.kept);
        Ok(())
    }
}
