//! Strict arithmetic. A counterexample from the solver is replayed, so each needs the encoder and the evaluator.

use std::sync::Arc;

use margay_eval::Evaluator;
use margay_ir::{Cancel, Check};
use margay_prover::{Options, Prover, Verdict};
use margay_syntax::Loaded;

/// The check that `f` fails, with the functions in `wrapping` marked so; `None` if `f` is proved.
fn failure(members: &str, wrapping: &[&str]) -> Option<Check> {
    let mut loaded = Loaded::from_text(&format!("object T {{\n{members}\n}}")).unwrap();
    for name in wrapping {
        let id = loaded.function(name).unwrap();
        loaded.program[id].flags.wrapping = true;
    }

    let [with_tests, without] = [false, true].map(|skips_tests| {
        let mut options = Options::default();
        options.checks_overflow = true;
        options.skips_tests = skips_tests;

        let mut prover = Prover::new(&Evaluator::new(Arc::new(loaded.program.clone())), options);
        match prover.verify(loaded.function("f").unwrap(), &Cancel::default()) {
            Verdict::Proved(_) => None,
            Verdict::Refuted(counterexample) => Some(counterexample.failure.check),
            other => panic!("{members}: {other:?}"),
        }
    });
    assert_eq!(with_tests, without, "{members}");
    with_tests
}

#[test]
fn a_conversion_must_keep_the_value() {
    for (signature, conversion, least, greatest) in [
        ("(n: BigInt): Int", "n.toInt", "BigInt(-2147483647) - 1", "BigInt(2147483647)"),
        ("(n: Int): Byte", "n.toByte", "-128", "127"),
        ("(n: Int): Char", "n.toChar", "0", "65535"),
    ] {
        let given = |bounds: String| {
            failure(&format!("def f{signature} = {{ require({bounds}); {conversion} }}"), &[])
        };
        assert_eq!(given(format!("n >= {least} && n <= {greatest}")), None);
        assert_eq!(given(format!("n == {least} - 1")), Some(Check::Narrowing));
        assert_eq!(given(format!("n == {greatest} + 1")), Some(Check::Narrowing));
    }
}

#[test]
fn the_conversions_of_the_front_end_lose_nothing() {
    for members in [
        "def f(s: Set[Int]): Int = s.size",
        "def f(n: Int): BigInt = (n / 2) ensuring (r => r <= n || n < 0)",
        "def f(n: Int, m: Int): Int = (if (n > m) BigInt(n) else BigInt(7)).toInt",
    ] {
        assert_eq!(failure(members, &[]), None, "{members}");
    }
}

#[test]
fn only_one_quotient_overflows() {
    let given =
        |pre: &str| failure(&format!("def f(a: Int, b: Int): Int = {{ require({pre}); a / b }}"), &[]);
    assert_eq!([given("b > 0 || b < -1"), given("b != 0")], [None, Some(Check::Overflow)]);
}

#[test]
fn the_count_of_a_shift_is_from_0_to_31() {
    for shift in ["<<", ">>", ">>>"] {
        let given = |bounds: &str| {
            failure(&format!("def f(a: Int, n: Int): Int = {{ require({bounds}); a {shift} n }}"), &[])
        };
        assert_eq!(given("n >= 0 && n <= 31"), None);
        assert_eq!([given("n == -1"), given("n == 32")], [Some(Check::ShiftCount); 2]);
    }
}

#[test]
fn only_the_arithmetic_of_a_wrapping_function_may_wrap() {
    let mix = "def mix(h: Int, x: Int): Int = ((h * 31 + x) << x).toByte.toInt";
    assert_eq!(failure(&format!("{mix}\ndef f(h: Int): Int = mix(h, h)"), &["mix"]), None);
    assert_eq!(
        failure(&format!("{mix}\ndef f(h: Int): Int = mix(h, h + 1)"), &["mix"]),
        Some(Check::Overflow)
    );

    // A caller must not assume that nothing wrapped.
    let members = "def next(n: Int): Int = n + 1\ndef f(n: Int): Unit = assert(next(n) > n)";
    assert_eq!(failure(members, &["next"]), Some(Check::Assertion));
}
