//! The resources of a case, of every kind.

use std::collections::HashMap;
use std::sync::Arc;

use crate::Case;
use crate::case::Member;
use crate::coupling::Terms;
use crate::resource::offer::Supply;
use crate::resource::store::Store;
use crate::resource::thermal::{Thermal, Unit};
use crate::resource::{Interval, Resource};

pub(crate) struct Resources {
    pub(crate) thermal: Vec<Thermal>,
    pub(crate) supplies: Vec<Supply>,
    pub(crate) stores: Vec<Store>,
    /// The sum of their ratings.
    pub(super) rating: Interval,
    numbers: HashMap<Member, usize>,
}

impl Resources {
    pub(super) fn new(
        case: &Case,
        demand: &[Vec<Vec<f64>>],
        probabilities: &Arc<[f64]>,
        stands_alone: impl Fn(Member) -> bool,
    ) -> Self {
        let buses = case.network.iter().flat_map(|network| &network.buses);
        let buses: HashMap<&str, usize> = buses.map(|bus| bus.name.as_str()).zip(0..).collect();
        let bus = |name: &Option<String>| *name.as_deref().and_then(|n| buses.get(n)).unwrap_or(&0);
        let thermal = case.generators.iter().enumerate().map(|(item, generator)| Thermal {
            item,
            bus: bus(&generator.bus),
            unit: Unit::new(case, generator, probabilities),
        });
        let mut supplies = Supply::renewables(case, bus, stands_alone, probabilities);
        if let Some(cost) = case.rules.shed_cost {
            supplies.extend(Supply::shed(demand, cost * case.step_h(), probabilities));
        }
        let stores = (0..case.storage.len()).map(|item| Store::new(case, item, bus)).collect();
        let (rating, numbers) = Default::default();
        let mut this = Self { thermal: thermal.collect(), supplies, stores, rating, numbers };
        let members =
            this.iter().zip(0..).filter_map(|(it, number)| Some((it.site().member?, number)));
        this.numbers = members.collect();
        this.rating = this.iter().map(|resource| resource.rating()).sum();
        this
    }

    pub(super) fn len(&self) -> usize {
        let Self { thermal, supplies, stores, rating: _, numbers: _ } = self;
        thermal.len() + supplies.len() + stores.len()
    }

    pub(crate) fn get(&self, number: usize) -> &dyn Resource {
        let Self { thermal, supplies, stores, rating: _, numbers: _ } = self;
        match number {
            n if n < thermal.len() => &thermal[n],
            n if n < thermal.len() + supplies.len() => &supplies[n - thermal.len()],
            n => &stores[n - thermal.len() - supplies.len()],
        }
    }

    /// The resource that a row names. A row can name a renewable only if it stands alone.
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
        for thermal @ Thermal { item, bus, unit } in &self.thermal {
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
