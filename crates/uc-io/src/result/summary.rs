//! The sheet of a result's workbook that has its status, its cost, and the settings that a check
//! needs. Each row is a key of the JSON result and its value.

use std::io;

use uc_model::{Case, Rules, Solution, Status};

use super::words::{BALANCES, SECURITIES, STATUSES, recognise, spell, stop_reason};
use super::{FORMAT_VERSION, Recorded};
use crate::case::Diagnostic;
use crate::case::table::Cells;
use crate::case::text::escape_cell;
use crate::case::workbook::write::{Field, NewSheet};

pub(super) const SHEET: &str = "summary";
const VERSION: &str = "format_version";

pub(super) fn sheet(case: &Case, solution: &Solution) -> io::Result<NewSheet> {
    let text = |text: &dyn ToString| Some(Field::Text(escape_cell(&text.to_string()).into_owned()));
    let count = |count: usize| Some(Field::Number(count as f64));
    let mut rows = vec![
        ("key", text(&"value")),
        ("status", text(&solution.status)),
        ("stop_reason", solution.stop_reason.and_then(|reason| text(&reason))),
        ("cost", solution.cost.map(Field::Number)),
        ("bound", solution.bound.map(Field::Number)),
        ("gap", solution.gap().map(Field::Number)),
        ("balance", text(&spell(&BALANCES, case.rules.balance))),
        ("shed_cost", case.rules.shed_cost.map(Field::Number)),
        ("security", text(&spell(&SECURITIES, case.rules.security))),
        ("carbon_price", Some(Field::Number(case.rules.carbon_price))),
        ("step_minutes", Some(Field::Number(case.step_minutes))),
        ("first_period", count(case.first_period)),
        ("periods", count(case.periods())),
        (VERSION, count(FORMAT_VERSION as usize)),
    ];
    let explanation = solution.explanation.as_ref().map(ToString::to_string).unwrap_or_default();
    rows.extend(explanation.lines().map(|line| ("explanation", text(&line.trim()))));
    let skipped = solution.skipped_outages.iter().filter_map(|&line| case.lines().get(line));
    rows.extend(skipped.map(|line| ("skipped_outages", text(&line.name))));
    let mut sheet = NewSheet::new(SHEET, true)?;
    for (key, value) in rows.into_iter().filter_map(|(key, value)| Some((key, value?))) {
        sheet.push(vec![Field::Text(key.to_owned()), value])?;
    }
    Ok(sheet)
}

/// What a summary says.
#[derive(Debug, Clone)]
pub(super) struct Summary {
    pub(super) recorded: Recorded,
    /// The status, cost and bound, with no schedule.
    pub(super) claims: Solution,
}

impl Summary {
    /// `None` for a sheet of this name that is not ours.
    pub(super) fn read(cells: Cells) -> Result<Option<Self>, Diagnostic> {
        let (file, lines) = (cells.file.clone(), cells.lines().unwrap_or_default());
        if !lines.iter().any(|(_, line)| line.starts_with(VERSION)) {
            return Ok(None);
        }
        let recorded = Recorded { rules: Some(Rules::default()), ..Recorded::default() };
        let mut summary = Self { recorded, claims: Solution::new(Status::Feasible) };
        for (row, line) in &lines {
            let Some((key, value)) = line.split_once(' ') else { continue };
            summary.set(key, value).ok_or_else(|| {
                let problem = format!("cannot be read as the {key}");
                let remedy = "Restore the value that was written, or delete the row.";
                Diagnostic::new(&file, problem, remedy).on_line(*row).with_value(value)
            })?;
        }
        Ok(Some(summary))
    }

    fn set(&mut self, key: &str, value: &str) -> Option<()> {
        let (Self { recorded, claims }, number) = (self, value.parse::<f64>().ok());
        let rules = recorded.rules.as_mut()?;
        match key {
            "status" => claims.status = recognise(&STATUSES, value)?,
            "stop_reason" => claims.stop_reason = stop_reason(value),
            "cost" => claims.cost = Some(number?),
            "bound" => claims.bound = Some(number?),
            "balance" => rules.balance = recognise(&BALANCES, value)?,
            "shed_cost" => rules.shed_cost = Some(number?),
            "security" => rules.security = recognise(&SECURITIES, value)?,
            "carbon_price" => rules.carbon_price = number?,
            "step_minutes" => recorded.step_minutes = Some(number?),
            "first_period" => recorded.first_period = Some(value.parse().ok()?),
            "periods" => recorded.periods = Some(value.parse().ok()?),
            VERSION if number? > FORMAT_VERSION as f64 => return None,
            _ => {}
        }
        Some(())
    }
}
