//! Who is responsible when any other coupling row fails, read from its coefficients.

use super::{Writer, budget};
use crate::coupling::Row;
use crate::explain::remedy::Remedy;
use crate::explain::words::{figure, mw};
use crate::form::RowKind;
use crate::resource::Resource;
use crate::{Block, Case};

pub(super) fn is_line(row: &Row) -> bool {
    row.label.kind == RowKind::Flow
}

/// The names that the user knows a row by. A kind that is not listed goes by its name in the form.
fn names(case: &Case, row: &Row) -> Vec<String> {
    let item = row.label.item as usize;
    match row.label.kind {
        RowKind::Flow => {
            let lines = [row.label.item].into_iter().chain(row.label.part);
            lines.map(|line| case.lines()[line as usize].name.clone()).collect()
        }
        RowKind::Constraint => vec![case.constraints[item].name.clone()],
        RowKind::Budget => vec![case.budgets[item].name.clone()],
        RowKind::Product => vec![case.reserves[item].name.clone()],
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
    let of_block = |word: &str, amount: String| {
        let side = if is_over { "above its maximum" } else { "below its minimum" };
        let last = case.describe_period(row.periods.end - 1);
        let span = (row.periods.len() > 1).then(|| format!(", summed through {last},"));
        format!("{word} {}{} is {about}{amount} {side}", names[0], span.unwrap_or_default())
    };
    match (row.label.kind, &names[..]) {
        (RowKind::Flow, [line, out]) => format!(
            "with line {out} out, line {line} is {about}{} over its emergency limit of {limit}",
            mw(amount)
        ),
        (RowKind::Flow, [line]) => {
            format!("line {line} is {about}{} over its limit of {limit}", mw(amount))
        }
        (RowKind::Product, [product]) => {
            format!("{about}{} short of reserve product {product}", mw(amount))
        }
        (RowKind::Budget, _) => {
            of_block("budget", budget::quantity(&case.budgets[row.label.item as usize], amount))
        }
        _ => of_block("constraint", figure(amount).to_string()),
    }
}

impl Writer<'_> {
    pub(super) fn row(&mut self, row: &Row, is_over: bool) {
        let (case, item) = (self.fleet.system.case, row.label.item as usize);
        self.finding.names.extend(names(case, row));
        // What each figure adds to the breach.
        let sign = if is_over { 1.0 } else { -1.0 };
        match row.label.kind {
            RowKind::Flow => {
                self.shift_of_output(item, |site| sign * row.terms.of(site).power);
                let own = if row.label.part.is_some() { Remedy::Security } else { Remedy::Lines };
                [Remedy::Shed, own, Remedy::Overload]
                    .into_iter()
                    .for_each(|it| self.report.advise(it));
            }
            RowKind::Product => self.product(row),
            RowKind::Budget => {
                let budget = &case.budgets[item];
                self.cut_block(row, is_over, budget.blocks(case), [budget.min, budget.max]);
                self.budget(row, is_over);
            }
            RowKind::Constraint => {
                let own = &case.constraints[item];
                self.cut_block(row, is_over, own.blocks(case), [own.min, own.max]);
                self.own_terms(row, sign);
                self.report.advise(Remedy::Constraint);
            }
            _ => {
                self.own_terms(row, sign);
                self.report.advise(Remedy::Row);
            }
        }
    }

    /// Says so if the limit that a block breaks is not the min or the max that the user gave.
    fn cut_block(&mut self, row: &Row, is_over: bool, blocks: Vec<Block>, given: [Option<f64>; 2]) {
        let block = blocks.into_iter().find(|block| block.periods == row.periods);
        let limit = block.map(|block| if is_over { block.max } else { block.min });
        let given = given[usize::from(is_over)];
        if let Some((limit, given)) = limit.zip(given).filter(|(limit, given)| limit != given) {
            let (limit, given) = (figure(limit), figure(given));
            self.say(format!(
                "That is {limit} and not {given}, because only part of its block is solved"
            ));
        }
    }

    /// Names the units in a row that are held where they add to its breach, in its first period.
    pub(super) fn own_terms(&mut self, row: &Row, sign: f64) {
        let (system, mut held) = (self.fleet.system, Vec::new());
        for thermal in &system.resources.thermal {
            let own = row.terms.of(thermal.site());
            let (most, fuel) = (thermal.rating().most, &system.case.generators[thermal.item].fuel);
            let effect =
                sign * (own.power * most + own.fuel * fuel.on_curve(most) + own.on + own.start);
            if effect < 0.0 {
                held.push((thermal.item, self.blame.held_down(thermal.item, false)));
            } else if effect > 0.0 {
                held.extend(self.blame.held_up(thermal.item).map(|reason| (thermal.item, reason)));
            }
        }
        self.name(held, |_| "in it are held too".to_owned());
        self.must_take(|site| sign * row.terms.of(site).power > 0.0);
    }
}
