//! Takes the lines of BOUNDS and of the quadratic sections into the draft.

use super::bounds::Mention;
use super::draft::Draft;
use super::quadratic::Listing;
use super::text::{coefficient, limit};

impl<'a> Draft<'a> {
    pub(super) fn add_bound(&mut self, fields: &[&'a str]) -> Result<(), String> {
        let kind = fields.first().map(|kind| kind.to_ascii_uppercase()).unwrap_or_default();
        let takes_value = match kind.as_str() {
            "LO" | "UP" | "FX" | "LI" | "UI" => true,
            "FR" | "MI" | "PL" | "BV" | "SC" | "SI" => false,
            _ => {
                return Err(format!(
                    "unknown bound type `{kind}`; expected LO, UP, FX, FR, MI, PL, BV, LI or UI"
                ));
            }
        };
        // The set name may be left out, and a type that needs no value may still be given one.
        let (set, name, value) = match *fields {
            [_, set, name, value] => (Some(set), name, limit(value)?),
            [_, name, value] if takes_value => (None, name, limit(value)?),
            [_, name, value] if !self.has_column(value) && limit(value).is_ok() => {
                (None, name, 0.0)
            }
            [_, set, name] => (Some(set), name, 0.0),
            [_, name] if !takes_value => (None, name, 0.0),
            _ => {
                return Err("a line of BOUNDS has a type, a set name, a column and a number".into());
            }
        };
        if !self.uses_set("BOUNDS", set) {
            return Ok(());
        }
        let (lower, upper) = match kind.as_str() {
            "LO" | "LI" => (Some(value), None),
            "UP" | "UI" => (None, Some(value)),
            "FX" => (Some(value), Some(value)),
            "FR" => (Some(f64::NEG_INFINITY), Some(f64::INFINITY)),
            "MI" => (Some(f64::NEG_INFINITY), None),
            "PL" => (None, Some(f64::INFINITY)),
            "BV" => (Some(0.0), Some(1.0)),
            _ => return Err(format!("column `{name}` is semi-continuous, which is not supported")),
        };
        if lower == Some(f64::INFINITY) || upper == Some(f64::NEG_INFINITY) {
            return Err(format!("column `{name}` can never reach this bound, which is infinite"));
        }
        let index = self.column(name, Mention::Bounds);
        let column = &mut self.columns[index];
        column.integer |= matches!(kind.as_str(), "BV" | "LI" | "UI");
        (column.lower, column.upper) = (lower.or(column.lower), upper.or(column.upper));
        column.line = self.line;
        Ok(())
    }

    pub(super) fn add_quadratic(
        &mut self,
        listing: Listing,
        fields: &[&'a str],
    ) -> Result<(), String> {
        let (&[first, _, _] | &[first, _, _, _, _]) = fields else {
            return Err("a quadratic term has two columns and a number".to_owned());
        };
        if *self.quadratic.listing.get_or_insert(listing) != listing {
            return Err("the quadratic objective is given in two sections; keep one".to_owned());
        }
        for &[second, value] in fields[1..].as_chunks().0 {
            let [i, j] = [first, second].map(|name| self.column(name, Mention::Quadratic));
            let value = coefficient(value)?;
            let entries = &mut self.quadratic.entries;
            let pair = || format!("the term in `{first}` and `{second}`");
            if let Some((_, line)) = entries.insert((i, j), (value, self.line)) {
                return Err(format!("{} is already on line {line}", pair()));
            }
            if let Some(&(mirror, line)) = entries.get(&(j, i)).filter(|_| i != j)
                && (listing == Listing::Triangle || listing == Listing::Either && mirror != value)
            {
                return Err(format!(
                    "{} is already on line {line}; list each pair once, or use QMATRIX for \
                     both triangles",
                    pair()
                ));
            }
        }
        Ok(())
    }
}
