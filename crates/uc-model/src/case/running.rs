//! What a generator costs, burns and emits in each period, with its fuel looked up.

use super::by_period::given;
use super::{Case, Fuel, Generator};

/// One generator's costs and fuel. Costs are per hour or per start, and leave out the carbon price.
#[derive(Clone, Copy)]
pub(crate) struct Running<'a> {
    pub(crate) generator: &'a Generator,
    fuel: Option<&'a Fuel>,
}

impl Case {
    pub(crate) fn running<'a>(&'a self, generator: &'a Generator) -> Running<'a> {
        let name = generator.fuel.name.as_ref();
        let fuel = name.and_then(|name| self.fuels.iter().find(|fuel| fuel.name == *name));
        Running { generator, fuel }
    }
}

impl Running<'_> {
    fn fuel_price(self, t: usize) -> f64 {
        self.generator.fuel.price.or(self.fuel.map(|fuel| fuel.price_in(t))).unwrap_or(0.0)
    }

    /// The tonnes of CO₂ for each unit of fuel.
    pub(crate) fn co2_t(self) -> f64 {
        self.fuel.map_or(0.0, |fuel| fuel.co2_t)
    }

    /// Whether any of its costs differs between periods.
    pub(crate) fn varies(self) -> bool {
        let own = &self.generator.by_period;
        let prices = self.fuel.filter(|_| self.generator.fuel.price.is_none());
        [&own.linear_cost, &own.no_load_cost, &own.startup_cost]
            .into_iter()
            .chain(prices.map(|fuel| &fuel.price_by_period))
            .any(|series| !series.is_empty())
    }

    /// The cost of an hour on in period `t`, whatever the output.
    pub(crate) fn no_load_cost(self, t: usize) -> f64 {
        let Generator { no_load_cost, by_period, fuel, .. } = self.generator;
        given(&by_period.no_load_cost, t).unwrap_or(*no_load_cost)
            + fuel.no_load * self.fuel_price(t)
    }

    /// The linear cost in period `t`, and the price that is paid for the fuel of its output.
    pub(crate) fn output_prices(self, t: usize) -> (f64, f64) {
        match given(&self.generator.by_period.linear_cost, t) {
            Some(whole) => (whole, 0.0),
            None if self.generator.fuel.is_in_linear_cost => (self.generator.linear_cost, 0.0),
            None => (self.generator.linear_cost, self.fuel_price(t)),
        }
    }

    /// The cost of an hour at `mw` in period `t`, beside the no-load cost.
    pub(crate) fn production_cost(self, t: usize, mw: f64) -> f64 {
        let (generator, (linear, fuel_price)) = (self.generator, self.output_prices(t));
        (linear + generator.quadratic_cost * mw) * mw
            + generator.cost_on_curve(mw)
            + fuel_price * generator.fuel.for_output(mw)
    }

    /// The cost of a start in period `t` to which no tier applies, beside its fuel.
    pub(crate) fn startup_cost(self, t: usize) -> f64 {
        given(&self.generator.by_period.startup_cost, t).unwrap_or(self.generator.startup_cost)
    }

    /// The cost of the fuel for any start in period `t`.
    pub(crate) fn startup_fuel_cost(self, t: usize) -> f64 {
        self.generator.fuel.startup * self.fuel_price(t)
    }

    /// The fuel of an hour on at `mw`.
    pub(crate) fn fuel_per_h(self, mw: f64) -> f64 {
        self.generator.fuel.no_load + self.generator.fuel.for_output(mw)
    }
}
