//! Scala's semantics, on the cases where they are easy to get wrong.

use std::sync::Arc;

use margay_eval::{Evaluator, InputPlan, Stop, inputs};
use margay_ir::Check;
use margay_syntax::Loaded;

fn load(members: &str) -> (Loaded, Evaluator) {
    let loaded =
        Loaded::from_text(&format!("import leon.lang._, leon.collection._\nobject Test {{\n{members}\n}}"));
    let loaded = loaded.unwrap_or_else(|refused| panic!("{members}: {:?}", refused.diagnostics));
    let evaluator = Evaluator::new(Arc::new(loaded.program.clone()));
    (loaded, evaluator)
}

fn run(members: &str) -> Result<String, Stop> {
    let (loaded, evaluator) = load(members);
    let id = loaded.function("it").unwrap();
    let mut machine = evaluator.machine();
    let value = machine.call(id, &[])?;
    Ok(loaded
        .writer()
        .show_value(id, &machine.export(value).to_expr(&loaded.program, &loaded.program[id].result)))
}

fn value(expression: &str) -> String {
    run(&format!("def it = {expression}")).unwrap()
}

fn failure(members: &str) -> Check {
    match run(members) {
        Err(Stop::Failed(failure)) => failure.check,
        other => panic!("{members}: {other:?}"),
    }
}

#[test]
fn division_truncates_and_mod_is_never_negative() {
    assert_eq!(value("(-7 / 2, -7 % 2, 7 % -2)"), "(-3, -1, 1)");
    assert_eq!(
        value("List(BigInt(-7) / 2, BigInt(-7) % 2, BigInt(-7) mod 2, BigInt(-7) mod -2)"),
        "List[BigInt](-3, -1, 1, 1)"
    );
    assert_eq!(value("BigInt(\"-100000000000000000001\") % BigInt(\"10000000000\")"), "BigInt(-1)");
}

#[test]
fn int_wraps_and_big_int_does_not() {
    assert_eq!(
        value("(Int.MaxValue + 1, Int.MinValue / -1, -Int.MinValue, 65536 * 65536)"),
        "(-2147483648, -2147483648, -2147483648, 0)"
    );
    assert_eq!(value("BigInt(Int.MaxValue) + 1"), "BigInt(\"2147483648\")");
    assert_eq!(
        value("(1 << 33, -8 >> 1, -8 >>> 28, ~5, 200.toByte + 0, 'a' + 1)"),
        "(2, -4, 15, -6, -56, 98)"
    );
}

#[test]
fn collections_do_not_depend_on_how_they_were_built() {
    assert_eq!(
        value("(Set(1, 2) == Set(2) ++ Set(1, 1), Set(1, 2) -- Set(2), Set(1).subsetOf(Set(1, 2) & Set(1)))"),
        "(true, Set(1), true)"
    );
    assert_eq!(value("Map(1 -> 1, 1 -> 2, 3 -> 4) ++ Map(3 -> 5)"), "Map((1, 2), (3, 5))");
    assert_eq!(
        value("(Bag.empty[Int] + 1 + 1 + 2) -- (Bag.empty[Int] + 2 + 2) == Bag.empty[Int] + 1 + 1"),
        "true"
    );
}

#[test]
fn closures_capture_and_lazy_operands_wait() {
    assert_eq!(value("{ val a = 2; val add = (b: Int) => (c: Int) => a + b + c; add(3)(4) }"), "9");
    assert_eq!(
        value("(false && 1 / 0 == 0, true || 1 / 0 == 0, false ==> (1 / 0 == 0), Some(1).getOrElse(1 / 0))"),
        "(false, true, true, 1)"
    );
}

#[test]
fn an_override_is_called_through_its_parent() {
    let members = "abstract class A { def n: Int = 1 }; case class B() extends A; case class C() extends A { override def n = 2 }
        def it = List[A](B(), C()).map(_.n)";
    assert_eq!(run(members).unwrap(), "List(1, 2)");
}

#[test]
fn every_check_is_live() {
    assert!(matches!(failure("def it = Nil[Int]().head"), Check::Precondition(_)));
    assert_eq!(failure("def it = 1 ensuring (_ > 1)"), Check::Postcondition);
    assert_eq!(failure("def it = 1 match { case 2 => 0 }"), Check::Exhaustive);
    assert_eq!(failure("def it = BigInt(1) % 0"), Check::Divisor);
    assert_eq!(failure("def it = Map(1 -> 2)(2)"), Check::MapKey);
    assert_eq!(failure("def it = (Nil[Int](): List[Int]).asInstanceOf[Cons[Int]]"), Check::Cast);
    assert!(matches!(failure("case class P(n: Int) { require(n > 0) }; def it = P(0)"), Check::Invariant(_)));
}

#[test]
fn a_loop_runs_out_of_fuel_and_breaks_no_contract() {
    assert_eq!(
        run("def loop(n: BigInt): BigInt = loop(n * n + 2) ensuring (_ => false); def it = loop(0)"),
        Err(Stop::OutOfFuel)
    );
}

#[test]
fn generated_inputs_differ_and_meet_the_precondition() {
    let (loaded, evaluator) = load(
        "def rises(l: List[BigInt]): Boolean = l.size < 2 || (l.head < l.tail.head && rises(l.tail))
         def it(l: List[BigInt], n: BigInt) = { require(rises(l) && n < l.size); n }",
    );
    let id = loaded.function("it").unwrap();
    let found = inputs(&evaluator, id, InputPlan { count: 50, largest: 4, seed: 1, edges: false });

    let mut machine = evaluator.machine();
    assert_eq!(found.iter().collect::<std::collections::HashSet<_>>().len(), 50);
    assert!(found.iter().any(|args| args[0].size() >= 7), "no list of three");
    for args in &found {
        let args = machine.import_all(args);
        assert!(machine.accepts(id, &args));
    }
}
