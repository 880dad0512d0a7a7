//! `margay bench`, on this machine and through GNU parallel.

mod support;

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;
use support::{command, finish, library, margay, root, text};

const TASKS: [&str; 2] = ["testcases/synth/Clamp.scala", "testcases/synth/RunLength.scala"];
const EXPERIMENTS: [&str; 3] =
    ["--config", "experiments/ablation/1-size-5.toml", "experiments/ablation/6-everything.toml"];

fn results(out: &Path) -> Vec<Value> {
    let lines = std::fs::read_to_string(out.join("results.jsonl")).unwrap();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn outcomes(out: &Path) -> Vec<String> {
    let line = |result: &Value| {
        format!("{} {} {}", text(&result["task"]), text(&result["experiment"]), text(&result["status"]))
    };
    results(out).iter().map(line).collect()
}

fn arguments(out: &Path) -> Vec<&str> {
    [&["bench", "--timeout=1.5", "--out", out.to_str().unwrap()], &TASKS[..], &EXPERIMENTS].concat()
}

const EXPECTED: [&str; 4] = [
    "Clamp 1-size-5 proved",
    "Clamp 6-everything proved",
    "RunLength 1-size-5 timeout",
    "RunLength 6-everything proved",
];

#[test]
fn an_interrupted_run_goes_on_where_it_was() {
    let out = tempfile::tempdir().unwrap();
    let args = [arguments(out.path()), vec!["--repeats=2"]].concat();
    let finished = || out.path().join("cells").read_dir().map_or(0, Iterator::count);

    let mut first = command(&args).stderr(Stdio::null()).spawn().unwrap();
    while finished() < 3 && first.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    first.kill().unwrap();
    first.wait().unwrap();

    let partly = margay(&["bench", "--merge", "--out", out.path().to_str().unwrap()]);
    assert_eq!(partly.code, 3);
    let early = results(out.path());

    let second = margay(&args);
    assert!(
        second.stderr.starts_with(&format!("{} of 8 cells to run", 8 - early.len())),
        "{}",
        second.stderr
    );
    assert_eq!(outcomes(out.path()), [EXPECTED, EXPECTED].concat());
    assert_eq!(results(out.path())[..early.len()], early);

    assert_eq!(std::fs::read_to_string(out.path().join("table.md")).unwrap(), second.stdout);
    let plot = std::fs::read_to_string(out.path().join("cactus.svg")).unwrap();
    assert!(
        plot.starts_with("<svg") && plot.contains("6-everything") && plot.matches("<circle").count() == 3
    );
}

#[test]
fn gnu_parallel_runs_the_printed_commands() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("it's a folder");
    let commands = margay(&[arguments(&out), vec!["--commands"]].concat()).stdout;
    assert_eq!(commands.lines().count(), 4);

    let run = finish(Command::new("parallel").args(["--jobs", "2"]).current_dir(&folder), &commands);
    assert_eq!(run.code, 0, "{}", run.stderr);
    assert_eq!(margay(&["bench", "--merge", "--out", out.to_str().unwrap()]).code, 0);
    assert_eq!(outcomes(&out), EXPECTED);
    assert_eq!(margay(&[arguments(&out), vec!["--commands"]].concat()).stdout, "");
}

#[test]
fn a_changed_task_is_run_again() {
    let folder = tempfile::tempdir().unwrap();
    let bench = || finish(command(&["bench", "Task.scala#clamp", "--out", "out"]).current_dir(&folder), "");

    std::fs::copy(root().join(TASKS[0]), folder.path().join("Task.scala")).unwrap();
    assert!(bench().stdout.contains("| Task#clamp |"));
    std::fs::write(folder.path().join("Task.scala"), "object {").unwrap();
    bench();
    assert_eq!(outcomes(&folder.path().join("out")), ["Task#clamp default refused"]);
}

#[test]
fn a_cell_that_ignores_its_limits_is_killed() {
    let folder = tempfile::tempdir().unwrap();
    let config = folder.path().join("unruly.toml");
    std::fs::write(&config, format!("plugins = ['{}']", library("examples/unruly"))).unwrap();

    for (mischief, timeout, status) in
        [("hang", "0.1", "timeout"), ("hoard", "60", "out-of-memory"), ("abort", "60", "crashed")]
    {
        let out = folder.path().join(mischief);
        let mut bench = command(&["bench", TASKS[0], "--memory=100M", "--timeout", timeout]);
        assert_eq!(
            finish(bench.arg("--out").arg(&out).arg("--config").arg(&config).env("MISCHIEF", mischief), "")
                .code,
            0
        );
        assert_eq!(outcomes(&out), [format!("Clamp unruly {status}")]);
    }
}

/// The files in `tests/stored` must open in every later version, so they are never rewritten.
#[test]
fn results_of_format_1_give_their_table() {
    let out = tempfile::tempdir().unwrap();
    let copy = Command::new("cp")
        .arg("-r")
        .arg(root().join("crates/cli/tests/stored/bench-1/."))
        .arg(out.path())
        .status();
    assert!(copy.unwrap().success());

    insta::assert_snapshot!(margay(&["bench", "--merge", "--out", out.path().to_str().unwrap()]).stdout);
}
