//! Every tolerance of the model. Powers are in MW, and the same figures serve for MWh.
//!
//! They nest: rounding < a solve's accuracy < the slack that a schedule may use < what the checker
//! lets pass. So what validation accepts has a form, and what the solver builds passes the checker.

/// How far a figure may pass its limit before that counts: in MW, or in MWh for stored energy.
pub const TOLERANCE_MW: f64 = 1e-4;

/// The part of [`TOLERANCE_MW`] that a schedule may use where the data leaves it no exact way, as
/// with a demand of 49.9999999 MW and a minimum of 50. The rest is kept for [`ACCURACY_MW`].
pub const SLACK_MW: f64 = 9e-5;

/// How exactly a solve meets a row. A solved output may pass a limit by this much.
pub const ACCURACY_MW: f64 = 1e-5;

/// The error of plain arithmetic on the data, in MW or in periods. It keeps 8.3 h at 6 minutes from
/// becoming 84 periods.
pub(crate) const ROUNDING: f64 = 1e-9;

/// Outputs, energies and sums that differ by no more than this leave the next window the same state.
pub(crate) const SAME_STATE_MW: f64 = 1e-6;

/// A period that lacks more than this has no schedule, even if two rows each use their slack.
pub(crate) const PROOF_MW: f64 = 2.0 * TOLERANCE_MW;

/// A row of a form whose values are all known may be off by this much, since they come from two
/// solves.
pub(crate) const KNOWN_ROW_MW: f64 = 2.0 * ACCURACY_MW;

/// In an explanation, outputs that differ by less than this count as equal.
pub(crate) const NEAR_MW: f64 = 1e-3;

/// A piece of a cost function that is narrower than this is dropped.
pub(crate) const NARROW_MW: f64 = 1e-11;

/// The error of a long sum, as a share of the size of its terms. A Lagrangian bound is lowered by it.
pub const RELATIVE_ROUNDING: f64 = 1e-12;

/// The error of one step of a store's recurrence, as a share of the size of its terms.
pub(crate) const STEP_ROUNDING: f64 = 1e-14;

/// Terms of a form cancel if their sum is within this share of them.
pub(crate) const CANCELLATION: f64 = 1e-13;

/// Bus angles may leave this share of the largest injection unaccounted for.
pub(crate) const FLOW_RESIDUAL: f64 = 1e-6;

/// A grid is singular without a line if less than this share of that line's flow has another way.
pub(crate) const SINGULAR: f64 = 1e-10;

/// A corner of a curve counts as convex if it is above the chord of its neighbours by at most this
/// share of the curve's largest value.
pub(crate) const CONVEXITY: f64 = 1e-10;

/// How far each probability may be off through rounding to three decimals, and their sum at most.
pub(crate) const PROBABILITY: (f64, f64) = (5e-4, 0.01);

/// A block's length may miss a whole number of periods by this many, as 0.333333 h does.
pub(crate) const BLOCK_PERIODS: f64 = 1e-4;
