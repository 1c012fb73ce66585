//! Makes a line of a branch, and says when its angle limits would matter.

use uc_model::Line;

use super::columns::*;
use super::syntax::Row;
use crate::case::Diagnostic;
use crate::case::limits::UNLIMITED_MW;

/// The base on which a [`Line`] has its phase shift.
const BASE_MVA: f64 = 100.0;
/// Stands for a reactance of 0. It is far below any real one, and leaves the flows well computed.
pub(super) const TIE_REACTANCE: f64 = 1e-7;

/// The flow that an angle across a branch drives through it.
fn flow_mw(degrees: f64, line: &Line, base_mva: f64) -> f64 {
    degrees.to_radians() * base_mva / line.reactance_pu
}

pub(super) fn describe(line: &Line) -> String {
    format!("branch {} from bus {} to bus {}", line.name, line.from_bus, line.to_bus)
}

pub(super) fn branch(index: usize, row: &Row, base_mva: f64) -> Line {
    let tap = if row.get(TAP) == 0.0 { 1.0 } else { row.get(TAP) };
    let [from, to] = [F_BUS, T_BUS].map(|end| row.get(end).to_string());
    let reactance = if row.get(BR_X) == 0.0 { TIE_REACTANCE } else { row.get(BR_X) * tap };
    let mut line = Line::new(format!("L{}", index + 1), from, to, reactance);
    let rating = |column| Some(row.get(column)).filter(|&mw| mw != 0.0 && mw != f64::INFINITY);
    // Flows depend on the reactances' base only through a shift, which is therefore scaled to ours.
    line.phase_shift_deg = row.get(SHIFT) * (base_mva / BASE_MVA);
    line.limit_mw = rating(RATE_A);
    line.emergency_limit_mw = rating(RATE_C).or(line.limit_mw.map(|_| UNLIMITED_MW));
    line
}

/// An angle limit matters only if the branch reaches it within its rating.
pub(super) fn angle_warning(
    file: &str,
    row: &Row,
    line: &Line,
    base_mva: f64,
) -> Option<Diagnostic> {
    let (low, high) = (row.get(ANGMIN), row.get(ANGMAX));
    // Two zeros mean no limit, but one alone is a limit.
    if (low, high) == (0.0, 0.0) || row.values.len() <= ANGMAX.1 {
        return None;
    }
    let reach = line.limit_mw.unwrap_or(f64::INFINITY) / flow_mw(1.0, line, base_mva).abs();
    let shift = row.get(SHIFT);
    let binds = |&(_, limit, shift): &(Column, f64, f64)| limit < 360.0 && limit - shift < reach;
    let (column, ..) = [(ANGMIN, -low, -shift), (ANGMAX, high, shift)].into_iter().find(binds)?;
    let problem = format!(
        "the angle limit of {} is not applied, though it is tighter than the rating",
        describe(line)
    );
    // Adding 0 drops the sign of a zero.
    let mw = flow_mw(row.get(column) - shift, line, base_mva) + 0.0;
    let remedy = if low == -high && shift == 0.0 && high > 0.0 && mw.abs() >= 0.1 {
        format!("To apply it, set RATE_A to {:.1}.", mw.abs())
    } else {
        let side = if (column == ANGMIN) == (line.reactance_pu > 0.0) { "least" } else { "most" };
        format!(
            "No rating can stand in for it: check in the result that the flow from bus {} is at \
             {side} {mw:.1} MW.",
            line.from_bus
        )
    };
    Some(row.at(file, column, &problem, &remedy))
}
