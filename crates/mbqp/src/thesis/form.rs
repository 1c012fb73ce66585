//! The standard form `Ax + By = b`, scaled, and the way back to the problem's own units.
//!
//! Row `i` reads `(Ax + By)ᵢ − sᵢ = 0`, and its slack `sᵢ` takes over the row's bounds. The slack
//! of an equation is a constant, the thesis's `b`.

use crate::convexify::{Curvature, convexify};
use crate::domain::Infeasible;
use crate::presolve::{Reduction, simplify};
use crate::qp::Qp;
use crate::scaling::Scaling;

pub(super) struct Form {
    pub(super) qp: Qp,
    /// With this added to its diagonal, `Q` is positive semidefinite.
    pub(super) shift: Vec<f64>,
    /// An element's value in the problem's own units is this times the scaled one.
    pub(super) units: Vec<f64>,
    scaling: Scaling,
    reduction: Reduction,
}

impl Form {
    pub(super) fn new(original: &Qp, bounds: (&[f64], &[f64])) -> Result<Self, Infeasible> {
        let (mut qp, reduction) = simplify(original, bounds)?;
        let scaling = Scaling::apply(&mut qp);
        let mut convex = qp.clone();
        let shift = match convexify(&mut convex) {
            Curvature::Indefinite(shift) => shift,
            Curvature::Convex => {
                (0..qp.n()).map(|j| (convex.q.diagonal(j) - qp.q.diagonal(j)).max(0.0)).collect()
            }
        };
        // A row's unit times its dual's is the objective's.
        let dual_units = scaling.restore_duals(&vec![1.0; qp.m()]);
        let mut units = scaling.restore(&vec![1.0; qp.n()]);
        units.extend(dual_units.iter().map(|unit| 1.0 / (unit * scaling.objective)));
        Ok(Self { qp, shift, units, scaling, reduction })
    }

    /// The scaled objective is this times the problem's own.
    pub(super) fn cost_scale(&self) -> f64 {
        self.scaling.objective
    }

    /// Whether this element is the constant slack of an equation.
    pub(super) fn is_constant(&self, k: usize) -> bool {
        self.qp.lower[k] >= self.qp.upper[k]
    }

    pub(super) fn is_binary(&self, k: usize) -> bool {
        self.qp.binary.get(k) == Some(&true)
    }

    /// The problem's own variables, given the elements' values.
    pub(super) fn restore(&self, v: &[f64]) -> Vec<f64> {
        let within = |j: usize| v[j].max(self.qp.lower[j]).min(self.qp.upper[j]);
        let x: Vec<f64> = (0..self.qp.n()).map(within).collect();
        self.reduction.restore(&self.scaling.restore(&x))
    }
}
