//! `uc qp`.

use serde_json::Value;

use crate::support::{Desk, assert_has, assert_near};

/// Maximise 6x − x² − 2y with x ≤ 2y: the best is 6, at x = 2 and y = 1.
const HILL: &str = "NAME hill
OBJSENSE
 MAX
ROWS
 N gain
 L link
COLUMNS
 x gain 6 link 1
 y gain -2 link -2
BOUNDS
 BV b y
QUADOBJ
 x x -2
ENDATA
";

fn desk(model: &str) -> Desk {
    let desk = Desk::new();
    desk.write("m.mps", model);
    desk
}

#[test]
fn a_maximum_keeps_its_sign_and_its_names() {
    let desk = desk(HILL);
    let result = desk.json("qp m.mps --threads 1", 0);
    assert_eq!(result["status"], "optimal");
    assert_near(&result["objective"], 6.0);
    assert_near(&result["bound"], 6.0);
    assert_eq!(result["stop_reason"], "gap_reached");
    assert_has(&desk.run("qp m.mps", 0).out, "\nStopped    gap_reached\n");
    assert_near(&result["x"]["x"], 2.0);
    assert_has(&desk.run("qp m.mps", 0).out, "\ny       1\n");
}

#[test]
fn a_scheme_gives_the_columns_of_the_thesis() {
    let desk = desk(HILL);
    let printed = desk.run("qp m.mps --method increasing-penalty --trace", 0);
    let heads = printed.out.lines().find(|line| line.contains("i_res")).unwrap();
    let heads: Vec<&str> = heads.split_whitespace().collect();
    assert_eq!(heads, ["i_res", "qp1_res", "qp2_res", "it1", "it2", "objective", "time"]);
    assert_has(&printed.err, "primal_res");
    let result = desk.json("qp m.mps --method increasing-penalty", 0);
    assert_near(&result["penalty_report"]["objective"], 6.0);
    assert_eq!(result["bound"], Value::Null);
    assert_eq!(result["stop_reason"], "method_ended");
}

#[test]
fn no_point_is_status_1_with_the_reason() {
    let half = "ROWS\n N c\n E r\nCOLUMNS\n y c 1 r 2\n z r 2\nRHS\n b r 1\n\
                BOUNDS\n BV b y\n BV b z\nENDATA\n";
    assert_eq!(desk(half).json("qp m.mps", 1)["status"], "infeasible");
    let rounded = desk(half).run("qp m.mps --method fixed-penalty", 1);
    assert_has(&rounded.out, "Rounding is infeasible");
    let endless = desk("ROWS\n N c\nCOLUMNS\n x c -1\nENDATA\n").json("qp m.mps", 1);
    assert_eq!((endless["status"].as_str(), &endless["x"]), (Some("unbounded"), &Value::Null));
}

#[test]
fn a_comment_on_the_sense_is_followed_with_a_warning() {
    let desk = desk(&HILL.replace("OBJSENSE\n MAX", "*SENSE:Maximize"));
    assert_near(&desk.json("qp m.mps", 0)["objective"], 6.0);
    assert_has(&desk.run("qp m.mps", 0).err, "m.mps: line 2: the objective is maximised");
}

#[test]
fn a_faulty_file_is_located() {
    let desk = desk(&HILL.replace("gain 6", "gain six"));
    desk.refuses("qp m.mps", "m.mps: line 8");
    desk.refuses("qp none.mps", "cannot read none.mps");
    desk.refuses("qp m.mps --rho 2", "--rho needs");
}

#[test]
fn a_scheme_warns_if_its_last_qp_does_not_converge() {
    let endless = desk("ROWS\n N c\n G r\nCOLUMNS\n x c -1 r 1\nRHS\n b r 1\nENDATA\n");
    assert_has(&endless.run("qp m.mps --method fixed-penalty", 0).err, "did not converge");
    assert_eq!(desk(HILL).run("qp m.mps --method increasing-penalty", 0).err, "");
}

#[test]
fn the_help_speaks_of_no_horizon() {
    assert_has(&Desk::new().run("qp --help", 0).out, "Seconds to run");
}
