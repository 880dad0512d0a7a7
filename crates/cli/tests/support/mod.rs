//! Runs the real binary.
#![allow(dead_code)]

pub mod expressions;

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("no JSON in {:?}; {}", self.stdout, self.stderr))
    }

    pub fn results(&self) -> Vec<Value> {
        self.json()["results"].as_array().unwrap().clone()
    }

    pub fn statuses(&self) -> Vec<String> {
        self.results().iter().map(|result| text(&result["status"])).collect()
    }
}

pub fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_string()
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().into()
}

pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_margay"));
    command.args(args).current_dir(root());
    command
}

/// The path of a plugin of this workspace, such as `signed_sums` or `examples/unruly`.
pub fn library(name: &str) -> String {
    // `cargo test` does not build libraries of this kind. With these flags, all they use is built already.
    static BUILT: std::sync::Once = std::sync::Once::new();
    BUILT.call_once(|| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--workspace", "--lib", "--examples"]).current_dir(root());
        assert!(cargo.args((!cfg!(debug_assertions)).then_some("--release")).status().unwrap().success());
    });

    let path = Path::new(env!("CARGO_BIN_EXE_margay")).with_file_name(name);
    let file = format!("{DLL_PREFIX}{}{DLL_SUFFIX}", path.file_name().unwrap().display());
    path.with_file_name(file).to_str().unwrap().into()
}

pub fn finish(command: &mut Command, input: &str) -> Run {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that is refused may not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());

    let output = child.wait_with_output().unwrap();
    let decode = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        code: output.status.code().expect("it crashed"),
        stdout: decode(output.stdout),
        stderr: decode(output.stderr),
    }
}

pub fn margay(args: &[&str]) -> Run {
    finish(&mut command(args), "")
}

/// `members` in an object `Test`, with the usual imports. They start on line 3.
pub fn program(members: &str) -> String {
    format!(
        "import leon.lang._, leon.lang.synthesis._, leon.collection._, leon.annotation._, leon.proof._\nobject Test {{\n{members}\n}}\n"
    )
}

/// Runs a command on `program(members)`, with JSON output.
pub fn on(subcommand: &str, members: &str, more: &[&str]) -> Run {
    on_text(subcommand, &program(members), more)
}

/// Runs a command on a whole file, with JSON output.
pub fn on_text(subcommand: &str, text: &str, more: &[&str]) -> Run {
    finish(&mut command(&[&[subcommand, "-", "--json"], more].concat()), text)
}

/// Writes a file into `folder`, and gives its path.
pub fn saved(folder: &tempfile::TempDir, name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    path.to_str().unwrap().into()
}

/// A hole that is filled at once.
pub const SUCCESSOR: &str = "  def next(a: BigInt): BigInt = choose((b: BigInt) => b > a) // stays";
/// Nobody knows if every multiple of 9 is a sum of three cubes, so this search goes on until it is stopped.
pub const HOPELESS: &str = "  def cubes(a: BigInt): (BigInt, BigInt, BigInt) = choose((x: BigInt, y: BigInt, z: BigInt) => x * x * x + y * y * y + z * z * z == 9 * a)";

/// The paths of the programs in a folder of `testcases`, from the root of the project.
pub fn testcases(folder: &str) -> Vec<String> {
    let entries = root().join("testcases").join(folder).read_dir().unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());

    let mut paths: Vec<String> = names
        .filter(|name| name.ends_with(".scala"))
        .map(|name| format!("testcases/{folder}/{name}"))
        .collect();
    paths.sort();
    paths
}

/// Compares `contents` with the snapshot beside the program at `path`.
pub fn snapshot(path: &str, contents: String) {
    let path = root().join(path);
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(path.with_file_name("snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), contents));
}

/// What a run says, without its timings.
pub fn summary(run: &Run) -> String {
    let line = |result: &Value| {
        let reason = result["reason"].as_str().map(|reason| format!(" ({reason})")).unwrap_or_default();
        format!("{}: {}{reason}\n", text(&result["function"]), text(&result["status"]))
    };
    format!(
        "{}exit code {}\n\n{}",
        run.results().iter().map(line).collect::<String>(),
        run.code,
        text(&run.json()["diff"])
    )
}

/// Like [`check_snapshots`], and has scalac compile the results with the library.
pub fn check_results(subcommand: &str, paths: &[String], other_jobs: &[&str]) {
    let folder = check_snapshots(subcommand, paths, other_jobs);
    assert_eq!(margay(&["library", folder.path().to_str().unwrap()]).code, 0);

    let compile = "scalac -nowarn -d . $(find . -name '*.scala')";
    let outcome = finish(Command::new("sh").args(["-c", compile]).current_dir(&folder), "");
    assert_eq!(outcome.code, 0, "{}{}", outcome.stdout, outcome.stderr);
}

/// Compares what `subcommand` makes of each program with its snapshot, and gives a folder with the results.
/// With each of `other_jobs` threads, the result must be the same.
pub fn check_snapshots(subcommand: &str, paths: &[String], other_jobs: &[&str]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();

    for (index, path) in paths.iter().enumerate() {
        let output = folder.path().join(format!("Result{index}.scala"));
        let with_jobs = |jobs: &str| {
            summary(&margay(&[
                subcommand,
                path,
                "--json",
                "--diff",
                "--jobs",
                jobs,
                "--output",
                output.to_str().unwrap(),
            ]))
        };

        let result = with_jobs("3");
        other_jobs
            .iter()
            .for_each(|jobs| assert_eq!(with_jobs(jobs), result, "{path} depends on the number of jobs"));
        assert!(output.exists(), "{path}");
        snapshot(path, result);
    }
    folder
}
