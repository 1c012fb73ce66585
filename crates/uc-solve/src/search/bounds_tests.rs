//! Each bound that the search relies on, as it comes, against the dispatch of every commitment.

use std::time::Duration;

use mbqp::{Settings, Status};
use uc_model::form::Formulation;
use uc_model::form::internal::Model;

use super::Search;
use super::core::Guide;
use crate::engine::{self, Task};
use crate::lagrange::{Lagrangian, admissible};
use crate::progress::Channel;
use crate::reference::random::{Dice, small_case};
use crate::reference::{agree, for_seeds, noise, oracle};
use crate::{Options, explain};

type States = [Vec<Option<bool>>];

/// Every commitment that has a dispatch, with its cost.
struct Truth {
    schedules: Vec<(Vec<Vec<bool>>, f64)>,
    /// By how much the noise in the case may raise those costs.
    allowance: f64,
}

impl Truth {
    /// Confirms a bound on the schedules that `covers` picks.
    fn confirm(&self, name: &str, bound: f64, covers: impl Fn(&[Vec<bool>]) -> bool) {
        let covered = self.schedules.iter().filter(|schedule| covers(&schedule.0));
        let least = covered.map(|schedule| schedule.1).fold(f64::INFINITY, f64::min);
        let holds = bound <= least + self.allowance || agree(bound, least);
        assert!(holds, "the {name} bound is {bound}, above {least}");
    }
}

fn follows(states: &States, on: &[Vec<bool>]) -> bool {
    states.iter().flatten().zip(on.iter().flatten()).all(|(state, on)| *state != Some(!on))
}

/// The bound that the engine proves for the form with these states decided.
fn engine_bound(search: &Search, guide: &Guide, states: &States, settings: &Settings) -> f64 {
    let task = Task::restricted(search.model, &search.proof_restriction(guide, states));
    let solution = task.solve(settings, search.control);
    let none = if solution.status == Status::Infeasible { f64::INFINITY } else { f64::MIN };
    solution.bound.unwrap_or(none)
}

fn confirm_guide(search: &Search, guide: &Guide, truth: &Truth, dice: &mut Dice) {
    truth.confirm("Lagrangian", guide.bound, |_| true);
    for (item, regrets) in guide.regrets.iter().enumerate() {
        for (t, pair) in regrets.iter().enumerate() {
            for state in [false, true] {
                let bound = guide.bound + pair[usize::from(state)];
                truth.confirm("regret", bound, |on| on[item][t] == state);
            }
        }
    }
    for open in [dice.0.usize(..6), usize::MAX] {
        let (states, outside) = guide.core(guide.regret_for(open));
        truth.confirm("outside of the core's", outside, |on| !follows(&states, on));
        let mut settings = Settings::default();
        settings.node_limit = dice.pick(&[Some(0), Some(3), None]);
        let inside = engine_bound(search, guide, &states, &settings);
        truth.confirm("core's", inside, |on| follows(&states, on));
    }
    let mut states = search.model.forced();
    for state in states.iter_mut().flatten().filter(|state| state.is_none()) {
        *state = dice.chance(0.3).then(|| dice.chance(0.6));
    }
    let node = engine_bound(search, guide, &states, &engine::relaxation(1e-8));
    truth.confirm("node's", node, |on| follows(&states, on));
}

#[test]
fn no_raw_bound_is_above_what_it_bounds() {
    let mut guided = 0;
    for_seeds(120, |seed| {
        let (clean, mut dice) = (small_case(seed, false), Dice::new(seed ^ 1));
        let schedules = oracle::schedules(&clean);
        let (case, allowance) = if seed % 2 == 0 { (clean, 0.0) } else { noise::add(&clean, seed) };
        let truth = Truth { schedules, allowance };
        let model = Model::new(&case, Formulation::Tight).unwrap();
        if explain::is_plainly_infeasible(&model) {
            return truth.confirm("envelope's", f64::INFINITY, |_| true);
        }
        let (lagrangian, channel) = (Lagrangian::new(&model), Channel::default());
        for (_, cost) in &truth.schedules {
            assert!(*cost <= lagrangian.ceiling, "{cost} is above the ceiling");
        }
        let options = Options { gap: 1e-7, ..Options::default() };
        let control = channel.control(Duration::MAX);
        truth.confirm("search's", super::run(&model, &options, control).bound, |_| true);

        let mut search = Search::new(&lagrangian, &options, control);
        let Some(guide) = search.relax() else { return };
        confirm_guide(&search, &guide, &truth, &mut dice);
        // The bounds hold at any prices, and not only at good ones.
        let dual = |link| admissible(link, dice.round(-100.0, 50.0) * case.step_h());
        let evaluation =
            lagrangian.evaluate(&search.links, search.links.iter().map(dual).collect());
        let guide = Guide::new(&lagrangian, evaluation, guide.commitment, None);
        confirm_guide(&search, &guide, &truth, &mut dice);
        guided += 1;
    });
    assert!(guided >= 30, "only {guided} cases had prices to test");
}
