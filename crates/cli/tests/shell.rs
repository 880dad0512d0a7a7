//! Life in a shell: Ctrl-C, `--watch`, pipes, colours and completions.

mod support;

use std::fs;
use std::io::{BufRead, BufReader, Lines, Read};
use std::process::{Child, ChildStdout, Command, Stdio};

use support::{HOPELESS, SUCCESSOR, command, finish, margay, program, saved};

struct Running {
    child: Child,
    lines: Lines<BufReader<ChildStdout>>,
}

impl Running {
    fn start(args: &[&str]) -> Self {
        let mut child = command(args).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        Self { lines: BufReader::new(child.stdout.take().unwrap()).lines(), child }
    }

    fn wait_for(&mut self, words: &str) {
        assert!(self.lines.any(|line| line.unwrap().contains(words)), "no line has {words}");
    }

    /// The exit code, and what is on standard error.
    fn interrupt(mut self) -> (Option<i32>, String) {
        let kill = format!("kill -INT {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());

        let mut errors = String::new();
        self.child.stderr.take().unwrap().read_to_string(&mut errors).unwrap();
        (self.child.wait().unwrap().code(), errors)
    }
}

/// A quick hole, one that takes for ever, and another quick one.
fn three_holes() -> String {
    program(&format!("{SUCCESSOR}\n{HOPELESS}\n{}", SUCCESSOR.replace("next", "last")))
}

#[test]
fn ctrl_c_keeps_what_is_finished() {
    let folder = tempfile::tempdir().unwrap();
    let path = saved(&folder, "A.scala", three_holes());

    let mut run = Running::start(&["synth", &path, "--write", "--timeout=600"]);
    run.wait_for("Test.next: proved");
    assert_eq!(run.interrupt(), (Some(130), "Interrupted.\n".into()));
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        three_holes().replacen("choose(", "(a + 1) ensuring (", 1)
    );
}

#[test]
fn a_file_that_changed_meanwhile_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = saved(&folder, "A.scala", three_holes());

    let mut run = Running::start(&["synth", &path, "--write", "--timeout=600"]);
    run.wait_for("Test.next: proved");
    fs::write(&path, "// newer").unwrap();
    assert!(run.interrupt().1.contains("changed while Margay was working"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "// newer");
}

#[test]
fn watch_runs_again_after_a_change_even_in_the_middle_of_a_search() {
    let folder = tempfile::tempdir().unwrap();
    let path = saved(&folder, "A.scala", three_holes());

    let mut run = Running::start(&["synth", &path, "--watch", "--timeout=600"]);
    run.wait_for("Test.next: proved");
    for name in ["second", "third"] {
        fs::write(&path, program(&SUCCESSOR.replace("next", name))).unwrap();
        run.wait_for(&format!("Test.{name}: proved"));
    }
    assert_eq!(run.interrupt().0, Some(130));
    assert_eq!(margay(&["verify", "-", "--watch"]).code, 2);
}

#[test]
fn a_closed_pipe_ends_the_work_quietly() {
    let folder = tempfile::tempdir().unwrap();
    let path = saved(&folder, "A.scala", three_holes());

    for (args, code) in
        [(&["synth", &path, "--timeout=600"][..], 141), (&["completions", "bash"], 0), (&["rules"], 0)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(args).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(code), Vec::new()), "{args:?}");
    }
}

#[test]
fn a_terminal_gets_colours_unless_no_color_is_set() {
    let has_colours = |no_color: &str| {
        let line = format!("{} verify testcases/repair/DivisionByZero.scala", env!("CARGO_BIN_EXE_margay"));
        let mut terminal = Command::new("script");
        terminal.args(["-qc", &line, "/dev/null"]).current_dir(support::root()).env("NO_COLOR", no_color);

        let shown = finish(&mut terminal, "").stdout;
        assert!(shown.contains("division by zero"), "{shown}");
        shown.contains("\u{1b}[1m")
    };
    assert_eq!([has_colours(""), has_colours("1")], [true, false]);
}

#[test]
fn bash_completes_commands_and_flags() {
    let script = margay(&["completions", "bash"]).stdout;
    let asked =
        "COMP_WORDS=(margay synth --wr); COMP_CWORD=2; _margay margay --wr synth; echo ${COMPREPLY[@]}";
    assert_eq!(finish(&mut Command::new("bash"), &format!("{script}\n{asked}\n")).stdout, "--write\n");
    assert!(margay(&["completions", "zsh"]).stdout.starts_with("#compdef margay"));
}
