//! Reads `generators.csv`.

use uc_model::validate::Subject;
use uc_model::{Case, Generator, StartupTier};

use super::{Reader, costs, misreadings};
use crate::case::error::Log;
use crate::case::folder::Folder;
use crate::case::table::{Sheet, fields};

pub(super) fn read(reader: &mut Reader, folder: &Folder, case: &mut Case) -> Option<()> {
    if !folder.has("generators") {
        reader.log.fault(folder.missing("generators"));
    }
    let sheet = reader.open_list(folder, "generators", fields::GENERATORS)?;
    sheet.require(&["p_max_mw"], &mut reader.log);
    if sheet.table.rows() == 0 {
        reader.log.fault(sheet.about("has no rows below its header", "Add a row for each unit."));
        return None;
    }
    for row in 0..sheet.table.rows() {
        case.generators.push(generator(&sheet, row, &mut reader.log));
        reader.origins.row(Subject::Generator(row), &sheet, row);
    }
    misreadings::check(&sheet, &case.generators, folder.has("cost_curves"), &mut reader.log);
    costs::read_curves(reader, folder, case);
    costs::read_tiers(reader, folder, case);
    Some(())
}

fn generator(sheet: &Sheet, row: usize, log: &mut Log) -> Generator {
    let name = sheet.text(row, "name").unwrap_or_else(|| (row + 1).to_string());
    let mut unit = Generator::new(name, 0.0, sheet.required(row, "p_max_mw", log));
    unit.bus = sheet.text(row, "bus");
    for (column, value) in [
        ("p_min_mw", &mut unit.p_min_mw),
        ("no_load_cost", &mut unit.no_load_cost),
        ("linear_cost", &mut unit.linear_cost),
        ("quadratic_cost", &mut unit.quadratic_cost),
        ("startup_cost", &mut unit.startup_cost),
        ("shutdown_cost", &mut unit.shutdown_cost),
        ("min_up_h", &mut unit.min_up_h),
        ("min_down_h", &mut unit.min_down_h),
        ("initial_reserve_mw", &mut unit.initial_reserve_mw),
    ] {
        *value = sheet.number(row, column, log).unwrap_or(0.0);
    }
    let both_ways = sheet.limit(row, "ramp_mw_per_h", log);
    unit.ramp_up_mw_per_h = sheet.limit(row, "ramp_up_mw_per_h", log).or(both_ways);
    unit.ramp_down_mw_per_h = sheet.limit(row, "ramp_down_mw_per_h", log).or(both_ways);
    unit.startup_limit_mw = sheet.limit(row, "startup_limit_mw", log);
    unit.shutdown_limit_mw = sheet.limit(row, "shutdown_limit_mw", log);
    unit.initial_h = sheet.number(row, "initial_h", log);
    unit.initial_mw = sheet.number(row, "initial_mw", log);
    unit.must_run = sheet.flag(row, "must_run", log);
    unit.startup_tiers.extend(cold_start(sheet, row, log));
    unit
}

fn cold_start(sheet: &Sheet, row: usize, log: &mut Log) -> Option<StartupTier> {
    let (cost, after) = ("cold_startup_cost", "cold_after_h");
    let (given, lacking) = match (sheet.number(row, cost, log), sheet.number(row, after, log)) {
        (Some(cost), Some(after_h)) => return Some(StartupTier { after_h, cost }),
        (None, None) => return None,
        (Some(_), None) => (cost, after),
        (None, Some(_)) => (after, cost),
    };
    let remedy =
        "Give both or neither. cold_after_h is the whole time off, minimum down time included.";
    let problem = format!("is given without {lacking}");
    log.fault(sheet.table.at(row, sheet.column(given)?.index, &problem, remedy));
    None
}
