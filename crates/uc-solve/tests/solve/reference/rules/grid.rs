//! The balance at each bus, with Kirchhoff's laws by bus angles.

use uc_model::{Balance, Case, Line, Scenario, Security};

use super::super::qp::{ONE, Qp, Terms};
use super::{Actor, at, limit};

/// What each line and link carries in one period, by name.
pub(crate) type Flows<'a> = Vec<(&'a str, Terms)>;

fn position(case: &Case, bus: Option<&str>) -> usize {
    let mut buses = case.network.iter().flat_map(|network| &network.buses);
    buses.position(|known| Some(&known.name[..]) == bus).unwrap_or(0)
}

fn ends(case: &Case, line: &Line) -> [usize; 2] {
    [&line.from_bus, &line.to_bus].map(|bus| position(case, Some(bus)))
}

/// Adds bids, shedding, links and lines, and balances each bus in period `t`.
pub(crate) fn add_balance<'a>(
    qp: &mut Qp,
    case: &'a Case,
    scenario: &Scenario,
    actors: &[Actor],
    t: usize,
) -> Flows<'a> {
    let step = case.step_h();
    // What each bus gives to the lines.
    let mut surplus = Vec::new();
    for series in case.demand_by_bus(scenario) {
        let shed =
            case.rules.shed_cost.map(|cost| qp.between(0.0, series[t].max(0.0), cost * step));
        surplus
            .push(shed.map(|x| (x, 1.0)).into_iter().chain([(ONE, -series[t])]).collect::<Terms>());
    }
    for actor in actors {
        surplus[position(case, actor.bus)].extend(&actor.periods[t].output);
    }
    for bid in &case.bids {
        let (most, value) = (at(&bid.max_by_period, t), at(&bid.value_by_period, t));
        let served =
            qp.between(0.0, most.unwrap_or(bid.max_mw), -step * value.unwrap_or(bid.value));
        surplus[position(case, bid.bus.as_deref())].push((served, -1.0));
    }
    let Some(network) = &case.network else {
        let most = if case.rules.balance == Balance::Exact { 0.0 } else { f64::INFINITY };
        qp.within(&surplus[0], 0.0, most);
        return Flows::new();
    };

    let mut flows = Flows::new();
    for link in &network.links {
        let most = at(&link.max_by_period, t).unwrap_or(link.max_mw);
        let cost = at(&link.cost_by_period, t).unwrap_or(link.cost);
        let [forth, back] =
            [most, link.reverse_mw.unwrap_or(most)].map(|mw| qp.between(0.0, mw, cost * step));
        qp.exclusive.push([forth, back]);
        surplus[position(case, Some(&link.from_bus))]
            .extend([(forth, -1.0), (back, link.efficiency)]);
        surplus[position(case, Some(&link.to_bus))]
            .extend([(back, -1.0), (forth, link.efficiency)]);
        flows.push((&link.name, vec![(forth, 1.0), (back, -1.0)]));
    }
    let overload = |line: &Line| line.overload_cost.map(|cost| qp.between(0.0, 2e3, cost * step));
    let overloads: Vec<_> = network.lines.iter().map(overload).collect();
    for (outage, line) in network.lines.iter().enumerate() {
        let is_listed = network.contingencies.as_ref().is_none_or(|list| list.contains(&line.name));
        let splits = islands(case, Some(outage)) != islands(case, None);
        if case.rules.security == Security::NMinus1 && is_listed && !splits {
            add_lines(qp, case, t, Some(outage), surplus.clone(), &overloads);
        }
    }
    flows.extend(add_lines(qp, case, t, None, surplus, &overloads));
    flows
}

/// The grid without the line that is out.
fn add_lines<'a>(
    qp: &mut Qp,
    case: &'a Case,
    t: usize,
    outage: Option<usize>,
    mut surplus: Vec<Terms>,
    overloads: &[Option<usize>],
) -> Flows<'a> {
    let is_first: Vec<bool> =
        islands(case, None).iter().enumerate().map(|(bus, &first)| bus == first).collect();
    // An angle is held in radians times the base of 100 MVA, and is 0 at an island's first bus.
    let angles: Vec<_> = is_first.iter().map(|first| (!first).then(|| qp.free(0.0))).collect();
    let mut flows = Flows::new();
    for (item, line) in case.lines().iter().enumerate().filter(|line| Some(line.0) != outage) {
        let ([from, to], flow) = (ends(case, line), qp.free(0.0));
        let mut law = vec![(flow, line.reactance_pu)];
        law.extend(angles[from].map(|angle| (angle, -1.0)));
        law.extend(angles[to].map(|angle| (angle, 1.0)));
        qp.equal(&law, -100.0 * line.phase_shift_deg.to_radians());
        let usual = at(&line.limit_by_period, t).or(line.limit_mw);
        for sign in [1.0, -1.0] {
            let mut load = vec![(flow, sign)];
            load.extend(overloads[item].map(|over| (over, -1.0)));
            qp.at_most(&load, limit(outage.and(line.emergency_limit_mw).or(usual)));
        }
        surplus[from].push((flow, -1.0));
        surplus[to].push((flow, 1.0));
        flows.push((&line.name, vec![(flow, 1.0)]));
    }
    // The intact grid already balances each island, so one of its equations would be a repeat.
    for (terms, _) in surplus.iter().zip(is_first).filter(|bus| outage.is_none() || !bus.1) {
        qp.equal(terms, 0.0);
    }
    flows
}

/// For each bus, the first bus that lines connect it to.
fn islands(case: &Case, outage: Option<usize>) -> Vec<usize> {
    let mut first: Vec<usize> = (0..case.bus_count()).collect();
    for _ in 0..case.bus_count() {
        for (_, line) in case.lines().iter().enumerate().filter(|line| Some(line.0) != outage) {
            let [from, to] = ends(case, line);
            let least = first[from].min(first[to]);
            (first[from], first[to]) = (least, least);
        }
    }
    first
}
