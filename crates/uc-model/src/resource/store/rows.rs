//! A store's columns and rows in one scenario.
//!
//! ```text
//! energy_balance:   e(t) − e(t−1) − gain·charge(t) + loss·discharge(t) = 0
//! charge_limit:     charge(t)    ≤ charge_mw·charging(t)
//! discharge_limit:  discharge(t) ≤ discharge_mw·(1 − charging(t))
//! ```

use super::Store;
use crate::form::builder::{Builder, Var};
use crate::form::{ColumnKind, Label, RowKind};
use crate::resource::{Entry, Scope};

pub(super) fn add(store: &Store, b: &mut Builder, scope: &Scope, s: usize, entry: &mut Entry) {
    let pinned_plan = scope.pinned.map(|pinned| &pinned.schedule.dispatch[s].storage[store.item]);
    let mut held = Var::known(store.initial_mwh);
    for t in 0..store.periods {
        if let Some(plan) = pinned_plan.filter(|_| scope.pinned_in(t).is_some()) {
            let mw = Var::known(plan.discharge_mw[t] - plan.charge_mw[t]);
            entry.supply(s, t, mw, store.discharge_mw);
            held = Var::known(plan.energy_mwh[t]);
            continue;
        }
        let column = |kind: ColumnKind| Label::new(kind, store.item, t).under(s);
        let row = |kind: RowKind| Label::new(kind, store.item, t).under(s);
        let (least, most) = match pinned_plan {
            _ if t + 1 == store.periods => (store.final_mwh, store.energy_mwh),
            Some(plan) if scope.pinned_in(t + 1).is_some() => {
                (plan.energy_mwh[t], plan.energy_mwh[t])
            }
            _ => (0.0, store.energy_mwh),
        };
        let charge = b.continuous(column(ColumnKind::Charge), 0.0, store.charge_mw);
        let discharge = b.continuous(column(ColumnKind::Discharge), 0.0, store.discharge_mw);
        let energy = b.continuous(column(ColumnKind::Energy), least, most);
        b.row.add(1.0, energy).add(-1.0, held).add(-store.gain, charge).add(store.loss, discharge);
        b.finish_row(row(RowKind::EnergyBalance), 0.0, 0.0);
        // Without losses, doing both at once is the same as doing their difference.
        if store.gain < store.loss {
            let charging = b.binary(column(ColumnKind::Charging), None);
            b.row.add(1.0, charge).add(-store.charge_mw, charging);
            b.at_most(row(RowKind::ChargeLimit), 0.0);
            b.row.add(1.0, discharge).add(-store.discharge_mw, charging.complement());
            b.at_most(row(RowKind::DischargeLimit), 0.0);
        }
        entry.supply(s, t, discharge, store.discharge_mw);
        entry.power(s, t).add(-1.0, charge);
        held = energy;
    }
}
