//! Tells rows apart by an ID, where their names repeat.

use std::collections::HashSet;

use super::names::are_distinct;
use crate::case::ReadOptions;
use crate::case::log::Log;
use crate::case::table::Sheet;
use crate::case::text::quote;

/// Whether a heading is that of a row's own ID, as `R_ID`, `PlantCode` and `No.` are.
fn names_id(heading: &str) -> bool {
    let lower = heading.to_lowercase();
    let last = lower.split(|c: char| !c.is_alphabetic()).rfind(|word| !word.is_empty());
    let is_id = ["id", "uid", "no", "nr", "num", "number", "code", "key", "index"]
        .contains(&last.unwrap_or("id"))
        || ["ID", "Id", "Code", "Number"].iter().any(|word| heading.ends_with(word));
    is_id && !["bus", "node", "zone", "fuel", "grid"].iter().any(|word| lower.contains(word))
}

/// Names the rows by their ID if that is unique, or else by their name and ID together.
pub(super) fn settle_names(sheet: &mut Sheet, options: &ReadOptions, log: &mut Log) {
    sheet.prefer("name", are_distinct);
    let Some(own) = sheet.column("name").map(|column| column.index) else { return };
    let names = sheet.names_in(own);
    if are_distinct(&names) {
        return;
    }
    let table = &sheet.table;
    let is_id =
        |&at: &usize| names_id(&table.headers[at]) || sheet.alternatives("name").contains(&at);
    let ids = sheet.spare().chain(sheet.index_column()).filter(is_id).take(8);
    let ids: Vec<usize> = ids.filter(|&at| table.filled(at).count() == table.rows()).collect();
    let heading = |at: usize| quote(&table.label(at));
    let remedy = "To name them by another column, give --map name=THEIRS.";
    let is_unique_pair = |&&at: &&usize| {
        names.iter().zip(sheet.names_in(at)).collect::<HashSet<_>>().len() == names.len()
    };
    if let Some(&at) = ids.iter().find(|&&at| are_distinct(&sheet.names_in(at))) {
        let role = if sheet.has("type") { "" } else { ", and this is their type" };
        let problem = format!("has names that repeat, so rows are named by {}{role}", heading(at));
        log.warn(table.at_header(own, &problem, remedy));
        sheet.unbind("name", options);
        sheet.adopt(at, "name", log);
        if !sheet.has("type") {
            sheet.adopt(own, "type", log);
        }
    } else if let Some(&at) = ids.iter().find(is_unique_pair) {
        let problem = format!("has names that repeat, so {} is added to each", heading(at));
        log.warn(table.at_header(own, &problem, remedy));
        sheet.join(at, "name");
    }
}
