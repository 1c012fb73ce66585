//! Grids from MATPOWER files.

use uc_io::case::{Loaded, ReadError};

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

#[test]
fn what_is_not_modelled_is_refused_by_name() {
    for (text, message) in [
        (SAMPLE.replace("9 0 -360", "9 1 -360"), "phase shift of branch L2"),
        (SAMPLE.replace("30 0 0", "30 0 2"), "shunt conductance at bus 2"),
        (SAMPLE.replace("0.25", "0"), "zero reactance"),
        (SAMPLE.replace("3 4 0", "3 1 0"), "island (\"3\")"),
        (format!("{SAMPLE}mpc.dcline = [1 2 1];"), "DC line from bus 1"),
        (format!("{SAMPLE}mpc.branch(:, 4) = 1;"), "code that changes the grid"),
    ] {
        says(open(&text).unwrap_err(), &["grid.m, line", message]);
    }
}
