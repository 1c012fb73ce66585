//! Rows that are left out until a solution breaks them.

use super::System;
use crate::coupling::{self, Row};
use crate::resource::Plan;

/// What the resources give at each bus, less its demand. Rows that are left out are judged by it.
#[derive(Debug, Clone)]
pub struct Injections {
    /// As `[scenario][bus][period]`. Empty if no row is left out.
    pub(super) net: Vec<Vec<Vec<f64>>>,
}

impl Injections {
    /// The demand alone.
    pub(super) fn new(system: &System) -> Self {
        let mut net = if system.has_lazy_rows() { system.demand.clone() } else { Vec::new() };
        net.iter_mut().flatten().flatten().for_each(|mw| *mw = -*mw);
        Self { net }
    }

    /// Adds power, by scenario and then period.
    pub(super) fn add_at(&mut self, bus: usize, power_mw: impl Iterator<Item = f64>) {
        let at_bus = self.net.iter_mut().flat_map(|scenario| &mut scenario[bus]);
        at_bus.zip(power_mw).for_each(|(sum, mw)| *sum += mw);
    }
}

impl System<'_> {
    /// Whether some rows are left out until a solution breaks them, as line limits are.
    pub fn has_lazy_rows(&self) -> bool {
        self.grid.is_some()
    }

    /// The injections of a mix of plans, each given with its resource and its weight.
    pub fn injections<'p>(&self, mix: impl Iterator<Item = (usize, f64, &'p Plan)>) -> Injections {
        let mut injections = Injections::new(self);
        for (resource, weight, plan) in mix {
            let bus = self.resources.get(resource).site().bus;
            injections.add_at(bus, plan.power_mw.iter().map(|mw| weight * mw));
        }
        injections
    }

    /// Adds some of the missing rows that these injections break by more than the tolerance, and
    /// returns whether there were any.
    pub fn add_broken_rows(&self, rows: &mut Vec<Row>, at: &Injections, tolerance_mw: f64) -> bool {
        let known = rows.len();
        coupling::add_broken_limits(self.context(), rows, &at.net, tolerance_mw);
        assert!(
            coupling::distinct_terms(&rows[known..]).is_empty(),
            "classes and pools go by the standing rows, so no later row may name a resource"
        );
        rows.len() > known
    }
}
