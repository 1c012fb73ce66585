//! The flags that `solve` and `qp` share.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};

use super::values;

const FIXED_RHO: f64 = 999_999.0;
const FIRST_RHO: f64 = 1.0;

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(crate) struct SearchArgs {
    /// Seconds for each horizon; then the best result so far is returned
    #[arg(long, value_name = "S", default_value = "60", value_parser = values::seconds)]
    pub(crate) time_limit: Duration,
    /// Threads to use; the result does not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = values::threads)]
    pub(crate) threads: Option<usize>,
    /// The penalty methods are the thesis's schemes alone, with no search after them
    #[arg(long, default_value = "auto")]
    method: MethodArg,
    /// The penalty [default: 999999], or the one to increase from [default: 1]
    #[arg(long, value_name = "R", value_parser = values::positive)]
    rho: Option<f64>,
    /// With a penalty method: demand a lower objective and solve again, up to N times
    #[arg(long, value_name = "N")]
    pub(crate) objective_cuts: Option<usize>,
    /// Print each iteration's mu, eta, rho, step and residuals to standard error
    #[arg(long)]
    pub(crate) trace: bool,
    /// Write a line of JSON whenever the phase, cost or bound changes
    #[arg(long, value_name = "FILE")]
    pub(crate) progress_log: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodArg {
    Auto,
    FixedPenalty,
    IncreasingPenalty,
}

/// One of the thesis's schemes, with its penalty.
#[derive(Clone, Copy)]
pub(crate) enum Scheme {
    Fixed(f64),
    Increasing(f64),
}

impl SearchArgs {
    /// The scheme asked for, or `None` for the default method.
    pub(crate) fn scheme(&self) -> Result<Option<Scheme>> {
        let needs = "needs --method fixed-penalty or --method increasing-penalty";
        Ok(match self.method {
            MethodArg::Auto if self.rho.is_some() => bail!("--rho {needs}"),
            MethodArg::Auto if self.objective_cuts.is_some() => bail!("--objective-cuts {needs}"),
            MethodArg::Auto => None,
            MethodArg::FixedPenalty => Some(Scheme::Fixed(self.rho.unwrap_or(FIXED_RHO))),
            MethodArg::IncreasingPenalty => Some(Scheme::Increasing(self.rho.unwrap_or(FIRST_RHO))),
        })
    }
}
