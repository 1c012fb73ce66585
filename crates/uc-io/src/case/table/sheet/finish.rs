//! What is said of a table once it has been read.

use super::Sheet;

use crate::case::log::Log;
use crate::case::table::Quantity;
use crate::case::table::layout::NO_SEPARATOR;
use crate::case::table::place::Form;
use crate::case::text::quote;
use crate::case::{ColumnReading, DecimalMark, FileReading};

impl Sheet {
    /// Reports unused columns and units that do not suit the step, and says how it was read.
    /// A step that was only inferred refuses nothing.
    pub(in crate::case) fn finish(
        &self,
        step_minutes: f64,
        is_step_inferred: bool,
        log: &mut Log,
    ) -> FileReading {
        self.report_unused(log);
        let is_text =
            |at: usize| Some(self.uses.borrow()[at].as_ref()?.1.quantity == Quantity::Text);
        self.table.check_errors(&is_text, log);
        let mut columns = Vec::new();
        for (index, used) in self.uses.borrow().iter().enumerate() {
            if let Some((_, column)) =
                used.as_ref().filter(|u| u.1.hourly_only && step_minutes != 60.0)
            {
                let ours = column.quantity.unit();
                let mut problem =
                    format!("its unit is unclear with periods of {step_minutes} minutes");
                let remedy = format!("Convert it to {ours}, and say so in the heading.");
                if is_step_inferred {
                    problem += &format!(", and its values are read as {ours}");
                    log.warn(self.table.at_header(index, &problem, &remedy));
                } else {
                    log.fault(self.table.at_header(index, &problem, &remedy));
                }
            }
            if used.is_some() || self.table.filled(index).next().is_some() {
                columns.push(ColumnReading {
                    header: self.table.label(index),
                    read_as: used.as_ref().map(|(name, _)| name.clone()),
                    conversion: used.as_ref().and_then(|(_, column)| column.conversion()),
                });
            }
        }
        let file = match &self.table.form {
            Form::Text { .. } => &self.table.file,
            Form::Sheet { path, .. } => path,
        };
        FileReading { file: file.clone(), format: self.format(), columns }
    }

    fn format(&self) -> String {
        let (mut parts, line) = match &self.table.form {
            Form::Text { separator, encoding } => {
                (vec![(*encoding).to_owned(), describe(*separator)], "line")
            }
            Form::Sheet { name, .. } => (vec![format!("sheet {}", quote(name))], "row"),
        };
        if matches!(self.decimal, Some((DecimalMark::Comma, _))) {
            parts.push("decimal comma".to_owned());
        }
        if self.table.header_line > 1 {
            parts.push(format!("starts on {line} {}", self.table.header_line));
        }
        parts.extend(self.table.forms().into_iter().map(str::to_owned));
        let rows = self.table.original().rows();
        parts.push(format!("{rows} {}", if rows == 1 { "row" } else { "rows" }));
        match self.table.selection().left_out.len() {
            0 => {}
            more => parts.push(format!("and {more} left out")),
        }
        parts.join(", ")
    }
}

fn describe(separator: u8) -> String {
    match separator {
        b',' => "commas".to_owned(),
        b';' => "semicolons".to_owned(),
        b'\t' => "tabs".to_owned(),
        NO_SEPARATOR => "one column".to_owned(),
        other => format!("separated by '{}'", char::from(other)),
    }
}
