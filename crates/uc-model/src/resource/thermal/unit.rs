//! A generator in the model's own terms: whole periods, and output above the minimum.

use std::sync::Arc;

use super::running::RunningCost;
use super::tiers::{StartCosts, StartShifts, periods_in};
use crate::resource::holding::Holding;
use crate::tolerance::{SLACK_MW, TOLERANCE_MW};
use crate::{Case, Generator, GeneratorSeries};

/// One generator's data for each period. Units that are equal answer alike.
///
/// *Output* is counted above the minimum, and *room* is that output plus reserve.
#[derive(Debug, Clone, PartialEq)]
pub struct Unit {
    /// Whether it has an on/off choice. If not, its minimum is 0, and its least output is its floor.
    pub(crate) is_committable: bool,
    /// The least output while on.
    pub(crate) p_min: f64,
    /// By how much that is raised in each period. Empty if it never is.
    pub(super) floors: Vec<f64>,
    /// The most room in each period, after derating and the ramp from the initial output.
    pub(crate) room: Vec<f64>,
    /// The most room in the first period of a run.
    pub(crate) start_room: f64,
    /// The first period's room, and that of a start, before any ramp.
    pub(super) first_top: f64,
    pub(super) start_top: f64,
    /// The most room in the last period of a run.
    pub(crate) stop_room: f64,
    /// The ramp up in a period; infinite if it can never bind.
    pub(crate) ramp_up: f64,
    /// The ramp down in a period; infinite if it can never bind.
    pub(crate) ramp_down: f64,
    /// The ramp down to 0 in a stop; infinite if there is none.
    pub(crate) stop_ramp: f64,
    /// The ramps up and down in an hour, which limit reserve with a response time.
    pub(super) ramps_per_h: [f64; 2],
    /// The probability of each scenario.
    pub(super) probabilities: Arc<[f64]>,
    pub(super) cost: RunningCost,
    /// The reserve products that it may hold.
    pub(super) holdings: Vec<Holding>,
    /// The most that it holds of the upward ones that do not count against its ramp between periods.
    pub(super) beyond_ramp: f64,
    /// The cost of a start, by the periods since a stop.
    pub(super) restart: StartCosts,
    /// The cost of the start that ends the initial time off, by the period of that start.
    pub(super) first_start: StartCosts,
    pub(super) start_shifts: StartShifts,
    /// Whether a longer time off never makes a start cheaper.
    pub(super) start_costs_rise: bool,
    pub(super) stop_cost: f64,
    /// The minimum up and down times, each at most one more than the case's length.
    pub(crate) up: usize,
    pub(crate) down: usize,
    /// Whether it is on before the first period.
    pub(crate) was_on: bool,
    /// The periods for which its minimum time still keeps it in that state.
    pub(crate) owed: usize,
    /// The output before the first period, if it is on and that is known.
    pub(crate) initial: Option<f64>,
    /// The periods of outage.
    pub(crate) outage: Vec<bool>,
    /// The states that its own rules leave no choice about.
    pub(crate) forced: Vec<Option<bool>>,
    /// The first period in which it must be both on and off.
    pub(crate) conflict: Option<usize>,
}

impl Unit {
    pub(crate) fn new(
        case: &Case,
        item: usize,
        holdings: &[Holding],
        probabilities: &Arc<[f64]>,
    ) -> Self {
        let generator = &case.generators[item];
        let Generator {
            committable,
            p_min_mw,
            p_max_mw,
            shutdown_cost,
            min_up_h,
            min_down_h,
            ramp_up_mw_per_h,
            ramp_down_mw_per_h,
            startup_limit_mw,
            shutdown_limit_mw,
            ramp_on_start_stop,
            can_start,
            can_stop,
            initial_h,
            initial_mw,
            ref availability_mw,
            // The rest are read by `RunningCost`, `StartCosts`, `StartShifts` and `force`.
            by_period:
                GeneratorSeries {
                    p_min_mw: ref raised,
                    linear_cost: _,
                    no_load_cost: _,
                    startup_cost: _,
                    on: _,
                },
            no_load_cost: _,
            linear_cost: _,
            quadratic_cost: _,
            cost_curve: _,
            fuel: _,
            startup_cost: _,
            startup_tiers: _,
            initial_reserve_mw: _,
            must_run: _,
            name: _,
            kind: _,
            bus: _,
        } = *generator;
        let (periods, step) = (case.periods(), case.step_h());
        let whole = |hours: f64| periods_in(hours, step);
        let owed = |hours: f64| whole(hours - initial_h.map_or(f64::INFINITY, f64::abs));
        let p_min = if committable { p_min_mw } else { 0.0 };
        let span = (p_max_mw - p_min).max(0.0);
        let above = |mw: f64| (mw - p_min).clamp(0.0, span);
        let ramp = |rate: Option<f64>| {
            rate.map(|mw| mw * step).filter(|&mw| mw < span).unwrap_or(f64::INFINITY)
        };
        let at_event = |ramp: f64| if ramp_on_start_stop { ramp } else { f64::INFINITY };
        let is_out = |mw: f64| committable && (mw <= 0.0 || mw + TOLERANCE_MW < p_min);
        let (room, outage): (Vec<f64>, _) = match availability_mw {
            Some(series) => series.iter().map(|&mw| (above(mw), is_out(mw))).unzip(),
            None => (vec![span; periods], vec![false; periods]),
        };
        // A floor that is above the room only by rounding counts as at it.
        let floor = |t: usize| match above(generator.least_mw(t)) {
            mw if mw <= room[t] + SLACK_MW => mw.min(room[t]),
            mw => mw,
        };
        let has_floors =
            (!raised.is_empty() || !committable) && (0..periods).any(|t| floor(t) > 0.0);
        let (was_on, ramp_up) = (generator.initially_on(), ramp(ramp_up_mw_per_h));
        let [start_top, stop_room] = [startup_limit_mw, shutdown_limit_mw]
            .map(|limit| limit.filter(|_| committable).map_or(span, above));
        // A unit that may not leave a state has an endless minimum time in it.
        let least = |may_leave: bool, count: usize| {
            if may_leave { count.min(periods + 1) } else { periods + 1 }
        };
        let mut unit = Self {
            is_committable: committable,
            p_min,
            floors: if has_floors { (0..periods).map(floor).collect() } else { Vec::new() },
            first_top: room[0],
            room,
            start_room: start_top.min(at_event(ramp_up)),
            start_top,
            stop_room,
            ramp_up,
            ramp_down: ramp(ramp_down_mw_per_h),
            stop_ramp: at_event(ramp(ramp_down_mw_per_h)),
            ramps_per_h: [ramp_up_mw_per_h, ramp_down_mw_per_h]
                .map(|rate| rate.filter(|_| !holdings.is_empty()).unwrap_or(f64::INFINITY)),
            probabilities: probabilities.clone(),
            cost: RunningCost::new(case, item, (p_min, p_max_mw), probabilities.iter().sum()),
            holdings: holdings.to_vec(),
            beyond_ramp: 0.0,
            restart: StartCosts::new(generator, whole, whole(min_down_h).max(1)),
            first_start: match was_on {
                true => StartCosts::new(generator, |_| 0, 0),
                false => StartCosts::new(generator, owed, owed(min_down_h)),
            },
            start_shifts: StartShifts::new(case, generator),
            start_costs_rise: StartCosts::rise(generator),
            stop_cost: shutdown_cost,
            up: least(can_stop, whole(min_up_h).max(1)),
            down: least(can_start, whole(min_down_h).max(1)),
            was_on,
            owed: if was_on {
                least(can_stop, owed(min_up_h))
            } else {
                least(can_start, owed(min_down_h))
            },
            initial: None,
            outage,
            forced: Vec::new(),
            conflict: None,
        };
        unit.beyond_ramp = unit.most_beyond_ramp();
        unit.initial = initial_mw.filter(|_| was_on).map(|mw| unit.eased(above(mw)));
        unit.room[0] = unit.room[0].min(unit.after_initial(0));
        unit.force(generator);
        unit
    }

    /// The initial output, lowered by up to the slack if that lets the unit ramp down in time for
    /// a stop or a derating.
    fn eased(&self, initial: f64) -> f64 {
        let within = |t: usize, limit: f64| limit + (t + 1) as f64 * self.ramp_down;
        let limits = self
            .room
            .iter()
            .enumerate()
            .flat_map(|(t, &room)| [within(t, 0.0), within(t, room), self.before_stop(t + 1)]);
        limits.filter(|limit| initial <= limit + SLACK_MW).fold(initial, f64::min)
    }

    /// The least output while on, in MW.
    #[inline]
    pub fn p_min(&self) -> f64 {
        self.p_min
    }

    /// By how much its least output is raised in period `t`.
    #[inline]
    pub fn floor(&self, t: usize) -> f64 {
        self.floors.get(t).copied().unwrap_or(0.0)
    }

    /// Whether its range and its cost are the same convex ones in every period, but for derating.
    pub(super) fn has_plain_costs(&self) -> bool {
        self.cost.is_usual() && self.floors.is_empty()
    }
}
