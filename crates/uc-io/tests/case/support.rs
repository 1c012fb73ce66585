//! Case folders made from text.

use tempfile::TempDir;
use uc_io::case::{self, Loaded, ReadError, ReadOptions, Source};
use uc_model::Case;

pub(crate) const GENERATORS: &str =
    "name,p_min_mw,p_max_mw,linear_cost\nA,30,1200,10.5\nB,0,200,100\n";
pub(crate) const DEMAND: &str = "period,demand_mw\n1,50.5\n2,1100\n";

/// A case that uses every table.
pub(crate) const FULL: &[(&str, &str)] = &[
    (
        "generators.csv",
        "name,bus,p_min_mw,p_max_mw,linear_cost,initial_h,initial_mw\nA,n,30,100,10,4,50\nB,s,0,200,0,,\n",
    ),
    (
        "scenarios.csv",
        "scenario,probability,time,n,s,sun\nlo,0.4,2026-03-02 00:00,10,20,1\nlo,0.4,2026-03-02 00:30,11,21,2\nhi,0.6,2026-03-02 00:00,30,40,3\nhi,0.6,2026-03-02 00:30,31,41,4\n",
    ),
    ("renewables.csv", "period,wind\n1,5\n2,6\n"),
    ("must_take.csv", "period,wind\n1,2\n2,\n"),
    ("renewable_buses.csv", "name,bus\nwind,n\nsun,s\n"),
    ("availability.csv", "period,A\n1,0\n2,\n"),
    ("cost_curves.csv", "name,mw,cost_per_h\nB,0,5\nB,100,1005\nB,200,3005\n"),
    ("startup_tiers.csv", "name,after_h,cost\nA,4,100\nA,8,200\n"),
    (
        "storage.csv",
        "name,bus,energy_mwh,charge_mw,discharge_mw,charge_efficiency,initial_mwh\nS,s,40,10,12,90%,8\n",
    ),
    ("buses.csv", "bus,load_share\nn,1\ns,3\n"),
    ("lines.csv", "name,from_bus,to_bus,reactance_pu,limit_mw\nL,n,s,0.1,80\n"),
];

/// A folder with these files, and the usual two unless they are replaced.
pub(crate) fn folder(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("generators.csv"), GENERATORS).unwrap();
    if !files.iter().any(|(name, _)| *name == "scenarios.csv") {
        std::fs::write(dir.path().join("demand.csv"), DEMAND).unwrap();
    }
    for (name, content) in files {
        std::fs::write(dir.path().join(name), content).unwrap();
    }
    dir
}

pub(crate) fn read_with(
    files: &[(&str, impl AsRef<[u8]>)],
    set: impl FnOnce(&mut ReadOptions, &std::path::Path),
) -> Result<Loaded, ReadError> {
    let (dir, mut options) = (folder(files), ReadOptions::default());
    set(&mut options, dir.path());
    case::read(&Source::from_arg(dir.path())?, &options)
}

#[track_caller]
pub(crate) fn loaded(files: &[(&str, impl AsRef<[u8]>)]) -> Loaded {
    read_with(files, |_, _| ()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub(crate) fn one(file: &str, content: impl AsRef<[u8]>) -> Case {
    loaded(&[(file, content)]).case
}

#[track_caller]
pub(crate) fn says(message: impl ToString, parts: &[&str]) {
    let message = message.to_string();
    for part in parts {
        assert!(message.contains(part), "expected {part:?} in:\n{message}");
    }
}

#[track_caller]
pub(crate) fn refused(file: &str, content: impl AsRef<[u8]>, parts: &[&str]) {
    says(read_with(&[(file, content)], |_, _| ()).unwrap_err(), parts);
}

/// The warnings for these files, one a line.
#[track_caller]
pub(crate) fn warnings(files: &[(&str, impl AsRef<[u8]>)]) -> String {
    loaded(files).warnings.iter().map(|warning| format!("{warning}\n")).collect()
}
