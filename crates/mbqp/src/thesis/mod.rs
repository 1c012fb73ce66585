//! The thesis's schemes.
use crate::{Problem, Settings, Solution, Status};
pub(crate) fn solve(
    _: &Problem,
    _: &crate::qp::Qp,
    _: &Settings,
    _: &crate::watch::Watch,
) -> Solution {
    Solution::new(Status::Unknown)
}
