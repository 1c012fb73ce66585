//! Who uses a budget that fails.

use super::{MOST_NAMES, Writer};
use crate::coupling::Row;
use crate::explain::remedy::Remedy;
use crate::explain::words::{figure, list};
use crate::tolerance::PROOF_MW;
use crate::{Budget, Commodity, Member};

/// An amount in the budget's own unit.
pub(super) fn quantity(budget: &Budget, amount: f64) -> String {
    let unit = match budget.of {
        Commodity::Energy => "MWh",
        Commodity::Fuel => "units of fuel",
        Commodity::Co2 => "t of CO₂",
    };
    format!("{} {unit}", figure(amount))
}

impl Writer<'_> {
    pub(super) fn budget(&mut self, row: &Row, is_over: bool) {
        let case = self.fleet.system.case;
        let (budget, mut uses) = (&case.budgets[row.label.item as usize], self.uses(row, is_over));
        let total = quantity(budget, uses.iter().map(|it| it.1).sum());
        let mut sentence = match self.nearest {
            None if is_over => format!("Its members must use at least {total}"),
            None => format!("Its members can use at most {total}"),
            Some(_) => format!("Under the demand and the other rules, its members use {total}"),
        };
        uses.retain(|it| it.1.abs() > PROOF_MW);
        uses.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        uses.truncate(MOST_NAMES);
        let share = |&(it, used): &(Member, f64)| format!("{} for {}", figure(used), it.name(case));
        if !uses.is_empty() {
            sentence +=
                &format!(", including {}", list(&uses.iter().map(share).collect::<Vec<_>>()));
        }
        self.say(sentence);
        let block = budget.blocks(case).into_iter().find(|block| block.periods == row.periods);
        if let Some(used) = block.map(|block| block.carried).filter(|&used| used != 0.0) {
            self.say(format!("Earlier periods of its block used {}", quantity(budget, used)));
        }
        if self.nearest.is_none() {
            self.own_terms(row, if is_over { 1.0 } else { -1.0 });
        } else if is_over {
            self.report.advise(Remedy::Shed);
        }
        for name in uses.iter().map(|it| it.0.name(case).to_owned()) {
            if !self.finding.names[1..].contains(&name) {
                self.finding.names.push(name);
            }
        }
        self.report.advise(Remedy::Budget);
    }

    /// What each member uses in the nearest schedule, or else the nearest that it can come to helping.
    fn uses(&self, row: &Row, is_over: bool) -> Vec<(Member, f64)> {
        let (system, mut uses) = (self.fleet.system, Vec::new());
        for (number, (site, ranges)) in self.fleet.envelope.ranges.iter().enumerate() {
            let own = row.terms.of(*site);
            let Some(member) = site.member.filter(|_| own != Default::default()) else { continue };
            let used = match self.nearest {
                Some(nearest) => {
                    let plan = system.plan_in(number, &nearest.schedule);
                    system.activities(std::slice::from_ref(row), number, &plan)[0]
                }
                None => {
                    let each = row.periods().map(|t| ranges.at(row.scenario, t).activity(own));
                    each.map(|range| if is_over { range.least } else { range.most }).sum()
                }
            };
            uses.push((member, used));
        }
        uses
    }
}
