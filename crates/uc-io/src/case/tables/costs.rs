//! Reads `cost_curves.csv` and `startup_tiers.csv`, which have any number of rows for a unit.

use std::collections::BTreeMap;
use std::rc::Rc;

use uc_model::validate::Subject;
use uc_model::{Case, CostPoint, FuelPoint, StartupTier};

use super::fuel_units::{self, Measure, Parse};
use super::names::Names;
use super::{Reader, lost_costs};
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Sheet, fields};

const FUEL_PER_HOUR: (&str, Parse) = ("fuel fueluse heatinput", fuel_units::per_hour);

/// A unit's entries in one list, and their rows.
struct Entries<T> {
    rows: Rc<[usize]>,
    values: Vec<T>,
}

impl<T> FromIterator<(usize, T)> for Entries<T> {
    fn from_iter<I: IntoIterator<Item = (usize, T)>>(entries: I) -> Self {
        let (rows, values): (Vec<_>, _) = entries.into_iter().unzip();
        Self { rows: rows.into(), values }
    }
}

pub(super) fn read_curves(reader: &mut Reader, folder: &Folder, case: &mut Case) -> Option<()> {
    let text = folder.text("cost_curves", reader.options, &mut reader.log)?;
    let mut sheet = reader.load(text, fields::COST_CURVES, None)?;
    let needs_fuel =
        !sheet.has("cost_per_h") || sheet.table.headers.iter().any(|it| it == "fuel_per_h");
    let fuel = Measure::bind(&mut sheet, "fuel_per_h", FUEL_PER_HOUR, needs_fuel, reader.options);
    let (sheet, names) = (reader.keep(sheet), reader.unit_names(case));
    if let Some(fuel) = fuel {
        fuel.agree(&mut reader.fuel_unit, &sheet, &mut reader.log);
    }
    let required = ["name", "mw", if fuel.is_some() { "fuel_per_h" } else { "cost_per_h" }];
    sheet.require(&required, &mut reader.log).then_some(())?;
    let read = |rows: &[usize], capacity, log: &mut Log| curves(&sheet, rows, fuel, capacity, log);
    for (index, (costs, fuel)) in names.by_item(&by_name(reader, &sheet, &names, case, read)?) {
        let (unit, subject) = (&mut case.generators[index], Subject::Generator(index));
        unit.cost_curve.clone_from(&costs.values);
        unit.fuel.curve.clone_from(&fuel.values);
        let origins = &mut reader.origins;
        origins.entries(subject, &["cost_curve.mw", "cost_curve.cost_per_h"], &sheet, &costs.rows);
        origins.entries(subject, &["fuel.curve.mw", "fuel.curve.fuel_per_h"], &sheet, &fuel.rows);
    }
    Some(())
}

/// A unit's two curves. They have the same rows, or else none in common.
fn curves(
    sheet: &Sheet,
    rows: &[usize],
    fuel: Option<Measure>,
    capacity: f64,
    log: &mut Log,
) -> (Entries<CostPoint>, Entries<FuelPoint>) {
    let has = |row, name| sheet.text(row, name).is_some();
    let has_both = rows.iter().any(|&row| has(row, "cost_per_h") && has(row, "fuel_per_h"));
    let (mut costs, mut burnt) = (Vec::new(), Vec::new());
    for &row in rows {
        let mw = sheet.required_sized(row, "mw", capacity, log);
        let is_fuel = has_both || has(row, "fuel_per_h") || !sheet.has("cost_per_h");
        if has_both || !is_fuel {
            costs.push((row, CostPoint { mw, cost_per_h: sheet.required(row, "cost_per_h", log) }));
        }
        if let Some(fuel) = fuel.filter(|_| is_fuel) {
            let fuel_per_h = fuel.stated.convert(sheet.required(row, "fuel_per_h", log));
            burnt.push((row, FuelPoint { mw, fuel_per_h }));
        }
    }
    (costs.into_iter().collect(), burnt.into_iter().collect())
}

pub(super) fn read_tiers(reader: &mut Reader, folder: &Folder, case: &mut Case) -> Option<()> {
    let sheet = reader.open(folder, "startup_tiers", fields::STARTUP_TIERS)?;
    sheet.require(&["name", "after_h", "cost"], &mut reader.log).then_some(())?;
    let names = reader.unit_names(case);
    let read = |rows: &[usize], capacity, log: &mut Log| {
        let tier = |&row: &usize| {
            let after_h = sheet.required(row, "after_h", log);
            (row, StartupTier { after_h, cost: sheet.required_sized(row, "cost", capacity, log) })
        };
        rows.iter().map(tier).collect::<Entries<_>>()
    };
    let mut last_row = None;
    for (index, tiers) in names.by_item(&by_name(reader, &sheet, &names, case, read)?) {
        let (unit, first) = (&mut case.generators[index], tiers.rows[0]);
        let had_tiers =
            !std::mem::replace(&mut unit.startup_tiers, tiers.values.clone()).is_empty();
        let fields = ["startup_tiers.after_h", "startup_tiers.cost"];
        reader.origins.entries(Subject::Generator(index), &fields, &sheet, &tiers.rows);
        // One message serves for all the copies of a unit.
        if last_row.replace(first) == Some(first) {
            continue;
        }
        if had_tiers {
            let problem = "this unit also has a cold_startup_cost in generators.csv";
            let remedy = "Give all its tiers in one of the two files.";
            reader.log.fault(sheet.at(first, "name", problem, remedy));
        }
        if let Some((tier, problem)) = lost_costs::unreachable_tier(unit) {
            reader.log.warn(sheet.at(
                tiers.rows[tier],
                "after_h",
                &problem,
                lost_costs::TIER_REMEDY,
            ));
        }
    }
    Some(())
}

/// Each name that has rows, and what `read` makes of those rows and its capacity.
fn by_name<T>(
    reader: &mut Reader,
    sheet: &Sheet,
    names: &Names,
    case: &Case,
    read: impl Fn(&[usize], f64, &mut Log) -> T,
) -> Option<Vec<(usize, T)>> {
    let log = &mut reader.log;
    let mut rows_of: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for row in 0..sheet.table.rows() {
        if let Some(index) = names.of_row(sheet, row, log) {
            reader.copies.allow(names.items(index).len().saturating_sub(1), sheet, row, log)?;
            rows_of.entry(index).or_default().push(row);
        }
    }
    let entry = |(index, rows): (usize, Vec<usize>)| {
        let capacity = names.items(index).next().map_or(0.0, |unit| case.generators[unit].p_max_mw);
        (index, read(&rows, capacity, log))
    };
    Some(rows_of.into_iter().map(entry).collect())
}
