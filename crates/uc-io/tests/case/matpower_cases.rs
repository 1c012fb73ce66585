//! Whole cases from MATPOWER files.

use uc_io::case::{self, Loaded, ReadError, ReadOptions, Source, TableFile};
use uc_model::Case;

use crate::mutations::mutate;
use crate::support::{folder, says};
use crate::writing::round_trip;

const SAMPLE: &str = "function mpc = whole
mpc.bus = [1 3 -10 0 0; 2 1 90 0 2; 3 4 5 0 0];
mpc.branch = [1 2 0 -0.1 0 50 0 0 0 0 1];
mpc.gen = [
 1 0 0 0 0 1 100 1 80 20 0 0 0 0 0 0 1 0 15;
 2 0 0 0 0 1 100 0 70 10 0 0 0 0 0 0 0 0 0;
 2 0 0 0 0 1 100 1 60 0 0 0 0 0 0 0 2 0 0;
 3 0 0 0 0 1 100 1 50 0 0 0 0 0 0 0 0 0 0;
 2 0 0 0 0 1 100 1 0 -30 0 0 0 0 0 0 0 0 0;
];
mpc.gencost = [
 2 100 10 4 0 0.5 12 40 0 0;
 2 0 0 2 9 0 0 0 0 0;
 1 0 0 3 10 300 20 500 40 1100;
 2 0 0 1 0 0 0 0 0 0;
 1 0 0 3 -30 -1300 -10 -500 0 0;
];
mpc.genfuel = {'coal'; 'oil'; 'it''s gas'; 'ng'; 'dl'};
";

fn open(text: impl AsRef<[u8]>, demand: Option<&str>) -> Result<Loaded, ReadError> {
    let dir = folder(&[("case.m", text.as_ref()), ("d.csv", demand.unwrap_or("").as_bytes())]);
    let mut options = ReadOptions::default();
    options.tables.extend(demand.map(|_| TableFile::new("demand", dir.path().join("d.csv"))));
    case::read(&Source::from_arg(dir.path().join("case.m"))?, &options)
}

#[track_caller]
fn after(code: &str) -> Case {
    let case = open(format!("{SAMPLE}{code}"), None).unwrap_or_else(|error| panic!("{error}")).case;
    round_trip(&case);
    case
}

fn bids(case: &Case) -> Vec<(&str, f64, f64)> {
    case.bids.iter().map(|it| (&*it.name, it.max_mw, it.value)).collect()
}

fn by_bus(case: &Case) -> Vec<Vec<f64>> {
    case.demand_by_bus(&case.scenarios[0])
}

#[test]
fn generators_in_service_get_their_costs_and_ramps() {
    let case = after("");
    let [first, third] = &case.generators[..] else { panic!("{:?}", case.generators) };
    assert_eq!((&*first.name, first.p_min_mw, first.p_max_mw), ("G1", 20.0, 80.0));
    assert_eq!((first.no_load_cost, first.linear_cost, first.quadratic_cost), (40.0, 12.0, 0.5));
    assert_eq!(
        (first.startup_cost, first.shutdown_cost, first.initially_on()),
        (100.0, 10.0, true)
    );
    assert_eq!((first.ramp_up_mw_per_h, third.ramp_down_mw_per_h), (Some(30.0), Some(120.0)));
    assert_eq!((&*third.name, third.kind.as_deref()), ("G3", Some("it's gas")));
    assert_eq!([0.0, 30.0, 60.0].map(|mw| third.hourly_cost(mw)), [100.0, 800.0, 1700.0]);
    assert_eq!(after("mpc.gencost = [mpc.gencost; mpc.gencost];"), case);
}

#[test]
fn output_below_zero_becomes_bids() {
    assert_eq!(bids(&after("")), [("G5-1", 10.0, 50.0), ("G5-2", 20.0, 40.0)]);
    let both_ways = after("mpc.gen(2, [GEN_STATUS PMIN]) = [1 -25];");
    assert_eq!(bids(&both_ways)[0], ("G2", 25.0, 9.0));
    let unit = &both_ways.generators[1];
    assert_eq!((unit.p_min_mw, unit.p_max_mw, unit.must_run), (0.0, 70.0, true));
    let partly_fixed = after("mpc.gen(5, PMAX) = -10;");
    assert_eq!(bids(&partly_fixed), [("G5", 20.0, 40.0)]);
    assert_eq!(by_bus(&partly_fixed), [[-10.0], [102.0]]);
    assert_eq!(partly_fixed.generators[2].hourly_cost(0.0), -500.0);
}

#[test]
fn names_are_kept_if_they_tell_the_units_apart() {
    let name =
        |names: &str| after(&format!("mpc.gen_name = {{{names}}};")).generators.remove(1).name;
    assert_eq!(name("\n'a' 'CT';\n'b' 'CT';\n'c' 'CT';\n'd' 'CT';\n'e' 'CT';\n"), "c");
    assert_eq!(name("'a', 'b', 'c', 'd', 'e'"), "c");
    assert_eq!(name("'a'; 'a'; 'c'; 'd'; 'e'"), "G3");
    assert_eq!(name("'a'; 'b'; 'c'"), "G3");
}

#[test]
fn demand_is_a_total_or_by_bus_or_the_files_own() {
    let own = open(SAMPLE, None).unwrap();
    assert_eq!(by_bus(&own.case), [[-10.0], [92.0]]);
    says(own.warnings.last().unwrap(), &["one period", "--demand"]);
    let with = |demand| open(SAMPLE, Some(demand)).unwrap();
    assert_eq!(by_bus(&with("hour,load\n1,40\n2,160").case), [[-5.0, -20.0], [47.0, 182.0]]);
    assert_eq!(by_bus(&with("period,bus:2\n1,40").case), [[0.0], [42.0]]);
    says(with("load\n0.7\n1").warnings.last().unwrap(), &["not as a share"]);
    says(open(SAMPLE, Some("load\n-1")).unwrap_err(), &["d.csv, line 2"]);
}

#[test]
fn a_dc_line_keeps_its_range_losses_and_cost() {
    let case = after(
        "mpc.dcline = [1 2 1 0 0 0 0 1 1 5 30 0 0 0 0 1 0.25]; mpc.dclinecost = [2 0 0 2 7 0];",
    );
    let link = &case.links()[0];
    assert_eq!(
        (link.max_mw, link.reverse_mw, link.efficiency, link.cost),
        (30.0, Some(0.0), 0.75, 7.0)
    );
    assert_eq!((case.constraints[0].min, &*case.constraints[0].terms[0].name), (Some(5.0), "DC1"));
    assert_eq!(by_bus(&case), [[-10.0], [93.0]]);
}

#[test]
fn what_is_not_modelled_is_refused_by_name() {
    for (code, message) in [
        ("mpc.gencost(1, COST) = 0.1;", "line 12, column COST, value \"0.1\": a cubic"),
        ("mpc.gencost(1, 6) = -0.1;", "concave"),
        ("mpc.gencost(1, NCOST) = 7;", "does not fit"),
        ("mpc.gencost(1, MODEL) = 3;", "no model of cost"),
        ("mpc.gencost(3, 7) = 10;", "not above the output of the point before it"),
        ("mpc.gencost(5, 6) = -2000;", "convex"),
        ("mpc.gencost(5, :) = [];", "4 rows in mpc.gencost, and 5 in mpc.gen"),
        ("mpc.gen(1, PMIN) = -5;", "its cost must be linear"),
        ("mpc.gen(1, PMIN) = 81;", "line 5, column PMIN"),
        ("mpc.gen(1, GEN_BUS) = 9;", "no such bus"),
        ("k = 1; mpc.gen(k, PMAX) = f(2);", "mpc.gen would lack this edit"),
        (
            "mpc.dcline = [1 2 1 0 0 0 0 1 1 -5 30 0 0 0 0 0 0]; mpc.dclinecost = [2 0 0 2 7 0];",
            "one price",
        ),
    ] {
        says(open(format!("{SAMPLE}{code}"), None).unwrap_err(), &["case.m", message]);
    }
}

#[test]
fn damaged_files_are_read_or_refused() {
    let text = format!(
        "{SAMPLE}mpc.dcline = [1 2 1 0 0 0 0 1 1 5 30 0 0 0 0 1 0];\nmpc.dclinecost = [2 0 0 2 7 0];"
    );
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..400 {
        match open(mutate(&text, &mut random), None) {
            Ok(found) => {
                assert_eq!(found.case.validate(), Ok(()));
                accepted += 1;
            }
            Err(error) => assert!(!error.to_string().contains("no such file, folder"), "{error}"),
        }
    }
    assert!(accepted > 10, "only {accepted} damaged cases got past the reader");
}
