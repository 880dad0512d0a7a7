//! Stainless's equational proofs: `{ a ==:| reason |: b ==:| reason |: c }.qed`.

use margay_ir::{Check, Expr, Op, Span, Type};

use super::{Checked, Env, Typer, node};
use crate::ast::{Term, TermKind};

/// The terms of a proof, each but the last with the reason why it equals the next.
pub(super) struct Steps<'a> {
    reasoned: Vec<(&'a Term, &'a Term)>,
    last: &'a Term,
}

/// `None` unless `proof` has that form.
pub(super) fn steps(proof: &Term) -> Option<Steps<'_>> {
    let mut steps = Steps { reasoned: Vec::new(), last: proof.unbraced() };
    while let Some((rest, first)) = operands(steps.last, "|:") {
        steps.reasoned.push(operands(first, "==:|")?);
        steps.last = rest;
    }
    (!steps.reasoned.is_empty()).then_some(steps)
}

/// The receiver and the argument of `operator`.
fn operands<'a>(term: &'a Term, operator: &str) -> Option<(&'a Term, &'a Term)> {
    let TermKind::Apply(callee, args) = &term.kind else { return None };
    match (&callee.kind, args.as_slice()) {
        (TermKind::Select(receiver, name), [arg]) if &*name.name == operator => Some((receiver, arg)),
        _ => None,
    }
}

impl<'a> Typer<'a> {
    /// Runs each reason, and then asserts its equation.
    pub(super) fn equations(&mut self, steps: &Steps<'a>, span: Span, env: Env) -> Checked<Expr> {
        let terms = steps.reasoned.iter().map(|&(term, _)| term).chain([steps.last]);
        let values = terms.map(|term| self.infer(term, None, env)).collect::<Checked<Vec<_>>>()?;
        let (values, _) = self.join_branches(values, None, env)?;

        let mut proof = Expr::unit().at(span);
        for (sides, (term, reason)) in values.windows(2).zip(&steps.reasoned).rev() {
            let reason = self.infer(reason, None, env)?;
            let equation = sides[0]
                .clone()
                .equals(sides[1].clone())
                .at(Span { end: sides[1].span().end.max(term.span.end), ..term.span });
            let check = node(Op::Assert(Check::Assertion), vec![equation, proof], Type::Unit, term.span);
            proof = Expr::let_in(self.program.fresh.var("", reason.ty().clone()), reason, check);
        }
        Ok(proof)
    }
}
