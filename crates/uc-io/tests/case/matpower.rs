//! Grids from MATPOWER files.

use uc_io::case::{Loaded, ReadError};
use uc_model::{Link, Security};

use crate::support::*;

pub(crate) const SAMPLE: &str = "function mpc = small\nmpc.baseMVA = 100;\nmpc.bus = [ % loads
 1 3 10 0 0 0;\n 2 1 30 0 0 0; 3 4 0 0 0 0\n];\nmpc.branch = [
 1 2 0 0.1 0 50 55 60 0 0 1 -360 360;
 1 2 0 0.1 0 50 55 60 0 9 0 -360 360;
 2, 1, 0, 0.25, 0, 0, 0, 0, ...\n 0.5, 0, 1, -360, 360;\n];\n";

fn open(text: &str) -> Result<Loaded, ReadError> {
    let files = [("grid.m", text), ("generators.csv", "bus,pmax,cost\n2,100,1")];
    read_with(&files, |options, dir| options.network = Some(dir.join("grid.m")))
}

#[test]
fn conventions_are_followed() {
    let network = open(SAMPLE).unwrap().case.network.unwrap();
    let shares: Vec<f64> = network.buses.iter().map(|bus| bus.load_share).collect();
    assert_eq!(shares, [10.0, 30.0]);
    let lines =
        network.lines.iter().map(|l| (&*l.name, l.reactance_pu, l.limit_mw, l.emergency_limit_mw));
    assert_eq!(
        Vec::from_iter(lines),
        [("L1", 0.1, Some(50.0), Some(60.0)), ("L3", 0.125, None, None)]
    );
}

fn with_dcline(least: i32, constant_loss: f64, loss: f64) -> String {
    format!("{SAMPLE}mpc.dcline = [1 2 1 0 0 0 0 1 1 {least} 80 0 0 0 0 {constant_loss} {loss}];")
}

#[test]
fn a_dc_line_is_a_link_where_that_is_exact() {
    for (least, loss, reverse_mw, efficiency) in [(-30, 0.0, 30.0, 1.0), (0, 0.25, 0.0, 0.75)] {
        let mut link = Link::new("DC1", "1", "2", 80.0);
        (link.reverse_mw, link.efficiency) = (Some(reverse_mw), efficiency);
        assert_eq!(open(&with_dcline(least, 0.0, loss)).unwrap().case.links(), [link]);
    }
}

#[test]
fn a_phase_shift_is_scaled_to_our_base_and_an_island_is_kept() {
    let shifted = SAMPLE.replace("9 0 -360", "9 1 -360");
    for (base, degrees) in [("100", 9.0), ("50", 4.5)] {
        let case = open(&shifted.replace("MVA = 100", &format!("MVA = {base}"))).unwrap().case;
        assert_eq!(case.lines()[1].phase_shift_deg, degrees);
    }
    let found = open(&SAMPLE.replace("3 4 0", "3 1 0")).unwrap();
    assert_eq!(found.case.bus_count(), 3);
    says(&found.warnings[0], &["no line in service and no link", "\"3\""]);
}

#[test]
fn a_zero_reactance_becomes_a_tiny_one_with_a_warning() {
    let found = open(&SAMPLE.replace("0.25", "0")).unwrap();
    assert_eq!(found.case.lines()[1].reactance_pu, 1e-7);
    says(&found.warnings[1], &["column BR_X", "zero reactance", "L3"]);
}

#[test]
fn what_is_not_modelled_is_refused_by_name() {
    for (text, message) in [
        (with_dcline(10, 0.0, 0.0), "cannot stand idle"),
        (with_dcline(0, 1.0, 0.0), "has a constant loss"),
        (with_dcline(-10, 0.0, 0.01), "gains power when it flows backwards"),
        (with_dcline(0, 0.0, 0.0) + "mpc.dclinecost = [2 0 0 2 7 0];", "has a cost"),
        (format!("{SAMPLE}mpc.dcline = [1 2 1];"), "DC line from bus 1"),
        (format!("{SAMPLE}mpc.branch(:, 4) = rand(3, 1);"), "code that changes the grid"),
        (format!("{SAMPLE}if wet\n mpc.branch(1, 6) = 5;\nend"), "mpc.branch would lack this edit"),
        (format!("{SAMPLE}k = 1;\nk = f(2);\nmpc.branch(k, 6) = 5;"), "code that changes the grid"),
        (format!("{SAMPLE}mpc.branch(9, 6) = 5;"), "code that changes the grid"),
        (format!("{SAMPLE}mpc.branch(1, 6) += 5;"), "code that changes the grid"),
    ] {
        says(open(&text).unwrap_err(), &["grid.m, line", message]);
    }
}

/// The rating of each line, once this code has followed the sample.
fn ratings_after(code: &str) -> Vec<Option<f64>> {
    let found = open(&format!("{SAMPLE}{code}")).unwrap_or_else(|error| panic!("{code}: {error}"));
    assert_eq!(found.warnings.len(), 1, "{code}: only the isolated bus, not {:?}", found.warnings);
    found.case.network.unwrap().lines.iter().map(|line| line.limit_mw).collect()
}

#[test]
fn edits_are_applied_wherever_they_stand() {
    for code in [
        "mpc.branch(1, 6) = 25;",
        "row = 1; mpc.branch(row, 6) = 25;",
        "note = 'a; b % c', mpc.branch(1,6)=25",
        "define_constants;\nmpc.branch(:, RATE_A) = 0.5 * mpc.branch(:, RATE_A);",
        "[F_BUS, T_BUS, ...\n BR_R] = idx_brch;\nmpc.branch(1:2, [6 7]) = mpc.branch(1:2, 6:7) ./ 2;",
        "mpc.branch(end - 2, RATE_A) = ... % half\n mpc.baseMVA / 2^2;",
        "mpc.branch([1 3], 6) = [2.5e+1; -1+1];",
        "mpc.branch(1, 6) = 25;\n%{\nmpc.branch(1, 6) = 7;\n%}\nmpc.gen(1, 2) = f(3);",
    ] {
        assert_eq!(ratings_after(code), [Some(25.0), None], "{code}");
    }
    assert_eq!(ratings_after("mpc.branch(1, :) = [];"), [None]);
    assert_eq!(ratings_after("a = 3; mpc.branch(a, BR_STATUS) = 0;"), [Some(50.0)]);
    let row = "1 2 0 0.1 0 70 0 0 0 0 1 0 0";
    for code in ["mpc.branch(end+1, :) = [ROW];", "mpc.branch = [mpc.branch; ROW];"] {
        assert_eq!(ratings_after(&code.replace("ROW", row)), [Some(50.0), None, Some(70.0)]);
    }
    let saved = format!("mpc.order.ext.branch = [{row}];");
    assert_eq!(ratings_after(&saved), [Some(50.0), None]);
}

#[test]
fn tables_and_calls_that_may_change_the_flows_are_named() {
    for (code, message) in [
        ("mpc.branchdc = [\n1 2 0.1\n];", "mpc.branchdc is not read, so the DC grid carries no"),
        ("mpc.if.map = [1 1]; mpc.if.lims = [1 0 9];", "mpc.if is not read, so no interface limit"),
        ("mpc.softlims.RATE_A.cost = 9;", "every rating is a hard limit"),
        ("mpc.switch = [1 2 0];", "mpc.switch is not read"),
        ("mpc = scale_load(2, mpc);", "is not run"),
        ("apply_outages", "is not run"),
        ("for k = 1:3, mpc.branch(k, 6) = 5; end", "mpc.branch would lack this edit"),
    ] {
        let warnings = open(&format!("{SAMPLE}{code}")).unwrap().warnings;
        assert_eq!(warnings.len(), 2, "{warnings:?}");
        says(&warnings[0], &["grid.m, line 13", message]);
    }
}

#[test]
fn a_shunt_is_a_constant_load_at_its_bus() {
    let found = open(&SAMPLE.replace("30 0 0", "30 0 2")).unwrap();
    let scenario = &found.case.scenarios[0];
    assert_eq!(scenario.demand_mw, [52.5, 1102.0]);
    assert_eq!(scenario.bus_demand_mw, Some(vec![vec![12.625, 275.0], vec![39.875, 827.0]]));
    says(&found.warnings[1], &["column GS", "2 MW in all is added"]);
}

#[test]
fn an_emergency_rating_of_zero_is_no_limit() {
    let read = |code: &str| {
        let grid = SAMPLE.replacen("55 60", "55 0", 1) + code;
        let files = [("grid.m", &*grid), ("generators.csv", "bus,pmax,cost\n2,100,1")];
        let found = read_with(&files, |options, dir| {
            options.network = Some(dir.join("grid.m"));
            options.rules.security = Security::NMinus1;
        });
        let Loaded { case, warnings, .. } = found.unwrap();
        (case.network.unwrap().lines[0].emergency_limit_mw, warnings)
    };
    let hint = "mpc.branch(:, 8) = mpc.branch(:, 6);";
    assert_eq!(read("").0, Some(1e7));
    says(&read("").1[1], &["RATE_C of 0 means no limit", hint]);
    assert_eq!(read(hint).0, Some(50.0));
}

#[test]
fn only_an_angle_limit_that_holds_both_ways_is_offered_as_a_rating() {
    let warning = |angles| open(&SAMPLE.replacen("-360 360", angles, 1)).unwrap().warnings.pop();
    says(warning("-1 1").unwrap(), &["set RATE_A to 17.5"]);
    says(warning("0 30").unwrap(), &["ANGMIN", "from bus 1 is at least 0.0 MW"]);
    says(warning("-360 0").unwrap(), &["ANGMAX", "at most 0.0 MW"]);
    says(warning("-30 1").unwrap(), &["ANGMAX", "at most 17.5 MW"]);
    for angles in ["0 0", "-30 30"] {
        says(warning(angles).unwrap(), &["isolated"]);
    }
}

#[test]
fn a_term_on_a_branch_out_of_service_counts_as_nothing() {
    let files = [
        ("grid.m", SAMPLE),
        ("generators.csv", "bus,pmax,cost\n2,100,1"),
        ("constraints.csv", "name,max\ntie,40"),
        ("constraint_terms.csv", "constraint,name\ntie,L2\ntie,L3"),
    ];
    let found = read_with(&files, |options, dir| options.network = Some(dir.join("grid.m")));
    let terms = &found.unwrap().case.constraints[0].terms;
    assert_eq!(Vec::from_iter(terms.iter().map(|term| &term.name)), ["L3"]);
}
