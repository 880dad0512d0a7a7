//! Options, exit codes, JSON and files.

mod support;

use std::fs;
use std::os::unix::fs::PermissionsExt;

use support::{HOPELESS, SUCCESSOR, command, finish, margay, on, program, saved, text};

/// Cubes that sum to a cube: no test finds any, and the solver cannot rule them out.
const UNPROVABLE: &str = "  def apart(a: BigInt, b: BigInt, c: BigInt): Boolean = {
    require(a > 0 && b > 0 && c > 0)
    choose((res: Boolean) => res && (a * a * a + b * b * b != c * c * c || !res))
  }";

#[test]
fn a_result_has_every_field_of_the_format() {
    let run = on("synth", SUCCESSOR, &[]);
    let result = &run.results()[0];

    assert_eq!((run.code, run.json()["schema"].as_u64()), (0, Some(1)));
    assert_eq!(
        [&result["function"], &result["file"], &result["status"], &result["code"]].map(text),
        ["Test.next", "<stdin>", "proved", "a + 1"]
    );
    assert_eq!((result["line"].as_u64(), result["size"].as_u64()), (Some(3), Some(3)));
    assert!(result["reason"].is_null() && result["counterexample"].is_null() && result["seconds"].is_f64());
    assert_eq!(result["assumes"], serde_json::json!([]));
}

#[test]
fn no_file_changes_unless_asked() {
    let folder = tempfile::tempdir().unwrap();
    let path = saved(&folder, "A.scala", program(SUCCESSOR));

    assert!(margay(&["synth", &path]).stdout.contains("(a + 1) ensuring ((b: BigInt) => b > a)"));
    assert!(margay(&["synth", &path, "--diff"]).stdout.starts_with("--- "));
    assert_eq!(fs::read_to_string(&path).unwrap(), program(SUCCESSOR));
}

#[test]
fn write_changes_only_the_hole_and_keeps_permissions_and_line_ends() {
    let folder = tempfile::tempdir().unwrap();
    let before = program(SUCCESSOR).replace('\n', "\r\n");
    let path = saved(&folder, "A.scala", &before);
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();

    assert_eq!(margay(&["synth", &path, "--write"]).code, 0);
    assert_eq!(fs::read_to_string(&path).unwrap(), before.replace("choose(", "(a + 1) ensuring ("));
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn write_leaves_out_tested_results_unless_allowed() {
    let folder = tempfile::tempdir().unwrap();
    let path = saved(&folder, "A.scala", program(&format!("{SUCCESSOR}\n{UNPROVABLE}")));
    let holes = || fs::read_to_string(&path).unwrap().matches("choose").count();

    let run = margay(&["synth", &path, "--write", "--json"]);
    assert_eq!((run.code, run.statuses(), holes()), (3, vec!["proved".into(), "tested".into()], 1));
    assert!(text(&run.results()[1]["reason"]).contains("postcondition is not proved"));

    assert_eq!((margay(&["synth", &path, "--write", "--allow-unproved"]).code, holes()), (3, 0));
}

#[test]
fn a_folder_is_one_program() {
    let folder = tempfile::tempdir().unwrap();
    saved(&folder, "Helper.scala", "object Helper { def twice(a: BigInt): BigInt = a + a }");
    saved(
        &folder,
        "Main.scala",
        program("def f(a: BigInt): BigInt = choose((b: BigInt) => b == Helper.twice(a))"),
    );
    let output = folder.path().join("out.txt");

    assert_eq!(
        margay(&["synth", folder.path().to_str().unwrap(), "--output", output.to_str().unwrap()]).code,
        0
    );
    assert!(fs::read_to_string(output).unwrap().contains("= Helper.twice(a) ensuring"));
}

#[test]
fn functions_are_selected_by_suffix() {
    let members = format!(
        "{SUCCESSOR}\ncase class Box(n: BigInt) {{ def ++(m: BigInt): BigInt = choose((r: BigInt) => r == n + m) }}"
    );
    let selected = |names: &str| {
        on("synth", &members, &[names])
            .results()
            .iter()
            .map(|result| text(&result["function"]))
            .collect::<Vec<_>>()
    };

    assert_eq!(selected("--functions=++"), ["Box.++"]);
    assert_eq!(selected("--functions=Test.next,Box.++"), ["Test.next", "Box.++"]);

    assert_eq!(selected("--functions=Box._,n_t"), ["Test.next", "Box.++"]);

    let missing = on("synth", &members, &["--functions=ext"]);
    assert_eq!(
        (missing.code, text(&missing.json()["diagnostics"][0]["message"])),
        (2, "no function is called `ext`".into())
    );
}

#[test]
fn reasons_tell_failures_apart() {
    let reason = |members: &str, timeout: &str| {
        let run = on("synth", members, &["--timeout", timeout]);
        assert_eq!((run.code, run.statuses()), (1, vec!["failed".into()]));
        text(&run.results()[0]["reason"])
    };

    assert!(reason(HOPELESS, "0.001").starts_with("timeout"));
    assert!(reason("def f[T](a: Boolean): T = ???[T]", "60").contains("exhausted"));
    assert!(
        reason("def f(a: BigInt): BigInt = choose((r: BigInt) => r + r == a)", "60")
            .starts_with("no output exists for this input: a = ")
    );
    assert!(
        reason("def f(a: BigInt): BigInt = { val b = 1 / a; ???[BigInt] }", "60")
            .contains("division by zero before any hole")
    );
}

#[test]
fn unsupported_code_costs_only_what_depends_on_it() {
    let members = format!(
        "def loop(a: BigInt): BigInt = {{ val b: Float = 1; a }}\ndef needs(a: BigInt): BigInt = choose((r: BigInt) => r == loop(a))\n{SUCCESSOR}"
    );
    let run = on("synth", &members, &[]);

    assert_eq!((run.code, run.statuses()), (2, vec!["unsupported".into(), "proved".into()]));
    assert_eq!(
        text(&run.results()[0]["reason"]),
        "`Float` is outside the supported subset of Scala; use `Double`, or whole numbers (<stdin>:3)"
    );
}

#[test]
fn a_type_error_shows_its_line_and_cause() {
    let run = finish(&mut command(&["check", "-"]), &program("def f(a: BigInt): Boolean = a + 1"));

    assert_eq!(run.code, 2);
    insta::assert_snapshot!(run.stderr, @r"
    Test.f: unsupported (<stdin>:3, 0.00 s)
    error: type mismatch: expected `Boolean`, found `BigInt`
     --> <stdin>:3:29
      |
    3 | def f(a: BigInt): Boolean = a + 1
      |                             ^^^^^
    ");
}

#[test]
fn refusals_are_json_too() {
    for args in [
        &["synth", "missing.scala", "--json"][..],
        &["synth", "-", "--json", "--jobs", "0"],
        &["synth", "-", "--json", "--write"],
    ] {
        let run = margay(args);
        assert_eq!(
            (run.code, run.results().len(), text(&run.json()["diagnostics"][0]["severity"])),
            (2, 0, "error".into()),
            "{args:?}"
        );
    }
}

#[test]
fn eval_prints_scala_and_checks_contracts() {
    let members = "def half(n: BigInt): BigInt = { require(n % 2 == 0); n / 2 }\ndef loop(n: BigInt): BigInt = loop(n + 1) + 1";
    let eval =
        |expression: &str| finish(&mut command(&["eval", "-", "--expr", expression]), &program(members));

    assert_eq!(eval("List(half(4), half(-6))").stdout, "List[BigInt](2, -3)\n");
    assert_eq!(eval("List.fill(100000)(1).map(_ + 1).size").stdout, "BigInt(100000)\n");
    assert_eq!((eval("half(3)").code, eval("loop(0)").code, eval("halve(3)").code), (1, 3, 2));
    assert!(eval("half(3)").stderr.contains("the precondition of `half` fails"));
}
