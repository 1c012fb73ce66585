//! A table whose cells are those of another, laid out anew. Messages still point into the file.

use super::Table;
use super::grid::Grid;
use super::rows::Selection;
use super::unit::Unit;
use crate::case::Diagnostic;
use crate::case::text::quote;

/// Where a cell of a reshaped table comes from.
#[derive(Clone, Copy)]
pub(in crate::case) enum Place {
    /// A row and a column of the source.
    Cell(u32, u32),
    /// One of the labels, which stand for headings of the source.
    Label(u32),
    /// The source has no such cell.
    Missing,
}

impl Place {
    /// Tables are limited in size, so their positions fit.
    pub(in crate::case) fn cell(row: usize, column: usize) -> Self {
        Self::Cell(row as u32, column as u32)
    }
}

/// The layout of a reshaped table.
#[derive(Default)]
pub(in crate::case) struct Plan {
    /// Each column's heading and unit.
    pub(in crate::case) columns: Vec<(String, String)>,
    /// The cells, row by row.
    pub(in crate::case) places: Vec<Place>,
    /// The row of the source that stands for each row.
    pub(in crate::case) rows: Vec<usize>,
    pub(in crate::case) labels: Vec<String>,
    /// The column of the source whose cells became headings.
    pub(in crate::case) names: Option<usize>,
    /// The columns of the source that have no place.
    pub(in crate::case) unused: Vec<usize>,
    /// How `uc check` describes the source.
    pub(in crate::case) form: &'static str,
}

pub(super) struct Reshaped {
    pub(super) source: Table,
    pub(super) plan: Plan,
}

impl Reshaped {
    pub(super) fn place(&self, row: usize, column: usize) -> Place {
        let width = self.plan.columns.len();
        if column < width { self.plan.places[row * width + column] } else { Place::Missing }
    }

    pub(super) fn cell(&self, row: usize, column: usize) -> &str {
        match self.place(row, column) {
            Place::Cell(row, column) => self.source.cell(row as usize, column as usize),
            Place::Label(label) => &self.plan.labels[label as usize],
            Place::Missing => "",
        }
    }

    /// A message about a cell, at the place in the file that it comes from.
    pub(super) fn at(&self, row: usize, column: usize, problem: &str, remedy: &str) -> Diagnostic {
        let Self { source, plan } = self;
        let heading = plan.columns.get(column).map_or("", |it| &it.0);
        let about_row = |problem: &str, remedy: &str| {
            Diagnostic::new(&source.file, problem, remedy).on_line(source.line(plan.rows[row]))
        };
        match self.place(row, column) {
            Place::Cell(row, column) => source.at(row as usize, column as usize, problem, remedy),
            Place::Label(_) => about_row(problem, remedy),
            Place::Missing => {
                let problem = format!("{} has no row for the time of this one", quote(heading));
                about_row(&problem, "Give every name a row for each period.")
            }
        }
    }
}

impl Table {
    /// The headings, and those of any table that it was made from.
    pub(in crate::case) fn all_headers(&self) -> impl Iterator<Item = &String> {
        std::iter::successors(Some(self), |it| Some(&it.reshaped.as_ref()?.source))
            .flat_map(|it| &it.headers)
    }

    /// The table as its file has it.
    pub(super) fn original(&self) -> &Self {
        self.reshaped.as_ref().map_or(self, |it| it.source.original())
    }

    pub(in crate::case) fn is_reshaped(&self) -> bool {
        self.reshaped.is_some()
    }

    /// How the file is laid out, if that is not as this table is.
    pub(super) fn forms(&self) -> Vec<&'static str> {
        self.reshaped
            .as_ref()
            .map_or(Vec::new(), |it| [it.source.forms(), vec![it.plan.form]].concat())
    }

    pub(in crate::case) fn selection(&self) -> &Selection {
        &self.original().selection
    }

    /// The heading above the names that now head the columns, if the file is in long form.
    pub(in crate::case) fn names_heading(&self) -> Option<&str> {
        let Reshaped { source, plan } = self.reshaped.as_deref()?;
        Some(&source.headers[plan.names?])
    }

    /// The unit that a row of units, or a flag, gives a column.
    pub(in crate::case) fn unit_below(&self, column: usize) -> &str {
        self.units.get(column).map_or("", String::as_str)
    }

    /// Gives these columns a unit, as a row of units would.
    pub(in crate::case) fn state_unit(
        &mut self,
        columns: &[usize],
        unit: &str,
    ) -> Result<(), Diagnostic> {
        if Unit::parse(unit).is_none() {
            let remedy = "Put one such as kW, GW, pu or % in the brackets.";
            return Err(
                Diagnostic::new("--table", "is no unit that we know", remedy).with_value(unit)
            );
        }
        self.units.resize(self.headers.len(), String::new());
        columns.iter().for_each(|&column| unit.clone_into(&mut self.units[column]));
        Ok(())
    }

    pub(in crate::case) fn reshape(self, plan: Plan) -> Self {
        Self {
            file: self.file.clone(),
            headers: plan.columns.iter().map(|it| it.0.clone()).collect(),
            units: plan.columns.iter().map(|it| it.1.clone()).collect(),
            header_line: self.header_line,
            warnings: Vec::new(),
            grid: Grid::new(),
            records: (0..plan.rows.len()).collect(),
            selection: Selection::default(),
            form: self.form.clone(),
            reshaped: Some(Box::new(Reshaped { source: self, plan })),
        }
    }
}
