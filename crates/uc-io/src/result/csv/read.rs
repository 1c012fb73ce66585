//! From a tidy table to a schedule.

use std::collections::HashMap;

use uc_model::check::TOLERANCE_MW;
use uc_model::{Case, Schedule, Solution, Status, StorageDispatch};

use super::headings::{POWER, RESERVE};
use super::table::{Row, Table};
use super::tidy::{Keys, Kind};
use crate::case::decode::Text;
use crate::case::{Diagnostic, ReadError, ReadOptions};
use crate::result::roster::Rosters;
use crate::result::{Loaded, figures};

pub(in crate::result) fn read(
    text: &Text,
    options: &ReadOptions,
    case: &Case,
) -> Result<Loaded, ReadError> {
    let rosters = Rosters::new(case);
    let table = Table::parse(text, options, &rosters.generators)?;
    let power = table.column(POWER);
    let scenario = table.column(&["scenario"]);
    let lacking = |what: &str, remedy: &str| {
        let fault = Diagnostic::new(&text.file, format!("the header lacks {what}"), remedy);
        Err(fault.on_line(table.header().line()).into())
    };
    let (Some(keys), Some(power)) = (Keys::find(&table, case), power) else {
        return lacking("a column", "A schedule needs period, name, on and power_mw.");
    };
    if scenario.is_none() && case.scenarios.len() > 1 {
        return lacking("the column scenario", "The case has scenarios: give a dispatch for each.");
    }
    let mut reader = Reader {
        case,
        table: &table,
        rosters,
        keys,
        scenario,
        power,
        reserve: table.column(RESERVE),
        storage: ["chargemw", "dischargemw", "energymwh"].map(|name| table.column(&[name])),
        schedule: Schedule::idle(case),
        lines: HashMap::new(),
    };
    table.rows().try_for_each(|row| reader.add(row))?;
    reader.confirm_complete()?;
    reader.fill_in_energy();
    let warnings = [table.cells.warnings.clone(), reader.unused_columns()].concat();
    let mut solution = Solution::new(Status::Feasible);
    solution.schedule = Some(reader.schedule);
    Ok(Loaded::new(case, solution, warnings))
}

struct Reader<'a> {
    case: &'a Case,
    table: &'a Table,
    rosters: Rosters<'a>,
    keys: Keys<'a>,
    scenario: Option<usize>,
    power: usize,
    reserve: Option<usize>,
    /// The columns of charge, discharge and energy.
    storage: [Option<usize>; 3],
    schedule: Schedule,
    /// The line that gave each (kind, item, scenario, period).
    lines: HashMap<(Kind, usize, usize, usize), usize>,
}

impl Reader<'_> {
    fn add(&mut self, row: Row<'_>) -> Result<(), ReadError> {
        let (table, rosters, name) = (self.table, &self.rosters, self.keys.name);
        let (t, kind) = (self.keys.period(row)?, self.keys.kind(row, rosters)?);
        let s = self.scenario.map_or(Ok(0), |at| table.member(row, at, &rosters.scenarios))?;
        let item = match kind {
            Kind::Generator => table.member(row, name, &rosters.generators)?,
            Kind::Renewable => table.member(row, name, &rosters.renewables)?,
            Kind::Storage => table.member(row, name, &rosters.storage)?,
            Kind::Shed if self.case.network.is_none() => 0,
            Kind::Shed => table.member(row, name, &rosters.buses)?,
        };
        if let Some(line) = self.lines.insert((kind, item, s, t), row.line()) {
            let problem = format!("{} is already on line {line}", self.case.describe_period(t));
            return Err(table.fault(row, name, problem, "Keep one of the two rows."));
        }
        let power = table.number(row, Some(self.power))?;
        let needed =
            || table.fault(row, self.power, "is empty", "Give the power, even if it is 0.");
        let dispatch = &mut self.schedule.dispatch[s];
        match kind {
            Kind::Generator => {
                dispatch.power_mw[item][t] = power.ok_or_else(needed)?;
                dispatch.reserve_mw[item][t] = table.number(row, self.reserve)?.unwrap_or(0.0);
                return self.commit(row, item, s, t);
            }
            Kind::Renewable => dispatch.renewable_mw[item][t] = power.ok_or_else(needed)?,
            Kind::Shed => dispatch.shed_mw[item][t] = power.ok_or_else(needed)?,
            Kind::Storage => {
                let [charge, discharge, energy] = self.storage.map(|at| table.number(row, at));
                let (charge, discharge) = match (charge?, discharge?) {
                    (None, None) => {
                        power.map(|mw| ((-mw).max(0.0), mw.max(0.0))).ok_or_else(needed)?
                    }
                    (charge, discharge) => (charge.unwrap_or(0.0), discharge.unwrap_or(0.0)),
                };
                if power.is_some_and(|mw| (discharge - charge - mw).abs() > TOLERANCE_MW) {
                    let problem = "is not discharge_mw less charge_mw";
                    return Err(table.fault(
                        row,
                        self.power,
                        problem,
                        "Correct it, or leave it empty.",
                    ));
                }
                let plan = &mut dispatch.storage[item];
                (plan.charge_mw[t], plan.discharge_mw[t]) = (charge, discharge);
                // No cell reads as NaN, so it can mark the energy as still to be worked out.
                plan.energy_mwh[t] = energy?.unwrap_or(f64::NAN);
            }
        }
        Ok(())
    }

    fn commit(&mut self, row: Row<'_>, unit: usize, s: usize, t: usize) -> Result<(), ReadError> {
        let on = self.table.flag(row, self.keys.on)?;
        if on != std::mem::replace(&mut self.schedule.on[unit][t], on) {
            let mut others = (0..self.case.scenarios.len()).filter(|&other| other != s);
            if let Some(line) = others.find_map(|s| self.lines.get(&(Kind::Generator, unit, s, t)))
            {
                let remedy = "All scenarios share one commitment.";
                return Err(self.table.fault(
                    row,
                    self.keys.on,
                    format!("differs from line {line}"),
                    remedy,
                ));
            }
        }
        Ok(())
    }

    /// What to do about a row that is missing in period `t`.
    fn remedy_for_gap(&self, t: usize) -> String {
        let periods = || self.lines.keys().map(|key| key.3);
        match periods().min().zip(periods().max()) {
            Some((first, last)) if t < first || t > last => {
                let [first, last] = [first, last].map(|t| t + self.case.first_period);
                format!("If it is for part of the case, give --from {first} --to {last}.")
            }
            _ => "Give a row for every period, including those in which it is off.".to_owned(),
        }
    }

    fn confirm_complete(&self) -> Result<(), ReadError> {
        let Rosters { generators, renewables, storage, .. } = &self.rosters;
        let kinds = [
            (Kind::Generator, generators),
            (Kind::Renewable, renewables),
            (Kind::Storage, storage),
        ];
        for (s, scenario) in self.case.scenarios.iter().enumerate() {
            for (kind, roster) in kinds {
                for (item, name) in roster.names.iter().enumerate() {
                    let absent = |t: &usize| !self.lines.contains_key(&(kind, item, s, *t));
                    let Some(t) = (0..self.case.periods()).find(absent) else { continue };
                    let period = self.case.describe_period(t);
                    let mut problem = format!("has no row for {} {name} in {period}", roster.kind);
                    if self.case.has_scenarios() {
                        problem += &format!(" of scenario {}", scenario.name);
                    }
                    let remedy = self.remedy_for_gap(t);
                    return Err(Diagnostic::new(self.table.file(), problem, remedy).into());
                }
            }
        }
        Ok(())
    }

    fn fill_in_energy(&mut self) {
        for dispatch in &mut self.schedule.dispatch {
            for (store, plan) in self.case.storage.iter().zip(&mut dispatch.storage) {
                let StorageDispatch { charge_mw, discharge_mw, energy_mwh, .. } = plan;
                let implied =
                    figures::stored_energy(store, self.case.step_h(), charge_mw, discharge_mw);
                for (energy, implied) in
                    energy_mwh.iter_mut().zip(implied).filter(|pair| pair.0.is_nan())
                {
                    *energy = implied;
                }
            }
        }
    }

    fn unused_columns(&self) -> Vec<Diagnostic> {
        let (table, Keys { period, name, on, kind, .. }) = (self.table, &self.keys);
        let mut used = vec![*period, *name, *on, self.power];
        used.extend([*kind, self.scenario, self.reserve, table.column(&["time"])].iter().flatten());
        used.extend(self.storage.iter().flatten());
        let unused = (0..table.width())
            .filter(|at| !used.contains(at) && !table.header().text(*at).is_empty());
        let warning = |at| {
            Diagnostic::new(
                table.file(),
                "is not a column of a schedule, so it is not read",
                "Check its spelling.",
            )
            .on_line(table.header().line())
            .in_column(table.header().text(at))
        };
        unused.map(warning).collect()
    }
}
