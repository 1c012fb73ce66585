//! The `reserves` of a JSON result: who holds each product, what it lacks, and its price.

use uc_model::{Case, Dispatch, Prices, Schedule};

use super::blocks::as_far_as_given;
use super::document::{Document, ReserveEntry};
use super::part::Part;
use super::values::{Named, derived, named};
use crate::case::ReadError;
use crate::result::holders::{self, Holders};

/// The entries of one scenario, if the case has products.
pub(super) fn entries(
    case: &Case,
    schedule: &Schedule,
    scenario: usize,
    prices: Option<&Prices>,
) -> Option<Named<ReserveEntry>> {
    let products = case.reserves.iter().zip(schedule.shortfall_mw(case, scenario));
    named(products.enumerate().map(|(index, (product, shortfall_mw))| {
        let held = schedule.dispatch[scenario].held_mw[index].iter().cloned();
        let price = prices.and_then(|prices| prices.products.get(index));
        let entry = ReserveEntry {
            held_mw: Some(Named(holders::names(case, product).into_iter().zip(held).collect())),
            shortfall_mw: derived(shortfall_mw),
            price: price.filter(|price| price.len() == case.periods()).cloned(),
        };
        (&product.name, entry)
    }))
}

/// Fills in the holdings that are given, and returns the prices as `[product][period]`.
pub(super) fn read(
    reader: &Part<'_>,
    part: &Document,
    dispatch: &mut Dispatch,
) -> Result<Vec<Vec<f64>>, ReadError> {
    let case = reader.case;
    let entries = reader.some("reserves", &reader.rosters.reserves, &part.reserves)?;
    let mut prices = vec![None; entries.len()];
    for (index, entry) in entries.into_iter().enumerate() {
        let Some(entry) = entry else { continue };
        let path = format!("reserves.{}", case.reserves[index].name);
        if let Some(given) = &entry.held_mw {
            let names = holders::names(case, &case.reserves[index]);
            let (path, held_mw) = (format!("{path}.held_mw"), &mut dispatch.held_mw[index]);
            read_holdings(reader, &path, &Holders::new(&names), given, held_mw)?;
        }
        if entry.price.is_some() {
            prices[index] = Some(reader.series(&path, "price", entry.price.as_ref())?);
        }
    }
    Ok(as_far_as_given(prices))
}

fn read_holdings(
    reader: &Part<'_>,
    path: &str,
    holders: &Holders<'_>,
    given: &Named<Vec<f64>>,
    held_mw: &mut [Vec<f64>],
) -> Result<(), ReadError> {
    let mut is_read = vec![false; held_mw.len()];
    for (name, series) in &given.0 {
        let holds_any = series.iter().any(|&mw| mw != 0.0);
        let found = holders
            .find(reader.file, reader.rosters, name, holds_any)
            .map_err(|fault| fault.in_column(&format!("{}{path}", reader.prefix)))?;
        let Some(provider) = found else { continue };
        if std::mem::replace(&mut is_read[provider], true) {
            return Err(reader.fault(&format!("{path}.{name}"), "appears twice", "Keep one."));
        }
        held_mw[provider] = reader.series(path, name, Some(series))?;
    }
    Ok(())
}
