//! Prints `Mx + s = q` for a small case, with named rows and columns, in both formulations.
//!
//! `cargo run --example inspect_matrix`

use std::error::Error;

use uc_model::form::{Formulation, MatrixForm};
use uc_model::{Case, Generator};

fn main() -> Result<(), Box<dyn Error>> {
    let mut coal = Generator::new("coal", 30.0, 100.0);
    (coal.linear_cost, coal.startup_cost, coal.min_up_h) = (10.0, 500.0, 2.0);
    let mut gas = Generator::new("gas", 10.0, 80.0);
    (gas.linear_cost, gas.startup_cost) = (40.0, 50.0);
    let case = Case::new(vec![coal, gas], vec![60.0, 150.0, 40.0]);

    for formulation in [Formulation::Thesis, Formulation::Tight] {
        let form = MatrixForm::new(&case, formulation)?;
        let (rows, columns, entries) = (form.m.nrows(), form.m.ncols(), form.m.nnz());
        println!("{formulation:?}: {rows} rows, {columns} columns, {entries} entries in M\n");

        let names: Vec<String> = form.index.columns.iter().map(|label| label.name(&case)).collect();
        for (j, name) in names.iter().enumerate() {
            let kind = if form.binary[j] { "binary" } else { "continuous" };
            let (lower, upper, cost) = (form.lower[j], form.upper[j], form.c[j]);
            println!("  {name:24} {kind} from {lower} to {upper}, cost {cost}");
        }
        println!();

        for (i, row) in form.m.row_iter().enumerate() {
            print!("  {:24}", form.index.rows[i].name(&case));
            for (&j, value) in row.col_indices().iter().zip(row.values()) {
                print!(" {value:+} {}", names[j]);
            }
            // An equation has no room for slack.
            let slack = if form.slack_max[i] > 0.0 { " + s" } else { "" };
            println!("{slack} = {}", form.q[i]);
        }
        println!();
    }
    Ok(())
}
