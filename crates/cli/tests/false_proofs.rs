//! The classic ways to prove something false. In each program, `bad` must not come out valid.

mod support;

use std::sync::Arc;

use margay_engine::Cancel;
use margay_eval::Evaluator;
use margay_prover::{Options, Prover, Verdict};
use margay_syntax::Loaded;
use support::{on, on_text, program, text};

#[track_caller]
fn refuses(members: &str) {
    refuses_file(&program(members));
}

/// Without Leon's imports, a class that is not sealed may have other subclasses.
#[track_caller]
fn refuses_plain(members: &str) {
    refuses_file(&plain(members));
}

#[track_caller]
fn refuses_file(file: &str) {
    let run = on_text("verify", file, &["--functions=bad"]);
    let result = &run.results()[0];
    assert!(matches!(&*text(&result["status"]), "unknown" | "invalid"), "{file}{result}");
    assert!(!text(&result["reason"]).contains("timeout"), "{file}{result}");
    assert_eq!(result["warnings"], serde_json::json!([]), "{file}");

    // A generated input would hide a fault in the encoder.
    let verdict = verdict_without_tests(file);
    assert!(!matches!(verdict, Verdict::Proved(_)), "{file}{verdict:?}");
}

fn verdict_without_tests(file: &str) -> Verdict {
    let loaded = Loaded::from_text(file).unwrap();
    let mut options = Options::default();
    options.skips_tests = true;
    options.digs_deep = true;

    let mut prover = Prover::new(&Evaluator::new(Arc::new(loaded.program.clone())), options);
    prover.verify(loaded.function("bad").unwrap(), &Cancel::default())
}

fn plain(members: &str) -> String {
    format!("object Test {{\n{members}\n}}\n")
}

/// For a program close to one that is refused: its function `good` is still proved.
#[track_caller]
fn accepts_plain(members: &str) {
    let run = on_text("verify", &plain(members), &["--functions=good"]);
    assert!(run.statuses().iter().all(|status| status == "valid"), "{members}\n{}", run.stdout);
}

#[test]
fn a_function_that_loops() {
    refuses("def bad(n: BigInt): BigInt = bad(n) ensuring (_ => false)");
    refuses(
        "def odd(n: BigInt): BigInt = odd(n) + 1\ndef bad(n: BigInt): Boolean = (odd(n) != odd(n)).holds",
    );
    refuses("def bad(n: BigInt): BigInt = if (n == 0) n else bad(n - 1)");
    refuses("def bad(n: Int): Int = if (n == 1) n else bad(n - 2)");
    refuses(
        "def bad(a: BigInt, b: BigInt): BigInt = if (a <= 0 || b <= 0) a else if (a > b) bad(a - 1, b + 1) else bad(a + 1, b - 1)",
    );
    refuses("def bad(n: BigInt): BigInt = { decreases(n); if (n > 0) bad(n) else n }");
}

#[test]
fn a_contract_that_loops() {
    refuses("def bad(n: BigInt): BigInt = { require(bad(n) > 0); n }");
    refuses("def bad(n: BigInt): BigInt = n ensuring (r => r == bad(n) + 1)");
    refuses("def bad(n: BigInt): BigInt = { if (n > 0) bad(bad(n)) else n } ensuring (r => r < n || n <= 0)");
}

#[test]
fn a_loop_through_a_closure() {
    refuses(
        "case class Knot(f: Knot => BigInt)\ndef pull(k: Knot): BigInt = k.f(k)\ndef bad: BigInt = pull(Knot(k => pull(k) + 1))",
    );
    refuses(
        "case class Box[T](f: T => BigInt)\ncase class Knot(box: Box[Knot])\ndef bad(k: Knot): BigInt = k.box.f(k)",
    );
    refuses(
        "def call(f: () => BigInt): BigInt = f()\ndef bad(n: BigInt): BigInt = call(() => bad(n)) ensuring (_ => false)",
    );
}

#[test]
fn a_failure_inside_a_closure() {
    refuses("def bad(l: List[BigInt]): List[BigInt] = l.map(x => 1 / x)");
    refuses("def bad(n: BigInt): BigInt => BigInt = (m: BigInt) => { assert(m != n); m }");
    refuses("def use(f: BigInt => BigInt): BigInt = f(7)\ndef bad: BigInt = use(x => { assert(x != 7); x })");
}

#[test]
fn a_choose_with_nothing_to_choose() {
    refuses("def bad(n: BigInt): BigInt = choose((m: BigInt) => m > n && m < n)");
    refuses(
        "def half(n: BigInt): BigInt = choose((m: BigInt) => m + m == n)\ndef bad: Boolean = (half(1) + half(1) == 1).holds",
    );
    refuses("def bad(n: BigInt): BigInt = { val m = choose((m: BigInt) => false); assert(false); m }");
    refuses("def bad(n: BigInt): BigInt = ???[BigInt]");
}

#[test]
fn a_type_with_no_values() {
    refuses(
        "case class Endless(next: Endless)\ndef make: Endless = Endless(make)\ndef bad: Boolean = { val e = make; false }.holds",
    );
    refuses(
        "sealed abstract class Void\ndef make: Void = choose((v: Void) => true)\ndef bad: Boolean = { val v = make; false }.holds",
    );
    refuses("case class Never(n: BigInt) { require(false) }\ndef bad(l: List[Never]): Boolean = false.holds");
    refuses(
        "case class Never(n: BigInt) { require(false) }\ndef make: Never = choose((v: Never) => true)\ndef bad: Boolean = { val v = make; false }.holds",
    );
    refuses("def make[T]: T = choose((v: T) => true)\ndef bad: Boolean = { make[BigInt]; true }.holds");
}

#[test]
fn an_invariant_that_justifies_itself() {
    refuses(
        "case class Pos(n: BigInt) { require(isFine); def isFine: Boolean = n > 0 }\ndef bad(n: BigInt): Pos = Pos(n)",
    );
    refuses("case class Pos(n: BigInt) { require(bad); def bad: Boolean = (n > 0).holds }");
}

#[test]
fn contracts_that_assume_each_other() {
    refuses(
        "def bad(n: BigInt): Boolean = other(n).holds\ndef other(n: BigInt): Boolean = { bad(n) && false }.holds",
    );
    refuses(
        "def other(n: BigInt): BigInt = n ensuring (r => bad(n) == 1)\ndef bad(n: BigInt): BigInt = n ensuring (r => other(n) == n && r == 1)",
    );
}

#[test]
fn a_wrong_helper_contract() {
    refuses(
        "def helper(n: BigInt): BigInt = n ensuring (_ != 123456789)\ndef bad(n: BigInt): BigInt = helper(n) ensuring (_ != 123456789)",
    );
    refuses(
        "def count(l: List[Int]): Int = { if (l.isEmpty) 0 else count(l.tail) + 1 } ensuring (_ >= 0)
         def bad(l: List[Int]): Boolean = (count(l) >= 0).holds",
    );
}

#[test]
fn equality_of_closures() {
    refuses("def bad: Boolean = (((x: BigInt) => x + 1) == ((x: BigInt) => 1 + x)).holds");
    refuses("def bad: Boolean = (((x: BigInt) => x) != ((y: BigInt) => y)).holds");
    refuses("def adder(n: BigInt) = (x: BigInt) => x + n\ndef bad: Boolean = (adder(1) == adder(1)).holds");
    refuses(
        "def adder(n: BigInt) = (x: BigInt) => x + n\ndef bad: Boolean = Set(adder(1)).contains(adder(1)).holds",
    );
}

#[test]
fn an_induction_that_does_not_get_smaller() {
    refuses("@induct def bad(l: List[BigInt]): Boolean = (l.size < 40).holds");
    refuses("def bad(n: BigInt): Boolean = (n < 100000 || n % 7 != 3).holds");
}

#[test]
fn arithmetic_that_differs_from_the_solvers() {
    refuses("def bad(a: BigInt): Boolean = (a % 2 >= 0).holds");
    refuses("def bad(a: Int): Boolean = (a + 1 > a).holds");
    refuses("def bad(a: Int): Boolean = ((a << 32) == 0).holds");
    refuses("def bad(a: BigInt): BigInt = a mod -2");
}

#[test]
fn a_proof_needs_no_open_contract_that_it_does_not_use() {
    let members =
        "def count(l: List[Int]): Int = { if (l.isEmpty) 0 else count(l.tail) + 1 } ensuring (_ >= 0)
        def twice(l: List[Int]): Int = { count(l) + count(l) } ensuring (_ == 2 * count(l))";
    assert_eq!(on("verify", members, &[]).statuses(), ["unknown", "valid"]);
}

#[test]
fn one_call_at_two_types() {
    refuses(
        "def id[T](x: T): T = x\ndef bad(o: Option[BigInt], k: BigInt): Boolean = (o match {\ncase s: Some[BigInt] => id(s) == s\ncase _ => id(o) == o && k * 3 != 370370367\n}).holds",
    );
}

#[test]
fn a_closure_that_may_fail_inside_a_measure_or_a_generalisation() {
    let app = "def app(f: BigInt => BigInt): BigInt = f(1)";
    refuses(&format!(
        "{app}\ndef bad(n: BigInt): BigInt = if (n == 0) bad(n) else if (app(x => x / n) > 0) n else -n"
    ));
    refuses(&format!(
        "{app}\ndef same(l: List[BigInt]): List[BigInt] = l match {{ case Nil() => l; case Cons(h, t) => Cons(h, same(t)) }}\ndef bad(l: List[BigInt]): Boolean = (app(x => {{ assert(l.size != 50); x }}) == 1 && same(same(l)) == same(l)).holds"
    ));
}

#[test]
fn a_number_too_large_to_compute() {
    let squares: String = (1..40).map(|n| format!("val x{n} = x{0} * x{0}\n", n - 1)).collect();
    refuses(&format!("def bad: Boolean = {{ val x0 = BigInt(3)\n{squares} x39 < 0 }}.holds"));
}

#[test]
fn an_override_that_asks_for_more() {
    let members = "sealed abstract class Meter { def bad(n: BigInt): BigInt }\ncase class Strict() extends Meter { def bad(n: BigInt): BigInt = { require(n > 0); n } }";
    assert_eq!(on("verify", members, &["--functions=Meter.bad"]).statuses(), ["unknown"]);
}

const STACK: &str = "
sealed abstract class Stack
case object Empty extends Stack
case class Push(top: BigInt, rest: Stack) extends Stack { require(wellFormed(this)) }
def size(s: Stack): BigInt = s match { case Empty => 0; case Push(_, rest) => size(rest) + 1 }
def positive(s: Stack): Boolean = s match { case Empty => true; case Push(top, rest) => top > 0 && positive(rest) }
";

#[test]
fn a_lemma_that_rests_on_the_invariant_that_it_is_to_prove() {
    let bounded = format!("{STACK}def wellFormed(s: Stack): Boolean = positive(s) && size(s) < 300");
    refuses_plain(&format!("{bounded}\ndef bad(s: Stack): Stack = Push(1, s)"));
    accepts_plain(&format!("{bounded}\ndef good(s: Stack): Stack = if (size(s) < 299) Push(1, s) else s"));

    // The lemma `size(s) == depth(s)` would bring in a function that takes the invariant for granted.
    refuses_plain(&format!(
        "{bounded}
        def depth(s: Stack): BigInt = (s match {{ case Empty => BigInt(0); case Push(_, rest) => depth(rest) + 1 }})
          .ensuring(r => r == size(s) && r < 300)
        def bad(s: Stack): Stack = if (depth(s) >= 0) Push(1, s) else s"
    ));
}

#[test]
fn a_generalisation_or_a_choice_that_rests_on_the_invariant_that_it_decides() {
    refuses_plain(&format!(
        "{STACK}def wellFormed(s: Stack): Boolean = bad(s)
        def self(s: Stack): Stack = s
        def bad(s: Stack): Boolean = (size(self(s)) < 300 || size(self(s)) < 0).ensuring(r => r)"
    ));
    refuses(
        "case class Small(n: BigInt) { require(bad(this) == 0) }
        def bad(s: Small): BigInt = choose((r: BigInt) => r == 0 && s.n != 123456789)",
    );
}

#[test]
fn the_size_of_a_set_is_no_count_of_nodes() {
    for (holder, wrap, unwrap) in [("Box", "Box(s)", "b.items"), ("(Set[BigInt], Int)", "(s, 0)", "b._1")] {
        refuses_file(&format!(
            "import stainless.lang._
            object T {{
              case class Box(items: Set[BigInt])
              def bad(b: {holder}): BigInt = count({unwrap})
              def count(s: Set[BigInt]): BigInt = {{
                decreases(s.size)
                if (s.isEmpty) BigInt(0) else bad({wrap}) + 1
              }}
            }}"
        ));
    }
}

#[test]
fn a_knot_that_no_expression_has_as_its_type() {
    refuses_plain(
        "case class W(f: ((W, Int)) => Int)
        def bad(p: (W, Int)): Int = p match { case (W(f), _) => f(p) }",
    );
    refuses_plain(
        "case class W(f: Option[W] => Int)
        def bad(o: Option[W]): Int = o match { case Some(W(f)) => f(o); case None => 0 }",
    );
    refuses_plain(
        "case class K[A](f: K[Int] => Int)
        def first[A](p: (K[A], Int)): K[Int] => Int = p._1.f
        def applied[X](f: X => Int, p: (X, Int)): Int = f(p._1)
        def bad(p: (K[Int], Int)): Int = applied[K[Int]](first[Int](p), p)",
    );
    accepts_plain("case class W(f: W => Int)\ndef good(p: (W, Int)): Int = p match { case (_, n) => n }");
}

#[test]
fn an_unseen_subclass_of_several_traits() {
    let ports =
        "trait Port\ntrait Reader extends Port\ntrait Writer extends Port\ncase class Tap() extends Reader";
    refuses_plain(&format!(
        "{ports}\ndef bad(p: Port): Unit = assert(!(p.isInstanceOf[Reader] && p.isInstanceOf[Writer]))"
    ));
    refuses_plain(&format!(
        "{ports}\ndef kind(p: Port): Int = p match {{ case _: Writer => 0; case _ => 1 }}
        def bad(r: Reader): Int = 1 / kind(r)"
    ));
    accepts_plain(&format!(
        "{ports}\ndef good(p: Port): Unit = assert(!(p.isInstanceOf[Tap] && p.isInstanceOf[Writer]))"
    ));
}

const SHAPES: &str = "
trait Shape { def grow: Shape }
case class Square(side: Int) extends Shape { def grow: Shape = this }
def same[A](a: A, b: A): Boolean = a == b
def isStable[A](make: Int => A): Boolean = (make(0) == make(0)).ensuring(r => r)
def agrees(p: (Shape, Shape) => Boolean, s: Shape): Boolean = {
  val g = s.grow
  p(g, g) == p(g, s.grow)
}.ensuring(r => r)
";

#[test]
fn equality_of_unseen_subclasses() {
    for claim in [
        "s.grow == s.grow",
        "s == s",
        "s.isInstanceOf[Square] || s != Square(1)",
        "(s == t) == (t == s)",
        "s != t || s.isInstanceOf[Square] == t.isInstanceOf[Square]",
        "(s.grow, 1) == (s.grow, 1)",
        "List(s.grow).contains(s.grow)",
        "Set(s.grow).contains(s.grow)",
        "Map(s.grow -> 1).contains(s.grow)",
        "same(s.grow, s.grow)",
        "{ val g = s.grow; same(g, g) == same(g, s.grow) }",
        "{ val a = s.grow; val b = s.grow; (a == a) == (a == b) }",
        "isStable[Shape](n => s.grow)",
        "agrees((a, b) => a == b, s)",
    ] {
        refuses_plain(&format!("{SHAPES}def bad(s: Shape, t: Shape): Unit = assert({claim})"));
    }
}

#[test]
fn what_does_not_depend_on_an_unseen_equals_is_proved() {
    for claim in [
        "Square(1) != s || s.isInstanceOf[Square]",
        "s match { case Square(n) => s == Square(n); case _ => true }",
        "(s :: all) != Nil",
        "all.contains(s) || true",
        "all.exists(other => other == s) || true",
        "all.isEmpty || all.reverse.head.isInstanceOf[Square] || true",
        "!sides.contains(s) || sides(s) / 2 < Int.MaxValue",
        "{ val g = s.grow; def local: Boolean = g.isInstanceOf[Square]; local || true }",
    ] {
        accepts_plain(&format!(
            "{SHAPES}def good(s: Shape, all: List[Shape], sides: Map[Shape, Int]): Unit = assert({claim})"
        ));
    }
}

#[test]
fn closures_that_generic_code_compares() {
    let in_an_invariant = plain(
        "case class Gen[A](make: Int => A) { require({ assert(make(0) == make(0)); true }) }
        def bad(n: Int): Gen[Int => Int] = Gen((a: Int) => (b: Int) => a + b + n)",
    );
    assert_eq!(on_text("verify", &in_an_invariant, &["--functions=bad"]).statuses(), ["unsupported"]);
    refuses_plain(
        "def mk(n: Int): Int => Int = x => x + n
        def same(f: Int => Int, g: Int => Int): Boolean = f == g
        def bad(n: Int): Unit = { val f = mk(n); assert(same(f, f) == same(f, mk(n))) }",
    );
}

#[test]
fn no_counterexample_depends_on_how_closures_compare() {
    let status = |claim: &str| {
        let members = format!(
            "def mk(n: Int): Int => Int = x => x + n\ndef f(n: Int, g: Int => Int): Unit = assert({claim})"
        );
        on_text("verify", &plain(&members), &["--functions=f"]).statuses().concat()
    };

    for claim in [
        "mk(n) != mk(n)",
        "Some(mk(n)) != Some(mk(n))",
        "(g, n) != (g, n)",
        "!Set(mk(n)).contains(mk(n))",
        "Set(mk(n), mk(n)).size == 2",
        "!Map(mk(n) -> 1).contains(mk(n))",
    ] {
        assert_eq!(status(claim), "unknown", "{claim}");
    }
    for claim in
        ["(mk(n), 1) == (mk(n), 2)", "List(mk(n), g).reverse.head(1) == 12345", "Map(1 -> g).contains(n)"]
    {
        assert_eq!(status(claim), "invalid", "{claim}");
    }
}

/// `statements` fail on the JVM. They run for one input only, which no generated test finds.
#[track_caller]
fn never_valid(statements: &str) {
    let file = plain(&format!(
        "import scala.collection.mutable\ndef bad(n: Int): Unit = if (n == 123457) {{ {statements} }}"
    ));
    let run = on_text("verify", &file, &["--functions=bad"]);

    assert!(run.json()["diagnostics"].as_array().unwrap().is_empty(), "{file}{}", run.stdout);
    assert_ne!(run.statuses(), ["valid"], "{file}");
}

#[test]
fn a_definition_in_a_for_is_evaluated_before_any_round() {
    never_valid("val a = Array(1, 1, 1); for (i <- 1 until 3; p = a(i - 1)) a(i) = p + 1; assert(a(2) == 3)");
    never_valid("var c = 0; for (x <- List(1, 2, 3); y = c) c += y + 1; assert(c == 7)");
    never_valid("def first: Int = { for (x <- List(1, n - 123457); y = 10 / x) return y; 0 }; first");
}

#[test]
fn a_buffer_is_no_copy_of_itself() {
    never_valid("val b = mutable.ListBuffer(1, 2, n); for (x <- b) if (x == 1) b -= x");
    never_valid("val s = mutable.Stack(1, 2); for (x <- s) s.pop()");
    never_valid("val q = mutable.Queue(3, n); assert(q.contains(q.dequeue()))");
    never_valid("val a = Array(1); val b = a; b(0) = 0; assert(a(0) == 1)");
}

#[test]
fn a_written_comparison_must_be_an_order() {
    never_valid(r#"assert(List("b", "a").sortWith(_.length >= _.length).head == "b")"#);
    never_valid("assert(!Ordering.fromLessThan[Int](_ <= _).gt(n, n))");
    never_valid("assert(List(Int.MinValue, 1, 0).max((a: Int, b: Int) => a - b) == Int.MinValue)");

    let lawful = "def numbers(xs: List[Int]) = xs.sortWith(_ > _)\ndef names(xs: List[(Int, String)]) = xs.sortWith(_._2 < _._2)";

    assert_eq!(on_text("verify", &plain(lawful), &[]).statuses(), ["valid", "valid"]);
}

#[test]
fn other_sequences_do_not_fail_as_a_list_does() {
    never_valid("Array(1, 2, n).indexOf(2, -1)");
    never_valid(r#""abc".indexWhere(_ == 'b', -1)"#);
    never_valid("('a' to 'z').reverse");
    never_valid("assert((1L to 3L).contains(2))");
    never_valid("try (n until n).tail.length catch { case _: UnsupportedOperationException => 0 }");
    never_valid(
        "assert(try { Array(1).grouped(0); false } catch { case _: IllegalArgumentException => true })",
    );
}

#[test]
fn the_message_of_a_require_may_throw() {
    never_valid(
        "def guarded(x: Int): Int = { require(x != 0, List[String]().head); 1 }
        try guarded(0) catch { case _: IllegalArgumentException => 2 }",
    );
}

#[test]
fn the_math_of_java_has_its_own_overloads() {
    never_valid("assert(Math.floorMod(n.toLong, 1000000007) * 1000000 == 123457000000L)");
}

#[test]
fn an_open_class_may_be_overridden() {
    refuses_plain("open class Scale { def factor: Int = 1 }\ndef bad(scale: Scale): Int = 10 / scale.factor");
}

#[test]
fn an_inferred_contract_serves_only_the_calls_that_keep_it() {
    never_valid("def down(k: Int): Int = if (k == 0) 10 / (n - 123457) else down(k - 1); down(3)");
    refuses_plain(
        "def digits(base: Int, k: Int): Int = if (k <= 0) 0 else 1 + digits(base, k / base)
        def bad(n: Int): Int = digits(if (n == 123457) 0 else 10, 5)",
    );
}

#[test]
fn a_val_that_is_run_by_construction_gets_no_inferred_precondition() {
    refuses_plain(
        "def deep(n: BigInt, k: BigInt): BigInt = if (k <= 0) BigInt(10) / (n * 7 - BigInt(\"6427915515\")) else deep(n, k - 1)
        case class Cell(n: BigInt) { val ratio: BigInt = deep(n, 2) }
        def bad(n: BigInt): BigInt = Cell(n).n",
    );
}

#[test]
fn a_quantifier_over_a_subclass_says_nothing_of_its_parent() {
    const ANIMALS: &str = "import stainless.lang._
        import stainless.annotation._
        sealed abstract class Animal
        case class Cat(n: BigInt) extends Animal
        case class Dog(n: BigInt) extends Animal";

    for members in [
        "def bad(p: Animal => Boolean): Boolean = { require(forall((c: Cat) => p(c))); forall((a: Animal) => p(a)) }.holds",
        "@opaque def all[T](x: T, p: T => Boolean): Boolean = forall((y: T) => p(y))
        def bad(c: Cat, p: Animal => Boolean): Boolean = { all[Cat](c, p) == all[Animal](c, p) }.holds",
    ] {
        refuses_file(&format!("{ANIMALS}\nobject Test {{\n{members}\n}}"));
    }
}

#[test]
fn a_list_that_is_never_built_may_be_of_any_length() {
    refuses_plain(
        "def power(k: BigInt): BigInt = if (k <= 0) BigInt(1) else 2 * power(k - 1)
        def doubled(k: BigInt): List[Int] = if (k <= 0) List(0) else doubled(k - 1) ++ doubled(k - 1)
        def steps(items: List[BigInt], last: () => Int): BigInt = items match {
            case Nil => BigInt(0)
            case first :: rest => if (first == 1) BigInt(last()) - 2147483647 else steps(rest, last) + 1
        }
        def exact(k: BigInt): Boolean = { if (k > 0) assert(exact(k - 1)); power(k) == BigInt(doubled(k).length) }.ensuring(r => r)
        def below(k: BigInt): Boolean = { assert(exact(k)); power(k) <= BigInt(doubled(k).length) }.ensuring(r => r)
        def bad(k: BigInt, items: List[BigInt]): Boolean = {
            steps(items, () => doubled(k).length) < 40 || power(k) < BigInt(\"3000000000\")
        }.ensuring(r => r)",
    );
}
