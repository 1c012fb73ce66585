//! Makes a link of a DC line, where the two mean exactly the same.
//!
//! MATPOWER's line takes `PMIN ≤ P ≤ PMAX` at its from bus, and gives `P − (LOSS0 + LOSS1·P)` at the
//! other. A link can always stand idle, and loses power whichever way it sends.

use uc_model::Link;

use super::columns::{DCLINE_STATUS, F_BUS, LOSS0, LOSS1, PMAX, PMIN, T_BUS};
use super::syntax::Row;
use crate::case::Diagnostic;
use crate::case::limits::UNLIMITED_MW;

pub(super) fn link(
    file: &str,
    index: usize,
    row: &Row,
    has_costs: bool,
) -> Result<Link, Diagnostic> {
    let [from, to] = [F_BUS, T_BUS].map(|end| row.get(end).to_string());
    let (least, most, loss) = (row.get(PMIN), row.get(PMAX), row.get(LOSS1));
    let misfits = [
        (row.values.len() <= LOSS1.1, DCLINE_STATUS, "lacks some of its 17 columns"),
        (least > 0.0, PMIN, "cannot stand idle"),
        (most < 0.0, PMAX, "cannot stand idle"),
        (row.get(LOSS0) != 0.0, LOSS0, "has a constant loss"),
        (loss != 0.0 && least < 0.0, LOSS1, "gains power when it flows backwards"),
        (has_costs, DCLINE_STATUS, "has a cost in dclinecost"),
    ];
    if let Some((_, column, reason)) = misfits.into_iter().find(|it| it.0) {
        let problem =
            format!("the DC line from bus {from} to bus {to} {reason}, so no link is the same");
        let remedy = "Set its status to 0, and give the nearest link in links.csv.";
        return Err(row.at(file, column, &problem, remedy));
    }
    let mut link = Link::new(format!("DC{}", index + 1), from, to, most.min(UNLIMITED_MW));
    link.reverse_mw = Some(least.abs().min(UNLIMITED_MW));
    link.efficiency = 1.0 - loss;
    Ok(link)
}
