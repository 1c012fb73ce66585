//! A generator's output, reserve and fuel, in given states.

use uc_model::{Case, Direction, Generator};

use super::super::qp::{ONE, Qp, Terms, times};
use super::commitment::{available, co2_rate, fuel_price, is_out, was_on_before};
use super::products::{hold, total};
use super::{Actor, Doing, Label, Role, at, limit};

/// A unit's output in one period, and that output with the reserve that each rule counts.
struct Level {
    is_on: bool,
    power: Terms,
    /// With all upward reserve, for the start-up and shut-down limits.
    top: Terms,
    /// With the upward reserve that has no response time, for the ramp.
    reach: Terms,
}

/// Adds a unit's limits, and the costs of its output and its reserve.
pub(crate) fn add_unit<'a>(
    qp: &mut Qp,
    case: &Case,
    unit: &'a Generator,
    on: &[bool],
) -> Actor<'a> {
    let label = Label { name: &unit.name, kind: unit.kind.as_deref(), role: Role::Unit(unit) };
    let off = || Level { is_on: false, power: vec![], top: vec![], reach: vec![] };
    let known = |mw: f64| Level {
        is_on: true,
        power: vec![(ONE, mw)],
        top: vec![(ONE, mw + unit.initial_reserve_mw)],
        reach: vec![],
    };
    let mut before = if was_on_before(unit) { unit.initial_mw.map(known) } else { Some(off()) };
    let mut periods = Vec::new();
    for (t, &on) in on.iter().enumerate() {
        let (mut doing, level) = if on {
            run(qp, case, unit, label, t)
        } else {
            (rest(qp, case, unit, label, t), off())
        };
        if let Some(before) = before.filter(|_| !is_out(unit, t)) {
            doing.starts = on && !before.is_on;
            link(qp, case, unit, &before, &level);
        }
        doing.fuel.push((ONE, unit.fuel.startup * f64::from(doing.starts)));
        before = Some(level);
        periods.push(doing);
    }
    Actor { label, bus: unit.bus.as_deref(), periods }
}

/// A period off.
fn rest(qp: &mut Qp, case: &Case, unit: &Generator, label: Label, t: usize) -> Doing {
    let may_hold = !is_out(unit, t);
    let held = hold(qp, case, label, |product, offer| {
        if may_hold && product.direction == Direction::Up { offer.offline_mw } else { 0.0 }
    });
    qp.at_most(&held.concat(), unit.p_max_mw.min(available(unit, t)));
    Doing { held, ..Doing::default() }
}

/// A period on.
fn run(qp: &mut Qp, case: &Case, unit: &Generator, label: Label, t: usize) -> (Doing, Level) {
    let most = unit.p_max_mw.min(available(unit, t));
    let least = unit.p_min_mw.max(at(&unit.by_period.p_min_mw, t).unwrap_or(0.0));
    let least = if unit.committable { least } else { least.min(available(unit, t)) };
    let x = qp.between(least, most, 0.0);
    let power = vec![(x, 1.0)];
    let reserve = if unit.committable { vec![(qp.between(0.0, most, 0.0), 1.0)] } else { vec![] };
    let held = hold(qp, case, label, |_, _| most);
    let sum = |direction, counts: &dyn Fn(Option<f64>) -> bool| {
        total(case, &held, |it| it.direction == direction && counts(it.response_min))
    };
    let with = |products: Terms| [&power[..], &reserve, &products].concat();
    let top = with(sum(Direction::Up, &|_| true));
    let reach = with(sum(Direction::Up, &|response| response.is_none()));
    qp.at_most(&top, most);
    qp.at_least(&[power.clone(), times(-1.0, &sum(Direction::Down, &|_| true))].concat(), least);
    for (direction, ramp) in
        [(Direction::Up, unit.ramp_up_mw_per_h), (Direction::Down, unit.ramp_down_mw_per_h)]
    {
        for minutes in case.reserves.iter().filter_map(|product| product.response_min) {
            let quick = sum(direction, &|response| response.is_some_and(|own| own <= minutes));
            qp.at_most(&quick, ramp.map_or(f64::INFINITY, |ramp| ramp * minutes / 60.0));
        }
    }
    let fuel = produce(qp, case, unit, t, x, (least, most));
    let doing = Doing { output: power.clone(), reserve, held, fuel, is_on: true, starts: false };
    (doing, Level { is_on: true, power, top, reach })
}

/// The rules between two periods.
fn link(qp: &mut Qp, case: &Case, unit: &Generator, before: &Level, now: &Level) {
    match (before.is_on, now.is_on) {
        (false, true) => qp.at_most(&now.top, limit(unit.startup_limit_mw)),
        (true, false) => qp.at_most(&before.top, limit(unit.shutdown_limit_mw)),
        _ => {}
    }
    if before.is_on == now.is_on || unit.ramp_on_start_stop {
        let shift = unit.p_min_mw * (f64::from(now.is_on) - f64::from(before.is_on));
        let rise = [now.reach.clone(), times(-1.0, &before.power)].concat();
        qp.at_most(&rise, limit(unit.ramp_up_mw_per_h) * case.step_h() + shift);
        let fall = [before.power.clone(), times(-1.0, &now.power)].concat();
        qp.at_most(&fall, limit(unit.ramp_down_mw_per_h) * case.step_h() - shift);
    }
}

/// Pays for the output `x`. Returns the fuel of the period, without that for a start.
fn produce(
    qp: &mut Qp,
    case: &Case,
    unit: &Generator,
    t: usize,
    x: usize,
    range: (f64, f64),
) -> Terms {
    let (step, whole) = (case.step_h(), at(&unit.by_period.linear_cost, t));
    qp.pay(&[(x, 1.0)], step * whole.unwrap_or(unit.linear_cost));
    qp.squares[x] = step * unit.quadratic_cost;

    let points: Vec<_> = unit.cost_curve.iter().map(|it| (it.mw, it.cost_per_h)).collect();
    // A cost that is convex fills its pieces in order by itself.
    let is_convex = points.windows(3).all(|it| slope(it[0], it[1]) <= slope(it[1], it[2]));
    let cost = on_curve(qp, &points, x, range, !is_convex);
    qp.pay(&cost, step);

    let points: Vec<_> = unit.fuel.curve.iter().map(|it| (it.mw, it.fuel_per_h)).collect();
    let mut fuel = on_curve(qp, &points, x, range, true);
    fuel.push((x, unit.fuel.heat_rate));
    qp.pay(&fuel, step * case.rules.carbon_price * co2_rate(case, unit));
    if whole.is_none() && !unit.fuel.is_in_linear_cost {
        qp.pay(&fuel, step * fuel_price(case, unit, t));
    }
    fuel.push((ONE, unit.fuel.no_load));
    times(step, &fuel)
}

fn slope(left: (f64, f64), right: (f64, f64)) -> f64 {
    (right.1 - left.1) / (right.0 - left.0)
}

/// The curve's value at `x`, as its value at the least output plus a part of each piece above that.
fn on_curve(
    qp: &mut Qp,
    points: &[(f64, f64)],
    x: usize,
    (least, most): (f64, f64),
    needs_order: bool,
) -> Terms {
    if points.len() < 2 {
        return points.iter().map(|point| (ONE, point.1)).collect();
    }
    let value = |mw: f64| {
        let piece = points.windows(2).find(|piece| mw <= piece[1].0);
        let piece = piece.unwrap_or(&points[points.len() - 2..]);
        (mw, piece[0].1 + slope(piece[0], piece[1]) * (mw - piece[0].0))
    };
    let inside = points.iter().map(|point| point.0).filter(|mw| least < *mw && *mw < most);
    let corners: Vec<_> = [least].into_iter().chain(inside).chain([most]).map(value).collect();
    let (mut sum, mut parts, mut room) = (vec![(ONE, corners[0].1)], vec![(x, -1.0)], None);
    for piece in corners.windows(2).filter(|piece| piece[0].0 < piece[1].0) {
        let width = piece[1].0 - piece[0].0;
        let part = qp.between(0.0, width, 0.0);
        sum.push((part, slope(piece[0], piece[1])));
        parts.push((part, 1.0));
        if needs_order {
            // No part of this piece is used while the last one has room.
            let unused = qp.free(0.0);
            qp.equal(&[(part, 1.0), (unused, 1.0)], width);
            qp.exclusive.extend(room.replace(unused).map(|room| [room, part]));
        }
    }
    if parts.len() > 1 {
        qp.equal(&parts, -least);
    }
    sum
}
