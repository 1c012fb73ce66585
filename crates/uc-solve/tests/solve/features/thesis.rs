//! The thesis formulation solves what it can say, and refuses the rest by name.

use uc_model::form::{FormError, Formulation};
use uc_model::{Bid, Budget, Case, Commodity, CostPoint, FuelPoint, Reserve, Storage};
use uc_solve::{Options, SolveError};

use super::{coal_and_gas, prices};
use crate::enumeration::confirm;
use crate::reference::mixed::features::shrinking;
use crate::reference::mixed::some_families;
use crate::reference::random::Dice;
use crate::reference::{for_seeds, oracle};
use crate::support::{assert_near, exact, proven, solve_with};

fn thesis() -> Options {
    let mut options = exact();
    options.formulation = Formulation::Thesis;
    options
}

/// What the formulation cannot express, if anything.
fn refusal(case: &Case) -> Option<String> {
    match uc_solve::solve(case, &thesis()) {
        Err(SolveError::Case(FormError::BeyondThesis(part))) => Some(part),
        other => other.map(|_| None).unwrap(),
    }
}

#[test]
fn fuels_and_carbon_are_plain_costs() {
    // Steam costs 43, and the turbine 37.
    let mut case = coal_and_gas(&[60.0, 150.0]);
    case.rules.carbon_price = 20.0;
    let solution = solve_with(&case, &thesis());
    assert_near(&[proven(&solution)], &[160.0 * 37.0 + 50.0 * 43.0]);
    assert_near(&prices(&solution).energy, &[37.0, 43.0]);
}

#[test]
fn each_feature_beyond_it_is_named() {
    const BENT: [(f64, f64); 3] = [(0.0, 0.0), (50.0, 400.0), (100.0, 500.0)];
    let refuses = |words: &str, edit: fn(&mut Case)| {
        let mut case = coal_and_gas(&[60.0, 150.0]);
        edit(&mut case);
        let part = refusal(&case).unwrap_or_default();
        assert!(part.contains(words), "{part:?} does not name {words:?}");
    };
    refuses("reserve products", |case| case.reserves.push(Reserve::new("spinning", 10.0)));
    refuses("bids", |case| case.bids.push(Bid::new("smelter", 10.0, 50.0)));
    refuses("storage", |case| case.storage.push(Storage::new("lake", 10.0, 0.0, 5.0)));
    refuses("budgets", |case| {
        case.budgets.push(Budget::new("cap", Commodity::Co2));
        case.budgets[0].max = Some(150.0);
    });
    refuses("varies in time of generator \"turbine\"", |case| {
        case.fuels[1].price_by_period = vec![None, Some(9.0)];
    });
    refuses("minimum of generator \"steam\"", |case| {
        case.generators[0].by_period.p_min_mw = vec![None, Some(9.0)];
    });
    refuses("curve of generator \"steam\"", |case| {
        case.generators[0].cost_curve =
            BENT.map(|(mw, cost_per_h)| CostPoint { mw, cost_per_h }).to_vec();
    });
    refuses("curve of generator \"steam\"", |case| {
        case.generators[0].fuel.curve =
            BENT.map(|(mw, fuel_per_h)| FuelPoint { mw, fuel_per_h }).to_vec();
    });
}

#[test]
fn what_it_does_not_refuse_it_solves_to_the_optimum() {
    let (mut solved, mut refused) = (0, 0);
    for_seeds(150, |seed| {
        let mut dice = Dice::new(seed);
        let (units, periods) = dice.pick(&[(1, 4), (2, 2), (1, 2)]);
        let mut case = dice.fleet(units, periods, true);
        let mut families =
            some_families(&mut dice, |it| ["flags", "fuels", "series", "curves"].contains(&it));
        dice.0.shuffle(&mut families);
        families.into_iter().take(1).for_each(|family| family(&mut dice, &mut case));
        if refusal(&case).is_some() {
            return refused += 1;
        }
        shrinking(case, |case| confirm(seed, case, oracle::optimum(case), Formulation::Thesis));
        solved += 1;
    });
    assert!(solved >= 20 && refused >= 20, "{solved} are solved, and {refused} refused");
}
