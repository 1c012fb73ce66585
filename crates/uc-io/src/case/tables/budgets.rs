//! Reads `budgets.csv`.

use std::collections::HashSet;

use uc_model::validate::Subject;
use uc_model::{Budget, Case, Commodity};

use super::members::{Kind, Members};
use super::names::Names;
use super::words::Words;
use super::{Reader, constraint_units, constraints, effects};
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Sheet, fields};
use crate::case::text::quote;

pub(in crate::case) const COMMODITIES: Words<Commodity> = Words {
    problem: "is not something that a budget can sum",
    choices: &[
        (Commodity::Energy, "energy", "output mwh generation production power water"),
        (Commodity::Fuel, "fuel", "heat mmbtu gj gas burn"),
        (Commodity::Co2, "co2", "carbon emission emissions co2t ghg"),
    ],
};

pub(super) fn read(
    reader: &mut Reader,
    folder: &Folder,
    members: &Members,
    case: &mut Case,
) -> Option<()> {
    let sheet =
        reader.load_if_ours(folder, ("budgets", fields::BUDGETS), &["name", "of"], |_, _| ())?;
    let sheet = reader.keep(sheet);
    let is_usable = constraints::require_limit(&sheet, &mut reader.log);
    effects::report(&sheet, effects::BUDGETS, &mut reader.log);
    is_usable.then_some(())?;
    let roll = Roll::new(reader, members, case);
    for row in 0..sheet.table.rows() {
        let log = &mut reader.log;
        let (words, before) = (sheet.list(row, "members"), log.fault_count());
        let mut budget = budget(&sheet, row, log);
        for word in &words {
            let names = roll.spell_out(word, case, &sheet, row, log);
            reader.copies.allow(names.len().saturating_sub(1), &sheet, row, log)?;
            budget.members.extend(names);
        }
        // With no members, it would count the whole fleet.
        if budget.members.is_empty() && !words.is_empty() {
            if log.fault_count() == before && members.are_complete {
                report_idle(&budget, &sheet, row, log);
            }
        } else {
            reader.origins.row(Subject::Budget(case.budgets.len()), &sheet, row);
            case.budgets.push(budget);
        }
    }
    Some(())
}

fn budget(sheet: &Sheet, row: usize, log: &mut Log) -> Budget {
    if sheet.text(row, "of").is_none() {
        log.fault(sheet.at(row, "of", "is empty, and has no default", &COMMODITIES.remedy()));
    }
    let of = COMMODITIES.read(sheet, row, "of", log).unwrap_or(Commodity::Energy);
    let mut budget = Budget::new(sheet.text(row, "name").unwrap_or_default(), of);
    budget.min = sheet.lower_limit(row, "min", log);
    budget.max = sheet.limit(row, "max", log);
    budget.every_h = sheet.number(row, "every_h", log);
    constraint_units::check_budget(sheet, row, log);
    let problem = "makes the limits free to miss, so the budget changes nothing";
    let remedy = "If they must hold, leave the cell empty.";
    budget.overrun_cost = sheet.penalty(row, "overrun_cost", (problem, remedy), log);
    budget
}

/// Reports a budget whose members all have a count of 0.
fn report_idle(budget: &Budget, sheet: &Sheet, row: usize, log: &mut Log) {
    let remedy = "Give one of them a count, or remove the budget.";
    if budget.min.is_some_and(|min| min > 0.0) || budget.max.is_some_and(|max| max < 0.0) {
        let problem = "has only units with a count of 0, so its limits cannot be met";
        log.fault(sheet.at(row, "members", problem, remedy));
    } else {
        let problem = "has only units with a count of 0, so the budget is left out";
        log.warn(sheet.at(row, "members", problem, remedy));
    }
}

/// Everything that a budget can name.
struct Roll<'a> {
    members: &'a Members,
    fuels: Names,
    /// The words of a column `fuel` with no `fuels.csv`, and the units that have each.
    labels: (Names, Vec<Vec<usize>>),
    are_complete: bool,
}

impl<'a> Roll<'a> {
    fn new(reader: &Reader, members: &'a Members, case: &Case) -> Self {
        let labels = &reader.fuel_labels;
        Self {
            members,
            fuels: Names::new("", case.fuels.iter().map(|fuel| &fuel.name)),
            labels: (Names::new("", labels.keys()), labels.values().cloned().collect()),
            are_complete: members.are_complete && !reader.could_not_read("fuels"),
        }
    }

    /// The names, types and fuels of the case that a word stands for. Loose spellings count only if
    /// nothing is spelt exactly so.
    fn spell_out(
        &self,
        word: &str,
        case: &Case,
        sheet: &Sheet,
        row: usize,
        log: &mut Log,
    ) -> Vec<String> {
        let lists = self.members.lists.iter().filter(|list| list.kind != Kind::Branch);
        let all = lists.clone().map(|list| &list.names).chain([&self.fuels, &self.labels.0]);
        let is_exact = all.clone().any(|names| names.exactly(word).is_some());
        let find = |names: &Names| if is_exact { names.exactly(word) } else { names.find(word) };
        if all.clone().all(|names| find(names).is_none()) {
            if self.are_complete {
                let place = sheet.at(row, "members", "", "").with_value(word);
                log.fault(Names::unknown_among(
                    all,
                    "generator, renewable, store, type or fuel",
                    word,
                    place,
                    log,
                ));
            }
            return Vec::new();
        }
        let (mut own, mut shared) = (Vec::new(), Vec::new());
        for (list, index) in lists.filter_map(|list| Some((list, find(&list.names)?))) {
            if list.is_type { &mut shared } else { &mut own }.extend(list.spell_out(index));
        }
        shared.extend(find(&self.fuels).map(|index| self.fuels.name(index)));
        shared.dedup();
        if !own.is_empty() && stands_for_others(&shared, &own, case) {
            let problem = format!(
                "{} is a name, and also the type or fuel of others, so they all count",
                quote(word)
            );
            log.warn(sheet.at(row, "members", &problem, "If only one is meant, rename it."));
        }
        // A label that has become the units' type is among the types already.
        let labelled = find(&self.labels.0).into_iter().flat_map(|index| &self.labels.1[index]);
        let labelled = labelled.map(|&unit| &case.generators[unit]);
        let labelled =
            labelled.filter(|unit| !unit.kind.as_deref().is_some_and(|it| shared.contains(&it)));
        own.extend(labelled.map(|unit| unit.name.as_str()));
        let mut seen = HashSet::new();
        own.iter()
            .chain(&shared)
            .filter(|name| seen.insert(**name))
            .map(|name| (*name).to_owned())
            .collect()
    }
}

/// Whether any of these words is the type or the fuel of something with none of these names.
fn stands_for_others(words: &[&str], names: &[&str], case: &Case) -> bool {
    let names: HashSet<&str> = names.iter().copied().collect();
    let units =
        case.generators.iter().flat_map(|it| [(&it.name, &it.kind), (&it.name, &it.fuel.name)]);
    let sources = case.renewables.iter().map(|it| (&it.name, &it.kind));
    let mut all = units.chain(sources).chain(case.storage.iter().map(|it| (&it.name, &it.kind)));
    !words.is_empty()
        && all.any(|(name, word)| {
            word.as_deref().is_some_and(|it| words.contains(&it)) && !names.contains(name.as_str())
        })
}
