//! The lines in the plane of net power `x` and end energy `e` between which what a store's holdings
//! earn is linear: where a tranche is full, by the limit on power or by that on energy, and where
//! those two limits are equal.

use super::Market;
use crate::resource::Interval;
use crate::resource::store::Store;

/// The lines in the plane of `(x, e)`.
#[derive(Default)]
pub(super) struct Lines {
    /// The values of `x` between its limits.
    pub(super) powers: Vec<f64>,
    /// The values of `e`, with its limits.
    pub(super) energies: Vec<f64>,
    /// `e + weight·x = level`, as `(weight, level)`.
    pub(super) diagonals: Vec<(f64, f64)>,
}

impl Lines {
    pub(super) fn draw(&mut self, store: &Store, t: usize, market: &Market, limits: Interval) {
        let (charge_mw, discharge_mw, floor) =
            (store[t].charge_mw, store[t].discharge_mw, store.floor(t));
        let Self { powers, energies, diagonals } = self;
        powers.clear();
        energies.clear();
        diagonals.clear();
        // Each direction's `x` and `e` with no room, and how far they are from those for a MW of it.
        let sides = [
            (discharge_mw, -1.0, floor, store[t].loss),
            (-charge_mw, 1.0, store.ceiling(t), -store[t].gain),
        ];
        for (tranches, (x, x_per_mw, e, e_per_mw)) in market.tranches.iter().zip(sides) {
            let mut room = 0.0;
            for tranche in tranches.iter().filter(|it| it.margin > 0.0) {
                room += tranche.mw;
                powers.push(x + x_per_mw * room);
                energies.push(e + e_per_mw * room);
            }
            let weight = -e_per_mw / x_per_mw;
            diagonals.extend((room > 0.0).then_some((weight, e + weight * x)));
        }
        powers.retain(|&x| -charge_mw < x && x < discharge_mw);
        energies.retain(|&e| limits.least < e && e < limits.most);
        energies.extend([limits.least, limits.most]);
    }
}
