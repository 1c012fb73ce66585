//! Leaves out of the relaxation the line limits that have stayed slack.

use uc_model::decomposition::{Injections, Row, System};

/// A limit is left out once it has had this much room in so many rounds.
const SLACK: (f64, u8) = (5.0, 2);

#[derive(Default)]
pub(super) struct Dormant {
    /// By row.
    pub(super) is_out: Vec<bool>,
    /// The rounds in which each was slack. `None` once it has come back, after which it stays.
    slack_rounds: Vec<Option<u8>>,
}

impl Dormant {
    /// Takes in a round's injections. Returns how many limits come back, since they are broken by more
    /// than `tolerance_mw`.
    pub(super) fn update(
        &mut self,
        system: &System,
        rows: &[Row],
        injections: &Injections,
        tolerance_mw: f64,
    ) -> usize {
        self.is_out.resize(rows.len(), false);
        self.slack_rounds.resize(rows.len(), Some(0));
        let mut woken = 0;
        for ((row, is_out), rounds) in rows.iter().zip(&mut self.is_out).zip(&mut self.slack_rounds)
        {
            match (system.room_in(row, injections), rounds.as_mut()) {
                (Some(mw), _) if *is_out && mw < -tolerance_mw => {
                    (*is_out, *rounds, woken) = (false, None, woken + 1);
                }
                (Some(mw), Some(rounds)) if !*is_out && mw > SLACK.0 => {
                    *rounds += 1;
                    *is_out = *rounds >= SLACK.1;
                }
                _ => {}
            }
        }
        woken
    }
}
