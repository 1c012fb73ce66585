//! A MATPOWER file as the whole case.

use crate::support::{Desk, assert_near};

/// The line lets the cheap unit give 50 MW, and the DC line must send 10 MW back.
const CASE: &str = "mpc.bus = [1 3 0 0 0; 2 1 70 0 0];
mpc.branch = [1 2 0 0 0 50 0 0 0 0 1];
mpc.dcline = [2 1 1 0 0 0 0 1 1 10 30 0 0 0 0 0 0];
mpc.gen = [1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 200 0];
mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 30 5];";

#[test]
fn it_is_solved_checked_and_converted_with_a_demand() {
    let desk = Desk::new();
    desk.write("case.m", CASE);
    desk.write("load.csv", "demand_mw\n20\n100\n");
    assert_near(&desk.json("solve case.m", 0)["cost"], 400.0 + 905.0);
    desk.run("solve case.m --demand load.csv --out result", 0);
    desk.run("check case.m --demand load.csv result/result.json", 0);
    desk.run("convert case.m --demand load.csv --out converted", 0);
    assert_near(&desk.json("solve converted", 0)["cost"], 200.0 + 400.0 + 1805.0);
    desk.refuses("solve case.m --fuels load.csv", "no other table");
    desk.refuses("solve case.m --network case.m", "its own grid");
}
