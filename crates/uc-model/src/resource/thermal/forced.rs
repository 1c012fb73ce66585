//! The states that a unit's own rules leave no choice about.

use super::Unit;
use crate::Generator;
use crate::case::given;
use crate::tolerance::{ROUNDING, SLACK_MW};

impl Unit {
    /// Fills `forced` and `conflict`.
    pub(super) fn force(&mut self, generator: &Generator) {
        if !self.is_committable {
            self.forced = vec![Some(true); self.room.len()];
            return;
        }
        let (mut first_run, mut was_on) = (self.was_on, self.was_on);
        let mut off_until = if self.was_on { 0 } else { self.owed };
        for t in 0..self.room.len() {
            first_run &= !self.outage[t];
            if self.outage[t] && was_on && generator.must_run {
                off_until = t + self.down;
            }
            let too_high_to_stop = self.initial.is_some_and(|mw| match t {
                0 => {
                    mw > self.stop_ramp + ROUNDING
                        || mw + generator.initial_reserve_mw > self.stop_room + SLACK_MW
                }
                _ => mw > self.before_stop(t) + ROUNDING,
            });
            let fixed = given(&generator.by_period.on, t);
            let kept_off = self.outage[t] || t < off_until;
            let is_excused = kept_off && generator.availability_mw.is_some();
            let off = kept_off || fixed == Some(false) || self.floor(t) > self.room[t];
            let on = fixed == Some(true)
                || (generator.must_run && !is_excused)
                || (first_run && (t < self.owed || too_high_to_stop));
            if off && on {
                self.conflict.get_or_insert(t);
            }
            self.forced.push(if off { Some(false) } else { on.then_some(true) });
            was_on = !off;
        }
    }

    /// The states that its own rules leave no choice about.
    pub fn forced(&self) -> &[Option<bool>] {
        &self.forced
    }
}
