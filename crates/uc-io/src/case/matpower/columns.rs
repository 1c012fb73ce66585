//! MATPOWER's names for the columns of its matrices.

/// A column by MATPOWER's name, and its position from 0.
pub(super) type Column = (&'static str, usize);

pub(super) const BUS_I: Column = ("BUS_I", 0);
pub(super) const BUS_TYPE: Column = ("BUS_TYPE", 1);
pub(super) const PD: Column = ("PD", 2);
pub(super) const GS: Column = ("GS", 4);
pub(super) const F_BUS: Column = ("F_BUS", 0);
pub(super) const T_BUS: Column = ("T_BUS", 1);
pub(super) const BR_X: Column = ("BR_X", 3);
pub(super) const RATE_A: Column = ("RATE_A", 5);
pub(super) const RATE_C: Column = ("RATE_C", 7);
pub(super) const TAP: Column = ("TAP", 8);
pub(super) const SHIFT: Column = ("SHIFT", 9);
pub(super) const BR_STATUS: Column = ("BR_STATUS", 10);
pub(super) const ANGMIN: Column = ("ANGMIN", 11);
pub(super) const ANGMAX: Column = ("ANGMAX", 12);
pub(super) const DCLINE_STATUS: Column = ("BR_STATUS", 2);
pub(super) const PMIN: Column = ("PMIN", 9);
pub(super) const PMAX: Column = ("PMAX", 10);
pub(super) const LOSS0: Column = ("LOSS0", 15);
pub(super) const LOSS1: Column = ("LOSS1", 16);
pub(super) const GEN_BUS: Column = ("GEN_BUS", 0);
pub(super) const GEN_STATUS: Column = ("GEN_STATUS", 7);
pub(super) const GEN_PMAX: Column = ("PMAX", 8);
pub(super) const GEN_PMIN: Column = ("PMIN", 9);
pub(super) const RAMP_AGC: Column = ("RAMP_AGC", 16);
pub(super) const RAMP_10: Column = ("RAMP_10", 17);
pub(super) const RAMP_30: Column = ("RAMP_30", 18);
pub(super) const MODEL: Column = ("MODEL", 0);
pub(super) const STARTUP: Column = ("STARTUP", 1);
pub(super) const SHUTDOWN: Column = ("SHUTDOWN", 2);
pub(super) const NCOST: Column = ("NCOST", 3);
pub(super) const COST: Column = ("COST", 4);

/// The names that `define_constants` gives to 1, 2, 3 and so on: bus types, the columns of `bus`,
/// `branch` and `gen`, models of cost, and the columns of `gencost`.
const CONSTANTS: [&str; 6] = [
    "PQ PV REF NONE",
    "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
    "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
    "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX \
     RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF",
    "PW_LINEAR POLYNOMIAL",
    "MODEL STARTUP SHUTDOWN NCOST COST",
];

/// The value of a name such as `RATE_A` in a file's code.
pub(super) fn constant(name: &str) -> Option<f64> {
    let position = CONSTANTS.iter().find_map(|list| list.split(' ').position(|it| it == name))?;
    Some((position + 1) as f64)
}
