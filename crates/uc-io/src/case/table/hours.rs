//! Headings that are the hours of a day, or the periods of a case.

use super::bind::split_bracket;
use crate::case::calendar;
use crate::case::text::squash;

const DAY: i64 = 86_400;
const PREFIXES: &str = "h he hb hr hh hour hourending hourbeginning t p sp period interval x";
/// How many numbered periods can make a day.
const PER_DAY: [usize; 5] = [24, 48, 96, 144, 288];

/// Columns that follow each other in time.
pub(in crate::case) struct Run {
    pub(in crate::case) columns: Vec<usize>,
    /// Whether they are headed 1, 2, 3 and not by clock times.
    pub(in crate::case) is_numbered: bool,
    /// Whether they make one whole day, from midnight.
    pub(in crate::case) is_day: bool,
}

/// The number in `7`, `H07`, `Hour 7`, `7h` or `7-8`.
fn number(heading: &str) -> Option<i64> {
    let (prefix, rest) = heading.split_at(heading.find(|c: char| c.is_ascii_digit())?);
    let first = rest.split(['-', '–']).next()?.trim_end_matches(['h', 'H', ' ']);
    let is_known = prefix.is_empty() || PREFIXES.split(' ').any(|it| it == squash(prefix));
    let is_whole = |it: &f64| is_known && it.fract() == 0.0 && *it < 2e4;
    calendar::count(first).filter(is_whole).map(|it| it as i64)
}

fn clock(heading: &str) -> Option<i64> {
    calendar::moment(heading).filter(|moment| moment.dates.is_none())?.clock
}

/// Whether a heading could be one of a run.
pub(in crate::case) fn is_hour(heading: &str) -> bool {
    let (stem, _) = split_bracket(heading);
    number(&stem).or_else(|| clock(&stem)).is_some()
}

impl Run {
    /// The headings that are numbers or clock times, if these go evenly from the start of a
    /// day. Those that start one step later are the ends of the same periods.
    pub(in crate::case) fn among<'a>(headings: impl Iterator<Item = &'a str>) -> Option<Self> {
        let (mut numbers, mut clocks) = (Vec::new(), Vec::new());
        for (at, (stem, _)) in headings.map(split_bracket).enumerate() {
            match number(&stem) {
                Some(number) => numbers.push((at, number)),
                None => clocks.extend(clock(&stem).map(|seconds| (at, seconds))),
            }
        }
        // A midnight that follows the evening ends the day.
        if let [(_, first), .., (_, before), (_, last @ 0)] = &mut clocks[..]
            && *first + *before == DAY
            && first < before
        {
            *last = DAY;
        }
        // Columns may be in any order, but 7 to 24 and then 1 to 6 reach into the next day.
        if let [(_, first), .., (_, last)] = numbers[..]
            && last + 1 == first
            && numbers.windows(2).filter(|pair| pair[1].1 != pair[0].1 + 1).count() == 1
        {
            return None;
        }
        numbers.sort_by_key(|it| it.1);
        let rises = |found: &[(usize, i64)], step: i64| {
            let from = |first| (first..).zip(found).all(|(n, it)| it.1 == n * step);
            found.len() > 1 && (from(0) || from(1))
        };
        // Some markets write hours as 0100 to 2400.
        let is_numbered = rises(&numbers, 1) || rises(&numbers, 100);
        let step = DAY / clocks.len().max(1) as i64;
        if !(is_numbered || (clocks.len() > 3 && step % 60 == 0 && rises(&clocks, step))) {
            return None;
        }
        let found = if is_numbered { numbers } else { clocks };
        // There may be columns for the extra hour of the day on which clocks go back.
        let fits = |day: &usize| [*day, day + day / 24].contains(&found.len());
        let is_day = !is_numbered || PER_DAY.iter().any(fits);
        Some(Self { columns: found.into_iter().map(|it| it.0).collect(), is_numbered, is_day })
    }

    /// The columns of an ordinary day.
    pub(in crate::case) fn day(&self) -> &[usize] {
        let usual = PER_DAY.into_iter().rfind(|&day| self.is_numbered && day <= self.columns.len());
        &self.columns[..usual.unwrap_or(self.columns.len())]
    }
}
