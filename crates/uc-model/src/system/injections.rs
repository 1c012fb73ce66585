//! What the resources inject: the flows that follow, and the rows that are left out until broken.

use super::System;
use crate::Schedule;
use crate::coupling::{self, Row, Site};
use crate::resource::Plan;
use crate::tolerance::ACCURACY_MW;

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

    /// Adds the power of a resource, by scenario and then period.
    pub(super) fn add(&mut self, site: Site, power_mw: impl Iterator<Item = f64> + Clone) {
        for (bus, share) in site.injections() {
            let at_bus = self.net.iter_mut().flat_map(|scenario| &mut scenario[bus]);
            at_bus.zip(power_mw.clone()).for_each(|(sum, mw)| *sum += share * mw);
        }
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
            let site = self.resources.get(resource).site();
            injections.add(site, plan.power_mw.iter().map(|mw| weight * mw));
        }
        injections
    }

    /// Fills in the flows, and the least overloads that cover them. An excess within the accuracy of
    /// a solve is none.
    pub(super) fn complete_flows(&self, schedule: &mut Schedule) {
        let Some(grid) = &self.grid else { return };
        let mut injections = Injections::new(self);
        for resource in self.resources.iter().take(self.resources.first_overload()) {
            injections.add(resource.site(), resource.plan_in(schedule).power_mw.iter().copied());
        }
        let lines = self.case.lines();
        for (dispatch, net) in schedule.dispatch.iter_mut().zip(&injections.net) {
            dispatch.flow_mw = grid.flows(net);
            if !self.resources.overloads.is_empty() {
                dispatch.overload_mw = vec![vec![0.0; self.case.periods()]; lines.len()];
                let excesses = grid.excesses(&dispatch.flow_mw, ACCURACY_MW).into_iter();
                for excess in excesses.filter(|it| lines[it.limit.line].overload_cost.is_some()) {
                    dispatch.overload_mw[excess.limit.line][excess.period] = excess.mw;
                }
            }
        }
    }

    /// The rows of the limits that bind under these flows of other periods, as `[line][period]`.
    pub fn limits_binding_under(&self, flow_mw: &[Vec<f64>]) -> Vec<Row> {
        coupling::binding_limits(self.context(), flow_mw)
    }

    /// How far within its bounds a line's limit is at these injections, were there no overload.
    /// `None` for a row that is no line's limit.
    pub fn room_in(&self, row: &Row, at: &Injections) -> Option<f64> {
        row.label.kind.is_flow().then(|| {
            let (s, t) = (row.scenario, row.periods.start);
            let activity = row.terms.flow(&at.net[s], t) + row.terms.of_demand(&self.demand[s], t);
            (activity - row.lower).min(row.upper - activity)
        })
    }

    /// Adds some of the missing rows that these injections break by more than the tolerance, and
    /// returns whether there were any.
    pub fn add_broken_rows(&self, rows: &mut Vec<Row>, at: &Injections, tolerance_mw: f64) -> bool {
        let known = rows.len();
        coupling::add_broken_limits(self.context(), rows, &at.net, tolerance_mw);
        assert!(
            coupling::distinct_terms(&rows[known..]).is_empty(),
            "classes and pools go by the standing rows, so no limit may name a resource"
        );
        rows.len() > known
    }
}
