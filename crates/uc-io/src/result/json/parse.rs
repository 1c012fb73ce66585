//! From text to the document's types, before any case is involved.

use serde::de::DeserializeOwned;
use uc_model::Rules;

use super::document::{Header, RulesEntry, Version};
use crate::case::{Diagnostic, ReadError};
use crate::result::words::{BALANCES, SECURITIES, recognise};
use crate::result::{FORMAT_VERSION, Recorded};

pub(in crate::result) fn recorded(file: &str, text: &str) -> Result<Recorded, ReadError> {
    let (header, _) = parse::<Header>(file, text)?;
    Ok(Recorded {
        rules: header.rules.map(|entry| rules(file, &entry)).transpose()?,
        step_minutes: header.step_minutes,
        first_period: header.first_period,
        periods: header.periods,
    })
}

/// The document, and the paths of the keys in it that `T` has no use for.
pub(super) fn parse<T: DeserializeOwned>(
    file: &str,
    text: &str,
) -> Result<(T, Vec<String>), ReadError> {
    // A later format may differ in any other key, so its version is the only fault to report.
    let problem = match typed::<Version>(file, text)?.0.format_version {
        Some(version) if version != FORMAT_VERSION as f64 => {
            format!("is {version}, but this version of uc reads format {FORMAT_VERSION}")
        }
        _ => return typed(file, text),
    };
    let remedy = "Install a newer uc, or solve the case again with this one.";
    Err(Diagnostic::new(file, problem, remedy).in_column("format_version").into())
}

fn typed<T: DeserializeOwned>(file: &str, text: &str) -> Result<(T, Vec<String>), ReadError> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let mut unused = Vec::new();
    // An optional key shows in the path as a `?`.
    let mut note = |path: serde_ignored::Path<'_>| unused.push(path.to_string().replace(".?", ""));
    let value =
        serde_path_to_error::deserialize(serde_ignored::Deserializer::new(&mut reader, &mut note))
            .map_err(|error| fault(file, error.inner(), &error.path().to_string()))?;
    reader.end().map_err(|error| fault(file, &error, "."))?;
    Ok((value, unused))
}

fn fault(file: &str, error: &serde_json::Error, path: &str) -> ReadError {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    let cause: String =
        cause.replace("f64", "a number").replace("usize", "a count").chars().take(200).collect();
    let (problem, remedy) = if error.is_eof() {
        ("the JSON is cut short".to_owned(), "Write or copy the file again.")
    } else if error.is_data() {
        (cause, "Correct the value; docs/results.md describes each key.")
    } else {
        (
            format!("is not valid JSON: {cause}"),
            "Correct it; note that JSON has no NaN or Infinity.",
        )
    };
    let column = match path {
        "." | "?" => error.column().to_string(),
        _ => format!("{} ({path})", error.column()),
    };
    Diagnostic::new(file, problem, remedy).on_line(error.line()).in_column(&column).into()
}

fn rules(file: &str, entry: &RulesEntry) -> Result<Rules, ReadError> {
    let mut rules = Rules::default();
    rules.shed_cost = entry.shed_cost;
    rules.carbon_price = entry.carbon_price.unwrap_or(0.0);
    if let Some(text) = &entry.balance {
        rules.balance = word(file, "rules.balance", &BALANCES, text)?;
    }
    if let Some(text) = &entry.security {
        rules.security = word(file, "rules.security", &SECURITIES, text)?;
    }
    Ok(rules)
}

/// The choice that the text at `path` names.
pub(super) fn word<T: Copy>(
    file: &str,
    path: &str,
    words: &[(&str, T)],
    text: &str,
) -> Result<T, ReadError> {
    recognise(words, text).ok_or_else(|| {
        let known: Vec<&str> = words.iter().map(|word| word.0).collect();
        let remedy = format!("Write one of: {}.", known.join(", "));
        Diagnostic::new(file, "is not a known choice", remedy)
            .in_column(path)
            .with_value(text)
            .into()
    })
}
