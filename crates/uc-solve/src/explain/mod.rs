//! Says why a case, or a commitment, has no schedule.

use uc_model::Explanation;
use uc_model::form::internal::Model;

use crate::progress::Control;

/// Explains a case that is proven to have no schedule.
pub(crate) fn case(_model: &Model, _control: Control) -> Explanation {
    Explanation::default()
}

/// Explains a commitment that is proven to have no dispatch.
pub(crate) fn commitment(_model: &Model, _on: &[Vec<bool>], _control: Control) -> Explanation {
    Explanation::default()
}
