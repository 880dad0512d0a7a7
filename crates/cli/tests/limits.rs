//! Large and deep input is handled, or refused by name. It never overflows the stack.

mod support;

use support::{command, finish, margay, on, on_text, text};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn what_is_beyond_a_limit_is_refused() {
    for (members, expected) in [
        (format!("// {}", "x".repeat(5 << 20)), "limit of 4 MiB"),
        (format!("def f = {}1{}", "(".repeat(50_000), ")".repeat(50_000)), "limit of 2000 levels"),
        (format!("def f(a: Int) = {}1", "a + ".repeat(50_000)), "limit of 2000 levels"),
        (format!("def f = {}", "({[".repeat(100_000)), "syntax error"),
        (format!("def f = {{\n{}}}", "1\n".repeat(20_001)), "limit of 20000 statements"),
        (format!("def f = List({}1)", "1,".repeat(200_000)), "limit of 200000 arguments"),
        (format!("def f = {{\n{}}}", lines(301, |n| format!("def g{n} = 1"))), "limit of 300 functions"),
        ("import leon.lang._\n".repeat(1001), "limit of 1000 imports"),
        (
            lines(200, |n| format!("abstract class C{n} extends C{}", n + 1)) + "abstract class C200",
            "limit of 100 ancestors",
        ),
        (
            format!("def f(a0: Int) = {{\n{}}}", lines(60, |n| format!("val a{} = (a{n}, a{n})", n + 1))),
            "limit of 1000 parts",
        ),
        (
            lines(11_000, |n| format!("def f{n} = f{}", n + 1)) + "def f11000 = 1",
            "chain of inferred result types",
        ),
    ] {
        let run = on("check", &members, &[]);
        let message = text(&run.json()["diagnostics"][0]["message"]);
        assert!(run.code == 2 && message.contains(expected), "{expected}: {message}");
    }
    assert!(margay(&["check", "/dev/zero"]).stderr.contains("limit of 4 MiB"));
}

#[test]
fn what_is_just_within_the_limits_is_handled() {
    let deep = format!("def f(a: BigInt) = ({}a{} == a + 950).holds", "(1 + ".repeat(950), ")".repeat(950));
    let long =
        format!("def f(a0: Int): Int = {{\n{}a0 }}", lines(3000, |n| format!("val a{} = a{n} + 1", n + 1)));
    for members in [deep, long] {
        assert_eq!(on("verify", &members, &[]).statuses(), ["valid"]);
    }

    let hole = format!(
        "def f(a: BigInt): BigInt = choose((r: BigInt) => r == {}a{})",
        "(1 + ".repeat(900),
        ")".repeat(900)
    );
    assert_eq!(on("synth", &hole, &[]).statuses(), ["proved"]);
    assert_eq!(
        on("check", &lines(10_000, |n| format!("def f{n}(a: Int): Int = f{}(a) + 1", n / 2)), &[]).code,
        0
    );
}

#[test]
fn long_lists_evaluate() {
    let numbers = "def upTo(n: Int): List[Int] = if (n == 0) List.empty[Int] else n :: upTo(n - 1)";
    let expression = "(upTo(100000) ++ List(7)).reverse.filter(_ > 2).map(_ + 1).take(3)";
    assert_eq!(on("eval", numbers, &["--expr", expression]).json()["value"], "List(8, 4, 5)");
    assert_eq!(on_text("eval", numbers, &["--expr", expression]).json()["value"], "List(8, 4, 5)");

    let printed = finish(&mut command(&["eval", "-", "--expr", "upTo(100000)"]), numbers).stdout;
    assert!(printed.starts_with("List(100000, 99999, ") && printed.ends_with(", 2, 1)\n"));
    assert_eq!(
        on_text("eval", &format!("def all = {printed}"), &["--expr", "all.length"]).json()["value"],
        "100000"
    );
}
