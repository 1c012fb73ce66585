//! The solver against brute force, against itself, and against answers worked out by hand.

mod consistency;
mod constraints;
mod enumeration;
mod extremes;
mod features;
mod infeasible;
mod mixed;
mod network;
mod prices;
mod reference;
mod responses;
mod stops;
mod stores;
mod support;
mod textbook;
mod tolerance;
