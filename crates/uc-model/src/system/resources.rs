//! The resources of a case, of every kind.

use std::collections::HashMap;
use std::sync::Arc;

use crate::case::Member;
use crate::coupling::{Context, Role, Terms};
use crate::resource::offer::{Overload, Supply, Transfer};
use crate::resource::store::Store;
use crate::resource::thermal::{Thermal, Unit};
use crate::resource::{Holdings, Interval, Resource};

pub(crate) struct Resources {
    pub(crate) thermal: Vec<Thermal>,
    pub(crate) supplies: Vec<Supply>,
    pub(crate) stores: Vec<Store>,
    pub(crate) transfers: Vec<Transfer>,
    /// In order of line.
    pub(crate) overloads: Vec<Overload>,
    /// The sum of the ratings of those that supply a bus.
    pub(super) rating: Interval,
    numbers: HashMap<Member, usize>,
}

impl Resources {
    pub(super) fn new(
        Context { case, grid, demand }: Context,
        probabilities: &Arc<[f64]>,
        stands_alone: impl Fn(Member) -> bool,
    ) -> Self {
        let buses = case.network.iter().flat_map(|network| &network.buses);
        let buses: HashMap<&str, usize> = buses.map(|bus| bus.name.as_str()).zip(0..).collect();
        let bus = |name: &Option<String>| *name.as_deref().and_then(|n| buses.get(n)).unwrap_or(&0);
        let holdings = Holdings::of_case(case);
        let thermal = case.generators.iter().enumerate().map(|(item, generator)| {
            let holdings = holdings.get(&Member::Generator(item)).cloned().unwrap_or_default();
            let unit = Unit::new(case, item, &holdings.terms, probabilities);
            Thermal { item, bus: bus(&generator.bus), unit, holdings }
        });
        let mut supplies = Supply::renewables(case, bus, stands_alone, &holdings, probabilities);
        if let Some(cost) = case.rules.shed_cost {
            supplies.extend(Supply::shed(demand, cost * case.step_h(), probabilities));
        }
        supplies.extend(Supply::bids(case, bus, probabilities));
        let held_by = |member: Member| holdings.get(&member).cloned().unwrap_or_default();
        let store = |item| Store::new(case, item, bus).holding(held_by(Member::Store(item)));
        let stores = (0..case.storage.len()).map(store).collect();
        let transfers = Transfer::of_case(case, |name| buses[name], probabilities);
        let (thermal, (overloads, rating, numbers)) = (thermal.collect(), Default::default());
        let mut this = Self { thermal, supplies, stores, transfers, overloads, rating, numbers };
        let suppliers = || this.iter().zip(0..).filter(|it| it.0.site().role == Role::Supply);
        let members = suppliers().filter_map(|(it, number)| Some((it.site().member?, number)));
        (this.numbers, this.rating) =
            (members.collect(), suppliers().map(|it| it.0.rating()).sum());
        if let Some(grid) = grid {
            let most_flow = || grid.most_flow(this.most_sent(demand));
            this.overloads = Overload::of_case(case, most_flow, probabilities);
        }
        this
    }

    /// At least as much as the buses that export send in all, or those that import receive.
    fn most_sent(&self, demand: &[Vec<Vec<f64>>]) -> f64 {
        let peak = |by_bus: &Vec<Vec<f64>>| {
            let total = |t: usize| by_bus.iter().map(|mw| mw[t].abs()).sum::<f64>();
            (0..by_bus[0].len()).map(total).fold(0.0, f64::max)
        };
        let links: f64 = self.transfers.iter().map(|it| it.rating().most).sum();
        demand.iter().map(peak).fold(0.0, f64::max) + self.rating.most - self.rating.least + links
    }

    /// The number of the first link direction. Those before it supply a bus.
    pub(crate) fn first_transfer(&self) -> usize {
        self.thermal.len() + self.supplies.len() + self.stores.len()
    }

    /// The number of the first overload. They come last.
    pub(super) fn first_overload(&self) -> usize {
        self.first_transfer() + self.transfers.len()
    }

    pub(super) fn len(&self) -> usize {
        self.first_overload() + self.overloads.len()
    }

    pub(crate) fn get(&self, number: usize) -> &dyn Resource {
        let Self { thermal, supplies, stores, transfers, overloads, rating: _, numbers: _ } = self;
        match number {
            n if n < thermal.len() => &thermal[n],
            n if n < thermal.len() + supplies.len() => &supplies[n - thermal.len()],
            n if n < self.first_transfer() => &stores[n - thermal.len() - supplies.len()],
            n if n < self.first_overload() => &transfers[n - self.first_transfer()],
            n => &overloads[n - self.first_overload()],
        }
    }

    /// The numbers of a link's forward and reverse directions.
    pub(super) fn transfers_of(&self, link: usize) -> [usize; 2] {
        [0, 1].map(|direction| self.first_transfer() + 2 * link + direction)
    }

    /// The number of the overload of a line with soft limits.
    pub(super) fn overload_of(&self, line: usize) -> usize {
        self.first_overload() + self.overloads.partition_point(|overload| overload.line < line)
    }

    /// The generator, renewable or store that a row names. A row can name a renewable only if it stands alone.
    pub(super) fn named(&self, member: Member) -> &dyn Resource {
        self.get(self.numbers[&member])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &dyn Resource> {
        (0..self.len()).map(|number| self.get(number))
    }

    /// Groups the equal units at a bus that these terms treat alike. All else is on its own.
    pub(super) fn classes(&self, terms: &[&Terms]) -> Vec<Vec<usize>> {
        let are_alike = |a: &Thermal, b: &Thermal| {
            a.unit == b.unit && terms.iter().all(|terms| terms.of(a.site()) == terms.of(b.site()))
        };
        let mut classes: Vec<Vec<usize>> = Vec::new();
        let mut similar: HashMap<_, Vec<usize>> = HashMap::new();
        for thermal @ Thermal { item, bus, unit, holdings: _ } in &self.thermal {
            let figures = [unit.p_min, unit.running_cost(0.0), unit.running_cost(unit.span())];
            let known = similar.entry((bus, figures.map(f64::to_bits))).or_default();
            match known.iter().find(|&&class| are_alike(&self.thermal[classes[class][0]], thermal))
            {
                Some(&class) => classes[class].push(*item),
                None => {
                    known.push(classes.len());
                    classes.push(vec![*item]);
                }
            }
        }
        classes.extend((self.thermal.len()..self.len()).map(|number| vec![number]));
        classes
    }
}
