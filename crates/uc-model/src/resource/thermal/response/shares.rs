//! How a unit shares its room among the reserve products, at the prices of one period.

use super::cell::Cell;
use crate::Direction;
use crate::resource::holding::{Holding, Tranche, fill, rank};

/// The holdings that are worth having, in order.
#[derive(Default)]
pub(super) struct Shares {
    /// The upward holdings that are taken to need no ramp, and the downward ones.
    pub(super) up: Vec<Tranche>,
    pub(super) down: Vec<Tranche>,
    /// The most that a MW earns which needs the ramp and has no limit of its own.
    pub(super) by_ramp_price: f64,
    /// The holding that earns that, or `None` for the plain reserve.
    by_ramp: Option<usize>,
}

impl Shares {
    /// Whether any holding earns more than it costs.
    pub(super) fn pay(cell: Cell) -> bool {
        cell.unit.holdings.iter().any(|holding| cell.margin(holding) > 0.0)
    }

    /// Ranks the holdings of a running unit. Those that earn just their cost count only `with_ties`.
    pub(super) fn set(&mut self, cell: Cell, with_ties: bool) {
        let (unit, top) = (cell.unit, cell.unit.top(cell.t));
        let is_open = |holding: &Holding| holding.needs_ramp() && holding.most_mw >= top;
        self.by_ramp_price = if unit.is_committable { cell.prices.reserve[cell.at] } else { 0.0 };
        self.by_ramp = None;
        for (k, holding) in unit.holdings.iter().enumerate().filter(|it| is_open(it.1)) {
            let margin = cell.margin(holding);
            if margin > self.by_ramp_price
                || (margin == 0.0 && !unit.is_committable && self.by_ramp.is_none())
            {
                (self.by_ramp_price, self.by_ramp) = (margin, Some(k));
            }
        }
        let margin = |holding: &Holding| match cell.margin(holding) {
            margin if holding.needs_ramp() && margin <= self.by_ramp_price => -1.0,
            0.0 if !with_ties => -1.0,
            margin => margin,
        };
        for (direction, tranches) in
            [(Direction::Up, &mut self.up), (Direction::Down, &mut self.down)]
        {
            rank(&unit.holdings, direction, unit.ramps_per_h[direction as usize], margin, tranches);
        }
    }

    /// Gives `hold` each holding of a running unit with this much room: above its output, within its
    /// ramp, and below its output. Returns its plain reserve.
    pub(super) fn share_out(
        &self,
        [mut above, by_ramp, below]: [f64; 3],
        mut hold: impl FnMut(usize, f64),
    ) -> f64 {
        for tranche in &self.up {
            let room = if tranche.margin >= self.by_ramp_price { above } else { above - by_ramp };
            let mw = tranche.mw.min(room).max(0.0);
            hold(tranche.holding, mw);
            above -= mw;
        }
        fill(&self.down, below).for_each(|tranche| hold(tranche.holding, tranche.mw));
        let rest = by_ramp.min(above).max(0.0);
        self.by_ramp.map_or(rest, |holding| {
            hold(holding, rest);
            0.0
        })
    }

    /// What a unit that is off holds.
    pub(super) fn offline(&mut self, cell: Cell) -> impl Iterator<Item = Tranche> {
        let holdings = &cell.unit.holdings;
        rank(holdings, Direction::Up, f64::INFINITY, |holding| cell.margin(holding), &mut self.up);
        self.up.iter_mut().for_each(|tranche| tranche.mw = holdings[tranche.holding].offline_up());
        fill(&self.up, cell.unit.offline_room(cell.t))
    }
}
