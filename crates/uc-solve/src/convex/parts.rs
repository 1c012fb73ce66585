//! Splits a form into smaller problems, such as one for each scenario.

use mbqp::Problem;
use sprs::CsMat;
use uc_model::form::Index;

/// One of them, without the constant of the objective.
pub(super) struct Part {
    pub(super) problem: Problem,
    pub(super) index: Index,
    /// The places of its columns and rows in the whole.
    pub(super) columns: Vec<usize>,
    pub(super) rows: Vec<usize>,
}

/// `None` if there is only one scenario, or if anything ties two together.
///
/// What belongs to no scenario, such as the choice of a start's cost, goes with the first.
pub(super) fn by_scenario(problem: &Problem, index: &Index) -> Option<Vec<Part>> {
    let of_column: Vec<usize> =
        index.columns.iter().map(|it| it.scenario.unwrap_or(0) as usize).collect();
    let is_apart = of_column.iter().any(|&it| it > 0)
        && problem.quadratic.iter().all(|(_, (i, j))| of_column[i] == of_column[j])
        && problem.rows.outer_iterator().all(|row| part_of(row.indices(), &of_column).is_some());
    is_apart.then(|| split(problem, index, &of_column))
}

/// The part of a row with these columns, if they all have the same one.
fn part_of(columns: &[usize], of_column: &[usize]) -> Option<usize> {
    let own = columns.first().map_or(0, |&j| of_column[j]);
    columns.iter().all(|&j| of_column[j] == own).then_some(own)
}

/// Gives each column to the part with its number. Rows that reach into several parts are left out.
pub(super) fn split(problem: &Problem, index: &Index, of_column: &[usize]) -> Vec<Part> {
    let count = 1 + of_column.iter().max().unwrap_or(&0);
    let (mut members, mut place_of) = (vec![(Vec::new(), Vec::new()); count], Vec::new());
    for (j, &s) in of_column.iter().enumerate() {
        place_of.push(members[s].0.len());
        members[s].0.push(j);
    }
    for (i, row) in problem.rows.outer_iterator().enumerate() {
        part_of(row.indices(), of_column).inspect(|&own| members[own].1.push(i));
    }
    members.retain(|(columns, rows)| columns.len() + rows.len() > 0);
    let part = |(columns, rows): (Vec<usize>, Vec<usize>)| {
        let mut own = Problem::new(pick(&problem.linear, &columns));
        own.rows = pick_rows(&problem.rows, &rows, &place_of, columns.len());
        own.quadratic = pick_rows(&problem.quadratic, &columns, &place_of, columns.len());
        (own.lower, own.upper) = (pick(&problem.lower, &columns), pick(&problem.upper, &columns));
        (own.row_lower, own.row_upper) =
            (pick(&problem.row_lower, &rows), pick(&problem.row_upper, &rows));
        own.binary = pick(&problem.binary, &columns);
        let mut labels = Index::default();
        (labels.columns, labels.rows) = (pick(&index.columns, &columns), pick(&index.rows, &rows));
        own.linking_rows = crate::engine::linking_rows(&labels);
        Part { problem: own, index: labels, columns, rows }
    };
    members.into_iter().map(part).collect()
}

pub(super) fn pick<T: Copy>(all: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map(|&place| all[place]).collect()
}

fn pick_rows(matrix: &CsMat<f64>, rows: &[usize], place_of: &[usize], width: usize) -> CsMat<f64> {
    let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    for row in rows.iter().filter_map(|&i| matrix.outer_view(i)) {
        columns.extend(row.indices().iter().map(|&j| place_of[j]));
        values.extend_from_slice(row.data());
        starts.push(columns.len());
    }
    CsMat::new((rows.len(), width), starts, columns, values)
}
