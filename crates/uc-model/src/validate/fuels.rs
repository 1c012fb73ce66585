//! The rules for fuels, and for what generators burn.

use std::collections::HashMap;

use super::report::{Place, Report, quote};
use super::{MAX_COST, MAX_PENALTY, Subject};
use crate::{Case, Fuel, FuelUse};

/// The most fuel per MWh, hour or start. It leaves room for small units, such as Btu.
const MAX_FUEL: f64 = 1e12;
/// The most CO₂ for a unit of fuel, of either sign.
const MAX_CO2_T: f64 = 1e6;

/// The largest sizes of what is paid for a unit of a fuel. Faulty figures count as 0.
#[derive(Clone, Copy, Default)]
struct Dearest {
    price: f64,
    carbon: f64,
}

pub(super) fn check(case: &Case, report: &mut Report) {
    report.names(Subject::Fuel, case.fuels.iter().map(|fuel| &fuel.name));
    let mut fuels = HashMap::new();
    for (index, fuel) in case.fuels.iter().enumerate() {
        fuels.insert(&fuel.name, check_fuel(case, fuel, Subject::Fuel(index), report));
    }
    for (index, unit) in case.generators.iter().enumerate() {
        check_use(&unit.fuel, &fuels, Subject::Generator(index), report);
    }
}

fn check_fuel(case: &Case, fuel: &Fuel, subject: Subject, report: &mut Report) -> Dearest {
    let at = |field| Place::new(subject, field);
    let Fuel { name: _, price, ref price_by_period, co2_t } = *fuel;
    let mut dearest = Dearest::default();
    if report.cost(at("price"), price)
        & report.by_period(at("price_by_period"), price_by_period, Report::cost)
    {
        dearest.price = price_by_period.iter().flatten().fold(price.abs(), |a, b| a.max(b.abs()));
    }
    if report.between(at("co2_t"), co2_t, -MAX_CO2_T, MAX_CO2_T)
        && (0.0..=MAX_PENALTY).contains(&case.rules.carbon_price)
    {
        dearest.carbon = co2_t.abs() * case.rules.carbon_price;
    }
    dearest
}

fn check_use(
    burnt: &FuelUse,
    fuels: &HashMap<&String, Dearest>,
    subject: Subject,
    report: &mut Report,
) {
    let at = |field| Place::new(subject, field);
    let FuelUse { ref name, price, heat_rate, no_load, startup, ref curve, is_in_linear_cost: _ } =
        *burnt;
    let mut dearest = Dearest::default();
    if let Some(name) = name {
        match fuels.get(name) {
            Some(&found) => dearest = found,
            None => {
                let problem = format!("the case has no fuel {}", quote(name));
                report.add(at("fuel.name"), problem, "Correct the name, or add the fuel.");
            }
        }
    }
    if let Some(price) = price.filter(|&price| report.cost(at("fuel.price"), price)) {
        dearest.price = price.abs();
    }
    let rates =
        [("fuel.heat_rate", heat_rate), ("fuel.no_load", no_load), ("fuel.startup", startup)];
    let points = curve.iter().enumerate();
    let points = points.map(|(i, point)| (at("fuel.curve.fuel_per_h").entry(i), point.fuel_per_h));
    for (place, amount) in rates.map(|(field, rate)| (at(field), rate)).into_iter().chain(points) {
        let cost = amount * (dearest.price + dearest.carbon);
        if report.between(place, amount, 0.0, MAX_FUEL) && cost > MAX_COST {
            let problem = format!("would cost {cost:e}, beyond the limit of {MAX_COST:e}");
            report.value(place, amount, problem, "Give it in the unit that the fuel is priced in.");
        }
    }
}
