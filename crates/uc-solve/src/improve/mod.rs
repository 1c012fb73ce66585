//! Step 4, improve: local search around the incumbent.

mod anneal;
mod merge;
mod windows;

pub(crate) use anneal::{anneal, can_anneal};
pub(crate) use windows::Windows;
