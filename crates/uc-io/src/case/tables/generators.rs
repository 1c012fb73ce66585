//! Reads `generators.csv`.

use uc_model::validate::Subject;
use uc_model::{Case, Generator, StartupTier};

use super::copies::Copies;
use super::fuel_columns::FuelColumns;
use super::lost_costs::Costing;
use super::names::Names;
use super::{
    Reader, capacity, costs, effects, equations, fuel_use, ids, lost_costs, misreadings, network,
    row_name, state,
};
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

/// `fuels` names the rows of `fuels.csv`, if the case has one.
pub(super) fn read(
    reader: &mut Reader,
    folder: &Folder,
    fuels: Option<&Names>,
    case: &mut Case,
) -> Option<Costing> {
    if !folder.has("generators") {
        reader.log.fault(folder.missing("generators"));
    }
    let mut sheet = reader.load_list(folder, "generators", fields::GENERATORS)?;
    let (options, has_curves) = (reader.options, folder.has("cost_curves"));
    ids::settle_names(&mut sheet, options, &mut reader.log);
    capacity::bind(&mut sheet, options, &mut reader.log);
    if let Some(fuels) = fuels {
        sheet.prefer("fuel", |column| {
            column.iter().all(|it| fuels.find(it).is_some() || fuel_use::is_no_fuel(fuels, it))
        });
    }
    network::choose_bus_column(&mut sheet, case);
    // Beside cost curves, another running cost may be the same one over again.
    if !has_curves {
        sheet.infer("linear_cost", LINEAR_COSTS, options, &mut reader.log);
    }
    if !has_curves {
        equations::bind(&mut sheet, options, &mut reader.log);
    }
    let burning = FuelColumns::bind(reader, &mut sheet, folder, fuels.is_some());
    for (name, stems) in OTHER_COSTS {
        if !has_curves || name != "no_load_cost" {
            sheet.infer(name, stems, options, &mut reader.log);
        }
    }
    let sheet = reader.keep(sheet);
    if sheet.table.rows() == 0 {
        reader.log.fault(sheet.about("has no rows below its header", "Add a row for each unit."));
        return None;
    }
    let by_row = (0..sheet.table.rows()).map(|row| match capacity::count(&sheet, row) {
        // A row of no units may well lack figures.
        0.0 => generator(&sheet, row, &mut Log::default()),
        _ => generator(&sheet, row, &mut reader.log),
    });
    let by_row: Vec<Generator> = by_row.collect();
    let (copies, units) = Copies::expand(&sheet, &by_row, &mut reader.log)?;
    (reader.copies, case.generators) = (copies, units);
    for (index, &row) in reader.copies.rows.iter().enumerate() {
        reader.origins.row(Subject::Generator(index), &sheet, row);
    }
    let before = reader.log.fault_count();
    let is_priced =
        has_curves || folder.has("generators-linear_cost") || burning.gives_costs(&sheet);
    misreadings::check(&sheet, &by_row, is_priced, &mut reader.log);
    burning.check_unread(&sheet, has_curves, &mut reader.log);
    let is_refused = reader.log.fault_count() > before;
    costs::read_curves(reader, folder, case);
    costs::read_tiers(reader, folder, case);
    let unpriced = fuel_use::apply(reader, &sheet, &burning, fuels, case);
    equations::price_squares(&sheet, &reader.copies.rows, case, &mut reader.log);
    capacity::check(&sheet, &mut reader.log);
    state::hint_columns(&sheet, &mut reader.log);
    // After a refusal, these would only say the same again.
    if reader.log.fault_count() == before {
        effects::report(&sheet, effects::GENERATORS, &mut reader.log);
    }
    Some(Costing { unpriced: if is_refused { Vec::new() } else { unpriced }, sheet })
}

/// A row's unit, but for its fuel and the O&M cost that goes with that.
fn generator(sheet: &Sheet, row: usize, log: &mut Log) -> Generator {
    let capacity = capacity::of_row(sheet, row, log);
    let mut unit = Generator::new(row_name(sheet, row), 0.0, capacity);
    (unit.bus, unit.kind) = (sheet.text(row, "bus"), sheet.text(row, "type"));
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
        *value = sheet.sized(row, column, capacity, log).unwrap_or(0.0);
    }
    let mut limit = |name| sheet.sized_limit(row, name, capacity, log);
    unit.startup_limit_mw = limit("startup_limit_mw");
    unit.shutdown_limit_mw = limit("shutdown_limit_mw");
    let both_ways = limit("ramp_mw_per_h");
    let mut ramp = |name| limit(name).or(both_ways.filter(|_| !sheet.is_unlimited(row, name)));
    unit.ramp_up_mw_per_h = ramp("ramp_up_mw_per_h");
    unit.ramp_down_mw_per_h = ramp("ramp_down_mw_per_h");
    unit.initial_h = state::initial_hours(sheet, row, log);
    unit.initial_mw = sheet.number(row, "initial_mw", log);
    for (column, value) in [
        ("must_run", &mut unit.must_run),
        ("committable", &mut unit.committable),
        ("ramp_on_start_stop", &mut unit.ramp_on_start_stop),
        ("can_start", &mut unit.can_start),
        ("can_stop", &mut unit.can_stop),
    ] {
        *value = sheet.flag(row, column, log).unwrap_or(*value);
    }
    unit.startup_tiers.extend(cold_start(sheet, row, capacity, log));
    if let Some((_, problem)) = lost_costs::unreachable_tier(&unit) {
        log.warn(sheet.at(row, "cold_after_h", &problem, lost_costs::TIER_REMEDY));
    }
    unit
}

fn cold_start(sheet: &Sheet, row: usize, capacity: f64, log: &mut Log) -> Option<StartupTier> {
    let (cost, after) = ("cold_startup_cost", "cold_after_h");
    let (given, lacking) =
        match (sheet.sized(row, cost, capacity, log), sheet.number(row, after, log)) {
            (Some(cost), Some(after_h)) => return Some(StartupTier { after_h, cost }),
            (None, None) => return None,
            (Some(_), None) => (cost, after),
            (None, Some(_)) => (after, cost),
        };
    let remedy =
        "Give both or neither. cold_after_h is the whole time off, minimum down time included.";
    log.fault(sheet.at(row, given, &format!("is given without {lacking}"), remedy));
    None
}
