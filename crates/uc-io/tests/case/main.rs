//! Reading, validating and writing cases.

mod constraints;
mod costs;
mod counts;
mod demand;
mod faults;
mod fuels;
mod grids;
mod matpower;
mod mutations;
mod pglib;
mod round_trips;
mod series;
mod shares;
mod spellings;
mod support;
mod system;
mod times;
mod unread;
mod validation;
mod writing;
