//! Prints the runs as Markdown tables.

use crate::schemes::{SCHEMES, TABLE_ROWS};
use crate::{Run, Set, Trial};

/// The thesis prints a difference below this, in percent, as 0.00%.
const SAME_PERCENT: f64 = 0.005;

/// A table for each scheme, with the thesis's columns: `n` counts the binaries, and `p` the
/// continuous variables.
pub(crate) fn print_runs(trials: &[Trial]) {
    let mut by_size: Vec<&Trial> = trials.iter().collect();
    by_size.sort_by_key(|trial| trial.instance.binaries());
    for (k, scheme) in SCHEMES.iter().enumerate() {
        println!("## {}\n", scheme.name);
        println!(
            "| n | p | i_res | qp1_res | qp2_res | it1 | it2 | obj | time (s) | obj_difference |"
        );
        println!("{}|", "|--:".repeat(10));
        for Trial { instance, runs, .. } in &by_size {
            let Run { report, objective, percent_above } = &runs[k];
            let cells = [
                instance.binaries().to_string(),
                instance.continuous().to_string(),
                format!("{:.2e}", report.i_res),
                format!("{:.2e}", report.qp1_res),
                report.qp2_res.map_or("infeasible".into(), |residual| format!("{residual:.2e}")),
                report.it1.to_string(),
                report.it2.to_string(),
                objective.map_or("-".into(), |value| format!("{value:.2e}")),
                format!("{:.4}", report.seconds),
                percent_above.map_or("-".into(), |percent| format!("{percent:.3}%")),
            ];
            println!("| {} |", cells.join(" | "));
        }
        println!();
    }
}

/// The scale of each set's optima.
pub(crate) fn print_sets(sets: &[Set]) {
    println!("| Problems | Least optimum | Median | Greatest |\n|---|--:|--:|--:|");
    for Set { name, trials } in sets {
        let optima: Vec<f64> = trials.iter().map(|trial| trial.optimum).collect();
        let least = optima.iter().copied().reduce(f64::min);
        let [least, middle, most] = [least, median(&optima), greatest(&optima)]
            .map(|figure| figure.map_or("-".into(), |optimum| format!("{optimum:.1e}")));
        println!("| {name} | {least} | {middle} | {most} |");
    }
    println!();
}

/// Each scheme's distances above the optimum, as published and on each set.
pub(crate) fn print_summary(sets: &[Set]) {
    println!(
        "| Problems | Method | Feasible | At the optimum | Median above | Mean above | Most above \
         | Median `it1` |"
    );
    println!("|---|---{}|", "|--:".repeat(6));
    // A set is named in its first row only.
    let label = |name, k: usize| if k == 0 { name } else { "" };
    for (k, scheme) in SCHEMES.iter().enumerate() {
        let mut percents = scheme.published_percents.to_vec();
        percents.resize(TABLE_ROWS, 0.0);
        let it1 = Some(scheme.published_it1);
        print_row(label("The thesis's own", k), scheme.name, &percents, TABLE_ROWS, it1);
    }
    for Set { name, trials } in sets {
        for (k, scheme) in SCHEMES.iter().enumerate() {
            let runs = || trials.iter().map(|trial| &trial.runs[k]);
            let percents: Vec<f64> = runs().filter_map(|run| run.percent_above).collect();
            let it1: Vec<f64> = runs().map(|run| run.report.it1 as f64).collect();
            print_row(label(name, k), scheme.name, &percents, trials.len(), median(&it1));
        }
        let percents: Vec<f64> = trials.iter().map(|trial| trial.all_on_percent).collect();
        print_row("", "Every unit on", &percents, trials.len(), None);
    }
}

/// `percents` has an entry for each feasible run, out of `runs`.
fn print_row(problems: &str, method: &str, percents: &[f64], runs: usize, it1: Option<f64>) {
    let feasible = percents.len();
    let optimal = percents.iter().filter(|&&percent| percent < SAME_PERCENT).count();
    let mean = (feasible > 0).then(|| percents.iter().sum::<f64>() / feasible as f64);
    let [middle, mean, most] = [median(percents), mean, greatest(percents)]
        .map(|figure| figure.map_or("-".into(), |percent| format!("{percent:.2}%")));
    let it1 = it1.map_or("-".into(), |count| format!("{count:.0}"));
    println!(
        "| {problems} | {method} | {feasible} of {runs} | {optimal} | {middle} | {mean} | {most} \
         | {it1} |"
    );
}

fn median(values: &[f64]) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let last = sorted.len().checked_sub(1)?;
    Some(0.5 * (sorted[last / 2] + sorted[last.div_ceil(2)]))
}

fn greatest(values: &[f64]) -> Option<f64> {
    values.iter().copied().reduce(f64::max)
}
