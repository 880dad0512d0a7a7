//! What the front end accepts, refuses, and leaves as unsupported.

use margay_syntax::Loaded;

fn program(members: &str) -> String {
    format!("import leon.lang._, leon.collection._, leon.lang.synthesis._\nobject Test {{\n{members}\n}}\n")
}

fn load(members: &str) -> Loaded {
    Loaded::from_text(&program(members))
        .unwrap_or_else(|refused| panic!("{members}: {:?}", refused.diagnostics))
}

/// The type and the body of `f`, printed.
fn f(members: &str) -> String {
    let loaded = load(members);
    let id = loaded.function("f").unwrap();
    let function = &loaded.program[id];
    assert!(function.unsupported.is_none(), "{members}: {:?}", function.unsupported);
    format!(
        "{} = {}",
        loaded.writer().show_type(id, &function.result),
        loaded.writer().show_flat(id, function.body.as_ref().unwrap())
    )
}

fn error(members: &str) -> String {
    let Err(refused) = Loaded::from_text(&program(members)) else { panic!("accepted: {members}") };
    let first = &refused.diagnostics[0];
    format!("{}: {}", refused.sources.position(first.span).line - 2, first.message)
}

#[test]
fn result_types_are_inferred_on_demand() {
    assert_eq!(f("def f = g(1)\ndef g(a: BigInt) = (a, a > 0)"), "(BigInt, Boolean) = g(1)");
    assert_eq!(
        f("def f(b: Boolean) = if (b) Some(1) else None[Int]()"),
        "Option[Int] = if (b) Some(1) else None[Int]()"
    );
    assert_eq!(
        f("def f(l: List[BigInt]) = l.foldLeft(BigInt(0))(_ + _)"),
        "BigInt = l.foldLeft(BigInt(0))((x: BigInt, x2: BigInt) => x + x2)"
    );
}

#[test]
fn literals_become_big_where_that_is_expected() {
    assert_eq!(f("def f(l: List[BigInt]) = Cons(0, l)"), "Cons[BigInt] = Cons(BigInt(0), l)");
    assert_eq!(f("def f(o: Option[BigInt]) = Some(0) == o"), "Boolean = Some(BigInt(0)) == o");
    assert_eq!(f("def f(a: BigInt) = 1 + a"), "BigInt = 1 + a");
}

#[test]
fn operators_follow_scala() {
    assert_eq!(f("def f(a: Boolean, b: Boolean) = a && b ==> a"), "Boolean = a && b ==> a");
    assert_eq!(f("def f(a: Boolean, b: Boolean) = (a && b) ==> a"), "Boolean = (a && b) ==> a");
    assert_eq!(f("def f(a: Int, l: List[Int]) = a :: a :: l"), "List[Int] = a :: a :: l");
    assert_eq!(f("def f(s: Set[(Int, Int)]) = s contains (1, 2)"), "Boolean = s.contains((1, 2))");
}

#[test]
fn overloads_are_chosen_by_their_arguments() {
    assert_eq!(
        f("def g(a: Int) = true\ndef g(a: BigInt) = a\ndef f = (g(1), g(BigInt(1)))"),
        "(Boolean, BigInt) = (g(1), g(BigInt(1)))"
    );
}

#[test]
fn indentation_means_nothing_in_scala_2() {
    let members = "def f(a: Int): Int = {\ndef g: Int =\n  a match {\n    case _ => 1\n  }\n  g + 1\n}";
    assert_eq!(f(members), "Int = g + 1");
}

#[test]
fn contracts_leave_the_body() {
    let loaded = load("def f(a: Int): Int = { val b = a + 1; require(b > 0); b } ensuring (_ > a)");
    let function = &loaded.program[loaded.function("f").unwrap()];

    assert_eq!(function.pre.as_ref().unwrap().free_vars().len(), 1);
    assert_eq!(function.post.as_ref().unwrap().condition.free_vars().len(), 2);
}

#[test]
fn a_local_function_takes_what_it_captures() {
    let loaded = load("def f(a: Int, b: Int): Int = { require(a > 0); def g(c: Int): Int = a + c; g(b) }");
    let local = &loaded.program[loaded.function("g").unwrap()];

    assert_eq!(local.params.iter().map(|param| &*param.name).collect::<Vec<_>>(), ["c", "a"]);
    assert!(local.pre.is_some());
}

#[test]
fn errors_name_their_line_and_cause() {
    assert_eq!(error("def f(length: Int) =\n lenght"), "2: unknown name `lenght`; did you mean `length`?");
    assert_eq!(
        error("def f(l: List[Int]) = l.revers"),
        "1: `List[Int]` has no member `revers`; did you mean `reverse`?"
    );
    assert_eq!(error("def f(a: Int) = f(a)"), "1: the recursive function `f` needs a result type");
    assert_eq!(error("def f(a: Int): Int = f(a, a)"), "1: expected 1 argument, found 2");
    assert_eq!(error("def f(l: List) = 1"), "1: this type takes 1 type argument, but has 0");
    assert_eq!(
        error("def f(l: List[Int]) = l match { case Cons(a) => a }"),
        "1: `Cons` has 2 fields, but this pattern has 1"
    );
    assert_eq!(
        error("def f = 2147483648"),
        "1: this number does not fit an Int; write `BigInt(\"2147483648\")`"
    );
    assert_eq!(
        error("def f(c: Cons[Int]): Nil[Int] = c"),
        "1: type mismatch: expected `Nil[Int]`, found `Cons[Int]`"
    );
    assert!(error("def f(a: Int) = (a + ").contains("syntax error"));
}

#[test]
fn scala_outside_the_subset_is_named() {
    let reason = |members: &str| {
        let loaded = load(members);
        let reason = loaded.program[loaded.function("f").unwrap()].unsupported.clone().unwrap().reason;
        reason.trim_end_matches(" is outside the supported subset of Scala").to_string()
    };

    assert!(reason("def f(a: Float) = a").ends_with("use `Double`, or whole numbers"));
    assert_eq!(reason("def f(l: List[Int]) = l == Set(1)"), "comparing `List[Int]` with `Set[Int]`");
    assert!(reason("def f(a: Int) = { require(???[Boolean]); a }").contains("hole"));
    assert_eq!(
        reason(
            "abstract class A; case class B() extends A; def g = { case class C() extends A; 1 }; def f(a: A) = a"
        ),
        "an anonymous subclass, or one that is local, ignored or declared through an alias,"
    );
}

#[test]
fn no_prefix_of_a_program_causes_a_panic() {
    let text = program(
        "case class P[T](a: T) { def m(f: T => Int) = f(a) match { case 1 | 2 => \"é\"; case n if n > 0 => \"\" } }",
    );
    let loads = |(end, _): &(usize, char)| Loaded::from_text(&text[..*end]).is_ok();
    assert!(text.char_indices().filter(loads).count() < text.len() / 2);
}

/// The smallest forms of what `scripts/fuzz` has found.
#[test]
fn what_once_caused_a_panic_loads_and_prints() {
    let text = "trait Open { def twice(a: Int): Int = a + a }";
    let loaded = Loaded::from_text(text).unwrap();
    let id = loaded.function("twice").unwrap();
    assert!(loaded.writer().show_flat(id, loaded.program[id].body.as_ref().unwrap()).ends_with("else a + a"));
}
