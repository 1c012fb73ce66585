//! pglib-uc files.

use std::io::Write;

use uc_io::case::{self, ReadError};
use uc_model::{Case, StartupTier};

use crate::support::*;

pub(crate) const SAMPLE: &str = r#"{"time_periods": 2, "demand": [50, 60], "reserves": [5, 6],
"thermal_generators": {"A": {"must_run": 0, "power_output_minimum": 10, "power_output_maximum": 90,
  "ramp_up_limit": 20, "ramp_down_limit": 21, "ramp_startup_limit": 22, "ramp_shutdown_limit": 23,
  "time_up_minimum": 3, "time_down_minimum": 2, "unit_on_t0": 1, "power_output_t0": 40,
  "time_up_t0": 0, "time_down_t0": 7, "startup": [{"lag": 9, "cost": 5}, {"lag": 4, "cost": 8}],
  "piecewise_production": [{"mw": 10, "cost": 100}, {"mw": 90, "cost": 900}]}},
"renewable_generators": {"W": {"power_output_minimum": [1, 0], "power_output_maximum": [3, 4]}}}"#;

fn open(content: impl AsRef<[u8]>) -> Result<Case, ReadError> {
    case::open(folder(&[("case.json", content)]).path().join("case.json"))
}

#[test]
fn keys_keep_their_meaning() {
    let case = open(SAMPLE).unwrap();
    let unit = &case.generators[0];
    assert_eq!((unit.initial_h, unit.initial_mw), (Some(0.5), Some(40.0)));
    assert_eq!((unit.startup_cost, unit.hourly_cost(50.0)), (5.0, 500.0));
    assert_eq!(unit.startup_tiers, [StartupTier { after_h: 4.0, cost: 8.0 }]);
    assert_eq!((unit.ramp_down_mw_per_h, unit.shutdown_limit_mw), (Some(21.0), Some(23.0)));
    assert_eq!(case.renewables[0].must_take_mw, Some(vec![1.0, 0.0]));
    let off = open(SAMPLE.replace("\"unit_on_t0\": 1", "\"unit_on_t0\": 0")).unwrap();
    assert_eq!((off.generators[0].initial_h, off.generators[0].initial_mw), (Some(-7.0), None));

    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(SAMPLE.as_bytes()).unwrap();
    assert_eq!(open(packer.finish().unwrap()).unwrap(), case);
    crate::writing::round_trip(&case);
}

#[test]
fn faults_name_their_path() {
    for (from, to, message) in [
        ("\"reserves\"", "\"reserve\"", "rename \"reserve\""),
        (
            "\"must_run\": 0",
            "\"must_run\": 0, \"must_run\": 1",
            "A.must_run: the key appears twice",
        ),
        ("[50, 60]", "[50]", "has 1 values, where 2"),
        ("[50, 60]", "[50, null]", "demand[1], value \"null\""),
        ("[1, 0]", "[1, 5]", "power_output_minimum[1]"),
        ("\"mw\": 90", "\"mw\": 80", "A.piecewise_production[1].mw, value \"80\""),
        ("\"time_periods\": 2", "\"time_periods\": 1e12", "past the limit"),
        ("[5, 6]", &"[".repeat(99), "limit of 32 levels"),
    ] {
        says(open(SAMPLE.replace(from, to)).unwrap_err(), &[message]);
    }
}

#[test]
fn a_limit_below_the_minimum_forbids_the_start_or_the_stop() {
    let text = SAMPLE.replace("limit\": 22", "limit\": 9").replace("limit\": 23", "limit\": 0");
    let dir = folder(&[("case.json", text)]);
    let source = case::Source::from_arg(dir.path().join("case.json")).unwrap();
    let found = case::read(&source, &case::ReadOptions::default()).unwrap();
    let unit = &found.case.generators[0];
    assert_eq!((unit.can_start, unit.startup_limit_mw), (false, None));
    assert_eq!((unit.can_stop, unit.shutdown_limit_mw), (false, None));
    assert_eq!(found.warnings.len(), 1);
    says(&found.warnings[0], &["\"A\", which therefore cannot start", "cannot stop"]);
    crate::writing::round_trip(&found.case);
    refused("generators.csv", "pmin,pmax,cost,startup_limit_mw\n10,90,1,9", &["never start"]);
}
