//! From lines to fields and numbers.

use crate::tolerance::NO_BOUND;

/// Where the six fields of the fixed format lie, in characters from 0. The numbers may run on
/// into the space after them.
const FIXED_FIELDS: [(usize, usize); 6] =
    [(1, 3), (4, 12), (14, 22), (24, 39), (39, 47), (49, usize::MAX)];

/// How a line divides into fields.
#[derive(Clone, Copy)]
pub(super) enum Layout {
    Free,
    Fixed,
}

/// The fields of a data line that are not blank, up to any comment.
///
/// A name may start with `$` too. So a word that does starts a comment only if `takes_name`, given
/// the fields before it and the word, says that no such name can stand there.
pub(super) fn fields(
    line: &str,
    layout: Layout,
    takes_name: impl Fn(&[&str], &str) -> bool,
) -> Result<Vec<&str>, String> {
    let starts_comment = |before: &[&str], field: &str| {
        let is_marked =
            field.strip_prefix('$').map(|rest| rest.is_empty() || rest.starts_with(' '));
        is_marked.is_some_and(|is_lone| is_lone || !takes_name(before, field))
    };
    let mut fields = Vec::new();
    let Layout::Fixed = layout else {
        for field in line.split_whitespace() {
            if starts_comment(&fields, field) {
                break;
            }
            fields.push(field);
        }
        return Ok(fields);
    };
    // A name starts in the first column of its field, so any other `$` after a space is a comment.
    let is_name_column = |at: usize| [4, 14, 39].contains(&line[..at].chars().count());
    let comment = line.match_indices(" $").find(|(at, _)| !is_name_column(at + 1));
    let line = comment.map_or(line, |(at, _)| &line[..at]);
    let offset = |position| line.char_indices().nth(position).map_or(line.len(), |(at, _)| at);
    let mut done = 0;
    for (first, last) in FIXED_FIELDS {
        let (first, last) = (offset(first), offset(last));
        if !line[done..first].trim().is_empty() || line.contains('\t') {
            return Err("names hold spaces, so the format must be fixed, but this line's fields \
                        do not start in columns 2, 5, 15, 25, 40 and 50"
                .to_owned());
        }
        let field = line[first..last].trim();
        if starts_comment(&fields, field) {
            break;
        }
        fields.extend(Some(field).filter(|field| !field.is_empty()));
        done = last;
    }
    Ok(fields)
}

/// A line that holds one keyword or name, without any comment after it.
pub(super) fn before_comment(line: &str) -> &str {
    let line = line.trim();
    let starts_word = |&(at, _): &(usize, &str)| line[..at].ends_with(char::is_whitespace);
    line.match_indices('$').find(starts_word).map_or(line, |(at, _)| line[..at].trim_end())
}

/// A number that may be infinite.
pub(super) fn limit(field: &str) -> Result<f64, String> {
    number(field).map(|value| if value.abs() >= NO_BOUND { value * f64::INFINITY } else { value })
}

/// A number that must be finite.
pub(super) fn coefficient(field: &str) -> Result<f64, String> {
    let value = number(field)?;
    if value.is_finite() { Ok(value) } else { Err(format!("`{field}` must be finite")) }
}

fn number(field: &str) -> Result<f64, String> {
    // Fortran writes the exponent of a double with a D.
    let value = field.parse::<f64>().or_else(|_| field.replace(['D', 'd'], "e").parse());
    value.ok().filter(|value| !value.is_nan()).ok_or_else(|| {
        let has_comma = field.contains(',') && field.replace(',', "").parse::<f64>().is_ok();
        let remedy = if has_comma { "; write it with a decimal point and no commas" } else { "" };
        format!("`{field}` is not a number{remedy}")
    })
}
