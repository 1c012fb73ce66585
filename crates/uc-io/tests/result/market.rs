//! Results with types, fuels, reserve products, budgets, reservoirs, links and bids.

use serde_json::{Value, json as value};
use uc_io::result::{ResultFile, read, write_folder};
use uc_model::*;

use crate::{csv, json, load, plain, solved};

/// Two periods that keep every rule, with figures that can be followed by hand.
pub(crate) fn market() -> (Case, Solution) {
    let text = |text: &str| Some(text.to_owned());
    let [mut coal, mut wind, mut spare] = ["C", "W", "X"].map(|it| Generator::new(it, 0.0, 100.0));
    (coal.kind, coal.bus, coal.fuel.name) = (text("coal"), text("n"), text("lump"));
    (wind.kind, wind.bus, wind.committable) = (text("wind"), text("s"), false);
    (coal.fuel.heat_rate, spare.bus) = (10.0, text("s"));
    let mut case = Case::new(vec![coal, wind, spare], vec![60.0, 50.0]);
    case.fuels = vec![Fuel::new("lump", 2.0)];
    (case.fuels[0].co2_t, case.rules.carbon_price) = (0.1, 4.0);
    let mut dam = Storage::new("dam", 10.0, 0.0, 20.0);
    (dam.kind, dam.bus, dam.final_mwh) = (text("hydro"), text("s"), Some(0.0));
    (dam.initial_mwh, dam.inflow_mw, dam.discharge_cost) = (10.0, 8.0, 1.0);
    case.storage.push(dam);
    let (mut tie, mut dc) = (Line::new("tie", "n", "s", 0.1), Link::new("dc", "s", "far", 50.0));
    (tie.limit_mw, tie.limit_by_period) = (Some(30.0), vec![None, Some(35.0)]);
    (tie.overload_cost, dc.efficiency, dc.cost) = (Some(100.0), 0.75, 2.0);
    let buses = vec![Bus::new("n", 0.0), Bus::new("s", 1.0), Bus::new("far", 0.0)];
    case.network.insert(Network::new(buses, vec![tie])).links.push(dc);
    case.bids = vec![Bid::new("smelter", 9.0, 50.0)];
    case.bids[0].bus = text("far");
    let (mut spin, mut fast) = (Reserve::new("spin", 20.0), Reserve::new("=fast", 5.0));
    spin.offers = vec![ReserveOffer::new("coal"), ReserveOffer::new("W")];
    (spin.offers[0].cost, spin.shortfall_cost) = (3.0, Some(30.0));
    (fast.offers, fast.counts_towards) = (vec![ReserveOffer::new("dam")], text("spin"));
    case.reserves = vec![spin, fast];
    case.budgets = vec![Budget::new("cap", Commodity::Co2)];
    (case.budgets[0].max, case.budgets[0].overrun_cost) = (Some(60.0), Some(7.0));

    let mut schedule = Schedule::idle(&case);
    (schedule.on[0], schedule.on[1]) = (vec![true; 2], vec![true; 2]);
    let dispatch = &mut schedule.dispatch[0];
    (dispatch.power_mw[0], dispatch.power_mw[1]) = (vec![40.0, 30.0], vec![27.0, 10.0]);
    let dam = &mut dispatch.storage[0];
    (dam.discharge_mw, dam.energy_mwh) = (vec![5.0, 10.0], vec![10.0, 8.0]);
    (dispatch.flow_mw, dispatch.overload_mw[0]) = (vec![vec![40.0, 30.0]], vec![10.0, 0.0]);
    (dispatch.link_mw[0], dispatch.bid_mw[0]) = (vec![12.0, 0.0], vec![9.0, 0.0]);
    (dispatch.held_mw[0][0], dispatch.held_mw[1][0]) = (vec![10.0, 15.0], vec![5.0, 5.0]);
    let mut prices = Prices::default();
    (prices.energy, prices.reserve) = (vec![21.0, 22.0], vec![0.0; 2]);
    prices.buses = vec![vec![20.0; 2], vec![21.0, 22.0], vec![33.0, 34.0]];
    (prices.products, prices.budgets) = (vec![vec![30.0, 3.0], vec![31.0, 4.0]], vec![vec![7.0]]);
    let mut solution = solved(&case, schedule);
    solution.pricing.insert(Pricing::default()).scenarios.push(prices);
    (case, solution)
}

/// In the second scenario coal gives 20 MWh less, and holds nothing.
fn two_scenarios() -> (Case, Solution) {
    let (mut case, first) = market();
    case.scenarios = ["a", "b"].map(|name| Scenario::new(name, 0.5, vec![60.0, 50.0])).to_vec();
    let (mut schedule, mut pricing) = (first.schedule.unwrap(), first.pricing.unwrap());
    schedule.dispatch.push(schedule.dispatch[0].clone());
    let second = &mut schedule.dispatch[1];
    (second.power_mw[0][0], second.held_mw[0][0]) = (20.0, vec![0.0; 2]);
    (second.link_mw[0][1], second.overload_mw[0][0]) = (-1.0 / 3.0, 0.0);
    pricing.scenarios.push(pricing.scenarios[0].clone());
    (pricing.scenarios[1].budgets[0][0], pricing.scenarios[1].products[1][1]) = (0.0, 0.1);
    let mut solution = solved(&case, schedule);
    solution.pricing = Some(pricing);
    (case, solution)
}

fn document(sample: &(Case, Solution)) -> Value {
    serde_json::from_str(&json(sample)).unwrap()
}

#[test]
fn the_json_has_every_figure_under_its_name() {
    let sample = market();
    let result = document(&sample);
    let expected = value!({
        "/cost": 2564.0,
        "/costs": {
            "no_load": 0.0, "production": 1400.0, "startup": 0.0, "shutdown": 0.0, "shed": 0.0,
            "carbon": 280.0, "reserve": 75.0, "shortfall": 150.0, "overrun": 70.0, "storage": 15.0,
            "links": 24.0, "overload": 1000.0, "bids": -450.0,
        },
        "/co2_t": 70.0,
        "/types": {
            "coal": {"energy_mwh": 70.0, "cost": 1755.0, "co2_t": 70.0},
            "wind": {"energy_mwh": 37.0, "cost": 0.0, "co2_t": 0.0},
            "hydro": {"energy_mwh": 15.0, "charge_mwh": 0.0, "cost": 15.0, "co2_t": 0.0},
        },
        "/generators/C/fuel": 700.0,
        "/reserves/spin": {
            "held_mw": {"C": [10.0, 15.0], "W": [0.0, 0.0]},
            "shortfall_mw": [5.0, 0.0],
            "price": [30.0, 3.0],
        },
        "/budgets/cap": {"first_period": [1], "used": [70.0], "overrun": [10.0], "price": [7.0]},
        "/links/dc/flow_mw": [12.0, 0.0],
        "/bids/smelter/power_mw": [9.0, 0.0],
        "/lines/tie": {"flow_mw": [40.0, 30.0], "overload_mw": [10.0, 0.0], "congested": [1]},
        "/storage/dam/spill_mw": [3.0, 0.0],
        "/rules/carbon_price": 4.0,
    });
    for (path, value) in expected.as_object().unwrap() {
        assert_eq!(result.pointer(path), Some(value), "{path}");
    }
    let recorded = ResultFile::from_text("result", json(&sample)).recorded().unwrap();
    assert_eq!(recorded.rules, Some(sample.0.rules));
}

#[test]
fn a_plain_result_has_none_of_it() {
    let result = document(&plain());
    let keys = |value: &Value| {
        let mut keys: Vec<&str> = value.as_object().unwrap().keys().map(String::as_str).collect();
        keys.sort_unstable();
        keys.join(" ")
    };
    let top = "bound cost costs first_period format_version gap generators periods renewables \
               rules shed_mw shed_mwh status step_minutes";
    assert_eq!(keys(&result), top);
    assert_eq!(keys(&result["costs"]), "no_load production shed shutdown startup");
    assert_eq!(keys(&result["rules"]), "balance security shed_cost");
    assert_eq!(keys(&result["generators"]["A"]), "costs on power_mw reserve_mw spells starts");
}

#[test]
fn each_scenario_has_its_own_sums_and_the_top_their_expectation() {
    let result = document(&two_scenarios());
    let (a, b) = (&result["scenarios"]["a"], &result["scenarios"]["b"]);
    assert_eq!([&a["co2_t"], &b["co2_t"], &result["co2_t"]], [70.0, 50.0, 60.0]);
    assert_eq!([a, b, &result].map(|it| &it["types"]["coal"]["cost"]), [1755.0, 1200.0, 1477.5]);
    assert_eq!(b["reserves"]["spin"]["shortfall_mw"], value!([15.0, 15.0]));
    assert_eq!(b["budgets"]["cap"]["used"], value!([50.0]));
}

#[test]
fn every_format_reads_back_exactly() {
    for sample in [market(), two_scenarios()] {
        let (case, solution) = &sample;
        let loaded = load(&json(&sample), case).unwrap();
        assert_eq!((&loaded.solution, loaded.warnings), (solution, vec![]));

        let mut expected = solution.schedule.clone().unwrap();
        expected.dispatch.iter_mut().for_each(|dispatch| dispatch.flow_mw.clear());
        let loaded = load(&csv(&sample), case).unwrap();
        assert_eq!((loaded.solution.schedule.as_ref(), loaded.warnings), (Some(&expected), vec![]));
        let without_flows = json(&(case.clone(), loaded.solution));
        assert_eq!(load(&without_flows, case).unwrap().solution.schedule.unwrap(), expected);

        for text in [json(&sample), csv(&sample)] {
            assert_eq!(ResultFile::from_text("plan", text).commitment(case).unwrap(), expected.on);
        }
    }
}

#[test]
fn the_folder_has_a_table_for_each_and_they_add_up() {
    let (folder, (case, solution)) = (tempfile::tempdir().unwrap(), market());
    write_folder(folder.path(), &case, &solution).unwrap();
    assert_eq!(read(folder.path(), &case).unwrap().solution, solution);
    let table = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    let tables = [
        ("type_totals.csv", "coal,1,70,0,1755,70\nwind,1,37,0,0,0\n,1,0,0,0,0\nhydro,1,15,0,15,0"),
        ("type_power.csv", "1,coal,40\n1,wind,27\n1,,0\n1,hydro,5"),
        ("reserve_totals.csv", "1,spin,up,20,10,15,5,30\n1,'=fast,up,5,5,5,0,31"),
        ("budget_use.csv", "1,cap,2,,60,70,10,7"),
        ("link_flows.csv", "1,dc,s,far,12,3,50,50"),
        ("bids_served.csv", "1,smelter,9,9,50,33"),
        ("line_flows.csv", "1,tie,n,s,40,30,1,10\n2,tie,n,s,30,35,0,0"),
        ("unit_totals.csv", "C,coal,1,2,70,0,1400,0,0,280,75,1755,,,,,700,70\nW,wind,,,37,"),
    ];
    for (name, rows) in tables {
        assert!(table(name).split_once('\n').unwrap().1.starts_with(rows), "{}", table(name));
    }
    // The sum over some columns, in the rows of period 1.
    let sum = |name: &str, columns: &[&str]| -> f64 {
        let text = table(name);
        let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
        let cells =
            rows.iter().filter(|row| row[0] == "1").flat_map(|row| row.iter().zip(&rows[0]));
        let cells = cells.filter(|(cell, heading)| columns.contains(heading) && !cell.is_empty());
        cells.map(|(cell, _)| cell.parse::<f64>().unwrap()).sum()
    };
    let supply = ["thermal_mw", "non_committable_mw", "renewable_mw", "discharge_mw", "shed_mw"];
    let uses = ["demand_mw", "charge_mw", "bid_mw", "link_loss_mw"];
    assert_eq!(
        [&supply[..], &uses, &["units_on"]].map(|it| sum("system_totals.csv", it)),
        [72.0, 72.0, 1.0]
    );
    assert_eq!(sum("schedule.csv", &["power_mw"]), case.scenarios[0].demand_mw[0]);
}
