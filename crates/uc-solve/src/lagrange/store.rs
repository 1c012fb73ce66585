//! What a store does if it takes prices as given.
//!
//! It may share a period between charging and discharging, which is the convex hull of doing one
//! or the other. The cost of ending a period with some energy is then convex and piecewise linear.

use uc_model::form::internal::{ACCURACY_MW, Model};

use super::{Plan, PriceTable};

pub(super) fn best(model: &Model, prices: &PriceTable, item: usize) -> Plan {
    let (case, store) = (model.case, &model.case.storage[item]);
    let fall = store.discharge_mw * case.step_h() / store.discharge_efficiency;
    let rise = store.charge_mw * case.step_h() * store.charge_efficiency;
    let (mut plan, (initial, target)) = (Plan::default(), model.store_ends(item));
    for s in 0..case.scenarios.len() {
        let price = prices.energy(model.storage_bus[item], s);
        // The least energy that can be held, and the (slope, width) of the cost from there up.
        let (mut least, mut pieces) = (initial, Vec::<(f64, f64)>::new());
        let mut turns = Vec::new();
        for &price in price {
            let mut slopes = [price * store.discharge_efficiency, price / store.charge_efficiency]
                .map(|p| p / case.step_h());
            let shared = slopes[0] > slopes[1] && fall + rise > 0.0;
            if shared {
                slopes = [price * (store.discharge_mw + store.charge_mw) / (fall + rise); 2];
            }
            turns.push((slopes.map(|slope| level(least, &pieces, slope)), shared));
            for piece in slopes.into_iter().zip([fall, rise]) {
                pieces.insert(pieces.partition_point(|other| other.0 < piece.0), piece);
            }
            let mut at = least - fall;
            pieces.retain_mut(|(_, width)| {
                let from = at;
                at += *width;
                *width = at.min(store.energy_mwh) - from.max(0.0);
                *width > 0.0
            });
            least = (least - fall).max(0.0);
        }
        if level(least, &pieces, f64::INFINITY) < target - ACCURACY_MW {
            plan.net = f64::INFINITY;
        }
        let mut held = level(least, &pieces, 0.0).max(target);
        let mut power = vec![0.0; price.len()];
        for (t, &([low, high], shared)) in turns.iter().enumerate().rev() {
            let before = held.max(low).min(high.max(low)).clamp(held - rise, held + fall);
            power[t] = match held - before {
                gain if shared => {
                    let charging = (gain + fall) / (fall + rise);
                    (1.0 - charging) * store.discharge_mw - charging * store.charge_mw
                }
                gain if gain > 0.0 => -gain / store.charge_efficiency / case.step_h(),
                gain => -gain * store.discharge_efficiency / case.step_h(),
            };
            plan.net -= price[t] * power[t];
            held = before;
        }
        plan.power_mw.extend(power);
    }
    plan.reserve_mw = vec![0.0; plan.power_mw.len()];
    plan
}

/// The energy up to which each MWh costs less than `slope`.
fn level(least: f64, pieces: &[(f64, f64)], slope: f64) -> f64 {
    least + pieces.iter().take_while(|piece| piece.0 < slope).map(|piece| piece.1).sum::<f64>()
}
