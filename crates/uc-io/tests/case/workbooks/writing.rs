//! What only a workbook must get right. Every round trip of a folder is also made through one.

use calamine::{Data, Reader, Xlsx};
use uc_io::case;
use uc_model::{Case, Date, Generator, Security, Timestamp};

use crate::support::{SYSTEM, loaded, says};
use crate::writing::round_trip;

#[test]
fn names_stay_text_and_numbers_and_times_do_not() {
    let names = ["=1+1", "007", "_x0041_", "_x005F_x0041_", "<r>&</r>", "TRUE", "1e3", "-5", "@a"];
    let mut case = Case::new(names.map(|it| Generator::new(it, 0.0, 0.1 + 0.2)).into(), vec![0.1]);
    let date = Some(Date { year: 2026, month: 2, day: 1 });
    case.times = Some(vec![Timestamp { date, second_of_day: 43_200, utc_offset_minutes: None }]);
    round_trip(&case);
    let file = tempfile::NamedTempFile::new().unwrap();
    case::write_workbook(&case, file.path()).unwrap();
    let mut book: Xlsx<_> = calamine::open_workbook(file.path()).unwrap();
    let units = book.worksheet_range("generators").unwrap();
    for (row, name) in units.rows().skip(1).zip(names) {
        assert_eq!((&row[0], &row[2]), (&Data::String(name.into()), &Data::Float(0.1 + 0.2)));
    }
    let time = book.worksheet_range("demand").unwrap()[(1, 0)].clone();
    assert!(matches!(time, Data::DateTime(time) if time.as_f64() == 46054.5), "{time:?}");

    case.generators[0].name = "x".repeat(40_000);
    says(case::write_workbook(&case, file.path()).unwrap_err(), &["row 2 of the table generators"]);
    assert!(calamine::open_workbook::<Xlsx<_>, _>(file.path()).is_ok());
}

#[test]
fn every_kind_of_time_survives() {
    for year in [None, Some(1850), Some(1900), Some(2026), Some(9999)] {
        for (step, utc_offset_minutes) in [(1, None), (450, None), (3600, Some(-210))] {
            let mut case = Case::new(vec![Generator::new("A", 0.0, 9.0)], vec![5.0; 3]);
            let date = year.map(|year| Date { year, month: 2, day: 28 });
            let at = |t: u32| Timestamp { date, second_of_day: t * step, utc_offset_minutes };
            (case.times, case.step_minutes) =
                (Some((0..3).map(at).collect()), f64::from(step) / 60.0);
            round_trip(&case);
        }
    }
}

#[test]
fn rules_are_kept() {
    let mut case = loaded(SYSTEM).case;
    (case.rules.shed_cost, case.rules.carbon_price) = (Some(1000.0 / 3.0), 25.0);
    case.rules.security = Security::NMinus1;
    let dir = tempfile::tempdir().unwrap();
    case::write_workbook(&case, dir.path().join("case.xlsx")).unwrap();
    assert_eq!(case::open(dir.path().join("case.xlsx")).unwrap(), case);
}
