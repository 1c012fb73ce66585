//! The prices that a resource faces, and its answer to them.
//!
//! Series of power and reserve run by scenario, and then by period.

/// What a resource earns, with each scenario's prices weighted by its probability.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OwnPrices<'a> {
    /// For a MW in one period.
    pub(crate) power: &'a [f64],
    pub(crate) reserve: &'a [f64],
    /// For being on, and for a start, in each period. Empty for 0.
    pub(crate) on: &'a [f64],
    pub(crate) start: &'a [f64],
    /// For the fuel per hour on its fuel curve. Empty for 0.
    pub(crate) fuel: &'a [f64],
    /// For a MW of each reserve product of the case.
    pub(crate) products: &'a [Vec<f64>],
}

impl OwnPrices<'_> {
    /// What the plan earns.
    pub(crate) fn revenue(self, plan: &Plan) -> f64 {
        let Self { power, reserve, on, start, fuel, products } = self;
        let worth = |prices: &[f64], mw: &[f64]| -> f64 {
            prices.iter().zip(mw).map(|(price, mw)| price * mw).sum()
        };
        let events = |prices: &[f64], happens: &[bool]| -> f64 {
            prices.iter().zip(happens).filter(|it| *it.1).map(|it| it.0).sum()
        };
        worth(power, &plan.power_mw)
            + worth(reserve, &plan.reserve_mw)
            + events(on, &plan.on)
            + events(start, &plan.starts)
            + worth(fuel, &plan.fuel_per_h)
            + plan.held_mw.iter().map(|(product, mw)| worth(&products[*product], mw)).sum::<f64>()
    }
}

/// What one resource does over the whole case. A series that it does not have is empty.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Plan {
    /// Whether it is on in each period.
    pub on: Vec<bool>,
    /// Whether it starts in each period.
    pub starts: Vec<bool>,
    /// What it gives to the grid, by scenario and then by period.
    pub power_mw: Vec<f64>,
    /// Its reserve, in the same order.
    pub reserve_mw: Vec<f64>,
    /// The reserve products that it may hold, each with what it does hold, in the same order.
    pub(crate) held_mw: Vec<(usize, Vec<f64>)>,
    /// What its fuel curve gives, in the same order.
    pub(crate) fuel_per_h: Vec<f64>,
    /// Its expected cost.
    pub cost: f64,
    /// That cost less its revenue, at the prices that it answers.
    pub net: f64,
}

impl Plan {
    /// Whether it adds nothing to any row.
    pub fn is_idle(&self) -> bool {
        let Self {
            on,
            power_mw,
            held_mw,
            starts: _,
            reserve_mw: _,
            fuel_per_h: _,
            cost: _,
            net: _,
        } = self;
        !on.contains(&true) && held_mw.is_empty() && power_mw.iter().all(|&mw| mw == 0.0)
    }
}

/// Any power in a range, at one price, whatever happens in other periods.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Offer {
    /// The least power.
    pub least_mw: f64,
    /// The most power.
    pub most_mw: f64,
    /// The cost of a MW for the period, if its scenario happens.
    pub cost: f64,
}
