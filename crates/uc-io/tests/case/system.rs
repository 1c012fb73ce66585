//! Reserve products, budgets, reservoirs, links, contingencies and bids.

use uc_model::{Bid, Budget, Commodity, Direction, Link, Quantity, Term};

use crate::support::*;
use crate::writing::round_trip;

#[test]
fn every_table_is_read_and_written() {
    let found = loaded(SYSTEM);
    assert_eq!(found.warnings, []);
    let case = found.case;
    let [fast, spin, foot] = &case.reserves[..] else { panic!("{:?}", case.reserves) };
    assert_eq!((fast.response_min, fast.shortfall_cost), (Some(5.0), Some(900.0)));
    assert_eq!((fast.counts_towards.as_deref(), foot.direction), (Some("spin"), Direction::Down));
    let offers = spin.offers.iter().map(|it| (&*it.name, it.max_mw, it.cost, it.offline_mw));
    assert_eq!(Vec::from_iter(offers), [("ct-1", None, 2.0, 10.0), ("ct-2", Some(8.0), 0.0, 0.0)]);
    assert_eq!(fast.providers(&case)[0].name, "lake");

    let mut cap = Budget::new("cap", Commodity::Co2);
    cap.members = vec!["gas".into(), "steam".into()];
    (cap.every_h, cap.max, cap.overrun_cost) = (Some(2.0), Some(500.0), Some(80.0));
    assert_eq!(case.budgets, [cap]);

    let lake = &case.storage[0];
    assert_eq!((lake.charge_mw, lake.min_mwh, lake.inflow_mw), (0.0, 40.0, 5.0));
    assert_eq!((lake.loss_per_h, lake.discharge_cost, lake.cyclic), (0.01, 2.0, true));
    assert_eq!(case.renewables[0].kind.as_deref(), Some("wind"));

    let [line] = case.lines() else { panic!("{:?}", case.lines()) };
    assert_eq!((line.overload_cost, line.phase_shift_deg), (Some(300.0), 2.0));
    assert_eq!(case.network.as_ref().unwrap().contingencies, Some(vec!["L1".to_owned()]));
    let mut cable = Link::new("cable", "z", "s", 60.0);
    (cable.reverse_mw, cable.efficiency, cable.cost) = (Some(20.0), 0.95, 1.0);
    (cable.max_by_period, cable.cost_by_period) = (vec![Some(0.0), None], vec![None, Some(8.0)]);
    assert_eq!(case.links(), [cable]);
    let Bid { max_mw, value, bus, .. } = &case.bids[0];
    assert_eq!((*max_mw, *value, bus.as_deref()), (25.0, 45.0, Some("s")));

    let terms = [
        ("cable", Quantity::Flow),
        ("wind", Quantity::Output),
        ("ct-1", Quantity::On),
        ("ct-2", Quantity::On),
    ];
    assert_eq!(case.constraints[0].terms, terms.map(|(name, of)| Term::new(name, of, 1.0)));
    round_trip(&case);
}

#[test]
fn each_fault_is_at_its_own_cell() {
    for (file, from, to, place, words) in [
        ("generators.csv", "100,gas", "100,gaz", "2, column fuel, value \"gaz\"", "mean \"gas\"?"),
        ("generators.csv", "gas,9", "gas,-9", "2, column heat_rate, value \"-9\"", "is negative"),
        ("generators.csv", "9,20", "9,x", "2, column startup_fuel, value \"x\"", "number"),
        ("generators.csv", "0.25", "25", "2, column p_min_pu, value \"25\"", "above the maximum"),
        ("generators.csv", ",no,", ",never,", "4, column committable", "neither yes nor no"),
        ("fuels.csv", "gas,4", "gas,", "2, column price", "has no default"),
        ("fuels.csv", "price", "prise", "1", "--map price=\"prise\""),
        ("cost_curves.csv", "1700", "-1", "3, column fuel_per_h, value \"-1\"", "is negative"),
        ("cost_curves.csv", "200,2000", "190,2000", "4, column mw, value \"190\"", "ends below"),
        ("storage.csv", "0.01", "1", "2, column loss_per_h, value \"1\"", "below 1"),
        ("lines.csv", "300", "-3", "2, column overload_cost, value \"-3\"", "is negative"),
        ("links.csv", "0.95", "95", "2, column efficiency, value \"95\"", "a fraction"),
        ("links.csv", "z,s", "z,ss", "2, column to_bus, value \"ss\"", "mean \"s\"?"),
        ("links.csv", "max_mw", "mxa_mw", "1", "has no column max_mw"),
        ("contingencies.csv", "L2", "L11", "3, column line, value \"L11\"", "mean \"L1\"?"),
        ("bids.csv", "25", "-25", "2, column max_mw, value \"-25\"", "is negative"),
        ("bids.csv", ",s,", ",,", "2, column bus", "has no bus"),
        ("reserves.csv", "900,spin", "900,spinn", "2, column counts_towards", "mean \"spin\"?"),
        ("reserves.csv", "up,,,", "up,,,fast", "2, column counts_towards", "in a circle"),
        ("reserves.csv", "down", "lower", "4, column direction", "mean \"down\"?"),
        ("reserves.csv", ",5,900", ",0,900", "2, column response_min, value \"0\"", "above 0"),
        ("reserve_offers.csv", "fast,", "fats,", "4, column reserve", "mean \"fast\"?"),
        ("reserve_offers.csv", "hydro", "hydor", "4, column name", "mean \"hydro\"?"),
        ("reserve_offers.csv", "hydro", "cable", "4, column name", "cannot hold reserve"),
        ("reserve_offers.csv", "8,", "-8,", "3, column max_mw, value \"-8\"", "is negative"),
        ("reserve_offers.csv", "spin,ct,", "foot,ct,", "2, column offline_mw", "downward"),
        ("budgets.csv", "steam", "stean", "2, column members, value \"stean\"", "mean \"steam\"?"),
        ("budgets.csv", "steam", "lake", "2, column members", "only a generator burns"),
        ("budgets.csv", "co2", "carbon", "2, column of, value \"carbon\"", "mean \"co2\"?"),
        ("budgets.csv", "co2", "", "2, column of", "Write energy, fuel or co2."),
        ("budgets.csv", ",2,", ",1.5,", "2, column every_h, value \"1.5\"", "whole number"),
        ("constraint_terms.csv", "wind", "wynd", "3, column name", "mean \"wind\"?"),
    ] {
        let Err(error) = system_with(file, from, to) else { panic!("{file} accepts {to}") };
        assert_eq!(error.faults.len(), 1, "{error}");
        says(error, &[&format!("{file}, line {place}"), words]);
    }
}

#[test]
fn links_alone_make_zones() {
    let files = [
        ("generators.csv", "name,bus,pmax,cost\nA,north,100,1"),
        ("demand.csv", "period,south\n1,40"),
        ("links.csv", "From,To,Capacity (GW),Efficiency (%)\nnorth,south,0.5,98"),
    ];
    let found = loaded(&files);
    assert_eq!(found.warnings, []);
    let link = &found.case.links()[0];
    assert_eq!((found.case.bus_count(), link.max_mw, link.efficiency), (2, 500.0, 0.98));
    round_trip(&found.case);
}

#[test]
fn parts_of_the_grid_that_stand_apart_are_pointed_out() {
    let said = |lines: &str| {
        let units = ("generators.csv", "bus,pmax,cost\na,100,1");
        warnings(&[
            units,
            ("demand.csv", "bus:a\n40"),
            ("lines.csv", &format!("from,to,x\n{lines}")),
        ])
    };
    says(said("a,b,1\nb,c,1\nd,e,1"), &["joins these buses to the rest", ": \"d\", \"e\"."]);
    says(said("a,b,1\nB,a,1"), &["\"b\" and \"B\" are read as two buses"]);
}

#[test]
fn another_tools_table_of_the_same_name_is_left_unread() {
    let plain = loaded(&[("demand.csv", DEMAND)]).case;
    for file in [
        ("fuels.csv", "Time_Index,NG,Coal\n0,0.05,0.1\n1,3,2"),
        ("links.csv", "name,bus0,bus1,p_nom,efficiency\nk,a,b,50,0.9"),
        ("reserves.csv", "Reserve Product,Timeframe (sec),Requirement (MW)\nSpin,600,40"),
        ("reserves.csv", "period,reserve_mw\n1,5\n2,5"),
        ("bids.csv", "unit,segment,quantity,price\nA,1,50,20"),
        ("budgets.csv", "year,capex\n2030,9"),
        ("contingencies.csv", "id,element,kind\n1,A,gen"),
        ("bids.csv", ""),
    ] {
        let found = loaded(&[file]);
        assert_eq!(found.case, plain);
        says(&found.warnings[0], &[file.0, "is not read"]);
    }
    has_one_fault(&[("reserves.csv", "name,direction\nspin,up")], &["has no column amount_mw"]);
    has_one_fault(&[("reserve_offers.csv", "reserve,name\nspin,A")], &["no reserves.csv"]);
}

#[test]
fn an_exact_name_wins_over_a_type_but_a_budget_counts_both() {
    let found = loaded(&[
        ("generators.csv", "name,type,pmax,cost\ngas,gas,90,1\nCoal,coal,90,1\nB,gas,90,1"),
        ("reserves.csv", "name,amount_mw\ntotal,5"),
        ("reserve_offers.csv", "reserve,name\ntotal,gas\ntotal,COAL"),
        ("budgets.csv", "name,of,members,max\ntotal,Energy, gas | coal,100"),
    ]);
    let providers = found.case.reserves[0].providers(&found.case);
    assert_eq!(Vec::from_iter(providers.iter().map(|it| it.name)), ["gas", "Coal"]);
    assert_eq!(found.case.budgets[0].members, ["gas", "coal"]);
    assert_eq!(found.warnings.len(), 1);
    says(&found.warnings[0], &["\"gas\" is a name, and also the type or fuel of others"]);
}

#[test]
fn a_penalty_of_0_is_pointed_out() {
    for (file, penalty) in [("reserves.csv", "900"), ("budgets.csv", "80"), ("lines.csv", "300")] {
        says(&system_with(file, penalty, "0").unwrap().warnings[0], &[file, "free"]);
    }
}

#[test]
fn a_source_needs_no_bus_without_a_network() {
    let types = ("renewable_buses.csv", "name,type\nfarm,wind");
    let case = loaded(&[("renewables.csv", "farm\n5\n6"), types]).case;
    assert_eq!(case.renewables[0].kind.as_deref(), Some("wind"));
    round_trip(&case);
}

#[test]
fn types_that_are_spelt_almost_alike_are_pointed_out() {
    let units = ("generators.csv", "type,pmax,cost\ngas,90,1\nGas,90,1");
    says(warnings(&[units]), &["\"Gas\" and \"gas\" are read as two types"]);
}

#[test]
fn a_row_of_sums_is_no_product_and_empty_offers_open_none() {
    let products = |parent| format!("name,amount_mw,counts_towards\na,5,{parent}\nb,7,\nTotal,12,");
    has_one_fault(&[("reserves.csv", &products(""))], &["line 4", "row of totals"]);
    assert_eq!(one("reserves.csv", products("total")).reserves.len(), 3);
    let files = [("reserves.csv", "name,amount_mw\nspin,5"), ("reserve_offers.csv", "")];
    has_one_fault(&files, &["reserve_offers.csv", "is empty"]);
}
