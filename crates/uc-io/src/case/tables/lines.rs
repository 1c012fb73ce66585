//! Reads `lines.csv` and `contingencies.csv`.

use std::collections::HashSet;

use uc_model::validate::Subject;
use uc_model::{Case, Line, Security};

use super::{Reader, effects};
use crate::case::folder::Folder;
use crate::case::limits::UNLIMITED_MW;
use crate::case::log::Log;
use crate::case::table::{Column, Sheet, fields, yes_or_no};
use crate::case::text::{quote, quote_all, squash};

/// Headings that mean the limit, in a table with no better one.
const LIMITS: &str = "pmax max maxpower maxcapacity cap rate linelimit linerating linecapacity \
                      thermallimit thermalrating normalrating normallimit normalflowlimit mwlimit \
                      flowmax powerlimit transferlimit transfercapacity ntc smax";
const IN_SERVICE: &str = "status brstatus linestatus branchstatus state active closed online on \
                          enabled available connected operational energized energised";
const OUT_OF_SERVICE: [&str; 4] = ["outofservice", "outage", "out", "open"];

/// The lines in service, and the ends of all of them.
pub(super) fn read(reader: &mut Reader, folder: &Folder) -> Option<(Vec<Line>, Vec<String>)> {
    let mut sheet = reader.load_list(folder, "lines", fields::LINES)?;
    sheet.infer("limit_mw", LIMITS, reader.options, &mut reader.log);
    let sheet = reader.keep(sheet);
    let log = &mut reader.log;
    if refuse_susceptance(&sheet, log) | !sheet.require(&["from_bus", "to_bus"], log) {
        return None;
    }
    sheet.require(&["reactance_pu"], log).then_some(())?;
    let lines: Vec<Line> = (0..sheet.table.rows()).map(|row| line(&sheet, row, log)).collect();
    let status = status_column(&sheet);
    let is_in = |row| status.is_none_or(|status| is_in_service(&sheet, row, status, log));
    let is_kept: Vec<bool> = (0..lines.len()).map(is_in).collect();
    let ends = lines.iter().flat_map(|line| [line.from_bus.clone(), line.to_bus.clone()]).collect();
    let left_out = lines.iter().zip(&is_kept).filter(|(_, is_kept)| !**is_kept);
    reader.lines_left_out = left_out.map(|(line, _)| line.name.clone()).collect();
    if let Some((at, _)) = status {
        warn_of_left_out(&sheet, at, &reader.lines_left_out, log);
    }
    effects::report(&sheet, effects::LINES, log);
    if status.is_none() {
        check_flags(&sheet, log);
    }
    if !folder.has("lines-limit_mw") {
        check_limits(&sheet, log);
    }
    let kept = lines.into_iter().enumerate().filter(|&(row, _)| is_kept[row]).enumerate();
    let placed = kept.map(|(index, (row, line))| {
        reader.origins.row(Subject::Line(index), &sheet, row);
        line
    });
    Some((placed.collect(), ends))
}

fn line(sheet: &Sheet, row: usize, log: &mut Log) -> Line {
    let name = sheet.text(row, "name").unwrap_or_else(|| format!("L{}", row + 1));
    let [from, to] = ["from_bus", "to_bus"].map(|end| sheet.text(row, end).unwrap_or_default());
    let mut line = Line::new(name, from, to, sheet.required(row, "reactance_pu", log));
    line.limit_mw = rating(sheet, row, "limit_mw", log).filter(|&mw| mw != f64::INFINITY);
    line.emergency_limit_mw = match rating(sheet, row, "emergency_limit_mw", log) {
        Some(f64::INFINITY) => line.limit_mw.map(|_| UNLIMITED_MW),
        given => given,
    };
    let problem = "makes an overload free, so the line has no limit";
    let remedy = "If the limit must hold, leave the cell empty.";
    line.overload_cost = sheet.penalty(row, "overload_cost", (problem, remedy), log);
    line.phase_shift_deg = sheet.number(row, "phase_shift_deg", log).unwrap_or(0.0);
    line
}

/// A limit, which is infinite where the cell says that there is none.
fn rating(sheet: &Sheet, row: usize, name: &str, log: &mut Log) -> Option<f64> {
    if sheet.is_unlimited(row, name) {
        return Some(f64::INFINITY);
    }
    let (at, mw) = (sheet.column(name)?.index, sheet.number(row, name, log)?);
    if mw != 0.0 {
        return Some(mw);
    }
    if ["ratea", "ratec"].contains(&sheet.heading_key(at).as_str()) {
        let problem = "has a 0, which is read as no limit, as in MATPOWER";
        let remedy = format!("If it means no flow, head the column {name}.");
        log.warn(sheet.table.at_header(at, problem, &remedy));
        return Some(f64::INFINITY);
    }
    log.warn(sheet.table.at(row, at, "allows no flow at all", "For no limit, write inf."));
    Some(0.0)
}

/// The general remedy for a missing reactance would have a susceptance read as one.
fn refuse_susceptance(sheet: &Sheet, log: &mut Log) -> bool {
    let is_inverse = |&at: &usize| {
        let heading = sheet.heading_key(at);
        ["b", "bpu"].contains(&&*heading)
            || heading.contains("suscept")
            || heading.contains("admit")
    };
    let found = sheet.spare().find(is_inverse).filter(|_| !sheet.has("reactance_pu"));
    if let Some(at) = found {
        let remedy = format!(
            "Add it. If {} is the series susceptance, the reactance is 1 divided by it.",
            quote(&sheet.table.headers[at])
        );
        log.fault(sheet.about("has no column reactance_pu", &remedy));
    }
    found.is_some()
}

/// Warns of an unread column that says yes of some lines and no of others.
fn check_flags(sheet: &Sheet, log: &mut Log) {
    let is_flag = |&at: &usize| {
        let answers = || sheet.table.filled(at).map(effects::state);
        [Some(true), Some(false)].iter().all(|answer| answers().any(|it| it == *answer))
            && answers().all(|answer| answer.is_some())
    };
    let mut unread = sheet.spare().filter(|&at| !sheet.is_explained(at));
    if let Some(at) = unread.find(is_flag) {
        let problem =
            "holds yes and no but is not read, so every line is in service and carries flow";
        let remedy = "If yes means in service, head it in_service.";
        sheet.warn_unread(&[at], problem, remedy, log);
    }
}

/// Warns if the limits may be in one of the unread columns.
fn check_limits(sheet: &Sheet, log: &mut Log) {
    let unread: Vec<usize> = sheet.spare().filter(|&at| !sheet.is_text(at)).collect();
    let is_given = |column: Column| {
        sheet.table.headers[column.index] == "limit_mw"
            || sheet.table.filled(column.index).next().is_some()
    };
    if !sheet.column("limit_mw").is_some_and(is_given) && !unread.is_empty() {
        let hinted = |&at: &usize| log.is_crowded() || sheet.respelling(at).is_none();
        sheet.mark_explained(&unread.iter().copied().filter(hinted).collect::<Vec<_>>());
        let names = quote_all(unread.iter().map(|&at| sheet.table.label(at)));
        let problem = format!("gives no limit_mw, so no line has a limit (not read: {names})");
        let remedy = "If one holds the limit in MW, name it with --map limit_mw=THEIRS. If there is \
                      none, add an empty column limit_mw.";
        log.warn(sheet.about(&problem, remedy));
    }
}

/// The column that says which lines are in service, and the answer that means that one is.
fn status_column(sheet: &Sheet) -> Option<(usize, bool)> {
    if let Some(column) = sheet.column("in_service") {
        return Some((column.index, true));
    }
    let is_readable = |&at: &usize| sheet.table.filled(at).all(|it| effects::state(it).is_some());
    let found = sheet.spare().filter(is_readable).find_map(|at| {
        let heading = squash(&sheet.table.headers[at]);
        let is_in = IN_SERVICE.split(' ').any(|word| word == heading);
        (is_in || OUT_OF_SERVICE.contains(&&*heading)).then_some((at, is_in))
    });
    found.inspect(|&(at, is_in)| {
        sheet.note_use(at, if is_in { "in_service" } else { "out of service" })
    })
}

/// Whether a row's line is in service.
fn is_in_service(
    sheet: &Sheet,
    row: usize,
    (at, in_service): (usize, bool),
    log: &mut Log,
) -> bool {
    let cell = sheet.table.cell(row, at);
    let answer = effects::state(cell);
    if answer.is_none() && !cell.is_empty() {
        let problem = "is neither yes nor no, so the line is in service and carries flow";
        log.warn(sheet.table.at(row, at, problem, "Write yes or no."));
    }
    // Words such as "open" say the same under any heading.
    let meaning = in_service || yes_or_no(cell).is_none();
    answer.is_none_or(|answer| answer == meaning)
}

/// Names the lines that a column takes out of the case, unless its heading is our own.
fn warn_of_left_out(sheet: &Sheet, at: usize, names: &[String], log: &mut Log) {
    if !names.is_empty() && squash(&sheet.table.headers[at]) != "inservice" {
        let problem = format!(
            "marks lines as out of service, so these are left out: {}",
            quote_all(names.iter())
        );
        let remedy = "To confirm that, give them a no in a column in_service. If they carry flow, \
                      remove this column.";
        log.warn(sheet.table.at_header(at, &problem, remedy));
    }
}

/// Reads `contingencies.csv`. A line that is out of service has no outage to study.
pub(super) fn read_contingencies(
    reader: &mut Reader,
    folder: &Folder,
    case: &mut Case,
) -> Option<()> {
    let table = ("contingencies", fields::CONTINGENCIES);
    let sheet = reader.load_if_ours(folder, table, &["line"], |_, _| ())?;
    let names = reader.line_names(case);
    let Some(network) = &mut case.network else {
        let problem = "is not read, because the case has no lines";
        reader.log.warn(sheet.about(problem, "Add lines.csv, or remove this file."));
        return None;
    };
    let (sheet, log) = (reader.keep(sheet), &mut reader.log);
    let (mut outages, mut rows, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    for row in 0..sheet.table.rows() {
        let Some(index) = names.of_cell(&sheet, row, "line", log) else { continue };
        if !seen.insert(index) {
            let problem = "is listed twice, and each row is the outage of one line alone";
            log.warn(sheet.at(row, "line", problem, "Remove one row."));
        } else if !names.is_group(index) {
            outages.push(names.name(index).to_owned());
            rows.push(row);
        }
    }
    if sheet.table.rows() == 0 && reader.options.rules.security == Security::NMinus1 {
        let problem = "lists no line, so no outage is studied";
        log.warn(sheet.about(problem, "Remove the file to study them all."));
    }
    let key = (Subject::Network, "contingencies", None);
    reader.origins.cells(key, &sheet, sheet.column("line")?.index, &rows.into());
    network.contingencies = Some(outages);
    Some(())
}
