//! Hours as whole periods, and start-up tiers in those periods.

use crate::tolerance::ROUNDING;
use crate::{Case, Generator};

/// More periods than any case has, and few enough to add to.
const FOREVER: usize = usize::MAX / 4;

/// The whole periods that it takes for so many hours to pass.
pub(super) fn periods_in(hours: f64, step_h: f64) -> usize {
    ((hours / step_h - ROUNDING).ceil() as usize).min(FOREVER)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Tier {
    /// The periods after which it applies.
    pub(super) after: usize,
    pub(super) cost: f64,
    /// Whether this is the unit's `startup_cost`, and a series replaces that.
    pub(super) varies: bool,
}

impl Tier {
    /// Whether a start costs the same in both, in every period.
    pub(super) fn costs_as(self, other: Self) -> bool {
        (self.cost, self.varies) == (other.cost, other.varies)
    }
}

/// What a start costs beside its tier's cost, by the period of that start.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct StartShifts {
    /// For its fuel, with the carbon price. Empty for 0.
    fuel: Vec<f64>,
    /// By how much a series raises `startup_cost`. Empty if there is none.
    series: Vec<f64>,
}

impl StartShifts {
    pub(super) fn new(case: &Case, generator: &Generator) -> Self {
        let running = case.running(generator);
        let carbon = case.rules.carbon_price * running.co2_t() * generator.fuel.startup;
        let periods = if generator.fuel.startup == 0.0 { 0 } else { case.periods() };
        let rise = |t: usize| running.startup_cost(t) - generator.startup_cost;
        Self {
            fuel: (0..periods).map(|t| running.startup_fuel_cost(t) + carbon).collect(),
            series: (0..generator.by_period.startup_cost.len()).map(rise).collect(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.fuel.is_empty() && self.series.is_empty()
    }

    /// The cost of a start of this tier in period `t`.
    #[inline]
    pub(super) fn cost(&self, tier: Tier, t: usize) -> f64 {
        let at = |series: &[f64]| series.get(t).copied().unwrap_or(0.0);
        tier.cost + at(&self.fuel) + if tier.varies { at(&self.series) } else { 0.0 }
    }
}

/// The cost of a start, by the periods since some moment. The first tier holds from 0, and
/// neighbours differ in cost.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct StartCosts(pub(super) Vec<Tier>);

impl StartCosts {
    /// `periods` gives the time until the unit has been off for so many hours. No start comes before
    /// `soonest`, so earlier tiers never apply.
    pub(super) fn new(
        generator: &Generator,
        periods: impl Fn(f64) -> usize,
        soonest: usize,
    ) -> Self {
        let varies = !generator.by_period.startup_cost.is_empty();
        let mut tiers = vec![Tier { after: 0, cost: generator.startup_cost, varies }];
        for tier in &generator.startup_tiers {
            let after = Some(periods(tier.after_h)).filter(|&after| after > soonest).unwrap_or(0);
            tiers.retain(|earlier| earlier.after < after);
            tiers.push(Tier { after, cost: tier.cost, varies: false });
        }
        tiers.dedup_by(|later, earlier| later.costs_as(*earlier));
        Self(tiers)
    }

    /// Whether the cost of a start never falls, from the minimum down time on.
    pub(super) fn rise(generator: &Generator) -> bool {
        let tiers = generator.startup_tiers.iter();
        let passed = tiers.clone().filter(|tier| tier.after_h <= generator.min_down_h).count();
        let series = generator.by_period.startup_cost.iter().flatten();
        let hottest = series.fold(generator.startup_cost, |most, &cost| most.max(cost));
        let costs = [hottest].into_iter().chain(tiers.map(|tier| tier.cost));
        costs.skip(passed).is_sorted()
    }

    #[inline]
    pub(super) fn after(&self, periods: usize) -> Tier {
        *self.0.iter().rfind(|tier| tier.after <= periods).unwrap_or(&self.0[0])
    }

    /// The tier from which every start costs the same.
    pub(super) fn cold(&self) -> Tier {
        self.0[self.0.len() - 1]
    }
}
