//! Columns whose cells are one of a few words.

use crate::case::log::Log;
use crate::case::table::Sheet;
use crate::case::text::{nearest, quote, squash};

/// The words that a column may hold.
pub(in crate::case) struct Words<T: 'static> {
    /// What is said of any other word.
    pub(super) problem: &'static str,
    /// Each meaning, our word for it, and other people's words, which earn a suggestion.
    pub(super) choices: &'static [(T, &'static str, &'static str)],
}

impl<T: Copy + PartialEq + std::fmt::Debug> Words<T> {
    /// The meaning of the cell in our column `name`, unless it is empty or a fault.
    pub(super) fn read(&self, sheet: &Sheet, row: usize, name: &str, log: &mut Log) -> Option<T> {
        let word = sheet.text(row, name)?;
        // Punctuation is kept, since a sign may be meant.
        let is_it = |ours: &str| squash(&word) == ours && word.chars().all(char::is_alphanumeric);
        let found = self.choices.iter().find(|it| is_it(it.1)).map(|it| it.0);
        if found.is_none() {
            log.fault(sheet.at(row, name, self.problem, &self.respell(&word)));
        }
        found
    }

    /// Our word. A meaning with none is refused when it is read, and not taken for another.
    pub(in crate::case) fn word(&self, meaning: T) -> String {
        let known = self.choices.iter().find(|it| it.0 == meaning);
        known.map_or_else(|| format!("{meaning:?}?"), |it| it.1.to_owned())
    }

    pub(super) fn remedy(&self) -> String {
        let mut words: Vec<&str> = self.choices.iter().map(|it| it.1).collect();
        let last = words.pop().unwrap_or_default();
        format!("Write {} or {last}.", words.join(", "))
    }

    fn respell(&self, word: &str) -> String {
        let is_theirs = |words: &str| words.split(' ').any(|theirs| theirs == squash(word));
        let synonym = self.choices.iter().find(|it| is_theirs(it.2)).map(|it| it.1);
        // These are a letter or two from one of our words, and mean something else.
        let is_opposite = is_theirs("off stop no so2");
        let near = || nearest(word, self.choices.iter().map(|it| it.1)).filter(|_| !is_opposite);
        match synonym.or_else(near) {
            Some(meant) => format!("Did you mean {}? {}", quote(meant), self.remedy()),
            None => self.remedy(),
        }
    }
}
