//! Reads `links.csv`.

use uc_model::Link;
use uc_model::validate::Subject;

use super::{Reader, effects};
use crate::case::folder::Folder;
use crate::case::limits::UNLIMITED_MW;
use crate::case::log::Log;
use crate::case::table::{Sheet, fields};

/// The links, which follow the `earlier` ones in the case.
pub(super) fn read(reader: &mut Reader, folder: &Folder, earlier: usize) -> Option<Vec<Link>> {
    let required = ["from_bus", "to_bus", "max_mw"];
    let sheet = reader.load_if_ours(folder, ("links", fields::LINKS), &required, |_, _| ())?;
    let sheet = reader.keep(sheet);
    effects::report(&sheet, effects::LINKS, &mut reader.log);
    let placed = (0..sheet.table.rows()).map(|row| {
        reader.origins.row(Subject::Link(earlier + row), &sheet, row);
        link(&sheet, row, &mut reader.log)
    });
    Some(placed.collect())
}

fn link(sheet: &Sheet, row: usize, log: &mut Log) -> Link {
    let name = sheet.text(row, "name").unwrap_or_else(|| format!("link{}", row + 1));
    let [from, to] = ["from_bus", "to_bus"].map(|end| sheet.text(row, end).unwrap_or_default());
    let unlimited = |name| sheet.is_unlimited(row, name).then_some(UNLIMITED_MW);
    let max_mw = unlimited("max_mw").unwrap_or_else(|| sheet.required(row, "max_mw", log));
    let mut link = Link::new(name, from, to, max_mw);
    link.reverse_mw = unlimited("reverse_mw").or_else(|| sheet.number(row, "reverse_mw", log));
    link.efficiency = sheet.number(row, "efficiency", log).unwrap_or(1.0);
    link.cost = sheet.number(row, "cost", log).unwrap_or(0.0);
    link
}
