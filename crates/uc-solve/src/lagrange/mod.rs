//! The Lagrangian bound: price the linking rows, and let every source answer on its own.
//!
//! The sum of the answers' net costs, plus the worth of the rows' limits, is a lower bound at any
//! prices. Identical units answer once.

mod ascent;
mod bundle;
mod convex;
mod path;
mod response;
mod runs;
mod store;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use rayon::prelude::*;
use uc_model::form::internal::{Link, LinkKind, Model, SLACK_MW, Unit};

pub(crate) use ascent::{Ascent, ascend, breach_price, price_level};
pub(crate) use bundle::Bundle;
pub(crate) use response::{Plan, Subproblem};

/// What a MW earns in each period, weighted by its scenario's probability.
#[derive(Debug, Clone)]
pub(crate) struct PriceTable {
    periods: usize,
    /// By bus; then by scenario and period.
    energy: Vec<Vec<f64>>,
    reserve: Vec<f64>,
}

impl PriceTable {
    /// The prices at these duals of the links. Links beyond the duals are not priced.
    pub(crate) fn new(model: &Model, links: &[Link], duals: &[f64]) -> Self {
        let periods = model.case.periods();
        let mut reserve = vec![0.0; periods * model.case.scenarios.len()];
        let mut energy = vec![reserve.clone(); model.case.bus_count()];
        for (link, dual) in links.iter().zip(duals).filter(|priced| *priced.1 != 0.0) {
            let at = link.scenario * periods + link.period;
            reserve[at] += dual * link.reserve_factor();
            for (bus, prices) in energy.iter_mut().enumerate() {
                prices[at] += dual * link.power_factor(bus);
            }
        }
        Self { periods, energy, reserve }
    }

    /// The table for prices per MWh, which are given for each scenario.
    pub(crate) fn from_prices(model: &Model, prices: &[uc_model::Prices]) -> Self {
        let case = model.case;
        let weighted = |pick: &dyn Fn(&uc_model::Prices) -> &Vec<f64>| -> Vec<f64> {
            let weights = case.scenarios.iter().map(|it| it.probability * case.step_h());
            let series = prices.iter().map(pick).zip(weights);
            series.flat_map(|(series, weight)| series.iter().map(move |x| x * weight)).collect()
        };
        let at_bus =
            |bus: usize| weighted(&|prices| prices.buses.get(bus).unwrap_or(&prices.energy));
        let energy = (0..case.bus_count()).map(at_bus).collect();
        Self { periods: case.periods(), energy, reserve: weighted(&|prices| &prices.reserve) }
    }

    pub(crate) fn energy(&self, bus: usize, scenario: usize) -> &[f64] {
        &self.energy[bus][scenario * self.periods..][..self.periods]
    }

    pub(crate) fn reserve(&self, scenario: usize) -> &[f64] {
        &self.reserve[scenario * self.periods..][..self.periods]
    }
}

/// The nearest dual that the link's bounds allow.
pub(crate) fn admissible(link: &Link, dual: f64) -> f64 {
    if link.lower.is_finite() { dual } else { dual.min(0.0) }
}

/// Sources that answer alike.
pub(crate) struct Class {
    /// The identical units, or none for a store.
    pub(crate) units: Vec<usize>,
    store: usize,
    pub(crate) bus: usize,
}

impl Class {
    pub(crate) fn size(&self) -> f64 {
        self.units.len().max(1) as f64
    }
}

/// Power that needs no commitment and has no memory: renewables, and shed demand.
pub(crate) struct Offer {
    pub(crate) bus: usize,
    pub(crate) scenario: usize,
    pub(crate) period: usize,
    pub(crate) range: (f64, f64),
    pub(crate) cost: f64,
}

/// The Lagrangian of a case.
pub(crate) struct Lagrangian<'a> {
    pub(crate) model: &'a Model<'a>,
    pub(crate) classes: Vec<Class>,
    pub(crate) offers: Vec<Offer>,
    /// More than any schedule costs. A bound above it proves that there is none.
    pub(crate) ceiling: f64,
    breach_price: f64,
}

/// The Lagrangian at some duals.
#[derive(Clone)]
pub(crate) struct Evaluation {
    pub(crate) duals: Vec<f64>,
    pub(crate) prices: PriceTable,
    pub(crate) bound: f64,
    /// The answer of each class.
    pub(crate) plans: Vec<Plan>,
}

impl<'a> Lagrangian<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        let mut classes: Vec<Class> = Vec::new();
        let mut similar: HashMap<_, Vec<usize>> = HashMap::new();
        for (item, unit) in model.units.iter().enumerate() {
            let key = (
                unit.bus,
                [unit.p_min, unit.base_cost, unit.running_cost(unit.span())].map(f64::to_bits),
            );
            let known = similar.entry(key).or_default();
            match known.iter().find(|&&class| model.units[classes[class].units[0]] == *unit) {
                Some(&class) => classes[class].units.push(item),
                None => {
                    known.push(classes.len());
                    classes.push(Class { units: vec![item], store: 0, bus: unit.bus });
                }
            }
        }
        let stores = model.storage_bus.iter().enumerate();
        classes.extend(stores.map(|(store, &bus)| Class { units: Vec::new(), store, bus }));

        let mut offers = Vec::new();
        for (scenario, demand) in model.demand.iter().enumerate() {
            for period in 0..model.case.periods() {
                let offer = |bus, range, cost| Offer { bus, scenario, period, range, cost };
                offers.extend(
                    model
                        .pools
                        .iter()
                        .map(|pool| offer(pool.bus, pool.range[scenario][period], 0.0)),
                );
                if let Some(cost) = model.shed_cost(scenario) {
                    offers.extend(
                        demand
                            .iter()
                            .enumerate()
                            .map(|(bus, mw)| offer(bus, (0.0, mw[period]), cost)),
                    );
                }
            }
        }
        offers.retain(|offer| offer.range.1 > 0.0);
        let dearest_period = |unit: &Unit| {
            let start = unit.start_costs().fold(0.0, f64::max);
            unit.base_cost.max(unit.running_cost(unit.span())).max(0.0)
                + start
                + unit.stop_cost.max(0.0)
        };
        let fleet =
            model.case.periods() as f64 * model.units.iter().map(dearest_period).sum::<f64>();
        let shed: f64 = offers.iter().map(|offer| offer.cost * offer.range.1).sum();
        let breach_price = breach_price(model);
        Self { model, classes, offers, ceiling: 2.0 * (fleet + shed) + 1.0, breach_price }
    }

    /// Whether a bound is above the cost of any schedule, even one that uses every link's slack.
    pub(crate) fn rules_out(&self, bound: f64, links: &[Link]) -> bool {
        bound > self.ceiling + links.len() as f64 * SLACK_MW * self.breach_price
    }

    pub(crate) fn evaluate(&self, links: &[Link], duals: Vec<f64>) -> Evaluation {
        let prices = PriceTable::new(self.model, links, &duals);
        let answer = |class: &Class| match class.units.first() {
            Some(&item) => Subproblem::new(self.model, &prices, item).best(),
            None => store::best(self.model, &prices, class.store),
        };
        let plans: Vec<Plan> = self.classes.par_iter().with_min_len(16).map(answer).collect();
        let limits = links.iter().zip(&duals).map(|(link, &dual)| {
            // Beyond the price of a breach, it pays to use the link's slack.
            let price = self.breach_price * self.model.case.scenarios[link.scenario].probability;
            let slack = SLACK_MW * (price - dual.abs()).min(0.0);
            slack + dual * if dual > 0.0 { link.lower } else { link.upper }
        });
        let answers = self.classes.iter().zip(&plans).map(|(class, plan)| class.size() * plan.net);
        let offers = self.offers.iter().map(|offer| {
            let net = offer.cost - prices.energy(offer.bus, offer.scenario)[offer.period];
            (net * offer.range.0).min(net * offer.range.1)
        });
        let terms = limits.chain(answers).chain(offers);
        let (sum, size) =
            terms.fold((0.0, 0.0), |(sum, size), term: f64| (sum + term, size + term.abs()));
        // The margin covers rounding, which matters when high prices make large terms cancel.
        let bound = if sum == f64::INFINITY { sum } else { sum - 1e-12 * size };
        Evaluation { duals, prices, bound, plans }
    }

    /// One result for each unit, computed once for each class.
    pub(crate) fn for_each_unit<T: Clone + Default + Send>(
        &self,
        prices: &PriceTable,
        answer: impl Fn(Subproblem) -> T + Sync,
    ) -> Vec<T> {
        let of_class = |class: &Class| {
            class.units.first().map(|&item| answer(Subproblem::new(self.model, prices, item)))
        };
        let answers: Vec<Option<T>> =
            self.classes.par_iter().with_min_len(16).map(of_class).collect();
        self.spread(answers.into_iter().flatten())
    }

    /// Gives each unit its class's value.
    pub(crate) fn spread<T: Clone + Default>(&self, values: impl Iterator<Item = T>) -> Vec<T> {
        let mut spread = vec![T::default(); self.model.units.len()];
        for (class, value) in self.classes.iter().zip(values) {
            class.units.iter().for_each(|&item| spread[item] = value.clone());
        }
        spread
    }

    /// What one source at this bus adds to a link by following the plan.
    pub(crate) fn load(&self, link: &Link, bus: usize, plan: &Plan) -> f64 {
        let at = link.scenario * self.model.case.periods() + link.period;
        match link.kind {
            LinkKind::Reserve => link.reserve_factor() * plan.reserve_mw[at],
            _ => link.power_factor(bus) * plan.power_mw[at],
        }
    }
}
