//! Each rule of the checker, tripped by a small schedule; and of validation, by a small case.

mod grid;
mod islands;
mod reserves;
mod stores;
mod system;
mod units;
mod validation;

use uc_model::check::{Rule, check};
use uc_model::{Case, Schedule};

/// Asserts exactly these violations, as (rule, period, amount).
#[track_caller]
fn expect(case: &Case, schedule: &Schedule, expected: &[(Rule, usize, f64)]) {
    let round = |amount: f64| (amount * 1e6).round() / 1e6;
    let found = check(case, schedule).unwrap();
    let found: Vec<_> = found.iter().map(|v| (v.rule, v.period, round(v.amount))).collect();
    assert_eq!(found, expected);
}

/// The first violation as the user reads it.
fn sentence(case: &Case, schedule: &Schedule) -> String {
    check(case, schedule).unwrap()[0].to_string()
}
