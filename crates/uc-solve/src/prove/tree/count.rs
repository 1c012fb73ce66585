//! The counts that the tree can branch on: a group's units that are on in a period, or its starts
//! over a span.
//!
//! Groups come from the data. The units are sorted by size, and cut at the widest gaps into *bands*
//! of similar size. A group is a band, a band with all larger units, or one class of equal units.

use std::ops::Range;
use std::sync::Arc;

use super::row::{Mix, Term};
use super::setting::{Setting, size_mw};

/// A count this near a whole number is whole.
const WHOLE: f64 = 1e-4;
/// The logarithms of the sizes in a band are within this of each other.
const BAND_WIDTH: f64 = 0.25;
/// The spans over which starts are counted. Those of one length overlap by half.
const SPAN_HOURS: [f64; 3] = [12.0, 24.0, 48.0];

#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Event {
    On(usize),
    Starts { first: usize, end: usize },
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Count {
    pub(super) group: usize,
    pub(super) event: Event,
}

/// A count that a mix does not make whole.
#[derive(Debug, Clone)]
pub(super) struct Fraction {
    pub(super) count: Count,
    pub(super) value: f64,
}

impl Fraction {
    /// The distance to the whole number below, and to that above.
    pub(super) fn distances(&self) -> [f64; 2] {
        [self.value - self.value.floor(), self.value.ceil() - self.value]
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        (self.distances()[0] - other.distances()[0]).abs() < 0.01 * WHOLE
    }
}

pub(super) struct Groups {
    /// The classes that have a choice, from the smallest unit to the largest, with their sizes.
    order: Vec<(usize, f64)>,
    /// Each group, as a part of that order.
    parts: Vec<Range<usize>>,
    events: Vec<Event>,
}

impl Groups {
    pub(super) fn new(setting: &Setting, states: &[Arc<[Option<bool>]>]) -> Self {
        let open = (0..setting.unit_classes).filter(|&class| states[class].contains(&None));
        let mut order: Vec<_> = open.map(|class| (class, size_mw(setting.unit(class)))).collect();
        order.sort_by(|a, b| a.1.total_cmp(&b.1));
        let logs: Vec<f64> = order.iter().map(|it| it.1.max(f64::EPSILON).ln()).collect();
        let mut parts: Vec<Range<usize>> = (0..order.len()).map(|k| k..k + 1).collect();
        let mut events: Vec<Event> = (0..setting.periods()).map(Event::On).collect();
        if setting.uses_counts {
            parts.extend(bands(&logs).into_iter().flat_map(|it| [it.start..order.len(), it]));
            events.extend(spans(setting.periods(), setting.system.case().step_h()));
        }
        parts.sort_by_key(|part| (part.start, part.end));
        parts.dedup();
        events.sort();
        events.dedup();
        Self { order, parts, events }
    }

    pub(super) fn is_single(&self, group: usize) -> bool {
        self.parts[group].len() == 1
    }

    /// The size of the group's smallest unit.
    pub(super) fn size_mw(&self, group: usize) -> f64 {
        self.order[self.parts[group].start].1
    }

    pub(super) fn fractions(&self, mix: &Mix) -> Vec<Fraction> {
        let (mut fractions, mut sums) = (Vec::new(), vec![0.0; self.order.len() + 1]);
        for event in &self.events {
            for (k, &(class, _)) in self.order.iter().enumerate() {
                let own = match *event {
                    Event::On(t) => mix.on[class][t],
                    Event::Starts { first, end } => mix.starts[class][first..end].iter().sum(),
                };
                sums[k + 1] = sums[k] + own;
            }
            for (group, part) in self.parts.iter().enumerate() {
                let value = sums[part.end] - sums[part.start];
                if (value - value.round()).abs() > WHOLE {
                    fractions
                        .push(Fraction { count: Count { group, event: event.clone() }, value });
                }
            }
        }
        fractions
    }

    pub(super) fn terms(&self, count: &Count) -> Vec<Term> {
        let members = &self.order[self.parts[count.group].clone()];
        let mut classes: Vec<usize> = members.iter().map(|member| member.0).collect();
        classes.sort_unstable();
        let (periods, on, start) = match count.event {
            Event::On(t) => (t..t + 1, 1.0, 0.0),
            Event::Starts { first, end } => (first..end, 0.0, 1.0),
        };
        let of_class = |class| periods.clone().map(move |period| Term { class, period, on, start });
        classes.into_iter().flat_map(of_class).collect()
    }
}

/// Cuts rising values into narrow bands. A cut goes where the gap is wide, and not near an end.
fn bands(values: &[f64]) -> Vec<Range<usize>> {
    let (mut bands, mut left) = (Vec::new(), Vec::new());
    left.extend((!values.is_empty()).then_some(0..values.len()));
    while let Some(part) = left.pop() {
        let (least, most) = (values[part.start], values[part.end - 1]);
        let merit = |&k: &usize| {
            (values[k] - values[k - 1]) * (values[k] - least).min(most - values[k - 1]).sqrt()
        };
        let cut = (part.start + 1..part.end).max_by(|a, b| merit(a).total_cmp(&merit(b)));
        match cut.filter(|_| most - least > BAND_WIDTH) {
            Some(k) => left.extend([part.start..k, k..part.end]),
            None => bands.push(part),
        }
    }
    bands
}

fn spans(periods: usize, step_h: f64) -> impl Iterator<Item = Event> {
    SPAN_HOURS.into_iter().flat_map(move |hours| {
        let length = ((hours / step_h) as usize).clamp(2, periods.max(2));
        let span = move |first: usize| Event::Starts { first, end: (first + length).min(periods) };
        (0..periods).step_by(length / 2).map(span)
    })
}
