//! The coupling rows that the tree adds: branches and cuts. They hold only on and start values.

use uc_model::decomposition::Plan;

/// A class's plan, as a master problem knows it.
#[derive(Clone)]
pub(super) struct Column {
    pub(super) class: usize,
    pub(super) cost: f64,
    pub(super) on: Vec<bool>,
    pub(super) starts: Vec<bool>,
    /// What one member adds to each of the case's rows.
    pub(super) activities: Vec<f64>,
}

impl Column {
    pub(super) fn new(class: usize, plan: Plan, activities: Vec<f64>) -> Self {
        Self { class, cost: plan.cost, on: plan.on, starts: plan.starts, activities }
    }

    pub(super) fn follows(&self, states: &[Option<bool>]) -> bool {
        self.on.iter().zip(states).all(|(&on, &state)| state != Some(!on))
    }
}

/// What a row multiplies the on and start values of each unit of a class by, in one period.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Term {
    pub(super) class: usize,
    pub(super) period: usize,
    pub(super) on: f64,
    pub(super) start: f64,
}

/// `lower ≤ Σ terms ≤ upper`
#[derive(Debug, Clone, PartialEq)]
pub(super) struct CommitmentRow {
    /// In order of class.
    pub(super) terms: Vec<Term>,
    pub(super) lower: f64,
    pub(super) upper: f64,
    /// Whether it is implied by the node's other rows, and so may be dropped.
    pub(super) is_cut: bool,
}

impl CommitmentRow {
    pub(super) fn terms_of(&self, class: usize) -> impl Iterator<Item = &Term> {
        let first = self.terms.partition_point(|term| term.class < class);
        self.terms[first..].iter().take_while(move |term| term.class == class)
    }

    pub(super) fn activity(&self, column: &Column) -> f64 {
        let of_term = |term: &Term| {
            term.on * f64::from(column.on[term.period])
                + term.start * f64::from(column.starts[term.period])
        };
        self.terms_of(column.class).map(of_term).sum()
    }

    /// The nearest dual at which the Lagrangian is finite.
    pub(super) fn admissible(&self, dual: f64) -> f64 {
        let bound = if dual > 0.0 { self.lower } else { self.upper };
        if bound.is_finite() { dual } else { 0.0 }
    }
}

/// How many units of each class a mix has on, and starting, as `[class][period]`.
pub(super) struct Mix {
    pub(super) on: Vec<Vec<f64>>,
    pub(super) starts: Vec<Vec<f64>>,
}
