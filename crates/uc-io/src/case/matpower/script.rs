//! Follows a MATPOWER file's statements. Each that could change what is read is applied or named.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use super::columns::constant;
use super::expression::{self, Scope, Value};
use super::other_fields;
use super::syntax::{self, Row, Statement, is_name};
use crate::case::Diagnostic;
use crate::case::decode::Text;
use crate::case::limits::{MAX_CELLS, MAX_ITEMS};
use crate::case::log::Log;

const SAVE_IT: &str = "Load the case in MATPOWER and write it out with savecase.";

/// The matrices, each with the most columns that are kept. The grid's come first.
const MATRICES: [(&str, usize); 6] = [
    ("bus", 17),
    ("branch", 17),
    ("dcline", 17),
    ("gen", 25),
    ("gencost", 2004),
    ("dclinecost", 2004),
];
/// How many of them describe the grid.
const GRID: usize = 3;

/// The lists with a text for each generator.
const LABELS: [&str; 3] = ["gen_name", "genfuel", "gentype"];

/// How much of the file is read.
#[derive(Clone, Copy, PartialEq, Default)]
pub(super) enum Parts {
    #[default]
    Grid,
    All,
}

/// Statements that change nothing.
const INERT: &str = "define_constants case otherwise catch clc disp format fprintf warning";

/// The parts of the file that are read.
pub(super) struct Matrices {
    pub(super) base_mva: f64,
    pub(super) bus: Vec<Row>,
    pub(super) branch: Vec<Row>,
    pub(super) dcline: Vec<Row>,
    pub(super) has_dcline_costs: bool,
    pub(super) generators: Vec<Row>,
    pub(super) gencost: Vec<Row>,
    pub(super) dclinecost: Vec<Row>,
    /// Each of [`LABELS`] that is there, with its line. One that cannot be followed is empty.
    pub(super) labels: HashMap<String, (usize, Vec<String>)>,
}

#[derive(Default)]
struct Script<'a> {
    file: &'a str,
    /// The name of the case's struct. It is empty in version 1, which has plain variables.
    root: Option<String>,
    parts: Parts,
    /// In the order of [`MATRICES`].
    matrices: [Vec<Row>; 6],
    labels: HashMap<String, (usize, Vec<String>)>,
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

pub(super) fn run(text: &Text, parts: Parts, log: &mut Log) -> Option<Matrices> {
    let mut script = Script { file: &text.file, parts, ..Script::default() };
    syntax::for_each_statement(&text.content, |statement| script.step(statement, log))?;
    let base = script.root.as_ref().map(|root| format!("{root}.baseMVA"));
    let base = base.and_then(|name| script.element(name.trim_start_matches('.'), 0, 0));
    let has_dcline_costs = script.named.contains("dclinecost");
    let [bus, branch, dcline, generators, gencost, dclinecost] = script.matrices;
    let (base_mva, labels) = (base.unwrap_or(100.0), script.labels);
    Some(Matrices {
        base_mva,
        bus,
        branch,
        dcline,
        has_dcline_costs,
        generators,
        gencost,
        dclinecost,
        labels,
    })
}

impl Script<'_> {
    /// The names of the matrices that are read.
    fn wanted(&self) -> impl Iterator<Item = &'static str> + use<> {
        let count = if self.parts == Parts::All { MATRICES.len() } else { GRID };
        MATRICES[..count].iter().map(|matrix| matrix.0)
    }

    fn step(&mut self, statement: &Statement, log: &mut Log) -> Option<()> {
        match (statement.first_word(), statement.assignment()) {
            ("function" | "return", _) => self.has_ended |= !self.matrices[0].is_empty(),
            (word @ ("if" | "for" | "while" | "switch" | "try" | "else" | "elseif"), assigned) => {
                self.blocks += usize::from(!word.starts_with("else"));
                let counter = assigned.and_then(|(head, _)| head.rsplit(|c| !is_name(c)).next());
                self.variables.extend(counter.map(|name| (name.to_owned(), None)));
                // A block's first statement may follow its condition with no separator.
                let edits = |name| statement.text.contains(&format!(".{name}("));
                if word != "for"
                    && assigned.is_some()
                    && let Some(matrix) = self.wanted().position(edits)
                {
                    self.not_run(statement, matrix, log);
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
        if self.wanted().any(|name| name == field) && self.root.is_none() {
            self.root = Some(root.to_owned());
        }
        let is_certain = self.blocks == 0 && !self.has_ended;
        if let Some(matrix) = self.matrix(path) {
            return self.assign_matrix(statement, matrix, rest.trim(), value, is_certain, log);
        }
        if LABELS.contains(&field) && self.root.as_deref() == Some(root) {
            let texts = syntax::texts(value).filter(|_| rest.is_empty() && is_certain);
            self.labels.insert(field.to_owned(), (statement.line, texts.unwrap_or_default()));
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

    /// The position in [`MATRICES`] of the matrix that a name such as `mpc.bus` stands for.
    fn matrix(&self, path: &str) -> Option<usize> {
        let (root, field) = path.split_once('.').unwrap_or(("", path));
        self.wanted().position(|name| name == field && self.root.as_deref() == Some(root))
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
        match literal.map(|body| syntax::rows(self.file, statement.line, body, MATRICES[matrix].1))
        {
            Some(Ok(rows)) => {
                self.matrices[matrix] = rows;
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
            None => self.not_run(statement, matrix, log),
        }
        Some(())
    }

    /// Replaces a matrix, or replaces, adds or deletes a part of it. After `None` it is unchanged.
    fn edit(&mut self, matrix: usize, subscripts: &str, value: &str, line: usize) -> Option<()> {
        let value = self.evaluate(value)?;
        if subscripts.is_empty() {
            let width = value.width.clamp(1, MATRICES[matrix].1);
            let row = |values: &[f64]| Row { line, values: values[..width].to_vec() };
            (value.numbers.len() <= MAX_ITEMS * value.width).then_some(())?;
            self.matrices[matrix] = value.numbers.chunks(value.width.max(1)).map(row).collect();
            return Some(());
        }
        let size = size_of(&self.matrices[matrix]);
        let inner = subscripts.strip_prefix('(')?.strip_suffix(')')?;
        let [rows, columns] = expression::subscripts(inner, size, self)?;
        self.spend(size[0] + rows.len() * columns.len())?;
        let table = &mut self.matrices[matrix];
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

    /// Reports an edit of a matrix that cannot be followed.
    fn not_run(&self, statement: &Statement, matrix: usize, log: &mut Log) {
        let (what, name) = (if matrix < GRID { "grid" } else { "case" }, MATRICES[matrix].0);
        let problem =
            format!("code that changes the {what} is not run, so mpc.{name} would lack this edit");
        let message = self.about(statement, &problem, SAVE_IT);
        // Grids with an edit in the middle of a line have always been accepted, and stay so.
        let is_fault = statement.leads_its_line || self.parts == Parts::All;
        if is_fault { log.fault(message) } else { log.warn(message) }
    }

    /// Reports a call whose effect is unknown.
    fn may_change(&self, statement: &Statement, log: &mut Log) {
        // A switch only turns on the table that it is named after, which has its own message.
        if !statement.text.contains("toggle_") {
            let what = if self.parts == Parts::All { "the case" } else { "buses or branches" };
            let problem = &format!("is not run, so any change that it makes to {what} is missing");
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
            (Some(matrix), _) => Some(size_of(&self.matrices[matrix])),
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
            (Some(matrix), _) => self.matrices[matrix][row].values.get(column).copied(),
            (None, Some(value)) => Some(value.as_ref()?.numbers[row * width + column]),
            (None, None) => constant(name),
        }
    }
}
