//! Real libraries, loaded by the real binary.

mod support;

use support::{Run, command, finish, library, margay, on, program, snapshot, summary, text};

const SQUARES: &str = "def f(a: BigInt): BigInt = choose((x: BigInt) => x - a == a * a)";

fn with_mischief(mischief: &str, subcommand: &str, members: &str, more: &[&str]) -> Run {
    let plugin = library("examples/unruly");
    let mut command = command(&[&[subcommand, "-", "--json", "--plugin", &plugin], more].concat());
    finish(command.env("MISCHIEF", mischief).env("MARGAY_LOG", "warn"), &program(members))
}

#[test]
fn linear_equations_solves_what_the_built_in_rules_do_not() {
    let path = "testcases/plugins/Stamps.scala";
    assert_eq!(margay(&["synth", path, "--json", "--timeout=1"]).statuses(), ["failed"; 3]);

    let run = margay(&["synth", path, "--json", "--diff", "--plugin", &library("linear_equations")]);
    assert_eq!(run.statuses(), ["proved"; 3]);
    snapshot(path, summary(&run));
}

#[test]
fn linear_equations_asks_for_divisibility() {
    let halves =
        "def f(a: BigInt): (BigInt, BigInt) = choose((x: BigInt, y: BigInt) => 6 * x - 4 * y == a + 1)";
    let run = on("synth", halves, &["--plugin", &library("linear_equations")]);
    assert_eq!(run.results()[0]["suggested_require"], "(a + 1) % 2 == 0");
}

#[test]
fn signed_sums_shrinks_the_grammar_and_keeps_the_answer() {
    let (path, plugin) = ("testcases/plugins/Balance.scala", library("signed_sums"));
    let terms = |more: &[&str]| {
        let run = margay(&[&["grammar", path, "--json"], more].concat());
        run.json()["grammars"][0]["terms"][8].as_u64().unwrap()
    };
    assert!(2 * terms(&["--plugin", &plugin]) < terms(&[]));
    assert_eq!(terms(&["--plugin", &plugin, "--attributes=-signed-sums"]), terms(&[]));

    let synth = ["synth", path, "--json", "--diff", "--rules=term-exploration"];
    let run = margay(&[&synth[..], &["--plugin", &plugin]].concat());
    assert_eq!(run.results()[0]["size"], margay(&synth).results()[0]["size"]);
    snapshot(path, summary(&run));
}

#[test]
fn a_plugin_has_fresh_names_the_evaluator_the_solver_and_the_log() {
    for jobs in ["1", "2"] {
        let run = with_mischief("explore", "synth", SQUARES, &["--rules=unruly", "--jobs", jobs]);
        assert_eq!(
            (run.statuses(), text(&run.results()[0]["code"])),
            (vec!["proved".into()], "a + a * a".into())
        );
        assert!(run.stderr.contains("the plugin found a term"), "{}", run.stderr);
    }
}

#[test]
fn a_panic_costs_only_that_application() {
    for place in ["apply", "step", "compose"] {
        let run = with_mischief(&format!("panic-in-{place}"), "synth", SQUARES, &[]);
        assert_eq!(run.statuses(), ["proved"], "{place}");

        let expected = format!("the rule `unruly` panicked, and was skipped there: {place} gave up");
        assert_eq!(run.results()[0]["warnings"], serde_json::json!([expected]));
    }
}

#[test]
fn a_panic_in_an_attribute_is_reported() {
    let run = with_mischief("panic-in-attribute", "synth", SQUARES, &[]);
    assert!(text(&run.results()[0]["warnings"][0]).ends_with("in the attribute `touchy`: refine gave up"));

    let run = with_mischief("panic-in-attribute", "grammar", SQUARES, &[]);
    assert!(run.code == 2 && run.stdout.contains("touchy"), "{}", run.stdout);
}

#[test]
fn wrong_code_is_never_proved_and_hides_no_right_code() {
    let expected = on("synth", SQUARES, &[]).results()[0]["code"].clone();

    for lie in ["wrong", "looping", "ill-typed", "unbound", "malformed", "unreachable", "impossible", "hole"]
    {
        let alone = with_mischief(lie, "synth", SQUARES, &["--rules=unruly"]);
        assert_eq!(alone.statuses(), ["failed"], "{lie}");
        assert!(text(&alone.results()[0]["reason"]).starts_with("the search is exhausted"), "{lie}");

        let among_others = with_mischief(lie, "synth", SQUARES, &[]);
        assert_eq!(among_others.results()[0]["code"], expected, "{lie}");
    }
}

#[test]
fn a_name_cannot_be_defined_twice() {
    let run = margay(&["rules", "--plugin", &library("examples/namesake")]);
    assert_eq!(run.code, 2);
    assert!(run.stderr.contains("the rule `adt-split` is defined twice, by margay-cli and by margay-rules"));

    let plugin = library("signed_sums");
    assert_eq!(margay(&["rules", "--plugin", &plugin, "--plugin", &plugin]).code, 0);
}

#[test]
fn what_is_not_a_plugin_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let foreign = folder.path().join("libforeign.so");
    let mut compiler = std::process::Command::new("cc");
    assert_eq!(finish(compiler.args(["-shared", "-x", "c", "-", "-o"]).arg(&foreign), "int answer;").code, 0);

    let run = margay(&["rules", "--plugin", foreign.to_str().unwrap()]);
    assert_eq!(run.code, 2);
    assert!(
        run.stderr.contains("the library has: no fingerprint")
            && run.stderr.contains("Margay has:      protocol 1")
    );

    for path in ["README.md", "libmissing.so", "docs"] {
        let run = margay(&["rules", "--plugin", path]);
        assert!(
            run.code == 2 && run.stderr.contains(&format!("cannot load the plugin {path}")),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_plugin_is_loaded_only_when_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(library("signed_sums"), folder.path().join("libsums.so")).unwrap();
    let config = folder.path().join("margay.toml");
    std::fs::write(&config, "plugins = ['libsums.so']").unwrap();

    assert!(!finish(command(&["rules"]).current_dir(&folder), "").stdout.contains("signed-sums"));
    assert!(margay(&["rules", "--config", config.to_str().unwrap()]).stdout.contains("signed-sums"));
}
