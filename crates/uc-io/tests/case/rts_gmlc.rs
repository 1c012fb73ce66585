//! Cases laid out as RTS-GMLC is.

use std::path::Path;

use tempfile::TempDir;
use uc_io::case::{self, Loaded, ReadError, ReadOptions, Source};
use uc_model::{Case, Direction, StartupTier};

use crate::mutations::mutate;
use crate::support::says;
use crate::writing::round_trip;

const GEN: &str = "SourceData/gen.csv";
const POINTERS: &str = "SourceData/timeseries_pointers.csv";
const RESERVES: &str = "SourceData/reserves.csv";
const LOAD: &str = "Series/load.csv";
const POWER: &str = "Series/power.csv";

const FILES: &[(&str, &str)] = &[
    ("SourceData/bus.csv", "Bus ID,MW Load,MW Shunt G,Area\n11,10,0,1\n12,30,0,1\n21,5,2,2\n"),
    (
        "SourceData/branch.csv",
        "UID,From Bus,To Bus,X,Cont Rating,STE Rating,Tr Ratio\nA,11,12,0.1,90,120,0\nB,12,21,0.25,80,99,2\n",
    ),
    ("SourceData/dc_branch.csv", "UID,From Bus,To Bus,MW Load\nD,11,21,25\n"),
    (
        GEN,
        "GEN UID,Bus ID,Unit Type,Category,Fuel,PMax MW,PMin MW,Min Down Time Hr,Min Up Time Hr,\
         Ramp Rate MW/Min,Start Time Cold Hr,Start Time Warm Hr,Start Time Hot Hr,\
         Start Heat Cold MBTU,Start Heat Warm MBTU,Start Heat Hot MBTU,Non Fuel Start Cost $,\
         Non Fuel Shutdown Cost $,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,Output_pct_2,HR_avg_0,\
         HR_incr_1,HR_incr_2,VOM,Emissions CO2 Lbs/MMBTU,Pump Load MW,Storage Roundtrip Efficiency\n\
         steam,11,STEAM,Oil ST,Oil,100,25,3,6,2,9,5,1,400,300,200,50,7,2,0.25,0.5,1,12000,8000,9000,1.5,170,0,0\n\
         ct,21,CT,Oil CT,Oil,40,20,2.5,1,4,2,1,0,30,20,10,0,0,3,0.5,1,NA,14000,10000,NA,0,160,0,0\n\
         wind,12,WIND,Wind,Wind,60,0,0,0,60,0,0,0,0,0,0,0,0,0,0,0,NA,0,0,NA,0,0,0,0\n\
         river,12,ROR,Hydro,Hydro,20,0,0,0,20,0,0,0,0,0,0,0,0,0,1,0,NA,0,0,NA,0,0,0,0\n\
         tower,21,CSP,CSP,Solar,50,5,1,1,2,0,0,0,0,0,0,0,0,0,0,0,NA,0,0,NA,1.25,0,0,0\n\
         cell,11,STORAGE,Storage,Storage,10,0,0,0,10,0,0,0,0,0,0,0,0,0,0,0,NA,0,0,NA,0,0,8,75\n\
         spinner,11,SYNC_COND,None,None,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,NA,0,0,NA,0,0,0,0\n",
    ),
    (
        "SourceData/storage.csv",
        "GEN UID,Storage,Max Volume GWh,Initial Volume GWh,position\n\
         tower,salt,0.25,0,head\ncell,low,9,9,tail\ncell,high,0.04,0.02,head\n",
    ),
    (
        RESERVES,
        "Reserve Product,Timeframe (sec),Requirement (MW),Eligible Regions,Eligible Device Categories,\
         Eligible Device SubCategories,Direction\n\
         Spin,600,4,1,(Generator),\"(Oil ST,Oil CT,Wind,Hydro)\",Up\n\
         Reg,300,3,\"(1,2)\",(Generator),\"(Oil CT,CSP)\",Down\n",
    ),
    (
        POINTERS,
        "Simulation,Category,Object,Parameter,Scaling Factor,Data File\n\
         DAY_AHEAD,Area,1,MW Load,99,../SERIES/Load.csv\n\
         DAY_AHEAD,Area,2,MW Load,99,..\\Series\\load.csv\n\
         DAY_AHEAD,Generator,wind,PMax MW,60,../Series/power.csv\n\
         DAY_AHEAD,Generator,river,PMax MW,20,../Series/power.csv\n\
         DAY_AHEAD,Generator,river,PMin MW,20,../Series/power.csv\n\
         DAY_AHEAD,Generator,salt,Natural_Inflow,50,../Series/power.csv\n\
         DAY_AHEAD,Reserve,Reg,Requirement,1,../Series/reg.csv\n\
         REAL_TIME,Area,1,MW Load,99,../Series/absent.csv\n",
    ),
    (LOAD, "Year,Month,Day,Period,1,2\n2024,2,28,24,80,10\n2024,2,29,1,100,20.5\n"),
    (POWER, "Year,Month,Day,Period,tower,river,wind\n2024,2,28,24,0,6,30\n2024,2,29,1,9,7,40\n"),
    (
        "Series/reg.csv",
        "Year,Month,Day,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24\n\
         2024,2,28,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,5\n\
         2024,2,29,6,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0\n",
    ),
];

/// The files under `RTS_Data`, with one text in one of them replaced.
#[track_caller]
fn folder_with(file: &str, from: &str, to: &str) -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    for &(name, text) in FILES {
        assert!(name != file || text.contains(from), "{file} has no {from}");
        let path = dir.path().join("RTS_Data").join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, if name == file { text.replacen(from, to, 1) } else { text.into() })
            .unwrap();
    }
    dir
}

fn read(path: &Path) -> Result<Loaded, ReadError> {
    case::read(&Source::from_arg(path)?, &ReadOptions::default())
}

#[track_caller]
fn edited(file: &str, from: &str, to: &str) -> Result<Loaded, ReadError> {
    read(folder_with(file, from, to).path())
}

fn sample() -> Case {
    let found = edited("", "", "").unwrap();
    assert_eq!(found.warnings, []);
    found.case
}

fn curve(case: &Case, unit: usize) -> Vec<(f64, f64)> {
    case.generators[unit].fuel.curve.iter().map(|it| (it.mw, it.fuel_per_h)).collect()
}

#[test]
fn any_of_its_folders_may_be_named_and_it_survives_the_writer() {
    let dir = folder_with("", "", "");
    for inner in ["RTS_Data", "RTS_Data/SourceData"] {
        assert_eq!(read(&dir.path().join(inner)).unwrap().case, sample());
    }
    round_trip(&sample());
}

#[test]
fn thermal_units_burn_fuel_by_their_heat_rates() {
    let case = sample();
    let [steam, ct] = &case.generators[..] else { panic!("{:?}", case.generators) };
    assert_eq!(curve(&case, 0), [(25.0, 300.0), (50.0, 500.0), (100.0, 950.0)]);
    assert_eq!((steam.linear_cost, steam.shutdown_cost), (1.5, 7.0));
    assert_eq!((steam.ramp_up_mw_per_h, steam.startup_limit_mw), (Some(120.0), Some(25.0)));
    assert_eq!((steam.min_up_h, steam.min_down_h, steam.initial_h), (6.0, 3.0, Some(6.0)));
    assert_eq!((steam.startup_cost, steam.fuel.startup), (50.0, 200.0));
    let tier = |after_h, cost| StartupTier { after_h, cost };
    assert_eq!(steam.startup_tiers, [tier(5.0, 250.0), tier(9.0, 450.0)]);
    // Its minimum down time outlasts every start time, so each start is cold.
    assert_eq!((ct.fuel.startup, ct.startup_tiers.len()), (30.0, 0));
    let fuels = case.fuels.iter().map(|it| (&*it.name, it.price, (it.co2_t * 1e5).round()));
    assert_eq!(Vec::from_iter(fuels), [("Oil 160 lb", 3.0, 7257.0), ("Oil 170 lb", 2.0, 7711.0)]);

    let one_fuel = edited(GEN, ",160,", ",170,").unwrap().case;
    assert_eq!((&*one_fuel.fuels[0].name, one_fuel.fuels[0].price), ("Oil", 2.0));
    assert_eq!(one_fuel.generators[1].fuel.price, Some(3.0));
}

#[test]
fn load_is_spread_by_area_over_the_grid() {
    let case = sample();
    assert_eq!(case.times.as_ref().unwrap()[0].to_string(), "2024-02-28 23:00");
    let by_bus = case.scenarios[0].bus_demand_mw.as_ref().unwrap();
    assert_eq!(by_bus, &[[20.0, 25.0], [60.0, 75.0], [12.0, 22.5]]);
    let lines = case.lines().iter().map(|it| (it.reactance_pu, it.limit_mw, it.emergency_limit_mw));
    let expected = [(0.1, Some(90.0), Some(120.0)), (0.5, Some(80.0), Some(99.0))];
    assert_eq!(Vec::from_iter(lines), expected);
    assert_eq!((case.links()[0].max_in(0), case.links()[0].reverse_in(0)), (25.0, 25.0));
}

#[test]
fn sources_stores_and_products_follow_the_pointers() {
    let case = sample();
    assert_eq!(case.scenarios[0].renewable_mw, [[30.0, 40.0], [6.0, 7.0]]);
    let taken = case.renewables.iter().map(|it| it.must_take_mw.clone());
    assert_eq!(Vec::from_iter(taken), [None, Some(vec![6.0, 7.0])]);
    let [tower, cell] = &case.storage[..] else { panic!("{:?}", case.storage) };
    assert_eq!((tower.energy_mwh, tower.charge_mw, tower.discharge_mw), (250.0, 0.0, 50.0));
    assert_eq!((tower.inflow_in(1), tower.discharge_cost), (9.0, 1.25));
    assert_eq!((cell.energy_mwh, cell.initial_mwh), (40.0, 20.0));
    assert_eq!((cell.charge_mw, cell.charge_efficiency), (8.0, 0.75));

    let [spin, reg] = &case.reserves[..] else { panic!("{:?}", case.reserves) };
    assert_eq!((spin.amount_in(1), spin.response_min), (4.0, Some(10.0)));
    assert_eq!((reg.amount_in(0), reg.amount_in(1), reg.direction), (5.0, 6.0, Direction::Down));
    let offers = case.reserves.iter().flat_map(|it| &it.offers).map(|it| (&*it.name, it.max_mw));
    let expected = [("steam", None), ("wind", None), ("ct", None), ("tower", Some(10.0))];
    assert_eq!(Vec::from_iter(offers), expected);
}

#[test]
fn edits_are_followed() {
    let lower = edited(GEN, "100,25,", "100,20,").unwrap();
    assert_eq!(curve(&lower.case, 0)[..2], [(20.0, 260.0), (25.0, 300.0)]);
    says(&lower.warnings[0], &["line 2, column Output_pct_0", "extended down"]);

    let priced = edited(GEN, "NA,0,0,NA,0,0,0,0\nriver", "NA,0,0,NA,4,0,0,0\nriver").unwrap().case;
    let wind = &priced.generators[2];
    assert_eq!((wind.committable, wind.linear_cost), (false, 4.0));
    assert_eq!(wind.availability_mw, Some(vec![30.0, 40.0]));
    round_trip(&priced);

    let derated = edited(POINTERS, "Reserve,Reg,Requirement", "Generator,ct,PMax MW").unwrap().case;
    assert_eq!(derated.generators[1].availability_mw, Some(vec![5.0, 6.0]));
    assert_eq!(edited(GEN, "Wind,60,", "Wind,0,").unwrap().case.renewables.len(), 1);
    for (file, from, to, message) in [
        (POINTERS, "river,PMin", "rivet,PMin", "no thermal unit or source"),
        (GEN, "Wind,60,", "Wind,35,", "series that reaches 40 MW"),
        (GEN, ",VOM,", ",V,", "no column \"VOM\", so it counts as 0"),
        (RESERVES, "Wind,", "Wnid,", "Did you mean \"Wind\"?"),
    ] {
        says(&edited(file, from, to).unwrap().warnings[0], &[message]);
    }
}

#[test]
fn faults_name_their_cells() {
    for (file, from, to, message) in [
        (GEN, "100,25,", "100,x,", "gen.csv, line 2, column PMin MW, value \"x\""),
        (GEN, "ct,21,", "ct,22,", "gen.csv, line 3, column Bus ID, value \"22\""),
        (GEN, "ct,21,", "wind,21,", "is also the name on line 3"),
        (GEN, ",STEAM,", ",STAEM,", "Did you mean \"STEAM\"?"),
        (GEN, "HR_avg_0", "HR_av_0", "if \"HR_av_0\" is meant"),
        (GEN, "0.5,1,12000", "0.5,0.9,12000", "does not end at PMax MW"),
        (GEN, "8,75", "8,0.75", "Give a percentage"),
        (POINTERS, "power.csv", "pwer.csv", "line 4, column Data File"),
        (POINTERS, "wind,PMax MW", "wind,VOM", "cannot vary in time"),
        (POINTERS, "Area,2", "Area,3", "no bus in bus.csv has this Area"),
        (RESERVES, "(Oil CT,CSP)", "(Hydro)", "no unit whose output can vary"),
        (RESERVES, "Down", "Dwn", "Write Up or Down"),
        (LOAD, "29,1,", "29,2,", "is not the period after 2024-02-28 23:00"),
        (LOAD, "2,29,", "2,30,", "is not a date"),
        (LOAD, "28,24,", "28,25,", "count from 1 to 24"),
        (POWER, ",wind", ",gale", "has no column \"wind\""),
        (POWER, ",40", ",-4", "power.csv, line 3, column wind, value \"-4\""),
    ] {
        says(edited(file, from, to).unwrap_err(), &[message]);
    }
}

#[test]
fn a_fault_in_a_series_spoils_only_its_own_periods() {
    for (from, to, message) in [(",40", ",", "is empty"), ("29,1,", "27,1,", "lacks the periods")] {
        let dir = folder_with(POWER, from, to);
        let source = Source::from_arg(dir.path()).unwrap();
        let part = |periods| case::read_part(&source, &ReadOptions::default(), |_| periods);
        assert_eq!(part(0..1).unwrap().case, sample().window(0..1).unwrap());
        says(part(1..2).unwrap_err(), &[message]);
    }
}

#[test]
fn damaged_files_are_read_or_refused() {
    let (dir, mut random, mut accepted) = (folder_with("", "", ""), fastrand::Rng::with_seed(3), 0);
    for &(name, text) in FILES {
        let path = dir.path().join("RTS_Data").join(name);
        for _ in 0..if name == GEN { 50 } else { 10 } {
            std::fs::write(&path, mutate(text, &mut random)).unwrap();
            match read(dir.path()) {
                Ok(found) => {
                    assert_eq!(found.case.validate(), Ok(()));
                    accepted += 1;
                }
                Err(error) => {
                    assert!(!error.to_string().contains("no such file, folder"), "{error}")
                }
            }
        }
        std::fs::write(&path, text).unwrap();
    }
    assert!(accepted > 10, "only {accepted} damaged cases got past the reader");
}
