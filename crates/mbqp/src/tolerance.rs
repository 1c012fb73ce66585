//! Every tolerance that decides what the engine claims, with its reason.
//!
//! Those that a caller can set are in [`Settings`](crate::Settings). Values that only steer the
//! search, such as step lengths and the choice of cuts, stay beside their algorithms.

// The data.

/// Bounds of this size mean "none" in the files that people exchange.
pub(crate) const NO_BOUND: f64 = 1e20;
/// `Q` may differ from its transpose by this share: each triangle may be a sum in another order.
pub(crate) const SYMMETRY: f64 = 1e-12;
/// A `QMATRIX` that differs from its transpose by less than this share was only printed roughly.
pub(crate) const PRINTED_SYMMETRY: f64 = 1e-9;
/// An integer column's bound this near a whole number is that number, printed roughly.
pub(crate) const WHOLE_BOUND: f64 = 1e-6;

// The result.

/// The most by which a returned point may break the problem, as `Problem::violation` measures.
/// It is what other solvers accept.
pub(crate) const ACCEPTED_VIOLATION: f64 = 1e-6;
/// A point may also break it by this many times the caller's tolerance, since that tolerance
/// applies to the scaled problem.
pub(crate) const UNSCALING_LOSS: f64 = 1e3;
/// A solve that ends within this many times its goal has reached it: the last digits often cost
/// more than all the others. A bound may lie above an objective by as much, since the point is
/// feasible only to that tolerance.
pub(crate) const NEAR_GOAL: f64 = 100.0;
/// A point that breaks a row by more than this, in the row's own units, is solved for again. It is
/// the most that presolve lets pass.
pub(crate) const SUSPECT_VIOLATION: f64 = 1e-7;
/// A row broken by this much, relative to its bound and its coefficients, shows that the iterates
/// have run away, however small the breach is beside them.
pub(crate) const RUNAWAY_VIOLATION: f64 = 1e-3;
/// The smallest absolute gap that a solve aims for, where the objective is near 0.
pub(crate) const LEAST_ABSOLUTE_GAP: f64 = 1e-12;

// Certificates.

/// A sum this small beside its terms is 0: some tens of roundings of the data explain it.
pub(crate) const CANCELLATION: f64 = 1e-14;
/// A sum this small beside its terms is on its way to 0, and is worth cancelling by least squares.
pub(crate) const NEARLY_CANCELS: f64 = 1e-7;
/// A Farkas certificate in extended precision must hold with every bound moved by this share of
/// itself, so that data printed to 12 digits do not make a problem infeasible. A ray must
/// likewise hold with every cost moved.
pub(crate) const DATA_ERROR: f64 = 1e-11;
/// A point in extended precision may break a scaled bound by this share. Rounding it to double
/// precision does nearly as much.
pub(crate) const EXTENDED_FEASIBILITY: f64 = 1e-15;
/// An unfinished solve in extended precision gives its bound only within this share of its
/// objective, where the duals have settled at their true size.
pub(crate) const CONVERGING_GAP: f64 = 1e-3;
/// In double precision, a reduced cost that faces no bound counts as 0 below this share of its
/// terms. An interior-point method seldom does much better.
pub(crate) const DUAL_FEASIBILITY: f64 = 1e-8;
/// In double precision, a Farkas certificate must hold by this share of its terms, which is far
/// above the error of their sum.
pub(crate) const FARKAS_MARGIN: f64 = 1e-9;
/// A multiplier this small beside the largest is lost in rounding.
pub(crate) const NEGLIGIBLE_DUAL: f64 = 1e-15;
/// What is left of a column after cancellation is charged as if its variable were this large.
pub(crate) const FAR_VALUE: f64 = 1e8;
/// In double precision, a ray's rows hold to this share of its length.
pub(crate) const RAY_FEASIBILITY: f64 = 1e-9;
/// A Newton direction is a ray only if the scaled objective falls by this share of its length.
pub(crate) const RAY_SLOPE: f64 = 1e-7;
/// The best direction in the unit box is a ray only if the objective falls by this share of the
/// terms of its slope. The LP that finds it is far more accurate.
pub(crate) const BOXED_RAY_SLOPE: f64 = 1e-5;
/// A step of local descent, which is as accurate as its solve, is along a row if the row changes by
/// less than this share of its terms.
pub(crate) const OPEN_DIRECTION: f64 = 1e-10;
/// A direction curves down if `dᵀQd` is negative by this share of its terms.
pub(crate) const NEGATIVE_CURVATURE: f64 = 1e-6;
/// The elastic LP shows infeasibility if the rows must stretch by more than this in all, each
/// relative to its largest coefficient. It is the violation that a point may have.
pub(crate) const LEAST_STRETCH: f64 = ACCEPTED_VIOLATION;

// Convexity.

/// The error of a Cholesky factorisation, as a share of a diagonal entry, for each entry of its
/// row. A singular `Q` fails the test of convexity without it.
pub(crate) const CHOLESKY_ROUNDING: f64 = 1e-15;
/// A `Q` that this share of its rows' sizes makes convex is likely a convex one, printed roughly.
/// The shift is then small enough to pay for in the bound.
pub(crate) const NEARLY_CONVEX: f64 = 1e-6;

// Presolve and propagation.

/// Bounds this close, relative to their size, are equal. A barrier has no room between them.
pub(crate) const EQUAL_BOUNDS: f64 = 1e-11;
/// A row that misses its bound by this share of its terms is broken, and not merely rounded.
pub(crate) const PRESOLVE_RELATIVE: f64 = 1e-9;
/// It must also miss by this much, which other solvers count as feasible.
pub(crate) const PRESOLVE_ABSOLUTE: f64 = 1e-7;
/// Propagation chains many rows, so it asks for this larger share before it calls one broken.
pub(crate) const PROPAGATION: f64 = 1e-7;
/// A row that its variables' bounds keep this near its own is redundant, but for rounding.
pub(crate) const REDUNDANT_ROW: f64 = 1e-12;

// The tree.

/// A binary nearer than this to 0 or 1 is rounded first, and branched on only if that fails.
pub(crate) const INTEGRALITY: f64 = 1e-3;
/// A node's point only guides the branching, and its bound holds at any point, so this is enough.
pub(crate) const NODE_FEASIBILITY: f64 = 1e-5;
/// A knapsack gets this share more capacity before it is cut, so that rounding loses no point.
pub(crate) const CUT_SAFETY: f64 = 1e-9;
/// A cut's coefficient below this share of its largest is relaxed away, to keep the row well scaled.
pub(crate) const CUT_COEFFICIENT: f64 = 1e-6;

// The Newton system.

/// Keeps the system quasi-definite. It acts as a proximal term, so it does not move the optimum.
pub(crate) const REGULARIZATION: f64 = 1e-10;
/// Regularisation grows while pivots fail, up to this. Beyond it the steps say too little.
pub(crate) const MOST_REGULARIZATION: f64 = 1e-5;
/// The regularisation in extended precision, where there are twice as many digits.
pub(crate) const EXTENDED_REGULARIZATION: f64 = REGULARIZATION * REGULARIZATION;
/// A pivot smaller than this is rounding error in a scaled system, and is replaced.
pub(crate) const LEAST_PIVOT: f64 = 1e-14;
/// The least size of a replaced pivot: about the root of the precision, which limits the growth.
pub(crate) const SAFE_PIVOT: f64 = 1e-7;
