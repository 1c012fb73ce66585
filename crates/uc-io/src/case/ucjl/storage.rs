//! Storage units.

use uc_model::Storage;

use super::entry::{Entry, Keys};
use super::offers::INVESTMENT;
use crate::case::log::Log;

const SIMULTANEOUS: &str = "Allow simultaneous charging and discharging";

const KEYS: Keys = Keys {
    read: &[
        "Bus",
        "Minimum level (MWh)",
        "Maximum level (MWh)",
        "Initial level (MWh)",
        "Last period minimum level (MWh)",
        "Last period maximum level (MWh)",
        "Minimum charge rate (MW)",
        "Maximum charge rate (MW)",
        "Minimum discharge rate (MW)",
        "Maximum discharge rate (MW)",
        "Charge cost ($/MW)",
        "Discharge cost ($/MW)",
        "Charge efficiency",
        "Discharge efficiency",
        "Loss factor",
        SIMULTANEOUS,
        INVESTMENT,
    ],
    without_effect: &[
        "Minimum reactive power (MVAr)",
        "Maximum reactive power (MVAr)",
        "Apparent power limit (MVA)",
    ],
};

pub(super) fn read(entry: &Entry, bus: Option<String>, log: &mut Log) -> Storage {
    entry.expect_only(&KEYS, log);
    entry.refuse_unless_zero(INVESTMENT, "investment", log);
    entry.refuse_unless_zero("Minimum charge rate (MW)", "a store's minimum charge rate", log);
    entry.refuse_unless_zero(
        "Minimum discharge rate (MW)",
        "a store's minimum discharge rate",
        log,
    );
    let mut required = |key| {
        let json = entry.object.require(key, log);
        json.map_or(f64::NAN, |json| entry.as_constant(key, json, log))
    };
    let mut store = Storage::new(
        entry.name,
        required("Maximum level (MWh)"),
        required("Maximum charge rate (MW)"),
        required("Maximum discharge rate (MW)"),
    );
    store.charge_cost = entry.clock.per_hour(required("Charge cost ($/MW)"));
    store.discharge_cost = entry.clock.per_hour(required("Discharge cost ($/MW)"));
    store.bus = bus;
    store.simultaneous = entry.constant_flag(SIMULTANEOUS, log).unwrap_or(true);
    let mut given = |key| entry.constant(key, log);
    store.min_mwh = given("Minimum level (MWh)").unwrap_or(0.0);
    store.initial_mwh = given("Initial level (MWh)").unwrap_or(0.0);
    store.final_mwh = Some(given("Last period minimum level (MWh)").unwrap_or(store.min_mwh));
    store.final_max_mwh =
        given("Last period maximum level (MWh)").filter(|&mwh| mwh < store.energy_mwh);
    store.charge_efficiency = given("Charge efficiency").unwrap_or(1.0);
    store.discharge_efficiency = given("Discharge efficiency").unwrap_or(1.0);
    store.loss_per_h = match given("Loss factor").unwrap_or(0.0) {
        loss if (0.0..1.0).contains(&loss) && entry.clock.step_minutes != 60.0 => {
            1.0 - (1.0 - loss).powf(entry.clock.per_hour(1.0))
        }
        loss => loss,
    };
    store
}
