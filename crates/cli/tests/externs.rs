//! `@extern` contracts that cannot be met.

mod support;

use support::{on, text};

fn warnings(subcommand: &str, members: &str) -> Vec<String> {
    on(subcommand, members, &[]).results().iter().map(|result| text(&result["warnings"][0])).collect()
}

#[test]
fn the_results_that_rely_on_such_a_contract_get_a_warning() {
    let members = "@extern def half(n: BigInt): BigInt = { n } ensuring (r => r + r == n)
        def direct(n: BigInt): BigInt = half(n)
        def indirect(n: BigInt): BigInt = direct(n)
        def unrelated(n: BigInt): BigInt = n";

    for subcommand in ["verify", "repair"] {
        let found = warnings(subcommand, members);
        assert!(found[0].contains("`Test.half`, which no result meets for n = "), "{found:?}");
        assert_eq!(found[1..], [found[0].clone(), String::new()]);
    }

    let hole = format!("{members}\ndef f(n: BigInt): BigInt = choose((r: BigInt) => r == half(n))");
    assert!(warnings("synth", &hole)[0].contains("`Test.half`"));
}

#[test]
fn a_contract_is_checked_at_the_edges_and_within_its_precondition() {
    let with = |pre: &str| {
        let above = format!("@extern def above(n: Int): Int = {{ require({pre}); n }} ensuring (r => r > n)");
        warnings("verify", &format!("{above}\ndef f: Int = above(1)")).concat()
    };
    assert!(with("n > 0").ends_with("for n = 2147483647"), "{}", with("n > 0"));
    assert_eq!(with("n < 1000"), "");
}

#[test]
fn a_result_that_is_merely_hard_to_find_gives_no_warning() {
    let members = "@extern def far(n: BigInt): BigInt = { n } ensuring (r => r == n + 123456789)
        def f(n: BigInt): BigInt = far(n)";
    assert_eq!(warnings("verify", members), [""]);
}
