//! Result files: what is written, what reads back, and what is refused.

mod commitment;
mod folder;
mod json;
mod market;
mod others;
mod tidy;

use uc_io::result::{Loaded, ResultFile, write_csv, write_json};
use uc_model::*;

/// Two units over two periods. A alone runs, at a cost of 2,300.
fn plain() -> (Case, Solution) {
    let mut units = ["A", "B"].map(|name| Generator::new(name, 10.0, 100.0));
    (units[0].linear_cost, units[0].startup_cost) = (20.0, 90.0);
    let case = Case::new(units.to_vec(), vec![50.0, 60.5]);
    let mut schedule = Schedule::idle(&case);
    (schedule.on[0], schedule.dispatch[0].power_mw[0]) = (vec![true; 2], vec![50.0, 60.5]);
    schedule.dispatch[0].power_mw[1][0] = -0.0;
    let solution = solved(&case, schedule);
    (case, solution)
}

fn solved(case: &Case, schedule: Schedule) -> Solution {
    let mut solution = Solution::new(Status::Feasible);
    solution.cost = Some(schedule.costs(case).total());
    solution.timelines = schedule.timelines(case);
    solution.schedule = Some(schedule);
    solution
}

/// Every feature at once, with awkward names and random figures that need all their digits.
fn rich() -> (Case, Solution) {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut series =
        || -> Vec<f64> { (0..3).map(|_| rng.f64() * 10f64.powi(rng.i32(-9..4))).collect() };
    let mut units =
        ["=SUM(A1)", "Zürich, \"2\"", " wind"].map(|name| Generator::new(name, 0.0, 100.0));
    units.iter_mut().for_each(|unit| (unit.linear_cost, unit.bus) = (7.3, Some("north".into())));
    let mut case = Case::new(units.to_vec(), Vec::new());
    case.scenarios =
        vec![Scenario::new("low", 0.3, series()), Scenario::new("-high", 0.7, series())];
    let (mut wind, mut store) = (Renewable::new("wind"), Storage::new("store", 9.0, 3.0, 3.0));
    (wind.bus, store.bus) = (Some("south".into()), Some("south".into()));
    case.add_renewable(wind, series());
    case.storage.push(store);
    let buses = vec![Bus::new("north", 1.0), Bus::new("south", 1.0)];
    case.network = Some(Network::new(buses, vec![Line::new("tie", "north", "south", 0.1)]));
    (case.first_period, case.step_minutes) = (25, 30.0);
    (case.rules.shed_cost, case.rules.security) = (Some(1e4), Security::NMinus1);
    let time = |t: u32| Timestamp { date: None, second_of_day: 1800 * t, utc_offset_minutes: None };
    case.times = Some((0..3).map(time).collect());

    let (mut schedule, mut pricing) = (Schedule::idle(&case), Pricing::default());
    schedule.on[1] = vec![true, false, true];
    for dispatch in &mut schedule.dispatch {
        (dispatch.power_mw[1], dispatch.reserve_mw[1]) = (series(), series());
        (dispatch.renewable_mw[0], dispatch.shed_mw[1]) = (series(), series());
        let plan = &mut dispatch.storage[0];
        (plan.charge_mw, plan.discharge_mw, plan.energy_mwh) = (series(), series(), series());
        dispatch.flow_mw = vec![series()];
        let mut prices = Prices::default();
        (prices.energy, prices.reserve, prices.buses) =
            (series(), series(), vec![series(), series()]);
        pricing.scenarios.push(prices);
    }
    (pricing.kind, pricing.accuracy) = (PriceKind::ConvexHull, Some(1e-4));
    pricing.settlements = vec![Settlement::default(); 3];
    let account = &mut pricing.settlements[1];
    (account.revenue, account.cost, account.lost_opportunity) = (10.0, 14.0, 5.0);
    let mut window = Horizon::new(1..3, 4, Status::Optimal);
    (window.kept_cost, window.cost, window.bound, window.seconds) =
        (Some(1.0), Some(4.0), Some(3.0), 0.1);
    let mut report = PenaltyReport::default();
    (report.i_res, report.qp1_res, report.qp2_res) = (0.1, 0.2, Some(0.3));
    (report.it1, report.it2, report.seconds) = (4, 5, 0.6);

    let mut solution = solved(&case, schedule);
    (solution.pricing, solution.penalty_report) = (Some(pricing), Some(report));
    (solution.horizons, solution.skipped_outages, solution.bound) =
        (vec![window], vec![0], Some(0.1));
    (case, solution)
}

fn json((case, solution): &(Case, Solution)) -> String {
    let mut bytes = Vec::new();
    write_json(&mut bytes, case, solution).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn csv((case, solution): &(Case, Solution)) -> String {
    let mut bytes = Vec::new();
    write_csv(&mut bytes, case, solution).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn load(text: &str, case: &Case) -> Result<Loaded, String> {
    ResultFile::from_text("result", text).read(case).map_err(|error| error.to_string())
}

/// Asserts that each edit of `text` is refused with a message that holds the given words.
#[track_caller]
fn refuses(text: &str, case: &Case, edits: &[(&str, &str, &str)]) {
    for (from, to, words) in edits {
        let message = load(&text.replacen(from, to, 1), case).expect_err(to);
        assert!(message.contains(words), "{to}: {message}");
    }
}

#[test]
fn damaged_results_are_refused_or_fit_the_case() {
    damage(&rich(), 4000);
    damage(&market::market(), 1500);
}

fn damage(sample: &(Case, Solution), rounds: usize) {
    let (case, texts) = (&sample.0, [json(sample), csv(sample)]);
    let words =
        ["", "0", "-1", "1e999", "18446744073709551615", "null", ",", "\n", "\"", "é", "[]", "{}"];
    let mut rng = fastrand::Rng::with_seed(3);
    let mut accepted = 0;
    for round in 0..rounds {
        let mut pieces: Vec<&str> = texts[round % 2].split_inclusive([',', ' ', '\n']).collect();
        let at = rng.usize(..pieces.len());
        let replacement =
            format!("{}{}", words[rng.usize(..words.len())], if rng.bool() { "," } else { "" });
        pieces[at] = &replacement;
        let file = ResultFile::from_text("result", pieces.concat());
        if let Ok(on) = file.commitment(case) {
            assert!(on.len() == 3 && on.iter().all(|on| on.len() == case.periods()));
        }
        if let Ok(Loaded { solution: Solution { schedule: Some(schedule), .. }, .. }) =
            file.read(case)
        {
            accepted += 1;
            assert!(!matches!(check::check(case, &schedule), Err(check::CheckError::Shape { .. })));
        }
    }
    assert!(accepted > rounds / 40);
}
