//! The flags that say which case is meant, and under which rules.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use uc_io::case::{
    ColumnMap, DateOrder, DecimalMark, ReadOptions, RowMatch, StatedRules, TableFile,
};
use uc_model::form::Formulation;
use uc_model::{Balance, Rules, Security};

use super::values::{self, ShedCost};

#[derive(Args, Clone)]
#[command(next_help_heading = "Case")]
pub(crate) struct CaseArgs {
    /// A folder of CSV files or of RTS-GMLC, a workbook, a .json or .json.gz file of pglib-uc or
    /// UnitCommitment.jl, a MATPOWER .m file, or a built-in case: ieee24, ieee24-network, kazarlis10, showcase
    #[arg(help_heading = None::<&str>)]
    pub(crate) case: Option<PathBuf>,
    /// More files of UnitCommitment.jl: each, CASE included, is then one scenario
    #[arg(value_name = "SCENARIO", help_heading = None::<&str>)]
    pub(crate) more: Vec<PathBuf>,
    /// A table of generators, in place of the case's; with --demand, it needs no CASE
    #[arg(long, value_name = "FILE")]
    pub(crate) generators: Option<PathBuf>,
    /// A table of demand, in place of the case's; with --generators, it needs no CASE
    #[arg(long, value_name = "FILE")]
    pub(crate) demand: Option<PathBuf>,
    /// A table of fuels and their prices
    #[arg(long, value_name = "FILE")]
    pub(crate) fuels: Option<PathBuf>,
    /// Read a file of any name as one of our tables; may be repeated
    #[arg(long, value_name = "TABLE=FILE")]
    pub(crate) table: Vec<TableFile>,
    /// Take buses, loads and lines from a MATPOWER file
    #[arg(long, value_name = "FILE")]
    pub(crate) network: Option<PathBuf>,
    /// Start from the state in this file, as --final-state writes it
    #[arg(long, value_name = "FILE")]
    pub(crate) initial_state: Option<PathBuf>,
    /// The first period: its number, its time (2026-03-02T06:00) or its date
    #[arg(long, value_name = "PERIOD")]
    pub(crate) from: Option<String>,
    /// The last period, which is included
    #[arg(long, value_name = "PERIOD")]
    pub(crate) to: Option<String>,
    /// The length of a period [default: from the timestamps, else 60]
    #[arg(long, value_name = "M", value_parser = values::positive)]
    pub(crate) step_minutes: Option<f64>,
    /// Read their column as ours, or as `unused`; demand_mw=A+B adds up; may be repeated
    #[arg(long, value_name = "COLUMN=THEIRS")]
    pub(crate) map: Vec<ColumnMap>,
    /// Read only the rows that have this value in their column; may be repeated
    #[arg(long, value_name = "THEIRS=VALUE")]
    pub(crate) keep_rows: Vec<RowMatch>,
    /// Leave out the rows that have this value in their column; may be repeated
    #[arg(long, value_name = "THEIRS=VALUE")]
    pub(crate) drop_rows: Vec<RowMatch>,
    /// The decimal mark, where the numbers do not show it
    #[arg(long, value_name = "point|comma")]
    pub(crate) decimal: Option<DecimalMark>,
    /// The order of day and month, where the dates do not show it
    #[arg(long, value_name = "dmy|mdy")]
    pub(crate) date_order: Option<DateOrder>,
    /// The encoding of files that are not Unicode, such as windows-1251
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Rules")]
pub(crate) struct RuleArgs {
    /// Whether supply must equal demand, or may exceed it [default: exact]
    #[arg(long)]
    balance: Option<BalanceArg>,
    /// Allow unserved demand, at this cost per MWh [default: none]
    #[arg(long, value_name = "C", value_parser = values::shed_cost)]
    shed_cost: Option<ShedCost>,
    /// The cost of each tonne of CO₂ that the fuels emit [default: 0]
    #[arg(long, value_name = "C", value_parser = values::not_negative)]
    carbon_price: Option<f64>,
    /// Whether line limits must also hold after any one line's outage [default: intact]
    #[arg(long)]
    security: Option<SecurityArg>,
}

#[derive(Clone, Copy, ValueEnum)]
enum BalanceArg {
    Exact,
    AtLeast,
}

#[derive(Clone, Copy, ValueEnum)]
enum SecurityArg {
    #[value(alias = "none")]
    Intact,
    #[value(name = "n-1", alias = "N-1")]
    NMinus1,
}

impl RuleArgs {
    /// Sets these flags, laid over the rules that a result records, if any.
    pub(crate) fn apply(&self, recorded: Option<Rules>, options: &mut ReadOptions) {
        let stated = &mut options.stated_rules;
        (stated.balance, stated.shed_cost) = (self.balance.is_some(), self.shed_cost.is_some());
        stated.security = self.security.is_some();
        stated.carbon_price = self.carbon_price.is_some();
        if recorded.is_some() {
            *stated = StatedRules::ALL;
        }
        options.rules = self.over(recorded.unwrap_or_default());
    }

    pub(crate) fn over(&self, mut rules: Rules) -> Rules {
        rules.balance = self.balance.map_or(rules.balance, |balance| match balance {
            BalanceArg::Exact => Balance::Exact,
            BalanceArg::AtLeast => Balance::AtLeast,
        });
        rules.shed_cost = self.shed_cost.map_or(rules.shed_cost, |cost| cost.0);
        rules.carbon_price = self.carbon_price.unwrap_or(rules.carbon_price);
        rules.security = self.security.map_or(rules.security, |security| match security {
            SecurityArg::Intact => Security::Intact,
            SecurityArg::NMinus1 => Security::NMinus1,
        });
        rules
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum FormulationArg {
    Tight,
    Thesis,
}

impl From<FormulationArg> for Formulation {
    fn from(choice: FormulationArg) -> Self {
        match choice {
            FormulationArg::Tight => Self::Tight,
            FormulationArg::Thesis => Self::Thesis,
        }
    }
}
