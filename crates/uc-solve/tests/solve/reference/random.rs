//! Small random cases. Figures are round, so that limits are often met exactly and costs often tie.

use fastrand::Rng;
use uc_model::{
    Balance, Bus, Case, CostPoint, Generator, Line, Network, Renewable, Scenario, Security,
    StartupTier, Storage,
};

pub(crate) struct Dice(pub(crate) Rng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    pub(crate) fn chance(&mut self, share: f64) -> bool {
        self.0.f64() < share
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.u32(..choices.len() as u32) as usize]
    }

    /// A multiple of 5 from `least` up to `most`.
    pub(crate) fn round(&mut self, least: f64, most: f64) -> f64 {
        least + 5.0 * f64::from(self.0.u32(..=((most - least) / 5.0) as u32))
    }

    pub(crate) fn maybe(&mut self, share: f64, least: f64, most: f64) -> Option<f64> {
        self.chance(share).then(|| self.round(least, most))
    }

    pub(crate) fn series(&mut self, periods: usize, least: f64, most: f64) -> Vec<f64> {
        (0..periods).map(|_| self.round(least, most)).collect()
    }

    /// A unit with only what the thesis's rows can express.
    pub(crate) fn plain_unit(&mut self, name: usize, step_h: f64) -> Generator {
        let p_min = self.maybe(0.85, 5.0, 40.0).unwrap_or(0.0);
        let p_max = p_min + self.maybe(0.93, 10.0, 80.0).unwrap_or(0.0);
        let mut unit = Generator::new(format!("G{name}"), p_min, p_max);
        unit.no_load_cost = self.maybe(0.7, -30.0, 300.0).unwrap_or(0.0);
        unit.linear_cost = self.round(-5.0, 50.0);
        unit.quadratic_cost = self.pick(&[0.0, 0.0, 0.0, 0.02, 0.3]);
        unit.startup_cost = self.maybe(0.7, 0.0, 400.0).unwrap_or(0.0);
        unit.min_up_h = step_h * self.pick(&[0.0, 1.0, 1.5, 2.0, 2.2, 3.0, 4.5, 5.0]);
        unit.min_down_h = step_h * self.pick(&[0.0, 0.4, 1.0, 1.5, 2.0, 2.2, 3.0, 4.0]);
        let hours = step_h * self.pick(&[0.2, 0.5, 1.0, 1.7, 2.0, 2.5, 4.0, 9.0]);
        unit.initial_h = self.pick(&[None, Some(hours), Some(hours), Some(-hours)]);
        unit.must_run = self.chance(0.08);
        if unit.initially_on() {
            unit.initial_mw = self.maybe(0.75, p_min, p_max);
        }
        unit
    }

    /// A unit that may use any column.
    pub(crate) fn unit(&mut self, name: usize, step_h: f64, periods: usize) -> Generator {
        let mut unit = self.plain_unit(name, step_h);
        let (p_min, p_max) = (unit.p_min_mw, unit.p_max_mw);
        unit.ramp_up_mw_per_h = self.maybe(0.5, 0.0, 40.0).map(|mw| mw / step_h);
        unit.ramp_down_mw_per_h = self.maybe(0.5, 0.0, 40.0).map(|mw| mw / step_h);
        unit.startup_limit_mw = self.maybe(0.4, p_min, p_max + 10.0);
        unit.shutdown_limit_mw = self.maybe(0.4, p_min, p_max + 10.0);
        unit.shutdown_cost = self.maybe(0.3, -40.0, 150.0).unwrap_or(0.0);
        unit.startup_cost -= self.maybe(0.1, 0.0, 200.0).unwrap_or(0.0);
        if let Some(mw) = unit.initial_mw {
            unit.initial_reserve_mw = self.maybe(0.3, 0.0, p_max - mw).unwrap_or(0.0);
        }
        let (mut after_h, mut cost) = (0.0, unit.startup_cost);
        for _ in 0..self.pick(&[0, 0, 1, 2, 3]) {
            after_h += step_h * self.pick(&[0.3, 1.0, 1.5, 2.0, 2.7]);
            cost += self.round(-150.0, 300.0);
            unit.startup_tiers.push(StartupTier { after_h, cost });
        }
        if self.chance(0.35) {
            unit.quadratic_cost = 0.0;
            let mut point = CostPoint { mw: self.pick(&[0.0, p_min]), cost_per_h: 50.0 };
            let mut slope = self.round(-10.0, 10.0);
            unit.cost_curve.push(point);
            while point.mw < p_max || unit.cost_curve.len() < 2 {
                let width = self.round(10.0, 35.0);
                point = CostPoint {
                    mw: point.mw + width,
                    cost_per_h: point.cost_per_h + slope * width,
                };
                unit.cost_curve.push(point);
                slope += self.round(0.0, 15.0);
            }
        }
        if self.chance(0.25) {
            let mut cap = |_| {
                let derated = self.round(0.0, p_max);
                self.pick(&[0.0, derated, p_max, p_max, p_max, p_max + 20.0])
            };
            unit.availability_mw = Some((0..periods).map(&mut cap).collect());
        }
        unit
    }

    pub(crate) fn store(&mut self, name: usize) -> Storage {
        let (energy, charge) = (self.round(0.0, 60.0), self.round(0.0, 30.0));
        let mut store = Storage::new(format!("S{name}"), energy, charge, self.round(0.0, 30.0));
        store.charge_efficiency = self.pick(&[1.0, 0.8]);
        store.discharge_efficiency = self.pick(&[1.0, 0.9, 0.5]);
        store.initial_mwh = self.round(0.0, energy);
        store.final_mwh = self.maybe(0.5, 0.0, energy);
        store
    }

    /// Units on one bus, whose demand wanders within their capacity.
    pub(crate) fn fleet(&mut self, units: usize, periods: usize, plain: bool) -> Case {
        let step_h = self.pick(&[1.0, 1.0, 0.25, 0.5, 2.0, 1.0 / 3.0, 0.1, 1.5]);
        let mut generators: Vec<Generator> = Vec::new();
        for name in 0..units {
            generators.push(match generators.last().cloned() {
                Some(mut twin) if self.chance(0.2) => {
                    twin.name = format!("G{name}");
                    twin
                }
                _ if plain => self.plain_unit(name, step_h),
                _ => self.unit(name, step_h, periods),
            });
        }
        let capacity: f64 = generators.iter().map(|unit| unit.p_max_mw).sum();
        // Without a unit that follows the load, most cases would have no schedule.
        if self.chance(0.7) {
            let mut follower = Generator::new("F", 0.0, self.round(30.0, 50.0 + capacity));
            (follower.must_run, follower.linear_cost) = (true, self.round(20.0, 80.0));
            follower.quadratic_cost = self.pick(&[0.0, 0.2]);
            generators.push(follower);
        }
        let mut case = Case::new(generators, Vec::new());
        case.step_minutes = 60.0 * step_h;
        // Probabilities that were rounded to three decimals sum to 1 only roughly.
        let several = self.pick(&[&[0.3, 0.7][..], &[0.5, 0.2, 0.3], &[0.333; 3], &[0.334, 0.667]]);
        let weights = self.pick(&[&[1.0][..], &[1.0], &[1.0], several, several]);
        let usual = self.series(periods, 5.0 * (capacity / 25.0).round(), 0.8 * capacity + 15.0);
        let scenario = |(s, &weight): (usize, &f64)| {
            let demand = usual.iter().map(|mw| (mw + self.round(-10.0, 10.0)).max(0.0)).collect();
            Scenario::new(
                if weights.len() > 1 { format!("s{s}") } else { String::new() },
                weight,
                demand,
            )
        };
        case.scenarios = weights.iter().enumerate().map(scenario).collect();
        if self.chance(0.2) {
            case.rules.balance = Balance::AtLeast;
        }
        case
    }

    /// Makes the costs linear, and gives the case so many scenarios around its first, of unequal weights.
    pub(crate) fn spread(&mut self, case: &mut Case, count: usize) {
        case.generators.iter_mut().for_each(|unit| unit.quadratic_cost = 0.0);
        let usual = case.scenarios[0].demand_mw.clone();
        let scenario = |s: usize| {
            let demand = usual.iter().map(|mw| (mw + self.round(-20.0, 20.0)).max(0.0)).collect();
            Scenario::new(format!("s{s}"), (2 * s + 1) as f64 / (count * count) as f64, demand)
        };
        case.scenarios = (0..count).map(scenario).collect();
    }

    /// Adds some of reserve, renewables, storage, shedding and a grid.
    pub(crate) fn furnish(&mut self, case: &mut Case) {
        let periods = case.periods();
        if self.chance(0.45) {
            case.scenarios.iter_mut().for_each(|s| s.reserve_mw = self.series(periods, 0.0, 20.0));
        }
        for name in 0..self.pick(&[0, 0, 0, 1, 2]) {
            let mut source = Renewable::new(format!("R{name}"));
            source.must_take_mw = self.chance(0.4).then(|| self.series(periods, 0.0, 15.0));
            case.renewables.push(source);
            for scenario in &mut case.scenarios {
                scenario.renewable_mw.push(self.series(periods, 0.0, 35.0));
            }
        }
        case.storage =
            (0..self.pick(&[0, 0, 0, 0, 0, 1, 1, 2])).map(|name| self.store(name)).collect();
        case.rules.shed_cost = self.maybe(0.3, 30.0, 300.0);
        if self.chance(0.3) {
            self.connect(case);
        }
    }

    /// Units that are a few MW and a little cost apart, or equal.
    pub(crate) fn twins(&mut self, units: usize, periods: usize) -> Case {
        let mut case = self.fleet(1, periods, false);
        let mut model = case.generators.remove(0);
        (model.must_run, model.availability_mw) = (false, None);
        model.no_load_cost += self.round(100.0, 600.0);
        let capacity = units as f64 * model.p_max_mw;
        for name in 0..units {
            let (mut twin, larger) = (model.clone(), self.pick(&[0.0, 0.0, 1.0, 2.0, 3.0, 30.0]));
            twin.name = format!("T{name}");
            twin.p_max_mw += larger;
            twin.no_load_cost += larger * self.round(0.0, 15.0);
            twin.cost_curve.last_mut().into_iter().for_each(|point| {
                (point.mw, point.cost_per_h) =
                    (point.mw + larger, point.cost_per_h + 80.0 * larger);
            });
            case.generators.push(twin);
        }
        // A unit that follows the load would leave nothing to round.
        case.generators
            .iter_mut()
            .filter(|unit| unit.must_run)
            .for_each(|unit| unit.p_max_mw = 10.0);
        let usual = self.series(periods, 5.0 * (0.07 * capacity).round(), 0.7 * capacity + 5.0);
        for scenario in &mut case.scenarios {
            scenario.demand_mw = usual.iter().map(|mw| mw + self.round(0.0, 5.0)).collect();
        }
        self.furnish(&mut case);
        case
    }

    pub(crate) fn connect(&mut self, case: &mut Case) {
        let names = &["a", "b", "c", "d"][..self.pick(&[2, 3, 3, 4])];
        let share =
            |name: &&str| Bus::new(*name, self.pick(&[0.0, 1.0, 2.0]) + f64::from(*name == "b"));
        let buses = names.iter().map(share).collect();
        let peak = case.scenarios[0].demand_mw.iter().fold(20.0_f64, |peak, mw| peak.max(*mw));
        let mut lines = Vec::new();
        for k in 1..names.len() + self.pick(&[0, 1, 2]) {
            let at = if k < names.len() { k } else { names.len() - 1 };
            let mut ends = [names[at], self.pick(&names[..at])];
            ends.rotate_left(self.pick(&[0, 1]));
            let mut line =
                Line::new(format!("L{k}"), ends[0], ends[1], self.pick(&[0.1, 0.2, 0.5]));
            line.limit_mw = self.maybe(0.7, 10.0, 0.7 * peak);
            line.emergency_limit_mw = line.limit_mw.and_then(|mw| self.maybe(0.6, mw, 2.0 * mw));
            lines.push(line);
        }
        let units = case.generators.iter_mut().map(|unit| &mut unit.bus);
        let sources = case.renewables.iter_mut().map(|source| &mut source.bus);
        let stores = case.storage.iter_mut().map(|store| &mut store.bus);
        let bids = case.bids.iter_mut().map(|bid| &mut bid.bus);
        for bus in units.chain(sources).chain(stores).chain(bids) {
            *bus = Some(self.pick(names).to_owned());
        }
        case.network = Some(Network::new(buses, lines));
        case.rules.balance = Balance::Exact;
        case.rules.security = self.pick(&[Security::Intact, Security::NMinus1]);
    }
}

/// A case with few enough commitments to try them all.
pub(crate) fn small_case(seed: u64, plain: bool) -> Case {
    let mut dice = Dice::new(seed);
    let (units, periods) = dice.pick(&[(5, 1), (4, 2), (3, 3), (3, 4), (2, 5), (2, 6), (1, 8)]);
    let mut case = dice.fleet(units, periods, plain);
    if !plain {
        dice.furnish(&mut case);
    }
    case
}

/// A small case whose units are near twins.
pub(crate) fn twins_case(seed: u64) -> Case {
    let mut dice = Dice::new(seed);
    let (units, periods) = dice.pick(&[(8, 1), (5, 2), (4, 2), (4, 2), (3, 3), (3, 3)]);
    dice.twins(units, periods)
}

/// A small linear case of one scenario on a grid with thin lines, some of them soft, that may shed.
pub(crate) fn congested_case(seed: u64) -> Case {
    let mut dice = Dice::new(seed);
    let (units, periods) = dice.pick(&[(6, 1), (4, 2), (3, 3), (2, 4)]);
    let mut case = dice.fleet(units, periods, false);
    case.scenarios.truncate(1);
    case.scenarios[0].probability = 1.0;
    case.generators.iter_mut().for_each(|unit| unit.quadratic_cost = 0.0);
    dice.connect(&mut case);
    case.rules.shed_cost = Some(dice.pick(&[40.0, 300.0]));
    for line in case.network.iter_mut().flat_map(|network| &mut network.lines) {
        line.limit_mw = Some(dice.round(10.0, 45.0));
        line.emergency_limit_mw = line.limit_mw.map(|mw| mw + dice.round(0.0, 20.0));
        line.overload_cost = dice.maybe(0.5, 20.0, 400.0);
    }
    case
}

/// A small case on one bus with linear costs, and with enough scenarios to pool some.
#[allow(dead_code, reason = "only the unit tests can pool so few")]
pub(crate) fn uncertain_case(seed: u64) -> Case {
    let mut dice = Dice::new(seed);
    let (units, periods) = dice.pick(&[(4, 1), (3, 2), (2, 3), (2, 3)]);
    let mut case = dice.fleet(units, periods, false);
    dice.spread(&mut case, 6);
    dice.furnish(&mut case);
    case.generators.iter_mut().for_each(|unit| unit.bus = None);
    case.renewables.iter_mut().for_each(|source| source.bus = None);
    case.storage.iter_mut().for_each(|store| store.bus = None);
    case.scenarios.iter_mut().for_each(|scenario| scenario.bus_demand_mw = None);
    (case.network, case.rules.security) = (None, Default::default());
    case
}

/// A case that is too large to enumerate, and large enough for every stage to have work.
pub(crate) fn medium_case(seed: u64) -> Case {
    let mut dice = Dice::new(seed);
    let (units, periods) = dice.pick(&[(6, 12), (10, 8), (4, 16)]);
    let mut case = dice.fleet(units, periods, false);
    dice.furnish(&mut case);
    case
}
