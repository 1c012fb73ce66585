//! A case's matrix form, as the arrays from which SciPy makes its matrices.

use std::ffi::OsString;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use uc_cli::embed::Request;
use uc_model::form::MatrixForm;

use crate::case::Case;
use crate::host;
use crate::tables::floats;

/// The form that `--formulation` names. Each matrix is its values, columns and row offsets.
#[pyfunction]
pub(crate) fn matrix_form<'py>(
    py: Python<'py>,
    case: &Case,
    flags: Vec<OsString>,
) -> PyResult<Bound<'py, PyDict>> {
    let case = &case.0.case;
    let build =
        || anyhow::Ok(MatrixForm::new(case, Request::parse(&flags)?.options()?.formulation)?);
    let (form, fields) = (host::quietly(py, build)?, PyDict::new(py));
    for (name, matrix) in [("M", &form.m), ("Q", &form.quadratic)] {
        let (offsets, columns, values) = matrix.csr_data();
        fields.set_item(name, (floats(py, values.iter().copied()), columns, offsets))?;
    }
    let vectors = [
        ("q", form.q),
        ("slack_max", form.slack_max),
        ("c", form.c),
        ("lower", form.lower),
        ("upper", form.upper),
    ];
    for (name, values) in vectors {
        fields.set_item(name, floats(py, values))?;
    }
    fields.set_item("constant", form.constant)?;
    fields.set_item("binary", form.binary)?;
    fields.set_item("rows", Vec::from_iter(form.index.rows.iter().map(|it| it.name(case))))?;
    fields
        .set_item("columns", Vec::from_iter(form.index.columns.iter().map(|it| it.name(case))))?;
    Ok(fields)
}
