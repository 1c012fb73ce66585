//! The thesis's Algorithm 3: a step by quadratic interpolation, to the strong Wolfe conditions.

const SUFFICIENT_DECREASE: f64 = 1e-4;
const CURVATURE: f64 = 0.9;
const TRIALS: usize = 20;

/// A step in `(0, longest]`, given the merit function's value and slope at any step.
///
/// The longest step is taken if the function is still falling there. If the direction does not
/// descend, which only rounding can cause, no trial would pass, and the longest step is taken too.
pub(crate) fn wolfe_step(longest: f64, merit: impl Fn(f64) -> (f64, f64)) -> f64 {
    let (start, first_slope) = merit(0.0);
    if first_slope >= -1e-14 * start.abs() {
        return longest;
    }
    let (mut low, mut high) = ((0.0, start), (longest, f64::NAN));
    let mut trial = longest;
    for _ in 0..TRIALS {
        let (value, slope) = merit(trial);
        let decreases = value <= start + SUFFICIENT_DECREASE * trial * first_slope;
        if decreases
            && (slope.abs() <= -CURVATURE * first_slope || (slope < 0.0 && trial == longest))
        {
            return trial;
        }
        if decreases && slope < 0.0 {
            low = (trial, value)
        } else {
            high = (trial, value)
        }
        trial = interpolate(low, high, &merit);
    }
    if low.0 > 0.0 { low.0 } else { trial }
}

/// The lowest point of the parabola through both ends and the middle, kept off the ends.
fn interpolate(low: (f64, f64), high: (f64, f64), merit: &impl Fn(f64) -> (f64, f64)) -> f64 {
    let (middle, half) = (0.5 * (low.0 + high.0), 0.5 * (high.0 - low.0));
    let bend = low.1 - 2.0 * merit(middle).0 + high.1;
    let offset = 0.5 * (low.1 - high.1) / bend;
    middle + if bend > 0.0 && offset.is_finite() { half * offset.clamp(-0.8, 0.8) } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::wolfe_step;

    #[test]
    fn interpolation_finds_the_minimum_of_a_parabola() {
        let step = wolfe_step(1.0, |a| ((a - 0.3) * (a - 0.3), 2.0 * (a - 0.3)));
        assert!((step - 0.3).abs() < 1e-12, "{step}");
    }

    #[test]
    fn a_function_that_keeps_falling_gets_the_longest_step() {
        assert_eq!(wolfe_step(0.7, |a| (-a, -1.0)), 0.7);
    }

    #[test]
    fn a_barrier_shortens_the_step_until_both_conditions_hold() {
        let merit = |a: f64| (-a - 0.05 * (1.0 - a).ln(), -1.0 + 0.05 / (1.0 - a));
        let step = wolfe_step(0.9999, merit);
        assert!(merit(step).0 < 0.0 && merit(step).1.abs() <= 0.9 * 0.95, "{step}");
    }
}
