//! What the two sides of a `--map` may say beyond a column and a heading.

use std::path::Path;

use super::bind::is_mapped_from;
use crate::case::text::squash;
use crate::case::{ColumnMap, ReadOptions};

/// The headings that a map names. Only the demand may be a sum, as in `demand_mw=North+South`.
pub(in crate::case) fn terms<'a>(map: &'a ColumnMap, headers: &[String]) -> Vec<&'a str> {
    let is_whole = headers.iter().any(|header| is_mapped_from(&map.theirs, header));
    match squash(&map.column).starts_with("demand") && !is_whole {
        true => map.theirs.split('+').map(str::trim).collect(),
        false => vec![&map.theirs],
    }
}

/// A heading as it applies in a file. `units.csv:Power` is `Power` there, and in no other file.
pub(super) fn within<'a>(theirs: &'a str, file: &str) -> &'a str {
    let name = Path::new(file).file_name().unwrap_or_default();
    theirs.split_once(':').filter(|it| name.eq_ignore_ascii_case(it.0)).map_or(theirs, |it| it.1)
}

/// The options for one table, with a map for each term of a sum.
pub(super) fn expand(options: &ReadOptions, file: &str, headers: &[String]) -> ReadOptions {
    let mut maps = Vec::new();
    for map in &options.maps {
        let terms = terms(map, headers).into_iter();
        maps.extend(terms.map(|theirs| ColumnMap::new(&map.column, within(theirs, file))));
    }
    ReadOptions { maps, ..options.clone() }
}
