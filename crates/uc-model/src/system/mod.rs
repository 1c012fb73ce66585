//! A case as its resources and its coupling rows, and what follows from their answers.

mod decoder;
mod envelope;
mod formulate;
mod holdings;
mod injections;
mod merit_order;
mod outlets;
mod prices;
mod resources;
mod restriction;
mod shedding;

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

pub use decoder::{Breach, Decoder, StateValue};
pub(crate) use envelope::Envelope;
pub use envelope::Need;
pub use injections::Injections;
pub use prices::PriceTable;
pub use restriction::{Leeway, Restriction, StandIn};

use crate::case::Member;
use crate::coupling::{self, Coefficients, Context, Row};
use crate::form::{FormError, Formulation};
use crate::grid::Grid;
use crate::resource::thermal::{Unit, thesis_obstacle};
use crate::resource::{Offer, Plan, Shedding};
use crate::{Case, Rules, Scenario, Schedule};
use merit_order::PriceLevels;
use resources::Resources;

/// A solve takes about a kilobyte for each generator, period and scenario.
const LARGEST_SIZE: usize = 5_000_000;

/// A valid case, prepared for solving.
///
/// Resources are known by number. The thermal units come first, in the case's order.
pub struct System<'a> {
    pub(crate) case: &'a Case,
    formulation: Formulation,
    pub(crate) resources: Resources,
    rows: Vec<Row>,
    /// Demand, as `[scenario][bus][period]`.
    demand: Vec<Vec<Vec<f64>>>,
    grid: Option<Grid>,
    /// As `[scenario][period]`.
    needs: Vec<Vec<Need>>,
    levels: PriceLevels,
}

impl<'a> System<'a> {
    /// Validates and prepares the case.
    pub fn new(case: &'a Case, formulation: Formulation) -> Result<Self, FormError> {
        Self::prepare(case, formulation, true)
    }

    /// With `pools`, the renewables at a bus that no row tells apart become one resource.
    fn prepare(case: &'a Case, formulation: Formulation, pools: bool) -> Result<Self, FormError> {
        // Each part is a resource, a row, the grid or a label. One that is added stops the build
        // here, until it is given its place below and its answer in `beyond_thesis`.
        let Case {
            generators: _,
            fuels: _,
            bids: _,
            reserves: _,
            budgets: _,
            renewables: _,
            storage: _,
            constraints: _,
            network,
            scenarios,
            step_minutes: _,
            times: _,
            first_period: _,
            rules: Rules { balance: _, shed_cost: _, carbon_price: _, security },
        } = case;
        case.validate()?;
        let probability = |scenario: &Scenario| {
            let Scenario {
                probability,
                name: _,
                demand_mw: _,
                reserve_mw: _,
                renewable_mw: _,
                bus_demand_mw: _,
            } = *scenario;
            probability
        };
        let probabilities: Arc<[f64]> = scenarios.iter().map(probability).collect();
        let demand: Vec<_> = scenarios.iter().map(|it| case.demand_by_bus(it)).collect();
        let grid = network.as_ref().map(|network| Grid::new(network, *security, case.periods()));
        let grid = grid.transpose()?;
        let context = Context { case, grid: grid.as_ref(), demand: &demand };
        let rows = coupling::standing_rows(context);
        let named = named_members(&rows);
        let stands_alone = |member: Member| !pools || named.contains(&member);
        let resources = Resources::new(context, &probabilities, stands_alone);
        let needs = envelope::needs(case, &rows);
        let levels =
            PriceLevels::new(case, &resources, grid.as_ref().map(|it| &it.islands), &rows, &needs);
        let system = Self { case, formulation, resources, rows, demand, grid, needs, levels };
        match (formulation == Formulation::Thesis).then(|| system.beyond_thesis()).flatten() {
            Some(part) => Err(FormError::BeyondThesis(part)),
            None => Ok(system),
        }
    }

    /// The first part of the case that the thesis formulation has no way to say.
    fn beyond_thesis(&self) -> Option<String> {
        let case = self.case;
        let parts = [
            (
                self.needs.iter().flatten().any(|need| need.reserve_mw > 0.0),
                "a reserve requirement",
            ),
            (!case.renewables.is_empty(), "renewables"),
            (!case.storage.is_empty(), "storage"),
            (case.network.is_some(), "a network"),
            (!case.bids.is_empty(), "bids"),
            (!case.reserves.is_empty(), "reserve products"),
            (!case.budgets.is_empty(), "budgets"),
            (case.rules.shed_cost.is_some(), "shed demand"),
            (!self.has_only_totals(&self.rows), "constraints beyond the balance"),
        ];
        parts.iter().find(|part| part.0).map(|part| part.1.to_owned()).or_else(|| {
            case.generators.iter().zip(self.units()).find_map(|(generator, unit)| {
                let part = thesis_obstacle(generator, unit)?;
                Some(format!("the {part} of generator {:?}", generator.name))
            })
        })
    }

    fn context(&self) -> Context<'_> {
        Context { case: self.case, grid: self.grid.as_ref(), demand: &self.demand }
    }

    /// The case.
    pub fn case(&self) -> &'a Case {
        self.case
    }

    /// The generators times periods times scenarios, unless that is too many for one form.
    pub fn size(&self) -> Result<usize, FormError> {
        let size = self.case.generators.len() * self.case.periods() * self.case.scenarios.len();
        if size > LARGEST_SIZE { Err(FormError::TooLong(size)) } else { Ok(size) }
    }

    /// The lines times the outages that are studied, the periods and the scenarios.
    pub fn flows_to_check(&self) -> f64 {
        let outages = self.grid.as_ref().map_or(0, |grid| grid.outages.len());
        let sizes =
            [outages, self.case.lines().len(), self.case.periods(), self.case.scenarios.len()];
        sizes.into_iter().map(|size| size as f64).product()
    }

    /// The rows that every form has. See [`System::add_broken_rows`] for the others.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The lines whose outage is not studied because it would split an island.
    pub fn skipped_outages(&self) -> Vec<usize> {
        self.grid.as_ref().map(|grid| grid.skipped_outages.clone()).unwrap_or_default()
    }

    /// The island that a bus is on.
    pub(crate) fn island_of(&self, bus: usize) -> usize {
        self.grid.as_ref().map_or(0, |grid| grid.islands.of_bus[bus])
    }

    /// The number of resources.
    pub fn resource_count(&self) -> usize {
        self.resources.len()
    }

    /// The thermal units.
    pub fn units(&self) -> impl ExactSizeIterator<Item = &Unit> + Clone {
        self.resources.thermal.iter().map(|thermal| &thermal.unit)
    }

    /// One thermal unit.
    pub fn unit(&self, item: usize) -> &Unit {
        &self.resources.thermal[item].unit
    }

    /// The states that the units' own rules decide, as `[unit][period]`.
    pub fn forced(&self) -> Vec<Vec<Option<bool>>> {
        self.units().map(|unit| unit.forced.clone()).collect()
    }

    /// A resource's offer in one period, if it has no commitment and no memory. It then has one in
    /// every period.
    pub fn offer(&self, resource: usize, scenario: usize, period: usize) -> Option<Offer> {
        self.resources.get(resource).offer(scenario, period)
    }

    /// Whether a resource's power is given to a bus. That of a link's direction is what it sends,
    /// and that of a line's overload reaches no bus. Both are offers.
    pub fn is_supply(&self, resource: usize) -> bool {
        resource < self.resources.first_transfer()
    }

    /// The offers that can matter under these rows, each as its resource, scenario and period, in
    /// that order. An overload is among them only where a row names it.
    pub fn offers_under<'b>(
        &'b self,
        rows: &[Row],
        shedding: &'b Shedding,
    ) -> impl Iterator<Item = (usize, usize, usize)> + use<'b> {
        let (scenarios, periods) = (self.case.scenarios.len(), self.case.periods());
        let cells = move |resource: usize| {
            (0..scenarios).flat_map(move |s| (0..periods).map(move |t| (resource, s, t)))
        };
        let others = 0..self.resources.first_overload();
        let overloads = coupling::named_overloads(rows).into_iter().flat_map(|(line, cells)| {
            let resource = self.resources.overload_of(line);
            cells.into_iter().map(move |(s, t)| (resource, s, t))
        });
        let has = move |it: usize, cell| !self.is_left_out(shedding, it, cell);
        let offers = others.filter(move |&it| has(it, None) && self.offer(it, 0, 0).is_some());
        let is_kept = move |&(it, s, t): &(usize, usize, usize)| has(it, Some(s * periods + t));
        offers.flat_map(cells).filter(is_kept).chain(overloads)
    }

    /// A resource's part of a schedule.
    pub fn plan_in(&self, resource: usize, schedule: &Schedule) -> Plan {
        self.resources.get(resource).plan_in(schedule)
    }

    /// What a row multiplies a resource's figures by.
    pub fn coefficients(&self, row: &Row, resource: usize) -> Coefficients {
        row.terms.of(self.resources.get(resource).site())
    }

    /// What a resource adds to each row by following the plan.
    pub fn activities(&self, rows: &[Row], resource: usize, plan: &Plan) -> Vec<f64> {
        self.activities_within(rows, resource, plan, 0..self.case.periods())
    }

    /// The same, from these periods alone.
    pub fn activities_within(
        &self,
        rows: &[Row],
        resource: usize,
        plan: &Plan,
        within: Range<usize>,
    ) -> Vec<f64> {
        let (site, periods) = (self.resources.get(resource).site(), self.case.periods());
        let activity = |row: &Row| {
            let Coefficients { power, reserve, on, start, fuel } = row.terms.of(site);
            let mw =
                |series: &[f64], t: usize| *series.get(row.scenario * periods + t).unwrap_or(&0.0);
            let flag = |series: &[bool], t: usize| f64::from(series.get(t) == Some(&true));
            let counted = || plan.held_mw.iter().filter(|it| row.terms.products.contains(&it.0));
            let in_period = |t: usize| {
                power * mw(&plan.power_mw, t)
                    + reserve * mw(&plan.reserve_mw, t)
                    + on * flag(&plan.on, t)
                    + start * flag(&plan.starts, t)
                    + fuel * mw(&plan.fuel_per_h, t)
                    + counted().map(|(_, held)| mw(held, t)).sum::<f64>()
            };
            (row.periods.start.max(within.start)..row.periods.end.min(within.end))
                .map(in_period)
                .sum()
        };
        rows.iter().map(activity).collect()
    }

    /// Groups the resources that answer alike at any duals of any rows, in order of their first.
    pub fn classes(&self) -> Vec<Vec<usize>> {
        self.resources.classes(&coupling::distinct_terms(&self.rows))
    }
}

/// The resources that have terms of their own in these rows.
fn named_members(rows: &[Row]) -> HashSet<Member> {
    let terms = coupling::distinct_terms(rows);
    terms.iter().flat_map(|terms| &terms.named).map(|term| term.0).collect()
}
