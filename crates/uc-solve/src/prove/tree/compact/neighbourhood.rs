//! The forms and the nodes that dives on a core begin from.

use fastrand::Rng;

use super::core::{Core, Form};
use super::{CUTS_BEFORE_DIVE, dive, window};
use crate::engine::Work;
use crate::prove::tree::master::{Goal, Point};
use crate::prove::tree::neighbourhood::{AGREES, Neighbourhood, Surroundings};
use crate::search::{Relaxation, Search};

pub(in crate::prove::tree) struct Plunge<'a> {
    pub(in crate::prove::tree) surroundings: &'a Surroundings<'a>,
    pub(in crate::prove::tree) search: &'a Search<'a>,
    pub(in crate::prove::tree) relaxation: &'a Relaxation,
    /// The tree's own. For a dive on what agrees, the incumbent's states are within it.
    pub(in crate::prove::tree) form: &'a Form<'a>,
}

impl Plunge<'_> {
    pub(in crate::prove::tree) fn dive(
        &self,
        neighbourhood: Neighbourhood,
        goal: Goal,
        mut random: Rng,
    ) -> (Option<Point>, Work) {
        let (guide, setting) = (self.surroundings.guide(&mut random).clone(), self.form.setting);
        let Some(incumbent) =
            self.surroundings.incumbent.filter(|_| neighbourhood != Neighbourhood::Node)
        else {
            let mut core = Core::new(self.form, guide);
            core.solve(goal.limits());
            return dive::dive(core, goal, &mut random);
        };
        if neighbourhood == Neighbourhood::Agreement {
            let mut core = Core::new(self.form, guide);
            core.solve(goal.limits());
            for (item, on) in incumbent.on.iter().enumerate() {
                let agree = core
                    .on(item)
                    .zip(on)
                    .map(|(value, &on)| (value - f64::from(on)).abs() < AGREES);
                let agreed: Vec<usize> =
                    agree.enumerate().filter(|it| it.1).map(|it| it.0).collect();
                core.decide(item, agreed.into_iter().map(|t| (t, on[t])));
            }
            core.solve(goal.limits());
            core.cut(goal, CUTS_BEFORE_DIVE);
            return dive::dive(core, goal, &mut random);
        }
        let window = self.surroundings.window(&mut random);
        window::dive(setting, (self.search, self.relaxation), &incumbent.on, window, goal, random)
    }
}
