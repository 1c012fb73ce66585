//! Slow, dense answers that share no code with the engine.

use mbqp::Problem;

/// `lower ≤ coefficients · x ≤ upper`.
pub(crate) struct Limit {
    pub(crate) coefficients: Vec<f64>,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
}

impl Limit {
    pub(crate) fn value(&self, x: &[f64]) -> f64 {
        self.coefficients.iter().zip(x).map(|(a, x)| a * x).sum()
    }

    fn holds(&self, x: &[f64], tolerance: f64) -> bool {
        let size = self.coefficients.iter().zip(x).map(|(a, x)| (a * x).abs()).fold(1.0, f64::max);
        (self.lower - tolerance * size..=self.upper + tolerance * size).contains(&self.value(x))
    }
}

/// The rows, then the variables' bounds.
pub(crate) fn limits(problem: &Problem) -> Vec<Limit> {
    let (m, n) = (problem.row_lower.len(), problem.linear.len());
    let lower = problem.row_lower.iter().chain(&problem.lower);
    let upper = problem.row_upper.iter().chain(&problem.upper);
    let limit = |(&lower, &upper)| Limit { coefficients: vec![0.0; n], lower, upper };
    let mut limits: Vec<Limit> = lower.zip(upper).map(limit).collect();
    problem.rows.iter().for_each(|(&a, (i, j))| limits[i].coefficients[j] = a);
    (0..n).for_each(|j| limits[m + j].coefficients[j] = 1.0);
    limits
}

pub(crate) fn holds(problem: &Problem, x: &[f64], tolerance: f64) -> bool {
    let integral = |j: usize| !problem.binary[j] || x[j] == 0.0 || x[j] == 1.0;
    (0..x.len()).all(integral) && limits(problem).iter().all(|limit| limit.holds(x, tolerance))
}

/// `Qx + c`.
pub(crate) fn gradient(problem: &Problem, x: &[f64]) -> Vec<f64> {
    let mut gradient = problem.linear.clone();
    problem.quadratic.iter().for_each(|(q, (i, j))| gradient[i] += q * x[j]);
    gradient
}

/// The global minimum for any `Q`, or `None` if there is no point. All bounds must be finite.
///
/// For each value of the binaries, some minimum is the only stationary point of some face.
pub(crate) fn optimum(problem: &Problem) -> Option<f64> {
    let n = problem.linear.len();
    let (binary, free): (Vec<usize>, Vec<usize>) = (0..n).partition(|&j| problem.binary[j]);
    let limits = limits(problem);
    let (moving, still): (Vec<&Limit>, Vec<&Limit>) =
        limits.iter().partition(|limit| free.iter().any(|&j| limit.coefficients[j] != 0.0));
    let mut faces: Vec<Vec<(&Limit, f64)>> = vec![Vec::new()];
    for &limit in &moving {
        for at in 0..faces.len() {
            let sides = [limit.lower, limit.upper].into_iter().filter(|side| side.is_finite());
            let room = faces[at].len() < free.len();
            for side in sides.filter(|_| room) {
                faces.push([&faces[at][..], &[(limit, side)]].concat());
            }
        }
    }
    let mut values = Vec::new();
    for pattern in 0..1_u32 << binary.len() {
        let mut x = vec![0.0; n];
        binary.iter().enumerate().for_each(|(k, &j)| x[j] = f64::from(pattern >> k & 1));
        if still.iter().all(|limit| limit.holds(&x, 1e-9)) {
            let points = faces.iter().filter_map(|face| stationary(problem, &x, &free, face));
            let feasible = points.filter(|x| moving.iter().all(|limit| limit.holds(x, 1e-9)));
            values.extend(feasible.map(|x| problem.objective(&x)));
        }
    }
    values.into_iter().reduce(f64::min)
}

/// Moves the free variables from 0 to the stationary point on the face, if there is just one.
fn stationary(
    problem: &Problem,
    x: &[f64],
    free: &[usize],
    face: &[(&Limit, f64)],
) -> Option<Vec<f64>> {
    let (gradient, size) = (gradient(problem, x), free.len() + face.len());
    let mut system: Vec<Vec<f64>> = Vec::new();
    for &i in free {
        let curvature = free.iter().map(|&j| *problem.quadratic.get(i, j).unwrap_or(&0.0));
        let normals = face.iter().map(|(limit, _)| limit.coefficients[i]);
        system.push(curvature.chain(normals).chain([-gradient[i]]).collect());
    }
    for (limit, side) in face {
        let normal = free.iter().map(|&j| limit.coefficients[j]);
        system
            .push(normal.chain(face.iter().map(|_| 0.0)).chain([side - limit.value(x)]).collect());
    }
    for k in 0..size {
        let best = (k..size).max_by(|&a, &b| system[a][k].abs().total_cmp(&system[b][k].abs()))?;
        system.swap(k, best);
        let pivot = std::mem::take(&mut system[k]);
        if pivot[k].abs() < 1e-9 {
            return None;
        }
        for row in system.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[k] / pivot[k];
            row.iter_mut().zip(&pivot).for_each(|(entry, value)| *entry -= factor * value);
        }
        system[k] = pivot;
    }
    let mut x = x.to_vec();
    free.iter().enumerate().for_each(|(k, &j)| x[j] = system[k][size] / system[k][k]);
    Some(x)
}
