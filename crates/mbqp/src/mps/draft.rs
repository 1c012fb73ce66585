//! The model while it is being read: its rows, columns and right-hand sides.

use std::collections::{HashMap, HashSet};

use sprs::TriMat;

use super::bounds::{Column, Mention};
use super::quadratic::Quadratic;
use super::sense::Sense;
use super::text::{coefficient, limit};
use super::{Model, MpsError};
use crate::Problem;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Free,
    Equal,
    AtMost,
    AtLeast,
}

struct Row<'a> {
    name: &'a str,
    kind: Kind,
    line: usize,
    rhs: Option<f64>,
    range: Option<f64>,
}

#[derive(Default)]
pub(super) struct Draft<'a> {
    /// The line being read.
    pub(super) line: usize,
    pub(super) name: Option<&'a str>,
    pub(super) columns: Vec<Column<'a>>,
    pub(super) quadratic: Quadratic,
    pub(super) sense: Sense,
    objective: Option<&'a str>,
    rows: Vec<Row<'a>>,
    row_index: HashMap<&'a str, usize>,
    column_index: HashMap<&'a str, usize>,
    entries: HashMap<(usize, usize), f64>,
    within_integer_markers: bool,
    /// The first set named in each of RHS, RANGES and BOUNDS.
    sets: HashMap<&'static str, &'a str>,
    warned: HashSet<&'static str>,
    warnings: Vec<String>,
}

impl<'a> Draft<'a> {
    pub(super) fn warn_once(&mut self, topic: &'static str, warning: impl FnOnce() -> String) {
        if self.warned.insert(topic) {
            self.warnings.push(format!("line {}: {}", self.line, warning()));
        }
    }

    pub(super) fn choose_objective(&mut self, name: &'a str) -> Result<(), String> {
        if !self.columns.is_empty() {
            return Err("OBJNAME must come before COLUMNS".to_owned());
        }
        self.objective = Some(name);
        Ok(())
    }

    pub(super) fn is_objective(&self, name: &str) -> Result<bool, String> {
        self.row(name).map(|_| self.objective == Some(name))
    }

    fn row(&self, name: &str) -> Result<usize, String> {
        self.row_index.get(name).copied().ok_or_else(|| format!("row `{name}` is not in ROWS"))
    }

    pub(super) fn has_row(&self, name: &str) -> bool {
        self.row_index.contains_key(name)
    }

    pub(super) fn has_column(&self, name: &str) -> bool {
        self.column_index.contains_key(name)
    }

    /// The column of this name, which is added if it is new.
    pub(super) fn column(&mut self, name: &'a str, mention: Mention) -> usize {
        let index = *self.column_index.entry(name).or_insert(self.columns.len());
        if index == self.columns.len() {
            self.columns.push(Column::new(name, self.line));
        }
        self.columns[index].mention = self.columns[index].mention.max(mention);
        index
    }

    /// Whether lines of this set count. A file may hold several, of which the first is used.
    pub(super) fn uses_set(&mut self, section: &'static str, set: Option<&'a str>) -> bool {
        let Some(set) = set else { return true };
        let first = *self.sets.entry(section).or_insert(set);
        if first != set {
            self.warn_once(section, || {
                format!("{section} set `{set}` is ignored: only the first, `{first}`, is used")
            });
        }
        first == set
    }

    pub(super) fn add_row(&mut self, fields: &[&'a str]) -> Result<(), String> {
        let &[kind, name] = fields else {
            return Err("a line of ROWS has a type (N, E, L or G) and a name".to_owned());
        };
        let kind = match kind {
            "N" | "n" => Kind::Free,
            "E" | "e" => Kind::Equal,
            "L" | "l" => Kind::AtMost,
            "G" | "g" => Kind::AtLeast,
            _ => return Err(format!("unknown row type `{kind}`; expected N, E, L or G")),
        };
        if let Some(first) = self.row_index.insert(name, self.rows.len()) {
            return Err(format!("row `{name}` is already on line {}", self.rows[first].line));
        }
        if kind == Kind::Free && *self.objective.get_or_insert(name) != name {
            self.warn_once("free", || {
                format!("row `{name}` is ignored, like any other N row that is not the objective")
            });
        }
        self.rows.push(Row { name, kind, line: self.line, rhs: None, range: None });
        Ok(())
    }

    pub(super) fn add_entries(&mut self, fields: &[&'a str]) -> Result<(), String> {
        let keyword = |field: &str| field.trim_matches(['\'', '"']).to_ascii_uppercase();
        if let &[.., marker, kind] = fields
            && !self.row_index.contains_key(marker)
            && keyword(marker) == "MARKER"
        {
            self.within_integer_markers = match keyword(kind).as_str() {
                "INTORG" => true,
                "INTEND" => false,
                "SOSORG" | "SOSEND" => return Err("SOS sets are not supported".to_owned()),
                _ => return Err(format!("unknown marker {kind}; expected 'INTORG' or 'INTEND'")),
            };
            return Ok(());
        }
        let (&[name, _, _] | &[name, _, _, _, _]) = fields else {
            return Err("a line of COLUMNS has a column, then one or two pairs of a row and a \
                        number"
                .to_owned());
        };
        let column = self.column(name, Mention::Columns);
        self.columns[column].integer |= self.within_integer_markers;
        for &[row, value] in fields[1..].as_chunks().0 {
            if self.entries.insert((self.row(row)?, column), coefficient(value)?).is_some() {
                return Err(format!("column `{name}` has a second coefficient in row `{row}`"));
            }
        }
        Ok(())
    }

    pub(super) fn add_rhs(&mut self, fields: &[&'a str]) -> Result<(), String> {
        for &[name, field] in self.pairs("RHS", fields)? {
            let index = self.row(name)?;
            let row = &mut self.rows[index];
            let value = if row.kind == Kind::Free { coefficient(field)? } else { limit(field)? };
            let open_side = if value > 0.0 { Kind::AtMost } else { Kind::AtLeast };
            if value.is_infinite() && row.kind != open_side {
                return Err(format!("row `{name}` can never reach `{field}`, which is infinite"));
            }
            if row.rhs.replace(value).is_some() {
                return Err(format!("row `{name}` has a second right-hand side"));
            }
        }
        Ok(())
    }

    pub(super) fn add_ranges(&mut self, fields: &[&'a str]) -> Result<(), String> {
        for &[name, field] in self.pairs("RANGES", fields)? {
            let index = self.row(name)?;
            if self.rows[index].range.replace(limit(field)?).is_some() {
                return Err(format!("row `{name}` has a second range"));
            }
            if self.rows[index].kind == Kind::Free {
                self.warn_once("range", || format!("the range of N row `{name}` is ignored"));
            }
        }
        Ok(())
    }

    /// The (row, number) pairs of a line, which may begin with the name of its set.
    fn pairs<'f>(
        &mut self,
        section: &'static str,
        fields: &'f [&'a str],
    ) -> Result<&'f [[&'a str; 2]], String> {
        let (set, pairs) = fields.as_rchunks();
        // In `rhs row1`, the fault is the missing number, and not a row called `rhs`.
        let cut_short = pairs
            .last()
            .is_none_or(|[_, value]| limit(value).is_err() && self.row_index.contains_key(value));
        if cut_short || pairs.len() > 2 {
            return Err(format!(
                "a line of {section} has a set name, then one or two pairs of a row and a number"
            ));
        }
        Ok(if self.uses_set(section, set.first().copied()) { pairs } else { &[] })
    }

    pub(super) fn finish(mut self) -> Result<Model, MpsError> {
        let objective = self.objective_row()?;
        super::bounds::check_declared(&self.columns, &mut self.warnings)?;
        let maximize = self.sense.settle(&mut self.warnings);
        let sign = if maximize { -1.0 } else { 1.0 };
        let mut problem = Problem::new(vec![0.0; self.columns.len()]);
        let mut row_names = Vec::new();
        let mut position = vec![None; self.rows.len()];
        for (i, row) in self.rows.iter().enumerate().filter(|(_, row)| row.kind != Kind::Free) {
            let (lower, upper) = row.limits()?;
            position[i] = Some(row_names.len());
            row_names.push(row.name.to_owned());
            problem.row_lower.push(lower);
            problem.row_upper.push(upper);
        }
        let mut matrix = TriMat::new((row_names.len(), self.columns.len()));
        for (&(row, column), &value) in self.entries.iter().filter(|(_, value)| **value != 0.0) {
            if let Some(i) = position[row] {
                matrix.add_triplet(i, column, value);
            } else if Some(row) == objective {
                problem.linear[column] = sign * value;
            }
        }
        problem.rows = matrix.to_csr();
        // A right-hand side on the objective is the constant, moved across the equals sign.
        problem.constant = objective.and_then(|i| self.rows[i].rhs).map_or(0.0, |rhs| -sign * rhs);
        problem.quadratic = self.quadratic.matrix(self.columns.len(), sign, &mut self.warnings);
        super::bounds::apply(&self.columns, &mut problem, &mut self.warnings)?;
        Ok(Model {
            problem,
            name: self.name.unwrap_or_default().to_owned(),
            column_names: self.columns.iter().map(|column| column.name.to_owned()).collect(),
            row_names,
            maximize,
            warnings: self.warnings,
        })
    }

    fn objective_row(&mut self) -> Result<Option<usize>, MpsError> {
        let Some(name) = self.objective else {
            self.warnings.push("there is no N row, so the objective has no linear part".to_owned());
            return Ok(None);
        };
        match self.row(name) {
            Ok(i) if self.rows[i].kind == Kind::Free => Ok(Some(i)),
            found => Err(MpsError {
                line: found
                    .map_or(self.rows.first().map_or(1, |row| row.line), |i| self.rows[i].line),
                cause: format!("OBJNAME is `{name}`, but ROWS has no N row of that name"),
            }),
        }
    }
}

impl Row<'_> {
    fn limits(&self) -> Result<(f64, f64), MpsError> {
        let rhs = self.rhs.unwrap_or(0.0);
        Ok(match (self.kind, self.range) {
            (_, Some(_)) if rhs.is_infinite() => {
                let cause = format!("row `{}` has a range, but no finite end for it", self.name);
                return Err(MpsError { line: self.line, cause });
            }
            (Kind::AtMost, range) => (range.map_or(f64::NEG_INFINITY, |r| rhs - r.abs()), rhs),
            (Kind::AtLeast, range) => (rhs, range.map_or(f64::INFINITY, |r| rhs + r.abs())),
            (_, range) => {
                (rhs + range.unwrap_or(0.0).min(0.0), rhs + range.unwrap_or(0.0).max(0.0))
            }
        })
    }
}
