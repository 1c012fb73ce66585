//! Follows a MATPOWER file's statements. Each that could change the grid is applied or named.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use super::columns::constant;
use super::expression::{self, Scope, Value};
use super::other_fields;
use super::syntax::{self, MAX_COLUMNS, Row, Statement, is_name};
use crate::case::Diagnostic;
use crate::case::decode::Text;
use crate::case::limits::{MAX_CELLS, MAX_ITEMS};
use crate::case::log::Log;

const SAVE_IT: &str = "Load the case in MATPOWER and write it out with savecase.";

/// The matrices that describe the grid.
const GRID: [&str; 3] = ["bus", "branch", "dcline"];

/// Statements that change nothing.
const INERT: &str = "define_constants case otherwise catch clc disp format fprintf warning";

/// The parts of the file that describe the grid.
pub(super) struct Matrices {
    pub(super) base_mva: f64,
    pub(super) bus: Vec<Row>,
    pub(super) branch: Vec<Row>,
    pub(super) dcline: Vec<Row>,
    pub(super) has_dcline_costs: bool,
}

#[derive(Default)]
struct Script<'a> {
    file: &'a str,
    /// The name of the case's struct. It is empty in version 1, which has plain variables.
    root: Option<String>,
    /// In the order of [`GRID`].
    grid: [Vec<Row>; 3],
    variables: HashMap<String, Option<Value>>,
    /// How many blocks, such as `if` and `for`, are open.
    blocks: usize,
    /// Whether the case's function has returned, or another has begun.
    has_ended: bool,
    /// The fields that a warning has named.
    named: HashSet<String>,
    /// How many numbers the code has handled. Past a limit, no more of it is run.
    work: Cell<usize>,
}

pub(super) fn run(text: &Text, log: &mut Log) -> Option<Matrices> {
    let mut script = Script { file: &text.file, ..Script::default() };
    syntax::for_each_statement(&text.content, |statement| script.step(statement, log))?;
    let base = script.root.as_ref().map(|root| format!("{root}.baseMVA"));
    let base = base.and_then(|name| script.element(name.trim_start_matches('.'), 0, 0));
    let has_dcline_costs = script.named.contains("dclinecost");
    let [bus, branch, dcline] = script.grid;
    Some(Matrices { base_mva: base.unwrap_or(100.0), bus, branch, dcline, has_dcline_costs })
}

impl Script<'_> {
    fn step(&mut self, statement: &Statement, log: &mut Log) -> Option<()> {
        match (statement.first_word(), statement.assignment()) {
            ("function" | "return", _) => self.has_ended |= !self.grid[0].is_empty(),
            (word @ ("if" | "for" | "while" | "switch" | "try" | "else" | "elseif"), assigned) => {
                self.blocks += usize::from(!word.starts_with("else"));
                let counter = assigned.and_then(|(head, _)| head.rsplit(|c| !is_name(c)).next());
                self.variables.extend(counter.map(|name| (name.to_owned(), None)));
                // A block's first statement may follow its condition with no separator.
                let edits = |name| statement.text.contains(&format!(".{name}("));
                if word != "for" && assigned.is_some() && GRID.into_iter().any(edits) {
                    self.not_run(statement, "the grid", log);
                }
            }
            ("end" | "endif" | "endfor" | "endwhile" | "endswitch" | "endfunction", _) => {
                self.blocks = self.blocks.saturating_sub(1);
            }
            (_, Some((target, value))) => self.assign(statement, target, value, log)?,
            (word, None) if INERT.split(' ').any(|known| known == word) => {}
            (_, None) => self.may_change(statement, log),
        }
        Some(())
    }

    fn assign(
        &mut self,
        statement: &Statement,
        target: &str,
        value: &str,
        log: &mut Log,
    ) -> Option<()> {
        let (path, rest) =
            target.split_at(target.find(|c| !is_name(c) && c != '.').unwrap_or(target.len()));
        let (root, field) = path.split_once('.').unwrap_or(("", path));
        if GRID.contains(&field) && self.root.is_none() {
            self.root = Some(root.to_owned());
        }
        let is_certain = self.blocks == 0 && !self.has_ended;
        if let Some(matrix) = self.matrix(path) {
            return self.assign_matrix(statement, matrix, rest.trim(), value, is_certain, log);
        }
        let names = || target.split(|c| !is_name(c)).filter(|name| !name.is_empty());
        if path.is_empty() && value.starts_with("idx_") {
            // These give the columns their usual names.
        } else if root.is_empty() || field == "baseMVA" {
            if names().any(|name| Some(name) == self.root.as_deref()) && field != "baseMVA" {
                self.may_change(statement, log);
            } else if path.is_empty() {
                self.variables.extend(names().map(|name| (name.to_owned(), None)));
            } else {
                let known = self.evaluate(value).filter(|_| rest.is_empty() && is_certain);
                self.variables.insert(path.to_owned(), known);
            }
        } else if !matches!(value, "[]" | "{}") {
            self.name_table(statement, root, field.split('.').next().unwrap_or(field), log);
        }
        Some(())
    }

    /// The position in [`GRID`] of the matrix that a name such as `mpc.bus` stands for.
    fn matrix(&self, path: &str) -> Option<usize> {
        let (root, field) = path.split_once('.').unwrap_or(("", path));
        GRID.iter().position(|name| *name == field && self.root.as_deref() == Some(root))
    }

    fn assign_matrix(
        &mut self,
        statement: &Statement,
        matrix: usize,
        subscripts: &str,
        value: &str,
        is_certain: bool,
        log: &mut Log,
    ) -> Option<()> {
        let literal = value.strip_prefix('[').filter(|_| subscripts.is_empty());
        match literal.map(|body| syntax::rows(self.file, statement.line, body)) {
            Some(Ok(rows)) => {
                self.grid[matrix] = rows;
                if !is_certain {
                    let problem = "this matrix is taken as it stands, though the code around it \
                                   may skip it";
                    log.warn(self.about(statement, problem, SAVE_IT));
                }
            }
            _ if is_certain && self.edit(matrix, subscripts, value, statement.line).is_some() => {}
            Some(Err(fault)) => {
                log.fault(fault);
                return None;
            }
            None => self.not_run(statement, &format!("mpc.{}", GRID[matrix]), log),
        }
        Some(())
    }

    /// Replaces a matrix, or replaces, adds or deletes a part of it. After `None` it is unchanged.
    fn edit(&mut self, matrix: usize, subscripts: &str, value: &str, line: usize) -> Option<()> {
        let value = self.evaluate(value)?;
        if subscripts.is_empty() {
            let width = value.width.clamp(1, MAX_COLUMNS);
            let row = |values: &[f64]| Row { line, values: values[..width].to_vec() };
            (value.numbers.len() <= MAX_ITEMS * value.width).then_some(())?;
            self.grid[matrix] = value.numbers.chunks(value.width.max(1)).map(row).collect();
            return Some(());
        }
        let size = size_of(&self.grid[matrix]);
        let inner = subscripts.strip_prefix('(')?.strip_suffix(')')?;
        let [rows, columns] = expression::subscripts(inner, size, self)?;
        self.spend(size[0] + rows.len() * columns.len())?;
        let table = &mut self.grid[matrix];
        if value.numbers.is_empty() {
            (columns.len() == size[1] && rows.iter().all(|&row| row < size[0])).then_some(())?;
            let (deleted, mut positions) = (HashSet::<usize>::from_iter(rows), 0..);
            table.retain(|_| positions.next().is_some_and(|at| !deleted.contains(&at)));
            return Some(());
        }
        let is_list = rows.len() == 1 || columns.len() == 1;
        let fits = value.numbers.len() == rows.len() * columns.len()
            && (is_list || value.width == columns.len());
        let grows = rows == [size[0]] && size[0] < MAX_ITEMS;
        let is_inside = |&row: &usize| table.get(row).is_some_and(|it| it.values.len() == size[1]);
        let is_sound = (fits || value.as_scalar().is_some())
            && (grows || rows.iter().all(is_inside))
            && columns.iter().all(|&at| at < size[1]);
        is_sound.then_some(())?;
        table.extend(grows.then(|| Row { line, values: vec![0.0; size[1]] }));
        let cells = rows.iter().flat_map(|&row| columns.iter().map(move |&at| (row, at)));
        for ((row, at), &number) in cells.zip(value.numbers.iter().cycle()) {
            table[row].values[at] = number;
        }
        Some(())
    }

    fn evaluate(&self, text: &str) -> Option<Value> {
        self.spend(0)?;
        let value = expression::evaluate(text, self)?;
        self.spend(value.numbers.len()).map(|()| value)
    }

    fn spend(&self, numbers: usize) -> Option<()> {
        self.work.set(self.work.get() + numbers);
        (self.work.get() <= MAX_CELLS).then_some(())
    }

    /// Reports an edit of the grid that cannot be followed.
    fn not_run(&self, statement: &Statement, what: &str, log: &mut Log) {
        let problem =
            format!("code that changes the grid is not run, so {what} would lack this edit");
        let message = self.about(statement, &problem, SAVE_IT);
        // Files with an edit in the middle of a line have always been accepted, and stay so.
        if statement.leads_its_line { log.fault(message) } else { log.warn(message) }
    }

    /// Reports a call whose effect is unknown.
    fn may_change(&self, statement: &Statement, log: &mut Log) {
        // A switch only turns on the table that it is named after, which has its own message.
        if !statement.text.contains("toggle_") {
            let problem = "is not run, so any change that it makes to buses or branches is missing";
            log.warn(self.about(statement, problem, SAVE_IT));
        }
    }

    fn name_table(&mut self, statement: &Statement, root: &str, field: &str, log: &mut Log) {
        if field.is_empty() {
            self.may_change(statement, log);
        } else if self.named.insert(field.to_owned())
            && let Some((effect, remedy)) = other_fields::loss(field)
        {
            let problem = format!("{root}.{field} is not read, so {effect}");
            log.warn(Diagnostic::new(self.file, problem, remedy).on_line(statement.line));
        }
    }

    fn about(&self, statement: &Statement, problem: &str, remedy: &str) -> Diagnostic {
        let start = statement.text.lines().next().unwrap_or_default().trim();
        Diagnostic::new(self.file, problem, remedy).on_line(statement.line).with_value(start)
    }
}

fn size_of(rows: &[Row]) -> [usize; 2] {
    [rows.len(), rows.first().map_or(0, |row| row.values.len())]
}

impl Scope for Script<'_> {
    fn size(&self, name: &str) -> Option<[usize; 2]> {
        match (self.matrix(name), self.variables.get(name)) {
            (Some(matrix), _) => Some(size_of(&self.grid[matrix])),
            (None, Some(value)) => {
                value.as_ref().map(|it| [it.numbers.len() / it.width.max(1), it.width])
            }
            (None, None) => constant(name).map(|_| [1, 1]),
        }
    }

    fn element(&self, name: &str, row: usize, column: usize) -> Option<f64> {
        self.spend(1)?;
        let [_, width] = self.size(name).filter(|size| row < size[0] && column < size[1])?;
        match (self.matrix(name), self.variables.get(name)) {
            (Some(matrix), _) => self.grid[matrix][row].values.get(column).copied(),
            (None, Some(value)) => Some(value.as_ref()?.numbers[row * width + column]),
            (None, None) => constant(name),
        }
    }
}
