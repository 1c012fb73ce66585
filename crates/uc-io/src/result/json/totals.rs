//! The sums in a JSON result: costs, shed energy, CO₂ and types. None of them is read back.

use uc_model::{Case, Costs, Member, Schedule, TypeTotal};

use super::document::{Document, TypeEntry};
use super::values::{Named, derived, named};
use crate::result::cost_kinds::{self, Kind, OF_RUNNING, SHED};
use crate::result::figures;

/// Adds the sums of the scenario at this position, or with `None` their expected values.
pub(super) fn add(part: &mut Document, case: &Case, schedule: &Schedule, scenario: Option<usize>) {
    let over_scenarios = |of: &dyn Fn(usize) -> f64| match scenario {
        Some(s) => of(s),
        None => case.scenarios.iter().enumerate().map(|(s, it)| it.probability * of(s)).sum(),
    };
    let by_kind = match scenario {
        Some(s) => schedule.scenario_costs(case, s),
        None => schedule.costs(case),
    };
    if scenario.is_some() {
        part.cost = Some(Some(by_kind.total()));
    }
    let kinds = [unit_kinds(case), cost_kinds::of_the_rest(case)].concat();
    part.costs = derived(costs(&kinds, &by_kind));
    let shed_mw = |s: usize| schedule.dispatch[s].shed_mw.iter().flatten().sum::<f64>();
    part.shed_mwh = Some(over_scenarios(&|s| shed_mw(s) * case.step_h()));
    if figures::counts_fuel(case) {
        part.co2_t = derived(over_scenarios(&|s| schedule.co2_t(case, s).iter().sum()));
    }
    if case.has_types() {
        let totals = schedule.type_totals(case, scenario);
        let entries = totals.iter().filter_map(|it| Some((it.name.as_ref()?, of_type(case, it))));
        part.types = named(entries).and_then(derived);
    }
}

/// The kinds of cost that are listed for each generator.
pub(super) fn unit_kinds(case: &Case) -> Vec<Kind> {
    [&OF_RUNNING[..], &[SHED], &cost_kinds::of_units(case)].concat()
}

pub(super) fn costs(kinds: &[Kind], by_kind: &Costs) -> Named<f64> {
    Named(kinds.iter().map(|(name, of)| ((*name).to_owned(), of(by_kind))).collect())
}

fn of_type(case: &Case, total: &TypeTotal) -> TypeEntry {
    let has_stores = total.members.iter().any(|member| matches!(member, Member::Store(_)));
    TypeEntry {
        energy_mwh: total.energy_mwh,
        charge_mwh: has_stores.then(|| figures::energy(case, &total.charge_mw)),
        cost: total.costs.total(),
        co2_t: total.co2_t,
    }
}
