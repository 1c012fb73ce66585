//! What each type gives, costs and emits.

use std::collections::HashMap;

use uc_model::{Costs, Member};

use crate::number::{amount, extent, money, percent, share, whole};
use crate::sheets::{Sheet, or_dash};
use crate::types::Group;
use crate::view::{TOLERANCE_MW, View, total};

/// One group's figures, as expected values.
pub(crate) struct Total<'a> {
    pub group: &'a Group,
    pub output_mw: Vec<f64>,
    /// What its stores take from the grid.
    pub charge_mw: Vec<f64>,
    pub capacity_mw: f64,
    /// What was on offer and not taken, from members that have a profile and no on/off choice.
    pub unused_mwh: Option<f64>,
    pub cost: f64,
    pub co2_t: f64,
}

pub(crate) fn totals<'a>(view: &'a View) -> Vec<Total<'a>> {
    if view.groups.is_empty() {
        return Vec::new();
    }
    let costs: HashMap<Member, Costs> = view.schedule.member_costs(view.case).into_iter().collect();
    let of_group = |group: &'a Group| {
        let (members, periods) = (|| group.members.iter().copied(), view.case.periods());
        let charge = members().filter_map(|member| match member {
            Member::Store(i) => Some(&view.charge[i]),
            _ => None,
        });
        let co2_t = members().map(|member| match member {
            Member::Generator(i) => view.timelines[i].co2_t,
            _ => 0.0,
        });
        Total {
            group,
            output_mw: total(periods, members().map(|member| view.output(member))),
            charge_mw: total(periods, charge),
            capacity_mw: members().map(|member| view.capacity(member)).sum(),
            unused_mwh: members().filter_map(|it| unused_mwh(view, it)).reduce(|a, b| a + b),
            cost: members().map(|member| costs[&member].total()).sum(),
            co2_t: co2_t.sum(),
        }
    };
    view.groups.iter().map(of_group).collect()
}

fn unused_mwh(view: &View, member: Member) -> Option<f64> {
    let available = match member {
        Member::Renewable(i) => view.energy(&view.available[i]),
        Member::Generator(i) if !view.case.generators[i].committable => {
            let unit = &view.case.generators[i];
            let profile = unit.availability_mw.as_ref()?.iter();
            profile.map(|mw| mw.min(unit.p_max_mw)).sum::<f64>() * view.case.step_h()
        }
        _ => return None,
    };
    Some((available - view.energy(view.output(member))).max(0.0))
}

/// A row for each group, in their order, and then their sum.
pub(crate) fn sheet(view: &View) -> Option<Sheet> {
    let totals = totals(view);
    let all: Vec<&Total> = totals.iter().collect();
    let all_mwh: f64 = totals.iter().map(|it| view.energy(&it.output_mw)).sum();
    let with_charge = totals.iter().any(|it| extent(&it.charge_mw).1 > TOLERANCE_MW);
    let with_unused = totals.iter().any(|it| it.unused_mwh.is_some_and(|mwh| mwh > TOLERANCE_MW));
    let row = |label: &str, parts: &[&Total]| {
        let sum = |of: &dyn Fn(&Total) -> f64| parts.iter().map(|it| of(it)).sum::<f64>();
        let (mwh, charged) =
            (sum(&|it| view.energy(&it.output_mw)), sum(&|it| view.energy(&it.charge_mw)));
        let unused = parts.iter().filter_map(|it| it.unused_mwh).reduce(|a, b| a + b);
        let mut row = vec![
            label.to_owned(),
            whole(parts.iter().map(|it| it.group.members.len()).sum()),
            amount(sum(&|it| it.capacity_mw)),
            amount(mwh),
            percent(share(mwh, all_mwh)),
            money(sum(&|it| it.cost)),
        ];
        row.extend(view.counts_co2().then(|| amount(sum(&|it| it.co2_t))));
        row.extend(with_charge.then(|| or_dash((charged > TOLERANCE_MW).then(|| amount(charged)))));
        row.extend(with_unused.then(|| or_dash(unused.map(amount))));
        row
    };
    let mut header = vec!["Type", "Count", "Max MW", "MWh", "Share", "Cost"];
    header.extend(view.counts_co2().then_some("CO2 t"));
    header.extend(with_charge.then_some("Charged"));
    header.extend(with_unused.then_some("Unused"));
    let rows = totals.iter().map(|it| row(&it.group.label, &[it])).chain([row("Total", &all)]);
    let sheet = Sheet { title: "Types", header, rows: rows.collect(), abridged: None };
    (!totals.is_empty()).then_some(sheet)
}
