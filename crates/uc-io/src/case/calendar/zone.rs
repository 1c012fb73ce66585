//! What follows a clock time: an offset from UTC, or the letters or name of a time zone.

/// How a time relates to UTC.
#[derive(Clone, Copy, Default)]
pub(in crate::case) struct Zone {
    pub(in crate::case) offset_minutes: Option<i16>,
    /// Whether the letters also stand for a zone elsewhere, as CST does in China. The offset is
    /// then that of the place that changes its clocks, and counts only beside other letters.
    pub(in crate::case) is_doubtful: bool,
}

const OFFSETS: [(&str, i16); 22] = [
    ("hst", -600),
    ("akst", -540),
    ("pst akdt", -480),
    ("mst pdt", -420),
    ("cst mdt", -360),
    ("est cdt", -300),
    ("ast edt", -240),
    ("nst", -210),
    ("adt brt", -180),
    ("ndt", -150),
    ("z utc gmt wet", 0),
    ("cet mez west bst ist", 60),
    ("eet cest mesz sast", 120),
    ("eest msk", 180),
    ("awst sgt hkt", 480),
    ("jst kst", 540),
    ("acst", 570),
    ("aest", 600),
    ("acdt", 630),
    ("aedt", 660),
    ("nzst", 720),
    ("nzdt", 780),
];
const DOUBTFUL: [&str; 4] = ["cst", "ast", "bst", "ist"];
/// Words that say only that the time is that on the wall, in summer and winter alike.
const LOCAL: [&str; 13] =
    ["", "et", "ct", "mt", "pt", "ept", "cpt", "mpt", "ppt", "local", "h", "hrs", "uhr"];

/// Reads a text in lower case, such as `+01:00`, `utc-5`, `(edt)` or `europe/berlin`.
pub(in crate::case) fn parse(text: &str) -> Option<Zone> {
    let text = text.trim_matches([' ', '(', ')', '[', ']']);
    let signed = ["z", "utc", "gmt"].iter().find_map(|word| text.strip_prefix(word));
    let signed = signed.unwrap_or(text).trim_start();
    if let Some(rest) = signed.strip_prefix(['+', '-']) {
        // A name after an offset adds nothing to it.
        let (digits, name) = rest.split_once([' ', '[', '(']).unwrap_or((rest, ""));
        name.chars().next().is_none_or(|c| !c.is_ascii_digit()).then_some(())?;
        let digits = digits.replace(':', "");
        let n: i16 = digits.parse().ok().filter(|n| (0..=2400).contains(n))?;
        let minutes = if digits.len() > 2 { n / 100 * 60 + n % 100 } else { n * 60 };
        let offset_minutes = Some(if signed.starts_with('-') { -minutes } else { minutes });
        return Some(Zone { offset_minutes, is_doubtful: false });
    }
    let is_place =
        text.contains('/') && text.chars().all(|c| c.is_alphabetic() || "/_".contains(c));
    if is_place || LOCAL.contains(&text) {
        return Some(Zone::default());
    }
    let (_, minutes) = OFFSETS.iter().find(|(all, _)| all.split(' ').any(|it| it == text))?;
    Some(Zone { offset_minutes: Some(*minutes), is_doubtful: DOUBTFUL.contains(&text) })
}
