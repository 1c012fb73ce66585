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
/// More renewables, stores or non-committable generators than this share one row, or one for each type.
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
fn chosen(view: &View, kind: Kind, options: &TableOptions) -> Vec<usize> {
    let passes = |name: &str| options.units.as_ref().is_none_or(|filter| filter.contains(name));
    let names = view.names(kind);
    view.all(kind).into_iter().filter(|i| passes(names[*i])).collect()
}

/// The generators that pass the filter, committable or not.
pub(super) fn generators(view: &View, options: &TableOptions) -> Vec<usize> {
    let mut units = [Kind::Unit, Kind::NonCommittable].map(|it| chosen(view, it, options)).concat();
    units.sort_unstable();
    units
}

pub(super) fn select(view: &View, options: &TableOptions) -> Selection {
    let units = chosen(view, Kind::Unit, options);
    let (running, idle): (Vec<_>, Vec<_>) = units.iter().partition(|unit| view.runs(**unit));
    let mut notes = Vec::new();
    let mut own = running.clone();
    if running.len() > options.limit(MOST_UNITS) {
        notes.extend(sample(view, &mut own));
    }
    let most_others = options.limit(if options.units.is_some() { MOST_UNITS } else { MOST_OTHERS });
    let others = [Kind::NonCommittable, Kind::Renewable, Kind::Store];
    let others = others.map(|kind| (kind, chosen(view, kind, options)));
    let rows_of = |group: Option<usize>| {
        let among = |kind, all: &[usize]| {
            group.map_or_else(|| all.to_vec(), |it| view.of_group(it, kind, all))
        };
        let mut rows = unit_rows(view, among(Kind::Unit, &running), &own);
        for (kind, all) in &others {
            let most = if all.len() > most_others { 1 } else { most_others };
            rows.extend(view.rows(*kind, among(*kind, all), most));
        }
        rows.into_iter().map(move |row| Row { group, ..row })
    };
    let rows: Vec<Row> = match view.groups.len() {
        0 => rows_of(None).collect(),
        groups => (0..groups).map(Some).flat_map(rows_of).collect(),
    };
    let most_names = if idle.len() > MOST_IDLE_NAMES { options.limit(8) } else { idle.len() };
    let abridged = most_names < idle.len() || rows.iter().any(|row| row.members.len() > 1);
    let names = view.names(Kind::Unit);
    let idle: Vec<&str> = idle.into_iter().map(|unit| names[unit]).collect();
    let idle = (!idle.is_empty())
        .then(|| format!("Never on ({}): {}", whole(idle.len()), list(&idle, most_names)));
    if options.units.is_some() {
        let (shown, fleet) = (whole(generators(view, options).len()), count(names.len(), "unit"));
        notes.push(format!("The filter picks {shown} of {fleet}; the totals cover all."));
    }
    Selection { rows, idle, notes, abridged }
}

/// The units that start or stop hold the decisions, so they keep their rows before base load does.
fn sample(view: &View, running: &mut Vec<usize>) -> Option<String> {
    let bonus = view.energy(&view.thermal).abs();
    let weight =
        |unit: usize| view.unit_energy(unit) + if cycles(view, unit) { bonus } else { 0.0 };
    let which = "running units: the largest producers, with priority to those that start or \
                 stop. The others share rows";
    keep(running, SAMPLE_UNITS, which, weight)
}

fn cycles(view: &View, unit: usize) -> bool {
    view.timelines[unit].spells.len() > 1
}

/// A row for each of these units that is among `own`, which is in order, and shared rows for the rest.
fn unit_rows(view: &View, units: Vec<usize>, own: &[usize]) -> Vec<Row> {
    let (shown, others): (Vec<_>, Vec<_>) =
        units.iter().partition(|unit| own.binary_search(unit).is_ok());
    let (cycling, steady): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|unit| cycles(view, *unit));
    let mut rows = view.rows(Kind::Unit, shown, usize::MAX);
    for (members, what) in [(cycling, "cycling"), (steady, "always on")] {
        if !members.is_empty() {
            rows.push(view.row(Kind::Unit, format!("+{} {what}", whole(members.len())), members));
        }
    }
    rows
}
