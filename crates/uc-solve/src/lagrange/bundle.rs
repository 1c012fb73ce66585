//! A proximal bundle method, which raises the Lagrangian bound to that of the convex hull.
//!
//! Its master problem mixes the plans that each class has given so far, and the engine solves it.
//! A plan enters as its difference from the class's main plan, so that a class that has settled
//! adds nothing, and the others add sparse columns.

use mbqp::Problem;
use sprs::CsMat;
use uc_model::form::internal::Link;
use uc_model::{Dispatch, Schedule};

use super::{Evaluation, Lagrangian, Plan, admissible, price_level};
use crate::engine;
use crate::progress::Control;

/// A plan is dropped after this many masters have had no use for it.
const MOST_IDLE: usize = 3;

struct Column {
    plan: Plan,
    /// What it adds to each link.
    loads: Vec<f64>,
    share: f64,
    idle: usize,
}

pub(crate) struct Bundle<'a> {
    lagrangian: &'a Lagrangian<'a>,
    links: &'a [Link],
    /// For each class, its main plan and then the others.
    columns: Vec<Vec<Column>>,
    /// The MW that the mix takes of each offer.
    taken: Vec<f64>,
    /// The best evaluation, which the next duals are kept near.
    pub(crate) centre: Evaluation,
    /// How far a MW of mismatch moves a price.
    stride: f64,
    /// The most that the bound could still rise by, as the last master saw it.
    pub(crate) promise: f64,
    level: f64,
    demand: f64,
    steps: usize,
}

impl<'a> Bundle<'a> {
    pub(crate) fn new(lagrangian: &'a Lagrangian, links: &'a [Link], start: Evaluation) -> Self {
        let case = lagrangian.model.case;
        let demand = case
            .scenarios
            .iter()
            .flat_map(|s| &s.demand_mw)
            .fold(1e-3_f64, |peak, mw| peak.max(*mw));
        let level = price_level(lagrangian.model) / case.scenarios.len() as f64;
        let mut this = Self {
            lagrangian,
            links,
            columns: lagrangian.classes.iter().map(|_| Vec::new()).collect(),
            taken: Vec::new(),
            centre: start.clone(),
            stride: mbqp::tune("STRIDE", 1.0) * level / demand,
            promise: f64::INFINITY,
            level,
            demand,
            steps: 0,
        };
        this.learn(start.plans);
        this
    }

    fn learn(&mut self, plans: Vec<Plan>) {
        plans.into_iter().enumerate().for_each(|(class, plan)| self.add(class, plan));
    }

    fn add(&mut self, class: usize, plan: Plan) {
        let (columns, bus) = (&mut self.columns[class], self.lagrangian.classes[class].bus);
        let loads: Vec<f64> =
            self.links.iter().map(|link| self.lagrangian.load(link, bus, &plan)).collect();
        let same = |column: &&mut Column| {
            column.plan.on == plan.on
                && column.loads.iter().zip(&loads).all(|(a, b)| (a - b).abs() < 1e-7)
        };
        let share = if columns.is_empty() { 1.0 } else { 0.0 };
        match columns.iter_mut().find(same) {
            Some(known) => known.idle = 0,
            None => columns.push(Column { plan, loads, share, idle: 0 }),
        }
    }

    /// Takes steps until the bound can rise by no more than this share of itself, or `steps` are
    /// taken, or the bound reaches `enough`.
    pub(crate) fn raise(&mut self, accuracy: f64, steps: usize, enough: f64, control: Control) {
        for _ in 0..steps {
            let bound = self.centre.bound;
            if self.promise <= accuracy * bound.abs() + 1e-9
                || bound >= enough.min(self.lagrangian.ceiling)
            {
                return;
            }
            let tolerance = (0.01 * self.promise / bound.abs().max(1e-9))
                .clamp(0.05 * accuracy, 1e-5)
                .max(1e-10);
            let Some(master) = self.solve_master(self.stride, tolerance, control) else { return };
            let trial = self.lagrangian.evaluate(self.links, master.duals);
            let (gain, expected) = (trial.bound - bound, master.value - bound);
            self.promise = (expected - gain.max(0.0)).max(0.0)
                + mbqp::tune("MM", 0.02) * self.level * master.mismatch;
            self.stride *= match gain / expected.max(1e-12) {
                ratio if ratio > 0.5 => 2.0,
                ratio if ratio > 0.1 => mbqp::tune("SUP", 1.3),
                ratio if ratio > -1.0 => 1.0,
                _ => mbqp::tune("SDN", 0.7),
            };
            self.stride =
                self.stride.clamp(1e-3 * self.level / self.demand, 1e6 * self.level / self.demand);
            if mbqp::tune("V", 0.0) > 1.0 {
                eprintln!(
                    "  bundle {} {:.2} trial {:.2} promise {:.2} exp {:.2} stride {:.2} cols {}",
                    self.steps,
                    bound,
                    trial.bound,
                    self.promise,
                    expected,
                    self.stride * self.demand / self.level,
                    self.columns.iter().map(|c| c.len() - 1).sum::<usize>()
                );
            }
            self.steps += 1;
            if gain > 0.0 {
                self.centre = trial.clone();
            }
            self.learn(trial.plans);
        }
    }

    /// The cost of a mix of the plans that meets every link, if there is one. No Lagrangian bound
    /// is higher.
    pub(crate) fn upper_bound(&mut self, control: Control) -> Option<f64> {
        self.solve_master(f64::INFINITY, 1e-10, control).map(|master| master.value)
    }

    /// Adds a schedule's own plans, so that some mix is sure to meet every link.
    pub(crate) fn include(&mut self, schedule: &Schedule) {
        let (lagrangian, timelines) =
            (self.lagrangian, schedule.timelines(self.lagrangian.model.case));
        let series = |of: &dyn Fn(&Dispatch) -> Vec<f64>| {
            schedule.dispatch.iter().flat_map(of).collect::<Vec<f64>>()
        };
        for (position, class) in lagrangian.classes.iter().enumerate() {
            for &item in &class.units {
                let (power_mw, reserve_mw) = (
                    series(&|d| d.power_mw[item].clone()),
                    series(&|d| d.reserve_mw[item].clone()),
                );
                let cost = timelines[item].costs.total();
                self.add(
                    position,
                    Plan { on: schedule.on[item].clone(), power_mw, reserve_mw, cost, net: cost },
                );
            }
            if class.units.is_empty() {
                let power_mw = series(&|dispatch| {
                    let plan = &dispatch.storage[class.store];
                    plan.discharge_mw
                        .iter()
                        .zip(&plan.charge_mw)
                        .map(|(out, into)| out - into)
                        .collect()
                });
                self.add(
                    position,
                    Plan { reserve_mw: vec![0.0; power_mw.len()], power_mw, ..Plan::default() },
                );
            }
        }
    }

    /// The mix's supply less demand, as `[scenario][bus][period]`.
    pub(crate) fn injections(&self) -> Vec<Vec<Vec<f64>>> {
        let mut net = self.lagrangian.model.demand.clone();
        net.iter_mut().flatten().flatten().for_each(|mw| *mw = -*mw);
        for (offer, mw) in self.lagrangian.offers.iter().zip(&self.taken) {
            net[offer.scenario][offer.bus][offer.period] += mw;
        }
        for (class, columns) in self.lagrangian.classes.iter().zip(&self.columns) {
            for column in columns {
                let at_bus = net.iter_mut().flat_map(|scenario| &mut scenario[class.bus]);
                at_bus
                    .zip(&column.plan.power_mw)
                    .for_each(|(sum, mw)| *sum += class.size() * column.share * mw);
            }
        }
        net
    }

    /// The mix as a schedule. Each unit takes its main plan's states, and the mean output of the
    /// plans that have those states.
    pub(crate) fn schedule(&self) -> Schedule {
        let mut schedule = Schedule::idle(self.lagrangian.model.case);
        for (class, columns) in self.lagrangian.classes.iter().zip(&self.columns) {
            let alike = columns.iter().filter(|column| column.plan.on == columns[0].plan.on);
            let total: f64 = alike.clone().map(|column| column.share).sum();
            for &item in &class.units {
                schedule.on[item].clone_from(&columns[0].plan.on);
                for column in alike.clone() {
                    let series = schedule.dispatch.iter_mut().flat_map(|dispatch| &mut dispatch.power_mw[item]);
                    series.zip(&column.plan.power_mw).for_each(|(sum, mw)| *sum += mw * column.share / total);
                }
            }
        }
        schedule
    }

    /// For each unit and period, the share of its mix that is on.
    pub(crate) fn commitment(&self) -> Vec<Vec<f64>> {
        let periods = self.lagrangian.model.case.periods();
        let mix = |columns: &Vec<Column>| {
            let share = |t: usize| {
                columns.iter().filter(|c| c.plan.on.get(t) == Some(&true)).map(|c| c.share).sum()
            };
            (0..periods).map(share).collect()
        };
        self.lagrangian.spread(self.columns.iter().map(mix))
    }

    fn solve_master(&mut self, stride: f64, tolerance: f64, control: Control) -> Option<Master> {
        let problem = self.master(stride);
        let solution = engine::run(&problem, &engine::relaxation(tolerance), control, |_| ());
        let (x, duals, objective) = (solution.x?, solution.duals?, solution.objective?);
        let (slacks, mut shares) = (&x[..self.links.len()], x[self.links.len()..].iter());
        for columns in &mut self.columns {
            columns
                .iter_mut()
                .skip(1)
                .zip(&mut shares)
                .for_each(|(column, &share)| column.share = share);
            columns[0].share =
                (1.0 - columns[1..].iter().map(|column| column.share).sum::<f64>()).max(0.0);
            columns.sort_by(|a, b| b.share.total_cmp(&a.share));
            columns.iter_mut().for_each(|column| {
                column.idle = if column.share > 1e-3 { 0 } else { column.idle + 1 }
            });
            columns.retain(|column| {
                column.idle <= mbqp::tune("IDLE", MOST_IDLE as f64) as usize
                    || column.share > 10.0 * tolerance.sqrt().min(1e-4)
            });
        }
        self.taken = shares.copied().collect();
        let squares: f64 = slacks.iter().map(|slack| slack * slack).sum();
        Some(Master {
            duals: self
                .links
                .iter()
                .zip(duals)
                .map(|(link, dual)| admissible(link, dual))
                .collect(),
            value: objective + if stride.is_finite() { 0.5 * stride * squares } else { 0.0 },
            mismatch: slacks.iter().map(|slack| slack.abs()).sum(),
        })
    }

    /// The variables are each link's slack, the shares of the plans, and the offers. A slack costs
    /// the centre's dual plus a square, which is the proximal term seen from the primal side.
    fn master(&self, stride: f64) -> Problem {
        let (lagrangian, k) = (self.lagrangian, self.links.len());
        let mut master = Columns::default();
        let (mut lower, mut upper): (Vec<f64>, Vec<f64>) =
            self.links.iter().map(|l| (l.lower, l.upper)).unzip();
        let reach = if stride.is_finite() { 10.0 * self.demand } else { 0.0 };
        for (link, &dual) in self.centre.duals.iter().enumerate() {
            master.push(dual, (-reach, reach), [(link, 1.0)]);
        }
        let mut constant = 0.0;
        for (class, columns) in lagrangian.classes.iter().zip(&self.columns) {
            let (main, size) = (&columns[0], class.size());
            constant += size * main.plan.cost;
            for (link, load) in main.loads.iter().enumerate() {
                (lower[link], upper[link]) = (lower[link] - size * load, upper[link] - size * load);
            }
            let mix = (columns.len() > 2).then_some((lower.len(), 1.0));
            for column in &columns[1..] {
                let changes =
                    column.loads.iter().zip(&main.loads).map(|(own, main)| size * (own - main));
                let entries = changes.enumerate().filter(|change| change.1.abs() > 1e-9);
                master.push(
                    size * (column.plan.cost - main.plan.cost),
                    (0.0, 1.0),
                    entries.chain(mix),
                );
            }
            lower.extend(mix.map(|_| f64::NEG_INFINITY));
            upper.extend(mix.map(|_| 1.0));
        }
        let periods = lagrangian.model.case.periods();
        let mut links_at = vec![Vec::new(); periods * lagrangian.model.case.scenarios.len()];
        self.links
            .iter()
            .enumerate()
            .for_each(|(row, l)| links_at[l.scenario * periods + l.period].push((row, l)));
        for offer in &lagrangian.offers {
            let links = links_at[offer.scenario * periods + offer.period].iter();
            master.push(
                offer.cost,
                offer.range,
                links.map(|(row, link)| (*row, link.power_factor(offer.bus))),
            );
        }

        let n = master.costs.len();
        let mut problem = Problem::new(master.costs);
        let starts = [0].into_iter().chain(master.ends).collect();
        problem.rows = CsMat::new_csc((lower.len(), n), starts, master.rows, master.values);
        if stride.is_finite() {
            problem.quadratic = CsMat::new(
                (n, n),
                (0..=n).map(|j| j.min(k)).collect(),
                (0..k).collect(),
                vec![stride; k],
            );
        }
        (problem.lower, problem.upper) = master.ranges.into_iter().unzip();
        (problem.row_lower, problem.row_upper) = (lower, upper);
        (problem.constant, problem.linking_rows) = (constant, (0..k).collect());
        problem
    }
}

struct Master {
    duals: Vec<f64>,
    /// What the plans so far predict for the bound at those duals.
    value: f64,
    /// The MW by which the mix misses the links.
    mismatch: f64,
}

#[derive(Default)]
struct Columns {
    costs: Vec<f64>,
    ranges: Vec<(f64, f64)>,
    ends: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
}

impl Columns {
    fn push(
        &mut self,
        cost: f64,
        range: (f64, f64),
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        self.costs.push(cost);
        self.ranges.push(range);
        for (row, value) in entries {
            self.rows.push(row);
            self.values.push(value);
        }
        self.ends.push(self.rows.len());
    }
}
