//! The solvers that run as child processes: the real ones, and ones that misbehave.

mod support;

use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use support::{Run, command, finish, margay, program, text};

const NEEDS_A_SOLVER: &str = "def next(a: BigInt): BigInt = { a + 1 } ensuring (_ > a)";

#[test]
fn real_solvers_agree_with_the_library() {
    for path in [
        "testcases/verify/Values.scala",
        "testcases/verify/Mistakes.scala",
        "testcases/verify/Measures.scala",
    ] {
        let expected = margay(&["verify", path, "--json"]).statuses();
        for solver in ["smt-z3", "smt-cvc5"] {
            assert_eq!(
                margay(&["verify", path, "--json", "--solver", solver]).statuses(),
                expected,
                "{path} with {solver}"
            );
        }
    }
}

#[test]
fn real_solvers_serve_synthesis() {
    for (path, solver) in [
        ("InsertSorted", "smt-z3"),
        ("InsertSorted", "smt-cvc5"),
        ("MagicNumber", "smt-z3"),
        ("MagicNumber", "smt-cvc5"),
    ] {
        assert_eq!(
            margay(&["synth", &format!("testcases/synth/{path}.scala"), "--solver", solver]).code,
            0,
            "{path} with {solver}"
        );
    }
}

/// Verifies with a shell script for `cvc5`, and checks that no copy of it is left running.
fn with_fake_solver(script: Option<&str>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let (fake, log) = (folder.path().join("cvc5"), folder.path().join("pids"));
    if let Some(script) = script {
        std::fs::write(&fake, format!("#!/bin/sh\necho $$ >> '{}'\n{script}\n", log.display())).unwrap();
        std::fs::set_permissions(&fake, std::fs::Permissions::from_mode(0o755)).unwrap();
    }

    let mut verify = command(&["verify", "-", "--json", "--solver", "smt-cvc5", "--timeout", "1"]);
    let run = finish(verify.env("PATH", folder.path()), &program(NEEDS_A_SOLVER));

    let pids = std::fs::read_to_string(log).unwrap_or_default();
    assert_eq!(pids.is_empty(), script.is_none());
    assert!(pids.lines().all(|pid| !Path::new("/proc").join(pid).exists()), "a solver is still running");
    run
}

#[test]
fn a_missing_solver_is_refused() {
    let run = with_fake_solver(None);
    assert_eq!(run.code, 2);
    assert!(text(&run.json()["diagnostics"][0]["message"]).contains("cannot start `cvc5`"));
}

#[test]
fn a_misbehaving_solver_gives_unknown() {
    let cases = [
        ("kill -SEGV $$", "`cvc5` has stopped"),
        ("exec /bin/sleep 600", "timeout"),
        (
            "echo '(error \"no\")'; echo unsat; echo end-of-reply; exec /bin/sleep 600",
            "`cvc5` reports (error \"no\")",
        ),
        ("echo nonsense; echo end-of-reply; exec /bin/sleep 600", "it answered `nonsense`"),
    ];

    for (script, reason) in cases {
        let run = with_fake_solver(Some(script));
        assert_eq!((run.code, run.statuses()), (3, vec!["unknown".into()]), "{script}");
        assert!(text(&run.results()[0]["reason"]).contains(reason), "{script}: {}", run.stdout);
    }
}
