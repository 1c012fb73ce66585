//! Properties over seeded fleets, horizons and look-aheads.

use fastrand::Rng;
use uc_solve::model::{Case, Solution, Status};

use crate::{assert_near, fleets, options, roll};

#[test]
fn the_stitched_schedule_is_one_of_the_whole_case() {
    let mut complete = 0;
    for seed in 0..150 {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let case = fleets::case(&mut rng);
        let (horizon, lookahead) = (rng.usize(1..case.periods()), rng.usize(0..=4));
        let plain = uc_solve::solve(&case, &options()).unwrap();
        let outcome = roll(&case, horizon, lookahead);
        let rolled = &outcome.solution;
        assert_eq!(rolled.bound, None);
        let Some(cost) = rolled.cost else {
            assert_eq!(rolled.horizons.last().unwrap().status, Status::Infeasible);
            assert!(rolled.status == Status::Unknown || plain.status == Status::Infeasible);
            continue;
        };
        complete += 1;
        assert_eq!(outcome.case, case);
        assert_eq!(rolled.horizons.len(), case.periods().div_ceil(horizon));
        assert_near(rolled.horizons.iter().map(|window| window.kept_cost.unwrap()).sum(), cost);
        assert!(cost >= plain.bound.unwrap() - 1e-3);
        assert_settled(&case, rolled);
    }
    assert!(complete >= 100, "only {complete} runs reached the end");
}

fn assert_settled(case: &Case, solution: &Solution) {
    let pricing = solution.pricing.as_ref().unwrap();
    let prices = &pricing.scenarios[0];
    assert_eq!([prices.energy.len(), prices.reserve.len()], [case.periods(); 2]);
    for (i, (account, unit)) in pricing.settlements.iter().zip(&solution.timelines).enumerate() {
        let bus = usize::from(case.generators[i].bus.as_deref() == Some("city"));
        let energy = prices.buses.get(bus).unwrap_or(&prices.energy);
        let earned =
            |t: usize| energy[t] * unit.power_mw[t] + prices.reserve[t] * unit.reserve_mw[t];
        assert_near(account.revenue, (0..case.periods()).map(earned).sum::<f64>() * case.step_h());
        assert_near(account.cost, unit.costs.total());
    }
}

#[test]
fn a_horizon_that_covers_the_case_gives_the_plain_result() {
    for seed in 1000..1030 {
        let mut rng = Rng::with_seed(seed);
        let case = fleets::case(&mut rng);
        let rolled = roll(&case, case.periods() + rng.usize(..2), rng.usize(..3));
        assert_eq!(rolled.solution, uc_solve::solve(&case, &options()).unwrap(), "seed {seed}");
    }
}

/// Each window can keep to the plan of the one before it, unless the state handed on is too strict.
#[test]
fn looking_ahead_to_the_end_loses_nothing() {
    for seed in 2000..2050 {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let case = fleets::case(&mut rng);
        let rolled = roll(&case, rng.usize(1..=3), case.periods()).solution;
        match uc_solve::solve(&case, &options()).unwrap().cost {
            Some(cost) => assert!((rolled.cost.unwrap() - cost).abs() <= 1e-5 * cost),
            None => assert_eq!(rolled.status, Status::Infeasible),
        }
    }
}
