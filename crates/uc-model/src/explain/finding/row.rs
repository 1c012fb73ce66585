//! Who is responsible when any other coupling row fails, read from its coefficients.

use super::Writer;
use crate::Case;
use crate::coupling::{Row, Site};
use crate::explain::blame::Reason;
use crate::explain::report::Remedy;
use crate::explain::words::{figure, mw};
use crate::form::RowKind;
use crate::resource::Resource;
use crate::tolerance::NEAR_MW;

/// Two shift factors count as different from this far apart.
const DISTINCT_FACTORS: f64 = 1e-6;

pub(super) fn is_line(row: &Row) -> bool {
    row.label.kind == RowKind::Flow
}

/// The names that the user knows a row by. A kind that is not listed goes by its name in the form.
fn names(case: &Case, row: &Row) -> Vec<String> {
    match (row.label.kind, &case.network) {
        (RowKind::Flow, Some(network)) => {
            let lines = [row.label.item].into_iter().chain(row.label.part);
            lines.map(|line| network.lines[line as usize].name.clone()).collect()
        }
        (RowKind::Constraint, _) => vec![case.constraints[row.label.item as usize].name.clone()],
        _ => vec![row.label.name(case)],
    }
}

pub(in crate::explain) fn headline(
    case: &Case,
    row: &Row,
    is_over: bool,
    about: &str,
    amount: f64,
) -> String {
    let (names, limit) = (names(case, row), mw(0.5 * (row.upper - row.lower)));
    match &names[..] {
        [line, out] => format!(
            "with line {out} out, line {line} is {about}{} over its emergency limit of {limit}",
            mw(amount)
        ),
        [line] if is_line(row) => {
            format!("line {line} is {about}{} over its limit of {limit}", mw(amount))
        }
        _ => {
            let side = if is_over { "above its maximum" } else { "below its minimum" };
            let last = case.describe_period(row.periods.end - 1);
            let span = if row.periods.len() > 1 {
                format!(", summed through {last},")
            } else {
                String::new()
            };
            format!("constraint {}{span} is {about}{} {side}", names.concat(), figure(amount))
        }
    }
}

impl Writer<'_> {
    pub(super) fn row(&mut self, row: &Row, is_over: bool) {
        self.finding.names.extend(names(self.fleet.system.case, row));
        // What each figure adds to the breach.
        let sign = if is_over { 1.0 } else { -1.0 };
        if is_line(row) {
            self.shift_of_output(|site| sign * row.terms.of(site).power);
            self.report.advise(Remedy::Shed);
            self.report.advise(if row.label.part.is_some() {
                Remedy::Security
            } else {
                Remedy::Lines
            });
        } else {
            self.cut_block(row, is_over);
            self.own_terms(row, sign);
            let is_users = row.label.kind == RowKind::Constraint;
            self.report.advise(if is_users { Remedy::Constraint } else { Remedy::Row });
        }
    }

    /// Says so if the limit that a constraint breaks is not the one that the user gave.
    fn cut_block(&mut self, row: &Row, is_over: bool) {
        let case = self.fleet.system.case;
        let constraint = case.constraints.get(row.label.item as usize);
        let Some(constraint) = constraint.filter(|_| row.label.kind == RowKind::Constraint) else {
            return;
        };
        let block = constraint.blocks(case).into_iter().find(|block| block.periods == row.periods);
        let limit = block.map(|block| if is_over { block.max } else { block.min });
        let given = if is_over { constraint.max } else { constraint.min };
        if let Some((limit, given)) = limit.zip(given).filter(|(limit, given)| limit != given) {
            let (limit, given) = (figure(limit), figure(given));
            self.say(format!(
                "That is {limit} and not {given}, because only part of its block is solved"
            ));
        }
    }

    /// Names the units in a row that are held where they add to its breach, in its first period.
    fn own_terms(&mut self, row: &Row, sign: f64) {
        let (system, mut held) = (self.fleet.system, Vec::new());
        for thermal in &system.resources.thermal {
            let own = row.terms.of(thermal.site());
            let effect = sign * (own.power * thermal.rating().most + own.on + own.start);
            if effect < 0.0 {
                held.push((thermal.item, self.blame.held_down(thermal.item, false)));
            } else if effect > 0.0 {
                held.extend(self.blame.held_up(thermal.item).map(|reason| (thermal.item, reason)));
            }
        }
        self.name(held, |_| "in it are held too".to_owned());
        self.must_take(|site| sign * row.terms.of(site).power > 0.0);
    }

    /// Names the units that cannot relieve a row by taking output over from others.
    fn shift_of_output(&mut self, factor_at: impl Fn(Site) -> f64) {
        let (system, s, t) = (self.fleet.system, self.breach.scenario, self.breach.period);
        let (units, generators) = (0..system.units().len(), &system.case.generators);
        let power =
            |item: usize| self.nearest.map_or(0.0, |n| n.schedule.dispatch[s].power_mw[item][t]);
        let most = |item: usize| generators[item].p_max_mw - self.blame.held_down(item, false).0;
        let factor = |item: usize| factor_at(system.resources.get(item).site());
        // A unit relieves the row if it loads it less than some source that it could replace.
        let is_available =
            |offer: Option<crate::resource::Offer>| offer.is_some_and(|it| it.most_mw > 0.0);
        let sources = self.fleet.renewables().filter(|supply| is_available(supply.offer(s, t)));
        let running = units.clone().filter(|&item| power(item) > NEAR_MW).map(factor);
        let loading = running.chain(sources.map(|supply| factor_at(supply.site)));
        let worst = loading.fold(f64::NEG_INFINITY, f64::max) - DISTINCT_FACTORS;
        let spare = units.clone().filter(|&item| power(item) < most(item) - NEAR_MW).map(factor);
        let best = spare.fold(f64::INFINITY, f64::min) + DISTINCT_FACTORS;
        let (mut relieving, mut loading) = (Vec::new(), Vec::new());
        for item in units {
            if factor(item) < worst && power(item) >= most(item) - NEAR_MW {
                let reason = self.blame.held_down(item, false).1;
                let stake = (worst - factor(item)) * generators[item].p_max_mw;
                let text = format!("would relieve it, but {}", reason.text);
                relieving.push((item, (stake, Reason { text, ..reason })));
            } else if factor(item) > best {
                let least = system.unit(item).p_min + self.fleet.reach[item][t].least;
                let must = self.fleet.states[item][t] == Some(true);
                let is_floor = |held: &(f64, Reason)| must && held.0 < least + NEAR_MW;
                loading.extend(self.blame.held_up(item).filter(is_floor).map(|held| (item, held)));
            }
        }
        if relieving.is_empty() && loading.is_empty() {
            self.say("No shift of output between units removes it".to_owned());
        }
        self.name(relieving, |_| "that would relieve it can give no more".to_owned());
        self.name(loading, |total| format!("that load it must give {total} in all"));
        self.must_take(|site| factor_at(site) > best);
    }
}
