//! Users' own files, headings and rows.

use std::fs;

use uc_io::case::{self, Loaded, ReadOptions, Source};

use crate::support::*;

#[track_caller]
fn fleet(generators: &str, flags: &str) -> Loaded {
    loaded(&[("generators.csv", generators), ("flags.txt", flags)])
}

fn names(found: &Loaded) -> Vec<&str> {
    found.case.generators.iter().map(|unit| unit.name.as_str()).collect()
}

#[test]
fn a_table_of_any_name_is_read_when_a_flag_names_it() {
    let files = [
        ("generators.csv", "name,p_max_mw,fuel,heat_rate\nA,1200,gas,8\nB,10,None,9\n"),
        ("prices.csv", "Fuel,Cost ($/MMBtu)\ngas,3\n"),
    ];
    let named = |table: &str| read_with(&files, |it, _| it.tables.push(table.parse().unwrap()));
    let found = named("fuels=prices.csv").unwrap();
    assert_eq!([0, 1].map(|unit| cost_per_mwh(&found.case, unit)), [24.0, 0.0]);
    assert!(!format!("{:?}", found.warnings).contains("is not read"));
    says(named("fuels=generators.csv").unwrap_err(), &["has no column price"]);
}

#[test]
fn a_folder_of_ours_takes_no_table_by_a_likely_name() {
    let initial = ("initial.csv", "name,initial_h\nA,5\n");
    assert_eq!(loaded(&[initial]).case.generators[0].initial_h, None);
    says(warnings(&[initial]), &["initial.csv: is not read", "--initial-state FILE"]);
}

#[test]
fn another_tools_folder_is_read_by_its_names_with_equations_and_a_state() {
    let dir = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(dir.path().join(name), text).unwrap();
    write(
        "Units_data.csv",
        "name,Pmax,heat rate equation,fuel cost\na,90,100+8P+0.5P^2,2\nb,40,12.5*P,2\n",
    );
    write("loads.csv", "name,schedule filename\ntown,load-profile.csv\n");
    write("load-profile.csv", "time,power\n0:00,50\n3:00,80\n");
    write("initial.csv", "name,power,status,hours in status\na,60,1,3\nb,0,0,6\n");
    let read = || case::read(&Source::from_arg(dir.path()).unwrap(), &ReadOptions::default());
    let Loaded { case, warnings, .. } = read().unwrap();
    let (a, b) = (&case.generators[0], &case.generators[1]);
    assert_eq!([0, 1].map(|unit| cost_per_mwh(&case, unit)), [16.0, 25.0]);
    assert_eq!((a.fuel.no_load, a.fuel.price, a.quadratic_cost), (100.0, Some(2.0), 1.0));
    assert_eq!((a.initial_h, a.initial_mw, b.initial_h), (Some(3.0), Some(60.0), Some(-6.0)));
    assert_eq!(case.step_minutes, 180.0);
    says(format!("{warnings:?}"), &["is read as demand.csv", "is read as the initial state"]);
    write("initial.csv", "name,power,status,hours in status\na,95,1,3\n");
    says(read().unwrap_err(), &["initial.csv, line 2, column power, value \"95\"", "90"]);
    write("flags.txt", "--map unused=initial.csv:power");
    assert_eq!(read().unwrap().case.generators[0].initial_mw, None);
    write("load_2.csv", DEMAND);
    says(read().unwrap_err(), &["has no demand.csv", "--demand FILE"]);
}

#[test]
fn a_cost_equation_gives_three_costs() {
    let table = |cell: &str| format!("name;Pmax;cost curve\nA;1200;5+P\nB;9;{cell}\n");
    for cell in ["1e-2P^2 - 2.5P + 40", "C(P) = 40-2,5*p+0,01*p**2", "40 -2.5x+0.01x²"] {
        let unit = &one("generators.csv", table(cell)).generators[1];
        assert_eq!([unit.no_load_cost, unit.linear_cost, unit.quadratic_cost], [40.0, -2.5, 0.01]);
    }
    for cell in ["1+2P+3P^3", "1+2P+3P", "2P+"] {
        has_one_fault(&[("generators.csv", &table(cell))], &["line 3", "is not an equation"]);
    }
}

#[test]
fn names_that_repeat_give_way_to_an_id() {
    let found = fleet("R_ID,Resource,Pmax,cost\n7,ct,600,5\n8,ct,600,6\n", "");
    assert_eq!(names(&found), ["7", "8"]);
    assert_eq!(found.case.generators[0].kind.as_deref(), Some("ct"));
    let table = "Plant,Boiler no,Pmax,cost\nElm,1,600,5\nElm,2,600,6\nOak,1,5,7\n";
    assert_eq!(names(&fleet(table, "")), ["Elm 1", "Elm 2", "Oak 1"]);
    refused("generators.csv", "name,Bus no,Pmax,cost\nct,1,600,5\nct,2,600,6\n", &["same name"]);
}

#[test]
fn a_row_of_no_units_needs_no_figures() {
    assert_eq!(names(&fleet("name,count,Pmax,cost\nA,1,1200,5\nplanned,0,,tbd\n", "")), ["A"]);
}

#[test]
fn a_map_may_state_the_unit_or_leave_a_column_out() {
    let table = "name,Size,Floor,Start,HR,fuel_price,min up\nA,2000000,0.25,3,9000,2,7\n";
    let flags = "--map p_max_kw=Size\n--map p_min_pu=Floor\n--map startup_cost_per_mw=Start\n\
                 --map heat_rate (Btu/kWh)=HR\n--map unused=min up";
    let case = fleet(table, flags).case;
    let unit = &case.generators[0];
    assert_eq!([unit.p_max_mw, unit.p_min_mw, unit.startup_cost], [2000.0, 500.0, 6000.0]);
    assert_eq!((cost_per_mwh(&case, 0), unit.min_up_h), (18.0, 0.0));
}

#[test]
fn a_total_capacity_is_shared_or_warned_of() {
    let table = "name,count,Each,All MW,cost\nA,3,400,1200,5\nB,2,10,20,6\nC,1,5,8,7\n";
    let found = fleet(table, "--map total_mw=All MW");
    assert_eq!(found.case.generators[0].p_max_mw, 400.0);
    let table = table.replace("Each", "Cap_size");
    says(format!("{:?}", fleet(&table, "").warnings), &["differs from the count", "\\\"C\\\""]);
    let found = fleet(&table, "--map p_max_mw=All MW");
    says(format!("{:?}", found.warnings), &["capacity of each unit", "total_mw=All MW"]);
}

#[test]
fn rows_are_kept_or_dropped_and_may_still_be_named() {
    let table =
        "name,kind,on,Pmax,cost\nA,coal,1.0,1200,5\nB,Wind,1,50,0\nC,gas,0,x,9\nD,battery,1,9,0\n";
    let files = |flags| {
        [
            ("generators.csv", table),
            ("availability.csv", "period,C\n1,1\n2,2\n"),
            ("flags.txt", flags),
        ]
    };
    assert_eq!(names(&loaded(&files("--keep-rows on=1"))), ["A", "B", "D"]);
    assert_eq!(names(&loaded(&files("--keep-rows on=1 --drop-rows kind=wind|battery"))), ["A"]);
}

#[test]
fn weather_and_stores_are_not_firm_without_a_word() {
    let table = "name,type,Pmax,cost\nWindsor,coal,1200,30\nB,Solar PV,50,0\nC,battery,9,1\n";
    let said = warnings(&[("generators.csv", table), ("availability.csv", "period,B\n1,0\n2,9\n")]);
    says(&said, &["line 4: \"battery\" may be stores", "--drop-rows"]);
}
