//! The left side of a coupling row: what each resource's figures are multiplied by.

use crate::case::Member;
use crate::grid::ShiftFactors;

/// What a row multiplies one resource's figures by, in each of its periods.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Coefficients {
    /// For a MW of its power: what it gives to the grid, what a link sends, or a line's overload.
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
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Site {
    pub(crate) bus: usize,
    pub(crate) member: Option<Member>,
    pub(crate) role: Role,
}

/// What a MW of a resource's power does.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// It is given to the bus.
    Supply,
    /// It is taken from the bus, and a share of it is given to another. A link's name stands for
    /// what it sends forward, so the reverse direction counts against that.
    Transfer { to: usize, efficiency: f64, is_reverse: bool },
    /// It reaches no bus, and widens the limits of a line.
    Overload { line: usize },
}

impl Site {
    /// The site of what gives power to one bus, or takes it.
    pub(crate) const fn at(bus: usize, member: Option<Member>) -> Self {
        Self { bus, member, role: Role::Supply }
    }

    /// The buses that a MW of its power reaches, each with what it gets.
    pub(crate) fn injections(self) -> impl Iterator<Item = (usize, f64)> {
        let ends = match self.role {
            Role::Supply => [Some((self.bus, 1.0)), None],
            Role::Transfer { to, efficiency, is_reverse: _ } => {
                [Some((self.bus, -1.0)), Some((to, efficiency))]
            }
            Role::Overload { line: _ } => [None, None],
        };
        ends.into_iter().flatten()
    }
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
    /// A line, and the coefficient of its overload.
    pub(crate) overload: Option<(usize, f64)>,
    /// What phase shifts add in each period, whatever the resources do.
    pub(crate) offset: f64,
}

impl Terms {
    /// Adds to one resource's own coefficients.
    pub(crate) fn add(&mut self, member: Member, coefficients: Coefficients) {
        match self.named.binary_search_by_key(&member, |term| term.0) {
            Ok(at) => self.named[at].1.add(coefficients),
            Err(at) => self.named.insert(at, (member, coefficients)),
        }
    }

    /// Adds a multiple of a line's flow.
    pub(crate) fn add_flow(&mut self, weight: f64, flow: ShiftFactors) {
        self.by_bus.resize(flow.by_bus.len(), 0.0);
        self.by_bus.iter_mut().zip(flow.by_bus).for_each(|(sum, factor)| *sum += weight * factor);
        self.offset += weight * flow.offset_mw;
    }

    /// The coefficient of the power of any resource at this bus.
    #[inline]
    pub(crate) fn at_bus(&self, bus: usize) -> f64 {
        self.power + self.by_bus.get(bus).unwrap_or(&0.0)
    }

    #[inline]
    pub(crate) fn of(&self, site: Site) -> Coefficients {
        if site.role != Role::Supply {
            return Coefficients { power: self.of_grid(site), ..Coefficients::default() };
        }
        let power = self.at_bus(site.bus);
        let mut sum = Coefficients { power, reserve: self.reserve, ..Coefficients::default() };
        if let Some(&own) = self.own(site) {
            sum.add(own);
        }
        sum
    }

    #[inline]
    fn own(&self, site: Site) -> Option<&Coefficients> {
        let at = self.named.binary_search_by_key(&site.member?, |term| term.0).ok()?;
        Some(&self.named[at].1)
    }

    /// The coefficient of the power of a link or of an overload, which have no other figure.
    fn of_grid(&self, site: Site) -> f64 {
        let at_buses: f64 = site.injections().map(|(bus, mw)| mw * self.at_bus(bus)).sum();
        let own = self.own(site).map_or(0.0, |own| own.power);
        match site.role {
            Role::Transfer { is_reverse: true, .. } => at_buses - own,
            Role::Overload { line } => {
                self.overload.filter(|it| it.0 == line).map_or(0.0, |it| it.1)
            }
            _ => at_buses + own,
        }
    }

    /// Whether any resource's reserve counts.
    pub(crate) fn counts_reserve(&self) -> bool {
        self.reserve != 0.0 || self.named.iter().any(|term| term.1.reserve != 0.0)
    }

    /// What demand, as `[bus][period]`, would add if it were supply, less the offset. Flows follow
    /// supply less demand, so this moves to the bounds.
    pub(crate) fn of_demand(&self, demand: &[Vec<f64>], t: usize) -> f64 {
        self.of_buses(demand, t) - self.offset
    }

    /// The flow that these injections, as `[bus][period]`, cause.
    pub(crate) fn flow(&self, injections: &[Vec<f64>], t: usize) -> f64 {
        self.of_buses(injections, t) + self.offset
    }

    fn of_buses(&self, power_mw: &[Vec<f64>], t: usize) -> f64 {
        let reached = self.by_bus.iter().zip(power_mw).filter(|it| *it.0 != 0.0);
        reached.map(|(factor, mw)| factor * mw[t]).sum()
    }
}
