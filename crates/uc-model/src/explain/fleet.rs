//! What an explanation draws on: each resource's range, and perhaps the nearest schedule.

use super::shortfall::Island;
use crate::Schedule;
use crate::coupling::Site;
use crate::resource::offer::{Supply, Table};
use crate::resource::thermal::range::Reach;
use crate::resource::{Interval, Resource};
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
    pub(super) bids: f64,
}

impl<'a> Fleet<'a> {
    pub(super) fn new(system: &'a System, states: Vec<Vec<Option<bool>>>) -> Self {
        let reach = system.units().zip(&states).map(|(unit, states)| unit.reach(states)).collect();
        Self { system, envelope: Envelope::new(system, &states), states, reach }
    }

    pub(super) fn renewables(&self) -> impl Iterator<Item = &'a Supply> + use<'a> {
        self.system.resources.supplies.iter().filter(|supply| supply.table == Table::Renewable)
    }

    /// Whether a site is on the island. With none, every site is.
    pub(super) fn is_on(&self, island: Option<Island>, site: Site) -> bool {
        island.is_none_or(|island| self.system.island_of(site.bus) == island.number)
    }

    pub(super) fn bus_name(&self, bus: usize) -> &'a str {
        self.system.case.network.as_ref().map_or("", |network| &network.buses[bus].name)
    }

    /// `at bus a`, or for several buses `on the island of bus a`.
    pub(super) fn place(&self, island: Island) -> String {
        let mut later = island.first_bus + 1..self.system.case.bus_count();
        let is_alone = later.all(|bus| self.system.island_of(bus) != island.number);
        let words = if is_alone { "at" } else { "on the island of" };
        format!("{words} bus {}", self.bus_name(island.first_bus))
    }

    pub(super) fn totals(&self, island: Option<Island>, s: usize, t: usize) -> Totals {
        let (resources, is_here) = (&self.system.resources, |site| self.is_on(island, site));
        let ranges = self.envelope.ranges.iter().map(|(_, ranges)| ranges.at(s, t));
        let power = |table: Table| -> Interval {
            let supplies =
                resources.supplies.iter().filter(|it| it.table == table && is_here(it.site));
            supplies.flat_map(|supply| &supply.parts).map(|part| part.range[s][t]).sum()
        };
        let stores = resources.stores.iter().filter(|store| is_here(store.site()));
        Totals {
            headroom: ranges.filter(|it| it.state != Some(false)).map(|it| it.reserve).sum(),
            renewable: power(Table::Renewable).most,
            discharge: stores.map(|store| store.power_range(t).most).sum(),
            bids: -power(Table::Bid).least,
        }
    }
}
