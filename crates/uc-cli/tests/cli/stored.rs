//! Files of format version 1 open whole. The files in `format-1` must never be changed.

use std::path::{Path, PathBuf};

use serde_json::Value;
use uc_io::result::ResultFile;

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1").join(name)
}

/// Whether `now` has every key and value of `then`. It may have more keys.
fn holds(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| holds(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| holds(now, then))
        }
        (Value::Number(now), Value::Number(then)) => {
            (now.as_f64().unwrap() - then.as_f64().unwrap()).abs() < 1e-6
        }
        _ => now == then,
    }
}

#[test]
fn a_stored_case_and_its_result_open_whole() {
    use uc_io::case::{ReadOptions, Source, read};
    let loaded = read(&Source::from_arg(stored("case")).unwrap(), &ReadOptions::default()).unwrap();
    assert!(loaded.warnings.is_empty(), "{:?}", loaded.warnings);
    let case = loaded.case;
    let result = ResultFile::open(stored("result.json")).unwrap().read(&case).unwrap();
    assert!(result.warnings.is_empty(), "{:?}", result.warnings);

    let schedule = result.solution.schedule.as_ref().unwrap();
    assert_eq!(uc_model::check::check(&case, schedule).unwrap(), []);
    let mut written = Vec::new();
    uc_io::result::write_json(&mut written, &case, &result.solution).unwrap();
    let then: Value =
        serde_json::from_slice(&std::fs::read(stored("result.json")).unwrap()).unwrap();
    assert!(holds(&serde_json::from_slice(&written).unwrap(), &then));

    // The case still means the same: its optimum has not moved.
    let mut options = uc_solve::Options::default();
    options.gap = 1e-7;
    let cost = uc_solve::solve(&case, &options).unwrap().cost.unwrap();
    assert!((cost - then["cost"].as_f64().unwrap()).abs() < 0.01, "{cost}");
}
