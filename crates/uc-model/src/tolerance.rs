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
pub const ROUNDING: f64 = 1e-9;
