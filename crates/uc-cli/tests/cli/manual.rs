//! The commands in the README and the tutorial run, and print what the pages show.

use std::path::Path;

use crate::support::Desk;

/// Runs a page from top to bottom, and returns how many commands it has.
///
/// A `csv FILE` block is saved, a `sh` block is run, and a `text` block holds lines that the last
/// command printed. Where `exact` is false, only the first word of each of those lines must match.
fn follow(page: &str, exact: bool) -> usize {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(page);
    let text = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let (desk, mut printed, mut commands) = (Desk::new(), String::new(), 0);
    for block in text.split("```").skip(1).step_by(2) {
        let (heading, body) = block.split_once('\n').unwrap();
        match heading.split(' ').collect::<Vec<_>>()[..] {
            ["csv", file] => desk.write(file, body),
            ["sh", ref rest @ ..] => {
                let status = rest.last().map_or(0, |status| status.parse().unwrap());
                for line in body.lines().map(|line| line.split('#').next().unwrap()) {
                    let own =
                        ["uc ", "cargo run --release -- "].map(|start| line.strip_prefix(start));
                    if let Some(args) = own.into_iter().flatten().next() {
                        printed = desk.run(args, status).out;
                        commands += 1;
                    }
                }
            }
            ["text"] => {
                for line in body.lines() {
                    let shown = if exact { line } else { line.split(' ').next().unwrap() };
                    assert!(
                        printed.contains(shown),
                        "{page} shows {line:?}, which is not in:\n{printed}"
                    );
                }
            }
            _ => {}
        }
    }
    commands
}

#[test]
fn the_tutorial_prints_what_it_shows() {
    assert!(follow("docs/tutorial.md", true) >= 7);
}

/// Which of the schedules within the gap is found can differ between processors.
#[test]
fn the_readme_runs() {
    assert!(follow("README.md", false) >= 4);
}
