//! Shares the work between the ways to improve the schedule and the ways to raise the bound.
//!
//! Which of them pays differs from case to case. So each runs up a debt as it works, less of one
//! when it narrows the gap, and the turn goes to the one that owes least.

use super::anneal::Commitment;
use super::core::Guide;
use super::neighbourhood::Windows;
use super::{Search, proof};
use crate::Stage;
use crate::progress::Phase;

/// Work is counted in units of about a nanosecond, from iterations and sizes.
pub(super) type Work = f64;

/// The windows that are re-solved: their hours, their most periods, and their opening debt.
const WINDOWS: [(f64, usize, Work); 3] = [(10.0, 24, 0.0), (20.0, 48, 3e7), (48.0, 96, 1.2e8)];
const ANNEALING_DEBT: Work = 2e7;
/// The opening debt of the tight relaxation, for each unit, period and scenario.
const RELAXATION_DEBT: Work = 20_000.0;
/// Narrowing the gap by this share halves a turn's debt.
const GOOD_TURN: f64 = 0.025;
/// Each turn in a row that fails adds this share to the debt of the next.
const IMPATIENCE: f64 = 0.3;
/// The work, for each unit, within which a proven schedule is still polished.
const POLISH_WORK: Work = 1.5e6;
/// With less work than this to spare, a turn would overrun it.
const LEAST_POLISH: Work = 2e8;
/// Someone who asks for this gap or more wants speed, so a small fleet then gets no polish.
const LOOSE_GAP: f64 = 0.002;

enum Way {
    Windows(Windows),
    Anneal {
        turns: usize,
    },
    /// Replaces rough prices by those of the tight relaxation.
    Relax,
    Prove(proof::Plan),
}

struct Account {
    way: Way,
    debt: Work,
    failures: f64,
}

impl Search<'_> {
    pub(super) fn take_turns(&mut self, guide: &mut Guide) {
        let mut accounts = self.open_accounts(guide);
        let mut rival = None;
        // A schedule that only just proves the gap gets a little more work, which often halves it.
        let least = if self.options.gap < LOOSE_GAP { 3.0 * LEAST_POLISH } else { 0.0 };
        let mut spare = least.max(POLISH_WORK * self.model.units.len() as f64);
        while !self.control.is_over()
            && !self.is_proven(self.options.gap * if spare > LEAST_POLISH { 0.5 } else { 1.0 })
        {
            let owing = accounts.iter_mut().map(|account| (self.owed(guide, account), account));
            let Some((_, account)) =
                owing.filter(|pair| pair.0.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0))
            else {
                return;
            };
            let gap = self.cost() - self.bound;
            let Some(work) = self.take_turn(guide, &mut account.way, &mut rival) else { return };
            let narrowed = (1.0 - (self.cost() - self.bound) / gap).max(0.0);
            let failed = narrowed < 0.1 * GOOD_TURN && !matches!(account.way, Way::Prove(_));
            account.failures = if failed { account.failures + 1.0 } else { 0.0 };
            account.debt +=
                work * (1.0 + IMPATIENCE * account.failures) / (1.0 + narrowed / GOOD_TURN);
            spare -= if work.is_finite() { work } else { 0.0 };
        }
    }

    fn open_accounts(&self, guide: &Guide) -> Vec<Account> {
        let (case, uses) = (self.model.case, |stage: Stage| self.options.uses(stage));
        let length = |(hours, most, debt): (f64, usize, Work)| {
            (((hours / case.step_h()) as usize).clamp(4, most).min(case.periods()), debt)
        };
        let mut lengths = WINDOWS.map(length).to_vec();
        lengths.dedup_by_key(|window| window.0);
        let windows =
            lengths.into_iter().map(|(length, debt)| (Way::Windows(Windows::new(length)), debt));
        let size = (case.generators.len() * case.periods() * case.scenarios.len()) as f64;
        windows
            .filter(|_| uses(Stage::Neighbourhoods))
            .chain(uses(Stage::Annealing).then_some((Way::Anneal { turns: 0 }, ANNEALING_DEBT)))
            .chain(guide.mix.is_none().then_some((Way::Relax, RELAXATION_DEBT * size)))
            .chain([(Way::Prove(proof::Plan::default()), 0.0)])
            .map(|(way, debt)| Account { way, debt, failures: 0.0 })
            .collect()
    }

    /// What a way owes, which is infinite if it is of no use now.
    fn owed(&self, guide: &Guide, account: &Account) -> Work {
        match account.way {
            Way::Prove(_) if self.best.is_none() => 0.0,
            _ if self.best.is_none() => f64::INFINITY,
            Way::Windows(_) => account.debt,
            Way::Anneal { .. } if self.can_anneal() => account.debt,
            _ if self.is_done() => f64::INFINITY,
            Way::Relax => account.debt,
            Way::Prove(_) if self.options.uses(Stage::Branching) => {
                account.debt + self.proof_deposit(guide)
            }
            _ => f64::INFINITY,
        }
    }

    /// Returns the work done, or `None` if there is nothing more to find or prove.
    fn take_turn(
        &mut self,
        guide: &mut Guide,
        way: &mut Way,
        rival: &mut Option<Commitment>,
    ) -> Option<Work> {
        self.control.enter(if matches!(way, Way::Prove(_)) {
            Phase::Prove
        } else {
            Phase::Improve
        });
        match way {
            Way::Windows(windows) => Some(self.improve(guide, windows, rival.as_ref())),
            Way::Anneal { turns } => {
                *turns += 1;
                Some(self.anneal(guide, *turns, rival))
            }
            Way::Relax => {
                self.relax_core(guide);
                Some(f64::INFINITY)
            }
            Way::Prove(plan) => self.prove(guide, plan),
        }
    }
}
