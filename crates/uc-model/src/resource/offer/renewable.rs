//! Renewables as free offers, from what must be taken up to what is available.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::{Part, Supply, Table};
use crate::case::Member;
use crate::coupling::Site;
use crate::form::ColumnKind;
use crate::resource::{Holdings, Interval};
use crate::{Case, Renewable, Scenario};

impl Supply {
    /// The case's renewables. Those at one bus act as one and are curtailed in the same proportion,
    /// except those that must `stand_alone`, and those with holdings.
    pub(crate) fn renewables(
        case: &Case,
        bus: impl Fn(&Option<String>) -> usize,
        stand_alone: impl Fn(Member) -> bool,
        holdings: &HashMap<Member, Holdings>,
        probabilities: &Arc<[f64]>,
    ) -> Vec<Self> {
        let mut groups: BTreeMap<(Option<Member>, usize), Vec<Part>> = BTreeMap::new();
        for (item, source) in case.renewables.iter().enumerate() {
            let Renewable { name: _, kind: _, bus: at, must_take_mw } = source;
            let range = |(t, available): (usize, &f64)| {
                let most = available.max(0.0);
                Interval::new(must_take_mw.as_ref().map_or(0.0, |mw| mw[t].clamp(0.0, most)), most)
            };
            let series =
                |it: &Scenario| it.renewable_mw[item].iter().enumerate().map(range).collect();
            let member = Some(Member::Renewable(item))
                .filter(|&member| stand_alone(member) || holdings.contains_key(&member));
            let part = Part { item, range: case.scenarios.iter().map(series).collect() };
            groups.entry((member, bus(at))).or_default().push(part);
        }
        let supply = |((member, bus), parts): ((Option<Member>, usize), Vec<Part>)| {
            let total = |s: usize, t: usize| parts.iter().map(|part| part.range[s][t]).sum();
            let series = |s: usize| (0..case.periods()).map(|t| total(s, t)).collect();
            Self {
                site: Site::at(bus, member),
                table: Table::Renewable,
                column: match member {
                    Some(_) => (ColumnKind::Renewable, parts[0].item),
                    None => (ColumnKind::PooledRenewables, bus),
                },
                range: (0..case.scenarios.len()).map(series).collect(),
                parts,
                costs: vec![0.0; case.periods()],
                holdings: member.and_then(|it| holdings.get(&it)).cloned().unwrap_or_default(),
                probabilities: probabilities.clone(),
            }
        };
        groups.into_iter().map(supply).collect()
    }
}
