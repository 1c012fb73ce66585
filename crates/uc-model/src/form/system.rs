//! Writes the linking rows: balance, reserve and line limits.

use super::builder::{Builder, Sum};
use super::links::LinkKind;
use super::model::{Model, Restriction};
use super::{ColumnKind, Label, RowKind};
use crate::tolerance::SLACK_MW;

/// What all sources together give in each period of one scenario.
pub(super) struct Supply {
    /// The buses that have a source, with their power.
    power: Vec<Vec<(usize, Sum)>>,
    /// For each bus, its place in those lists, once it has one.
    place: Vec<Option<usize>>,
    pub(super) reserve: Vec<Sum>,
    /// The most power plus reserve, as far as the commitment alone tells.
    pub(super) capacity: Vec<Sum>,
}

impl Supply {
    pub(super) fn new(periods: usize, buses: usize) -> Self {
        let sums = vec![Sum::default(); periods];
        let (power, place) = (vec![Vec::new(); periods], vec![None; buses]);
        Self { power, place, reserve: sums.clone(), capacity: sums }
    }

    pub(super) fn power(&mut self, t: usize, bus: usize) -> &mut Sum {
        let place = *self.place[bus].get_or_insert_with(|| {
            self.power.iter_mut().for_each(|period| period.push((bus, Sum::default())));
            self.power[0].len() - 1
        });
        &mut self.power[t][place].1
    }
}

/// Writes the links of the free periods in their order, with any capacity rows among them.
pub(super) fn add(b: &mut Builder, model: &Model, restriction: &Restriction, supply: &[Supply]) {
    let case = model.case;
    let free = restriction.free_periods(case);
    let links = restriction.links.iter().enumerate().filter(|(_, l)| free.contains(&l.period));
    for (position, link) in links {
        let (s, t) = (link.scenario, link.period);
        let label = match &link.kind {
            LinkKind::Balance => Label::new(RowKind::Balance, 0, t),
            LinkKind::Reserve => Label::new(RowKind::Reserve, 0, t),
            LinkKind::Flow(limit, _) => {
                let label = Label::new(RowKind::Flow, limit.line, t);
                limit.outage.map_or(label, |outage| label.part(outage))
            }
        };
        if link.reserve_factor() != 0.0 {
            b.row.add_sum(link.reserve_factor(), &supply[s].reserve[t]);
        }
        for (bus, power) in supply[s].power[t].iter().filter(|p| link.power_factor(p.0) != 0.0) {
            b.row.add_sum(link.power_factor(*bus), power);
        }
        if let Some(price) = restriction.breach_price {
            let sides = if link.lower.is_finite() { 2 } else { 1 };
            for (side, sign) in [-1.0, 1.0].into_iter().enumerate().take(sides) {
                let label = Label::new(ColumnKind::Breach, position, t).under(s).part(side);
                let most = if restriction.only_slack { SLACK_MW } else { model.largest_breach };
                let breach = b.continuous(label, 0.0, most);
                b.cost(price * case.scenarios[s].probability, breach);
                b.row.add(sign, breach);
            }
        }
        b.finish_row(label.under(s), link.lower, link.upper);
        if restriction.capacity_rows && s == 0 && label.kind == RowKind::Balance {
            add_capacity(b, model, supply, t);
        }
    }
}

/// It follows its period's balance, because the engine is quickest when neighbouring linking rows
/// hold the same variables.
fn add_capacity(b: &mut Builder, model: &Model, supply: &[Supply], t: usize) {
    // The commitment is shared, so one scenario's row implies the others'.
    let scenarios = &model.case.scenarios;
    let need = |s: usize| scenarios[s].demand_mw[t] + scenarios[s].reserve_mw[t];
    let net = |s: usize| need(s) - model.pools.iter().map(|p| p.range[s][t].1).sum::<f64>();
    let s = (0..supply.len()).max_by(|&a, &b| net(a).total_cmp(&net(b))).unwrap_or(0);
    b.row.add_sum(-1.0, &supply[s].capacity[t]);
    // Each of the two rows that it sums may use its slack.
    b.at_most(Label::new(RowKind::Capacity, 0, t).under(s), 2.0 * SLACK_MW - need(s));
}
