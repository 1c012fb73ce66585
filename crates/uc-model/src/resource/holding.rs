//! What a resource may hold of the reserve products, and what that earns.
//!
//! The products of one direction share some room `x`. Taking them in order of `price − cost`, each as
//! far as its limits allow, gives the most revenue for every `x`. That greedy order is exact because
//! the limits are nested: each product's own, within those of ever longer response times.

use std::collections::HashMap;

use super::{Entry, OwnPrices, Plan};
use crate::case::Member;
use crate::form::builder::{Builder, Var};
use crate::form::{ColumnKind, Label};
use crate::{Case, Direction, Schedule};

/// The terms on which one resource may hold one product.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Holding {
    pub(crate) product: usize,
    pub(crate) direction: Direction,
    /// The hours in which it must be delivered.
    pub(crate) response_h: Option<f64>,
    /// It may be infinite.
    pub(crate) most_mw: f64,
    pub(crate) offline_mw: f64,
    /// For a MW in one period, if its scenario happens.
    pub(crate) cost: f64,
}

/// A resource's holdings, and where a schedule has each of them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Holdings {
    /// In order of product.
    pub(crate) terms: Vec<Holding>,
    /// Its position among each of those products' providers.
    places: Vec<usize>,
}

/// So many MW of one holding, each of which earns `margin` beyond its cost.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tranche {
    /// The holding, by position among the resource's own.
    pub(crate) holding: usize,
    pub(crate) margin: f64,
    /// It may be infinite.
    pub(crate) mw: f64,
}

impl Holding {
    /// What a MW earns beyond its cost in one cell of the prices, whose scenario has this weight.
    #[inline]
    pub(crate) fn margin(&self, prices: OwnPrices, cell: usize, weight: f64) -> f64 {
        prices.products[self.product][cell] - weight * self.cost
    }
}

/// Fills `tranches` with the holdings of one direction that make no loss, the best first. Those with a
/// response of at most `h` hours sum to at most `ramp_per_h·h`.
pub(crate) fn rank(
    terms: &[Holding],
    direction: Direction,
    ramp_per_h: f64,
    margin: impl Fn(&Holding) -> f64,
    tranches: &mut Vec<Tranche>,
) {
    tranches.clear();
    for (holding, own) in terms.iter().enumerate().filter(|it| it.1.direction == direction) {
        let margin = margin(own);
        tranches.extend((margin >= 0.0).then_some(Tranche { holding, margin, mw: own.most_mw }));
    }
    // Among equals the quickest goes first, since it leaves the slower ones the rest of the ramp.
    let hours = |it: &Tranche| terms[it.holding].response_h.unwrap_or(f64::INFINITY);
    tranches.sort_by(|a, b| b.margin.total_cmp(&a.margin).then(hours(a).total_cmp(&hours(b))));
    if ramp_per_h.is_infinite() {
        return;
    }
    for k in 0..tranches.len() {
        let Some(own) = terms[tranches[k].holding].response_h else { continue };
        let slower =
            terms.iter().filter(|it| it.direction == direction).filter_map(|it| it.response_h);
        for hours in slower.filter(|&hours| hours >= own) {
            let counts = |it: &&Tranche| terms[it.holding].response_h.is_some_and(|h| h <= hours);
            let taken: f64 = tranches[..k].iter().filter(counts).map(|it| it.mw).sum();
            tranches[k].mw = tranches[k].mw.min(ramp_per_h * hours - taken).max(0.0);
        }
    }
}

/// The tranches that fit in this much room, in order.
pub(crate) fn fill(tranches: &[Tranche], mut room_mw: f64) -> impl Iterator<Item = Tranche> {
    tranches.iter().map(move |tranche| {
        let mw = tranche.mw.min(room_mw).max(0.0);
        room_mw -= mw;
        Tranche { mw, ..*tranche }
    })
}

impl Holdings {
    /// The holdings of each member that has any.
    pub(crate) fn of_case(case: &Case) -> HashMap<Member, Self> {
        let mut all: HashMap<Member, Self> = HashMap::new();
        for (product, reserve) in case.reserves.iter().enumerate() {
            for (place, provider) in reserve.providers(case).into_iter().enumerate() {
                let own = all.entry(provider.member).or_default();
                own.places.push(place);
                own.terms.push(Holding {
                    product,
                    direction: reserve.direction,
                    response_h: reserve.response_min.map(|minutes| minutes / 60.0),
                    most_mw: provider.max_mw,
                    offline_mw: provider.offline_mw,
                    cost: provider.cost * case.step_h(),
                });
            }
        }
        all
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// One holding's series in one scenario of a schedule.
    pub(crate) fn series<'a>(&self, schedule: &'a Schedule, holding: usize, s: usize) -> &'a [f64] {
        &schedule.dispatch[s].held_mw[self.terms[holding].product][self.places[holding]]
    }

    pub(crate) fn series_mut<'a>(
        &self,
        schedule: &'a mut Schedule,
        holding: usize,
        s: usize,
    ) -> &'a mut [f64] {
        &mut schedule.dispatch[s].held_mw[self.terms[holding].product][self.places[holding]]
    }

    /// The label of a holding's column. `offline` is for what a unit holds while it is off.
    pub(crate) fn label(
        &self,
        holding: usize,
        s: usize,
        t: usize,
        offline: bool,
    ) -> Label<ColumnKind> {
        let kind = if offline { ColumnKind::HeldOffline } else { ColumnKind::Held };
        Label::new(kind, self.terms[holding].product, t).under(s).part(self.places[holding])
    }

    /// Enters so many MW of one holding for the rows to count, with its cost.
    pub(crate) fn enter(
        &self,
        b: &mut Builder,
        entry: &mut Entry,
        holding: usize,
        (s, t): (usize, usize),
        weight: f64,
        mw: Var,
    ) {
        b.cost(weight * self.terms[holding].cost, mw);
        entry.held(self.terms[holding].product, s, t).add(1.0, mw);
    }

    /// Writes its holdings in the periods that are free, from its columns.
    pub(crate) fn decode(
        &self,
        is_free: impl Fn(usize) -> bool,
        columns: super::Columns,
        schedule: &mut Schedule,
    ) {
        for holding in 0..self.terms.len() {
            for s in 0..schedule.dispatch.len() {
                let series = self.series_mut(schedule, holding, s).iter_mut().enumerate();
                series.filter(|(t, _)| is_free(*t)).for_each(|(_, mw)| *mw = 0.0);
            }
        }
        for (label, value) in columns.labels.iter().zip(columns.values) {
            if let (ColumnKind::Held | ColumnKind::HeldOffline, Some(s), Some(place)) =
                (label.kind, label.scenario, label.part)
            {
                let series =
                    &mut schedule.dispatch[s as usize].held_mw[label.item as usize][place as usize];
                series[label.period as usize] += value.max(0.0);
            }
        }
    }

    /// Adds its holdings in a schedule to its plan, with their cost.
    pub(crate) fn add_to_plan(&self, schedule: &Schedule, probabilities: &[f64], plan: &mut Plan) {
        for (holding, own) in self.terms.iter().enumerate() {
            let mut held = Vec::new();
            for (s, probability) in probabilities.iter().enumerate() {
                let series = self.series(schedule, holding, s);
                let cost = probability * own.cost * series.iter().sum::<f64>();
                (plan.cost, plan.net) = (plan.cost + cost, plan.net + cost);
                held.extend(series);
            }
            plan.held_mw.push((own.product, held));
        }
    }

    /// The most that it holds of these products together, if the room for each direction, up and
    /// then down, is at most that much.
    pub(crate) fn most_of(&self, products: &[usize], room_mw: [f64; 2]) -> f64 {
        let of_direction = |direction: Direction| {
            let own = self
                .terms
                .iter()
                .filter(|it| it.direction == direction && products.contains(&it.product));
            own.map(|it| it.most_mw).sum::<f64>().min(room_mw[direction as usize])
        };
        of_direction(Direction::Up) + of_direction(Direction::Down)
    }

    /// At least as much as its holdings cost in one period, if none is above this many MW.
    pub(crate) fn most_cost(&self, mw: f64) -> f64 {
        self.terms.iter().map(|it| it.cost.max(0.0) * it.most_mw.min(mw)).sum()
    }
}
