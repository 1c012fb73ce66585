//! Rounding cuts on the capacity that is on.
//!
//! In each period the units' capacities `g_i`, which depend on their states, must sum to some need
//! `b`. For any references `r_i` and divisor `δ`, mixed-integer rounding (Nemhauser and Wolsey) gives
//!
//! ```text
//! Σ_i F(g_i − r_i) ≥ ⌈β⌉,   β = (b − Σ_i r_i)/δ,   F(a) = ⌊a/δ⌋ + min(frac(a/δ), frac(β))/frac(β)
//! ```
//!
//! With units of about the size `δ`, that is a least count of them. With a large `δ` it is a cover.
//! A reserve product gives such a sum too, of what each unit can hold of it.

use uc_model::decomposition::Row;

use super::levels::{Cause, Item, Level};
use super::node::Node;
use super::row::{CommitmentRow, Mix, Term};
use super::setting::Setting;

/// A cut is kept if the mix is this far from it, in units.
const LEAST_DEPTH: f64 = 0.02;
/// A `β` this near a whole number, or a divisor below this share of a usual unit, gives a cut that
/// is too weak or too steep.
const LEAST_FRACTION: f64 = 0.002;
/// The largest so many steps between levels are tried as divisors, each with other references for
/// the first so many classes.
const MOST_TRIES: (usize, usize) = (10, 20);

/// The function `F`, and `⌈β⌉`.
#[derive(Clone, Copy)]
struct Rounding {
    divisor: f64,
    fraction: f64,
    least: f64,
}

impl Rounding {
    fn new(need: f64, divisor: f64) -> Option<Self> {
        let fraction = (need / divisor).rem_euclid(1.0);
        (LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&fraction).then(|| Self {
            divisor,
            fraction,
            least: (need / divisor).ceil(),
        })
    }

    fn of(self, mw: f64) -> f64 {
        let whole = (mw / self.divisor).floor();
        whole + ((mw / self.divisor - whole) / self.fraction).min(1.0)
    }
}

/// One period's need for capacity.
struct Knapsack<'a> {
    setting: &'a Setting<'a>,
    t: usize,
    /// The classes that the mix spreads over several levels, and the others that could change.
    split: Vec<Item>,
    settled: Vec<Item>,
    /// The need, less the references of all but the split classes.
    need: f64,
}

impl<'a> Knapsack<'a> {
    fn new(
        setting: &'a Setting<'a>,
        node: &Node,
        mix: &Mix,
        (t, row): (usize, Option<&Row>),
        need: f64,
    ) -> Self {
        let mut this = Self { setting, t, split: Vec::new(), settled: Vec::new(), need };
        for (class, states) in node.states.iter().enumerate() {
            if states[t] == Some(false) {
                let offline = row.map_or(0.0, |row| setting.unit(class).most_held_for(row, None));
                this.need -= setting.members(class) * offline;
                continue;
            }
            let item = Item::new(setting, states, mix, class, (t, row));
            if item.used().count() > 1 {
                this.split.push(item);
                continue;
            }
            this.need -= setting.members(class) * item.reference;
            if states[t].is_none() || item.levels.len() > 2 {
                this.settled.push(item);
            }
        }
        this
    }

    fn rounding(&self, divisor: f64) -> Option<Rounding> {
        let references: f64 =
            self.split.iter().map(|it| self.setting.members(it.class) * it.reference).sum();
        Rounding::new(self.need - references, divisor)
    }

    /// How far the mix is from the cut.
    fn depth(&self, divisor: f64) -> f64 {
        let Some(rounding) = self.rounding(divisor) else { return f64::NEG_INFINITY };
        let (mut violation, mut norm) = (rounding.least, 1e-9);
        for item in &self.split {
            let value = |level: &Level| rounding.of(level.mw - item.reference);
            violation -= item.used().map(|level| level.units * value(level)).sum::<f64>();
            norm += item.used().map(|level| value(level).powi(2)).sum::<f64>();
        }
        violation / norm.sqrt()
    }

    /// The depth and the divisor of the deepest cut that is found. Its references are left in place.
    fn deepest(&mut self) -> Option<(f64, f64)> {
        let mut divisors = Vec::new();
        for item in &self.split {
            divisors.extend(item.used().map(|level| (level.mw - item.reference).abs()));
        }
        divisors.retain(|&mw| mw > LEAST_FRACTION * self.setting.unit_mw);
        divisors.sort_by(|a, b| b.total_cmp(a));
        divisors.dedup();
        let mut best: Option<(f64, f64, Vec<f64>)> = None;
        let first: Vec<f64> = self.split.iter().map(|it| it.reference).collect();
        for divisor in divisors.into_iter().take(MOST_TRIES.0) {
            self.split.iter_mut().zip(&first).for_each(|(item, &mw)| item.reference = mw);
            let mut depth = self.depth(divisor);
            for k in 0..self.split.len().min(MOST_TRIES.1) {
                for mw in self.split[k].used().map(|level| level.mw).collect::<Vec<_>>() {
                    let before = std::mem::replace(&mut self.split[k].reference, mw);
                    match (mw != before).then(|| self.depth(divisor)) {
                        Some(now) if now > depth + 1e-9 => depth = now,
                        _ => self.split[k].reference = before,
                    }
                }
            }
            if best.as_ref().is_none_or(|best| depth > best.0) {
                best = Some((depth, divisor, self.split.iter().map(|it| it.reference).collect()));
            }
        }
        let (depth, divisor, references) = best?;
        self.split.iter_mut().zip(references).for_each(|(item, mw)| item.reference = mw);
        Some((depth, divisor))
    }

    fn cut(&self, divisor: f64) -> Option<CommitmentRow> {
        let (rounding, t, mut terms) = (self.rounding(divisor)?, self.t, Vec::new());
        let mut lower = rounding.least;
        for Item { class, levels, reference } in self.split.iter().chain(&self.settled) {
            let value = |level: &Level| rounding.of(level.mw - reference);
            let (off, full) = (value(&levels[0]), value(&levels[1]));
            let term =
                |period: usize, on: f64, start: f64| Term { class: *class, period, on, start };
            lower -= self.setting.members(*class) * off;
            for level in levels {
                let loss = full - value(level);
                match level.cause {
                    Cause::Full => terms.push(term(t, full - off, 0.0)),
                    _ if loss == 0.0 => {}
                    Cause::Off => {}
                    Cause::Start(first) => terms.push(term(first, 0.0, -loss)),
                    Cause::Stop => terms.extend([term(t, -loss, 0.0), term(t + 1, loss, -loss)]),
                }
            }
        }
        terms.sort_by_key(|term| term.class);
        Some(CommitmentRow {
            terms,
            lower: lower - 1e-9 * lower.abs(),
            upper: f64::INFINITY,
            is_cut: true,
        })
    }
}

/// The deepest cut of each need that the mix breaks, deepest first. They hold within the node.
pub(super) fn separate(setting: &Setting, node: &Node, mix: &Mix) -> Vec<CommitmentRow> {
    let of_capacity = setting.capacity_needs.iter().enumerate().map(|(t, &mw)| ((t, None), mw));
    let priced = setting.product_needs.iter().filter(|need| node.duals.of_case[need.0] > 0.0);
    let of_products =
        priced.map(|&(r, mw)| ((setting.rows[r].periods().start, Some(&setting.rows[r])), mw));
    let of_need = |(place, need)| {
        let mut knapsack = Knapsack::new(setting, node, mix, place, need);
        let (depth, divisor) = knapsack.deepest().filter(|it| it.0 > LEAST_DEPTH)?;
        Some((depth, knapsack.cut(divisor)?))
    };
    let mut cuts: Vec<(f64, CommitmentRow)> =
        of_capacity.chain(of_products).filter_map(of_need).collect();
    cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
    cuts.into_iter().map(|cut| cut.1).collect()
}
