//! From a tidy table to a schedule.

use uc_model::check::TOLERANCE_MW;
use uc_model::{Case, Schedule, Solution, Status};

use super::coverage::{Coverage, Entry};
use super::headings::{POWER, RESERVE};
use super::table::{Row, Table};
use super::tidy::{Keys, Kind};
use crate::case::table::Content;
use crate::case::{Diagnostic, ReadError, ReadOptions};
use crate::result::Loaded;
use crate::result::holders::{self, Holders};
use crate::result::implied::{self, UNKNOWN};
use crate::result::roster::Rosters;

pub(in crate::result) fn read(
    content: &Content,
    options: &ReadOptions,
    case: &Case,
) -> Result<Loaded, ReadError> {
    let rosters = Rosters::new(case);
    let table = Table::parse(content, options, &rosters.generators)?;
    let power = table.column(POWER);
    let scenario = table.column(&["scenario"]);
    let lacking = |what: &str, remedy: &str| {
        let fault = Diagnostic::new(content.file(), format!("the header lacks {what}"), remedy);
        Err(fault.on_line(table.header().line()).into())
    };
    let (Some(keys), Some(power)) = (Keys::find(&table, case), power) else {
        return lacking("a column", "A schedule needs period, name, on and power_mw.");
    };
    if scenario.is_none() && case.scenarios.len() > 1 {
        return lacking("the column scenario", "The case has scenarios: give a dispatch for each.");
    }
    let holder_names = holders::all_names(case);
    let mut reader = Reader {
        case,
        table: &table,
        rosters,
        holders: holder_names.iter().map(|names| Holders::new(names)).collect(),
        keys,
        scenario,
        power,
        reserve: table.column(RESERVE),
        storage: ["chargemw", "dischargemw", "energymwh"].map(|name| table.column(&[name])),
        flow: table.column(&["flowmw"]),
        overload: table.column(&["overloadmw"]),
        product: table.column(&["product"]),
        held: table.column(&["heldmw"]),
        schedule: Schedule::idle(case),
        coverage: Coverage::default(),
    };
    table.rows().try_for_each(|row| reader.add(row))?;
    reader.coverage.confirm_complete(content.file(), case, &reader.rosters)?;
    if reader.overload.is_none() {
        for dispatch in &mut reader.schedule.dispatch {
            let lines = case.lines().iter().zip(&mut dispatch.overload_mw);
            lines
                .filter(|line| line.0.overload_cost.is_some())
                .for_each(|line| line.1.fill(UNKNOWN));
        }
    }
    implied::fill_in(content.file(), case, &mut reader.schedule)?;
    let warnings = [table.cells.warnings.clone(), reader.unused_columns()].concat();
    let mut solution = Solution::new(Status::Feasible);
    solution.schedule = Some(reader.schedule);
    Ok(Loaded::new(case, solution, warnings))
}

struct Reader<'a> {
    case: &'a Case,
    table: &'a Table,
    rosters: Rosters<'a>,
    /// For each product.
    holders: Vec<Holders<'a>>,
    keys: Keys<'a>,
    scenario: Option<usize>,
    power: usize,
    reserve: Option<usize>,
    /// The columns of charge, discharge and energy.
    storage: [Option<usize>; 3],
    flow: Option<usize>,
    overload: Option<usize>,
    product: Option<usize>,
    held: Option<usize>,
    schedule: Schedule,
    coverage: Coverage,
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
            Kind::Bid => table.member(row, name, &rosters.bids)?,
            Kind::Link => table.member(row, name, &rosters.links)?,
            Kind::Overload => table.member(row, name, &rosters.lines)?,
            Kind::Reserve => {
                table.member(row, self.column(row, self.product, "product")?, &rosters.reserves)?
            }
        };
        let mw = match kind {
            Kind::Storage => 0.0,
            Kind::Link => self.figure(row, self.flow, "flow_mw")?,
            Kind::Overload => self.figure(row, self.overload, "overload_mw")?,
            Kind::Reserve => self.figure(row, self.held, "held_mw")?,
            _ => self.figure(row, Some(self.power), "power_mw")?,
        };
        let mut entry = Entry { kind, item, provider: 0, scenario: s, period: t };
        if kind == Kind::Reserve {
            let found = self.holders[item].find(table.file(), rosters, &row.name(name), mw != 0.0);
            let found = found.map_err(|fault| table.locate(*fault, row, name))?;
            let Some(provider) = found else { return Ok(()) };
            entry.provider = provider;
        }
        if let Some(line) = self.coverage.insert(entry, row.line()) {
            let problem = format!("{} is already on line {line}", self.case.describe_period(t));
            return Err(table.fault(row, name, problem, "Keep one of the two rows."));
        }
        let dispatch = &mut self.schedule.dispatch[s];
        match kind {
            Kind::Generator => {
                dispatch.power_mw[item][t] = mw;
                dispatch.reserve_mw[item][t] = table.number(row, self.reserve)?.unwrap_or(0.0);
                return self.commit(row, entry);
            }
            Kind::Renewable => dispatch.renewable_mw[item][t] = mw,
            Kind::Storage => return self.store(row, entry),
            Kind::Shed => dispatch.shed_mw[item][t] = mw,
            Kind::Bid if mw > TOLERANCE_MW => {
                let remedy = "A bid takes power from the grid, so write it with a minus sign.";
                return Err(table.fault(row, self.power, "is positive", remedy));
            }
            Kind::Bid => dispatch.bid_mw[item][t] = 0.0 - mw,
            Kind::Link => dispatch.link_mw[item][t] = mw,
            // Without soft limits there is nothing to pay, and the checker finds the flow too high.
            Kind::Overload if dispatch.overload_mw.is_empty() => {}
            Kind::Overload => dispatch.overload_mw[item][t] = mw,
            Kind::Reserve => dispatch.held_mw[item][entry.provider][t] = mw,
        }
        Ok(())
    }

    /// A column that this row cannot do without.
    fn column(&self, row: Row<'_>, at: Option<usize>, heading: &str) -> Result<usize, ReadError> {
        at.ok_or_else(|| {
            let problem = format!("needs the column {heading}, which the header lacks");
            self.table.fault(row, self.keys.name, problem, "Add that column.")
        })
    }

    /// A figure that this row cannot do without.
    fn figure(&self, row: Row<'_>, at: Option<usize>, heading: &str) -> Result<f64, ReadError> {
        let at = self.column(row, at, heading)?;
        let empty = || self.table.fault(row, at, "is empty", "Give the power, even if it is 0.");
        self.table.number(row, Some(at))?.ok_or_else(empty)
    }

    fn store(&mut self, row: Row<'_>, entry: Entry) -> Result<(), ReadError> {
        let (table, t) = (self.table, entry.period);
        let power = table.number(row, Some(self.power))?;
        let [charge, discharge, energy] = self.storage.map(|at| table.number(row, at));
        let (charge, discharge) = match (charge?, discharge?) {
            (None, None) => {
                let mw = self.figure(row, Some(self.power), "power_mw")?;
                ((-mw).max(0.0), mw.max(0.0))
            }
            (charge, discharge) => (charge.unwrap_or(0.0), discharge.unwrap_or(0.0)),
        };
        if power.is_some_and(|mw| (discharge - charge - mw).abs() > TOLERANCE_MW) {
            let problem = "is not discharge_mw less charge_mw";
            return Err(table.fault(row, self.power, problem, "Correct it, or leave it empty."));
        }
        let plan = &mut self.schedule.dispatch[entry.scenario].storage[entry.item];
        (plan.charge_mw[t], plan.discharge_mw[t]) = (charge, discharge);
        plan.energy_mwh[t] = energy?.unwrap_or(UNKNOWN);
        Ok(())
    }

    fn commit(&mut self, row: Row<'_>, entry: Entry) -> Result<(), ReadError> {
        let on = self.table.state(row, self.keys.on, &self.case.generators[entry.item])?;
        if on != std::mem::replace(&mut self.schedule.on[entry.item][entry.period], on) {
            let mut others = (0..self.case.scenarios.len()).filter(|&s| s != entry.scenario);
            let line_of = |scenario| self.coverage.line(Entry { scenario, ..entry });
            if let Some(line) = others.find_map(line_of) {
                let problem = format!("differs from line {line}");
                let remedy = "All scenarios share one commitment.";
                return Err(self.table.fault(row, self.keys.on, problem, remedy));
            }
        }
        Ok(())
    }

    fn unused_columns(&self) -> Vec<Diagnostic> {
        let (table, Keys { period, name, on, kind, .. }) = (self.table, &self.keys);
        let mut used = vec![*period, *name, *on, self.power];
        used.extend([*kind, self.scenario, self.reserve, table.column(&["time"])].iter().flatten());
        used.extend(self.storage.iter().flatten());
        used.extend([self.flow, self.overload, self.product, self.held].iter().flatten());
        // Spill follows from the energies.
        used.extend(table.column(&["spillmw"]));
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
