//! Refuses flags that name a heading or a row that no table has.

use std::rc::Rc;

use crate::case::log::Log;
use crate::case::table::{Sheet, map_terms};
use crate::case::text::{quote, split_list, suggest};
use crate::case::{Diagnostic, ReadOptions, RowMatch};

pub(super) fn check(sheets: &[Rc<Sheet>], options: &ReadOptions, log: &mut Log) {
    let headers = Vec::from_iter(sheets.iter().flat_map(|it| it.table.all_headers()).cloned());
    let has_column = |flag: &str, theirs: &str, log: &mut Log| {
        let is_there = sheets.iter().any(|sheet| sheet.has_mapped(theirs));
        if !is_there {
            let otherwise = "Give the heading as the file spells it.";
            let remedy = suggest(theirs, headers.iter().map(String::as_str), otherwise);
            log.fault(Diagnostic::new(flag, "no table has this column", remedy).with_value(theirs));
        }
        is_there
    };
    for theirs in options.maps.iter().flat_map(|map| map_terms(map, &headers)) {
        has_column("--map", theirs, log);
    }
    if let Some(named) =
        options.tables.first().filter(|_| sheets.is_empty() && log.fault_count() == 0)
    {
        let problem = "names a table, but this kind of case has none";
        let remedy = "Write it as tables with uc convert first.";
        log.fault(Diagnostic::new("--table", problem, remedy).with_value(&named.table));
    }
    let kept = options.keep_rows.iter().map(|rows| ("--keep-rows", rows));
    let dropped = options.drop_rows.iter().map(|rows| ("--drop-rows", rows));
    for (flag, RowMatch { theirs, value }) in kept.chain(dropped) {
        if !has_column(flag, theirs, log) {
            continue;
        }
        let is_whole = |sheet: &&Rc<Sheet>| {
            sheet.has_mapped(theirs)
                && !sheet.table.selection().matched.iter().any(|it| it.0 == *theirs)
        };
        for sheet in sheets.iter().filter(is_whole).filter(|_| flag == "--keep-rows") {
            let problem =
                format!("has no row that {flag} asks for under {}, so all are kept", quote(theirs));
            log.warn(
                sheet.about(
                    &problem,
                    "If the flag is for another file, give it as FILE:THEIRS=VALUE.",
                ),
            );
        }
        for value in split_list(value) {
            let sought = (theirs.clone(), value);
            if !sheets.iter().any(|sheet| sheet.table.selection().matched.contains(&sought)) {
                let problem = format!("no row has this under {}", quote(theirs));
                let fault = Diagnostic::new(flag, problem, "Give the cell as the file spells it.");
                log.fault(fault.with_value(&sought.1));
            }
        }
    }
}
