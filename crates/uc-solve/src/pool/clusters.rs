//! The scenarios that a [pooled](super) form takes as one, period by period.
//!
//! At first there are three clusters: the scenario with the most net demand, which sets the capacity, and
//! the upper and the lower half of the others. With net demands `d` and prices `λ`, a cluster costs about
//!
//! ```text
//! ½·Σ_s probability_s·(λ_s − mean λ)·(d_s − mean d)
//! ```
//!
//! less than its scenarios do. It is split where that matters, and where a scenario has no dispatch.

use std::ops::Range;

use uc_model::{Case, Prices};

/// So few scenarios are not pooled.
const FIRST_CLUSTERS: usize = 3;
/// A scenario that is all but impossible must still be served.
const LEAST_WEIGHT: f64 = 1e-9;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Clusters {
    /// The first scenario of each one's cluster, as `[period][scenario]`. Empty if none are pooled.
    pub(super) leaders: Vec<Vec<usize>>,
    /// Demand less renewables, in the same shape.
    net_mw: Vec<Vec<f64>>,
    pub(super) weights: Vec<f64>,
}

impl Clusters {
    pub(crate) fn new(case: &Case) -> Self {
        let scenarios = &case.scenarios;
        if scenarios.len() <= FIRST_CLUSTERS {
            return Self::default();
        }
        let net_in = |t: usize| {
            let renewable = |all: &[Vec<f64>]| all.iter().map(|it| it[t]).sum::<f64>();
            scenarios.iter().map(|it| it.demand_mw[t] - renewable(&it.renewable_mw)).collect()
        };
        let mut this = Self {
            leaders: vec![vec![0; scenarios.len()]; case.periods()],
            net_mw: (0..case.periods()).map(net_in).collect(),
            weights: scenarios.iter().map(|it| it.probability.max(LEAST_WEIGHT)).collect(),
        };
        for t in 0..case.periods() {
            let need = |s: usize| this.net_mw[t][s] + scenarios[s].reserve_mw[t];
            let most =
                (0..scenarios.len()).max_by(|&a, &b| need(a).total_cmp(&need(b))).unwrap_or(0);
            this.isolate(most, t..t + 1);
            this.halve(t, usize::from(most == 0));
            // A scenario without reserve lacks rows that the others have.
            for leader in 0..scenarios.len() {
                this.divide(t, leader, |_, s| scenarios[s].reserve_mw[t] > 0.0);
            }
        }
        this
    }

    /// How many there are in each period before any is split.
    pub(crate) fn at_first(&self, case: &Case) -> usize {
        if self.leaders.is_empty() { case.scenarios.len() } else { FIRST_CLUSTERS }
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.leaders.iter().all(|leaders| leaders.iter().enumerate().all(|(s, &it)| it == s))
    }

    fn members(&self, t: usize, leader: usize) -> impl Iterator<Item = usize> + Clone {
        (leader..self.weights.len()).filter(move |&s| self.leaders[t][s] == leader)
    }

    fn mean(&self, t: usize, leader: usize, value: impl Fn(usize) -> f64) -> f64 {
        let weight = |s: usize| self.weights[s];
        let members = self.members(t, leader);
        members.clone().map(|s| weight(s) * value(s)).sum::<f64>()
            / members.map(weight).sum::<f64>()
    }

    /// Makes two clusters of one.
    fn divide(&mut self, t: usize, leader: usize, leaves: impl Fn(&Self, usize) -> bool) {
        let (some, others): (Vec<usize>, _) =
            self.members(t, leader).partition(|&s| leaves(self, s));
        for part in [some, others] {
            part.iter().for_each(|&s| self.leaders[t][s] = part[0]);
        }
    }

    fn halve(&mut self, t: usize, leader: usize) {
        let mean = self.mean(t, leader, |s| self.net_mw[t][s]);
        self.divide(t, leader, |this, s| this.net_mw[t][s] > mean);
    }

    /// Gives a scenario a cluster of its own in these periods, and so its own ramps between them.
    pub(crate) fn isolate(&mut self, scenario: usize, periods: Range<usize>) {
        for t in periods.start..periods.end.min(self.leaders.len()) {
            self.divide(t, self.leaders[t][scenario], |_, s| s == scenario);
        }
    }

    /// Halves the clusters that lose most at these prices, until the others lose no more than `allowed`.
    /// Prices are for each hour.
    pub(crate) fn refine(&mut self, prices: &[Prices], allowed: f64) {
        let mut losses = Vec::new();
        for (t, leaders) in self.leaders.iter().enumerate() {
            for leader in (0..leaders.len()).filter(|&s| leaders[s] == s) {
                let mean = self.mean(t, leader, |s| self.net_mw[t][s]);
                let term =
                    |s: usize| self.weights[s] * prices[s].energy[t] * (self.net_mw[t][s] - mean);
                losses.push((
                    0.5 * self.members(t, leader).map(term).sum::<f64>().abs(),
                    t,
                    leader,
                ));
            }
        }
        losses.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut total = 0.0;
        for (loss, t, leader) in losses {
            total += loss;
            if total > allowed {
                self.halve(t, leader);
            }
        }
    }

    /// The leaders of the least clusters that are whole in each of these periods.
    pub(super) fn leaders_over(&self, periods: Range<usize>) -> Vec<usize> {
        let mut joined: Vec<usize> = (0..self.weights.len()).collect();
        let root = |joined: &[usize], mut s: usize| {
            while joined[s] != s {
                s = joined[s];
            }
            s
        };
        for (s, &leader) in self.leaders[periods].iter().flat_map(|it| it.iter().enumerate()) {
            let (a, b) = (root(&joined, s), root(&joined, leader));
            joined[a.max(b)] = a.min(b);
        }
        (0..joined.len()).map(|s| root(&joined, s)).collect()
    }
}
