//! Learns from the dispatch of a pooled form's commitment which scenarios must not be pooled.

use super::{Relaxation, Search};

/// Pooling may hide this share of the gap asked for.
const HIDDEN: f64 = 0.2;
/// A scenario that breaks a row gets its own ramps in so many periods before it, and after it.
const AROUND: (usize, usize) = (2, 1);

impl Search<'_> {
    /// Isolates, in each period, the scenario in which this commitment misses a row by most.
    pub(crate) fn isolate_breaches(&mut self, relaxation: &Relaxation, on: &[Vec<bool>]) {
        if self.clusters.is_exact() {
            return;
        }
        let found = self.dispatch_with_breaches(relaxation, on, &mut self.dispatch_basis().clone());
        let mut breaches = found.map_or(Vec::new(), |it| it.1);
        breaches.sort_by(|a, b| b.shortfall.abs().total_cmp(&a.shortfall.abs()));
        breaches.sort_by_key(|it| it.row.periods().start);
        breaches.dedup_by_key(|it| it.row.periods());
        for row in breaches.iter().map(|it| &it.row) {
            let periods =
                row.periods().start.saturating_sub(AROUND.0)..row.periods().end + AROUND.1;
            self.clusters.isolate(row.scenario(), periods);
        }
    }

    /// Splits clusters, at the incumbent's prices, if a commitment costs too much more than its pooled value.
    pub(crate) fn refine_clusters(&mut self, value: f64, cost: f64) {
        let allowed = HIDDEN * self.allowed_gap(cost);
        let is_rough = cost - value > allowed && !self.clusters.is_exact();
        if let Some(incumbent) = self.incumbent.as_ref().filter(|_| is_rough) {
            let prices = self.system.market_prices(&self.rows, &incumbent.duals);
            self.clusters.refine(&prices, 0.5 * allowed / self.system.case().step_h());
        }
    }
}
