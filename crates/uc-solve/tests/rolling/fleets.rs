//! Seeded small cases that use every rule which links one period to the next.

use fastrand::Rng;
use uc_solve::model::{Bus, Case, Generator, Line, Network, Renewable, StartupTier, Storage};

use crate::unit;

pub(crate) fn between(rng: &mut Rng, low: u32, high: u32) -> f64 {
    f64::from(rng.u32(low..=high))
}

pub(crate) fn sometimes(rng: &mut Rng, low: u32, high: u32) -> Option<f64> {
    (rng.u8(..3) == 0).then(|| between(rng, low, high))
}

fn generator(rng: &mut Rng, name: &str, periods: usize, step_h: f64) -> Generator {
    let least = 10.0 * between(rng, 0, 3);
    let mut unit = unit(name, least, least + between(rng, 20, 60), between(rng, 10, 40));
    (unit.no_load_cost, unit.startup_cost) = (between(rng, 0, 80), between(rng, 0, 100));
    unit.quadratic_cost = sometimes(rng, 1, 9).map_or(0.0, |cost| cost / 100.0);
    unit.shutdown_cost = sometimes(rng, 1, 30).unwrap_or(0.0);
    let cold = |after| StartupTier { after_h: after * step_h, cost: 250.0 };
    unit.startup_tiers.extend(sometimes(rng, 2, 6).map(cold));
    unit.min_up_h = between(rng, 0, 10) * step_h / 2.0;
    unit.min_down_h = between(rng, 0, 10) * step_h / 2.0;
    unit.ramp_up_mw_per_h = sometimes(rng, 8, 30).map(|mw| mw / step_h);
    unit.ramp_down_mw_per_h = sometimes(rng, 8, 30).map(|mw| mw / step_h);
    unit.startup_limit_mw = sometimes(rng, 0, 20).map(|mw| least + mw);
    unit.shutdown_limit_mw = sometimes(rng, 0, 20).map(|mw| least + mw);
    let served = between(rng, 1, 9) * step_h / 2.0;
    unit.initial_h = [None, Some(served), Some(-served)][rng.usize(..3)];
    unit.initial_mw = sometimes(rng, 0, 20).map(|mw| least + mw).filter(|_| unit.initially_on());
    if rng.u8(..5) == 0 {
        let most = |_| if rng.u8(..5) == 0 { 0.0 } else { least + between(rng, 15, 60) };
        unit.availability_mw = Some((0..periods).map(most).collect());
    }
    unit
}

pub(crate) fn case(rng: &mut Rng) -> Case {
    let (periods, step_minutes) = (rng.usize(3..=10), [60.0, 30.0, 6.0, 20.0][rng.usize(..4)]);
    let step_h = step_minutes / 60.0;
    let names = &["A", "B", "C"][..rng.usize(2..=3)];
    let mut units: Vec<_> = names.iter().map(|it| generator(rng, it, periods, step_h)).collect();
    units.push(unit("peaker", 0.0, 150.0, 90.0));
    let mut case = Case::new(units, (0..periods).map(|_| between(rng, 50, 130)).collect());
    case.step_minutes = step_minutes;
    case.rules.shed_cost = sometimes(rng, 60, 200);
    if rng.bool() {
        case.scenarios[0].reserve_mw.fill_with(|| between(rng, 0, 15));
    }
    if rng.u8(..3) == 0 {
        let wind = (0..periods).map(|_| between(rng, 0, 40)).collect();
        case.add_renewable(Renewable::new("wind"), wind);
    }
    if rng.u8(..3) == 0 {
        let mut store = Storage::new("S", 40.0 * step_h, between(rng, 5, 20), 20.0);
        (store.charge_efficiency, store.initial_mwh) = (0.9, between(rng, 0, 40) * step_h);
        store.final_mwh = sometimes(rng, 0, 30).map(|mwh| mwh * step_h);
        case.storage.push(store);
    }
    if rng.u8(..4) == 0 {
        add_grid(&mut case, between(rng, 40, 90));
    }
    case
}

/// Puts the demand and the peaker at one end of a line, and all else at the other.
fn add_grid(case: &mut Case, limit_mw: f64) {
    let mut line = Line::new("tie", "far", "city", 0.1);
    line.limit_mw = Some(limit_mw);
    case.network =
        Some(Network::new(vec![Bus::new("far", 0.0), Bus::new("city", 1.0)], vec![line]));
    for unit in &mut case.generators {
        unit.bus = Some(if unit.name == "peaker" { "city" } else { "far" }.to_owned());
    }
    case.renewables.iter_mut().for_each(|source| source.bus = Some("far".to_owned()));
    case.storage.iter_mut().for_each(|store| store.bus = Some("far".to_owned()));
}
