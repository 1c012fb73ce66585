//! Reading, validating and writing cases.

mod faults;
mod matpower;
mod mutations;
mod pglib;
mod spellings;
mod support;
mod times;
mod validation;
mod writing;
