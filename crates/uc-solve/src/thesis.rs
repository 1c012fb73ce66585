//! Runs one of the thesis's schemes on the whole case, with no search after it.

use mbqp::{Event, Settings, Status};
use uc_model::PenaltyReport;
use uc_model::decomposition::{Leeway, Restriction, Shedding, System};
use uc_model::tolerance::ACCURACY_MW;

use crate::dispatch::{Choices, Known, dispatch};
use crate::engine::{self, Task};
use crate::progress::{Control, Phase};
use crate::search::Found;
use crate::{Method, Options};

pub(crate) fn run(
    system: &System,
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
    let (forced, mut rows, mut leeway) = (system.forced(), system.rows().to_vec(), Leeway::None);
    loop {
        let task = Task::new(system, Restriction::new(&forced, &rows).with_leeway(leeway));
        let solution = engine::run(&task.problem, &settings, control, listen);
        if solution.status == Status::Infeasible && leeway == Leeway::None {
            leeway = Leeway::Slack;
            continue;
        }
        let point = solution.x.map(|x| (task.decoder.schedule(&x), task.decoder.injections(&x)));
        if point.as_ref().is_some_and(|(_, at)| system.add_broken_rows(&mut rows, at, ACCURACY_MW))
        {
            continue;
        }
        let incumbent = point.and_then(|(schedule, _)| {
            let known = Known { rows: &mut rows, shedding: &mut Shedding::default(), basis: None };
            dispatch(system, known, &schedule.on, Choices::best(Some(&schedule)), control).ok()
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
            Found { incumbent, bound, out_of_time: control.is_over(), rows, duals: Vec::new() },
            report,
        );
    }
}
