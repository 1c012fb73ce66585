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
        ("pmax (%),cost\n60,3", "cannot be converted to MW"),
        ("pmax,Start_cost_per_MWh\n600,80", "cannot be converted to a cost per event"),
        ("pmax (hp),cost\n600,3", "cannot be converted"),
        ("pmax,cost,num_units\n600,3,2.5", "not a number of units"),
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

#[test]
fn an_unread_cost_does_not_make_energy_free() {
    let table = |heading| format!("name,pmax,{heading},Start cost,no load\nA,100,20,30,1");
    for heading in ["fuel cost", "Cost per MWh generated", "Offer (EUR/MWh)", "Fuel cost ($/GJ)"] {
        refused("generators.csv", table(heading), &[&format!("--map linear_cost=\"{heading}\"")]);
    }
    for heading in ["Fuel cost ($/MWh)", "running_cost_per_mwh"] {
        assert_eq!(one("generators.csv", table(heading)).generators[0].linear_cost, 20.0);
    }
}

#[test]
fn a_row_of_data_is_never_taken_for_a_comment() {
    for row in ["\"#A\",100,10", "# A,100,"] {
        let text = format!("name,pmax,cost\n{row}\nB,200,45");
        refused("generators.csv", text, &["line 2", "the rest of its row is data"]);
    }
    let case = one("generators.csv", "name,pmax,cost\n'#A,100,10\n# old, slow, dear\n");
    assert_eq!(case.generators.iter().map(|unit| &unit.name).collect::<Vec<_>>(), ["#A"]);
}

#[test]
fn only_a_misspelt_heading_gets_a_suggestion() {
    for heading in ["status", "Eff_down", "Min_Duration", "cluster", "max_down_time"] {
        let read = loaded(&[("generators.csv", format!("pmax,cost,{heading}\n100,10,1"))]);
        says(&read.warnings[0], &["If it is one of ours"]);
    }
    refused("generators.csv", "Min_Duration,cost\n1,1", &["--map p_max_mw=THEIRS"]);
    refused("generators.csv", "capacty,cost\n1,1", &["--map p_max_mw=\"capacty\""]);
}

#[test]
fn an_efficiency_must_say_which_way() {
    for heading in ["efficiency", "Round-trip efficiency (%)", "eta"] {
        let text = format!("name,energy_mwh,charge_mw,discharge_mw,{heading}\nS,50,50,50,0.8");
        refused("storage.csv", text, &["round trip or for one way", "--map charge_efficiency="]);
    }
}
