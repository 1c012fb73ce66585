//! The optimum of a case, by dispatching every commitment.

use uc_model::{Balance, Case, Network, Scenario, Security};

use super::constraints::{self, Figures};
use super::qp::{Qp, Terms};
use super::rules::{add_store, add_unit, commitment_cost, patterns};

/// The least expected cost, which is infinite if there is no schedule.
pub(crate) fn optimum(case: &Case) -> f64 {
    schedules(case).iter().map(|schedule| schedule.1).fold(f64::INFINITY, f64::min)
}

/// Every commitment that has a dispatch, with its least expected cost.
pub(crate) fn schedules(case: &Case) -> Vec<(Vec<Vec<bool>>, f64)> {
    let mut commitments = vec![Vec::new()];
    for unit in &case.generators {
        let own = patterns(case, unit);
        let extend = |others: &Vec<Vec<bool>>| {
            own.iter()
                .map(|(on, _)| [&others[..], std::slice::from_ref(on)].concat())
                .collect::<Vec<_>>()
        };
        commitments = commitments.iter().flat_map(extend).collect();
    }
    commitments.retain(|on| is_plausible(case, on));
    let costed = |on: Vec<Vec<bool>>| {
        let cost = cost(case, &on);
        cost.is_finite().then_some((on, cost))
    };
    commitments.into_iter().filter_map(costed).collect()
}

/// Rules out commitments whose capacity or minimum output is plainly wrong, to save time.
fn is_plausible(case: &Case, on: &[Vec<bool>]) -> bool {
    let charge: f64 = case.storage.iter().map(|store| store.charge_mw).sum();
    let discharge: f64 = case.storage.iter().map(|store| store.discharge_mw).sum();
    let fits = |scenario: &Scenario, t: usize| {
        let running = || case.generators.iter().zip(on).filter(|unit| unit.1[t]);
        let least: f64 = running().map(|unit| unit.0.p_min_mw).sum();
        let most: f64 = running().map(|unit| unit.0.p_max_mw).sum();
        let free: f64 = scenario.renewable_mw.iter().map(|series| series[t]).sum();
        let demand = scenario.demand_mw[t];
        (case.rules.shed_cost.is_some() || most + free + discharge >= demand)
            && (case.rules.balance != Balance::Exact || least - charge <= demand)
    };
    case.scenarios.iter().all(|scenario| (0..case.periods()).all(|t| fits(scenario, t)))
}

/// The expected cost of one commitment, which is infinite if it has no dispatch.
pub(crate) fn cost(case: &Case, on: &[Vec<bool>]) -> f64 {
    let own = case.generators.iter().zip(on).map(|(unit, on)| commitment_cost(case, unit, on));
    let mut total = own.sum::<Option<f64>>().unwrap_or(f64::INFINITY);
    for scenario in &case.scenarios {
        if total.is_finite() {
            total += scenario.probability * dispatch(case, scenario, on);
        }
    }
    total
}

fn position(case: &Case, bus: Option<&String>) -> usize {
    let mut buses = case.network.iter().flat_map(|network| &network.buses);
    buses.position(|known| Some(&known.name) == bus).unwrap_or(0)
}

fn dispatch(case: &Case, scenario: &Scenario, on: &[Vec<bool>]) -> f64 {
    let mut qp = Qp::default();
    let units = case.generators.iter().zip(on);
    let units: Vec<_> = units.map(|(unit, on)| add_unit(&mut qp, case, unit, on)).collect();
    let stores: Vec<_> = case.storage.iter().map(|store| add_store(&mut qp, case, store)).collect();
    let by_bus = case.demand_by_bus(scenario);
    let mut figures = Figures::default();
    for t in 0..case.periods() {
        let demand: Vec<f64> = by_bus.iter().map(|series| series[t]).collect();
        let mut supply = vec![Terms::new(); demand.len()];
        for (unit, series) in case.generators.iter().zip(&units) {
            supply[position(case, unit.bus.as_ref())].push((series[t][0], 1.0));
            figures.insert((&unit.name[..], t), vec![(series[t][0], 1.0)]);
        }
        for (store, series) in case.storage.iter().zip(&stores) {
            supply[position(case, store.bus.as_ref())]
                .extend(series[t].into_iter().zip([-1.0, 1.0]));
            figures.insert((&store.name, t), series[t].into_iter().zip([-1.0, 1.0]).collect());
        }
        for (source, series) in case.renewables.iter().zip(&scenario.renewable_mw) {
            let least = source.must_take_mw.as_ref().map_or(0.0, |mw| mw[t].min(series[t]));
            let taken = (qp.between(least, series[t], 0.0), 1.0);
            supply[position(case, source.bus.as_ref())].push(taken);
            figures.insert((&source.name, t), vec![taken]);
        }
        if let Some(cost) = case.rules.shed_cost {
            for (terms, mw) in supply.iter_mut().zip(&demand) {
                terms.push((qp.between(0.0, mw.max(0.0), cost * case.step_h()), 1.0));
            }
        }
        let reserve: Terms = units.iter().map(|series| (series[t][1], 1.0)).collect();
        qp.at_least(&reserve, scenario.reserve_mw[t]);
        match (&case.network, case.rules.balance) {
            (Some(network), _) => {
                let outages = (0..network.lines.len()).filter(|&line| {
                    case.rules.security == Security::NMinus1 && !splits(case, network, line)
                });
                for outage in outages.map(Some).chain([None]) {
                    let flows = add_flows(&mut qp, case, network, outage, supply.clone(), &demand);
                    // The intact grid comes last, so its flows are those that stay.
                    for (line, flow) in network.lines.iter().zip(flows) {
                        figures.insert((&line.name, t), vec![(flow, 1.0)]);
                    }
                }
            }
            (None, Balance::Exact) => qp.equal(&supply[0], demand[0]),
            (None, _) => qp.at_least(&supply[0], demand[0]),
        }
    }
    constraints::impose(&mut qp, case, on, &figures);
    one_direction(&qp, &stores.concat(), f64::INFINITY)
}

/// The least cost with at most one of each pair above zero, if that is below `best`.
fn one_direction(qp: &Qp, pairs: &[[usize; 2]], best: f64) -> f64 {
    let (cost, x) = qp.solve();
    if cost >= best - 1e-5 {
        return best;
    }
    let Some(pair) = pairs.iter().find(|pair| x[pair[0]].min(x[pair[1]]) > 1e-6) else {
        return cost;
    };
    let order = if x[pair[0]] < x[pair[1]] { *pair } else { [pair[1], pair[0]] };
    order.into_iter().fold(best, |best, idle| {
        let mut branch = qp.clone();
        branch.equal(&[(idle, 1.0)], 0.0);
        if cost >= best - 1e-5 { best } else { one_direction(&branch, pairs, best) }
    })
}

/// Kirchhoff's laws by bus angles, in the grid without the line that is out. Returns the flows.
fn add_flows(
    qp: &mut Qp,
    case: &Case,
    network: &Network,
    outage: Option<usize>,
    mut supply: Vec<Terms>,
    demand: &[f64],
) -> Vec<usize> {
    let mut flows = Vec::new();
    let angles: Vec<usize> = demand.iter().map(|_| qp.free(0.0)).collect();
    qp.equal(&[(angles[0], 1.0)], 0.0);
    for (_, line) in network.lines.iter().enumerate().filter(|line| Some(line.0) != outage) {
        let [from, to] = [&line.from_bus, &line.to_bus].map(|bus| position(case, Some(bus)));
        let limit = outage.and(line.emergency_limit_mw).or(line.limit_mw).unwrap_or(f64::INFINITY);
        let flow = qp.between(-limit, limit, 0.0);
        qp.equal(&[(flow, line.reactance_pu), (angles[from], -1.0), (angles[to], 1.0)], 0.0);
        supply[from].push((flow, -1.0));
        supply[to].push((flow, 1.0));
        flows.push(flow);
    }
    // The intact grid already balances the total, so one equation would be a repeat.
    for (terms, &mw) in supply.iter().zip(demand).skip(usize::from(outage.is_some())) {
        qp.equal(terms, mw);
    }
    flows
}

fn splits(case: &Case, network: &Network, outage: usize) -> bool {
    let mut reached: Vec<bool> = (0..network.buses.len()).map(|bus| bus == 0).collect();
    for _ in &network.buses {
        for (_, line) in network.lines.iter().enumerate().filter(|line| line.0 != outage) {
            let [from, to] = [&line.from_bus, &line.to_bus].map(|bus| position(case, Some(bus)));
            let either = reached[from] || reached[to];
            (reached[from], reached[to]) = (either, either);
        }
    }
    reached.contains(&false)
}
