//! A quick model of the dispatch: each period's merit order on its own.
//!
//! A period's cost is that of the cheapest pieces that cover its need above the units' minimums.
//! Its breach is the power or the reserve that they cannot cover, or the minimums' surplus.
//!
//! It knows how starts and stops hold a unit's output down, but sees other ramps only for the fleet
//! as a whole. So its costs are estimates, and what it finds is dispatched properly afterwards.

use uc_model::decomposition::{Limits, Segment, System};

/// A quadratic cost is cut into this many straight pieces.
const CHORDS: usize = 6;

/// What one unit brings to a period. All is 0 while it is off.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Part {
    minimum: f64,
    output: f64,
    room: f64,
    rise: f64,
}

impl Part {
    pub(super) fn new(minimum: f64, limits: Limits) -> Self {
        Self { minimum, output: limits.output, room: limits.room, rise: limits.rise }
    }
}

/// A piece of a unit's cost, with its place in the merit order.
#[derive(Clone, Copy)]
struct Piece {
    place: usize,
    offset: f64,
    width: f64,
}

/// The marginal place of a period, with the MW and the cost of all places before it.
#[derive(Clone, Copy, Default)]
struct Margin {
    place: usize,
    mw: f64,
    cost: f64,
}

/// One period of one scenario.
#[derive(Clone, Copy, Default)]
pub(super) struct Period {
    /// The least total power, less what is held, what must be taken, and the units' minimums.
    need: f64,
    /// By how much the total may be above that.
    surplus_allowed: f64,
    reserve: f64,
    /// What the offers with no cost can add, such as renewables.
    free: f64,
    /// What the other offers can add, such as shed demand, and their highest cost.
    backstop: f64,
    backstop_cost: f64,
    room: f64,
    rise: f64,
    margin: Margin,
    pub(super) cost: f64,
    /// The MW by which the period cannot be served.
    pub(super) breach_mw: f64,
}

impl Period {
    /// What the units must give above their minimums, if no backstop is used.
    fn thermal(&self) -> f64 {
        (self.need - self.free).max(0.0)
    }
}

/// What does not change while annealing.
pub(super) struct MeritOrder {
    slopes: Vec<f64>,
    pieces: Vec<Vec<Piece>>,
    /// The cost of a MW that the fleet cannot rise by in time, and must make early.
    early_price: f64,
    /// The periods with every unit off, by period and then scenario, and their widths by place.
    pub(super) empty_periods: Vec<Period>,
    pub(super) empty_widths: Vec<f64>,
}

impl MeritOrder {
    /// `held_mw` gives, for a scenario and period, the power that is neither a unit's nor an offer's.
    pub(super) fn new(system: &System, held_mw: impl Fn(usize, usize) -> f64) -> Self {
        let case = system.case();
        let cells =
            || (0..case.periods()).flat_map(|t| (0..case.scenarios.len()).map(move |s| (s, t)));
        let offers = |(s, t): (usize, usize)| {
            (system.units().len()..system.resource_count())
                .filter(|&it| system.is_supply(it))
                .filter_map(move |it| system.offer(it, s, t))
        };
        let segments: Vec<Vec<Segment>> = system.units().map(|unit| unit.pieces(CHORDS)).collect();
        let of_units = segments.iter().flatten().map(|segment| segment.slope);
        let mut slopes: Vec<f64> =
            of_units.chain(cells().flat_map(offers).map(|it| it.cost)).chain([0.0]).collect();
        slopes.sort_by(f64::total_cmp);
        slopes.dedup();
        let place = |slope: f64| slopes.partition_point(|&other| other < slope);
        let pieces = |segments: &Vec<Segment>| {
            let mut end = 0.0;
            let piece = |&Segment { width, slope, .. }: &Segment| {
                end += width;
                Piece { place: place(slope), offset: end - width, width }
            };
            segments.iter().map(piece).collect()
        };
        let mut empty_widths = vec![0.0; cells().count() * slopes.len()];
        let empty = |((s, t), widths): ((usize, usize), &mut [f64])| {
            let need = system.need(s, t);
            let mut period = Period {
                need: need.least_mw - held_mw(s, t),
                surplus_allowed: need.most_mw - need.least_mw,
                reserve: need.reserve_mw,
                ..Period::default()
            };
            for offer in offers((s, t)) {
                let width = offer.most_mw - offer.least_mw;
                period.need -= offer.least_mw;
                widths[place(offer.cost)] += width;
                *(if offer.cost > 0.0 { &mut period.backstop } else { &mut period.free }) += width;
                period.backstop_cost = period.backstop_cost.max(offer.cost);
            }
            period
        };
        let empty_periods = cells().zip(empty_widths.chunks_mut(slopes.len())).map(empty).collect();
        let pieces = segments.iter().map(pieces).collect();
        Self { slopes, pieces, early_price: system.price_level(), empty_periods, empty_widths }
    }

    pub(super) fn places(&self) -> usize {
        self.slopes.len()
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
            if piece.place < period.margin.place {
                period.margin.mw += change;
                period.margin.cost += change * self.slopes[piece.place];
            }
        }
    }

    /// Brings the period's cost and breach up to date. `before` is the period before it.
    pub(super) fn settle(&self, period: &mut Period, widths: &[f64], before: Option<&Period>) {
        let Margin { mut place, mut mw, mut cost } = period.margin;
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
        period.margin = Margin { place, mw, cost };
        // The backstop makes room for reserve by taking over some of the units' output.
        let lacking = (period.thermal() + period.reserve - period.room).max(0.0);
        let taken_over = lacking.min(period.backstop).min(period.thermal());
        let surplus = (-period.need - period.surplus_allowed).max(0.0);
        period.breach_mw = surplus + (need - mw - widths[place]).max(lacking - taken_over);
        period.cost = cost + (need - mw) * self.slopes[place];
        period.cost += taken_over * (period.backstop_cost - self.slopes[place]).max(0.0);
        if let Some(before) = before {
            let too_steep = period.thermal() + period.reserve - before.thermal() - period.rise;
            period.cost += self.early_price * too_steep.max(0.0);
        }
    }
}
