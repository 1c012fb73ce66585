//! A battery or a reservoir.

use uc_model::{Case, Direction, Storage};

use super::super::qp::{ONE, Qp, times};
use super::products::{hold, total};
use super::{Actor, Doing, Label, Role, at};

pub(crate) fn add_store<'a>(qp: &mut Qp, case: &Case, store: &'a Storage) -> Actor<'a> {
    let label = Label { name: &store.name, kind: store.kind.as_deref(), role: Role::Store };
    let (step, series) = (case.step_h(), &store.by_period);
    let least = |t| at(&series.min_mwh, t).unwrap_or(store.min_mwh);
    let full = |t| at(&series.energy_mwh, t).unwrap_or(store.energy_mwh);
    let levels: Vec<usize> =
        (0..case.periods()).map(|t| qp.between(least(t), full(t), 0.0)).collect();
    let last = (levels[case.periods() - 1], 1.0);
    let mut before = if store.cyclic { last } else { (ONE, store.initial_mwh) };
    let mut periods = Vec::new();
    for (t, &level) in levels.iter().enumerate() {
        let [h, charge_mw, discharge_mw, charge_cost, discharge_cost] = [
            (&series.hours, step),
            (&series.charge_mw, store.charge_mw),
            (&series.discharge_mw, store.discharge_mw),
            (&series.charge_cost, store.charge_cost),
            (&series.discharge_cost, store.discharge_cost),
        ]
        .map(|(series, usual)| at(series, t).unwrap_or(usual));
        let charge = qp.between(0.0, charge_mw, step * charge_cost);
        let discharge = qp.between(0.0, discharge_mw, step * discharge_cost);
        if !store.simultaneous {
            qp.exclusive.push([charge, discharge]);
        }
        let inflow =
            qp.between(0.0, at(&store.inflow_by_period, t).unwrap_or(store.inflow_mw), 0.0);
        let change = [
            (before.0, before.1 * (1.0 - store.loss_per_h).powf(h)),
            (charge, h * store.charge_efficiency),
            (discharge, -h / store.discharge_efficiency),
            (inflow, h),
            (level, -1.0),
        ];
        qp.equal(&change, 0.0);
        before = (level, 1.0);

        let output = vec![(charge, -1.0), (discharge, 1.0)];
        let held = hold(qp, case, label, |_, _| store.charge_mw + store.discharge_mw);
        if held.iter().any(|terms| !terms.is_empty()) {
            let [up, down] = [Direction::Up, Direction::Down]
                .map(|direction| total(case, &held, |product| product.direction == direction));
            qp.at_most(&[&up[..], &output].concat(), discharge_mw);
            qp.at_most(&[down.clone(), times(-1.0, &output)].concat(), charge_mw);
            let drawn = times(-h / store.discharge_efficiency, &up);
            qp.at_least(&[drawn, vec![before]].concat(), least(t));
            qp.at_most(
                &[times(h * store.charge_efficiency, &down), vec![before]].concat(),
                full(t),
            );
        }
        periods.push(Doing { output, held, ..Doing::default() });
    }
    let usual = if store.cyclic { 0.0 } else { store.initial_mwh };
    qp.at_least(&[last], store.final_mwh.unwrap_or(usual));
    Actor { label, bus: store.bus.as_deref(), periods }
}
