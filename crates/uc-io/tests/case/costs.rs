//! Costs under other headings, from fuel, and missing.

use crate::support::*;

fn generators(text: &str) -> [(&str, &str); 1] {
    [("generators.csv", text)]
}

#[test]
fn a_heat_rate_and_a_fuel_price_give_the_cost() {
    for (headings, cells, cost) in [
        ("Heat rate (MMBtu/MWh);Fuel price ($/MMBtu)", "8;3", 24.0),
        ("Heat rate (Btu/kWh);Fuel cost ($/MMBtu);VOM", "8500;2;1", 18.0),
        ("heat_rate_gj_per_mwh;fuel_price_eur_gj", "7,5;4", 30.0),
        ("Efficiency (%);Fuel price (EUR/MWh)", "40;20", 50.0),
        ("heat rate;fuel price;variable cost", "8;3;2", 26.0),
        ("heat rate;fuel price;linear_cost", "8;3;2", 2.0),
        ("heat rate;fuel price;marginal cost", "8;3;2", 2.0),
    ] {
        let case = one("generators.csv", format!("pmax;{headings}\n100;{cells}"));
        assert_eq!(cost_per_mwh(&case, 0), cost, "{headings}");
    }
    let files = generators("pmax,heat rate,fuel price,variable cost\n100,8,3,2\n50,9,,1");
    says(warnings(&files), &["is read as the O&M cost", "nothing is paid for the fuel of \"2\""]);
    let mapped =
        read_with(&files, |o, _| o.maps.push("linear_cost=variable cost".parse().unwrap()));
    assert_eq!(mapped.unwrap().case.generators[0].linear_cost, 2.0);
}

#[test]
fn fuel_units_that_may_not_agree_are_not_multiplied() {
    for (headings, cells) in [
        ("heat rate,fuel price", "8500,3"),
        ("heat rate (GJ/MWh),fuel price ($/MMBtu)", "8,3"),
        ("heat rate,fuel price ($/MWh)", "8,3"),
        ("heat rate,fuel cost", "8,3"),
    ] {
        refused("generators.csv", format!("pmax,{headings}\n100,{cells}"), &["would be lost"]);
        let text = format!("pmax,{headings},variable cost\n100,{cells},2");
        assert_eq!(one("generators.csv", &text).generators[0].linear_cost, 2.0);
        says(warnings(&generators(&text)), &["no fuel cost is added"]);
    }
}

#[test]
fn a_cost_is_known_by_what_it_is_per() {
    for headings in
        ["cost_run,cost_start,c_nl", "c_var,c_start,cost ($/h)", "cost,Cost ($/start),cost_per_h"]
    {
        let case = one("generators.csv", format!("pmax,{headings}\n100,12,300,7"));
        let unit = &case.generators[0];
        assert_eq!((unit.linear_cost, unit.startup_cost, unit.no_load_cost), (12.0, 300.0, 7.0));
    }
    let case = one("generators.csv", "pmax,cost,c_var,c_start\n100,12,5,n/a");
    assert_eq!((case.generators[0].linear_cost, case.generators[0].startup_cost), (12.0, 0.0));
}

#[test]
fn free_energy_is_pointed_out() {
    let said = warnings(&generators("name,pmax,k1,start cost\nA,100,40,10"));
    says(said, &["gives no cost per MWh, so energy is free from \"A\""]);
    let said = warnings(&generators("name,pmax,cost\nA,100,10\nB,100,\nC,100,0"));
    says(said, &["line 3", "is empty, so the cost per MWh is 0 for \"B\"."]);
    assert_eq!(warnings(&generators("name,pmax,cost,start cost\nA,100,10,50\nB,100,20,")), "");
    let curves = ("cost_curves.csv", "name,mw,cost_per_h\nA,0,0\nA,100,900");
    says(warnings(&[("generators.csv", "name,pmax\nA,100\nB,50"), curves]), &["free from \"B\"."]);
    assert_eq!(warnings(&[("generators.csv", "name,pmax,cost\nA,100,\nB,50,0"), curves]), "");
}

#[test]
fn a_hint_takes_no_part_for_the_whole_cost() {
    let error = read_with(&generators("pmax,fuel cost,VOM\n100,30,2"), |_, _| ()).unwrap_err();
    says(&error, &["whole cost per MWh", "\"fuel cost\", \"VOM\""]);
    assert!(!error.to_string().contains("linear_cost=\""), "{error}");
    let hints = [
        "constant, give --map no_load_cost=c0 --map linear_cost=c1 --map quadratic_cost=c2",
        "p², give --map no_load_cost=c2 --map linear_cost=c1 --map quadratic_cost=c0",
    ];
    refused("generators.csv", "pmax,c2,c0,c1\n100,0.1,5,20", &hints);
}

#[test]
fn a_start_cost_that_can_never_apply_is_pointed_out() {
    let unit = ("generators.csv", "name,pmax,cost,min_down_h,startup_cost\nA,100,1,5,30");
    let tiers =
        |rows| warnings(&[unit, ("startup_tiers.csv", &*format!("name,after_h,cost\n{rows}"))]);
    says(tiers("A,2,40\nA,5,60\nA,9,80"), &["line 3", "the tier from 2 h never applies"]);
    assert_eq!(tiers("A,5,30\nA,6,60"), "");
    let cold = "pmax,cost,min_down_h,startup_cost,cold_startup_cost,cold_after_h\n100,1,8,30,60,5";
    says(warnings(&generators(cold)), &["column cold_after_h", "startup_cost never applies"]);
}
