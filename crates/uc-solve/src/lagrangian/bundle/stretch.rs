//! Cuts a long case's plans into stretches of time, which the master mixes apart.
//!
//! A mix of whole plans needs ever more of them as the case grows, since a plan that is right for one day
//! is wrong for another. Stretches need no more than a short case does. At a *seam*, where two meet, the
//! master asks that both have as much of a class in each state, and with ramps as much power:
//!
//! ```text
//! Σ share·(figure after its last period) = Σ share of the next stretch·(figure before its first)
//! ```
//!
//! A state includes how long it has lasted, so the mix keeps the minimum times. It keeps the ramps only in
//! the mean. But it only guides the duals, and no bound rests on it.

use std::collections::BTreeSet;
use std::ops::Range;

use uc_model::decomposition::{Plan, Row, System};

use crate::accuracy::ZERO_MW;

/// The periods of a stretch, in a case that is cut.
const PERIODS: usize = 48;

/// How a plan stands at a seam.
#[derive(Default)]
pub(super) struct Boundary {
    /// Whether it is on, and for how many periods, as far as that matters. `None` at an end of the case.
    pub(super) state: Option<(bool, usize)>,
    /// By scenario. Empty without ramps.
    pub(super) power_mw: Vec<f64>,
}

pub(super) struct Stretch {
    pub(super) periods: Range<usize>,
    /// The rows that reach into it, and their positions.
    pub(super) rows: Vec<Row>,
    pub(super) positions: Vec<usize>,
}

/// One stretch of a plan.
pub(super) struct Column {
    /// Only its states, power and cost.
    pub(super) plan: Plan,
    pub(super) before: Boundary,
    pub(super) after: Boundary,
    /// What it adds to each of the stretch's rows.
    pub(super) activities: Vec<f64>,
    /// Its weight in the last master's mix.
    pub(super) share: f64,
    /// The masters in a row that have had no use for it.
    pub(super) idle: usize,
}

/// The periods of each stretch of a case that is cut.
pub(crate) fn stretches(periods: usize) -> Vec<Range<usize>> {
    let count = periods.div_ceil(PERIODS);
    (0..count).map(|k| k * periods / count..(k + 1) * periods / count).collect()
}

/// The positions of the rows that reach into each of these stretches.
pub(crate) fn rows_in(stretches: &[Range<usize>], rows: &[Row]) -> Vec<Vec<usize>> {
    let mut positions = vec![Vec::new(); stretches.len()];
    for (r, periods) in rows.iter().map(Row::periods).enumerate() {
        let first = stretches.partition_point(|it| it.end <= periods.start);
        let end = stretches.partition_point(|it| it.start < periods.end);
        positions[first..end].iter_mut().for_each(|own| own.push(r));
    }
    positions
}

impl Stretch {
    pub(super) fn list(stretches: &[Range<usize>], rows: &[Row]) -> Vec<Self> {
        let stretch = |(periods, positions): (&Range<usize>, Vec<usize>)| Self {
            periods: periods.clone(),
            rows: positions.iter().map(|&r| rows[r].clone()).collect(),
            positions,
        };
        stretches.iter().zip(rows_in(stretches, rows)).map(stretch).collect()
    }

    /// `cost` is what the plan costs in this stretch.
    pub(super) fn column(
        &self,
        system: &System,
        resource: usize,
        whole: &Plan,
        cost: f64,
    ) -> Column {
        let (mut plan, first) = (Plan::default(), self.periods.start);
        let scenarios = || whole.power_mw.chunks(system.case().periods());
        plan.on = whole.on.get(self.periods.clone()).unwrap_or_default().to_vec();
        plan.power_mw = scenarios().flat_map(|mw| &mw[self.periods.clone()]).copied().collect();
        plan.cost = cost;
        let boundary = |end: usize| {
            if end == 0 || end == system.case().periods() {
                return Boundary::default();
            }
            let (unit, on) = (system.unit(resource), whole.on[end - 1]);
            let spell =
                whole.on[..end].iter().rev().take(unit.memory(on)).take_while(|&&it| it == on);
            let power = scenarios().map(|mw| mw[end - 1]).filter(|_| unit.has_ramps());
            Boundary { state: Some((on, spell.count())), power_mw: power.collect() }
        };
        let (before, after) = (boundary(first), boundary(self.periods.end));
        let activities =
            system.activities_within(&self.rows, resource, whole, self.periods.clone());
        Column { plan, before, after, activities, share: 0.0, idle: 0 }
    }
}

/// What a row of the master makes agree at a seam.
#[derive(Clone, Copy)]
pub(super) enum Figure {
    State(Option<(bool, usize)>),
    Power { scenario: usize },
}

impl Figure {
    /// Those in which the columns on the two sides of a seam differ. The shares of one state follow from
    /// those of the others.
    pub(super) fn at_seam(earlier: &[Column], later: &[Column]) -> Vec<Self> {
        let sides = || earlier.iter().map(|it| &it.after).chain(later.iter().map(|it| &it.before));
        let main = &earlier[0].after;
        let states: BTreeSet<_> =
            sides().map(|it| it.state).filter(|&it| it != main.state).collect();
        let differs =
            |&s: &usize| sides().any(|it| (it.power_mw[s] - main.power_mw[s]).abs() > ZERO_MW);
        let power =
            (0..main.power_mw.len()).filter(differs).map(|scenario| Self::Power { scenario });
        states.into_iter().map(Self::State).chain(power).collect()
    }

    pub(super) fn of(self, boundary: &Boundary) -> f64 {
        match self {
            Self::State(state) => f64::from(boundary.state == state),
            Self::Power { scenario } => boundary.power_mw[scenario],
        }
    }
}
