//! A quick model of the dispatch: each period's merit order on its own.
//!
//! It knows how starts and stops hold a unit's output down, but sees other ramps only for the fleet
//! as a whole. So its costs are estimates, and what it finds is dispatched properly afterwards.

use uc_model::Schedule;
use uc_model::form::internal::Model;

/// A quadratic cost is cut into this many straight pieces.
const PIECES: usize = 6;

/// What one unit brings to a period. All is 0 while it is off.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Part {
    pub(super) minimum: f64,
    /// The most output above the minimum.
    pub(super) output: f64,
    /// The same with reserve.
    pub(super) room: f64,
    /// The most that output and reserve can rise from the period before.
    pub(super) rise: f64,
}

/// A piece of a unit's cost, with its place in the merit order.
#[derive(Clone, Copy)]
struct Piece {
    place: usize,
    offset: f64,
    width: f64,
}

/// What does not change while annealing.
pub(super) struct MeritOrder {
    slopes: Vec<f64>,
    pieces: Vec<Vec<Piece>>,
    /// The places of the renewables and of shed demand.
    free: usize,
    shed: Option<usize>,
    surplus_allowed: bool,
    /// The cost of a MW that the fleet cannot rise by in time, and must make early.
    early_price: f64,
}

/// One period of one scenario.
#[derive(Clone, Copy, Default)]
pub(super) struct Period {
    /// Demand less what must be taken, storage, and the units' minimums.
    need: f64,
    reserve: f64,
    /// The renewable power that may be curtailed.
    free: f64,
    sheddable: f64,
    room: f64,
    rise: f64,
    /// The marginal place, and the MW and cost of all before it.
    margin: (usize, f64, f64),
    pub(super) cost: f64,
    /// The MW by which the period cannot be served.
    pub(super) breach: f64,
}

impl MeritOrder {
    pub(super) fn new(model: &Model, level: f64) -> Self {
        let cut = |unit: &uc_model::form::internal::Unit| {
            let count = if unit.quadratic > 0.0 { PIECES } else { 1 };
            let (mut pieces, mut offset) = (Vec::new(), 0.0);
            for segment in
                unit.segments.iter().flat_map(|segment| std::iter::repeat_n(segment, count))
            {
                let width = segment.width / count as f64;
                pieces.push((
                    segment.slope + unit.quadratic * (2.0 * offset + width),
                    offset,
                    width,
                ));
                offset += width;
            }
            pieces
        };
        let cuts: Vec<Vec<(f64, f64, f64)>> = model.units.iter().map(cut).collect();
        let shed = model.case.rules.shed_cost.map(|cost| cost * model.case.step_h());
        let mut slopes: Vec<f64> =
            cuts.iter().flatten().map(|piece| piece.0).chain([0.0]).chain(shed).collect();
        slopes.sort_by(f64::total_cmp);
        slopes.dedup();
        let place = |slope: f64| slopes.partition_point(|&other| other < slope);
        let piece = |&(slope, offset, width): &(f64, f64, f64)| Piece {
            place: place(slope),
            offset,
            width,
        };
        Self {
            pieces: cuts.iter().map(|unit| unit.iter().map(piece).collect()).collect(),
            free: place(0.0),
            shed: shed.map(place),
            slopes,
            surplus_allowed: model.case.rules.balance == uc_model::Balance::AtLeast,
            early_price: level,
        }
    }

    pub(super) fn places(&self) -> usize {
        self.slopes.len()
    }

    /// A period with every unit off. The stores do what they do in `like`, from its period `first`.
    pub(super) fn empty(
        &self,
        model: &Model,
        (like, first): (&Schedule, usize),
        (s, t): (usize, usize),
        widths: &mut [f64],
    ) -> Period {
        let scenario = &model.case.scenarios[s];
        let stores = like.dispatch[s].storage.iter();
        let stored: f64 =
            stores.map(|plan| plan.charge_mw[first + t] - plan.discharge_mw[first + t]).sum();
        let (least, most) = model
            .pools
            .iter()
            .fold((0.0, 0.0), |sum, pool| (sum.0 + pool.range[s][t].0, sum.1 + pool.range[s][t].1));
        let sheddable = self.shed.map_or(0.0, |_| scenario.demand_mw[t]);
        widths[self.free] += most - least;
        self.shed.iter().for_each(|&place| widths[place] += sheddable);
        let need = scenario.demand_mw[t] + stored - least;
        Period {
            need,
            reserve: scenario.reserve_mw[t],
            free: most - least,
            sheddable,
            ..Period::default()
        }
    }

    /// Replaces a unit's part in the period.
    pub(super) fn replace(
        &self,
        period: &mut Period,
        widths: &mut [f64],
        item: usize,
        old: Part,
        new: Part,
    ) {
        period.need -= new.minimum - old.minimum;
        period.room += new.room - old.room;
        period.rise += new.rise - old.rise;
        for piece in &self.pieces[item] {
            let within = |output: f64| (output - piece.offset).max(0.0).min(piece.width);
            let change = within(new.output) - within(old.output);
            widths[piece.place] += change;
            if piece.place < period.margin.0 {
                period.margin.1 += change;
                period.margin.2 += change * self.slopes[piece.place];
            }
        }
    }

    /// Brings the period's cost and breach up to date. `before` is the period before it.
    pub(super) fn settle(&self, period: &mut Period, widths: &[f64], before: Option<&Period>) {
        let (mut place, mut mw, mut cost) = period.margin;
        let need = period.need.max(0.0);
        while place > 0 && mw > need {
            place -= 1;
            mw -= widths[place];
            cost -= widths[place] * self.slopes[place];
        }
        while place + 1 < widths.len() && mw + widths[place] < need {
            mw += widths[place];
            cost += widths[place] * self.slopes[place];
            place += 1;
        }
        period.margin = (place, mw, cost);
        let thermal = |period: &Period| (period.need - period.free).max(0.0);
        let lacking = (thermal(period) + period.reserve - period.room).max(0.0);
        let shed = lacking.min(period.sheddable).min(thermal(period));
        let surplus = if self.surplus_allowed { 0.0 } else { need - period.need };
        period.breach = surplus + (need - mw - widths[place]).max(lacking - shed);
        period.cost = cost + (need - mw) * self.slopes[place];
        if let Some(shed_place) = self.shed {
            period.cost += shed * (self.slopes[shed_place] - self.slopes[place]).max(0.0);
        }
        if let Some(before) = before {
            period.cost += self.early_price
                * (thermal(period) + period.reserve - thermal(before) - period.rise).max(0.0);
        }
    }
}
