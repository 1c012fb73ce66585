//! Writes tables as the sheets of an .xlsx file.

use std::io;
use std::path::Path;

use chrono::{NaiveDate, NaiveTime};
use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use uc_model::Timestamp;

use super::is_named_as_workbook;
use super::values::{DAY, FIRST_DATE, UNIX_EPOCH};
pub(crate) use crate::data_table::Field;

/// The most that Excel allows: rows and columns on a sheet, and characters in a cell.
pub(crate) const MOST_ROWS: usize = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;
pub(crate) const MOST_CHARACTERS: usize = 32_767;

/// Whether output to this path is a workbook, as it is if the name ends in `.xlsx` and is not a
/// folder's. The name of any other kind of workbook is an error, since those are not written.
pub fn is_workbook_path(path: &Path) -> io::Result<bool> {
    let is_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    match path.extension().filter(|_| is_named_as_workbook(path) && !is_folder) {
        Some(extension) if !extension.eq_ignore_ascii_case("xlsx") => {
            Err(refusal("workbooks are written only as .xlsx, so end the name with that"))
        }
        extension => Ok(extension.is_some()),
    }
}

pub(crate) fn refusal(reason: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, reason.into())
}

/// A sheet that is filled row by row.
pub(crate) struct NewSheet {
    sheet: Worksheet,
    has_header: bool,
    rows: usize,
    /// The characters that each column needs.
    widths: Vec<usize>,
}

impl NewSheet {
    /// With `has_header`, the first row is bold and stays in view.
    pub(crate) fn new(name: &str, has_header: bool) -> io::Result<Self> {
        let mut sheet = Worksheet::new();
        sheet.set_name(name).map_err(io::Error::other)?;
        sheet.set_freeze_panes(has_header.into(), 0).map_err(io::Error::other)?;
        Ok(Self { sheet, has_header, rows: 0, widths: Vec::new() })
    }

    pub(crate) fn push(&mut self, row: Vec<Field>) -> io::Result<()> {
        let name = |sheet: &Self| sheet.sheet.name();
        if self.rows == MOST_ROWS || row.len() > MOST_COLUMNS {
            return Err(refusal(format!(
                "the table {} is past a sheet's limit of {MOST_ROWS} rows and {MOST_COLUMNS} \
                 columns, so write a folder",
                name(self)
            )));
        }
        self.widths.resize(self.widths.len().max(row.len()), 0);
        for (column, field) in row.into_iter().enumerate() {
            let width = self.write(column as u16, field).map_err(|cause| {
                refusal(format!("row {} of the table {}: {cause}", self.rows + 1, name(self)))
            })?;
            self.widths[column] = self.widths[column].max(width);
        }
        self.rows += 1;
        Ok(())
    }

    /// Returns the characters that the cell takes.
    fn write(&mut self, column: u16, field: Field) -> Result<usize, XlsxError> {
        let row = self.rows as u32;
        match field {
            Field::Number(value) if value.is_finite() => {
                self.sheet.write_number(row, column, value)?;
                // The general format shows at most this many.
                return Ok(value.to_string().len().min(11));
            }
            Field::Time(time) => {
                if let Some((days, code)) = serial(&time) {
                    let format = Format::new().set_num_format(&code);
                    self.sheet.write_number_with_format(row, column, days, &format)?;
                    return Ok(code.len());
                }
            }
            _ => {}
        }
        let text = field.spell(|value| value.to_string());
        let text = without_needless_escape(&text);
        if self.has_header && row == 0 {
            self.sheet.write_string_with_format(row, column, text, &Format::new().set_bold())?;
        } else if text.starts_with(['=', '+', '-', '@', '\'']) {
            // This keeps it text even if the user edits the cell.
            let format = Format::new().set_quote_prefix();
            self.sheet.write_string_with_format(row, column, text, &format)?;
        } else {
            self.sheet.write_string(row, column, text)?;
        }
        Ok(text.chars().count())
    }
}

/// A cell of text is never taken for a formula, so it needs no apostrophe against that. The others
/// stay, since they keep the reader from taking a name for a comment, a total or a row of units.
fn without_needless_escape(cell: &str) -> &str {
    let is_plain = |name: &&str| {
        name.starts_with(['=', '+', '-', '@']) && *name != "-" && !name.contains("\\u{")
    };
    cell.strip_prefix('\'').filter(is_plain).unwrap_or(cell)
}

/// A time as a number of days, and the format that shows it. Sheets have no time zones, and no
/// dates before 1900, so such times stay text.
fn serial(time: &Timestamp) -> Option<(f64, String)> {
    let clock = if time.second_of_day.is_multiple_of(60) { "hh:mm" } else { "hh:mm:ss" };
    let fraction =
        time.utc_offset_minutes.is_none().then_some(f64::from(time.second_of_day) / DAY)?;
    let Some(date) = time.date else { return Some((fraction, clock.to_owned())) };
    let date = NaiveDate::from_ymd_opt(date.year, date.month.into(), date.day.into())?;
    let days = date.and_time(NaiveTime::MIN).and_utc().timestamp() as f64 / DAY + UNIX_EPOCH;
    (days >= FIRST_DATE).then(|| (days + fraction, format!("yyyy-mm-dd {clock}")))
}

/// The bytes of an .xlsx file with these sheets.
pub(crate) fn pack(sheets: Vec<NewSheet>) -> io::Result<Vec<u8>> {
    let mut book = Workbook::new();
    for NewSheet { mut sheet, widths, .. } in sheets {
        for (column, width) in (0..).zip(widths) {
            let width = width.clamp(6, 60) as f64 + 2.0;
            sheet.set_column_width(column, width).map_err(io::Error::other)?;
        }
        book.push_worksheet(sheet);
    }
    book.save_to_buffer().map_err(io::Error::other)
}
