use margay_ir::{Expr, Op, Problem};
use margay_search::{Application, Context, Rule, register_rule};

use crate::support::{construction, rewrite_conjunct};

register_rule! {
    /// Takes apart an equation with a constructor on one side.
    ///
    /// - `Cons(a, b) == Cons(c, d)` becomes `a == c && b == d`, and `Cons(a, b) == Nil()` becomes `false`.
    /// - `x == Cons(a, x)` becomes `false`, as values are finite.
    /// - `Cons(x, y) == l`, with outputs on the left only, says that `l` is a `Cons` and what its fields are.
    Unification, name = "unification", phase = Normalizing, order = 10
}

impl Rule for Unification {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        rewrite_conjunct(problem, |conjunct| {
            let (Op::Eq, [left, right]) = conjunct.as_op()? else { return None };
            if left == right {
                return Some(Expr::boolean(true));
            }
            unify(problem, context, left, right).or_else(|| unify(problem, context, right, left))
        })
    }
}

fn unify(problem: &Problem, context: &Context, built: &Expr, other: &Expr) -> Option<Expr> {
    let (op, parts) = construction(built)?;
    let equal_parts = |others: &[Expr]| {
        Expr::all(parts.iter().zip(others).map(|(part, other)| part.clone().equals(other.clone())))
    };

    match (op, construction(other)) {
        (_, Some((other_op, others))) => {
            Some(if op == other_op { equal_parts(others) } else { Expr::boolean(false) })
        }
        _ if other.as_var().is_some() && is_inside(other, built) => Some(Expr::boolean(false)),
        _ if !problem.mentions_outputs(built) || problem.mentions_outputs(other) => None,
        (Op::New(class), _) => {
            Some(other.is_instance(*class).and(equal_parts(&context.program().fields(*class, other))))
        }
        _ => Some(equal_parts(&(0..parts.len()).map(|index| other.project(index)).collect::<Vec<_>>())),
    }
}

fn is_inside(value: &Expr, built: &Expr) -> bool {
    construction(built)
        .is_some_and(|(_, parts)| parts.iter().any(|part| part == value || is_inside(value, part)))
}
