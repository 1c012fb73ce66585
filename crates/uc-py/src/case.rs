//! A case, and the ways to read and write one.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use uc_cli::embed::{self, Opened};
use uc_io::case::Source;
use uc_model::{Balance, Security};

use crate::host;
use crate::pack::{pack, unpack};
use crate::tables::{Tables, tables};

/// A valid case, which never changes.
#[pyclass(frozen, module = "unitcommit._native")]
pub(crate) struct Case(pub(crate) Arc<Opened>);

impl Case {
    /// One that was read from no file.
    pub(crate) fn of(case: uc_model::Case, name: Option<String>) -> Self {
        Self(Arc::new(Opened { case, name, paths: Vec::new(), folder: None }))
    }
}

/// Reads the case that the flags name, or else these tables of CSV text.
#[pyfunction]
pub(crate) fn read(
    flags: Vec<OsString>,
    tables: Option<Vec<(String, String)>>,
    listener: &Bound<'_, PyAny>,
) -> PyResult<Case> {
    let opened =
        host::run(listener, move |host| embed::read(&flags, tables.map(Source::Tables), host));
    Ok(Case(Arc::new(opened?)))
}

#[pymethods]
impl Case {
    #[new]
    fn unpack(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        let (case, name) = host::quietly(py, || unpack(bytes))?;
        Ok(Self::of(case, name))
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<(Vec<u8>,)> {
        Ok((host::quietly(py, || pack(&(&self.0.case, &self.0.name)))?,))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0.case == other.0.case
    }

    fn summary(&self) -> String {
        embed::summary(&self.0.case)
    }

    /// What labels its rows and columns.
    fn outline<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        macro_rules! names {
            ($list:expr) => {
                Vec::from_iter($list.iter().map(|it| it.name.as_str()))
            };
        }
        let (case, outline) = (&self.0.case, PyDict::new(py));
        for (key, names) in [
            ("generators", names!(case.generators)),
            ("renewables", names!(case.renewables)),
            ("storage", names!(case.storage)),
            ("buses", case.network.as_ref().map_or(Vec::new(), |network| names!(network.buses))),
            ("lines", names!(case.lines())),
            ("links", names!(case.links())),
            ("bids", names!(case.bids)),
            ("reserves", names!(case.reserves)),
            ("constraints", names!(case.constraints)),
            ("scenarios", if case.has_scenarios() { names!(case.scenarios) } else { Vec::new() }),
        ] {
            outline.set_item(key, names)?;
        }
        let times =
            case.times.as_ref().map(|times| Vec::from_iter(times.iter().map(ToString::to_string)));
        outline.set_item("times", times)?;
        outline.set_item("periods", case.periods())?;
        outline.set_item("first_period", case.first_period)?;
        Ok(outline)
    }

    /// The keywords under which its tables read back as itself.
    fn keywords<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (rules, keywords) = (self.0.case.rules, PyDict::new(py));
        keywords.set_item("step_minutes", self.0.case.step_minutes)?;
        keywords.set_item("balance", (rules.balance == Balance::AtLeast).then_some("at-least"))?;
        keywords.set_item("security", (rules.security == Security::NMinus1).then_some("n-1"))?;
        keywords.set_item("shed_cost", rules.shed_cost)?;
        keywords.set_item("carbon_price", rules.carbon_price)?;
        Ok(keywords)
    }

    fn tables<'py>(&self, py: Python<'py>) -> PyResult<Tables<'py>> {
        tables(py, host::quietly(py, || uc_io::case::to_tables(&self.0.case))?)
    }

    fn save(&self, path: PathBuf, listener: &Bound<'_, PyAny>) -> PyResult<()> {
        let input = self.0.clone();
        host::run(listener, move |host| embed::write_case(&input, &path, host).map(drop))
    }
}
