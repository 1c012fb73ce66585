//! Times the engine on an MPS file, without the time to start a process and read the file.
//!
//! Usage: `time_qp FILE THREADS [relax]`. It prints one line of JSON, for `bench/engine.py`.

use std::error::Error;
use std::time::{Duration, Instant};

use mbqp::{Method, Settings};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [file, threads, rest @ ..] = &arguments[..] else {
        return Err("usage: time_qp FILE THREADS [relax]".into());
    };
    rayon::ThreadPoolBuilder::new().num_threads(threads.parse()?).build_global()?;
    let model = mbqp::mps::parse(&std::fs::read(file)?)?;
    let mut settings = Settings::default();
    // This is the accuracy that Clarabel works to by default.
    settings.tolerance = 1e-8;
    if !rest.is_empty() {
        settings.method = Method::Relaxation;
    }
    // A quick solve is repeated, and its best time counts.
    let (began, mut best) = (Instant::now(), Duration::MAX);
    let solution = loop {
        let run = Instant::now();
        let solution = mbqp::solve(&model.problem, &settings)?;
        best = best.min(run.elapsed());
        if began.elapsed() > Duration::from_millis(100) {
            break solution;
        }
    };
    let objective = solution.objective.map_or("null".to_owned(), |value| value.to_string());
    let (status, seconds) = (solution.status, best.as_secs_f64());
    println!(r#"{{"status":"{status}","objective":{objective},"seconds":{seconds}}}"#);
    Ok(())
}
