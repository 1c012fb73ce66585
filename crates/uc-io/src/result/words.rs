//! How result files spell the model's choices.

use uc_model::{Balance, PriceKind, Security, Status, StopReason};

pub(super) const BALANCES: [(&str, Balance); 2] =
    [("exact", Balance::Exact), ("at-least", Balance::AtLeast)];
pub(super) const SECURITIES: [(&str, Security); 2] =
    [("intact", Security::Intact), ("n-1", Security::NMinus1)];
pub(super) const PRICE_KINDS: [(&str, PriceKind); 2] =
    [("dispatch", PriceKind::Dispatch), ("convex-hull", PriceKind::ConvexHull)];
pub(super) const STATUSES: [(&str, Status); 4] = [
    ("optimal", Status::Optimal),
    ("feasible", Status::Feasible),
    ("infeasible", Status::Infeasible),
    ("unknown", Status::Unknown),
];

pub(super) fn spell<T: PartialEq>(words: &[(&str, T)], choice: T) -> String {
    words.iter().find(|word| word.1 == choice).map_or("unknown", |word| word.0).to_owned()
}

pub(super) fn recognise<T: Copy>(words: &[(&str, T)], text: &str) -> Option<T> {
    words.iter().find(|word| word.0.eq_ignore_ascii_case(text)).map(|word| word.1)
}

pub(super) fn stop_reason(text: &str) -> Option<StopReason> {
    use StopReason::*;
    [GapReached, Proven, TimeLimit, Interrupted, Stalled, MethodEnded, BoundDropped]
        .into_iter()
        .find(|reason| reason.to_string().eq_ignore_ascii_case(text))
}

/// The state that a number stands for. Other solvers leave a little noise in their binaries.
pub(super) fn as_flag(value: f64) -> Option<bool> {
    let on = value > 0.5;
    ((value - f64::from(on)).abs() <= 1e-5).then_some(on)
}
