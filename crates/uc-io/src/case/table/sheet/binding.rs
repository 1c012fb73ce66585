//! Which of a table's columns is which of ours.

use super::{Column, Sheet};

use crate::case::ReadOptions;
use crate::case::log::Log;
use crate::case::table::Quantity;
use crate::case::table::bind::{self, MAPPED, Match, OWN_NAME};
use crate::case::table::fields::fields;
use crate::case::table::plain_value;
use crate::case::table::unit::{Scale, Unit};
use crate::case::text::quote;

impl Sheet {
    /// Without a header, the last column is the demand, and any before it say when.
    pub(super) fn bind_by_position(&mut self, log: &mut Log) {
        let names: &[&str] = match self.table.headers.len() {
            1 => &["demand_mw"],
            2 => &["time", "demand_mw"],
            _ => &["date", "period", "demand_mw"],
        };
        names.iter().enumerate().for_each(|(index, name)| self.adopt(index, name, log));
    }

    pub(super) fn bind(&mut self, options: &ReadOptions, log: &mut Log) {
        let headers = self.table.headers.iter().enumerate();
        let mut matches: Vec<(usize, Match)> = headers
            .filter_map(|(at, header)| Some((at, bind::recognise(header, self.schema, options)?)))
            .collect();
        matches.sort_by_key(|(_, found)| found.rank);
        self.restated =
            matches.iter().filter_map(|(at, it)| Some((*at, it.restated.clone()?))).collect();
        for at in 0..self.table.headers.len() {
            if bind::is_left_out(&self.table.headers[at], options) {
                let column = self.claim(
                    at,
                    "left out",
                    Quantity::Text,
                    Some(Unit::default()),
                    &mut Log::default(),
                );
                self.bound.push((bind::UNUSED, column));
            }
        }
        for field in fields(self.schema) {
            let mut alternatives =
                matches.iter().filter(|(_, found)| found.field.name == field.name);
            let Some((index, best)) = alternatives.next() else { continue };
            self.alternatives.extend(alternatives.clone().map(|(other, _)| (field.name, *other)));
            let rivals: Vec<_> = alternatives.filter(|(_, next)| next.rank == best.rank).collect();
            if field.name == "demand_mw" && best.rank == MAPPED {
                for (at, part) in rivals {
                    let unit = Some(part.unit.clone().unwrap_or_default());
                    let column = self.claim(*at, "added to demand_mw", field.quantity, unit, log);
                    self.parts.push((field.name, column));
                }
            } else if let Some((other, _)) = rivals.first() {
                let is_used =
                    |at: &usize| self.table.filled(*at).any(|it| plain_value(it) != Some(0.0));
                let all = rivals.iter().map(|it| it.0).chain([*index]);
                if let [at] = all.filter(is_used).collect::<Vec<_>>()[..] {
                    self.hint_map(field.name, at, "has values, and its rivals have none", log);
                }
                let first = quote(&self.table.headers[*index]);
                let problem = format!("this column and {first} could both be {}", field.name);
                let remedy = match best.rank {
                    _ if field.name == "demand_mw" => {
                        "If they are zones, add them up with --map \
                        demand_mw=A+B, leaving out any total. Only if one is the whole demand, choose \
                        it with --map demand_mw=THEIRS."
                            .to_owned()
                    }
                    MAPPED | OWN_NAME => "Remove or rename one.".to_owned(),
                    _ => format!("Remove one, or choose with --map {}=THEIRS.", field.name),
                };
                log.fault(self.table.at_header(*other, &problem, &remedy));
            }
            let mut unit = best.unit.clone();
            if unit.is_none() && best.rank == MAPPED {
                let ours = field.quantity.unit();
                let problem = format!("its bracket is no known unit, so it is read as {ours}");
                log.warn(self.table.at_header(*index, &problem, "If it is not, convert it."));
                unit = Some(Unit::default());
            }
            let size = field.is_sized.then_some(f64::NAN);
            let column = self.claim_sized(*index, field.name, (field.quantity, size), unit, log);
            self.bound.push((field.name, Column { is_mapped: best.rank == MAPPED, ..column }));
            let is_counterpart = |(at, other): &&(usize, Match)| {
                let per_size = other.unit.as_ref().and_then(|it| it.scale_per_size(field.quantity));
                at != index
                    && other.field.name == field.name
                    && per_size.is_some()
                    && !column.is_per_size
            };
            let has_gaps = self.table.filled(*index).count() < self.table.rows();
            if let Some((at, other)) =
                matches.iter().find(is_counterpart).filter(|_| field.is_sized && has_gaps)
            {
                let (reading, unit) = ((field.quantity, size), other.unit.clone());
                let column = self.claim_sized(*at, field.name, reading, unit, log);
                self.fallbacks.push((field.name, column));
                let has_both = |&row: &usize| {
                    [*index, *at].iter().all(|&it| !self.table.cell(row, it).is_empty())
                };
                if let Some(row) = (0..self.table.rows()).find(has_both) {
                    let problem = format!(
                        "is not read, because the row also has {}",
                        quote(&self.table.headers[*index])
                    );
                    log.warn(self.table.at(row, *at, &problem, "Give only one of the two."));
                }
            }
        }
    }

    /// Marks a column as read. A row of units counts for more than a unit in the heading.
    pub(super) fn claim(
        &self,
        index: usize,
        name: &str,
        quantity: Quantity,
        unit: Option<Unit>,
        log: &mut Log,
    ) -> Column {
        self.claim_sized(index, name, (quantity, None), unit, log)
    }

    /// The same for a column that may hold shares, if a capacity is given.
    pub(super) fn claim_sized(
        &self,
        index: usize,
        name: &str,
        (quantity, size): (Quantity, Option<f64>),
        unit: Option<Unit>,
        log: &mut Log,
    ) -> Column {
        let below = self.table.units.get(index).and_then(|text| Unit::parse(text));
        let scale_of = |unit: &Option<Unit>| {
            let unit = unit.as_ref()?;
            let per_size = || Some((size.and(unit.scale_per_size(quantity))?, true));
            unit.scale(quantity).map(|scale| (scale, false)).or_else(per_size)
        };
        let stated = unit.as_ref().is_none_or(|unit| !unit.is_empty());
        let found = match (stated, &below) {
            (true, Some(_)) => scale_of(&unit).filter(|scale| Some(*scale) == scale_of(&below)),
            (false, Some(_)) => scale_of(&below),
            (_, None) => scale_of(&unit),
        };
        if found.is_none() {
            let problem = format!("its unit cannot be converted to {}", quantity.unit());
            let mut remedy = format!(
                "If it is {name}, give the values as {}, and say so in the heading. If not, \
                 rename or remove it.",
                quantity.unit()
            );
            let is_share = unit.is_some_and(|unit| unit.scale_per_size(quantity).is_some());
            if is_share && quantity == Quantity::PowerSeries {
                remedy +=
                    " Shares of a source's capacity need its p_max_mw in renewable_buses.csv.";
            }
            log.fault(self.table.at_header(index, &problem, &remedy));
        }
        let ((scale, hourly_only), is_per_size) =
            found.unwrap_or(((Scale(f64::NAN, 1.0), false), false));
        let has_unit = stated || below.is_some();
        let column = Column {
            index,
            quantity,
            scale,
            has_unit,
            is_mapped: false,
            hourly_only,
            size,
            is_per_size,
            term: None,
        };
        self.uses.borrow_mut()[index] = Some((name.to_owned(), column));
        column
    }

    /// Reads the constant, the term in p and the term in p² of equations as these columns.
    pub(in crate::case) fn adopt_terms(
        &mut self,
        index: usize,
        names: [&'static str; 3],
        role: &str,
    ) {
        let unit = Some(Unit::default());
        let column = self.claim(index, role, Quantity::Share, unit, &mut Log::default());
        for (power, name) in names.into_iter().enumerate() {
            self.bound.push((name, Column { term: Some(power), is_mapped: true, ..column }));
        }
    }

    /// Reads a column as the rest of the text in our column `name`.
    pub(in crate::case) fn join(&mut self, index: usize, name: &'static str) {
        let (role, unit) = (format!("added to {name}"), Some(Unit::default()));
        let column = self.claim(index, &role, Quantity::Text, unit, &mut Log::default());
        self.parts.push((name, column));
        self.alternatives.retain(|it| it.1 != index);
    }

    /// Reads a column that has no telling heading as one of ours.
    pub(in crate::case) fn adopt(&mut self, index: usize, name: &str, log: &mut Log) {
        if let Some(field) = fields(self.schema).find(|field| field.name == name) {
            let column = self.claim(index, name, field.quantity, Some(Unit::default()), log);
            self.bound.push((field.name, column));
        }
    }
}
