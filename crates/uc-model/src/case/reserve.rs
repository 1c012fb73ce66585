//! Reserve products, and who may hold them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Case;
use super::by_period::{ByPeriod, given};
use super::member::{Member, Members};

/// A reserve product: an amount of flexibility to be held in every period and scenario.
///
/// A running unit's upward products share its headroom with [`Scenario::reserve_mw`], and its
/// downward ones share its output above the minimum. Its products of one direction with a response
/// of at most `m` minutes sum to at most its ramp × `m` / 60. Only upward products with no response
/// time count against its ramp between periods.
///
/// A store holds up to its unused power, counting what it could stop doing, and needs the energy or
/// the room at the period's end to sustain that for one period. A source holds what it curtails
/// (up), or gives above its must-take level (down).
///
/// [`Scenario::reserve_mw`]: super::Scenario::reserve_mw
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reserve {
    /// Unique among the products.
    pub name: String,
    /// What must be held.
    pub amount_mw: f64,
    /// Replaces `amount_mw` in some periods.
    pub amount_by_period: ByPeriod,
    /// Whether it is held for more supply, or for less.
    pub direction: Direction,
    /// The minutes in which it must be delivered.
    pub response_min: Option<f64>,
    /// The cost per MWh that is not held, or `None` if the amount must be met.
    pub shortfall_cost: Option<f64>,
    /// Another product of the same direction, whose amount this one's holdings also help to meet,
    /// and so on upwards.
    pub counts_towards: Option<String>,
    /// Who may hold it. With no offers, every committable unit may, for free.
    pub offers: Vec<ReserveOffer>,
}

/// The way in which a reserve would move supply.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default, Serialize, Deserialize)]
pub enum Direction {
    /// More supply.
    #[default]
    Up,
    /// Less supply.
    Down,
}

/// The terms on which something may hold a reserve product.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReserveOffer {
    /// A generator, renewable or store; or, if none has this name, a type of them. A provider's own
    /// offer replaces that of its type.
    pub name: String,
    /// The most that each provider may hold.
    pub max_mw: Option<f64>,
    /// The cost per MWh held.
    pub cost: f64,
    /// What a unit that is off, and not in an outage, may hold of an upward product. All that it
    /// holds while off is at most its available capacity.
    pub offline_mw: f64,
}

/// One generator, renewable or store that may hold a product.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Provider<'a> {
    /// Which it is.
    pub member: Member,
    /// Its name.
    pub name: &'a str,
    /// The most that it may hold, which may be infinite.
    pub max_mw: f64,
    /// The cost per MWh held.
    pub cost: f64,
    /// The most that it may hold while it is off. Never above `max_mw`.
    pub offline_mw: f64,
}

impl ReserveOffer {
    /// An offer of any amount, for free, while running.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), max_mw: None, cost: 0.0, offline_mw: 0.0 }
    }
}

impl Reserve {
    /// An upward product that must be met, with no response time, open to every committable unit.
    pub fn new(name: impl Into<String>, amount_mw: f64) -> Self {
        Self {
            name: name.into(),
            amount_mw,
            amount_by_period: Vec::new(),
            direction: Direction::Up,
            response_min: None,
            shortfall_cost: None,
            counts_towards: None,
            offers: Vec::new(),
        }
    }

    /// What must be held in period `t`.
    pub fn amount_in(&self, t: usize) -> f64 {
        given(&self.amount_by_period, t).unwrap_or(self.amount_mw)
    }

    /// Those who may hold it: generators, then renewables, then stores, each in the case's order.
    pub fn providers<'a>(&self, case: &'a Case) -> Vec<Provider<'a>> {
        let provider = |(member, offer): (Member, &ReserveOffer)| {
            let (name, max_mw) = (member.name(case), offer.max_mw.unwrap_or(f64::INFINITY));
            Provider {
                member,
                name,
                max_mw,
                cost: offer.cost,
                offline_mw: offer.offline_mw.min(max_mw),
            }
        };
        if self.offers.is_empty() {
            let (open, units) = (ReserveOffer::new(""), case.generators.iter().enumerate());
            let units = units.filter(|unit| unit.1.committable);
            return units.map(|(item, _)| provider((Member::Generator(item), &open))).collect();
        }
        let (members, mut offers) = (Members::new(case), BTreeMap::new());
        for offer in &self.offers {
            for member in members.called(&offer.name, Member::gives_power) {
                if member.name(case) == offer.name || !offers.contains_key(&member) {
                    offers.insert(member, offer);
                }
            }
        }
        offers.into_iter().map(provider).collect()
    }
}

impl Case {
    /// The product at this position, and then each one that it counts towards. It ends even if
    /// those form a circle.
    pub(crate) fn products_served_by(&self, product: usize) -> impl Iterator<Item = usize> {
        let parent = |&child: &usize| {
            let name = self.reserves[child].counts_towards.as_ref()?;
            self.reserves.iter().position(|other| other.name == *name)
        };
        std::iter::successors(Some(product), parent).take(self.reserves.len())
    }
}
