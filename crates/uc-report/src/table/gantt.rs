//! The Gantt table: a row for each source and a column for each period.

use std::ops::Range;

use super::figures::Figures;
use super::glyphs::Glyphs;
use super::layout::Layout;
use super::page::{BOLD, DIM, PLAIN, Page};
use super::{TableOptions, grid, selection};
use crate::calendar::{clock, describe_group, pieces, stretch, time};
use crate::number::{amount, extent, grouped, mean, share, whole};
use crate::rows::{Kind, Row};
use crate::view::View;

/// More periods than this, in an abridged table, have their numbers summed up and not listed.
const MOST_LISTED: usize = 24;

struct Gantt<'a> {
    view: &'a View<'a>,
    rows: &'a [Row],
    layout: Layout,
    glyphs: Glyphs,
    /// The width of the names, with the space after them.
    margin: usize,
}

/// Returns whether anything was left out.
pub(super) fn write(page: &mut Page, view: &View, options: &TableOptions) -> bool {
    let mut selection = selection::select(view, options);
    let (rows, figures) = (&selection.rows, Figures::new(page, view, options.prices));
    let names = rows.iter().map(|row| page.measure(&row.label)).fold(figures.label, usize::max);
    let margin = names.min(page.width * 2 / 5) + 1;
    let layout = Layout::new(view.case, page.width - margin, figures.cell, rows.len(), options.all);
    let overview = layout.group > 1;
    let crowded = rows.iter().any(|row| row.kind == Kind::Unit && row.members.len() > 1);
    let listed = !overview && (!crowded || view.case.periods() <= MOST_LISTED);
    if overview {
        let group = describe_group(view.case, layout.group);
        selection.notes.push(format!("Each column is the mean of {group}."));
    }

    let blocks = layout.blocks.clone();
    let mut gantt = Gantt { view, rows, layout, glyphs: Glyphs::new(options.ascii), margin };
    for (index, block) in blocks.iter().enumerate() {
        page.blank();
        if blocks.len() > 1 || time(view.case, 0).is_some_and(|time| time.date.is_some()) {
            let title = stretch(view.case, block);
            page.paragraph(&title.replacen("period", "Period", 1), BOLD);
        }
        gantt.block(page, block);
        let beneath = listed && gantt.layout.cell == figures.cell;
        if beneath {
            figures.write_rows(page, block, margin);
        } else {
            gantt.demand_bars(page, block);
        }
        if index + 1 == blocks.len() {
            page.blank();
            gantt.glyphs.legend(page);
            selection.idle.iter().for_each(|idle| page.paragraph(idle, PLAIN));
            selection.notes.iter().for_each(|note| page.paragraph(note, DIM));
        }
        if listed && !beneath {
            figures.write_apart(page, view, block);
        }
    }
    if !listed {
        grid::write_sheet(page, &figures.ranges());
    }
    page.paragraph(&figures.note(view), DIM);
    overview || selection.abridged
}

impl Gantt<'_> {
    fn block(&mut self, page: &mut Page, block: &Range<usize>) {
        let (view, cell) = (self.view, self.layout.cell);
        let columns = pieces(block.clone(), self.layout.group);
        let sides = self.sides(block, page.width - self.margin - cell * columns.len());
        let end_line = |page: &mut Page, line: usize| {
            for (width, texts) in &sides {
                page.right(&texts[line], *width, if line == 0 { DIM } else { PLAIN });
            }
            page.end_line();
        };
        self.windows(page, &columns);
        self.heading(page, &columns);
        end_line(page, 0);
        for (index, row) in self.rows.iter().enumerate() {
            let above = index.checked_sub(1).and_then(|above| self.rows[above].group);
            if let Some(group) = row.group.filter(|_| row.group != above) {
                self.type_heading(page, &view.groups[group].label, cell * columns.len());
            }
            page.left(&row.label, self.margin - 1, PLAIN);
            page.space(1);
            let single = self.layout.group == 1 && row.members.len() == 1;
            for periods in &columns {
                self.glyphs.draw(page, row, &view.cell(row, periods), cell, single);
            }
            end_line(page, index + 1);
        }
        page.space(self.margin);
        page.put(&self.glyphs.rule.repeat(cell * columns.len()), DIM);
        page.end_line();
        if self.layout.group == 1
            && amount(extent(&view.units_on).1).len() < cell
            && !view.has_no_commitment()
        {
            page.left("On", self.margin, PLAIN);
            block.clone().for_each(|t| page.right(&amount(view.units_on[t]), cell, PLAIN));
            page.end_line();
        }
    }

    /// A type's name, and a rule to the end of the columns.
    fn type_heading(&self, page: &mut Page, label: &str, columns: usize) {
        let width = self.margin + columns;
        page.left(label, page.measure(label).min(width), BOLD);
        if let Some(room) = width.checked_sub(page.column() + 1) {
            page.space(1);
            page.put(&self.glyphs.rule.repeat(room), DIM);
        }
        page.end_line();
    }

    /// The columns to the right of the block that fit in `room`, each with its width and heading.
    fn sides(&self, block: &Range<usize>, mut room: usize) -> Vec<(usize, Vec<String>)> {
        let hours = block.len() as f64 * self.view.case.step_h();
        let mut sides = ["Max MW", "MWh", "Starts"].map(|heading| vec![heading.to_owned()]);
        for row in self.rows {
            let cell = self.view.cell(row, block);
            let mwh = cell.mw * hours;
            sides[0].push(amount(row.capacity_mw));
            sides[1].push(if mwh.abs() < 10.0 { amount(mwh) } else { grouped(mwh, 0) });
            sides[2].push(if row.kind == Kind::Unit { whole(cell.starts) } else { String::new() });
        }
        let fit = |texts: Vec<String>| {
            let width = texts.iter().map(String::len).max()? + 2;
            room = room.checked_sub(width)?;
            Some((width, texts))
        };
        sides.into_iter().map_while(fit).collect()
    }

    /// Labels the columns, or every few of them if the labels are wider.
    fn heading(&self, page: &mut Page, columns: &[Range<usize>]) {
        let (case, cell) = (self.view.case, self.layout.cell);
        let times = || columns.iter().filter_map(|periods| time(case, periods.start));
        let minutes = self.layout.group as f64 * case.step_minutes;
        let long =
            minutes >= 1440.0 || (self.layout.group > 1 && minutes * columns.len() as f64 > 2880.0);
        let dates = long && times().any(|time| time.date.is_some());
        let clocks = !long && case.times.is_some();
        let hours = clocks && cell < 6 && times().all(|time| time.second_of_day % 3600 == 0);
        let label = |periods: &Range<usize>| match time(case, periods.start) {
            Some(uc_model::Timestamp { date: Some(date), .. }) if dates => {
                format!("{:02}-{:02}", date.month, date.day)
            }
            Some(time) if hours => format!("{:02}", time.second_of_day / 3600),
            Some(time) if clocks => clock(time),
            _ => (case.first_period + periods.start).to_string(),
        };
        let kinds = [(dates, "Date"), (hours, "Hour"), (clocks, "Time")];
        let title = kinds.into_iter().find(|kind| kind.0).map_or("Period", |kind| kind.1);
        page.left(title, self.margin, DIM);

        let labels: Vec<String> = columns.iter().map(label).collect();
        let least = (labels.iter().map(String::len).max().unwrap_or(0) + 1).div_ceil(cell);
        if least == 1 {
            return labels.iter().for_each(|label| page.right(label, cell, DIM));
        }
        let on_the_hour = |stride: &usize| (*stride as f64 * minutes) % 60.0 == 0.0;
        let stride = (least..=least * 2).find(on_the_hour).unwrap_or(least);
        for labels in labels.chunks(stride) {
            let room = labels.len() * cell;
            page.left(if labels[0].len() <= room { &labels[0] } else { "" }, room, DIM);
        }
    }

    /// A rule over the columns, with each window's number where it begins.
    fn windows(&self, page: &mut Page, columns: &[Range<usize>]) {
        let windows = &self.view.solution.horizons;
        if windows.len() < 2 || self.layout.group > 1 {
            return;
        }
        let window = |t: usize| windows.iter().position(|window| window.kept.contains(&t));
        let owners: Vec<_> = columns.iter().map(|periods| window(periods.start)).collect();
        page.left("Window", self.margin, DIM);
        let mut period = columns[0].start;
        for run in owners.chunk_by(|a, b| a == b) {
            let room = run.len() * self.layout.cell;
            let begins = run[0].is_some_and(|index| windows[index].kept.start == period);
            let number = run[0].map(|index| (index + 1).to_string()).filter(|n| n.len() < room);
            let number = number.unwrap_or_default();
            page.put(if begins { self.glyphs.window } else { self.glyphs.rule }, DIM);
            page.put(&number, PLAIN);
            page.put(&self.glyphs.rule.repeat(room - 1 - number.len()), DIM);
            period += run.len();
        }
        page.end_line();
    }

    fn demand_bars(&self, page: &mut Page, block: &Range<usize>) {
        let peak = extent(&self.view.demand).1;
        page.left("Demand", self.margin, PLAIN);
        for periods in pieces(block.clone(), self.layout.group) {
            let loading = share(mean(&self.view.demand[periods]), peak);
            page.put(&self.glyphs.bar(loading, self.layout.cell), PLAIN);
        }
        page.end_line();
    }
}
