//! Turns what the rules composed into code that a person would keep.

mod branches;
mod conditions;
mod patterns;
mod vals;

use margay_ir::{Expr, Fresh, Kind, Op, Program, Type};

pub use branches::Tester;
pub use conditions::condition;

/// Rewrites that keep the meaning of `term` wherever it does not fail.
pub fn tidy(program: &Program, term: &Expr) -> Expr {
    const MOST_PASSES: usize = 8;

    let mut term = term.clone();
    for _ in 0..MOST_PASSES {
        let next = term
            .transform(&mut |inner| patterns::simplify(program, vals::place(conditions::simplify(inner))));
        if next == term {
            break;
        }
        term = next;
    }

    let mut fresh = Fresh::beyond(&term, &program.fresh);
    let term =
        map_results(&term, term.ty(), &mut |result| patterns::without_casts(program, result, &mut fresh));
    let term = map_results(&term, term.ty(), &mut |result| vals::name_repeats(result, &mut fresh));
    term.transform(&mut |inner| patterns::finish(program, inner))
}

/// Inlines the `val`s that rules introduced, as [`tidy`] will, and leaves the user's own.
pub fn with_new_vals_placed(term: &Expr) -> Expr {
    term.transform(&mut |inner| if inner.span().is_empty() { vals::place(inner) } else { inner })
}

pub fn with_constants_folded(term: &Expr) -> Expr {
    term.transform(&mut |inner| match inner.as_op() {
        Some((Op::Add, [a, b])) => conditions::sum_of_constants(a, b).unwrap_or(inner),
        Some((Op::Sub, [zero, _])) if *zero == Expr::number(0, zero.ty().clone()) => {
            conditions::simplify(inner)
        }
        _ => inner,
    })
}

/// The part at `index` of the tuple that `term` gives.
pub fn component(term: &Expr, index: usize, ty: &Type) -> Expr {
    map_results(term, ty, &mut |result| {
        if result.is_failure() { Expr::unreachable(ty.clone()) } else { result.project(index) }
    })
}

/// Changes each expression that `term` can end with into one of type `ty`.
fn map_results(term: &Expr, ty: &Type, change: &mut impl FnMut(&Expr) -> Expr) -> Expr {
    let mut kind = term.kind().clone();
    match &mut kind {
        Kind::Let(_, _, rest) => *rest = map_results(rest, ty, change),
        Kind::Op(Op::If, parts) => {
            parts[1..].iter_mut().for_each(|branch| *branch = map_results(branch, ty, change))
        }
        Kind::Match(_, cases) => {
            cases.iter_mut().for_each(|case| case.body = map_results(&case.body, ty, change))
        }
        _ => return change(term),
    }
    Expr::new(kind, ty.clone())
}
