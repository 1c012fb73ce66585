//! The objectives that the schemes are compared with.

use std::error::Error;

use mbqp::{Problem, Settings, Status};

use crate::instance::{Instance, UNITS};

/// Two objectives this close, relative to their size, differ only by the solver's tolerances.
pub(crate) const SAME_OBJECTIVE: f64 = 1e-6;
/// The gap to which an optimum is proven, well within [`SAME_OBJECTIVE`].
const GAP: f64 = 1e-8;

/// The optimum that branch and bound proves.
pub(crate) fn optimum(problem: &Problem) -> Result<f64, Box<dyn Error>> {
    let mut settings = Settings::default();
    settings.gap = GAP;
    let solution = mbqp::solve(problem, &settings)?;
    match (solution.status, solution.objective) {
        (Status::Optimal, Some(objective)) => Ok(objective),
        (status, objective) => Err(format!("the search ends {status} at {objective:?}").into()),
    }
}

/// The objective with every unit started in the first period and left on: an answer that takes no
/// search, and so shows how much there is to gain.
pub(crate) fn all_on(instance: &Instance) -> Result<f64, Box<dyn Error>> {
    let mut fixed = instance.problem.clone();
    for unit in 0..UNITS {
        for t in 0..instance.periods {
            fix(&mut fixed, instance.start(unit, t), t == 0);
            fix(&mut fixed, instance.on(unit, t), true);
        }
    }
    optimum(&fixed)
}

/// Checks an optimum against every commitment, with no branching, bounding or rounding.
///
/// Each on/off pattern that the rows allow gets one convex QP for the outputs. Start-ups do not
/// meet the outputs in any row or cost, so all their values are tried by arithmetic alone.
pub(crate) fn confirm(instance: &Instance, optimum: f64) -> Result<(), Box<dyn Error>> {
    // Bit `k` of a pattern is for the start-up `k`, or for the state `count + k`.
    let count = UNITS * instance.periods;
    let bit = |pattern: usize, k: usize| pattern >> k & 1 == 1;
    let mut fixed = instance.problem.clone();
    fixed.binary.fill(false);
    let mut least = f64::INFINITY;
    for on in 0..1 << count {
        for k in 0..count {
            fix(&mut fixed, k, true);
            fix(&mut fixed, count + k, bit(on, k));
        }
        let dispatch = mbqp::solve(&fixed, &Settings::default())?;
        let (Status::Optimal, Some(mut x)) = (dispatch.status, dispatch.x) else { continue };
        let was_on = |k: usize| !k.is_multiple_of(instance.periods) && bit(on, k - 1);
        let needed: usize = (0..count).filter(|&k| bit(on, k) && !was_on(k)).map(|k| 1 << k).sum();
        for starts in (0..1 << count).filter(|starts| starts & needed == needed) {
            (0..count).for_each(|k| x[k] = f64::from(bit(starts, k)));
            least = least.min(instance.problem.objective(&x));
        }
    }
    if (least / optimum - 1.0).abs() > SAME_OBJECTIVE {
        return Err(format!("the search proves {optimum}, and enumeration finds {least}").into());
    }
    Ok(())
}

fn fix(problem: &mut Problem, binary: usize, value: bool) {
    (problem.lower[binary], problem.upper[binary]) = (f64::from(value), f64::from(value));
}
