//! `margay verify`, through the real binary.

mod support;

use support::{Run, command, finish, margay, on, program, root, snapshot, testcases, text};

/// The newest Z3 takes about a minute for one of the laws, and the clock must not decide a test.
const NO_HURRY: &str = "--timeout=600";

fn verdicts(run: &Run) -> String {
    let line = |result: &serde_json::Value| {
        let details = ["reason", "failing_call"].iter().filter_map(|field| result[field].as_str());
        format!(
            "{}: {}\n{}",
            text(&result["function"]),
            text(&result["status"]),
            details.map(|detail| format!("  {detail}\n")).collect::<String>()
        )
    };
    format!("{}exit code {}", run.results().iter().map(line).collect::<String>(), run.code)
}

#[test]
fn verdicts_match_their_snapshots_and_ignore_unrelated_functions() {
    const UNRELATED: &str = "object Unrelated {
        def spin(n: BigInt): BigInt = spin(n) ensuring (_ => false)
        def wrong(n: BigInt): BigInt = n ensuring (_ > n)
        def size(n: BigInt): BigInt = { println(n); n }
    }";

    for path in testcases("verify") {
        let alone = margay(&["verify", &path, "--json", NO_HURRY]);
        snapshot(&path, verdicts(&alone));

        let source = std::fs::read_to_string(root().join(&path)).unwrap().replacen(
            "\n/**",
            &format!("\n{UNRELATED}\n/**"),
            1,
        );
        let together = finish(&mut command(&["verify", "-", "--json", NO_HURRY]), &source);
        assert_eq!(together.statuses()[..3], ["invalid", "invalid", "unsupported"]);
        assert_eq!(together.statuses()[3..], alone.statuses(), "{path}");
    }
}

#[test]
fn each_failing_call_fails_in_eval() {
    let path = "testcases/verify/Mistakes.scala";
    let calls: Vec<String> = margay(&["verify", path, "--json"])
        .results()
        .iter()
        .map(|result| text(&result["failing_call"]))
        .collect();
    assert_eq!(calls.iter().filter(|call| !call.is_empty()).count(), 9);

    for call in calls.iter().filter(|call| !call.is_empty()) {
        assert_eq!(margay(&["eval", path, "--expr", call]).code, 1, "{call}");
    }
}

#[test]
fn the_failing_conjunct_is_underlined() {
    let run = finish(
        &mut command(&["verify", "-"]),
        &program("def f(a: BigInt): BigInt = a ensuring (r => r >= a && r != 3 && r <= a)"),
    );
    let report = run.stdout.lines().skip(1).collect::<Vec<_>>().join("\n");

    insta::assert_snapshot!(report, @r"
    error: the postcondition fails
     --> <stdin>:3:55
      |
    3 | def f(a: BigInt): BigInt = a ensuring (r => r >= a && r != 3 && r <= a)
      |                                                       ^^^^^^
      a = BigInt(3)
      to see it fail, evaluate: f(3)
    0 valid, 1 invalid
    ");
}

#[test]
fn strict_arithmetic_adds_overflow() {
    let members = "def middle(a: Int, b: Int): Int = { require(0 <= a && a <= b); (a + b) / 2 }
        def safeMiddle(a: Int, b: Int): Int = { require(0 <= a && a <= b); a + (b - a) / 2 }";

    assert_eq!(on("verify", members, &[]).statuses(), ["valid", "valid"]);
    let strict = on("verify", members, &["--strict-arithmetic"]);
    assert_eq!((strict.code, strict.statuses()), (1, vec!["invalid".into(), "valid".into()]));
    assert_eq!(text(&strict.results()[0]["reason"]), "the arithmetic overflows: `a + b`");
}

#[test]
fn explain_shows_measures_inductions_and_lemmas() {
    let explained = |file: &str, function: &str| {
        margay(&[
            "verify",
            &format!("testcases/verify/{file}.scala"),
            "--functions",
            function,
            "--explain",
            NO_HURRY,
        ])
        .stdout
    };

    assert!(explained("Measures", "ackermann").contains("\n  decreases: m, n\n"));
    assert!(explained("Sorts", "mergeSort").contains("\n  decreases: xs.size\n"));
    assert!(explained("Laws", "appendAssociates").contains("\n    by induction on xs\n"));
    assert!(explained("Laws", "takeThenDrop").contains("\n  lemma 1: xs == xs.take(n) ++ xs.drop(n)\n"));
    assert!(
        explained("SearchTree", "has").contains(": (within(t, m, k) && n < m) ==> !keys(t).contains(n)\n")
    );
}

#[test]
fn code_that_was_not_read_is_not_valid() {
    let run = on("verify", "def f(a: Int): Int = a\nassert(false)\nvar count = 0", &[]);
    assert_eq!(
        (run.code, run.statuses()),
        (2, vec!["valid".into(), "unsupported".into(), "unsupported".into()])
    );

    for members in [
        "def f(a: Float): Float = a",
        "def f(a: Int): Unit = println(a)",
        "def f[F[_]](a: F[Int]): F[Int] = a",
    ] {
        assert_eq!(on("verify", members, &[]).statuses(), ["unsupported"]);
    }
}
