//! What the two sides of a `--map` may say beyond a column and a heading.

use super::bind::is_mapped_from;
use crate::case::text::squash;
use crate::case::{ColumnMap, ReadOptions};

/// Stands on the left for a column that is not to be read.
pub(super) const UNUSED: &str = "unused";

/// Whether a heading is mapped to [`UNUSED`].
pub(super) fn is_left_out(header: &str, options: &ReadOptions) -> bool {
    let last = options.maps.iter().rfind(|map| is_mapped_from(&map.theirs, header));
    last.is_some_and(|map| squash(&map.column) == UNUSED)
}

/// The headings that a map names. Only the demand may be a sum, as in `demand_mw=North+South`.
pub(in crate::case) fn terms<'a>(map: &'a ColumnMap, headers: &[String]) -> Vec<&'a str> {
    let is_whole = headers.iter().any(|header| is_mapped_from(&map.theirs, header));
    match squash(&map.column).starts_with("demand") && !is_whole {
        true => map.theirs.split('+').map(str::trim).collect(),
        false => vec![&map.theirs],
    }
}

/// The options with a map for each term of a sum.
pub(super) fn expand(options: &ReadOptions, headers: &[String]) -> ReadOptions {
    let split = |map| terms(map, headers).into_iter().map(|it| ColumnMap::new(&map.column, it));
    ReadOptions { maps: options.maps.iter().flat_map(split).collect(), ..options.clone() }
}
