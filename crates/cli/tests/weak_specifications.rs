//! `--solutions`, and inputs that have no output.

mod support;

use support::{on, text};

/// Each alternative's case, pasted into the specification, must accept it and refuse the first result.
fn assert_cases_tell_apart(header: &str, specification: &str, expected: usize) {
    let with = |body: &str, more: &str| {
        format!("{header} = {{ {body} }} ensuring {{ res => {specification} && ({more}) }}")
    };
    let result_type = header.rsplit(": ").next().unwrap();

    let first =
        on("synth", &with(&format!("???[{result_type}]"), "true"), &["--solutions=3"]).results().remove(0);
    let alternatives = first["alternatives"].as_array().unwrap();
    assert_eq!(alternatives.len(), expected, "{first:#}");

    for other in alternatives {
        for (result, case, passes) in [
            (other, "case", true),
            (other, "first_case", false),
            (&first, "case", false),
            (&first, "first_case", true),
        ] {
            let example = format!("{} passes {{ {} }}", text(&other["subject"]), text(&other[case]));
            let source = with(&text(&result["code"]), &example);
            assert_eq!(
                on("verify", &source, &[]).statuses(),
                [if passes { "valid" } else { "invalid" }],
                "{source}"
            );
        }
    }
}

#[test]
fn a_weak_specification_has_several_results() {
    assert_cases_tell_apart("def f(a: BigInt, b: BigInt): BigInt", "res >= a && res >= b", 2);
    assert_cases_tell_apart(
        "def f(xs: List[Int], x: Int): List[Int]",
        "res.content == xs.content ++ Set(x)",
        2,
    );
}

#[test]
fn values_of_a_type_parameter_become_variables() {
    assert_cases_tell_apart("def f[T](xs: List[T], x: T): List[T]", "res.content == xs.content ++ Set(x)", 2);
}

#[test]
fn an_exact_specification_has_one() {
    assert_cases_tell_apart(
        "def f(a: Boolean, b: Boolean): Boolean",
        "(res || !a) && (res || !b) && (a || b || !res)",
        0,
    );
}

#[test]
fn an_input_without_output_is_named() {
    let run =
        on("synth", "def f(a: BigInt): BigInt = choose((x: BigInt) => 0 <= x && x < a)", &["--solutions=2"]);
    assert!(text(&run.results()[0]["reason"]).starts_with("no output exists for this input: a = BigInt("));
}
