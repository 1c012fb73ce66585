//! Assembles a matrix form: each resource writes its own rows, and the coupling rows follow.
//!
//! A coupling row that can be missed is `lower ≤ activity + under − over ≤ upper`, with a cost on
//! `under` and `over`. That is all of the objective that is not some resource's own cost.

use super::decoder::{Decoder, Placed};
use super::restriction::{Leeway, Restriction, StandIn};
use super::{System, named_members};
use crate::Case;
use crate::case::Member;
use crate::coupling::{self, Role, Row, Site};
use crate::form::builder::Builder;
use crate::form::{ColumnKind, FormError, Formulation, Label, MatrixForm, RowKind};
use crate::resource::{Entry, Ledger, Scope};
use crate::tolerance::SLACK_MW;

/// The most generators times periods times scenarios of a whole form, in which no state is decided.
const LARGEST_WHOLE_SIZE: usize = 1_500_000;
/// The most matrix entries that the line limits of a whole form may take: about 2 GB.
const MOST_FLOW_ENTRIES: usize = 100_000_000;

/// Columns of injections pay from so many line limits in the mean period.
const LIMITS_FOR_INJECTIONS: usize = 3;

/// In the nearest schedule, a breach in the last period counts this much less than one in the
/// first. That keeps a shortfall from being smeared over the periods before it.
const LATE_DISCOUNT: f64 = 0.1;

impl MatrixForm {
    /// Formulates the whole case, with every line limit written out.
    pub fn new(case: &Case, formulation: Formulation) -> Result<Self, FormError> {
        let system = System::prepare(case, formulation, false)?;
        let size = system.size()?;
        if size > LARGEST_WHOLE_SIZE {
            return Err(FormError::TooLong(size));
        }
        if system.grid.is_some() {
            let units: usize = system.units().map(|unit| 1 + unit.pieces(1).len()).sum();
            let resources = &system.resources;
            let others = resources.supplies.len() + resources.transfers.len();
            let width = units + others + 2 * resources.stores.len();
            let entries = [
                coupling::limit_count(system.context()),
                case.periods(),
                case.scenarios.len(),
                width,
            ];
            let entries = entries.into_iter().fold(1, usize::saturating_mul);
            if entries > MOST_FLOW_ENTRIES {
                return Err(FormError::TooLarge(entries));
            }
        }
        let rows = [system.rows.clone(), coupling::every_limit(system.context())].concat();
        Ok(system.build(Builder::new(false), Restriction::new(&system.forced(), &rows)).0)
    }
}

/// A column by which a row may be missed on one side.
struct Miss {
    label: Label<ColumnKind>,
    cost: f64,
    most: f64,
}

fn add_stand_in(b: &mut Builder, entry: &mut Entry, item: usize, stand_in: &StandIn) {
    let StandIn { scenario: s, period: t, power_mw, cost } = *stand_in;
    let share = b.continuous(Label::new(ColumnKind::StandIn, item, t).under(s), 0.0, 1.0);
    b.cost(cost, share);
    entry.power(s, t).add(power_mw, share);
}

impl System<'_> {
    /// The form of what the restriction leaves open, and the way back from its solutions. The
    /// form's constant holds the cost of the rest.
    pub fn restrict<'b>(&'b self, restriction: Restriction<'b>) -> (MatrixForm, Decoder<'b>) {
        self.build(Builder::new(true), restriction)
    }

    fn build<'b>(
        &'b self,
        mut b: Builder,
        restriction: Restriction<'b>,
    ) -> (MatrixForm, Decoder<'b>) {
        let Restriction {
            states,
            rows,
            pinned,
            shedding,
            leeway,
            pivots,
            capacity_rows,
            stand_ins,
            dormant,
            injections,
        } = restriction;
        let (scenarios, periods) = (self.case.scenarios.len(), self.case.periods());
        let mut counts_reserve = vec![vec![false; periods]; scenarios];
        for row in rows.iter().filter(|row| row.terms.counts_reserve()) {
            counts_reserve[row.scenario][row.periods()].fill(true);
        }
        let (formulation, overloads) = (self.formulation, coupling::named_overloads(rows));
        let scope =
            Scope { formulation, states, pinned, shedding, pivots, counts_reserve, overloads };

        let (mut ledger, named) =
            (Ledger::new(scenarios, periods, self.case.reserves.len()), named_members(rows));
        let mut columns = Vec::with_capacity(self.resources.len());
        for (number, resource) in self.resources.iter().enumerate() {
            let (site, first) = (resource.site(), b.column_count());
            let site = Site { member: site.member.filter(|member| named.contains(member)), ..site };
            // Every row looks at every account, so what has no column gets no account.
            if !matches!(site.role, Role::Overload { line } if !scope.overloads.contains_key(&line))
                && !self.is_left_out(shedding, number, None)
            {
                let mut entry = ledger.entry(site);
                resource.formulate(&mut b, &scope, &mut entry);
                let own = stand_ins.get(number).into_iter().flatten();
                own.for_each(|stand_in| add_stand_in(&mut b, &mut entry, number, stand_in));
            }
            columns.push(first..b.column_count());
        }
        if leeway == Leeway::LeastBreach {
            b.clear_costs();
        }

        let mut order: Vec<(usize, &Row)> = rows.iter().enumerate().collect();
        let limits = rows.iter().filter(|row| row.label.kind.is_flow()).count();
        if injections && limits >= LIMITS_FOR_INJECTIONS * scenarios * periods {
            ledger.gather_power(&mut b);
            order[self.rows.len().min(rows.len())..].sort_by_key(|(_, row)| {
                (row.label.kind.is_flow(), row.scenario, row.periods.start)
            });
        }
        let mut placed: Vec<Option<Placed>> = rows.iter().map(|_| None).collect();
        for (position, row) in order {
            // A pinned schedule keeps the rows that lie outside the free periods, or pays for them.
            let is_open = row.periods().any(|t| scope.pinned_in(t).is_none());
            let is_decided = |term: &(Member, _)| matches!(term.0, Member::Generator(it) if states[it][row.periods.start].is_some());
            let is_needless = row.is_implied() && row.terms.named.iter().all(is_decided);
            let is_written = (is_open || row.penalty.is_some())
                && !is_needless
                && dormant.get(position) != Some(&true);
            placed[position] =
                is_written.then(|| self.write(&mut b, &ledger, (position, row), leeway));
            // The engine is quickest when neighbouring coupling rows hold the same variables.
            let is_first_balance = row.label.kind == RowKind::Balance && row.label.item == 0;
            if capacity_rows && is_open && row.scenario == 0 && is_first_balance {
                self.write_capacity(&mut b, &ledger, row.periods.start);
            }
        }
        let (form, commitments) = (b.finish(), std::mem::take(&mut ledger.commitments));
        let (labels, ledger) = (form.index.columns.clone(), self.has_lazy_rows().then_some(ledger));
        (form, Decoder { system: self, scope, rows, labels, columns, placed, commitments, ledger })
    }

    fn write(
        &self,
        b: &mut Builder,
        ledger: &Ledger,
        (position, row): (usize, &Row),
        leeway: Leeway,
    ) -> Placed {
        // `Mx + s = q` has upper bounds, so "supply meets demand" is written with both negated.
        let is_negated = row.upper.is_infinite() || row.label.kind == RowKind::Balance;
        let sign = if is_negated { -1.0 } else { 1.0 };
        for t in row.periods() {
            ledger.add_to(&mut b.row, (row.scenario, t), sign, |site| row.terms.of(site));
            for &product in &row.terms.products {
                b.row.add_sum(sign, ledger.held(product, row.scenario, t));
            }
        }
        let mut placed = Placed { row: b.row_count(), sign, breaches: [None; 2] };
        for (side, (bound, direction)) in
            [(row.lower, 1.0), (row.upper, -1.0)].into_iter().enumerate()
        {
            let miss = bound.is_finite().then(|| self.miss(position, row, side, leeway)).flatten();
            if let Some(Miss { label, cost, most }) = miss.filter(|miss| miss.most > 0.0) {
                placed.breaches[side] = row.penalty.is_none().then_some(b.column_count());
                let amount = b.continuous(label.under(row.scenario).part(side), 0.0, most);
                b.cost(cost, amount);
                b.row.add(sign * direction, amount);
            }
        }
        let (lower, upper) =
            if is_negated { (-row.upper, -row.lower) } else { (row.lower, row.upper) };
        b.finish_row(row.label, lower, upper);
        placed
    }

    /// How the row may be missed below its lower bound (side 0) or above its upper (side 1).
    fn miss(&self, position: usize, row: &Row, side: usize, leeway: Leeway) -> Option<Miss> {
        let (t, largest) = (row.periods.start, || self.largest_misses(row)[side]);
        if let Some(penalty) = row.penalty {
            let label = Label::violation_of(row.label);
            let cost = if leeway == Leeway::LeastBreach { 0.0 } else { penalty };
            return Some(Miss { label, cost, most: largest() });
        }
        let label = Label::new(ColumnKind::Breach, position, t);
        match leeway {
            Leeway::None => None,
            Leeway::Slack => Some(Miss { label, cost: self.breach_price(row), most: SLACK_MW }),
            Leeway::Priced => Some(Miss { label, cost: self.breach_price(row), most: largest() }),
            Leeway::LeastBreach => {
                let earliness = 1.0 - LATE_DISCOUNT * t as f64 / self.case.periods() as f64;
                Some(Miss { label, cost: row.priority * row.scale * earliness, most: largest() })
            }
        }
    }

    /// `capacity`: Σ (the most power plus reserve, given the binaries) ≥ demand + reserve. The
    /// commitment is shared, so the row of the scenario that asks most of it implies the others'.
    fn write_capacity(&self, b: &mut Builder, ledger: &Ledger, t: usize) {
        let need = |s: usize| self.needs[s][t].capacity_mw();
        let net = |s: usize| need(s) - ledger.capacity(s, t).constant();
        let s = (0..self.needs.len()).max_by(|&a, &b| net(a).total_cmp(&net(b))).unwrap_or(0);
        b.row.add_sum(-1.0, ledger.capacity(s, t));
        b.at_most(Label::new(RowKind::Capacity, 0, t).under(s), -need(s));
    }
}
