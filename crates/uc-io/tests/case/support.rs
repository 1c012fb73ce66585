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

/// These files have exactly one fault, which says all this.
#[track_caller]
pub(crate) fn has_one_fault(files: &[(&str, &str)], parts: &[&str]) {
    let Err(error) = read_with(files, |_, _| ()) else { panic!("accepted: {files:?}") };
    assert_eq!(error.faults.len(), 1, "{error}");
    says(&error.faults[0], parts);
}

/// What a MWh from a unit with no curve costs, with its fuel.
pub(crate) fn cost_per_mwh(case: &Case, unit: usize) -> f64 {
    let uc_model::Generator { linear_cost, fuel, .. } = &case.generators[unit];
    let named = case.fuels.iter().find(|it| Some(&it.name) == fuel.name.as_ref());
    let price = fuel.price.or(named.map(|it| it.price)).filter(|_| !fuel.is_in_linear_cost);
    linear_cost + fuel.heat_rate * price.unwrap_or(0.0)
}

/// A case that uses every table that `FULL` lacks.
pub(crate) const SYSTEM: &[(&str, &str)] = &[
    (
        "generators.csv",
        "name,type,bus,count,committable,p_min_pu,p_max_mw,fuel,heat_rate,startup_fuel,om_cost,linear_cost\n\
         ct,gas,n,2,,0.25,100,gas,9,20,3,\nsteam,coal,s,,,0.5,200,coal,,,1,\nimport,,z,,no,,50,,,,,70\n",
    ),
    ("fuels.csv", "name,price,co2_t\ngas,4,0.05\ncoal,2,0.1\n"),
    ("cost_curves.csv", "name,mw,fuel_per_h\nsteam,100,1200\nsteam,150,1700\nsteam,200,2000\n"),
    ("renewables.csv", "period,farm (pu)\n1,0.5\n2,0.25\n"),
    ("renewable_buses.csv", "name,bus,type,p_max_mw\nfarm,z,wind,40\n"),
    (
        "storage.csv",
        "name,type,bus,energy_mwh,discharge_mw,min_mwh,inflow_mw,loss_per_h,discharge_cost,cyclic\nlake,hydro,n,400,30,10%,5,0.01,2,yes\n",
    ),
    ("buses.csv", "bus,load_share\nn,1\ns,3\nz,0\n"),
    (
        "lines.csv",
        "name,from_bus,to_bus,reactance_pu,limit_mw,overload_cost,phase_shift_deg,in_service\nL1,n,s,0.1,80,300,2,\nL2,n,s,0.1,80,,,no\n",
    ),
    (
        "links.csv",
        "name,from_bus,to_bus,max_mw,reverse_mw,efficiency,cost\ncable,z,s,60,20,0.95,1\n",
    ),
    ("contingencies.csv", "line\nL1\nL2\n"),
    ("bids.csv", "name,bus,max_mw,value\nmill,s,25,45\n"),
    (
        "reserves.csv",
        "name,amount_mw,direction,response_min,shortfall_cost,counts_towards\nfast,5,,5,900,spin\nspin,15,up,,,\nfoot,4,down,,,\n",
    ),
    (
        "reserve_offers.csv",
        "reserve,name,max_mw,cost,offline_mw\nspin,ct,,2,10\nspin,ct-2,8,,\nfast,hydro,,,\n",
    ),
    ("budgets.csv", "name,of,members,every_h,max,overrun_cost\ncap,co2,gas|steam,2,500,80\n"),
    ("constraints.csv", "name,max\ntie,900\n"),
    ("constraint_terms.csv", "constraint,name,of\ntie,cable,flow\ntie,wind,output\ntie,ct,on\n"),
    ("generators-linear_cost.csv", "period,import\n1,\n2,90\n"),
    ("generators-no_load_cost.csv", "period,steam\n1,7\n2,\n"),
    ("generators-startup_cost.csv", "period,ct\n1,11\n2,12\n"),
    ("generators-p_min_mw.csv", "period,steam\n1,60%\n2,\n"),
    ("generators-on.csv", "period,ct,ct-1\n1,1,0\n2,,\n"),
    ("fuels-price.csv", "period,gas\n1,\n2,6\n"),
    ("reserves-amount_mw.csv", "period,spin\n1,20\n2,\n"),
    ("storage-inflow_mw.csv", "period,lake\n1,\n2,9\n"),
    ("lines-limit_mw.csv", "period,L1,L2\n1,70,70\n2,,\n"),
    ("storage-min_mwh.csv", "period,lake\n1,2\n2,\n"),
    ("storage-discharge_mw.csv", "period,lake\n1,\n2,4\n"),
    ("storage-hours.csv", "period,lake\n1,3\n2,\n"),
    ("links-max_mw.csv", "period,cable\n1,0\n2,\n"),
    ("links-cost.csv", "period,cable\n1,\n2,8\n"),
    ("bids-max_mw.csv", "period,mill\n1,\n2,10\n"),
    ("bids-value.csv", "period,mill\n1,30\n2,\n"),
];

/// `SYSTEM`, with one text in one file replaced.
#[track_caller]
pub(crate) fn system_with(file: &str, from: &str, to: &str) -> Result<Loaded, ReadError> {
    let (_, text) = SYSTEM.iter().find(|it| it.0 == file).unwrap();
    assert!(text.contains(from), "{file} has no {from}");
    read_with(&[SYSTEM, &[(file, &text.replacen(from, to, 1))]].concat(), |_, _| ())
}
