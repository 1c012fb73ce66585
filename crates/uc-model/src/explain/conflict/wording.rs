//! Lists the rules that are left in a conflict.

use super::{Contradiction, MOST_PERIODS, Trial};
use crate::Generator;
use crate::case::given;
use crate::explain::remedy::Remedy;
use crate::explain::words::{count, figure, list, mw};

impl Trial<'_> {
    /// Some periods in words, or `None` if there are none.
    fn periods_where(&self, holds: impl Fn(usize) -> bool) -> Option<String> {
        let all: Vec<usize> = (0..self.periods).filter(|&t| holds(t)).collect();
        let (earlier, last) = all.split_at(all.len().saturating_sub(MOST_PERIODS));
        let mut words: Vec<String> = last.iter().map(|&t| self.case.describe_period(t)).collect();
        words.extend((!earlier.is_empty()).then(|| count(earlier.len(), "earlier period")));
        (!all.is_empty()).then(|| list(&words))
    }

    /// A figure that some periods have, with its range, or `None` if none has it.
    fn series(&self, name: &str, value: impl Fn(usize) -> Option<f64>) -> Option<String> {
        let periods = self.periods_where(|t| value(t).is_some())?;
        let values = || (0..self.periods).filter_map(&value);
        let (least, most) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
        let from = if least < most { format!("{} to ", figure(least)) } else { String::new() };
        Some(format!("{name} of {from}{} in {periods}", mw(most)))
    }

    pub(super) fn describe(&self, of_commitment: bool) -> Contradiction {
        let (unit, last) = (&self.unit, self.periods - 1);
        let (mut rules, mut remedies) = (Vec::new(), vec![Remedy::UnitRules]);
        let mut add = |rule: Option<String>, remedy: Option<Remedy>| {
            remedies.extend(remedy.filter(|_| rule.is_some()));
            rules.extend(rule);
        };
        for (state, word) in [(true, "on"), (false, "off")] {
            let periods = self.periods_where(|t| given(&unit.by_period.on, t) == Some(state));
            match of_commitment {
                true => add(periods.map(|it| format!("{word} in {it} of the commitment")), None),
                false => add(
                    periods.map(|it| format!("fixed {word} in {it}")),
                    Some(Remedy::FixedStates),
                ),
            }
        }
        let raised = |t: usize| given(&unit.by_period.p_min_mw, t);
        add(self.series("a minimum", raised), Some(Remedy::Minimum));
        let derated =
            |t: usize| Some(unit.availability_mw.as_ref()?[t]).filter(|&mw| mw < unit.p_max_mw);
        if self.needs(|unit| unit.availability_mw = None) || self.has_outage() {
            add(self.series("an availability", derated), Some(Remedy::Availability));
        }
        add(unit.must_run.then(|| "must run".to_owned()), Some(Remedy::MustRun));
        add((!unit.can_start).then(|| "cannot start".to_owned()), Some(Remedy::StartsAndStops));
        add((!unit.can_stop).then(|| "cannot stop".to_owned()), Some(Remedy::StartsAndStops));
        for (name, value, measure) in [
            ("minimum up time", Some(unit.min_up_h).filter(|&h| h > 0.0), "h"),
            ("minimum down time", Some(unit.min_down_h).filter(|&h| h > 0.0), "h"),
            ("ramp up", unit.ramp_up_mw_per_h, "MW/h"),
            ("ramp down", unit.ramp_down_mw_per_h, "MW/h"),
            ("start-up limit", unit.startup_limit_mw, "MW"),
            ("shut-down limit", unit.shutdown_limit_mw, "MW"),
        ] {
            add(value.map(|value| format!("{name} {} {measure}", figure(value))), None);
        }
        add(self.initial_state(), Some(Remedy::InitialState));
        let text = format!("cannot keep these rules together: {}", rules.join("; "));
        Contradiction { period: last, text, remedies }
    }

    /// Whether this change would end the conflict.
    fn needs(&self, change: impl FnOnce(&mut Generator)) -> bool {
        !self.with(change).fails()
    }

    fn has_outage(&self) -> bool {
        self.alone(|system| system.unit(0).outage.contains(&true))
    }

    /// The initial state in words, if a long time on, or off, would end the conflict.
    fn initial_state(&self) -> Option<String> {
        let (unit, long_h) = (&self.unit, [None, Some(f64::MAX)]);
        let frees = |hours| {
            self.needs(|it| {
                (it.initial_h, it.initial_mw, it.initial_reserve_mw) = (hours, None, 0.0)
            })
        };
        let output =
            unit.initial_mw.filter(|_| unit.initially_on()).map(|it| format!(" at {}", mw(it)));
        let state = if unit.initially_on() { "on" } else { "off" };
        let hours = unit
            .initial_h
            .filter(|_| unit.committable)
            .map(|h| format!(" for {} h", figure(h.abs())));
        let [hours, output] = [hours, output].map(Option::unwrap_or_default);
        long_h.into_iter().any(frees).then(|| format!("{state}{hours}{output} before the case"))
    }
}
