//! Bad data, and what is said about it.

use uc_io::case::open;

use crate::support::*;

#[test]
fn one_pass_places_every_fault_once() {
    let generators = "name,pmin,pmax,quadratic_cost,startup_limit_mw,initial_h,initial_mw\r\
        A,80,50,0,,,\rA,10,NaN,0,,,\r\rC,10,50,-1,5,2,70\r";
    let files = [
        ("generators.csv", generators),
        ("demand.csv", "period,demand_mw\n1,x\n2,-4"),
        ("availability.csv", "period,Cc\n1,1\n2,1"),
    ];
    let error = read_with(&files, |_, _| ()).unwrap_err();
    let place = |f: &uc_io::case::Diagnostic| {
        format!(
            "{} {} {}",
            f.line.unwrap(),
            f.column.as_ref().unwrap(),
            f.value.as_deref().unwrap_or("-")
        )
    };
    let places: Vec<String> = error.faults.iter().map(place).collect();
    let expected = "2 pmin 80; 3 pmax NaN; 3 name A; 5 startup_limit_mw 5; 5 quadratic_cost -1; \
        5 initial_mw 70; 2 demand_mw x; 3 demand_mw -4; 1 Cc -";
    assert_eq!(places.join("; "), expected);
    says(error, &["9 faults", "above the maximum of 50 MW", "Did you mean \"C\"?"]);
}

#[test]
fn tables_that_would_be_misread_are_refused() {
    for (text, message) in [
        ("pmax,heat rate equation,start up cost\n200,220+9.9P,560", "fuel cost would be lost"),
        ("pmax,Min_power,cost\n600,0.36,3", "fractions of capacity"),
        ("pmax,p_min_pu,cost\n600,0.36,3", "cannot be converted to MW"),
        ("pmax,Start_cost_per_MW\n600,80", "cannot be converted to a cost per event"),
        ("pmax (hp),cost\n600,3", "cannot be converted"),
        ("pmax,cost,num_units\n600,3,4", "several units"),
        ("pmax,capacity,cost\n1,2,3", "could both be p_max_mw"),
        ("name,pmax\nA,5", "has no cost column"),
        ("name,size,cost\nA,5,1", "--map p_max_mw=THEIRS"),
        ("name,pmax,cost\nA,5,1\nTotal,5,1", "row of totals"),
        ("name,pmax,cost\nA,5,1,5", "more cells than the header"),
        ("pmax,cost,note\n5,1,\"open\n6,1,x", "never closes"),
        ("pmax,cost,cold_startup_cost\n5,1,9", "without cold_after_h"),
        ("pmax,cost,must_run\n5,1,maybe", "neither yes nor no"),
        ("pmax,cost\n2e7,1", "beyond the limit of 1e7"),
        ("pmax,cost\n\u{1b}[2J,1", "\"\\u{1b}[2J\""),
        ("pmax,cost\n", "has no rows"),
        ("", "is empty"),
        ("PK\u{3}\u{4}", "workbook"),
    ] {
        refused("generators.csv", text, &[message]);
    }
    refused("renewables.csv", "wind,Total\n1,1\n2,2", &["column Total", "renewable source"]);
}

#[test]
fn many_faults_are_counted() {
    let text = format!("load\n1\n{}", "x\n".repeat(1500));
    refused("demand.csv", text, &["1500 faults", "and 1460 more"]);
}

#[test]
fn a_misspelt_case_gets_a_suggestion() {
    says(open("ieee42").unwrap_err(), &["Did you mean \"ieee24\"?"]);
}

#[test]
fn sizes_are_limited() {
    refused("demand.csv", ",".repeat(300_000), &["limit of 200000 columns"]);
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packer, &[b' '; 1 << 20]).unwrap();
    refused("demand.csv", packer.finish().unwrap().repeat(129), &["limit of 128 MiB"]);
}
