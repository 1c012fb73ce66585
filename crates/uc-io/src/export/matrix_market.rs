//! The matrix form as Matrix Market files, with an index.

use std::io::{self, Write};
use std::path::Path;

use uc_model::Case;
use uc_model::form::MatrixForm;

use super::names::Names;
use crate::result::{Exact, FileSet};

/// Writes `M.mtx`, `q.mtx`, `c.mtx`, `Q_objective.mtx`, `rows.csv`, `columns.csv` and
/// `objective.csv` into the folder, which is created if need be.
///
/// The CSV files hold the rest of the form: names, slack limits, bounds, binary marks and the
/// constant. `Q` has a longer name because most desktop file systems take `Q.mtx` for `q.mtx`.
///
/// # Panics
///
/// If `form` was not built from `case`.
pub fn write_matrix_market(folder: &Path, case: &Case, form: &MatrixForm) -> io::Result<()> {
    let names = Names::new(case, form);
    let (rows, columns) = (form.m.nrows(), form.m.ncols());
    let mut files = FileSet::new(folder)?;
    files.add("M.mtx", |out| sparse(out, [rows, columns, form.m.nnz()], form.m.triplet_iter()))?;
    files.add("q.mtx", |out| dense(out, &form.q))?;
    files.add("c.mtx", |out| dense(out, &form.c))?;
    files.add("Q_objective.mtx", |out| {
        sparse(out, [columns, columns, form.quadratic.nnz()], form.quadratic.triplet_iter())
    })?;
    files.add("rows.csv", |out| {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(["row", "name", "slack_max"])?;
        for (i, name) in names.rows.iter().enumerate() {
            table.serialize((i + 1, name, Exact(form.slack_max[i]).to_string()))?;
        }
        table.flush()
    })?;
    files.add("columns.csv", |out| {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(["column", "name", "lower", "upper", "binary"])?;
        for (j, name) in names.columns.iter().enumerate() {
            let [lower, upper] = [form.lower[j], form.upper[j]].map(|v| Exact(v).to_string());
            table.serialize((j + 1, name, lower, upper, u8::from(form.binary[j])))?;
        }
        table.flush()
    })?;
    files.add("objective.csv", |out| writeln!(out, "constant\n{}", Exact(form.constant)))?;
    files.publish(&[])
}

fn sparse<'a>(
    out: &mut dyn Write,
    [rows, columns, count]: [usize; 3],
    mut entries: impl Iterator<Item = (usize, usize, &'a f64)>,
) -> io::Result<()> {
    writeln!(out, "%%MatrixMarket matrix coordinate real general\n{rows} {columns} {count}")?;
    entries.try_for_each(|(i, j, &value)| writeln!(out, "{} {} {}", i + 1, j + 1, Exact(value)))
}

fn dense(out: &mut dyn Write, values: &[f64]) -> io::Result<()> {
    writeln!(out, "%%MatrixMarket matrix array real general\n{} 1", values.len())?;
    values.iter().try_for_each(|&value| writeln!(out, "{}", Exact(value)))
}
