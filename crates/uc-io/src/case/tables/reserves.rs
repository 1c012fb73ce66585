//! Reads `reserves.csv` and `reserve_offers.csv`.

use std::collections::HashSet;

use uc_model::validate::Subject;
use uc_model::{Case, Direction, Reserve, ReserveOffer};

use super::members::{Kind, Members, Wanted};
use super::names::Names;
use super::words::Words;
use super::{Reader, effects};
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Sheet, fields};
use crate::case::text::is_total;

pub(in crate::case) const DIRECTIONS: Words<Direction> = Words {
    problem: "is not a direction",
    choices: &[
        (Direction::Up, "up", "upward upwards raise positive pos inc"),
        (Direction::Down, "down", "downward downwards dn lower negative neg dec"),
    ],
};

pub(super) fn read(reader: &mut Reader, folder: &Folder, members: &Members, case: &mut Case) {
    let (table, required) = (("reserves", fields::RESERVES), ["name", "amount_mw"]);
    if let Some(sheet) = reader.load_if_ours(folder, table, &required, |_, _| ()) {
        let (sheet, log) = (reader.keep(sheet), &mut reader.log);
        effects::report(&sheet, effects::RESERVES, log);
        case.reserves = (0..sheet.table.rows()).map(|row| product(&sheet, row, log)).collect();
        refuse_totals(&sheet, &case.reserves, log);
        let names = product_names(case);
        for (row, product) in case.reserves.iter_mut().enumerate() {
            if sheet.text(row, "counts_towards").is_some() {
                let parent = names.of_cell(&sheet, row, "counts_towards", log);
                product.counts_towards = parent.map(|index| names.name(index).to_owned());
            }
            reader.origins.row(Subject::Reserve(row), &sheet, row);
        }
    }
    if !reader.could_not_read("reserves") {
        read_offers(reader, folder, members, case);
    }
}

/// A last row called total is a product, unless it adds up the others and none counts towards it.
fn refuse_totals(sheet: &Sheet, products: &[Reserve], log: &mut Log) -> Option<()> {
    const ROUNDING: f64 = 1e-3;
    let (last, others) = products.split_last().filter(|(_, others)| !others.is_empty())?;
    let sum: f64 = others.iter().map(|product| product.amount_mw).sum();
    let is_parent = |row| sheet.text(row, "counts_towards").is_some_and(|name| is_total(&name));
    if is_total(sheet.table.cell(others.len(), sheet.column("name")?.index))
        && (last.amount_mw - sum).abs() <= ROUNDING * sum
        && !(0..others.len()).any(is_parent)
    {
        let remedy = "Delete the row. If it is a product, put an apostrophe before its name.";
        log.fault(sheet.at(others.len(), "name", "is a row of totals, not data", remedy));
    }
    Some(())
}

fn product_names(case: &Case) -> Names {
    Names::new("reserve product", case.reserves.iter().map(|product| &product.name))
}

fn product(sheet: &Sheet, row: usize, log: &mut Log) -> Reserve {
    let name = sheet.text(row, "name").unwrap_or_default();
    let mut product = Reserve::new(name, sheet.required(row, "amount_mw", log));
    product.direction = DIRECTIONS.read(sheet, row, "direction", log).unwrap_or_default();
    product.response_min = sheet.limit(row, "response_min", log);
    let problem = "makes a shortfall free, so nothing need be held";
    let remedy = "If the amount must be met, leave the cell empty.";
    product.shortfall_cost = sheet.penalty(row, "shortfall_cost", (problem, remedy), log);
    product
}

/// A row's offer to one provider or type, and whether the row names it as one of several copies.
struct Listed {
    row: usize,
    offer: ReserveOffer,
    is_shared: bool,
}

fn read_offers(
    reader: &mut Reader,
    folder: &Folder,
    members: &Members,
    case: &mut Case,
) -> Option<()> {
    let (table, required) = (("reserve_offers", fields::RESERVE_OFFERS), ["reserve", "name"]);
    let sheet = reader.load_if_ours(folder, table, &required, |_, _| ())?;
    if !folder.has("reserves") {
        let problem = "lists offers, but there is no reserves.csv to define their products";
        let remedy = "Add that, with the columns name and amount_mw, or move this file away.";
        reader.log.fault(sheet.about(problem, remedy));
        return None;
    }
    let (sheet, products, log) = (reader.keep(sheet), product_names(case), &mut reader.log);
    effects::report(&sheet, effects::TIMELESS, log);
    let mut listed: Vec<Vec<Listed>> = case.reserves.iter().map(|_| Vec::new()).collect();
    let mut any_row = vec![None; case.reserves.len()];
    for row in 0..sheet.table.rows() {
        let product = products.of_cell(&sheet, row, "reserve", log);
        let mut offer = ReserveOffer::new("");
        offer.max_mw = sheet.limit(row, "max_mw", log);
        offer.cost = sheet.number(row, "cost", log).unwrap_or(0.0);
        offer.offline_mw = sheet.number(row, "offline_mw", log).unwrap_or(0.0);
        let found = members.of_row(&sheet, row, Wanted::Supplier, log);
        let Some((product, found)) = product.zip(found) else { continue };
        if found.kind == Some(Kind::Branch) {
            let remedy = "Name a generator, a renewable, a store or a type.";
            log.fault(sheet.at(row, "name", "a line or link cannot hold reserve", remedy));
            continue;
        }
        reader.copies.allow(found.names.len().saturating_sub(1), &sheet, row, log)?;
        any_row[product] = Some(row);
        for name in found.names {
            name.clone_into(&mut offer.name);
            listed[product].push(Listed { row, offer: offer.clone(), is_shared: found.is_group });
        }
    }
    for (index, mut listed) in listed.into_iter().enumerate() {
        let own = listed.iter().filter(|it| !it.is_shared).map(|it| it.offer.name.clone());
        let own: HashSet<String> = own.collect();
        listed.retain(|it| !(it.is_shared && own.contains(&it.offer.name)));
        // If its only providers have a count of 0, the product must not be open to all the others.
        if let (Some(row), Some(unit), []) = (any_row[index], case.generators.first(), &listed[..])
        {
            let mut offer = ReserveOffer::new(&unit.name);
            offer.max_mw = Some(0.0);
            listed.push(Listed { row, offer, is_shared: false });
        }
        let (rows, offers): (Vec<_>, _) = listed.into_iter().map(|it| (it.row, it.offer)).unzip();
        let fields = ["offers.name", "offers.max_mw", "offers.cost", "offers.offline_mw"];
        reader.origins.entries(Subject::Reserve(index), &fields, &sheet, &rows.into());
        case.reserves[index].offers = offers;
    }
    Some(())
}
