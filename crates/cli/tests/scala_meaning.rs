//! Programs that are easy to read otherwise than scalac does. Each verdict is about the function `f`.

mod support;

use support::{on, text};

#[track_caller]
fn is(status: &str, members: &str) {
    let run = on("verify", members, &["--functions=f"]);
    let result = &run.results()[0];
    assert_eq!(text(&result["status"]), status, "{result}");
}

#[track_caller]
fn is_an_error(message: &str, members: &str) {
    let run = on("verify", members, &[]);
    let output = run.stdout + &run.stderr;
    assert!(run.code != 0 && output.contains(message), "{output}");
}

#[test]
fn the_expected_type_reaches_only_the_last_argument_list() {
    is(
        "invalid",
        "def sum(l: List[Int]): BigInt = l.foldLeft(0)(_ + _)\ndef f = (sum(List(2147483647, 1)) > 0).holds",
    );
}

#[test]
fn a_result_is_widened_after_ensuring() {
    is("invalid", "def f(x: Int): BigInt = x ensuring (r => r + 1 > r)");
    is("invalid", "def f: BigInt = 2147483647 ensuring (r => r + 1 > r)");
    is("valid", "def f: BigInt = BigInt(2147483647) ensuring (r => r + 1 > r)");
    is("valid", "def f(b: Boolean): BigInt = (if (b) 1 else 2) ensuring (r => r > 0)");
    is("valid", "def f(x: Int): BigInt = BigInt(x) ensuring (r => r + 1 > r)");
    is("valid", "def f(x: Int): BigInt = { require(x == 3); x } ensuring (r => r > 0)");
    is("invalid", "def f(x: Int): BigInt = (if (x > 0) x else 0) ensuring (r => r + 1 > r)");
}

#[test]
fn the_size_of_a_set_has_the_type_that_its_library_gives_it() {
    is("valid", "def f = (Set(1).size + 2147483647 > 0).holds");
    is("invalid", "def f = (Predef.Set(1).size + 2147483647 > 0).holds");
    is("valid", "def f(s: Set[Int]) = (s.size >= 0 && s.isEmpty == (s.size == 0)).holds");
}

#[test]
fn an_operator_at_the_start_of_a_line() {
    is("valid", "def f(x: BigInt): BigInt = {\n  x\n  - 1\n} ensuring (_ == -1)");
    is("valid", "def f(x: BigInt): BigInt = (x\n  - 1) ensuring (_ < x)");
}

#[test]
fn a_brace_at_the_start_of_a_line() {
    is("valid", "def h(a: Int)(b: Int): Int = a + b\ndef f: Int = {\n  h(1)\n  { 5 }\n} ensuring (_ == 6)");
    is("valid", "def f: Int = {\n  val a = 1\n\n  { a }\n}");
}

#[test]
fn a_class_with_its_own_equality() {
    for member in ["override def equals(o: Any): Boolean = true", "def ==(o: C): Boolean = true"] {
        is("unsupported", &format!("case class C(n: Int) {{ {member} }}\ndef f = (!(C(1) == C(2))).holds"));
    }
}

#[test]
fn a_member_wins_over_a_built_in() {
    is("invalid", "case class C() { def ask(n: Int): Boolean = false }\ndef f = C().ask(1).holds");
}

#[test]
fn a_subclass_that_is_out_of_sight() {
    for subclass in [
        "def make: T = { case class L() extends T; L() }",
        "class H { case class L() extends T }",
        "@ignore case object L extends T",
        "type U = T\ncase class L() extends U",
        "import Test.{T => U}\ndef make: T = new U {}",
    ] {
        let hierarchy = "sealed abstract class T\ncase class A() extends T";
        is(
            "unsupported",
            &format!("{hierarchy}\ndef f(t: T): Int = t match {{ case A() => 1 }}\n{subclass}"),
        );
    }
}

#[test]
fn implicit_arguments() {
    let with_get = |members: &str| format!("def get(implicit n: Int): Int = n\n{members}");
    is("valid", &with_get("def f(implicit n: Int): Boolean = (get == n).holds"));
    is("unsupported", &with_get("def f(implicit n: Int): Int = { implicit val n: Int = 2; get }"));
    is("unsupported", &with_get("def f(implicit n: Int): Int => Int = { implicit n => get }"));
    is("unsupported", &with_get("def f(implicit n: Int): Int = { val n = 2; get }"));
    is("unsupported", &with_get("def f(implicit n: Int, m: Int): Int = get"));
}

#[test]
fn a_private_method_is_not_overridden() {
    let program = |access: &str, modifier: &str| {
        format!(
            "sealed abstract class A {{ {access} def k: Int = 1; def get: Int = k }}
            case class B() extends A {{ {modifier} def k: Int = 2 }}
            def f = (B().get == 2).holds"
        )
    };
    is("invalid", &program("private", ""));
    is("valid", &program("protected", "override"));
    is("valid", &program("private[Test]", "override"));
}

#[test]
fn a_skipped_definition_hides_outer_ones() {
    for members in [
        "object O { val (k, b) = (2, 3); def f = (k == 1).holds }",
        "object O { val k, b = 2; def f = (k == 1).holds }",
        "def f = { def g: Int = k; import leon.math._; def k: Int = 2; g == 1 }.holds",
    ] {
        is("unsupported", &format!("def k: Int = 1\n{members}"));
    }
    is(
        "invalid",
        "def k: Int = 1\ntrait T { def k: Int = 2 }\nobject O extends T { def f = (k == 1).holds }",
    );
}

#[test]
fn closures_compared_through_a_type_parameter() {
    let same = "def same[U](g: Int => U): Boolean = (g(1) == g(1)).holds";
    is("unsupported", &format!("{same}\ndef f: Boolean = same((x: Int) => (y: Int) => x + y)"));
    is("valid", &format!("{same}\ndef f: Boolean = same((x: Int) => x)"));
}

#[test]
fn a_measure_is_not_evaluated_on_the_jvm() {
    let library = include_str!("../../typer/library/leon/lang/package.scala");
    assert!(library.contains("def decreases(measure: => Any)"));
}

#[test]
fn an_override_has_its_own_result_type() {
    is(
        "invalid",
        "sealed abstract class A { def me: A }
        case class B() extends A { def me = this }
        def g(a: A): Int = 1
        def g(b: B): Int = 2
        def f = (g(B().me) == 1).holds",
    );
}

#[test]
fn unicode_escapes_outside_plain_strings() {
    is("unsupported", r#"def f = ("""\u0041""" != "A").holds"#);
    is_an_error("in different ways", "def f: Int = 1 // \\u000a");
    is("valid", r#"def f = ("\u0041" == "A").holds"#);
}

#[test]
fn a_sign_apart_from_its_number() {
    is("valid", "def f = (- 1.abs == 1).holds");
}

#[test]
fn nested_overloaded_calls() {
    let calls = (0..40).fold("a".to_string(), |inner, _| format!("g({inner})"));
    is(
        "valid",
        &format!("def g(a: Int): Int = a\ndef g(a: BigInt): BigInt = a\ndef f(a: BigInt): BigInt = {calls}"),
    );
}

#[test]
fn a_local_definition_is_not_blamed_for_inputs_it_never_gets() {
    for members in [
        "def f(x: BigInt): BigInt = { lazy val q = 10 / x; if (x != 0) q else 0 }",
        "def f(x: BigInt): BigInt = { def g = 10 / x; require(x != 0); g }",
    ] {
        let statuses = on("verify", members, &["--timeout=5"]).statuses();
        assert!(!statuses.iter().any(|status| status == "invalid"), "{statuses:?}");
    }
}

#[test]
fn chains_that_need_parentheses() {
    is_an_error("need parentheses", "def f(a: Int): List[Int] = a :: Nil[Int]() :+ a");
    is("valid", "def f(a: Int) = ((a match { case b => b + 1 } match { case c => c }) == a + 1).holds");
}
