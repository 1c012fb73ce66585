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
        if line.starts_with('*') || line.trim().is_empty() || line.trim_start().starts_with("* ") {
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

/// The section that this line opens, and the rest of the line. A keyword followed by more text
/// can also be a name, as in `RHS row1 5`, so only some sections may have any.
fn header(line: &str) -> Option<(Section, &str)> {
    let (word, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
    let indented = line.starts_with(char::is_whitespace);
    if indented && !rest.is_empty() {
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
    (takes_text || rest.is_empty()).then_some((section, rest.trim()))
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
    let word = line.trim();
    let fields = || text::fields(line, layout);
    match section {
        Section::Sense => draft.sense(word),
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
        Section::Rows => draft.add_row(&fields()?),
        Section::Columns => draft.add_entries(&fields()?),
        Section::Rhs => draft.add_rhs(&fields()?),
        Section::Ranges => draft.add_ranges(&fields()?),
        Section::Bounds => draft.add_bound(&fields()?),
        Section::Quadratic(listing) => draft.add_quadratic(listing, &fields()?),
    }
}
