//! A schedule read by what it uses and holds: fuel, CO₂, budgets, reserve products and spill.
//!
//! Like the checker, this is written apart from the formulation.

use crate::case::Member;
use crate::{Block, Budget, Case, Commodity, Schedule};

/// These readings expect a schedule of the case's shape, as [`Schedule::idle`] gives and the
/// checker confirms. Each is for the scenario at the given position.
impl Schedule {
    /// Each budget's blocks, with what is used in each.
    pub fn budget_values(&self, case: &Case, scenario: usize) -> Vec<Vec<(Block, f64)>> {
        let of_budget = |budget: &Budget| {
            let used = self.budget_use(case, budget, scenario, case.periods());
            budget.blocks(case).into_iter().map(|block| block.with_sum_of(&used)).collect()
        };
        case.budgets.iter().map(of_budget).collect()
    }

    /// What counts towards each reserve product's amount, as `[product][period]`: its own holdings,
    /// and those of the products that count towards it.
    pub fn counted_mw(&self, case: &Case, scenario: usize) -> Vec<Vec<f64>> {
        let mut counted = vec![vec![0.0; case.periods()]; case.reserves.len()];
        for (product, providers) in self.dispatch[scenario].held_mw.iter().enumerate() {
            for served in case.products_served_by(product) {
                for held in providers {
                    counted[served].iter_mut().zip(held).for_each(|(sum, mw)| *sum += mw);
                }
            }
        }
        counted
    }

    /// What each reserve product lacks, as `[product][period]`. The holdings of the products that
    /// count towards it are included.
    pub fn shortfall_mw(&self, case: &Case, scenario: usize) -> Vec<Vec<f64>> {
        let mut table = self.counted_mw(case, scenario);
        for (product, series) in case.reserves.iter().zip(&mut table) {
            for (t, mw) in series.iter_mut().enumerate() {
                *mw = (product.amount_in(t) - *mw).max(0.0) + 0.0;
            }
        }
        table
    }

    /// The inflow that each store does not keep, as `[store][period]`. It follows from the energies.
    pub fn spill_mw(&self, case: &Case, scenario: usize) -> Vec<Vec<f64>> {
        let plans = &self.dispatch[scenario].storage;
        let of_store = |item: usize| {
            let (store, plan) = (&case.storage[item], &plans[item]);
            let first =
                if store.cyclic { plan.energy_mwh[case.periods() - 1] } else { store.initial_mwh };
            let spill = |t: usize| {
                let hours = store.in_period(t, case.step_h()).hours;
                let before = if t == 0 { first } else { plan.energy_mwh[t - 1] };
                let stored = plan.charge_mw[t] * store.charge_efficiency
                    - plan.discharge_mw[t] / store.discharge_efficiency;
                let rise =
                    (plan.energy_mwh[t] - before * (1.0 - store.loss_per_h).powf(hours)) / hours;
                (store.inflow_in(t) + stored - rise).min(store.inflow_in(t)).max(0.0) + 0.0
            };
            (0..case.periods()).map(spill).collect()
        };
        (0..case.storage.len()).map(of_store).collect()
    }

    /// What each of the first `periods` adds to a budget.
    pub(crate) fn budget_use(
        &self,
        case: &Case,
        budget: &Budget,
        scenario: usize,
        periods: usize,
    ) -> Vec<f64> {
        let (dispatch, mut used) = (&self.dispatch[scenario], vec![0.0; periods]);
        let mut add = |factor: f64, series: &[f64]| {
            used.iter_mut().zip(series).for_each(|(sum, value)| *sum += factor * value);
        };
        for member in budget.counted(case) {
            match (member, budget.of) {
                (Member::Generator(unit), Commodity::Energy) => {
                    add(case.step_h(), &dispatch.power_mw[unit])
                }
                (Member::Generator(unit), Commodity::Fuel) => {
                    add(1.0, &self.fuel(case, scenario, unit))
                }
                (Member::Generator(unit), Commodity::Co2) => {
                    add(
                        case.running(&case.generators[unit]).co2_t(),
                        &self.fuel(case, scenario, unit),
                    );
                }
                (Member::Renewable(source), _) => {
                    add(case.step_h(), &dispatch.renewable_mw[source])
                }
                (Member::Store(store), _) => {
                    add(case.step_h(), &dispatch.storage[store].discharge_mw);
                    add(-case.step_h(), &dispatch.storage[store].charge_mw);
                }
                (Member::Line(_) | Member::Link(_), _) => {}
            }
        }
        used
    }

    /// The fuel that a generator burns in each period.
    pub(crate) fn fuel(&self, case: &Case, scenario: usize, unit: usize) -> Vec<f64> {
        let generator = &case.generators[unit];
        let (running, mut was_on) = (case.running(generator), generator.initially_on());
        let in_period = |(&on, &mw): (&bool, &f64)| {
            let start =
                if std::mem::replace(&mut was_on, on) { 0.0 } else { generator.fuel.startup };
            if on { running.fuel_per_h(mw) * case.step_h() + start } else { 0.0 }
        };
        self.on[unit].iter().zip(&self.dispatch[scenario].power_mw[unit]).map(in_period).collect()
    }
}
