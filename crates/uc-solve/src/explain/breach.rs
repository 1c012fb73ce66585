//! A broken balance, reserve or line limit, and which of them are worth listing.

use uc_model::form::internal::FlowLimit;
use uc_model::{Case, Finding};

use super::elastic::Nearest;
use super::finding;
use super::reach::Fleet;
use super::report::{MOST_FINDINGS, Report};
use super::words::{count, mw};

pub(super) enum Kind {
    Short,
    Excess,
    Reserve,
    /// The units can give these totals, and none in between.
    WholeUnits {
        below: f64,
        above: f64,
    },
    /// With what a MW supplied at each bus adds to the overload.
    Line(FlowLimit, Vec<f64>),
}

pub(super) struct Breach {
    pub(super) kind: Kind,
    pub(super) scenario: usize,
    pub(super) period: usize,
    /// By how much; never negative.
    pub(super) mw: f64,
}

impl Breach {
    /// Breaches with the same key differ only in their scenario or outage.
    fn key(&self) -> (usize, usize) {
        let rank = match self.kind {
            Kind::Short => 0,
            Kind::Excess => 1,
            Kind::Reserve => 2,
            Kind::WholeUnits { .. } => 3,
            Kind::Line(limit, _) => 4 + limit.line,
        };
        (self.period, rank)
    }

    fn headline(&self, case: &Case, about: &str) -> String {
        let amount = format!("{about}{}", mw(self.mw));
        let what = match self.kind {
            Kind::Short | Kind::WholeUnits { .. } => format!("{amount} short"),
            Kind::Excess => format!("{amount} too much"),
            Kind::Reserve => format!("{amount} short of reserve"),
            Kind::Line(FlowLimit { line, outage, mw: limit }, _) => {
                let (name, limit) = (line_name(case, line), mw(limit));
                match outage.map(|outage| line_name(case, outage)) {
                    Some(out) => format!(
                        "with line {out} out, line {name} is {amount} over its emergency limit of {limit}"
                    ),
                    None => format!("line {name} is {amount} over its limit of {limit}"),
                }
            }
        };
        let scenario = case
            .has_scenarios()
            .then(|| format!(", scenario {}", case.scenarios[self.scenario].name));
        format!("{}{}: {what}.", case.describe_period(self.period), scenario.unwrap_or_default())
    }
}

pub(super) fn line_name(case: &Case, line: usize) -> &str {
    case.network.as_ref().map_or("", |network| &network.lines[line].name)
}

/// Reports the breaches of the nearest schedule, or else of periods taken alone.
pub(super) fn describe(
    fleet: &Fleet,
    nearest: Option<&Nearest>,
    mut breaches: Vec<Breach>,
    report: &mut Report,
) {
    breaches.sort_by(|a, b| a.key().cmp(&b.key()).then(b.mw.total_cmp(&a.mw)));
    let groups: Vec<&[Breach]> = breaches.chunk_by(|a, b| a.key() == b.key()).collect();
    let (case, about) =
        (fleet.model.case, if nearest.is_none_or(|n| n.proven) { "" } else { "about " });
    for group in groups.iter().take(MOST_FINDINGS) {
        let mut finding =
            finding::write(fleet, nearest, &group[0], group[0].headline(case, about), report);
        let mut others: Vec<usize> = group.iter().map(|other| other.scenario).collect();
        others.sort_unstable();
        others.dedup();
        if others.len() > 1 {
            finding.message +=
                &format!(" It also fails in {}.", count(others.len() - 1, "other scenario"));
        }
        report.add(finding);
    }
    let rest = groups.iter().skip(MOST_FINDINGS).map(|group| &group[0]);
    if let Some((worst, last)) =
        rest.clone().max_by(|a, b| a.mw.total_cmp(&b.mw)).zip(breaches.last())
    {
        let (number, last) =
            (count(rest.count(), "more such finding"), case.describe_period(last.period));
        let largest = worst.headline(case, about);
        report.add(Finding::new(format!(
            "Not listed: {number}, up to {last}. The largest is {largest}"
        )));
    }
}
