//! Small pieces of Scala, and their trees.

mod support;

use margay_parser::ast::{Item, Node};
use margay_parser::{is_keyword, is_variable_name, needs_backquotes, precedence};
use support::{THREE, TWO, check, check_both, parse};

#[test]
fn literals() {
    check_both(&[
        ("f(1_000, 0xFFFFFFFF, -0x1, 0b101, -2147483648)", "f(1000, -1, -1, 5, -2147483648)"),
        ("f(1L, -9223372036854775808L, 0x1fL)", "f(1L, -9223372036854775808L, 31L)"),
        ("f(1.5, .5, 1e3, 1f, 2d, -0.0, 1.e)", "f(1.5, 0.5, 1000.0, 1.0F, 2.0, -0.0, 1.e)"),
        (
            r"f('a', '\n', '\'', '\u0041', '{', '\101')",
            "f(char 97, char 10, char 39, char 65, char 123, char 65)",
        ),
        (r#"f("a\t\"", "\\u0041", "\uu0041", "//")"#, r#"f("a\t\"", "\\u0041", "A", "//")"#),
        (r#"f("""a\n"b"""", """""")"#, r#"f("a\\n\"b\"", "")"#),
        (r#"s"a$b.c${d + "}"}$$ $this""#, r#"s["a", ".c", "$$ ", ""](b, {d.+("}")}, this)"#),
        (r#"s"""a"$b""""; s"\"$"""#, r#"s["a\"", "\""](b); s["\\\"$\""]"#),
        ("f(<a b={ \"}\" }>it's { <c/> } {{</a> <!-- ) -->, 1 < 2)", "f(<xml>, 1.<(2))"),
        ("a /* b /* c */ d */ + // e\n f", "a.+(f)"),
    ]);
    check(TWO, &[(r#"f('name, """\u0041""")"#, r#"f('name, "A")"#)]);
    check(
        THREE,
        &[(r#""""\u0041""""#, r#""\\u0041""#), (r#"if a then"b" else c"#, r#"(if a then "b" else c)"#)],
    );
}

#[test]
fn names() {
    check_both(&[
        ("a_+ + b_c+d", "a_+.+(b_c).+(d)"),
        ("a+/*b*/c", "a.+(c)"),
        ("`type` + `a b`", "type.+(a b)"),
        ("значение → e\u{301} + ⅰ", "значение.→(e\u{301}).+(ⅰ)"),
        ("for (x ← a) yield y ⇒ x", "(for x <- a yield (|y| x))"),
    ]);
    check(
        TWO,
        &[
            ("def $eq$eq(a$b: T) = 1", "def ==(a$b: T) = 1"),
            ("a $plus b * c", "a.+(b.*(c))"),
            ("a $times b + c", "a.*(b.+(c))"),
            ("val enum = given(then, export)", "val enum = given(then, export)"),
            (r"val \u0061b = 1", "val ab = 1"),
        ],
    );
}

#[test]
fn facts_about_names() {
    assert!(["given", "forSome", "=>", "_"].into_iter().all(is_keyword));
    assert!(!["using", "end", "+"].into_iter().any(is_keyword));
    assert!(["type", "a b", "a+", "_+", "1a", "", "+//", "+a"].into_iter().all(needs_backquotes));
    assert!(!["a_+", "café", "::", "_a", "$"].into_iter().any(needs_backquotes));
    assert!(["x", "_x", "été"].into_iter().all(is_variable_name));
    assert!(!["X", "$x", "ⅰ", "ⓐ", "名", "null", "+"].into_iter().any(is_variable_name));

    let operators = ["+=", "max", "||", "^", "&&", "==", "<=", "::", "-", "%", "→"];
    assert_eq!(operators.map(precedence), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
    assert_eq!(["!=", "===", "a_=", "<<="].map(precedence), [5, 5, 1, 0]);
}

#[test]
fn operators() {
    check_both(&[
        ("a + b * c - d", "a.+(b.*(c)).-(d)"),
        ("a :: b :: c ++ d", "c.++(d).::(b).::(a)"),
        ("a += b max c || d", "a.+=(b.max(c.||(d)))"),
        ("x `+` 1 `*` 2", "x.+(1.*(2))"),
        ("- 1.abs + -a.abs + !f(b)", "-1.abs.+(a.abs.unary_-).+(f(b).unary_!)"),
        ("a -1; -(1)", "a.-(1); 1.unary_-"),
        (
            "a op (b, c); a op ((b, c)); a op (b, c).d; a op ()",
            "a.op(b, c); a.op((b, c)); a.op((b, c).d); a.op(())",
        ),
        ("(a, b) :: (c, d)", "(c, d).::((a, b))"),
        ("a + b toString", "a.+(b).toString"),
        (
            "a + b match { case _ => 1 } match { case _ => 2 }",
            "((a.+(b) match {case _ => 1}) match {case _ => 2})",
        ),
        ("a match { case _ => 1 } ensuring { p }", "(a match {case _ => 1}).ensuring({p})"),
    ]);
    check(TWO, &[("a op[T] b", "a.op[T](b)"), ("f(a*)", "f(a.*)")]);
    check(THREE, &[("f(a*)", "f(a*)"), ("a.match { case _ => 1 }.b", "(a match {case _ => 1}).b")]);
}

#[test]
fn placeholders() {
    check_both(&[
        ("f(_ + _, g(_))", "f((|_, _| _.+(_)), (|_| g(_)))"),
        ("val a = f((_), (_: Int))", "val a = (|_, _: Int| f(_, _))"),
        ("f((_ + 1) * 2)", "f((|_| _.+(1)).*(2))"),
        ("f(x = _ + 1)", "f(x := (|_| _.+(1)))"),
        ("f(x = _)", "f((|_| (x = _)))"),
        ("f(g(_: _*))", "f((|_| g(_*)))"),
        ("f(if (_) a else b)", "f((|_| (if _ then a else b)))"),
        ("f { _.a }", "f({(|_| _.a)})"),
        ("val h = one _", "val h = (one _)"),
        ("var a: T = _", "var a: T = _"),
    ]);
}

#[test]
fn lambdas_and_calls() {
    check_both(&[
        ("f((a: A, _) => b => a)", "f((|a: A, _| (|b| a)))"),
        ("f { a => b; c }", "f({(|a| {b; c})})"),
        ("f { a: A => b }", "f({(|a: A| b)})"),
        ("f { implicit a => }", "f({(|implicit a| {})})"),
        ("f(a: A => B)", "f((a: (|A| B)))"),
        ("f[A](a, b = 1, c: _*)(using d) { case e => }", "f[A](a, b := 1, c*)(using d)({case e => {}})"),
        ("f(\n  a,\n  b,\n)", "f(a, b)"),
        ("C.this.a + C.super[T].b + (c: @unchecked)", "this@C.a.+(super@C#T.b).+((c: @unchecked))"),
        ("new A(1).b; new A with B { c }; a(1) = 2", "(new <: A(1)).b; (new <: A, B {c}); (a(1) = 2)"),
    ]);
    check(
        THREE,
        &[
            ("val f = [A] => (a: A) ?=> a", "val f = ([A] => (?|a: A| a))"),
            ("(a = 1, b = 2)", "(a := 1, b := 2)"),
            ("${ f('a, '{ $b + ${ c } }, '[T]) }", "${f('a, '{$b.+(${c})}, '[T])}"),
            (
                "inline if a then b else inline c match { case _ => }",
                "inline (if a then b else inline (c match {case _ => {}}))",
            ),
        ],
    );
}

#[test]
fn control() {
    check_both(&[
        ("if (a) if (b) c; else d", "(if a then (if b then c else d))"),
        ("if (a) -b else (c)", "(if a then b.unary_- else c)"),
        ("while (a) return", "(while a do (return))"),
        ("try a catch { case e => throw e } finally b", "(try a catch {case e => (throw e)} finally b)"),
        ("for ((a, b) <- c if d; E = f) g", "(for (a, b) <- c; if d; E = f do g)"),
        ("for {\n  case A(b) <- c\n  if d\n}\nyield b", "(for case A(b) <- c; if d yield b)"),
    ]);
    check(TWO, &[("do a\nwhile (b)", "(do a while b)")]);
    check(
        THREE,
        &[
            ("if(a + b) - 1 > 0 then 1 else 0", "(if a.+(b).-(1).>(0) then 1 else 0)"),
            ("while (a).b do c", "(while a.b do c)"),
            ("for (a, b) <- c do d", "(for (a, b) <- c do d)"),
            ("try a catch case e => b finally c", "(try a catch {case e => b} finally c)"),
        ],
    );
}

#[test]
fn patterns() {
    let check_patterns = |version, cases: &[(&str, &str)]| {
        for (text, tree) in cases {
            check(version, &[(&format!("{{ case {text} => }}"), &format!("{{case {tree} => {{}}}}"))]);
        }
    };
    for version in [TWO, THREE] {
        check_patterns(
            version,
            &[
                ("(x, X, `x`, a.b, _x, -1, ())", "(x, `X`, `x`, `a.b`, _x, -1, ())"),
                ("all @ a :: b :: _", "all @ ::(a, ::(b, _))"),
                ("a :+ b :+ c", ":+(:+(a, b), c)"),
                ("_: A | b: B[_] | C", "((_: A) | b @ (_: B[?]) | `C`)"),
                ("a.F[T](_, rest @ _*)", "a.F[T](_, rest @ _*)"),
                ("F(rest*) if a", "F(rest @ _*) if a"),
                (r#"s"a$b${C(d)}""#, r#"s["a", "", ""](b, C(d))"#),
            ],
        );
    }
    check_patterns(TWO, &[("a op (b, c)", "op(a, b, c)")]);
    check_patterns(
        THREE,
        &[
            ("a op (b, c)", "op(a, (b, c))"),
            ("P(name = n, age = given A)", "P(name := n, age := given A)"),
            ("'{ f($a, ${ E(b) }) }", "'{f($a, ${case E(b) => {}})}"),
        ],
    );
}

#[test]
fn types() {
    check_both(&[
        ("type T = A => (B, C) => D", "type T = (|A| (|B, C| D))"),
        ("type T = ((A, B)) => (=> C) => ()=> D", "type T = (|(A, B)| (|=> C| (|| D)))"),
        ("type T = a.b.type#C[_ <: D]", "type T = a.b.type#C[? <: D]"),
        (
            "type T[+F[_]] >: -1 <: A @b with C { def d: E }",
            "type T[+F[_]] >: -1 <: (A @b with C {def d: E})",
        ),
    ]);
    check(
        TWO,
        &[
            ("type T = A + B * C", "type T = *[+[A, B], C]"),
            ("type T = F[A] forSome { type A }", "type T = (F[A] forSome {type A})"),
        ],
    );
    check(
        THREE,
        &[
            ("type T = A | B & C", "type T = |[A, &[B, C]]"),
            ("type T = [A] =>> [B] => (a: A) ?=> (b: B)", "type T = ([A] =>> ([B] => (?|a: A| (b: B))))"),
            (
                "type T[A] = A match\n  case B =>\n    C\n  case _ => D",
                "type T[A] = (A match {case B => C case ? => D})",
            ),
            ("def f(a: A^): B^{a, this} = a", "def f(a: A @^): B @^ = a"),
        ],
    );
}

#[test]
fn definitions() {
    check_both(&[
        ("package a.b\npackage c { package object d }", "package a.b; package c {package object d}"),
        ("import a.b, c.{d => e, f => _, _}", "import a.{b}; import c.{d as e, f as _, *}"),
        (
            "@a(1)\nprivate[p] final def f[A <: B: C](a: => A = b, c: C*)\n(implicit d: D): E",
            "@a(1) private final [p] def f[A <: B: C](a: => A = b, c: C*)(implicit d: D): E",
        ),
        (
            "val a, B: T = c; val (d, e) = f; val G = 1; val _ = h",
            "val a, B: T = c; val (d, e) = f; val G = 1; val _ = h",
        ),
        (
            "case class C[-A] @b() private (val c: C)\n  extends D(c) with E\n{ self: F => def this() = this(1) }",
            "case class C[-A](val c: C) <: D(c), E {self: F => def this() = this(1)}",
        ),
    ]);
    check(
        TWO,
        &[
            ("def f[A <% B]()\n{ a }; def g", "def f[A <% B](): () = {a}; def g: ()"),
            ("class C extends { val a = 1 } with T { b }", "class C <: T {val a = 1; b}"),
            ("def f = macro a.b", "def f = macro a.b"),
        ],
    );
    check(
        THREE,
        &[
            (
                "import a.*, b.{c as d, given E}, f as g; export h.i",
                "import a.{*}; import b.{c as d, given}; import .{f as g}; export h.{i}",
            ),
            (
                "enum E derives F:\n  case A, B\n  case C(d: D) extends E, G",
                "enum E derives F {enumcase A; enumcase B; enumcase C(d: D) <: E, G}",
            ),
            (
                "transparent inline def f(using A)(inline b: B)[C: {D, E as e}] = 1",
                "transparent inline def f[C: D, e: E](using : A)(inline b: B) = 1",
            ),
            ("extension [A](a: A) def f = 1", "extension[A](a: A) {def f = 1}"),
            (
                "extension (a: A)\n  def f = 1\n  def g = 2\ndef h = 3",
                "extension(a: A) {def f = 1; def g = 2}; def h = 3",
            ),
            ("def f =\n  open\n  def g = inline", "def f = {open; def g = inline}"),
        ],
    );
}

#[test]
fn givens() {
    check(
        THREE,
        &[
            ("given A = b; given c: C = d; given e: E", "given : A = b; given c: C = d; given e: E"),
            ("given f[A](using B): C with\n  def d = 1", "given f[A](using : B) <: C {def d = 1}"),
            ("given [A: B]: C with D with { }", "given [A: B] <: C, D {}"),
            (
                "given f: [A] => (b: B) => C => D:\n  def e = 1",
                "given f[A](using b: B)(using : C) <: D {def e = 1}",
            ),
            ("given A:\n  def b = 1", "given  <: A {def b = 1}"),
            ("given a:\n  B = c", "given a: B = c"),
            ("given A is B = c; given C()", "given : is[A, B] = c; given  <: C()"),
        ],
    );
}

/// Edits of the source rely on these.
#[test]
fn spans() {
    let text = "@a def f[A](x: A) =\n  ((x) + (y)).z match\n    case (p) => q; // r\n    case s =>\nend f";
    let file = parse(text, None);
    let mut codes = Vec::new();
    file.walk(&mut |node| match node {
        Node::Item(Item::Def(def)) => {
            codes.extend([&text[def.span.range()], &text[..def.header_end as usize]])
        }
        Node::Term(term) => codes.push(&text[term.span.range()]),
        Node::Pattern(pattern) => codes.push(&text[pattern.span.range()]),
        _ => {}
    });

    let def = text.trim_end_matches("\nend f");
    let header = "@a def f[A](x: A)";
    let body = &def[header.len() + " =\n  ".len()..];
    let sum = "(x) + (y)";
    assert_eq!(
        codes,
        [def, header, body, "((x) + (y)).z", sum, sum, "x", "y", "(p)", "p", "q", "s", "s", ""]
    );
    assert_eq!(file.comments.iter().map(|span| &text[span.range()]).collect::<Vec<_>>(), ["// r"]);
}
