//! Ctrl-C and a kill in the middle of a rolling run.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

use crate::support::{Desk, assert_has, untimed};

/// Long enough that the trace overfills a pipe, so the run cannot end before it is signalled.
const WINDOWS: usize = 1500;

fn signalled(desk: &Desk, args: &str, signal: &str) -> Output {
    let mut command = desk.command(&format!("{args} --trace --format json"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut trace = BufReader::new(child.stderr.take().unwrap());
    assert!(trace.by_ref().lines().any(|line| line.unwrap().contains("window 5 ")));
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let drain = std::thread::spawn(move || std::io::read_to_string(trace).unwrap());
    let output = child.wait_with_output().unwrap();
    Output { stderr: drain.join().unwrap().into(), ..output }
}

#[test]
fn a_run_that_is_interrupted_or_killed_resumes_to_the_same_result() {
    let desk = Desk::new();
    let demand: String = (0..WINDOWS).map(|t| format!("{}\n", 60 + t * 37 % 100)).collect();
    desk.write("day/demand.csv", format!("demand_mw\n{demand}"));
    let roll = "solve day --horizon 1 --threads 1";
    let whole = untimed(desk.json(roll, 0));

    let stopped = signalled(&desk, &format!("{roll} --out r"), "INT");
    assert_eq!(stopped.status.code(), Some(1));
    assert_has(&String::from_utf8(stopped.stderr).unwrap(), "stopped by Ctrl-C");
    let part: Value = serde_json::from_slice(&stopped.stdout).unwrap();
    assert_eq!(part["horizons"][3]["kept_cost"], whole["horizons"][3]["kept_cost"]);
    desk.run("check day r", 0);

    assert_eq!(signalled(&desk, &format!("{roll} --out r"), "KILL").status.code(), None);
    assert_eq!(untimed(desk.json(&format!("{roll} --out r --resume"), 0)), whole);
}
