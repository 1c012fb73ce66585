//! The simplex iterations: Devex pricing, and Harris's ratio test.

use multiversion::multiversion;

use super::{Simplex, Status, dense};

/// A variable may pass its bound by this much, for the sake of a larger pivot.
const OVERSHOOT: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-7;
/// The inverse is computed afresh after this many pivots for each row.
const UPDATES_FOR_A_ROW: usize = 6;
/// The Devex weights begin again once one is above this.
const MOST_WEIGHT: f64 = 1e6;
/// A solve takes at most so many pivots for each row, and so many more. That ends any cycle.
const MOST_PIVOTS: (usize, usize) = (20, 200);
/// The live variables are chosen again after this many pivots.
const PIVOTS_BETWEEN_SIFTS: usize = 25;

impl Simplex {
    /// Pivots until no reduced cost is below `-tolerance`, or until `is_over` says so.
    pub(in crate::prove) fn optimise(&mut self, tolerance: f64, is_over: &dyn Fn() -> bool) {
        if self.updates > UPDATES_FOR_A_ROW * self.rows.len() {
            self.start();
        }
        iterate(self, tolerance, is_over);
    }
}

/// A basic variable that moves with the entering one.
#[derive(Clone, Copy)]
struct Moving {
    variable: usize,
    /// How fast it falls as the entering variable rises.
    rate: f64,
}

struct Pivoting<'a> {
    lp: &'a mut Simplex,
    /// The variables that the next pivots look at, with their sets' keys.
    live: Vec<usize>,
    /// By variable: an inner product with its entries.
    products: Vec<f64>,
    /// By place in the working basis.
    rates: Vec<f64>,
    /// By set: the sum of its columns' rates.
    set_rates: Vec<f64>,
    moving: Vec<Moving>,
    scratch: Vec<f64>,
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn iterate(lp: &mut Simplex, tolerance: f64, is_over: &dyn Fn() -> bool) {
    let (rows, mut pivots) = (lp.rows.len(), 0);
    let most_pivots = MOST_PIVOTS.0 * rows + MOST_PIVOTS.1;
    let mut pivoting = Pivoting::new(lp);
    loop {
        pivoting.sift(tolerance);
        let before = pivots;
        while pivots < most_pivots.min(before + PIVOTS_BETWEEN_SIFTS)
            && let Some(entering) = pivoting.choose_entering(tolerance)
            && pivoting.pivot(entering)
        {
            pivots += 1;
        }
        let priced = (pivots - before) * pivoting.live.len() + pivoting.lp.variables.len();
        let updated = (pivots - before + 1) * rows * rows;
        pivoting.lp.work += 0.25 * updated as f64 + (8.0 + 0.1 * rows as f64) * priced as f64;
        if pivots == before || is_over() {
            break;
        }
    }
    lp.updates += pivots;
}

impl<'a> Pivoting<'a> {
    #[inline(always)]
    fn new(lp: &'a mut Simplex) -> Self {
        let (set_rates, scratch) = (vec![0.0; lp.sets.len()], lp.dense.blank());
        let products = vec![0.0; lp.variables.len()];
        Self {
            lp,
            live: Vec::new(),
            products,
            rates: Vec::new(),
            set_rates,
            moving: Vec::new(),
            scratch,
        }
    }

    /// Computes every reduced cost afresh, and keeps live only the variables nearest to entering.
    #[inline(always)]
    fn sift(&mut self, tolerance: f64) {
        let (lp, nets) = (&mut *self.lp, &mut self.products);
        lp.compute_duals();
        self.live.clear();
        for (j, variable) in lp.variables.iter().enumerate() {
            if variable
                .set()
                .map_or(variable.lower < variable.upper, |set| lp.sets[set].columns > 1)
            {
                nets[j] = variable.cost - lp.times(&lp.duals, j);
                self.live.push(j);
            }
        }
        let mut ranked = Vec::with_capacity(self.live.len());
        for &j in &self.live {
            lp.variables[j].reduced_cost = nets[j] - lp.key_of(j).map_or(0.0, |key| nets[key]);
            if matches!(lp.variables[j].status, Status::AtLower | Status::AtUpper) {
                ranked.push((-lp.variables[j].gain(), j));
            }
        }
        let wanted = lp.rows.len() + 8;
        self.live.clear();
        if ranked.iter().all(|it| it.0 >= -tolerance) {
            return;
        }
        if wanted < ranked.len() {
            ranked.select_nth_unstable_by(wanted, |a, b| a.0.total_cmp(&b.0));
        }
        self.live.extend(ranked.iter().take(wanted).map(|it| it.1).chain(lp.basic.iter().copied()));
        let keys: Vec<usize> = self.live.iter().filter_map(|&j| lp.key_of(j)).collect();
        self.live.extend(keys);
        self.live.sort_unstable();
        self.live.dedup();
    }

    #[inline(always)]
    fn choose_entering(&self, tolerance: f64) -> Option<usize> {
        let (mut best, mut steepest) = (None, 0.0);
        for &j in &self.live {
            let variable = &self.lp.variables[j];
            let gain = variable.gain();
            if gain > tolerance && gain * gain > steepest * variable.weight {
                (best, steepest) = (Some(j), gain * gain / variable.weight);
            }
        }
        best
    }

    /// Lists the basic variables and keys that move with the entering variable.
    #[inline(always)]
    fn find_moving(&mut self, entering: usize) {
        let lp = &*self.lp;
        lp.solve_for(entering, &mut self.scratch, &mut self.rates);
        self.moving.clear();
        let basic = lp.basic.iter().zip(&self.rates).filter(|it| it.1.abs() > 1e-13);
        self.moving.extend(basic.map(|(&variable, &rate)| Moving { variable, rate }));
        let (places, own) = (self.moving.len(), Moving { variable: entering, rate: -1.0 });
        for Moving { variable, rate } in self.moving.iter().copied().chain([own]) {
            if let Some(set) = lp.variables[variable].set() {
                self.set_rates[set] += rate;
            }
        }
        for k in 0..=places {
            let variable = if k < places { self.moving[k].variable } else { entering };
            if let Some(set) =
                lp.variables[variable].set().filter(|&set| self.set_rates[set] != 0.0)
            {
                let rate = -std::mem::take(&mut self.set_rates[set]);
                self.moving.push(Moving { variable: lp.sets[set].key, rate });
            }
        }
    }

    /// The variable that stops a move in this direction, and the length of the move.
    #[inline(always)]
    fn choose_leaving(&self, direction: f64) -> Option<(Moving, f64)> {
        let room = |moving: &Moving| {
            let variable = &self.lp.variables[moving.variable];
            let falls = direction * moving.rate > 0.0;
            (if falls { variable.value - variable.lower } else { variable.upper - variable.value })
                .max(0.0)
        };
        let candidates = || self.moving.iter().filter(|it| it.rate.abs() > LEAST_PIVOT);
        let longest =
            candidates().map(|it| (room(it) + OVERSHOOT) / it.rate.abs()).fold(f64::MAX, f64::min);
        let blocking = candidates().filter(|it| room(it) / it.rate.abs() <= longest);
        let leaving = blocking.max_by(|a, b| a.rate.abs().total_cmp(&b.rate.abs()))?;
        Some((*leaving, room(leaving) / leaving.rate.abs()))
    }

    /// Returns `false` if nothing stops the move, which only rounding can cause.
    #[inline(always)]
    fn pivot(&mut self, entering: usize) -> bool {
        self.find_moving(entering);
        let variable = &self.lp.variables[entering];
        let direction = if variable.status == Status::AtLower { 1.0 } else { -1.0 };
        let range = variable.upper - variable.lower;
        let leaving = self.choose_leaving(direction).filter(|leaving| leaving.1 < range);
        let step = direction * leaving.map_or(range, |leaving| leaving.1);
        if !step.is_finite() {
            return false;
        }
        self.moving.iter().for_each(|it| self.lp.variables[it.variable].value -= step * it.rate);
        self.lp.variables[entering].value += step;
        match leaving {
            Some((leaving, _)) => {
                self.exchange(entering, leaving);
                self.put_at_bound(leaving.variable, direction * leaving.rate > 0.0);
            }
            None => self.put_at_bound(entering, direction < 0.0),
        }
        true
    }

    #[inline(always)]
    fn put_at_bound(&mut self, j: usize, is_lower: bool) {
        let variable = &mut self.lp.variables[j];
        (variable.status, variable.value) = match is_lower {
            true => (Status::AtLower, variable.lower),
            false => (Status::AtUpper, variable.upper),
        };
    }

    #[inline(always)]
    fn exchange(&mut self, entering: usize, leaving: Moving) {
        let lp = &mut *self.lp;
        let place = match lp.variables[leaving.variable].status {
            Status::Key => self.give_key_a_place(leaving),
            _ => lp.basic.iter().position(|&j| j == leaving.variable),
        };
        let lp = &mut *self.lp;
        let (reduced_cost, weight) =
            (lp.variables[entering].reduced_cost, lp.variables[entering].weight);
        let Some(place) = place else {
            // The entering column takes over its set, and the working basis stays as it is.
            let set = lp.variables[entering].set();
            for &j in &self.live {
                if lp.variables[j].set() == set {
                    lp.variables[j].reduced_cost -= reduced_cost;
                }
            }
            lp.variables[leaving.variable].weight = weight;
            lp.variables[entering].status = Status::Key;
            set.into_iter().for_each(|set| lp.sets[set].key = entering);
            return;
        };
        lp.replace(place, entering, &self.rates, &mut self.scratch);
        lp.variables[entering].status = Status::Basic;
        lp.variables[leaving.variable].weight = 1.0;
        for &j in &self.live {
            if lp.variables[j].status != Status::Basic || j == leaving.variable {
                self.products[j] = lp.times(&self.scratch, j);
            }
        }
        let weight = if weight > MOST_WEIGHT { 0.0 } else { weight };
        for &j in &self.live {
            let ratio = self.products[j] - lp.key_of(j).map_or(0.0, |key| self.products[key]);
            let variable = &mut lp.variables[j];
            if variable.status != Status::Basic || j == leaving.variable {
                variable.reduced_cost -= reduced_cost * ratio;
                variable.weight =
                    if weight == 0.0 { 1.0 } else { variable.weight.max(ratio * ratio * weight) };
            }
        }
        lp.variables[entering].reduced_cost = 0.0;
    }

    /// Swaps a leaving key with a column of its set in the working basis, if there is one, and
    /// returns that place.
    #[inline(always)]
    fn give_key_a_place(&mut self, key: Moving) -> Option<usize> {
        let lp = &mut *self.lp;
        let (set, mut found) = (lp.variables[key.variable].set()?, None);
        self.scratch.fill(0.0);
        for (place, &j) in lp.basic.iter().enumerate() {
            if lp.variables[j].set() == Some(set) {
                dense::add(&mut self.scratch, -1.0, lp.inverse.at(place));
                found = Some(place);
            }
        }
        let place = found?;
        lp.inverse.at_mut(place).copy_from_slice(&self.scratch);
        lp.sets[set].key = std::mem::replace(&mut lp.basic[place], key.variable);
        lp.variables[lp.sets[set].key].status = Status::Key;
        lp.variables[key.variable].status = Status::Basic;
        self.rates[place] = key.rate;
        Some(place)
    }
}
