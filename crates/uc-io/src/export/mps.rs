//! The matrix form as free-format MPS.

use std::io::{self, Write};

use uc_model::Case;
use uc_model::form::MatrixForm;

use super::names::Names;
use crate::result::Exact;

/// Writes the form as a free-format MPS file whose objective row is `cost`.
///
/// Slacks are left implicit: a row is an equation, an inequality or a range. Names are those of
/// the form's index, made unique and free of white space.
///
/// # Panics
///
/// If `form` was not built from `case`.
pub fn write_mps(out: &mut dyn Write, case: &Case, form: &MatrixForm) -> io::Result<()> {
    let names = Names::new(case, form);
    let mut out = io::BufWriter::new(out);
    writeln!(out, "NAME unit_commitment\nROWS\n N  cost")?;
    for (name, &slack_max) in names.rows.iter().zip(&form.slack_max) {
        writeln!(out, " {}  {name}", if slack_max == 0.0 { 'E' } else { 'L' })?;
    }
    write_columns(&mut out, form, &names)?;
    writeln!(out, "RHS")?;
    if form.constant != 0.0 {
        writeln!(out, "    RHS cost {}", Exact(-form.constant))?;
    }
    for (name, &q) in names.rows.iter().zip(&form.q).filter(|(_, q)| **q != 0.0) {
        writeln!(out, "    RHS {name} {}", Exact(q))?;
    }
    let is_range = |slack_max: &f64| *slack_max > 0.0 && slack_max.is_finite();
    if form.slack_max.iter().any(is_range) {
        writeln!(out, "RANGES")?;
    }
    for (name, &width) in names.rows.iter().zip(&form.slack_max).filter(|row| is_range(row.1)) {
        writeln!(out, "    RANGE {name} {}", Exact(width))?;
    }
    write_bounds(&mut out, form, &names)?;
    // The upper triangle by rows is the lower triangle by columns, which is the usual order.
    let mut terms =
        form.quadratic.triplet_iter().filter(|&(i, j, q)| i <= j && *q != 0.0).peekable();
    if terms.peek().is_some() {
        writeln!(out, "QUADOBJ")?;
    }
    for (i, j, &q) in terms {
        writeln!(out, "    {} {} {}", names.columns[i], names.columns[j], Exact(q))?;
    }
    writeln!(out, "ENDATA")?;
    out.flush()
}

fn write_columns(out: &mut impl Write, form: &MatrixForm, names: &Names) -> io::Result<()> {
    writeln!(out, "COLUMNS")?;
    let mut integer = false;
    for (j, column) in form.m.transpose().row_iter().enumerate() {
        if form.binary[j] != integer {
            integer = form.binary[j];
            writeln!(out, "    MARKER 'MARKER' '{}'", if integer { "INTORG" } else { "INTEND" })?;
        }
        let name = &names.columns[j];
        // A column exists only if it has a line here.
        if form.c[j] != 0.0 || column.nnz() == 0 {
            writeln!(out, "    {name} cost {}", Exact(form.c[j]))?;
        }
        for (&i, &value) in column.col_indices().iter().zip(column.values()) {
            writeln!(out, "    {name} {} {}", names.rows[i], Exact(value))?;
        }
    }
    if integer {
        writeln!(out, "    MARKER 'MARKER' 'INTEND'")?;
    }
    Ok(())
}

/// Every upper bound is written, as readers disagree on the default for an integer.
fn write_bounds(out: &mut impl Write, form: &MatrixForm, names: &Names) -> io::Result<()> {
    writeln!(out, "BOUNDS")?;
    for ((name, &lower), &upper) in names.columns.iter().zip(&form.lower).zip(&form.upper) {
        if lower == upper {
            writeln!(out, " FX BOUND {name} {}", Exact(lower))?;
            continue;
        }
        if lower != 0.0 || upper < 0.0 {
            writeln!(out, " LO BOUND {name} {}", Exact(lower))?;
        }
        writeln!(out, " UP BOUND {name} {}", Exact(upper))?;
    }
    Ok(())
}
