//! Builds a case from Python's values, field by field, for translations that need no reader.

use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pythonize::{depythonize, pythonize};
use uc_model::{Bid, Bus, Constraint, Generator, Line, Link, Network, Renewable, Storage};

use crate::case::Case;
use crate::error::raised;

/// One of the model's types with its defaults, as a dict of its fields.
#[pyfunction]
pub(crate) fn blank<'py>(py: Python<'py>, kind: &str) -> PyResult<Bound<'py, PyAny>> {
    Ok(match kind {
        "case" => pythonize(py, &uc_model::Case::new(Vec::new(), Vec::new())),
        "network" => pythonize(py, &Network::new(Vec::new(), Vec::new())),
        "generator" => pythonize(py, &Generator::new("", 0.0, 0.0)),
        "renewable" => pythonize(py, &Renewable::new("")),
        "store" => pythonize(py, &Storage::new("", 0.0, 0.0, 0.0)),
        "bid" => pythonize(py, &Bid::new("", 0.0, 0.0)),
        "bus" => pythonize(py, &Bus::new("", 0.0)),
        "line" => pythonize(py, &Line::new("", "", "", 0.0)),
        "link" => pythonize(py, &Link::new("", "", "", 0.0)),
        "constraint" => pythonize(py, &Constraint::new("", Vec::new())),
        _ => return Err(PyKeyError::new_err(kind.to_owned())),
    }?)
}

/// The case with these fields, if it is valid.
#[pyfunction]
pub(crate) fn build(fields: &Bound<'_, PyAny>, name: Option<String>) -> PyResult<Case> {
    let case: uc_model::Case = depythonize(fields)?;
    case.validate().map_err(raised)?;
    Ok(Case::of(case, name))
}
