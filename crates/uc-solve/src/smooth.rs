//! Step 2, smooth: the engine's penalty continuation on the states that the relaxation leaves open.
//!
//! It minimises `cost + Σ ρ·z(1 − z)` for growing `ρ`, which drives each on/off value `z` to 0 or 1.

use std::sync::OnceLock;

use mbqp::{Event, Settings};

use crate::Stage;
use crate::accuracy::ROUGH;
use crate::engine::{self, Task};
use crate::progress::Phase;
use crate::repair::{repair, repair_and_try};
use crate::search::{Candidate, Relaxation, Search, free_output_around};

/// So many states are open beside the fractional ones.
const SPARE_STATES: usize = 50;

#[derive(Default)]
struct Smoothed {
    /// What the engine's own rounding gives.
    rounded: Option<Candidate>,
    /// The on/off values before that.
    commitment: Option<Vec<Vec<f64>>>,
}

/// Finds the first schedule.
pub(crate) fn smooth(search: &mut Search, relaxation: &Relaxation) {
    let wanted = search.options.uses(Stage::Continuation);
    let smooth = || if wanted { continuation(search, relaxation) } else { Smoothed::default() };
    // Rounding the relaxation itself is sometimes luckier, and a second thread has time for it.
    let (Smoothed { rounded, commitment }, plain) =
        rayon::join(smooth, || repair(search, relaxation, &relaxation.commitment));
    search.control.enter(Phase::Repair);
    let rounded = rounded.or_else(|| repair(search, relaxation, commitment.as_ref()?));
    let mut candidates: Vec<Candidate> = rounded.into_iter().chain(plain).collect();
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    for candidate in candidates {
        if candidate.cost < search.cost() && search.try_candidate(candidate) {
            break;
        }
    }
    if search.incumbent.is_none() && !search.is_done() {
        repair_and_try(search, relaxation, commitment.as_ref().unwrap_or(&relaxation.commitment));
    }
}

fn continuation(search: &Search, relaxation: &Relaxation) -> Smoothed {
    search.control.enter(Phase::Smooth);
    let states = relaxation.core_with_fractions(relaxation.fractional() + SPARE_STATES);
    let free = free_output_around(relaxation, search.system, &states);
    let pinned = relaxation.pin(&free);
    let restriction = search.restriction(relaxation, &states).with_pinned(pinned.as_ref());
    let task = Task::new(search.system, restriction);
    let mut settings = Settings::default();
    (settings.node_limit, settings.tolerance) = (Some(0), ROUGH);
    let commitment = OnceLock::new();
    let solution = engine::run(&task.problem, &settings, search.control, |event| {
        if let Event::Smoothed(x) = event {
            commitment.get_or_init(|| task.decoder.commitment(x));
        }
    });
    let point = solution.x.zip(solution.objective);
    let rounded = point.map(|(x, cost)| Candidate::new(task.decoder.schedule(&x), cost));
    Smoothed { rounded, commitment: commitment.into_inner() }
}
