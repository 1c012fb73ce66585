//! Reads `constraints.csv`, and gives each constraint its terms.

use uc_model::validate::Subject;
use uc_model::{Case, Constraint};

use super::members::Members;
use super::{Reader, constraint_units, effects, terms};
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Sheet, fields};
use crate::case::text::quote_all;

pub(super) fn read(reader: &mut Reader, folder: &Folder, members: &Members, case: &mut Case) {
    if !folder.has("constraints") {
        return terms::report_orphans(reader, folder);
    }
    let Some(sheet) = reader.load_list(folder, "constraints", fields::CONSTRAINTS) else { return };
    let (sheet, log) = (reader.keep(sheet), &mut reader.log);
    let is_usable = sheet.require(&["name"], log) & require_limit(&sheet, log);
    effects::report(&sheet, effects::CONSTRAINTS, log);
    if !is_usable {
        return;
    }
    let rows = 0..sheet.table.rows();
    let mut constraints: Vec<_> = rows.map(|row| constraint(&sheet, row, log)).collect();
    if terms::read(reader, folder, members, case, &mut constraints).is_some() {
        for (row, constraint) in constraints.iter_mut().enumerate() {
            constraint_units::apply(&sheet, row, case, constraint, &mut reader.log);
            reader.origins.row(Subject::Constraint(row), &sheet, row);
        }
        case.constraints = constraints;
    }
}

/// Whether the table has `min` or `max`. It is a fault if it has neither.
pub(super) fn require_limit(sheet: &Sheet, log: &mut Log) -> bool {
    if sheet.has("min") || sheet.has("max") {
        return true;
    }
    let mut problem = "has no column min or max".to_owned();
    let spare: Vec<&String> = sheet.spare().map(|at| &sheet.table.headers[at]).collect();
    if !spare.is_empty() {
        problem += &format!(" (not recognised: {})", quote_all(spare.iter()));
    }
    log.fault(sheet.about(&problem, effects::GIVE_LIMITS));
    false
}

fn constraint(sheet: &Sheet, row: usize, log: &mut Log) -> Constraint {
    let mut constraint = Constraint::new(sheet.text(row, "name").unwrap_or_default(), Vec::new());
    constraint.min = sheet.lower_limit(row, "min", log);
    constraint.max = sheet.limit(row, "max", log);
    constraint.every_h = sheet.number(row, "every_h", log);
    let problem = "makes the limits free to miss, so the constraint changes nothing";
    let remedy = "If they must hold, leave the cell empty.";
    constraint.violation_cost = sheet.penalty(row, "violation_cost", (problem, remedy), log);
    constraint
}
