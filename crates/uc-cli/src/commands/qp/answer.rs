//! The result of `uc qp` in the file's own names and sign, as a table or as JSON.

use mbqp::mps::Model;
use mbqp::{Solution, Status, StopReason};
use serde_json::{Map, Value, json};
use uc_report::sanitize;

use super::as_written;
use crate::monitor::State;

pub(super) struct Answer<'a> {
    model: &'a Model,
    solution: &'a Solution,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    explanation: Option<&'static str>,
}

impl<'a> Answer<'a> {
    pub(super) fn new(model: &'a Model, solution: &'a Solution) -> Self {
        let objective = solution.objective.map(|value| as_written(model.maximize, value));
        let bound = solution.bound.map(|value| as_written(model.maximize, value));
        let rounding_failed = solution.penalty_report.is_some_and(|run| run.qp2_res.is_none());
        let explanation = match solution.status {
            Status::Feasible if solution.stop_reason == StopReason::BoundDropped => Some(
                "A bound contradicted this point, which has been checked, so the bound was \
                 dropped. Bring the sizes of the coefficients closer together, or report the file.",
            ),
            Status::Feasible if solution.stop_reason == StopReason::Stalled => Some(
                "The solve stalled, so this point may not be the best. Bring the sizes of the \
                 coefficients closer together.",
            ),
            Status::Optimal | Status::Feasible => None,
            Status::Infeasible => Some("No point meets every row and bound."),
            Status::Unbounded => Some("The objective improves without end."),
            _ if solution.stop_reason == StopReason::TimeLimit => {
                Some("No point was found in time. Raise --time-limit.")
            }
            _ if solution.stop_reason == StopReason::Interrupted => {
                Some("No point was found before the run was stopped.")
            }
            _ if rounding_failed => Some(
                "Rounding is infeasible: with the binaries rounded, no point meets the rows. Try \
                 another --rho, or --method auto.",
            ),
            _ => Some("No point was found, and it is not proven that there is none."),
        };
        let gap = State { cost: objective, bound, ..State::default() }.gap();
        Self { model, solution, objective, bound, gap, explanation }
    }

    fn x(&self) -> impl Iterator<Item = (&'a String, f64)> {
        self.model.column_names.iter().zip(self.solution.x.iter().flatten().map(|x| x + 0.0))
    }

    pub(super) fn json(&self) -> Value {
        let x = self.x().map(|(name, value)| (name.clone(), value.into()));
        let mut json = json!({
            "format_version": uc_io::result::FORMAT_VERSION,
            "status": self.solution.status.to_string(),
            "stop_reason": self.solution.stop_reason.to_string(),
            "sense": if self.model.maximize { "max" } else { "min" },
            "objective": self.objective,
            "bound": self.bound,
            "gap": self.gap,
            "iterations": self.solution.iterations,
            "nodes": self.solution.nodes,
        });
        if let Some(explanation) = self.explanation {
            json["explanation"] = explanation.into();
        }
        if let Some(run) = self.solution.penalty_report {
            json["penalty_report"] = json!({
                "i_res": run.i_res, "qp1_res": run.qp1_res, "qp2_res": run.qp2_res,
                "it1": run.it1, "it2": run.it2, "objective": self.objective, "time": run.seconds,
            });
        }
        json["x"] = self.solution.x.as_ref().map(|_| x.collect::<Map<_, _>>()).into();
        json
    }

    pub(super) fn table(&self) -> Vec<String> {
        let or_none = |value: Option<f64>| value.map_or("none".to_owned(), figure);
        let sense = if self.model.maximize { " (maximised)" } else { "" };
        let mut lines = vec![
            format!("Status     {}", self.solution.status),
            format!("Objective  {}{sense}", or_none(self.objective)),
            format!("Bound      {}", or_none(self.bound)),
        ];
        lines.extend(self.gap.map(|gap| format!("Gap        {gap:.1e}")));
        lines.push(format!("Stopped    {}", self.solution.stop_reason));
        lines.extend(self.explanation.into_iter().flat_map(|why| [String::new(), why.to_owned()]));
        if let Some(run) = self.solution.penalty_report {
            let residual = |value: f64| format!("{value:.2e}");
            let columns = [
                ("i_res", residual(run.i_res)),
                ("qp1_res", residual(run.qp1_res)),
                ("qp2_res", run.qp2_res.map_or("none".to_owned(), residual)),
                ("it1", run.it1.to_string()),
                ("it2", run.it2.to_string()),
                ("objective", or_none(self.objective)),
                ("time", format!("{:.3} s", run.seconds)),
            ];
            let (heads, cells): (Vec<_>, Vec<_>) = (columns.iter())
                .map(|(head, cell)| {
                    let width = head.len().max(cell.len());
                    (format!("{head:>width$}"), format!("{cell:>width$}"))
                })
                .unzip();
            lines.extend([String::new(), heads.join("  "), cells.join("  ")]);
        }
        if let Some(width) = self.x().map(|(name, _)| sanitize(name).chars().count()).max() {
            let width = width.clamp("Column".len(), 40);
            let row = |name: &str, value: &str| format!("{:width$}  {value}", sanitize(name));
            lines.extend([String::new(), row("Column", "Value")]);
            lines.extend(self.x().map(|(name, value)| row(name, &figure(value))));
        }
        lines
    }
}

/// A number to ten significant digits, with an exponent only if it is very large or small.
fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e15).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
