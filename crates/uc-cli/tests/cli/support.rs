//! A scratch folder to run `uc` in.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;
use serde_json::Value;

/// The best schedule costs 5,200: coal gives 60, 100, 100 and 40 MW, and gas 0, 30, 20 and 0.
pub(crate) const GENERATORS: &str = "\
name,p_min_mw,p_max_mw,linear_cost,startup_cost
coal,30,100,10,0
gas,10,80,40,200
";

pub(crate) const DEMAND: &str = "\
time,demand_mw
2026-03-01 22:00,60
2026-03-01 23:00,130
2026-03-02 00:00,120
2026-03-02 01:00,40
";

pub(crate) struct Desk(tempfile::TempDir);

pub(crate) struct Printed {
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Desk {
    /// A folder that holds the small case as `day`.
    pub(crate) fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("day/generators.csv", GENERATORS);
        desk.write("day/demand.csv", DEMAND);
        desk
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `uc` with these arguments, which are separated by spaces.
    pub(crate) fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_uc"));
        command.current_dir(self.0.path()).args(args.split(' ').filter(|arg| !arg.is_empty()));
        command
    }

    #[track_caller]
    pub(crate) fn run(&self, args: &str, status: i32) -> Printed {
        let done = self.command(args).assert().code(status);
        let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
        Printed { out: text(&done.get_output().stdout), err: text(&done.get_output().stderr) }
    }

    #[track_caller]
    pub(crate) fn json(&self, args: &str, status: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{args} --format json"), status).out).unwrap()
    }

    /// Expects exit status 2, no result, and a message with these words.
    #[track_caller]
    pub(crate) fn refuses(&self, args: &str, words: &str) {
        let printed = self.run(args, 2);
        assert_eq!(printed.out, "", "uc {args}");
        assert_has(&printed.err, words);
    }
}

#[track_caller]
pub(crate) fn assert_has(text: &str, words: &str) {
    assert!(text.contains(words), "no {words:?} in:\n{text}");
}

#[track_caller]
pub(crate) fn assert_near(found: &Value, expected: f64) {
    let is_near = found.as_f64().is_some_and(|found| (found - expected).abs() < 1e-3);
    assert!(is_near, "{found} is not {expected}");
}

/// A rolling result without the times that its windows took.
pub(crate) fn untimed(mut result: Value) -> Value {
    for window in result["horizons"].as_array_mut().unwrap() {
        window["seconds"].take();
    }
    result
}
