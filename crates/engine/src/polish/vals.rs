//! Inlines each `val`, or moves it as far in as it can go, and makes one for what is written twice.

use itertools::Itertools;
use margay_ir::{Expr, Fresh, Kind, Op, Var};

pub fn place(expr: Expr) -> Expr {
    let Kind::Let(var, value, rest) = expr.kind() else { return expr };

    if is_trivial(value) || (most_uses(rest, var) <= 1 && !is_nested_control(var, value, rest)) {
        return rest.with(var, value);
    }

    // Uses that are all inside branches get a `val` in each.
    let is_branch = |index: usize| {
        matches!(rest.kind(), Kind::Let(..) | Kind::Match(..) | Kind::Op(Op::If, _)) && index > 0
    };
    let children = rest.children();
    let can_sink = children.iter().enumerate().all(|(index, child)| is_branch(index) || child.uses(var) == 0)
        && children.iter().filter(|child| child.uses(var) > 0).count() == 1
        && !matches!(rest.kind(), Kind::Let(..));

    if can_sink {
        return rest.map_children(|child, _| {
            if child.uses(var) > 0 {
                place(Expr::let_in(var.clone(), value.clone(), child.clone()))
            } else {
                child.clone()
            }
        });
    }
    expr
}

/// Gives a name to each call or larger operation that `term` evaluates more than once.
pub fn name_repeats(term: &Expr, fresh: &mut Fresh) -> Expr {
    // What is evaluated only sometimes may fail at other times.
    let is_lazy = |inner: &Expr| {
        !matches!(inner.kind(), Kind::Var(_) | Kind::Literal(_) | Kind::Op(..))
            || matches!(inner.as_op(), Some((Op::If | Op::And | Op::Or | Op::Implies, _)))
    };
    let is_worth_it = |inner: &Expr| {
        inner.span().is_empty()
            && !inner.free_vars().is_empty()
            && (inner.size() > 3 || matches!(inner.as_op(), Some((Op::Call(..), _))))
    };
    let repeated = term.find_all(is_worth_it).into_iter().duplicates().max_by_key(Expr::size);

    let Some(value) = repeated.filter(|_| !term.exists(is_lazy)) else { return term.clone() };
    let var = fresh.var("value", value.ty().clone());
    let rest = term.replace(&mut |inner| (*inner == value).then(|| var.expr()));
    Expr::let_in(var, value, name_repeats(&rest, fresh))
}

/// As short to write as a name would be.
fn is_trivial(value: &Expr) -> bool {
    match value.kind() {
        Kind::Var(_) | Kind::Literal(_) | Kind::Op(Op::New(_), _) if value.children().is_empty() => true,
        Kind::Op(Op::Field(..) | Op::Project(_), operands) => is_trivial(&operands[0]),
        _ => false,
    }
}

/// A `match` or `if` reads better under a name than inside an argument list.
fn is_nested_control(var: &Var, value: &Expr, rest: &Expr) -> bool {
    matches!(value.kind(), Kind::Match(..) | Kind::Let(..) | Kind::Op(Op::If, _))
        && rest.uses(var) > 0
        && rest.as_var() != Some(var)
}

/// How often one run can evaluate `var`.
fn most_uses(expr: &Expr, var: &Var) -> usize {
    let each: Vec<usize> = expr.children().into_iter().map(|child| most_uses(child, var)).collect();

    match expr.kind() {
        Kind::Var(own) => usize::from(own == var),
        Kind::Lambda(..) => 2 * each[0],
        Kind::Match(_, cases) if cases.iter().any(|case| case.guard.is_some()) => each.iter().sum(),
        Kind::Match(..) | Kind::Op(Op::If, _) => each[0] + each[1..].iter().max().unwrap_or(&0),
        _ => each.iter().sum(),
    }
}
