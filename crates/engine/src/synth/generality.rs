//! Tells a program that generalises its examples from one that lists them.

use margay_ir::{Expr, FunId, Kind, Op, Pattern, Problem, Shape};

/// Whether `term` has a branch for each example of `problem`, or nearly so.
pub fn lists_examples(problem: &Problem, term: &Expr, own: FunId) -> bool {
    /// Recursion reuses branches, so a few of them are general however few the examples are.
    const FEW_BRANCHES: usize = 3;

    let tables = problem.spec.find_all(|inner| matches!(inner.as_op(), Some((Op::Examples, _))));
    let cases = tables.iter().map(|table| match table.children()[0].kind() {
        // The last case accepts every other input.
        Kind::Match(_, cases) => {
            cases.iter().rev().skip(1).filter(|case| !has_open_field(&case.pattern)).count()
        }
        _ => 0,
    });
    let examples: usize = cases.sum();

    let term = crate::polish::with_new_vals_placed(term);
    let branches = term.results().len();
    let recurs =
        term.exists(|inner| matches!(inner.as_op(), Some((Op::Call(callee, _), _)) if *callee == own));
    examples > 1 && branches >= examples && !(recurs && branches <= FEW_BRANCHES)
}

/// A case such as `Cons(h, _)` covers inputs of every size, so it is a rule and no example.
fn has_open_field(pattern: &Pattern) -> bool {
    let is_open = |part: &Pattern| part.shape == Shape::Any && part.ty.class().is_some();
    let is_constructor = matches!(pattern.shape, Shape::Constructor(_));
    pattern.parts.iter().any(|part| (is_constructor && is_open(part)) || has_open_field(part))
}
