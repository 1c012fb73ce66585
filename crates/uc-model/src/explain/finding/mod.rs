//! Says who is responsible for one breach.

mod budget;
mod line;
mod links;
mod product;
pub(super) mod row;
mod stores;
mod totals;

use super::blame::{Blame, Reason};
use super::fleet::{Fleet, Nearest};
use super::report::Report;
use super::shortfall::{Kind, Shortfall};
use super::words::{count, figure, mw};
use crate::Finding;
use crate::coupling::Site;
use crate::form::RowKind;
use crate::tolerance::PROOF_MW;

/// A finding names at most this many units for each reason, and counts the rest.
const MOST_NAMES: usize = 3;

/// The finding that begins with this headline. Its remedies go to the report.
pub(super) fn write(
    fleet: &Fleet,
    nearest: Option<&Nearest>,
    breach: &Shortfall,
    headline: String,
    report: &mut Report,
) -> Finding {
    let schedule = nearest.map(|nearest| &nearest.schedule);
    let blame = Blame::new(fleet, schedule, breach.scenario, breach.period);
    let mut writer =
        Writer { fleet, nearest, breach, blame, finding: Finding::new(headline), report };
    writer.write();
    writer.finding
}

struct Writer<'a> {
    fleet: &'a Fleet<'a>,
    nearest: Option<&'a Nearest>,
    breach: &'a Shortfall,
    blame: Blame<'a>,
    finding: Finding,
    report: &'a mut Report,
}

impl Writer<'_> {
    fn say(&mut self, sentence: String) {
        self.finding.message += &format!(" {sentence}.");
    }

    /// Whether a site is on the island whose balance fails, if it is one island's that does.
    fn is_here(&self, site: Site) -> bool {
        self.fleet.is_on(self.breach.island, site)
    }

    /// The generators that are there.
    fn units_here(&self) -> Vec<usize> {
        let resources = &self.fleet.system.resources;
        (0..resources.thermal.len())
            .filter(|&item| self.is_here(resources.get(item).site()))
            .collect()
    }

    fn write(&mut self) {
        let Shortfall { ref kind, island, period, amount, .. } = *self.breach;
        self.finding.names.extend(island.map(|it| self.fleet.bus_name(it.first_bus).to_owned()));
        match kind {
            Kind::Short => self.short(false),
            Kind::Reserve => self.short(true),
            Kind::Excess => self.excess(),
            Kind::WholeUnits { below, above } => self.whole_units(*below, *above),
            Kind::Row { row, is_over } => self.row(row, *is_over),
        }
        let short_mw = match kind {
            Kind::Short | Kind::Reserve | Kind::WholeUnits { .. } => Some(figure(amount)),
            Kind::Excess => Some(-figure(amount)),
            Kind::Row { row, .. } if row.label.kind == RowKind::Product => Some(figure(amount)),
            Kind::Row { row, .. } => row::is_line(row).then(|| -figure(amount)),
        };
        (self.finding.period, self.finding.short_mw) = (Some(period), short_mw);
    }

    /// Names the units with the most MW at stake. `rest` says what the others do.
    fn name(&mut self, mut reasons: Vec<(usize, (f64, Reason))>, rest: impl Fn(String) -> String) {
        reasons.retain(|(_, (mw, _))| *mw > PROOF_MW);
        reasons.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
        let named = if reasons.len() > MOST_NAMES + 1 { MOST_NAMES } else { reasons.len() };
        for (item, (_, reason)) in reasons.drain(..named) {
            let name = &self.fleet.system.case.generators[item].name;
            self.say(format!("{name} {}", reason.text));
            self.finding.names.push(name.clone());
            reason.remedy.into_iter().for_each(|remedy| self.report.advise(remedy));
        }
        if !reasons.is_empty() {
            let total = mw(reasons.iter().map(|reason| reason.1.0).sum());
            self.say(format!("{} {}", count(reasons.len(), "more unit"), rest(total)));
        }
    }
}
