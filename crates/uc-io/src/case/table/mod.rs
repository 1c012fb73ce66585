//! The one reader of tables, as text or as a sheet's cells: finds the separator and the header, and parses cells.

mod bind;
mod decimal;
pub(super) mod fields;
mod from_cells;
mod grid;
mod headless;
mod hours;
mod layout;
mod maps;
mod moments;
mod number;
mod place;
mod polynomial;
mod remarks;
mod reshaped;
mod rows;
mod sheet;
mod typed;
mod unit;
mod value;

pub(super) use self::bind::{check_maps, series_header, split_bracket};
pub(crate) use self::decimal::Decimal;
use self::grid::Grid;
pub(super) use self::hours::{Run, is_hour};
use self::layout::{Expected, Layout};
pub(super) use self::maps::terms as map_terms;
pub(super) use self::number::plain_value;
pub(crate) use self::number::yes_or_no;
pub(crate) use self::place::Content;
use self::place::Form;
use self::reshaped::Reshaped;
pub(super) use self::reshaped::{Place, Plan};
use self::rows::Selection;
pub(super) use self::sheet::{Column, Sheet};
pub(crate) use self::typed::{Cells, Position, cell_name};
pub(super) use self::unit::{Quantity, is_unit};
use self::value::Kind;
pub(crate) use self::value::{Value, digits};
use super::text::is_total;
use super::{Diagnostic, ReadError, ReadOptions, limits};

/// The header and the data rows of a file, as trimmed text.
pub(crate) struct Table {
    /// The path, with any sheet, as messages show it.
    pub(crate) file: String,
    /// The headings. All are empty if the file has no header.
    pub(crate) headers: Vec<String>,
    /// What a row of units below the header says of each column.
    units: Vec<String>,
    pub(crate) header_line: usize,
    /// What was skipped or assumed.
    pub(crate) warnings: Vec<Diagnostic>,
    grid: Grid,
    /// The records of `grid` that hold data.
    records: Vec<usize>,
    selection: Selection,
    /// Where the cells are, if they are not in `grid`.
    reshaped: Option<Box<Reshaped>>,
    form: Form,
}

/// The number of columns up to the last heading, or all of them if none has one.
fn width_of(headers: &[String]) -> usize {
    headers.iter().rposition(|header| !header.is_empty()).map_or(headers.len(), |last| last + 1)
}

impl Table {
    /// The header is the early row with most cells that are known.
    fn parse(
        content: Content,
        options: &ReadOptions,
        expected: &Expected,
    ) -> Result<Self, Diagnostic> {
        let text = match content {
            Content::Text(text) => text,
            Content::Cells(cells) => return Self::from_cells(cells, options, expected),
        };
        let layout = layout::detect(&text, options, expected)?;
        let grid = Grid::split(&text, layout.start, layout.separator, usize::MAX)?;
        let form = Form::Text { separator: layout.separator, encoding: text.encoding };
        Self::new(text.file, grid, &layout, form, Vec::from_iter(text.warning))
    }

    /// The same for a table that must have a header, even one of numbers, and whose rows must fit it.
    pub(crate) fn parse_headed(
        content: impl Into<Content>,
        options: &ReadOptions,
        is_known: &dyn Fn(&str) -> bool,
    ) -> Result<Self, ReadError> {
        let expected = Expected {
            is_known,
            is_name: &|_| false,
            has_header: true,
            is_demand: false,
            has_figures: true,
        };
        let (mut table, mut log) =
            (Self::parse(content.into(), options, &expected)?, super::log::Log::default());
        table.check_rows(&mut log);
        table.check_totals(&mut log);
        table.warnings.extend(log.finish()?);
        Ok(table)
    }

    fn new(
        file: String,
        grid: Grid,
        layout: &Layout,
        form: Form,
        mut warnings: Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let cells = |record| grid.cells(record).map(str::to_owned).collect::<Vec<_>>();
        let (start, columns) = layout.series.unwrap_or((0, 1));
        let mut first = layout.header.map_or(start, |header| header + 1);
        let headers = layout.header.map_or_else(|| vec![String::new(); columns], cells);
        // Short rows cost as much to read as full ones.
        if headers.len().saturating_mul(grid.len()) > limits::MAX_CELLS {
            let problem = format!("is past the limit of {} cells", limits::MAX_CELLS);
            return Err(Diagnostic::new(&file, problem, "Split the case into smaller ones."));
        }
        let mut units = Vec::new();
        // A row of names may spell units by chance, but a row of units names nothing.
        let is_named = |record| {
            ["name", "reserve", "line"].contains(&headers[0].as_str())
                && !matches!(grid.cell(record, 0), "" | "-")
        };
        if layout.header.is_some()
            && first < grid.len()
            && remarks::is_units(&grid, first)
            && !is_named(first)
        {
            units = cells(first);
            first += 1;
        }
        if let Some(header) = layout.header.filter(|_| layout.is_numbered) {
            let problem = "its numbers are read as the names that head the columns";
            let remedy = "Put bus: before a bus's, as in bus:1, or mw: before a unit's, to confirm \
                          that. If the row is data, add a header.";
            warnings.push(Diagnostic::new(&file, problem, remedy).on_line(grid.line(header)));
        }
        let mut skipped = |record, problem: &str, remedy: &str| {
            if warnings.len() <= limits::MAX_KEPT_MESSAGES && remarks::has_numbers(&grid, record) {
                let warning = Diagnostic::new(&file, problem, remedy);
                warnings.push(warning.on_line(grid.line(record)).with_value(grid.cell(record, 0)));
            }
        };
        for record in 0..layout.header.unwrap_or(0) {
            skipped(
                record,
                "is above the header, so it is not read",
                "Move it down if it is data.",
            );
        }
        let (comments, records): (Vec<_>, Vec<_>) =
            (first..grid.len()).partition(|&record| remarks::is_comment(&grid, record));
        let width = width_of(&headers);
        for record in comments {
            if remarks::is_like_data(&grid, record, width, records.first().copied()) {
                let problem = "starts with # as a comment does, but the rest of its row is data";
                let remedy = "To leave the row out, delete it. To read it, remove the #, or put \
                              an apostrophe before it.";
                let fault = Diagnostic::new(&file, problem, remedy);
                return Err(fault.on_line(grid.line(record)).with_value(grid.cell(record, 0)));
            }
            skipped(record, "starts with #, so it is not read", "Remove the # if the row is data.");
        }
        Ok(Self {
            header_line: grid.line(layout.header.unwrap_or(0)),
            file,
            headers,
            units,
            warnings,
            grid,
            records,
            selection: Selection::default(),
            reshaped: None,
            form,
        })
    }

    pub(crate) fn rows(&self) -> usize {
        self.records.len()
    }

    /// The text of a cell, which is empty past the end of its row.
    pub(crate) fn cell(&self, row: usize, column: usize) -> &str {
        match &self.reshaped {
            Some(reshaped) => reshaped.cell(row, column),
            None => self.grid.cell(self.records[row], column),
        }
    }

    fn kind(&self, row: usize, column: usize) -> Kind {
        match self.reshaped.as_ref().map(|it| (&it.source, it.place(row, column))) {
            Some((source, Place::Cell(row, column))) => source.kind(row as usize, column as usize),
            Some(_) => Kind::Text,
            None => self.grid.kind(self.records[row], column),
        }
    }

    pub(crate) fn line(&self, row: usize) -> usize {
        match &self.reshaped {
            Some(reshaped) => reshaped.source.line(reshaped.plan.rows[row]),
            None => self.grid.line(self.records[row]),
        }
    }

    /// The cells of a column that are not empty.
    pub(crate) fn filled(&self, column: usize) -> impl Iterator<Item = &str> {
        (0..self.rows()).map(move |row| self.cell(row, column)).filter(|cell| !cell.is_empty())
    }

    /// Reports rows that do not fit the header.
    fn check_rows(&mut self, log: &mut super::log::Log) {
        let width = width_of(&self.headers);
        let mut short = None;
        for (row, &record) in self.records.iter().enumerate() {
            let mut cells = self.grid.cells(record).enumerate();
            if cells.len() < width {
                short = short.or(Some(row));
            } else if let Some((extra, _)) = cells.find(|(c, cell)| *c >= width && !cell.is_empty())
            {
                let problem = format!("the row has more cells than the header's {width}");
                let remedy = "Name the column, or put quotes around a cell that has the separator.";
                log.fault(self.at(row, extra, &problem, remedy));
            }
        }
        if let Some(row) = short {
            let problem =
                "is the first row with fewer cells than the header; the rest count as empty";
            let warning = Diagnostic::new(&self.file, problem, "Check that no cell is left out.");
            log.warn(warning.on_line(self.line(row)));
        }
    }

    /// Refuses a last row of totals, and drops it.
    fn check_totals(&mut self, log: &mut super::log::Log) {
        let width = width_of(&self.headers);
        let Some(last) = self.rows().checked_sub(1).filter(|&last| last > 0) else { return };
        let label = (0..width).find(|&column| !self.cell(last, column).is_empty());
        if let Some(column) = label.filter(|&column| is_total(self.cell(last, column))) {
            log.fault(self.at(last, column, "is a row of totals, not data", "Delete the row."));
            self.records.pop();
        }
    }
}
