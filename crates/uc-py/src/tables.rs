//! Tables and arrays, in forms from which pandas and NumPy make their own.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use uc_io::{DataColumn, DataTable};

/// Each table's name, and its headings with their cells: a list of text, or the bytes of numbers.
pub(crate) type Tables<'py> = Vec<(&'static str, Vec<(String, Bound<'py, PyAny>)>)>;

/// The buffer of an array of `float64`.
pub(crate) fn floats(py: Python<'_>, values: impl IntoIterator<Item = f64>) -> Bound<'_, PyAny> {
    let bytes: Vec<u8> = values.into_iter().flat_map(f64::to_ne_bytes).collect();
    PyByteArray::new(py, &bytes).into_any()
}

pub(crate) fn tables(py: Python<'_>, tables: Vec<DataTable>) -> PyResult<Tables<'_>> {
    let column = |(heading, column)| match column {
        DataColumn::Text(cells) => Ok((heading, cells.into_bound_py_any(py)?)),
        DataColumn::Numbers(cells) => {
            Ok((heading, floats(py, cells.into_iter().map(|it| it.unwrap_or(f64::NAN)))))
        }
    };
    let table =
        |it: DataTable| Ok((it.name, it.columns.into_iter().map(column).collect::<PyResult<_>>()?));
    tables.into_iter().map(table).collect()
}
