//! Makes a link of a DC line.
//!
//! MATPOWER's line takes `PMIN ≤ P ≤ PMAX` at its from bus, and gives `P − (LOSS0 + LOSS1·P)` at the
//! other. A link can always stand idle, and loses power whichever way it sends.

use uc_model::validate::Subject;
use uc_model::{Case, Constraint, CostPoint, Link, Quantity, Term};

use super::columns::{DCLINE_STATUS, F_BUS, LOSS0, LOSS1, MODEL, PMAX, PMIN, T_BUS};
use super::gencost::Cost;
use super::site::Site;
use super::syntax::Row;
use crate::case::Diagnostic;
use crate::case::limits::UNLIMITED_MW;
use crate::case::log::Log;
use crate::case::origins::Origins;

const COST_ROUNDING: f64 = 1e-9;

/// The link for a grid that joins another case, where the two mean exactly the same.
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
    Ok(nearest_link(index, row))
}

fn nearest_link(index: usize, row: &Row) -> Link {
    let [from, to] = [F_BUS, T_BUS].map(|end| row.get(end).to_string());
    let most = row.get(PMAX).clamp(0.0, UNLIMITED_MW);
    let mut link = Link::new(format!("DC{}", index + 1), from, to, most);
    link.reverse_mw = Some(row.get(PMIN).clamp(-UNLIMITED_MW, 0.0).abs());
    link.efficiency = 1.0 - row.get(LOSS1);
    link
}

/// Adds the DC lines of a whole case. A constant loss is a load at the far end, and a range that
/// leaves out 0 is a constraint on the link's flow.
pub(super) fn add(
    rows: &[Row],
    costs: &[Row],
    site: &mut Site,
    case: &mut Case,
    origins: &mut Origins,
    log: &mut Log,
) {
    let (file, mut links) = (site.file.clone(), Vec::new());
    if rows.is_empty() || !super::has_columns(&file, "dcline", rows, LOSS1, log) {
        return;
    }
    for (index, row) in rows.iter().enumerate().filter(|it| it.1.get(DCLINE_STATUS) != 0.0) {
        let [Some(_), Some(to)] = [F_BUS, T_BUS].map(|end| site.bus(row, end, log)) else {
            continue;
        };
        let (least, most, mut link) = (row.get(PMIN), row.get(PMAX), nearest_link(index, row));
        if least > most {
            let problem = format!("is above the PMAX of {most} MW");
            log.fault(row.at(&file, PMIN, &problem, "Lower it, or raise PMAX."));
        }
        if row.get(LOSS1) != 0.0 && least < 0.0 {
            let problem = "is lost whichever way the DC line sends, though in MATPOWER it is gained \
                           when the flow is backwards";
            log.warn(row.at(&file, LOSS1, problem, "For the same result in both, set PMIN to 0."));
        }
        if !costs.is_empty() {
            link.cost = log.keep(cost(&file, row, costs.get(index))).unwrap_or(0.0);
        }
        site.constant_mw[to] += row.get(LOSS0);
        if least > 0.0 || most < 0.0 {
            let flow = Term::new(&link.name, Quantity::Flow, 1.0);
            let mut range = Constraint::new(format!("{} range", link.name), vec![flow]);
            (range.min, range.max) = ((least > 0.0).then_some(least), (most < 0.0).then_some(most));
            origins.line(Subject::Constraint(case.constraints.len()), &file, row.line);
            case.constraints.push(range);
        }
        origins.line(Subject::Link(links.len()), &file, row.line);
        links.push(link);
    }
    if let Some(network) = &mut case.network {
        network.links = links;
    }
}

/// The cost per MWh that a row of `dclinecost` comes to.
fn cost(file: &str, line: &Row, row: Option<&Row>) -> Result<f64, Diagnostic> {
    let missing = || line.at(file, F_BUS, "this DC line has no row in dclinecost", "Add one.");
    let row = row.ok_or_else(missing)?;
    let cost = Cost::read(file, row)?;
    let (least, most) = (line.get(PMIN).max(-UNLIMITED_MW), line.get(PMAX).min(UNLIMITED_MW));
    let price = cost.at(1.0).max(0.0);
    let is_priced = |it: &CostPoint| {
        (it.cost_per_h - price * it.mw.abs()).abs() <= COST_ROUNDING * (1.0 + it.cost_per_h.abs())
    };
    if cost.pieces(least, most).is_some() && cost.corners(least, most).iter().all(is_priced) {
        return Ok(price);
    }
    let problem = "a link's cost is one price, not below 0, for each MWh that it sends either way";
    Err(row.at(file, MODEL, problem, "Give this row of dclinecost such a cost."))
}
