//! Takes numbers, series and names from one object of a file. A `null` is a key left out.

use uc_model::ByPeriod;

use crate::case::json::{Json, Object};
use crate::case::log::Log;
use crate::case::text::{misspelt, quote, suggest};

/// The limit from which the files mean that there is none.
const NO_LIMIT_MW: f64 = 1e6;

/// The periods of a file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Clock {
    pub(super) periods: usize,
    pub(super) step_minutes: f64,
}

impl Clock {
    /// An amount for one step, as an amount for one hour.
    pub(super) fn per_hour(self, per_step: f64) -> f64 {
        per_step * (60.0 / self.step_minutes)
    }
}

/// The keys that an object may have.
pub(super) struct Keys {
    pub(super) read: &'static [&'static str],
    /// Those that do not bear on a schedule with DC flows.
    pub(super) without_effect: &'static [&'static str],
}

/// A figure for each period.
#[derive(Debug, Clone)]
pub(super) enum Series {
    Constant(f64),
    Varying(Vec<f64>),
}

impl Series {
    pub(super) fn of(values: Vec<f64>) -> Self {
        match values.first() {
            Some(first) if values.iter().all(|it| it.total_cmp(first).is_eq()) => {
                Self::Constant(*first)
            }
            _ => Self::Varying(values),
        }
    }

    pub(super) fn at(&self, t: usize) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::Varying(values) => values[t],
        }
    }

    pub(super) fn values(&self, clock: Clock) -> Vec<f64> {
        (0..clock.periods).map(|t| self.at(t)).collect()
    }

    /// Its values, each of them at least once.
    fn distinct(&self) -> impl Iterator<Item = f64> {
        match self {
            Self::Constant(value) => std::slice::from_ref(value).iter().copied(),
            Self::Varying(values) => values.iter().copied(),
        }
    }

    pub(super) fn least(&self) -> f64 {
        self.distinct().fold(self.at(0), |least, it| if it < least { it } else { least })
    }

    pub(super) fn most(&self) -> f64 {
        self.distinct().fold(self.at(0), |most, it| if it > most { it } else { most })
    }

    pub(super) fn is_zero(&self) -> bool {
        self.distinct().all(|it| it == 0.0)
    }

    pub(super) fn varies(&self) -> bool {
        matches!(self, Self::Varying(_))
    }

    pub(super) fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        Self::of(self.distinct().map(change).collect())
    }

    /// As a column of a case, and the series that replaces it if it varies.
    pub(super) fn split(&self) -> (f64, ByPeriod) {
        match self {
            Self::Constant(value) => (*value, Vec::new()),
            Self::Varying(values) => (values[0], values.iter().copied().map(Some).collect()),
        }
    }
}

/// Whether a limit is one that can bind.
pub(super) fn is_limit(mw: f64) -> bool {
    mw < NO_LIMIT_MW || mw.is_nan()
}

/// A unit, a line or another named object.
pub(super) struct Entry<'a> {
    pub(super) name: &'a str,
    pub(super) object: Object<'a>,
    pub(super) clock: Clock,
}

impl<'a> Entry<'a> {
    pub(super) fn new(name: &'a str, object: Object<'a>, clock: Clock) -> Self {
        Self { name, object, clock }
    }

    pub(super) fn given(&self, key: &str) -> Option<&'a Json> {
        self.object.find(key).filter(|json| !matches!(json, Json::Null))
    }

    /// The objects that a key holds by name. None if it is left out, or is an empty list.
    pub(super) fn section(&self, key: &str, log: &mut Log) -> Vec<Self> {
        let given = self.given(key).filter(|json| !matches!(json, Json::List(it) if it.is_empty()));
        let Some(section) = given.and_then(|json| self.object.child(key, json, log)) else {
            return Vec::new();
        };
        let entry = |(name, json): &'a (String, Json)| {
            Some(Self::new(name, section.child(name, json, log)?, self.clock))
        };
        section.entries.iter().filter_map(entry).collect()
    }

    /// Reports other keys: as a fault if one looks like a slip for a key that is left out.
    pub(super) fn expect_only(&self, keys: &Keys, log: &mut Log) {
        for (key, json) in self.object.entries {
            let key = key.as_str();
            let is_known = keys.read.contains(&key) || keys.without_effect.contains(&key);
            if is_known || matches!(json, Json::Null) {
                continue;
            }
            let absent = keys.read.iter().copied().filter(|it| self.object.find(it).is_none());
            let without_unit = |ours: &&str| ours.split(" (").next() == key.split(" (").next();
            let meant = (!log.is_crowded())
                .then(|| absent.clone().find(without_unit).or_else(|| misspelt(key, absent)));
            match meant.flatten() {
                Some(meant) => {
                    let remedy = format!("Did you mean {}?", quote(meant));
                    log.fault(self.object.at(key, "UnitCommitment.jl has no such key", &remedy));
                }
                None => log.warn(self.object.unknown(key, "Remove it.")),
            }
        }
    }

    /// Refuses the feature that a key asks for.
    pub(super) fn refuse(&self, key: &str, feature: &str, remedy: &str, log: &mut Log) {
        let fault = self.object.at(key, &format!("uc cannot model {feature}"), remedy);
        log.fault(match self.given(key) {
            Some(json) => fault.with_value(&json.to_string()),
            None => fault,
        });
    }

    /// Refuses a feature unless its key is left out, or 0 throughout.
    pub(super) fn refuse_unless_zero(&self, key: &str, feature: &str, log: &mut Log) {
        if self.series(key, log).is_some_and(|it| it.distinct().any(|value| value.abs() > 0.0)) {
            self.refuse(key, feature, "Set it to 0, or remove it.", log);
        }
    }

    pub(super) fn number(&self, key: &str, log: &mut Log) -> Option<f64> {
        self.given(key).map(|json| self.object.as_number(|| key.into(), json, log))
    }

    /// A number, or a list with one for each period. `key` names its place.
    pub(super) fn as_series(&self, key: &str, json: &Json, log: &mut Log) -> Series {
        match json {
            Json::List(items) => {
                Series::of(self.object.as_numbers(key, items, self.clock.periods, log))
            }
            _ => Series::Constant(self.object.as_number(|| key.into(), json, log)),
        }
    }

    pub(super) fn series(&self, key: &str, log: &mut Log) -> Option<Series> {
        self.given(key).map(|json| self.as_series(key, json, log))
    }

    pub(super) fn required_series(&self, key: &str, log: &mut Log) -> Series {
        let json = self.object.require(key, log);
        json.map_or(Series::Constant(f64::NAN), |json| self.as_series(key, json, log))
    }

    /// A figure that the file may vary in time, and that uc cannot.
    pub(super) fn constant(&self, key: &str, log: &mut Log) -> Option<f64> {
        self.given(key).map(|json| self.as_constant(key, json, log))
    }

    pub(super) fn as_constant(&self, key: &str, json: &Json, log: &mut Log) -> f64 {
        let series = self.as_series(key, json, log);
        if series.least() < series.most() {
            self.refuse_varying(key, log);
        }
        series.at(0)
    }

    fn refuse_varying(&self, key: &str, log: &mut Log) {
        let feature = format!("a {} that varies in time", quote(key));
        self.refuse(key, &feature, "Give one value for all periods.", log);
    }

    /// `true`, `false` or `null`, once or for each period. Empty if the key is left out.
    pub(super) fn flags(&self, key: &str, log: &mut Log) -> ByPeriod<bool> {
        let periods = self.clock.periods;
        match self.given(key) {
            None => Vec::new(),
            Some(Json::List(items)) if self.object.has_length(key, items, periods, log) => {
                let flag = |(at, json): (usize, &Json)| match json {
                    Json::Null => None,
                    _ => self.object.as_flag(|| format!("{key}[{at}]"), json, log),
                };
                items.iter().enumerate().map(flag).collect()
            }
            Some(Json::List(_)) => Vec::new(),
            Some(json) => vec![self.object.as_flag(|| key.into(), json, log); periods],
        }
    }

    /// A flag that the file may vary in time, and that uc cannot.
    pub(super) fn constant_flag(&self, key: &str, log: &mut Log) -> Option<bool> {
        let flags = self.flags(key, log);
        if flags.windows(2).any(|pair| pair[0] != pair[1]) {
            self.refuse_varying(key, log);
        }
        *flags.first()?
    }

    pub(super) fn text(&self, key: &str, log: &mut Log) -> Option<&'a str> {
        self.object.as_text(key, self.given(key)?, log)
    }

    pub(super) fn required_text(&self, key: &str, log: &mut Log) -> Option<&'a str> {
        self.object.as_text(key, self.object.require(key, log)?, log)
    }

    /// A list of names. Empty if the key is left out.
    pub(super) fn names(&self, key: &str, log: &mut Log) -> Vec<&'a str> {
        let items = self.given(key).and_then(|json| self.object.as_list(key, json, log));
        items.into_iter().flatten().filter_map(|json| self.object.as_text(key, json, log)).collect()
    }

    /// One of these words, in any letter case. It is empty after a fault.
    pub(super) fn choice(
        &self,
        key: &str,
        words: &[&'static str],
        log: &mut Log,
    ) -> Option<&'static str> {
        let text = self.text(key, log)?;
        let word = words.iter().find(|word| word.eq_ignore_ascii_case(text));
        if word.is_none() {
            let otherwise = format!("Give one of {}.", words.join(", "));
            let remedy = suggest(text, words.iter().copied(), &otherwise);
            log.fault(self.object.at(key, "there is no such type", &remedy).with_value(text));
        }
        Some(word.copied().unwrap_or_default())
    }

    /// The fault for a name under `key` that its section does not define.
    pub(super) fn unknown_name<'n>(
        &self,
        (key, name): (&str, &str),
        what: &str,
        known: impl IntoIterator<Item = &'n str>,
        log: &mut Log,
    ) {
        let known = known.into_iter().take(if log.is_crowded() { 0 } else { usize::MAX });
        let remedy = suggest(name, known, &format!("Correct the name, or add the {what}."));
        let problem = format!("the file has no such {what}");
        log.fault(self.object.at(key, &problem, &remedy).with_value(name));
    }

    /// A penalty for each MW in a step, as one for each MWh. A negative one makes the rule hard.
    pub(super) fn penalty(&self, key: &str, default: f64, log: &mut Log) -> Option<f64> {
        let per_step = self.constant(key, log).unwrap_or(default);
        (per_step >= 0.0).then(|| self.clock.per_hour(per_step))
    }
}
