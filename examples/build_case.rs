//! Builds a case in code, solves it, and prints each generator's timeline.
//!
//! `cargo run --example build_case`

use std::error::Error;

use uc_model::{Case, Generator};
use uc_solve::Options;

fn main() -> Result<(), Box<dyn Error>> {
    let mut coal = Generator::new("coal", 100.0, 300.0);
    (coal.no_load_cost, coal.linear_cost, coal.quadratic_cost) = (400.0, 18.0, 0.004);
    coal.ramp_up_mw_per_h = Some(80.0);
    (coal.initial_h, coal.initial_mw) = (Some(12.0), Some(180.0));

    let mut gas = Generator::new("gas", 40.0, 150.0);
    (gas.no_load_cost, gas.linear_cost, gas.startup_cost) = (250.0, 32.0, 900.0);
    gas.min_up_h = 3.0;

    let mut peaker = Generator::new("peaker", 5.0, 60.0);
    (peaker.linear_cost, peaker.startup_cost) = (85.0, 100.0);

    let demand_mw = vec![180.0, 220.0, 340.0, 430.0, 480.0, 390.0, 280.0, 200.0];
    let case = Case::new(vec![coal, gas, peaker], demand_mw);

    let solution = uc_solve::solve(&case, &Options::default())?;
    let cost = solution.cost.ok_or("the case has no schedule")?;
    println!("{}, at a cost of {cost:.2}", solution.status);
    for timeline in &solution.timelines {
        println!("\n{} costs {:.2}", timeline.name, timeline.costs.total());
        for spell in &timeline.spells {
            let (first, last) = (spell.periods.start + 1, spell.periods.end);
            if spell.on {
                let power_mw = &timeline.power_mw[spell.periods.clone()];
                println!("  hours {first} to {last}: on, at {power_mw:.0?} MW");
            } else {
                println!("  hours {first} to {last}: off");
            }
        }
    }
    Ok(())
}
