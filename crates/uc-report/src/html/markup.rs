//! Small pieces of HTML. Every text that comes from a user passes through [`escape`].

use crate::sheets::Sheet;
use crate::text::{sanitize, shorten, width};
use crate::types::Rgb;

/// Names are repeated in every hover text, so long ones are cut there.
const MOST_NAME_COLUMNS: usize = 32;

pub(super) struct Section {
    pub title: &'static str,
    pub html: String,
}

impl Section {
    pub(super) fn new(title: &'static str, html: String) -> Self {
        Self { title, html }
    }
}

/// Text that is safe in an element and in a quoted attribute.
pub(super) fn escape(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    for c in sanitize(text).chars() {
        match c {
            '&' => html.push_str("&amp;"),
            '<' => html.push_str("&lt;"),
            '>' => html.push_str("&gt;"),
            '"' => html.push_str("&quot;"),
            '\'' => html.push_str("&#39;"),
            _ => html.push(c),
        }
    }
    html
}

/// A name cut to a length that can be repeated, and escaped.
pub(super) fn short_name(name: &str) -> String {
    escape(&shorten(&sanitize(name), MOST_NAME_COLUMNS, '…'))
}

/// Text for a table. A long name wraps, so that the figures beside it stay in sight.
pub(super) fn cell(text: &str) -> String {
    if width(&sanitize(text)) > MOST_NAME_COLUMNS {
        format!("<span class=\"long\">{}</span>", escape(text))
    } else {
        escape(text)
    }
}

pub(super) fn note(text: &str) -> String {
    format!("<p class=\"note\">{}</p>\n", escape(text))
}

pub(super) fn heading(text: &str) -> String {
    format!("<h3>{}</h3>\n", escape(text))
}

/// A patch of a type's colour, to go before its name.
pub(super) fn swatch(colour: Rgb) -> String {
    format!("<i class=\"swatch\" style=\"background:#{colour:06x}\"></i>")
}

/// Each entry is a 16 by 11 drawing and its meaning, both as HTML.
pub(super) fn legend(entries: impl IntoIterator<Item = (String, String)>) -> String {
    let entry = |(drawing, meaning): (String, String)| {
        format!(
            r#"<li><svg width="16" height="11" aria-hidden="true">{drawing}</svg>{meaning}</li>"#
        )
    };
    format!("<ul class=\"legend\">{}</ul>\n", entries.into_iter().map(entry).collect::<String>())
}

/// A table whose cells are already HTML.
pub(super) fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut html = String::from("<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>");
    html.extend(header.iter().map(|text| format!("<th>{text}</th>")));
    html += "</tr></thead>\n<tbody>\n";
    html.extend(
        rows.into_iter().map(|row| format!("<tr><td>{}</td></tr>\n", row.join("</td><td>"))),
    );
    html + "</tbody></table></div>\n"
}

pub(super) fn sheet(sheet: &Sheet) -> String {
    let rows = sheet.rows.iter().map(|row| row.iter().map(|text| cell(text)).collect());
    sheet.abridged.as_deref().map(note).unwrap_or_default() + &table(&sheet.header, rows)
}
