//! What a window of a rolling run should leave to the rest of the case.
//!
//! The case asks for a store's energy only at its own end, and for a constraint's sum only at the
//! end of a block. A window that asked nothing would use up both, and one that asked for too much
//! might have no schedule where the case has one. So each has two targets:
//!
//! | | Wanted | Needed |
//! |---|---|---|
//! | A store's energy | On the straight line from its initial energy to its final one | The least from which the final energy can still be reached |
//! | An unfinished block | Its share of the limits, widened to whole starts or periods on | The limits, less the most that the later periods could do for them |

use crate::case::{Member, Members, Unfinished};
use crate::resource::Interval;
use crate::resource::store::Store;
use crate::tolerance::ROUNDING;
use crate::{Block, Case, Constraint, Link, Quantity, Term};

#[derive(Debug, Clone, Copy)]
struct Target {
    wanted: f64,
    /// Every schedule of the whole case keeps this.
    needed: f64,
}

impl Target {
    fn at(self, given_way: f64) -> f64 {
        match given_way > 0.0 && self.wanted != self.needed {
            true => self.wanted + given_way * (self.needed - self.wanted),
            false => self.wanted,
        }
    }
}

/// The targets at the end of one window.
#[derive(Debug, Clone)]
pub struct Targets {
    stores: Vec<Target>,
    /// For each constraint whose last block is unfinished, its least and greatest value.
    blocks: Vec<Option<[Target; 2]>>,
    spare_mwh: f64,
}

impl Targets {
    /// The targets for `window`, which is a valid part of `whole` that ends before it does.
    pub fn new(whole: &Case, window: &Case) -> Self {
        let end = window.first_period - whole.first_period + window.periods();
        let (mut stores, mut spare_mwh) = (Vec::new(), 0.0);
        for item in 0..whole.storage.len() {
            let [store, now] = [whole, window].map(|case| Store::new(case, item, |_| 0));
            let share = end as f64 / whole.periods() as f64;
            let on_course = store.initial_mwh + (store.final_mwh - store.initial_mwh) * share;
            let needed = store.needed(end);
            let wanted = on_course.min(now.fullest(window.periods())).max(needed);
            spare_mwh += store.power_from(wanted - needed) * whole.step_h();
            stores.push(Target { wanted, needed });
        }
        let members = Members::new(whole);
        let block = |(constraint, now): (&Constraint, &Constraint)| {
            let block = constraint.blocks(whole).into_iter().find(|it| it.periods.end > end)?;
            let part = now.blocks(window).pop().filter(|_| block.periods.start < end)?;
            let range = |term: &Term| {
                let range: Interval =
                    term.members(&members).map(|it| rating(whole, it, term.of)).sum();
                range.times(constraint.weight(term, whole))
            };
            let each: Interval =
                constraint.terms.iter().filter(|it| it.coefficient != 0.0).map(range).sum();
            let rest = each.times((block.periods.end - end) as f64);
            let (min, max) = (block.min - rest.most, block.max - rest.least);
            let (least, most) = widened(constraint, whole, &part);
            Some([
                Target { wanted: least.max(min).min(max), needed: min },
                Target { wanted: most.min(max).max(min), needed: max },
            ])
        };
        let blocks = whole.constraints.iter().zip(&window.constraints).map(block).collect();
        Self { stores, blocks, spare_mwh }
    }

    /// Whether anything is wanted beyond what is needed.
    pub fn can_give_way(&self) -> bool {
        let all = self.stores.iter().chain(self.blocks.iter().flatten().flatten());
        all.into_iter().any(|target| target.wanted != target.needed)
    }

    /// The energy that the stores can give the grid by giving way in full.
    pub fn spare_mwh(&self) -> f64 {
        self.spare_mwh
    }

    /// Sets the window's targets: those wanted at 0, those needed at 1, or a mix of the two.
    pub fn apply(&self, window: &mut Case, given_way: f64) {
        for (store, target) in window.storage.iter_mut().zip(&self.stores) {
            store.final_mwh = Some(target.at(given_way));
        }
        for (constraint, targets) in window.constraints.iter_mut().zip(&self.blocks) {
            if let Some([min, max]) = targets.map(|pair| pair.map(|it| it.at(given_way))) {
                let is_limited = min.is_finite() || max.is_finite();
                constraint.carry.unfinished =
                    if is_limited { Unfinished::Within { min, max } } else { Unfinished::Open };
            }
        }
    }
}

/// A block's limits, widened to whole steps if its terms move only in steps. A quarter of a start
/// would forbid every start.
fn widened(constraint: &Constraint, case: &Case, block: &Block) -> (f64, f64) {
    let is_stepwise =
        constraint.terms.iter().all(|it| matches!(it.of, Quantity::On | Quantity::Start));
    let step =
        constraint.terms.iter().map(|it| constraint.weight(it, case).abs()).fold(0.0, f64::max);
    if !is_stepwise || step == 0.0 {
        return (block.min, block.max);
    }
    ((block.min / step + ROUNDING).floor() * step, (block.max / step - ROUNDING).ceil() * step)
}

/// Limits that a figure keeps in every period, whatever the state.
fn rating(case: &Case, member: Member, of: Quantity) -> Interval {
    match (member, of) {
        (Member::Generator(_), Quantity::On | Quantity::Start) => Interval::new(0.0, 1.0),
        (Member::Generator(unit), _) => Interval::new(0.0, case.generators[unit].p_max_mw),
        (Member::Renewable(source), _) => {
            let available = case.scenarios.iter().flat_map(|it| &it.renewable_mw[source]);
            Interval::new(0.0, available.copied().fold(0.0, f64::max))
        }
        (Member::Store(store), _) => {
            Interval::new(-case.storage[store].charge_mw, case.storage[store].discharge_mw)
        }
        (Member::Link(link), _) => {
            let (link, periods) = (&case.links()[link], 0..case.periods());
            let most = |limit: fn(&Link, usize) -> f64| {
                periods.clone().map(|t| limit(link, t)).fold(0.0, f64::max)
            };
            Interval::new(-most(Link::reverse_in), most(Link::max_in))
        }
        (Member::Line(line), _) => {
            let limit = case.network.as_ref().and_then(|network| network.lines[line].limit_mw);
            Interval::new(-1.0, 1.0).times(limit.unwrap_or(f64::INFINITY))
        }
    }
}
