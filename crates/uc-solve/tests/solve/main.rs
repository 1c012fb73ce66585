//! The solver against brute force, against itself, and against answers worked out by hand.

mod consistency;
mod enumeration;
mod extremes;
mod infeasible;
mod prices;
mod reference;
mod stops;
mod support;
mod textbook;
mod tolerance;
