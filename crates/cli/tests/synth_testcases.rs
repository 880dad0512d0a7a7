//! Every program in `testcases/synth`, through the real binary.

mod support;

use std::process::Command;

use support::{margay, snapshot, summary, testcases};

#[test]
fn results_match_their_snapshots_at_any_number_of_jobs() {
    let paths = testcases("synth");
    assert!(paths.len() >= 25);

    for path in paths {
        let with_jobs = |jobs| summary(&margay(&["synth", &path, "--json", "--diff", "--jobs", jobs]));
        let alone = with_jobs("1");
        assert_eq!(alone, with_jobs("3"), "{path} depends on the number of jobs");
        snapshot(&path, alone);
    }
}

#[test]
fn scalac_accepts_the_library_and_every_result() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(margay(&["library", folder.path().to_str().unwrap()]).code, 0);

    for (index, path) in testcases("synth").iter().enumerate() {
        let output = folder.path().join(format!("Result{index}.scala"));
        margay(&["synth", path, "--output", output.to_str().unwrap()]);
        assert!(output.exists(), "{path}");
    }

    let compile = "scalac -nowarn -d . $(find . -name '*.scala')";
    let outcome = Command::new("sh").args(["-c", compile]).current_dir(&folder).output().unwrap();
    assert!(
        outcome.status.success(),
        "{}{}",
        String::from_utf8_lossy(&outcome.stdout),
        String::from_utf8_lossy(&outcome.stderr)
    );
}
