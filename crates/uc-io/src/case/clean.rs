//! Reads CSV tables that use our own column names.

use std::collections::HashMap;

use uc_model::{Case, Generator, Renewable, StartupTier};

fn table(text: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().flatten().collect()
}

fn get(row: &HashMap<String, String>, key: &str) -> Option<f64> {
    row.get(key).filter(|cell| !cell.is_empty()).map(|cell| cell.parse().unwrap_or(f64::NAN))
}

pub(super) fn read(file: &dyn Fn(&str) -> String) -> Case {
    let unit = |row: &HashMap<String, String>| {
        let zero = |key| get(row, key).unwrap_or(0.0);
        let name = row.get("name").cloned().unwrap_or_default();
        let mut g = Generator::new(name, zero("p_min_mw"), zero("p_max_mw"));
        g.no_load_cost = zero("no_load_cost");
        g.linear_cost = zero("linear_cost");
        g.quadratic_cost = zero("quadratic_cost");
        g.startup_cost = zero("startup_cost");
        g.shutdown_cost = zero("shutdown_cost");
        g.min_up_h = zero("min_up_h");
        g.min_down_h = zero("min_down_h");
        g.must_run = zero("must_run") > 0.0;
        g.ramp_up_mw_per_h = get(row, "ramp_up_mw_per_h");
        g.ramp_down_mw_per_h = get(row, "ramp_down_mw_per_h");
        g.startup_limit_mw = get(row, "startup_limit_mw");
        g.shutdown_limit_mw = get(row, "shutdown_limit_mw");
        g.initial_h = get(row, "initial_h");
        g.initial_mw = get(row, "initial_mw");
        let cold = get(row, "cold_startup_cost");
        g.startup_tiers
            .extend(cold.map(|cost| StartupTier { after_h: zero("cold_after_h"), cost }));
        g
    };
    let series = |rows: &[_], key: &str| rows.iter().map(|r| get(r, key).unwrap_or(0.0)).collect();
    let demand = table(&file("demand.csv"));
    let units = table(&file("generators.csv")).iter().map(unit).collect();
    let mut case = Case::new(units, series(&demand, "demand_mw"));
    case.scenarios[0].reserve_mw = series(&demand, "reserve_mw");
    let minute = |at: usize| {
        let time = chrono::NaiveDateTime::parse_from_str(
            &demand.get(at)?.get("time")?.replace('T', " ")[..16],
            "%Y-%m-%d %H:%M",
        );
        Some(time.ok()?.and_utc().timestamp() as f64 / 60.0)
    };
    case.step_minutes = minute(1).zip(minute(0)).map_or(60.0, |(b, a)| b - a);
    let text = file("renewables.csv");
    for name in text.lines().next().into_iter().flat_map(|header| header.split(',').skip(1)) {
        case.add_renewable(Renewable::new(name), series(&table(&text), name));
    }
    case
}
