//! Seeded commitment problems at the thesis's sizes, in its rows (1.2) to (1.5).

use mbqp::{Problem, ProblemError, Settings, Status};
use sprs::TriMat;
use uc_model::Generator;

const UNITS: usize = 2;
/// The thesis has twice as many continuous variables as binaries. With two binaries for each unit
/// and period, that is the outputs of four scenarios.
const SCENARIOS: usize = 4;
/// The number of problems with each number of periods: 8, 16 and 24 binaries, as in table 3.1.
const SIZES: [(usize, usize); 3] = [(7, 2), (3, 4), (9, 6)];

pub(crate) struct Instance {
    pub(crate) problem: Problem,
    periods: usize,
}

/// The 19 problems.
pub(crate) fn all(fleet: &[Generator]) -> Result<Vec<Instance>, ProblemError> {
    let periods = SIZES.into_iter().flat_map(|(count, periods)| vec![periods; count]);
    periods.zip(1..).map(|(periods, seed)| Instance::draw(fleet, periods, seed)).collect()
}

impl Instance {
    pub(crate) fn binaries(&self) -> usize {
        2 * UNITS * self.periods
    }

    pub(crate) fn continuous(&self) -> usize {
        SCENARIOS * UNITS * self.periods
    }

    fn start(&self, unit: usize, t: usize) -> usize {
        unit * self.periods + t
    }

    fn on(&self, unit: usize, t: usize) -> usize {
        (UNITS + unit) * self.periods + t
    }

    fn output(&self, scenario: usize, unit: usize, t: usize) -> usize {
        ((2 + scenario) * UNITS + unit) * self.periods + t
    }

    /// Two different units, both off beforehand, and demand from 10% to 90% of their capacity.
    fn draw(fleet: &[Generator], periods: usize, seed: u64) -> Result<Self, ProblemError> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut units: Vec<&Generator> = fleet.iter().collect();
        random.shuffle(&mut units);
        units.truncate(UNITS);
        let problem = Problem::new(vec![0.0; (2 + SCENARIOS) * UNITS * periods]);
        let mut this = Self { problem, periods };
        let binaries = this.binaries();
        this.problem.binary[..binaries].fill(true);
        for (i, unit) in units.iter().enumerate() {
            (0..periods).try_for_each(|t| this.add_unit(i, unit, t))?;
        }
        let capacity_mw: f64 = units.iter().map(|unit| unit.p_max_mw).sum();
        for t in 0..periods {
            let forecast_mw = capacity_mw * (0.1 + 0.8 * random.f64());
            for scenario in 0..SCENARIOS {
                let supply: Vec<_> =
                    (0..UNITS).map(|i| (this.output(scenario, i, t), 1.0)).collect();
                let demand_mw = forecast_mw * (0.9 + 0.2 * random.f64());
                this.problem.add_row(demand_mw, &supply, f64::INFINITY)?;
            }
        }
        this.add_quadratic(&units, &mut random);
        Ok(this)
    }

    fn add_unit(&mut self, i: usize, unit: &Generator, t: usize) -> Result<(), ProblemError> {
        let (start, on) = (self.start(i, t), self.on(i, t));
        self.problem.linear[start] = unit.startup_cost;
        self.problem.linear[on] = unit.no_load_cost;
        // Each row holds the rise of `on` since the period before, and one more variable.
        let mut rise = vec![(on, 1.0)];
        rise.extend(t.checked_sub(1).map(|before| (self.on(i, before), -1.0)));
        let less = |variable: usize| [&rise[..], &[(variable, -1.0)]].concat();
        self.problem.add_row(f64::NEG_INFINITY, &less(start), 0.0)?;
        for later in t + 1..self.periods.min(t + unit.min_up_h as usize) {
            self.problem.add_row(f64::NEG_INFINITY, &less(self.on(i, later)), 0.0)?;
        }
        for later in (t + 1..self.periods.min(t + unit.min_down_h as usize)).filter(|_| t > 0) {
            self.problem.add_row(-1.0, &less(self.on(i, later)), f64::INFINITY)?;
        }
        for scenario in 0..SCENARIOS {
            let output = self.output(scenario, i, t);
            self.problem.linear[output] = unit.linear_cost / SCENARIOS as f64;
            self.problem.add_row(0.0, &[(output, 1.0), (on, -unit.p_min_mw)], f64::INFINITY)?;
            self.problem.add_row(f64::NEG_INFINITY, &[(output, 1.0), (on, -unit.p_max_mw)], 0.0)?;
        }
        Ok(())
    }

    /// A random Gram matrix over the binaries and another over the outputs, as in (MQP). Each
    /// variable's own quadratic cost at its greatest value is on average a sixth of its linear cost.
    fn add_quadratic(&mut self, units: &[&Generator], random: &mut fastrand::Rng) {
        let (n, binaries) = (self.problem.linear.len(), self.binaries());
        let size = |j: usize| {
            let greatest =
                if j < binaries { 1.0 } else { units[j / self.periods % UNITS].p_max_mw };
            (self.problem.linear[j] / greatest).sqrt()
        };
        let mut quadratic = TriMat::new((n, n));
        for block in [0..binaries, binaries..n] {
            let rank = block.len();
            let mut factor = |j: usize| -> (usize, Vec<f64>) {
                (j, (0..rank).map(|_| size(j) * (2.0 * random.f64() - 1.0)).collect())
            };
            let factors: Vec<_> = block.map(&mut factor).collect();
            for (i, left) in &factors {
                for (j, right) in &factors {
                    let product: f64 = left.iter().zip(right).map(|(a, b)| a * b).sum();
                    quadratic.add_triplet(*i, *j, product / rank as f64);
                }
            }
        }
        self.problem.quadratic = quadratic.to_csr();
    }

    /// The least objective over every commitment, with no branching, bounding or rounding.
    ///
    /// Each on/off pattern that the rows allow gets one convex QP for the outputs. Start-ups do not
    /// meet the outputs in any row or cost, so all their values are tried by arithmetic alone.
    pub(crate) fn enumerate(&self) -> Result<Option<f64>, ProblemError> {
        let count = UNITS * self.periods;
        let bit = |pattern: usize, k: usize| (pattern >> k & 1) as f64;
        let mut fixed = self.problem.clone();
        fixed.binary.fill(false);
        let mut best: Option<f64> = None;
        for on in 0..1 << count {
            for k in 0..count {
                (fixed.lower[k], fixed.upper[k]) = (1.0, 1.0);
                (fixed.lower[count + k], fixed.upper[count + k]) = (bit(on, k), bit(on, k));
            }
            let dispatch = mbqp::solve(&fixed, &Settings::default())?;
            let (Status::Optimal, Some(mut x)) = (dispatch.status, dispatch.x) else { continue };
            let rises =
                |&k: &usize| bit(on, k) > if k % self.periods > 0 { bit(on, k - 1) } else { 0.0 };
            let needed: usize = (0..count).filter(rises).map(|k| 1 << k).sum();
            for starts in (0..1 << count).filter(|starts| starts & needed == needed) {
                (0..count).for_each(|k| x[k] = bit(starts, k));
                let objective = self.problem.objective(&x);
                best = Some(best.map_or(objective, |best| best.min(objective)));
            }
        }
        Ok(best)
    }
}
