//! Whether an edit left the contract of a function as it was. The printer is not trusted to.

mod forms;

use margay_ir::{Check, Expr, FunId, Function, Kind, Op, Var};
use margay_syntax::Loaded;

use forms::{Form, Forms, Reader};

/// The part of a contract that an edit has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Change {
    #[error("the signature")]
    Signature,
    #[error("the `require`")]
    Precondition,
    #[error("the `ensuring`")]
    Postcondition,
    #[error("the predicate of a `choose`")]
    Choice,
}

/// Each condition is a list of its conjuncts.
struct Contract {
    signature: String,
    pre: Vec<Form>,
    post: Vec<Form>,
    /// The predicates of the `choose`s in the body.
    chosen: Vec<Form>,
    /// Those of the `ensuring`s in the body.
    ensured: Vec<Form>,
}

/// Compares a function before and after an edit. The predicate of a `choose` must have become an `ensuring`.
pub fn compare(before: (&Loaded, FunId), after: (&Loaded, FunId)) -> Result<(), Change> {
    let mut forms = Forms::default();
    let [old, new] = [before, after].map(|(loaded, id)| Contract::of(loaded, id, &mut forms));

    if old.signature != new.signature {
        Err(Change::Signature)
    } else if old.pre != new.pre {
        Err(Change::Precondition)
    } else if !is_among(&old.post, new.post.clone()) {
        Err(Change::Postcondition)
    } else if !is_among(&old.chosen, [new.post, new.ensured].concat()) {
        Err(Change::Choice)
    } else {
        Ok(())
    }
}

/// Whether `available` has each of `wanted`, and at least as often.
fn is_among(wanted: &[Form], mut available: Vec<Form>) -> bool {
    wanted.iter().all(|form| {
        let position = available.iter().position(|other| other == form);
        position.map(|position| available.swap_remove(position)).is_some()
    })
}

impl Contract {
    fn of(loaded: &Loaded, id: FunId, forms: &mut Forms) -> Self {
        let function = &loaded.program[id];
        let mut reader = Reader::new(&loaded.program, function, forms);

        let pre = written_precondition(loaded, id).iter().flat_map(|part| reader.conjuncts(part)).collect();
        let post =
            function.post.iter().flat_map(|post| reader.predicate(&post.result, &post.condition)).collect();
        let mut contract = Self {
            signature: reader.signature(function),
            pre,
            post,
            chosen: Vec::new(),
            ensured: Vec::new(),
        };

        function.body.iter().for_each(|body| contract.add_predicates(body, &mut reader));
        contract
    }

    fn add_predicates(&mut self, code: &Expr, reader: &mut Reader) {
        match code.kind() {
            Kind::Choose(result, predicate) => {
                return self.chosen.extend(reader.predicate(result, predicate));
            }
            Kind::Let(result, _, rest) if let Some(predicate) = ensured_of(result, rest) => {
                self.ensured.extend(reader.predicate(result, predicate));
            }
            // The suggestions in a hole are not evaluated.
            Kind::Op(Op::Hole, _) => return,
            _ => {}
        }
        code.for_each_child(|child, binders| {
            reader.under(binders, |reader| self.add_predicates(child, reader))
        });
    }
}

/// The predicate, if `rest` is what follows the value in `value ensuring (result => predicate)`.
fn ensured_of<'a>(result: &Var, rest: &'a Expr) -> Option<&'a Expr> {
    match rest.as_op()? {
        (Op::Assert(Check::Postcondition), [predicate, value]) if value.as_var() == Some(result) => {
            Some(predicate)
        }
        _ => None,
    }
}

/// The front end adds to the precondition of a local function what is known of the variables that its body uses.
fn written_precondition(loaded: &Loaded, id: FunId) -> Vec<Expr> {
    let function: &Function = &loaded.program[id];
    let is_written = |part: &Expr| {
        !function.flags.local || (part.span() != function.span && loaded.extent(id).contains(part.span()))
    };
    function.precondition().conjuncts().into_iter().filter(is_written).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn change(before: &str, after: &str) -> Option<Change> {
        let [before, after] = [before, after].map(|members| {
            let imports = "import leon.lang._, leon.lang.synthesis._, leon.collection._";
            Loaded::from_text(&format!("{imports}\nobject T {{\n{members}\n}}")).unwrap()
        });
        compare((&before, before.function("f").unwrap()), (&after, after.function("f").unwrap())).err()
    }

    #[test]
    fn only_the_body_may_change() {
        let original = "def f(a: BigInt, b: BigInt): BigInt = { require(a > 0); a } ensuring (r => r > b)";

        for (old, new, expected) in [
            ("; a }", "; List(a, b).size }", None),
            ("r => r >", "_ >", None),
            ("a: BigInt, b: BigInt", "b: BigInt, a: BigInt", Some(Change::Signature)),
            ("b: BigInt", "b: Int", Some(Change::Signature)),
            ("a > 0", "a > 1", Some(Change::Precondition)),
            ("; a }", "; require(b < 0); a }", Some(Change::Precondition)),
            ("r > b", "r > a", Some(Change::Postcondition)),
            (" ensuring (r => r > b)", "", Some(Change::Postcondition)),
        ] {
            assert_eq!(change(original, &original.replace(old, new)), expected, "{new}");
        }
    }

    #[test]
    fn a_val_that_the_require_uses_is_part_of_it() {
        let with =
            |limit: &str| format!("def f(a: BigInt): BigInt = {{ val n = {limit}; require(a > n); a }}");
        assert_eq!(change(&with("a / 2"), &with("a")), Some(Change::Precondition));
    }

    #[test]
    fn a_choose_must_become_an_ensuring_about_the_same_variables() {
        let with = |code: &str| format!("def f(a: BigInt): BigInt = if (a > 0) {{ {code} }} else a");
        let original = with("choose((r: BigInt) => r > a)");

        assert_eq!(change(&original, &with("(a + 1) ensuring ((r: BigInt) => r > a)")), None);
        for wrong in
            ["a + 1", "a ensuring (r => r >= a)", "val a = BigInt(0); BigInt(1) ensuring (r => r > a)"]
        {
            assert_eq!(change(&original, &with(wrong)), Some(Change::Choice), "{wrong}");
        }
    }

    #[test]
    fn a_predicate_of_several_parameters_may_become_a_pattern() {
        let with = |code: &str| format!("def f(xs: List[Int]): (Int, List[Int]) = {code}");
        let original = with("choose((h: Int, t: List[Int]) => Cons(h, t) == xs)");
        let edited =
            "(xs.head, xs.tail) ensuring (_ match { case (h: Int, t: List[Int]) => Cons(h, t) == xs })";
        assert_eq!(change(&original, &with(edited)), None);
    }

    #[test]
    fn a_narrower_result_may_bring_in_an_override() {
        let classes = "sealed abstract class A { def ok: Boolean }
            case class B() extends A { def ok: Boolean = true }
            case class C(ok: Boolean) extends A";
        let with = |code: &str| format!("{classes}\ndef f: A = {{ {code} }} ensuring (r => r.ok)");

        for narrower in ["B()", "C(true)"] {
            assert_eq!(change(&with("???[A]"), &with(narrower)), None, "{narrower}");
        }
    }

    #[test]
    fn a_predicate_must_see_a_number_of_the_same_type() {
        let original = "def f: BigInt = choose((r: BigInt) => r + r > r)";
        assert_eq!(
            change(original, "def f: BigInt = 1 ensuring (r => r + r > r)"),
            Some(Change::Postcondition)
        );
    }
}
