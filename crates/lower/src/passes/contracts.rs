//! Moves the `require`s and `ensuring`s that speak of a whole function out of its body.

use margay_ir::{Check, Expr, Function, Kind, Op, Postcondition, Var};
use margay_typer::outside_subset;

use crate::{Lowered, node};

impl Lowered {
    pub(crate) fn extract_contracts(&mut self) {
        for (function, declared) in self.program.functions.iter_mut().zip(&mut self.symbols.functions) {
            let Some(body) = function.body.take() else { continue };

            let body = extract(function, &body, &mut Vec::new());
            function.body = (!declared.is_extern).then_some(body);
            function.map_code(demote_requires);

            // A measure is only a hint, and one that speaks of local values cannot be compared across calls.
            if !function.decreases.iter().all(|measure| speaks_of(measure, &function.params)) {
                function.decreases.clear();
            }

            let contracts = function.pre.iter().chain(function.post.iter().map(|post| &post.condition));
            let hole = contracts.flat_map(|contract| contract.find_all(Expr::is_hole)).next();
            if let Some(hole) = hole {
                function.unsupported = Some(outside_subset(hole.span(), "a hole in a contract"));
                declared.obstacles.extend(function.unsupported.clone());
            }
        }
    }
}

fn speaks_of(code: &Expr, vars: &[Var]) -> bool {
    code.free_vars().iter().all(|var| vars.contains(var))
}

/// `code` without the contracts at its head. `outer` are the `val`s and destructurings passed on the way.
fn extract(function: &mut Function, code: &Expr, outer: &mut Vec<Expr>) -> Expr {
    match code.kind() {
        Kind::Op(Op::Assert(Check::Precondition(_)), operands) => {
            let condition =
                outer.iter().rfold(operands[0].clone(), |condition, binder| rebind(binder, condition));
            function.pre = Some(conjoin(function.pre.take(), condition));
            extract(function, &operands[1], outer)
        }
        Kind::Let(result, value, check)
            if let Some((Op::Assert(Check::Postcondition), [condition, rest])) = check.as_op()
                && rest.as_var() == Some(result) =>
        {
            let inner = extract(function, value, outer);
            if add_postcondition(function, result, condition) {
                return inner;
            }
            Expr::spanned(Kind::Let(result.clone(), inner, check.clone()), code.ty().clone(), code.span())
        }
        Kind::Choose(result, condition) => {
            add_postcondition(function, result, condition);
            code.clone()
        }
        Kind::Let(_, _, rest) => under(function, code, rest, outer),
        Kind::Match(_, cases)
            if let [case] = cases.as_slice()
                && case.guard.is_none()
                && is_irrefutable(&case.pattern) =>
        {
            under(function, code, &case.body, outer)
        }
        _ => code.clone(),
    }
}

fn is_irrefutable(pattern: &margay_ir::Pattern) -> bool {
    use margay_ir::Shape;
    matches!(pattern.shape, Shape::Any | Shape::Tuple) && pattern.parts.iter().all(is_irrefutable)
}

fn under(function: &mut Function, binder: &Expr, rest: &Expr, outer: &mut Vec<Expr>) -> Expr {
    outer.push(binder.clone());
    let stripped = extract(function, rest, outer);
    outer.pop();
    with_rest(binder, stripped, binder.ty().clone())
}

fn rebind(binder: &Expr, condition: Expr) -> Expr {
    let span = condition.span();
    with_rest(binder, condition, margay_ir::Type::Boolean).at(span)
}

/// A `val` or destructuring, with other code after it.
fn with_rest(binder: &Expr, rest: Expr, ty: margay_ir::Type) -> Expr {
    let replaced = binder.map_children(|child, _| {
        if binder.children().last().is_some_and(|last| last.is(child)) { rest.clone() } else { child.clone() }
    });
    Expr::spanned(replaced.kind().clone(), ty, binder.span())
}

fn conjoin(earlier: Option<Expr>, later: Expr) -> Expr {
    match earlier {
        Some(earlier) => Expr::relation(Op::And, earlier, later.clone()).at(later.span()),
        None => later,
    }
}

/// Fails if the condition needs more than the parameters and the result.
fn add_postcondition(function: &mut Function, result: &Var, condition: &Expr) -> bool {
    if !speaks_of(condition, &[function.params.as_slice(), std::slice::from_ref(result)].concat()) {
        return false;
    }

    let earlier = function.post.take().map(|post| post.of(&result.expr()));
    function.post =
        Some(Postcondition { result: result.clone(), condition: conjoin(earlier, condition.clone()) });
    true
}

/// A `require` anywhere else is no caller's business: the function itself must establish it.
fn demote_requires(code: &Expr) -> Expr {
    code.transform(&mut |inner| match inner.as_op() {
        Some((Op::Assert(Check::Precondition(_)), operands)) => {
            node(Op::Assert(Check::Assertion), operands.to_vec(), inner.ty().clone(), inner.span())
        }
        _ => inner,
    })
}
