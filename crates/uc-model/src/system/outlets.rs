//! Rows that tighten the relaxation of a unit whose line cannot carry all of its output.
//!
//! Take a flow row `a·p + rest − overload ≤ b`, in which a unit's power `p` has the factor `a > 0`, and
//! the rest is at least `m`. A unit that is off gives nothing, so with `z` for being on:
//!
//! ```text
//! outlet:  a·p − overload ≤ (b − m)·z
//! ```
//!
//! Without it, a relaxation runs the unit for the share of the time that fills the line, and pays only
//! that share of its fixed costs. Equal units at a bus are summed, so that they stay alike.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::System;
use crate::case::Member;
use crate::coupling::{Coefficients, Row, Terms};
use crate::form::{Label, RowKind};
use crate::resource::{Interval, Resource};
use crate::tolerance::SLACK_MW;

/// A row is worth having if it holds the unit below this share of its capacity.
const WORTHWHILE: f64 = 0.98;

impl System<'_> {
    /// Adds the rows that the flow rows from position `first` on imply for single units.
    pub fn add_outlet_rows(&self, rows: &mut Vec<Row>, first: usize) {
        if first == rows.len() {
            return;
        }
        let classes = self.classes();
        let classes = &classes[..classes.partition_point(|class| class[0] < self.units().len())];
        let mut known: HashSet<_> =
            rows.iter().filter(|it| it.is_implied()).map(|it| it.label).collect();
        let (mut ranges, mut found) = (HashMap::new(), Vec::new());
        for row in rows[first..].iter().filter(|row| row.label.kind.is_flow()) {
            let range =
                ranges.entry(Arc::as_ptr(&row.terms)).or_insert_with(|| self.range_of(&row.terms));
            for (sign, room) in [(1.0, row.upper - range.least), (-1.0, range.most - row.lower)] {
                let outlets =
                    classes.iter().filter_map(|class| self.outlet(row, class, sign, room));
                found.extend(outlets.filter(|outlet| known.insert(outlet.label)));
            }
        }
        rows.extend(found);
    }

    /// What the resources can add to a flow, beside its overload.
    fn range_of(&self, terms: &Terms) -> Interval {
        let resources = self.resources.iter().take(self.resources.first_overload());
        let factors = resources.map(|it| (it, terms.of(it.site()).power)).filter(|it| it.1 != 0.0);
        factors.map(|(resource, factor)| resource.rating().times(factor)).sum()
    }

    /// `sign` is 1 for the flow row's upper bound, and −1 for its lower. `room` is `b − m`.
    fn outlet(&self, flow: &Row, class: &[usize], sign: f64, room: f64) -> Option<Row> {
        let (thermal, t) = (&self.resources.thermal[class[0]], flow.periods.start);
        let power = sign * flow.terms.at_bus(thermal.bus);
        let binds = room > 0.0 && room < WORTHWHILE * power * thermal.rating().most;
        if !binds || thermal.unit.forced[t].is_some() {
            return None;
        }
        let overload = flow.terms.overload.map(|(line, _)| (line, -1.0));
        let mut terms = Terms { overload, ..Terms::default() };
        let own = Coefficients { power, on: -(room + SLACK_MW), ..Coefficients::default() };
        class.iter().for_each(|&item| terms.add(Member::Generator(item), own));
        let label = Label::new(RowKind::Outlet, class[0], t).part(flow.label.item as usize);
        Some(Row::new(label, flow.scenario, &Arc::new(terms), (f64::NEG_INFINITY, 0.0)))
    }
}
