//! The capacities that a unit can have in one period, as a rounding cut sees them.
//!
//! A unit that has just started, or is about to stop, has less than its full capacity. Each such level
//! is told by one start or stop, so any function of the level is linear in the on and start values.

use uc_model::decomposition::Row;

use super::row::Mix;
use super::setting::Setting;

/// A level with fewer units than this is not in use.
const LEAST_UNITS: f64 = 1e-4;

/// A capacity that a unit can have in the period.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub(super) mw: f64,
    /// How many units of the class have it in the mix.
    pub(super) units: f64,
    pub(super) cause: Cause,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    Off,
    Full,
    /// A start in this period.
    Start(usize),
    /// A stop in the next period.
    Stop,
}

/// The levels of one class: off, full, and then the others. A unit has exactly one of them.
pub(super) struct Item {
    pub(super) class: usize,
    pub(super) levels: Vec<Level>,
    /// The `r` of a cut. At first it is the level that most of the class has.
    pub(super) reference: f64,
}

impl Item {
    /// A capacity is the most output plus upward reserve, or with a `row` of reserve products the most
    /// that the unit holds for it.
    pub(super) fn new(
        setting: &Setting,
        states: &[Option<bool>],
        mix: &Mix,
        class: usize,
        (t, row): (usize, Option<&Row>),
    ) -> Self {
        let (unit, periods) = (setting.unit(class), setting.periods());
        let (on, starts) = (&mix.on[class], &mix.starts[class]);
        let capacity = |first: usize, end: usize| {
            let limits = unit.limits(first..end, t);
            row.map_or(unit.p_min() + limits.capacity, |row| unit.most_held_for(row, Some(limits)))
        };
        let off = row.map_or(0.0, |row| unit.most_held_for(row, None));
        let until = |end: usize| capacity(0, end).max(capacity(t.min(1), end));
        let full = until(periods);
        let mut others = Vec::new();
        let may_start = |&first: &usize| {
            states[first] != Some(false) && (first == 0 || states[first - 1] != Some(true))
        };
        // A start tells the level only while the minimum time keeps the unit on.
        for first in (0..=t)
            .rev()
            .take_while(|&first| (first + 1..=t).all(|end| !unit.allows(true, first..end)))
        {
            let mw = capacity(first, periods);
            if mw >= full {
                break;
            }
            others.extend(may_start(&first).then_some(Level {
                mw,
                units: starts[first],
                cause: Cause::Start(first),
            }));
        }
        if t + 1 < periods && states[t + 1] != Some(true) && until(t + 1) < full {
            let stop = Level {
                mw: until(t + 1),
                units: on[t] - on[t + 1] + starts[t + 1],
                cause: Cause::Stop,
            };
            let coincides = |level: &Level| matches!(level.cause, Cause::Start(first) if unit.allows(true, first..t + 1));
            let loss = |level: &Level| level.units * (full - level.mw);
            if loss(&stop) >= others.iter().filter(|it| coincides(it)).map(loss).sum() {
                others.retain(|level| !coincides(level));
                others.push(stop);
            }
        }
        let lowered: f64 = others.iter().map(|level| level.units).sum();
        let mut levels = vec![
            Level { mw: off, units: setting.members(class) - on[t], cause: Cause::Off },
            Level { mw: full, units: on[t] - lowered, cause: Cause::Full },
        ];
        levels.extend(others);
        let reference =
            levels.iter().max_by(|a, b| a.units.total_cmp(&b.units)).map_or(0.0, |it| it.mw);
        Self { class, levels, reference }
    }

    pub(super) fn used(&self) -> impl Iterator<Item = &Level> {
        self.levels.iter().filter(|level| level.units > LEAST_UNITS)
    }
}
