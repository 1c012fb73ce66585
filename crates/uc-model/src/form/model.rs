//! A case prepared for formulating, whole or in part.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::builder::Builder;
use super::commitment::Commitment;
use super::grid::Grid;
use super::links::Link;
use super::system::Supply;
use super::unit::Unit;
use super::{FormError, Formulation, MatrixForm, output, resources, system, thesis};
use crate::tolerance::SLACK_MW;
use crate::{Case, Schedule};

/// The most matrix entries that the line limits of a whole form may take: about 2 GB.
const MOST_FLOW_ENTRIES: usize = 100_000_000;

/// A solve takes about a kilobyte for each generator, period and scenario.
const LARGEST_SIZE: usize = 1_500_000;

/// A valid case, with what every form of it needs.
pub struct Model<'a> {
    /// The case.
    pub case: &'a Case,
    /// Its generators.
    pub units: Vec<Unit>,
    /// Its renewables, summed by bus.
    pub pools: Vec<Pool>,
    /// The bus of each store.
    pub storage_bus: Vec<usize>,
    /// Demand, as `[scenario][bus][period]`.
    pub demand: Vec<Vec<Vec<f64>>>,
    /// The factored network.
    pub grid: Option<Grid>,
    /// The bus of each renewable.
    pub renewable_bus: Vec<usize>,
    /// More MW than any linking row can be broken by.
    pub(super) largest_breach: f64,
    formulation: Formulation,
}

/// The renewables at one bus.
pub struct Pool {
    /// The bus.
    pub bus: usize,
    /// The least and most power, as `[scenario][period]`.
    pub range: Vec<Vec<(f64, f64)>>,
}

/// The part of a case that a form leaves open.
#[derive(Clone, Copy)]
pub struct Restriction<'a> {
    /// The states that are decided, as `[unit][period]`. They include each unit's forced states.
    pub on: &'a [Vec<Option<bool>>],
    /// The linking rows. Those of the free periods are the first linking rows of the form.
    pub links: &'a [Link],
    /// Output that is decided too.
    pub pinned: Option<&'a Pinned<'a>>,
    /// Lets a linking row be broken, at this cost for each MW and period.
    pub breach_price: Option<f64>,
    /// Whether it may then be broken by no more than the slack.
    pub only_slack: bool,
    /// Each unit's likely output above its minimum when on, by scenario and then period.
    pub pivots: Option<&'a [Vec<f64>]>,
    /// Adds the implied capacity rows.
    pub capacity_rows: bool,
}

/// A schedule that holds outside some periods and units. Its states there must be decided too.
pub struct Pinned<'a> {
    /// The schedule.
    pub schedule: &'a Schedule,
    /// The periods that stay free.
    pub periods: Range<usize>,
    /// The output that stays free in those periods, as `[unit][period]`.
    pub free: &'a [Vec<bool>],
}

impl<'a> Restriction<'a> {
    /// Decides these states and nothing else.
    pub fn new(on: &'a [Vec<Option<bool>>], links: &'a [Link]) -> Self {
        Self {
            on,
            links,
            pinned: None,
            breach_price: None,
            only_slack: false,
            pivots: None,
            capacity_rows: false,
        }
    }

    /// The periods whose dispatch is open.
    pub fn free_periods(&self, case: &Case) -> Range<usize> {
        self.pinned.map_or(0..case.periods(), |pinned| pinned.periods.clone())
    }
}

impl Pinned<'_> {
    /// A unit's output above its minimum and its reserve, if they are decided.
    pub(super) fn output(
        &self,
        unit: &Unit,
        item: usize,
        s: usize,
        t: usize,
    ) -> Option<(f64, f64)> {
        let (on, dispatch) = (&self.schedule.on[item], &self.schedule.dispatch[s]);
        let power = &dispatch.power_mw[item];
        let reserve = match self.periods.contains(&t) {
            true if self.free[item][t] => return None,
            true => unit.headroom(on, power, t),
            false => dispatch.reserve_mw[item][t],
        };
        Some(((power[t] - unit.p_min).max(0.0), reserve))
    }
}

impl<'a> Model<'a> {
    /// Validates and prepares the case.
    pub fn new(case: &'a Case, formulation: Formulation) -> Result<Self, FormError> {
        case.validate()?;
        let buses = case.network.iter().flat_map(|network| &network.buses);
        let buses: HashMap<&str, usize> = buses.map(|bus| bus.name.as_str()).zip(0..).collect();
        let bus = |name: &Option<String>| *name.as_deref().and_then(|n| buses.get(n)).unwrap_or(&0);
        let units: Vec<Unit> =
            case.generators.iter().map(|g| Unit::new(case, g, bus(&g.bus))).collect();
        if formulation == Formulation::Thesis
            && let Some(part) = thesis::obstacle(case, &units)
        {
            return Err(FormError::BeyondThesis(part));
        }
        let grid = case.network.as_ref().map(|n| Grid::new(n, &buses, case.rules.security));
        let mut model = Self {
            case,
            units,
            pools: Vec::new(),
            storage_bus: case.storage.iter().map(|store| bus(&store.bus)).collect(),
            demand: case.scenarios.iter().map(|scenario| case.demand_by_bus(scenario)).collect(),
            grid: grid.transpose()?,
            renewable_bus: case.renewables.iter().map(|source| bus(&source.bus)).collect(),
            largest_breach: largest_breach(case),
            formulation,
        };
        model.pools = model.pool_renewables();
        Ok(model)
    }

    fn pool_renewables(&self) -> Vec<Pool> {
        let empty = vec![vec![(0.0, 0.0); self.case.periods()]; self.case.scenarios.len()];
        let mut pools = BTreeMap::new();
        for (item, &bus) in self.renewable_bus.iter().enumerate() {
            let pool = pools.entry(bus).or_insert_with(|| empty.clone());
            for (s, series) in pool.iter_mut().enumerate() {
                for (t, sum) in series.iter_mut().enumerate() {
                    let (least, most) = self.renewable_range(s, item, t);
                    *sum = (sum.0 + least, sum.1 + most);
                }
            }
        }
        pools.into_iter().map(|(bus, range)| Pool { bus, range }).collect()
    }

    /// The least and most power of one renewable.
    pub fn renewable_range(&self, s: usize, item: usize, t: usize) -> (f64, f64) {
        let most = self.case.scenarios[s].renewable_mw[item][t].max(0.0);
        let must_take = self.case.renewables[item].must_take_mw.as_ref();
        (must_take.map_or(0.0, |series| series[t].clamp(0.0, most)), most)
    }

    /// The energy that a store begins with, and the least that it must end with.
    ///
    /// An energy just outside its range counts as at the end of that, and a final energy just out
    /// of reach counts as the most that can be reached.
    pub fn store_ends(&self, item: usize) -> (f64, f64) {
        let (case, store) = (self.case, &self.case.storage[item]);
        let [initial, last] = [store.initial_mwh, store.final_mwh.unwrap_or(store.initial_mwh)]
            .map(|mwh| mwh.clamp(0.0, store.energy_mwh));
        let hours = case.periods() as f64 * case.step_h();
        let reach = initial + hours * store.charge_mw * store.charge_efficiency;
        (initial, if last <= reach + SLACK_MW { last.min(reach) } else { last })
    }

    /// The expected cost of shedding a MW for one period of this scenario.
    pub fn shed_cost(&self, s: usize) -> Option<f64> {
        let weight = self.case.scenarios[s].probability * self.case.step_h();
        self.case.rules.shed_cost.map(|cost| cost * weight)
    }

    /// The states that the units' own rules decide.
    pub fn forced(&self) -> Vec<Vec<Option<bool>>> {
        self.units.iter().map(|unit| unit.forced.clone()).collect()
    }

    /// The generators times periods times scenarios, unless that is too many for one form.
    pub fn size(&self) -> Result<usize, FormError> {
        let size = self.units.len() * self.case.periods() * self.case.scenarios.len();
        if size > LARGEST_SIZE { Err(FormError::TooLong(size)) } else { Ok(size) }
    }

    pub(super) fn whole(&self) -> Result<MatrixForm, FormError> {
        self.size()?;
        let (case, mut links) = (self.case, self.demand_links());
        if let Some(grid) = &self.grid {
            let segments: usize = self.units.iter().map(|unit| 1 + unit.segments.len()).sum();
            let shed = case.rules.shed_cost.map_or(0, |_| case.bus_count());
            let width = segments + case.renewables.len() + 2 * case.storage.len() + shed;
            let entries = [grid.limits().count(), case.periods(), case.scenarios.len(), width];
            let entries = entries.into_iter().fold(1, usize::saturating_mul);
            if entries > MOST_FLOW_ENTRIES {
                return Err(FormError::TooLarge(entries));
            }
            for limit in grid.limits() {
                let factors = grid.shift_factors(limit);
                for s in 0..case.scenarios.len() {
                    let link = |t: usize| self.flow_link(limit, factors.clone(), s, t);
                    links.extend((0..case.periods()).map(link));
                }
            }
        }
        Ok(self.build(Builder::new(false), &Restriction::new(&self.forced(), &links)))
    }

    /// The form of what the restriction leaves open. Its constant holds the cost of the rest.
    pub fn restrict(&self, restriction: &Restriction) -> MatrixForm {
        self.build(Builder::new(true), restriction)
    }

    fn build(&self, mut b: Builder, restriction: &Restriction) -> MatrixForm {
        let new_supply = |_| Supply::new(self.case.periods(), self.case.bus_count());
        let mut supply: Vec<Supply> = self.case.scenarios.iter().map(new_supply).collect();
        let tight = self.formulation == Formulation::Tight;
        for (item, unit) in self.units.iter().enumerate() {
            let commitment = Commitment::new(&mut b, unit, item, &restriction.on[item]);
            if tight {
                commitment.add_minimum_times(&mut b);
                commitment.add_restarts(&mut b);
            } else {
                thesis::add_minimum_times(&mut b, &commitment);
            }
            let add_output = if tight { output::add } else { thesis::add_output };
            for (s, supply) in supply.iter_mut().enumerate() {
                add_output(&mut b, self, restriction, &commitment, s, supply);
            }
        }
        for (s, supply) in supply.iter_mut().enumerate() {
            resources::add(&mut b, self, restriction, s, supply);
        }
        system::add(&mut b, self, restriction, &supply);
        b.finish()
    }
}

fn largest_breach(case: &Case) -> f64 {
    let peak = |series: &Vec<f64>| series.iter().fold(0.0_f64, |peak, mw| peak.max(mw.abs()));
    let scenario_peaks = case.scenarios.iter().map(|s| {
        peak(&s.demand_mw) + peak(&s.reserve_mw) + s.renewable_mw.iter().map(peak).sum::<f64>()
    });
    let fleet: f64 = case.generators.iter().map(|generator| generator.p_max_mw).sum();
    let stores: f64 = case.storage.iter().map(|store| store.charge_mw).sum();
    scenario_peaks.fold(0.0, f64::max).max(fleet) + stores + 1.0
}
