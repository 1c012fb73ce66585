//! Hours as whole periods, and start-up tiers in those periods.

use crate::Generator;
use crate::tolerance::ROUNDING;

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
        let mut tiers = vec![Tier { after: 0, cost: generator.startup_cost }];
        for tier in &generator.startup_tiers {
            let after = Some(periods(tier.after_h)).filter(|&after| after > soonest).unwrap_or(0);
            tiers.retain(|earlier| earlier.after < after);
            tiers.push(Tier { after, cost: tier.cost });
        }
        tiers.dedup_by(|later, earlier| later.cost == earlier.cost);
        Self(tiers)
    }

    /// Whether the cost of a start never falls, from the minimum down time on.
    pub(super) fn rise(generator: &Generator) -> bool {
        let tiers = generator.startup_tiers.iter();
        let passed = tiers.clone().filter(|tier| tier.after_h <= generator.min_down_h).count();
        let costs = [generator.startup_cost].into_iter().chain(tiers.map(|tier| tier.cost));
        costs.skip(passed).is_sorted()
    }

    #[inline]
    pub(super) fn after(&self, periods: usize) -> f64 {
        self.0.iter().rfind(|tier| tier.after <= periods).unwrap_or(&self.0[0]).cost
    }

    /// The tier from which every start costs the same.
    pub(super) fn cold(&self) -> Tier {
        self.0[self.0.len() - 1]
    }
}
