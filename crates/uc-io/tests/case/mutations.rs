//! Damaged files give a valid case or a message, and never a panic.

use uc_io::case::{self, Loaded, ReadError, ReadOptions, Source};

use crate::support::*;
use crate::{matpower, pglib, shapes};

const PIECES: &str =
    ",|;|\n|\r|\"|#|-|.|:|0|9|1e308|NaN|é|（|)|[|]|{|}|\0|/|T|time|hour|date|bus:|mw:| |%|=";

pub(crate) fn mutate(text: &str, random: &mut fastrand::Rng) -> Vec<u8> {
    let (mut bytes, pieces) = (text.as_bytes().to_vec(), Vec::from_iter(PIECES.split('|')));
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let reach = if random.u8(..8) == 0 { 200 } else { 3 };
        let end = (start + random.usize(..reach)).min(bytes.len());
        match random.u8(..8) {
            0 => drop(bytes.splice(start..end, [random.u8(..)])),
            1 => drop(bytes.drain(start..end)),
            _ => drop(bytes.splice(start..end, pieces[random.usize(..pieces.len())].bytes())),
        }
    }
    bytes
}

/// Whether a damaged file was read. Its case must then be valid, and else its message fit to show.
pub(crate) fn is_accepted(outcome: Result<Loaded, ReadError>) -> bool {
    match &outcome {
        Ok(found) => assert_eq!(found.case.validate(), Ok(())),
        Err(error) => {
            assert!(error.faults.iter().all(|fault| !fault.remedy.is_empty()));
            assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'));
        }
    }
    outcome.is_ok()
}

#[test]
fn damaged_files_are_read_or_refused() {
    let mut random = fastrand::Rng::with_seed(7);
    let dated = "date,hour,Load (MW)\n28/03/2026,24,\"1,200.5\"\n29/03/2026,1,$5\n";
    let others =
        [("case.json", pglib::SAMPLE), ("grid.m", matpower::SAMPLE), ("demand.csv", dated)];
    let (full, plain, mut accepted) = (folder(FULL), folder(&others), 0);
    let system = folder(SYSTEM);
    let samples = (FULL.iter().map(|file| (&full, file, 200)))
        .chain(others.iter().map(|file| (&plain, file, 200)))
        .chain(SYSTEM.iter().map(|file| (&system, file, 12)));
    for (dir, (name, text), rounds) in samples {
        let (path, mut options) = (dir.path().join(name), ReadOptions::default());
        options.network = name.ends_with(".m").then(|| path.clone());
        let source =
            Source::from_arg(if name.ends_with(".json") { &path } else { dir.path() }).unwrap();
        for _ in 0..rounds {
            std::fs::write(&path, mutate(text, &mut random)).unwrap();
            accepted += usize::from(is_accepted(case::read(&source, &options)));
        }
        std::fs::write(&path, text).unwrap();
    }
    assert!(accepted > 50, "only {accepted} damaged cases got past the readers");
}

#[test]
fn damaged_flags_and_reshaped_tables_are_read_or_refused() {
    let mut random = fastrand::Rng::with_seed(11);
    let days = shapes::by_day(
        "date,zone",
        &["2026-01-05,a", "2026-01-05,b"],
        &shapes::hours(|h| format!("{h}:00")),
    );
    let long = String::from_iter((1..=24).map(|t| format!("{t},sun,kW,5\n{t},wind,MW,7\n")));
    let files = [
        (
            "generators.csv",
            "R_ID,name,num_units,All,cost curve\n1,a,2,900,5+2P+1e-3P^2\n2,a,1,50,9P\n3,b,1,5,P\n",
        ),
        ("demand.csv", &days),
        ("sites.csv", &format!("period,name,unit,value\n{long}")),
        (
            "flags.txt",
            "--map total_mw=All # all\n--table 'renewables=sites.csv'\n--drop-rows R_ID=3 --shed-cost 9\n",
        ),
    ];
    let (dir, mut accepted) = (folder(&files), 0);
    let (source, options) = (Source::from_arg(dir.path()).unwrap(), ReadOptions::default());
    for (name, text) in files {
        for round in 0..100 {
            std::fs::write(dir.path().join(name), mutate(text, &mut random)).unwrap();
            accepted += usize::from(is_accepted(case::read(&source, &options)));
            if round % 10 == 0 {
                assert!(
                    !case::suggest_flags(&source, &options).concat().contains(char::is_control)
                );
            }
        }
        std::fs::write(dir.path().join(name), text).unwrap();
    }
    assert!(accepted > 20, "only {accepted} damaged cases got past the readers");
}
