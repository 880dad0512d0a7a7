//! Which version a file is read as, and where that is in doubt.

mod support;

use margay_parser::ast::{Dialect, ScalaVersion};
use support::{THREE, TWO, items, parse};

const DANGLING: &str = "object O {\n  def f = {\n    if (a)\n      if (b) c\n    else d\n  }\n  def g = 1\n}";

/// `None` if the file could be either.
fn dialect(text: &str) -> Option<Dialect> {
    let file = parse(text, None);
    assert_eq!(file.errors, [], "{text}");
    file.is_dialect_known.then_some(file.dialect)
}

fn doubts(text: &str, version: Option<ScalaVersion>) -> Vec<&str> {
    parse(text, version).doubts.iter().map(|span| &text[span.range()]).collect()
}

#[test]
fn syntax_shows_the_dialect() {
    let in_object = |member: &str| format!("object O {{\n  {member}\n}}");
    let cases = [
        (None, &["def f = 1", "def f = g(using a)", "def f = xs.map { x =>\n    x\n  }"][..]),
        (
            Some(Dialect::Scala2),
            &[
                "import leon.lang._",
                "import a._, _root_.leon.lang._",
                "def f() { a }",
                "def f = do a while (b)",
                "val enum = 'a",
                "given(1)\n  export(2)",
                "while (a) b\n  do c while (d)",
                r#"val a = "\0""#,
                "def f = xs.map { x: Int =>\n    x\n  }",
                "import stainless.lang._\n  def f() { a }",
            ],
        ),
        (
            Some(Dialect::Scala3),
            &[
                "import stainless.lang._",
                "import a.*",
                "enum E { case A }",
                "given A = b",
                "def f(using a: A) = a",
                "extension (a: A) { def f = 1 }",
                "def f = a\n    && b",
            ],
        ),
        (
            Some(Dialect::Braceless),
            &[
                "def f = if (a) then b else c",
                "def f = while a do b",
                "class C:\n    def f = 1",
                "def f = a match\n    case b => c",
                "def f = 1\n  end f",
                "def f =\n    val a = 1\n    a",
                "def f(a: Int) =\n    check(a)\n    10 / a",
                "def f: Int =\n    require(b)\n    1",
            ],
        ),
    ];
    for (expected, members) in cases {
        members.iter().for_each(|member| assert_eq!(dialect(&in_object(member)), expected, "{member}"));
    }
    assert_eq!(dialect("def f = 1"), Some(Dialect::Scala3));
}

#[test]
fn an_import_in_a_comment_shows_nothing() {
    assert_eq!(dialect(&format!("// import leon.lang._\n{DANGLING}")), None);
    assert_eq!(
        dialect(&format!("/* import leon.lang._ */ import stainless.lang._\n{DANGLING}")),
        Some(Dialect::Scala3)
    );
}

#[test]
fn a_given_version_decides() {
    for (version, expected) in [(TWO, Dialect::Scala2), (THREE, Dialect::Scala3)] {
        let file = parse(DANGLING, version);
        assert!(file.is_dialect_known && file.dialect == expected && file.doubts.is_empty());
    }
}

#[test]
fn where_the_versions_differ_is_in_doubt() {
    assert_eq!(doubts(DANGLING, None), ["if (b) c\n    else d"]);

    for body in [
        "a\n    - 1",
        "h(1)\n    { 5 }",
        "a\n      (b)",
        "if (a)\n      b\n      c",
        "g(xs*)",
        "g: x =>\n      x",
        "val a op (b, c) = d",
    ] {
        let text = format!("object O {{\n  def f = {{\n    {body}\n  }}\n  def g = 1\n}}");
        let inside = text.find("def f").unwrap()..text.find("def g").unwrap();
        let file = parse(&text, None);
        let is_inside = |span: &margay_ir::Span| {
            inside.contains(&span.range().start) && inside.contains(&span.range().end)
        };
        assert!(!file.doubts.is_empty() && file.doubts.iter().all(is_inside), "{body}");
    }
}

#[test]
fn oddly_indented_scala_2_is_not_taken_for_scala_3() {
    for members in ["def f(a: Int) =\n    g(a)\n    g(1)", "val a = 1\n  def f(a: Int) =\n    g(a)\n    g(a)"]
    {
        let file = parse(&format!("object O {{\n  {members}\n}}"), None);
        assert!(!file.is_dialect_known && file.doubts.len() >= 2, "{}", items(&file.items));
    }
}

#[test]
fn where_the_releases_of_one_version_differ_is_in_doubt() {
    assert_eq!(doubts("val a = 1 // \\u000a + 1\n// \\u00e9 c:\\users", TWO), ["// \\u000a + 1"]);
    assert_eq!(doubts(r#"f("""\u0041""", "\u0041", "\u0022")"#, TWO), [r#""""\u0041""""#, r#""\u0022""#]);
    assert_eq!(doubts("{ case ⅰ => 1 }", TWO), ["ⅰ"]);
    assert_eq!(doubts("`-`(a)", TWO), ["`-`"]);

    assert_eq!(doubts("val a = 1 // \\u000a + 1", THREE), [""; 0]);
    assert_eq!(doubts("val a = (b = 1)", THREE), ["b = 1"]);
    assert_eq!(doubts("def $plus = 1", THREE), ["$plus"]);
    assert_eq!(doubts("f(if (a)\n  b\n  c)", THREE), ["b\n  c"]);
}

#[test]
fn a_slip_in_scala_3_does_not_make_it_scala_2() {
    let file = parse("def f(a: Int) =\n    require(a > 0)\n  10 / a", None);
    assert!(file.dialect != Dialect::Scala2 && file.errors.len() == 1);
}
