//! Shares the work between the ways to improve the schedule, and the proof.
//!
//! Which of them pays differs from case to case. So each runs up a debt as it works, less of one
//! when it narrows the gap, and the turn goes to the one that owes least.

use super::core::Guide;
use super::neighbourhood::Windows;
use super::{Search, proof};
use crate::Stage;
use crate::progress::Phase;

/// The lengths of the windows that are re-solved, in hours.
const WINDOW_HOURS: [f64; 3] = [10.0, 20.0, 48.0];

/// Work is counted in units of about a nanosecond, from iterations and sizes.
pub(super) type Work = f64;

/// The work, for each unit and period, within which a proven schedule is still polished.
const POLISH_WORK: Work = 30_000.0;
/// With less work than this to spare, a turn would overrun it.
const LEAST_POLISH: Work = 2e8;

enum Way {
    Windows(Windows),
    Anneal { turns: u32 },
    Prove(proof::Plan),
}

impl Search<'_> {
    pub(super) fn take_turns(&mut self, guide: &Guide) {
        let case = self.model.case;
        let mut lengths = WINDOW_HOURS.map(|hours| ((hours / case.step_h()) as usize).clamp(4, 8 * hours as usize / 3).min(case.periods())).to_vec();
        lengths.dedup();
        let mut ways: Vec<(Way, Work)> = Vec::new();
        if self.options.uses(Stage::Neighbourhoods) {
            let windows = |(&length, rank): (&usize, u8)| (Way::Windows(Windows::new(length)), f64::from(rank * rank) * mbqp::tune("WD", 3e7));
            ways.extend(lengths.iter().zip(0..).map(windows));
        }
        ways.extend([(Way::Anneal { turns: 0 }, mbqp::tune("AD", 2e7)), (Way::Prove(proof::Plan::default()), 0.0)]);
        // The commitment that annealing last found, if it was not the best.
        let mut rival = None;
        let mut failures = vec![0.0; ways.len()];
        // A schedule that only just proves the gap gets a little more work, which often halves it.
        let mut spare = mbqp::tune("POL", POLISH_WORK) * (case.generators.len() * case.periods()) as f64;
        while !self.is_done() || (spare > LEAST_POLISH && !self.is_proven(0.5 * self.options.gap) && !self.control.is_over()) {
            let polishing = self.is_done();
            let owed = |(way, debt): &(Way, Work)| match way {
                Way::Prove(_) if self.best.is_none() => Some(0.0),
                _ if self.best.is_none() => None,
                Way::Prove(_) | Way::Anneal { .. } if polishing => None,
                Way::Prove(_) => self.options.uses(Stage::Branching).then(|| debt + self.proof_deposit(guide)),
                Way::Anneal { .. } => self.can_anneal().then_some(*debt),
                Way::Windows(_) => Some(*debt),
            };
            let turns = ways.iter().enumerate().filter_map(|(turn, way)| Some((turn, owed(way)?)));
            let Some((turn, _)) = turns.filter(|turn| turn.1.is_finite()).min_by(|a, b| a.1.total_cmp(&b.1)) else { return };
            let (way, debt) = &mut ways[turn];
            let (gap, t0) = (self.cost() - self.bound, std::time::Instant::now());
            self.control.enter(if matches!(way, Way::Prove(_)) { Phase::Prove } else { Phase::Improve });
            let work = match way {
                Way::Windows(windows) => self.improve(guide, windows, rival.as_ref()),
                Way::Anneal { turns } => {
                    *turns += 1;
                    self.anneal(guide, *turns, &mut rival)
                }
                Way::Prove(plan) => match self.prove(guide, plan) {
                    Some(work) => work,
                    None => return,
                },
            };
            self.log(|| format!("turn {turn} work {:.0} ms {:.0}", work / 1e6, t0.elapsed().as_secs_f64() * 1e3));
            spare -= work;
            let narrowed = 1.0 - (self.cost() - self.bound) / gap;
            let is_proof = matches!(way, Way::Prove(_));
            failures[turn] = if narrowed > 0.002 || is_proof { 0.0 } else { failures[turn] + 1.0 };
            *debt += work * (1.0 + mbqp::tune("BO", 0.3) * failures[turn]) / (1.0 + mbqp::tune("REW", 40.0) * narrowed.max(0.0));
        }
    }
}
