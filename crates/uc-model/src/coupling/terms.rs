//! The left side of a coupling row: what each resource's figures are multiplied by.

use crate::case::Member;

/// What a row multiplies one resource's figures by, in each of its periods.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Coefficients {
    /// For a MW given to the grid.
    pub power: f64,
    /// For a MW of reserve.
    pub reserve: f64,
    /// For being on.
    pub on: f64,
    /// For a start.
    pub start: f64,
    /// For the fuel per hour that a unit's fuel curve gives.
    pub(crate) fuel: f64,
}

impl Coefficients {
    pub(crate) fn add(&mut self, other: Self) {
        let Self { power, reserve, on, start, fuel } = other;
        *self = Self {
            power: self.power + power,
            reserve: self.reserve + reserve,
            on: self.on + on,
            start: self.start + start,
            fuel: self.fuel + fuel,
        };
    }
}

/// How a row finds a resource: by its bus, and by its name if it has one of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub(crate) bus: usize,
    pub(crate) member: Option<Member>,
}

/// The coefficients of all resources. They are computed from these parts and not stored one by one,
/// and the rows of all periods share them, so that thousands of line limits stay cheap.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Terms {
    /// For the power of every resource.
    pub(crate) power: f64,
    /// For the reserve of every resource.
    pub(crate) reserve: f64,
    /// Added for the power at each bus. May be empty.
    pub(crate) by_bus: Vec<f64>,
    /// The reserve products of which every holding counts once.
    pub(crate) products: Vec<usize>,
    /// Added for single resources, in order of member.
    pub(crate) named: Vec<(Member, Coefficients)>,
}

impl Terms {
    /// Adds to one resource's own coefficients.
    pub(crate) fn add(&mut self, member: Member, coefficients: Coefficients) {
        match self.named.binary_search_by_key(&member, |term| term.0) {
            Ok(at) => self.named[at].1.add(coefficients),
            Err(at) => self.named.insert(at, (member, coefficients)),
        }
    }

    /// The coefficient of the power of any resource at this bus.
    #[inline]
    pub(crate) fn at_bus(&self, bus: usize) -> f64 {
        self.power + self.by_bus.get(bus).unwrap_or(&0.0)
    }

    #[inline]
    pub(crate) fn of(&self, site: Site) -> Coefficients {
        let power = self.at_bus(site.bus);
        let mut sum = Coefficients { power, reserve: self.reserve, ..Coefficients::default() };
        if let Some(member) = site.member
            && let Ok(at) = self.named.binary_search_by_key(&member, |term| term.0)
        {
            sum.add(self.named[at].1);
        }
        sum
    }

    /// Whether any resource's reserve counts.
    pub(crate) fn counts_reserve(&self) -> bool {
        self.reserve != 0.0 || self.named.iter().any(|term| term.1.reserve != 0.0)
    }

    /// What demand, as `[bus][period]`, would add if it were supply. Flows follow supply less
    /// demand, so this moves to the bounds.
    pub(crate) fn of_demand(&self, demand: &[Vec<f64>], t: usize) -> f64 {
        self.by_bus.iter().zip(demand).map(|(factor, mw)| factor * mw[t]).sum()
    }
}
