//! Reads `generators.csv`.

use uc_model::validate::Subject;
use uc_model::{Case, Generator, StartupTier};

use super::fuel::Fuel;
use super::{Reader, costs, effects, lost_costs, misreadings, names, network};
use crate::case::folder::Folder;
use crate::case::log::Log;
use crate::case::table::{Sheet, fields};

/// Headings that mean one of our costs, in a table with no better one.
const LINEAR_COSTS: &str =
    "cvar costvar costvariable costrun costrunning runcost cmarg costmarginal";
const OTHER_COSTS: [(&str, &str); 3] = [
    ("startup_cost", "cost cstart cstartup csu"),
    ("shutdown_cost", "coststop costperstop costshut cstop cshutdown csd"),
    ("no_load_cost", "cost cnl cnoload costfixed cfix"),
];

pub(super) fn read(reader: &mut Reader, folder: &Folder, case: &mut Case) -> Option<()> {
    if !folder.has("generators") {
        reader.log.fault(folder.missing("generators"));
    }
    let mut sheet = reader.load_list(folder, "generators", fields::GENERATORS)?;
    let (options, has_curves) = (reader.options, folder.has("cost_curves"));
    sheet.prefer("name", names::are_distinct);
    network::choose_bus_column(&mut sheet, case);
    let mut fuel = None;
    // Beside cost curves, another running cost may be the same one over again.
    if !has_curves {
        sheet.infer("linear_cost", LINEAR_COSTS, options, &mut reader.log);
        fuel = Fuel::bind(&mut sheet, options, &mut reader.log);
    }
    for (name, stems) in OTHER_COSTS {
        if !has_curves || name != "no_load_cost" {
            sheet.infer(name, stems, options, &mut reader.log);
        }
    }
    let sheet = reader.keep(sheet);
    reader.unit_aliases = names::aliases(&sheet, "name");
    sheet.require(&["p_max_mw"], &mut reader.log);
    if sheet.table.rows() == 0 {
        reader.log.fault(sheet.about("has no rows below its header", "Add a row for each unit."));
        return None;
    }
    for row in 0..sheet.table.rows() {
        let mut unit = generator(&sheet, row, &mut reader.log);
        if let Some(fuel) = &fuel {
            unit.linear_cost += fuel.cost_per_mwh(&sheet, row, &mut reader.log);
        }
        if let Some((column, (_, problem))) =
            sheet.column("cold_after_h").zip(lost_costs::unreachable_tier(&unit))
        {
            reader.log.warn(sheet.table.at(row, column.index, &problem, lost_costs::TIER_REMEDY));
        }
        case.generators.push(unit);
        reader.origins.row(Subject::Generator(row), &sheet, row);
    }
    let before = reader.log.fault_count();
    misreadings::check(&sheet, &case.generators, has_curves || fuel.is_some(), &mut reader.log);
    costs::read_curves(reader, folder, case);
    costs::read_tiers(reader, folder, case);
    // After a refusal, these would only say the same again.
    if reader.log.fault_count() == before {
        effects::report(&sheet, effects::GENERATORS, &mut reader.log);
        if fuel.is_none() {
            lost_costs::check_free_energy(&sheet, &case.generators, &mut reader.log);
        }
    }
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
    let mut ramp =
        |name| sheet.limit(row, name, log).or(both_ways.filter(|_| !sheet.is_unlimited(row, name)));
    unit.ramp_up_mw_per_h = ramp("ramp_up_mw_per_h");
    unit.ramp_down_mw_per_h = ramp("ramp_down_mw_per_h");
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
