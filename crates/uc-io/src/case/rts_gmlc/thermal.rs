//! Reads a thermal unit's row of `gen.csv`: its limits, its heat-rate curve and its starts.

use std::collections::{BTreeMap, HashMap, HashSet};

use uc_model::{Fuel, FuelPoint, Generator, StartupTier};

use super::file::File;
use crate::case::log::Log;

const TONNES_PER_LB: f64 = 0.453_592_37e-3;
/// The published shares of capacity have nine digits, so a point this near a limit is that limit.
const ROUNDING: f64 = 1e-6;

/// The heading that each field comes from.
pub(super) const FIELDS: [(&str, &str); 11] = [
    ("p_min_mw", "PMin MW"),
    ("p_max_mw", "PMax MW"),
    ("startup_limit_mw", "PMin MW"),
    ("shutdown_limit_mw", "PMin MW"),
    ("min_up_h", "Min Up Time Hr"),
    ("min_down_h", "Min Down Time Hr"),
    ("ramp_up_mw_per_h", "Ramp Rate MW/Min"),
    ("ramp_down_mw_per_h", "Ramp Rate MW/Min"),
    ("linear_cost", "VOM"),
    ("shutdown_cost", "Non Fuel Shutdown Cost $"),
    ("fuel.price", "Fuel Price $/MMBTU"),
];

/// A unit with its own fuel price, and no name for its fuel yet.
pub(super) fn read(file: &File, row: usize, mut unit: Generator, log: &mut Log) -> Generator {
    unit.min_up_h = file.number(row, "Min Up Time Hr", log);
    unit.min_down_h = file.number(row, "Min Down Time Hr", log);
    let ramp = Some(60.0 * file.number(row, "Ramp Rate MW/Min", log));
    (unit.ramp_up_mw_per_h, unit.ramp_down_mw_per_h) = (ramp, ramp);
    (unit.startup_limit_mw, unit.shutdown_limit_mw) = (Some(unit.p_min_mw), Some(unit.p_min_mw));
    // On, free to stop, and at no known output: a state from which any day can begin.
    unit.initial_h = Some(unit.min_up_h.max(1.0));
    unit.shutdown_cost = file.or_zero(row, "Non Fuel Shutdown Cost $", log);
    unit.fuel.curve = curve(file, row, &unit, log);
    let price = file.number(row, "Fuel Price $/MMBTU", log);
    unit.fuel.price = Some(price);

    // A unit has one amount of fuel for a start, so a colder start's extra heat is a cost.
    let starts = starts(file, row, unit.min_down_h, log);
    unit.startup_cost = file.or_zero(row, "Non Fuel Start Cost $", log);
    unit.fuel.startup = starts[0].heat;
    for start in &starts[1..] {
        let cost = unit.startup_cost + (start.heat - starts[0].heat) * price;
        unit.startup_tiers.push(StartupTier { after_h: start.after_h, cost });
    }
    unit
}

/// MMBTU per hour: `HR_avg_0` gives the first point, and each `HR_incr` the slope up to its own.
fn curve(file: &File, row: usize, unit: &Generator, log: &mut Log) -> Vec<FuelPoint> {
    let output = |share: f64| {
        let mw = share * unit.p_max_mw;
        let is_near = |limit: &f64| (limit - mw).abs() <= ROUNDING * unit.p_max_mw;
        [unit.p_min_mw, unit.p_max_mw].into_iter().find(is_near).unwrap_or(mw)
    };
    let mw = output(file.number(row, "Output_pct_0", log));
    let rate = file.number(row, "HR_avg_0", log) / 1000.0;
    let mut points = vec![FuelPoint { mw, fuel_per_h: mw * rate }];
    let (mut first_slope, mut last_heading) = (None, "Output_pct_0".to_owned());
    for index in 1.. {
        let heading = format!("Output_pct_{index}");
        if file.column(&heading).is_none() {
            break;
        }
        // Rows with fewer points are filled up with NA or 0.
        let Some(share) = file.given(row, &heading, log).filter(|&it| it != 0.0) else { continue };
        let (last, mw) = (points[points.len() - 1], output(share));
        let slope = file.number(row, &format!("HR_incr_{index}"), log) / 1000.0;
        if mw < last.mw {
            let remedy = "List the points in order of output.";
            log.fault(file.at(row, &heading, "is below the point before it", remedy));
        } else if mw != last.mw {
            points.push(FuelPoint { mw, fuel_per_h: last.fuel_per_h + (mw - last.mw) * slope });
            first_slope.get_or_insert(slope);
        }
        last_heading = heading;
    }
    let (first, last) = (points[0], points[points.len() - 1]);
    if last.mw < unit.p_max_mw || first.mw > unit.p_max_mw {
        let remedy = "Give fractions of PMax MW, of which the last is 1.";
        log.fault(file.at(row, &last_heading, "the curve does not end at PMax MW", remedy));
        return Vec::new();
    }
    if first.mw > unit.p_min_mw && unit.p_min_mw >= 0.0 {
        let problem = format!(
            "is {:.2} MW, which is above PMin MW, so the curve's first piece is extended down",
            first.mw
        );
        log.warn(file.at(row, "Output_pct_0", &problem, "Give PMin MW / PMax MW to avoid that."));
        let saved = (first.mw - unit.p_min_mw) * first_slope.unwrap_or(rate);
        let fuel_per_h = (first.fuel_per_h - saved).max(0.0);
        points.insert(0, FuelPoint { mw: unit.p_min_mw, fuel_per_h });
    }
    points
}

struct Start {
    after_h: f64,
    heat: f64,
}

/// The kinds of start that can happen, hottest first. None comes before the minimum down time, and
/// of two that begin together the colder applies. There is at least one.
fn starts(file: &File, row: usize, min_down_h: f64, log: &mut Log) -> Vec<Start> {
    let mut starts: Vec<Start> = Vec::new();
    for kind in ["Cold", "Warm", "Hot"] {
        let (time, heat) = (format!("Start Time {kind} Hr"), format!("Start Heat {kind} MBTU"));
        file.needed(&heat, log);
        let Some(heat) = file.given(row, &heat, log) else { continue };
        let after_h = file.number(row, &time, log).max(min_down_h);
        if starts.first().is_none_or(|colder| after_h < colder.after_h) {
            starts.insert(0, Start { after_h, heat });
        }
    }
    if starts.is_empty() { vec![Start { after_h: 0.0, heat: 0.0 }] } else { starts }
}

/// Gives the units in these rows their fuels. CO₂ belongs to a fuel, so a `Fuel` whose units differ
/// in it becomes several. A fuel has the price of its first unit, and other prices stay the units'.
pub(super) fn share_fuels<'a>(
    file: &File,
    units: impl Iterator<Item = (usize, &'a mut Generator)>,
    log: &mut Log,
) -> Vec<Fuel> {
    let burns = |(row, unit)| {
        let lb = file.or_zero(row, "Emissions CO2 Lbs/MMBTU", log);
        let name = file.text(row, "Fuel", log);
        if name.is_empty() {
            log.fault(file.at(row, "Fuel", "is empty", "Name the unit's fuel."));
        }
        (unit, name, lb)
    };
    let units: Vec<(&mut Generator, &str, f64)> = units.map(burns).collect();
    let mut rates: HashMap<&str, HashSet<u64>> = HashMap::new();
    for &(_, name, lb) in &units {
        rates.entry(name).or_default().insert(lb.to_bits());
    }
    let mut fuels: BTreeMap<String, Fuel> = BTreeMap::new();
    for (unit, name, lb) in units.into_iter().filter(|it| !it.1.is_empty()) {
        let name = if rates[name].len() > 1 { format!("{name} {lb} lb") } else { name.to_owned() };
        let fuel = fuels.entry(name).or_insert_with_key(|name| {
            let mut fuel = Fuel::new(name, unit.fuel.price.unwrap_or(0.0));
            fuel.co2_t = lb * TONNES_PER_LB;
            fuel
        });
        unit.fuel.name = Some(fuel.name.clone());
        unit.fuel.price.take_if(|price| *price == fuel.price);
    }
    fuels.into_values().collect()
}
