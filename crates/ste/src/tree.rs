//! The symbolic program tree: many candidates as one term, with a variable that selects among them.

use itertools::Itertools;
use margay_ir::{Expr, Type, Var};

/// The term that behaves like `candidates[i]` where `selector` is `i`. Common structure is shared.
pub fn program_tree(candidates: &[Expr], selector: &Var) -> Expr {
    merge(candidates.iter().enumerate().collect(), selector)
}

fn same_head(a: &Expr, b: &Expr) -> bool {
    match (a.as_op(), b.as_op()) {
        (Some((this, these)), Some((that, those))) => {
            this == that && these.iter().map(Expr::ty).eq(those.iter().map(Expr::ty))
        }
        _ => a == b,
    }
}

fn merge(candidates: Vec<(usize, &Expr)>, selector: &Var) -> Expr {
    let Some(&(_, first)) = candidates.first() else { return Expr::unit() };
    let (alike, others): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|(_, term)| same_head(first, term));

    let shared = match first.as_op() {
        Some((op, operands)) => {
            let operand = |position| {
                merge(
                    alike.iter().map(|&(index, term)| (index, term.children()[position])).collect(),
                    selector,
                )
            };
            Expr::op(op.clone(), (0..operands.len()).map(operand).collect_vec(), first.ty().clone())
        }
        None => first.clone(),
    };
    if others.is_empty() {
        return shared;
    }

    let is_selected =
        Expr::any(alike.iter().map(|&(index, _)| selector.expr().equals(Expr::number(index, Type::BigInt))));
    Expr::if_else(is_selected, shared, merge(others, selector), first.ty().clone())
}
