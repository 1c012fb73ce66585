//! Sets aside what a result says of lines that its case leaves out, such as those out of service.

use std::collections::{BTreeSet, HashSet};

use super::document::Document;
use crate::case::Diagnostic;
use crate::case::text::quote_all;
use crate::result::roster::Roster;

/// Removes those lines' entries, and returns a warning that names them.
pub(super) fn remove(
    file: &str,
    document: &mut Document,
    lines: &Roster<'_>,
) -> Option<Diagnostic> {
    let mut removed = BTreeSet::new();
    remove_flows(document, lines, &mut removed);
    for (_, scenario) in document.scenarios.iter_mut().flat_map(|named| &mut named.0) {
        remove_flows(scenario, lines, &mut removed);
    }
    if let Some(outages) = &mut document.skipped_outages {
        outages.retain(|name| !removed.contains(name));
    }
    (!removed.is_empty()).then(|| {
        let problem = format!(
            "has flows that are not read, on lines that the case lacks or leaves out as out of \
             service: {}",
            quote_all(removed.iter())
        );
        let remedy = "The schedule is held to the grid without them. Solve again for that grid.";
        Diagnostic::new(file, problem, remedy).in_column("lines")
    })
}

/// Nothing is removed unless every line of the case is listed. Short of that, an unknown name is
/// more likely misspelt, or the result is for another grid.
fn remove_flows(part: &mut Document, lines: &Roster<'_>, removed: &mut BTreeSet<String>) {
    let Some(entries) = part.lines.as_mut().map(|named| &mut named.0) else { return };
    let names = || entries.iter().map(|(name, _)| name);
    let exact: HashSet<usize> = names()
        .filter(|name| lines.has_exactly(name))
        .filter_map(|name| lines.find(name))
        .collect();
    // Beside an entry for L1, one for L-1 is for another line.
    let line_of = |name: &str| {
        lines.find(name).filter(|line| lines.has_exactly(name) || !exact.contains(line))
    };
    let listed: HashSet<usize> = names().filter_map(|name| line_of(name)).collect();
    if !listed.is_empty() && listed.len() == lines.names.len() {
        removed.extend(names().filter(|name| line_of(name).is_none()).cloned());
        entries.retain(|(name, _)| line_of(name).is_some());
    }
}
