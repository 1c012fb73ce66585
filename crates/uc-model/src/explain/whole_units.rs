//! Finds a demand that lies between what whole units can give.
//!
//! The totals that the units can give are a union of intervals. Each unit that is free to be off
//! turns the union `U` into `U ∪ (U + its range)`.
//!
//! The balances of all islands are summed. All else, such as stores, bids and what links lose, may
//! be anywhere in its range.

use super::fleet::Fleet;
use super::shortfall::{Kind, Shortfall};
use crate::coupling::Site;
use crate::resource::{Interval, Ranges};
use crate::tolerance::{PROOF_MW, RELATIVE_ROUNDING};

/// Beyond this many separate intervals, whole units are left to the search.
const MOST_INTERVALS: usize = 2048;

/// The shortfall of one period, if no set of units meets its need. This is a proof.
pub(super) fn shortfall(fleet: &Fleet, scenario: usize, period: usize) -> Option<Shortfall> {
    let ranges = fleet.envelope.ranges.iter().map(|(_, ranges)| ranges.at(scenario, period));
    let (units, need) = (fleet.states.len(), fleet.system.need(scenario, period));
    let supply = |(site, ranges): &(Site, Ranges)| {
        let range = ranges.at(scenario, period);
        range.power.or_off(range.state).times(site.injections().map(|(_, mw)| mw).sum())
    };
    let others: Interval = fleet.envelope.ranges.iter().skip(units).map(supply).sum();
    let (needed, margin) =
        (need.least_mw - others.most, PROOF_MW + RELATIVE_ROUNDING * need.least_mw);
    let wanted = Interval::new(needed - margin, need.most_mw - others.least + margin);
    let in_state = |state: Option<bool>| {
        ranges
            .clone()
            .take(units)
            .filter(move |range| range.state == state)
            .map(|range| range.power)
    };
    // A unit whose minimum is out of its reach in this period can only be off.
    let optional = in_state(None).filter(|power| power.least <= power.most + PROOF_MW);
    let (below, above) = gap_around(wanted, in_state(Some(true)).sum(), optional)?;
    let kind = Kind::WholeUnits { below, above };
    Some(Shortfall { kind, island: None, scenario, period, amount: needed - below })
}

/// If no total is in `wanted`: the nearest totals on each side of it.
fn gap_around(
    wanted: Interval,
    running: Interval,
    optional: impl Iterator<Item = Interval>,
) -> Option<(f64, f64)> {
    let mut totals = vec![running];
    let meets = |totals: &[Interval]| {
        totals.iter().any(|it| it.least <= wanted.most && it.most >= wanted.least)
    };
    for range in optional {
        if meets(&totals) || totals.len() > MOST_INTERVALS {
            return None;
        }
        let known = totals.len();
        totals.extend_from_within(..);
        totals[known..].iter_mut().for_each(|total| *total = *total + range);
        totals.sort_by(|a, b| a.least.total_cmp(&b.least));
        totals.dedup_by(|later, earlier| {
            let joins = later.least <= earlier.most + PROOF_MW;
            earlier.most = if joins { earlier.most.max(later.most) } else { earlier.most };
            joins
        });
        totals.truncate(totals.partition_point(|total| total.least <= wanted.most) + 1);
    }
    let below = totals.iter().rfind(|total| total.most < wanted.least)?;
    let above = totals.iter().find(|total| total.least > wanted.most)?;
    (!meets(&totals)).then_some((below.most, above.least))
}
