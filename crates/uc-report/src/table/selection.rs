//! Chooses the rows of the Gantt table.

use super::TableOptions;
use crate::number::{count, whole};
use crate::rows::{Kind, Row};
use crate::sheets::keep;
use crate::text::list;
use crate::view::View;

/// More units than this are abridged.
const MOST_UNITS: usize = 50;
/// The units that keep their own rows then.
const SAMPLE_UNITS: usize = 12;
/// More renewables, or stores, than this share one row.
const MOST_OTHERS: usize = 8;
const MOST_IDLE_NAMES: usize = 50;

pub(super) struct Selection {
    pub rows: Vec<Row>,
    /// The line that names the units that never run.
    pub idle: Option<String>,
    /// What was left out.
    pub notes: Vec<String>,
    pub abridged: bool,
}

/// The sources of a kind that pass the filter.
pub(super) fn chosen(view: &View, kind: Kind, options: &TableOptions) -> Vec<usize> {
    let passes = |name: &str| options.units.as_ref().is_none_or(|filter| filter.contains(name));
    let names = view.names(kind);
    (0..names.len()).filter(|i| passes(names[*i])).collect()
}

pub(super) fn select(view: &View, options: &TableOptions) -> Selection {
    let units = chosen(view, Kind::Unit, options);
    let (running, idle): (Vec<_>, Vec<_>) = units.iter().partition(|unit| view.runs(**unit));
    let mut notes = Vec::new();
    let mut rows = if running.len() > options.limit(MOST_UNITS) {
        sample(view, running, &mut notes)
    } else {
        view.rows(Kind::Unit, running, usize::MAX)
    };
    let most_others = if options.units.is_some() { MOST_UNITS } else { MOST_OTHERS };
    for kind in [Kind::Renewable, Kind::Store] {
        rows.extend(view.rows(kind, chosen(view, kind, options), options.limit(most_others)));
    }
    let most_names = if idle.len() > MOST_IDLE_NAMES { options.limit(8) } else { idle.len() };
    let abridged = most_names < idle.len() || rows.iter().any(|row| row.members.len() > 1);
    let names = view.names(Kind::Unit);
    let idle: Vec<&str> = idle.into_iter().map(|unit| names[unit]).collect();
    let idle = (!idle.is_empty())
        .then(|| format!("Never on ({}): {}", whole(idle.len()), list(&idle, most_names)));
    if options.units.is_some() {
        let (shown, fleet) = (whole(units.len()), count(names.len(), "unit"));
        notes.push(format!("The filter picks {shown} of {fleet}; the totals cover all."));
    }
    Selection { rows, idle, notes, abridged }
}

/// The units that start or stop hold the decisions, so they keep their rows before base load does.
fn sample(view: &View, running: Vec<usize>, notes: &mut Vec<String>) -> Vec<Row> {
    let cycles = |unit: usize| view.timelines[unit].spells.len() > 1;
    let bonus = view.energy(&view.thermal).abs();
    let weight = |unit: usize| view.unit_energy(unit) + if cycles(unit) { bonus } else { 0.0 };
    let mut shown = running.clone();
    let which = "running units: the largest producers, with priority to those that start or \
                 stop. The others share rows";
    notes.extend(keep(&mut shown, SAMPLE_UNITS, which, weight));
    let others = running.into_iter().filter(|unit| !shown.contains(unit));
    let (cycling, steady): (Vec<_>, Vec<_>) = others.partition(|unit| cycles(*unit));
    let mut rows = view.rows(Kind::Unit, shown, usize::MAX);
    for (members, what) in [(cycling, "cycling"), (steady, "always on")] {
        if !members.is_empty() {
            rows.push(view.row(Kind::Unit, format!("+{} {what}", whole(members.len())), members));
        }
    }
    rows
}
