//! The flags of `uc solve`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::{Args, ColorChoice, ValueEnum};
use uc_model::{Case, PriceKind};
use uc_report::table::{TableOptions, UnitFilter};
use uc_solve::rolling::Windows;
use uc_solve::{Method, Options, Stage};

use super::{CaseArgs, FormulationArg, RuleArgs, Scheme, SearchArgs, values};

#[derive(Args)]
pub(crate) struct SolveArgs {
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    /// Stop at this proven relative gap: a fraction, or a percentage such as 0.1% [default: 0.001]
    #[arg(long, value_name = "G", value_parser = values::gap, help_heading = "Search")]
    gap: Option<f64>,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
    /// The rows that describe a unit; both have the same optimum
    #[arg(long, default_value = "tight", help_heading = "Search")]
    formulation: FormulationArg,
    /// Dispatch and price this on/off table, in place of searching for one
    #[arg(long, value_name = "FILE", help_heading = "Search", conflicts_with_all = [
        "gap", "method", "rho", "objective_cuts", "trace", "progress_log", "without", "horizon",
    ])]
    pub(crate) commitment: Option<PathBuf>,
    /// Leave a stage of the default method out, to measure what it earns; may be repeated
    #[arg(long, value_name = "STAGE", value_delimiter = ',', hide_short_help = true)]
    #[arg(help_heading = "Search")]
    without: Vec<StageArg>,
    #[command(flatten)]
    pub(crate) rolling: RollingArgs,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
    #[command(flatten)]
    pub(crate) case: CaseArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Rolling horizons")]
pub(crate) struct RollingArgs {
    /// Solve in windows that each keep this many hours [default: the whole case]
    #[arg(long, value_name = "H", value_parser = values::positive)]
    pub(crate) horizon: Option<f64>,
    /// Hours that each window solves beyond those it keeps [default: 0]
    #[arg(long, value_name = "H", value_parser = values::not_negative, requires = "horizon")]
    lookahead: Option<f64>,
    /// Continue from the windows that are saved under --out
    #[arg(long, requires = "out", requires = "horizon")]
    pub(crate) resume: bool,
    /// Write the state after the last period, for the next run's --initial-state
    #[arg(long, value_name = "FILE")]
    pub(crate) final_state: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    /// What to print
    #[arg(long, default_value = "table")]
    pub(crate) format: Format,
    /// Write result.json and CSV tables into this folder, or the tables into this .xlsx file
    #[arg(long, value_name = "PATH")]
    pub(crate) out: Option<PathBuf>,
    /// Write the result as one HTML file
    #[arg(long, value_name = "FILE")]
    pub(crate) report: Option<PathBuf>,
    /// The duals of the dispatch, or the prices that maximise the Lagrangian bound
    #[arg(long, default_value = "dispatch")]
    prices: PricesArg,
    /// Show each unit's revenue, cost, profit and uplift
    #[arg(long)]
    settlement: bool,
    /// Show only these units, such as 'U400*,U76-?'
    #[arg(long, value_name = "NAMES")]
    units: Option<String>,
    /// Show every unit and period, however many
    #[arg(long)]
    all: bool,
    /// The columns to fit the table in [default: the terminal's, else 100]
    #[arg(long, value_name = "N", value_parser = values::width)]
    width: Option<usize>,
    /// Draw with ASCII characters only
    #[arg(long)]
    ascii: bool,
    /// Colour the table; auto does so on a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Table,
    Json,
    Csv,
}

#[derive(Clone, Copy, ValueEnum)]
enum PricesArg {
    Dispatch,
    ConvexHull,
}

#[derive(Clone, Copy, ValueEnum)]
enum StageArg {
    Bundle,
    Continuation,
    Annealing,
    Neighbourhoods,
    Branching,
    Counts,
    Cuts,
    Dives,
}

impl SolveArgs {
    pub(crate) fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        options.method = match self.search.scheme()? {
            None => Method::Auto,
            Some(_) if !self.without.is_empty() => bail!("--without needs --method auto"),
            Some(Scheme::Fixed(rho)) => Method::FixedPenalty(rho),
            Some(Scheme::Increasing(rho)) => Method::IncreasingPenalty(rho),
        };
        options.gap = self.gap.unwrap_or(options.gap);
        (options.time_limit, options.threads) = (self.search.time_limit, self.search.threads);
        options.objective_cuts = self.search.objective_cuts.unwrap_or(0);
        options.formulation = self.formulation.into();
        options.prices = match self.output.prices {
            PricesArg::Dispatch => PriceKind::Dispatch,
            PricesArg::ConvexHull => PriceKind::ConvexHull,
        };
        options.without.extend(self.without.iter().map(|stage| match stage {
            StageArg::Bundle => Stage::Bundle,
            StageArg::Continuation => Stage::Continuation,
            StageArg::Annealing => Stage::Annealing,
            StageArg::Neighbourhoods => Stage::Neighbourhoods,
            StageArg::Branching => Stage::Branching,
            StageArg::Counts => Stage::Counts,
            StageArg::Cuts => Stage::Cuts,
            StageArg::Dives => Stage::Dives,
        }));
        Ok(options)
    }
}

impl RollingArgs {
    /// The windows, if the run is to roll.
    pub(crate) fn windows(&self, case: &Case) -> Result<Option<Windows>> {
        let windows = |hours| Windows::from_hours(case, hours, self.lookahead.unwrap_or(0.0));
        Ok(self.horizon.map(windows).transpose()?)
    }
}

impl OutputArgs {
    /// How to draw the table. Flags that shape it are refused if no table is printed.
    pub(crate) fn table(&self, case: &Case) -> Result<TableOptions> {
        for (flag, given) in [
            ("--settlement", self.settlement),
            ("--units", self.units.is_some()),
            ("--all", self.all),
            ("--width", self.width.is_some()),
        ] {
            let applies = !given || self.format == Format::Table;
            ensure!(applies, "{flag} shapes the table, so it needs --format table");
        }
        let mut table = TableOptions::default();
        table.units = self.units.as_ref().map(|names| UnitFilter::new(names, case)).transpose()?;
        (table.settlement, table.all, table.ascii) = (self.settlement, self.all, self.ascii);
        let measured = || terminal_size::terminal_size_of(io::stdout()).map(|size| size.0.0.into());
        table.width = self.width.or_else(measured).unwrap_or(table.width);
        table.color = match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                io::stdout().is_terminal()
                    && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
            }
        };
        Ok(table)
    }
}
