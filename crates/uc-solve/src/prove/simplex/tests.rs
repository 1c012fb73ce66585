//! Random problems that grow between solves. Each solution must be feasible, and its duals must prove
//! it optimal.

use super::Simplex;
use crate::reference::for_seeds;
use crate::reference::random::Dice;

/// A variable, as the test knows it.
struct Known {
    variable: usize,
    /// Without a set it is from 0 to `UPPER`.
    set: Option<usize>,
    cost: f64,
    entries: Vec<f64>,
}

const UPPER: f64 = 2.0;

fn confirm(
    lp: &Simplex,
    known: &[Known],
    sizes: &[f64],
    rows: &[(f64, f64)],
    boxes: &[(f64, f64)],
) {
    let (mut primal, mut dual) = (0.0, 0.0);
    for (r, (&(lower, upper), &(low, high))) in rows.iter().zip(boxes).enumerate() {
        let activity: f64 = known.iter().map(|it| it.entries[r] * lp.value(it.variable)).sum();
        primal += high * (lower - activity).max(0.0) - low * (activity - upper).max(0.0);
        let price = lp.duals()[r];
        assert!((low - 1e-7..=high + 1e-7).contains(&price), "{price} is outside its box");
        dual += if price > 1e-7 {
            price * lower
        } else if price < -1e-7 {
            price * upper
        } else {
            0.0
        };
    }
    let net =
        |it: &Known| it.cost - it.entries.iter().zip(lp.duals()).map(|(a, y)| a * y).sum::<f64>();
    for (set, size) in sizes.iter().enumerate() {
        let own = || known.iter().filter(|it| it.set == Some(set));
        assert!((own().map(|it| lp.value(it.variable)).sum::<f64>() - size).abs() < 1e-7);
        dual += size * own().map(net).fold(f64::INFINITY, f64::min);
    }
    for it in known {
        let value = lp.value(it.variable);
        assert!(value > -1e-7 && (it.set.is_some() || value < UPPER + 1e-7), "{value}");
        primal += it.cost * value;
        dual += if it.set.is_none() { UPPER * net(it).min(0.0) } else { 0.0 };
    }
    assert!(
        (primal - dual).abs() < 1e-5 && (primal - lp.objective()).abs() < 1e-5,
        "{primal} {dual}"
    );
}

#[test]
fn each_solve_is_optimal_as_rows_and_columns_are_added() {
    for_seeds(300, |seed| {
        let mut dice = Dice::new(seed);
        let sizes: Vec<f64> =
            (0..dice.0.usize(1..6)).map(|_| dice.pick(&[1.0, 1.0, 3.0])).collect();
        let mut lp = Simplex::new(sizes.iter().copied(), 1);
        let (mut known, mut rows): (Vec<Known>, Vec<(f64, f64)>) = (Vec::new(), Vec::new());
        let entry = |dice: &mut Dice| dice.pick(&[0.0, 0.0, 1.0, 1.0, -1.0, 0.5, 2.3]);
        for round in 0..6 {
            for _ in 0..dice.0.usize(1..4) {
                let at = dice.round(0.0, 20.0) / 5.0;
                rows.push(dice.pick(&[(at, at), (at, f64::INFINITY), (f64::NEG_INFINITY, at)]));
                for it in &mut known {
                    it.entries.push(if it.set.is_some() { entry(&mut dice) } else { 0.0 });
                }
                let last = rows.len() - 1;
                lp.add_row(rows[last], known.iter().map(|it| (it.variable, it.entries[last])));
            }
            for set in (0..sizes.len()).map(Some).chain([None]) {
                let entries: Vec<f64> = rows.iter().map(|_| entry(&mut dice)).collect();
                let cost = dice.round(-10.0, 30.0);
                let variable = match set {
                    Some(set) => lp.add_column(set, cost, entries.iter().copied()),
                    None => lp.add_bounded(cost, (0.0, UPPER), entries.iter().copied().enumerate()),
                };
                known.push(Known { variable, set, cost, entries });
            }
            if round == 0 || dice.chance(0.3) {
                lp.start();
            }
            let boxes: Vec<_> =
                rows.iter().map(|_| (dice.round(-50.0, 0.0), dice.round(0.0, 50.0))).collect();
            boxes.iter().enumerate().for_each(|(r, &(low, high))| lp.set_box(r, low, high));
            lp.optimise(1e-9, &|| false);
            confirm(&lp, &known, &sizes, &rows, &boxes);
        }
    });
}
