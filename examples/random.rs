//! Solves random models of the class, and examines each result with code that shares nothing with the solver.

#[path = "../tests/support/mod.rs"]
pub mod support;

use std::collections::BTreeMap;
use std::process::{Command, ExitCode};
use std::sync::Mutex;
use std::time::Duration;
use std::{env, thread};

use serde::{Deserialize, Serialize};
use support::examine::Examination;
use support::families::{FAMILIES, family_of, generate};

const USAGE: &str = "\
usage: npm run random -- [COUNT [FIRST]] [--family NAME]   examine COUNT models (2000) from the seed FIRST (0)
       npm run random -- --seed SEED                       examine one model in this process
       npm run random -- --show SEED                       print the text of one model";

const DEFAULT_COUNT: usize = 2000;
/// The share of the models that must end solved and proved, with efficient points.
const REQUIRED: f64 = 0.999;
/// Every model is small enough to take a fraction of this many seconds.
const TIME_LIMIT: f64 = 10.0;
/// A process that still runs after this long has ignored its time limit.
const PATIENCE: Duration = Duration::from_secs(40);

#[derive(Default, Serialize, Deserialize)]
struct Report {
    /// The kind of failure and what shows it.
    failure: Option<(String, String)>,
    unsound: bool,
    rays: usize,
    milliseconds: f64,
}

impl Report {
    fn failed(kind: &str, detail: String) -> Self {
        Self { failure: Some((kind.into(), detail)), ..Self::default() }
    }
}

fn examine(seed: u64) -> Report {
    let model = generate(seed);
    let mut options = model.options();
    options.time_limit = TIME_LIMIT;
    let solution = match paretoscope::solve(&model.to_string(), &options) {
        Ok(solution) => solution,
        Err(error) => return Report::failed("Refused", format!("{:?}: {error}", error.kind)),
    };
    let failure = Examination::new(&model, &solution).and_then(|examination| examination.in_class()).err();
    Report {
        unsound: failure.as_ref().is_some_and(|failure| failure.fault.is_unsound()),
        failure: failure.map(|failure| (format!("{:?}", failure.fault), failure.detail)),
        rays: solution.subproblems,
        milliseconds: solution.milliseconds,
    }
}

fn finish_with(report: &Report) -> ! {
    println!("{}", serde_json::to_string(report).expect("a report is plain data"));
    std::process::exit(report.failure.is_some().into())
}

fn examine_here(seed: u64) -> ! {
    thread::spawn(|| {
        thread::sleep(PATIENCE);
        finish_with(&Report::failed("Hang", format!("no result in {PATIENCE:?}")))
    });
    finish_with(&examine(seed))
}

/// Release builds abort on a panic, and a hung thread cannot be ended, so each model gets a process.
fn examine_apart(seed: u64) -> Report {
    let program = env::current_exe().expect("the program's path is known");
    let output = Command::new(program).args(["--seed", &seed.to_string()]).output().expect("the program starts");
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| {
        let message: Vec<&str> = str::from_utf8(&output.stderr).unwrap_or_default().trim().lines().take(2).collect();
        Report::failed("Panic", format!("{}: {}", output.status, message.join(" ")))
    })
}

fn examine_all(seeds: Vec<u64>) -> BTreeMap<u64, Report> {
    let (waiting, reports) = (Mutex::new(seeds.into_iter()), Mutex::new(BTreeMap::new()));
    let next = || waiting.lock().unwrap().next();
    let work = || {
        while let Some(seed) = next() {
            let report = examine_apart(seed);
            if let Some((kind, detail)) = &report.failure {
                let mark = if report.unsound { "UNSOUND " } else { "" };
                println!("seed {seed} ({}): {mark}{kind}: {detail}", family_of(seed).name);
            }
            reports.lock().unwrap().insert(seed, report);
        }
    };
    thread::scope(|scope| {
        (0..thread::available_parallelism().map_or(1, usize::from)).for_each(|_| drop(scope.spawn(work)))
    });
    reports.into_inner().unwrap()
}

fn print_row(name: &str, reports: &[&Report]) {
    let mut kinds = BTreeMap::<&str, usize>::new();
    for (kind, _) in reports.iter().filter_map(|report| report.failure.as_ref()) {
        *kinds.entry(kind).or_default() += 1;
    }
    let failures: Vec<String> = kinds.iter().map(|(kind, count)| format!("{kind} {count}")).collect();
    println!(
        "| {name:<15} | {:>6} | {:>6} | {:>9} | {:>10.0} | {} |",
        reports.len(),
        reports.len() - kinds.values().sum::<usize>(),
        reports.iter().map(|report| report.rays).max().unwrap_or(0),
        reports.iter().map(|report| report.milliseconds).fold(0.0, f64::max),
        failures.join(", "),
    );
}

fn summarise(reports: &BTreeMap<u64, Report>) -> ExitCode {
    println!("\n| Family          | Models | Passed | Most rays | Longest ms | Failures |\n|---|--:|--:|--:|--:|---|");
    for family in &FAMILIES {
        let own = reports.iter().filter(|(seed, _)| family_of(**seed).name == family.name);
        let own: Vec<&Report> = own.map(|(_, report)| report).collect();
        if !own.is_empty() {
            print_row(family.name, &own);
        }
    }
    print_row("all", &reports.values().collect::<Vec<_>>());
    let unsound = reports.values().filter(|report| report.unsound).count();
    let share = reports.values().filter(|report| report.failure.is_none()).count() as f64 / reports.len() as f64;
    println!("\n{unsound} unsound (none may be); {:.2}% passed ({}% must)", 100.0 * share, 100.0 * REQUIRED);
    ExitCode::from(u8::from(unsound > 0 || share < REQUIRED))
}

fn number<T: std::str::FromStr>(text: &str) -> Result<T, String> {
    text.parse().map_err(|_| format!("“{text}” is not a whole number"))
}

fn run(arguments: &[&str]) -> Result<ExitCode, String> {
    let (numbers, family) = match arguments {
        ["--help"] => {
            println!("{USAGE}");
            return Ok(ExitCode::SUCCESS);
        }
        ["--seed", seed] => examine_here(number(seed)?),
        ["--show", seed] => {
            let (family, model) = (family_of(number(seed)?), generate(number(seed)?));
            print!("# Seed {seed} ({}), examined at a tolerance of {}%\n{model}", family.name, model.percent());
            return Ok(ExitCode::SUCCESS);
        }
        [numbers @ .., "--family", name] => (numbers, Some(*name)),
        numbers => (numbers, None),
    };
    let names = FAMILIES.map(|family| family.name);
    if let Some(unknown) = family.filter(|name| !names.contains(name)) {
        return Err(format!("no family is named “{unknown}”; they are {}", names.join(", ")));
    }
    let (count, first) = match numbers {
        [] => (DEFAULT_COUNT, 0),
        [count] => (number(count)?, 0),
        [count, first] => (number(count)?, number(first)?),
        _ => return Err("too many arguments".into()),
    };
    if count == 0 {
        return Err("the count must be at least 1".into());
    }
    let seeds = (first..).filter(|&seed| family.is_none_or(|name| family_of(seed).name == name));
    Ok(summarise(&examine_all(seeds.take(count).collect())))
}

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()).unwrap_or_else(|complaint| {
        eprintln!("{complaint}\n{USAGE}");
        ExitCode::from(2)
    })
}
