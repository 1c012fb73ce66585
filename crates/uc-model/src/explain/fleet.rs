//! What an explanation draws on: each resource's range, and perhaps the nearest schedule.

use crate::Schedule;
use crate::resource::offer::{Supply, Table};
use crate::resource::thermal::range::Reach;
use crate::system::{Envelope, System};

/// The schedule that comes nearest to being feasible.
pub(super) struct Nearest {
    pub(super) schedule: Schedule,
    /// Whether its units are whole, and no other schedule comes nearer.
    pub(super) is_proven: bool,
}

/// The resources of a case, with some or all of the units' states decided.
pub(super) struct Fleet<'a> {
    pub(super) system: &'a System<'a>,
    pub(super) states: Vec<Vec<Option<bool>>>,
    pub(super) envelope: Envelope<'a>,
    /// The units' ranges once more, with the cause of each limit.
    pub(super) reach: Vec<Vec<Reach>>,
}

/// The most of one period that a sentence quotes, in MW.
pub(super) struct Totals {
    /// The reserve that can be held.
    pub(super) headroom: f64,
    pub(super) renewable: f64,
    pub(super) discharge: f64,
}

impl<'a> Fleet<'a> {
    pub(super) fn new(system: &'a System, states: Vec<Vec<Option<bool>>>) -> Self {
        let reach = system.units().zip(&states).map(|(unit, states)| unit.reach(states)).collect();
        Self { system, envelope: Envelope::new(system, &states), states, reach }
    }

    pub(super) fn renewables(&self) -> impl Iterator<Item = &'a Supply> + use<'a> {
        self.system.resources.supplies.iter().filter(|supply| supply.table == Table::Renewable)
    }

    pub(super) fn totals(&self, s: usize, t: usize) -> Totals {
        let ranges = self.envelope.ranges.iter().map(|(_, ranges)| ranges.at(s, t));
        let parts = self.renewables().flat_map(|supply| &supply.parts);
        Totals {
            headroom: ranges.filter(|it| it.state != Some(false)).map(|it| it.reserve).sum(),
            renewable: parts.map(|part| part.range[s][t].most).sum(),
            discharge: self.system.resources.stores.iter().map(|it| it.power_range(t).most).sum(),
        }
    }
}
