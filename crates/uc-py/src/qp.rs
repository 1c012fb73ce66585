//! The engine on its own.

use std::ffi::OsString;

use anyhow::anyhow;
use mbqp::Problem;
use mbqp::sprs::CsMat;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use uc_cli::embed;

use crate::error::raised;
use crate::host;

/// A matrix by rows: its values, their columns, and where each row begins.
#[derive(FromPyObject)]
struct Rows(Vec<f64>, Vec<usize>, Vec<usize>);

/// The fields of a [`Problem`].
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Fields {
    quadratic: Rows,
    linear: Vec<f64>,
    constant: f64,
    rows: Rows,
    row_lower: Vec<f64>,
    row_upper: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    binary: Vec<bool>,
}

impl Rows {
    fn matrix(self, columns: usize) -> PyResult<CsMat<f64>> {
        let Self(values, indices, offsets) = self;
        let shape = (offsets.len().saturating_sub(1), columns);
        let matrix = CsMat::try_new(shape, offsets, indices, values);
        matrix.map_err(|error| raised(anyhow!("a matrix is malformed: {}", error.3)))
    }
}

/// Solves a problem under the flags of `uc qp`.
#[pyfunction]
pub(crate) fn solve_qp<'py>(
    fields: Fields,
    flags: Vec<OsString>,
    listener: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyDict>> {
    let (columns, mut problem) = (fields.linear.len(), Problem::new(fields.linear));
    (problem.quadratic, problem.rows) =
        (fields.quadratic.matrix(columns)?, fields.rows.matrix(columns)?);
    (problem.row_lower, problem.row_upper) = (fields.row_lower, fields.row_upper);
    (problem.lower, problem.upper) = (fields.lower, fields.upper);
    (problem.constant, problem.binary) = (fields.constant, fields.binary);
    let solution = host::run(listener, move |host| embed::solve_qp(&problem, &flags, host))?;
    let answer = PyDict::new(listener.py());
    answer.set_item("status", solution.status.to_string())?;
    answer.set_item("stop_reason", solution.stop_reason.to_string())?;
    answer.set_item("objective", solution.objective)?;
    answer.set_item("bound", solution.bound)?;
    answer.set_item("x", solution.x)?;
    answer.set_item("duals", solution.duals)?;
    Ok(answer)
}
