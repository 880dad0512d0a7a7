//! Small programs that are easy to misread. Each stands for a kind of fault, and each folder has one snapshot.

mod support;

use support::{Run, margay, snapshot, testcases, text};

/// Runs `arguments` on each program of the folder, and gives the run to `check`.
fn run_all(folder: &str, arguments: &[&str], check: impl Fn(&Run) -> bool) {
    let mut report = String::new();
    for path in testcases(&format!("traps/{folder}")) {
        let run = margay(&[arguments, &[&path, "--json"]].concat());
        assert!(check(&run), "{path}: {}", run.stdout);

        report += &format!("{}\n", path.rsplit('/').next().unwrap());
        for result in run.results() {
            let code = result["code"].as_str().map(|code| format!(": {code}")).unwrap_or_default();
            report += &format!("  {} {}{code}\n", text(&result["function"]), text(&result["status"]));
        }
    }
    snapshot(&format!("testcases/traps/{folder}.scala"), report);
}

fn has_no_error(run: &Run) -> bool {
    run.json()["diagnostics"].as_array().unwrap().is_empty()
}

#[test]
fn what_fails_on_the_jvm_is_not_valid() {
    run_all("false-proofs", &["verify"], |run| run.code != 0 && has_no_error(run));
}

#[test]
fn what_runs_on_the_jvm_is_not_invalid() {
    run_all("false-alarms", &["verify"], |run| {
        !run.statuses().contains(&"invalid".into()) && has_no_error(run)
    });
}

#[test]
fn what_compiles_has_no_error() {
    run_all("false-errors", &["check"], has_no_error);
}

#[test]
fn what_grows_exponentially_is_read() {
    run_all("crashes", &["check"], has_no_error);
}

#[test]
fn strict_arithmetic_covers_narrowing_and_spares_wrapping() {
    run_all("strict-arithmetic", &["verify", "--strict-arithmetic"], has_no_error);
}

#[test]
fn one_file_of_a_project_works_alone() {
    run_all("one-file", &["synth", "--functions=larger"], |run| run.code == 0);
}

#[test]
fn new_code_names_only_what_is_accessible() {
    run_all("bad-output", &["synth"], has_no_error);
}
