//! Lines and buses as other tools list them.

use uc_io::case::Loaded;
use uc_model::Line;

use crate::support::*;

const UNITS: (&str, &str) = ("generators.csv", "name,bus,pmax,cost\nA,1,100,10");
const LINE: (&str, &str) = ("lines.csv", "from,to,x\n1,2,0.1");

fn with_lines(text: &str) -> (Vec<Line>, String) {
    let files = [UNITS, ("lines.csv", text), ("demand.csv", "period,bus:2\n1,40")];
    (loaded(&files).case.network.unwrap().lines, warnings(&files))
}

#[test]
fn a_limit_is_read_or_its_loss_is_named() {
    for (heading, cell) in [("P max [MW]", "35"), ("thermal_limit_kw", "35000"), ("NTC", "35")] {
        let (lines, said) = with_lines(&format!("from,to,x,{heading}\n1,2,0.1,{cell}"));
        assert_eq!(lines[0].limit_mw, Some(35.0));
        says(said, &["is read as limit_mw"]);
    }
    for (headings, cells) in [("Grenze", "35"), ("pmax,ntc", "35,30"), ("pmax", "-35")] {
        let (lines, said) = with_lines(&format!("from,to,x,{headings}\n1,2,0.1,{cells}"));
        assert_eq!(lines[0].limit_mw, None);
        says(said, &["no line has a limit", "--map limit_mw=THEIRS"]);
    }
    assert_eq!(with_lines(LINE.1).1, "");
}

#[test]
fn no_limit_does_not_fall_back_on_another() {
    let limits = |text| {
        let line = with_lines(text).0.remove(0);
        (line.limit_mw, line.emergency_limit_mw)
    };
    assert_eq!(limits("from,to,x,limit,emergency limit\n1,2,0.1,50,inf"), (Some(50.0), Some(1e7)));
    assert_eq!(limits("from,to,x,rateA,rateC\n1,2,0.1,0,0"), (None, None));
    assert_eq!(limits("from,to,x,limit_mw\n1,2,0.1,0"), (Some(0.0), None));
    let unit = &one("generators.csv", "pmax,cost,ramp,ramp up\n100,1,20,inf").generators[0];
    assert_eq!((unit.ramp_up_mw_per_h, unit.ramp_down_mw_per_h), (None, Some(20.0)));
}

#[test]
fn a_line_out_of_service_carries_nothing() {
    for (heading, [out, live]) in [
        ("BR_STATUS", ["0", "1"]),
        ("In service", ["FALSE", ""]),
        ("state", ["open", "closed"]),
        ("outage", ["yes", "no"]),
        ("outage", ["out", "in"]),
    ] {
        let (lines, said) =
            with_lines(&format!("from,to,x,{heading}\n1,2,0.1,{out}\n1,2,0.2,{live}"));
        assert_eq!(Vec::from_iter(lines.iter().map(|line| &line.name)), ["L2"], "{heading}");
        match heading {
            "In service" => assert_eq!(said, ""),
            _ => says(said, &["these are left out: \"L1\"."]),
        }
    }
    let (lines, said) = with_lines("from,to,x,status\n1,2,0.1,1\n2,3,0.1,0\n1,3,0.1,0");
    assert_eq!(Vec::from_iter(lines.iter().map(|line| line.limit_mw)), [None]);
    says(said, &["no line in service and no link, so each must meet its own demand: \"3\""]);
    let (_, said) = with_lines("from,to,x,status\n1,2,0.1,built\n1,2,0.1,planned");
    says(said, &["every line is in service and carries flow"]);
    let (_, said) = with_lines("from,to,x,limit,Betrieb\n1,2,0.1,9,1\n1,2,0.1,9,0");
    says(said, &["column Betrieb", "every line is in service and carries flow"]);
}

#[test]
fn other_columns_that_change_the_flows_are_named() {
    let (_, said) = with_lines("from,to,x,limit,ratio,angle,num_parallel\n1,2,0.1,90,1.1,3,2");
    says(said, &["tap ratio of 1", "shifts the phase", "each row is one line"]);
    let (_, said) = with_lines("from,to,x,limit,ratio,angle\n1,2,0.1,90,0,0");
    says(said, &["2 columns are not used"]);
    refused("lines.csv", "from,to,susceptance\n1,2,10", &["1 divided by it"]);
}

#[test]
fn numbered_buses_and_units_may_head_columns() {
    for text in ["2,1\n30,5\n31,6", ",2,1\n0,30,5\n1,31,6", "Zeit;2;1\n0:00;30;5\n1:00;31;6"] {
        let case = loaded(&[UNITS, LINE, ("demand.csv", text)]).case;
        assert_eq!(case.scenarios[0].bus_demand_mw, Some(vec![vec![5.0, 6.0], vec![30.0, 31.0]]));
    }
    let counted = read_with(&[UNITS, LINE, ("demand.csv", "1,2\n2,40")], |_, _| ());
    says(counted.unwrap_err(), &["has no header", "bus:1"]);
    let files = [("generators.csv", "pmax,cost\n9,1\n8,1"), ("availability.csv", "1,2\n7,0\n6,5")];
    assert_eq!(loaded(&files).case.generators[1].availability_mw, Some(vec![0.0, 5.0]));
}

#[test]
fn a_bus_may_go_by_its_id_or_its_name() {
    let buses = ("buses.csv", "Bus Name,Bus ID,load\nHill,1,0\nPort,2,1");
    for units in ["bus\n100,1,2", "bus\n100,1,port", "Bus Name,Bus ID\n100,1,elsewhere,2"] {
        let units = format!("pmax,cost,{units}");
        let demand = ("demand.csv", "period,Port\n1,40");
        let Loaded { case, .. } = loaded(&[("generators.csv", &*units), LINE, buses, demand]);
        assert_eq!(case.generators[0].bus.as_deref(), Some("2"));
        assert_eq!(case.scenarios[0].bus_demand_mw, Some(vec![vec![0.0], vec![40.0]]));
    }
    let by_name = loaded(&[UNITS, ("lines.csv", "from,to,x\nHill,Port,0.1"), buses]).case;
    assert_eq!(by_name.generators[0].bus.as_deref(), Some("Hill"));
}

#[test]
fn a_unit_may_go_by_its_id_or_its_name() {
    let outage = ("availability.csv", "period,8\n1,0\n2,50");
    let case =
        loaded(&[("generators.csv", "ID,Name,pmax,cost\n7,Oak,90,1\n8,Elm,90,1"), outage]).case;
    assert_eq!(case.generators[1].name, "Elm");
    assert_eq!(case.generators[1].availability_mw, Some(vec![0.0, 50.0]));
    let case = one("generators.csv", "Plant,ID,pmax,cost\nOak,7,90,1\nOak,8,90,1");
    assert_eq!(case.generators[1].name, "8");
    // Here 7 is one unit's name and another's ID, so IDs cannot be trusted.
    let mixed = ("generators.csv", "ID,Name,pmax,cost\n7,6,90,1\n8,7,90,1");
    says(read_with(&[mixed, outage], |_, _| ()).unwrap_err(), &["no generator of this name"]);
}
