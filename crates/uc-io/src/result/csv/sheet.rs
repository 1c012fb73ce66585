//! A tidy table on its way out.

use std::io::{self, Write};

use uc_model::Case;

use crate::case::text::escape_cell;
use crate::case::workbook::write::Field;
use crate::result::Exact;

/// Where a table's rows go: a CSV file or a workbook's sheet.
pub(in crate::result) trait Rows {
    fn push(&mut self, row: Vec<Field>) -> io::Result<()>;
}

impl Rows for csv::Writer<&mut dyn Write> {
    fn push(&mut self, row: Vec<Field>) -> io::Result<()> {
        let cells = row.into_iter().map(|field| field.spell(|value| Exact(value).to_string()));
        // Unwrapping the cause lets the caller recognise a closed pipe.
        self.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }
}

/// Writes as CSV the rows that `fill` gives.
pub(in crate::result) fn write_rows(
    out: &mut dyn Write,
    fill: &dyn Fn(&mut dyn Rows) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    fill(&mut writer)?;
    writer.flush()
}

pub(super) struct Sheet<'a> {
    case: &'a Case,
    out: &'a mut dyn Rows,
    row: Vec<Field>,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(
        out: &'a mut dyn Rows,
        case: &'a Case,
        headings: &[&str],
    ) -> io::Result<Self> {
        let mut sheet = Self { case, out, row: Vec::new() };
        sheet.row.extend(headings.iter().map(|heading| Field::Text(heading.to_string())));
        sheet.end_row()?;
        Ok(sheet)
    }

    /// A table whose rows begin with [`Sheet::moment`].
    pub(super) fn by_period(
        out: &'a mut dyn Rows,
        case: &'a Case,
        headings: &[&str],
    ) -> io::Result<Self> {
        let keys = [
            case.has_scenarios().then_some("scenario"),
            Some("period"),
            case.times.as_ref().map(|_| "time"),
        ];
        let all: Vec<&str> = keys.into_iter().flatten().chain(headings.iter().copied()).collect();
        Self::new(out, case, &all)
    }

    /// The scenario, period and time, as far as the case has them.
    pub(super) fn moment(&mut self, scenario: usize, t: usize) -> &mut Self {
        let case = self.case;
        if case.has_scenarios() {
            self.name(&case.scenarios[scenario].name);
        }
        self.count(case.first_period + t);
        if case.times.is_some() {
            self.time(t);
        }
        self
    }

    pub(super) fn time(&mut self, t: usize) -> &mut Self {
        let time = self.case.times.as_ref().and_then(|times| times.get(t));
        self.row.push(time.map_or(Field::Empty, |&time| Field::Time(time)));
        self
    }

    pub(super) fn count(&mut self, count: usize) -> &mut Self {
        self.numbers([count as f64])
    }

    pub(super) fn text(&mut self, text: impl ToString) -> &mut Self {
        self.row.push(Field::Text(text.to_string()));
        self
    }

    pub(super) fn name(&mut self, name: &str) -> &mut Self {
        self.text(escape_cell(name))
    }

    /// `None` leaves its cell empty.
    pub(super) fn numbers<T: Into<Option<f64>>>(
        &mut self,
        values: impl IntoIterator<Item = T>,
    ) -> &mut Self {
        // Adding 0 turns -0 into 0.
        let cell = |value: T| value.into().map_or(Field::Empty, |it| Field::Number(it + 0.0));
        self.row.extend(values.into_iter().map(cell));
        self
    }

    pub(super) fn end_row(&mut self) -> io::Result<()> {
        self.out.push(std::mem::take(&mut self.row))
    }
}
