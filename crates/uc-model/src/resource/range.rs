//! What a resource can do in one period, whatever the others do.

use std::iter::Sum;
use std::ops::Add;

use crate::coupling::Coefficients;

/// The values from `least` to `most`.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Interval {
    pub(crate) least: f64,
    pub(crate) most: f64,
}

impl Interval {
    pub(crate) const fn new(least: f64, most: f64) -> Self {
        Self { least, most }
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        let (a, b) = (factor * self.least, factor * self.most);
        if factor >= 0.0 { Self::new(a, b) } else { Self::new(b, a) }
    }

    /// What a figure with this range while on can be, given the state if that is decided.
    pub(crate) fn or_off(self, state: Option<bool>) -> Self {
        match state {
            Some(true) => self,
            Some(false) => Self::default(),
            None => Self::new(self.least.min(0.0), self.most.max(0.0)),
        }
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.least + other.least, self.most + other.most)
    }
}

impl Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

/// Limits on a resource's figures in one period. While it is off, all of them are 0.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PeriodRange {
    /// Whether it is on, if that is decided. What has no commitment is always on.
    pub(crate) state: Option<bool>,
    /// Whether it starts if it is on, if that is decided.
    pub(crate) starts: Option<bool>,
    pub(crate) power: Interval,
    /// The most reserve.
    pub(crate) reserve: f64,
    /// The most power plus reserve.
    pub(crate) capacity: f64,
    /// The most room for reserve products, up and then down.
    pub(crate) product_room: [f64; 2],
    /// The most room for them while it is off.
    pub(crate) offline_room: f64,
    /// The range of its fuel curve.
    pub(crate) fuel: Interval,
}

impl PeriodRange {
    /// The range of something that has no commitment and holds no reserve.
    pub(crate) fn of_power(power: Interval) -> Self {
        Self {
            state: Some(true),
            starts: Some(false),
            power,
            reserve: 0.0,
            capacity: power.most,
            product_room: [0.0; 2],
            offline_room: 0.0,
            fuel: Interval::default(),
        }
    }

    /// The range of a link or an overload, whose power of up to this much adds nothing to supply.
    pub(crate) fn without_supply(most_mw: f64) -> Self {
        Self { capacity: 0.0, ..Self::of_power(Interval::new(0.0, most_mw)) }
    }

    /// What it can add to a row with these coefficients.
    pub(crate) fn activity(&self, coefficients: Coefficients) -> Interval {
        let Coefficients { power, reserve, on, start, fuel } = coefficients;
        let mut running = self.power.times(power) + Interval::new(0.0, self.reserve).times(reserve);
        if power > 0.0 && power == reserve {
            running.most = running.most.min(power * self.capacity);
        }
        let starts = Interval::new(
            f64::from(self.starts == Some(true)),
            f64::from(self.starts != Some(false)),
        );
        (running + Interval::new(on, on) + starts.times(start) + self.fuel.times(fuel))
            .or_off(self.state)
    }
}

/// A resource's range in every period.
pub(crate) enum Ranges {
    /// The same in every period and scenario.
    Constant(PeriodRange),
    /// By period, for every scenario alike.
    Shared(Vec<PeriodRange>),
    /// As `[scenario][period]`.
    ByScenario(Vec<Vec<PeriodRange>>),
}

impl Ranges {
    pub(crate) fn at(&self, s: usize, t: usize) -> &PeriodRange {
        match self {
            Self::Constant(range) => range,
            Self::Shared(ranges) => &ranges[t],
            Self::ByScenario(ranges) => &ranges[s][t],
        }
    }
}
