//! Collects lines of text, and is the one place that adds colour.

use anstyle::{AnsiColor, Style};

use super::TableOptions;
use crate::text::{sanitize, sanitize_ascii, shorten, width};

pub(super) const PLAIN: Style = Style::new();
pub(super) const BOLD: Style = Style::new().bold();
pub(super) const DIM: Style = Style::new().dimmed();
pub(super) const ALARM: Style = AnsiColor::Red.on_default().bold();

const LEAST_WIDTH: usize = 20;

pub(super) struct Page {
    pub width: usize,
    ascii: bool,
    color: bool,
    text: String,
    /// The line being written, in runs of one style.
    line: Vec<(Style, String)>,
}

impl Page {
    pub(super) fn new(options: &TableOptions) -> Self {
        let (width, ascii, color) = (options.width.max(LEAST_WIDTH), options.ascii, options.color);
        Self { width, ascii, color, text: String::new(), line: Vec::new() }
    }

    /// The text as it will be printed.
    pub(super) fn clean(&self, text: &str) -> String {
        if self.ascii { sanitize_ascii(text) } else { sanitize(text) }.into_owned()
    }

    /// The columns that the text will take.
    pub(super) fn measure(&self, text: &str) -> usize {
        width(&self.clean(text))
    }

    /// The columns that the current line has taken so far.
    pub(super) fn column(&self) -> usize {
        self.line.iter().map(|(_, run)| width(run)).sum()
    }

    pub(super) fn put(&mut self, text: &str, style: Style) {
        let text = self.clean(text);
        match self.line.last_mut() {
            Some((last, run)) if *last == style => run.push_str(&text),
            _ => self.line.push((style, text)),
        }
    }

    pub(super) fn space(&mut self, columns: usize) {
        self.put(&" ".repeat(columns), PLAIN);
    }

    /// Fills exactly this many columns, from the left, cutting the text if need be.
    pub(super) fn left(&mut self, text: &str, columns: usize, style: Style) {
        let text = self.cut(text, columns);
        self.put(&text, style);
        self.space(columns.saturating_sub(width(&text)));
    }

    /// Fills exactly this many columns, from the right.
    pub(super) fn right(&mut self, text: &str, columns: usize, style: Style) {
        let text = self.cut(text, columns);
        self.space(columns.saturating_sub(width(&text)));
        self.put(&text, style);
    }

    fn cut(&self, text: &str, columns: usize) -> String {
        shorten(&self.clean(text), columns, if self.ascii { '~' } else { '…' })
    }

    pub(super) fn end_line(&mut self) {
        while self.line.last().is_some_and(|(_, run)| run.trim_end().is_empty()) {
            self.line.pop();
        }
        if let Some((_, run)) = self.line.last_mut() {
            run.truncate(run.trim_end().len());
        }
        for (style, run) in self.line.drain(..) {
            self.text += &if self.color { format!("{style}{run}{style:#}") } else { run };
        }
        self.text.push('\n');
    }

    /// Leaves one empty line, however often it is called.
    pub(super) fn blank(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Finishes the line with this text, which wraps under its own beginning.
    pub(super) fn paragraph(&mut self, text: &str, style: Style) {
        let indent = self.column();
        let options = textwrap::Options::new(self.width.saturating_sub(indent).max(1))
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        for (index, line) in textwrap::wrap(&self.clean(text), options).iter().enumerate() {
            self.space(if index == 0 { 0 } else { indent });
            self.put(line, style);
            self.end_line();
        }
    }

    pub(super) fn finish(self) -> String {
        self.text
    }
}
