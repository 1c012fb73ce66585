//! The same data, saved in other ways.

use uc_io::case::DecimalMark;

use crate::support::*;

#[test]
fn layouts_give_the_clean_case() {
    let clean = one("generators.csv", GENERATORS);
    for text in [
        format!("\u{feff}{GENERATORS}"),
        GENERATORS.replace('\n', "\r\n"),
        GENERATORS.replace('\n', "\r"),
        GENERATORS.replace(',', "\t"),
        GENERATORS.replace(',', " , "),
        GENERATORS.replace("A,", "A\0\0,"),
        GENERATORS.replace('\n', ",\n,,,,\n\n"),
        format!("sep=;\n{}", GENERATORS.replace(',', ";")),
        format!("Fleet report\n\n# exported today\n{GENERATORS}# the end\n"),
        "name;p_min_mw;p_max_mw;linear_cost\nA;30;1.200;10,5\nB;0;200;100".into(),
        "name;p_min_mw;p_max_mw;linear_cost\nA;30;1\u{a0}200;10,50 €\nB;0;200;100 €".into(),
        "name,p_min_mw,p_max,linear_cost\nA,30 MW,\"1,200\",$10.50\nB,0,0.2 GW,$100".into(),
        ",Unit,Pmin,PMax MW,marginal_cost\n0,A,30,1200,10.5\n1,B,0,200,100".into(),
        "# Name,min_output (kW),Capacity [GW],Cost ($/MWh)\nA,30000,1.2,10.5\nB,0,0.2,100".into(),
        "name,pmin,pmax,cost\n-,kW,MW,ct/kWh\nA,30000,1200,1.05\nB,0,200,10".into(),
    ] {
        assert_eq!(one("generators.csv", &text), clean, "{text}");
    }
    for text in [
        "50.5\n1100",
        "Load\n50,5\n1100",
        "Hour,Load\n0,50.5\n1,1100",
        "t,load_kw\nt1,50500\nt2,1.1e6",
    ] {
        assert_eq!(one("demand.csv", text), clean, "{text}");
    }
}

#[test]
fn encodings_keep_names() {
    let text = GENERATORS.replace('A', "Süd");
    let name = |bytes: Vec<u8>| one("generators.csv", bytes).generators[0].name.clone();
    let marked = format!("\u{feff}{text}");
    assert_eq!(name(marked.encode_utf16().flat_map(u16::to_le_bytes).collect()), "Süd");
    assert_eq!(name(text.encode_utf16().flat_map(u16::to_be_bytes).collect()), "Süd");
    let files = [("generators.csv", text.chars().map(|c| c as u8).collect::<Vec<_>>())];
    assert_eq!(loaded(&files).case.generators[0].name, "Süd");
    says(&loaded(&files).warnings[0], &["line 2", "--encoding"]);
    let cyrillic = read_with(&files, |options, _| options.encoding = Some("cp1251".into()));
    assert_eq!(cyrillic.unwrap().case.generators[0].name, "Sьd");
}

#[test]
fn usual_names_and_units_are_converted_and_shown() {
    let text = "Pmax,start up cost,t_min_up,Min Down Time (min),Ramp Rate (MW/min),Must Run\n90,7,3,90,2,Yes";
    let found = loaded(&[("generators.csv", text)]);
    let unit = &found.case.generators[0];
    assert_eq!((unit.startup_cost, unit.min_up_h, unit.min_down_h), (7.0, 3.0, 1.5));
    assert_eq!((unit.ramp_down_mw_per_h, unit.must_run, &*unit.name), (Some(120.0), true, "1"));
    says(&found.files[0], &["-> min_down_h, divided by 60"]);
}

#[test]
fn ambiguous_numbers_need_the_flag() {
    let files = [("demand.csv", "period,demand_mw\n1,\"1,200\"")];
    refused(files[0].0, files[0].1, &["line 2", "could be 1200 or 1.2", "--decimal"]);
    for (mark, mw) in [(DecimalMark::Point, 1200.0), (DecimalMark::Comma, 1.2)] {
        let found = read_with(&files, |options, _| options.decimal = Some(mark)).unwrap();
        assert_eq!(found.case.scenarios[0].demand_mw, [mw]);
    }
    refused("demand.csv", "1,1700\n2,1730", &["has no header"]);
    refused("demand.csv", "t;load\n1;1,5\n2;2.5\n3;3,5", &["line 3", "decimal mark that line 2"]);
}

#[test]
fn lettered_costs_need_a_map() {
    let files = [("generators.csv", "pmax,a,b,c\n100,0.01,20,300")];
    refused(files[0].0, files[0].1, &["ambiguous", "--map no_load_cost=a"]);
    let with = |maps: &[&str]| {
        read_with(&files, |o, _| o.maps = maps.iter().map(|m| m.parse().unwrap()).collect())
    };
    let case = with(&["quadratic_cost=a", "linear_cost=b", "no_load_cost=c"]).unwrap().case;
    assert_eq!(case.generators[0].hourly_cost(10.0), 501.0);
    says(with(&["linear_cots=b"]).unwrap_err(), &["Did you mean \"linear_cost\"?"]);
    says(with(&["linear_cost=zz"]).unwrap_err(), &["no table has this column"]);
}

#[test]
fn nothing_is_ignored_silently() {
    let text = "pmax,cost,strtup_cost\n100,1,5";
    says(
        &loaded(&[("generators.csv", text)]).warnings[0],
        &["strtup_cost", "If it is startup_cost"],
    );
    says(&loaded(&[("renewable.csv", "wind\n1\n2")]).warnings[0], &["meant as renewables.csv"]);
    assert_eq!(
        one("Renewables .CSV", "wind (kW)\n1500\n2000").scenarios[0].renewable_mw,
        [[1.5, 2.0]]
    );
}

#[test]
fn a_bus_number_may_be_written_as_a_float() {
    let files = [
        ("generators.csv", "bus,pmax,cost\n2.0,100,1"),
        ("lines.csv", "from,to,x\n1,2,0.1"),
        ("demand.csv", "period,Bus 2\n1,40"),
    ];
    let case = loaded(&files).case;
    assert_eq!(case.generators[0].bus.as_deref(), Some("2"));
    assert_eq!(case.scenarios[0].bus_demand_mw, Some(vec![vec![0.0], vec![40.0]]));
}

#[test]
fn a_mapped_column_keeps_its_unit() {
    let read = |header: &str| {
        let files = [("demand.csv", format!("{header}\n1500"))];
        read_with(&files, |o, _| o.maps.push(format!("demand_mw={header}").parse().unwrap()))
            .unwrap()
    };
    assert_eq!(read("Last_kW").case.scenarios[0].demand_mw, [1.5]);
    says(&read("Last (forecast)").warnings[0], &["no known unit", "read as MW"]);
}
