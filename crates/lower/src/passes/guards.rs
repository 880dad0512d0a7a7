//! A guard at the head of a function, which throws an `IllegalArgumentException`, is its `require`.

use margay_ir::{Check, Effect, Exception, Expr, FunId, Kind, Op};
use margay_typer::Role;

use crate::{Lowered, node};

impl Lowered {
    pub(crate) fn take_guards_as_preconditions(&mut self) {
        for (id, body) in self.own_bodies() {
            if self.symbols[id].role == Role::Def && !self.symbols[id].is_lazy && body.exists(is_refusal) {
                self.program[id].body = Some(with_requires(id, &body));
            }
        }
    }
}

fn is_refusal(code: &Expr) -> bool {
    match code.kind() {
        Kind::Op(Op::Fail(Check::Thrown(thrown)), _) => *thrown == Exception::IllegalArgument,
        // As a statement, it may have its value dropped.
        Kind::Let(_, value, _) => is_refusal(value),
        _ => false,
    }
}

/// What must hold for `code` not to throw, and what it then does.
fn as_guard(code: &Expr) -> Option<(Expr, &Expr)> {
    match code.as_op()? {
        (Op::If, [condition, then, rest]) if is_refusal(then) => {
            Some((condition.negated().at(condition.span()), rest))
        }
        (Op::If, [condition, rest, otherwise]) if is_refusal(otherwise) => Some((condition.clone(), rest)),
        _ => None,
    }
}

fn with_requires(id: FunId, code: &Expr) -> Expr {
    let rebuilt = |kind: Kind| Expr::spanned(kind, code.ty().clone(), code.span());
    let requiring = |condition: Expr, rest: &Expr| {
        let span = condition.span();

        node(
            Op::Assert(Check::Precondition(id)),
            vec![condition, with_requires(id, rest)],
            code.ty().clone(),
            span,
        )
    };

    let is_effect = |inner: &Expr| {
        matches!(inner.as_op(), Some((Op::Effect(Effect::While | Effect::Return | Effect::Assign), _)))
    };

    match code.kind() {
        _ if let Some((condition, rest)) = as_guard(code) => requiring(condition, rest),
        Kind::Let(var, value, rest) if let Some((Op::Assert(Check::Postcondition), _)) = rest.as_op() => {
            rebuilt(Kind::Let(var.clone(), with_requires(id, value), rest.clone()))
        }
        Kind::Let(var, value, rest) => match as_guard(value) {
            Some((condition, done)) if *done == Expr::unit() && rest.uses(var) == 0 => {
                requiring(condition, rest)
            }
            Some((condition, later)) if rest.uses(var) == 0 => {
                requiring(condition, &rebuilt(Kind::Let(var.clone(), later.clone(), rest.clone())))
            }
            _ if value.exists(is_effect) => code.clone(),
            _ => rebuilt(Kind::Let(var.clone(), value.clone(), with_requires(id, rest))),
        },
        Kind::Op(op @ Op::Assert(Check::Precondition(_)), parts) => {
            rebuilt(Kind::Op(op.clone(), vec![parts[0].clone(), with_requires(id, &parts[1])]))
        }
        _ => code.clone(),
    }
}
