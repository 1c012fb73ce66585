//! A solution with its case.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use uc_cli::embed::{self, Opened, Request};
use uc_model::check::check;
use uc_model::{Case as Model, Solution};

use crate::case::Case;
use crate::error::raised;
use crate::host;
use crate::pack::{pack, unpack};
use crate::tables::{Tables, floats, tables};

/// A solution, and the case or the part of it that was solved.
#[pyclass(frozen, module = "unitcommit._native")]
pub(crate) struct Outcome {
    pub(crate) input: Arc<Opened>,
    pub(crate) solution: Arc<Solution>,
}

impl Outcome {
    /// `part` replaces the input's case.
    pub(crate) fn new(input: Arc<Opened>, part: Option<Model>, solution: Solution) -> Self {
        let with = |case| {
            let (name, paths, folder) =
                (input.name.clone(), input.paths.clone(), input.folder.clone());
            Arc::new(Opened { case, name, paths, folder })
        };
        let part = part.filter(|part| *part != input.case).map(with);
        Self { input: part.unwrap_or(input), solution: Arc::new(solution) }
    }

    /// One figure of every item in one scenario, as `[item][period]`.
    fn figure(&self, name: &str, s: usize) -> Option<Vec<Vec<f64>>> {
        let (case, schedule) = (&self.input.case, self.solution.schedule.as_ref()?);
        let (dispatch, prices) =
            (&schedule.dispatch[s], || self.solution.pricing.as_ref()?.scenarios.get(s));
        let stores = dispatch.storage.iter();
        Some(match name {
            "on" => {
                schedule.on.iter().map(|on| on.iter().map(|&on| f64::from(on)).collect()).collect()
            }
            "power" => dispatch.power_mw.clone(),
            "reserve" => dispatch.reserve_mw.clone(),
            "renewables" => dispatch.renewable_mw.clone(),
            "charge" => stores.map(|it| it.charge_mw.clone()).collect(),
            "discharge" => stores.map(|it| it.discharge_mw.clone()).collect(),
            "stored" => stores.map(|it| it.energy_mwh.clone()).collect(),
            "spill" => schedule.spill_mw(case, s),
            "shed" => dispatch.shed_mw.clone(),
            "flows" => dispatch.flow_mw.clone(),
            "link_flows" => dispatch.link_mw.clone(),
            "bids" => dispatch.bid_mw.clone(),
            "prices" if case.network.is_some() => prices()?.buses.clone(),
            "prices" => vec![prices()?.energy.clone()],
            "reserve_prices" => {
                [std::slice::from_ref(&prices()?.reserve), &prices()?.products].concat()
            }
            _ => return None,
        })
    }
}

/// Reads a saved result of the case.
#[pyfunction]
pub(crate) fn load(case: &Case, path: PathBuf, listener: &Bound<'_, PyAny>) -> PyResult<Outcome> {
    let input = case.0.clone();
    host::run(listener, move |host| {
        let (part, solution) = embed::load(&input.case, &path, host)?;
        Ok(Outcome::new(input, Some(part), solution))
    })
}

#[pymethods]
impl Outcome {
    #[new]
    fn unpack(py: Python<'_>, case: &Case, bytes: &[u8]) -> PyResult<Self> {
        Ok(Self::new(case.0.clone(), None, host::quietly(py, || unpack(bytes))?))
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<(Case, Vec<u8>)> {
        Ok((self.case(), host::quietly(py, || pack(&*self.solution))?))
    }

    fn case(&self) -> Case {
        Case(self.input.clone())
    }

    fn outline<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (solution, outline) = (&self.solution, PyDict::new(py));
        outline.set_item("status", solution.status.to_string())?;
        outline.set_item("stop_reason", solution.stop_reason.map(|it| it.to_string()))?;
        outline.set_item("cost", solution.cost)?;
        outline.set_item("bound", solution.bound)?;
        outline.set_item("gap", solution.gap())?;
        outline.set_item("explanation", solution.explanation.as_ref().map(ToString::to_string))?;
        outline.set_item("has_schedule", solution.schedule.is_some())?;
        Ok(outline)
    }

    /// A figure as `[scenario][item][period]`. It is empty if the result has none of it.
    fn series<'py>(&self, py: Python<'py>, name: &str) -> Bound<'py, PyAny> {
        let scenarios = (0..self.input.case.scenarios.len()).filter_map(|s| self.figure(name, s));
        floats(py, scenarios.flatten().flatten().map(|value| value + 0.0))
    }

    /// The first scenario's prices, as `[constraint][block]`.
    fn constraint_prices(&self) -> Vec<Vec<f64>> {
        let prices = self.solution.pricing.as_ref().and_then(|it| it.scenarios.first());
        prices.map_or(Vec::new(), |it| it.constraints.clone())
    }

    /// The names of the tables that it has.
    fn table_names(&self) -> PyResult<Vec<&'static str>> {
        let mut names = Vec::new();
        let note = |name| {
            names.push(name);
            false
        };
        uc_io::result::to_tables(&self.input.case, &self.solution, note).map_err(raised)?;
        Ok(names)
    }

    fn table<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Tables<'py>> {
        let is_it = |table: &str| table == name;
        match host::quietly(py, || {
            uc_io::result::to_tables(&self.input.case, &self.solution, is_it)
        })? {
            found if found.is_empty() => Err(PyKeyError::new_err(name.to_owned())),
            found => tables(py, found),
        }
    }

    /// Each band's label, colour, output and charging. With no types, each generator is one.
    fn stack(&self) -> Vec<(String, String, Vec<f64>, Vec<f64>)> {
        let mut case = self.input.case.clone();
        if !case.has_types() {
            case.generators.iter_mut().for_each(|unit| unit.kind = Some(unit.name.clone()));
        }
        let bands = uc_report::stack(&case, &self.solution).into_iter();
        bands
            .map(|it| (it.label, format!("#{:06x}", it.colour), it.output_mw, it.charge_mw))
            .collect()
    }

    /// The expected demand.
    fn demand(&self) -> Vec<f64> {
        let case = &self.input.case;
        let expected =
            |t: usize| case.scenarios.iter().map(|it| it.probability * it.demand_mw[t]).sum();
        (0..case.periods()).map(expected).collect()
    }

    fn json(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut text = Vec::new();
        host::quietly(py, || {
            uc_io::result::write_json(&mut text, &self.input.case, &self.solution)
        })?;
        Ok(text)
    }

    fn gantt(&self, py: Python<'_>, flags: Vec<OsString>) -> PyResult<String> {
        host::quietly(py, || Request::parse(&flags)?.table(&self.input.case, &self.solution))
    }

    fn html(&self, py: Python<'_>) -> PyResult<String> {
        let Opened { name, case, .. } = &*self.input;
        host::quietly(py, || anyhow::Ok(embed::page(name.as_deref(), case, &self.solution)))
    }

    /// Each rule that the schedule breaks.
    fn violations(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        let Some(schedule) = &self.solution.schedule else { return Ok(Vec::new()) };
        let violations = host::quietly(py, || check(&self.input.case, schedule))?;
        Ok(violations.iter().map(ToString::to_string).collect())
    }

    /// Writes the files that the flags name.
    fn write(&self, flags: Vec<OsString>, listener: &Bound<'_, PyAny>) -> PyResult<()> {
        let (input, solution) = (self.input.clone(), self.solution.clone());
        host::run(listener, move |host| {
            let request = Request::parse(&flags)?;
            request.prepare(&input)?;
            request.write(&input, &solution, host).into_iter().next().map_or(Ok(()), Err)
        })
    }
}
