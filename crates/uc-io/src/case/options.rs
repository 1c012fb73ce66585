//! The choices that files cannot make for themselves.

use std::path::PathBuf;
use std::str::FromStr;

use uc_model::Rules;

use super::text::quote;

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
    expected: &'static str,
    found: String,
}

impl FromStr for ColumnMap {
    type Err = ParseOptionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('=').map(|(ours, theirs)| (ours.trim(), theirs.trim())) {
            Some((ours, theirs)) if !ours.is_empty() && !theirs.is_empty() => {
                Ok(Self::new(ours, theirs))
            }
            _ => Err(ParseOptionError {
                expected: "COLUMN=THEIRS, such as p_max_mw=Nameplate",
                found: text.into(),
            }),
        }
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
