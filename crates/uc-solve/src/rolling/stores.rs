//! What a window asks of each store at its end.
//!
//! The case asks only for an energy at its own end. A window that asked nothing would empty the
//! store, and one that asked for all of it might have no schedule where the case has one.

use uc_model::check::TOLERANCE_MW;
use uc_model::{Case, Solution, Status, Storage};

use crate::progress::Channel;
use crate::solve::solve_horizon;
use crate::{Options, SolveError};

/// The share of the time that is left which a solve may take, if shed demand may call for another.
const TIME_SHARE: f64 = 0.7;

/// The energy that each store must hold at the end of a window.
pub(super) struct Targets {
    /// On the straight line from the case's initial energy to its final one, as far as charging
    /// can reach it.
    wanted: Vec<f64>,
    /// The least from which the final energy can still be reached. Every schedule of the whole
    /// case holds this much.
    needed: Vec<f64>,
}

impl Targets {
    /// The targets for `window`, which ends after `end` periods of `whole`, and before it does.
    pub(super) fn new(whole: &Case, window: &Case, end: usize) -> Self {
        let target = |(store, now): (&Storage, &Storage)| {
            let last = store.final_mwh.unwrap_or(store.initial_mwh);
            let gain = store.charge_mw * store.charge_efficiency * whole.step_h();
            let needed = (last - gain * (whole.periods() - end) as f64).max(0.0);
            let share = end as f64 / whole.periods() as f64;
            let on_course = store.initial_mwh + (last - store.initial_mwh) * share;
            let reachable = now.initial_mwh + gain * window.periods() as f64;
            (on_course.min(reachable).max(needed), needed)
        };
        let (wanted, needed) = whole.storage.iter().zip(&window.storage).map(target).unzip();
        Self { wanted, needed }
    }

    /// Solves the window. The wanted energy is the run's own wish and no rule of the case, so it
    /// gives way if the window has no schedule with it, or sheds demand for it.
    pub(super) fn solve(
        &self,
        mut window: Case,
        options: &Options,
        channel: &Channel,
    ) -> Result<Solution, SolveError> {
        let (control, step_h) = (channel.control(options.time_limit), window.step_h());
        // The energy that the stores could give the grid by giving way in full.
        let spare = |(store, (wanted, needed)): (&Storage, (&f64, &f64))| {
            (wanted - needed) * store.discharge_efficiency
        };
        let spare_mwh: f64 =
            window.storage.iter().zip(self.wanted.iter().zip(&self.needed)).map(spare).sum();
        let may_retry = spare_mwh > 0.0 && window.rules.shed_cost.is_some();
        let mut solve = |given_way: f64, is_last: bool| {
            for (item, store) in window.storage.iter_mut().enumerate() {
                let (wanted, needed) = (self.wanted[item], self.needed[item]);
                store.final_mwh = Some(wanted - given_way * (wanted - needed));
            }
            control.update(|progress| (progress.cost, progress.bound) = (None, None));
            let left = control.left();
            let time_limit = if is_last { left } else { left.mul_f64(TIME_SHARE) };
            let solution =
                solve_horizon(&window, &Options { time_limit, ..options.clone() }, channel)?;
            Ok::<_, SolveError>((shed_mwh(&solution, step_h), solution))
        };
        let (shed, held) = solve(0.0, !may_retry)?;
        if spare_mwh == 0.0 || shed <= TOLERANCE_MW || control.is_stopped() {
            return Ok(held);
        }
        let (least_shed, drained) = solve(1.0, held.schedule.is_none())?;
        if held.schedule.is_none() {
            let says_more = drained.status != Status::Unknown || held.status == Status::Infeasible;
            return Ok(if says_more { drained } else { held });
        }
        if least_shed >= shed - TOLERANCE_MW {
            return Ok(held);
        }
        // Later windows may need the stores too, so they give only what serves demand.
        let share = (shed - least_shed) / spare_mwh;
        if share >= 1.0 {
            return Ok(drained);
        }
        let (shed, sparing) = solve(share, true)?;
        Ok(if shed <= least_shed + TOLERANCE_MW { sparing } else { drained })
    }
}

/// The energy that a solution sheds, which is infinite if it has no schedule.
fn shed_mwh(solution: &Solution, step_h: f64) -> f64 {
    let dispatch = solution.schedule.as_ref().map(|schedule| &schedule.dispatch[0]);
    dispatch.map_or(f64::INFINITY, |it| it.shed_mw.iter().flatten().sum::<f64>() * step_h)
}

/// Lets the stores end with any energy.
pub(super) fn release(case: &mut Case) {
    case.storage.iter_mut().for_each(|store| store.final_mwh = Some(0.0));
}
