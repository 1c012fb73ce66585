//! Columns that vary in time.

use uc_io::case::{self, ReadOptions, Source};

use crate::support::*;

#[test]
fn a_series_replaces_its_column_where_it_has_a_value() {
    let case = loaded(SYSTEM).case;
    let [first, second, steam, import] = [0, 1, 2, 3].map(|unit| &case.generators[unit].by_period);
    assert_eq!((&first.on, &second.on), (&vec![Some(false), None], &vec![Some(true), None]));
    for (series, expected) in [
        (&import.linear_cost, [None, Some(90.0)]),
        (&steam.no_load_cost, [Some(7.0), None]),
        (&steam.p_min_mw, [Some(120.0), None]),
        (&second.startup_cost, [Some(11.0), Some(12.0)]),
        (&case.fuels[0].price_by_period, [None, Some(6.0)]),
        (&case.reserves[1].amount_by_period, [Some(20.0), None]),
        (&case.storage[0].inflow_by_period, [None, Some(9.0)]),
        (&case.storage[0].by_period.min_mwh, [Some(2.0), None]),
        (&case.storage[0].by_period.discharge_mw, [None, Some(4.0)]),
        (&case.storage[0].by_period.hours, [Some(3.0), None]),
        (&case.links()[0].cost_by_period, [None, Some(8.0)]),
        (&case.lines()[0].limit_by_period, [Some(70.0), None]),
        (&case.bids[0].max_by_period, [None, Some(10.0)]),
        (&case.bids[0].value_by_period, [Some(30.0), None]),
    ] {
        assert_eq!(series, &expected);
    }
    assert!(steam.linear_cost.is_empty() && case.fuels[1].price_by_period.is_empty());
}

#[test]
fn tables_in_memory_read_as_their_files_do() {
    let table = |&(file, text): &(&str, &str)| {
        (file.replace(".csv", "").replace('-', "_"), text.to_owned())
    };
    let mut tables: Vec<_> = SYSTEM.iter().chain([&("demand.csv", DEMAND)]).map(table).collect();
    let read =
        |tables: &Vec<_>| case::read(&Source::Tables(tables.clone()), &ReadOptions::default());
    assert_eq!(read(&tables).unwrap().case, loaded(SYSTEM).case);
    tables.push(("storage_hors".to_owned(), String::new()));
    says(read(&tables).unwrap_err(), &["storage_hors: is not one of our tables", "storage-hours"]);
}

#[test]
fn each_series_has_its_faults_in_its_own_file() {
    for &(file, text) in SYSTEM.iter().filter(|it| it.0.contains('-')) {
        let name = text.split([',', '\n']).nth(1).unwrap();
        let second = &text[text.find("\n2,").unwrap()..];
        let commas = ",".repeat(second.matches(',').count() - 1);
        for (from, to, parts) in [
            (
                format!(",{name}"),
                format!(",{name}x"),
                [format!("line 1, column {name}x"), format!("\"{name}\"?")],
            ),
            (
                second.to_owned(),
                format!("\n2,2e12{commas}"),
                [format!("line 3, column {name}"), "\"2e12\"".into()],
            ),
            (second.to_owned(), String::new(), ["line 1".into(), "has 1 periods".into()]),
        ] {
            let Err(error) = system_with(file, &from, &to) else { panic!("{file} accepts {to}") };
            assert_eq!(error.faults.len(), 1, "{error}");
            says(error, &[&format!("{file}, {}", parts[0]), &parts[1]]);
        }
    }
    has_one_fault(&[("generators-on.csv", "period,Q\n1,yes\n2,no")], &["no generator of this"]);
    has_one_fault(&[("fuels-price.csv", "gas\n1\n2")], &["fuels.csv, which the case lacks"]);
}

#[test]
fn a_misnamed_file_is_never_passed_over() {
    let text = "period,A\n1,5\n2,6";
    let case = one("Generators-LinearCost.csv", text);
    assert_eq!(case.generators[0].by_period.linear_cost, [Some(5.0), Some(6.0)]);
    for (file, remedy) in [
        ("generators-linear_cots.csv", "mean generators-linear_cost.csv?"),
        ("generator-on.csv", "mean generators-on.csv?"),
        ("storage-inflow.csv", "mean storage-inflow_mw.csv?"),
        ("generators-p_max_mw.csv", "availability.csv"),
        ("budgets-max.csv", "No column of budgets.csv can."),
    ] {
        has_one_fault(&[(file, text)], &[file, remedy]);
    }
    says(warnings(&[("generators-on.csv", "period\n1\n2")]), &["changes nothing"]);
    for file in ["generators-p_max_pu.csv", "generators-p_min_pu.csv", "generators-old.csv"] {
        says(warnings(&[(file, text)]), &[file, "no column that can vary", "linear_cost"]);
    }
}

#[test]
fn a_minimum_below_the_tables_own_is_pointed_out() {
    let said = |mw| warnings(&[("generators-p_min_mw.csv", format!("period,A\n1,40\n2,{mw}"))]);
    says(said(20), &["line 3", "below the unit's p_min_mw of 30"]);
    assert_eq!(said(0), "");
}

#[test]
fn a_series_may_be_a_units_only_cost() {
    let units = ("generators.csv", "name,pmax,heat_rate\nA,1200,9");
    assert_eq!(warnings(&[units, ("generators-linear_cost.csv", "period,A\n1,5\n2,6")]), "");
    has_one_fault(&[units, ("generators-linear_cost.csv", "period,A\n1,5\n2,")], &["no price"]);
}

#[test]
fn a_bad_value_spoils_only_its_own_period() {
    let dir = folder(&[
        ("generators-linear_cost.csv", "period,A\n1,?\n2,6"),
        ("generators-on.csv", "period,A\n1,?\n2,1"),
    ]);
    let source = Source::from_arg(dir.path()).unwrap();
    let part = |periods| case::read_part(&source, &ReadOptions::default(), |_| periods);
    let series = part(1..2).unwrap().case.generators.remove(0).by_period;
    assert_eq!((series.linear_cost, series.on), (vec![Some(6.0)], vec![Some(true)]));
    assert_eq!(part(0..1).unwrap_err().faults.len(), 2);
}
