//! Rebuilds tables 3.1 to 3.3 of the thesis, and the same table for the default method, as Markdown.
//!
//! The thesis's own instances are not published. These are 19 seeded problems of the same sizes,
//! so only the distributions can be compared.
//!
//! `cargo run --release --example thesis_tables [-- --summary]`

mod instance;
mod markdown;

use std::error::Error;
use std::time::Instant;

use instance::Instance;
use mbqp::{Method, Settings, Solution, Status};

/// One of the thesis's tables: its method, and its `obj_difference` column and median time.
struct Scheme {
    name: &'static str,
    method: Method,
    published: Option<(&'static [f64], f64)>,
}

/// The published columns list only the differences above 0, in percent, of 19.
const SCHEMES: [Scheme; 4] = [
    Scheme {
        name: "Fixed, ρ = 999,999",
        method: Method::FixedPenalty(999_999.0),
        published: Some((&[0.988, 0.465, 1.432, 0.047, 0.053], 3.90)),
    },
    Scheme {
        name: "Increasing from ρ = 1",
        method: Method::IncreasingPenalty(1.0),
        published: Some((&[0.47, 1.38, 1.43], 3.25)),
    },
    Scheme {
        name: "Increasing from ρ = 99,999",
        method: Method::IncreasingPenalty(99_999.0),
        published: Some((&[0.99, 1.53, 0.47, 1.38, 1.08, 0.05, 0.05], 3.33)),
    },
    Scheme { name: "Auto", method: Method::Auto, published: None },
];

/// One solve of one problem.
struct Run<'a> {
    instance: &'a Instance,
    solution: Solution,
    seconds: f64,
    /// The distance above the optimum, if there is a point.
    percent_above: Option<f64>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let summary_only = match std::env::args().nth(1).as_deref() {
        None => false,
        Some("--summary") => true,
        Some(other) => return Err(format!("unknown argument {other}; try --summary").into()),
    };
    let instances = instance::all(&uc_io::case::open("ieee24")?.generators)?;
    let optima = instances.iter().map(optimum).collect::<Result<Vec<f64>, _>>()?;
    let mut tables = Vec::new();
    for scheme in &SCHEMES {
        let mut settings = Settings::default();
        settings.method = scheme.method;
        let mut runs = Vec::new();
        for (instance, optimum) in instances.iter().zip(&optima) {
            let started = Instant::now();
            let solution = mbqp::solve(&instance.problem, &settings)?;
            let seconds = started.elapsed().as_secs_f64();
            let percent_above =
                solution.objective.map(|objective| (100.0 * (objective / optimum - 1.0)).max(0.0));
            runs.push(Run { instance, solution, seconds, percent_above });
        }
        tables.push((scheme, runs));
    }
    if !summary_only {
        println!("The thesis's own instances are not published. These have the same sizes.\n");
        tables.iter().for_each(|(scheme, runs)| markdown::print_table(scheme, runs));
        println!("## Summary\n");
    }
    markdown::print_summary(&tables);
    Ok(())
}

/// The optimum that branch and bound proves, once enumeration has confirmed it.
fn optimum(instance: &Instance) -> Result<f64, Box<dyn Error>> {
    let mut settings = Settings::default();
    settings.gap = 1e-8;
    let solution = mbqp::solve(&instance.problem, &settings)?;
    match (solution.status, solution.objective, instance.enumerate()?) {
        (Status::Optimal, Some(proven), Some(listed)) if (proven / listed - 1.0).abs() < 1e-6 => {
            Ok(proven)
        }
        (status, proven, listed) => {
            Err(format!("the search ends {status} at {proven:?}, enumeration at {listed:?}").into())
        }
    }
}
