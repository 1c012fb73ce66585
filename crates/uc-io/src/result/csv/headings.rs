//! The headings that a column of a CSV result may have.

pub(super) const NAME: [&str; 3] = ["name", "generator", "unit"];
pub(super) const PERIOD: [&str; 6] = ["period", "time", "timestamp", "datetime", "hour", "t"];
pub(super) const ON: [&str; 3] = ["on", "commitment", "status"];
pub(super) const POWER: &[&str] = &["powermw", "power", "outputmw", "mw"];
pub(super) const RESERVE: &[&str] = &["reservemw", "reserve"];
pub(super) const FIGURES: [&[&str]; 2] = [POWER, RESERVE];
