//! What `verify` tells of inductive proofs, of those that stay open, and of failures that lie deep.

mod support;

use support::{Run, command, finish, on_text, text};

const BACKWARDS: &str = "def backwards(items: List[Int]): List[Int] = items match {
    case Nil => Nil
    case first :: rest => backwards(rest) ++ List(first)
}";

/// Without a lemma about `marked`, nothing is known of it: proofs may not look inside.
const MARKED: &str = "@opaque def marked(n: BigInt): BigInt = n * 2
def total(items: List[BigInt]): BigInt = items match {
    case Nil => 0
    case first :: rest => marked(first) + total(rest)
}";

fn verify(members: &str) -> Run {
    on_text("verify", &format!("object Test {{\n{members}\n}}"), &["--timeout=600"])
}

fn last(run: &Run) -> serde_json::Value {
    run.results().last().unwrap().clone()
}

#[test]
fn explain_shows_an_outline() {
    let file = format!(
        "object Test {{\n{BACKWARDS}\ndef same(items: List[Int]): List[Int] = backwards(backwards(items)).ensuring(res => res == items)\n}}"
    );
    let run = finish(&mut command(&["verify", "-", "--explain", "--functions=same"]), &file);

    insta::assert_snapshot!(run.stdout.lines().skip(1).collect::<Vec<_>>().join("\n"), @r"
      lemma 1: backwards(xs ++ List(n)) == n :: backwards(xs)
        by induction on xs
          if xs == Nil: by definitions and contracts
          if xs == m :: ys: by the induction hypothesis
      lemma 2: xs == backwards(backwards(xs))
        by induction on xs
          if xs == Nil: by definitions and contracts
          if xs == n :: ys: by the induction hypothesis and lemma 1
      the postcondition: `res == items`
        by lemma 2
    1 valid
    ");
}

#[test]
fn a_loop_is_named_in_an_outline() {
    let run = verify(
        "def count(items: List[Int]): BigInt = if (items.isEmpty) 0 else count(items.tail) + 1
        def looped(items: List[Int]): BigInt = {
            var left = items
            var seen = BigInt(0)
            while (left.nonEmpty) { seen += 1; left = left.tail }
            seen
        }.ensuring(res => res == count(items))",
    );
    let outline = last(&run)["proof"]["outline"].clone();

    assert!(text(&outline[0]).contains("runs the loop on line 6"), "{outline}");
    assert!(text(&outline[1]).starts_with("lemma 1: ") && text(&outline[1]).contains("loop("), "{outline}");
}

#[test]
fn an_open_proof_shows_its_case_and_a_lemma_that_closes_it() {
    let goal = "def both(a: List[Int], n: Int): Boolean = {
        require(n >= 0)
        backwards(a.drop(n)) == backwards(a).take(a.length - n)
    }.ensuring(res => res)";
    let stuck = last(&verify(&format!("{BACKWARDS}\n{goal}")))["stuck"].clone();

    assert!(text(&stuck["values"]["a"]).contains("::"), "{stuck}");
    assert!(text(&stuck["claim"]).contains("take"), "{stuck}");

    // Once it is taken on trust, that case is closed.
    let pasted =
        format!("import leon.annotation.library\n{BACKWARDS}\n@library {}\n{goal}", text(&stuck["lemma"]));
    let result = last(&verify(&pasted));

    assert!(text(&result["status"]) == "valid" || result["stuck"]["claim"].is_string(), "{result}");
    assert_ne!(result["stuck"]["claim"], stuck["claim"], "{pasted}");
}

#[test]
fn a_lemma_above_is_used_without_a_call() {
    let run = verify(&format!(
        "import stainless.annotation._\n{MARKED}
        @library def doubles(n: BigInt): Boolean = {{ marked(n) >= 2 * n }}.ensuring(res => res)
        def sum(items: List[BigInt]): BigInt = if (items.isEmpty) 0 else items.head + sum(items.tail)
        def twice(items: List[BigInt]): Boolean = {{ total(items) >= 2 * sum(items) }}.ensuring(res => res)"
    ));

    assert_eq!(text(&last(&run)["status"]), "valid");
}

#[test]
fn a_lemma_that_is_not_proved_is_not_used() {
    let run = verify(&format!(
        "import stainless.annotation.opaque\n{MARKED}
        def even(items: List[BigInt]): Boolean = {{ total(items) % 2 == 0 }}.ensuring(res => res)
        def again(items: List[BigInt]): Boolean = {{ total(items) % 2 == 0 }}.ensuring(res => res)"
    ));

    assert_eq!(run.statuses()[2..], ["unknown", "unknown"]);
    assert_eq!(
        last(&run)["stuck"]["notes"],
        serde_json::json!(["the lemma `even` is used only once it is proved"])
    );
}

#[test]
fn an_unfilled_hole_is_named_as_the_cause() {
    let run =
        verify("def part(n: Int): Int = ???\ndef whole(n: Int): Int = part(n).ensuring(res => res > 0)");

    assert!(text(&last(&run)["reason"]).contains("a hole in `part` is not filled"), "{}", last(&run));
}

#[test]
fn a_loop_that_can_be_shown_is_invalid() {
    for (members, call) in [
        ("def spin(n: Int): Int = if (n == 7) spin(n) else n", "spin(7)"),
        (
            "def halve(n: Int): Int = { var i = n; while (i != 0) i = if (i == 5) 5 else i / 2; i }",
            "halve(5)",
        ),
    ] {
        let result = last(&verify(members));

        assert_eq!([text(&result["status"]), text(&result["failing_call"])], ["invalid", call]);
        assert!(text(&result["reason"]).starts_with("it never returns"));
    }

    let caught = verify("def spin(n: Int): Int = try spin(n) catch { case _: Throwable => 0 }");
    assert_eq!(caught.statuses(), ["unknown"]);
}

#[test]
fn a_returned_function_that_fails_is_invalid() {
    let result = last(&verify("def ratio(n: Int): Int => Int = x => 10 / (x - n)"));

    assert_eq!([text(&result["status"]), text(&result["failing_call"])], ["invalid", "ratio(0)(0)"]);
}

#[test]
fn a_failure_that_needs_a_long_input_is_found() {
    assert_eq!(
        verify("def short(items: List[Int]): Int = items.length.ensuring(res => res < 60)").statuses(),
        ["invalid"]
    );
}

#[test]
fn a_large_bound_does_not_unfold_a_recursion_that_far() {
    let run = verify(
        "def zeros(n: BigInt): List[Int] = if (n <= 0) Nil else 0 :: zeros(n - 1)
        def many(n: BigInt): Boolean = { require(n >= 1000000); zeros(n).forall(x => x == 0) }.ensuring(res => res)",
    );

    assert_eq!(run.statuses(), ["valid", "valid"]);
}
