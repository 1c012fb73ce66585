//! The best cycle, by a price on `e(T) − e(0)` with both ends left free.
//!
//! ```text
//! φ(price) = min over paths of  net + price·(e(T) − e(0))
//! ```
//!
//! `φ` is concave and piecewise linear. Each of its values is a bound, and the greatest is the best
//! cycle's net cost. Each path is a tangent to it. Once one rises and one falls, the next price is
//! where they cross. When that gives no lower path, the mix of the two that closes is the best cycle.

use super::{Ends, Market, Path, best_path};
use crate::resource::Interval;
use crate::resource::store::Store;
use crate::tolerance::RELATIVE_ROUNDING;

/// The search ends after so many paths, with a weaker bound. It usually takes under ten.
const MOST_PATHS: usize = 100;

/// The step of the price grows by this factor until the greatest value is passed.
const STEP_GROWTH: f64 = 4.0;

struct Tangent {
    path: Path,
    net: f64,
    /// `e(T) − e(0)`.
    slope: f64,
}

impl Tangent {
    fn at(&self, price: f64) -> f64 {
        self.net + price * self.slope
    }
}

/// The best cycle, and a bound on the net cost of every cycle.
pub(super) fn best(store: &Store, markets: &[Market]) -> (Path, f64) {
    let last = store.periods - 1;
    let start = Interval::new(store.emptiest(0).min(store.fullest(0)), store.fullest(0));
    let tangent = |price: f64| {
        let path = best_path(store, markets, Ends { start, price });
        let (net, slope) = (path.net(store, markets), path.moves[last].energy_mwh - path.start_mwh);
        Tangent { path, net, slope }
    };
    let closed = RELATIVE_ROUNDING * store.size_mwh;
    let mut price =
        (markets[0].discharge - markets[last].charge) / (store[last].gain + store[0].loss);
    let mut step = typical_price(store, markets) / STEP_GROWTH;
    let (mut rising, mut falling): (Option<Tangent>, Option<Tangent>) = (None, None);
    let (mut bound, mut count) = (f64::NEG_INFINITY, 0);
    loop {
        let new = tangent(price);
        count += 1;
        bound = bound.max(new.at(price));
        let is_open_ended = if new.slope > 0.0 { falling.is_none() } else { rising.is_none() };
        if new.slope.abs() <= closed || (is_open_ended && count == MOST_PATHS) {
            return (new.path, bound);
        }
        let direction = new.slope.signum();
        *(if direction > 0.0 { &mut rising } else { &mut falling }) = Some(new);
        let Some((up, down)) = rising.as_ref().zip(falling.as_ref()) else {
            (price, step) = (price + direction * step, step * STEP_GROWTH);
            continue;
        };
        price = (down.net - up.net) / (up.slope - down.slope);
        let size = up.net.abs() + down.net.abs() + price.abs() * store.size_mwh;
        if up.at(price) - bound <= RELATIVE_ROUNDING * size || count == MOST_PATHS {
            return (closing_mix(up, down), bound);
        }
    }
}

/// The size of the prices, per MWh stored.
fn typical_price(store: &Store, markets: &[Market]) -> f64 {
    let mean = markets.iter().map(Market::size).sum::<f64>() / markets.len() as f64 / store[0].gain;
    if mean > 0.0 { mean } else { 1.0 }
}

fn closing_mix(up: &Tangent, down: &Tangent) -> Path {
    let (share, from, to) = (up.slope / (up.slope - down.slope), &up.path, &down.path);
    Path {
        start_mwh: from.start_mwh + share * (to.start_mwh - from.start_mwh),
        moves: from.moves.iter().zip(&to.moves).map(|(a, b)| a.towards(*b, share)).collect(),
    }
}
