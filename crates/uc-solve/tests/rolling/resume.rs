//! Taking up windows that an earlier run solved.

use std::ops::ControlFlow;

use fastrand::Rng;
use uc_solve::model::{Case, Solution};
use uc_solve::rolling::{Outcome, Run, Windows};

use crate::{fleets, options, systems, unit};

/// The windows that were solved after the saved ones, and the result without its timings.
fn run(case: &Case, saved: &[Outcome]) -> (Vec<Outcome>, Solution) {
    let mut run = Run::new(case, Windows::new(2, 2), &options()).unwrap();
    for window in saved {
        assert_eq!(run.next_case().as_ref(), Some(&window.case));
        run.accept(window.solution.clone()).unwrap();
    }
    let next = || run.solve_next(|_| ControlFlow::Continue(())).unwrap();
    let solved = std::iter::from_fn(next).collect();
    let mut solution = run.finish().unwrap().solution;
    solution.horizons.iter_mut().for_each(|window| window.seconds = 0.0);
    (solved, solution)
}

#[test]
fn a_run_resumed_after_any_window_ends_the_same() {
    for seed in 3000..3016 {
        let draw = if seed < 3012 { fleets::case } else { systems::case };
        let case = draw(&mut Rng::with_seed(seed));
        let (windows, whole) = run(&case, &[]);
        for saved in 1..=windows.len() {
            let (rest, resumed) = run(&case, &windows[..saved]);
            assert_eq!((rest.len(), &resumed), (windows.len() - saved, &whole), "seed {seed}");
        }
    }
}

#[test]
fn a_window_of_another_run_is_refused() {
    let case = Case::new(vec![unit("A", 0.0, 100.0, 10.0)], vec![10.0, 20.0, 30.0, 40.0]);
    let (windows, _) = run(&case, &[]);
    let refusal = |windows: Windows, window: &Outcome| {
        let mut run = Run::new(&case, windows, &options()).unwrap();
        run.accept(window.solution.clone()).unwrap_err().to_string()
    };
    assert!(refusal(Windows::new(2, 2), &windows[1]).contains("breaks a rule: period 1"));
    assert!(refusal(Windows::new(2, 1), &windows[0]).contains("not the next one"));
    assert!(refusal(Windows::new(3, 0), &windows[0]).contains("does not fit"));
}
