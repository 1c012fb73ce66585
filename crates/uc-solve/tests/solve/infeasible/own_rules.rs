//! Units that have no plan whatever the demand, alone or under a given commitment.

use uc_model::{Case, Generator};

use super::{assert_finds, explanation};
use crate::support::{exact, pair, running};

#[test]
fn a_unit_whose_own_rules_conflict() {
    let owing =
        pair(&[50.0], |a| (a.must_run, a.min_down_h, a.initial_h) = (true, 3.0, Some(-1.0)));
    assert_finds(
        &owing,
        (0, None),
        &["A"],
        &["A must run, but must stay off to the end", "must_run"],
    );
    let derated = pair(&[90.0], |a| {
        running(a, 5.0, 100.0);
        (a.ramp_down_mw_per_h, a.availability_mw) = (Some(10.0), Some(vec![50.0]));
    });
    assert_finds(
        &derated,
        (0, None),
        &["A"],
        &["cannot go below 90 MW", "but is derated to 50 MW"],
    );
    let later = pair(&[120.0; 3], |a| {
        (a.must_run, a.initial_h, a.initial_mw) = (true, Some(1.0), Some(100.0));
        (a.ramp_up_mw_per_h, a.ramp_down_mw_per_h) = (Some(10.0), Some(10.0));
        a.availability_mw = Some(vec![100.0, 50.0, 100.0]);
    });
    let words = "below 80 MW (ramp down 10 MW/h from 100 MW), but is derated to 50 MW";
    assert_finds(&later, (1, None), &["A"], &[words]);
}

#[test]
fn a_commitment_is_blamed_for_its_own_faults() {
    let refuse = |case: &Case, a: [bool; 3], b: [bool; 3]| {
        explanation(uc_solve::dispatch(case, &[a.to_vec(), b.to_vec()], &exact()).unwrap())
            .to_string()
    };
    let (case, all) = (pair(&[50.0, 150.0, 50.0], |a| a.min_up_h = 2.0), [true; 3]);
    let text = refuse(&case, [true, false, false], all);
    assert!(
        text.starts_with("A, period 2: stops after 1 h on; its minimum up time is 2 h.\nChange"),
        "{text}"
    );
    let text = refuse(&case, all, [false; 3]);
    assert!(
        text.starts_with("period 2: 50 MW short.") && text.contains("B is off in the commitment"),
        "{text}"
    );
    let hot = pair(&[100.0; 3], |a| {
        running(a, 5.0, 100.0);
        a.ramp_down_mw_per_h = Some(10.0);
    });
    assert!(refuse(&hot, [false; 3], all).starts_with("A, period 1: the fall in output is 70 MW"));
    let text = refuse(&hot, [true, true, false], all);
    assert!(text.contains("but can give only 40 MW before its stop in period 3"), "{text}");
}

/// Confirms the whole list of rules that is given for a unit that has many more.
#[track_caller]
fn assert_conflict(period: usize, rules: &str, edit: impl FnOnce(&mut Generator)) {
    let case = pair(&[100.0; 6], |a| {
        (a.min_up_h, a.min_down_h, a.startup_limit_mw) = (3.0, 2.0, Some(60.0));
        (a.ramp_up_mw_per_h, a.ramp_down_mw_per_h) = (Some(40.0), Some(40.0));
        (a.by_period.on, a.by_period.p_min_mw) = (vec![None; 6], vec![None; 6]);
        edit(a);
    });
    let sentence = format!("A cannot keep these rules together: {rules}.");
    assert_finds(&case, (period, None), &["A"], &[&sentence, "Loosen one of the rules"]);
}

#[test]
fn only_the_rules_in_conflict_are_listed() {
    let (on, off) = (Some(true), Some(false));
    let rules = "fixed on in period 3; fixed off in period 2 and period 5; minimum up time 3 h";
    assert_conflict(4, rules, |a| a.by_period.on = vec![off, off, on, None, off, off]);
    assert_conflict(1, "fixed off in period 2; must run", |a| {
        (a.must_run, a.by_period.on[1]) = (true, off)
    });
    assert_conflict(2, "fixed on in period 3; an availability of 0 MW in period 3", |a| {
        (a.by_period.on[2], a.availability_mw) =
            (on, Some(vec![100.0, 100.0, 0.0, 100.0, 50.0, 0.0]));
    });
    assert_conflict(3, "fixed on in period 4; cannot start; off before the case", |a| {
        (a.can_start, a.by_period.on[3]) = (false, on);
    });
    let rules = "fixed on in period 1; a minimum of 65 MW in period 1; start-up limit 60 MW; off \
                 before the case";
    assert_conflict(0, rules, |a| (a.by_period.on[0], a.by_period.p_min_mw[0]) = (on, Some(65.0)));
    let rules =
        "an availability of 10 MW in period 1; ramp down 40 MW/h; on at 100 MW before the case";
    assert_conflict(0, rules, |a| {
        (a.committable, a.initial_mw, a.availability_mw) =
            (false, Some(100.0), Some(vec![10.0; 6]));
    });
}

#[test]
fn a_commitment_keeps_the_rules_on_states() {
    let refused = |on: [bool; 2], edit: fn(&mut Generator)| {
        let (case, states) = (pair(&[100.0; 2], edit), [on.to_vec(), vec![true; 2]]);
        let explanation = explanation(uc_solve::dispatch(&case, &states, &exact()).unwrap());
        assert_eq!(explanation.findings.len(), 1, "{explanation}");
        explanation.findings[0].message.clone()
    };
    let text = refused([true; 2], |a| a.by_period.on = vec![None, Some(false)]);
    assert_eq!(text, "A, period 2: on, but it is fixed off.");
    let text = refused([false, true], |a| a.can_start = false);
    assert_eq!(text, "A, period 2: starts, but it cannot start.");
    let text = refused([true, false], |a| a.can_stop = false);
    assert_eq!(text, "A, period 2: stops, but it cannot stop.");
    let text = refused([false, true], |a| a.committable = false);
    assert_eq!(text, "A, period 1: off, but it is not committable, and so is always on.");
    let text = refused([true, false], |a| {
        (a.by_period.p_min_mw, a.shutdown_limit_mw) = (vec![Some(50.0), None], Some(40.0));
    });
    let rules = "on in period 1 of the commitment; off in period 2 of the commitment; a minimum of \
                 50 MW in period 1; shut-down limit 40 MW";
    assert_eq!(text, format!("period 2: A cannot keep these rules together: {rules}."));
}
