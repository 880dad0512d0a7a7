//! Printing code and parsing it again gives the same tree, in each dialect.

use margay_ir::{Expr, Kind, Op, Pattern, Var};
use margay_syntax::{Loaded, load};
use proptest::prelude::*;

/// What comes before the code, with `@` for its place.
const FILES: [&str; 4] = [
    "import leon.lang._, leon.collection._\nobject T {\n  def g(n: BigInt): BigInt = n\n  def f(a: BigInt, i: Int, p: Boolean, xs: List[BigInt]): BigInt = {\n    @\n  }\n}\n",
    "import stainless.lang.*, stainless.collection.*\nobject T:\n  def g(n: BigInt): BigInt = n\n  def f(a: BigInt, i: Int, p: Boolean, xs: List[BigInt]): BigInt = { @ }\n",
    "object T {\n\tdef g(n: BigInt): BigInt = n\n\tdef f(a: BigInt, i: Int, p: Boolean, xs: List[BigInt]): BigInt = @\n}\n",
    "def g(n: BigInt): BigInt = if true then n else n\ndef f(a: BigInt, i: Int, p: Boolean, xs: List[BigInt]): BigInt = @\n",
];

/// The forms of each type. `B`, `I`, `P` and `L` after a `#` stand for a `BigInt`, `Int`, `Boolean` and list.
fn forms(ty: char) -> &'static [&'static str] {
    match ty {
        'B' => &[
            "a",
            "BigInt(3)",
            "BigInt(-2)",
            "#B + #B",
            "#B - #B",
            "#B * #B",
            "#B / #B",
            "#B % #B",
            "-#B",
            "g(#B)",
            "if (#P) #B else #B",
            "{ val v = #B; v * #B }",
            "#L.head",
            "(#B, #I)._1",
            "#L.foldLeft(#B)((s: BigInt, x: BigInt) => s + #B)",
            "#L match { case CONS(h, CONS(_, t)) if #P => h + #B; case all @ CONS(_, _) => all.head; case _ => #B }",
            "{ val (u, w) = (#B, #P); if (w) u else #B }",
            "{ assert(#P); #B }",
            "((x: BigInt) => x - #B)(#B)",
        ],
        'I' => &[
            "i",
            "7",
            "-1",
            "#I + #I",
            "#I - #I",
            "#I << #I",
            "#I & #I",
            "#I | #I",
            "#I ^ #I",
            "~#I",
            "-#I",
            "#B.toInt",
            "#I match { case 0 | 1 => #I; case _ => #I }",
        ],
        'P' => &[
            "p",
            "true",
            "p",
            "#P && #P",
            "#P || #P",
            "!#P",
            "#B < #B",
            "#I >= #I",
            "#P == #P",
            "#B != #B",
            "#L == #L",
            "#L.contains(#B)",
            "if (#P) #P else #P",
            "Set(#B, #B).contains(#B)",
            "(Set(#B) ++ Set(#B)).subsetOf(Set(#B) & Set(#B))",
            "#L.exists((x: BigInt) => x > #B)",
        ],
        _ => &[
            "xs",
            "xs",
            "List(a)",
            "#B :: #L",
            "#L :+ #B",
            "#L ++ #L",
            "#L.reverse",
            "List(#B, #B)",
            "if (#P) #L else #L",
            "#L.map((x: BigInt) => x * #B)",
        ],
    }
}

/// Code with parentheses around every part. The first three forms of each type have no parts.
fn code(ty: char, depth: usize, choices: &mut impl Iterator<Item = usize>) -> String {
    let forms = forms(ty);
    let form = forms[choices.next().unwrap_or(0) % if depth == 0 { 3 } else { forms.len() }];

    let mut pieces = form.split('#');
    let start = pieces.next().unwrap().to_string();
    pieces.fold(start, |text, piece| {
        format!("{text}({}){}", code(piece.chars().next().unwrap(), depth - 1, choices), &piece[1..])
    })
}

/// The tree, with each variable as the distance to its binder.
fn shape(code: &Expr, bound: &[Var]) -> String {
    fn pattern(own: &Pattern) -> String {
        format!(
            "{} {:?}{:?}",
            own.binder.is_some(),
            own.shape,
            own.parts.iter().map(pattern).collect::<Vec<_>>()
        )
    }

    let head = match code.kind() {
        Kind::Var(var) => {
            bound.iter().rposition(|other| other == var).map_or(var.name.to_string(), |at| format!("v{at}"))
        }
        Kind::Literal(literal) => format!("{literal:?}: {:?}", code.ty()),
        Kind::Op(op, _) => format!("{op:?}"),
        Kind::Match(_, cases) => {
            cases.iter().map(|case| format!("{} {}", pattern(&case.pattern), case.guard.is_some())).collect()
        }
        Kind::Let(..) => "val".into(),
        Kind::Lambda(..) | Kind::Choose(..) => "lambda".into(),
    };
    let mut children = Vec::new();
    code.for_each_child(|child, binders| children.push(shape(child, &[bound, binders].concat())));
    format!("{head}({})", children.join(", "))
}

/// Scala reads a minus sign before a number as a part of it.
fn with_signs_folded(code: &Expr) -> Expr {
    code.transform(&mut |inner| match inner.as_op() {
        Some((Op::Neg, [operand])) if let Some(number) = operand.as_number() => {
            Expr::number(-number, inner.ty().clone())
        }
        _ => inner,
    })
}

fn body(loaded: &Loaded) -> Expr {
    let function = &loaded.program[loaded.function("f").unwrap()];
    function
        .body
        .clone()
        .unwrap_or_else(|| panic!("{:?} in {}", function.unsupported, loaded.edited_files(&[])[0].text))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn printing_then_parsing_gives_the_same_tree(file in 0..FILES.len(), choices in prop::collection::vec(0..1000_usize, 1..60)) {
        let written = code('B', 4, &mut choices.into_iter()).replace("CONS", if file < 2 { "Cons" } else { "::" });
        // The names in a program decide which library functions it has, and so their numbers.
        let mentions = format!("object U {{\n  def hole: Int = ???\n  def g(n: BigInt): BigInt = n\n  def same(a: BigInt, i: Int, p: Boolean, xs: List[BigInt]): BigInt = {written}\n}}\n");
        let with = |code: &str| Loaded::from_text(&(FILES[file].replace('@', code) + &mentions)).unwrap_or_else(|refused| panic!("{code}: {:?}", refused.diagnostics));
        let (original, empty) = (with(&written), with("???"));

        // Both programs number their parameters alike, so the code fits the hole.
        let edited = empty.edited_files(&empty.writer().fill(empty.function("f").unwrap(), &[(body(&empty), body(&original))]));
        let printed = edited[0].text.clone();
        let again = load(edited).unwrap_or_else(|refused| panic!("{printed}{:?}", refused.diagnostics));

        let [before, after] = [&original, &again].map(|loaded| shape(&with_signs_folded(&body(loaded)), &[]));
        prop_assert_eq!(before, after, "{}", printed);
    }
}
