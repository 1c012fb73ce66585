//! Moves a case's round figures by less than the checker's tolerance, as arithmetic on them would.

use uc_model::Case;

use super::random::Dice;

/// Every power and energy of the case that may be at the edge of another.
fn figures(case: &mut Case) -> Vec<&mut f64> {
    let mut all = Vec::new();
    for unit in &mut case.generators {
        all.extend([&mut unit.p_min_mw, &mut unit.p_max_mw].into_iter().filter(|mw| **mw > 0.0));
        all.extend(&mut unit.startup_limit_mw);
        all.extend(&mut unit.shutdown_limit_mw);
        all.extend(&mut unit.initial_mw);
        // An availability of exactly 0 is an outage by definition.
        all.extend(unit.availability_mw.iter_mut().flatten().filter(|mw| **mw > 0.0));
    }
    for scenario in &mut case.scenarios {
        all.extend(scenario.demand_mw.iter_mut().chain(&mut scenario.reserve_mw));
        all.extend(scenario.renewable_mw.iter_mut().flatten());
    }
    all.extend(case.renewables.iter_mut().flat_map(|source| &mut source.must_take_mw).flatten());
    all.extend(
        case.network.iter_mut().flat_map(|it| &mut it.lines).flat_map(|it| &mut it.limit_mw),
    );
    all
}

/// The case with noise in it, and the most by which that can change its least cost.
pub(crate) fn add(clean: &Case, seed: u64) -> (Case, f64) {
    let (mut case, mut dice) = (clean.clone(), Dice::new(!seed));
    let mut all = figures(&mut case);
    let size = dice.pick(&[1e-13, 1e-7, 1e-6, 5e-5]);
    // The tolerance is for each rule, and several large errors could add up to more than it.
    if size > 1e-6 {
        dice.0.shuffle(&mut all);
        all.truncate(1);
    }
    let mut moved = 0.0;
    for figure in all {
        let sign = if *figure == 0.0 { 1.0 } else { dice.pick(&[-1.0, 1.0]) };
        (*figure, moved) = (*figure + sign * size, moved + size);
    }
    for store in &mut case.storage {
        for mwh in [&mut store.initial_mwh].into_iter().chain(&mut store.final_mwh) {
            *mwh += if *mwh == store.energy_mwh {
                size
            } else if *mwh == 0.0 {
                -size
            } else {
                0.0
            };
        }
    }
    // No price in these cases is near 10,000.
    (case, 1e-3 + 1e4 * moved)
}
