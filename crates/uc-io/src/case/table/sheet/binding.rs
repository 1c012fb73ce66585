//! Which of a table's columns is which of ours.

use super::{Column, Sheet};

use crate::case::ReadOptions;
use crate::case::log::Log;
use crate::case::table::Quantity;
use crate::case::table::bind::{self, MAPPED, Match, OWN_NAME};
use crate::case::table::fields::fields;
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
        for field in fields(self.schema) {
            let mut alternatives =
                matches.iter().filter(|(_, found)| found.field.name == field.name);
            let Some((index, best)) = alternatives.next() else { continue };
            self.alternatives.extend(alternatives.clone().map(|(other, _)| (field.name, *other)));
            if let Some((other, _)) = alternatives.next().filter(|(_, next)| next.rank == best.rank)
            {
                let first = quote(&self.table.headers[*index]);
                let problem = format!("this column and {first} could both be {}", field.name);
                let remedy = match best.rank {
                    _ if field.name == "demand_mw" => {
                        "If they are zones, add them up in one column \
                        demand_mw, leaving out any total. Only if one is the whole demand, choose \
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
        };
        self.uses.borrow_mut()[index] = Some((name.to_owned(), column));
        column
    }

    /// Reads a column that has no telling heading as one of ours.
    pub(in crate::case) fn adopt(&mut self, index: usize, name: &str, log: &mut Log) {
        if let Some(field) = fields(self.schema).find(|field| field.name == name) {
            let column = self.claim(index, name, field.quantity, Some(Unit::default()), log);
            self.bound.push((field.name, column));
        }
    }
}
