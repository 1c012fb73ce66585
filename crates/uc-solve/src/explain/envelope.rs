//! The periods that fail even when taken alone.

use uc_model::Balance;
use uc_model::form::internal::Model;

use super::breach::{Breach, Kind};
use super::reach::{Fleet, PLAIN_MW};

/// Beyond this many separate ranges of total output, whole units are left to the search.
const MOST_RANGES: usize = 2048;

/// What all sources together can do in one period, in MW.
#[derive(Default)]
pub(super) struct Envelope {
    /// The least output of the units that must be on.
    pub(super) least: f64,
    pub(super) output: f64,
    /// The most output plus reserve.
    pub(super) capacity: f64,
    /// The most reserve.
    pub(super) headroom: f64,
    pub(super) must_take: f64,
    pub(super) renewable: f64,
    pub(super) charge: f64,
    pub(super) discharge: f64,
}

impl Envelope {
    pub(super) fn new(fleet: &Fleet, s: usize, t: usize) -> Self {
        let mut sum = Self::default();
        for (unit, reach, must) in fleet.able(t) {
            sum.least += if must { unit.p_min + reach.least } else { 0.0 };
            sum.output += unit.p_min + reach.output.mw;
            sum.capacity += unit.p_min + reach.room.mw;
            sum.headroom += (reach.room.mw - reach.least).max(0.0);
        }
        for pool in &fleet.model.pools {
            sum.must_take += pool.range[s][t].0;
            sum.renewable += pool.range[s][t].1;
        }
        for item in 0..fleet.model.case.storage.len() {
            let (charge, discharge) = store_reach(fleet.model, item, t);
            (sum.charge, sum.discharge) = (sum.charge + charge, sum.discharge + discharge);
        }
        sum
    }
}

/// The most that a store can take, and give, in one period.
pub(super) fn store_reach(model: &Model, item: usize, t: usize) -> (f64, f64) {
    let (case, store, (initial, last)) =
        (model.case, &model.case.storage[item], model.store_ends(item));
    let (gain, loss) =
        (store.charge_efficiency * case.step_h(), case.step_h() / store.discharge_efficiency);
    let fullest = store.energy_mwh.min(initial + t as f64 * gain * store.charge_mw);
    let emptiest = (initial - t as f64 * loss * store.discharge_mw).max(0.0);
    let still_to_gain = (case.periods() - 1 - t) as f64 * gain * store.charge_mw;
    let kept = (last - still_to_gain).max(0.0);
    let (charge, discharge) = ((store.energy_mwh - emptiest) / gain, (fullest - kept) / loss);
    (charge.max(0.0).min(store.charge_mw), discharge.max(0.0).min(store.discharge_mw))
}

/// The breaches that no schedule can avoid, whatever it does in other periods.
pub(super) fn breaches(fleet: &Fleet) -> impl Iterator<Item = Breach> {
    let case = fleet.model.case;
    let cells = (0..case.periods()).flat_map(|t| (0..case.scenarios.len()).map(move |s| (s, t)));
    cells.filter_map(|(scenario, period)| {
        breach(fleet, scenario, period).map(|(kind, mw)| Breach { kind, scenario, period, mw })
    })
}

fn breach(fleet: &Fleet, s: usize, t: usize) -> Option<(Kind, f64)> {
    let (case, sum) = (fleet.model.case, Envelope::new(fleet, s, t));
    let (demand, reserve) = (case.scenarios[s].demand_mw[t], case.scenarios[s].reserve_mw[t]);
    let sheddable = fleet.model.demand[s].iter().map(|mw| mw[t].max(0.0));
    let shed = case.rules.shed_cost.map_or(0.0, |_| sheddable.sum());
    // The units' total output must lie between these two.
    let needed = demand - shed - sum.renewable - sum.discharge;
    let exact = case.rules.balance == Balance::Exact;
    let allowed = if exact { demand - sum.must_take + sum.charge } else { f64::INFINITY };
    let margin = PLAIN_MW + 1e-12 * sum.capacity;
    let tests = [
        (Kind::Short, needed - sum.output),
        (Kind::Excess, sum.least - allowed),
        (Kind::Reserve, reserve - sum.headroom.min((sum.capacity - needed).max(0.0))),
    ];
    tests.into_iter().find(|test| test.1 > margin).or_else(|| {
        let (below, above) = gap_around(fleet, t, (needed - margin, allowed + margin))?;
        Some((Kind::WholeUnits { below, above }, needed - below))
    })
}

/// If no set of units has a total output in the window: the nearest totals on each side of it.
fn gap_around(fleet: &Fleet, t: usize, (from, to): (f64, f64)) -> Option<(f64, f64)> {
    let ranges = |must: bool| {
        let units = fleet.able(t).filter(move |unit| unit.2 == must);
        units.map(|(unit, reach, _)| (unit.p_min + reach.least, unit.p_min + reach.output.mw))
    };
    let mut totals = vec![ranges(true).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1))];
    let meets = |totals: &[(f64, f64)]| totals.iter().any(|range| range.0 <= to && range.1 >= from);
    for (least, most) in ranges(false) {
        if meets(&totals) || totals.len() > MOST_RANGES {
            return None;
        }
        let known = totals.len();
        totals.extend_from_within(..);
        totals[known..].iter_mut().for_each(|range| *range = (range.0 + least, range.1 + most));
        totals.sort_by(|a, b| a.0.total_cmp(&b.0));
        totals.dedup_by(|later, earlier| {
            let joins = later.0 <= earlier.1 + PLAIN_MW;
            earlier.1 = if joins { earlier.1.max(later.1) } else { earlier.1 };
            joins
        });
        totals.truncate(totals.partition_point(|range| range.0 <= to) + 1);
    }
    let below = totals.iter().rfind(|range| range.1 < from)?;
    let above = totals.iter().find(|range| range.0 > to)?;
    (!meets(&totals)).then_some((below.1, above.0))
}
