//! What is kept of a master between solves, so that a node starts from its parent's basis.

use std::sync::Arc;

use uc_model::Schedule;

use super::Master;
use super::rows::Place;
use crate::prove::simplex::Status;
use crate::prove::tree::node::Node;
use crate::prove::tree::row::{Column, Term};
use crate::prove::tree::setting::Setting;
use crate::prove::tree::start::Start;

/// For each row, so many columns that are not in use are kept.
const SPARE_COLUMNS: usize = 2;
/// A master is tidied once it has so many columns for each row, beside one for each class.
const MOST_COLUMNS: usize = 6;
/// Plans whose activities differ by less than this are the same.
const SAME_ACTIVITY: f64 = 1e-4;

/// A node that waits to be solved.
#[derive(Clone)]
pub(in crate::prove::tree) struct Open {
    pub(in crate::prove::tree) node: Node,
    pub(super) basis: Basis,
    /// In place of that, if nodes are solved on a core.
    pub(in crate::prove::tree) start: Option<Arc<Start>>,
}

#[derive(Clone, Default)]
pub(super) struct Basis {
    pub(super) columns: Vec<(Arc<Column>, Status)>,
    /// The case's rows that are not dormant, in order.
    pub(super) case_rows: Vec<usize>,
    /// Of the three variables of each of those rows, and then of the node's.
    pub(super) rows: Vec<[Status; 3]>,
    pub(super) offers: Vec<Status>,
}

impl Open {
    /// A node with no basis but the plans that answer its duals. Its bound becomes theirs.
    pub(in crate::prove::tree) fn cold(setting: &Setting, mut node: Node) -> Self {
        node.duals.of_case.resize(setting.rows.len(), 0.0);
        let responses = node.respond(setting, &node.duals);
        node.bound = responses.bound;
        let key = |(class, plan)| (Arc::new(setting.column(class, plan)), Status::Key);
        let columns = responses.plans.into_iter().enumerate().map(key).collect();
        let is_awake = |&r: &usize| !setting.may_rest[r] || node.duals.of_case[r] != 0.0;
        let case_rows = (0..setting.rows.len()).filter(is_awake).collect();
        Self { node, basis: Basis { columns, case_rows, ..Basis::default() }, start: None }
    }

    pub(in crate::prove::tree) fn on_core(node: Node, start: Start) -> Self {
        Self { node, basis: Basis::default(), start: Some(Arc::new(start)) }
    }

    /// A node that is older than some of the case's rows begins cold.
    pub(super) fn with_rows_of(self, setting: &Setting) -> Self {
        let is_current = self.node.duals.of_case.len() == setting.rows.len();
        if is_current { self } else { Self::cold(setting, self.node) }
    }

    /// The columns of the basis.
    pub(in crate::prove::tree) fn in_use(&self) -> impl Iterator<Item = &Column> {
        self.basis.columns.iter().filter(|it| it.1 != Status::AtLower).map(|it| &*it.0)
    }

    /// Gives a cold node another column, unless it has that plan or its rows are not the same.
    pub(in crate::prove::tree) fn offer(&mut self, column: Column) {
        let key = &self.basis.columns[column.class].0;
        let differs = |(a, b): (&f64, &f64)| (a - b).abs() > SAME_ACTIVITY;
        let is_new =
            column.on != key.on || column.activities.iter().zip(&key.activities).any(differs);
        if is_new && column.activities.len() == key.activities.len() {
            self.basis.columns.push((Arc::new(column), Status::AtLower));
        }
    }

    /// Gives a cold node the plans of a schedule.
    pub(in crate::prove::tree) fn offer_schedule(
        &mut self,
        setting: &Setting,
        schedule: &Schedule,
    ) {
        for (class, members) in setting.classes.iter().enumerate() {
            for &member in *members {
                self.offer(setting.column(class, setting.system.plan_in(member, schedule)));
            }
        }
    }

    /// Drops the spare columns that go against the node's states.
    pub(in crate::prove::tree) fn drop_ruled_out(&mut self) {
        let is_kept =
            |it: &(Arc<Column>, Status)| it.1 != Status::AtLower || self.node.allows(&it.0);
        self.basis.columns.retain(is_kept);
    }

    /// About how many bytes it holds, with its share of what other nodes hold too.
    pub(in crate::prove::tree) fn bytes(&self) -> usize {
        fn share<T: ?Sized>(shared: &Arc<T>, further: usize) -> usize {
            16 + (64 + size_of_val(&**shared) + further) / Arc::strong_count(shared)
        }
        let columns = self.basis.columns.iter().map(|it| &it.0);
        let columns = columns.map(|it| share(it, 8 * it.activities.len() + 2 * it.on.len()));
        let rows = self.node.rows.iter().map(|it| share(it, size_of::<Term>() * it.terms.len()));
        let states = self.node.states.iter().map(|it| share(it, 0));
        columns.chain(rows).chain(states).sum::<usize>()
            + 11 * self.basis.rows.len()
            + self.start.as_ref().map_or(0, |start| start.basis.bytes())
    }
}

impl Master<'_> {
    /// The node with its basis, less the rows that are slack and the columns that are far from use.
    pub(in crate::prove::tree) fn store(&self) -> Open {
        let (mut node, lp, kept) = (self.node.clone(), &self.lp, self.rows_to_keep());
        let (mut case_rows, mut own) = (Vec::new(), Vec::new());
        for &row in &kept {
            match self.places[row] {
                Place::Case(r) => case_rows.push(r),
                Place::Node(k) => own.push(k),
            }
        }
        node.rows = own.iter().map(|&k| self.node.rows[k].clone()).collect();
        node.duals.of_node = own.iter().map(|&k| self.node.duals.of_node[k]).collect();

        let (mut columns, mut spare): (Vec<_>, Vec<_>) =
            self.columns.iter().partition(|(j, _)| lp.status(*j) != Status::AtLower);
        spare.retain(|(_, column)| node.allows(column));
        spare.sort_by(|a, b| lp.reduced_cost(a.0).total_cmp(&lp.reduced_cost(b.0)));
        columns.extend(spare.into_iter().take(SPARE_COLUMNS * kept.len()));
        let basis = Basis {
            columns: columns.into_iter().map(|(j, it)| (it.clone(), lp.status(*j))).collect(),
            case_rows,
            rows: kept.iter().map(|&r| lp.row(r).all().map(|j| lp.status(j))).collect(),
            offers: self.offers.iter().map(|&j| lp.status(j)).collect(),
        };
        Open { node, basis, start: None }
    }

    pub(super) fn is_crowded(&self) -> bool {
        self.columns.len() > self.setting.classes.len() + MOST_COLUMNS * self.widths.len()
    }

    /// Drops what [`Master::store`] does.
    pub(in crate::prove::tree) fn tidy(&mut self) {
        let mut tidy = Self::new(self.setting, self.store());
        tidy.widths = self.rows_to_keep().into_iter().map(|r| self.widths[r]).collect();
        (tidy.at_centre, tidy.other_work) = (self.at_centre, self.work());
        *self = tidy;
    }
}
