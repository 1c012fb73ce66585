//! The sparse containers of the dual simplex method.

/// A smaller entry is rounding error.
pub(super) const TINY: f64 = 1e-14;

/// A position in a vector, and the value there.
pub(super) type Entry = (u32, f64);

/// Lists that can grow, in one block of memory. One that outgrows its room moves to the end.
#[derive(Clone, Default)]
pub(super) struct Lists<T> {
    spans: Vec<Span>,
    pool: Vec<T>,
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    len: u32,
    room: u32,
}

impl<T: Copy + Default> Lists<T> {
    /// Makes these the only lists: empty, each with this much room.
    pub(super) fn reset(&mut self, rooms: impl Iterator<Item = u32>) {
        let mut end = 0;
        self.spans.clear();
        self.spans.extend(rooms.map(|room| {
            end += room;
            Span { start: end - room, len: 0, room }
        }));
        self.pool.clear();
        self.pool.resize(end as usize, T::default());
    }

    pub(super) fn count(&self) -> usize {
        self.spans.len()
    }

    /// The size of the block, with the room that is unused.
    pub(super) fn size(&self) -> usize {
        self.pool.len()
    }

    pub(super) fn add_list(&mut self, items: impl IntoIterator<Item = T>) {
        self.spans.push(Span::default());
        self.set(self.spans.len() - 1, items);
    }

    pub(super) fn set(&mut self, k: usize, items: impl IntoIterator<Item = T>) {
        let start = self.pool.len() as u32;
        self.pool.extend(items);
        let len = self.pool.len() as u32 - start;
        self.spans[k] = Span { start, len, room: len };
    }

    #[inline(always)]
    pub(super) fn at(&self, k: usize) -> &[T] {
        let Span { start, len, .. } = self.spans[k];
        &self.pool[start as usize..(start + len) as usize]
    }

    #[inline(always)]
    pub(super) fn at_mut(&mut self, k: usize) -> &mut [T] {
        let Span { start, len, .. } = self.spans[k];
        &mut self.pool[start as usize..(start + len) as usize]
    }

    #[inline(always)]
    pub(super) fn push(&mut self, k: usize, item: T) {
        let span = &mut self.spans[k];
        if span.len == span.room {
            let start = self.pool.len();
            self.pool.extend_from_within(span.start as usize..(span.start + span.len) as usize);
            (span.start, span.room) = (start as u32, 2 * span.len + 2);
            self.pool.resize(start + span.room as usize, T::default());
        }
        self.pool[(span.start + span.len) as usize] = item;
        span.len += 1;
    }

    pub(super) fn clear(&mut self, k: usize) {
        self.spans[k].len = 0;
    }
}

impl Lists<Entry> {
    /// Takes the entry at this position out of list `k`, and returns its value.
    #[inline(always)]
    pub(super) fn take(&mut self, k: usize, position: u32) -> Option<f64> {
        let list = self.at_mut(k);
        let at = list.iter().rposition(|entry| entry.0 == position)?;
        let value = list[at].1;
        list[at] = list[list.len() - 1];
        self.spans[k].len -= 1;
        Some(value)
    }

    /// Makes these the rows of a matrix of which `columns` are the columns.
    pub(super) fn transpose(&mut self, columns: &Self, rows: usize) {
        let mut lengths = vec![0; rows];
        let entries =
            || (0..columns.count()).flat_map(|j| columns.at(j).iter().map(move |it| (j, it)));
        entries().for_each(|(_, entry)| lengths[entry.0 as usize] += 1);
        self.reset(lengths.into_iter());
        entries().for_each(|(j, &(i, value))| self.push(i as usize, (j as u32, value)));
    }
}

/// A dense vector that lists where it is not 0.
#[derive(Clone, Default)]
pub(super) struct Vector {
    pub(super) values: Vec<f64>,
    pub(super) support: Vec<u32>,
}

impl Vector {
    pub(super) fn clear(&mut self) {
        self.support.drain(..).for_each(|i| self.values[i as usize] = 0.0);
    }

    /// A sum that cancels keeps a trace, so that its position is not listed twice.
    #[inline(always)]
    pub(super) fn add(&mut self, i: u32, value: f64) {
        let own = &mut self.values[i as usize];
        if *own == 0.0 {
            self.support.push(i);
        }
        *own += value;
        if *own == 0.0 {
            *own = TINY * TINY;
        }
    }

    #[inline(always)]
    pub(super) fn add_multiple(&mut self, factor: f64, entries: &[Entry]) {
        entries.iter().for_each(|&(i, value)| self.add(i, factor * value));
    }

    #[inline(always)]
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> + Clone {
        self.support.iter().map(|&i| (i, self.values[i as usize]))
    }
}

/// A set of numbers that is emptied from one end, while numbers further on are added.
#[derive(Clone, Default)]
pub(super) struct Agenda {
    words: Vec<u64>,
    /// A bit for each word that is not 0.
    summary: Vec<u64>,
}

impl Agenda {
    pub(super) fn make_room(&mut self, numbers: usize) {
        self.words.resize(numbers.div_ceil(64), 0);
        self.summary.resize(self.words.len().div_ceil(64), 0);
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, number: u32) {
        self.words[number as usize / 64] |= 1 << (number % 64);
        self.summary[number as usize / 4096] |= 1 << (number / 64 % 64);
    }

    /// Removes the least number if `RISING`, and else the greatest. `passed` begins at 0.
    #[inline(always)]
    pub(super) fn pop<const RISING: bool>(&mut self, passed: &mut usize) -> Option<usize> {
        let end = |bits: u64| if RISING { bits.trailing_zeros() } else { bits.ilog2() } as usize;
        while *passed < self.summary.len() {
            let group = if RISING { *passed } else { self.summary.len() - 1 - *passed };
            if self.summary[group] == 0 {
                *passed += 1;
                continue;
            }
            let word = 64 * group + end(self.summary[group]);
            let bit = end(self.words[word]);
            self.words[word] ^= 1 << bit;
            self.summary[group] ^= u64::from(self.words[word] == 0) << (word % 64);
            return Some(64 * word + bit);
        }
        None
    }
}

/// Scores that change a few at a time, and the highest of them.
#[derive(Clone, Default)]
pub(super) struct Ranking {
    scores: Vec<f32>,
    /// At least the highest score of each block.
    ceilings: Vec<f32>,
}

const BLOCK: usize = 128;

impl Ranking {
    pub(super) fn reset(&mut self, len: usize) {
        (self.scores, self.ceilings) = (vec![0.0; len], vec![0.0; len.div_ceil(BLOCK)]);
    }

    #[inline(always)]
    pub(super) fn set(&mut self, i: usize, score: f32) {
        self.scores[i] = score;
        let ceiling = &mut self.ceilings[i / BLOCK];
        *ceiling = if score > *ceiling { score } else { *ceiling };
    }

    /// The position of the highest score, if that is above 0.
    pub(super) fn highest(&mut self) -> Option<usize> {
        // Scores are not negative, so their bits are in the same order, and vectorise.
        let most =
            |all: &[f32]| f32::from_bits(all.iter().map(|it| it.to_bits()).max().unwrap_or(0));
        let (mut best, mut score) = (None, 0.0);
        let top = most(&self.ceilings);
        let first = self.ceilings.iter().position(|&it| it == top)?;
        for block in [first].into_iter().chain(0..self.ceilings.len()) {
            if self.ceilings[block] > score {
                let scores =
                    &self.scores[block * BLOCK..self.scores.len().min((block + 1) * BLOCK)];
                self.ceilings[block] = most(scores);
                if self.ceilings[block] > score {
                    (best, score) = (Some(block), self.ceilings[block]);
                }
                if score == top {
                    break;
                }
            }
        }
        let start = best? * BLOCK;
        self.scores[start..].iter().position(|&it| it == score).map(|at| start + at)
    }
}
