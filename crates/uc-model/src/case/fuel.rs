//! Fuels, and how much of one a unit burns.

use serde::{Deserialize, Serialize};

use super::by_period::{ByPeriod, given};

/// A fuel. Its unit, such as an MMBtu or a MWh of heat, is the user's choice.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fuel {
    /// Unique among the fuels.
    pub name: String,
    /// The cost of a unit of it.
    pub price: f64,
    /// Replaces `price` in some periods.
    pub price_by_period: ByPeriod,
    /// The tonnes of CO₂ that a unit of it emits.
    pub co2_t: f64,
}

impl Fuel {
    /// A fuel that emits nothing.
    pub fn new(name: impl Into<String>, price: f64) -> Self {
        Self { name: name.into(), price, price_by_period: Vec::new(), co2_t: 0.0 }
    }

    /// Its price in period `t`.
    pub fn price_in(&self, t: usize) -> f64 {
        given(&self.price_by_period, t).unwrap_or(self.price)
    }
}

/// What a generator burns. The default is nothing.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FuelUse {
    /// The name of one of the case's fuels.
    pub name: Option<String>,
    /// The unit's own price for its fuel, which replaces that of the named one.
    pub price: Option<f64>,
    /// Fuel per MWh.
    pub heat_rate: f64,
    /// Fuel per hour on, whatever the output.
    pub no_load: f64,
    /// Fuel per start.
    pub startup: f64,
    /// Piecewise-linear fuel per hour, added to the terms above. Empty for none; otherwise in order
    /// of output, and covering the unit's range.
    pub curve: Vec<FuelPoint>,
    /// Whether the unit's linear cost and cost curve already hold the fuel for its output. Then
    /// `heat_rate` and `curve` only count fuel and CO₂. Otherwise that fuel is paid for on top of
    /// them, and the linear cost is the unit's O&M cost.
    pub is_in_linear_cost: bool,
}

impl FuelUse {
    /// The fuel of an hour at `mw`, beside the no-load fuel.
    pub(crate) fn for_output(&self, mw: f64) -> f64 {
        self.heat_rate * mw + self.on_curve(mw)
    }

    /// The curve's part of that.
    pub(crate) fn on_curve(&self, mw: f64) -> f64 {
        interpolate(self.curve.iter().map(|point| (point.mw, point.fuel_per_h)), mw)
    }
}

/// A corner of a piecewise-linear fuel curve.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct FuelPoint {
    /// The output.
    pub mw: f64,
    /// The fuel of an hour at that output.
    pub fuel_per_h: f64,
}

/// The value at `mw` of the curve through these points, whose end pieces extend past its end
/// points. It is 0 if there are none.
pub(super) fn interpolate(mut points: impl Iterator<Item = (f64, f64)>, mw: f64) -> f64 {
    let Some(mut left) = points.next() else { return 0.0 };
    let mut value = left.1;
    for right in points {
        if right.0 > left.0 {
            value = left.1 + (right.1 - left.1) / (right.0 - left.0) * (mw - left.0);
            if mw <= right.0 {
                break;
            }
        }
        left = right;
    }
    value
}
