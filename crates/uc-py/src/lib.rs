//! The compiled part of the Python package. Only that package calls it, and `_native.pyi` has its types.

mod case;
mod error;
mod form;
mod host;
mod pack;
mod parts;
mod qp;
mod result;
mod solve;
mod tables;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Dask tells glibc's allocator to return memory at once, and the page faults slow a solve by a fifth.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs the `uc` command, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, args: Vec<OsString>) -> u8 {
    py.detach(|| uc_cli::run(args))
}

#[pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::{
        case::Case, case::read, command, form::matrix_form, parts::blank, parts::build,
        qp::solve_qp, result::Outcome, result::load, solve::confirm, solve::join, solve::prepare,
        solve::solve, solve::solve_step,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
