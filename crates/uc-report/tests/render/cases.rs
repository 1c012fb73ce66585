//! Cases to show.

use uc_model::{
    Bus, Case, Date, Explanation, Finding, Generator, Horizon, Line, Network, PriceKind, Renewable,
    Scenario, Security, Solution, Status, Storage, Timestamp,
};

use crate::merit::{roll, solve};

const DAY_MW: [u16; 24] = [
    1700, 1730, 1690, 1700, 1750, 1850, 2000, 2430, 2540, 2600, 2670, 2590, 2590, 2550, 2620, 2650,
    2550, 2530, 2500, 2550, 2600, 2480, 2200, 1840,
];

pub(crate) fn unit(name: &str, p_min_mw: f64, p_max_mw: f64, linear_cost: f64) -> Generator {
    let mut unit = Generator::new(name, p_min_mw, p_max_mw);
    (unit.linear_cost, unit.no_load_cost, unit.startup_cost) = (linear_cost, p_max_mw, p_min_mw);
    unit
}

/// A fleet with the sizes of the IEEE 24-bus system, whose demand swings with the seasons.
pub(crate) fn fleet(periods: usize) -> Case {
    let kinds = [
        (5, 12.0, 25.5),
        (4, 20.0, 37.5),
        (4, 76.0, 13.3),
        (3, 100.0, 18.0),
        (4, 155.0, 10.7),
        (3, 197.0, 23.0),
        (1, 350.0, 10.9),
        (2, 400.0, 7.5),
    ];
    let mut units = Vec::new();
    for (copies, mw, cost) in kinds {
        for copy in 1..=copies {
            let mut unit = unit(&format!("U{mw}-{copy}"), mw / 4.0, mw, cost + 0.1 * copy as f64);
            unit.initial_h = (cost < 15.0).then_some(5.0);
            units.push(unit);
        }
    }
    let season = |t: usize| 0.85 + 0.15 * ((t / 24) as f64 / 29.0).cos();
    Case::new(units, (0..periods).map(|t| f64::from(DAY_MW[t % 24]) * season(t)).collect())
}

/// Many units over two days.
pub(crate) fn crowd(units: usize) -> Case {
    let make = |i: usize| {
        unit(&format!("GEN{i}"), 10.0, 50.0 + (i % 7) as f64 * 25.0, 10.0 + (i * 37 % 101) as f64)
    };
    let demand = (0..48).map(|t| f64::from(DAY_MW[t % 24]) * units as f64 / 27.0).collect();
    Case::new((0..units).map(make).collect(), demand)
}

/// Gives the case timestamps from the start of 2026.
pub(crate) fn dated(mut case: Case) -> Case {
    let lengths = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let month = |(month, days)| (1..=days).map(move |day| Date { year: 2026, month, day });
    let dates: Vec<Date> = (1..=12).zip(lengths).flat_map(month).collect();
    let stamp = |t: usize| {
        let seconds = (t as f64 * case.step_minutes * 60.0) as usize;
        let second_of_day = (seconds % 86_400) as u32;
        Timestamp { date: Some(dates[seconds / 86_400]), second_of_day, utc_offset_minutes: None }
    };
    case.times = Some((0..case.periods()).map(stamp).collect());
    case
}

pub(crate) fn year() -> (Case, Solution) {
    let case = dated(fleet(8760));
    let mut solution = solve(&case);
    roll(&case, &mut solution, 24);
    (case, solution)
}

/// A day with scenarios, renewables, a store, a grid, an outage, shed demand and two windows.
pub(crate) fn everything() -> (Case, Solution) {
    let mut units = vec![
        unit("coal", 60.0, 120.0, 15.0),
        unit("gas", 20.0, 70.0, 40.0),
        unit("oil", 5.0, 25.0, 90.0),
    ];
    units[0].initial_h = Some(8.0);
    units[2].availability_mw = Some((0..24).map(|t| if t < 4 { 0.0 } else { 25.0 }).collect());
    let mut case = dated(Case::new(units, vec![0.0; 24]));
    let scenario = |(name, probability, scale): (&str, f64, f64)| {
        let demand = DAY_MW.map(|mw| f64::from(mw) * scale).to_vec();
        let mut scenario = Scenario::new(name, probability, demand);
        scenario.reserve_mw = vec![10.0; 24];
        scenario
    };
    case.scenarios = [("mild", 0.75, 0.07), ("cold", 0.25, 0.1)].map(scenario).to_vec();
    let sun = |t: i32| f64::from((144 - 4 * (t - 12).pow(2)).max(0));
    case.add_renewable(Renewable::new("solar"), (0..24).map(sun).collect());
    case.add_renewable(Renewable::new("wind"), (0..24).map(|t| f64::from(60 - 2 * t)).collect());
    case.storage.push(Storage::new("battery", 80.0, 20.0, 20.0));
    let mut lines = vec![Line::new("tie", "north", "south", 0.1); 2];
    (lines[0].limit_mw, lines[1].limit_mw) = (Some(50.0), Some(90.0));
    lines[1].name = "spur".to_owned();
    case.network = Some(Network::new(vec![Bus::new("north", 1.0), Bus::new("south", 1.0)], lines));
    (case.rules.shed_cost, case.rules.security) = (Some(1000.0), Security::NMinus1);

    let mut solution = solve(&case);
    let flow = DAY_MW.map(|mw| -(f64::from(mw) / 51.0).min(50.0)).to_vec();
    for dispatch in &mut solution.schedule.as_mut().unwrap().dispatch {
        dispatch.flow_mw = vec![flow.clone(); 2];
    }
    let pricing = solution.pricing.as_mut().unwrap();
    (pricing.kind, pricing.accuracy) = (PriceKind::ConvexHull, Some(2e-5));
    for prices in &mut pricing.scenarios {
        let bus = |shift: f64| prices.energy.iter().map(|price| price + shift).collect();
        prices.buses = vec![bus(-5.0), bus(5.0)];
    }
    solution.skipped_outages = vec![1];
    roll(&case, &mut solution, 12);
    (case, solution)
}

pub(crate) fn explanation() -> Explanation {
    let mut explanation = Explanation::default();
    explanation.findings.push(Finding::new("Period 7 is 40 MW short, because gas must stay off."));
    explanation.remedies.push("A longer look-ahead may help.".to_owned());
    explanation
}

/// A rolling run whose third window failed.
pub(crate) fn stopped() -> (Case, Solution) {
    let case = dated(Case::new(vec![unit("gas", 10.0, 100.0, 30.0)], vec![50.0; 6]));
    let mut solution = solve(&case);
    roll(&case, &mut solution, 3);
    solution.horizons.push(Horizon::new(6..9, 0, Status::Infeasible));
    (solution.status, solution.explanation) = (Status::Unknown, Some(explanation()));
    (case, solution)
}

/// Valid cases at the edges of what can be drawn.
pub(crate) fn awkward() -> Vec<Case> {
    let one = |unit: Generator, demand: &[f64]| Case::new(vec![unit], demand.to_vec());
    let mut cases = vec![
        one(unit("a", 0.0, 10.0, 5.0), &[5.0]),
        one(unit("a", 0.0, 10.0, 5.0), &[0.0, 0.0]),
        one(unit("a", 0.0, 10.0, -80.0), &[5.0, 0.0, 9.0]),
        one(unit("a", 10.0, 10.0, 5.0), &[10.0, 10.0]),
        one(unit("a", 0.0, 0.0, 5.0), &[1.0]),
        one(unit("a", 0.0, 1e9, 1e9), &[1e9, 1e-9]),
        one(unit(&"発電所".repeat(30), 0.0, 1.0, 5.0), &[0.001; 30]),
        one(Generator::new("free", 0.0, 10.0), &[5.0]),
        Case::new(Vec::new(), vec![0.0; 3]),
    ];
    for step_minutes in [0.5, 7.0, 15.0, 90.0, 1440.0, 2000.0] {
        let mut case = fleet(200);
        case.generators.drain(..23);
        (case.step_minutes, case.first_period) = (step_minutes, 9_990);
        cases.extend([case.clone(), dated(case)]);
    }
    cases
}

/// Renames everything in [`everything`].
pub(crate) fn named(name: &str) -> (Case, Solution) {
    let (mut case, mut solution) = everything();
    let line = &mut case.network.as_mut().unwrap().lines;
    (line[0].name, line[0].to_bus, line[1].name) = (name.into(), name.into(), name.into());
    (case.generators[0].name, case.renewables[0].name) = (name.into(), name.into());
    (case.storage[0].name, case.scenarios[0].name) = (name.into(), name.into());
    let mut explanation = explanation();
    explanation.findings.push(Finding::new(name));
    explanation.remedies.push(name.into());
    solution.explanation = Some(explanation);
    (case, solution)
}
