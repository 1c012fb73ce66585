//! Rebuilds tables 3.1 to 3.3 of the thesis, as Markdown.
//!
//! The thesis's own instances are not published, and its text leaves their costs and demand open.
//! These are seeded problems of the same sizes and scale, in one set for each reading of the text,
//! so only the distributions can be compared.
//!
//! `cargo run --release --example thesis_tables [-- --summary]`

mod costs;
mod instance;
mod load;
mod markdown;
mod reference;
mod schemes;

use std::error::Error;
use std::ops::RangeInclusive;

use costs::Costs;
use instance::Instance;
use load::Load;
use mbqp::{PenaltyReport, Settings};
use schemes::{SCHEMES, Scheme, TABLE_ROWS};
use uc_model::Case;

/// Ten times the thesis's 19 problems. The schemes' open values were chosen on seeds 1 to 76.
const SEEDS: RangeInclusive<u64> = 1001..=1190;

/// The problems of one reading of the text.
struct Set {
    name: String,
    trials: Vec<Trial>,
}

/// One problem, and what each method makes of it.
struct Trial {
    instance: Instance,
    optimum: f64,
    /// The distance above the optimum with every unit on.
    all_on_percent: f64,
    /// One for each of [`SCHEMES`].
    runs: Vec<Run>,
}

/// One solve by one scheme. It has no objective and no distance if its rounding is infeasible.
struct Run {
    report: PenaltyReport,
    objective: Option<f64>,
    percent_above: Option<f64>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let summary_only = match std::env::args().nth(1).as_deref() {
        None => false,
        Some("--summary") => true,
        Some(other) => return Err(format!("unknown argument {other}; try --summary").into()),
    };
    let case = uc_io::case::open("ieee24")?;
    let mut sets = Vec::new();
    for load in Load::ALL {
        for costs in Costs::ALL {
            sets.push(measure(&case, load, costs)?);
        }
    }
    let first = &sets[0].trials[..TABLE_ROWS];
    first.iter().try_for_each(|trial| reference::confirm(&trial.instance, trial.optimum))?;
    if !summary_only {
        println!("The first {TABLE_ROWS} problems of the set \"{}\".\n", sets[0].name);
        markdown::print_runs(first);
        println!("## Summary\n");
    }
    markdown::print_sets(&sets);
    markdown::print_summary(&sets);
    Ok(())
}

fn measure(case: &Case, load: Load, costs: Costs) -> Result<Set, Box<dyn Error>> {
    let name = format!("{}, {}", costs.name(), load.name());
    let mut trials = Vec::new();
    for seed in SEEDS {
        let instance = Instance::draw(case, load, costs, seed)?;
        trials.push(trial(instance).map_err(|error| format!("{name}, seed {seed}: {error}"))?);
    }
    Ok(Set { name, trials })
}

fn trial(instance: Instance) -> Result<Trial, Box<dyn Error>> {
    let optimum = reference::optimum(&instance.problem)?;
    let all_on_percent = percent_above(reference::all_on(&instance)?, optimum)?;
    let runs = SCHEMES.iter().map(|scheme| run(&instance, scheme, optimum));
    let runs = runs.collect::<Result<_, _>>()?;
    Ok(Trial { instance, optimum, all_on_percent, runs })
}

fn run(instance: &Instance, scheme: &Scheme, optimum: f64) -> Result<Run, Box<dyn Error>> {
    let mut settings = Settings::default();
    settings.method = scheme.method;
    let solution = mbqp::solve(&instance.problem, &settings)?;
    Ok(Run {
        report: solution.penalty_report.ok_or("the scheme gives no report")?,
        objective: solution.objective,
        percent_above: solution.objective.map(|value| percent_above(value, optimum)).transpose()?,
    })
}

/// An objective below the optimum, by more than rounding, disproves one of the two.
fn percent_above(objective: f64, optimum: f64) -> Result<f64, String> {
    let share = objective / optimum - 1.0;
    if share < -reference::SAME_OBJECTIVE {
        return Err(format!("a point at {objective} is below the proven optimum, {optimum}"));
    }
    Ok(100.0 * share.max(0.0))
}
