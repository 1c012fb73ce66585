//! The record of how each file was understood.

use std::fmt;

use super::text::printable;

/// How one file was read. It prints as a heading and an indented line for each column.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileReading {
    /// The path.
    pub file: String,
    /// Its form, such as `UTF-8, semicolons, decimal comma, header on line 3, 24 rows`.
    pub format: String,
    /// The columns of a table, from left to right. Empty for other files.
    pub columns: Vec<ColumnReading>,
}

/// How one column was read.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnReading {
    /// The heading in the file.
    pub header: String,
    /// Our column or series that it was read as, or `None` if it was not used.
    pub read_as: Option<String>,
    /// The conversion applied to its values, such as `divided by 1000`.
    pub conversion: Option<String>,
}

impl fmt::Display for FileReading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", printable(&self.file), self.format)?;
        let headers: Vec<String> = self.columns.iter().map(|c| printable(&c.header)).collect();
        let width = headers.iter().map(|header| header.chars().count().min(32)).max().unwrap_or(0);
        for (header, column) in headers.iter().zip(&self.columns) {
            let read_as = printable(column.read_as.as_deref().unwrap_or("not used"));
            write!(f, "\n  {header:width$} -> {read_as}")?;
            if let Some(conversion) = &column.conversion {
                write!(f, ", {conversion}")?;
            }
        }
        Ok(())
    }
}
