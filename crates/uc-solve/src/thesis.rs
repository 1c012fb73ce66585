//! Runs one of the thesis's schemes on the whole case, with no search after it.

use mbqp::{Event, Settings, Status};
use uc_model::PenaltyReport;
use uc_model::form::internal::{Model, Restriction};

use crate::dispatch::{dispatch, watch_schedule};
use crate::engine::{self, Task};
use crate::progress::{Control, Phase};
use crate::search::Found;
use crate::{Method, Options};

pub(crate) fn run(
    model: &Model,
    options: &Options,
    control: Control,
) -> (Found, Option<PenaltyReport>) {
    control.enter(Phase::Smooth);
    let mut settings = Settings::default();
    settings.objective_cuts = options.objective_cuts;
    settings.method = match options.method {
        Method::FixedPenalty(rho) => mbqp::Method::FixedPenalty(rho),
        Method::IncreasingPenalty(rho) => mbqp::Method::IncreasingPenalty(rho),
        Method::Auto => mbqp::Method::Auto,
    };
    let listen = |event: Event| match event {
        Event::Iteration(iteration) => {
            control.update(|progress| progress.iterations.push(iteration))
        }
        Event::Point { objective, .. } => {
            control.update(|progress| progress.cost = Some(objective))
        }
        _ => {}
    };
    let (forced, mut links) = (model.forced(), model.demand_links());
    let mut breach_price = None;
    loop {
        let restriction =
            Restriction { breach_price, only_slack: true, ..Restriction::new(&forced, &links) };
        let task = Task::restricted(model, &restriction);
        let solution = engine::run(&task.problem, &settings, control, listen);
        if solution.status == Status::Infeasible && breach_price.is_none() {
            breach_price = Some(crate::lagrange::breach_price(model));
            continue;
        }
        let schedule = solution.x.map(|x| model.decode(&restriction, &task.index, &x));
        if schedule.as_ref().is_some_and(|schedule| watch_schedule(model, &mut links, schedule)) {
            continue;
        }
        let best = schedule.and_then(|schedule| {
            dispatch(model, &mut links, &schedule.on, Some(&schedule), control).ok()
        });
        let bound =
            if solution.status == Status::Infeasible { f64::INFINITY } else { f64::NEG_INFINITY };
        let report = solution.penalty_report.map(|figures| {
            let mut report = PenaltyReport::default();
            (report.i_res, report.qp1_res, report.qp2_res) =
                (figures.i_res, figures.qp1_res, figures.qp2_res);
            (report.it1, report.it2, report.seconds) = (figures.it1, figures.it2, figures.seconds);
            report
        });
        return (
            Found { best, bound, out_of_time: control.is_over(), links, duals: Vec::new() },
            report,
        );
    }
}
