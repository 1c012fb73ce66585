//! Seeded commitment problems at the thesis's sizes, in its rows (1.2) to (1.5).
//!
//! The variables are the start-ups, the on/off states, and then each scenario's outputs.

use std::ops::Range;

use fastrand::Rng;
use mbqp::{Problem, ProblemError};
use uc_model::{Case, Generator};

use crate::costs::Costs;
use crate::load::Load;

pub(crate) const UNITS: usize = 2;
/// The thesis has twice as many continuous variables as binaries. With two binaries for each unit
/// and period, that is the outputs of four scenarios.
const SCENARIOS: usize = 4;
/// The periods of the 19 problems of table 3.1, which has 8, 16 and 24 binaries.
const PERIODS: [usize; 19] = [2, 2, 2, 2, 2, 2, 2, 4, 4, 4, 6, 6, 6, 6, 6, 6, 6, 6, 6];
/// A scenario's demand, as a share of the forecast. The capacity covers the highest.
const DEVIATION: Range<f64> = 0.9..1.1;

pub(crate) struct Instance {
    pub(crate) problem: Problem,
    pub(crate) periods: usize,
}

pub(crate) fn uniform(random: &mut Rng, range: Range<f64>) -> f64 {
    range.start + (range.end - range.start) * random.f64()
}

impl Instance {
    pub(crate) fn binaries(&self) -> usize {
        2 * UNITS * self.periods
    }

    pub(crate) fn continuous(&self) -> usize {
        SCENARIOS * UNITS * self.periods
    }

    pub(crate) fn start(&self, unit: usize, t: usize) -> usize {
        unit * self.periods + t
    }

    pub(crate) fn on(&self, unit: usize, t: usize) -> usize {
        (UNITS + unit) * self.periods + t
    }

    fn output(&self, scenario: usize, unit: usize, t: usize) -> usize {
        ((2 + scenario) * UNITS + unit) * self.periods + t
    }

    /// Two different units, both off beforehand. Any 19 consecutive seeds give table 3.1's sizes.
    pub(crate) fn draw(
        case: &Case,
        load: Load,
        costs: Costs,
        seed: u64,
    ) -> Result<Self, ProblemError> {
        let periods = PERIODS[seed as usize % PERIODS.len()];
        let mut random = Rng::with_seed(seed);
        let mut units: Vec<&Generator> = case.generators.iter().collect();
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
        for (t, share) in load.shares(case, periods, &mut random).into_iter().enumerate() {
            let forecast_mw = capacity_mw * share;
            for scenario in 0..SCENARIOS {
                let supply: Vec<_> =
                    (0..UNITS).map(|i| (this.output(scenario, i, t), 1.0)).collect();
                let demand_mw = forecast_mw * uniform(&mut random, DEVIATION);
                this.problem.add_row(demand_mw, &supply, f64::INFINITY)?;
            }
        }
        let p_max_mw = |j: usize| units[j / periods % UNITS].p_max_mw;
        let outputs_mw: Vec<f64> = (binaries..binaries + this.continuous()).map(p_max_mw).collect();
        costs.apply(&mut this.problem, &outputs_mw, &mut random);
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
        // Rows (1.3) begin in the second period.
        let periods = self.periods;
        let held = |hours: f64| (t + 1..periods.min(t + hours as usize)).filter(move |_| t > 0);
        let (held_on, held_off) = (held(unit.min_up_h), held(unit.min_down_h));
        for later in held_on {
            self.problem.add_row(f64::NEG_INFINITY, &less(self.on(i, later)), 0.0)?;
        }
        for later in held_off {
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
}
