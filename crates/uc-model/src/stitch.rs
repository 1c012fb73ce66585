//! Cuts a window's solution to the periods that are kept, and joins such pieces.
//!
//! Each type is taken apart in full, so a new series stops the build until it is listed here.

use crate::{
    Case, Dispatch, PenaltyReport, Prices, Pricing, Schedule, Settlement, Solution, StorageDispatch,
};

impl Dispatch {
    /// Every series that it has, each with one value for each period.
    pub fn series_mut(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        let Self {
            power_mw,
            reserve_mw,
            renewable_mw,
            shed_mw,
            flow_mw,
            overload_mw,
            link_mw,
            bid_mw,
            held_mw,
            storage,
        } = self;
        let stores = storage.iter_mut().flat_map(|plan| {
            let StorageDispatch { charge_mw, discharge_mw, energy_mwh } = plan;
            [charge_mw, discharge_mw, energy_mwh]
        });
        let tables =
            [power_mw, reserve_mw, renewable_mw, shed_mw, flow_mw, overload_mw, link_mw, bid_mw];
        tables.into_iter().chain(held_mw).flatten().chain(stores)
    }
}

impl Prices {
    /// Every series that it has. Those of budgets and constraints come last, with a value for each block.
    pub fn series_mut(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        let Self { energy, reserve, buses, products, budgets, constraints } = self;
        [energy, reserve]
            .into_iter()
            .chain([buses, products, budgets, constraints].into_iter().flatten())
    }

    /// The length of each of those series in this case.
    fn lengths(case: &Case) -> Vec<usize> {
        let buses = case.network.as_ref().map_or(0, |network| network.buses.len());
        let budgets = case.budgets.iter().map(|budget| budget.blocks(case).len());
        let blocks = case.constraints.iter().map(|constraint| constraint.blocks(case).len());
        let series = std::iter::repeat_n(case.periods(), 2 + buses + case.reserves.len());
        series.chain(budgets).chain(blocks).collect()
    }
}

impl Solution {
    /// Drops the schedule and the prices after the periods of `kept`, which is the first part of
    /// the case that was solved. Costs, timelines and settlements are left as they are.
    pub fn truncate(&mut self, kept: &Case) {
        if let Some(Schedule { on, dispatch }) = &mut self.schedule {
            on.iter_mut().for_each(|on| on.truncate(kept.periods()));
            let series = dispatch.iter_mut().flat_map(Dispatch::series_mut);
            series.for_each(|values| values.truncate(kept.periods()));
        }
        for prices in self.pricing.iter_mut().flat_map(|pricing| &mut pricing.scenarios) {
            let series = prices.series_mut().zip(Prices::lengths(kept));
            series.for_each(|(values, length)| values.truncate(length));
        }
    }

    /// Replaces the dispatch and the prices of one period by those that `part` ends with. `part` is a
    /// solution for the first periods of the same case. Costs and timelines are left as they are.
    pub fn take_last_period_of(&mut self, mut part: Self) {
        let take = |(own, theirs): (&mut Vec<f64>, &mut Vec<f64>)| {
            if let Some((own, theirs)) = own.iter_mut().zip(theirs).next_back() {
                *own = *theirs;
            }
        };
        if let Some((own, theirs)) = self.schedule.as_mut().zip(part.schedule.as_mut()) {
            let [own, theirs] =
                [own, theirs].map(|it| it.dispatch.iter_mut().flat_map(Dispatch::series_mut));
            own.zip(theirs).for_each(take);
        }
        if let Some((own, theirs)) = self.pricing.as_mut().zip(part.pricing.as_mut()) {
            for (own, theirs) in own.scenarios.iter_mut().zip(&mut theirs.scenarios) {
                // A block's price is not that of one period.
                (theirs.budgets, theirs.constraints) = Default::default();
                own.series_mut().zip(theirs.series_mut()).for_each(take);
            }
        }
    }

    /// Whether it has every flow, price and settlement that a solve of this case gives.
    pub fn is_priced_for(&self, case: &Case) -> bool {
        let (Some(schedule), Some(pricing)) = (&self.schedule, &self.pricing) else { return false };
        let lines = case.network.as_ref().map_or(0, |network| network.lines.len());
        let fits = |prices: &Prices| {
            prices.clone().series_mut().map(|it| it.len()).eq(Prices::lengths(case))
        };
        schedule.dispatch.iter().all(|dispatch| dispatch.flow_mw.len() == lines)
            && pricing.scenarios.len() == case.scenarios.len()
            && pricing.scenarios.iter().all(fits)
            && pricing.settlements.len() == case.generators.len()
    }

    /// Adds the next window's periods, accounts and figures to those so far. The status, cost,
    /// bound and timelines are left as they are.
    pub fn append(&mut self, next: Self) {
        let Self {
            schedule,
            pricing,
            mut horizons,
            penalty_report,
            status: _,
            stop_reason: _,
            cost: _,
            bound: _,
            timelines: _,
            explanation: _,
            skipped_outages: _,
        } = next;
        self.horizons.append(&mut horizons);
        if let Some((joined, Schedule { mut on, mut dispatch })) =
            self.schedule.as_mut().zip(schedule)
        {
            joined.on.iter_mut().zip(&mut on).for_each(|(a, b)| a.append(b));
            let [joined, next] = [&mut joined.dispatch, &mut dispatch]
                .map(|dispatch| dispatch.iter_mut().flat_map(Dispatch::series_mut));
            joined.zip(next).for_each(|(a, b)| a.append(b));
        }
        if let Some((joined, next)) = self.pricing.as_mut().zip(pricing) {
            append_pricing(joined, next);
        }
        if let Some((sum, part)) = self.penalty_report.as_mut().zip(penalty_report) {
            add_report(sum, part);
        }
    }
}

fn worst(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    Some(a?.max(b?))
}

fn append_pricing(joined: &mut Pricing, next: Pricing) {
    let Pricing { kind: _, mut scenarios, settlements, accuracy } = next;
    joined.accuracy = worst(joined.accuracy, accuracy);
    for (joined, next) in joined.scenarios.iter_mut().zip(&mut scenarios) {
        joined.series_mut().zip(next.series_mut()).for_each(|(a, b)| a.append(b));
    }
    for (sum, Settlement { revenue, cost, lost_opportunity }) in
        joined.settlements.iter_mut().zip(settlements)
    {
        sum.revenue += revenue;
        sum.cost += cost;
        sum.lost_opportunity += lost_opportunity;
    }
}

fn add_report(sum: &mut PenaltyReport, part: PenaltyReport) {
    let PenaltyReport { i_res, qp1_res, qp2_res, it1, it2, seconds } = part;
    (sum.i_res, sum.qp1_res) = (sum.i_res.max(i_res), sum.qp1_res.max(qp1_res));
    sum.qp2_res = worst(sum.qp2_res, qp2_res);
    (sum.it1, sum.it2, sum.seconds) = (sum.it1 + it1, sum.it2 + it2, sum.seconds + seconds);
}
