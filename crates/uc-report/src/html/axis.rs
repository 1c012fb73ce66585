//! The axes that the charts share.
//!
//! Shapes are drawn [`WIDTH`] units wide and stretched to the page. Text and rules are placed in
//! percent outside that drawing, so that they keep their size on a phone.

use std::ops::Range;

use uc_model::{Case, Date};

use crate::calendar::{clock, days, describe_group, group_size, pieces, time};
use crate::number::grouped;
use crate::view::View;

pub(super) const WIDTH: f64 = 1000.0;
/// The room under a plot for the time labels.
pub(super) const FOOT: usize = 38;
/// Enough for the days of a year.
pub(super) const MOST_COLUMNS: usize = 370;
const MOST_TICKS: usize = 12;
const MOST_WINDOWS: usize = 60;
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

pub(super) struct TimeAxis<'a> {
    pub case: &'a Case,
    /// The periods behind each step of a chart.
    pub columns: Vec<Range<usize>>,
    /// A period, its label, and a second line for the label.
    ticks: Vec<(usize, String, String)>,
    /// Where each window but the first begins. Empty if they are too many to draw.
    pub boundaries: Vec<usize>,
}

impl<'a> TimeAxis<'a> {
    pub(super) fn new(view: &View<'a>) -> Self {
        let case = view.case;
        let starts = view.solution.horizons.iter().map(|window| window.kept.start);
        let mut boundaries: Vec<_> = starts.filter(|t| (1..case.periods()).contains(t)).collect();
        if boundaries.len() > MOST_WINDOWS {
            boundaries.clear();
        }
        let columns = pieces(0..case.periods(), group_size(case, MOST_COLUMNS));
        Self { case, columns, ticks: ticks(case), boundaries }
    }

    /// Where a period begins, in drawing units.
    pub(super) fn x(&self, period: usize) -> f64 {
        (period as f64 / self.case.periods() as f64 * WIDTH * 100.0).round() / 100.0
    }

    pub(super) fn percent(&self, period: usize) -> String {
        format!("{:.3}%", self.x(period) / WIDTH * 100.0)
    }

    /// The `x` and `width` attributes of a rectangle over these periods.
    pub(super) fn span(&self, periods: &Range<usize>) -> String {
        let (left, right) = (self.x(periods.start), self.x(periods.end));
        format!(r#"x="{left}" width="{:.2}""#, right - left)
    }

    /// Says how periods are grouped, if they are.
    pub(super) fn grouping(&self) -> Option<String> {
        let size = self.columns[0].len();
        (size > 1).then(|| format!("Each step is the mean of {}.", describe_group(self.case, size)))
    }

    /// The labels under a plot that spans `top..bottom`, and the window boundaries across it.
    pub(super) fn draw(&self, top: usize, bottom: usize) -> String {
        let mut svg = String::new();
        let rule = |class: &str, x: &str, from: usize, to: usize| {
            format!(r#"<line class="{class}" x1="{x}" x2="{x}" y1="{from}" y2="{to}"/>"#)
        };
        for x in self.boundaries.iter().map(|period| self.percent(*period)) {
            svg += &(rule("halo", &x, top, bottom) + &rule("window", &x, top, bottom));
        }
        // A time is an instant, but a period's number belongs under its middle.
        let shift = if self.case.times.is_some() { 0.0 } else { self.x(1) / 2.0 };
        let sparse = self.ticks.len().div_ceil(4);
        let mut said = "";
        for (index, (period, label, below)) in self.ticks.iter().enumerate() {
            let x = format!("{:.3}%", (self.x(*period) + shift) / WIDTH * 100.0);
            svg += &rule("tick", &x, bottom, bottom + 5);
            // Narrow pages hide the minor labels, so only the others carry the second line.
            let major = index % sparse == 0;
            let class = if major { "" } else { r#" class="minor""# };
            let below =
                if major && std::mem::replace(&mut said, below) != below { below } else { "" };
            let anchor = if self.x(*period) > 0.95 * WIDTH { "end" } else { "middle" };
            for (text, y) in [(label.as_str(), bottom + 18), (below, bottom + 32)] {
                if !text.is_empty() {
                    svg += &format!(
                        r#"<text{class} x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>"#
                    );
                }
            }
        }
        svg + "\n"
    }
}

/// Months, days or hours as the length of the case suggests, or else period numbers.
fn ticks(case: &Case) -> Vec<(usize, String, String)> {
    let date = |t: usize| time(case, t).and_then(|time| time.date);
    let month = |date: Date| MONTHS.get(usize::from(date.month).wrapping_sub(1)).unwrap_or(&"");
    let day = |date: Date| format!("{} {}", date.day, month(date));
    let days: Vec<usize> = days(case).into_iter().map(|day| day.start).collect();
    let dated: Vec<(usize, Date)> = days.iter().filter_map(|t| Some((*t, date(*t)?))).collect();
    let months = dated.chunk_by(|a, b| (a.1.year, a.1.month) == (b.1.year, b.1.month));
    let months: Vec<_> = months.map(|days| days[0]).filter(|x| x.0 > 0 || x.1.day == 1).collect();

    let ticks: Vec<_> = if months.len() >= 4 {
        months.iter().map(|(t, d)| (*t, (*month(*d)).to_owned(), d.year.to_string())).collect()
    } else if dated.len() >= 4 {
        // A first day that began before the case did would crowd the second day's label.
        let whole = dated[1].0 >= dated[2].0 - dated[1].0;
        dated[usize::from(!whole)..]
            .iter()
            .map(|(t, d)| (*t, day(*d), d.year.to_string()))
            .collect()
    } else {
        let label = |t: usize| match time(case, t) {
            Some(time) => {
                let date = time.date.map(|date| format!("{} {}", day(date), date.year));
                (t, clock(time), date.unwrap_or_default())
            }
            None => (t, (case.first_period + t).to_string(), "period".to_owned()),
        };
        (0..case.periods()).step_by(group_size(case, MOST_TICKS)).map(label).collect()
    };
    let stride = ticks.len().div_ceil(MOST_TICKS);
    ticks.into_iter().step_by(stride).collect()
}

/// A vertical scale that takes in zero, and ends above on a round number.
pub(super) struct Scale {
    /// The ends, in steps.
    low: f64,
    high: f64,
    step: f64,
}

impl Scale {
    pub(super) fn new(low: f64, high: f64) -> Self {
        let (low, high) = (low.min(0.0), high.max(0.0));
        let rough = (high - low) / 5.0;
        if !(1e-7..1e300).contains(&rough) {
            return Self { low: 0.0, high: 1.0, step: 1.0 };
        }
        let power = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|k| k * power >= rough).unwrap_or(10.0) * power;
        // Rounding in the data should not add a step.
        let (floor, high) = ((low / step + 1e-4).floor(), (high / step - 1e-4).ceil());
        // Nor should a slight dip below zero take a whole one.
        Self { low: floor.max(low / step - 0.2), high, step }
    }

    /// How far down from the top a value lies, from 0 to 1.
    pub(super) fn depth(&self, value: f64) -> f64 {
        (self.high - value / self.step) / (self.high - self.low)
    }

    pub(super) fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10() - 1e-9).ceil().max(0.0) as usize;
        let values = (self.low.ceil() as i32..=self.high as i32).map(|k| f64::from(k) * self.step);
        values.map(move |value| (value, grouped(value, decimals)))
    }
}
