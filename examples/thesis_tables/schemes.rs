//! The schemes of tables 3.1 to 3.3, and the figures that the thesis gives for them.

use mbqp::Method;

/// The number of problems in each of the thesis's tables.
pub(crate) const TABLE_ROWS: usize = 19;

pub(crate) struct Scheme {
    pub(crate) name: &'static str,
    pub(crate) method: Method,
    /// The entries of the thesis's `obj_difference` column that are above 0, in percent.
    pub(crate) published_percents: &'static [f64],
    /// The median of the thesis's `it1` column.
    pub(crate) published_it1: f64,
}

pub(crate) const SCHEMES: [Scheme; 3] = [
    Scheme {
        name: "Fixed, ρ = 999,999",
        method: Method::FixedPenalty(999_999.0),
        published_percents: &[0.988, 0.465, 1.432, 0.047, 0.053],
        published_it1: 501.0,
    },
    Scheme {
        name: "Increasing from ρ = 1",
        method: Method::IncreasingPenalty(1.0),
        published_percents: &[0.47, 1.38, 1.43],
        published_it1: 501.0,
    },
    Scheme {
        name: "Increasing from ρ = 99,999",
        method: Method::IncreasingPenalty(99_999.0),
        published_percents: &[0.99, 1.53, 0.47, 1.38, 1.08, 0.05, 0.05],
        published_it1: 447.0,
    },
];
