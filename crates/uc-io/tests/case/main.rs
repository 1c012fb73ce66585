//! Reading, validating and writing cases.

mod constraints;
mod costs;
mod demand;
mod faults;
mod grids;
mod matpower;
mod mutations;
mod pglib;
mod spellings;
mod support;
mod times;
mod unread;
mod validation;
mod writing;
