//! The `lines` and `links` of a JSON result.

use uc_model::{Case, Dispatch, Line};

use super::document::{Document, LineEntry, LinkEntry};
use super::part::Part;
use super::values::{derived, named};
use crate::case::ReadError;
use crate::result::figures;
use crate::result::implied::UNKNOWN;

pub(super) fn add(part: &mut Document, case: &Case, dispatch: &Dispatch) {
    let entry = |index: usize, line: &Line| {
        let (flow, overload) = (dispatch.flow_mw.get(index), dispatch.overload_mw.get(index));
        let overload = overload.filter(|mw| line.overload_cost.is_some() || figures::is_used(mw));
        let congested = flow.and_then(|mw| {
            let full = (0..mw.len()).filter(|&t| figures::is_congested(line, t, mw[t]));
            derived(full.map(|t| case.first_period + t).collect())
        });
        let entry = LineEntry { flow_mw: flow.cloned(), overload_mw: overload.cloned(), congested };
        flow.or(overload).map(|_| entry)
    };
    let lines = case.lines().iter().enumerate();
    part.lines = named(lines.filter_map(|(index, line)| Some((&line.name, entry(index, line)?))));
    let sent = dispatch.link_mw.iter().map(|mw| LinkEntry { flow_mw: mw.clone() });
    part.links = named(case.links().iter().map(|link| &link.name).zip(sent));
}

pub(super) fn read(
    reader: &Part<'_>,
    part: &Document,
    dispatch: &mut Dispatch,
) -> Result<(), ReadError> {
    let (case, rosters) = (reader.case, reader.rosters);
    // Overloads may be given alone, and for some lines. Flows are for all lines, or none.
    let mut entries = part.lines.iter().flat_map(|named| &named.0);
    if entries.any(|(_, entry)| entry.flow_mw.is_some() || entry.overload_mw.is_none()) {
        for (path, entry) in reader.all("lines", &rosters.lines, &part.lines)? {
            dispatch.flow_mw.push(reader.series(&path, "flow_mw", entry.flow_mw.as_ref())?);
        }
    }
    let entries = case.lines().iter().zip(reader.some("lines", &rosters.lines, &part.lines)?);
    for ((line, entry), mw) in entries.zip(&mut dispatch.overload_mw) {
        match entry.and_then(|entry| entry.overload_mw.as_ref()) {
            None if line.overload_cost.is_some() => mw.fill(UNKNOWN),
            None => {}
            given => *mw = reader.series(&format!("lines.{}", line.name), "overload_mw", given)?,
        }
    }
    if part.links.is_none() && !case.links().is_empty() {
        let remedy =
            "A link's flow is chosen, so it cannot be worked out. Give links.NAME.flow_mw.";
        return Err(reader.fault("links", "is missing", remedy));
    }
    let links = reader.all("links", &rosters.links, &part.links)?;
    for (mw, (path, entry)) in dispatch.link_mw.iter_mut().zip(links) {
        *mw = reader.series(&path, "flow_mw", Some(&entry.flow_mw))?;
    }
    Ok(())
}
