//! Where everything is: the buses, the islands that lines make of them, and the power at each.

use std::collections::HashMap;

use crate::{Case, Dispatch};

/// The buses of a valid case. Without a network there is one.
pub(super) struct Buses<'a> {
    positions: HashMap<&'a str, usize>,
    /// The two buses of each line.
    ends: Vec<(usize, usize)>,
    /// The island of each bus.
    islands: Vec<usize>,
    /// The first bus of each island.
    references: Vec<usize>,
}

impl<'a> Buses<'a> {
    pub(super) fn new(case: &'a Case) -> Self {
        let names = case.network.iter().flat_map(|it| &it.buses).map(|bus| bus.name.as_str());
        let (ends, islands, references) = Default::default();
        let mut buses = Self { positions: names.zip(0..).collect(), ends, islands, references };
        let end = |name: &str| buses.position(Some(name));
        buses.ends = case.lines().iter().map(|it| (end(&it.from_bus), end(&it.to_bus))).collect();
        for (bus, first) in buses.first_reached(case.bus_count(), None).into_iter().enumerate() {
            if first == bus {
                buses.islands.push(buses.references.len());
                buses.references.push(bus);
            } else {
                buses.islands.push(buses.islands[first]);
            }
        }
        buses
    }

    pub(super) fn count(&self) -> usize {
        self.islands.len()
    }

    pub(super) fn position(&self, name: Option<&str>) -> usize {
        name.and_then(|name| self.positions.get(name)).copied().unwrap_or(0)
    }

    pub(super) fn ends(&self) -> &[(usize, usize)] {
        &self.ends
    }

    pub(super) fn island(&self, bus: usize) -> usize {
        self.islands[bus]
    }

    pub(super) fn references(&self) -> &[usize] {
        &self.references
    }

    pub(super) fn is_reference(&self, bus: usize) -> bool {
        self.references[self.islands[bus]] == bus
    }

    /// Whether this line's outage leaves its ends with no path between them.
    pub(super) fn splits(&self, outage: usize) -> bool {
        let (first, (from, to)) =
            (self.first_reached(self.count(), Some(outage)), self.ends[outage]);
        first[from] != first[to]
    }

    /// For each bus, the first bus that it has a path to.
    fn first_reached(&self, count: usize, outage: Option<usize>) -> Vec<usize> {
        fn root(parent: &mut [usize], mut bus: usize) -> usize {
            while parent[bus] != bus {
                parent[bus] = parent[parent[bus]];
                bus = parent[bus];
            }
            bus
        }
        let mut parent: Vec<usize> = (0..count).collect();
        for (_, &(from, to)) in self.ends.iter().enumerate().filter(|it| Some(it.0) != outage) {
            let (a, b) = (root(&mut parent, from), root(&mut parent, to));
            parent[a.max(b)] = a.min(b);
        }
        (0..count).map(|bus| root(&mut parent, bus)).collect()
    }

    /// What each bus is given, as `[bus][period]`. Shed demand counts as supply, and what stores
    /// and links take is negative.
    pub(super) fn supply(&self, case: &Case, dispatch: &Dispatch) -> Vec<Vec<f64>> {
        let mut supply = dispatch.shed_mw.clone();
        let mut add = |bus: Option<&str>, series: &[f64], part: &dyn Fn(f64) -> f64| {
            let sums = supply[self.position(bus)].iter_mut();
            sums.zip(series).for_each(|(sum, &mw)| *sum += part(mw));
        };
        for (generator, power) in case.generators.iter().zip(&dispatch.power_mw) {
            add(generator.bus.as_deref(), power, &|mw| mw);
        }
        for (source, power) in case.renewables.iter().zip(&dispatch.renewable_mw) {
            add(source.bus.as_deref(), power, &|mw| mw);
        }
        for (store, plan) in case.storage.iter().zip(&dispatch.storage) {
            add(store.bus.as_deref(), &plan.discharge_mw, &|mw| mw);
            add(store.bus.as_deref(), &plan.charge_mw, &|mw| -mw);
        }
        for (link, flow) in case.links().iter().zip(&dispatch.link_mw) {
            // The end that sends loses it all, and the other gains what is not lost on the way.
            let gain = |inward: f64| if inward > 0.0 { inward * link.efficiency } else { inward };
            add(Some(&link.from_bus), flow, &|mw| gain(-mw));
            add(Some(&link.to_bus), flow, &gain);
        }
        supply
    }

    /// Sums a `[bus][period]` table to `[island][period]`.
    pub(super) fn by_island(&self, table: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let mut sums = vec![vec![0.0; table[0].len()]; self.references.len()];
        for (series, &island) in table.iter().zip(&self.islands) {
            sums[island].iter_mut().zip(series).for_each(|(sum, mw)| *sum += mw);
        }
        sums
    }
}
