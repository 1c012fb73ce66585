//! The tree alone, on small cases: each cut and each node's bound against every commitment.

use std::cell::RefCell;
use std::time::Duration;

use uc_model::Case;
use uc_model::decomposition::{Diagnosis, System};
use uc_model::form::Formulation;

use super::master::{Goal, Master, Open, ROUNDS};
use super::node::Node;
use super::row::CommitmentRow;
use super::setting::Setting;
use super::{Neighbourhood, Tree, cuts};
use crate::Options;
use crate::lagrangian::Lagrangian;
use crate::pool::Clusters;
use crate::progress::Channel;
use crate::reference::for_seeds;
use crate::reference::mixed::features::shrinking;
use crate::reference::mixed::{mixed_case, mixed_twins_case, scarce_reserve_case};
use crate::reference::random::{congested_case, small_case, twins_case, uncertain_case};
use crate::reference::truth::Truth;
use crate::relax::{relax, relax_core};
use crate::search::Search;

/// How much of the tree's work the cases have brought about.
#[derive(Debug, Default)]
struct Seen {
    trees: usize,
    proofs: usize,
    cuts: usize,
    /// Branches on a count of several classes, and on one of starts.
    groups: usize,
    starts: usize,
    /// Trees with rows for a unit's outlet.
    outlets: usize,
}

fn keeps(setting: &Setting, row: &CommitmentRow, on: &[Vec<bool>]) -> bool {
    let mut activity = 0.0;
    for term in &row.terms {
        for &item in setting.classes[term.class] {
            let was_on = match term.period {
                0 => setting.system.case().generators[item].initially_on(),
                t => on[item][t - 1],
            };
            let is_on = on[item][term.period];
            activity += term.on * f64::from(is_on) + term.start * f64::from(is_on && !was_on);
        }
    }
    (row.lower - 1e-7..=row.upper + 1e-7).contains(&activity)
}

/// Going by its states and its branches, and not by its cuts.
fn holds(setting: &Setting, node: &Node, on: &[Vec<bool>]) -> bool {
    let follows = |item: usize, states: &[Option<bool>]| {
        states.iter().zip(&on[item]).all(|(state, on)| *state != Some(!on))
    };
    let mut classes = node.states.iter().zip(&setting.classes);
    classes.all(|(states, members)| members.iter().all(|&item| follows(item, states)))
        && node.rows.iter().all(|row| row.is_cut || keeps(setting, row, on))
}

fn confirm_node(setting: &Setting, open: &Open, goal: Goal, truth: &Truth, seen: &mut Seen) {
    let is_inside = |on: &[Vec<bool>]| holds(setting, &open.node, on);
    truth.confirm("node's", open.node.bound, is_inside);
    let mut fresh = Vec::new();
    if open.start.is_none() {
        let mut master = Master::new(setting, open.clone());
        master.raise(goal, ROUNDS);
        fresh = cuts::separate(setting, &master.node, &master.mix());
    }
    for row in fresh.iter().chain(open.node.rows.iter().map(|row| &**row)) {
        truth.confirm("cut's", f64::INFINITY, |on| is_inside(on) && !keeps(setting, row, on));
        let is_group = row.terms.iter().any(|term| term.class != row.terms[0].class);
        seen.cuts += usize::from(row.is_cut);
        seen.groups += usize::from(!row.is_cut && is_group);
        seen.starts += usize::from(!row.is_cut && row.terms[0].start != 0.0);
    }
}

/// Begins from the dearest schedule, so that the tree has all the work to do. Over three scenarios are
/// pooled, as they are in a larger case.
fn confirm_tree(case: &Case, truth: &Truth, options: &Options, seen: &mut Seen) {
    let system = System::new(case, Formulation::Tight).unwrap();
    let Some(dearest) = truth.schedules.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else { return };
    assert!(!Diagnosis::new(&system, None).has_findings());
    let (lagrangian, channel) = (Lagrangian::new(&system), Channel::default());
    let mut search = Search::new(&lagrangian, options, channel.control(Duration::MAX));
    if case.scenarios.len() > 3 {
        (search.shape.is_compact, search.clusters) = (true, Clusters::new(case));
    }
    let mut relaxation = relax(&mut search).unwrap();
    if search.shape.is_compact {
        relax_core(&mut search, &mut relaxation);
        // The core has to grow from next to nothing.
        relaxation.states = relaxation.core(0.0).0;
    }
    search.try_commitment(&dearest.0, None).unwrap();
    let mut tree = Tree::new(&mut search, &relaxation);
    for turn in 0.. {
        let nodes = || tree.open.iter().chain(tree.leaves.iter());
        let goal = super::goal(&search, &relaxation);
        nodes().for_each(|open| confirm_node(&tree.setting, open, goal, truth, seen));
        let is_closed = |on: &[Vec<bool>]| !nodes().any(|it| holds(&tree.setting, &it.node, on));
        truth.confirm("closed parts'", tree.closed, is_closed);
        truth.confirm("tree's", search.bound(), |_| true);
        if search.is_done() || !tree.has_open_nodes() {
            break;
        }
        tree.grow(&mut search, &relaxation, 1.0);
        if turn % 4 == 3 {
            let from = [Neighbourhood::Node, Neighbourhood::Window, Neighbourhood::Agreement];
            tree.dive(&mut search, &relaxation, from[turn % 3]);
        }
    }
    seen.trees += 1;
    seen.outlets += usize::from(search.rows.iter().any(|row| row.is_implied()));
    seen.proofs += usize::from(search.is_done());
}

#[test]
fn branches_and_cuts_keep_every_schedule_and_prove_the_optimum() {
    let mut seen = Seen::default();
    for_seeds(150, |seed| {
        let clean = if seed % 5 == 0 { small_case(seed, false) } else { twins_case(seed) };
        let (case, truth) = Truth::vary(clean, seed);
        // Cuts close most of these cases at the root, so the branches are also tried without them.
        for without in [Vec::new(), vec![crate::Stage::Cuts]] {
            let options = Options { gap: 1e-5, without, ..Options::default() };
            confirm_tree(&case, &truth, &options, &mut seen);
        }
    });
    assert!(seen.cuts >= 20 && seen.groups >= 20 && seen.starts > 0, "{seen:?}");
    assert!(seen.trees >= 50 && 10 * seen.proofs >= 9 * seen.trees, "{seen:?}");
}

#[test]
fn branches_and_cuts_keep_every_schedule_of_a_mixed_system() {
    let seen = RefCell::new(Seen::default());
    for_seeds(24, |seed| {
        let kinds = [mixed_case, scarce_reserve_case, mixed_twins_case, scarce_reserve_case];
        let case = kinds[seed as usize % kinds.len()](seed);
        shrinking(case, |case| {
            let truth = Truth::of(case);
            for without in [Vec::new(), vec![crate::Stage::Cuts]] {
                let options = Options { gap: 1e-5, without, ..Options::default() };
                confirm_tree(case, &truth, &options, &mut seen.borrow_mut());
            }
        });
    });
    let seen = seen.into_inner();
    assert!(seen.cuts + seen.groups > 0, "{seen:?}");
    assert!(seen.trees >= 30 && 2 * seen.proofs >= seen.trees, "{seen:?}");
}

#[test]
fn nodes_on_a_core_keep_every_schedule_of_a_congested_grid() {
    let mut seen = Seen::default();
    for_seeds(60, |seed| {
        let case = congested_case(seed);
        let truth = Truth::of(&case);
        for without in [Vec::new(), vec![crate::Stage::Cuts]] {
            let options = Options { gap: 1e-5, without, ..Options::default() };
            confirm_tree(&case, &truth, &options, &mut seen);
        }
    });
    assert!(seen.outlets >= 10, "{seen:?}");
    assert!(seen.trees >= 60 && 10 * seen.proofs >= 9 * seen.trees, "{seen:?}");
}

#[test]
fn nodes_on_pooled_scenarios_keep_every_schedule() {
    let mut seen = Seen::default();
    for_seeds(40, |seed| {
        let case = uncertain_case(seed);
        confirm_tree(
            &case,
            &Truth::of(&case),
            &Options { gap: 1e-3, ..Options::default() },
            &mut seen,
        );
    });
    assert!(seen.trees >= 15 && 3 * seen.proofs >= 2 * seen.trees, "{seen:?}");
}

#[test]
fn the_rows_of_a_core_name_units_as_its_form_does_though_twins_lie_apart() {
    let mut case = congested_case(0);
    case.generators.push(case.generators[0].clone());
    case.generators.last_mut().unwrap().name = "twin".into();
    let (system, options) = (System::new(&case, Formulation::Tight).unwrap(), Options::default());
    let (lagrangian, channel) = (Lagrangian::new(&system), Channel::default());
    assert!(lagrangian.classes()[0].contains(&(case.generators.len() - 1)));
    let setting = Setting::new(&Search::new(&lagrangian, &options, channel.control(Duration::MAX)));
    assert!((0..case.generators.len()).all(|item| setting.classes[item] == [item]));
}
