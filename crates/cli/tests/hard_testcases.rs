//! The programs in `testcases/hard`, but for those that take many seconds. `margay bench` measures all.

mod support;

use support::{margay, on, testcases};

const SLOW: [&str; 6] =
    ["AvlBalance", "AvlInsert", "Quicksort", "RedBlackBalance", "RedBlackInsert", "SortedIntersection"];

#[test]
fn results_match_their_snapshots_and_compile() {
    let (slow, quick): (Vec<String>, Vec<String>) = testcases("hard")
        .into_iter()
        .partition(|path| SLOW.iter().any(|name| path.ends_with(&format!("/{name}.scala"))));
    assert_eq!((slow.len(), quick.len()), (SLOW.len(), 32 - SLOW.len()));

    slow.iter().for_each(|path| assert_eq!(margay(&["check", path]).code, 0, "{path}"));
    support::check_results("synth", &quick, &[]);
}

#[test]
fn a_tailrec_function_gets_only_tail_calls() {
    let members = "
        def sum(xs: List[BigInt]): BigInt = xs match { case Nil() => BigInt(0); case Cons(x, rest) => x + sum(rest) }
        @scala.annotation.tailrec
        def onto(xs: List[BigInt], done: BigInt): BigInt = choose((total: BigInt) => total == done + sum(xs))";
    assert!(support::text(&on("synth", members, &[]).results()[0]["code"]).contains("=> onto(t, done + h)"));
}
