//! The figures that both renderers show, worked out once.

use uc_model::{Case, Costs, Dispatch, Member, Prices, Pricing, Schedule, Solution, Timeline};

use crate::number::extent;
use crate::shape;
use crate::types::{self, Group};

/// Power below this is rounding: results hold their rules to this tolerance.
pub(crate) const TOLERANCE_MW: f64 = 1e-4;

/// A schedule known to fit its case. Every series is an expectation over the scenarios.
pub(crate) struct View<'a> {
    pub case: &'a Case,
    pub solution: &'a Solution,
    pub schedule: &'a Schedule,
    /// The prices, if there are any and they fit.
    pub pricing: Option<&'a Pricing>,
    pub timelines: Vec<Timeline>,
    pub costs: Costs,
    pub demand: Vec<f64>,
    /// The output of the committable units, and then of the others.
    pub thermal: Vec<f64>,
    pub non_committable: Vec<f64>,
    /// The most that the committable units that are on could give.
    pub online: Vec<f64>,
    pub units_on: Vec<f64>,
    pub reserve_held: Vec<f64>,
    pub reserve_required: Vec<f64>,
    pub shed: Vec<f64>,
    /// Power taken, as `[renewable][period]`.
    pub renewable: Vec<Vec<f64>>,
    /// Power on offer, as `[renewable][period]`.
    pub available: Vec<Vec<f64>>,
    /// As `[store][period]`, like the next two.
    pub charge: Vec<Vec<f64>>,
    pub discharge: Vec<Vec<f64>>,
    pub stored: Vec<Vec<f64>>,
    /// As `[bid][period]`.
    pub served: Vec<Vec<f64>>,
    /// The types, from the bottom of a stack. Empty if the case has none.
    pub groups: Vec<Group>,
}

impl<'a> View<'a> {
    /// The view, if there is a schedule that fits, and a sentence on anything that does not fit.
    pub(crate) fn new(case: &'a Case, solution: &'a Solution) -> (Option<Self>, Option<String>) {
        let Some(schedule) = &solution.schedule else { return (None, None) };
        if let Err(why) = shape::check_schedule(case, schedule) {
            return (None, Some(format!("The schedule does not fit the case: {why}.")));
        }
        let pricing = solution.pricing.as_ref();
        let misfit = pricing.and_then(|pricing| shape::check_pricing(case, pricing).err());
        let view = Self::build(case, solution, schedule, pricing.filter(|_| misfit.is_none()));
        (Some(view), misfit.map(|why| format!("The prices do not fit the case: {why}.")))
    }

    fn build(
        case: &'a Case,
        solution: &'a Solution,
        schedule: &'a Schedule,
        pricing: Option<&'a Pricing>,
    ) -> Self {
        let periods = case.periods();
        let timelines = schedule.timelines(case);
        let each = |rows: usize, pick: fn(&Dispatch, usize) -> &Vec<f64>| -> Vec<Vec<f64>> {
            let row = |i| expected(case, schedule.dispatch.iter().map(|d| pick(d, i)));
            (0..rows).map(row).collect()
        };
        let (mut online, mut units_on) = (vec![0.0; periods], vec![0.0; periods]);
        for (generator, on) in
            case.generators.iter().zip(&schedule.on).filter(|it| it.0.committable)
        {
            for t in (0..periods).filter(|t| on[*t]) {
                let available = generator.availability_mw.as_ref().and_then(|mw| mw.get(t));
                online[t] += available.map_or(generator.p_max_mw, |mw| mw.min(generator.p_max_mw));
                units_on[t] += 1.0;
            }
        }
        let available =
            |i: usize| expected(case, case.scenarios.iter().map(|s| &s.renewable_mw[i]));
        let output = |committable: bool| {
            let units = case.generators.iter().zip(&timelines);
            total(
                periods,
                units.filter(|it| it.0.committable == committable).map(|it| &it.1.power_mw),
            )
        };
        let mut view = Self {
            case,
            solution,
            schedule,
            pricing,
            costs: schedule.costs(case),
            demand: expected(case, case.scenarios.iter().map(|s| &s.demand_mw)),
            thermal: output(true),
            non_committable: output(false),
            online,
            units_on,
            reserve_held: total(periods, timelines.iter().map(|unit| &unit.reserve_mw)),
            reserve_required: expected(case, case.scenarios.iter().map(|s| &s.reserve_mw)),
            shed: expected(case, schedule.dispatch.iter().map(|d| total(periods, &d.shed_mw))),
            renewable: each(case.renewables.len(), |d, i| &d.renewable_mw[i]),
            available: (0..case.renewables.len()).map(available).collect(),
            charge: each(case.storage.len(), |d, i| &d.storage[i].charge_mw),
            discharge: each(case.storage.len(), |d, i| &d.storage[i].discharge_mw),
            stored: each(case.storage.len(), |d, i| &d.storage[i].energy_mwh),
            served: each(case.bids.len(), |d, i| &d.bid_mw[i]),
            timelines,
            groups: Vec::new(),
        };
        view.groups = types::groups(case, |member| view.energy(view.output(member)));
        view
    }

    /// The expectation of a series, given one for each scenario.
    pub(crate) fn expected(&self, series: impl IntoIterator<Item: AsRef<[f64]>>) -> Vec<f64> {
        expected(self.case, series)
    }

    /// What a generator, renewable or store gives to the grid.
    pub(crate) fn output(&self, member: Member) -> &[f64] {
        match member {
            Member::Generator(i) => &self.timelines[i].power_mw,
            Member::Renewable(i) => &self.renewable[i],
            Member::Store(i) => &self.discharge[i],
            _ => &[],
        }
    }

    /// What counts as its full output. For a renewable, the most that it ever has available.
    pub(crate) fn capacity(&self, member: Member) -> f64 {
        match member {
            Member::Generator(i) => self.case.generators[i].p_max_mw,
            Member::Renewable(i) => extent(&self.available[i]).1,
            Member::Store(i) => self.case.storage[i].discharge_mw,
            _ => 0.0,
        }
    }

    pub(crate) fn counts_co2(&self) -> bool {
        self.case.fuels.iter().any(|fuel| fuel.co2_t != 0.0)
    }

    /// The inflow that is not kept, as `[store][period]`.
    pub(crate) fn spill(&self) -> Vec<Vec<f64>> {
        let scenarios = 0..self.case.scenarios.len();
        let spill: Vec<_> = scenarios.map(|s| self.schedule.spill_mw(self.case, s)).collect();
        (0..self.case.storage.len()).map(|i| self.expected(spill.iter().map(|it| &it[i]))).collect()
    }

    /// The sum of some series in each period.
    pub(crate) fn total(&self, rows: &[Vec<f64>]) -> Vec<f64> {
        total(self.case.periods(), rows)
    }

    /// The MWh in a series of MW.
    pub(crate) fn energy(&self, mw: &[f64]) -> f64 {
        mw.iter().sum::<f64>() * self.case.step_h()
    }

    /// Renewable power that was on offer and not taken.
    pub(crate) fn curtailed(&self) -> Vec<f64> {
        let (available, taken) = (self.total(&self.available), self.total(&self.renewable));
        available.iter().zip(taken).map(|(available, taken)| (available - taken).max(0.0)).collect()
    }

    /// The periods in which any scenario sheds demand.
    pub(crate) fn shed_periods(&self) -> Vec<usize> {
        let rows = || self.schedule.dispatch.iter().flat_map(|dispatch| &dispatch.shed_mw);
        (0..self.case.periods()).filter(|t| rows().any(|mw| mw[*t] > TOLERANCE_MW)).collect()
    }

    pub(crate) fn needs_reserve(&self) -> bool {
        self.reserve_required.iter().any(|mw| *mw > 0.0)
    }

    /// The expectation of one series of prices, if every scenario has it.
    pub(crate) fn price(&self, pick: impl Fn(&Prices) -> Option<&Vec<f64>>) -> Option<Vec<f64>> {
        let scenarios = self.pricing?.scenarios.iter();
        let series: Option<Vec<_>> = scenarios.map(|p| pick(p).filter(|s| !s.is_empty())).collect();
        // A constraint has a price for each block, and not for each period.
        let (series, weights) = (series?, self.case.scenarios.iter().map(|s| s.probability));
        Some(weighted_sum(series.first()?.len(), weights.zip(series)))
    }

    /// The lowest and the highest bus price in each period.
    pub(crate) fn bus_price_range(&self) -> Option<(Vec<f64>, Vec<f64>)> {
        let mut low = self.price(|prices| prices.buses.first())?;
        let mut high = low.clone();
        for bus in 1..self.case.bus_count() {
            for (t, price) in self.price(|prices| prices.buses.get(bus))?.into_iter().enumerate() {
                (low[t], high[t]) = (low[t].min(price), high[t].max(price));
            }
        }
        Some((low, high))
    }
}

/// Whether a series of power is ever more than rounding.
pub(crate) fn matters(mw: &[f64]) -> bool {
    mw.iter().any(|mw| mw.abs() > TOLERANCE_MW)
}

/// Whether a figure has reached its upper limit, up to a solver's tolerance.
pub(crate) fn at_limit(value: f64, limit: f64) -> bool {
    limit.is_finite() && value >= limit - (limit.abs() * 1e-5).max(10.0 * TOLERANCE_MW)
}

/// The sum of the rows in each period.
pub(crate) fn total(periods: usize, rows: impl IntoIterator<Item: AsRef<[f64]>>) -> Vec<f64> {
    weighted_sum(periods, rows.into_iter().map(|row| (1.0, row)))
}

fn expected(case: &Case, series: impl IntoIterator<Item: AsRef<[f64]>>) -> Vec<f64> {
    weighted_sum(case.periods(), case.scenarios.iter().map(|s| s.probability).zip(series))
}

fn weighted_sum(periods: usize, rows: impl Iterator<Item = (f64, impl AsRef<[f64]>)>) -> Vec<f64> {
    let mut sum = vec![0.0; periods];
    for (weight, row) in rows {
        sum.iter_mut().zip(row.as_ref()).for_each(|(sum, value)| *sum += weight * value);
    }
    sum
}
