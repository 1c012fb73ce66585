//! The forms and the nodes that dives on a core begin from.

use fastrand::Rng;

use super::core::{Core, Form};
use super::{dive, form};
use crate::engine::Work;
use crate::prove::tree::master::{Goal, Open, Point};
use crate::prove::tree::neighbourhood::{AGREES, Neighbourhood, Surroundings};
use crate::prove::tree::node::Node;
use crate::prove::tree::start::Start;
use crate::search::{Relaxation, Search, States};

/// The rounds of cuts before a dive.
const CUT_ROUNDS: usize = 3;
/// A window leaves open the states of least regret: this share of them all, and at least that many.
const WINDOW_CORE: (f64, usize) = (0.3, 600);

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
            core.cut(goal, CUT_ROUNDS);
            return dive::dive(core, goal, &mut random);
        }
        let states = self.window(&incumbent.on, &mut random);
        let form = form(setting, &states);
        let mut node = Node::root(setting, Vec::new());
        node.states = states.iter().map(|unit| unit.as_slice().into()).collect();
        let basis = self.search.dispatch_basis().clone();
        let mut core = Core::new(&form, Open::on_core(node, Start::new(basis)));
        core.solve(goal.limits());
        core.cut(goal, CUT_ROUNDS);
        dive::dive(core, goal, &mut random)
    }

    /// The incumbent's states, but for those in a window that have little regret, or the wrong value.
    fn window(&self, incumbent: &[Vec<bool>], random: &mut Rng) -> States {
        let (window, cells) =
            (self.surroundings.window(random), incumbent.len() * incumbent[0].len());
        let count = ((WINDOW_CORE.0 * cells as f64) as usize).max(WINDOW_CORE.1);
        let mut states = self.relaxation.core_with_fractions(count);
        for (unit, on) in states.iter_mut().zip(incumbent) {
            for (t, state) in unit.iter_mut().enumerate() {
                *state = (!window.contains(&t) || *state == Some(on[t])).then_some(on[t]);
            }
        }
        states
    }
}
