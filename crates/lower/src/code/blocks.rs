//! A block becomes nested `val`s.

use margay_ir::{Case, Expr, Kind, Op, Pattern, Span, Type, Var};
use margay_typer::Statement;

use super::Translator;
use crate::node;

/// A statement, waiting for the rest of its block.
enum Step {
    Val(Var, Expr),
    Destructure(Pattern, Expr, Span),
    Effect(Expr),
}

impl Translator<'_> {
    pub(super) fn block(&mut self, statements: &[Statement], result: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let steps: Vec<Step> = statements.iter().map(|statement| self.step(statement)).collect();
        let result = result(self);
        steps.into_iter().rfold(result, |rest, step| self.sequence(step, rest))
    }

    fn step(&mut self, statement: &Statement) -> Step {
        match statement {
            Statement::Val(local, value) => Step::Val(self.var(local), self.expr(value)),
            Statement::Destructure(written, value) => {
                let (pattern, value) = (self.pattern(written), self.expr(value));
                let value = self.with_objects_built([&pattern], value);
                Step::Destructure(pattern, value, written.span)
            }
            Statement::Function(function) => {
                let marker = self.unnamed(Type::Unit);
                self.pending.markers.insert(*function, marker.clone());
                Step::Val(marker, Expr::unit())
            }
            Statement::Effect(effect) => Step::Effect(self.expr(effect)),
        }
    }

    fn sequence(&mut self, step: Step, rest: Expr) -> Expr {
        let (ty, span) = (rest.ty().clone(), rest.span());

        match step {
            Step::Val(var, value) => Expr::spanned(Kind::Let(var, value, rest), ty, span),
            Step::Destructure(pattern, value, span) => {
                Expr::spanned(Kind::Match(value, vec![Case::new(pattern, rest)]), ty, span)
            }
            Step::Effect(effect) => match effect.as_op() {
                Some((op @ Op::Assert(_), [condition, done])) if *done == Expr::unit() => {
                    node(op.clone(), vec![condition.clone(), rest], ty, effect.span())
                }
                _ if effect == Expr::unit() => rest,
                _ => Expr::spanned(Kind::Let(self.unnamed(effect.ty().clone()), effect, rest), ty, span),
            },
        }
    }
}
