//! The moves that annealing tries: one unit changes near an open state, and up to two partners
//! make up for it.

use fastrand::Rng;

use super::pattern::{Pattern, extent, interval, is_on};
use super::space::{Cell, Space};

/// How the first unit changes the spell that holds its state.
#[derive(Clone, Copy)]
enum Lead {
    /// Reverses all of it.
    WholeSpell,
    /// Reverses a few of its first periods, or its last.
    TrimStart,
    TrimEnd,
    /// Reverses it from the state to its nearer end.
    ToNearerEnd,
    /// Reverses a few periods from the state on.
    Inside,
}

/// How a partner changes, in a period that the first unit changed.
#[derive(Clone, Copy)]
enum Reply {
    WholeSpell,
    OnePeriod,
    /// Trades states with the first unit. A second partner takes the same periods instead.
    Trade,
    /// Reverses the periods that the first unit did.
    SamePeriods,
}

// Each list is drawn from evenly, so an entry that is repeated is that much likelier.
const LEADS: [Lead; 8] = {
    use Lead::*;
    [WholeSpell, WholeSpell, TrimStart, TrimStart, TrimEnd, TrimEnd, ToNearerEnd, Inside]
};
const REPLIES: [Reply; 6] = {
    use Reply::*;
    [WholeSpell, OnePeriod, Trade, SamePeriods, SamePeriods, SamePeriods]
};
const PARTNER_COUNTS: [usize; 8] = [0, 0, 1, 1, 1, 1, 2, 2];
/// One move in so many slides the spell by a period, which its minimum time may not allow in two.
const SLIDE_ODDS: u8 = 8;
/// One second partner in so many goes the same way as the first unit.
const SAME_WAY_ODDS: u8 = 3;
/// How often to draw for a partner that is able to reply.
const PARTNER_DRAWS: usize = 6;

/// The most units in one move.
pub(super) const MOST_CHANGES: usize = 3;

/// A unit's new pattern.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub(super) item: usize,
    pub(super) bits: Pattern,
}

fn draw<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Replaces `changes` by a random move from these patterns.
pub(super) fn propose(
    space: &Space,
    patterns: &[Pattern],
    random: &mut Rng,
    changes: &mut Vec<Change>,
) {
    let cell = draw(random, &space.cells);
    let (old, new) = (patterns[cell.item], lead(space, cell, patterns[cell.item], random));
    changes.clear();
    changes.push(Change { item: cell.item, bits: new });
    let changed = extent(old ^ new);
    for partner in 0..draw(random, &PARTNER_COUNTS) {
        let t = random.usize(changed.clone());
        let wanted = is_on(new, t) == (partner > 0 && random.u8(..SAME_WAY_ODDS) == 0);
        let is_able = |&other: &usize| {
            is_on(patterns[other], t) != wanted && changes.iter().all(|change| change.item != other)
        };
        let mut drawn =
            (0..PARTNER_DRAWS).filter_map(|_| random.choice(&space.partners[t]).copied());
        let Some(item) = drawn.find(is_able) else { return };
        let (rules, theirs) = (&space.rules[item], patterns[item]);
        let bits = match draw(random, &REPLIES) {
            Reply::WholeSpell => rules.set(theirs, rules.spell(theirs, t), wanted, false),
            Reply::OnePeriod => rules.set(theirs, t..t + 1, wanted, random.bool()),
            Reply::Trade if partner == 0 => {
                let (from_here, up_to_here, all) =
                    (interval(t..rules.periods), interval(0..t + 1), !0);
                let traded = draw(random, &[from_here, up_to_here, all]) & (old ^ theirs);
                changes[0].bits = old ^ traded;
                return changes.push(Change { item, bits: theirs ^ traded });
            }
            Reply::Trade | Reply::SamePeriods => {
                rules.set(theirs, changed.clone(), wanted, random.bool())
            }
        };
        changes.push(Change { item, bits });
    }
}

fn lead(space: &Space, Cell { item, t }: Cell, old: Pattern, random: &mut Rng) -> Pattern {
    let rules = &space.rules[item];
    let spell = rules.spell(old, t);
    let (first, end) = (spell.start, spell.end);
    if random.u8(..SLIDE_ODDS) == 0 && first > 0 && end < rules.periods {
        let (gained, lost) = if random.bool() { (first - 1, end - 1) } else { (end, first) };
        return old ^ (1 << gained) ^ (1 << lost);
    }
    // Each further period is half as likely.
    let few = 1 + (random.u32(..).trailing_zeros() as usize).min(spell.len() - 1);
    let periods = match draw(random, &LEADS) {
        Lead::WholeSpell => spell,
        Lead::TrimStart => first..first + few,
        Lead::TrimEnd => end - few..end,
        Lead::ToNearerEnd if t - first < end - t => first..t + 1,
        Lead::ToNearerEnd => t..end,
        Lead::Inside => t..(t + few).min(end),
    };
    rules.set(old, periods, !is_on(old, t), random.bool())
}
