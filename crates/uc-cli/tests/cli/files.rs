//! The commands and flags that write files.

use crate::support::{Desk, GENERATORS, assert_has, assert_near};

#[test]
fn solve_writes_the_folder_and_the_report() {
    let desk = Desk::new();
    let printed = desk.run("solve day --format json --out a/b --report a/b/day.html", 0);
    assert_eq!(desk.read("a/b/result.json"), printed.out);
    assert_has(&desk.read("a/b/day.html"), "5,200.00");
    desk.run("report day a/b --out again.html", 0);
    assert_eq!(desk.read("again.html"), desk.read("a/b/day.html"));
}

#[test]
fn a_converted_case_is_the_same_case() {
    let desk = Desk::new();
    assert_has(&desk.run("convert day --out copy", 0).out, "generators.csv");
    assert_near(&desk.json("solve copy", 0)["cost"], 5200.0);
    desk.run("convert ieee24-network --out grid", 0);
    assert_has(&desk.run("check grid --security n-1", 0).out, "26 units, 38 lines, 24 periods");
    desk.refuses("convert day --out day", "the case's own folder");
}

#[test]
fn an_exported_model_has_the_same_optimum() {
    let desk = Desk::new();
    for formulation in ["tight", "thesis"] {
        desk.run(&format!("export day --format mps --formulation {formulation} --out m.mps"), 0);
        let objective = desk.json("qp m.mps", 0)["objective"].as_f64().unwrap();
        assert!((objective - 5200.0).abs() < 0.01, "{objective}");
    }
    desk.run("export day --format mtx --out matrices", 0);
    assert!(desk.read("matrices/M.mtx").starts_with("%%MatrixMarket"));
}

#[test]
fn bad_input_leaves_every_output_as_it_was() {
    let desk = Desk::new();
    desk.write("day/generators.csv", GENERATORS.replace("100", "NaN"));
    let outputs = ["r/result.json", "r/generators.csv", "page", "state", "log"];
    outputs.iter().for_each(|name| desk.write(name, "old"));
    for args in [
        "solve day --out r --report page --final-state state --progress-log log",
        "export day --out page",
        "convert day --out r",
    ] {
        desk.refuses(args, "NaN");
    }
    assert_eq!(outputs.map(|name| desk.read(name)), ["old"; 5]);
}

#[test]
fn an_output_that_cannot_be_written_is_found_before_solving() {
    let desk = Desk::new();
    desk.refuses("solve day --out day/demand.csv", "it is a file, not a folder");
    desk.refuses("solve day --report missing/day.html", "cannot write missing/day.html");
    desk.refuses("solve day --final-state day", "it is a folder, not a file");
    desk.refuses("solve day --report day/demand.csv", "also reads or writes");
    desk.refuses("solve day --report x --final-state x", "also reads or writes");
}

#[test]
fn a_late_failure_loses_no_other_output() {
    let desk = Desk::new();
    desk.write("r/schedule.csv/in-the-way", "");
    let printed = desk.run("solve day --out r --report day.html", 2);
    assert_has(&printed.err, "cannot write r: schedule.csv");
    assert_has(&printed.out, "5,200.00");
    assert_has(&desk.read("day.html"), "5,200.00");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let desk = Desk::new();
    for args in ["solve day --format csv --out r", "solve day", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk.command(args).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{args}");
    }
    assert_has(&desk.read("r/result.json"), "optimal");
}

#[test]
fn the_files_of_a_result_folder_are_not_overwritten() {
    let desk = Desk::new();
    desk.run("solve day --out r", 0);
    let before = desk.read("r/result.json");
    for args in [
        "report day r --out r/result.json",
        "solve day --commitment r --report r/result.json",
        "solve day --commitment r/schedule.csv --out r",
        "solve day --out new --report new/schedule.csv",
        "solve day --horizon 2 --out new --report new/checkpoint",
    ] {
        desk.refuses(args, "also reads or writes");
    }
    assert_eq!(desk.read("r/result.json"), before);
    desk.run("report day r --out r/report.html", 0);
}

#[test]
fn a_stretch_is_picked_out_of_a_saved_commitment() {
    let desk = Desk::new();
    desk.run("solve day --out r", 0);
    for plan in ["r", "r/schedule.csv"] {
        let result = desk.json(&format!("solve day --commitment {plan} --from 3 --to 4"), 0);
        assert_eq!(result["generators"]["gas"]["on"], serde_json::json!([1, 0]));
    }
}
