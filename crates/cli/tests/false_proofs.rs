//! The classic ways to prove something false. In each program, `bad` must not come out valid.

mod support;

use support::{on, text};

#[track_caller]
fn refuses(members: &str) {
    let run = on("verify", members, &["--functions=bad"]);
    let result = &run.results()[0];
    assert!(matches!(&*text(&result["status"]), "unknown" | "invalid"), "{result}");
    assert!(!text(&result["reason"]).contains("timeout"), "{result}");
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
