//! A store's columns and rows in one scenario. `up` and `down` are the sums of its holdings.
//!
//! ```text
//! energy_balance:   0 ≤ e(t) − keep·e(t−1) − gain·charge(t) + loss·discharge(t) ≤ inflow(t)
//! charge_limit:     charge(t)    ≤ charge_mw·charging(t)
//! discharge_limit:  discharge(t) ≤ discharge_mw·(1 − charging(t))
//! power_up:         up(t)   + discharge(t) − charge(t) ≤ discharge_mw
//! power_down:       down(t) − discharge(t) + charge(t) ≤ charge_mw
//! energy_up:        loss·up(t)   − e(t) ≤ −min_mwh
//! energy_down:      gain·down(t) + e(t) ≤ energy_mwh
//! ```

use super::Store;
use crate::Direction;
use crate::form::builder::{Builder, Sum, Var};
use crate::form::{ColumnKind, Label, RowKind};
use crate::resource::{Entry, Interval, Scope};

pub(super) fn add(store: &Store, b: &mut Builder, scope: &Scope, s: usize, entry: &mut Entry) {
    let (weight, last) = (store.probabilities[s], store.periods - 1);
    let column = |kind: ColumnKind, t: usize| Label::new(kind, store.item, t).under(s);
    let energy_after = |b: &mut Builder, t: usize| {
        let Interval { least, most } = energy_bounds(store, scope, s, t);
        match scope.pinned_in(t) {
            Some(_) => Var::known(least),
            None => b.continuous(column(ColumnKind::Energy, t), least, most),
        }
    };
    let cycle = store.cyclic.then(|| energy_after(b, last));
    let mut before = cycle.unwrap_or(Var::known(store.initial_mwh));
    for t in 0..store.periods {
        let pinned = scope.pinned_in(t);
        let powers @ [charge, discharge] = match pinned {
            Some(schedule) => {
                let plan = &schedule.dispatch[s].storage[store.item];
                [plan.charge_mw[t], plan.discharge_mw[t]].map(Var::known)
            }
            None => [
                b.continuous(column(ColumnKind::Charge, t), 0.0, store[t].charge_mw),
                b.continuous(column(ColumnKind::Discharge, t), 0.0, store[t].discharge_mw),
            ],
        };
        let energy = cycle.filter(|_| t == last).unwrap_or_else(|| energy_after(b, t));
        b.cost(weight * store[t].charge_cost, charge);
        b.cost(weight * store[t].discharge_cost, discharge);
        entry.supply(s, t, discharge, store[t].discharge_mw);
        entry.power(s, t).add(-1.0, charge);
        if let Some(schedule) = pinned {
            for holding in 0..store.holdings.terms.len() {
                let mw = Var::known(store.holdings.series(schedule, holding, s)[t]);
                store.holdings.enter(b, entry, holding, (s, t), weight, mw);
            }
        } else {
            b.row.add(1.0, energy).add(-store[t].keep, before);
            b.row.add(-store[t].gain, charge).add(store[t].loss, discharge);
            b.finish_row(row(store, RowKind::EnergyBalance, (s, t)), 0.0, store[t].inflow);
            add_one_way(store, b, (s, t), powers);
            for direction in [Direction::Up, Direction::Down] {
                add_holdings(store, b, entry, (s, t), direction, powers, energy);
            }
        }
        before = energy;
    }
}

/// The bounds of `e(t)`. It is as in the pinned schedule wherever a pinned period depends on it.
pub(super) fn energy_bounds(store: &Store, scope: &Scope, s: usize, t: usize) -> Interval {
    let next = if t + 1 < store.periods { Some(t + 1) } else { store.cyclic.then_some(0) };
    match scope.pinned_in(t).or_else(|| scope.pinned_in(next?)) {
        Some(schedule) => {
            let mwh = schedule.dispatch[s].storage[store.item].energy_mwh[t];
            Interval::new(mwh, mwh)
        }
        None => store.energy_limits(t),
    }
}

fn row(store: &Store, kind: RowKind, (s, t): (usize, usize)) -> Label<RowKind> {
    Label::new(kind, store.item, t).under(s)
}

fn add_one_way(store: &Store, b: &mut Builder, (s, t): (usize, usize), powers: [Var; 2]) {
    if store[t].can_waste() && !store.simultaneous {
        let [charge, discharge] = powers;
        let charging = b.binary(Label::new(ColumnKind::Charging, store.item, t).under(s), None);
        b.row.add(1.0, charge).add(-store[t].charge_mw, charging);
        b.at_most(row(store, RowKind::ChargeLimit, (s, t)), 0.0);
        b.row.add(1.0, discharge).add(-store[t].discharge_mw, charging.complement());
        b.at_most(row(store, RowKind::DischargeLimit, (s, t)), 0.0);
    }
}

fn add_holdings(
    store: &Store,
    b: &mut Builder,
    entry: &mut Entry,
    cell @ (s, t): (usize, usize),
    direction: Direction,
    [charge, discharge]: [Var; 2],
    energy: Var,
) {
    let holdings = &store.holdings;
    if holdings.terms.iter().all(|own| own.direction != direction) {
        return;
    }
    let mut held = Sum::default();
    for (holding, own) in holdings.terms.iter().enumerate().filter(|it| it.1.direction == direction)
    {
        let most = own.most_mw.min(store[t].charge_mw + store[t].discharge_mw);
        let mw = b.continuous(holdings.label(holding, s, t, false), 0.0, most);
        holdings.enter(b, entry, holding, cell, store.probabilities[s], mw);
        held.add(1.0, mw);
    }
    // A pinned energy may have passed its limit by a solve's accuracy.
    let in_range = |mwh: f64| Var::known(mwh.max(store.floor(t)).min(store.ceiling(t)));
    let energy = energy.value().map_or(energy, in_range);
    match direction {
        Direction::Up => {
            b.row.add_sum(1.0, &held).add(1.0, discharge).add(-1.0, charge);
            b.at_most(row(store, RowKind::PowerUp, cell), store[t].discharge_mw);
            b.row.add_sum(store[t].loss, &held).add(-1.0, energy);
            b.at_most(row(store, RowKind::EnergyUp, cell), -store.floor(t));
        }
        Direction::Down => {
            b.row.add_sum(1.0, &held).add(-1.0, discharge).add(1.0, charge);
            b.at_most(row(store, RowKind::PowerDown, cell), store[t].charge_mw);
            b.row.add_sum(store[t].gain, &held).add(1.0, energy);
            b.at_most(row(store, RowKind::EnergyDown, cell), store.ceiling(t));
        }
    }
}
