//! Broken coupling rows, and which of them are worth listing.

use std::collections::HashSet;

use super::fleet::{Fleet, Nearest};
use super::report::{MOST_FINDINGS, Report};
use super::shortfall::{Island, Kind, Shortfall};
use super::words::{count, mw};
use super::{finding, whole_units};
use crate::Finding;
use crate::form::RowKind;
use crate::system::Breach;

impl Shortfall {
    /// Shortfalls with the same key differ only in their scenario or outage.
    fn key(&self) -> (usize, usize, u32) {
        let island = self.island.map_or(0, |island| island.number as u32);
        let (rank, item) = match &self.kind {
            Kind::Short => (0, island),
            Kind::Excess => (1, island),
            Kind::Reserve => (2, 0),
            Kind::WholeUnits { .. } => (3, 0),
            Kind::Row { row, .. } => (4 + row.label.kind as usize, row.label.item),
        };
        (self.period, rank, item)
    }

    fn headline(&self, fleet: &Fleet, about: &str) -> String {
        let case = fleet.system.case;
        let place = self.island.map(|it| format!(" {}", fleet.place(it))).unwrap_or_default();
        let amount = format!("{about}{}", mw(self.amount));
        let what = match &self.kind {
            Kind::Short | Kind::WholeUnits { .. } => format!("{amount} short{place}"),
            Kind::Excess => format!("{amount} too much{place}"),
            Kind::Reserve => format!("{amount} short of reserve"),
            Kind::Row { row, is_over } => {
                finding::row::headline(case, row, *is_over, about, self.amount)
            }
        };
        let scenario = case
            .has_scenarios()
            .then(|| format!(", scenario {}", case.scenarios[self.scenario].name));
        format!("{}{}: {what}.", case.describe_period(self.period), scenario.unwrap_or_default())
    }
}

pub(super) fn classify(breaches: Vec<Breach>) -> Vec<Shortfall> {
    let classify = |Breach { row, shortfall }: Breach| {
        let (scenario, period) = (row.scenario, row.periods.start);
        let first_bus = row.label.part.filter(|_| row.label.kind == RowKind::Balance);
        let island = first_bus.map(|bus| Island {
            number: row.label.item as usize,
            first_bus: bus as usize,
            demand_mw: row.lower,
        });
        let kind = match row.label.kind {
            RowKind::Balance if shortfall > 0.0 => Kind::Short,
            RowKind::Balance => Kind::Excess,
            RowKind::Reserve | RowKind::Capacity => Kind::Reserve,
            _ => Kind::Row { row, is_over: shortfall < 0.0 },
        };
        Shortfall { kind, island, scenario, period, amount: shortfall.abs() }
    };
    breaches.into_iter().map(classify).collect()
}

/// What no schedule can avoid, whatever it does for other rows.
pub(super) fn plain(fleet: &Fleet) -> Vec<Shortfall> {
    let mut found = classify(fleet.envelope.breaches(fleet.system.rows()));
    let cells = |found: &[Shortfall], picks: fn(&Kind) -> bool| -> HashSet<(usize, usize)> {
        found.iter().filter(|it| picks(&it.kind)).map(|it| (it.scenario, it.period)).collect()
    };
    // A period that lacks power lacks reserve too, which need not be said.
    let unbalanced = cells(&found, |kind| matches!(kind, Kind::Short | Kind::Excess));
    found.retain(|it| {
        !matches!(it.kind, Kind::Reserve) || !unbalanced.contains(&(it.scenario, it.period))
    });
    let (case, failed) =
        (fleet.system.case, cells(&found, |kind| !matches!(kind, Kind::Row { .. })));
    for s in 0..case.scenarios.len() {
        let sound = (0..case.periods()).filter(|&t| !failed.contains(&(s, t)));
        found.extend(sound.filter_map(|t| whole_units::shortfall(fleet, s, t)));
    }
    found
}

/// Reports the shortfalls of the nearest schedule, or else of rows taken alone.
pub(super) fn describe(
    fleet: &Fleet,
    nearest: Option<&Nearest>,
    mut found: Vec<Shortfall>,
    report: &mut Report,
) {
    found.sort_by(|a, b| a.key().cmp(&b.key()).then(b.amount.total_cmp(&a.amount)));
    let groups: Vec<&[Shortfall]> = found.chunk_by(|a, b| a.key() == b.key()).collect();
    let (case, about) =
        (fleet.system.case, if nearest.is_none_or(|it| it.is_proven) { "" } else { "about " });
    for group in groups.iter().take(MOST_FINDINGS) {
        let mut finding =
            finding::write(fleet, nearest, &group[0], group[0].headline(fleet, about), report);
        let scenarios: HashSet<usize> = group.iter().map(|other| other.scenario).collect();
        if scenarios.len() > 1 {
            finding.message +=
                &format!(" It also fails in {}.", count(scenarios.len() - 1, "other scenario"));
        }
        report.add(finding);
    }
    let rest = groups.iter().skip(MOST_FINDINGS).map(|group| &group[0]);
    if let Some((worst, last)) =
        rest.clone().max_by(|a, b| a.amount.total_cmp(&b.amount)).zip(found.last())
    {
        let (number, last) =
            (count(rest.count(), "more such finding"), case.describe_period(last.period));
        let largest = worst.headline(fleet, about);
        report.add(Finding::new(format!(
            "Not listed: {number}, up to {last}. The largest is {largest}"
        )));
    }
}
