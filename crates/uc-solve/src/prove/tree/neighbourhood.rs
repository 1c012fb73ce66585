//! The nodes that dives begin from: the tree's best, and some around the incumbent.

use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;
use uc_model::Schedule;

use super::master::{Master, Open};
use super::node::Node;
use super::queue::Queue;
use super::row::{Column, CommitmentRow, Term};
use super::setting::Setting;

/// A dive's guide is one of this many best nodes, and most often one of the first.
const GUIDES: usize = 16;
/// The least and most length of a window, which is also at most two thirds of the horizon.
const WINDOW_HOURS: (f64, f64) = (14.0, 26.0);
/// An on/off value this near the incumbent's agrees with it.
pub(super) const AGREES: f64 = 0.01;

/// Where a dive begins.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Neighbourhood {
    /// One of the best open nodes, which holds counts to their floors and ceilings.
    Node,
    /// The incumbent, but for a window of time.
    Window,
    /// The incumbent, but for the states in which such a node differs from it (Danna, Rothberg and
    /// Le Pape's RINS).
    Agreement,
}

pub(super) struct Surroundings<'a> {
    pub(super) setting: &'a Setting<'a>,
    pub(super) apart: &'a Setting<'a>,
    pub(super) root: &'a Open,
    pub(super) open: &'a Queue,
    pub(super) incumbent: Option<&'a Schedule>,
}

impl Surroundings<'_> {
    /// One of the best open nodes, or else the root.
    pub(super) fn guide(&self, random: &mut Rng) -> &Open {
        let place = random.f64().powi(2) * self.open.iter().len().min(GUIDES) as f64;
        self.open.iter().nth(place as usize).unwrap_or(self.root)
    }

    /// A node in which each unit is a class of its own.
    pub(super) fn node(&self, neighbourhood: Neighbourhood, random: &mut Rng) -> Open {
        let guide = self.guide(random);
        match (neighbourhood, self.incumbent) {
            (Neighbourhood::Node, _) | (_, None) => self.take_apart(guide),
            (Neighbourhood::Window, Some(incumbent)) => {
                let window = self.window(random);
                self.around(incumbent, |_, t| !window.contains(&t))
            }
            (Neighbourhood::Agreement, Some(incumbent)) => {
                let values = Master::new(self.setting, guide.clone()).point().commitment;
                let on = |item: usize, t: usize| f64::from(incumbent.on[item][t]);
                self.around(incumbent, |item, t| (values[item][t] - on(item, t)).abs() < AGREES)
            }
        }
    }

    pub(super) fn window(&self, random: &mut Rng) -> Range<usize> {
        let ((least, most), case) = (WINDOW_HOURS, self.setting.system.case());
        let length = ((least + (most - least) * random.f64()) / case.step_h()) as usize;
        let length = length.min(case.periods() * 2 / 3).max(2);
        let end = length / 2 + random.usize(..=case.periods());
        end.saturating_sub(length)..end
    }

    /// The root, with the incumbent's states decided where `is_kept` says so of the unit and period.
    fn around(&self, incumbent: &Schedule, is_kept: impl Fn(usize, usize) -> bool) -> Open {
        let mut node = Node::root(self.apart, self.root.node.duals.of_case.clone());
        for (states, members) in node.states.iter_mut().zip(&self.apart.classes) {
            let (item, on) = (members[0], &incumbent.on[members[0]]);
            let state = |t: usize| is_kept(item, t).then_some(on[t]).or(states[t]);
            *states = (0..on.len()).map(state).collect();
        }
        let mut open = Open::cold(self.apart, node);
        open.offer_schedule(self.apart, incumbent);
        open
    }

    fn take_apart(&self, open: &Open) -> Open {
        let (mut parts, mut first) = (Vec::new(), 0);
        for class in &self.setting.classes {
            parts.push(first..first + class.len());
            first += class.len();
        }
        let of_row = |row: &Arc<CommitmentRow>| {
            let of_term =
                |&term: &Term| parts[term.class].clone().map(move |class| Term { class, ..term });
            let mut terms: Vec<Term> = row.terms.iter().flat_map(of_term).collect();
            terms.sort_by_key(|term| term.class);
            Arc::new(CommitmentRow { terms, ..**row })
        };
        let states = open.node.states.iter().zip(&parts);
        let node = Node {
            rows: open.node.rows.iter().map(of_row).collect(),
            states: states
                .flat_map(|(states, part)| part.clone().map(|_| states.clone()))
                .collect(),
            ..open.node.clone()
        };
        let mut apart = Open::cold(self.apart, node);
        for column in open.in_use() {
            for class in parts[column.class].clone() {
                apart.offer(Column { class, ..column.clone() });
            }
        }
        apart
    }
}
