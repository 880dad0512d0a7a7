//! `margay testgen`, with the real compilers as judges of its suites.

mod support;

use std::process::Command;

use support::{Run, finish, margay, on_text, root, saved, text};

const SHAPES: &str = "package geometry
sealed trait Shape { def sides: Int = 0 }
case object Dot extends Shape
case class Polygon(corners: Int) extends Shape { require(corners > 2); override def sides: Int = corners }

case class Norm(n: Int)
object Norm { def apply(n: Int): Norm = new Norm(n.abs) }

object Shapes {
  def size(norm: Norm): Int = norm.n
  def rest(a: BigInt, b: BigInt): BigInt = a mod b
  def name(shape: Shape): String = \"shape\"
  def name(polygon: Polygon): String = \"polygon\"
  def share(total: BigInt, guests: Int): BigInt = { require(total >= 0); total / guests }
  def twice[T](step: T => T, start: T): List[T] = List(step(start), step(step(start)))
  def adder(n: Int): Int => Int = _ + n
  def slow(n: Int): BigInt = if (n < 2) 1 else slow(n - 1) + slow(n - 2)
  def tally(keys: Set[Int]): Map[Set[Int], Option[Char]] = Map(keys -> Some('\\n'))
}
";

fn untested(program: &str) -> Vec<String> {
    let run = on_text("testgen", program, &[]);
    let line =
        |entry: &serde_json::Value| format!("{}: {}", text(&entry["function"]), text(&entry["reason"]));
    run.json()["untested"].as_array().unwrap().iter().map(line).collect()
}

/// What `scripts/second-opinion` says of one program.
fn second_opinion(program: &str, compilers: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = saved(&folder, "Shapes.scala", program);
    let mut script = Command::new(root().join("scripts/second-opinion"));
    finish(
        script.args(["--margay", env!("CARGO_BIN_EXE_margay"), "--compilers", compilers, "files", &path]),
        "",
    )
}

#[test]
fn a_suite_has_results_failures_and_broken_preconditions() {
    let folder = tempfile::tempdir().unwrap();
    let path = saved(&folder, "some-shapes.scala", SHAPES);
    let run = margay(&["testgen", &path, "--functions=share", "--calls=10"]);

    assert_eq!(run.code, 0);
    for part in [
        "class SomeShapesSuite extends munit.FunSuite {\n  test(\"Shapes.share\") {\n",
        "assertEquals[Any, Any](geometry.Shapes.share(",
        "intercept[ArithmeticException](",
        "intercept[IllegalArgumentException](geometry.Shapes.share(-",
    ] {
        assert!(run.stdout.contains(part), "{}", run.stdout);
    }
}

#[test]
fn every_compiler_passes_the_suite() {
    let run = second_opinion(SHAPES, "2.13,3.3,3");
    assert_eq!(run.code, 0, "{}{}", run.stdout, run.stderr);
    assert_eq!(run.stdout.matches("1 of 1 programs compile").count(), 3, "{}", run.stdout);
}

#[test]
fn the_jvm_disagrees_where_what_is_trusted_is_false() {
    let run = second_opinion("object Late { Array(1)(2); def one: Int = 1 }", "2.13");
    assert!(run.code == 1 && run.stdout.contains("the JVM disagrees"), "{}{}", run.stdout, run.stderr);
}

#[test]
fn what_is_left_out_is_named() {
    let program = "object A { private def hidden = 1; def open: Int = ???; def other(a: Float) = a }
        object B { val zero = 0; val broken = 1 / zero; def innocent = 1 }";
    insta::assert_snapshot!(untested(program).join("\n"), @r"
    A.hidden: another file cannot call it
    A.open: it reaches a hole, or code that is known only by its contract
    A.other: it is unsupported
    B.zero: it needs an object or an instance whose `val` may fail
    B.broken: it needs an object or an instance whose `val` may fail
    B.innocent: it needs an object or an instance whose `val` may fail
    ");
    assert_eq!(on_text("testgen", program, &[]).code, 3);
}

#[test]
fn the_suite_does_not_replace_its_program() {
    let folder = tempfile::tempdir().unwrap();
    let path = saved(&folder, "Shapes.scala", SHAPES);
    assert_eq!(margay(&["testgen", &path, "--output", &path]).code, 2);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), SHAPES);
}

#[test]
fn a_huge_result_and_a_name_of_munit_are_left_out() {
    let program = "enum T { case L; case N(a: T, b: T) }
def double(x: T, n: Int): T = if n <= 0 then x else double(T.N(x, x), n - 1)
def huge: T = double(T.L, 60)
def test(n: Int): Int = n";
    let names: Vec<String> = untested(program).iter().map(|line| line[..4].into()).collect();
    assert_eq!(names, ["huge", "test"]);
}

#[test]
fn what_only_a_verifier_copies_is_left_out() {
    let program = "import stainless.lang.*
        case class Cell(var value: Int)
        def kept: Int = { val cell = Cell(1); val copy = freshCopy(cell); cell.value = 2; copy.value }";

    assert_eq!(
        untested(program),
        ["kept: it uses `forall`, `old`, `snapshot` or `freshCopy`, which mean nothing on the JVM"]
    );
}
