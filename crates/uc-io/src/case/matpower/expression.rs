//! Works out the arithmetic with which case files edit their matrices.
//!
//! It knows numbers, variables, lists, ranges, `+ - * / ^`, and parts of a matrix. Anything else
//! gives `None`, and is never approximated.

use super::syntax::{CONTINUED, is_name};
use crate::case::limits::MAX_ITEMS;

/// How deep brackets may nest.
const MAX_DEPTH: usize = 16;
/// How many numbers a value may hold.
const MAX_VALUES: usize = 16 * MAX_ITEMS;

/// A matrix, row by row.
#[derive(Clone)]
pub(super) struct Value {
    pub(super) width: usize,
    pub(super) numbers: Vec<f64>,
}

impl Value {
    pub(super) fn scalar(number: f64) -> Self {
        Self { width: 1, numbers: vec![number] }
    }

    pub(super) fn as_scalar(&self) -> Option<f64> {
        (self.numbers.len() == 1).then(|| self.numbers[0])
    }

    fn map(mut self, function: impl Fn(f64) -> f64) -> Self {
        self.numbers.iter_mut().for_each(|number| *number = function(*number));
        self
    }

    /// Applies an operator to each pair of elements. A scalar pairs with every element.
    fn combine(mut self, other: Self, operator: fn(f64, f64) -> f64) -> Option<Self> {
        match (self.as_scalar(), other.as_scalar()) {
            (_, Some(right)) => Some(self.map(|left| operator(left, right))),
            (Some(left), _) => Some(other.map(|right| operator(left, right))),
            _ if (self.width, self.numbers.len()) == (other.width, other.numbers.len()) => {
                self.numbers.iter_mut().zip(other.numbers).for_each(|(a, b)| *a = operator(*a, b));
                Some(self)
            }
            _ => None,
        }
    }
}

/// What the names in an expression stand for.
pub(super) trait Scope {
    /// The rows and columns of a name's value.
    fn size(&self, name: &str) -> Option<[usize; 2]>;
    /// One element of it, counted from 0.
    fn element(&self, name: &str, row: usize, column: usize) -> Option<f64>;
}

pub(super) fn evaluate(text: &str, scope: &dyn Scope) -> Option<Value> {
    let value = Parser { rest: "", scope, end: None, depth: 0 }.nested(text, None)?;
    value.numbers.iter().all(|number| !number.is_nan()).then_some(value)
}

/// The rows and the columns, from 0, that a text such as `:, [3 4]` picks in a matrix of this size.
pub(super) fn subscripts(
    text: &str,
    size: [usize; 2],
    scope: &dyn Scope,
) -> Option<[Vec<usize>; 2]> {
    Parser { rest: "", scope, end: None, depth: 0 }.subscripts(text, size)
}

/// Splits a text at the separators that are outside any bracket.
fn split_outside(text: &str, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let pieces = text.split(move |c| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth == 0 && is_separator(c)
    });
    pieces.map(str::trim).filter(|piece| !piece.is_empty())
}

#[derive(Clone, Copy)]
struct Parser<'a> {
    rest: &'a str,
    scope: &'a dyn Scope,
    /// What `end` stands for, inside a subscript.
    end: Option<usize>,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// The value of a whole text, one level further in.
    fn nested(&self, text: &str, end: Option<usize>) -> Option<Value> {
        (self.depth < MAX_DEPTH).then_some(())?;
        let mut inner = Parser { rest: text, scope: self.scope, end, depth: self.depth + 1 };
        inner.range().filter(|_| inner.rest.trim().is_empty())
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn range(&mut self) -> Option<Value> {
        let first = self.sum()?;
        if !self.eat(":") {
            return Some(first);
        }
        let (first, last) = (first.as_scalar()?, self.sum()?.as_scalar()?);
        let width = (last - first < MAX_ITEMS as f64).then_some((last - first + 1.0) as usize)?;
        Some(Value { width, numbers: (0..width).map(|step| first + step as f64).collect() })
    }

    fn sum(&mut self) -> Option<Value> {
        let mut value = self.product()?;
        loop {
            if self.eat("+") {
                value = value.combine(self.product()?, |a, b| a + b)?;
            } else if self.eat("-") {
                value = value.combine(self.product()?, |a, b| a - b)?;
            } else {
                return Some(value);
            }
        }
    }

    fn product(&mut self) -> Option<Value> {
        let mut value = self.signed()?;
        while let Some(sign) = [".*", "./", "*", "/"].into_iter().find(|sign| self.eat(sign)) {
            let right = self.signed()?;
            // Without the dot, these are matrix algebra unless a scalar takes part.
            let by_element = sign.starts_with('.')
                || right.as_scalar().is_some()
                || (sign == "*" && value.as_scalar().is_some());
            let operator = if sign.ends_with('*') { |a, b| a * b } else { |a, b| a / b };
            value = value.combine(right, operator).filter(|_| by_element)?;
        }
        Some(value)
    }

    fn signed(&mut self) -> Option<Value> {
        let sign = if self.eat("-") { -1.0 } else { 1.0 };
        let mut value = self.operand()?;
        if self.eat("^") {
            value = Value::scalar(value.as_scalar()?.powf(self.operand()?.as_scalar()?));
        }
        Some(value.map(|number| sign * number))
    }

    fn operand(&mut self) -> Option<Value> {
        if let Some(inner) = self.bracketed('(', ')') {
            return self.nested(inner, self.end);
        }
        if let Some(inner) = self.bracketed('[', ']') {
            return self.matrix(inner);
        }
        let word = self.word();
        if !word.starts_with(|c: char| c.is_ascii_alphabetic()) || ["Inf", "inf"].contains(&word) {
            return word.parse().ok().map(Value::scalar);
        }
        let inner = self.bracketed('(', ')');
        match (self.scope.size(word), word, inner) {
            (Some(size), ..) => {
                let [rows, columns] = self.subscripts(inner.unwrap_or(":,:"), size)?;
                let cells = rows.iter().flat_map(|&row| columns.iter().map(move |&at| (row, at)));
                let numbers = cells.map(|(row, at)| self.scope.element(word, row, at));
                Some(Value { width: columns.len(), numbers: numbers.collect::<Option<_>>()? })
            }
            (None, "end", None) => self.end.map(|end| Value::scalar(end as f64)),
            (None, _, inner) => {
                let function = match word {
                    "abs" => f64::abs,
                    "sqrt" => f64::sqrt,
                    "sin" => f64::sin,
                    "cos" => f64::cos,
                    "acos" => f64::acos,
                    _ => return None,
                };
                Some(self.nested(inner?, self.end)?.map(function))
            }
        }
    }

    /// The next number, or name with its fields.
    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        let is_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let belongs = |&(at, c): &(usize, char)| match c {
            '.' => !text[at + 1..].starts_with(['*', '/', '^']),
            '+' | '-' => is_number && text[..at].ends_with(['e', 'E']),
            _ => is_name(c),
        };
        let (word, rest) = text.split_at(text.char_indices().take_while(belongs).count());
        self.rest = rest;
        word
    }

    /// What stands between the next pair of these brackets, if they come next.
    fn bracketed(&mut self, open: char, close: char) -> Option<&'a str> {
        let text = self.rest.trim_start().strip_prefix(open)?;
        let mut depth = 1;
        let end = text.find(|c| {
            depth += i32::from(c == open) - i32::from(c == close);
            depth == 0
        })?;
        self.rest = &text[end + 1..];
        Some(&text[..end])
    }

    /// Rows of scalars and lists, or whole matrices, one below the other.
    fn matrix(&self, text: &str) -> Option<Value> {
        let text = text.replace(CONTINUED, " ");
        let mut all = Value { width: 0, numbers: Vec::new() };
        for row in split_outside(&text, |c| ";\n".contains(c)) {
            let mut parts = split_outside(row, |c| c == ',' || c.is_whitespace());
            let mut joined = self.nested(parts.next()?, self.end)?;
            for part in parts {
                let part = self.nested(part, self.end)?;
                let is_row = |value: &Value| value.width == value.numbers.len();
                (is_row(&joined) && is_row(&part) && joined.width < MAX_ITEMS).then_some(())?;
                joined.width += part.width;
                joined.numbers.extend(part.numbers);
            }
            let fits = all.numbers.is_empty() || all.width == joined.width;
            (fits && all.numbers.len() + joined.numbers.len() <= MAX_VALUES).then_some(())?;
            all.width = joined.width;
            all.numbers.extend(joined.numbers);
        }
        Some(all)
    }

    fn subscripts(&self, text: &str, size: [usize; 2]) -> Option<[Vec<usize>; 2]> {
        let positions = |text: &str, end: usize| -> Option<Vec<usize>> {
            if text == ":" {
                return Some((0..end).collect());
            }
            let position = |n: f64| (n >= 1.0 && n.fract() == 0.0).then(|| n as usize - 1);
            self.nested(text, Some(end))?.numbers.into_iter().map(position).collect()
        };
        let parts: Vec<&str> = split_outside(text, |c| c == ',').take(3).collect();
        let [rows, columns] = parts[..] else { return None };
        let (rows, columns) = (positions(rows, size[0])?, positions(columns, size[1])?);
        (rows.len().saturating_mul(columns.len()) <= MAX_VALUES).then_some([rows, columns])
    }
}
