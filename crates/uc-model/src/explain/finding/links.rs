//! The part of links in an island's balance that fails.

use super::{MOST_NAMES, Writer};
use crate::coupling::Role;
use crate::explain::remedy::Remedy;
use crate::explain::words::{count, mw};
use crate::resource::Resource;
use crate::tolerance::NEAR_MW;

impl Writer<'_> {
    /// Names the links that join the island to others, with what they bring it, or take from it.
    pub(super) fn links(&mut self, inward: bool) {
        let Some(island) = self.breach.island else { return };
        let (system, s, t) = (self.fleet.system, self.breach.scenario, self.breach.period);
        let is_here = |bus: usize| system.island_of(bus) == island.number;
        let mut joining = Vec::new();
        // Each link has two directions, of which at most one goes the way that would help.
        for (number, transfer) in system.resources.transfers.iter().enumerate() {
            let Role::Transfer { to, efficiency, is_reverse } = transfer.site().role else {
                continue;
            };
            if is_here(to) != inward || is_here(transfer.site().bus) == inward {
                continue;
            }
            let (item, share) = (number / 2, if inward { efficiency } else { 1.0 });
            let link = &system.case.links()[item];
            let (most, sign) =
                if is_reverse { (link.reverse_in(t), -1.0) } else { (link.max_in(t), 1.0) };
            let sent =
                self.nearest.map_or(most, |it| sign * it.schedule.dispatch[s].link_mw[item][t]);
            let (verb, is_full) = (if inward { "bring" } else { "take" }, sent > most - NEAR_MW);
            let text = if is_full {
                format!("can {verb} only {}", mw(most * share))
            } else if sent > -NEAR_MW {
                format!("{verb}s {}, and is not full", mw(sent.max(0.0) * share))
            } else {
                format!("sends {} the other way", mw(-sent))
            };
            joining.push((link, is_full, text));
        }
        if joining.is_empty() {
            self.say("No line or link joins it to the rest of the grid".to_owned());
            self.report.advise(Remedy::Island);
        }
        joining.sort_by_key(|(_, is_full, _)| !is_full);
        let rest = joining.len().saturating_sub(MOST_NAMES);
        for (link, is_full, text) in joining.into_iter().take(MOST_NAMES) {
            self.say(format!("Link {} {text}", link.name));
            self.finding.names.push(link.name.clone());
            if is_full {
                self.report.advise(Remedy::Links);
            }
        }
        if rest > 0 {
            self.say(format!("It has {}", count(rest, "more link")));
        }
    }
}
