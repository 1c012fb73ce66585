//! A result folder's tables of reserve products and bids. They are never read back.

use std::io;

use uc_model::{Case, Direction, Schedule, Solution};

use super::sheet::{Rows, Sheet};
use crate::result::figures;

pub(in crate::result) fn reserves(
    out: &mut dyn Rows,
    case: &Case,
    solution: &Solution,
    schedule: &Schedule,
) -> io::Result<()> {
    let headings =
        ["product", "direction", "amount_mw", "held_mw", "counted_mw", "shortfall_mw", "price"];
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    for (s, dispatch) in schedule.dispatch.iter().enumerate() {
        let prices = figures::prices(solution, s).map_or(&[][..], |prices| &prices.products);
        let (counted, shortfall) = (schedule.counted_mw(case, s), schedule.shortfall_mw(case, s));
        for t in 0..case.periods() {
            for (at, product) in case.reserves.iter().enumerate() {
                let direction = if product.direction == Direction::Up { "up" } else { "down" };
                let held = figures::total(&dispatch.held_mw[at], t);
                sheet.moment(s, t).name(&product.name).text(direction);
                sheet.numbers([product.amount_in(t), held, counted[at][t], shortfall[at][t]]);
                sheet.numbers([prices.get(at).and_then(|it| it.get(t).copied())]).end_row()?;
            }
        }
    }
    Ok(())
}

pub(in crate::result) fn bids(
    out: &mut dyn Rows,
    case: &Case,
    solution: &Solution,
    schedule: &Schedule,
) -> io::Result<()> {
    let headings = ["bid", "max_mw", "power_mw", "value", "energy_price"];
    let mut sheet = Sheet::by_period(out, case, &headings)?;
    let bus_of = |name: &String| figures::buses(case).iter().position(|bus| bus.name == *name);
    let buses: Vec<_> = case.bids.iter().map(|bid| bid.bus.as_ref().and_then(bus_of)).collect();
    for (s, dispatch) in schedule.dispatch.iter().enumerate() {
        for t in 0..case.periods() {
            for ((bid, mw), bus) in case.bids.iter().zip(&dispatch.bid_mw).zip(&buses) {
                let price = figures::prices(solution, s).and_then(|prices| {
                    bus.map_or(Some(&prices.energy), |bus| prices.buses.get(bus))?.get(t).copied()
                });
                sheet.moment(s, t).name(&bid.name);
                sheet
                    .numbers([bid.max_in(t), mw[t], bid.value_in(t)])
                    .numbers([price])
                    .end_row()?;
            }
        }
    }
    Ok(())
}
