//! The evaluator, every solver and the JVM agree on generated programs.

mod support;

use std::process::Command;
use std::sync::LazyLock;

use margay_engine::{Evaluation, Settings, SourceFile, evaluate};
use support::expressions::Sample;
use support::{margay, on, program};

const SAMPLES: u64 = 300;

/// Each sample, with its value as Scala if the evaluator gives one.
static EVALUATED: LazyLock<Vec<(Sample, Option<String>)>> = LazyLock::new(|| {
    let evaluated = |sample: Sample| {
        let file = SourceFile::new("Sample.scala", &program(&sample.definition("f", "true")));
        match evaluate(vec![file], &sample.call("f"), &Settings::default()) {
            Ok(Evaluation::Value { text, .. }) => (sample, Some(text)),
            Ok(Evaluation::Failed(_)) => (sample, None),
            other => panic!("{}: {other:?}", sample.body),
        }
    };
    (0..SAMPLES).map(Sample::new).map(evaluated).collect()
});

/// The solver must prove the evaluator's value, and must not prove where the evaluator fails.
fn agrees(solver: &str, count: usize) {
    let samples = &EVALUATED[..count];
    let definition = |(index, (sample, value)): (usize, &(Sample, Option<String>))| match value {
        Some(value) => sample.definition(&format!("f{index}"), &format!("r == ({value})")),
        None => sample.definition(&format!("f{index}"), "true"),
    };

    let run =
        on("verify", &samples.iter().enumerate().map(definition).collect::<String>(), &["--solver", solver]);
    assert_eq!(run.results().len(), count, "{}", run.stdout);

    let mut open = 0;
    for ((sample, value), status) in samples.iter().zip(run.statuses()) {
        open += usize::from(status == "unknown");
        assert!(
            status == "unknown" || status == if value.is_some() { "valid" } else { "invalid" },
            "{solver}: {} at {:?} is {status}",
            sample.body,
            sample.args
        );
    }
    assert!(open * 10 <= count, "{solver} left {open} of {count} open");
}

#[test]
fn the_library_agrees_with_the_evaluator() {
    agrees("z3", SAMPLES as usize);
}

#[test]
fn child_processes_agree_with_the_evaluator() {
    agrees("smt-z3", 80);
    agrees("smt-cvc5", 80);
}

#[test]
fn the_jvm_agrees_with_the_evaluator() {
    let failures = EVALUATED.iter().filter(|(_, value)| value.is_none()).count();
    assert!((10..100).contains(&failures), "{failures} samples fail");

    let check = |(index, (sample, value)): (usize, &(Sample, Option<String>))| {
        let call = sample.call(&format!("f{index}"));
        let agrees = value
            .as_ref()
            .map_or(format!("scala.util.Try({call}).isFailure"), |value| format!("{call} == ({value})"));
        format!(
            "{}println(if ({agrees}) \"same\" else \"f{index} differs\")\n",
            sample.definition(&format!("f{index}"), "true")
        )
    };
    let checks: String = EVALUATED.iter().enumerate().map(check).collect();

    let folder = tempfile::tempdir().unwrap();
    margay(&["library", folder.path().to_str().unwrap()]);
    std::fs::write(
        folder.path().join("Test.scala"),
        program(&format!("{checks}def main(args: Array[String]): Unit = ()")),
    )
    .unwrap();

    let script = "scalac -nowarn -d . $(find . -name '*.scala') && scala -cp . Test";
    let output = Command::new("sh").args(["-c", script]).current_dir(&folder).output().unwrap();
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        "same\n".repeat(SAMPLES as usize),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
