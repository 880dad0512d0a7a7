//! Experiment files, their flags, `margay rules` and `margay grammar`.

mod support;

use support::{Run, margay, on, root, text};

const WITHOUT: &str = "testcases/synth/Without.scala";
const SQUARES: &str = "def f(a: BigInt, b: BigInt): BigInt = choose((x: BigInt) => x + b == a * a)";

const LARGER: &str =
    "def f(a: BigInt, b: BigInt): BigInt = choose((x: BigInt) => x >= a && x >= b && (x == a || x == b))";

fn with_file(contents: &str, args: &[&str]) -> Run {
    let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(&file, contents).unwrap();
    margay(&[args, &["--config", file.path().to_str().unwrap()]].concat())
}

fn names_on(run: &Run, kind: &str) -> Vec<String> {
    let entries = run.json()[kind].as_array().unwrap().clone();
    entries.iter().filter(|entry| entry["is_on"] == true).map(|entry| text(&entry["name"])).collect()
}

/// The terms that the search tries, as the root of its trace says.
fn terms_tried(task: &str, flags: &[&str]) -> u64 {
    let page = tempfile::NamedTempFile::new().unwrap();
    let run = on("synth", task, &[&["--trace", page.path().to_str().unwrap()], flags].concat());
    assert_eq!(run.statuses(), ["proved"], "{flags:?}");

    let html = std::fs::read_to_string(&page).unwrap();
    html.split("terms: ").nth(1).unwrap().split(',').next().unwrap().parse().unwrap()
}

#[test]
fn every_rule_and_attribute_is_listed_with_the_comment_in_its_file() {
    insta::assert_snapshot!(margay(&["rules"]).stdout);
}

#[test]
fn lists_choose_sets_and_flags_change_the_file() {
    let file = "rules = ['assert', 'ground']\nattributes = []";
    let run = with_file(file, &["rules", "--json"]);
    assert_eq!(names_on(&run, "rules"), ["assert", "ground"]);
    assert_eq!(names_on(&run, "attributes"), ["similar", "size"]);

    let run = with_file(file, &["rules", "--json", "--rules=-assert,+detuple", "--attributes=neutral"]);
    assert_eq!(names_on(&run, "rules"), ["detuple", "ground"]);
    assert_eq!(names_on(&run, "attributes"), ["similar", "size", "neutral"]);
}

#[test]
fn slips_are_errors_with_a_suggestion() {
    for (contents, expected) in [
        ("\nmax_size = 5", "there is no key `max_size`; did you mean `max-size`?"),
        ("rules = ['-recursive-call']", "there is no rule `recursive-call`; did you mean `recursive-calls`?"),
        ("attributes = ['comutative']", "did you mean `commutative`?"),
        ("attributes = ['-size']", "cannot be turned off"),
        ("cost-model = 'unifrom'", "did you mean `uniform`?"),
        ("solver = 'yices'", "the choices are z3, smt-z3, smt-cvc5"),
        ("max-size = 0", "max-size must be from 1 to 30"),
        ("max-size = 'five'", ".toml:1:12"),
        ("format = 2\nnovelty = true", "has format 2, but this Margay reads format 1"),
        ("rules = [", "unclosed array"),
    ] {
        let run = with_file(contents, &["synth", WITHOUT]);
        assert!(run.code == 2 && run.stderr.contains(expected), "{contents}: {}", run.stderr);
    }
}

#[test]
fn each_setting_changes_the_search() {
    let without_recursion =
        margay(&["synth", WITHOUT, "--json", "--rules=adt-split,term-exploration", "--timeout=0.5"]);
    assert_eq!(without_recursion.statuses(), ["failed"]);
    assert_eq!(on("synth", SQUARES, &["--max-size=4", "--rules=term-exploration"]).statuses(), ["failed"]);

    let usual = terms_tried(SQUARES, &[]);
    assert!(terms_tried(SQUARES, &["--attributes=none"]) > usual);
    assert!(terms_tried(SQUARES, &["--observational-equivalence=off"]) > usual);
    assert!(
        terms_tried(LARGER, &["--cost-model=terms-first", "--max-size=7"])
            > terms_tried(LARGER, &["--max-size=7"])
    );

    let solver_calls = |flag: &str| {
        let mut command = support::command(&["synth", "-", flag]);
        let log = support::finish(command.env("MARGAY_LOG", "debug"), &support::program(SQUARES)).stderr;
        log.matches("validate").count()
    };
    assert!(solver_calls("--ste-heuristics=off") > solver_calls("--ste-heuristics=on"));
}

#[test]
fn the_shipped_experiments_load() {
    let files: Vec<_> = root().join("experiments/ablation").read_dir().unwrap().collect();
    assert_eq!(files.len(), 6);

    for file in files {
        let run = on("synth", SQUARES, &["--config", file.unwrap().path().to_str().unwrap()]);
        assert_eq!(run.statuses(), ["proved"]);
    }
}

#[test]
fn a_grammar_is_printed_and_counted() {
    let run = on("grammar", SQUARES, &["--max-size=3", "--attributes=commutative,neutral"]);
    let grammar = &run.json()["grammars"][0];

    // With the leaves a, b, 0 and 1: 3 * 3 sums, 4 * 3 differences and 3 * 3 products, of 3 * 4 * 4.
    assert_eq!(grammar["terms"], serde_json::json!([4, 0, 30]));
    assert_eq!(grammar["terms_without_attributes"], serde_json::json!([4, 0, 48]));
    insta::assert_snapshot!(margay(&["grammar", "testcases/plugins/Balance.scala", "--max-size=5"]).stdout);
}
