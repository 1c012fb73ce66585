//! The cells of a table on its way out, and whole tables for programs that keep them in memory.

use uc_model::Timestamp;

/// A cell on its way out, to a CSV file or a sheet.
pub(crate) enum Field {
    Empty,
    /// With any names in it escaped, as for a CSV file.
    Text(String),
    Number(f64),
    Time(Timestamp),
}

impl Field {
    /// Its text in a CSV file, where numbers are spelt by `number`.
    pub(crate) fn spell(self, number: impl Fn(f64) -> String) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => text,
            Self::Number(value) => number(value),
            Self::Time(time) => time.to_string(),
        }
    }
}

/// One table of a case folder or a result folder.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DataTable {
    /// The name of its file, without `.csv`.
    pub name: &'static str,
    /// Each heading, with its cells.
    pub columns: Vec<(String, DataColumn)>,
}

/// The cells of one column. An empty one is `None`.
#[derive(Debug, Clone, PartialEq)]
pub enum DataColumn {
    /// Names, words and times.
    Text(Vec<Option<String>>),
    /// Figures. A column with no cell at all is of these too.
    Numbers(Vec<Option<f64>>),
}

impl DataColumn {
    pub(crate) fn push(&mut self, field: Field) {
        match (&mut *self, field) {
            (Self::Numbers(cells), Field::Number(value)) => cells.push(Some(value)),
            (Self::Numbers(cells), Field::Empty) => cells.push(None),
            (Self::Numbers(cells), text) => {
                *self = Self::Text(cells.iter().map(|it| it.map(|it| it.to_string())).collect());
                self.push(text);
            }
            (Self::Text(cells), field) => {
                cells.push(Some(field.spell(|it| it.to_string())).filter(|it| !it.is_empty()));
            }
        }
    }
}
