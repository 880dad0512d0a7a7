use margay_ir::{Expr, Op, Problem};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{construction, rewrite_conjunct};

register_rule! {
    /// Takes apart the claim that two constructed values differ.
    ///
    /// `(a, b) != (c, d)` becomes `a != c || b != d`, and `Cons(a, b) != Nil()` becomes `true`.
    Disunification, name = "disunification", phase = Normalizing, order = 20
}

impl Rule for Disunification {
    fn apply(&self, problem: &Problem, _: &mut Context) -> Vec<Application> {
        rewrite_conjunct(problem, |conjunct| {
            let (Op::Ne, [left, right]) = conjunct.as_op()? else { return None };
            let ((this, these), (that, those)) = (construction(left)?, construction(right)?);

            let differences =
                these.iter().zip(those).map(|(a, b)| Expr::relation(Op::Ne, a.clone(), b.clone()));
            Some(if this == that { Expr::any(differences) } else { Expr::boolean(true) })
        })
    }
}
