//! Both renderers, on schedules made by a merit-order rule.

mod cases;
mod html;
mod merit;
mod table;
