//! Reads `cost_curves.csv` and `startup_tiers.csv`, which have any number of rows for a unit.

use std::collections::BTreeMap;
use std::rc::Rc;

use uc_model::validate::Subject;
use uc_model::{Case, CostPoint, StartupTier};

use super::{Reader, lost_costs};
use crate::case::folder::Folder;
use crate::case::table::{Sheet, fields};

type Pairs = Vec<[f64; 2]>;

pub(super) fn read_curves(reader: &mut Reader, folder: &Folder, case: &mut Case) {
    let Some(sheet) = reader.open(folder, "cost_curves", fields::COST_CURVES, None) else { return };
    let columns = [("mw", "cost_curve.mw"), ("cost_per_h", "cost_curve.cost_per_h")];
    for (unit, _, pairs) in pairs_by_unit(reader, &sheet, case, columns) {
        let point = |[mw, cost_per_h]: [f64; 2]| CostPoint { mw, cost_per_h };
        case.generators[unit].cost_curve = pairs.into_iter().map(point).collect();
    }
}

pub(super) fn read_tiers(reader: &mut Reader, folder: &Folder, case: &mut Case) {
    let Some(sheet) = reader.open(folder, "startup_tiers", fields::STARTUP_TIERS, None) else {
        return;
    };
    let columns = [("after_h", "startup_tiers.after_h"), ("cost", "startup_tiers.cost")];
    for (unit, rows, pairs) in pairs_by_unit(reader, &sheet, case, columns) {
        let tiers = &mut case.generators[unit].startup_tiers;
        if let Some(name) = sheet.column("name").filter(|_| !tiers.is_empty()) {
            let problem = "this unit also has a cold_startup_cost in generators.csv";
            let remedy = "Give all its tiers in one of the two files.";
            reader.log.fault(sheet.table.at(rows[0], name.index, problem, remedy));
        }
        *tiers = pairs.into_iter().map(|[after_h, cost]| StartupTier { after_h, cost }).collect();
        let unreachable = lost_costs::unreachable_tier(&case.generators[unit]);
        if let Some((column, (tier, problem))) = sheet.column("after_h").zip(unreachable) {
            reader.log.warn(sheet.table.at(
                rows[tier],
                column.index,
                &problem,
                lost_costs::TIER_REMEDY,
            ));
        }
    }
}

/// Each unit that has rows, those rows, and its values in two columns, each named with the
/// field of the case that it fills.
fn pairs_by_unit(
    reader: &mut Reader,
    sheet: &Rc<Sheet>,
    case: &Case,
    columns: [(&str, &'static str); 2],
) -> Vec<(usize, Rc<[usize]>, Pairs)> {
    if !sheet.require(&["name", columns[0].0, columns[1].0], &mut reader.log) {
        return Vec::new();
    }
    let names = reader.unit_names(case);
    let mut rows_of: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for row in 0..sheet.table.rows() {
        if let Some(unit) = names.of_row(sheet, row, &mut reader.log) {
            rows_of.entry(unit).or_default().push(row);
        }
    }
    let mut found = Vec::new();
    for (unit, rows) in rows_of {
        let rows: Rc<[usize]> = rows.into();
        for (column, field) in columns.iter().filter_map(|&(c, f)| Some((sheet.column(c)?, f))) {
            reader.origins.cells(
                (Subject::Generator(unit), field, None),
                sheet,
                column.index,
                &rows,
            );
        }
        let pair =
            |&row: &usize| columns.map(|(name, _)| sheet.required(row, name, &mut reader.log));
        found.push((unit, rows.clone(), rows.iter().map(pair).collect()));
    }
    found
}
