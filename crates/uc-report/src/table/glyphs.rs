//! The marks in the Gantt table, and their legend.

use anstyle::{AnsiColor, Style};

use super::page::{ALARM, DIM, PLAIN, Page};
use crate::rows::{Cell, Kind, Row, level};
use crate::view::TOLERANCE_MW;

const UNIT: Style = AnsiColor::Cyan.on_default();
const START: Style = AnsiColor::Yellow.on_default().bold();
const RENEWABLE: Style = AnsiColor::Green.on_default();
const STORE: Style = AnsiColor::Magenta.on_default();

pub(super) struct Glyphs {
    levels: &'static [&'static str],
    off: &'static str,
    start: &'static str,
    outage: &'static str,
    charging: &'static str,
    pub window: &'static str,
    pub rule: &'static str,
    /// Whether each mark that the legend may omit has been drawn.
    drawn_start: bool,
    drawn_outage: bool,
    drawn_charging: bool,
}

impl Glyphs {
    pub(super) fn new(ascii: bool) -> Self {
        let pick = |plain, fancy| if ascii { plain } else { fancy };
        Self {
            // The full block is left out so that rows do not run into each other.
            levels: if ascii {
                &["_", "-", "=", "#"]
            } else {
                &["▁", "▂", "▃", "▄", "▅", "▆", "▇"]
            },
            off: pick(".", "·"),
            start: pick("^", "▲"),
            outage: pick("x", "×"),
            charging: pick("v", "▽"),
            window: pick("|", "├"),
            rule: pick("-", "─"),
            drawn_start: false,
            drawn_outage: false,
            drawn_charging: false,
        }
    }

    pub(super) fn bar(&self, loading: f64, width: usize) -> String {
        self.levels[level(loading, self.levels.len())].repeat(width)
    }

    /// Starts are marked only if `single`: one unit in one period.
    pub(super) fn draw(
        &mut self,
        page: &mut Page,
        row: &Row,
        cell: &Cell,
        width: usize,
        single: bool,
    ) {
        match row.kind {
            Kind::Unit if single && cell.starts > 0 => {
                self.drawn_start = true;
                page.put(self.start, START);
                page.put(&self.bar(cell.loading, width - 1), UNIT);
            }
            Kind::Unit if cell.on > 0.0 => page.put(&self.bar(cell.loading, width), UNIT),
            Kind::Unit if cell.outage => {
                self.drawn_outage = true;
                page.right(self.outage, width, ALARM);
            }
            Kind::NonCommittable | Kind::Renewable if cell.mw > TOLERANCE_MW => {
                page.put(&self.bar(cell.loading, width), RENEWABLE);
            }
            Kind::Store if cell.mw > TOLERANCE_MW => {
                page.put(&self.bar(cell.loading, width), STORE)
            }
            Kind::Store if cell.mw < -TOLERANCE_MW => {
                self.drawn_charging = true;
                page.put(&self.charging.repeat(width), STORE);
            }
            _ => page.put(&format!("{:>width$}", self.off), DIM),
        }
    }

    pub(super) fn legend(&self, page: &mut Page) {
        let levels = self.levels.concat();
        let entries = [
            (true, levels.as_str(), UNIT, "on, low to full output"),
            (self.drawn_start, self.start, START, "start"),
            (true, self.off, DIM, "off"),
            (self.drawn_outage, self.outage, ALARM, "outage"),
            (self.drawn_charging, self.charging, STORE, "charging"),
        ];
        let mut used = 0;
        for (_, mark, style, meaning) in entries.into_iter().filter(|entry| entry.0) {
            let needed = page.measure(mark) + 1 + meaning.len();
            if used > 0 && used + needed > page.width {
                page.end_line();
                used = 0;
            }
            page.put(mark, style);
            page.space(1);
            if needed > page.width {
                page.paragraph(meaning, PLAIN);
            } else {
                page.put(&format!("{meaning}   "), PLAIN);
                used += needed + 3;
            }
        }
        page.end_line();
    }
}
