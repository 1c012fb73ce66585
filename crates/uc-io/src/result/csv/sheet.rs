//! A tidy CSV table on its way out.

use std::io::{self, Write};

use uc_model::Case;

use crate::case::text::escape_cell;
use crate::result::Exact;

pub(super) struct Sheet<'a> {
    case: &'a Case,
    writer: csv::Writer<&'a mut dyn Write>,
    row: Vec<String>,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(
        out: &'a mut dyn Write,
        case: &'a Case,
        headings: &[&str],
    ) -> io::Result<Self> {
        let mut sheet = Self { case, writer: csv::Writer::from_writer(out), row: Vec::new() };
        sheet.row.extend(headings.iter().map(ToString::to_string));
        sheet.end_row()?;
        Ok(sheet)
    }

    /// A table whose rows begin with [`Sheet::moment`].
    pub(super) fn by_period(
        out: &'a mut dyn Write,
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
        self.text(case.first_period + t);
        if case.times.is_some() {
            self.time(t);
        }
        self
    }

    pub(super) fn time(&mut self, t: usize) -> &mut Self {
        let time = self.case.times.as_ref().and_then(|times| times.get(t));
        self.text(time.map(ToString::to_string).unwrap_or_default())
    }

    pub(super) fn text(&mut self, text: impl ToString) -> &mut Self {
        self.row.push(text.to_string());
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
        let cell =
            |value: T| value.into().map(|value| Exact(value).to_string()).unwrap_or_default();
        self.row.extend(values.into_iter().map(cell));
        self
    }

    pub(super) fn end_row(&mut self) -> io::Result<()> {
        // Unwrapping the cause lets the caller recognise a closed pipe.
        self.writer.write_record(self.row.drain(..)).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
