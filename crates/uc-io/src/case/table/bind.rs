//! Works out which of our columns, and which unit, a heading stands for.

use unicode_normalization::UnicodeNormalization;

use super::Quantity;
use super::fields::{self, Field, Schema, fields};
use super::unit::{Unit, key};
use crate::case::log::Log;
use crate::case::text::{escape_cell, is_total, squash, suggest, unescape_cell};
use crate::case::{Diagnostic, ReadOptions};

/// A heading's claim to be one of our columns.
pub(super) struct Match {
    pub(super) field: &'static Field,
    /// `None` if the heading states a unit that we do not know.
    pub(super) unit: Option<Unit>,
    /// Lower is stronger: `--map`, our own name, then the aliases.
    pub(super) rank: usize,
    /// The left side of its `--map`, if that states a unit, and so stands in for the heading.
    pub(super) restated: Option<String>,
}

pub(super) const MAPPED: usize = 0;
pub(super) const OWN_NAME: usize = 1;

/// A heading without its last bracket, and the bracket's content.
pub(in crate::case) fn split_bracket(header: &str) -> (String, String) {
    let header: String = header.nfkc().take(200).collect();
    match header.find(['(', '[']).filter(|&at| at > 0 && header.ends_with([')', ']'])) {
        Some(at) => (header[..at].trim().to_owned(), header[at + 1..header.len() - 1].to_owned()),
        None => (header, String::new()),
    }
}

pub(super) fn is_mapped_from(theirs: &str, header: &str) -> bool {
    theirs == header
        || (!squash(theirs).is_empty()
            && [squash(header), squash(&split_bracket(header).0)].contains(&squash(theirs)))
}

/// Stands on the left of a `--map` for a column that is not to be read.
pub(super) const UNUSED: &str = "unused";

/// Whether a heading is mapped to [`UNUSED`].
pub(super) fn is_left_out(header: &str, options: &ReadOptions) -> bool {
    let last = options.maps.iter().rfind(|map| is_mapped_from(&map.theirs, header));
    last.is_some_and(|map| squash(&map.column) == UNUSED)
}

pub(super) fn recognise(header: &str, schema: Schema, options: &ReadOptions) -> Option<Match> {
    if header.starts_with("mw:") || header.starts_with("bus:") || is_left_out(header, options) {
        return None;
    }
    let (stem, bracket) = split_bracket(header);
    let stated = Unit::from_key(&key(&bracket));
    let join = |suffix: Unit| if bracket.is_empty() { Some(suffix) } else { stated.clone() };
    let is_in_degrees = ["deg", "degree", "degrees"].contains(&key(&bracket).as_str());
    for map in options.maps.iter().rev().filter(|map| is_mapped_from(&map.theirs, header)) {
        if let Some(found) = with_unit(&map.column, schema) {
            return Some(found);
        }
        if let Some(field) = fields(schema).find(|field| squash(field.name) == squash(&map.column))
        {
            let unit = match field.quantity {
                Quantity::Text => Some(Unit::default()),
                Quantity::Share if field.aliases.is_empty() => Some(Unit::default()),
                Quantity::Degrees if is_in_degrees => Some(Unit::default()),
                _ => join(trailing_unit(&stem).map(|found| found.1).unwrap_or_default()),
            };
            return Some(Match { field, unit, rank: MAPPED, restated: None });
        }
    }
    let stem = key(&stem);
    let mut best: Option<(usize, Match)> = None;
    for field in fields(schema) {
        let is_text = field.quantity == Quantity::Text;
        for (order, alias) in field.aliases.split_whitespace().enumerate() {
            let Some(rest) = stem.strip_prefix(alias) else { continue };
            let Some(suffix) = Unit::from_key(rest).filter(|_| !is_text || rest.is_empty()) else {
                continue;
            };
            // A plain cost that is per start or per hour is not the one per MWh.
            let is_other_cost = |unit: Unit| {
                let fits = |quantity| unit.scale(quantity).is_some();
                !fits(field.quantity) && (fits(Quantity::EventCost) || fits(Quantity::HourlyCost))
            };
            let is_plain_cost = field.quantity == Quantity::EnergyCost && alias == "cost";
            if is_plain_cost && join(suffix.clone()).is_some_and(is_other_cost) {
                continue;
            }
            let rank = match stem == key(field.name) {
                true => OWN_NAME,
                false => OWN_NAME + 1 + if is_text { order } else { 0 },
            };
            let is_plain = is_text || (field.quantity == Quantity::Degrees && is_in_degrees);
            let unit = if is_plain { Some(Unit::default()) } else { join(suffix) };
            let fits = |unit: &Unit| {
                unit.scale(field.quantity).is_some()
                    || (field.is_sized && unit.scale_per_size(field.quantity).is_some())
            };
            if field.is_lenient && !unit.as_ref().is_some_and(fits) {
                continue;
            }
            if best.as_ref().is_none_or(|(length, _)| alias.len() > *length) {
                best = Some((alias.len(), Match { field, unit, rank, restated: None }));
            }
        }
    }
    best.map(|(_, found)| found).or_else(|| cost_per_energy(&stem, schema, join))
}

/// The column that the left side of a `--map` names with a unit, as `p_min_pu` does.
fn with_unit(ours: &str, schema: Schema) -> Option<Match> {
    let (stem, bracket) = split_bracket(ours);
    if bracket.is_empty() && all_names().any(|name| squash(name) == squash(ours)) {
        return None;
    }
    // The readers of fuel columns find the unit in the heading themselves.
    let of_fuel =
        fields(schema).find(|it| it.aliases.is_empty() && squash(it.name) == squash(&stem));
    let (field, unit) = match of_fuel {
        Some(field) if field.quantity == Quantity::Share => (field, Unit::default()),
        Some(field) => (field, Unit::parse(&bracket)?),
        None => {
            let found = recognise(ours, schema, &ReadOptions::default())?;
            (found.field, found.unit.filter(|unit| !unit.is_empty())?)
        }
    };
    Some(Match { field, unit: Some(unit), rank: MAPPED, restated: Some(ours.to_owned()) })
}

fn all_names() -> impl Iterator<Item = &'static str> {
    fields::ALL.iter().flat_map(|schema| fields(schema)).map(|field| field.name)
}

/// Names that mean `linear_cost` only beside a unit that says so: fuel is also priced per GJ.
fn cost_per_energy(
    stem: &str,
    schema: Schema,
    join: impl Fn(Unit) -> Option<Unit>,
) -> Option<Match> {
    let field = fields(schema).find(|field| field.name == "linear_cost")?;
    let names = ["fuelcost", "runningcost", "operatingcost"];
    let rest = names.iter().find_map(|name| stem.strip_prefix(name))?;
    let unit = join(Unit::from_key(rest)?).filter(Unit::is_per_energy)?;
    Some(Match { field, unit: Some(unit), rank: OWN_NAME + 1, restated: None })
}

/// The longest run of last words that is a unit, and where it starts.
fn trailing_unit(stem: &str) -> Option<(usize, Unit)> {
    let starts = stem.char_indices().filter(|&(at, c)| at > 0 && "_ -".contains(c));
    // Alone, these are more often words: a minimum, west, and so on.
    let is_word = |tail: &str| ["min", "w", "day", "start", "year"].contains(&key(tail).as_str());
    starts
        .filter(|&(at, _)| !is_word(&stem[at..]) && !key(&stem[at..]).starts_with("min"))
        .find_map(|(at, _)| Some((at, Unit::parse(&stem[at..])?)))
}

/// The name and the unit of a column that is named after a source, a unit or a bus.
pub(super) fn series_name(header: &str) -> (String, Unit) {
    if let Some(literal) = header.strip_prefix("mw:").or(header.strip_prefix("bus:")) {
        return (unescape_cell(literal).into_owned(), Unit::default());
    }
    let (stem, bracket) = split_bracket(header);
    if let Some(unit) = Unit::parse(&bracket) {
        return (stem, unit);
    }
    let converts = ["kw", "gw", "kwh", "mwh", "gwh", "pu", "pct", "percent"];
    match trailing_unit(header).filter(|(at, _)| converts.contains(&key(&header[*at..]).as_str())) {
        Some((at, unit)) => (header[..at].to_owned(), unit),
        None => (unescape_cell(header).into_owned(), Unit::default()),
    }
}

/// Whether a heading is that of a pandas index, or a row counter.
pub(super) fn is_index(header: &str) -> bool {
    matches!(header, "" | "#") || ["unnamed0", "index"].contains(&squash(header).as_str())
}

/// Whether a heading is too like one of our own to be taken for the name of a source.
pub(super) fn is_reserved(header: &str) -> bool {
    let near = |name| strsim::damerau_levenshtein(&key(header), name) <= 2;
    is_total(header)
        || ["demandmw", "reservemw", "probability"].into_iter().any(near)
        || recognise(header, fields::DEMAND, &ReadOptions::default()).is_some()
}

/// The heading under which a series reads back with exactly this name.
pub(in crate::case) fn series_header(name: &str, may_be_bus: bool) -> String {
    let cell = escape_cell(name);
    let plain = !may_be_bus
        && !is_index(&cell)
        && !is_reserved(&cell)
        && series_name(&cell) == (name.to_owned(), Unit::default());
    if plain { cell.into_owned() } else { format!("mw:{cell}") }
}

/// Refuses a `--map` whose left side is none of our columns.
pub(in crate::case) fn check_maps(options: &ReadOptions, log: &mut Log) {
    let names = || all_names().chain([UNUSED]);
    for map in &options.maps {
        let has_unit = fields::ALL.iter().any(|schema| with_unit(&map.column, schema).is_some());
        if !has_unit && !names().any(|name| squash(name) == squash(&map.column)) {
            let remedy =
                suggest(&map.column, names(), "Put our name first: --map p_max_mw=THEIRS.");
            let fault = Diagnostic::new("--map", "is not one of our columns", remedy);
            log.fault(fault.with_value(&map.column));
        }
    }
}
