//! Reads `constraint_terms.csv`, which has any number of rows for a constraint.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use uc_model::validate::Subject;
use uc_model::{Case, Constraint, Quantity, Term};

use super::names::Names;
use super::{Reader, effects};
use crate::case::Diagnostic;
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Sheet, fields};
use crate::case::text::{nearest, quote, quote_all, squash};

const TABLE: &str = "constraint_terms";

/// Each quantity, its word in the column `of`, and other people's words, which earn a suggestion.
pub(in crate::case) const QUANTITIES: [(Quantity, &str, &str); 4] = [
    (Quantity::Output, "output", "p mw mwh power powermw energy generation dispatch production"),
    (Quantity::On, "on", "u status state online running commitment committed"),
    (Quantity::Start, "start", "v startup startups"),
    (Quantity::Flow, "flow", "flowmw transfer"),
];
const MINUS: [char; 2] = ['-', '−'];
const WORDS: &str = "Write output, on, start or flow.";

/// Adds the terms to their constraints. `None` if the table cannot be read.
pub(super) fn read(
    reader: &mut Reader,
    folder: &Folder,
    case: &Case,
    constraints: &mut [Constraint],
) -> Option<()> {
    let sheet = reader.load_list(folder, TABLE, fields::CONSTRAINT_TERMS)?;
    let sheet = reader.keep(sheet);
    let is_usable = sheet.require(&["constraint", "name"], &mut reader.log);
    effects::report(&sheet, effects::CONSTRAINT_TERMS, &mut reader.log);
    is_usable.then_some(())?;
    let owners = Names::new("constraint", constraints.iter().map(|it| &it.name));
    let members = Members::new(reader, case);
    let mut rows_of = vec![Vec::new(); constraints.len()];
    let mut idle_row_of = vec![None; constraints.len()];
    for row in 0..sheet.table.rows() {
        let owner = owners.of_cell(&sheet, row, "constraint", &mut reader.log);
        let term = term(reader, &sheet, row, &members);
        let Some(owner) = owner else { continue };
        if term.of == Quantity::Flow && members.lines_left_out.contains(&term.name) {
            let problem = "this line is out of service, so its flow counts as 0";
            let remedy = "Remove the term, or put the line in service.";
            reader.log.warn(sheet.at(row, "name", problem, remedy));
            idle_row_of[owner] = Some(row);
        } else {
            constraints[owner].terms.push(term);
            rows_of[owner].push(row);
        }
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
        let rows: Rc<[usize]> = rows.into();
        for field in ["terms.name", "terms.of", "terms.coefficient"] {
            if let Some(column) = sheet.column(field.trim_start_matches("terms.")) {
                let key = (Subject::Constraint(index), field, None);
                reader.origins.cells(key, &sheet, column.index, &rows);
            }
        }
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

/// A row's term. What is faulty is logged and filled in, so that the term keeps its position.
fn term(reader: &mut Reader, sheet: &Sheet, row: usize, members: &Members) -> Term {
    let log = &mut reader.log;
    let [name, word] = ["name", "of"].map(|column| sheet.text(row, column).unwrap_or_default());
    let coefficient = sheet.number(row, "coefficient", log).unwrap_or(1.0);
    let stated = QUANTITIES.iter().find(|it| it.1.eq_ignore_ascii_case(&word)).map(|it| it.0);
    if stated.is_none() && !word.is_empty() {
        log.fault(sheet.at(row, "of", "is not a figure that a term can count", &respell(&word)));
    }
    let found = members.find(&name, stated);
    let Some(&(kind, own_name)) = found.first() else {
        if members.are_complete {
            log.fault(members.unknown(&name, stated, sheet.at(row, "name", "", ""), log));
        }
        reader.unread.push("terms.name");
        return Term::new(name, stated.unwrap_or(Quantity::Output), coefficient);
    };
    if found.iter().any(|other| other.1 != own_name) {
        let problem = format!("could be any of {}", quote_all(found.iter().map(|it| it.1)));
        log.fault(sheet.at(row, "name", &problem, "Spell it as its own table does."));
    } else if name.starts_with(MINUS) && !own_name.starts_with(MINUS) {
        // A loose match ignores punctuation, and would drop the sign.
        let remedy = "Give the name alone, and a negative coefficient.";
        log.fault(sheet.at(row, "name", "has a minus sign, which is no part of the name", remedy));
    } else if word.is_empty() && found.iter().any(|it| it.0 != kind || it.0 == Kind::Generator) {
        let problem = format!("does not say which figure of {} counts", quote(own_name));
        log.fault(sheet.at(row, "of", &problem, WORDS));
    }
    let implied = if kind == Kind::Line { Quantity::Flow } else { Quantity::Output };
    Term::new(own_name, stated.unwrap_or(implied), coefficient)
}

/// The remedy for a word that is no quantity's.
fn respell(word: &str) -> String {
    let is_theirs = |words: &str| words.split(' ').any(|theirs| theirs == squash(word));
    let synonym = QUANTITIES.iter().find(|it| is_theirs(it.2)).map(|it| it.1);
    // These are a letter or two from one of our words, and mean something else.
    let is_opposite = is_theirs("off stop no");
    match synonym.or_else(|| nearest(word, QUANTITIES.map(|it| it.1)).filter(|_| !is_opposite)) {
        Some(meant) => format!("Did you mean {}? {WORDS}", quote(meant)),
        None => WORDS.to_owned(),
    }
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

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Generator,
    SourceOrStore,
    Line,
}

/// Everything that a term can name.
struct Members {
    kinds: [(Kind, Names); 4],
    all: Names,
    /// The lines among them that are out of service.
    lines_left_out: HashSet<String>,
    /// Whether every table that defines them could be read.
    are_complete: bool,
}

impl Members {
    fn new(reader: &Reader, case: &Case) -> Self {
        let units = case.generators.iter().map(|it| &it.name);
        let sources = case.renewables.iter().map(|it| &it.name);
        let stores = case.storage.iter().map(|it| &it.name);
        let lines = case.network.iter().flat_map(|network| &network.lines).map(|it| &it.name);
        let kept: HashSet<&String> = lines.clone().collect();
        let left_out = reader.lines_left_out.iter().filter(|name| !kept.contains(name));
        let lines = lines.chain(left_out.clone());
        let kinds = [
            (Kind::Generator, reader.unit_names(case)),
            (Kind::SourceOrStore, Names::new("renewable", sources.clone())),
            (Kind::SourceOrStore, Names::new("store", stores.clone())),
            (Kind::Line, Names::new("line", lines.clone())),
        ];
        let all = units.chain(sources).chain(stores).chain(lines);
        let all = Names::new("generator, renewable, store or line", all);
        Self {
            kinds,
            all,
            lines_left_out: left_out.cloned().collect(),
            are_complete: reader.unread.is_empty(),
        }
    }

    /// The best matches, by their own names. Lines come first for a flow, and last for any other
    /// quantity; then an exact name wins over a loose one.
    fn find(&self, name: &str, of: Option<Quantity>) -> Vec<(Kind, &str)> {
        let mut found = Vec::new();
        for (kind, names) in self.kinds.iter().filter(|_| !name.is_empty()) {
            found.extend(names.find(name).map(|index| (*kind, names.name(index))));
        }
        let rank = |&(kind, own_name): &(Kind, &str)| {
            let is_misfit = of.is_some_and(|of| (of == Quantity::Flow) != (kind == Kind::Line));
            (is_misfit, own_name != name)
        };
        let best = found.iter().map(rank).min();
        found.retain(|member| Some(rank(member)) == best);
        found
    }

    fn unknown(&self, name: &str, of: Option<Quantity>, at: Diagnostic, log: &Log) -> Diagnostic {
        let [(_, units), .., (_, lines)] = &self.kinds;
        match of {
            Some(Quantity::On | Quantity::Start) => units.unknown(name, at, log),
            Some(Quantity::Flow) => lines.unknown(name, at, log),
            _ => self.all.unknown(name, at, log),
        }
    }
}
