//! Prints the runs as Markdown tables.

use crate::{Run, Scheme};

/// The thesis prints a difference below this, in percent, as 0.00%.
const SAME_PERCENT: f64 = 0.005;

/// The thesis's columns: `n` counts the binaries, and `p` the continuous variables.
pub(crate) fn print_table(scheme: &Scheme, runs: &[Run]) {
    println!("## {}\n", scheme.name);
    println!("| n | p | i_res | qp1_res | qp2_res | it1 | it2 | obj | time (s) | obj_difference |");
    println!("{}|", "|--:".repeat(10));
    for Run { instance, solution, seconds, percent_above } in runs {
        let figures = match &solution.penalty_report {
            Some(report) => {
                let qp2_res = report.qp2_res.map_or("infeasible".into(), |r| format!("{r:.2e}"));
                let (i_res, qp1_res) = (report.i_res, report.qp1_res);
                format!("{i_res:.2e} | {qp1_res:.2e} | {qp2_res} | {} | {}", report.it1, report.it2)
            }
            None => format!("- | - | - | {} | -", solution.iterations),
        };
        let objective = solution.objective.map_or("-".into(), |value| format!("{value:.2}"));
        let difference = percent_above.map_or("-".into(), |percent| format!("{percent:.3}%"));
        let (n, p) = (instance.binaries(), instance.continuous());
        println!("| {n} | {p} | {figures} | {objective} | {seconds:.4} | {difference} |");
    }
    println!();
}

/// Each scheme's distribution, as published and as measured.
pub(crate) fn print_summary(tables: &[(&Scheme, Vec<Run>)]) {
    println!(
        "| Method | Source | Feasible | At the optimum | Median above | Mean above | Most above \
         | Median time |"
    );
    println!("|---|---{}|", "|--:".repeat(6));
    for (scheme, runs) in tables {
        if let Some((above, seconds)) = scheme.published {
            let mut percents = above.to_vec();
            percents.resize(runs.len(), 0.0);
            print_distribution(scheme.name, "thesis", percents, runs.len(), seconds);
        }
        let percents = runs.iter().filter_map(|run| run.percent_above).collect();
        let seconds = median(runs.iter().map(|run| run.seconds).collect()).unwrap_or(0.0);
        print_distribution(scheme.name, "measured", percents, runs.len(), seconds);
    }
}

fn print_distribution(name: &str, source: &str, percents: Vec<f64>, runs: usize, seconds: f64) {
    let feasible = percents.len();
    let optimal = percents.iter().filter(|&&percent| percent < SAME_PERCENT).count();
    let mean = (feasible > 0).then(|| percents.iter().sum::<f64>() / feasible as f64);
    let most = percents.iter().copied().reduce(f64::max);
    let [middle, mean, most] = [median(percents), mean, most]
        .map(|figure| figure.map_or("-".into(), |percent| format!("{percent:.2}%")));
    let time =
        if seconds < 1.0 { format!("{:.1} ms", 1e3 * seconds) } else { format!("{seconds:.2} s") };
    println!(
        "| {name} | {source} | {feasible} of {runs} | {optimal} | {middle} | {mean} | {most} \
         | {time} |"
    );
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    Some(0.5 * (values[last / 2] + values[last.div_ceil(2)]))
}
