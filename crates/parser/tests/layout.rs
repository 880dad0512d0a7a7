//! What line breaks and indentation mean.

mod support;

use support::{THREE, TWO, check, check_both};

#[test]
fn line_breaks_in_both_versions() {
    check_both(&[
        ("a\nb", "a; b"),
        ("a +\n  b", "a.+(b)"),
        ("a\n  .b\n.c", "a.b.c"),
        ("a\n-1", "a; -1"),
        ("(a\n  - 1)", "a.-(1)"),
        ("a\n(b)", "a; b"),
        ("a\n\n{ b }", "a; {b}"),
        ("a b\n\nc", "a.b; c"),
        ("val x = 1 \u{c} -1", "val x = 1; -1"),
        ("a /*\n*/ b", "a; b"),
        ("a\r\nb\r\n", "a; b"),
        ("{ case a\n  if b\n  => c }", "{case a if b => c}"),
        ("if (a)\n  b\nelse\n  c", "(if a then b else c)"),
    ]);
}

#[test]
fn indentation_means_nothing_in_scala_2() {
    check(
        TWO,
        &[
            ("if (a)\n  b\n  c", "(if a then b); c"),
            ("if (a)\n  if (b) c\nelse d", "(if a then (if b then c else d))"),
            ("a\n  - 1", "a; -1"),
            ("a\n  (b)", "a; b"),
            ("h(1)\n{ 5 }", "h(1)({5})"),
            ("{ a }\n{ b }", "{a}; {b}"),
            ("return\n  a", "(return); a"),
            ("{ case a =>\n    case b => c }", "{case a => {} case b => c}"),
        ],
    );
}

#[test]
fn indented_blocks() {
    check(
        THREE,
        &[
            ("if (a)\n  b\n  c\nd", "(if a then {b; c}); d"),
            ("if (a)\n  if (b) c\nelse d", "(if a then (if b then c) else d)"),
            ("if a then\n  b else c", "(if a then b else c)"),
            ("if\n  if (a) b\n  f(new C)\nthen d", "(if {(if a then b); f((new <: C))} then d)"),
            ("if\n  a\n  b\nthen c", "(if {a; b} then c)"),
            ("if a then\n  b\n/* c */ d", "(if a then b); d"),
            ("def g =\na > 0\n\nb", "def g = a.>(0); b"),
            ("a\n  (b)\n  { c }", "a(b)({c})"),
            ("h(1)\n{ 5 }", "h(1); {5}"),
            ("return\n  a", "(return a)"),
            ("f(x =>\n  a\n  b, c)", "f((|x| {a; b}), c)"),
            ("f(if (a)\n  val b = c\n  b\nelse d)", "f((if a then {val b = c; b} else d))"),
            ("for\n  a <- b\n  c = d\nyield\n  e\n  f", "(for a <- b; c = d yield {e; f})"),
            ("val r =\n  val b = a\n  b - 1\n.abs", "val r = {val b = a; b.-(1)}.abs"),
            ("def f =\n\ta\n\tb\nc", "def f = {a; b}; c"),
        ],
    );
}

#[test]
fn leading_operators() {
    check(
        THREE,
        &[
            ("a\n  - 1", "a.-(1)"),
            ("a\n&& b\n`max` c", "a.&&(b).max(c)"),
            ("a\n+\nb", "a.+(b)"),
            ("a\n\n- 1", "a; -1"),
            ("a\n!b", "a; b.unary_!"),
            ("val r =\n    a + 1\n  * 10", "val r = a.+(1.*(10))"),
            ("val r =\n  a + 1\n* 10", "val r = a.+(1).*(10)"),
            ("a match\n  case _ => b\n|| c", "(a match {case _ => b}).||(c)"),
            ("a match\n  case _ => b\n  || c", "(a match {case _ => b.||(c)})"),
        ],
    );
}

#[test]
fn cases_without_braces() {
    check(
        THREE,
        &[
            ("a match\ncase b => c\ncase d =>\n  e\nf", "(a match {case b => c case d => e}); f"),
            (
                "a match\n  case b => c match\n    case d => e\n  case f => g",
                "(a match {case b => (c match {case d => e}) case f => g})",
            ),
            ("a match\n  case b if\n    c &&\n  d => e", "(a match {case b if c.&&(d) => e})"),
            ("try a\ncatch\n  case b => c\nfinally d", "(try a catch {case b => c} finally d)"),
            ("val f =\n  case a => b", "val f = {case a => b}"),
        ],
    );
}

#[test]
fn colons_and_end_markers() {
    check(
        THREE,
        &[
            ("f:\n  a\n  b", "f({a; b})"),
            ("a.map: x =>\n  b\n.c", "a.map((|x| b)).c"),
            ("a.map:\n  case b => c", "a.map({case b => c})"),
            ("a max:\n  b", "a.max(b)"),
            ("val a:\n  B = c", "val a: B = c"),
            ("object O:\n  trait M:\n  end M\n  def f = 1", "object O {trait M {}; def f = 1}"),
            ("trait A:\n  self: B =>\n  def f = 1", "trait A {self: B => def f = 1}"),
            ("trait A { self:\nB => }", "trait A {self: B => }"),
            ("def f =\n  inline\n  val a = 1", "def f = {inline val a = 1}"),
            ("trait A { self\n  : B => }", "trait A {self: B => }"),
            ("val a = new:\n  def f = 1", "val a = (new {def f = 1})"),
            (
                "def f =\n  if a then\n    b\n  end if\n  c\nend f\nend - 1",
                "def f = {(if a then b); c}; end.-(1)",
            ),
        ],
    );
}
