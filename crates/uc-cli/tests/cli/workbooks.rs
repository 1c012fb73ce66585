//! Workbooks as cases and as results.

use crate::support::*;

#[test]
fn a_case_and_its_result_go_through_workbooks() {
    let desk = Desk::new();
    desk.run("convert day --out day.xlsx --shed-cost 30", 0);
    let solved = desk.json("solve day.xlsx --out results.xlsx --final-state state.xlsx", 0);
    assert_near(&solved["cost"], 4500.0);
    // The result records its rules and its periods.
    assert_has(&desk.run("check day results.xlsx", 0).out, "Recomputed cost: 4500.00");
    desk.run("solve day --to 2 --out part.xlsx", 0);
    assert_has(&desk.run("check day part.xlsx", 0).out, "Recomputed cost: 3000.00");
    desk.run("report day.xlsx results.xlsx --out day.html", 0);
    assert_near(&desk.json("solve day.xlsx --commitment results.xlsx", 0)["cost"], 4500.0);
    desk.run("check day.xlsx --initial-state state.xlsx", 0);
    desk.write("day/generators.csv", GENERATORS.replace("100,10", "100,11"));
    assert_has(&desk.run("check day results.xlsx", 1).out, "claims a cost of 4,500");
}

#[test]
fn a_result_with_no_schedule_and_a_rolling_run_are_written() {
    let desk = Desk::new();
    let first = desk.json("solve day --horizon 2 --out run.xlsx", 0);
    assert!(desk.path("run.checkpoint/run.json").exists());
    assert_eq!(
        desk.json("solve day --horizon 2 --out run.xlsx --resume", 0)["cost"],
        first["cost"]
    );
    desk.write("day/demand.csv", "demand_mw\n900\n");
    desk.run("solve day --out run.xlsx", 1);
    assert_has(&desk.run("check day run.xlsx", 1).out, "it is infeasible");
}

#[test]
fn outputs_that_cannot_be_workbooks_are_refused_before_solving() {
    let desk = Desk::new();
    desk.run("convert day --out day.xlsx", 0);
    for command in ["convert", "solve"] {
        desk.refuses(&format!("{command} day.xlsx --out ./day.xlsx"), "also reads or writes");
        desk.refuses(&format!("{command} day --out out.ods"), "only as .xlsx");
    }
    desk.write("many/generators.csv", "name,count,p_max_mw,linear_cost\nA,1024,1,1\n");
    desk.write("many/demand.csv", format!("demand_mw\n{}", "5\n".repeat(1024)));
    desk.refuses("solve many --out out.xlsx", "may need 1048576 rows");
    assert!(!desk.path("out.xlsx").exists() && !desk.path("out.ods").exists());
}

#[test]
fn a_panic_in_the_parser_is_only_a_fault() {
    let (desk, sample) = (Desk::new(), "../uc-io/tests/case/workbooks/xlwt.xls");
    let mut bytes = std::fs::read(sample).unwrap();
    // An empty record becomes a list of other sheets, which must begin with their number.
    let at = bytes.windows(6).position(|it| it == b"\xe2\0\0\0\x5c\0").unwrap();
    bytes[at] = 0x17;
    desk.write("day.xls", bytes);
    let printed = desk.run("check day.xls", 2);
    assert_has(&printed.err, "out of range");
    assert_eq!(printed.err.lines().count(), 1, "{}", printed.err);
}
