//! What one window hands to the next.

use uc_solve::model::{Case, Reserve, ReserveOffer, Schedule, StartupTier, Storage, WindowError};

use crate::{assert_near, roll, states, unit};

#[test]
fn minimum_up_time_counts_the_initial_time_and_every_window() {
    let mut dear = unit("dear", 10.0, 50.0, 99.0);
    (dear.min_up_h, dear.initial_h) = (7.0, Some(2.0));
    let case = Case::new(vec![dear, unit("cheap", 0.0, 50.0, 1.0)], vec![30.0; 8]);
    assert_eq!(states(&roll(&case, 2, 0), 0), "11111000");
}

#[test]
fn a_unit_that_is_on_at_zero_stays_on() {
    let mut idle = unit("A", 0.0, 50.0, 10.0);
    (idle.startup_cost, idle.shutdown_cost) = (100.0, 1.0);
    let outcome = roll(&Case::new(vec![idle], vec![20.0, 0.0, 0.0, 20.0]), 1, 0);
    assert_eq!(states(&outcome, 0), "1111");
    assert_near(outcome.solution.cost.unwrap(), 500.0);
}

#[test]
fn time_off_picks_the_start_up_tier() {
    for (initial_h, start) in [(Some(-1.0), 5.0), (Some(-2.0), 70.0), (None, 900.0)] {
        let mut late = unit("A", 10.0, 50.0, 0.0);
        (late.startup_cost, late.initial_h) = (5.0, initial_h);
        late.startup_tiers =
            [(5.0, 70.0), (1e6, 900.0)].map(|(after_h, cost)| StartupTier { after_h, cost }).into();
        let outcome = roll(&Case::new(vec![late], vec![0.0, 0.0, 0.0, 20.0]), 1, 0);
        assert_eq!(outcome.solution.horizons[3].kept_cost, Some(start));
    }
}

#[test]
fn reserve_held_before_a_window_can_bar_a_stop() {
    let mut holder = unit("A", 10.0, 50.0, 10.0);
    (holder.no_load_cost, holder.shutdown_limit_mw) = (500.0, Some(20.0));
    let mut case = Case::new(vec![holder], vec![10.0; 3]);
    (case.scenarios[0].reserve_mw[0], case.rules.shed_cost) = (30.0, Some(20.0));
    assert_eq!(states(&roll(&case, 1, 0), 0), "110");
}

#[test]
fn time_in_state_does_not_drift() {
    let mut case = Case::new(vec![unit("A", 0.0, 1.0, 0.0)], vec![0.0]);
    (case.step_minutes, case.generators[0].initial_h) = (6.0, Some(-0.3));
    let idle = Schedule::idle(&case);
    (0..99_997).for_each(|_| case.advance(&idle, 1).unwrap());
    assert_eq!(case.generators[0].initial_h, Some(-10_000.0));
}

#[test]
fn a_store_keeps_its_final_energy_as_its_state_moves() {
    let mut case = Case::new(vec![unit("A", 0.0, 1.0, 0.0)], vec![0.0; 2]);
    case.storage.push(Storage::new("S", 9.0, 9.0, 9.0));
    case.storage[0].initial_mwh = 4.0;
    let idle = Schedule::idle(&case);
    assert_eq!(case.advance(&idle, 3), Err(WindowError::Shape));
    assert_eq!(case.window(1..3), Err(WindowError::Periods));
    case.advance(&idle, 1).unwrap();
    assert_eq!((case.storage[0].initial_mwh, case.storage[0].final_mwh), (0.0, Some(4.0)));
}

#[test]
fn upward_products_count_against_the_next_window_s_shutdown_limit() {
    let mut plant = unit("A", 10.0, 100.0, 10.0);
    (plant.shutdown_limit_mw, plant.no_load_cost) = (Some(30.0), 500.0);
    let mut case = Case::new(vec![plant, unit("B", 0.0, 100.0, 20.0)], vec![20.0; 3]);
    let mut product = Reserve::new("spin", 0.0);
    product.amount_by_period = vec![Some(40.0), None, None];
    product.offers.push(ReserveOffer::new("A"));
    case.reserves.push(product);
    assert_eq!(states(&roll(&case, 1, 0), 0), "110");
}
