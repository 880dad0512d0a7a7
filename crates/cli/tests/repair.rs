//! Repair, through the real binary.

mod support;

use support::{on, testcases, text};

#[test]
fn diffs_match_their_snapshots_at_any_number_of_jobs_and_compile() {
    let paths = testcases("repair");
    assert!(paths.len() >= 20);

    support::check_results("repair", &paths, &["1"]);
}

#[test]
fn the_result_has_a_small_input_and_the_place_of_the_fault() {
    let run = on("repair", "def next(n: BigInt): BigInt = {\n  n - 1\n} ensuring (_ == n + 1)", &[]);
    let result = &run.results()[0];

    assert_eq!(
        (run.code, text(&result["status"]), text(&result["code"])),
        (0, "proved".into(), "n + 1".into())
    );
    assert_eq!(text(&result["counterexample"]["n"]), "BigInt(0)");
    assert!(text(&result["symptom"]).contains("postcondition"), "{result}");
    assert_eq!((&result["faults"][0]["line"], &result["faults"][0]["column"]), (&4.into(), &3.into()));
}

#[test]
fn a_proved_function_is_left_alone() {
    let run = on("repair", "def next(n: BigInt): BigInt = { n + 1 } ensuring (_ > n)", &["--diff"]);
    assert_eq!(
        (run.code, run.statuses(), text(&run.json()["diff"])),
        (0, vec!["correct".into()], String::new())
    );
}

#[test]
fn two_faults_that_hide_each_other() {
    let members = "def total(a: BigInt, b: BigInt): BigInt = {\nval sum = a + 1 + b\n2 * (sum + 1)\n} ensuring (_ == a + a + b + b)";
    assert_eq!(on("repair", members, &[]).statuses(), ["proved"]);
}

#[test]
fn a_library_function_is_trusted_unless_it_is_named() {
    let members = "@library def next(n: BigInt): BigInt = { n - 1 } ensuring (_ > n)";
    assert!(on("repair", members, &[]).statuses().is_empty());
    assert_eq!(on("verify", members, &["--functions=next"]).statuses(), ["invalid"]);
    assert_eq!(text(&on("repair", members, &["--functions=next"]).results()[0]["code"]), "n + 1");
}

#[test]
fn an_edit_that_overflows_is_named_and_not_made() {
    let run = on("repair", "def next(n: Int): Int = { n - 1 } ensuring (_ > n)", &["--diff"]);
    let reason = text(&run.results()[0]["reason"]);

    assert_eq!((run.code, text(&run.json()["diff"])), (1, String::new()));
    assert!(reason.starts_with("no output exists for this input: n = 2147483647"), "{reason}");
    assert!(reason.contains("`n + 1`"), "{reason}");
}

#[test]
fn contracts_in_the_body_are_not_edited() {
    let run = on("repair", "def law(a: BigInt, b: BigInt): Boolean = (a - b == b - a).holds", &[]);
    assert!(text(&run.results()[0]["reason"]).contains("`holds`"), "{}", run.stdout);

    let run = on("repair", "def f(l: List[BigInt]): BigInt = { require(l.head > 0); l.head }", &[]);
    assert!(text(&run.results()[0]["reason"]).contains("`require` itself"), "{}", run.stdout);

    let members = "def f(a: BigInt, b: BigInt): BigInt = b + { assert(a > 0); a }";
    let run = on("repair", members, &["--timeout", "1"]);
    assert_ne!(run.results()[0]["code"], "0");
    assert_ne!(run.results()[0]["code"], "b");
}

#[test]
fn a_changed_operator_keeps_the_comments_around_it() {
    let members = "def f(a: Int, b: Int): Boolean = {\na > 0 || // first\nb /* rate */ > 0\n} ensuring (_ == !(a <= 0 || b <= 0))";
    let diff = text(&on("repair", members, &["--diff"]).json()["diff"]);
    assert!(diff.contains("-a > 0 || // first\n+a > 0 && // first\n b /* rate */ > 0\n"), "{diff}");
}

#[test]
fn a_missing_case_is_added_as_a_case() {
    let members = "def f(k: BigInt, o: Option[BigInt]): BigInt = {\no match {\ncase Some(v) => v\n}\n} ensuring (_ == o.getOrElse(k))";
    assert_eq!(text(&on("repair", members, &[]).results()[0]["code"]), "case _ => k");
}

#[test]
fn lines_are_those_of_the_input_even_after_an_earlier_repair() {
    let members = "def f(o: Option[Int]): Boolean = o match {\n case Some(_) => true\n}\ndef g(a: BigInt): BigInt = { a - 1 } ensuring (_ > a)";
    let results = support::on("repair", members, &[]).results();
    assert_eq!([&results[1]["line"], &results[1]["faults"][0]["line"]], [6, 6]);
}
