//! The matrix form as MPS and Matrix Market files.

use std::fs;

use uc_io::export::{write_matrix_market, write_mps};
use uc_model::form::{Formulation, MatrixForm};
use uc_model::{Bus, Case, Generator, Line, Network};

/// Names that clash once made safe, quadratic costs, a limited line and a constant.
fn sample() -> (Case, MatrixForm) {
    let long = "é".repeat(300);
    let unit = |name: &str| {
        let mut unit = Generator::new(name, 10.0, 100.0);
        (unit.linear_cost, unit.quadratic_cost, unit.startup_cost) = (20.1, 1e-7, 50.0);
        (unit.min_up_h, unit.bus) = (2.0, Some(if name == "a b" { "x" } else { "y" }.into()));
        unit
    };
    let mut case = Case::new(["a b", "a_b", "a\tb", &long].map(unit).to_vec(), vec![50.0, 160.0]);
    let mut line = Line::new("x to y", "x", "y", 0.1);
    line.limit_mw = Some(30.0);
    case.network = Some(Network::new(vec![Bus::new("x", 1.0), Bus::new("y", 1.0)], vec![line]));
    let mut form = MatrixForm::new(&case, Formulation::Tight).unwrap();
    form.constant = 12.5;
    (case, form)
}

fn nonzero<'a>(entries: impl Iterator<Item = (usize, usize, &'a f64)>) -> Vec<(usize, usize, f64)> {
    entries.map(|(i, j, &value)| (i, j, value)).filter(|entry| entry.2 != 0.0).collect()
}

#[test]
fn mps_reads_back_as_the_same_problem() {
    let (case, form) = sample();
    let mut bytes = Vec::new();
    write_mps(&mut bytes, &case, &form).unwrap();
    let model = mbqp::mps::parse(&bytes).unwrap();
    let problem = &model.problem;
    assert_eq!(model.warnings, [""; 0]);
    assert_eq!((&problem.linear, problem.constant), (&form.c, 12.5));
    assert_eq!(
        (&problem.lower, &problem.upper, &problem.binary),
        (&form.lower, &form.upper, &form.binary)
    );
    assert!(form.slack_max.contains(&60.0) && form.quadratic.nnz() > 0);
    let least: Vec<f64> = form.q.iter().zip(&form.slack_max).map(|(q, slack)| q - slack).collect();
    assert_eq!((&problem.row_lower, &problem.row_upper), (&least, &form.q));
    for (read, written) in [(&problem.rows, &form.m), (&problem.quadratic, &form.quadratic)] {
        assert_eq!(
            nonzero(read.iter().map(|(value, (i, j))| (i, j, value))),
            nonzero(written.triplet_iter())
        );
    }
    for name in ["on[a_b,2]", "on[a_b,2]~2", "on[a_b,2]~3"] {
        assert!(model.column_names.iter().any(|column| column == name), "{name}");
    }
    assert!(model.column_names.iter().chain(&model.row_names).all(|name| name.len() <= 255));
}

#[test]
fn the_matrix_market_folder_holds_the_whole_form() {
    let ((case, form), folder) = (sample(), tempfile::tempdir().unwrap());
    write_matrix_market(folder.path(), &case, &form).unwrap();
    let text = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    let numbers = |name: &str| -> Vec<Vec<f64>> {
        let line = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
        text(name).lines().skip(1).map(line).collect()
    };
    for (name, matrix) in [("M.mtx", &form.m), ("Q_objective.mtx", &form.quadratic)] {
        let mut expected = vec![[matrix.nrows(), matrix.ncols(), matrix.nnz()].map(|n| n as f64)];
        expected
            .extend(matrix.triplet_iter().map(|(i, j, &v)| [i as f64 + 1.0, j as f64 + 1.0, v]));
        assert_eq!(numbers(name), expected);
    }
    assert_eq!(
        (&numbers("q.mtx")[1..].concat(), &numbers("c.mtx")[1..].concat()),
        (&form.q, &form.c)
    );
    assert!(text("rows.csv").contains(",\"flow[x_to_y,2]\",60\n"));
    assert!(text("columns.csv").contains(",\"on[a_b,1]\",0,1,1\n"));
    assert_eq!(text("objective.csv"), "constant\n12.5\n");
}
