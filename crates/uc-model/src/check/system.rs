//! The rules of one scenario as a whole: renewables, shedding, balance and reserve.

use super::{Log, Rule};
use crate::{Balance, Case, Dispatch};

pub(super) fn check(case: &Case, s: usize, dispatch: &Dispatch, log: &mut Log<'_>) {
    check_renewables(case, s, dispatch, log);
    check_shed(case, s, dispatch, log);
    let scenario = &case.scenarios[s];
    for (t, &demand) in scenario.demand_mw.iter().enumerate() {
        let total = |table: &[Vec<f64>]| table.iter().map(|series| series[t]).sum::<f64>();
        let stores = dispatch.storage.iter().map(|plan| plan.discharge_mw[t] - plan.charge_mw[t]);
        let supply = total(&dispatch.power_mw)
            + total(&dispatch.renewable_mw)
            + stores.sum::<f64>()
            + total(&dispatch.shed_mw);
        let mut here = log.at(None, Some(s), t);
        here.at_least(Rule::Shortfall, supply, demand);
        if case.rules.balance == Balance::Exact {
            here.at_most(Rule::Surplus, supply, demand);
        }
        here.at_least(Rule::Reserve, total(&dispatch.reserve_mw), scenario.reserve_mw[t]);
    }
}

fn check_renewables(case: &Case, s: usize, dispatch: &Dispatch, log: &mut Log<'_>) {
    for (r, source) in case.renewables.iter().enumerate() {
        for (t, &mw) in dispatch.renewable_mw[r].iter().enumerate() {
            let available = case.scenarios[s].renewable_mw[r][t].max(0.0);
            let must_take = source.must_take_mw.as_ref().map_or(0.0, |series| series[t]);
            let mut here = log.at(Some(&source.name), Some(s), t);
            here.at_least(Rule::RenewableMin, mw, must_take.min(available));
            here.at_most(Rule::RenewableMax, mw, available);
        }
    }
}

fn check_shed(case: &Case, s: usize, dispatch: &Dispatch, log: &mut Log<'_>) {
    for (bus, demand) in case.demand_by_bus(&case.scenarios[s]).iter().enumerate() {
        let name = case.network.as_ref().map(|network| network.buses[bus].name.as_str());
        for (t, &mw) in dispatch.shed_mw[bus].iter().enumerate() {
            let mut here = log.at(name, Some(s), t);
            if case.rules.shed_cost.is_none() && mw > 0.0 {
                here.at_most(Rule::ShedNotAllowed, mw, 0.0);
            } else {
                here.within(Rule::ShedRange, mw, 0.0, demand[t].max(0.0));
            }
        }
    }
}
