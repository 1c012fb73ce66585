//! Errors as Python's exceptions.

use std::io;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use uc_cli::embed::Unreadable;
use uc_io::case::{Diagnostic, ReadError, WriteError};
use uc_model::validate::InvalidCase;

pyo3::import_exception!(unitcommit._errors, InputError);

/// The arguments of `Fault`: the whole text, the table, line, column and value, and the remedy.
pub(crate) type Fault =
    (String, Option<String>, Option<usize>, Option<String>, Option<String>, Option<String>);

pub(crate) fn fault(it: &Diagnostic) -> Fault {
    let [column, value] = [&it.column, &it.value].map(|text| text.as_deref().map(str::to_owned));
    (it.to_string(), Some(it.file.clone()), it.line, column, value, Some(it.remedy.clone()))
}

pub(crate) fn plain(text: String) -> Fault {
    (text, None, None, None, None, None)
}

/// An `OSError` if the system refused, and otherwise an `InputError` with every fault.
pub(crate) fn raised(error: impl Into<anyhow::Error>) -> PyErr {
    let error = error.into();
    let message = format!("{error:#}");
    let refusal = match error.downcast_ref() {
        Some(WriteError::Io { cause, .. }) => Some(cause),
        _ => error.chain().find_map(|cause| cause.downcast_ref::<io::Error>()),
    };
    if let Some(code) = refusal.and_then(io::Error::raw_os_error) {
        return PyOSError::new_err((code, message));
    }
    let unread = error.downcast_ref::<Unreadable>().map(|it| &it.error);
    let faults = match (unread.or(error.downcast_ref::<ReadError>()), error.downcast_ref()) {
        (Some(read), _) => read.faults.iter().map(fault).collect(),
        (None, Some(InvalidCase { faults, .. })) => {
            faults.iter().map(|it| plain(it.to_string())).collect()
        }
        (None, None) => vec![plain(message.clone())],
    };
    InputError::new_err((message, faults))
}
