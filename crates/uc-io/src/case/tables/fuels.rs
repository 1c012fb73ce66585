//! Reads `fuels.csv`.

use std::cell::Cell;

use uc_model::validate::Subject;
use uc_model::{Case, Fuel};

use super::fuel_units::{self, Measure, Parse};
use super::names::Names;
use super::{Reader, effects};
use crate::case::ReadOptions;
use crate::case::folder::Folder;
use crate::case::table::{Sheet, fields};

const PRICES: (&str, Parse) = ("price fuelprice cost fuelcost", fuel_units::price);
const EMISSIONS: (&str, Parse) = (
    "co2 co2content co2intensity co2factor co2emissions emissionfactor emissionsfactor",
    fuel_units::emission,
);

pub(super) fn bind_price(sheet: &mut Sheet, options: &ReadOptions) -> Option<Measure> {
    Measure::bind(sheet, "price", PRICES, true, options)
}

/// The names of the fuels, if the case has a table of them.
pub(super) fn read(reader: &mut Reader, folder: &Folder, case: &mut Case) -> Option<Names> {
    let price = Cell::new(None);
    let prepare = |sheet: &mut Sheet, options: &ReadOptions| {
        price.set(bind_price(sheet, options));
    };
    let mut sheet =
        reader.load_if_ours(folder, ("fuels", fields::FUELS), &["name", "price"], prepare)?;
    let emission = Measure::bind(&mut sheet, "co2_t", EMISSIONS, true, reader.options);
    let (sheet, price, log) = (reader.keep(sheet), price.get()?, &mut reader.log);
    for measure in [Some(price), emission].into_iter().flatten() {
        measure.agree(&mut reader.fuel_unit, &sheet, log);
    }
    effects::report(&sheet, effects::FUELS, log);
    for row in 0..sheet.table.rows() {
        let name = sheet.text(row, "name").unwrap_or_default();
        let mut fuel = Fuel::new(name, price.stated.convert(sheet.required(row, "price", log)));
        fuel.co2_t = emission.and_then(|it| it.value(&sheet, row, log)).unwrap_or(0.0);
        case.fuels.push(fuel);
        reader.origins.row(Subject::Fuel(row), &sheet, row);
    }
    Some(Names::new("fuel", case.fuels.iter().map(|fuel| &fuel.name)))
}
