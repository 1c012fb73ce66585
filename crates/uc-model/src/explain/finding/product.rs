//! Why the providers of a reserve product hold too little.

use std::collections::BTreeMap;

use super::{MOST_NAMES, Writer};
use crate::coupling::Row;
use crate::explain::blame::Reason;
use crate::explain::remedy::Remedy;
use crate::explain::words::{count, figure, mw};
use crate::tolerance::NEAR_MW;
use crate::{Direction, Member};

/// One provider's part in a product, and in those that count towards it.
#[derive(Default)]
struct Part {
    /// What it holds in the nearest schedule, or else the most that it can.
    held_mw: f64,
    /// The rest of its reserve of that direction in the nearest schedule.
    other_mw: f64,
    offered_mw: f64,
    /// The longest response time, which may be infinite.
    minutes: f64,
}

impl Writer<'_> {
    pub(super) fn product(&mut self, row: &Row) {
        let case = self.fleet.system.case;
        let (amount, held) = (mw(row.lower), mw(row.lower - self.breach.amount));
        let mut parts: Vec<(Member, Part)> = self.parts(row).into_iter().collect();
        let nested =
            if row.terms.products.len() > 1 { ", counting the products within it" } else { "" };
        let providers = count(parts.len(), "provider");
        self.say(match self.nearest {
            _ if parts.is_empty() => format!("Its amount is {amount}, and nothing may hold it"),
            None => format!("Its amount is {amount}; its {providers} can hold {held}{nested}"),
            Some(_) => format!(
                "Its amount is {amount}; the demand and the other rules leave its {providers} \
                 {held}{nested}"
            ),
        });
        // Those come first that have the most power which they do not hold.
        let size = |member: Member| match member {
            Member::Generator(item) => case.generators[item].p_max_mw,
            Member::Store(item) => case.storage[item].discharge_mw,
            Member::Renewable(item) => {
                case.scenarios[row.scenario].renewable_mw[item][row.periods.start]
            }
            Member::Line(_) | Member::Link(_) => 0.0,
        };
        let unheld = |(member, part): &(Member, Part)| size(*member) - part.held_mw;
        parts.sort_by(|a, b| unheld(b).total_cmp(&unheld(a)));
        let direction = case.reserves[row.label.item as usize].direction;
        for (member, part) in parts.iter().take(MOST_NAMES) {
            let Reason { text, remedy } = self.limit_on(*member, part, direction);
            self.say(format!("{} {text}", member.name(case)));
            self.finding.names.push(member.name(case).to_owned());
            remedy.into_iter().for_each(|remedy| self.report.advise(remedy));
        }
        self.report.advise(Remedy::Product);
    }

    fn parts(&self, row: &Row) -> BTreeMap<Member, Part> {
        let (system, s, t) = (self.fleet.system, self.breach.scenario, self.breach.period);
        let mut parts: BTreeMap<Member, Part> = BTreeMap::new();
        for &item in &row.terms.products {
            let product = &system.case.reserves[item];
            for (place, provider) in product.providers(system.case).into_iter().enumerate() {
                let part = parts.entry(provider.member).or_default();
                part.held_mw +=
                    self.nearest.map_or(0.0, |it| it.schedule.dispatch[s].held_mw[item][place][t]);
                part.offered_mw += provider.max_mw;
                part.minutes = part.minutes.max(product.response_min.unwrap_or(f64::INFINITY));
            }
        }
        if let Some(nearest) = self.nearest {
            let (case, dispatch) = (system.case, &nearest.schedule.dispatch[s]);
            let direction = case.reserves[row.label.item as usize].direction;
            let mut add = |member: Member, series: &[f64]| {
                parts.entry(member).and_modify(|part| part.other_mw += series[t]);
            };
            for (item, (product, held)) in case.reserves.iter().zip(&dispatch.held_mw).enumerate() {
                if product.direction == direction && !row.terms.products.contains(&item) {
                    product
                        .providers(case)
                        .iter()
                        .zip(held)
                        .for_each(|(it, mw)| add(it.member, mw));
                }
            }
            if direction == Direction::Up {
                (0..).zip(&dispatch.reserve_mw).for_each(|(it, mw)| add(Member::Generator(it), mw));
            }
        } else {
            for (resource, (site, ranges)) in
                system.resources.iter().zip(&self.fleet.envelope.ranges)
            {
                if let Some(part) = site.member.and_then(|member| parts.get_mut(&member)) {
                    part.held_mw = resource.most_held(&row.terms.products, ranges.at(s, t));
                }
            }
        }
        parts
    }

    /// What keeps one provider from holding more.
    fn limit_on(&self, member: Member, part: &Part, direction: Direction) -> Reason {
        let (held, is_at) = (mw(part.held_mw), |limit: f64| part.held_mw > limit - NEAR_MW);
        let (s, t, plain) =
            (self.breach.scenario, self.breach.period, |text| Reason { text, remedy: None });
        let holds = if self.nearest.is_some() { "holds" } else { "can hold" };
        let other = (part.other_mw > NEAR_MW).then(|| mw(part.other_mw));
        let beside = other.map(|it| format!(" beside {it} of other reserve")).unwrap_or_default();
        let item = match member {
            _ if is_at(part.offered_mw) => return plain(format!("offers only {held}")),
            Member::Generator(item) => item,
            _ => return plain(format!("{holds} only {held}{beside}")),
        };
        let generator = &self.fleet.system.case.generators[item];
        let schedule = self.nearest.map(|nearest| &nearest.schedule);
        let (lost_mw, ceiling) = self.blame.held_down(item, direction == Direction::Up);
        if self.fleet.states[item][t] == Some(false) || schedule.is_some_and(|it| !it.on[item][t]) {
            let offline = if part.held_mw > NEAR_MW {
                format!("; it {holds} {held} offline")
            } else {
                String::new()
            };
            return Reason { text: ceiling.text + &offline, ..ceiling };
        }
        let ramp = match direction {
            Direction::Up => generator.ramp_up_mw_per_h,
            Direction::Down => generator.ramp_down_mw_per_h,
        };
        let ramped = ramp.map(|ramp| ramp * part.minutes / 60.0);
        if ramped.is_some_and(|mw| (mw - part.held_mw).abs() < NEAR_MW) {
            return plain(format!("can ramp only {held} in {} minutes", figure(part.minutes)));
        }
        let gives =
            schedule.map(|it| format!("gives {} and ", mw(it.dispatch[s].power_mw[item][t])));
        let is_capped = direction == Direction::Up && (schedule.is_some() || lost_mw > NEAR_MW);
        let bound = if is_capped { ceiling } else { self.blame.floor(item) };
        Reason {
            text: format!("{holds} {held}{beside}: it {}{}", gives.unwrap_or_default(), bound.text),
            ..bound
        }
    }
}
