//! Fuels, heat rates, and which cost per MWh they lead to.

use uc_model::{FuelUse, Generator};

use crate::support::*;
use crate::writing::round_trip;

const FUELS: (&str, &str) = ("fuels.csv", "name,price,co2_t\ngas,4,0.05");

#[test]
fn a_linear_cost_is_the_whole_cost_and_an_om_cost_is_not() {
    for (headings, cells, cost, is_included) in [
        ("fuel,heat_rate", "gas,8", 32.0, false),
        ("fuel,heat_rate,om_cost", "GAS,8,2", 34.0, false),
        ("fuel,heat_rate,fuel_price", "gas,8,3", 24.0, true),
        ("fuel,heat_rate,fuel_price,om_cost", "gas,8,3,0", 24.0, false),
        ("fuel,heat_rate,linear_cost", "gas,8,0", 0.0, true),
        ("fuel,heat_rate,linear_cost,om_cost", "gas,8,20,2", 20.0, true),
        ("fuel,heat_rate,linear_cost,om_cost", "gas,8,,2", 34.0, false),
        ("fuel,heat_rate,variable cost", "gas,8,2", 34.0, false),
        ("fuel,efficiency", "gas,0.5", 8.0, false),
        ("fuel,heat_rate,efficiency", "gas,,25%", 16.0, false),
        ("fuel,heat_rate (fuel/MWh)", "gas,300", 1200.0, false),
        ("Fuel,Heat_rate_MMBTU_per_MWh,Var_OM_cost_per_MWh", "gas,8,1", 33.0, false),
        ("fuel,om_cost", ",3", 3.0, false),
    ] {
        let case =
            loaded(&[("generators.csv", &*format!("pmax,{headings}\n100,{cells}")), FUELS]).case;
        let found = (cost_per_mwh(&case, 0), case.generators[0].fuel.is_in_linear_cost);
        assert_eq!(found, (cost, is_included), "{headings}: {cells}");
        round_trip(&case);
    }
}

#[test]
fn a_unit_with_no_fuel_is_as_plain_as_ever() {
    let units = ("generators.csv", "name,pmax,fuel,heat_rate,linear_cost\nA,9,gas,8,\nB,9,,,5");
    let mut plain = Generator::new("B", 0.0, 9.0);
    plain.linear_cost = 5.0;
    assert_eq!(loaded(&[units, FUELS]).case.generators[1], plain);
}

#[test]
fn a_cost_curve_holds_the_fuel_and_a_fuel_curve_is_paid_for() {
    let units = ("generators.csv", "name,pmax,fuel,om_cost\nA,100,gas,2\nB,100,gas,2");
    let curves =
        "name,mw,cost_per_h,Heat input (MMBtu/h)\nA,0,5,1\nA,100,900,800\nB,0,,1\nB,100%,,800";
    let case = loaded(&[units, FUELS, ("cost_curves.csv", curves)]).case;
    let [a, b] = [0, 1].map(|unit| &case.generators[unit]);
    assert_eq!((a.fuel.is_in_linear_cost, b.fuel.is_in_linear_cost), (true, false));
    assert_eq!((&a.fuel.curve, a.cost_curve.len(), b.cost_curve.len()), (&b.fuel.curve, 2, 0));
    round_trip(&case);
    let gap = curves.replace("900,800", "900,");
    has_one_fault(&[units, FUELS, ("cost_curves.csv", &gap)], &["line 3", "is empty"]);
}

#[test]
fn units_of_fuel_are_converted_and_must_agree() {
    let fuels = ("fuels.csv", "Fuel,Cost_per_MMBtu,CO2 (kg/MMBtu)\ngas,4,50");
    let units =
        |rate| format!("pmax,fuel,Heat rate ({rate}),Start_fuel_MMBTU_per_MW\n100,gas,8000,2");
    let found = loaded(&[("generators.csv", &*units("Btu/kWh")), fuels]);
    let FuelUse { heat_rate, startup, .. } = found.case.generators[0].fuel;
    assert_eq!((heat_rate, startup, found.case.fuels[0].co2_t), (8.0, 200.0, 0.05));
    assert_eq!(found.warnings, []);
    has_one_fault(&[("generators.csv", &units("kJ/kWh")), fuels], &["units that agree"]);
    let prices = ("fuels-price.csv", "period,gas ($/GJ)\n1,3\n2,3");
    has_one_fault(&[("generators.csv", &units("Btu/kWh")), fuels, prices], &["in GJ, but another"]);
    let mapped = read_with(
        &[("generators.csv", "pmax,fuel,HR (Btu/kWh)\n100,gas,9000"), fuels],
        |options, _| {
            options.maps.push("heat_rate=HR".parse().unwrap());
        },
    );
    assert_eq!(cost_per_mwh(&mapped.unwrap().case, 0), 36.0);
}

#[test]
fn fuel_is_never_free_by_accident() {
    for (text, parts) in [
        ("pmax,heat_rate\n100,8", ["line 2, column heat_rate", "has no price"]),
        ("pmax,heat_rate,fuel_price\n9,8,3\n9,8,", ["line 3, column heat_rate", "has no price"]),
        ("pmax,fuel,heat_rate\n100,gas,8", ["line 2, column heat_rate", "Add fuels.csv"]),
        (
            "pmax,efficiency,fuel_price\n100,40,3",
            ["column efficiency, value \"40\"", "0.4 for 40%"],
        ),
        ("pmax,heat_rate,fuel_price\n100,8500,3", ["column heat_rate", "(Btu/kWh)"]),
        ("pmax,heat_rate,fuel_price\n100,8,tbd", ["column fuel_price, value \"tbd\"", "number"]),
    ] {
        has_one_fault(&[("generators.csv", text)], &parts);
    }
    for (text, warning) in [
        ("pmax,fuel,heat_rate,linear_cost,om_cost\n9,gas,8,20,2", "is not added"),
        ("pmax,fuel,om_cost\n9,gas,2", "no fuel is burnt or paid for"),
        ("pmax,fuel,linear_cost,startup_fuel\n9,,2,30", "nothing is paid for the fuel"),
        ("pmax,linear_cost\n9,2", "no unit burns those of fuels.csv"),
    ] {
        says(warnings(&[("generators.csv", text), FUELS]), &[warning]);
    }
    let taxed = read_with(&[("demand.csv", DEMAND)], |options, _| options.rules.carbon_price = 9.0);
    says(&taxed.unwrap().warnings[0], &["--carbon-price", "no unit emits"]);
}

#[test]
fn fuel_columns_beside_whole_costs_are_no_fault() {
    for (headings, cells) in [
        ("fuel", "Natural gas"),
        ("heat_rate,fuel_price", "n/a,3"),
        ("heat_rate,fuel_price", "10500,3"),
        ("efficiency,fuel price ($/t)", "41,90"),
        ("heat rate,average heat rate,VOM", "8,9,2"),
    ] {
        let found =
            loaded(&[("generators.csv", format!("pmax,linear_cost,{headings}\n9,20,{cells}"))]);
        assert_eq!(cost_per_mwh(&found.case, 0), 20.0);
        assert_ne!(found.warnings, [], "{headings}");
    }
}

#[test]
fn a_fuel_with_no_table_is_a_label_that_budgets_can_name() {
    let units = "name,type,pmax,fuel,heat_rate,fuel_price\nA,ct,9,gas,8,3\nB,st,9,oil,8,9";
    let found = loaded(&[
        ("generators.csv", units),
        ("budgets.csv", "name,of,members,max\ncap,fuel,gas,50"),
    ]);
    assert_eq!(found.case.budgets[0].members, ["A"]);
    says(&found.warnings[0], &["column fuel", "is only a label"]);
}
