//! Random cases, and their answers by brute force.
//!
//! Nothing here uses the formulation or the engine: the rules are written out afresh, and Clarabel
//! solves the QPs. The crate's unit tests include this module too.

pub(crate) mod constraints;
pub(crate) mod mixed;
pub(crate) mod noise;
pub(crate) mod oracle;
pub(crate) mod qp;
pub(crate) mod random;
pub(crate) mod rules;
#[allow(dead_code, reason = "only the unit tests see raw bounds")]
pub(crate) mod truth;

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs the test on the first `count` seeds, or on those in `UC_SEEDS`, such as `0..5000`.
pub(crate) fn for_seeds(count: u64, mut test: impl FnMut(u64)) {
    let seeds = std::env::var("UC_SEEDS").map_or(0..count, |range| {
        let (from, to) = range.split_once("..").expect("UC_SEEDS is a range such as 0..5000");
        from.parse().unwrap()..to.parse().unwrap()
    });
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| test(seed))).is_err();
    let failed: Vec<u64> = seeds.filter(fails).collect();
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
}

/// Whether two costs agree to the accuracy of the solvers. Infinity agrees with itself.
pub(crate) fn agree(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-3 + 5e-7 * a.abs().min(b.abs())
}
