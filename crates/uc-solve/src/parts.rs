//! Splits a form into smaller problems, one for each scenario and stretch of time.

use mbqp::Problem;
use sprs::CsMat;
use uc_model::form::Index;

/// One of them, without the constant of the objective.
pub(crate) struct Part {
    pub(crate) problem: Problem,
    pub(crate) index: Index,
    /// The places of its columns and rows in the whole.
    pub(crate) columns: Vec<usize>,
    pub(crate) rows: Vec<usize>,
}

/// The parts, and whether they are the whole form. Rows that reach into several are left out. `None` if
/// there is only one part, or if the objective ties two together.
///
/// A stretch has this many periods. What belongs to no scenario, such as the choice of a start's cost,
/// goes with the first.
pub(crate) fn split(problem: &Problem, index: &Index, stretch: usize) -> Option<(Vec<Part>, bool)> {
    let stretches = 1 + index.columns.iter().map(|it| it.period as usize).max()? / stretch;
    let part_of = |scenario: Option<u32>, period: u32| {
        scenario.unwrap_or(0) as usize * stretches + period as usize / stretch
    };
    let of_column: Vec<usize> =
        index.columns.iter().map(|it| part_of(it.scenario, it.period)).collect();
    let count = 1 + of_column.iter().max()?;
    if count == 1 || problem.quadratic.iter().any(|(_, (i, j))| of_column[i] != of_column[j]) {
        return None;
    }
    let (mut members, mut place_of) = (vec![(Vec::new(), Vec::new()); count], Vec::new());
    for (j, &s) in of_column.iter().enumerate() {
        place_of.push(members[s].0.len());
        members[s].0.push(j);
    }
    let mut is_whole = true;
    for (i, row) in problem.rows.outer_iterator().enumerate() {
        let own = row.indices().first().map_or(0, |&j| of_column[j]);
        match row.indices().iter().all(|&j| of_column[j] == own) {
            true => members[own].1.push(i),
            false => is_whole = false,
        }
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
    Some((members.into_iter().map(part).collect(), is_whole))
}

fn pick<T: Copy>(all: &[T], places: &[usize]) -> Vec<T> {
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

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use uc_model::decomposition::{Restriction, System};
    use uc_model::{Case, Generator};

    use super::split;
    use crate::basis::Basis;
    use crate::dispatch::decided;
    use crate::engine::Task;
    use crate::progress::Channel;

    #[test]
    fn scenarios_fall_apart_only_once_the_commitment_is_decided() {
        let [mut coal, mut gas] = ["coal", "gas"].map(|name| Generator::new(name, 10.0, 100.0));
        (coal.linear_cost, gas.linear_cost) = (10.0, 40.0);
        let mut case = Case::new(vec![coal, gas], vec![60.0, 70.0]);
        (case.scenarios[0].name, case.scenarios[0].probability) = ("low".into(), 0.5);
        case.scenarios.push(case.scenarios[0].clone());
        (case.scenarios[1].name, case.scenarios[1].demand_mw) = ("high".into(), vec![150.0, 120.0]);
        let system = System::new(&case, Default::default()).unwrap();
        let (open, on) = (system.forced(), decided(&[vec![true; 2], vec![true; 2]]));
        let [open, on] =
            [&open, &on].map(|states| Task::new(&system, Restriction::new(states, system.rows())));
        let parts = |task: &Task| {
            split(&task.problem, &task.index, usize::MAX).map(|it| (it.0.len(), it.1))
        };
        assert_eq!([parts(&open), parts(&on)], [Some((2, false)), Some((2, true))]);

        let channel = Channel::default();
        for mut basis in [None, Some(Basis::default())] {
            let point = on.relax(1e-9, basis.as_mut(), channel.control(Duration::MAX)).unwrap();
            assert!((point.cost - (1900.0 + 4800.0) / 2.0).abs() < 1e-4, "{}", point.cost);
            let prices = system.market_prices(system.rows(), &on.decoder.duals(&point.duals));
            assert_eq!([0, 1].map(|s| prices[s].energy[1].round()), [10.0, 40.0]);
        }
    }
}
