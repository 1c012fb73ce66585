//! A JSON tree of bounded size that keeps the order of keys, and their duplicates.

use std::cell::Cell;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::case::Diagnostic;
use crate::case::decode::Text;
use crate::case::limits::{MAX_JSON_DEPTH, MAX_JSON_VALUES};

pub(in crate::case) enum Json {
    Null,
    Bool(bool),
    Number(f64),
    Text(Box<str>),
    List(Box<[Json]>),
    Object(Box<[(String, Json)]>),
}

/// Text after a file's first value.
pub(in crate::case) struct Rest {
    pub(in crate::case) fault: Diagnostic,
    pub(in crate::case) is_only_braces: bool,
}

impl Json {
    /// The file's first value, and anything after it.
    pub(in crate::case) fn parse(text: &Text) -> Result<(Self, Option<Rest>), Diagnostic> {
        let mut reader = serde_json::Deserializer::from_str(&text.content);
        let parsed = Builder { values: &Cell::new(0), depth: 0 }.deserialize(&mut reader);
        let json = parsed.map_err(|error| fault(text, &error))?;
        let rest = |error: serde_json::Error| {
            let lines = text.content.split_inclusive('\n').take(error.line().saturating_sub(1));
            let start = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            let mut bytes = text.content.bytes().skip(start);
            let is_only_braces = bytes.all(|byte| byte == b'}' || byte.is_ascii_whitespace());
            Rest { fault: fault(text, &error), is_only_braces }
        };
        Ok((json, reader.end().err().map(rest)))
    }
}

fn fault(text: &Text, error: &serde_json::Error) -> Diagnostic {
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    let line = text.content.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let from = line.char_indices().find(|&(at, _)| at + 20 >= error.column());
    let rest = line.get(error.column().saturating_sub(1)..).unwrap_or_default();
    let remedy = match error.is_eof() {
        true => "The file ends too soon: fetch or save it again.",
        false if rest.starts_with("Inf") || rest.starts_with("NaN") => {
            "JSON has no Infinity or NaN. Give a number, or leave the key out if it is no limit."
        }
        false => "Mend it there. A JSON case is a file of pglib-uc or of UnitCommitment.jl.",
    };
    let fault = Diagnostic::new(&text.file, format!("cannot be read as JSON: {cause}"), remedy)
        .on_line(error.line())
        .in_column(&error.column().max(1).to_string());
    match from {
        Some((at, _)) => fault.with_value(&line[at..]),
        None => fault,
    }
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Number(value) => write!(f, "{value}"),
            Self::Text(value) => f.write_str(value),
            Self::List(_) => f.write_str("[...]"),
            Self::Object(_) => f.write_str("{...}"),
        }
    }
}

#[derive(Clone, Copy)]
struct Builder<'a> {
    values: &'a Cell<usize>,
    depth: usize,
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Json;

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<Json, D::Error> {
        self.values.set(self.values.get() + 1);
        if self.values.get() > MAX_JSON_VALUES {
            return Err(Error::custom(format!("more than the limit of {MAX_JSON_VALUES} values")));
        }
        if self.depth >= MAX_JSON_DEPTH {
            return Err(Error::custom(format!("nested past the limit of {MAX_JSON_DEPTH} levels")));
        }
        reader.deserialize_any(Self { depth: self.depth + 1, ..self })
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json, E> {
        Ok(Json::Number(value))
    }

    fn visit_str<E>(self, value: &str) -> Result<Json, E> {
        Ok(Json::Text(value.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        let mut list = Vec::new();
        while let Some(item) = items.next_element_seed(self)? {
            list.push(item);
        }
        Ok(Json::List(list.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Json, A::Error> {
        let mut object = Vec::new();
        while let Some(key) = entries.next_key()? {
            object.push((key, entries.next_value_seed(self)?));
        }
        Ok(Json::Object(object.into()))
    }
}
