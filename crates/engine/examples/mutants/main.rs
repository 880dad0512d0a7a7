//! The mutation benchmark: puts one or two bugs into each proved testcase, and repairs them.
//!
//!     cargo run --release --example mutants [SEED]

mod bugs;
mod subjects;

use std::collections::HashSet;
use std::error::Error;
use std::time::Duration;

use fastrand::Rng;
use margay_engine::{Settings, SourceFile, Status};

use subjects::Subject;

/// For each function: how many bugs each of its mutants has.
const BUGS: [usize; 5] = [1, 1, 1, 2, 2];
const MOST_ATTEMPTS: usize = 12;

fn main() -> Result<(), Box<dyn Error>> {
    let seed: u64 = std::env::args().nth(1).map_or(Ok(1), |seed| seed.parse())?;
    let mut settings = Settings::default();
    settings.timeout = Duration::from_secs(5);

    let subjects = subjects::subjects(&settings)?;
    let (mut mutants, mut proved, mut alike) = (0_u32, 0_u32, 0_u32);

    for (index, subject) in (0..).zip(&subjects) {
        let mut random = Rng::with_seed(seed * 1000 + index);
        let mut seen = HashSet::new();
        settings.functions = vec![subject.function.clone()];

        for count in BUGS {
            let attempts = (0..MOST_ATTEMPTS).filter_map(|_| mutant(subject, count, &mut random));
            let broken =
                attempts.filter(|(file, _)| seen.insert(file.text.clone())).find_map(|(file, kinds)| {
                    let report = margay_engine::repair(vec![file.clone()], &settings).ok()?;
                    report.results.first()?.counterexample.is_some().then_some((file, kinds, report))
                });
            let Some((file, kinds, report)) = broken else { continue };

            let result = &report.results[0];
            let is_alike =
                result.status != Status::Failed && subject.agrees_with(&report.files[0]) == Some(true);
            mutants += 1;
            proved += u32::from(result.status == Status::Proved);
            alike += u32::from(is_alike);

            if result.status != Status::Proved || !is_alike {
                let behaviour = if is_alike { "alike" } else { "differs" };
                println!("{}: {}, {behaviour} ({})", subject.function, result.status, kinds.join(", "));
                show("original", &subject.file, &file);
                show("mutant", &file, &subject.file);
                show("repair", &report.files[0], &file);
            }
        }
    }

    let share = |count: u32| 100.0 * f64::from(count) / f64::from(mutants);
    println!(
        "functions={} mutants={mutants} proved={:.1}% like_the_original={:.1}%",
        subjects.len(),
        share(proved),
        share(alike)
    );
    Ok(())
}

/// The subject's file with `count` bugs, if it is still well typed; and their kinds.
fn mutant(subject: &Subject, count: usize, random: &mut Rng) -> Option<(SourceFile, Vec<&'static str>)> {
    let mut loaded = margay_syntax::load(vec![subject.file.clone()]).ok()?;
    let (mut file, mut kinds) = (subject.file.clone(), Vec::new());

    for _ in 0..count {
        let id = subjects::find(&loaded.program, &subject.function)?;
        let (body, kind) = bugs::inject(&loaded.program, loaded.program[id].body.as_ref()?, random)?;

        let patch = loaded.writer().patch(id, &body, &Clone::clone)?;
        file = loaded.edited_files(&patch.edits).pop()?;
        loaded = margay_syntax::load(vec![file.clone()]).ok()?;
        kinds.push(kind);
    }
    Some((file, kinds))
}

/// Prints the lines of `file` that `other` does not have.
fn show(label: &str, file: &SourceFile, other: &SourceFile) {
    for line in file.text.lines().filter(|line| other.text.lines().all(|theirs| theirs != *line)) {
        println!("  {label:>8}: {}", line.trim());
    }
}
