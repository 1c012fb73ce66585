//! Binds columns that their headings alone do not decide.
//!
//! The table can be read without these, so none is bound if that would lead to a fault.

use super::cells::is_infinity;
use super::{Column, Sheet};
use crate::case::ReadOptions;
use crate::case::limits::UNLIMITED_MW;
use crate::case::log::Log;
use crate::case::table::fields::fields;
use crate::case::table::unit::{Unit, key};
use crate::case::table::{Quantity, bind};

impl Sheet {
    /// Reads as our column `name`, if the table lacks it, the only spare one whose heading is one
    /// of `stems` and a fitting unit.
    pub(in crate::case) fn infer(
        &mut self,
        name: &str,
        stems: &str,
        options: &ReadOptions,
        log: &mut Log,
    ) -> Option<Column> {
        let field = fields(self.schema).find(|field| field.name == name && !self.has(name))?;
        let fitting = |at: usize| {
            let heading = key(&self.table.headers[at]);
            let mut units =
                stems.split(' ').filter_map(|it| Unit::from_key(heading.strip_prefix(it)?));
            let unit = units.find(|unit| unit.scale(field.quantity).is_some())?;
            let is_free = bind::recognise(&self.table.headers[at], self.schema, options).is_none();
            is_free.then_some((at, unit))
        };
        let [(index, unit)] =
            self.spare().filter_map(fitting).collect::<Vec<_>>().try_into().ok()?;
        let column = self.try_claim(index, name, field.quantity, unit, options)?;
        let column = Column { size: field.is_sized.then_some(f64::NAN), ..column };
        self.bound.push((field.name, column));
        let problem = format!("is read as {name} ({})", field.quantity.unit());
        let remedy = format!("Head it {name} to confirm that, or else remove it.");
        log.warn(self.table.at_header(index, &problem, &remedy));
        Some(column)
    }

    /// Reads a spare column as our column `name`, whatever unit its heading states. Unless the
    /// table `needs` it, a column with a cell that is no number is left unread.
    pub(in crate::case) fn claim_as(
        &mut self,
        index: usize,
        name: &str,
        needs: bool,
        options: &ReadOptions,
    ) -> Option<Column> {
        let field = fields(self.schema).find(|field| field.name == name)?;
        let column = match self.try_claim(index, name, Quantity::Share, Unit::default(), options) {
            Some(column) => column,
            None if needs => {
                let unit = Some(Unit::default());
                let column = self.claim(index, name, Quantity::Share, unit, &mut Log::default());
                self.decimal = self.find_decimal_mark(options);
                column
            }
            None => return None,
        };
        self.bound.push((field.name, column));
        Some(column)
    }

    /// Leaves our column `name` unread after all.
    pub(in crate::case) fn unbind(&mut self, name: &str, options: &ReadOptions) {
        if let Some(column) = self.column(name) {
            self.bound.retain(|it| it.0 != name);
            self.release(column.index, options);
        }
    }

    fn try_claim(
        &mut self,
        index: usize,
        role: &str,
        quantity: Quantity,
        unit: Unit,
        options: &ReadOptions,
    ) -> Option<Column> {
        let (mut faults, mark_before) = (Log::default(), self.decimal.map(|(mark, _)| mark));
        let column = self.claim(index, role, quantity, Some(unit), &mut faults);
        let was_shown = self.decimal.is_some_and(|(_, line)| line.is_some());
        self.decimal = self.find_decimal_mark(options);
        let keeps_mark = !was_shown || self.decimal.map(|(mark, _)| mark) == mark_before;
        let is_power = quantity == Quantity::Power;
        let is_sound = |row| match self.convert(row, column) {
            Ok(value) => !is_power || (0.0..=UNLIMITED_MW).contains(&value),
            Err(_) if self.table.cell(row, index).is_empty() => true,
            Err(_) => is_power && is_infinity(self.table.cell(row, index)),
        };
        if faults.fault_count() == 0 && keeps_mark && (0..self.table.rows()).all(is_sound) {
            return Some(column);
        }
        self.release(index, options);
        None
    }

    fn release(&mut self, index: usize, options: &ReadOptions) {
        self.uses.get_mut()[index] = None;
        self.decimal = self.find_decimal_mark(options);
    }

    /// The other columns whose headings are also names for our column `name`.
    pub(in crate::case) fn alternatives(&self, name: &str) -> Vec<usize> {
        self.alternatives.iter().filter(|(field, _)| *field == name).map(|&(_, at)| at).collect()
    }

    /// Takes names from another column, such as an ID, if only that one's cells pass the test.
    pub(in crate::case) fn prefer(&mut self, name: &str, suits: impl Fn(&[String]) -> bool) {
        let Some(chosen) = self.column(name).filter(|column| !column.is_mapped) else { return };
        let suits = |at: usize| suits(&self.names_in(at));
        if self.alternatives(name).is_empty() || suits(chosen.index) {
            return;
        }
        let Some(index) = self.alternatives(name).into_iter().find(|&at| suits(at)) else { return };
        let column = Column { index, ..chosen };
        self.uses.get_mut()[chosen.index] = None;
        self.uses.get_mut()[index] = Some((name.to_owned(), column));
        self.bound.iter_mut().filter(|it| it.0 == name).for_each(|it| it.1 = column);
        self.alternatives.iter_mut().filter(|it| it.1 == index).for_each(|it| it.1 = chosen.index);
    }
}
