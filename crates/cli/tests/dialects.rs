//! Scala 3, Stainless and everyday Scala: results in the file's own dialect, and what the new forms mean.

mod support;

use support::{check_results, check_snapshots, finish, on_text, saved, testcases, text};

const STAINLESS: &str =
    "import stainless.lang.*, stainless.collection.*, stainless.annotation.*, stainless.equations.*\n";

/// Each function's name and status, in the order of the names.
fn verdicts(program: &str) -> String {
    let run = on_text("verify", program, &["--timeout=20"]);
    assert_eq!(run.json()["diagnostics"], serde_json::json!([]), "{program}");

    let verdict =
        |result: &serde_json::Value| format!("{} {}", text(&result["function"]), text(&result["status"]));
    let mut verdicts: Vec<String> = run.results().iter().map(verdict).collect();
    verdicts.sort();
    verdicts.join(", ")
}

fn in_stainless(program: &str) -> String {
    verdicts(&format!("{STAINLESS}{program}"))
}

#[test]
fn results_in_scala_3_match_their_snapshots() {
    check_snapshots("synth", &testcases("scala3"), &[]);
    check_snapshots("repair", &testcases("scala3/repair"), &[]);
}

#[test]
fn results_in_everyday_scala_match_their_snapshots_and_compile() {
    check_results("synth", &testcases("everyday"), &[]);
}

/// The model of Scala's library, and the forms that only the front end knows, against the real thing.
#[test]
fn everyday_scala_has_the_values_that_the_jvm_gives() {
    let members = "
        case class P[A](x: Int, tag: A, y: Int = 5) { def moved(by: Int = x) = copy(x = x + by) }
        def pad[A](xs: List[A], n: Int = 1)(rest: List[A] = xs.take(n)) = xs ::: rest
        def third(xs: List[Int]) = xs match { case all @ _ :: _ :: c :: _ => c + all.size; case List(a, b) => a - b; case _ => 0 }
        val xs = List(3, 1, 3, 2)
        val right: Either[Boolean, Int] = Right(4)
        val left: Either[Boolean, Int] = Left(true)";
    let expressions = [
        "(P(1, true).moved(), P(y = 2, tag = 'c', x = 7).moved(by = 1), P(1, true).copy(tag = 9))",
        "(pad(xs)(), pad(n = 3, xs = xs)(), third(xs), third(List(5, 3)), third(Nil))",
        "(xs.head, xs.tail, xs.last, xs.init, xs(2), xs.length, xs.reverse, xs.distinct, xs.sum, xs.toSet)",
        "(xs.take(-1), xs.take(9), xs.drop(-1), xs.drop(3), xs.takeWhile(_ > 1), xs.dropWhile(_ > 1))",
        "(0 +: xs, xs :+ 9, List(7) ::: xs, xs ++ List(7), xs.zip(List(true)), List.fill(2)(1), List.fill(-1)(1))",
        "(xs.map(_ * 2), xs.flatMap(x => List(x, 0)), xs.filter(_ < 3), xs.filterNot(_ < 3), xs.partition(_ < 3))",
        "(xs.count(_ == 3), xs.find(_ < 3), xs.forall(_ < 3), xs.exists(_ < 3), xs.contains(2), xs.lastOption)",
        "(xs.foldLeft(0)(_ - _), xs.foldRight(0)(_ - _), xs.headOption.map(_ + 1), xs.find(_ > 5).getOrElse(8))",
        "(Some(1).filter(_ > 1).orElse(Some(2)), Some(1).toList, Some(1).contains(1), Map(1 -> 2).get(1), Map(1 -> 2, 3 -> 4) - 1)",
        "(right.isRight, left.isLeft, right.swap, left.fold(b => 0, _ + 1), right.fold(b => 0, _ + 1))",
        "(((x: Int) => x + 1).andThen((x: Int) => x * 2)(3), ((x: Int) => x + 1).compose((x: Int) => x * 2)(3))",
    ];

    let check = |expression: &&str| {
        let run = on_text("eval", &format!("object T {{ {members} }}"), &["--expr", expression]);
        assert_eq!(run.code, 0, "{expression}: {}", run.stdout);
        format!("assert({expression} == ({}), {expression})\n", text(&run.json()["value"]))
    };
    let checks: String = expressions.iter().map(check).collect();

    let folder = tempfile::tempdir().unwrap();
    let script = saved(
        &folder,
        "T.scala",
        format!("object T {{ {members}\ndef main(args: Array[String]): Unit = {{\n{checks}}} }}"),
    );
    let run = finish(std::process::Command::new("scala").args(["-nc", "-nowarn", &script]), "");
    assert_eq!(run.code, 0, "{}", run.stderr);
}

#[test]
fn an_opaque_body_is_seen_only_where_it_is_unfolded() {
    let program = "
@opaque def f(x: BigInt): BigInt = { x + 1 }.ensuring(_ > x)
def contract(x: BigInt) = (f(x) > x).holds
def hidden(x: BigInt) = (f(x) == x + 1).holds
def other(x: BigInt, y: BigInt) = { unfold(f(y)); f(x) == x + 1 }.holds
def shown(x: BigInt) = { unfold(f(x)); f(x) == x + 1 }.holds";
    assert_eq!(in_stainless(program), "contract valid, f valid, hidden unknown, other unknown, shown valid");
}

#[test]
fn a_proof_covers_the_subclasses_that_other_programs_may_add() {
    let program = "
trait Shape:
  def sides: BigInt = { ??? : BigInt }.ensuring(_ >= 3)
  def name: Int = 1
  final def one: Int = 1
case class Square() extends Shape:
  override def sides: BigInt = 4
def byContract(s: Shape) = assert(s.sides > 2 && s.one == 1)
def byDefault(s: Shape) = assert(s.name == 1)
def byMatch(s: Shape): Int = s match
  case Square() => 1";
    let members =
        "Shape.name valid, Shape.one valid, Shape.sides valid, Square.sides valid, byContract valid";
    assert_eq!(verdicts(program), format!("{members}, byDefault unknown, byMatch unknown"));
    assert_eq!(
        verdicts(&program.replace("trait", "sealed trait")),
        format!("{members}, byDefault valid, byMatch valid")
    );
    assert!(on_text("verify", program, &[]).stdout.contains("`Shape` is not sealed"));

    // Without a subclass here, nothing is true for lack of instances.
    assert_eq!(verdicts("trait A { def f = 0; def g = assert(f == 0) }"), "A.f valid, A.g unknown");
}

#[test]
fn an_override_keeps_the_contract_of_its_method() {
    let with = |body: &str| {
        in_stainless(&format!(
            "sealed abstract class A {{ def f(x: BigInt): BigInt = {{ require(x >= 0); x }}.ensuring(_ >= 0) }}
             case class B() extends A {{ override def f(x: BigInt): BigInt = {{ {body} }} }}"
        ))
    };
    assert_eq!(with("require(x >= 0); super.f(x) + 1"), "A.f valid, B.f valid");
    assert_eq!(with("x - 1"), "A.f invalid, B.f valid");
    assert_eq!(with("require(x > 0); x"), "A.f invalid, B.f valid");
}

#[test]
fn laws_invariants_and_equations_are_checked() {
    let law = "sealed abstract class M { def zero: BigInt; @law def isZero: Boolean = zero == 0 }\ncase class N() extends M { def zero: BigInt = 1 }";
    assert_eq!(in_stainless(law), "M.isZero invalid, M.zero valid, N.zero valid");

    let invariant = "case class Odd(n: BigInt) extends AnyVal { @invariant def isOdd = n % 2 != 0 }\ndef bad(a: Odd) = a.copy(n = a.n + 1)\ndef good(a: Odd) = a.copy(n = -a.n)";
    assert_eq!(in_stainless(invariant), "Odd.isOdd valid, bad invalid, good valid");

    let steps = "def f(a: BigInt): Unit = { a + a ==:| trivial |: 2 * a ==:| trivial |: a * N }.qed";
    assert_eq!([2, 3].map(|n| in_stainless(&steps.replace('N', &n.to_string()))), ["f valid", "f invalid"]);
}

#[test]
fn covariance_lets_no_value_pass_for_a_narrower_one() {
    let animals =
        "sealed trait Animal\ncase object Cow extends Animal\ncase class Dog(age: Int) extends Animal\n";
    let mixed = "def f(dogs: List[Dog]) = assert((Cow :: dogs).forall(_ != Cow))\ndef g(dogs: List[Dog]): List[Animal] = dogs";
    assert_eq!(verdicts(&format!("{animals}{mixed}")), "f invalid, g valid");
    assert_eq!(verdicts("case class Sink[+A](eat: A => Int)\ndef f(s: Sink[Int]) = 1"), "f unsupported");

    for ill_typed in
        ["def f(all: List[Animal]): List[Dog] = all", "def f(dogs: List[Dog]): List[Dog] = Cow :: dogs"]
    {
        assert!(
            on_text("check", &format!("{animals}{ill_typed}"), &[]).stdout.contains("type mismatch"),
            "{ill_typed}"
        );
    }
}

#[test]
fn enums_have_their_members_and_a_lambda_is_an_instance() {
    let program = "enum Side { case Left, Right; def position = ordinal }
        trait Weight[A] { def of(a: A): Int }
        given Weight[Side] = _.position + 1
        def weigh[A](a: A)(using weight: Weight[A]): Int = weight.of(a)
        def f = assert(weigh(Side.valueOf(\"Right\")) == Side.values.length && Side.fromOrdinal(0).ordinal == 0)";

    assert!(verdicts(program).contains("f valid"), "{}", verdicts(program));
}

#[test]
fn a_real_member_wins_over_an_extension_and_an_implicit_class_is_strict() {
    for program in [
        "extension (xs: List[Int]) def max: Int = 0\ndef f = assert(List(1).max == 0)",
        "extension (s: String) def isBlank = s == \"\"\ndef f = assert(!\" \".isBlank)",
        "implicit class Strict(p: Boolean) { def ==>(q: Boolean) = !p || q }\ndef f(x: Int) = (x != 0) ==> (1 / x > 0)",
    ] {
        assert!(verdicts(program).contains("f invalid"), "{program}");
    }
}

#[test]
fn what_would_be_misread_is_unsupported() {
    for program in [
        "val a = 1\ndef g(a: Int, b: Int = a) = b\ndef f = assert(g(2) == 2)",
        "sealed trait A { def g(x: Int = 1): Int = x }\ncase class B() extends A { override def g(x: Int = 2) = x }\ndef f(a: A) = assert(a.g() == 1)",
        "type A = List[A]\ndef f(a: A) = a",
        "def f(xs: List[Option[Int]]) = xs.asInstanceOf[List[Some[Int]]]",
        "case class Box[+A](v: A) { def f[B >: A](b: B): A = b.asInstanceOf[A] }",
        "def g(a: BigInt): Int = 1\ndef g(a: Int, b: Int = 0): Int = b\ndef f = 1 / g(1)",
        "def g(a: Int)(b: Int = { def own = a; own }) = b\ndef f = g(1)()",
        "case class C(x: Int)\nobject C { def unapply(c: C): Option[Int] = None }\ndef f(c: C) = c match { case C(x) => x }",
        "object A { def g = 0 }\ndef g = 1\nobject I { export A.g; def f = 1 / g }",
        "trait T { def g(a: Int): Int = 0 }\nobject O extends T { def g(a: BigInt): Int = 1 }\ndef f = 1 / O.g(1)",
        // Valid Scala must not make the whole file an error.
        "@main def f(): Unit = { val start = System.nanoTime(); Unheard.of(start) }",
        "import cats.syntax.all.*\ndef f(a: Int) = a.some",
        "def f(c: Boolean) = if c then 1 else \"one\"",
        "def f(a: Int) = ???",
        "opaque type A = Int\ndef f(a: A) = a",
    ] {
        let verdicts = verdicts(&format!("{program}\ndef unrelated = 1"));
        assert!(
            verdicts.contains("f unsupported") && verdicts.contains("unrelated valid"),
            "{program}: {verdicts}"
        );
    }
}

#[test]
fn indentation_counts_in_scala_3_without_any_import() {
    let program = "def f(a: Int): Int = {\n  if a > 0 then\n    val b = a\n    assert(a > 0)\n  0\n}";
    assert_eq!(verdicts(program), "f valid");
    assert_eq!(verdicts("def f(a: BigInt) = assert(if (a + 1) - a > 0 then true else false)"), "f valid");
    assert_eq!(
        verdicts("object O {\n  def f(a: Int): Int =\n    require(a > 0)\n    10 / a\n}"),
        "O.f valid"
    );
}

#[test]
fn no_layout_moves_a_check_under_a_condition() {
    let body = "\n  if (x > 0)\n    assert(x > 0)\n  assert(x > 0)\n";
    for program in [
        format!("def f(x: Int): Unit = {{{body}}}"),
        format!("def g(x: Int): Int =\n  x + 1\n\ndef f(x: Int): Unit ={body}"),
        format!("object O {{ def f(x: Int): Unit = {{{body}}}\n}}"),
        format!("import leon.lang._\nobject O {{ def f(x: Int): Unit = {{{body}}}\n}}"),
        "def f(x: Int): Unit =\n  if x > 0 then\n    assert(x > 0)\n  /* always */ assert(x > 0)".into(),
        "def f(x: Int): Unit =\n  if (x > 0)\n    if (x > 5) ()\n  else\n    assert(x > 0)".into(),
    ] {
        assert!(verdicts(&program).contains("f invalid"), "{program}");
    }

    // Scala 2 runs the second `assert` for any `x`, and Scala 3 does not.
    let ambiguous = "object O {\n  def f(x: Int): Unit = {\n    if (x > 0)\n      assert(x > 0)\n      assert(x > 0)\n  }\n}";
    assert_eq!(verdicts(ambiguous), "O.f unsupported");
    assert_eq!(verdicts(&format!("import leon.lang._\n{ambiguous}")), "O.f invalid");
    assert_eq!(in_stainless(ambiguous), "O.f valid");
    assert_eq!(
        verdicts(&format!("import leon.lang._\nobject O {{def f(x: Int): Unit = {{{body}}}\n}}")),
        "O.f invalid"
    );
}

#[test]
fn an_import_in_a_comment_does_not_choose_the_dialect() {
    // The `else` is the outer `if`'s in Scala 3, and the inner one's in Scala 2.
    let dangling = "object O {\n  def f(x: Int): Unit = {\n    if (x > 0)\n      if (x > 5) ()\n    else\n      assert(x > 0)\n  }\n}";
    let commented = |library: &str| format!("/*\nimport {library}.lang._\n*/\n{dangling}");

    assert_eq!(verdicts(&format!("import stainless.lang._\n{}", commented("leon"))), "O.f invalid");
    assert_eq!(verdicts(&format!("import leon.lang._\n{}", commented("stainless"))), "O.f valid");
    for library in ["leon", "stainless"] {
        assert_eq!(verdicts(&commented(library)), "O.f unsupported", "{library}");
    }
}

#[test]
fn an_outdented_ensuring_takes_the_whole_body() {
    let function =
        "def f(x: Int): Int =\n  require(x > -5)\n  if x < 0 then x\n  else x / 2\n.ensuring(_ >= 0)";
    assert_eq!(verdicts(function), "f invalid");
    assert_eq!(
        verdicts(&format!("object O:\n  {}", function.replace('\n', "\n  ").replace("then x", "then -x"))),
        "O.f valid"
    );
}

#[test]
fn names_mean_what_they_do_in_scala() {
    let modulo = "extension (a: Int) def mod(b: Int): Int = a % 3\ndef f(a: Int) = assert(a.mod(3) >= 0)";
    assert_eq!(verdicts(modulo), "f invalid, mod valid");
    assert_eq!(
        verdicts("def copy(x: Int): C = C(1)\ncase class C(x: Int) { def f = 1 / copy(x = 0).x }"),
        "C.f invalid, copy valid"
    );

    let functions = "case class P(n: Int)\ndef f(s: Set[Int]) = assert(List(1).map(P.apply) == List(1).map(P) && List(2).forall(s.contains) == s(2))";
    assert_eq!(verdicts(functions), "f valid");
}

#[test]
fn a_bare_hole_gets_its_type_from_around_it() {
    let code = |program: &str| text(&on_text("synth", program, &[]).results()[0]["code"]);
    assert_eq!(code("def f(x: Int, xs: List[Int]): List[Int] = { x :: ??? }.ensuring(_.tail == xs)"), "xs");
    assert_eq!(code("def f(a: BigInt): BigInt = { 2 * ??? }.ensuring(_ == a + a)"), "a");

    // scalac could not check this contract of a `Nil` that has no other type.
    let empty = on_text("synth", "def f(a: Int): List[Int] = { ??? }.ensuring(_.forall(_ > 0))", &["--diff"]);
    assert!(text(&empty.json()["diff"]).contains("(Nil: List[Int])"));
    assert!(
        on_text("synth", "def f(a: Int): Int = ???", &[]).stdout.contains("any code of its type will do")
    );
}
