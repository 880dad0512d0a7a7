//! A crash or a hang costs one function, and a failed write costs no text.
#![cfg(target_os = "linux")]

mod support;

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use support::{Run, SUCCESSOR, command, finish, library, margay, on, program, root, saved, text};

/// The solver crashes on `doomed` alone.
const AROUND_A_CRASH: &str = "def before(n: BigInt): BigInt = 1 / n
    def doomed(n: BigInt): BigInt = { n + 987654321 } ensuring (r => r > n)
    def after(n: BigInt): BigInt = { n + 1 } ensuring (r => r > n)
    def last(n: BigInt): BigInt = 2 / n";

fn shared_library(folder: &tempfile::TempDir, source: &str) -> String {
    let path = folder.path().join("library.so");
    let run = finish(Command::new("cc").args(["-shared", "-fPIC", "-x", "c", "-", "-o"]).arg(&path), source);
    assert_eq!(run.code, 0, "{}", run.stderr);
    path.to_str().unwrap().into()
}

fn with_crashing_z3(folder: &tempfile::TempDir, args: &[&str]) -> Command {
    let source = fs::read_to_string(root().join("crates/cli/tests/libraries/crashing_z3.c")).unwrap();
    let mut command = command(args);
    command.env("LD_PRELOAD", shared_library(folder, &source));
    command
}

fn reason(run: &Run, position: usize) -> String {
    text(&run.results()[position]["reason"])
}

#[test]
fn a_crash_in_z3_costs_one_function() {
    let folder = tempfile::tempdir().unwrap();

    for jobs in ["1", "2"] {
        let mut verify = with_crashing_z3(&folder, &["verify", "-", "--json", "--jobs", jobs]);
        let run = finish(&mut verify, &program(AROUND_A_CRASH));
        assert_eq!(run.statuses(), ["invalid", "unknown", "valid", "invalid"]);
        assert!(reason(&run, 1).starts_with("crash: a segmentation fault"), "{}", run.stdout);

        let undisturbed = on("verify", AROUND_A_CRASH, &[]);
        for field in ["place", "counterexample", "failing_call", "reason"] {
            assert_eq!(run.results()[0][field], undisturbed.results()[0][field]);
        }
    }

    let shown = finish(&mut with_crashing_z3(&folder, &["verify", "-"]), &program(AROUND_A_CRASH)).stdout;
    assert_eq!(shown.matches("Test.before: invalid").count(), 1);
    assert!(shown.ends_with("1 valid, 2 invalid, 1 unknown\n"), "{shown}");
}

#[test]
fn the_edits_from_before_a_crash_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let doomed = "def doomed(a: BigInt): BigInt = choose((b: BigInt) => b > a + 987654321)";
    let original = program(&format!("{SUCCESSOR}\n{doomed}\n{}", SUCCESSOR.replace("next", "last")));
    let (path, page) = (saved(&folder, "A.scala", &original), saved(&folder, "trace.html", ""));

    let run =
        finish(&mut with_crashing_z3(&folder, &["synth", &path, "--json", "--write", "--trace", &page]), "");
    assert_eq!(run.statuses(), ["proved", "failed", "proved"]);
    assert_eq!(fs::read_to_string(&path).unwrap().matches("ensuring").count(), 2);
    assert!(fs::read_to_string(&page).unwrap().contains("Test.next"));
}

#[test]
fn the_language_server_outlives_a_crash() {
    let folder = tempfile::tempdir().unwrap();
    let mut server =
        with_crashing_z3(&folder, &["lsp"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) =
        (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));

    let mut send = |message: Value| {
        write!(input, "Content-Length: {}\r\n\r\n{message}", message.to_string().len()).unwrap()
    };
    let mut receive = || -> Value {
        let header: Vec<String> =
            output.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        let mut body = vec![0; header[0].trim_start_matches("Content-Length: ").parse().unwrap()];
        output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    };

    let document = json!({ "uri": "file:///A.scala", "languageId": "scala", "version": 1, "text": program(AROUND_A_CRASH) });
    send(json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }));
    send(json!({ "method": "initialized", "params": {} }));
    send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));

    let findings = loop {
        let message = receive();
        assert_ne!(message["method"], "window/showMessage", "{message}");
        if let Some([_, crash, last]) = message["params"]["diagnostics"].as_array().map(Vec::as_slice) {
            break [text(&crash["message"]), text(&last["message"])];
        }
    };
    assert!(findings[0].starts_with("Test.doomed: crash"), "{findings:?}");
    assert!(findings[1].starts_with("Test.last: division by zero"), "{findings:?}");

    send(json!({ "id": 2, "method": "shutdown" }));
    while receive()["id"] != 2 {}
    send(json!({ "method": "exit" }));
    assert!(server.wait().unwrap().success());
}

#[test]
fn the_limits_hold_for_a_plugin() {
    let members = "def f(a: BigInt): BigInt = choose((x: BigInt) => x - a == a * a)";
    let two_holes = program(&format!("{members}\n{}", members.replace("def f", "def g")));

    for (mischief, limit, expected) in [
        ("hang", "--timeout=1", "timeout"),
        ("hoard", "--memory=100M", "out of memory"),
        ("abort", "--jobs=2", "crash"),
    ] {
        let mut synth = command(&["synth", "-", "--json", "--plugin", &library("examples/unruly"), limit]);
        let run = finish(synth.env("MISCHIEF", mischief), &two_holes);
        assert_eq!((run.code, run.statuses()), (1, vec!["failed".to_string(); 2]), "{mischief}");
        assert!(
            reason(&run, 0).starts_with(expected) && reason(&run, 1).starts_with(expected),
            "{}",
            run.stdout
        );
    }
}

#[test]
fn the_timeout_holds_while_a_plugin_is_loaded() {
    let folder = tempfile::tempdir().unwrap();
    let source = "#include <unistd.h>\n__attribute__((constructor)) void start(void) { for (;;) pause(); }";
    let run = on("synth", SUCCESSOR, &["--timeout=1", "--plugin", &shared_library(&folder, source)]);

    assert_eq!(run.code, 2);
    assert_eq!(run.json()["diagnostics"][0]["message"], "timeout, while the plugins were being loaded");
}

#[test]
fn the_timeout_holds_for_input_that_never_ends() {
    let mut verify = command(&["verify", "-", "--json", "--timeout=1"]);
    let mut child = verify.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"object").unwrap();

    let report: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(report["diagnostics"][0]["message"], "timeout, while the input was being read");
}

#[test]
fn a_type_that_doubles_with_each_call_is_given_up_early() {
    let members = "def d[A](a: A, n: BigInt): BigInt = if (n <= 0) 0 else d((a, a), n - 1) + 1
        def g: BigInt = d(1, 40) ensuring (_ == 40)";
    let run = on("verify", members, &[]);
    assert_eq!(run.statuses()[0], "valid");
    assert!(!reason(&run, 1).contains("timeout"), "{}", run.stdout);
}

#[test]
fn write_keeps_hard_links() {
    let folder = tempfile::tempdir().unwrap();
    let (path, other) = (saved(&folder, "A.scala", program(SUCCESSOR)), folder.path().join("Other"));
    fs::hard_link(&path, &other).unwrap();

    assert_eq!(margay(&["synth", &path, "--write"]).code, 0);
    assert_eq!(
        fs::read_to_string(&other).unwrap(),
        program(SUCCESSOR).replace("choose(", "(a + 1) ensuring (")
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_text() {
    const BLOCK: usize = 512;

    // The file is as large as `ulimit` allows, so only the longer new text does not fit.
    let folder = tempfile::tempdir().unwrap();
    let original = format!("{:BLOCK$}", program(SUCCESSOR));
    let path = saved(&folder, "A.scala", &original);
    fs::hard_link(&path, folder.path().join("Other")).unwrap();

    let line =
        format!("trap '' XFSZ; ulimit -f 1; exec {} synth {path} --write", env!("CARGO_BIN_EXE_margay"));
    let run = finish(Command::new("sh").args(["-c", &line]), "");
    assert!(run.code == 2 && run.stderr.contains("cannot write"), "{}", run.stderr);
    assert_eq!(fs::read_to_string(&path).unwrap(), original);
}
