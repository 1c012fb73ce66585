use std::fs;
use std::path::Path;

use uc_io::result::{read, write_folder};
use uc_model::{Solution, Status};

use crate::{plain, rich};

fn listing(folder: &Path) -> String {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names.join(" ")
}

#[test]
fn a_later_result_leaves_no_stale_table_and_spares_the_case() {
    let (folder, (case, solution)) = (tempfile::tempdir().unwrap(), rich());
    let folder = folder.path();
    fs::write(folder.join("lines.csv"), "mine").unwrap();
    write_folder(folder, &case, &solution).unwrap();
    assert_eq!(
        listing(folder),
        "bus_prices.csv line_flows.csv lines.csv result.json schedule.csv system_totals.csv \
         unit_totals.csv windows.csv"
    );
    assert_eq!(read(folder, &case).unwrap().solution, solution);
    assert_eq!(
        read(folder.join("schedule.csv"), &case).unwrap().solution.timelines,
        solution.timelines
    );
    assert!(
        fs::read_to_string(folder.join("unit_totals.csv")).unwrap().starts_with("\u{feff}name,")
    );

    write_folder(folder, &case, &Solution::new(Status::Unknown)).unwrap();
    assert_eq!(listing(folder), "lines.csv result.json");
    assert_eq!(fs::read_to_string(folder.join("lines.csv")).unwrap(), "mine");
}

#[test]
fn the_tables_add_up() {
    let (parent, (case, solution)) = (tempfile::tempdir().unwrap(), plain());
    let folder = parent.path().join("new/out");
    write_folder(&folder, &case, &solution).unwrap();
    let line = |name: &str, at: usize| {
        fs::read_to_string(folder.join(name)).unwrap().lines().nth(at).unwrap().to_owned()
    };
    assert_eq!(line("unit_totals.csv", 1), "A,1,2,110.5,0,2210,90,0,2300,,,,");
    assert_eq!(line("system_totals.csv", 2), "2,1,60.5,60.5,0,0,0,0,0,0,0,,");
}
