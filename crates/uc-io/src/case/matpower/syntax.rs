//! Finds the matrices in a MATPOWER file without running it.

use crate::case::Diagnostic;
use crate::case::decode::Text;
use crate::case::error::Log;
use crate::case::limits::MAX_ITEMS;

/// No column past this one is read.
const MAX_COLUMNS: usize = 13;

pub(super) struct Row {
    pub(super) line: usize,
    pub(super) values: Vec<f64>,
}

/// The parts of the file that describe the grid.
#[derive(Default)]
pub(super) struct Matrices {
    pub(super) base_mva: Option<f64>,
    pub(super) bus: Vec<Row>,
    pub(super) branch: Vec<Row>,
    pub(super) dcline: Vec<Row>,
}

pub(super) fn parse(text: &Text, log: &mut Log) -> Option<Matrices> {
    let mut found = Matrices::default();
    let content = text.content.replace("\r\n", "\n");
    let mut in_block_comment = false;
    let mut lines = (1..).zip(content.split(['\n', '\r'])).map(|(number, line)| {
        in_block_comment = (in_block_comment || line.trim() == "%{") && line.trim() != "%}";
        (
            number,
            if in_block_comment { "" } else { line.split(['%', '#']).next().unwrap_or("").trim() },
        )
    });
    while let Some((number, line)) = lines.next() {
        let Some((target, value)) = line.split_once('=') else { continue };
        let name = target.split('(').next().and_then(|path| path.rsplit('.').next()).unwrap_or("");
        let matrix = match name.trim() {
            "bus" => &mut found.bus,
            "branch" => &mut found.branch,
            "dcline" => &mut found.dcline,
            "baseMVA" => {
                found.base_mva = value.trim_matches([' ', '\t', ';']).parse().ok();
                continue;
            }
            _ => continue,
        };
        match value.trim().strip_prefix('[').filter(|_| !target.contains('(')) {
            Some(first) => {
                let body = std::iter::once((number, first)).chain(&mut lines);
                *matrix = log.keep(rows(&text.file, number, body))?;
            }
            None => {
                let remedy = "Load the case in MATPOWER and write it out with savecase.";
                let fault =
                    Diagnostic::new(&text.file, "code that changes the grid is not run", remedy);
                log.fault(fault.on_line(number).with_value(line));
            }
        }
    }
    Some(found)
}

/// The rows up to the closing bracket of a matrix that opens on line `start`.
fn rows<'a>(
    file: &str,
    start: usize,
    body: impl Iterator<Item = (usize, &'a str)>,
) -> Result<Vec<Row>, Diagnostic> {
    let (mut rows, mut values, mut column) = (Vec::new(), Vec::new(), 0);
    for (line, text) in body {
        let fault = |problem: &str, remedy| Diagnostic::new(file, problem, remedy).on_line(line);
        let (text, tail) = text.split_once(']').map_or((text, None), |(a, b)| (a, Some(b)));
        let (text, goes_on) =
            text.split_once("...").map_or((text, false), |(head, _)| (head, true));
        let mut pieces = text.split(';').peekable();
        while let Some(piece) = pieces.next() {
            for word in
                piece.split(|c: char| c == ',' || c.is_whitespace()).filter(|w| !w.is_empty())
            {
                column += 1;
                let value =
                    word.parse::<f64>().ok().filter(|value| !value.is_nan()).ok_or_else(|| {
                        let fault = fault(
                            "is not a number",
                            "Give plain numbers, and close the matrix with ].",
                        );
                        fault.in_column(&column.to_string()).with_value(word)
                    })?;
                values.extend((column <= MAX_COLUMNS).then_some(value));
            }
            if column > 0 && (pieces.peek().is_some() || !goes_on) {
                rows.push(Row { line, values: std::mem::take(&mut values) });
                column = 0;
            }
            if rows.len() > MAX_ITEMS {
                return Err(fault(
                    &format!("is past the limit of {MAX_ITEMS} rows"),
                    "Reduce the grid.",
                ));
            }
        }
        match tail {
            Some(tail) if tail.trim_matches([' ', '\t', ';']).is_empty() => return Ok(rows),
            Some(tail) => {
                let remedy = "End the line after the matrix, with its values as they are meant.";
                return Err(fault("code after a matrix is not run", remedy).with_value(tail));
            }
            None => {}
        }
    }
    Err(Diagnostic::new(file, "this matrix is never closed", "End it with ].").on_line(start))
}
