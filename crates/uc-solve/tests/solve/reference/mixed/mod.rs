//! Small random systems that mix fuels, reserve products, budgets, reservoirs, links and bids.
//!
//! `UC_FAMILIES=fuels,products` mixes only those families.

pub(crate) mod features;
mod grid;
mod products;
mod system;
mod units;

use uc_model::{Case, Generator};

use super::random::Dice;
use super::{constraints, oracle};

/// Adds some features to a case.
pub(crate) type Family = fn(&mut Dice, &mut Case);

/// In order: a later family may name what an earlier one adds.
const FAMILIES: [(&str, Family); 11] = [
    ("flags", units::flags),
    ("curves", units::curves),
    ("fuels", units::fuels),
    ("series", units::series),
    ("stores", system::stores),
    ("bids", system::bids),
    ("grid", grid::grid),
    ("twins", units::twins),
    ("products", products::products),
    ("budgets", system::budgets),
    ("terms", |dice, case| constraints::add(case, dice.0.u64(..))),
];

/// Whether `UC_FAMILIES` lets this family in.
pub(crate) fn is_chosen(family: &str) -> bool {
    let Ok(list) = std::env::var("UC_FAMILIES") else { return true };
    for word in list.split(',') {
        assert!(FAMILIES.iter().any(|it| it.0 == word), "UC_FAMILIES has no family {word:?}");
    }
    list.split(',').any(|word| word == family)
}

/// About half of these families, in order, and at least two on average.
pub(crate) fn some_families(dice: &mut Dice, fits: impl Fn(&str) -> bool) -> Vec<Family> {
    let all: Vec<_> = FAMILIES.iter().filter(|it| fits(it.0) && is_chosen(it.0)).collect();
    let share = (2.0 / all.len() as f64).max(0.5);
    let likely = |name: &str| if name == "products" { share + 0.2 } else { share };
    all.iter().filter(|it| dice.chance(likely(it.0))).map(|it| it.1).collect()
}

/// Gives most generators, sources and stores a type.
pub(crate) fn label(dice: &mut Dice, case: &mut Case) {
    let mut kind = |kinds: &[&str]| dice.chance(0.8).then(|| dice.pick(kinds).to_owned());
    case.generators.iter_mut().for_each(|it| it.kind = kind(&["steam", "turbine"]));
    case.renewables.iter_mut().for_each(|it| it.kind = kind(&["wind", "wind", "hydro"]));
    case.storage.iter_mut().for_each(|it| it.kind = kind(&["battery", "hydro"]));
}

/// A case with few enough commitments to try them all.
pub(crate) fn mixed_case(seed: u64) -> Case {
    enrich(seed, |dice| {
        let (units, periods) = dice.pick(&[(4, 1), (3, 2), (3, 2), (2, 3), (2, 3), (2, 4), (1, 5)]);
        let mut case = dice.fleet(units, periods, false);
        dice.furnish(&mut case);
        case
    })
}

/// The same with near twins, which leave the tree something to round.
pub(crate) fn mixed_twins_case(seed: u64) -> Case {
    enrich(seed, |dice| {
        let (units, periods) = dice.pick(&[(6, 1), (4, 2), (3, 2), (2, 3)]);
        dice.twins(units, periods)
    })
}

/// Near twins, whose number on is decided by a reserve product and not by demand.
pub(crate) fn scarce_reserve_case(seed: u64) -> Case {
    enrich(seed, |dice| {
        let (units, periods) = dice.pick(&[(6, 1), (5, 1), (3, 2)]);
        let mut case = dice.twins(units, periods);
        products::scarce(dice, &mut case);
        case
    })
}

/// Adds some of the families to a plain case that has a schedule.
///
/// A family is drawn again if it seems to leave no schedule; but not in one case of five, so that
/// some have none.
fn enrich(seed: u64, plain: fn(&mut Dice) -> Case) -> Case {
    let mut dice = Dice::new(seed ^ 0x006d_6978_6564);
    let mut witness = Vec::new();
    let mut case = loop {
        let mut case = plain(&mut dice);
        // Each scenario multiplies the work, so there are at most two.
        if case.scenarios.len() > 2 {
            let dropped = case.scenarios.remove(2);
            case.scenarios[0].probability += dropped.probability;
        }
        label(&mut dice, &mut case);
        if finds_schedule(&mut dice, &case, &mut witness) {
            break case;
        }
    };
    let families = some_families(&mut dice, |_| true);
    let unguarded = dice.0.usize(..5 * families.len().max(1));
    for (number, family) in families.into_iter().enumerate() {
        for _ in 0..5 {
            let mut richer = case.clone();
            family(&mut dice, &mut richer);
            if number == unguarded || finds_schedule(&mut dice, &richer, &mut witness) {
                case = richer;
                break;
            }
        }
    }
    case
}

/// A case that is too large to enumerate, and may have no schedule.
pub(crate) fn medium_mixed_case(seed: u64) -> Case {
    let mut dice = Dice::new(seed);
    let (units, periods) = dice.pick(&[(4, 8), (6, 6), (3, 12)]);
    let mut case = dice.fleet(units, periods, false);
    dice.furnish(&mut case);
    case.rules.shed_cost = Some(300.0);
    label(&mut dice, &mut case);
    for family in some_families(&mut dice, |name| name != "terms") {
        family(&mut dice, &mut case);
    }
    case.reserves.iter_mut().for_each(|it| it.shortfall_cost = it.shortfall_cost.or(Some(200.0)));
    case.budgets.iter_mut().for_each(|it| it.overrun_cost = it.overrun_cost.or(Some(100.0)));
    case
}

/// Tries the last commitment that had a dispatch, and then a few others.
fn finds_schedule(dice: &mut Dice, case: &Case, witness: &mut Vec<Vec<bool>>) -> bool {
    let mut all = oracle::commitments(case);
    dice.0.shuffle(&mut all);
    all.sort_by_key(|on| on != witness);
    let found = all.into_iter().take(6).find(|on| oracle::cost(case, on).is_finite());
    found.map(|on| *witness = on).is_some()
}

/// Values for some of the periods.
fn sometimes<T>(dice: &mut Dice, periods: usize, draw: impl Fn(&mut Dice) -> T) -> Vec<Option<T>> {
    (0..periods).map(|_| dice.chance(0.6).then(|| draw(dice))).collect()
}

/// A series for some of the periods in so many cases, and no series otherwise.
fn varying(dice: &mut Dice, share: f64, periods: usize, least: f64, most: f64) -> Vec<Option<f64>> {
    if dice.chance(share) {
        sometimes(dice, periods, |it| it.round(least, most))
    } else {
        Vec::new()
    }
}

/// Now and then pays a unit well for its output, so that wasting energy would pay too.
fn glut(dice: &mut Dice, case: &mut Case) {
    if dice.chance(0.3) {
        case.generators.last_mut().unwrap().linear_cost = -100.0;
    }
}

fn some_bus(dice: &mut Dice, case: &Case) -> Option<String> {
    let buses = &case.network.as_ref()?.buses;
    Some(buses[dice.0.usize(..buses.len())].name.clone())
}

fn burns(unit: &Generator) -> bool {
    unit.fuel.heat_rate > 0.0 || !unit.fuel.curve.is_empty()
}
