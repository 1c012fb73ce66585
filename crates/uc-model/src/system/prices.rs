//! From the duals of coupling rows to the prices that each resource faces, and that users see.
//!
//! A resource's price for a figure is `Σ_rows dual·coefficient`.

use std::collections::HashMap;

use super::System;
use crate::Prices;
use crate::case::Member;
use crate::coupling::{self, Coefficients, Row};
use crate::form::RowKind;
use crate::resource::thermal::Subproblem;
use crate::resource::{OwnPrices, Plan};

/// What every resource earns, weighted by each scenario's probability.
#[derive(Debug, Clone)]
pub struct PriceTable {
    /// By bus; then by scenario and period.
    power: Vec<Vec<f64>>,
    reserve: Vec<f64>,
    /// By reserve product.
    products: Vec<Vec<f64>>,
    /// For the resources that a priced row names.
    own: HashMap<Member, Own>,
    /// For a MW of each direction of a link, and of each overload that a priced row names, by
    /// number of resource.
    grid: HashMap<usize, Vec<f64>>,
}

/// One resource's prices. Those for power and reserve include the common ones.
#[derive(Debug, Clone)]
struct Own {
    power: Vec<f64>,
    reserve: Vec<f64>,
    on: Vec<f64>,
    start: Vec<f64>,
    /// Empty until a row prices it.
    fuel: Vec<f64>,
}

impl System<'_> {
    /// The prices at these duals of the rows. Rows beyond the duals are not priced.
    pub fn price_table(&self, rows: &[Row], duals: &[f64]) -> PriceTable {
        let periods = self.case.periods();
        let mut reserve = vec![0.0; periods * self.case.scenarios.len()];
        let (mut common, mut by_bus) = (reserve.clone(), vec![Vec::new(); reserve.len()]);
        let mut products = vec![reserve.clone(); self.case.reserves.len()];
        let priced = || rows.iter().zip(duals).filter(|priced| *priced.1 != 0.0);
        for (row, dual) in priced() {
            for at in row.periods().map(|t| row.scenario * periods + t) {
                reserve[at] += dual * row.terms.reserve;
                row.terms.products.iter().for_each(|&product| products[product][at] += dual);
                common[at] += dual * row.terms.power;
                if !row.terms.by_bus.is_empty() {
                    by_bus[at].resize(self.case.bus_count(), 0.0);
                    let factors = by_bus[at].iter_mut().zip(&row.terms.by_bus);
                    factors.for_each(|(price, factor)| *price += dual * factor);
                }
            }
        }
        let at_bus = |bus: usize| -> Vec<f64> {
            common
                .iter()
                .zip(&by_bus)
                .map(|(all, own)| all + own.get(bus).unwrap_or(&0.0))
                .collect()
        };
        let power: Vec<Vec<f64>> = (0..self.case.bus_count()).map(at_bus).collect();
        let mut own = HashMap::new();
        for (row, dual) in priced() {
            for &(member, coefficients) in row.terms.named.iter().filter(|it| it.0.gives_power()) {
                let own = own.entry(member).or_insert_with(|| Own {
                    power: power[self.resources.named(member).site().bus].clone(),
                    reserve: reserve.clone(),
                    on: vec![0.0; periods],
                    start: vec![0.0; periods],
                    fuel: Vec::new(),
                });
                let Coefficients { power, reserve, on, start, fuel } = coefficients;
                for t in row.periods() {
                    own.power[row.scenario * periods + t] += dual * power;
                    own.reserve[row.scenario * periods + t] += dual * reserve;
                    own.on[t] += dual * on;
                    own.start[t] += dual * start;
                    if fuel != 0.0 {
                        own.fuel.resize(own.power.len(), 0.0);
                        own.fuel[row.scenario * periods + t] += dual * fuel;
                    }
                }
            }
        }
        let grid = self.grid_prices(&power, priced());
        PriceTable { power, reserve, products, own, grid }
    }

    /// The prices of links and overloads: from those of the buses, and from the rows that name them.
    fn grid_prices<'r>(
        &self,
        buses: &[Vec<f64>],
        priced: impl Iterator<Item = (&'r Row, &'r f64)>,
    ) -> HashMap<usize, Vec<f64>> {
        let (resources, cells, mut grid) = (&self.resources, buses[0].len(), HashMap::new());
        for number in resources.first_transfer()..resources.first_overload() {
            let ends = || resources.get(number).site().injections();
            let price = |at: usize| ends().map(|(bus, mw)| mw * buses[bus][at]).sum();
            grid.insert(number, (0..cells).map(price).collect::<Vec<f64>>());
        }
        for (row, dual) in priced {
            let mut add = |number: usize, coefficient: f64| {
                let prices = grid.entry(number).or_insert_with(|| vec![0.0; cells]);
                let prices = &mut prices[row.scenario * self.case.periods()..][row.periods()];
                prices.iter_mut().for_each(|price| *price += dual * coefficient);
            };
            if let Some((line, coefficient)) = row.terms.overload {
                add(resources.overload_of(line), coefficient);
            }
            // Links are the last of the members.
            for (member, own) in row.terms.named.iter().rev() {
                let Member::Link(link) = *member else { break };
                let [forward, reverse] = resources.transfers_of(link);
                add(forward, own.power);
                add(reverse, -own.power);
            }
        }
        grid
    }

    fn own_prices<'p>(&self, table: &'p PriceTable, resource: usize) -> OwnPrices<'p> {
        let site = self.resources.get(resource).site();
        let products = &table.products;
        match site.member.and_then(|member| table.own.get(&member)) {
            Some(Own { power, reserve, on, start, fuel }) => {
                OwnPrices { power, reserve, on, start, fuel, products }
            }
            None => OwnPrices {
                power: match self.is_supply(resource) {
                    true => &table.power[site.bus],
                    false => table.grid.get(&resource).map_or(&[], Vec::as_slice),
                },
                reserve: &table.reserve,
                on: &[],
                start: &[],
                fuel: &[],
                products,
            },
        }
    }

    /// What a resource earns for a MW, by scenario and then period. It is empty for an overload that
    /// has no price.
    pub fn power_prices<'p>(&self, table: &'p PriceTable, resource: usize) -> &'p [f64] {
        self.own_prices(table, resource).power
    }

    /// What a resource earns by a plan.
    pub fn revenue(&self, table: &PriceTable, resource: usize, plan: &Plan) -> f64 {
        self.own_prices(table, resource).revenue(plan)
    }

    /// A resource's plan of least cost less revenue. That is infinite if it has no plan.
    pub fn respond(&self, table: &PriceTable, resource: usize) -> Plan {
        self.resources.get(resource).respond(self.own_prices(table, resource))
    }

    /// A thermal unit facing these prices.
    pub fn subproblem<'p>(&'p self, table: &'p PriceTable, item: usize) -> Subproblem<'p> {
        Subproblem::new(self.unit(item), self.own_prices(table, item))
    }

    /// The prices that users see at these duals of the rows, for each scenario.
    pub fn market_prices(&self, rows: &[Row], duals: &[f64]) -> Vec<Prices> {
        let (case, table) = (self.case, self.price_table(rows, duals));
        let of_scenario = |(s, demand): (usize, &Vec<Vec<f64>>)| {
            let weight = case.scenarios[s].probability * case.step_h();
            let per_mwh = |series: &Vec<f64>| -> Vec<f64> {
                series[s * case.periods()..][..case.periods()]
                    .iter()
                    .map(|it| it / weight)
                    .collect()
            };
            let buses: Vec<Vec<f64>> = table.power.iter().map(per_mwh).collect();
            let mean = |t: usize| {
                let total: f64 = demand.iter().map(|mw| mw[t].abs()).sum();
                let share =
                    |mw: f64| if total > 0.0 { mw.abs() / total } else { 1.0 / buses.len() as f64 };
                demand.iter().zip(&buses).map(|(mw, price)| share(mw[t]) * price[t]).sum()
            };
            let of_blocks =
                |kind, count| coupling::block_prices(case, (kind, count), rows, duals, s);
            Prices {
                energy: (0..case.periods()).map(mean).collect(),
                reserve: per_mwh(&table.reserve),
                buses: if case.network.is_some() { buses } else { Vec::new() },
                products: table.products.iter().map(per_mwh).collect(),
                budgets: of_blocks(RowKind::Budget, case.budgets.len()),
                constraints: of_blocks(RowKind::Constraint, case.constraints.len()),
            }
        };
        self.demand.iter().enumerate().map(of_scenario).collect()
    }

    /// A guess at a row's dual from the prices of other periods, which are repeated as often as need be.
    /// `None` for a row that has no price of its own among them.
    pub fn dual_like(&self, row: &Row, prices: &Prices) -> Option<f64> {
        let series = match row.label.kind {
            RowKind::Balance => &prices.energy,
            RowKind::Reserve => &prices.reserve,
            RowKind::Product => prices.products.get(row.label.item as usize)?,
            _ => return None,
        };
        let price = series.get(row.periods.start.checked_rem(series.len())?)?;
        let weight = self.case.scenarios[row.scenario].probability * self.case.step_h();
        Some(row.admissible(price * weight))
    }

    /// The table at which units are settled: these prices for energy and reserve, and no others.
    pub fn settlement_table(&self, prices: &[Prices]) -> PriceTable {
        let case = self.case;
        let weighted = |pick: &dyn Fn(&Prices) -> &Vec<f64>| -> Vec<f64> {
            let weights = case.scenarios.iter().map(|it| it.probability * case.step_h());
            let series = prices.iter().map(pick).zip(weights);
            series.flat_map(|(series, weight)| series.iter().map(move |x| x * weight)).collect()
        };
        let at_bus =
            |bus: usize| weighted(&|prices| prices.buses.get(bus).unwrap_or(&prices.energy));
        let power: Vec<Vec<f64>> = (0..case.bus_count()).map(at_bus).collect();
        let of_product = |product: usize| weighted(&|prices| &prices.products[product]);
        let products = (0..case.reserves.len()).map(of_product).collect();
        PriceTable {
            grid: self.grid_prices(&power, std::iter::empty()),
            power,
            reserve: weighted(&|prices| &prices.reserve),
            products,
            own: HashMap::new(),
        }
    }
}
