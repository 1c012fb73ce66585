//! Branch, cut and price on counts of similar units. One tree serves the whole run.
//!
//! Branching on one unit only moves its fraction to a similar unit, so the tree branches on how many
//! units of a group are on. Every schedule is in an open node, in a leaf, or in a part that is closed:
//!
//! ```text
//! bound = min(the open nodes' bounds, the leaves' bounds, the closed parts' bounds)
//! ```
//!
//! Nodes are expanded in batches, whose results are merged in order.

mod branch;
mod compact;
mod count;
mod cuts;
mod dive;
mod expand;
mod levels;
mod master;
mod neighbourhood;
mod node;
mod pseudocost;
mod queue;
mod row;
mod setting;
mod start;
mod sweep;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::accuracy::WHOLE;
use crate::engine::Work;
use crate::repair::repair_and_try;
use crate::search::{MOST_MASTER_ROWS, Relaxation, Search, States};
use compact::Plunge;
use count::Groups;
use expand::{Expansion, expand};
use master::{Goal, Master, Open, Point};
pub(crate) use neighbourhood::Neighbourhood;
use neighbourhood::Surroundings;
use node::Node;
use pseudocost::Pseudocosts;
use queue::Queue;
use setting::Setting;
pub(crate) use sweep::{first_sweep, sweep};

/// A node's bound is raised to within this share of the rise that the tree must make. That rise
/// counts as at least one, and at most three, times the gap asked for.
const ACCURACY: f64 = 0.005;
/// The rounds of column generation at the root, and the rounds of cuts.
const ROOT_ROUNDS: (usize, usize) = (300, 20);
/// The work of a dispatch, for each unit, period and scenario.
const DISPATCH_WORK: Work = 4000.0;
/// The work within which a dive must end at first, and what that is multiplied by when one does not.
const DIVE_BUDGET: (Work, f64) = (2e8, 3.0);
/// With reserve products a dive has this many times the budget, since repair rounds badly for them.
const DIVE_WITH_PRODUCTS: f64 = 5.0;
/// The least work that a dive is charged, so that those which end at once do not take every turn.
const LEAST_DIVE_WORK: Work = 1e6;

pub(crate) struct Tree<'a> {
    setting: Setting<'a>,
    /// The same with each unit a class of its own, for the dives.
    apart: Setting<'a>,
    /// The core on whose form the nodes are solved, unless they have master problems.
    core: Option<States>,
    groups: Groups,
    pseudocosts: Pseudocosts,
    root: Open,
    open: Queue,
    /// The nodes whose counts are all whole, but whose bounds fall short of the target.
    leaves: Queue,
    /// A bound on every schedule that is in neither of those.
    closed: f64,
    dive_budget: Work,
}

fn goal<'a>(search: &Search<'a>, relaxation: &Relaxation) -> Goal<'a> {
    let target = search.target();
    let allowed =
        search.allowed_gap(search.incumbent.as_ref().map_or(relaxation.bound, |it| it.cost));
    let rise = (target - relaxation.bound).clamp(allowed, 3.0 * allowed);
    Goal { target, least_rise: ACCURACY * rise, control: search.control }
}

/// A dive ends once it cannot beat this cost, and in time for its dispatch.
fn dive_goal<'a>(search: &Search<'a>, relaxation: &Relaxation, cost: f64) -> Goal<'a> {
    let Goal { target, least_rise, .. } = goal(search, relaxation);
    let target = if cost.is_finite() { cost - 2.0 * least_rise } else { target };
    Goal { target, least_rise, control: search.before_dispatch() }
}

impl<'a> Tree<'a> {
    /// Whether the search has few enough rows for a tree.
    pub(crate) fn suits(search: &Search) -> bool {
        search.shape.is_compact || search.master_rows() <= MOST_MASTER_ROWS
    }

    /// Solves the root.
    pub(crate) fn new(search: &mut Search<'a>, relaxation: &Relaxation) -> Self {
        let (setting, goal) = (Setting::new(search), goal(search, relaxation));
        let mut root = Node::root(&setting, relaxation.evaluation.duals.clone());
        let (closed, _) = root.decide_states(&setting, goal.target);
        let groups = Groups::new(&setting, &root.states);
        let mut core = search.shape.is_compact.then(|| relaxation.states.clone());
        let root = if let Some(states) = &mut core {
            root.bound = relaxation.bound;
            compact::root(&setting, states, root, &search.basis, goal)
        } else {
            let mut master = Master::new(&setting, Open::cold(&setting, root));
            master.raise(goal.finer(0.3), ROOT_ROUNDS.0);
            master.cut(goal.finer(0.5), ROOT_ROUNDS.1);
            master.store()
        };
        let system = search.system;
        let mut tree = Self {
            apart: setting.apart(),
            setting,
            core,
            groups,
            pseudocosts: Pseudocosts::default(),
            open: Queue::default(),
            leaves: Queue::default(),
            closed,
            dive_budget: DIVE_BUDGET.0
                * if system.case().reserves.is_empty() { 1.0 } else { DIVE_WITH_PRODUCTS },
            root,
        };
        tree.open.push(tree.root.clone());
        search.raise_bound(tree.bound());
        tree
    }

    fn bound(&self) -> f64 {
        self.closed.min(self.open.bound()).min(self.leaves.bound())
    }

    /// Whether branching alone can no longer raise the bound.
    pub(crate) fn is_stuck(&self) -> bool {
        self.bound() < self.open.bound()
    }

    pub(crate) fn has_open_nodes(&self) -> bool {
        !self.open.is_empty()
    }

    /// Takes in the rows and clusters that a dispatch has brought to light. They may cut off a leaf's point.
    fn follow_rows(&mut self, search: &Search<'a>) {
        let has_shedding = self.setting.shedding.is_all()
            || self.setting.shedding.count() == search.shedding.count();
        if self.setting.rows.len() < search.rows.len()
            || !has_shedding
            || self.setting.clusters != search.clusters
        {
            self.setting = Setting::new(search);
            self.apart = self.setting.apart();
            self.open.append(&mut self.leaves);
        }
    }

    /// Expands nodes for about this much work, and returns the work.
    pub(crate) fn grow(
        &mut self,
        search: &mut Search<'a>,
        relaxation: &Relaxation,
        budget: Work,
    ) -> Work {
        let mut work = 0.0;
        while work < budget && self.has_open_nodes() && !search.is_done() && Self::suits(search) {
            let goal = goal(search, relaxation);
            self.closed = self.closed.min(self.open.prune(goal.target));
            let (setting, groups, pseudocosts) = (&self.setting, &self.groups, &self.pseudocosts);
            let batch = self.open.take_batch().into_par_iter().with_max_len(1);
            let form = self.core.as_ref().map(|states| compact::form(setting, states));
            let expand = |open: Open| match &form {
                Some(form) => compact::expand(form, groups, pseudocosts, open, goal),
                None => expand(setting, groups, pseudocosts, open, goal),
            };
            let expansions: Vec<Expansion> = batch.map(expand).collect();
            drop(form);
            for expansion in expansions {
                if let Some(states) = &mut self.core {
                    expansion.wanted.iter().for_each(|&(item, t)| states[item][t] = None);
                }
                work += expansion.work;
                self.closed = self.closed.min(expansion.closed);
                expansion.observations.into_iter().for_each(|it| self.pseudocosts.learn(it));
                expansion.children.into_iter().for_each(|child| self.open.push(child));
                if let Some((leaf, point)) = expansion.leaf {
                    self.leaves.push(leaf);
                    work += try_point(search, relaxation, &point, search.cost());
                }
            }
            self.closed = self.closed.min(self.leaves.prune(search.target()));
            self.follow_rows(search);
            search.raise_bound(self.bound());
        }
        work
    }

    /// Makes two dives side by side, tries what they find, and returns the work.
    pub(crate) fn dive(
        &mut self,
        search: &mut Search<'a>,
        relaxation: &Relaxation,
        neighbourhood: Neighbourhood,
    ) -> Work {
        self.follow_rows(search);
        if neighbourhood == Neighbourhood::Agreement {
            self.core.iter_mut().for_each(|states| search.admit_incumbent(states));
        }
        let seeds = [search.random.u64(..), search.random.u64(..)];
        let (goal, incumbent) =
            (dive_goal(search, relaxation, search.cost()), search.incumbent.as_ref());
        // Without an incumbent, repair has failed already, and is left nothing to round.
        let budget = incumbent.map_or(f64::INFINITY, |_| self.dive_budget);
        let surroundings = Surroundings {
            setting: &self.setting,
            apart: &self.apart,
            root: &self.root,
            open: &self.open,
            incumbent: incumbent.map(|it| &it.schedule),
        };
        let form = self.core.as_ref().map(|states| compact::form(&self.setting, states));
        let dive = |seed: u64| {
            let mut random = fastrand::Rng::with_seed(seed);
            if let Some(form) = &form {
                let plunge = Plunge { surroundings: &surroundings, search, relaxation, form };
                return plunge.dive(neighbourhood, goal, random);
            }
            let from = surroundings.node(neighbourhood, &mut random);
            dive::dive(&self.apart, from, goal, budget, random)
        };
        let dives: Vec<(Option<Point>, Work)> = seeds.into_par_iter().map(dive).collect();
        drop(form);
        let mut work = LEAST_DIVE_WORK + dives.iter().map(|dive| dive.1).sum::<Work>();
        if dives.iter().any(|dive| dive.1 > budget) {
            self.dive_budget *= DIVE_BUDGET.1;
        }
        let mut points: Vec<Point> = dives.into_iter().filter_map(|dive| dive.0).collect();
        points.sort_by(|a, b| a.value.total_cmp(&b.value));
        let was_done = search.is_done();
        for point in points {
            if search.is_done() == was_done {
                work += try_point(search, relaxation, &point, search.cost() - goal.least_rise);
            }
        }
        self.follow_rows(search);
        work
    }
}

/// Dispatches a point whose value is below the cutoff, after a repair if need be. Returns the work.
fn try_point(search: &mut Search, relaxation: &Relaxation, point: &Point, cutoff: f64) -> Work {
    if point.value >= cutoff {
        return 0.0;
    }
    let values = &point.commitment;
    let is_whole = values.iter().flatten().all(|value| value.min(1.0 - value) < WHOLE);
    let on = point.rounded();
    match is_whole.then(|| search.try_commitment(&on, None)) {
        Some(Ok(cost)) => search.refine_clusters(point.value, cost),
        _ => {
            search.isolate_breaches(relaxation, &on);
            repair_and_try(search, relaxation, values);
        }
    }
    DISPATCH_WORK * search.size()
}
