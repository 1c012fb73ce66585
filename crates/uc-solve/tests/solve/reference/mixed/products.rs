//! The family of reserve products.

use uc_model::{Case, Direction, Renewable, Reserve, ReserveOffer};

use super::super::random::Dice;
use super::{some_bus, varying};

pub(super) fn products(dice: &mut Dice, case: &mut Case) {
    if case.renewables.is_empty() && dice.chance(0.25) {
        let mut source = Renewable::new("W");
        (source.bus, source.kind) = (some_bus(dice, case), Some("wind".to_owned()));
        source.must_take_mw = dice.chance(0.4).then(|| dice.series(case.periods(), 0.0, 10.0));
        let available = dice.series(case.periods(), 5.0, 30.0);
        case.add_renewable(source, available);
    }
    for number in 0..dice.pick(&[1, 2, 2, 3, 3, 4]) {
        let mut product = Reserve::new(format!("P{number}"), dice.round(5.0, 25.0));
        product.amount_by_period = varying(dice, 0.3, case.periods(), 0.0, 35.0);
        product.direction = dice.pick(&[Direction::Up, Direction::Up, Direction::Down]);
        // Ramps are drawn for a period, so these shares of one make them bind.
        let share = dice.pick(&[None, None, Some(0.25), Some(0.5), Some(1.5)]);
        product.response_min = share.map(|share| share * case.step_minutes);
        product.shortfall_cost = dice.chance(0.6).then(|| dice.pick(&[5.0, 30.0, 100.0, 500.0]));
        let parent = case.reserves.iter().rfind(|other| other.direction == product.direction);
        product.counts_towards = parent.filter(|_| dice.chance(0.6)).map(|it| it.name.clone());
        if dice.chance(0.7) {
            product.offers = offers(dice, case, product.direction);
        }
        case.reserves.push(product);
    }
}

/// Adds a product that must be met, and takes much of what the units offer while on and while off.
pub(super) fn scarce(dice: &mut Dice, case: &mut Case) {
    let (mut product, most) = (Reserve::new("scarce", 0.0), dice.round(10.0, 25.0));
    product.direction = dice.pick(&[Direction::Up, Direction::Up, Direction::Up, Direction::Down]);
    product.response_min = dice.chance(0.5).then_some(case.step_minutes);
    let offline =
        if product.direction == Direction::Up { dice.pick(&[0.2, 0.4, 0.6]) } else { 0.0 };
    for unit in &case.generators {
        let mut offer = ReserveOffer::new(&unit.name);
        (offer.max_mw, offer.offline_mw) = (Some(most), offline * most);
        product.offers.push(offer);
    }
    let running = dice.pick(&[0.3, 0.55, 0.7]);
    let each = most * (running + (1.0 - running) * offline);
    product.amount_mw = (each * case.generators.len() as f64).round();
    case.reserves.push(product);
}

fn offers(dice: &mut Dice, case: &Case, direction: Direction) -> Vec<ReserveOffer> {
    // Each name or type, and whether it stands for units that can be off.
    let mut words = Vec::new();
    for unit in &case.generators {
        words.push((&unit.name, unit.committable));
        words.extend(unit.kind.iter().map(|kind| (kind, unit.committable)));
    }
    let sources = case.renewables.iter().map(|it| (&it.name, &it.kind));
    for (name, kind) in sources.chain(case.storage.iter().map(|it| (&it.name, &it.kind))) {
        words.extend(kind.iter().chain([name]).map(|word| (word, false)));
    }
    words.sort();
    words.dedup_by_key(|word| word.0);
    dice.0.shuffle(&mut words);
    words.truncate(words.len().div_ceil(2) + 1);
    let offer = |(word, can_be_off): (&String, bool)| {
        let mut offer = ReserveOffer::new(word);
        offer.max_mw = dice.maybe(0.4, 0.0, 20.0);
        offer.cost = dice.pick(&[0.0, 0.0, 2.0, 5.0, 20.0]);
        if can_be_off && direction == Direction::Up {
            offer.offline_mw = dice.maybe(0.4, 5.0, 40.0).unwrap_or(0.0);
        }
        offer
    };
    words.into_iter().map(offer).collect()
}
