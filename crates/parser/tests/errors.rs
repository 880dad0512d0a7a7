//! Syntax errors, what is left of the tree after one, and the limits.

mod support;

use std::time::{Duration, Instant};

use margay_parser::ast::{Item, Node, Term, TermKind};
use margay_parser::limits::MOST_SYNTAX_ERRORS;
use support::{THREE, TWO, items, parse};

/// The only error, after the text that it points at.
fn error(text: &str) -> String {
    let file = parse(text, None);
    assert_eq!(file.errors.len(), 1, "{text}: {:?}", file.errors);
    format!("{}: {}", &text[file.errors[0].span.range()], file.errors[0].message)
}

#[test]
fn messages_say_what_is_wrong_and_where() {
    for (text, place, message) in [
        ("def f(a Int) = a", "Int", "expected `:` and the type of the parameter, found `Int`"),
        ("def f = a match { case b c }", "}", "expected a pattern, found `}`"),
        ("def f =", "", "expected an expression, found the end of the file"),
        ("def f = (a + ", "(", "this `(` is never closed; is a closing bracket missing?"),
        ("def f = a)", ")", "this `)` closes nothing; is an opening bracket missing?"),
        ("def f = g(\"a)", "\"a)", "this string is never closed; is a `\"` missing?"),
        ("def f = 1 /* a", "/* a", "this comment is never closed; is a `*/` missing?"),
        ("def f = \"\\q\"", "\"\\q\"", "this literal is not well formed"),
        ("def f: Int { 1 }", "{", "expected declarations in the braces after a type; is an `=` missing?"),
        (
            "def f = a :: b :+ c",
            ":+",
            "left- and right-associative operators of one precedence need parentheses",
        ),
        ("def f = _", "_", "this `_` is in no expression that could be a function"),
        ("def f =\n    a\n  b", "b", "this line is indented like none of the blocks around it"),
        (
            "def f =\u{a0}1",
            "\u{a0}",
            "U+00A0 is no part of Scala here; is the file in UTF-8, UTF-16 or Latin-1?",
        ),
    ] {
        assert_eq!(error(text), format!("{place}: syntax error: {message}"));
    }
    assert_eq!(
        error("def f = 2147483648"),
        "2147483648: this number does not fit an Int; write `BigInt(\"2147483648\")`"
    );
}

#[test]
fn a_typo_costs_only_its_definition() {
    for (member, tree) in [
        ("def f(a: Int): Int = a + * / ,", "def f(a: Int): Int = <error>"),
        ("def f(a Int) = {\n    a\n  }", "<error f>"),
        ("def f = g(a", "def f = <error>"),
        ("def f = g(a))", "def f = <error>"),
        ("def f = g(a]", "def f = <error>"),
        ("def f = \"a", "def f = <error>"),
        ("def f = {\n    a", "def f = {a; <error>}"),
        ("def f = {\n    val a B = 1\n    b\n  }", "def f = {<error a>; <error>; b}"),
        ("def f = new A { def b(c) }", "def f = {(new <: A {<error b>}); <error>}"),
        (
            "def f = a match {\n    case b => c d e .\n    case _ => 1\n  }",
            "def f = (a match {case b => <error> case _ => 1})",
        ),
        ("def f = {\n    if (a) {\n      b\n  }", "def f = {(if a then {b; <error>})}"),
        ("def f = a\n  }", "def f = <error>"),
        ("val (a, b) = ,", "val (a, b) = <error>"),
        ("class C(a Int) { def b = 1 }", "<error C>"),
        ("object P {\n    def f = 1", "object P {def f = 1; <error>}"),
        ("object P\n    def f = 1\n  }", "object P {<error>; def f = 1}"),
        ("import a.{b, ", "<error>"),
    ] {
        let braced = format!("object O {{\n  def e = 0\n  {member}\n  def g = 2\n}}\nobject Q");
        let indented = format!("object O:\n  def e = 0\n  {member}\n  def g = 2\nobject Q");

        for text in [braced, indented] {
            let file = parse(&text, None);
            assert_eq!(
                items(&file.items),
                format!("object O {{def e = 0; {tree}; def g = 2}}; object Q"),
                "{text}"
            );
            assert_eq!(file.errors.len(), 1, "{text}: {:?}", file.errors);
        }
    }
}

#[test]
fn an_error_in_any_corner_has_its_node() {
    for text in [
        "trait F[@a({ , }) A]",
        "def f(@a({ , }) b: B) = 1",
        "import a.{given { def b( }}",
        "type T = A^{{ , }}",
    ] {
        let mut has_node = false;
        parse(text, THREE).walk(&mut |node| {
            has_node |=
                matches!(node, Node::Item(Item::Error(..)) | Node::Term(Term { kind: TermKind::Error, .. }));
        });
        assert!(has_node, "{text}");
    }
}

#[test]
fn there_are_few_messages_but_every_error_has_its_node() {
    let file = parse(&"def f = ,\n".repeat(50), None);
    assert_eq!(file.errors.len(), MOST_SYNTAX_ERRORS);
    assert_eq!(items(&file.items).matches("<error>").count(), 50);
}

/// The stack of a program's main thread.
const ORDINARY_STACK: usize = 8 << 20;
/// Linear work on the largest file takes a second or two, and quadratic work takes hours.
const PATIENCE: Duration = Duration::from_secs(60);

/// The first error in each reading.
fn first_errors(text: String) -> Vec<String> {
    let read = move || {
        let start = Instant::now();
        let first_error = |version| parse(&text, version).errors.first().map(|error| error.message.clone());
        let errors = [None, TWO, THREE].into_iter().filter_map(first_error).collect();
        assert!(start.elapsed() < PATIENCE, "{}", &text[..text.floor_char_boundary(40)]);
        errors
    };
    std::thread::Builder::new().stack_size(ORDINARY_STACK).spawn(read).unwrap().join().unwrap()
}

/// What nests, as the text before and the text after what is inside it.
const NESTINGS: [(&str, &str); 15] = [
    ("(", ")"),
    ("{", "}"),
    ("f(", ")"),
    ("f { ", "}"),
    ("a + ", ""),
    ("a :: ", ""),
    ("", ".b"),
    ("", "(b)"),
    ("! ", ""),
    ("x => ", ""),
    ("if (a) b else ", ""),
    ("a match { case _ => ", "}"),
    ("{ def g = ", "}"),
    ("new A { ", "}"),
    ("for (x <- ", ") y"),
];

fn nested((before, after): (&str, &str), depth: usize) -> String {
    format!("{}a{}", before.repeat(depth), after.repeat(depth))
}

#[test]
fn what_is_too_deep_is_refused() {
    let terms = NESTINGS.map(|nesting| format!("def f = {}", nested(nesting, 50_000)));
    let types = [("F[", "]"), ("A => ", ""), ("", "#B"), ("A | ", ""), ("{ type T = ", "}")]
        .map(|nesting| format!("type T = {}", nested(nesting, 50_000)));
    let patterns = [("F(", ")"), ("a :: ", ""), ("a @ ", "")]
        .map(|nesting| format!("val {} = b", nested(nesting, 50_000)));
    let chains_of_chains = format!("def f = {}", nested(("(", &format!("{})", ".b".repeat(1000))), 100));

    for text in terms
        .into_iter()
        .chain(types)
        .chain(patterns)
        .chain([chains_of_chains, nested(("object O {", "}"), 50_000)])
    {
        let errors = first_errors(text.clone());
        assert_eq!(errors, ["this is nested deeper than the limit of 2000 levels"; 3], "{}", &text[..40]);
    }
}

#[test]
fn what_is_deep_but_within_the_limit_is_read() {
    let deepest = [(("(", ")"), 1990), (("a + ", ""), 1990), (("(1 + ", ")"), 950)];
    for (nesting, depth) in NESTINGS.map(|nesting| (nesting, 600)).into_iter().chain(deepest) {
        assert_eq!(first_errors(format!("def f = {}", nested(nesting, depth))), [""; 0], "{nesting:?}");
    }
}

#[test]
fn what_is_too_long_is_refused() {
    for (text, expected) in [
        (format!("// {}", "x".repeat(5 << 20)), "limit of 4 MiB"),
        (format!("def f = {{\n{}}}", "1\n".repeat(20_001)), "limit of 20000 statements"),
        (format!("def f = a match {{\n{}}}", "case 1 =>\n".repeat(20_001)), "limit of 20000 statements"),
        (format!("def f = List({}1)", "1,".repeat(200_000)), "limit of 200000 arguments"),
        (format!("def f = {{\n{}}}", "def g = 1\n".repeat(301)), "limit of 300 functions"),
        ("import leon.lang._\n".repeat(1001), "limit of 1000 imports"),
        (format!("def f = {}", "({[".repeat(100_000)), "syntax error"),
    ] {
        let errors = first_errors(text);
        assert!(errors.len() == 3 && errors.iter().all(|error| error.contains(expected)), "{errors:?}");
    }
}

#[test]
fn repeating_any_piece_takes_linear_time() {
    let pieces = [
        "if (a) b ",
        "s\"${",
        "s\"${a}",
        " <a>",
        " <a>{",
        "/* ",
        "'",
        "\\u",
        "inline ",
        "given a ",
        ")",
        "}\n",
        "a: b => ",
        "@a ",
        "def f = ,;",
        "case ",
        "\u{c}a",
        "class A\n  def b }\n",
        "end a\n",
        "extension (a: A) ",
        "(\n def a",
        "`",
    ];
    for piece in pieces {
        first_errors(piece.repeat(50_000));
    }
}
