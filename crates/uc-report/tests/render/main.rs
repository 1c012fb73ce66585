//! Both renderers, on schedules made by a merit-order rule.

mod cases;
mod html;
mod market;
mod merit;
mod table;
mod types;
