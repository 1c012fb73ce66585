//! Reading, validating and writing cases.

mod constraints;
mod costs;
mod counts;
mod demand;
mod faults;
mod flags;
mod fuels;
mod grids;
mod matpower;
mod matpower_cases;
mod mutations;
mod own_tables;
mod pglib;
mod round_trips;
mod rts_gmlc;
mod series;
mod shapes;
mod shares;
mod spellings;
mod support;
mod system;
mod times;
mod unread;
mod validation;
mod workbooks;
mod writing;
