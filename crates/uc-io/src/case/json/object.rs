//! Takes typed values from a JSON object, and logs each fault under its path.
//!
//! A number that is missing or faulty reads as NaN, so that reading goes on to the next fault.

use std::collections::HashSet;

use super::tree::Json;
use crate::case::Diagnostic;
use crate::case::log::Log;
use crate::case::text::{nearest, quote, shorten, suggest};

pub(in crate::case) struct Object<'a> {
    file: &'a str,
    /// The name of the file's format.
    format: &'static str,
    path: String,
    pub(in crate::case) entries: &'a [(String, Json)],
}

impl<'a> Object<'a> {
    /// The top level of a file.
    pub(in crate::case) fn new(
        file: &'a str,
        format: &'static str,
        json: &'a Json,
        log: &mut Log,
    ) -> Option<Self> {
        Self::at_path(file, format, String::new(), json, log)
    }

    fn at_path(
        file: &'a str,
        format: &'static str,
        path: String,
        json: &'a Json,
        log: &mut Log,
    ) -> Option<Self> {
        let Json::Object(entries) = json else {
            let fault = Diagnostic::new(file, "is not an object", "Write it as {\"key\": value}.");
            let place = if path.is_empty() { "the top level" } else { &path };
            log.fault(fault.in_column(place).with_value(&json.to_string()));
            return None;
        };
        let object = Self { file, format, path, entries };
        let mut seen = HashSet::new();
        for (key, _) in entries.iter().filter(|(key, _)| !seen.insert(key)) {
            log.fault(object.at(key, "the key appears twice", "Rename or remove one of them."));
        }
        Some(object)
    }

    fn path_to(&self, key: &str) -> String {
        if self.path.is_empty() { shorten(key) } else { format!("{}.{}", self.path, shorten(key)) }
    }

    /// A message about the value under `key`.
    pub(in crate::case) fn at(&self, key: &str, problem: &str, remedy: &str) -> Diagnostic {
        Diagnostic::new(self.file, problem, remedy).in_column(&self.path_to(key))
    }

    /// Warns of every key but these.
    pub(in crate::case) fn expect_only(&self, known: &[&str], log: &mut Log) {
        for (key, _) in self.entries.iter().filter(|(key, _)| !known.contains(&key.as_str())) {
            let candidates = if log.is_crowded() { &[] } else { known };
            let remedy = suggest(key, candidates.iter().copied(), "Remove it.");
            log.warn(self.unknown(key, &remedy));
        }
    }

    /// The warning for a key that the format does not have.
    pub(in crate::case) fn unknown(&self, key: &str, remedy: &str) -> Diagnostic {
        self.at(key, &format!("{} has no such key, so it is not read", self.format), remedy)
    }

    pub(in crate::case) fn find(&self, key: &str) -> Option<&'a Json> {
        self.entries.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub(in crate::case) fn require(&self, key: &str, log: &mut Log) -> Option<&'a Json> {
        let found = self.find(key);
        if found.is_none() {
            let keys = if log.is_crowded() { &[] } else { self.entries };
            let keys = keys.iter().map(|(name, _)| name.as_str());
            let remedy = match nearest(key, keys.filter(|k| strsim::levenshtein(k, key) <= 2)) {
                Some(near) => format!("Add it, or rename {} if that is meant.", quote(near)),
                None => format!("Add it: {} has no default for it.", self.format),
            };
            log.fault(self.at(key, "the key is missing", &remedy));
        }
        found
    }

    pub(in crate::case) fn child(&self, key: &str, json: &'a Json, log: &mut Log) -> Option<Self> {
        Self::at_path(self.file, self.format, self.path_to(key), json, log)
    }

    pub(in crate::case) fn object(&self, key: &str, log: &mut Log) -> Option<Self> {
        self.child(key, self.require(key, log)?, log)
    }

    pub(in crate::case) fn as_number(
        &self,
        key: impl Fn() -> String,
        json: &Json,
        log: &mut Log,
    ) -> f64 {
        if let Json::Number(value) = json {
            return *value;
        }
        let fault = self.at(&key(), "is not a number", "Write a number, without quotes.");
        log.fault(fault.with_value(&json.to_string()));
        f64::NAN
    }

    pub(in crate::case) fn number(&self, key: &str, log: &mut Log) -> f64 {
        self.require(key, log).map_or(f64::NAN, |json| self.as_number(|| key.into(), json, log))
    }

    /// A whole number of periods.
    pub(in crate::case) fn count(&self, key: &str, log: &mut Log) -> f64 {
        let value = self.number(key, log);
        if value < 0.0 || value.fract() > 0.0 {
            let fault = self.at(key, "is not a count of periods", "Write 0, 1, 2 and so on.");
            log.fault(fault.with_value(&value.to_string()));
            return f64::NAN;
        }
        value
    }

    pub(in crate::case) fn as_flag(
        &self,
        key: impl Fn() -> String,
        json: &Json,
        log: &mut Log,
    ) -> Option<bool> {
        match json {
            Json::Bool(value) => Some(*value),
            Json::Number(value) if *value == 0.0 || *value == 1.0 => Some(*value == 1.0),
            other => {
                let fault = self.at(
                    &key(),
                    "is neither 0 nor 1",
                    "Write 1 or true for yes, or 0 or false for no.",
                );
                log.fault(fault.with_value(&other.to_string()));
                None
            }
        }
    }

    pub(in crate::case) fn flag(&self, key: &str, log: &mut Log) -> Option<bool> {
        self.as_flag(|| key.into(), self.require(key, log)?, log)
    }

    pub(in crate::case) fn as_text(
        &self,
        key: &str,
        json: &'a Json,
        log: &mut Log,
    ) -> Option<&'a str> {
        if let Json::Text(text) = json {
            return Some(text);
        }
        log.fault(self.at(key, "is not text", "Write it in quotes.").with_value(&json.to_string()));
        None
    }

    pub(in crate::case) fn as_list(
        &self,
        key: &str,
        json: &'a Json,
        log: &mut Log,
    ) -> Option<&'a [Json]> {
        if let Json::List(items) = json {
            return Some(items);
        }
        let fault = self.at(key, "is not a list", "Write it as [first, second, ...].");
        log.fault(fault.with_value(&json.to_string()));
        None
    }

    /// A list that is not empty.
    pub(in crate::case) fn list(&self, key: &str, log: &mut Log) -> Option<&'a [Json]> {
        let items = self.as_list(key, self.require(key, log)?, log)?;
        if items.is_empty() {
            log.fault(self.at(key, "the list is empty", "Give at least one entry."));
        }
        Some(items).filter(|items| !items.is_empty())
    }

    /// Whether a list has this length, which it must.
    pub(in crate::case) fn has_length<T>(
        &self,
        key: &str,
        items: &[T],
        length: usize,
        log: &mut Log,
    ) -> bool {
        if items.len() != length {
            let problem = format!("has {} values, where {length} are needed", items.len());
            log.fault(self.at(key, &problem, "Give one value for each entry."));
        }
        items.len() == length
    }

    pub(in crate::case) fn as_numbers(
        &self,
        key: &str,
        items: &[Json],
        length: usize,
        log: &mut Log,
    ) -> Vec<f64> {
        if !self.has_length(key, items, length, log) {
            return vec![f64::NAN; length];
        }
        let number = |(at, item)| self.as_number(|| format!("{key}[{at}]"), item, log);
        items.iter().enumerate().map(number).collect()
    }

    /// A list of `length` numbers.
    pub(in crate::case) fn numbers(&self, key: &str, length: usize, log: &mut Log) -> Vec<f64> {
        match self.list(key, log) {
            Some(items) => self.as_numbers(key, items, length, log),
            None => vec![f64::NAN; length],
        }
    }

    /// A list of objects that each have these two numbers.
    pub(in crate::case) fn pairs(
        &self,
        key: &str,
        keys: [&str; 2],
        log: &mut Log,
    ) -> Vec<[f64; 2]> {
        let items = self.list(key, log).unwrap_or_default();
        let pair = |(at, item)| match self.child(&format!("{key}[{at}]"), item, log) {
            Some(entry) => {
                entry.expect_only(&keys, log);
                keys.map(|key| entry.number(key, log))
            }
            None => [f64::NAN; 2],
        };
        items.iter().enumerate().map(pair).collect()
    }
}
