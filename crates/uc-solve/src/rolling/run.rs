//! A rolling run in progress.

use std::ops::{ControlFlow, Range};
use std::time::Instant;

use uc_model::check::check;
use uc_model::decomposition::{State, System};
use uc_model::form::FormError;
use uc_model::{Case, Horizon, Solution, Status, StopReason};

use super::steer::{self, Goal};
use super::{Outcome, Windows, halt, refused, targets};
use crate::progress::{Channel, Pool};
use crate::search::Precedent;
use crate::solve::solve_horizon;
use crate::{Options, Progress, SolveError, price};

/// A rolling run, which moves on one window at a time and holds only the results so far.
pub struct Run<'a> {
    case: &'a Case,
    windows: Windows,
    options: Options,
    pool: Pool,
    /// The case as its windows solve it: see [`Case::for_rolling`].
    rolled: Case,
    /// The same, but with the state after the finished periods as its initial state.
    pub(super) ahead: Case,
    /// The number of finished periods.
    done: usize,
    joined: Option<Solution>,
    precedent: Option<Precedent>,
    /// The solution of the window that had no schedule.
    pub(super) failed: Option<Solution>,
    stopped: bool,
}

impl<'a> Run<'a> {
    /// A run with no window solved yet. A case with several scenarios must fit in one window.
    pub fn new(case: &'a Case, windows: Windows, options: &Options) -> Result<Self, SolveError> {
        options.validate()?;
        case.validate().map_err(FormError::from)?;
        if windows.horizon == 0 {
            return Err(SolveError::Request("the horizon is 0; keep at least one period".into()));
        }
        if case.scenarios.len() > 1 && windows.horizon < case.periods() {
            return Err(SolveError::Request(
                "a case with scenarios cannot be rolled, because each scenario would hand the \
                 next window its own outputs; solve it without --horizon, or a stretch of it \
                 with --from and --to"
                    .into(),
            ));
        }
        let is_plain = windows.horizon >= case.periods();
        let rolled = if is_plain { case.clone() } else { case.for_rolling().map_err(refused)? };
        let (pool, options, ahead) = (Pool::new(options.threads)?, options.clone(), rolled.clone());
        let (joined, failed) = (None, None);
        Ok(Self {
            case,
            windows,
            options,
            pool,
            rolled,
            ahead,
            done: 0,
            joined,
            precedent: None,
            failed,
            stopped: false,
        })
    }

    /// The number of windows in the whole run.
    pub fn windows(&self) -> usize {
        self.case.periods().div_ceil(self.windows.horizon)
    }

    /// The windows that are finished.
    pub fn finished(&self) -> &[Horizon] {
        self.joined.as_ref().map_or(&[], |joined| &joined.horizons)
    }

    /// The periods that the next window will keep, from the state that it begins in, or `None` if
    /// the run is over. This is the case against which to read a saved window.
    pub fn next_case(&self) -> Option<Case> {
        let (kept, _) = self.next_periods()?;
        cut(&self.ahead, kept).ok()
    }

    /// Solves the next window, under a time limit of its own, and returns the part that is kept.
    ///
    /// It gives `None` if the run is over, or this window has no schedule. The observer is as in
    /// [`solve_with`](crate::solve_with). If it breaks, this window is the run's last, and may be
    /// worse than it would have been: do not save it for [`Run::accept`].
    pub fn solve_next(
        &mut self,
        observer: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Option<Outcome>, SolveError> {
        self.solve_towards(None, observer)
    }

    /// Moves a new run on to a later window. That begins from this state and the kept periods that led
    /// to it, or else from a guess.
    pub(super) fn skip_to(&mut self, position: usize, before: Option<(&State, &Solution)>) {
        self.done = position * self.windows.horizon;
        let guess = || State::guess(&self.rolled, self.done);
        before.map_or_else(guess, |it| it.0.clone()).apply(&mut self.ahead);
        self.precedent = before.and_then(|it| Precedent::of(it.1));
    }

    /// As [`Run::solve_next`], and ends in the goal's state if that is within the gap.
    pub(super) fn solve_towards(
        &mut self,
        goal: Option<Goal>,
        mut observer: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Option<Outcome>, SolveError> {
        let Some((kept, solved)) = self.next_periods() else { return Ok(None) };
        let (started, mut stopped) = (Instant::now(), false);
        let case = cut(&self.ahead, kept.clone())?;
        let mut watch = |progress: &Progress| {
            let flow = observer(progress);
            stopped |= flow.is_break();
            flow
        };
        let mut solution = self.pool.run(&mut watch, |channel| {
            let goal = goal.filter(|_| kept.end < self.case.periods());
            let mut solution = self.solve_window(solved.clone(), goal, channel)?;
            let mut window = Horizon::new(0..kept.len(), solved.end - kept.end, solution.status);
            (window.cost, window.bound) = (solution.cost, solution.bound);
            window.stop_reason = solution.stop_reason;
            if kept.end < self.case.periods() {
                self.keep(&case, &mut solution)?;
                // The look-ahead, or a penalty for missing a target, is no part of the kept cost.
                solution.bound =
                    window.bound.filter(|_| solved == kept && solution.cost == window.cost);
            }
            (window.kept_cost, window.seconds) = (solution.cost, started.elapsed().as_secs_f64());
            solution.horizons = vec![window];
            Ok::<_, SolveError>(solution)
        })?;
        self.stopped = stopped;
        if solution.schedule.is_none() {
            solution.horizons[0].kept = kept;
            self.failed = Some(solution);
            return Ok(None);
        }
        self.push(solution.clone(), kept)?;
        Ok(Some(Outcome { case, solution }))
    }

    /// Takes the next window's solution from an earlier run of the same case, windows and options,
    /// in place of solving it. It is refused unless it passes the checker from the present state.
    pub fn accept(&mut self, solution: Solution) -> Result<(), SolveError> {
        let refuse = |why: &str| SolveError::Request(format!("the saved window {why}"));
        let (kept, solved) = self.next_periods().ok_or_else(|| refuse("is past the run's end"))?;
        let case = cut(&self.ahead, kept.clone())?;
        let schedule = solution.schedule.as_ref().ok_or_else(|| refuse("has no schedule"))?;
        let violations = check(&case, schedule).map_err(|e| refuse(&format!("is faulty: {e}")))?;
        if let Some(violation) = violations.first() {
            return Err(refuse(&format!("breaks a rule: {violation}")));
        }
        let is_next = matches!(&solution.horizons[..], [window]
            if window.kept == (0..kept.len()) && window.lookahead_periods == solved.end - kept.end);
        let is_priced = solution.is_priced_for(&case)
            && solution.pricing.as_ref().is_some_and(|it| it.kind == self.options.prices);
        if !(is_next && is_priced) {
            return Err(refuse("is not the next one of this run"));
        }
        self.push(solution, kept)
    }

    /// Joins the finished windows.
    ///
    /// - If they are all there, the schedule passes the checker on the whole case. It has no bound,
    ///   and is optimal if every window is. A run of one window gives that window's plain solution.
    /// - Otherwise the case and the schedule end with the last finished window, if there is one.
    ///   There is no cost, `horizons` ends with the first unfinished window, and the explanation
    ///   says why. The status is infeasible only if the first window is, and no store is cyclic,
    ///   which proves it of the whole case. It is unknown otherwise.
    pub fn finish(self) -> Result<Outcome, SolveError> {
        let (whole, done, is_plain) = (self.case, self.done, self.windows() == 1);
        let is_part = 0 < done && done < whole.periods();
        let case = if is_part { cut(&self.rolled, 0..done)? } else { whole.clone() };
        let mut solution = match (self.joined, &self.failed) {
            (Some(only), _) if is_plain => return Ok(plain(case, only)),
            (None, Some(only)) if is_plain => return Ok(plain(case, only.clone())),
            (joined, _) => joined.unwrap_or_else(|| Solution::new(Status::Unknown)),
        };
        (solution.cost, solution.bound) = (None, None);
        if let Some(schedule) = &solution.schedule {
            solution.timelines = schedule.timelines(&case);
            solution.cost = (done == whole.periods()).then(|| schedule.costs(&case).total());
        }
        if done == whole.periods() {
            let proven = solution.horizons.iter().all(|window| window.status == Status::Optimal);
            solution.status = if proven { Status::Optimal } else { Status::Feasible };
            solution.stop_reason = stop_reason(&solution.horizons);
            return Ok(Outcome { case, solution });
        }
        let (kept, solved) = self.windows.at(done, whole.periods());
        let mut window = Horizon::new(kept.clone(), solved.end - kept.end, Status::Unknown);
        window.stop_reason = Some(StopReason::Interrupted);
        let mut explanation = halt::stopped(whole, done);
        let is_own_fault = |failed: &Solution| !self.stopped || failed.status == Status::Infeasible;
        if let Some(mut failed) = self.failed.filter(is_own_fault) {
            window = failed.horizons.pop().unwrap_or(window);
            let number = solution.horizons.len() + 1;
            explanation = halt::failed(whole, number, &window, failed.explanation);
            solution.skipped_outages = failed.skipped_outages;
        }
        let is_of_case = halt::speaks_for_case(whole, &window);
        solution.status = if is_of_case { window.status } else { Status::Unknown };
        solution.stop_reason = match window.stop_reason {
            Some(StopReason::Proven) if !is_of_case => Some(StopReason::Stalled),
            own => own,
        };
        solution.explanation = Some(explanation);
        solution.horizons.push(window);
        Ok(Outcome { case, solution })
    }

    fn next_periods(&self) -> Option<(Range<usize>, Range<usize>)> {
        let goes_on = self.done < self.case.periods() && self.failed.is_none() && !self.stopped;
        goes_on.then(|| self.windows.at(self.done, self.case.periods()))
    }

    fn solve_window(
        &self,
        solved: Range<usize>,
        goal: Option<Goal>,
        channel: &Channel,
    ) -> Result<Solution, SolveError> {
        let case = self.ahead.window(solved.clone()).map_err(refused)?;
        let (options, precedent) = (&self.options, self.precedent.as_ref());
        let free = |options: &Options| match solved.end == self.case.periods() {
            true => solve_horizon(&case, options, precedent, channel),
            false => targets::solve(&self.rolled, &case, options, precedent, channel),
        };
        match goal {
            Some(goal) => {
                steer::solve(goal, (&self.rolled, &case), options, precedent, channel, free)
            }
            None => free(options),
        }
    }

    /// Makes a window's solution that of its kept periods, which are `case`.
    fn keep(&self, case: &Case, solution: &mut Solution) -> Result<(), SolveError> {
        solution.truncate(case);
        let Some(schedule) = &solution.schedule else { return Ok(()) };
        solution.cost = Some(schedule.costs(case).total());
        solution.timelines = schedule.timelines(case);
        if let Some(pricing) = &mut solution.pricing {
            let system = System::new(case, self.options.formulation)?;
            pricing.settlements =
                price::settle(&system, &pricing.scenarios, schedule, &solution.timelines);
        }
        Ok(())
    }

    fn push(&mut self, mut solution: Solution, kept: Range<usize>) -> Result<(), SolveError> {
        if let Some(schedule) = solution.schedule.as_ref().filter(|_| self.windows() > 1) {
            self.ahead.advance(schedule, kept.len()).map_err(refused)?;
        }
        (self.done, self.precedent) = (kept.end, Precedent::of(&solution));
        solution.horizons.iter_mut().for_each(|window| window.kept = kept.clone());
        match &mut self.joined {
            Some(joined) => joined.append(solution),
            None => self.joined = Some(solution),
        }
        Ok(())
    }
}

/// These periods of the case, with what its end asks only if they reach it.
fn cut(case: &Case, periods: Range<usize>) -> Result<Case, SolveError> {
    let mut part = case.window(periods.clone()).map_err(refused)?;
    if periods.end < case.periods() {
        part.leave_open();
    }
    Ok(part)
}

/// Why a whole run ended: as its first window did that fell short of the gap, or dropped its bound.
fn stop_reason(windows: &[Horizon]) -> Option<StopReason> {
    let reasons = || windows.iter().filter_map(|window| window.stop_reason);
    reasons()
        .find(|&reason| reason == StopReason::BoundDropped)
        .or_else(|| reasons().find(|&reason| reason != StopReason::GapReached))
        .or_else(|| reasons().next())
}

fn plain(case: Case, mut solution: Solution) -> Outcome {
    solution.horizons.clear();
    Outcome { case, solution }
}
