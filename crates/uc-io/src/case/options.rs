//! The choices that files cannot make for themselves.

use std::path::PathBuf;
use std::str::FromStr;

use uc_model::Rules;

use super::text::{quote, squash};

/// How to read a case. Messages name each option by its flag.
///
/// ```
/// let mut options = uc_io::case::ReadOptions::default();
/// options.maps.push("p_max_mw=Nameplate".parse()?);
/// options.decimal = Some(uc_io::case::DecimalMark::Comma);
/// # Ok::<(), uc_io::case::ParseOptionError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `--step-minutes`: the length of a period, in place of what the files say.
    pub step_minutes: Option<f64>,
    /// `--map`: columns to read under another name.
    pub maps: Vec<ColumnMap>,
    /// `--table`: files of any name to read as tables of the case.
    pub tables: Vec<TableFile>,
    /// `--keep-rows`: a table that has such rows is read without its others.
    pub keep_rows: Vec<RowMatch>,
    /// `--drop-rows`: rows to leave out.
    pub drop_rows: Vec<RowMatch>,
    /// `--network`: a MATPOWER file whose grid replaces the case's own.
    pub network: Option<PathBuf>,
    /// `--initial-state`: a file whose initial state replaces the case's own.
    pub initial_state: Option<PathBuf>,
    /// The rules to set on the case before it is validated. Where the files bring a rule of their
    /// own, that gives way only to one that is not the default, or is among `stated_rules`.
    pub rules: Rules,
    /// Those of `rules` that the user asked for, and that hold even at their default.
    pub stated_rules: StatedRules,
    /// `--decimal`: the decimal mark of files whose numbers do not show it.
    pub decimal: Option<DecimalMark>,
    /// `--date-order`: the order of day and month in files whose dates do not show it.
    pub date_order: Option<DateOrder>,
    /// `--encoding`: the encoding of files that are not Unicode, such as `windows-1251`.
    pub encoding: Option<String>,
}

impl ReadOptions {
    /// A flag that is given, and that only a case made of our tables can follow.
    pub(super) fn flag_for_tables(&self) -> Option<&'static str> {
        let flags = [
            (self.network.is_some(), "--network"),
            (!self.tables.is_empty(), "--table, --generators, --demand or --fuels"),
            (!self.keep_rows.is_empty(), "--keep-rows"),
            (!self.drop_rows.is_empty(), "--drop-rows"),
        ];
        flags.into_iter().find(|it| it.0).map(|it| it.1)
    }

    /// The rules of a case whose files bring `own`.
    pub(super) fn rules_over(&self, own: Rules) -> Rules {
        fn choose<T: PartialEq + Default>(is_stated: bool, given: T, own: T) -> T {
            if is_stated || given != T::default() { given } else { own }
        }
        let StatedRules { balance, shed_cost, security, carbon_price } = self.stated_rules;
        let (given, mut rules) = (self.rules, own);
        rules.balance = choose(balance, given.balance, own.balance);
        rules.shed_cost = choose(shed_cost, given.shed_cost, own.shed_cost);
        rules.security = choose(security, given.security, own.security);
        rules.carbon_price = choose(carbon_price, given.carbon_price, own.carbon_price);
        rules
    }
}

/// Marks fields of [`Rules`] as given by the user.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct StatedRules {
    /// `--balance`
    pub balance: bool,
    /// `--shed-cost`
    pub shed_cost: bool,
    /// `--security`
    pub security: bool,
    /// `--carbon-price`
    pub carbon_price: bool,
}

impl StatedRules {
    /// Every rule, so that none of the files' own applies.
    pub const ALL: Self =
        Self { balance: true, shed_cost: true, security: true, carbon_price: true };
}

/// Reads the column that a file calls `theirs` as our `column`. Parses from `COLUMN=THEIRS`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnMap {
    /// Our name, such as `p_max_mw`.
    pub column: String,
    /// The heading in the file.
    pub theirs: String,
}

impl ColumnMap {
    /// Reads `theirs` as `column`.
    pub fn new(column: impl Into<String>, theirs: impl Into<String>) -> Self {
        Self { column: column.into(), theirs: theirs.into() }
    }

    /// Whether the two are about the same column, ours or theirs.
    pub(super) fn replaces(&self, other: &Self) -> bool {
        squash(&self.theirs) == squash(&other.theirs)
            || squash(&self.column) == squash(&other.column)
    }
}

/// Reads a file as one of a case's tables. Parses from `TABLE=FILE`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableFile {
    /// Our name, such as `fuels`.
    pub table: String,
    /// The file. If there is none at this path, it is looked for in the case's folder.
    pub path: PathBuf,
}

impl TableFile {
    /// Reads the file at `path` as `table`.
    pub fn new(table: impl Into<String>, path: impl Into<PathBuf>) -> Self {
        Self { table: table.into(), path: path.into() }
    }
}

/// The rows that have a value in one of a file's columns. Parses from `THEIRS=VALUE`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowMatch {
    /// The heading in the file.
    pub theirs: String,
    /// The cell, in any letter case. `|` separates alternatives.
    pub value: String,
}

/// The sign between the whole part of a number and its fraction. Parses from `point` or `comma`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// Whether `01/02/2026` starts with the day or the month. Parses from `dmy` or `mdy`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// 1 February.
    DayFirst,
    /// 2 January.
    MonthFirst,
}

/// The text of an option is not one of its forms.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("expected {expected}, found {}", quote(.found))]
pub struct ParseOptionError {
    pub(super) expected: &'static str,
    found: String,
}

/// What stands on each side of the first `=`.
fn sides<'a>(text: &'a str, expected: &'static str) -> Result<[&'a str; 2], ParseOptionError> {
    let sides = text.split_once('=').map(|(left, right)| [left.trim(), right.trim()]);
    sides.filter(|it| !it.contains(&"")).ok_or(ParseOptionError { expected, found: text.into() })
}

impl FromStr for ColumnMap {
    type Err = ParseOptionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let [ours, theirs] = sides(text, "COLUMN=THEIRS, such as p_max_mw=Nameplate")?;
        Ok(Self::new(ours, theirs))
    }
}

impl FromStr for TableFile {
    type Err = ParseOptionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let [table, path] = sides(text, "TABLE=FILE, such as fuels=prices.csv")?;
        Ok(Self::new(table, path))
    }
}

impl FromStr for RowMatch {
    type Err = ParseOptionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let [theirs, value] = sides(text, "THEIRS=VALUE, such as Status=retired")?;
        Ok(Self { theirs: theirs.into(), value: value.into() })
    }
}

impl FromStr for DecimalMark {
    type Err = ParseOptionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(ParseOptionError { expected: "point or comma", found: text.into() }),
        }
    }
}

impl FromStr for DateOrder {
    type Err = ParseOptionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "dmy" => Ok(Self::DayFirst),
            "mdy" => Ok(Self::MonthFirst),
            _ => Err(ParseOptionError { expected: "dmy or mdy", found: text.into() }),
        }
    }
}
