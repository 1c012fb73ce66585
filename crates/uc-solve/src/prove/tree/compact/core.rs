//! A core's linear form, with the decisions and the rows that a dive or a node adds to it.

use std::collections::BTreeMap;
use std::sync::Arc;

use uc_model::decomposition::StateValue;

use crate::basis::Basis;
use crate::engine::{Task, Work};
use crate::lp::{Limits, Lp, Outcome, Status};
use crate::prove::tree::cuts::separate;
use crate::prove::tree::master::{Goal, Open, Point};
use crate::prove::tree::node::{Duals, Node};
use crate::prove::tree::row::{CommitmentRow, Mix};
use crate::prove::tree::setting::Setting;
use crate::prove::tree::start::Start;
use crate::search::{Cell, States};

/// A round adds at most this many cuts, or one for every third period.
const MOST_CUTS: usize = 16;
/// The work of looking for cuts, for each unit and period; and of a copy, for each variable.
const SEPARATION_WORK: Work = 100.0;
const COPY_WORK: Work = 10.0;

/// What all copies of a core share. Each unit is a class of its own.
pub(in crate::prove::tree) struct Form<'a> {
    pub(super) setting: &'a Setting<'a>,
    states: &'a States,
    pub(super) task: Task<'a>,
    /// Being on, and starting, as `[unit][period]`.
    values: Vec<Vec<[StateValue; 2]>>,
}

impl<'a> Form<'a> {
    pub(super) fn new(setting: &'a Setting<'a>, states: &'a States, task: Task<'a>) -> Self {
        let mut values = task.decoder.state_values();
        let terms = values.iter_mut().flatten().flatten().filter_map(|it| it.term.as_mut());
        terms.for_each(|term| term.0 = task.pooling.column(term.0));
        Self { setting, states, values, task }
    }
}

#[derive(Clone)]
pub(super) struct Core<'a> {
    pub(super) form: &'a Form<'a>,
    /// Its rows are the last of `lp`.
    pub(super) node: Node,
    pub(super) lp: Lp,
    /// The objective after the last solve. Infinite if that found no point.
    pub(super) value: f64,
    work: Work,
}

impl<'a> Core<'a> {
    pub(super) fn new(form: &'a Form<'a>, open: Open) -> Self {
        let (mut node, start) = (open.node, open.start);
        let (rows, lp) = (std::mem::take(&mut node.rows), form.task.linear());
        let duals = std::mem::take(&mut node.duals.of_node);
        let mut this = Self { form, node, lp, value: f64::NEG_INFINITY, work: 0.0 };
        rows.into_iter().for_each(|row| this.add_row(row));
        (0..form.values.len()).for_each(|item| this.apply_states(item));
        this.node.duals.of_node = duals;
        start.inspect(|start| start.basis.start(&mut this.lp, &form.task.index, &start.rows));
        this
    }

    /// The variable in `lp` of one of the node's own rows.
    fn variable_of(&self, row: usize) -> usize {
        self.lp.variable_count() - self.node.rows.len() + row
    }

    /// The node with its basis, less the cuts that are slack.
    pub(super) fn store(&self) -> Open {
        let status = |k: usize| self.lp.status(self.variable_of(k));
        let is_idle = |k: usize| {
            self.node.rows[k].is_cut
                && self.node.duals.of_node[k] == 0.0
                && matches!(status(k), Status::Basic(_))
        };
        let kept = || (0..self.node.rows.len()).filter(|&k| !is_idle(k));
        let mut node = self.node.clone();
        node.rows = kept().map(|k| self.node.rows[k].clone()).collect();
        node.duals.of_node = kept().map(|k| self.node.duals.of_node[k]).collect();
        let basis = Basis::of(&self.lp, &self.form.task.index);
        let with_dual = |k: usize| (status(k), self.lp.reduced_cost(self.variable_of(k)));
        Open::on_core(node, Start { basis, rows: kept().map(with_dual).collect() })
    }

    /// Raises the node's bound to its Lagrangian at the form's duals. If that falls short of the form's
    /// value, it returns the states that the core should open.
    pub(super) fn prove(&mut self, goal: Goal) -> Vec<Cell> {
        let setting = self.form.setting;
        self.node.duals = self.duals();
        let responses = self.node.respond(setting, &self.node.duals);
        self.node.bound = self.node.bound.max(responses.bound);
        self.work += responses.work;
        let enough = (self.value - 2.0 * goal.least_rise).min(goal.target);
        if self.node.bound >= enough {
            Vec::new()
        } else {
            self.node.states_to_open(setting, self.form.states)
        }
    }

    /// Makes one of the node's rows a branch with these limits.
    pub(super) fn limit_row(&mut self, k: usize, (lower, upper): (f64, f64)) {
        let row =
            CommitmentRow { terms: self.node.rows[k].terms.clone(), lower, upper, is_cut: false };
        let constant = self.in_columns(&row).1;
        self.lp.set_bounds(self.variable_of(k), (lower - constant, upper - constant));
        self.node.rows[k] = Arc::new(row);
    }

    /// A copy whose only work is that of copying.
    pub(super) fn fork(&self) -> Self {
        let mut copy = self.clone();
        copy.take_work();
        copy.work = COPY_WORK * self.lp.variable_count() as Work;
        copy
    }

    pub(super) fn take_work(&mut self) -> Work {
        self.lp.take_work() + std::mem::take(&mut self.work)
    }

    fn of(&self, value: StateValue) -> f64 {
        value.constant + value.term.map_or(0.0, |(j, weight)| weight * self.lp.value(j))
    }

    /// A unit's on/off values.
    pub(super) fn on(&self, item: usize) -> impl Iterator<Item = f64> {
        self.form.values[item].iter().map(|&[on, _]| self.of(on))
    }

    pub(super) fn mix(&self) -> Mix {
        let table = |k: usize| {
            let series =
                |unit: &Vec<[StateValue; 2]>| unit.iter().map(|it| self.of(it[k])).collect();
            self.form.values.iter().map(series).collect()
        };
        Mix { on: table(0), starts: table(1) }
    }

    pub(super) fn point(&self) -> Point {
        let commitment = (0..self.form.values.len()).map(|item| self.on(item).collect()).collect();
        Point { value: self.value, commitment }
    }

    pub(super) fn decide(&mut self, item: usize, decisions: impl Iterator<Item = (usize, bool)>) {
        let mut states = self.node.states[item].to_vec();
        decisions.for_each(|(t, on)| states[t] = Some(on));
        self.node.states[item] = states.into();
        self.apply_states(item);
    }

    fn apply_states(&mut self, item: usize) {
        for (state, [on, _]) in self.node.states[item].iter().zip(&self.form.values[item]) {
            if let (Some(state), Some((j, _))) = (state, on.term) {
                self.lp.set_bounds(j, (f64::from(*state), f64::from(*state)));
            }
        }
    }

    /// A row's entry for each column, and its constant.
    fn in_columns(&self, row: &CommitmentRow) -> (BTreeMap<usize, f64>, f64) {
        let (mut entries, mut constant) = (BTreeMap::new(), 0.0);
        for term in &row.terms {
            let values = self.form.values[term.class][term.period];
            for (factor, value) in [term.on, term.start].into_iter().zip(values) {
                constant += factor * value.constant;
                if let Some((j, weight)) = value.term {
                    *entries.entry(j).or_insert(0.0) += factor * weight;
                }
            }
        }
        (entries, constant)
    }

    pub(super) fn add_row(&mut self, row: Arc<CommitmentRow>) {
        let (entries, constant) = self.in_columns(&row);
        let entries = entries.iter().map(|(&j, &value)| (j, value)).filter(|it| it.1.abs() > 1e-12);
        self.lp.add_row(entries, (row.lower - constant, row.upper - constant));
        self.node.rows.push(row);
        self.node.duals.of_node.push(0.0);
    }

    /// Solves, unless the value reaches the cutoff or the pivots run out first. Returns the value.
    pub(super) fn solve(&mut self, limits: Limits) -> f64 {
        let is_infeasible = self.lp.solve(limits) == Outcome::Infeasible;
        self.value = if is_infeasible { f64::INFINITY } else { self.lp.objective() };
        self.value
    }

    pub(super) fn duals(&self) -> Duals {
        let (all, own) = (self.lp.duals(), &self.node.rows);
        let of_node = own.iter().zip(&all[all.len() - own.len()..]);
        let (of_node, task) =
            (of_node.map(|(row, &dual)| row.admissible(dual)).collect(), &self.form.task);
        Duals { of_case: task.decoder.duals(&task.pooling.duals(all)), of_node }
    }

    /// Adds cuts and solves again, while that pays and for at most so many rounds.
    pub(super) fn cut(&mut self, goal: Goal, rounds: usize) {
        for _ in 0..rounds {
            if self.cut_once(goal) != Some(true) {
                return;
            }
        }
    }

    /// Returns whether the value has risen enough for that to pay. `None` if there is no cut to add.
    pub(super) fn cut_once(&mut self, goal: Goal) -> Option<bool> {
        let setting = self.form.setting;
        if !setting.uses_cuts || goal.ends(self.value) {
            return None;
        }
        self.node.duals = self.duals();
        let (before, cuts) = (self.value, separate(setting, &self.node, &self.mix()));
        if cuts.is_empty() {
            return None;
        }
        self.work += SEPARATION_WORK * (setting.unit_classes * setting.periods()) as Work;
        let cuts = cuts.into_iter().take(MOST_CUTS.max(setting.periods() / 3));
        cuts.for_each(|cut| self.add_row(Arc::new(cut)));
        Some(self.solve(goal.limits()) - before >= 2.0 * goal.least_rise)
    }
}
