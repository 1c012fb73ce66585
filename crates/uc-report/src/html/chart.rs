//! A chart of series over time. A value holds for its whole period, so series are drawn as steps.

use std::ops::Range;

use super::axis::{FOOT, Scale, TimeAxis, WIDTH};
use super::markup::{legend, note, short_name};
use crate::calendar::stretch;
use crate::number::{amount, extent, mean};
use crate::types::Rgb;

// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
pub(super) const INK: &str = "#1c2530";
pub(super) const BLUE: &str = "#0072b2";
pub(super) const SKY: &str = "#56b4e9";
pub(super) const GREEN: &str = "#009e73";
pub(super) const YELLOW: &str = "#f0e442";
pub(super) const ORANGE: &str = "#e69f00";
pub(super) const PURPLE: &str = "#cc79a7";
pub(super) const RED: &str = "#d55e00";
pub(super) const PALE: &str = "#c3daee";
// Patterns from the page's head, for areas that would print in the same grey as a blue.
pub(super) const DOTTED_GREEN: &str = "url(#renewable)";
pub(super) const STRIPED_PURPLE: &str = "url(#discharge)";

pub(super) const ALARM: &str = "url(#alarm)";
/// An alarm among the colours of types, where orange is gas.
pub(super) const RED_ALARM: &str = "url(#red-alarm)";
pub(super) const NESTED: &str = "url(#nested)";
/// Lines differ in dashes as well as in colour.
pub(super) const PENS: [(&str, &str); 5] =
    [(BLUE, "none"), (RED, "7 3"), (GREEN, "2 2"), (PURPLE, "9 3 2 3"), (ORANGE, "4 4")];

pub(super) fn paint(colour: Rgb) -> String {
    format!("#{colour:06x}")
}

/// The room above a plot for its unit.
const HEAD: usize = 26;

enum Mark {
    /// Stacked on the areas before it.
    Area,
    /// Hanging below zero.
    Debit,
    /// With this dash pattern.
    Line(&'static str),
    /// From these values up to the series' own.
    Band(Vec<f64>),
}

struct Series {
    label: String,
    paint: String,
    mark: Mark,
    /// One for each column of the axis.
    values: Vec<f64>,
}

pub(super) struct Chart<'a> {
    axis: &'a TimeAxis<'a>,
    unit: &'static str,
    height: usize,
    series: Vec<Series>,
}

impl<'a> Chart<'a> {
    pub(super) fn new(axis: &'a TimeAxis<'a>, unit: &'static str, height: usize) -> Self {
        Self { axis, unit, height, series: Vec::new() }
    }

    pub(super) fn area(&mut self, label: &str, paint: &str, values: &[f64]) {
        self.add(label, paint, Mark::Area, self.reduce(values, mean));
    }

    pub(super) fn debit(&mut self, label: &str, paint: &str, values: &[f64]) {
        self.add(label, paint, Mark::Debit, self.reduce(values, mean));
    }

    pub(super) fn line(&mut self, label: &str, paint: &str, dash: &'static str, values: &[f64]) {
        self.add(label, paint, Mark::Line(dash), self.reduce(values, mean));
    }

    /// Where periods are grouped, the band runs from the group's least to its most.
    pub(super) fn band(&mut self, label: &str, low: &[f64], high: &[f64]) {
        let low = self.reduce(low, |values| extent(values).0);
        self.add(label, PALE, Mark::Band(low), self.reduce(high, |values| extent(values).1));
    }

    /// Where periods are grouped, a line through each group's most, which a mean would hide.
    pub(super) fn peak(&mut self, label: &str, values: &[f64]) {
        if self.axis.grouping().is_some() {
            self.add(label, INK, Mark::Line("2 3"), self.reduce(values, |values| extent(values).1));
        }
    }

    fn reduce(&self, values: &[f64], by: fn(&[f64]) -> f64) -> Vec<f64> {
        self.axis.columns.iter().map(|periods| by(&values[periods.clone()])).collect()
    }

    fn add(&mut self, label: &str, paint: &str, mark: Mark, values: Vec<f64>) {
        self.series.push(Series {
            label: short_name(label),
            paint: paint.to_owned(),
            mark,
            values,
        });
    }

    /// `description` is read out in place of the drawing.
    pub(super) fn render(&self, description: &'static str) -> String {
        let (height, unit, edges) = (self.height, self.unit, self.edges());
        let (low, high) = extent(edges.iter().flat_map(|(from, to)| from.iter().chain(to)));
        let scale = Scale::new(low, high);
        let mut grid = String::new();
        for (value, label) in scale.ticks() {
            let y = (HEAD as f64 + scale.depth(value) * height as f64).round() + 0.5;
            let class = if value == 0.0 { "zero" } else { "grid" };
            grid += &format!(
                r#"<line class="{class}" x2="100%" y1="{y}" y2="{y}"/><text class="y" x="-8" y="{y}" dy="4">{label}</text>"#
            );
        }
        let shape = |(series, (from, to)): (&Series, &(Vec<f64>, Vec<f64>))| {
            let outline = self.steps(&scale, to, false);
            let back = if from.is_empty() { String::new() } else { self.steps(&scale, from, true) };
            format!("<path {} d=\"M{outline}{back}\"/>\n", series.style())
        };
        let shapes: String = self.series.iter().zip(&edges).map(shape).collect();
        let hover: String = self.axis.columns.iter().enumerate().map(|x| self.hover(x)).collect();
        format!(
            r#"{grouping}<figure>{legend}<div class="plot"><svg width="100%" height="{whole}" role="img" aria-label="{description}">
<text class="y unit" x="-8" y="11">{unit}</text>{grid}
<svg y="{HEAD}" height="{height}" viewBox="0 0 {WIDTH} {height}" preserveAspectRatio="none" overflow="visible">
{shapes}<g class="hover">{hover}</g></svg>
{time}</svg></div></figure>
"#,
            grouping = self.axis.grouping().as_deref().map(note).unwrap_or_default(),
            legend = legend(self.series.iter().map(Series::key)),
            whole = HEAD + height + FOOT,
            time = self.axis.draw(HEAD, HEAD + height),
        )
    }

    /// The two edges of each series once stacked. A line has only the second.
    fn edges(&self) -> Vec<(Vec<f64>, Vec<f64>)> {
        let mut above = vec![0.0; self.axis.columns.len()];
        let mut below = above.clone();
        let stack = |level: &mut Vec<f64>, sign: f64, values: &[f64]| {
            let from = level.clone();
            level.iter_mut().zip(values).for_each(|(level, value)| *level += sign * value);
            (from, level.clone())
        };
        let edges = |series: &Series| match &series.mark {
            Mark::Area => stack(&mut above, 1.0, &series.values),
            Mark::Debit => stack(&mut below, -1.0, &series.values),
            Mark::Line(_) => (Vec::new(), series.values.clone()),
            Mark::Band(low) => (low.clone(), series.values.clone()),
        };
        self.series.iter().map(edges).collect()
    }

    /// Path data along the values: left to right, or back again to close an area.
    fn steps(&self, scale: &Scale, values: &[f64], back: bool) -> String {
        let step = |(periods, value): (&Range<usize>, &f64)| {
            let y = scale.depth(*value) * self.height as f64;
            format!("V{y:.1}H{}", self.axis.x(if back { periods.start } else { periods.end }))
        };
        let steps = self.axis.columns.iter().zip(values).map(step);
        if back {
            steps.rev().collect::<String>() + "z"
        } else {
            steps.collect::<String>().replacen('V', "0 ", 1)
        }
    }

    fn hover(&self, (column, periods): (usize, &Range<usize>)) -> String {
        let mut text = stretch(self.axis.case, periods);
        for Series { label, mark, values, .. } in self.series.iter().rev() {
            let show = |value: f64| match self.unit {
                "per MWh" => crate::number::money(value),
                _ => amount(value),
            };
            let from = match mark {
                Mark::Band(low) => show(low[column]) + " to ",
                _ => String::new(),
            };
            text += &format!("\n{label}: {from}{} {}", show(values[column]), self.unit);
        }
        let (span, height) = (self.axis.span(periods), self.height);
        format!("<rect {span} height=\"{height}\"><title>{text}</title></rect>\n")
    }
}

impl Series {
    fn style(&self) -> String {
        let paint = &self.paint;
        match self.mark {
            Mark::Line(dash) => {
                format!(r#"class="line" stroke="{paint}" stroke-dasharray="{dash}""#)
            }
            _ => format!(r#"class="area" fill="{paint}""#),
        }
    }

    fn key(&self) -> (String, String) {
        let path = if matches!(self.mark, Mark::Line(_)) { "M0 6h16" } else { "M0 0h16v11H0z" };
        (format!(r#"<path {} d="{path}"/>"#, self.style()), self.label.clone())
    }
}
