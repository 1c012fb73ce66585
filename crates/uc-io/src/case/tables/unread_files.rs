//! Suggests the files of a folder that could be the tables that its case lacks.

use std::path::Path;

use super::{Reader, fuels};
use crate::case::decode::Text;
use crate::case::folder::{Folder, INITIAL_STATE};
use crate::case::table::{Sheet, fields};
use crate::case::text::quote;

/// How many files are looked into, and how large they may be.
const MOST_FILES: usize = 20;
const MOST_BYTES: u64 = 4 << 20;

pub(super) fn suggest(reader: &mut Reader, folder: &Folder) {
    let options = reader.options;
    let lacks = |table: &str| match table {
        "demand" => !folder.has(table) && !folder.has("scenarios"),
        INITIAL_STATE => !folder.has(table) && options.initial_state.is_none(),
        _ => !folder.has(table),
    };
    let is_whole = !lacks("generators") && !lacks("demand");
    let mut taken = Vec::new();
    for (path, described) in folder.unread_files(options).take(MOST_FILES) {
        let by_content = || {
            let tables = ["generators", "demand", "fuels"].into_iter();
            let mut tables = tables.filter(|&it| lacks(it) && !taken.contains(&it));
            let is_small =
                path.metadata().is_ok_and(|it| it.len() <= MOST_BYTES >> (4 * u8::from(is_whole)));
            tables.find(|table| is_small && holds(reader, path, table))
        };
        let by_name = described.filter(|&table| lacks(table) && !taken.contains(&table));
        let Some(table) = by_content().or(by_name.filter(|&it| it != "demand" || !is_whole)) else {
            continue;
        };
        taken.push(table);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let reason = format!("{} looks like the table {table}", quote(&name));
        match table {
            INITIAL_STATE => reader.log.hint("initial-state", name.into_owned(), reason),
            _ => reader.log.hint("table", format!("{table}={name}"), reason),
        }
    }
}

/// Whether a file has the columns that tell this table from others.
fn holds(reader: &Reader, path: &Path, table: &str) -> bool {
    let mut trial = Reader::new(reader.options);
    let mut load = |schema| trial.load(Text::read(path, reader.options).ok()?.into(), schema, None);
    let has_any = |sheet: &Sheet, names: &[&str]| names.iter().any(|name| sheet.has(name));
    match table {
        "generators" => load(fields::GENERATORS).is_some_and(|sheet| {
            let telling =
                ["p_min_mw", "p_max_mw", "linear_cost", "startup_cost", "min_up_h", "fuel"];
            telling.iter().filter(|name| sheet.has(name)).count() > 1
        }),
        "demand" => load(fields::DEMAND).is_some_and(|sheet| {
            sheet.has("demand_mw") && has_any(&sheet, &["period", "hour", "time", "date"])
        }),
        _ => load(fields::FUELS).is_some_and(|mut sheet| {
            let is_fuel = |at: usize| sheet.heading_key(at).contains("fuel");
            sheet.column("name").is_some_and(|it| is_fuel(it.index))
                && sheet.table.headers.len() <= 6
                && fuels::bind_price(&mut sheet, reader.options).is_some()
        }),
    }
}
