//! The command line, as typed. The commands check what depends on the files.

mod case;
mod search;
mod solve;
mod values;

use std::path::PathBuf;

pub(crate) use case::{CaseArgs, FormulationArg, RuleArgs};
use clap::{Arg, Args, Parser, Subcommand, ValueEnum};
pub(crate) use search::{Scheme, SearchArgs};
pub(crate) use solve::{Format, SolveArgs};

const EXAMPLES: &str = "\
Examples:
  uc solve ieee24                        a built-in case, as a Gantt table
  uc convert ieee24 --out mine           its CSV files, as a template
  uc solve mine --out results            your case, with result files
  uc check mine results                  every rule, and the cost again
  uc report mine results --out day.html  charts in one file

Exit status:
  0  success
  1  no schedule, or a check found faults
  2  bad input or usage";

const SOLVE_EXAMPLES: &str = "\
Examples:
  uc solve ieee24
  uc solve --generators units.csv --demand load.csv --gap 0.01%
  uc solve case.json --time-limit 30 --format json > result.json
  uc solve year --horizon 24 --lookahead 24 --out results --resume
  uc solve ieee24-network --security n-1 --report day.html
  uc solve tomorrow --commitment plan.csv --settlement";

const CHECK_EXAMPLES: &str = "\
Rules, step and periods are those that a JSON result records, unless flags give others.

Examples:
  uc check mine
  uc check mine --map p_max_mw=Nameplate
  uc check mine results/result.json
  uc check mine theirs.csv --balance at-least";

const EXPORT_EXAMPLES: &str = "\
Examples:
  uc export ieee24 --format mps --out ieee24.mps
  uc export ieee24 --format mtx --formulation thesis --out matrices";

const CONVERT_EXAMPLES: &str = "\
Examples:
  uc convert ieee24 --out template
  uc convert case.json.gz --out case";

const REPORT_EXAMPLES: &str = "\
Rules, step and periods are those that a JSON result records, unless flags give others.

Example:
  uc report mine results --out day.html";

const QP_EXAMPLES: &str = "\
Examples:
  uc qp model.mps
  uc qp model.mps --method increasing-penalty --rho 10 --trace";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  uc completions bash > ~/.local/share/bash-completion/completions/uc
  uc completions fish > ~/.config/fish/completions/uc.fish";

/// Unit commitment: which generators to run in each period, at least cost, with a proven bound.
#[derive(Parser)]
#[command(name = "uc", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find a schedule, and print its summary and Gantt table
    #[command(after_help = SOLVE_EXAMPLES, allow_negative_numbers = true)]
    Solve(Box<SolveArgs>),
    /// Validate a case, or test a result against every rule
    #[command(after_help = CHECK_EXAMPLES, allow_negative_numbers = true)]
    Check(CheckArgs),
    /// Write the model for another solver
    #[command(after_help = EXPORT_EXAMPLES, allow_negative_numbers = true)]
    Export(ExportArgs),
    /// Write a case as clean CSV files, or as a workbook
    #[command(after_help = CONVERT_EXAMPLES, allow_negative_numbers = true)]
    Convert(ConvertArgs),
    /// Write a saved result as one HTML file
    #[command(after_help = REPORT_EXAMPLES, allow_negative_numbers = true)]
    Report(ReportArgs),
    /// Solve a mixed-binary quadratic program from an MPS or QPS file
    #[command(after_help = QP_EXAMPLES, allow_negative_numbers = true)]
    Qp(QpArgs),
    /// Print a completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Where a command takes a result, that is the last of the names after CASE.
fn as_result(more: Arg) -> Arg {
    more.value_name("RESULT").help(
        "A JSON or CSV result from any solver, or what --out wrote. Any further scenario files of \
         UnitCommitment.jl come before it",
    )
}

#[derive(Args)]
#[command(mut_arg("more", as_result))]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub(crate) case: CaseArgs,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
}

#[derive(Args)]
pub(crate) struct ExportArgs {
    /// The file for mps, or the folder for mtx
    #[arg(long, value_name = "PATH")]
    pub(crate) out: PathBuf,
    /// The kind of file
    #[arg(long, default_value = "mps")]
    pub(crate) format: ModelFormat,
    /// The rows that describe a unit
    #[arg(long, default_value = "tight")]
    pub(crate) formulation: FormulationArg,
    #[command(flatten)]
    pub(crate) case: CaseArgs,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum ModelFormat {
    /// One MPS file with readable names
    Mps,
    /// M, q, c and Q as Matrix Market files, with an index of rows and columns
    Mtx,
}

#[derive(Args)]
pub(crate) struct ConvertArgs {
    /// The folder or the .xlsx file to write
    #[arg(long, value_name = "PATH")]
    pub(crate) out: PathBuf,
    #[command(flatten)]
    pub(crate) case: CaseArgs,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
}

#[derive(Args)]
#[command(mut_arg("more", as_result))]
pub(crate) struct ReportArgs {
    /// The HTML file to write
    #[arg(long, value_name = "FILE")]
    pub(crate) out: PathBuf,
    #[command(flatten)]
    pub(crate) case: CaseArgs,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
}

#[derive(Args)]
#[command(mut_arg("time_limit", |arg| arg.help("Seconds to run; then the best point so far is returned")))]
pub(crate) struct QpArgs {
    /// An MPS or QPS file, in fixed or free format
    pub(crate) file: PathBuf,
    /// What to print
    #[arg(long, default_value = "table")]
    pub(crate) format: QpFormat,
    /// Stop at this proven relative gap: a fraction, or a percentage such as 0.1% [default: 1e-6]
    #[arg(long, value_name = "G", value_parser = values::gap, help_heading = "Search")]
    pub(crate) gap: Option<f64>,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum QpFormat {
    Table,
    Json,
}
