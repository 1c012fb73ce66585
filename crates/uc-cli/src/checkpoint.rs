//! The saved windows of a rolling run.
//!
//! `run.json` records what they depend on, and each window is a JSON result for the periods that
//! it keeps. Every file appears whole or not at all.

use std::fmt::{self, Write as _};
use std::hash::Hasher;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};
use twox_hash::XxHash64;
use uc_io::{result, write_atomically};
use uc_model::{Case, Horizon, Status};
use uc_solve::rolling::{Outcome, Run, Windows};
use uc_solve::{Method, Options};

use crate::destination::cannot_write;
use crate::terminal::shown;

const FOLDER: &str = "checkpoint";
const MANIFEST: &str = "run.json";
const TIME_LIMIT: &str = "--time-limit";
const START_AGAIN: &str = "Leave --resume out to start again";

/// Where the windows are saved: in the folder of `--out`, or beside its workbook.
pub(crate) fn folder(out: &Path) -> PathBuf {
    if uc_io::is_workbook_path(out).unwrap_or(false) {
        out.with_extension(FOLDER)
    } else {
        out.join(FOLDER)
    }
}

pub(crate) struct Checkpoint {
    folder: PathBuf,
    /// What the windows depend on, each under the name that a user knows it by.
    settings: Value,
    limit_s: f64,
    is_search: bool,
    is_recorded: bool,
}

impl Checkpoint {
    pub(crate) fn new(out: &Path, case: &Case, windows: Windows, options: &Options) -> Self {
        let text = |value: &dyn fmt::Debug| format!("{value:?}");
        let settings = json!({
            "the version of uc": env!("CARGO_PKG_VERSION"),
            "--step-minutes": case.step_minutes,
            "--from": case.first_period,
            "--to, or the length of the case": case.first_period + case.periods() - 1,
            "--balance": text(&case.rules.balance),
            "--shed-cost": case.rules.shed_cost,
            "--carbon-price": case.rules.carbon_price,
            "--security": text(&case.rules.security),
            "--horizon": windows.horizon,
            "--lookahead": windows.lookahead,
            "--gap": options.gap,
            "--formulation": text(&options.formulation),
            "--method or --rho": text(&options.method),
            "--objective-cuts": options.objective_cuts,
            "--prices": text(&options.prices),
            "--without": text(&options.without),
            "the case or its initial state": fingerprint(case),
        });
        let (limit_s, is_search) =
            (options.time_limit.as_secs_f64(), options.method == Method::Auto);
        Self { folder: folder(out), settings, limit_s, is_search, is_recorded: false }
    }

    /// Gives the run every window that is saved, unless they belong to another run.
    pub(crate) fn restore(&self, run: &mut Run) -> Result<()> {
        let manifest = self.folder.join(MANIFEST);
        let damaged = |path: &Path| format!("cannot resume from {}", shown(path));
        let saved: Value = match fs::read(&manifest) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
            read => read
                .and_then(|bytes| Ok(serde_json::from_slice(&bytes)?))
                .with_context(|| damaged(&manifest))?,
        };
        let changed = |what: &str| {
            let folder = shown(&self.folder);
            format!("cannot resume: {what} has changed since the run in {folder}. {START_AGAIN}")
        };
        let mut settings = self.settings.as_object().into_iter().flatten();
        if let Some((what, _)) = settings.find(|(name, value)| saved.get(name) != Some(value)) {
            bail!(changed(what));
        }
        while let Some(case) = run.next_case() {
            let path = self.window(run.finished().len() + 1);
            if !path.exists() {
                break;
            }
            let mut take = || anyhow::Ok(run.accept(result::read(&path, &case)?.solution)?);
            take().with_context(|| format!("{}; delete it to solve it again", damaged(&path)))?;
        }
        // Another limit leads to the same windows, unless one of the two limits ends any of them.
        let is_limited = |window: &Horizon| {
            (self.is_search && window.status != Status::Optimal) || window.seconds > self.limit_s
        };
        if saved[TIME_LIMIT] != self.limit_s && run.finished().iter().any(is_limited) {
            bail!(changed(TIME_LIMIT));
        }
        Ok(())
    }

    /// Saves a window, counted from 1. The first that a process saves drops any later ones.
    pub(crate) fn save(&mut self, number: usize, window: &Outcome) -> Result<()> {
        if !self.is_recorded {
            self.record(number).with_context(cannot_write(&self.folder))?;
            self.is_recorded = true;
        }
        let path = self.window(number);
        write_atomically(&path, |out| result::write_json(out, &window.case, &window.solution))
            .with_context(cannot_write(&path))
    }

    /// The old windows go before the settings change, so that no window is ever under the wrong ones.
    fn record(&self, first: usize) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        for entry in fs::read_dir(&self.folder)? {
            let path = entry?.path();
            if window_number(&path).is_some_and(|number| number >= first) {
                fs::remove_file(path)?;
            }
        }
        let mut settings = self.settings.clone();
        settings[TIME_LIMIT] = self.limit_s.into();
        write_atomically(&self.folder.join(MANIFEST), |out| writeln!(out, "{settings:#}"))
    }

    fn window(&self, number: usize) -> PathBuf {
        self.folder.join(format!("window-{number:05}.json"))
    }
}

fn window_number(path: &Path) -> Option<usize> {
    path.file_name()?.to_str()?.strip_prefix("window-")?.strip_suffix(".json")?.parse().ok()
}

/// A hash of every value in the case, however its files spell them.
fn fingerprint(case: &Case) -> String {
    struct Sink(XxHash64);
    impl fmt::Write for Sink {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.write(text.as_bytes());
            Ok(())
        }
    }
    let mut sink = Sink(XxHash64::with_seed(0));
    // The sink never fails.
    let _ = write!(sink, "{case:?}");
    format!("{:016x}", sink.0.finish())
}
