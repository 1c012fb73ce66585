//! The Gantt chart.

use std::ops::Range;

use super::axis::{MOST_COLUMNS, TimeAxis};
use super::heat::{self, Lane, Tile, key, shade};
use super::markup::{Section, note};
use crate::calendar::{describe_group, group_size, pieces};
use crate::number::{amount, count, plain, share, whole};
use crate::rows::{Kind, Row};
use crate::text::list;
use crate::view::{TOLERANCE_MW, View};

/// More running units than this are grouped.
const MOST_UNITS: usize = 120;
/// The most groups of units that are always on, and of those that start or stop and so show more.
const GROUPS: [usize; 2] = [8, 32];
/// Each tile has its own hover text, so this sets the size of the file.
const MOST_TILES: usize = 12_000;

/// The rows of the chart.
pub(super) struct Commitment {
    pub rows: Vec<Row>,
    pub grouped: bool,
    idle: Vec<usize>,
}

impl Commitment {
    pub(super) fn new(view: &View) -> Self {
        let (running, idle): (Vec<_>, Vec<_>) =
            view.all(Kind::Unit).into_iter().partition(|unit| view.runs(*unit));
        let grouped = running.len() > MOST_UNITS;
        let is_steady = |unit: &usize| view.timelines[*unit].spells.len() == 1;
        let steady = running.iter().filter(|unit| is_steady(unit)).count();
        let sizes = [steady.div_ceil(GROUPS[0]), (running.len() - steady).div_ceil(GROUPS[1])];
        let mut rows: Vec<Row> = Vec::new();
        let mut add = |group: Option<usize>, units: Vec<usize>| {
            if !grouped {
                let own = view.rows(Kind::Unit, units, MOST_UNITS);
                return rows.extend(own.into_iter().map(|row| Row { group, ..row }));
            }
            let usage = |i: usize| share(view.unit_energy(i), view.case.generators[i].p_max_mw);
            let mut used: Vec<(f64, usize)> = units.into_iter().map(|i| (usage(i), i)).collect();
            used.sort_by(|a, b| b.0.total_cmp(&a.0));
            let (steady, cycling): (Vec<_>, Vec<_>) =
                used.iter().map(|it| it.1).partition(is_steady);
            for (units, size) in [steady, cycling].iter().zip(sizes) {
                for members in units.chunks(size.max(1)) {
                    let label = format!("Group {}", rows.len() + 1);
                    rows.push(Row { group, ..view.row(Kind::Unit, label, members.to_vec()) });
                }
            }
        };
        for group in 0..view.groups.len() {
            add(Some(group), view.of_group(group, Kind::Unit, &running));
        }
        if view.groups.is_empty() {
            add(None, running);
        }
        Self { rows, grouped, idle }
    }

    pub(super) fn section(&self, view: &View, axis: &TimeAxis) -> Section {
        let mut html = if self.rows.is_empty() { String::new() } else { self.chart(view, axis) };
        if !self.idle.is_empty() {
            let names: Vec<_> = self.idle.iter().map(|i| &view.case.generators[*i].name).collect();
            html += &note(&format!("Never on ({}): {}.", whole(names.len()), list(&names, 30)));
        }
        let names = view.names(Kind::NonCommittable);
        let free: Vec<_> = view.all(Kind::NonCommittable).into_iter().map(|i| names[i]).collect();
        if !free.is_empty() {
            html +=
                &note(&format!("No on/off choice ({}): {}.", whole(free.len()), list(&free, 30)));
        }
        Section::new(
            "Commitment",
            if html.is_empty() { note("The case has no units.") } else { html },
        )
    }

    fn chart(&self, view: &View, axis: &TimeAxis) -> String {
        let size = group_size(view.case, (MOST_TILES / self.rows.len()).min(MOST_COLUMNS));
        let columns = pieces(0..view.case.periods(), size);
        let above = |at: usize| at.checked_sub(1).and_then(|at| self.rows[at].group);
        let lane = |(at, row): (usize, &Row)| Lane {
            heading: row.group.filter(|_| row.group != above(at)).map(|group| &view.groups[group]),
            name: row.label.clone(),
            tiles: columns.iter().map(|periods| tile(view, row, periods, self.grouped)).collect(),
        };
        let lanes: Vec<Lane> = self.rows.iter().enumerate().map(lane).collect();

        let mut text = vec!["Shading is output as a share of capacity.".to_owned()];
        if view.case.has_scenarios() {
            text.push("The commitment is common to all scenarios; output is expected.".to_owned());
        }
        if self.grouped {
            text.push(format!(
                "The {} units that run are grouped by how fully they are used, with those that are \
                 always on first. The Units table lists them.",
                whole(self.rows.iter().map(|row| row.members.len()).sum()),
            ));
        }
        if size > 1 {
            text.push(format!("Each column is the mean of {}.", describe_group(view.case, size)));
        }
        if axis.boundaries.is_empty() && view.solution.horizons.len() > 2 {
            text.push("The windows are too many to mark.".to_owned());
        }

        let tiles = || lanes.iter().flat_map(|lane| lane.tiles.iter().flatten());
        let mut keys = vec![key("lane", "Off")];
        if tiles().any(|tile| tile.start) {
            keys.push((r##"<use href="#start" x="5" y="5.5"/>"##.to_owned(), "Start".to_owned()));
        }
        if tiles().any(|tile| tile.class == "out") {
            keys.push(key("out", "Outage"));
        }
        if !axis.boundaries.is_empty() {
            let drawing = r#"<line class="window" x1="8" x2="8" y2="11"/>"#;
            keys.push((drawing.to_owned(), "Window boundary".to_owned()));
        }
        let description = "Which units are on in each period, and how fully loaded";
        note(&text.join(" ")) + &heat::render(axis, &columns, &lanes, keys, description)
    }
}

fn tile(view: &View, row: &Row, periods: &Range<usize>, grouped: bool) -> Option<Tile> {
    let cell = view.cell(row, periods);
    if cell.on == 0.0 {
        return cell.outage.then(|| Tile {
            class: "out",
            detail: "outage".to_owned(),
            start: false,
        });
    }
    let single = !grouped && periods.len() == 1;
    let (mw, capacity) = (amount(cell.mw), amount(row.capacity_mw));
    let mut detail = format!("{mw} of {capacity} MW ({}%)", plain(cell.loading * 100.0, 0));
    if single {
        let reserve = view.timelines[row.members[0]].reserve_mw[periods.start];
        if reserve > TOLERANCE_MW {
            detail += &format!("\nreserve {} MW", amount(reserve));
        }
    } else if periods.len() == 1 {
        let units = row.members.len();
        detail += &format!("\n{} of {} on", plain(cell.on * units as f64, 0), count(units, "unit"));
    } else {
        detail += &format!("\non {}% of the time", plain(cell.on * 100.0, 0));
    }
    if cell.starts > 0 {
        detail += &format!("\n{}", count(cell.starts, "start"));
    }
    Some(Tile { class: shade(cell.loading), detail, start: single && cell.starts > 0 })
}
