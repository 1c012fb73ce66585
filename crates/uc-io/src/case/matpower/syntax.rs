//! Splits a MATPOWER file into statements, and reads its matrices of plain numbers.

use crate::case::Diagnostic;
use crate::case::limits::MAX_ITEMS;

#[derive(Clone)]
pub(super) struct Row {
    pub(super) line: usize,
    pub(super) values: Vec<f64>,
}

/// One statement, without comments. Inside brackets it keeps its line breaks.
pub(super) struct Statement {
    pub(super) line: usize,
    /// Whether nothing is assigned before it on its line.
    pub(super) leads_its_line: bool,
    pub(super) text: String,
    /// Where in `text` the `=` of an assignment is.
    equals: Option<usize>,
}

impl Statement {
    fn new(line: usize, leads_its_line: bool) -> Self {
        Self { line, leads_its_line, text: String::new(), equals: None }
    }

    /// The target and the value, if this is an assignment.
    pub(super) fn assignment(&self) -> Option<(&str, &str)> {
        self.equals.map(|at| (self.text[..at].trim(), self.text[at + 1..].trim()))
    }

    pub(super) fn first_word(&self) -> &str {
        self.text.split(|c| !is_name(c)).next().unwrap_or_default()
    }
}

pub(super) fn is_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Passes each statement to `run`, until that gives `None`.
pub(super) fn for_each_statement(
    content: &str,
    mut run: impl FnMut(&Statement) -> Option<()>,
) -> Option<()> {
    let content = content.replace("\r\n", "\n");
    let mut statement = Statement::new(1, true);
    let (mut depth, mut block_comments) = (0_usize, 0_usize);
    let mut end = |statement: &mut Statement, next: Statement| {
        let done = std::mem::replace(statement, next);
        if done.text.is_empty() { Some(()) } else { run(&done) }
    };
    for (number, line) in (1..).zip(content.split(['\n', '\r'])) {
        block_comments += usize::from(matches!(line.trim(), "%{" | "#{"));
        let code = if block_comments > 0 { "" } else { line };
        if matches!(line.trim(), "%}" | "#}") {
            block_comments = block_comments.saturating_sub(1);
        }
        let (mut quote, mut goes_on) = (None, false);
        for (at, c) in code.char_indices() {
            let (before, rest) = (&code[..at], &code[at..]);
            match c {
                _ if quote.is_some() => quote = quote.filter(|&open| open != c),
                '%' | '#' => break,
                '.' if rest.starts_with("...") => {
                    goes_on = true;
                    break;
                }
                // After a value, an apostrophe transposes it.
                '\'' if before.ends_with(|c| is_name(c) || ")]}.".contains(c)) => {}
                '\'' | '"' => quote = Some(c),
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                ';' | ',' if depth == 0 => {
                    let leads = statement.leads_its_line && statement.equals.is_none();
                    end(&mut statement, Statement::new(number, leads))?;
                    continue;
                }
                '=' if depth == 0
                    && !rest.starts_with("==")
                    && !before.ends_with(['=', '<', '>', '~', '!']) =>
                {
                    statement.equals.get_or_insert(statement.text.len());
                }
                _ if c.is_whitespace() && statement.text.is_empty() => continue,
                _ => {}
            }
            statement.text.push(c);
        }
        if depth == 0 && !goes_on {
            end(&mut statement, Statement::new(number + 1, true))?;
        } else if !statement.text.is_empty() {
            statement.text += if goes_on { CONTINUED } else { "\n" };
        }
    }
    end(&mut statement, Statement::new(0, true))
}

/// A line break after `...`, which does not end a row. Both of its characters count as space.
pub(super) const CONTINUED: &str = "\u{c}\n";

/// The rows of a matrix whose opening bracket, on line `start`, is followed by `body`. Columns past
/// `width` are not kept.
pub(super) fn rows(
    file: &str,
    start: usize,
    body: &str,
    width: usize,
) -> Result<Vec<Row>, Diagnostic> {
    let (mut rows, mut values, mut column) = (Vec::new(), Vec::new(), 0);
    let mut lines = (start..).zip(body.split_inclusive('\n'));
    while let Some((line, text)) = lines.next() {
        let fault = |problem: &str, remedy| Diagnostic::new(file, problem, remedy).on_line(line);
        let goes_on = text.ends_with(CONTINUED) && !text.contains(']');
        let (text, tail) = text.split_once(']').map_or((text, None), |(a, b)| (a, Some(b)));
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
                values.extend((column <= width).then_some(value));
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
            Some(tail) if tail.trim().is_empty() && lines.next().is_none() => return Ok(rows),
            Some(tail) => {
                let remedy = "End the line after the matrix, with its values as they are meant.";
                return Err(fault("code after a matrix is not run", remedy).with_value(tail));
            }
            None => {}
        }
    }
    Err(Diagnostic::new(file, "this matrix is never closed", "End it with ].").on_line(start))
}

/// The first text in each row of a cell array, such as `{'coal'; 'ng'}`, or every text of one row.
pub(super) fn texts(value: &str) -> Option<Vec<String>> {
    let body = value.trim_end_matches('\'').strip_prefix('{')?.strip_suffix('}')?;
    let body = body.replace(CONTINUED, " ");
    let (mut rows, mut row, mut chars) = (Vec::new(), Vec::new(), body.chars().peekable());
    while let Some(c) = chars.next() {
        match c {
            '\'' | '"' => {
                let mut text = String::new();
                loop {
                    match chars.next()? {
                        // A doubled quote stands for itself.
                        next if next == c && chars.next_if_eq(&c).is_none() => break,
                        next => text.push(next),
                    }
                }
                row.push(text.trim().to_owned());
            }
            ';' | '\n' if !row.is_empty() => rows.push(std::mem::take(&mut row)),
            _ if c.is_whitespace() || matches!(c, ',' | ';') => {}
            _ => return None,
        }
        (rows.len().max(row.len()) <= MAX_ITEMS).then_some(())?;
    }
    rows.extend((!row.is_empty()).then_some(row));
    match rows.len() {
        1 => rows.pop(),
        _ => Some(rows.into_iter().filter_map(|row| row.into_iter().next()).collect()),
    }
}
