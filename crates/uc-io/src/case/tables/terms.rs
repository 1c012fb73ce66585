//! Reads `constraint_terms.csv`, which has any number of rows for a constraint.

use std::collections::HashMap;

use uc_model::validate::Subject;
use uc_model::{Case, Constraint, Quantity, Term};

use super::members::{Kind, Members, Wanted};
use super::names::Names;
use super::words::Words;
use super::{Reader, effects};
use crate::case::Diagnostic;
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Sheet, fields};
use crate::case::text::quote;

const TABLE: &str = "constraint_terms";

pub(in crate::case) const QUANTITIES: Words<Quantity> = Words {
    problem: "is not a figure that a term can count",
    choices: &[
        (
            Quantity::Output,
            "output",
            "p mw mwh power powermw energy generation dispatch production",
        ),
        (Quantity::On, "on", "u status state online running commitment committed"),
        (Quantity::Start, "start", "v startup startups"),
        (Quantity::Flow, "flow", "flowmw transfer"),
    ],
};
const MINUS: [char; 2] = ['-', '−'];

/// Adds the terms to their constraints. `None` if the table cannot be read.
pub(super) fn read(
    reader: &mut Reader,
    folder: &Folder,
    members: &Members,
    case: &Case,
    constraints: &mut [Constraint],
) -> Option<()> {
    let sheet = reader.load_list(folder, TABLE, fields::CONSTRAINT_TERMS)?;
    let sheet = reader.keep(sheet);
    let is_usable = sheet.require(&["constraint", "name"], &mut reader.log);
    effects::report(&sheet, effects::CONSTRAINT_TERMS, &mut reader.log);
    is_usable.then_some(())?;
    let owners = Names::new("constraint", constraints.iter().map(|it| &it.name));
    let mut rows_of = vec![Vec::new(); constraints.len()];
    let mut idle_row_of = vec![None; constraints.len()];
    for row in 0..sheet.table.rows() {
        let owner = owners.of_cell(&sheet, row, "constraint", &mut reader.log);
        let terms = terms(reader, &sheet, row, members);
        reader.copies.allow(terms.len().saturating_sub(1), &sheet, row, &mut reader.log)?;
        let Some(owner) = owner else { continue };
        idle_row_of[owner] = Some(row);
        rows_of[owner].extend(terms.iter().map(|_| row));
        constraints[owner].terms.extend(terms);
    }
    for (index, mut rows) in rows_of.into_iter().enumerate() {
        // A constraint needs a term, and its limits still apply to a sum that is always 0.
        if let (Some(row), Some(unit), []) =
            (idle_row_of[index], case.generators.first(), &rows[..])
        {
            constraints[index].terms.push(Term::new(&unit.name, Quantity::Output, 0.0));
            rows.push(row);
        }
        warn_of_repeats(&sheet, &rows, &constraints[index].terms, &mut reader.log);
        let fields = ["terms.name", "terms.of", "terms.coefficient"];
        reader.origins.entries(Subject::Constraint(index), &fields, &sheet, &rows.into());
    }
    Some(())
}

/// Terms with no `constraints.csv` are a fault, unless the file is some other tool's.
pub(super) fn report_orphans(reader: &mut Reader, folder: &Folder) {
    let Some(file) = folder.file(TABLE) else { return };
    let mut trial = Reader::new(reader.options);
    let sheet = trial.load_list(folder, TABLE, fields::CONSTRAINT_TERMS);
    let remedy = match folder.stray_for("constraints") {
        Some(stray) => format!("If {} is meant, save it as constraints.csv.", quote(stray)),
        None => "Add that, with the columns name, min and max, or move this file away.".to_owned(),
    };
    match sheet.filter(|sheet| sheet.has("constraint") && sheet.has("name")) {
        Some(sheet) => {
            let problem = "lists terms, but there is no constraints.csv to give their limits";
            reader.log.fault(sheet.about(problem, &remedy));
        }
        None => {
            let problem = "is not read, because there is no constraints.csv beside it";
            reader.log.warn(Diagnostic::new(&file, problem, remedy));
        }
    }
}

/// A row's terms: one for each copy of a unit, and none for what is left out of the case. What is
/// faulty is logged and filled in, so that the constraint still has a term.
fn terms(reader: &mut Reader, sheet: &Sheet, row: usize, members: &Members) -> Vec<Term> {
    let log = &mut reader.log;
    let coefficient = sheet.number(row, "coefficient", log).unwrap_or(1.0);
    let (name, is_stated) =
        (sheet.text(row, "name").unwrap_or_default(), sheet.text(row, "of").is_some());
    let stated = QUANTITIES.read(sheet, row, "of", log);
    let wanted = match stated {
        Some(Quantity::On | Quantity::Start) => Wanted::Generator,
        Some(Quantity::Flow) => Wanted::Branch,
        Some(_) => Wanted::Supplier,
        None => Wanted::Anything,
    };
    let Some(found) = members.of_row(sheet, row, wanted, log) else {
        reader.unread.push("terms.name");
        return vec![Term::new(name, stated.unwrap_or(Quantity::Output), coefficient)];
    };
    if name.starts_with(MINUS) && !found.name.starts_with(MINUS) {
        // A loose match ignores punctuation, and would drop the sign.
        let remedy = "Give the name alone, and a negative coefficient.";
        log.fault(sheet.at(row, "name", "has a minus sign, which is no part of the name", remedy));
    } else if !is_stated && found.kind.is_none_or(|kind| kind == Kind::Generator) {
        let problem = format!("does not say which figure of {} counts", quote(found.name));
        log.fault(sheet.at(row, "of", &problem, &QUANTITIES.remedy()));
    }
    let is_branch = found.kind == Some(Kind::Branch);
    if is_branch && found.names.is_empty() {
        let problem = "this line is out of service, so its flow counts as 0";
        log.warn(sheet.at(row, "name", problem, "Remove the term, or put the line in service."));
    }
    let of = stated.unwrap_or(if is_branch { Quantity::Flow } else { Quantity::Output });
    found.names.into_iter().map(|name| Term::new(name, of, coefficient)).collect()
}

fn warn_of_repeats(sheet: &Sheet, rows: &[usize], terms: &[Term], log: &mut Log) {
    // A faulty term has a stand-in for its quantity, which may repeat another's by chance.
    if log.fault_count() > 0 {
        return;
    }
    let mut lines = HashMap::new();
    for (&row, term) in rows.iter().zip(terms) {
        if let Some(line) = lines.insert((&term.name, term.of), sheet.table.line(row)) {
            let problem = format!("repeats the term on line {line}, so their coefficients add up");
            log.warn(sheet.at(row, "name", &problem, "Give each term one row."));
        }
    }
}
