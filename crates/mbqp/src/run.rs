//! One solve by the engine's own methods: choose a path, run it, and check what it claims.

use crate::conclusion::conclude;
use crate::convexify::{Curvature, convexify, underestimate};
use crate::extended::{self, WORK_TO_CONFIRM};
use crate::ipm::Outcome;
use crate::qp::{Matrix, Qp};
use crate::stall::{self, Accuracy};
use crate::tolerance::{ACCEPTED_VIOLATION, UNSCALING_LOSS};
use crate::tree::{self, Context, Effort, Limits, News, Ray};
use crate::watch::Watch;
use crate::{Event, Method, Problem, Settings, Solution, Status, StopReason, nonconvex, rescue};

/// The multiplications that confirming a whole tree may take: some tenths of a second.
const WORK_TO_CONFIRM_TREE: f64 = 1e7;

pub(crate) fn solve(problem: &Problem, mut qp: Qp, settings: &Settings, watch: &Watch) -> Solution {
    let relaxed = settings.method == Method::Relaxation;
    if relaxed {
        qp.binary.fill(false);
    }
    let effort = Effort::default();
    let mut run = Run {
        problem,
        relaxed,
        limits: Limits::new(settings),
        context: Context { watch, effort: &effort },
        seeks_any_point: false,
        stalled: false,
        reported_bound: f64::NEG_INFINITY,
        solution: Solution::new(Status::Unknown),
    };
    let (outcome, ending) = match convexify(&mut qp) {
        Curvature::Convex => (run.convex(&qp), StopReason::Stalled),
        Curvature::Indefinite(shift) => (run.indefinite(&qp, &shift), StopReason::MethodEnded),
    };
    let solution = match outcome {
        Ok(f64::NEG_INFINITY) if !watch.is_over() && stall::finds_ray(&qp, watch) => {
            run.unbounded(qp)
        }
        Ok(bound) => run.finish(bound, ending),
        Err(Ray) => run.unbounded(qp),
    };
    Solution { iterations: effort.iterations.get(), nodes: effort.nodes.get(), ..solution }
}

/// Each of its searches offers points, and returns a raw lower bound.
struct Run<'a> {
    problem: &'a Problem,
    relaxed: bool,
    limits: Limits,
    context: Context<'a>,
    /// Whether points only show that there is one, so that the observer is not told.
    seeks_any_point: bool,
    /// Whether the best point comes from a solve that did not converge.
    stalled: bool,
    /// The highest bound that the observer has been told of. A second search starts below it.
    reported_bound: f64,
    solution: Solution,
}

impl Run<'_> {
    /// Keeps the point if it holds in the problem as given, and is the best yet.
    fn offer(&mut self, x: &[f64]) {
        let objective = self.problem.objective(x);
        let breach = if self.relaxed {
            self.problem.relaxed_violation(x)
        } else {
            self.problem.violation(x)
        };
        if breach <= ACCEPTED_VIOLATION.max(UNSCALING_LOSS * self.limits.tolerance)
            && objective < self.solution.objective.unwrap_or(self.limits.cutoff)
        {
            (self.solution.x, self.solution.objective) = (Some(x.to_vec()), Some(objective));
            self.report(Event::Point { x, objective });
        }
    }

    fn report(&self, event: Event) {
        if !self.seeks_any_point {
            self.context.watch.report(event);
        }
    }

    fn convex(&mut self, qp: &Qp) -> Result<f64, Ray> {
        if qp.binaries().next().is_none() { self.continuous(qp) } else { self.mixed(qp) }
    }

    fn continuous(&mut self, qp: &Qp) -> Result<f64, Ray> {
        let solved = rescue::solve(qp, self.limits, self.context.watch);
        self.context.effort.iterations.update(|count| count + solved.iterations);
        match solved.outcome {
            Outcome::Infeasible => return Ok(f64::INFINITY),
            Outcome::Ray => return Err(Ray),
            _ if solved.x.len() == qp.n() && !stall::is_doubtful(qp, &solved.x) => {
                self.offer(&solved.x)
            }
            _ => {}
        }
        self.stalled = solved.outcome != Outcome::Solved;
        self.solution.duals = self.solution.x.is_some().then_some(solved.duals);
        // Iterates that have run away are so large that anything cancels beside them.
        let has_run_away = self.solution.x.is_none()
            && matches!(solved.outcome, Outcome::Solved | Outcome::Stalled)
            && !qp.is_boxed()
            && !self.is_settled(solved.bound);
        Ok(if has_run_away { f64::NEG_INFINITY } else { solved.bound })
    }

    /// Searches the tree, and again in extended precision if that leaves an inaccurate point, a gap
    /// that no limit explains, or a proof that is in doubt and cheap to confirm.
    fn mixed(&mut self, qp: &Qp) -> Result<f64, Ray> {
        let mut bound = self.search_tree(qp, self.limits)?;
        self.stalled = self.is_inaccurate(qp);
        let effort = self.context.effort;
        let is_settled = !self.stalled && self.is_settled(bound);
        let is_rough = self.accuracy(qp).is_some_and(|accuracy| accuracy != Accuracy::Good);
        let is_in_doubt = (is_rough && self.limits.rescue) || effort.rests_on_tolerance.get();
        if (is_settled && !is_in_doubt) || self.limit_reached().is_some() {
            return Ok(bound);
        }
        let lacks_point = self.stalled || self.solution.x.is_none();
        if !is_settled && lacks_point && stall::proves_empty(qp, self.context.watch) {
            self.take_point();
            return Ok(f64::INFINITY);
        }
        let confirmation = WORK_TO_CONFIRM_TREE / effort.iterations.get().max(10) as f64;
        if !extended::is_affordable(qp, if is_settled { confirmation } else { WORK_TO_CONFIRM }) {
            return Ok(bound);
        }
        // A rough point may owe its objective to what it breaks, so it must not be the one to beat.
        let rough = is_rough.then(|| self.take_point());
        let nodes = self.limits.nodes - effort.nodes.get();
        let limits = Limits { extended: true, smooth: false, nodes, ..self.limits };
        let second = self.search_tree(qp, limits)?;
        if self.is_settled(second) {
            bound = second;
        } else {
            bound = bound.max(second);
            let best = self.solution.objective;
            if let Some(rough) = rough.filter(|rough| best.is_none() || rough.objective < best) {
                self.solution = rough;
            }
        }
        self.stalled = self.is_inaccurate(qp);
        Ok(bound)
    }

    fn search_tree(&mut self, qp: &Qp, limits: Limits) -> Result<f64, Ray> {
        tree::search(qp, (&qp.lower, &qp.upper), limits, self.context, &mut |news| match news {
            News::Point(x, _) => self.offer(x),
            News::Smoothed(x) => self.report(Event::Smoothed(x)),
            News::Bound(bound) if bound > self.reported_bound => {
                self.reported_bound = bound;
                self.report(Event::Bound(bound));
            }
            News::Bound(_) => {}
        })
    }

    /// A nearly convex objective gets a bound from a convex one below it. Local descent does the rest.
    fn indefinite(&mut self, qp: &Qp, shift: &[f64]) -> Result<f64, Ray> {
        let mut bound = f64::NEG_INFINITY;
        if let Some(below) = underestimate(qp) {
            // The two objectives differ by a bounded amount, so they have the same rays.
            bound = self.convex(&below)?;
            if !self.stalled && self.is_settled(bound) {
                return Ok(bound);
            }
            self.solution.duals = None;
        }
        let (limits, context) = (self.limits, self.context);
        if nonconvex::search(qp, shift, limits, context, &mut |x| self.offer(x))? {
            return Ok(f64::INFINITY);
        }
        let is_unexplained = self.solution.x.is_none() || self.is_inaccurate(qp);
        if is_unexplained
            && self.limit_reached().is_none()
            && stall::proves_empty(qp, context.watch)
        {
            self.take_point();
            return Ok(f64::INFINITY);
        }
        Ok(bound)
    }

    fn take_point(&mut self) -> Solution {
        std::mem::replace(&mut self.solution, Solution::new(Status::Unknown))
    }

    fn accuracy(&self, qp: &Qp) -> Option<Accuracy> {
        self.solution.x.as_ref().map(|x| stall::accuracy(qp, x, self.limits.tolerance))
    }

    fn is_inaccurate(&self, qp: &Qp) -> bool {
        self.accuracy(qp) == Some(Accuracy::Poor)
    }

    /// Whether this bound leaves nothing to search for.
    fn is_settled(&self, bound: f64) -> bool {
        conclude(self.solution.objective, bound, false, self.limits).stop_reason.is_some()
    }

    fn limit_reached(&self) -> Option<StopReason> {
        let effort = self.context.effort;
        let has_tree = !self.relaxed && self.problem.binary.contains(&true);
        let out_of_nodes = effort.nodes.get() >= self.limits.nodes || effort.out_of_memory.get();
        let node_limit = (has_tree && out_of_nodes).then_some(StopReason::NodeLimit);
        self.context.watch.stop_reason().or(node_limit)
    }

    /// `ending` is the reason to give if the gap is open and no limit was reached.
    fn finish(self, bound: f64, ending: StopReason) -> Solution {
        let end = conclude(self.solution.objective, bound, self.stalled, self.limits);
        let stop_reason = end.stop_reason.or(self.limit_reached()).unwrap_or(ending);
        Solution { status: end.status, bound: end.bound, stop_reason, ..self.solution }
    }

    /// A ray makes the problem unbounded if it has any point at all.
    fn unbounded(mut self, qp: Qp) -> Solution {
        let n = qp.n();
        let flat = Qp { q: Matrix::empty(n, n), c: vec![0.0; n], constant: 0.0, ..qp };
        self.take_point();
        self.limits = Limits { cutoff: f64::INFINITY, absolute_gap: 1.0, ..self.limits };
        self.seeks_any_point = true;
        let (status, stop_reason) = match self.convex(&flat) {
            _ if self.solution.x.is_some() && !self.is_inaccurate(&flat) => {
                (Status::Unbounded, StopReason::Proven)
            }
            Ok(f64::INFINITY) => (Status::Infeasible, StopReason::Proven),
            _ => (Status::Unknown, self.limit_reached().unwrap_or(StopReason::Stalled)),
        };
        Solution { stop_reason, ..Solution::new(status) }
    }
}
