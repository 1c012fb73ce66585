//! Renewables, storage and shed demand in one scenario.

use super::builder::{Builder, Var};
use super::model::{Model, Restriction};
use super::system::Supply;
use super::{ColumnKind, Label, RowKind};

pub(super) fn add(
    b: &mut Builder,
    model: &Model,
    restriction: &Restriction,
    s: usize,
    supply: &mut Supply,
) {
    let case = model.case;
    let free = restriction.free_periods(case);
    for t in free.clone() {
        let mut add = |b: &mut Builder, kind, item, bus, (least, most): (f64, f64)| {
            let mw = b.continuous(Label::new(kind, item, t).under(s), least, most);
            supply.power(t, bus).add(1.0, mw);
            supply.capacity[t].add(most, Var::known(1.0));
            mw
        };
        if b.compact {
            for pool in &model.pools {
                add(b, ColumnKind::PooledRenewables, pool.bus, pool.bus, pool.range[s][t]);
            }
        } else {
            for (item, &bus) in model.renewable_bus.iter().enumerate() {
                add(b, ColumnKind::Renewable, item, bus, model.renewable_range(s, item, t));
            }
        }
        if let Some(cost) = model.shed_cost(s) {
            for (bus, demand) in model.demand[s].iter().enumerate().filter(|(_, d)| d[t] > 0.0) {
                let shed = add(b, ColumnKind::Shed, bus, bus, (0.0, demand[t]));
                b.cost(cost, shed);
            }
        }
    }
    if let Some((pinned, cost)) = restriction.pinned.zip(model.shed_cost(s)) {
        for series in &pinned.schedule.dispatch[s].shed_mw {
            let outside = series.iter().enumerate().filter(|(t, _)| !free.contains(t));
            b.cost(cost, Var::known(outside.map(|(_, mw)| mw).sum()));
        }
    }
    for item in 0..case.storage.len() {
        add_store(b, model, restriction, item, s, supply);
    }
}

fn add_store(
    b: &mut Builder,
    model: &Model,
    restriction: &Restriction,
    item: usize,
    s: usize,
    supply: &mut Supply,
) {
    let (case, store) = (model.case, &model.case.storage[item]);
    let free = restriction.free_periods(case);
    let pinned = |t: usize| {
        let pinned = restriction.pinned?;
        Some(pinned.schedule.dispatch[s].storage[item].energy_mwh[t])
    };
    let (initial, last) = model.store_ends(item);
    let mut held = Var::known(free.start.checked_sub(1).and_then(pinned).unwrap_or(initial));
    for t in free.clone() {
        let column = |kind: ColumnKind| Label::new(kind, item, t).under(s);
        let row = |kind: RowKind| Label::new(kind, item, t).under(s);
        let (least, most) = match pinned(t) {
            _ if t + 1 == case.periods() => (last, store.energy_mwh),
            Some(mwh) if t + 1 == free.end => (mwh, mwh),
            _ => (0.0, store.energy_mwh),
        };
        let charge = b.continuous(column(ColumnKind::Charge), 0.0, store.charge_mw);
        let discharge = b.continuous(column(ColumnKind::Discharge), 0.0, store.discharge_mw);
        let energy = b.continuous(column(ColumnKind::Energy), least.min(most), most);
        b.row.add(1.0, energy).add(-1.0, held);
        b.row.add(-store.charge_efficiency * case.step_h(), charge);
        b.row.add(case.step_h() / store.discharge_efficiency, discharge);
        b.finish_row(row(RowKind::EnergyBalance), 0.0, 0.0);
        // Without losses, doing both at once is the same as doing their difference.
        if store.charge_efficiency * store.discharge_efficiency < 1.0 {
            let charging = b.binary(column(ColumnKind::Charging), None);
            b.row.add(1.0, charge).add(-store.charge_mw, charging);
            b.at_most(row(RowKind::ChargeLimit), 0.0);
            b.row.add(1.0, discharge).add(-store.discharge_mw, charging.complement());
            b.at_most(row(RowKind::DischargeLimit), 0.0);
        }
        supply.power(t, model.storage_bus[item]).add(1.0, discharge).add(-1.0, charge);
        supply.capacity[t].add(store.discharge_mw, Var::known(1.0));
        held = energy;
    }
}
