//! Fits a document's series to the case's units and periods.

use uc_model::{Case, Dispatch, Generator, Prices};

use super::document::{Document, GeneratorEntry, PricesEntry};
use super::grid;
use super::values::Named;
use crate::case::{Diagnostic, ReadError};
use crate::result::figures;
use crate::result::implied::UNKNOWN;
use crate::result::roster::{Roster, Rosters};
use uc_model::check::TOLERANCE_MW;

/// Reads the top level of a document, or one of its scenarios.
pub(super) struct Part<'a> {
    pub(super) file: &'a str,
    pub(super) case: &'a Case,
    pub(super) rosters: &'a Rosters<'a>,
    /// Empty, or `scenarios.NAME.`.
    pub(super) prefix: String,
}

impl Part<'_> {
    pub(super) fn fault(&self, path: &str, problem: impl Into<String>, remedy: &str) -> ReadError {
        Diagnostic::new(self.file, problem, remedy)
            .in_column(&format!("{}{path}", self.prefix))
            .into()
    }

    /// The entries under `key` in the case's order, with `None` for any that are left out.
    pub(super) fn some<'d, T>(
        &self,
        key: &str,
        roster: &Roster<'_>,
        entries: &'d Option<Named<T>>,
    ) -> Result<Vec<Option<&'d T>>, ReadError> {
        let mut ordered = vec![None; roster.names.len()];
        for (name, entry) in entries.iter().flat_map(|named| &named.0) {
            let unknown =
                || roster.unknown(self.file, name).in_column(&format!("{}{key}", self.prefix));
            if ordered[roster.find(name).ok_or_else(unknown)?].replace(entry).is_some() {
                return Err(self.fault(&format!("{key}.{name}"), "appears twice", "Keep one."));
            }
        }
        Ok(ordered)
    }

    /// The entries under `key` in the case's order, each with its path. None may be left out.
    pub(super) fn all<'d, T>(
        &self,
        key: &str,
        roster: &Roster<'_>,
        entries: &'d Option<Named<T>>,
    ) -> Result<Vec<(String, &'d T)>, ReadError> {
        let remedy = format!("List every {} of the case.", roster.kind);
        let required = |(entry, name): (Option<&'d T>, &&str)| {
            let path = format!("{key}.{name}");
            let entry = entry.ok_or_else(|| self.fault(&path, "is missing", &remedy))?;
            Ok((path, entry))
        };
        self.some(key, roster, entries)?.into_iter().zip(&roster.names).map(required).collect()
    }

    /// Like [`Part::all`], but the key may be left out or empty.
    pub(super) fn all_or_none<'d, T>(
        &self,
        key: &str,
        roster: &Roster<'_>,
        entries: &'d Option<Named<T>>,
    ) -> Result<Vec<(String, &'d T)>, ReadError> {
        match entries {
            Some(named) if !named.0.is_empty() => self.all(key, roster, entries),
            _ => Ok(Vec::new()),
        }
    }

    pub(super) fn series<T: Clone>(
        &self,
        path: &str,
        field: &str,
        values: Option<&Vec<T>>,
    ) -> Result<Vec<T>, ReadError> {
        let periods = self.case.periods();
        let (problem, remedy) = match values {
            Some(values) if values.len() == periods => return Ok(values.clone()),
            Some(values) => (
                format!("has {} values, but the case has {periods} periods", values.len()),
                "Check that the result belongs to this case, and to the same stretch of it.",
            ),
            None => ("is missing".to_owned(), "Give a list with one value for each period."),
        };
        Err(self.fault(format!("{path}.{field}").trim_matches('.'), problem, remedy))
    }

    fn series_or_zeros(
        &self,
        path: &str,
        field: &str,
        values: &Option<Vec<f64>>,
    ) -> Result<Vec<f64>, ReadError> {
        match values {
            None => Ok(vec![0.0; self.case.periods()]),
            Some(_) => self.series(path, field, values.as_ref()),
        }
    }

    fn generators<'d>(
        &self,
        part: &'d Document,
    ) -> Result<Vec<(String, &'d GeneratorEntry)>, ReadError> {
        self.all("generators", &self.rosters.generators, &part.generators)
    }

    fn on(&self, path: &str, entry: &GeneratorEntry) -> Result<Vec<bool>, ReadError> {
        Ok(self.series(path, "on", entry.on.as_ref())?.iter().map(|flag| flag.0).collect())
    }

    /// A generator with no on/off choice need not say that it is on.
    pub(super) fn commitment(&self, part: &Document) -> Result<Vec<Vec<bool>>, ReadError> {
        let entries = self.some("generators", &self.rosters.generators, &part.generators)?;
        let states = |(unit, entry): (&Generator, Option<&GeneratorEntry>)| {
            let path = format!("generators.{}", unit.name);
            match entry {
                Some(entry) if unit.committable || entry.on.is_some() => self.on(&path, entry),
                None if unit.committable => {
                    Err(self.fault(&path, "is missing", "List every generator of the case."))
                }
                _ => Ok(vec![true; self.case.periods()]),
            }
        };
        self.case.generators.iter().zip(entries).map(states).collect()
    }

    /// Fills in an idle dispatch.
    pub(super) fn dispatch(
        &self,
        part: &Document,
        on: &[Vec<bool>],
        dispatch: &mut Dispatch,
    ) -> Result<(), ReadError> {
        for (unit, (path, entry)) in self.generators(part)?.iter().enumerate() {
            if entry.on.is_some() && self.on(path, entry)? != on[unit] {
                let remedy = "All scenarios share one commitment.";
                return Err(self.fault(path, "`on` differs from that at the top level", remedy));
            }
            dispatch.power_mw[unit] = self.series(path, "power_mw", entry.power_mw.as_ref())?;
            dispatch.reserve_mw[unit] =
                self.series_or_zeros(path, "reserve_mw", &entry.reserve_mw)?;
        }
        let sources = self.all("renewables", &self.rosters.renewables, &part.renewables)?;
        for (mw, (path, entry)) in dispatch.renewable_mw.iter_mut().zip(sources) {
            *mw = self.series(&path, "power_mw", Some(&entry.power_mw))?;
        }
        let stores = self.all("storage", &self.rosters.storage, &part.storage)?;
        for (plan, (path, entry)) in dispatch.storage.iter_mut().zip(stores) {
            plan.charge_mw = self.series(&path, "charge_mw", Some(&entry.charge_mw))?;
            plan.discharge_mw = self.series(&path, "discharge_mw", Some(&entry.discharge_mw))?;
            plan.energy_mwh = match &entry.energy_mwh {
                None => vec![UNKNOWN; self.case.periods()],
                given => self.series(&path, "energy_mwh", given.as_ref())?,
            };
        }
        let bids = self.case.bids.iter().zip(self.some("bids", &self.rosters.bids, &part.bids)?);
        for (mw, (bid, entry)) in dispatch.bid_mw.iter_mut().zip(bids) {
            if let Some(entry) = entry {
                *mw =
                    self.series(&format!("bids.{}", bid.name), "power_mw", Some(&entry.power_mw))?;
            }
        }
        grid::read(self, part, dispatch)?;
        self.shed(part, &mut dispatch.shed_mw)
    }

    fn shed(&self, part: &Document, shed_mw: &mut [Vec<f64>]) -> Result<(), ReadError> {
        let total = self.series_or_zeros("", "shed_mw", &part.shed_mw)?;
        let buses = &self.rosters.buses;
        for (bus, entry) in self.some("buses", buses, &part.buses)?.into_iter().enumerate() {
            if let Some(entry) = entry {
                let path = format!("buses.{}", buses.names[bus]);
                shed_mw[bus] = self.series(&path, "shed_mw", Some(&entry.shed_mw))?;
            }
        }
        let differs =
            |(t, mw): (usize, &f64)| (mw - figures::total(shed_mw, t)).abs() > TOLERANCE_MW;
        if self.case.network.is_none() {
            shed_mw[0] = total;
        } else if part.shed_mw.is_some() && total.iter().enumerate().any(differs) {
            let remedy = "On a network, give each bus's part as buses.NAME.shed_mw.";
            return Err(self.fault("shed_mw", "is not the sum over the buses", remedy));
        }
        Ok(())
    }

    pub(super) fn prices(&self, entry: &PricesEntry, prices: &mut Prices) -> Result<(), ReadError> {
        prices.energy = self.series("prices", "energy", entry.energy.as_ref())?;
        prices.reserve = self.series_or_zeros("prices", "reserve", &entry.reserve)?;
        for (path, series) in self.all_or_none("prices.buses", &self.rosters.buses, &entry.buses)? {
            prices.buses.push(self.series(&path, "", Some(series))?);
        }
        Ok(())
    }
}
