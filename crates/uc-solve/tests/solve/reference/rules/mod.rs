//! Every rule of a case, straight from its definition. Only the case's plain fields are read.

mod commitment;
mod grid;
mod products;
mod source;
mod store;
mod sums;
mod unit;

pub(crate) use commitment::{commitment_cost, patterns};
pub(crate) use grid::add_balance;
pub(crate) use products::require_reserves;
pub(crate) use source::add_source;
pub(crate) use store::add_store;
pub(crate) use sums::{impose_budgets, impose_constraints};
pub(crate) use unit::add_unit;

use super::qp::Terms;

/// A generator, renewable or store, in a QP's variables.
pub(crate) struct Actor<'a> {
    pub(crate) label: Label<'a>,
    pub(crate) bus: Option<&'a str>,
    pub(crate) periods: Vec<Doing>,
}

/// What other tables know an actor by.
#[derive(Clone, Copy)]
pub(crate) struct Label<'a> {
    pub(crate) name: &'a str,
    pub(crate) kind: Option<&'a str>,
    pub(crate) role: Role<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Role<'a> {
    Unit(&'a uc_model::Generator),
    Source,
    Store,
}

/// What an actor does in one period.
#[derive(Default)]
pub(crate) struct Doing {
    /// The MW that it gives. A store lists its charge and then its discharge.
    pub(crate) output: Terms,
    /// What it holds of the scenario's own reserve.
    pub(crate) reserve: Terms,
    /// What it holds of each product.
    pub(crate) held: Vec<Terms>,
    /// All that it burns in the period.
    pub(crate) fuel: Terms,
    pub(crate) is_on: bool,
    pub(crate) starts: bool,
}

/// The value of a series in period `t`, if it has one.
fn at<T: Copy>(series: &[Option<T>], t: usize) -> Option<T> {
    if series.is_empty() { None } else { series[t] }
}

fn limit(given: Option<f64>) -> f64 {
    given.unwrap_or(f64::INFINITY)
}
