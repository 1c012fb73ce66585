//! Equations in a unit's output, such as `220 + 9.9P + 0.002P^2`.

use super::decimal::{self, Decimal};
use super::number::Number;

/// How each power of the output may be written, once spaces and `*` are gone.
const POWERS: [(&str, usize); 4] = [("p^2", 2), ("p²", 2), ("p2", 2), ("p", 1)];

/// The constant, the coefficient of p, and that of p². `None` if the cell is no such equation.
pub(super) fn coefficients(cell: &str, decimal: Decimal) -> Option<[f64; 3]> {
    let text = cell.to_lowercase().replace("**", "^").replace('−', "-").replace('x', "p");
    let mut rest = text.rsplit('=').next().filter(|_| cell.len() <= 200)?.trim();
    let mut found = [None; 3];
    while !rest.is_empty() {
        let starts_term = |&(at, c): &(usize, char)| {
            at > 0 && matches!(c, '+' | '-') && !rest[..at].ends_with('e')
        };
        let end = rest.char_indices().find(starts_term).map_or(rest.len(), |it| it.0);
        let term = rest[..end].replace([' ', '·'], "");
        let with_power = |&(word, power)| Some((term.strip_suffix::<&str>(word)?, power));
        let (factor, power) = POWERS.iter().find_map(with_power).unwrap_or((&term, 0));
        let value = match factor.strip_suffix('*').unwrap_or(factor) {
            "" | "+" if power > 0 => 1.0,
            "-" if power > 0 => -1.0,
            digits => {
                let own = Number::parse(digits)?.evidence().map(|mark| (mark, None));
                decimal::read(digits, own.or(decimal)).ok().filter(|it| it.1.is_empty())?.0
            }
        };
        if found[power].replace(value).is_some() {
            return None;
        }
        rest = &rest[end..];
    }
    found.iter().any(Option::is_some).then(|| found.map(|it| it.unwrap_or(0.0)))
}
