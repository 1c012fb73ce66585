//! Walks through the file, and hands each line to its section.

use super::MpsError;
use super::draft::Draft;
use super::quadratic::Listing;
use super::text::{self, Layout};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    Quadratic(Listing),
    /// Harmless while empty. Holds what its lines would describe.
    Unsupported(&'static str),
    End,
}

pub(super) fn read(text: &str, layout: Layout) -> Result<Draft<'_>, MpsError> {
    let mut draft = Draft::default();
    let mut section = Section::Name;
    for (number, line) in (1..).zip(text.lines()) {
        draft.line = number;
        if let Some(comment) = comment(line, section) {
            draft.sense.read_comment(comment, number);
            continue;
        }
        let outcome = match header(line) {
            Some((next, argument)) => {
                section = next;
                open(&mut draft, section, argument)
            }
            None => data(&mut draft, section, line, layout),
        };
        outcome.map_err(|cause| MpsError { line: number, cause })?;
    }
    if section != Section::End {
        let cause = "the file ends without ENDATA; it may have been cut short".to_owned();
        return Err(MpsError { line: draft.line.max(1), cause });
    }
    Ok(draft)
}

/// The text of a line that is only a comment, or is blank.
fn comment(line: &str, section: Section) -> Option<&str> {
    let text = line.trim();
    let Some(rest) = text.strip_prefix(['*', '$']) else {
        return text.is_empty().then_some(text);
    };
    // Where a line can start with a name, such as `$x`, the mark must stand alone.
    let takes_name = matches!(
        section,
        Section::ObjectiveName
            | Section::Columns
            | Section::Rhs
            | Section::Ranges
            | Section::Quadratic(_)
    );
    let stands_alone = rest.is_empty() || rest.starts_with(char::is_whitespace);
    let has_number = || rest.split_whitespace().skip(1).any(|word| text::limit(word).is_ok());
    let is_data = takes_name
        && !stands_alone
        && (section == Section::ObjectiveName || has_number() || rest.contains("MARKER"));
    (line.starts_with('*') || !is_data).then_some(rest)
}

/// Whether `word`, which starts with `$`, is a name when it follows these fields.
fn takes_name(draft: &Draft, section: Section, before: &[&str], word: &str) -> bool {
    let ends_with_number = before.last().is_some_and(|field| text::limit(field).is_ok());
    match (section, before.len()) {
        (_, 0 | 1) => true,
        (Section::Columns, 3) => draft.has_row(word),
        (Section::Rhs | Section::Ranges, 2 | 3) => ends_with_number && draft.has_row(word),
        // In `FR x $free`, the set's name is left out.
        (Section::Bounds, 2) => draft.has_column(word) || !draft.has_column(before[1]),
        (Section::Quadratic(_), 3) => draft.has_column(word),
        _ => false,
    }
}

/// The section that this line opens, and the rest of the line. A keyword followed by more text
/// can also be a name, as in `RHS row1 5`, so only some sections may have any.
fn header(line: &str) -> Option<(Section, &str)> {
    let (word, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
    let (rest, indented) = (rest.trim(), line.starts_with(char::is_whitespace));
    // In `RHS $row 5` and `OBJNAME $cost`, the word with the `$` is a name.
    let names_row =
        ["OBJNAME", "QSECTION", "QCMATRIX"].iter().any(|own| word.eq_ignore_ascii_case(own));
    let has_value = rest.split_whitespace().nth(1).is_some_and(|word| text::limit(word).is_ok());
    let is_comment = rest.starts_with("$ ") || (rest.starts_with('$') && !names_row && !has_value);
    let rest = if is_comment { "" } else { text::before_comment(rest) };
    // Only the sense is often indented with its value beside it.
    let is_sense = word.eq_ignore_ascii_case("OBJSENSE") && !rest.contains(char::is_whitespace);
    if indented && !rest.is_empty() && !is_sense {
        return None;
    }
    let (section, takes_text) = match word.to_ascii_uppercase().as_str() {
        "NAME" => (Section::Name, true),
        "OBJSENSE" | "OBJSENS" => (Section::Sense, true),
        "OBJNAME" => (Section::ObjectiveName, true),
        "ROWS" | "LAZYCONS" => (Section::Rows, false),
        "COLUMNS" => (Section::Columns, false),
        "RHS" => (Section::Rhs, false),
        "RANGES" => (Section::Ranges, false),
        "BOUNDS" => (Section::Bounds, false),
        "QUADOBJ" => (Section::Quadratic(Listing::Triangle), false),
        "QMATRIX" => (Section::Quadratic(Listing::Full), false),
        "QSECTION" | "QCMATRIX" => (Section::Quadratic(Listing::Either), true),
        "SOS" | "SETS" => (Section::Unsupported("SOS sets"), true),
        "INDICATORS" => (Section::Unsupported("indicator constraints"), false),
        "CSECTION" => (Section::Unsupported("cones (CSECTION)"), true),
        "GENCONS" => (Section::Unsupported("general constraints (GENCONS)"), false),
        "PWLOBJ" => (Section::Unsupported("piecewise-linear objectives (PWLOBJ)"), false),
        "USERCUTS" => (Section::Unsupported("user cuts (USERCUTS)"), false),
        "ENDATA" => (Section::End, false),
        _ => return None,
    };
    (takes_text || rest.is_empty()).then_some((section, rest))
}

fn open<'a>(draft: &mut Draft<'a>, section: Section, argument: &'a str) -> Result<(), String> {
    match section {
        _ if argument.is_empty() => Ok(()),
        Section::Name => {
            draft.name.get_or_insert(argument);
            Ok(())
        }
        Section::Sense | Section::ObjectiveName => data(draft, section, argument, Layout::Free),
        Section::Quadratic(_) if !draft.is_objective(argument)? => Err(format!(
            "row `{argument}` is quadratic; quadratic rows are not supported, only a quadratic \
             objective"
        )),
        _ => Ok(()),
    }
}

fn data<'a>(
    draft: &mut Draft<'a>,
    section: Section,
    line: &'a str,
    layout: Layout,
) -> Result<(), String> {
    let word = text::before_comment(line);
    let fields =
        text::fields(line, layout, |before, word| takes_name(draft, section, before, word));
    match section {
        Section::Sense => draft.sense.declare(word),
        Section::ObjectiveName => draft.choose_objective(word),
        Section::End => {
            draft.warn_once("end", || "text after ENDATA is ignored".to_owned());
            Ok(())
        }
        Section::Unsupported(what) => Err(format!("{what} are not supported")),
        Section::Name => {
            Err(format!("expected the ROWS section of an MPS file, found `{word:.40}`"))
        }
        _ if !line.contains(char::is_whitespace) => Err(format!("unknown section `{word:.40}`")),
        Section::Rows => draft.add_row(&fields?),
        Section::Columns => draft.add_entries(&fields?),
        Section::Rhs => draft.add_rhs(&fields?),
        Section::Ranges => draft.add_ranges(&fields?),
        Section::Bounds => draft.add_bound(&fields?),
        Section::Quadratic(listing) => draft.add_quadratic(listing, &fields?),
    }
}
