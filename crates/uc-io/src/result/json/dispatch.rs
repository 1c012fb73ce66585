//! Fits a document's series to the case's units and periods.

use uc_model::{Dispatch, Generator, Prices};

use super::document::{Document, GeneratorEntry, PricesEntry};
use super::grid;
use super::part::Part;
use crate::case::ReadError;
use crate::result::figures;
use crate::result::implied::UNKNOWN;
use uc_model::check::TOLERANCE_MW;

impl Part<'_> {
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
