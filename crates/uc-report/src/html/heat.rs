//! Named lanes of shaded cells over time: the Gantt chart, and the loading of lines.

use std::ops::Range;

use super::axis::{FOOT, TimeAxis, WIDTH};
use super::markup::{escape, legend, short_name, swatch};
use crate::calendar::stretch;
use crate::rows::level;
use crate::types::Group;

/// The height of a type's name above its lanes.
const HEADING: usize = 22;
const SHADES: [&str; 5] = ["l0", "l1", "l2", "l3", "l4"];

pub(super) struct Lane<'a> {
    pub name: String,
    /// One for each column; `None` leaves it empty.
    pub tiles: Vec<Option<Tile>>,
    /// The type that begins with this lane.
    pub heading: Option<&'a Group>,
}

pub(super) struct Tile {
    /// The style sheet's name for its fill.
    pub class: &'static str,
    /// The hover text that follows the name and time.
    pub detail: String,
    pub start: bool,
}

/// The class of a loading between 0 and 1.
pub(super) fn shade(loading: f64) -> &'static str {
    SHADES[level(loading, SHADES.len())]
}

/// A legend entry for a fill.
pub(super) fn key(class: &str, meaning: &str) -> (String, String) {
    (format!(r#"<rect class="{class}" width="16" height="11"/>"#), meaning.to_owned())
}

/// `keys` follow those of the shades in the legend.
pub(super) fn render(
    axis: &TimeAxis,
    columns: &[Range<usize>],
    lanes: &[Lane],
    keys: Vec<(String, String)>,
    description: &'static str,
) -> String {
    let pitch = if lanes.len() > 45 { 13 } else { 19 };
    let (thickness, mut height) = (pitch - 2, 0);
    let times: Vec<String> = columns.iter().map(|periods| stretch(axis.case, periods)).collect();
    let (mut names, mut cells, mut starts) = (String::new(), String::new(), String::new());
    for lane in lanes {
        if let Some(Group { label, colour, .. }) = lane.heading {
            let (swatch, label) = (swatch(*colour), short_name(label));
            names += &format!(
                "<div class=\"type\" style=\"line-height:{HEADING}px\">{swatch}{label}</div>"
            );
            height += HEADING;
        }
        let (y, name) = (height, short_name(&lane.name));
        height += pitch;
        names += &format!("<div title=\"{}\">{name}</div>", escape(&lane.name));
        cells += &format!(
            "<g transform=\"translate(0 {y})\"><path class=\"lane\" d=\"M0 0H{WIDTH}v{thickness}H0z\"/>\n"
        );
        for ((tile, periods), time) in lane.tiles.iter().zip(columns).zip(&times) {
            let Some(Tile { class, detail, start }) = tile else { continue };
            cells += &format!(
                "<rect class=\"{class}\" {} height=\"{thickness}\"><title>{name}\n{time}\n{detail}</title></rect>",
                axis.span(periods)
            );
            if *start {
                let (x, middle) = (axis.percent(periods.start), y as f64 + thickness as f64 / 2.0);
                starts += &format!(r##"<use href="#start" x="{x}" y="{middle}"/>"##);
            }
        }
        cells += "</g>\n";
    }
    let shade = |(i, class): (usize, &&str)| key(class, &format!("{}–{}%", i * 20, i * 20 + 20));
    format!(
        r#"<figure>{legend}<div class="plot"><div class="names" style="line-height:{pitch}px">{names}</div>
<svg width="100%" height="{whole}" role="img" aria-label="{description}">
<svg class="cells" height="{height}" viewBox="0 0 {WIDTH} {height}" preserveAspectRatio="none">
{cells}</svg>{starts}
{time}</svg></div></figure>
"#,
        legend = legend(SHADES.iter().enumerate().map(shade).chain(keys)),
        whole = height + FOOT,
        time = axis.draw(0, height),
    )
}
